//! What a compiled recogniser needs to decide a `#[try]`.
//!
//! It is the parser without its values, and backtracks. Alone that could take exponential time and any amount
//! of stack, so it has small caches of verdicts and tokens, and an allowance of both. Once that is spent the
//! interpreter decides, as it does every predicate.

use super::{Peek, Peeked, Question, ReadAhead};
use crate::interpreter::bytecode::{Bytecode, Condition};
use crate::progress::{Progress, REFUSED};
use crate::stack::{Limits, stack_pointer};
use crate::vocabulary::INVALID;
use alloc::boxed::Box;

/// How often, on average, a position may be read.
const READINGS_PER_POSITION: usize = 16;
/// What may be read beyond that.
const FREE_POSITIONS: usize = 1 << 12;
/// The size of each cache.
const CACHED: usize = 128;

/// What lasts from one test to the next.
#[derive(Default)]
pub(super) struct Account {
    /// How many positions have been read, and the furthest of them.
    spent: usize,
    furthest: usize,
    /// There are none before the first test.
    caches: Option<Box<Caches>>,
}

/// Two direct-mapped caches. They start with keys that no position has.
struct Caches {
    verdicts: [(Asked, bool); CACHED],
    /// The token from a position on, in a mode.
    tokens: [((usize, usize), Peeked); CACHED],
    /// The end of the innermost reading that the interpreter has had to make. A test within that is likely to
    /// be as hard, and the memo knows most of its answer.
    interpreted_until: usize,
}

/// A position, and in one number its terminal, a test and its context.
type Asked = (usize, u64);

/// The recogniser's input.
pub struct Reading<'a> {
    /// What it branches on: the next terminal, unless that is refused or the allowance is spent.
    pub ahead: u16,
    next: Peeked,
    peek: Peek<'a>,
    memory: &'a mut ReadAhead,
    caches: &'a mut Caches,
    bytecode: &'a Bytecode<'a>,
    /// The lowest address of the stack that it may use.
    floor: usize,
    is_spent: bool,
}

/// How things stood at a test.
pub struct Before<const WORDS: usize> {
    next: Peeked,
    sets: ([u64; WORDS], [u64; WORDS]),
}

/// A compiled recogniser: what its steps push at most, and the function that decides a test.
pub type Recogniser = (&'static Limits, fn(Reading<'_>, Question) -> Option<bool>);

impl ReadAhead {
    /// Like [`ReadAhead::holds`], by compiled code if that can.
    #[inline]
    pub fn holds_compiled(
        &mut self,
        bytecode: &Bytecode<'_>,
        question: Question,
        next: Peeked,
        peek: Peek<'_>,
        (limits, decide): Recogniser,
    ) -> bool {
        // Within a `#[try]` that has been taken, the recogniser has met every test before.
        let known = self.account.caches.as_mut().and_then(|caches| caches.verdict(question, next));
        if let Some(holds) = known.filter(|&holds| holds || question.1) {
            return holds;
        }
        self.pass(next.start);
        if self.account.caches.as_ref().is_some_and(|caches| next.start < caches.interpreted_until) {
            return self.holds(bytecode, question, next, peek);
        }
        let spare = limits.spare_stack().filter(|_| self.account.spend(next.start, next.start));
        let verdict = spare.and_then(|spare| {
            let (floor, ahead) = (stack_pointer().saturating_sub(spare), next.terminal);
            let mut caches = self.account.caches.take().unwrap_or_else(Caches::empty);
            let reading = Reading {
                ahead,
                next,
                peek,
                memory: self,
                caches: &mut caches,
                bytecode,
                floor,
                is_spent: false,
            };
            let verdict = decide(reading, question);
            self.account.caches = Some(caches);
            verdict
        });
        if let (None, Some(caches)) = (verdict, &mut self.account.caches) {
            caches.interpreted_until = usize::MAX;
        }
        match (verdict, question) {
            (Some(holds), (_, has_rival, _)) if holds || has_rival => holds,
            _ => self.holds(bytecode, question, next, peek),
        }
    }
}

impl Reading<'_> {
    /// Moves to the next token, which is read in `mode`.
    #[inline]
    pub fn advance(&mut self, mode: usize) {
        match self.caches.tokens[self.next.end % CACHED] {
            (key, token) if key == (self.next.end, mode) => (self.next, self.ahead) = (token, token.terminal),
            _ => self.advance_uncached(mode),
        }
    }

    #[inline(never)]
    fn advance_uncached(&mut self, mode: usize) {
        let from = self.next.end;
        self.next = (self.peek)(from, mode as u16);
        (self.caches.tokens[from % CACHED], self.ahead) = (((from, mode), self.next), self.next.terminal);
    }

    /// Whether the calling function lies beyond the allowance of stack.
    #[inline(always)]
    pub fn is_too_deep(&mut self) -> bool {
        stack_pointer() < self.floor && {
            self.give_up();
            true
        }
    }

    #[cold]
    fn give_up(&mut self) {
        (self.is_spent, self.ahead) = (true, INVALID);
    }

    /// Starts a test, unless its verdict can be had without running its function.
    #[inline]
    pub fn begin<const WORDS: usize>(
        &mut self,
        question @ (test, has_rival, context): Question,
        progress: &mut Progress<(), WORDS>,
    ) -> Result<Before<WORDS>, bool> {
        if self.is_spent || self.ahead == REFUSED {
            // At a refused token the parser only goes on to learn what else was expected.
            return Err(!self.is_spent && !has_rival);
        } else if !matches!(self.bytecode.tests[test as usize].1, Condition::FollowedBy(_)) {
            return Err(self.memory.holds(self.bytecode, (test, true, context), self.next, self.peek));
        }
        match self.caches.verdict(question, self.next) {
            Some(holds) => Err(holds),
            None => Ok(Before { next: self.next, sets: progress.set_aside() }),
        }
    }

    /// Ends a test whose function `has_returned` or else has failed, and gives its verdict.
    pub fn end<const WORDS: usize>(
        &mut self,
        question @ (test, ..): Question,
        before: &Before<WORDS>,
        has_returned: bool,
        progress: &mut Progress<(), WORDS>,
    ) -> bool {
        let (false, Condition::FollowedBy(follow)) = (self.is_spent, self.bytecode.tests[test as usize].1)
        else {
            return false;
        };
        let holds = has_returned && self.bytecode.contains(follow, self.ahead);
        if !holds {
            progress.expect(self.bytecode.set(if has_returned { follow } else { 0 }));
            self.memory.furthest.expect_all(self.bytecode, self.next, &progress.expected());
        }
        let has_allowance = self.memory.account.spend(before.next.start, self.next.end);
        (self.next, self.ahead) = (before.next, before.next.terminal);
        progress.restore(before.sets);
        let (asked, cached) = self.caches.place(question, self.next);
        *cached = (asked, holds);
        if !has_allowance {
            self.give_up();
        }
        holds
    }

    /// The verdict of the outermost test, unless the allowance was spent.
    pub fn verdict(&self, holds: bool) -> Option<bool> {
        (!self.is_spent).then_some(holds)
    }
}

impl Account {
    /// Notes that the interpreter has made a reading up to `end`.
    pub fn note_interpreted(&mut self, end: usize) {
        if let Some(caches) = &mut self.caches {
            caches.interpreted_until = caches.interpreted_until.min(end);
        }
    }

    /// Counts a reading from `start` to `end`, and says whether that was within the allowance. The readings
    /// in progress are not counted yet, but they do not overlap.
    #[inline]
    fn spend(&mut self, start: usize, end: usize) -> bool {
        (self.spent, self.furthest) = (self.spent + end - start + 1, self.furthest.max(end));
        self.spent / READINGS_PER_POSITION <= self.furthest + FREE_POSITIONS
    }
}

impl Caches {
    #[inline(always)]
    fn verdict(&mut self, question: Question, next: Peeked) -> Option<bool> {
        let (asked, &mut (known, holds)) = self.place(question, next);
        (known == asked).then_some(holds)
    }

    /// The key of a test at the token `next`, and its place in the cache.
    #[inline(always)]
    fn place(&mut self, (test, _, context): Question, next: Peeked) -> (Asked, &mut (Asked, bool)) {
        let asked = (next.start, u64::from(test) << 32 | u64::from(context) << 16 | u64::from(next.terminal));
        (asked, &mut self.verdicts[next.start.wrapping_mul(7).wrapping_add(test as usize) % CACHED])
    }

    #[cold]
    #[inline(never)]
    fn empty() -> Box<Self> {
        let (verdict, token) = (((usize::MAX, 0), false), ((usize::MAX, 0), Peeked::indexed(INVALID, 0)));
        Box::new(Self { verdicts: [verdict; CACHED], tokens: [token; CACHED], interpreted_until: 0 })
    }
}
