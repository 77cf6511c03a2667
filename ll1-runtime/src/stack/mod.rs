//! Stops a parse before it overflows the thread's stack.
//!
//! Every cycle of the parser's functions holds a check, which compares the stack pointer with a mark. A check
//! cannot stop the frame that it runs in, so it passes only while there is room for all that can be pushed
//! before the next one: the larger of the generator's estimate and the longest such step so far, and a
//! reserve for the user's actions. The stack's end is asked of the system, but only once the parse is deep.

mod bounds;

use core::mem::MaybeUninit;

/// The nesting limit of a grammar with no `#![max_depth]`.
pub const DEFAULT_MAX_DEPTH: u32 = 1000;

/// The stack that a parse may use where the system does not tell how much there is. It suits 1 MiB.
const DEFAULT_BUDGET: usize = 768 << 10;
/// What is left for actions, the allocator and the lexer.
const RESERVE: usize = 32 << 10;
/// What an optimised parser of small values uses before it first asks the system.
const SHALLOW: usize = 12 << 10;
/// How far from its start a parse may use the stack for right recursion, which is quicker than a loop.
const FOR_CHAINS: usize = 2 << 10;
/// The most bytes of values in one step for which a parser counts as one of small values.
const SMALL_VALUES: usize = 32 << 10;
/// An optimised build keeps at most one in this many copies of a value.
const COPIES_PER_SLOT: usize = if cfg!(debug_assertions) { 1 } else { 3 };
/// The stack that one statement of a generated function takes, beside its values.
const STATEMENT: usize = if cfg!(debug_assertions) { 96 } else { 16 };

/// How deep a grammar's parser may go, and what it pushes between two checks at most.
pub struct Limits {
    /// `#![max_depth = N]`
    pub max_depth: Option<u32>,
    /// `#![stack_budget = N]`
    pub budget: Option<usize>,
    /// The statements of the functions that are entered.
    pub statements: usize,
    /// The bytes of their values, with every copy that an unoptimised build makes.
    pub values: usize,
}

impl Limits {
    /// Whether there is room to reach the parser's first check.
    #[inline(always)]
    pub fn allows_start(&self) -> bool {
        self.starts_unchecked() || StackGuard::new(self).descend(stack_pointer(), self)
    }

    /// Whether a few steps can share one frame and still fit in the reserve.
    #[inline(always)]
    pub fn has_small_values(&self) -> bool {
        self.starts_unchecked() && self.values <= SMALL_VALUES / 4
    }

    /// Runs `parse`. A large frame is kept out of the caller's, which exists before any check.
    #[inline(always)]
    pub fn start<P, T>(&self, parser: &mut P, parse: impl FnOnce(&mut P) -> T) -> T {
        #[inline(never)]
        fn out_of_line<P, T>(parser: &mut P, parse: impl FnOnce(&mut P) -> T) -> T {
            parse(parser)
        }
        if self.starts_unchecked() { parse(parser) } else { out_of_line(parser, parse) }
    }

    /// The nesting limit.
    #[inline(always)]
    pub fn max_depth(&self) -> u32 {
        self.max_depth.unwrap_or(DEFAULT_MAX_DEPTH)
    }

    /// What a recogniser with these limits may use before its last check. It runs where no action does, so it
    /// borrows half of their reserve.
    #[inline]
    pub(crate) fn spare_stack(&self) -> Option<usize> {
        (self.reserve() / 2).checked_sub(self.step()).filter(|_| !cfg!(miri))
    }

    #[inline]
    fn reserve(&self) -> usize {
        self.budget.map_or(RESERVE, |budget| RESERVE.min(budget / 4))
    }

    /// The estimate of what is pushed between two checks.
    #[inline(always)]
    fn step(&self) -> usize {
        self.values / COPIES_PER_SLOT + self.statements * STATEMENT
    }

    #[inline(always)]
    fn starts_unchecked(&self) -> bool {
        !cfg!(debug_assertions) && self.values <= SMALL_VALUES && self.budget.is_none()
    }
}

/// The state of the checks in one parse. The stack grows down on every target of Rust.
pub(crate) struct StackGuard {
    /// Above this address a check passes at once.
    mark: usize,
    start: usize,
    /// The lowest address that may be used, once it is known.
    end: Option<usize>,
    /// The stack pointer at the latest check below the mark.
    latest: usize,
    longest_step: usize,
}

impl StackGuard {
    #[inline(always)]
    pub fn new(limits: &Limits) -> Self {
        let start = stack_pointer();
        let mark = if limits.starts_unchecked() { start.saturating_sub(SHALLOW) } else { usize::MAX };
        Self { mark, start, end: None, latest: start, longest_step: 0 }
    }

    #[inline(always)]
    pub fn mark(&self) -> usize {
        self.mark
    }

    #[inline(always)]
    pub fn is_shallow(&self) -> bool {
        stack_pointer() + FOR_CHAINS > self.start && !cfg!(miri)
    }

    /// Whether the calling function lies beyond the nesting limit, or too near the end of the stack.
    ///
    /// Both tests nearly always fail, so they are predicted. Skipping them at shallow levels would not be.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_too_deep(&mut self, depth: u32, limits: &Limits) -> bool {
        let frame = stack_pointer();
        depth > limits.max_depth() || frame < self.mark && !self.descend(frame, limits)
    }

    /// Whether the parse may go on from the frame that holds the address `frame`, which is below the mark.
    #[cold]
    #[inline(never)]
    pub fn descend(&mut self, frame: usize, limits: &Limits) -> bool {
        // Miri gives each local an address of its own choosing.
        if cfg!(miri) {
            return true;
        }
        let (here, start) = (stack_pointer(), self.start);
        let end = *self.end.get_or_insert_with(|| {
            // Someone who sets a depth and no budget has sized the stack for it.
            let assumed = if limits.max_depth.is_some() { usize::MAX } else { DEFAULT_BUDGET };
            let budget_end = start.saturating_sub(limits.budget.unwrap_or(assumed));
            match bounds::end_of_stack(here) {
                Some(end) if limits.budget.is_none() => end,
                end => end.unwrap_or(0).max(budget_end),
            }
        });
        self.longest_step = self.longest_step.max(self.latest.saturating_sub(here));
        self.latest = self.latest.min(here);
        let step = self.longest_step.max(limits.step());
        let lowest = end.saturating_add(limits.reserve()).saturating_add(step);
        // A function may see an address from the top of its frame, which is up to a step above its end.
        self.mark = frame.max(lowest.saturating_add(step));
        here >= lowest
    }
}

/// An address in the caller's frame.
#[inline(always)]
pub(crate) fn stack_pointer() -> usize {
    let local = MaybeUninit::<u8>::uninit();
    (&raw const local).addr()
}
