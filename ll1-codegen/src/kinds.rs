//! The kinds of node in a grammar's trees, and their names in Rust.

use ll1_grammar::{Grammar, IdVec, Origin, RuleId, Symbol, graph};
use std::collections::{BTreeMap, BTreeSet};

/// What each ASCII punctuation mark is called in a variant's name.
#[rustfmt::skip]
const PUNCTUATION: [(char, &str); 33] = [
    ('!', "Bang"), ('"', "Quote"), ('#', "Hash"), ('$', "Dollar"), ('%', "Percent"), ('&', "Ampersand"),
    ('\'', "Apostrophe"), ('(', "LeftParen"), (')', "RightParen"), ('*', "Star"), ('+', "Plus"), (',', "Comma"),
    ('-', "Minus"), ('.', "Dot"), ('/', "Slash"), (':', "Colon"), (';', "Semicolon"), ('<', "Less"),
    ('=', "Equals"), ('>', "Greater"), ('?', "Question"), ('@', "At"), ('[', "LeftBracket"), ('\\', "Backslash"),
    (']', "RightBracket"), ('^', "Caret"), ('_', "Underscore"), ('`', "Backtick"), ('{', "LeftBrace"),
    ('|', "Bar"), ('}', "RightBrace"), ('~', "Tilde"), (' ', "Space"),
];

/// Names that not even a raw identifier can have, and the enum's own constant.
const RESERVED: [&str; 7] = ["", "self", "Self", "super", "crate", "_", "ALL"];

/// The kinds in the runtime's order: errors, the terminals, skipped text, the written rules.
#[derive(Clone, Debug)]
pub struct Kinds {
    /// As the grammar spells them.
    pub names: Vec<String>,
    /// The kind of each rule, or zero for a helper rule. All instances of a rule are one kind.
    pub of_rule: IdVec<RuleId, u16>,
    /// The kind of skipped text.
    pub skipped: u16,
}

impl Kinds {
    /// Numbers the kinds of `grammar`.
    pub fn of(grammar: &Grammar) -> Self {
        let terminals = grammar.terminals.iter().skip(1).map(|terminal| terminal.name.as_str());
        let mut names: Vec<String> =
            ["Error"].into_iter().chain(terminals).chain(["Skipped"]).map(String::from).collect();
        let mut known = BTreeMap::default();
        let of_rule = grammar.rules.iter().map(|rule| {
            if rule.origin != Origin::Written {
                return 0;
            }
            let name = rule.base_name();
            *known.entry(name).or_insert_with(|| {
                names.push(name.into());
                names.len() as u16 - 1
            })
        });
        Self { of_rule: of_rule.collect(), names, skipped: grammar.terminals.len() as u16 }
    }

    /// A distinct identifier for each kind, without any `r#`. The user's own names are assigned first, and
    /// one that is taken gets a `_` at its end.
    pub fn variants(&self) -> Vec<String> {
        let mut order: Vec<usize> = (0..self.names.len()).collect();
        order.sort_by_key(|&kind| {
            (self.names[kind].ends_with('"'), kind == 0 || kind == usize::from(self.skipped))
        });
        let mut taken = BTreeSet::default();
        let mut variants = vec![String::new(); order.len()];
        for kind in order {
            let name = self.names[kind].trim_start_matches("r#");
            variants[kind] = match name.split_once('"').and_then(|(_, rest)| rest.rsplit_once('"')) {
                Some((literal, _)) => spell_out(literal),
                None if is_identifier(name) => name.into(),
                None => spell_out(name),
            };
            while RESERVED.contains(&&*variants[kind]) || !taken.insert(variants[kind].clone()) {
                variants[kind].push('_');
            }
        }
        variants
    }
}

/// The helper rules that can start with an empty node and go on with a token. That node lies at the token, so
/// a tree must know where they start.
pub(crate) fn helpers_that_place_empty_nodes(grammar: &Grammar) -> IdVec<RuleId, bool> {
    let is_nullable = ll1_grammar::nullable(grammar);
    let nullable_rule = |symbol: &Symbol| symbol.rule().filter(|&rule| is_nullable[rule]);
    let mut users = grammar.rules.map(|_| Vec::new());
    for alternative in grammar.alternatives.iter() {
        let rules: Option<Vec<RuleId>> = alternative.symbols.iter().map(nullable_rule).collect();
        rules.into_iter().flatten().for_each(|rule| users[rule].push(alternative.rule));
    }
    let is_written = |rule: RuleId| grammar.rules[rule].origin == Origin::Written;
    let empty_nodes = grammar.rules.ids().filter(|&rule| is_written(rule) && is_nullable[rule]);
    let (holds_empty_node, mut places) =
        (graph::reachable(&users, empty_nodes), grammar.rules.map(|_| false));
    for alternative in grammar.alternatives.iter().filter(|it| !is_written(it.rule)) {
        let Some((_, before_last)) = alternative.symbols.split_last() else { continue };
        places[alternative.rule] |=
            before_last.iter().map_while(nullable_rule).any(|rule| holds_empty_node[rule]);
    }
    places
}

/// A faulty grammar has placeholder terminals for its errors, with any name.
fn is_identifier(name: &str) -> bool {
    !name.starts_with(char::is_numeric)
        && name.chars().all(|character| character == '_' || character.is_alphanumeric())
}

/// `While` for `while`, `LessEquals` for `<=`, `U2192` for `→`.
fn spell_out(literal: &str) -> String {
    let literal = literal.replace("\\\\", "Backslash").replace("\\\"", "\"").replace("\\n", "Newline");
    let mut name = String::new();
    let mut starts_word = true;
    for character in literal.chars() {
        match PUNCTUATION.iter().find(|(mark, _)| *mark == character) {
            Some((_, word)) => name += word,
            None if !character.is_ascii_alphanumeric() => name += &format!("U{:04X}", u32::from(character)),
            None if name.is_empty() && character.is_ascii_digit() => name += &format!("Digit{character}"),
            None if starts_word => name.push(character.to_ascii_uppercase()),
            None => name.push(character),
        }
        starts_word = !character.is_ascii_alphanumeric();
    }
    name
}
