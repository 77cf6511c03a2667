//! A *stretch* of valid input, which compiled code reads for the interpreter of `recover_S` and `tree_S`.
//!
//! The interpreter enters compiled code at an entry point or in a loop: on-stack replacement. Where that code
//! cannot go on, each of its functions leaves its place and its slots in [`Stops`] and returns, and the
//! interpreter takes over: deoptimisation (Hölzle, Chambers and Ungar, *Debugging Optimized Code with Dynamic
//! Deoptimization*, PLDI 1992). The code may stop anywhere, so a stop costs only time.

mod stops;
mod trail;

pub(crate) use stops::{Left, Stopped};
pub use stops::{Received, Stops};
pub(crate) use trail::Step;
pub use trail::Trail;

use crate::interpreter::read_ahead::Peeked;
use crate::stack::{Limits, StackGuard, stack_pointer};
use crate::text::Text;

/// Compiled code's view of the parse. `V` is what a slot holds, and `Log` what the code writes as it reads.
pub struct Stretch<'a, V, Log> {
    /// Where it starts.
    pub start: Start,
    /// The interpreter's tokens.
    pub input: &'a mut dyn Cursor,
    /// The slots that it is given, and those that it leaves.
    pub stops: &'a mut Stops<V>,
    /// What it has read.
    pub log: &'a mut Log,
    /// A copy of the stack guard's mark, where a check needs no pointer to reach it.
    mark: usize,
}

/// The interpreter's state at the start of a stretch.
#[derive(Clone, Copy)]
pub struct Start {
    /// The index of the entry point, or a greater one for a loop.
    pub region: u32,
    /// How many of the topmost slots the loop works on.
    pub(crate) slots: usize,
    /// How deep its function is nested.
    pub depth: u32,
    /// The offset of the set that is its function's minimum binding power.
    pub(crate) min_power: u32,
    /// The context of its function.
    pub context: usize,
    /// Where its function's node starts.
    pub node_start: usize,
    pub(crate) previous_end: usize,
    /// What the guards have made of the next token, if they have seen it.
    pub decided: Option<u16>,
    /// How many tokens of a tree may be read.
    pub(crate) limit: usize,
}

/// The interpreter's input, as compiled code reads it.
pub trait Cursor {
    /// Prepares `text`. If compiled code scans for itself, it must then advance from `text.start`.
    fn open(&mut self, text: &mut Text<'_>);
    /// Takes back what [`Cursor::open`] has lent.
    fn close(&mut self, text: &mut Text<'_>);
    /// Consumes a token of the queue, and shows the next in `text`.
    fn advance(&mut self, text: &mut Text<'_>);
    /// The index of the queue's next token.
    fn index(&self) -> usize;
    /// The queue's token with this index.
    fn peek(&mut self, index: usize) -> Peeked;
}

impl<'a, V, Log> Stretch<'a, V, Log> {
    pub(crate) fn new(
        start: Start,
        input: &'a mut dyn Cursor,
        stops: &'a mut Stops<V>,
        log: &'a mut Log,
    ) -> Self {
        let mark = stops.stack.as_ref().map_or(usize::MAX, StackGuard::mark);
        Self { start, input, stops, log, mark }
    }

    /// Whether there is stack enough to reach the first check.
    #[inline]
    pub fn allows_start(&mut self, limits: &Limits) -> bool {
        if !self.stops.has_started() {
            self.stops.stack = limits.allows_start().then(|| StackGuard::new(limits));
        }
        self.stops.has_started()
    }

    /// Whether the calling function lies beyond the nesting limit, or too near the end of the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_too_deep(&mut self, depth: u32, limits: &Limits) -> bool {
        let frame = stack_pointer();
        depth > limits.max_depth() || frame < self.mark && !self.descend(frame, limits)
    }

    #[cold]
    #[inline(never)]
    fn descend(&mut self, frame: usize, limits: &Limits) -> bool {
        let Some(stack) = &mut self.stops.stack else { return false };
        let has_room = frame >= stack.mark() || stack.descend(frame, limits);
        self.mark = stack.mark();
        has_room
    }

    /// A cursor at the next token of `source`. See [`Cursor::open`].
    #[inline]
    pub fn open<'src>(&mut self, source: &'src str) -> Text<'src> {
        let mut text = Text { previous_end: self.start.previous_end, ..Text::new(source) };
        self.input.open(&mut text);
        self.stops.mode = text.mode;
        text
    }

    /// The index of the minimum binding power among `powers`, which are offsets of sets.
    #[inline]
    pub fn min_power(&self, powers: &[u32]) -> usize {
        powers.iter().position(|&power| power == self.start.min_power).unwrap_or_default()
    }
}

/// The terminals that can come next: `first`, and `follow` if the function can end without a token.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn union<const WORDS: usize>(first: &[u64], mut follow: [u64; WORDS]) -> [u64; WORDS] {
    let mut word = 0;
    while word < first.len() {
        follow[word] |= first[word];
        word += 1;
    }
    follow
}
