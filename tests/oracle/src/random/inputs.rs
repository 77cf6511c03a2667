//! Test inputs for a grammar: sentences from random derivations, and mutations of them by one edit.

use crate::{Grammar, Rng, Symbol};
use std::collections::BTreeSet;

/// The empty input, up to `count` sentences and twice as many mutations, without duplicates.
pub fn inputs(grammar: &Grammar, rng: &mut Rng, count: usize) -> Vec<Vec<usize>> {
    let mut inputs = BTreeSet::from([Vec::new()]);
    for round in 0..count {
        let sentence = sentence(grammar, rng, 2 + round % 16);
        inputs.extend([mutate(grammar, &sentence, rng), mutate(grammar, &sentence, rng), sentence]);
    }
    inputs.into_iter().collect()
}

/// `count` sentences of up to some hundred tokens, and each again with one edit and with three.
pub fn long_inputs(grammar: &Grammar, rng: &mut Rng, count: usize) -> Vec<Vec<usize>> {
    let mut inputs = Vec::new();
    for _ in 0..count {
        let tries = (0..4).map(|_| sentence(grammar, rng, 120));
        let longest = tries.max_by_key(Vec::len).unwrap_or_default();
        let edited = |edits| (0..edits).fold(longest.clone(), |input, _| mutate(grammar, &input, rng));
        inputs.extend([0, 1, 3].map(edited));
    }
    inputs
}

/// Derives a sentence. After `random_choices` random expansions it takes alternatives of least height, so
/// that the derivation ends.
fn sentence(grammar: &Grammar, rng: &mut Rng, mut random_choices: usize) -> Vec<usize> {
    let heights = grammar.heights();
    let mut sentential_form = vec![Symbol::Rule(grammar.start)];
    loop {
        let (mut rules, mut terminals) = (Vec::new(), Vec::new());
        for (position, &symbol) in sentential_form.iter().enumerate() {
            match symbol {
                Symbol::Rule(rule) => rules.push((position, rule)),
                Symbol::Terminal(terminal) => terminals.push(terminal),
            }
        }
        let Some((position, rule)) = rng.choice(rules) else { return terminals };
        let mut choices: Vec<(usize, &[Symbol])> = grammar
            .alternatives_of(rule)
            .filter_map(|(index, alternative)| Some((heights[index]?, &alternative.symbols[..])))
            .collect();
        rng.shuffle(&mut choices);
        if random_choices == 0 {
            choices.sort_by_key(|&(height, _)| height);
        } else if choices.len() > 1 {
            random_choices -= 1;
            // Favour taller alternatives: with a uniform choice most derivations would end at once.
            if rng.bool() && choices[0].0 < choices[1].0 {
                choices.swap(0, 1);
            }
        }
        sentential_form.splice(position..=position, choices[0].1.iter().copied());
    }
}

/// `sentence` truncated, or with one token deleted, inserted or replaced. It may still be a sentence.
fn mutate(grammar: &Grammar, sentence: &[usize], rng: &mut Rng) -> Vec<usize> {
    let position = rng.usize(..=sentence.len());
    let (before, after) = sentence.split_at(position);
    let inserted = Vec::from_iter(rng.choice(1..grammar.terminals.len()));
    let rest = after.get(1..).unwrap_or_default();
    match rng.u8(..4) {
        0 => before.to_vec(),
        1 => [before, rest].concat(),
        2 => [before, &inserted, after].concat(),
        _ => [before, &inserted, rest].concat(),
    }
}
