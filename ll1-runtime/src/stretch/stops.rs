//! The frames and slots that pass between the interpreter and compiled code.

use crate::progress::Parsed;
use crate::stack::StackGuard;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

/// What compiled code is given and what it leaves. It lasts for all the stretches of a parse.
pub struct Stops<V> {
    /// The slots that a loop works on, lowest first.
    pub received: Vec<Received<V>>,
    /// Innermost first: each frame, and then its slots from the top down.
    left: Vec<Left<V>>,
    has_given_up: bool,
    /// The lexer's mode after the last token.
    pub mode: u16,
    /// What the guards have made of the next token, if they have seen it.
    pub decided: Option<u16>,
    pub(super) stack: Option<StackGuard>,
}

/// A slot of the interpreter, as compiled code keeps it.
pub struct Received<V> {
    /// What it holds.
    pub value: V,
    /// Where the token before it ended.
    pub before: usize,
    /// Where the next token started when it began.
    pub start: usize,
    /// Where the previous token ended when it was done.
    pub end: usize,
}

/// Something that compiled code has left.
pub(crate) enum Left<V> {
    /// A function, at its call of the next or else where it is to go on.
    Frame { address: u32, node_start: usize },
    /// The slots before this wait for the last symbol of a right-recursive alternative.
    Deferred { alternative: u32, outermost: bool },
    /// `symbol` is a terminal, or the number of terminals plus a rule.
    Slot { symbol: u32, value: V, start: usize, end: usize },
    /// A slot whose action has failed.
    Failed { symbol: u32 },
}

/// Where a stretch has ended.
pub(crate) struct Stopped {
    /// The address in each frame, outermost first. There is none if the code has given up.
    pub addresses: Vec<u32>,
    /// The terminals among the slots, in order. One that opens a bracket has its span.
    pub terminals: Vec<(u16, Range<usize>)>,
    pub mode: u16,
    pub decided: Option<u16>,
    /// How many tokens it has consumed.
    pub tokens: usize,
    /// The last of those, and its end.
    pub last: Option<(u16, usize)>,
    /// If reading ahead has failed anywhere: after how many tokens that reading began, and the position that
    /// it reached.
    pub read_ahead: Option<(usize, usize)>,
}

impl<V> Stops<V> {
    pub(crate) fn new() -> Self {
        let (received, left) = (Vec::new(), Vec::new());
        Self { received, left, has_given_up: false, mode: 0, decided: None, stack: None }
    }

    /// Leaves a frame. Its slots must follow.
    #[cold]
    #[inline(never)]
    pub fn frame(&mut self, address: u32, node_start: usize) -> &mut Self {
        self.left.push(Left::Frame { address, node_start });
        self
    }

    /// Leaves a right-recursive alternative. The slots that wait must follow.
    #[cold]
    #[inline(never)]
    pub fn deferred(&mut self, alternative: u32, outermost: bool) -> &mut Self {
        self.left.push(Left::Deferred { alternative, outermost });
        self
    }

    /// Leaves a slot.
    #[cold]
    #[inline(never)]
    pub fn slot(&mut self, symbol: u32, value: V, start: usize, end: usize) -> &mut Self {
        self.left.push(Left::Slot { symbol, value, start, end });
        self
    }

    /// Leaves the slot of the action that has failed.
    #[cold]
    #[inline(never)]
    pub fn failed(&mut self, symbol: u32) -> &mut Self {
        self.left.push(Left::Failed { symbol });
        self
    }

    /// Stops at a syntax error, and leaves nothing that is of use.
    #[cold]
    pub fn give_up<T>(&mut self) -> Parsed<T> {
        self.has_given_up = true;
        crate::progress::failed()
    }

    /// Whether the code has found stack enough to start.
    pub(crate) fn has_started(&self) -> bool {
        self.stack.is_some()
    }

    /// Where the code has stopped, unless it has not started. The caller must fill in what its log knows.
    pub(crate) fn stopped(&mut self, terminal_count: u16) -> Option<Stopped> {
        let has_given_up = core::mem::take(&mut self.has_given_up);
        let (mut addresses, mut terminals) = (Vec::new(), Vec::new());
        for left in self.left.iter().rev().filter(|_| !has_given_up) {
            match *left {
                Left::Frame { address, .. } => addresses.push(address),
                Left::Slot { symbol, start, end, .. } if symbol < terminal_count.into() => {
                    terminals.push((symbol as u16, start..end));
                }
                _ => {}
            }
        }
        let (mode, decided) = (self.mode, self.decided.take());
        let stopped =
            Stopped { addresses, terminals, mode, decided, tokens: 0, last: None, read_ahead: None };
        self.has_started().then_some(stopped)
    }

    /// Takes all that was left, in the order of the input.
    pub(crate) fn drain(&mut self) -> impl Iterator<Item = Left<V>> {
        self.left.drain(..).rev()
    }
}

impl<V> Stops<Option<Box<V>>> {
    /// Takes the value of the slot that was received at `index`.
    #[inline]
    pub fn take(&mut self, index: usize) -> Option<V> {
        self.received[index].value.take().map(|value| *value)
    }

    /// Leaves a slot whose value `variant` wraps. The caller's frame needs no room for a `V`.
    #[cold]
    #[inline(never)]
    pub fn value<T>(
        &mut self,
        symbol: u32,
        (variant, value): (fn(T) -> V, T),
        start: usize,
        end: usize,
    ) -> &mut Self {
        self.slot(symbol, Some(Box::new(variant(value))), start, end)
    }
}
