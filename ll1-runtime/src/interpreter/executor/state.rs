//! A configuration of the pushdown automaton: its frames, and the mode of its lexer.

use super::ANY_GOAL;
use alloc::vec::Vec;

/// A function in progress.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Frame {
    pub(super) address: u32,
    pub(super) min_power: u32,
    pub(super) depth: u32,
    /// The goal that the continuation needs of it, if the continuation called it.
    pub(super) goal: u32,
    /// What its callers expect, as far as the lexer's modes depend on that.
    pub(super) context: u16,
}

/// A configuration of the parser. It shares the bottom of its stack with the [`Executor`](super::Executor),
/// so it is valid only until another state is committed.
#[derive(Clone, PartialEq)]
pub(crate) struct State {
    pub(super) frame: Frame,
    /// How many of the executor's frames lie under its own.
    pub(super) shared: usize,
    pub(super) own: Vec<Frame>,
    /// The lexer's mode for the next token, unless that is the first.
    pub mode: Option<u16>,
}

impl State {
    /// The state before the first token.
    pub fn at(entry: u32) -> Self {
        Self {
            frame: Frame { address: entry, min_power: 0, depth: 0, goal: ANY_GOAL, context: 0 },
            mode: None,
            shared: 0,
            own: Vec::new(),
        }
    }

    /// Becomes a copy of `other` without allocating.
    pub fn copy(&mut self, other: &Self) {
        (self.frame, self.shared, self.mode) = (other.frame, other.shared, other.mode);
        self.own.clone_from(&other.own);
    }

    /// The depth, the minimum binding power and the context of the innermost function.
    pub fn arguments(&self) -> (u32, u32, u16) {
        (self.frame.depth, self.frame.min_power, self.frame.context)
    }

    pub fn address(&self) -> u32 {
        self.frame.address
    }

    pub fn jump(&mut self, address: u32) {
        self.frame.address = address;
    }

    /// Undoes [`Executor::enter`](super::Executor::enter).
    pub fn leave(&mut self) {
        self.frame = self.own.pop().unwrap_or(self.frame);
    }

    /// How many frames a copy of it copies.
    pub fn own_frames(&self) -> usize {
        self.own.len()
    }

    /// Whether the two have the same top frame and the same stack height.
    pub fn resembles(&self, other: &Self) -> bool {
        (self.frame, self.shared + self.own.len()) == (other.frame, other.shared + other.own.len())
    }
}
