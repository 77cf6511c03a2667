//! Remembers what a frame does on a terminal, so that a long trial need not interpret the same instructions
//! again. It is a parse table that is built on demand, as a lazy DFA is, in a direct-mapped cache.

use super::{ANY_GOAL, Executor, Frame, Halt, State};
use alloc::vec::Vec;

/// How many moves are kept. It is a power of two.
const CACHED: usize = 1 << 10;
/// The cache is emptied when its moves, and those that they have replaced, hold this many frames.
const MAX_FRAMES: usize = 8 * CACHED;
/// How many trials are interpreted before there is a cache. Valid input needs only a few.
const UNCACHED_TRIALS: usize = 64;
/// How many levels a move may nest. Nearer to the depth limit, none is used.
const MAX_LEVELS: u32 = 64;
/// After so many returns on one terminal the interpreter goes on, since it has shortcuts for those.
const MAX_RETURNS: usize = 64;

#[derive(Default)]
pub(super) struct Moves {
    table: Vec<(Key, Move)>,
    /// The frames of all matches. Each has its depth relative to that of the frame that moves.
    frames: Vec<Frame>,
    uncached_trials: usize,
}

/// A frame's address and minimum binding power, and its context and the terminal.
type Key = (u64, u32);

/// All that a frame and its callees do until they match the terminal, or the frame returns.
#[derive(Clone, Copy)]
enum Move {
    /// The frame goes on at `address`, under those from `first` to `end`.
    Match {
        address: u32,
        first: u16,
        end: u16,
        mode: u16,
    },
    Return(u32),
    Reject,
    /// It reads ahead, or nests very deep.
    Interpret,
}

impl Executor<'_> {
    /// Runs a trial of `terminal` as far as moves take it, and says how it has ended if it has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn make_moves(&mut self, state: &mut State, terminal: u16) -> Option<Halt> {
        for _ in 0..MAX_RETURNS {
            let frame = state.frame;
            if frame.depth.saturating_add(MAX_LEVELS) > self.max_depth {
                break;
            }
            let key = key(frame, terminal);
            let known = match self.moves.table.get(slot(key)) {
                Some(&(own, known)) if own == key => known,
                _ => self.learn_move(frame, terminal),
            };
            match known {
                Move::Match { address, first, end, mode } => {
                    let mut top = Frame { address, ..frame };
                    for callee in &self.moves.frames[first.into()..end.into()] {
                        state.own.push(top);
                        top = Frame { depth: frame.depth + callee.depth, ..*callee };
                    }
                    (state.frame, state.mode) = (top, Some(mode));
                    return Some(Halt::Matched(terminal));
                }
                Move::Return(goal) => {
                    let caller = state.own.pop().unwrap_or_else(|| {
                        state.shared -= 1;
                        self.frames[state.shared]
                    });
                    state.frame = Frame { address: caller.address + goal, ..caller };
                }
                Move::Reject => return Some(Halt::Rejected),
                Move::Interpret => break,
            }
        }
        None
    }

    /// Interprets `frame` on its own, at a depth that leaves it [`MAX_LEVELS`].
    #[inline(never)]
    fn learn_move(&mut self, frame: Frame, terminal: u16) -> Move {
        if self.moves.uncached_trials < UNCACHED_TRIALS {
            self.moves.uncached_trials += 1;
            return Move::Interpret;
        } else if self.moves.table.is_empty() || self.moves.frames.len() > MAX_FRAMES {
            // No instruction has this address.
            self.moves.table = alloc::vec![((u64::MAX, 0), Move::Interpret); CACHED];
            self.moves.frames.clear();
        }
        let (depth, mut has_read_ahead) = (self.max_depth - MAX_LEVELS, false);
        let mut alone = State { frame: Frame { depth, goal: ANY_GOAL, ..frame }, ..State::at(0) };
        let holds = &mut |_| {
            has_read_ahead = true;
            false
        };
        let learnt = match self.run::<true, false>(&mut alone, terminal, holds, &mut Vec::new()) {
            _ if has_read_ahead || alone.own.len() > MAX_FRAMES => Move::Interpret,
            Halt::Matched(_) => self.moves.add_match(&alone, depth),
            Halt::Returned(goal) => Move::Return(goal),
            Halt::Rejected => Move::Reject,
            _ => Move::Interpret,
        };
        let key = key(frame, terminal);
        self.moves.table[slot(key)] = (key, learnt);
        learnt
    }
}

impl Moves {
    /// The move to `state`, from a lone frame at `depth`.
    fn add_match(&mut self, state: &State, depth: u32) -> Move {
        let (first, address) = (self.frames.len() as u16, state.own.first().unwrap_or(&state.frame).address);
        let callees = state.own.iter().chain([&state.frame]).skip(1);
        self.frames.extend(callees.map(|&callee| Frame { depth: callee.depth - depth, ..callee }));
        Move::Match { address, first, end: self.frames.len() as u16, mode: state.mode.unwrap_or_default() }
    }
}

#[inline]
fn key(Frame { address, min_power, context, .. }: Frame, terminal: u16) -> Key {
    (u64::from(min_power) << 32 | u64::from(address), u32::from(context) << 16 | u32::from(terminal))
}

/// Fibonacci hashing.
#[inline]
fn slot((place, lookahead): Key) -> usize {
    let hash = (place ^ u64::from(lookahead) << 20).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (hash >> (u64::BITS - CACHED.ilog2())) as usize
}
