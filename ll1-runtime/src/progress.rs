//! The compiled parser's error state: the expected set, the cause of failure, and the depth check.
//!
//! Each choice that falls through to its default adds its terminals to the expected set, and consuming a
//! token clears the set. At an error it therefore holds exactly the terminals that were valid there.

use crate::error::action::Failure;
use crate::error::build::Fault;
use crate::stack::{Limits, StackGuard};
use core::ops::Range;

/// The lookahead code that replaces a refused `nonassoc` operator, so that nothing matches it.
/// No terminal has this code.
pub const REFUSED: u16 = 0x7FFE;

/// The most words of a set that are added in place. More would swell a large parser.
const INLINED_WORDS: usize = 3;

/// The parse has failed, and [`Progress`] knows why. It has no size, so results stay small.
pub struct Failed;

/// The result of a function of the parser.
pub type Parsed<T> = Result<T, Failed>;

/// Passes on the failure of a callee.
#[inline]
pub fn failed<T>() -> Parsed<T> {
    Err(Failed)
}

/// The terminals that could have come next, as `WORDS` words of bits, and the fault if there is one.
pub struct Progress<E, const WORDS: usize> {
    expected: [u64; WORDS],
    refused: [u64; WORDS],
    stack: StackGuard,
    fault: Fault<E>,
}

impl<E, const WORDS: usize> Progress<E, WORDS> {
    /// The state before the first token.
    #[inline]
    pub fn start(limits: &Limits) -> Self {
        Self {
            expected: [0; WORDS],
            refused: [0; WORDS],
            stack: StackGuard::new(limits),
            fault: Fault::Unexpected,
        }
    }

    /// Adds `terminals` to the expected set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn expect(&mut self, terminals: &[u64]) {
        if terminals.len() > INLINED_WORDS {
            return self.expect_many(terminals);
        }
        // Unoptimised, an iterator would cost several calls for each word.
        let mut word = 0;
        while word < terminals.len() {
            self.expected[word] |= terminals[word];
            word += 1;
        }
    }

    #[inline(never)]
    fn expect_many(&mut self, terminals: &[u64]) {
        self.expected.iter_mut().zip(terminals).for_each(|(word, bits)| *word |= bits);
    }

    /// Notes that `terminals` cannot come next, whatever later choices would take.
    #[inline]
    pub fn refuse(&mut self, terminals: &[u64]) {
        for (word, bits) in terminals.iter().enumerate() {
            self.refused[word] |= bits & !self.expected[word];
        }
    }

    /// Forgets what was expected, now that a token is consumed.
    #[inline(always)]
    pub fn forget_expected(&mut self) {
        self.expected = [0; WORDS];
    }

    /// Forgets what was refused, now that a token is consumed.
    #[inline(always)]
    pub fn forget_refused(&mut self) {
        self.refused = [0; WORDS];
    }

    /// Fails because the next token is not one of `terminals`.
    #[inline]
    pub fn unexpected<T>(&mut self, terminals: &[u64]) -> Parsed<T> {
        Err(self.missed(terminals))
    }

    /// Like [`Progress::unexpected`], but gives the bare [`Failed`].
    #[cold]
    #[inline(never)]
    pub fn missed(&mut self, terminals: &[u64]) -> Failed {
        self.expect(terminals);
        Failed
    }

    /// Fails because the next token is not `terminal`.
    #[cold]
    #[inline(never)]
    pub fn missing(&mut self, terminal: u16) -> Parsed<()> {
        self.expected[usize::from(terminal / 64)] |= 1 << (terminal % 64);
        Err(Failed)
    }

    /// Notes that the action of the alternative at `span` has failed.
    #[cold]
    pub fn action_failed(&mut self, failure: Failure<E>, span: Range<usize>) {
        self.fault = Fault::Action(failure, span);
    }

    /// Fails because the input nests too deep.
    #[cold]
    pub fn too_deep<T>(&mut self) -> Parsed<T> {
        self.fault = Fault::TooDeep;
        Err(Failed)
    }

    /// Whether the calling function lies beyond the nesting limit, or too near the end of the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_too_deep(&mut self, depth: u32, limits: &Limits) -> bool {
        self.stack.is_too_deep(depth, limits)
    }

    /// Whether so little stack is in use that right recursion may take some.
    #[inline(always)]
    pub fn is_shallow(&self, limits: &Limits) -> bool {
        limits.has_small_values() && self.stack.is_shallow()
    }

    /// The terminals that could have come next.
    pub(crate) fn expected(&self) -> [u64; WORDS] {
        core::array::from_fn(|word| self.expected[word] & !self.refused[word])
    }

    /// Starts to read ahead, and gives what [`Progress::restore`] needs.
    pub(crate) fn set_aside(&mut self) -> ([u64; WORDS], [u64; WORDS]) {
        (core::mem::replace(&mut self.expected, [0; WORDS]), self.refused)
    }

    pub(crate) fn restore(&mut self, sets: ([u64; WORDS], [u64; WORDS])) {
        (self.expected, self.refused) = sets;
    }

    /// What was expected, and what went wrong.
    #[cold]
    pub fn into_fault(self) -> ([u64; WORDS], Fault<E>) {
        (self.expected(), self.fault)
    }
}
