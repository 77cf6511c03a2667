//! Puts faults into a valid text, at seeded random tokens.

use fastrand::Rng;
use ll1::Tree;
use std::ops::Range;

const FAULTS_PER_MEGABYTE: usize = 20;

/// The tokens that open or close something in JSON or Lua.
const BRACKETS: &str = "( ) [ ] { } do end function if repeat return until";

/// `text` with faults that touch no bracket, and with faults at any tokens.
pub fn faulty_texts<K: Copy>(text: &str, tree: &Tree<'_, K>, is_valid: impl Fn(&str) -> bool) -> [String; 2] {
    [false, true].map(|has_brackets| {
        let tokens = tree.leaves().filter(|leaf| !leaf.is_skipped());
        let tokens =
            tokens.filter(|token| has_brackets || BRACKETS.split(' ').all(|bracket| bracket != token.text()));
        with_faults(text, &Vec::from_iter(tokens.map(|token| token.span())), &is_valid)
    })
}

/// Each fault deletes, inserts or replaces one of `tokens`, and is alone enough to make the text invalid.
fn with_faults(text: &str, tokens: &[Range<usize>], is_valid: impl Fn(&str) -> bool) -> String {
    let (count, mut rng) = ((FAULTS_PER_MEGABYTE * text.len()).div_ceil(1_000_000), Rng::with_seed(1));
    let mut edits: Vec<(Range<usize>, String)> = Vec::new();
    while edits.len() < count {
        let [Range { start, end }, other] = [(); 2].map(|()| tokens[rng.usize(..tokens.len())].clone());
        let new = format!(" {} ", &text[other]);
        let (old, new) =
            [(start..end, " "), (start..start, &new), (start..end, &new)][edits.len() % 3].clone();
        let is_new = edits.iter().all(|(known, _)| known.start != start);
        if is_new && !is_valid(&[&text[..old.start], new, &text[old.end..]].concat()) {
            edits.push((old, new.to_owned()));
        }
    }
    edits.sort_by_key(|(old, _)| old.start);
    let mut faulty = text.to_owned();
    edits.into_iter().rev().for_each(|(old, new)| faulty.replace_range(old, &new));
    faulty
}
