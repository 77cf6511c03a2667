//! The last steps of compiled code that runs actions, in two ring buffers.
//!
//! A repair may lie before the error, so the interpreter needs its own state some tokens back. It finds that
//! by undoing these steps.

use core::ops::Range;

/// How many tokens are kept.
const TOKENS: usize = 32;
/// How many steps are kept. A grammar with many levels of operators takes some thirty for an operand.
const STEPS: usize = 1024;

/// What compiled code has done at the instruction with an address.
#[derive(Clone, Copy)]
pub(crate) enum Step {
    Matched(u32),
    Called(u32),
    /// The call has returned.
    Returned(u32),
}

/// The last steps of a stretch.
pub struct Trail {
    /// An address, and in the two lowest bits the kind of step.
    steps: [u32; STEPS],
    step_count: usize,
    spans: [(usize, usize); TOKENS],
    pub(crate) token_count: usize,
}

impl Trail {
    pub(crate) fn new() -> Self {
        Self { steps: [0; STEPS], step_count: 0, spans: [(0, 0); TOKENS], token_count: 0 }
    }

    pub(crate) fn clear(&mut self) {
        (self.step_count, self.token_count) = (0, 0);
    }

    /// Notes where a token lies. [`Trail::matched`] must follow.
    #[inline(always)]
    pub fn token(&mut self, Range { start, end }: Range<usize>) {
        self.spans[self.token_count % TOKENS] = (start, end);
        self.token_count += 1;
    }

    /// Notes the match at `address`.
    #[inline(always)]
    pub fn matched(&mut self, address: u32) {
        self.push(address << 2);
    }

    /// Notes the call at `address`.
    #[inline(always)]
    pub fn called(&mut self, address: u32) {
        self.push(address << 2 | 1);
    }

    /// Notes that the call at `address` has returned.
    #[inline(always)]
    pub fn returned(&mut self, address: u32) {
        self.push(address << 2 | 2);
    }

    #[inline(always)]
    fn push(&mut self, step: u32) {
        self.steps[self.step_count % STEPS] = step;
        self.step_count += 1;
    }

    /// The indices of the steps that are still known, and of their tokens. Unless those are all, they start
    /// with a match.
    pub(crate) fn window(&self) -> (Range<usize>, Range<usize>) {
        let (mut steps, mut tokens) = (self.step_count..self.step_count, self.token_count..self.token_count);
        if self.step_count <= STEPS && self.token_count < TOKENS {
            return (0..steps.end, 0..tokens.end);
        }
        let known = self.step_count.saturating_sub(STEPS)..self.step_count;
        for index in known.rev().filter(|&index| matches!(self.step(index), Step::Matched(_))).take(TOKENS) {
            (steps.start, tokens.start) = (index, tokens.start - 1);
        }
        (steps, tokens)
    }

    pub(crate) fn step(&self, index: usize) -> Step {
        let step = self.steps[index % STEPS];
        match step & 3 {
            0 => Step::Matched(step >> 2),
            1 => Step::Called(step >> 2),
            _ => Step::Returned(step >> 2),
        }
    }

    /// The span of the token with this index.
    pub(crate) fn span(&self, index: usize) -> Range<usize> {
        let (start, end) = self.spans[index % TOKENS];
        start..end
    }
}
