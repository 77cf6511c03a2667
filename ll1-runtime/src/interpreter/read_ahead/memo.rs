//! What reading ahead remembers, so that it takes linear time.
//!
//! It is packrat parsing (Ford, *Packrat Parsing*, ICFP 2002), with two changes. What is remembered is the
//! outcome of the *rest* of a function, so that loops are covered too: in `(#[try] "a"+ ":" | "a")*`, each
//! reading of a long run of `a` soon meets the trail of the first. And there is only a checkpoint where a
//! function enters a new stride of positions and then lasts for another, so short readings store nothing.
//!
//! A reading that starts where a long one has been gets a checkpoint at each token of its first stride.
//! Nested tests would otherwise each repeat their way to the next stride and back.

use super::Peeked;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

/// How many positions a reading may repeat before it finds a checkpoint.
pub(super) const STRIDE: usize = 16;

/// All that the rest of a function depends on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Checkpoint {
    pub position: usize,
    /// What stands there, which depends on the mode if the lexer has modes.
    pub terminal: u16,
    pub address: u32,
    pub min_power: u32,
    pub context: u16,
    pub is_quiet: bool,
}

/// All that a test's verdict depends on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Asked {
    position: usize,
    terminal: u16,
    test: u32,
    context: u16,
    /// Whether it is within a predicate.
    is_quiet: bool,
}

impl Asked {
    pub fn new(next: Peeked, test: u32, context: u16, is_quiet: bool) -> Self {
        Self { position: next.start, terminal: next.terminal, test, context, is_quiet }
    }
}

/// What the rest of a function comes to.
#[derive(Clone, Copy)]
pub(super) enum Outcome {
    /// It returns this goal, before this token.
    Returned(u32, Peeked),
    /// It meets a syntax error at this position.
    Failed(usize),
}

/// What a test comes to.
#[derive(Clone, Copy)]
pub(super) struct Verdict {
    pub holds: bool,
    /// The furthest position at which it has met a syntax error, or else its own.
    pub reach: usize,
    /// Where its reading has stopped.
    pub end: usize,
}

#[derive(Default)]
pub(super) struct Memo {
    verdicts: BTreeMap<Asked, Verdict>,
    outcomes: BTreeMap<Checkpoint, Outcome>,
    /// No outcome is known from this position on.
    horizon: usize,
    /// The checkpoints of the functions in progress, oldest first.
    open: Vec<Checkpoint>,
}

impl Memo {
    pub fn verdict(&self, asked: Asked) -> Option<Verdict> {
        self.verdicts.get(&asked).copied()
    }

    pub fn record(&mut self, asked: Asked, verdict: Verdict) {
        self.verdicts.insert(asked, verdict);
    }

    /// The outcome from `checkpoint` on, if it is known. If not, the checkpoint is open.
    #[inline]
    pub fn visit(&mut self, checkpoint: Checkpoint) -> Option<Outcome> {
        let known =
            (checkpoint.position < self.horizon).then(|| self.outcomes.get(&checkpoint).copied()).flatten();
        self.open.extend(known.is_none().then_some(checkpoint));
        known
    }

    /// Up to where a reading from `start` has a checkpoint at every token.
    pub fn dense_end(&self, start: usize) -> usize {
        self.horizon.min(start + STRIDE)
    }

    pub fn open_count(&self) -> usize {
        self.open.len()
    }

    /// Gives `outcome` to all open checkpoints but the first `kept`.
    #[inline]
    pub fn close(&mut self, kept: usize, outcome: Outcome) {
        let (Outcome::Returned(_, Peeked { start: end, .. }) | Outcome::Failed(end)) = outcome;
        while let Some(checkpoint) = (self.open.len() > kept).then(|| self.open.pop()).flatten() {
            if end >= checkpoint.position + STRIDE {
                self.horizon = self.horizon.max(checkpoint.position + 1);
                self.outcomes.insert(checkpoint, outcome);
            }
        }
    }

    pub fn forget_before(&mut self, position: usize) {
        while self.verdicts.first_key_value().is_some_and(|(key, _)| key.position < position) {
            self.verdicts.pop_first();
        }
        while self.outcomes.first_key_value().is_some_and(|(key, _)| key.position < position) {
            self.outcomes.pop_first();
        }
    }
}
