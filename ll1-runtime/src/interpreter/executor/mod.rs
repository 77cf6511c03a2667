//! Executes bytecode: a deterministic pushdown automaton with one token of lookahead and an explicit stack.
//!
//! Error repair tries many tokens from one state, so a [`State`] is cheap to copy: it owns only the frames
//! pushed since the last commit, and shares the rest with the [`Executor`]. A *trial* runs such a copy and
//! ignores marks.
//!
//! A chain of prefix operators leaves any number of frames that only return, and every trial would pop them
//! all. So trials memoise how far down the stack each terminal returns, which keeps recovery linear.

mod moves;
mod state;

pub(super) use state::State;

use super::bytecode::{ANY_GOAL, Bytecode, Instruction, Operation, PendingMark, Side};
use super::input::Input;
use super::read_ahead::Question;
use crate::vocabulary::{END, UNKNOWN};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use moves::Moves;
use state::Frame;

/// A wildcard lookahead. It matches the next symbol of the *continuation*: the cheapest sequence of symbols
/// that completes the input.
pub(super) const CONTINUATION: u16 = UNKNOWN - 1;

/// Only stack heights that are multiples of this are memoised.
const STRIDE: usize = 32;

/// What the builder of a tree or a value is told between two tokens.
#[derive(Clone, Copy)]
pub(crate) enum Event {
    Mark(PendingMark),
    /// A call begins, whose node starts with the last `given` slots.
    Enter {
        given: usize,
        /// Whether the function is nullable, and yet will consume the lookahead.
        consumes: bool,
        side: Side,
    },
    /// The call of the latest `Enter` has returned.
    Leave,
    /// No more can be done until the guards have seen the lookahead.
    Decide,
    /// Compiled code can go on from here: see [`Operation::Loop`].
    Loop {
        region: u32,
        slots: usize,
    },
}

/// Why the executor stopped.
#[derive(Clone, Copy)]
pub(super) enum Halt {
    /// It matched this terminal.
    Matched(u16),
    /// [`CONTINUATION`] matched this whole rule.
    Inserted(u32),
    /// Never in a trial.
    Event(Event),
    /// The lookahead is a `nonassoc` operator that nothing may match here. A trial gives `Rejected` instead.
    Refused,
    Rejected,
    TooDeep,
    /// Only for a frame that runs on its own: it has returned this goal.
    Returned(u32),
}

/// The bytecode, and the stack of the state last committed.
pub(super) struct Executor<'a> {
    pub bytecode: Bytecode<'a>,
    max_depth: u32,
    frames: Vec<Frame>,
    /// For a return and a terminal, the last return that follows from it before the terminal is matched.
    shortcuts: BTreeMap<(Return, u16), Return>,
    moves: Moves,
}

/// Says whether a test holds.
type Holds<'a> = &'a mut dyn FnMut(Question) -> bool;

/// There is nothing to read after a terminal that is only imagined, so a test holds unless it has a rival.
fn without_reading((_, has_rival, _): Question) -> bool {
    !has_rival
}

/// A return into the shared stack: its height before, and the goal that was matched.
type Return = (usize, u32);

impl<'a> Executor<'a> {
    pub fn new(bytecode: Bytecode<'a>, max_depth: u32) -> Self {
        Self { bytecode, max_depth, frames: Vec::new(), shortcuts: BTreeMap::new(), moves: Moves::default() }
    }

    /// Runs until a `terminal` that is not in the input is matched or refused, or there is an [`Event`].
    pub fn step(&self, state: &mut State, terminal: u16) -> Halt {
        self.step_with(state, terminal, &mut without_reading)
    }

    /// Like [`Executor::step`], for the token at `index` in `input`.
    pub fn step_at(&self, state: &mut State, input: &mut Input<'_>, index: usize) -> Halt {
        self.step_with(state, input.terminal(index), &mut |test| input.holds(&self.bytecode, test, index))
    }

    /// Like [`Executor::step`], with `holds` to decide the tests.
    pub fn step_with(&self, state: &mut State, terminal: u16, holds: Holds<'_>) -> Halt {
        self.run::<false, false>(state, terminal, holds, &mut Vec::new())
    }

    /// Like [`Executor::attempt`], for the token at `index` in `input`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn attempt_at(&mut self, state: &mut State, input: &mut Input<'_>, index: usize) -> Halt {
        let terminal = input.terminal(index);
        self.make_moves(state, terminal).unwrap_or_else(|| {
            let bytecode = self.bytecode;
            self.trial::<false>(state, terminal, &mut |test| input.holds(&bytecode, test, index))
        })
    }

    /// Like [`Executor::attempt`], with `holds` to decide the tests.
    pub fn attempt_with(&mut self, state: &mut State, terminal: u16, holds: Holds<'_>) -> Halt {
        self.make_moves(state, terminal).unwrap_or_else(|| self.trial::<false>(state, terminal, holds))
    }

    /// A trial: runs until a `terminal` that is not in the input is matched or refused, and ignores events.
    pub fn attempt(&mut self, state: &mut State, terminal: u16) -> Halt {
        self.trial::<false>(state, terminal, &mut without_reading)
    }

    /// With `PREDICT`, a terminal counts as matched once it takes a branch, since a branch that is taken
    /// always leads to its match. The empty rules on the way there may be exponentially many.
    #[inline(never)]
    fn trial<const PREDICT: bool>(&mut self, state: &mut State, terminal: u16, holds: Holds<'_>) -> Halt {
        let mut returns = Vec::new();
        let halt = self.run::<true, PREDICT>(state, terminal, holds, &mut returns);
        if let Some(last) = returns.pop() {
            let far = returns.into_iter().filter(|&(height, _)| height >= last.0 + STRIDE);
            self.shortcuts.extend(far.map(|from| ((from, terminal), last)));
        }
        halt
    }

    /// Whether [`Executor::attempt`] matches `terminal`.
    pub fn accepts(&mut self, state: &mut State, terminal: u16) -> bool {
        matches!(self.attempt(state, terminal), Halt::Matched(_))
    }

    /// The terminals that are valid in `state`, found by a trial of each.
    pub fn expected(&mut self, state: &State) -> impl Iterator<Item = u16> {
        let mut trial = state.clone();
        (0..self.bytecode.terminal_count).filter(move |&terminal| {
            trial.copy(state);
            !matches!(self.trial::<true>(&mut trial, terminal, &mut without_reading), Halt::Rejected)
        })
    }

    /// Makes the call at `address`, unless it nests too deep: `state` is then left at it.
    pub fn enter(&self, state: &mut State, address: u32) -> bool {
        let Instruction(Operation::Call { target, min_power, counts_depth, .. }, next) =
            self.bytecode.instructions[address as usize]
        else {
            unreachable!("compiled code has named a call that is none")
        };
        let (caller, depth) = (state.frame, state.frame.depth.saturating_add(counts_depth.into()));
        state.frame.address = address;
        !(counts_depth && depth > self.max_depth) && {
            let (goal, (_, context)) = (ANY_GOAL, self.bytecode.transition(address, caller.context));
            state.own.push(Frame { address: next, ..caller });
            state.frame = Frame { address: target, min_power, depth, goal, context };
            true
        }
    }

    /// Makes the match at `address`, and gives its terminal.
    pub fn pass(&self, state: &mut State, address: u32) -> u16 {
        state.mode = Some(self.bytecode.transition(address, state.frame.context).0);
        state.frame.address = self.bytecode.instructions[address as usize].1;
        self.bytecode.terminal_at(address)
    }

    /// The address in each frame of `state`, innermost first.
    pub fn addresses<'s>(&'s self, state: &'s State) -> impl Iterator<Item = u32> {
        self.frames[..state.shared]
            .iter()
            .chain(&state.own)
            .chain([&state.frame])
            .rev()
            .map(|frame| frame.address)
    }

    /// Makes `earlier` own the frames that committing `state` would drop, so that it stays valid.
    pub fn preserve(&self, earlier: &mut State, state: &State) {
        if state.shared < earlier.shared {
            earlier.own.splice(..0, self.frames[state.shared..earlier.shared].iter().copied());
            earlier.shared = state.shared;
        }
    }

    /// Makes the stack of `state` the shared one, which invalidates every other state.
    pub fn commit(&mut self, state: &mut State) {
        while self.shortcuts.last_key_value().is_some_and(|(&((height, _), _), _)| height > state.shared) {
            self.shortcuts.pop_last();
        }
        self.frames.truncate(state.shared);
        if !state.own.is_empty() {
            self.frames.append(&mut state.own);
        }
        state.shared = self.frames.len();
    }

    /// Runs the consecutive branches that start at `frame`, and gives the address that they lead to and
    /// whether one was taken. A choice often has many, so they get a loop of their own.
    #[inline(always)]
    fn choose(&self, Frame { mut address, min_power, .. }: Frame, terminal: u16) -> (u32, bool) {
        let bytecode = &self.bytecode;
        while let Instruction(Operation::Branch { set, target, checks_power }, next) =
            bytecode.instructions[address as usize]
        {
            if bytecode.contains(set, terminal) && !(checks_power && bytecode.contains(min_power, terminal)) {
                return (target, true);
            }
            address = next;
        }
        (address, false)
    }

    /// The return to make in place of `from`. Notes both in `returns`, which stays empty on a shallow stack.
    #[inline(always)]
    fn skip_returns(&self, from: Return, terminal: u16, returns: &mut Vec<Return>) -> Return {
        if from.0.is_multiple_of(STRIDE) {
            let to = self.shortcuts.get(&(from, terminal)).copied().unwrap_or(from);
            returns.pop();
            returns.extend([from, to]);
            return to;
        } else if let Some(last) = returns.last_mut() {
            *last = from;
        }
        from
    }

    // This ends: every cycle in the bytecode consumes a token, and the continuation has no cycle.
    // A trial adds to `returns` those that could start a shortcut, and then its last return.
    fn run<const TRIAL: bool, const PREDICT: bool>(
        &self,
        state: &mut State,
        terminal: u16,
        holds: Holds<'_>,
        returns: &mut Vec<Return>,
    ) -> Halt {
        let (bytecode, is_wildcard) = (&self.bytecode, terminal == CONTINUATION);
        loop {
            let frame = state.frame;
            let Instruction(ref operation, next) = bytecode.instructions[frame.address as usize];
            state.frame.address = next;
            match *operation {
                Operation::Match(own) if own == terminal || is_wildcard => {
                    state.mode = Some(bytecode.transition(frame.address, frame.context).0);
                    return Halt::Matched(own);
                }
                Operation::Branch { .. } if is_wildcard && frame.goal != ANY_GOAL => {
                    let route = bytecode.route(frame.address, frame.goal);
                    state.frame.address = route.unwrap_or_else(|| self.choose(frame, terminal).0);
                }
                Operation::Branch { .. } => match self.choose(frame, terminal) {
                    (_, true) if PREDICT => return Halt::Matched(terminal),
                    (address, _) => state.frame.address = address,
                },
                Operation::Test { target, .. } if is_wildcard => {
                    let route = |goal| bytecode.route(frame.address, goal);
                    state.frame.address = route(frame.goal).or_else(|| route(ANY_GOAL)).unwrap_or(target);
                }
                Operation::Test { test, target, has_rival } => {
                    // The terminal alone no longer says where the returns so far lead.
                    returns.clear();
                    if holds((test, has_rival, bytecode.transition(frame.address, frame.context).1)) {
                        state.frame.address = target;
                    } else if !has_rival {
                        return Halt::Rejected;
                    }
                }
                Operation::Fail if is_wildcard => {}
                Operation::Refuse(set) if !bytecode.contains(set, terminal) => {}
                Operation::Refuse(_) if !TRIAL => return Halt::Refused,
                Operation::Match(_) | Operation::Fail | Operation::Refuse(_) => return Halt::Rejected,
                Operation::Call { rule: Some(rule), .. } if is_wildcard => {
                    state.mode = Some(bytecode.transition(frame.address, frame.context).0);
                    return Halt::Inserted(rule);
                }
                Operation::Call { target, min_power, counts_depth, .. } => {
                    let depth = frame.depth.saturating_add(u32::from(counts_depth));
                    if counts_depth && depth > self.max_depth && !is_wildcard {
                        return Halt::TooDeep;
                    }
                    let route = |goal| bytecode.route(frame.address, goal);
                    let goal = is_wildcard.then(|| route(frame.goal).or_else(|| route(ANY_GOAL))).flatten();
                    state.own.push(state.frame);
                    let (goal, context) =
                        (goal.unwrap_or(ANY_GOAL), bytecode.transition(frame.address, frame.context).1);
                    state.frame = Frame { address: target, min_power, depth, goal, context };
                }
                Operation::Return(goal) if TRIAL && state.shared == 0 && state.own.is_empty() => {
                    return Halt::Returned(goal);
                }
                Operation::Return(mut goal) => {
                    state.frame = state.own.pop().unwrap_or_else(|| {
                        if TRIAL {
                            (state.shared, goal) = self.skip_returns((state.shared, goal), terminal, returns);
                        }
                        state.shared -= 1;
                        self.frames[state.shared]
                    });
                    state.frame.address += goal;
                }
                Operation::Loop { region, slots, set } if !TRIAL && bytecode.contains(set, terminal) => {
                    return Halt::Event(Event::Loop { region, slots: slots as usize });
                }
                Operation::Loop { .. } => {}
                _ if TRIAL => {}
                Operation::Run(mark) => return Halt::Event(Event::Mark(mark)),
                Operation::Enter { first, given, side } => {
                    let consumes = terminal != END && bytecode.contains(first, terminal);
                    return Halt::Event(Event::Enter { given: given as usize, consumes, side });
                }
                Operation::Decide => return Halt::Event(Event::Decide),
                Operation::Leave => return Halt::Event(Event::Leave),
            }
        }
    }
}

impl Halt {
    /// Whether the parse is complete.
    pub fn is_end(self) -> bool {
        matches!(self, Self::Matched(END))
    }
}
