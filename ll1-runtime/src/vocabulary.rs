//! Terminals, as numbers and as names.

use crate::text::Piece;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

/// The terminal that stands for the end of the input.
pub const END: u16 = 0;
/// Stands for one of the user's tokens that matches no terminal.
pub const UNKNOWN: u16 = u16::MAX - 1;
/// Stands for a lexer's error.
pub const INVALID: u16 = u16::MAX;

/// The most terminals that a message lists without trying to shorten the list.
const LONGEST_LIST: usize = 10;

/// What messages need to know of a grammar.
pub struct Vocabulary<'a> {
    /// The name of each terminal, as the grammar spells it.
    pub names: &'a [&'a str],
    /// Each terminal that opens a bracket, with the one that closes it. They nest in every sentence.
    pub brackets: &'a [(u16, u16)],
    /// For each terminal, the bit set of those that can follow it somewhere.
    pub followers: &'a [&'a [u64]],
    /// The terminals that are spelled like separators, those of statements first.
    pub separators: &'a [u16],
    /// The name and terminals of each rule that is one token out of several, the largest first.
    pub classes: &'a [(&'a str, &'a [u16])],
    /// Each terminal that has a `#[label]`, with its words.
    pub token_labels: &'a [(u16, &'a str)],
    /// The rules that have a `#[label]`, the largest first.
    pub rule_labels: &'a [RuleLabel<'a>],
    /// Each terminal that has an `#[error]`, with its words.
    pub errors: &'a [(u16, &'a str)],
}

/// The words of a rule's `#[label]`, the terminals that start the rule, and those that can stand before it.
/// There the end of the input stands for its start.
pub type RuleLabel<'a> = (&'a str, &'a [u16], &'a [u16]);

impl<'a> Vocabulary<'a> {
    /// What a message calls `terminal`: its label, or else its name.
    pub(crate) fn words(&self, terminal: u16) -> Option<&'a str> {
        let label = self.token_labels.iter().find(|&&(own, _)| own == terminal);
        label.map(|&(_, words)| words).or(self.name(terminal))
    }

    /// The bit set `expected`, and beyond its terminals a bit for each labelled rule that can start there,
    /// after the terminal `previous`.
    pub fn with_labels(&self, expected: &[u64], previous: u16) -> Vec<u64> {
        let count = self.names.len() as u16;
        let can_start = |(_, first, before): RuleLabel<'_>| {
            before.contains(&previous) && first.iter().all(|&terminal| contains(expected, terminal))
        };
        let labels =
            (count..).zip(self.rule_labels).filter(|&(_, &label)| can_start(label)).map(|(bit, _)| bit);
        bit_set((0..count).filter(|&terminal| contains(expected, terminal)).chain(labels))
    }

    pub(crate) fn name(&self, terminal: u16) -> Option<&'a str> {
        self.names.get(usize::from(terminal)).copied()
    }

    /// The names in a bit set, with the end of the input last.
    pub(crate) fn names_of(&self, set: &[u64]) -> Vec<&'a str> {
        self.terminals_of(set).filter_map(|terminal| self.name(terminal)).collect()
    }

    pub(crate) fn terminals_of(&self, set: &[u64]) -> impl Iterator<Item = u16> {
        (1..self.names.len() as u16).chain([END]).filter(|&terminal| contains(set, terminal))
    }

    /// Like `names_of`, but shortened for a message: a label replaces its terminals, and so does a class in a
    /// long list.
    pub(crate) fn summary_of(&self, set: &[u64]) -> Vec<&'a str> {
        let (mut summary, mut rest) = (Vec::new(), set.to_vec());
        for (bit, &(words, first, _)) in (self.names.len() as u16..).zip(self.rule_labels) {
            if contains(set, bit) && first.iter().any(|&terminal| contains(&rest, terminal)) {
                summary.push(words);
                remove(&mut rest, first);
            }
        }
        if self.names_of(&rest).len() > LONGEST_LIST {
            // A class that shares terminals with one already named is likelier to belong elsewhere.
            for may_overlap in [false, true] {
                for &(name, terminals) in self.classes {
                    let saved = terminals.iter().filter(|&&terminal| contains(&rest, terminal)).count();
                    let fits = may_overlap && saved > 1 || saved == terminals.len();
                    if fits && terminals.iter().all(|&terminal| contains(set, terminal)) {
                        summary.push(name);
                        remove(&mut rest, terminals);
                    }
                }
            }
        }
        summary.extend(self.terminals_of(&rest).filter_map(|terminal| self.words(terminal)));
        // Several tokens may have one label.
        let mut seen = BTreeSet::new();
        summary.retain(|&words| seen.insert(words));
        summary
    }

    pub(crate) fn closer_of(&self, terminal: u16) -> Option<u16> {
        self.brackets.iter().find(|&&(opener, _)| opener == terminal).map(|&(_, closer)| closer)
    }

    pub(crate) fn is_closer(&self, terminal: u16) -> bool {
        self.brackets.iter().any(|&(_, closer)| closer == terminal)
    }

    /// The first of `terminals` that closes a bracket opened before them, or ends the input, and its index.
    pub(crate) fn first_closer(&self, terminals: impl Iterator<Item = u16>) -> Option<(usize, u16)> {
        let mut nested = 0_usize;
        for (index, terminal) in terminals.enumerate() {
            let closes = self.is_closer(terminal);
            if terminal == END || closes && nested == 0 {
                return Some((index, terminal));
            }
            nested = nested + usize::from(self.closer_of(terminal).is_some()) - usize::from(closes);
        }
        None
    }
}

/// The bit set of `terminals`.
pub(crate) fn bit_set(terminals: impl IntoIterator<Item = u16>) -> Vec<u64> {
    let mut set = Vec::new();
    for terminal in terminals {
        let word = usize::from(terminal / 64);
        set.resize(set.len().max(word + 1), 0);
        set[word] |= 1 << (terminal % 64);
    }
    set
}

/// Takes `terminals`, which it has room for, out of a bit set.
fn remove(set: &mut [u64], terminals: &[u16]) {
    for terminal in terminals {
        set[usize::from(terminal / 64)] &= !(1 << (terminal % 64));
    }
}

/// Whether a bit set holds `terminal`.
#[inline]
pub fn contains(set: &[u64], terminal: u16) -> bool {
    set.get(usize::from(terminal / 64)).is_some_and(|word| word >> (terminal % 64) & 1 == 1)
}

/// `terminal` if a bit set holds it, and otherwise a number that is no terminal.
#[inline]
pub fn if_among(set: &[u64], terminal: u16) -> u16 {
    if contains(set, terminal) { terminal } else { UNKNOWN }
}

/// The number that stands for a piece of text that is not skipped.
pub(crate) fn terminal_of(piece: Piece) -> u16 {
    match piece {
        Piece::Token(terminal) => terminal,
        Piece::Skipped | Piece::Invalid | Piece::Unfinished(_) => INVALID,
    }
}
