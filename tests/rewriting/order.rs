//! The verdict on a decision hangs neither on the order of the rules nor on unrelated ones.

use crate::{scaled, seed};
use ll1_grammar::{Id, Sets, checks};
use ll1_oracle::{Grammar, Rng, RuleKind, Symbol, bridge, random};
use std::collections::BTreeSet;

/// The conflicts of a grammar with no other error, each as its two items and a token, spelled out.
fn verdict(grammar: &Grammar) -> Option<BTreeSet<([String; 2], String)>> {
    let model = bridge::to_model(grammar);
    let sets = Sets::of(&model);
    if checks::check(&model, &sets).iter().any(checks::Fault::is_error) {
        return None;
    }
    let mut verdict = BTreeSet::new();
    for conflict in ll1_rewrite::rewrite(&model, &sets).err().unwrap_or_default() {
        let mut items = conflict.sides.map(|side| {
            let alternative = &grammar.alternatives[side.item.alternative.index()];
            let symbols = Vec::from_iter(alternative.symbols.iter().map(|&symbol| grammar.name(symbol)));
            // Of several items that shift the same token, any may be named.
            let shifts = side.item.dot < symbols.len();
            if shifts {
                "shift".into()
            } else {
                format!("{} = {symbols:?}", grammar.rules[alternative.rule].name)
            }
        });
        items.sort();
        verdict.extend(conflict.terminals.iter().map(|it| (items.clone(), model.terminals[it].name.clone())));
    }
    Some(verdict)
}

/// `grammar` with its rules and its alternatives in another order.
fn shuffled(grammar: &Grammar, rng: &mut Rng) -> Grammar {
    let mut new_index = Vec::from_iter(0..grammar.rules.len());
    rng.shuffle(&mut new_index);
    let mut shuffled = Grammar { start: new_index[grammar.start], ..grammar.clone() };
    for (rule, &index) in grammar.rules.iter().zip(&new_index) {
        shuffled.rules[index] = rule.clone();
    }
    for alternative in &mut shuffled.alternatives {
        alternative.rule = new_index[alternative.rule];
        for symbol in &mut alternative.symbols {
            if let Symbol::Rule(rule) = symbol {
                *rule = new_index[*rule];
            }
        }
    }
    rng.shuffle(&mut shuffled.alternatives);
    shuffled
}

/// `grammar` beside `other`, which has rules and terminals of its own, under a new start rule.
fn beside(grammar: &Grammar, other: &Grammar) -> Grammar {
    let (mut both, offset) = (grammar.clone(), grammar.rules.len());
    other.rules.iter().for_each(|rule| _ = both.add_rule(&format!("Other{}", rule.name), rule.kind));
    for alternative in &other.alternatives {
        let symbols = alternative.symbols.iter().map(|&symbol| match symbol {
            Symbol::Rule(rule) => Symbol::Rule(offset + rule),
            Symbol::Terminal(terminal) => both.symbol(&format!("other_{}", other.text(terminal))),
        });
        let symbols = symbols.collect();
        both.add_alternative(offset + alternative.rule, symbols);
    }
    both.start = both.add_rule("Both", RuleKind::Written);
    for (word, start) in [("one", grammar.start), ("other", offset + other.start)] {
        let symbols = vec![both.symbol(word), Symbol::Rule(start)];
        both.add_alternative(both.start, symbols);
    }
    both
}

fn subjects() -> impl Iterator<Item = Grammar> {
    random::grammars(seed()).take(scaled(50)).chain(random::long_lookahead_grammars(seed()).take(scaled(15)))
}

#[test]
fn shuffling_the_rules_changes_no_conflict() {
    let mut rng = Rng::with_seed(seed());
    for grammar in subjects() {
        let other = shuffled(&grammar, &mut rng);
        assert_eq!(verdict(&grammar), verdict(&other), "\n{grammar}\n{other}");
    }
}

#[test]
fn unrelated_rules_change_no_conflict() {
    for (grammar, other) in subjects().zip(random::lr1_grammars(seed())) {
        assert_eq!(verdict(&grammar), verdict(&beside(&grammar, &other)), "\n{grammar}\n{other}");
    }
}
