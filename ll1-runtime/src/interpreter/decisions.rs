//! The outcomes of the recovering parser's tests.
//!
//! When a `#[try]` fails late and its rival fails early, the mistake lies in what was tried. The parser then
//! goes back, takes the failed alternative after all, and meets the error where it can be repaired. When both
//! fail at one token, it takes the one that a repair gets further with.

use super::bytecode::{Bytecode, Condition};
use super::read_ahead::{Peek, Peeked, Question, ReadAhead};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::mem::take;

/// The most failed tests that are kept, since each costs a search for a repair.
const MAX_ABANDONED: usize = 4;

/// A position and the index of a test there.
pub(super) type Choice = (usize, u32);

/// A position is the index of a token in the whole input, or its offset in a text that is read in modes.
#[derive(Default)]
pub(super) struct Decisions {
    pub read_ahead: ReadAhead,
    /// The tests that count as holding.
    pub forced: BTreeSet<Choice>,
    /// How far the failed `#[try]` tests have got.
    reach: usize,
    /// The latest of those that got so far, in the order in which they were made.
    abandoned: Vec<Choice>,
}

impl Decisions {
    /// Whether a test holds at the token `next`.
    pub fn holds(
        &mut self,
        bytecode: &Bytecode<'_>,
        question: Question,
        next: Peeked,
        peek: Peek<'_>,
    ) -> bool {
        let (position, (test, ..)) = (next.start, question);
        let holds =
            self.forced.contains(&(position, test)) || self.read_ahead.holds(bytecode, question, next, peek);
        if !holds && matches!(bytecode.tests[test as usize].1, Condition::FollowedBy(_)) {
            self.abandon((position, test), self.read_ahead.reach(question, next));
        }
        holds
    }

    fn abandon(&mut self, choice: Choice, reach: usize) {
        if reach > self.reach || self.abandoned.is_empty() {
            self.reach = reach;
            self.abandoned.clear();
        }
        if reach == self.reach && !self.abandoned.contains(&choice) {
            self.abandoned.drain(..self.abandoned.len().saturating_sub(MAX_ABANDONED - 1));
            self.abandoned.push(choice);
        }
    }

    /// How far a failed `#[try]` has got. Up to there it may yet have to be taken.
    pub fn pending_reach(&self) -> Option<usize> {
        (!self.abandoned.is_empty()).then_some(self.reach)
    }

    /// Takes a `#[try]` that got past an error at `position`, if there is one from `earliest` on. It takes
    /// the first at the latest position, so that the rival of a test around it keeps its turn.
    pub fn reconsider(&mut self, earliest: usize, position: usize) -> bool {
        if self.reach <= position {
            return false;
        }
        let latest = take(&mut self.abandoned).into_iter().rev().max_by_key(|&(start, _)| start);
        latest.is_some_and(|choice| choice.0 >= earliest && self.forced.insert(choice))
    }

    /// The tests from `earliest` on that have failed at `position` too, the latest first.
    pub fn take_ties(&mut self, earliest: usize, position: usize) -> Vec<Choice> {
        let abandoned = take(&mut self.abandoned).into_iter().rev();
        abandoned.filter(|&(start, _)| self.reach == position && start >= earliest).collect()
    }

    /// Starts afresh after a repair, whose trials have read on past the error. Reading again may take linear
    /// time, so that is done only while errors are still `reported`.
    pub fn restart(&mut self, reported: bool) {
        self.abandoned.clear();
        if reported {
            self.read_ahead.forget_failures();
        }
    }
}
