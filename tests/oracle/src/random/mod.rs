//! Seeded random grammars and inputs. Every iterator of grammars is infinite and has no duplicates.
//!
//! The start rule is the first, no symbol is useless, and each written alternative has an action.

mod dense;
mod extended;
mod inputs;
mod operators;
mod read_ahead;

pub use dense::{dense_lr1_grammars, growing_lr1_grammars};
pub use extended::extended_grammars;
pub use inputs::{inputs, long_inputs};
pub use operators::{operator_grammars, with_random_precedence};
pub use read_ahead::{with_predicates, with_tries};

use crate::{Grammar, Rng, RuleKind, Symbol, lr};
use std::collections::HashSet;

/// Grammars of 2 to 5 rules, each with 1 to 3 alternatives of 0 to 4 symbols, over up to 5 terminals.
///
/// Many are ambiguous, and some have cycles or hidden left recursion.
pub fn grammars(seed: u64) -> impl Iterator<Item = Grammar> {
    distinct_grammars(seed, |rng| draw(rng, 2..=5, plain_symbol))
}

/// Those of [`grammars`] that are LR(1).
pub fn lr1_grammars(seed: u64) -> impl Iterator<Item = Grammar> {
    grammars(seed).filter(lr::is_lr1)
}

/// Grammars like [`grammars`] in which most alternatives end in a rule, so that right recursion is common.
pub fn right_recursive_grammars(seed: u64) -> impl Iterator<Item = Grammar> {
    distinct_grammars(seed, |rng| {
        let mut grammar = draw(rng, 2..=4, |grammar, rng, _| terminal(grammar, rng, 3));
        let rules = grammar.rules.len();
        for alternative in &mut grammar.alternatives {
            alternative.symbols.truncate(2);
            // In the start rule tokens may follow the call, which can cause a shift/reduce conflict.
            let end = alternative.symbols.len();
            let position = if alternative.rule == 0 { rng.usize(..=end) } else { end };
            if rng.u8(..3) > 0 {
                alternative.symbols.insert(position, Symbol::Rule(rng.usize(..rules)));
            }
        }
        grammar
    })
}

/// Grammars with a reduce/reduce conflict in LR(1): a rule and its copy match the same input, and only the
/// second token after it, or a later one, tells them apart. A parser must defer their actions.
pub fn long_lookahead_grammars(seed: u64) -> impl Iterator<Item = Grammar> {
    let duplicated = distinct_grammars(seed, |rng| {
        let mut grammar = draw(rng, 2..=3, plain_symbol);
        let original = rng.usize(1..grammar.rules.len());
        let copy = grammar.add_rule("Twin", RuleKind::Written);
        let bodies: Vec<_> =
            grammar.alternatives_of(original).map(|(_, body)| body.symbols.clone()).collect();
        bodies.into_iter().for_each(|symbols| _ = grammar.add_alternative(copy, symbols));
        let (parent, rules) = (rng.usize(..copy), copy);
        let between: Vec<_> = (0..rng.usize(1..=2)).map(|_| plain_symbol(&mut grammar, rng, rules)).collect();
        for (rule, last) in [(original, "x"), (copy, "y")] {
            let symbols = [&[Symbol::Rule(rule)], &between[..], &[grammar.symbol(last)]].concat();
            grammar.add_alternative(parent, symbols);
        }
        grammar
    });
    duplicated.filter(|grammar| !lr::is_lr1(grammar))
}

/// Removes all actions from about a third of the rules, which then have no value. Elsewhere, an alternative
/// that can forward the value of its only nonterminal loses its action half of the time. The first
/// alternative of a rule with a value always keeps its action.
pub fn drop_some_actions(grammar: &mut Grammar, rng: &mut Rng) {
    let valued: Vec<bool> =
        grammar.rules.iter().map(|rule| rule.kind == RuleKind::Written && rng.u8(..3) > 0).collect();
    let mut seen = HashSet::new();
    for alternative in &mut grammar.alternatives {
        let can_forward = matches!(alternative.rules().collect::<Vec<_>>()[..], [only] if valued[only]);
        let is_first = seen.insert(alternative.rule);
        alternative.has_action = valued[alternative.rule] && (is_first || !can_forward || rng.bool());
    }
}

/// Calls `draw` without end, and keeps the grammars that are reduced and new.
fn distinct_grammars(seed: u64, mut draw: impl FnMut(&mut Rng) -> Grammar) -> impl Iterator<Item = Grammar> {
    let mut rng = Rng::with_seed(seed);
    let mut seen = HashSet::new();
    std::iter::repeat_with(move || draw(&mut rng))
        .filter(move |grammar| grammar.is_reduced() && seen.insert(grammar.clone()))
}

/// Generates the written rules. `symbol` generates one symbol, given the number of rules.
fn draw(
    rng: &mut Rng,
    rules: std::ops::RangeInclusive<usize>,
    symbol: fn(&mut Grammar, &mut Rng, usize) -> Symbol,
) -> Grammar {
    let mut grammar = Grammar::default();
    let rules = rng.usize(rules);
    for name in &["S", "A", "B", "C", "D"][..rules] {
        grammar.add_rule(name, RuleKind::Written);
    }
    for rule in 0..rules {
        for _ in 0..rng.usize(1..=3) {
            let symbols = (0..rng.usize(0..=4)).map(|_| symbol(&mut grammar, rng, rules)).collect();
            grammar.add_alternative(rule, symbols);
        }
    }
    grammar
}

/// Any of the rules or of the 5 terminals, all equally likely.
fn plain_symbol(grammar: &mut Grammar, rng: &mut Rng, rules: usize) -> Symbol {
    match rng.usize(..rules + 5) {
        rule if rule < rules => Symbol::Rule(rule),
        _ => terminal(grammar, rng, 5),
    }
}

fn terminal(grammar: &mut Grammar, rng: &mut Rng, choices: usize) -> Symbol {
    grammar.symbol(["a", "b", "c", "d", "e"][rng.usize(..choices)])
}
