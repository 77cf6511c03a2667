//! Finds the structure that error recovery relies on, by heuristics over the grammar as written.
//!
//! An *item* is a match of a rule that has a `#[recover]`, such as a statement. In `Block = Stmt ** ";"`
//! with a `#[recover]` on `Stmt`, the `;` is a *separator*, and `Block` is an *item sequence*: it survives
//! a missing separator. Separators are the synchronising tokens of textbook panic mode, here inferred and
//! not declared.

use super::semantics::Semantics;
use crate::vocabulary::{brackets, is_spelled_as_separator};
use ll1_grammar::{Grammar, IdVec, Origin, RuleId, Symbol, TerminalId, TerminalSet, graph};

/// The most tokens in a placeholder.
const MAX_PLACEHOLDER_LENGTH: usize = 32;

/// The terminals that separate the elements of a list or that only ever end a phrase, closing brackets aside.
pub fn separators(grammar: &Grammar) -> TerminalSet {
    let (mut ending, mut others) = (TerminalSet::default(), TerminalSet::default());
    for alternative in grammar.alternatives.iter() {
        let Some((&last, before)) = alternative.symbols.split_last() else { continue };
        for symbol in before {
            if let Symbol::Terminal(terminal) = *symbol {
                others.insert(terminal);
            }
        }
        if let Symbol::Terminal(terminal) = last {
            // A named token at the end of a phrase is likely its operand, and after its own rule an operator.
            let is_punctuation = grammar.terminals[terminal].name.ends_with('"')
                && before.first().is_some_and(|&first| first != Symbol::Rule(alternative.rule));
            let ends = is_punctuation || grammar.rules[alternative.rule].origin == Origin::ListStart;
            if ends { &mut ending } else { &mut others }.insert(terminal);
        }
    }
    for (_, closer) in brackets(grammar) {
        others.insert(closer);
    }
    let mut separators = ending.difference(&others);
    separators
        .insert_all(&grammar.terminals.ids().filter(|&id| is_spelled_as_separator(grammar, id)).collect());
    separators
}

/// The rules that consist only of items, and of separators whose values they ignore.
pub fn item_sequences(
    grammar: &Grammar,
    semantics: &Semantics,
    separators: &TerminalSet,
) -> IdVec<RuleId, bool> {
    let is_separator =
        |symbol: &Symbol| matches!(*symbol, Symbol::Terminal(terminal) if separators.contains(terminal));
    let only_separates: IdVec<RuleId, bool> = grammar.rules.map(|rule| {
        rule.alternatives.iter().all(|&id| grammar.alternatives[id].symbols.iter().all(is_separator))
    });
    // A rule is disqualified if it holds anything else, or holds a rule that is disqualified.
    let mut users = grammar.rules.map(|_| Vec::new());
    let mut disqualified: Vec<RuleId> = grammar.rules.ids().filter(|&rule| only_separates[rule]).collect();
    for (id, alternative) in grammar.alternatives.entries() {
        for (index, symbol) in alternative.symbols.iter().enumerate() {
            let is_ignored = !semantics.reads[id].contains(&index);
            match *symbol {
                Symbol::Rule(rule) if semantics.recovers[rule] || only_separates[rule] && is_ignored => {}
                Symbol::Rule(rule) => users[rule].push(alternative.rule),
                Symbol::Terminal(_) if is_separator(symbol) && is_ignored => {}
                Symbol::Terminal(_) => disqualified.push(alternative.rule),
            }
        }
    }
    let (disqualified, holds_recovery) =
        (graph::reachable(&users, disqualified), holds_recovery(grammar, semantics));
    grammar
        .rules
        .ids()
        .map(|rule| holds_recovery[rule] && !disqualified[rule] && !semantics.recovers[rule])
        .collect()
}

/// The rules that repeat something that has a `#[recover]` in it, or make it optional.
pub fn lists(
    grammar: &Grammar,
    semantics: &Semantics,
    is_sequence: &IdVec<RuleId, bool>,
) -> IdVec<RuleId, bool> {
    let mut is_list = holds_recovery(grammar, semantics);
    for (id, rule) in grammar.rules.entries() {
        is_list[id] &= matches!(rule.origin, Origin::List | Origin::ListStart | Origin::Optional);
    }
    for rule in graph::cycles(&grammar.mentions()).into_iter().flatten() {
        is_list[rule] |= is_sequence[rule];
    }
    is_list
}

fn holds_recovery(grammar: &Grammar, semantics: &Semantics) -> IdVec<RuleId, bool> {
    let recovering = grammar.rules.ids().filter(|&rule| semantics.recovers[rule]);
    graph::reachable(&graph::reversed(&grammar.mentions()), recovering)
}

/// A shortest sentence of each rule that has a `#[recover]`, unless it is empty or very long. A predicate may
/// refuse the token after a sentence, so a rule that has one with a predicate also gets one with none.
pub fn placeholders(grammar: &Grammar, semantics: &Semantics) -> Vec<(RuleId, Vec<TerminalId>)> {
    let mut sentences = Vec::new();
    for with_predicates in [true, false].into_iter().filter(|_| semantics.recovers.contains(&true)) {
        let mut shortest = shortest_sentences(grammar, with_predicates);
        for rule in grammar.rules.ids().filter(|&rule| semantics.recovers[rule]) {
            let sentence = shortest[rule].take().filter(|it| !it.is_empty()).map(|it| (rule, it));
            sentences.extend(sentence.filter(|it| !sentences.contains(it)));
        }
    }
    // Recovery takes the first that is valid, and one rule's long sentence may also parse as two of
    // another's.
    sentences.sort_by_key(|(_, sentence)| sentence.len());
    sentences
}

fn shortest_sentences(grammar: &Grammar, with_predicates: bool) -> IdVec<RuleId, Option<Vec<TerminalId>>> {
    let mut shortest: IdVec<RuleId, Option<Vec<TerminalId>>> = grammar.rules.map(|_| None);
    // Sentences only get shorter, so this ends.
    let mut shrank = true;
    while std::mem::take(&mut shrank) {
        for alternative in grammar.alternatives.iter().rev() {
            let limit = shortest[alternative.rule].as_ref().map_or(MAX_PLACEHOLDER_LENGTH + 1, Vec::len);
            let sentence = alternative.symbols.iter().try_fold(Vec::new(), |mut sentence, symbol| {
                match *symbol {
                    Symbol::Terminal(terminal) => sentence.push(terminal),
                    Symbol::Rule(rule) if !with_predicates && grammar.rules[rule].predicate.is_some() => {
                        return None;
                    }
                    Symbol::Rule(rule) => sentence.extend(shortest[rule].as_ref()?),
                }
                Some(sentence)
            });
            if let Some(sentence) = sentence.filter(|sentence| sentence.len() < limit) {
                (shortest[alternative.rule], shrank) = (Some(sentence), true);
            }
        }
    }
    shortest
}
