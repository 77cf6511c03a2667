//! Predictive parsing one move at a time, with no error recovery.
//!
//! The moves build the tree of the grammar as written, bottom-up, in the order in which the compiled parser
//! runs its actions. With `E = E "+" n | n`, the input `n + n` gives: shift `n`, reduce `E = n`, shift `+`,
//! shift `n`, reduce `E = E "+" n`, accept.

use super::bytecode::Bytecode;
use super::executor::{Event, Executor, Halt, State};
use super::read_ahead::{Peeked, ReadAhead};
use super::slots::Slots;
use crate::progress::REFUSED;
use crate::vocabulary::{END, bit_set, contains};
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// A parse in progress.
pub struct Derivation<'a> {
    bytecode: Bytecode<'a>,
    executor: Executor<'a>,
    state: State,
    /// The state just after the last shift, from which the expected terminals are found.
    after_shift: State,
    /// Whether the lookahead is a `nonassoc` operator that nothing may match.
    is_refused: bool,
    read_ahead: ReadAhead,
    /// The index of the lookahead.
    position: usize,
    slots: Slots<usize>,
    node_count: usize,
    /// Moves made and not yet returned: one mark can reduce a whole chain.
    moves: VecDeque<Move>,
}

/// A move of a [`Derivation`]. Each shift and each reduction makes a node, and nodes are numbered from 0.
#[derive(Debug)]
pub enum Move {
    /// The lookahead is consumed.
    Shift,
    /// This alternative is complete, with these nodes as its children.
    Reduce(u32, Vec<usize>),
    /// The input is a sentence, and the last node is its root.
    Accept,
    /// The token with this index is a syntax error, and these terminals are valid in its place. It is the
    /// lookahead, unless reading ahead has got further.
    Reject(usize, Vec<u16>),
    /// The nesting limit is exceeded at the lookahead.
    TooDeep,
}

impl<'a> Derivation<'a> {
    /// Starts at the entry point with this index.
    pub fn new(bytecode: Bytecode<'a>, entry: u32, max_depth: u32) -> Self {
        Self {
            bytecode,
            executor: Executor::new(bytecode, max_depth),
            state: State::at(entry),
            after_shift: State::at(entry),
            is_refused: false,
            read_ahead: ReadAhead::default(),
            position: 0,
            slots: Slots::new(),
            node_count: 0,
            moves: VecDeque::new(),
        }
    }

    /// Makes the next move. `terminal_at` gives the terminal with any index from the lookahead's on. The
    /// parse ends with [`Move::Accept`], [`Move::Reject`] or [`Move::TooDeep`].
    pub fn advance(&mut self, mut terminal_at: impl FnMut(usize) -> u16) -> Move {
        let mut peek = |index, _| Peeked::indexed(terminal_at(index), index);
        let lookahead = peek(self.position, 0);
        loop {
            if let Some(next) = self.moves.pop_front() {
                return next;
            }
            let lookahead =
                if self.is_refused { Peeked { terminal: REFUSED, ..lookahead } } else { lookahead };
            let holds = &mut |test| self.read_ahead.holds(&self.bytecode, test, lookahead, &mut peek);
            match self.executor.step_with(&mut self.state, lookahead.terminal, holds) {
                Halt::Matched(END) => return Move::Accept,
                Halt::Matched(_) => {
                    self.executor.commit(&mut self.state);
                    self.after_shift.copy(&self.state);
                    self.slots.stack.push(self.node_count);
                    self.node_count += 1;
                    self.position += 1;
                    self.read_ahead.pass(self.position);
                    return Move::Shift;
                }
                Halt::Event(Event::Mark(mark)) => {
                    self.slots.run(&self.bytecode, mark, |alternative, children, _| {
                        self.moves.push_back(Move::Reduce(alternative, children.to_vec()));
                        self.node_count += 1;
                        self.node_count - 1
                    });
                }
                Halt::Event(_) => {}
                Halt::Refused => self.is_refused = true,
                Halt::Rejected => {
                    let mut expected = bit_set(self.executor.expected(&self.after_shift));
                    expected.resize(self.bytecode.set(0).len(), 0);
                    let index = self.read_ahead.place_error(self.position, &mut expected);
                    let terminals = (0..self.bytecode.terminal_count).filter(|&it| contains(&expected, it));
                    return Move::Reject(index, terminals.collect());
                }
                Halt::TooDeep => return Move::TooDeep,
                Halt::Inserted(_) | Halt::Returned(_) => unreachable!("there is no recovery"),
            }
        }
    }

    /// An address in each active function, innermost first, and last one in the code of the entry point.
    pub fn call_stack(&self) -> impl Iterator<Item = u32> {
        self.executor.addresses(&self.state)
    }
}
