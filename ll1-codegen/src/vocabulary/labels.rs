//! Finds where a message may say a rule's `#[label]`: where all that starts the rule is expected, after a
//! token that can stand before the rule.
//!
//! Those tokens are the rule's FOLLOW set in the mirrored grammar. They tell apart `a variable` and `a field`
//! when both are a name. A token is left out if all that starts the rule can follow it in some other place
//! too.

use ll1_frontend::program::Program;
use ll1_grammar::{Grammar, Id, IdVec, RuleId, Sets, Symbol, TerminalId, TerminalSet};
use std::cmp::Reverse;

/// The words, the first terminals and the preceding terminals of each labelled rule, the largest first.
pub fn rule_labels(program: &Program) -> Vec<(String, Vec<u16>, Vec<u16>)> {
    let rules: Vec<_> =
        program.labels.iter().filter_map(|(symbol, words)| Some((symbol.rule()?, words))).collect();
    if rules.is_empty() {
        return Vec::new();
    }
    let (sets, mirrored) = (Sets::of(&program.grammar), Sets::of(&mirror(&program.grammar)));
    let label = |(rule, words): (RuleId, &String)| {
        let (first, next) = (&sets.first[rule], successors_without(&program.grammar, rule, &mirrored));
        let before = mirrored.follow[rule].iter().filter(|&terminal| !first.is_subset(&next[terminal]));
        let number = |terminal: TerminalId| terminal.index() as u16;
        (words.clone(), first.iter().map(number).collect::<Vec<_>>(), before.map(number).collect())
    };
    let mut labels: Vec<_> = rules.into_iter().map(label).collect();
    labels.sort_by_key(|(_, first, _)| Reverse(first.len()));
    labels
}

fn mirror(grammar: &Grammar) -> Grammar {
    let mut mirrored = grammar.clone();
    mirrored.alternatives.iter_mut().for_each(|alternative| alternative.symbols.reverse());
    mirrored
}

/// For each terminal, those that can follow it other than as the start of `rule`.
fn successors_without(grammar: &Grammar, rule: RuleId, mirrored: &Sets) -> IdVec<TerminalId, TerminalSet> {
    let mut without = grammar.clone();
    for &alternative in &grammar.rules[rule].alternatives {
        without.alternatives[alternative].symbols =
            vec![Symbol::Rule(rule); usize::from(!mirrored.nullable[rule])];
    }
    let (sets, mut next) = (Sets::of(&without), grammar.terminals.map(|_| TerminalSet::default()));
    for symbols in grammar.alternatives.iter().map(|alternative| &alternative.symbols) {
        for index in 1..symbols.len() {
            let (last, first) =
                (mirrored.first_of(&symbols[index - 1..index]), sets.first_of(&symbols[index..]));
            last.iter().for_each(|terminal| _ = next[terminal].insert_all(&first));
        }
    }
    next
}
