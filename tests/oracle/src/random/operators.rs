//! Random ambiguous expression grammars, with precedence tables that disambiguate them.

use super::distinct_grammars;
use crate::{Associativity, Grammar, Level, Rng};

/// The operator alternatives to draw from, and the terminals of each that need a level.
const FORMS: [(&str, &str); 17] = [
    ("E + E", "+"),
    ("E - E", "-"),
    ("E * E", "*"),
    ("E < E", "<"),
    ("E not in E", "not in"),
    ("- E", "-"),
    ("~ E", "~"),
    ("fn n E", "n"),
    ("E !", "!"),
    ("E . n", "."),
    ("E [ E ]", "["),
    ("E ( )", "("),
    ("E ? E : E", "? :"),
    ("E Binop E", "& ^ %"),
    ("Unop E", "@ &"),
    ("E Postop", "$ #"),
    ("if E then E | if E then E else E", "then else"),
];

const OPERATOR_RULES: [(&str, &str); 3] = [("Binop", "& | ^ | %"), ("Unop", "@ | &"), ("Postop", "$ | #")];

/// Grammars with infix, prefix, postfix and mixfix operators and a dangling `else`, on levels of every
/// associativity. Some operators come from a rule, and some alternatives sit in rules of their own.
///
/// Precedence resolves all their conflicts: [`crate::lr::Yacc`] gives their trees. A level or a `#[prec]`
/// may be unused.
pub fn operator_grammars(seed: u64) -> impl Iterator<Item = Grammar> {
    distinct_grammars(seed, |rng| {
        let mut forms = FORMS;
        rng.shuffle(&mut forms);
        let forms = &forms[..rng.usize(1..=6)];
        let mut grammar = Grammar::read(&rules(forms, rng));
        add_levels(&mut grammar, forms, rng);
        grammar
    })
}

fn rules(forms: &[(&str, &str)], rng: &mut Rng) -> String {
    let scattered = rng.u8(..3) == 0;
    let mut alternatives = Vec::new();
    let mut rules = Vec::new();
    for (index, form) in forms.iter().map(|form| form.0).chain(["n | ( E )"]).enumerate() {
        if scattered && rng.bool() {
            alternatives.push(format!("Form{index}"));
            rules.push(format!("Form{index} = {form}"));
        } else {
            alternatives.push(form.into());
        }
        let used = OPERATOR_RULES.iter().filter(|(name, _)| form.contains(name));
        rules.extend(used.map(|(name, body)| format!("{name} = {body}")));
    }
    rng.shuffle(&mut alternatives);
    let start = if rng.u8(..4) == 0 { "S = E | S , E;" } else { "" };
    format!("{start} E = {}; {}", alternatives.join(" | "), rules.join("; "))
}

fn add_levels(grammar: &mut Grammar, forms: &[(&str, &str)], rng: &mut Rng) {
    use Associativity::{Left, None, Right};
    let count = rng.usize(1..=forms.len() + 1);
    let level =
        |_| Level { associativity: [Left, Left, Right, Right, None][rng.usize(..5)], terminals: vec![] };
    grammar.levels = (0..count).map(level).collect();
    for terminal in forms.iter().flat_map(|(_, operators)| grammar.tokens(operators)).collect::<Vec<_>>() {
        if grammar.level_of(terminal).is_none() {
            grammar.levels[rng.usize(..count)].terminals.push(terminal);
        }
    }
    grammar.levels.retain(|level| !level.terminals.is_empty());
    let expression = grammar.symbol("E");
    let start = grammar.find_rule("S");
    for alternative in &mut grammar.alternatives {
        let is_right_recursive =
            alternative.symbols.len() > 1 && alternative.symbols.last() == Some(&expression);
        if is_right_recursive && Some(alternative.rule) != start && rng.u8(..4) == 0 {
            alternative.level = Some(rng.usize(..grammar.levels.len()));
        }
    }
}

/// `grammar` with a random table, which holds most terminals, and a `#[prec]` on a quarter of its
/// alternatives.
pub fn with_random_precedence(mut grammar: Grammar, rng: &mut Rng) -> Grammar {
    use Associativity::{Left, None, Right};
    let count = rng.usize(1..=4);
    let level =
        |_| Level { associativity: [Left, Left, Right, Right, None][rng.usize(..5)], terminals: vec![] };
    grammar.levels = (0..count).map(level).collect();
    for terminal in 1..grammar.terminals.len() {
        if rng.u8(..8) > 0 {
            grammar.levels[rng.usize(..count)].terminals.push(terminal);
        }
    }
    for alternative in &mut grammar.alternatives {
        alternative.level = (rng.u8(..4) == 0).then(|| rng.usize(..count));
    }
    grammar
}
