//! Whole explanations of random faulty grammars. `LL1_SCALE=n` checks `n` times as many.

use crate::ambiguity::assert_real;
use crate::audit::scale;
use ll1_explain::{Explanation, explain};
use ll1_grammar::{self as model, Id, Origin, Sets, checks};
use ll1_oracle::bridge::to_model;
use ll1_oracle::{Grammar, Rng, Verdict, earley, language, random};
use ll1_rewrite::rewrite;

/// Counts over the explanations of many grammars.
#[derive(Debug, Default)]
struct Tally {
    grammars: usize,
    errors: usize,
    with_example: usize,
    /// Grammars with an ambiguous sentence of at most 8 tokens.
    ambiguous: usize,
    /// Those of them that were shown to be ambiguous.
    shown: usize,
    /// Grammars in which every error has a cure.
    mended: usize,
}

/// Checks the explanations of the first `count` grammars that have conflicts and no other fault.
fn check(grammars: impl Iterator<Item = Grammar>, strict: bool, count: usize) -> Tally {
    let count = count * scale();
    let mut tally = Tally::default();
    for grammar in grammars {
        let model = model::Grammar { strict, ..to_model(&grammar) };
        let sets = Sets::of(&model);
        if checks::check(&model, &sets).iter().any(checks::Fault::is_error) {
            continue;
        }
        let Err(conflicts) = rewrite(&model, &sets) else { continue };
        let explanations = explain(&model, &conflicts, true);
        assert!(!explanations.is_empty(), "{grammar}");
        explanations.iter().for_each(|explanation| check_one(&grammar, &model, explanation));

        let examples = || explanations.iter().filter_map(|explanation| explanation.example.as_ref());
        let shown = examples().find(|example| example.is_ambiguous());
        let is_short = shown.is_some_and(|example| example.trees[0].tokens.len() <= 8);
        if is_short || language::ambiguous_sentence(&grammar, 8).is_some() {
            tally.ambiguous += 1;
            tally.shown += usize::from(shown.is_some());
        }
        tally.errors += explanations.len();
        tally.with_example += examples().count();
        tally.mended += usize::from(explanations.iter().all(|explanation| !explanation.cures.is_empty()));
        tally.grammars += 1;
        if tally.grammars == count {
            break;
        }
    }
    println!("{tally:?}");
    tally
}

fn check_one(grammar: &Grammar, model: &model::Grammar, explanation: &Explanation) {
    assert_ne!(model.rules[explanation.rule].origin, Origin::ListStart, "{grammar}");
    for branch in explanation.branches {
        assert_eq!(
            model.rules[model.alternatives[branch.alternative].rule].origin,
            Origin::Written,
            "{grammar}"
        );
    }
    let Some(example) = &explanation.example else { return };
    if example.is_ambiguous() {
        assert_real(grammar, &example.trees);
    }
    let inputs = example
        .trees
        .each_ref()
        .map(|tree| tree.tokens.iter().map(|token| token.index()).collect::<Vec<_>>());
    let prefix = &inputs[0][..example.point];
    let next = inputs[0].get(example.point).copied();
    assert!(earley::continuations(grammar, prefix).contains(&next.unwrap_or(ll1_oracle::END)), "{grammar}");
    assert!(inputs[1].starts_with(prefix) && inputs[1].get(example.point).copied() == next, "{grammar}");
    for input in &inputs {
        assert!(!matches!(earley::parse(grammar, input), Verdict::Invalid(_)), "{grammar}");
    }
}

fn assert_thorough(tally: &Tally) {
    assert!(tally.ambiguous * 4 > tally.grammars, "{tally:?}");
    assert!(tally.shown * 100 >= tally.ambiguous * 90, "{tally:?}");
    assert!(tally.with_example * 100 >= tally.errors * 98, "{tally:?}");
}

#[test]
fn plain_grammars() {
    assert_thorough(&check(random::grammars(2), false, 8));
}

#[test]
fn grammars_with_options_and_lists() {
    assert_thorough(&check(random::extended_grammars(4), false, 2));
}

#[test]
fn strict_grammars() {
    assert_thorough(&check(random::grammars(4), true, 40));
}

/// A marker may settle the ambiguity that the oracle finds, so no share of them need be shown.
#[test]
fn grammars_that_have_some_markers_already() {
    let mut rng = Rng::with_seed(10);
    let grammars = random::grammars(10).map(|mut grammar| {
        grammar.alternatives.iter_mut().for_each(|alternative| alternative.prefer = rng.u8(..5) == 0);
        grammar
    });
    let tally = check(grammars, false, 4);
    assert!(tally.with_example * 100 >= tally.errors * 95, "{tally:?}");
}

#[test]
fn operators_with_a_line_missing() {
    let grammars = random::operator_grammars(5).enumerate().filter_map(|(index, mut grammar)| {
        let line = index % grammar.levels.len().max(1);
        grammar.levels.get_mut(line)?.terminals.clear();
        Some(grammar)
    });
    let tally = check(grammars, false, 10);
    assert_thorough(&tally);
    assert_eq!(tally.mended, tally.grammars);
}
