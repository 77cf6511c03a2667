//! Recognises the language of a grammar with `&X` and `!X`, straight from their definition.
//!
//! For each rule and each position, from the last back to the first, it finds every position at which a match
//! can end, as Unger's and the CYK method do. `&X` matches nothing where `X` has any such end, and `!X` where
//! it has none.

use crate::{Grammar, Symbol};
use std::collections::BTreeSet;

/// For each position and rule, where its matches end.
type Ends = Vec<Vec<BTreeSet<usize>>>;

/// Whether `input` is a sentence. No predicate may depend on itself at one position.
pub fn accepts(grammar: &Grammar, input: &[usize]) -> bool {
    let nothing = vec![BTreeSet::new(); grammar.rules.len()];
    let mut ends: Ends = vec![nothing.clone(); input.len() + 1];
    for start in (0..=input.len()).rev() {
        // Predicates are judged by the previous pass, so each pass gets one more level of them right.
        loop {
            let previous = std::mem::replace(&mut ends[start], nothing.clone());
            while grow(grammar, input, start, &previous, &mut ends) {}
            if ends[start] == previous {
                break;
            }
        }
    }
    ends[0][grammar.start].contains(&input.len())
}

/// Adds the matches from `start` that follow from those known, and says whether any is new.
fn grow(
    grammar: &Grammar,
    input: &[usize],
    start: usize,
    previous: &[BTreeSet<usize>],
    ends: &mut Ends,
) -> bool {
    let mut grew = false;
    for alternative in &grammar.alternatives {
        let predicate = grammar.rules[alternative.rule].predicate;
        if predicate.is_some_and(|(subject, is_wanted)| previous[subject].is_empty() == is_wanted) {
            continue;
        }
        let after = |positions: BTreeSet<usize>, &symbol: &Symbol| {
            let step = |at: usize| match symbol {
                Symbol::Terminal(terminal) => {
                    BTreeSet::from_iter((input.get(at) == Some(&terminal)).then_some(at + 1))
                }
                Symbol::Rule(rule) => ends[at][rule].clone(),
            };
            positions.into_iter().flat_map(step).collect()
        };
        for end in alternative.symbols.iter().fold(BTreeSet::from([start]), after) {
            grew |= ends[start][alternative.rule].insert(end);
        }
    }
    grew
}
