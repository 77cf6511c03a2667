//! Reads ahead for `#[try]`, `&X` and `!X`, by running a function of the bytecode as a recogniser.
//!
//! Both parsers use it. It runs no action, and keeps its stack on the heap. [`memo`] keeps the time linear,
//! and [`furthest`] knows where a syntax error belongs. Compiled parsers first ask a [`compiled`] recogniser.

pub(crate) mod compiled;
mod furthest;
mod memo;

use super::bytecode::{Bytecode, Condition, Instruction, Operation};
use crate::progress::REFUSED;
use alloc::vec::Vec;
use furthest::Furthest;
use memo::{Asked, Checkpoint, Memo, Outcome, STRIDE, Verdict};

/// A token, and the positions at which it starts and ends. A position is an offset in a text or the index of
/// a token: any number that grows along the input.
#[derive(Clone, Copy)]
pub struct Peeked {
    /// Its terminal.
    pub terminal: u16,
    /// Its own position.
    pub start: usize,
    /// The position to read the next token from.
    pub end: usize,
    /// The lexer's mode at its start, if that has modes.
    pub mode: u16,
}

/// A test's index, whether it has a rival, and the context of its function.
pub type Question = (u32, bool, u16);

/// Gives the token from a position on, in a mode of the lexer.
pub type Peek<'a> = &'a mut dyn FnMut(usize, u16) -> Peeked;

/// All that one parse has learnt by reading ahead.
#[derive(Default)]
pub struct ReadAhead {
    memo: Memo,
    furthest: Furthest,
    /// The callers in all the readings in progress.
    frames: Vec<Frame>,
    /// Those readings, outermost first.
    readings: Vec<Reading>,
    /// The position of the latest test that failed and had no rival.
    rejected_at: Option<usize>,
    account: compiled::Account,
}

/// A function in progress.
#[derive(Clone, Copy)]
struct Frame {
    address: u32,
    min_power: u32,
    context: u16,
    /// The stride of positions in which it last ran.
    stride: usize,
    /// How many of the memo's open checkpoints are older than it.
    checkpoints: usize,
}

/// A test in progress.
struct Reading {
    test: u32,
    context: u16,
    /// How things stood at the test.
    before: Cursor,
    /// How many frames are older than it.
    base: usize,
    checkpoints: usize,
    /// The furthest position at which it, or a reading within it, has failed.
    reach: usize,
}

#[derive(Clone)]
struct Cursor {
    frame: Frame,
    next: Peeked,
    /// The sets of terminals that have been refused at this token.
    refused: Vec<u32>,
    /// Whether it is in a predicate, whose failures say nothing of what the input should be.
    is_quiet: bool,
    /// See [`Memo::dense_end`].
    dense_end: usize,
}

/// Why the innermost reading has stopped.
#[derive(Clone, Copy)]
enum Stop {
    /// At this test, with this context.
    Test(u32, u16),
    Returned,
    /// At this position.
    Failed(usize),
}

impl Peeked {
    /// The token with this index.
    pub fn indexed(terminal: u16, index: usize) -> Self {
        Self { terminal, start: index, end: index + 1, mode: 0 }
    }
}

impl ReadAhead {
    /// Whether `test` holds at the token `next`.
    pub fn holds(
        &mut self,
        bytecode: &Bytecode<'_>,
        (test, has_rival, context): Question,
        next: Peeked,
        peek: Peek<'_>,
    ) -> bool {
        // At a refused token the parser only goes on to learn what else was expected.
        if next.terminal == REFUSED {
            return !has_rival;
        }
        let Verdict { holds, end, .. } = self.decide(bytecode, Stop::Test(test, context), next, peek);
        self.account.note_interpreted(end);
        if !holds && !has_rival {
            self.rejected_at = Some(next.start);
        }
        holds
    }

    /// Forgets what it knows of the positions before `position`, to which the parser will not come back.
    pub fn pass(&mut self, position: usize) {
        self.memo.forget_before(position);
    }

    /// Where a syntax error stands that the parser has met at `position`. Makes `expected` right for that
    /// place.
    pub fn place_error(&self, position: usize, expected: &mut [u64]) -> usize {
        if self.rejected_at == Some(position) {
            expected.fill(0);
        }
        self.furthest.merge(position, expected)
    }

    /// Like [`Self::place_error`], for a text that is read in modes: it takes and gives a mode and an offset.
    pub fn place_modal_error(&self, (mode, offset): (u16, usize), expected: &mut [u64]) -> (u16, usize) {
        let furthest = self.place_error(offset, expected);
        (if furthest > offset { self.furthest.mode } else { mode }, furthest)
    }

    /// The furthest position at which a reading has found a token wanting.
    pub(crate) fn furthest_failure(&self) -> Option<usize> {
        self.furthest.position()
    }

    /// Forgets the failures so far, once an error has been repaired.
    pub(super) fn forget_failures(&mut self) {
        *self = Self::default();
    }

    /// The position at which the test's reading has failed, if it has, or else its start.
    pub(super) fn reach(&self, (test, _, context): Question, next: Peeked) -> usize {
        self.memo.verdict(Asked::new(next, test, context, false)).map_or(next.start, |verdict| verdict.reach)
    }

    fn decide(&mut self, bytecode: &Bytecode<'_>, mut stop: Stop, next: Peeked, peek: Peek<'_>) -> Verdict {
        let frame = Frame { address: 0, min_power: 0, context: 0, stride: 0, checkpoints: 0 };
        let mut cursor = Cursor { frame, next, refused: Vec::new(), is_quiet: false, dense_end: 0 };
        loop {
            let verdict = match stop {
                Stop::Test(test, context) => self.begin(bytecode, test, context, &mut cursor),
                _ => self.end(bytecode, stop, &mut cursor),
            };
            if let Some(verdict) = verdict {
                let Some(outer) = self.readings.last_mut() else { return verdict };
                outer.reach = outer.reach.max(verdict.reach);
                let Instruction(operation, next) = bytecode.instructions[cursor.frame.address as usize];
                cursor.frame.address = match operation {
                    Operation::Test { target, .. } if verdict.holds => target,
                    Operation::Test { has_rival: true, .. } => next,
                    Operation::Test { target, .. } if cursor.next.terminal == REFUSED => target,
                    _ => {
                        self.expect(bytecode, &cursor, 0, 0);
                        stop = Stop::Failed(cursor.next.start);
                        continue;
                    }
                };
            }
            stop = self.run(bytecode, &mut cursor, peek);
        }
    }

    /// Starts a reading, unless its verdict is known.
    fn begin(
        &mut self,
        bytecode: &Bytecode<'_>,
        test: u32,
        context: u16,
        cursor: &mut Cursor,
    ) -> Option<Verdict> {
        let (position, (address, condition)) = (cursor.next.start, bytecode.tests[test as usize]);
        if cursor.next.terminal == REFUSED {
            return Some(Verdict { holds: false, reach: position, end: position });
        } else if let Some(known) = self.memo.verdict(Asked::new(cursor.next, test, context, cursor.is_quiet))
        {
            return Some(known);
        }
        let (base, checkpoints) = (self.frames.len(), self.memo.open_count());
        self.readings.push(Reading {
            test,
            context,
            before: cursor.clone(),
            base,
            checkpoints,
            reach: position,
        });
        cursor.frame = Frame { address, min_power: 0, context, stride: position / STRIDE, checkpoints };
        cursor.dense_end = self.memo.dense_end(position);
        cursor.is_quiet |= !matches!(condition, Condition::FollowedBy(_));
        None
    }

    /// Ends the innermost reading and gives its verdict, unless it is to be read once more.
    fn end(&mut self, bytecode: &Bytecode<'_>, stop: Stop, cursor: &mut Cursor) -> Option<Verdict> {
        let mut reading = self.readings.pop()?;
        let (position, (address, condition)) =
            (reading.before.next.start, bytecode.tests[reading.test as usize]);
        let failure = match (stop, condition) {
            (Stop::Failed(at), _) => Some(at),
            (_, Condition::FollowedBy(set)) if !bytecode.contains(set, cursor.next.terminal) => {
                self.expect(bytecode, cursor, set, 0);
                Some(cursor.next.start)
            }
            _ => (cursor.next.terminal == REFUSED).then_some(cursor.next.start),
        };
        self.frames.truncate(reading.base);
        if let Some(at) = failure {
            self.memo.close(reading.checkpoints, Outcome::Failed(at));
            reading.reach = reading.reach.max(at);
        }
        let (was_quiet, end) = (cursor.is_quiet, failure.unwrap_or(cursor.next.start));
        *cursor = reading.before.clone();
        if failure.is_some() && condition == Condition::Matches && was_quiet && !cursor.is_quiet {
            // That `&X` has failed may turn out to be the error, so it is read again for what it expected.
            cursor.frame = Frame {
                address,
                min_power: 0,
                context: reading.context,
                stride: position / STRIDE,
                checkpoints: reading.checkpoints,
            };
            self.readings.push(reading);
            return None;
        }
        let holds = failure.is_some() == (condition == Condition::Fails);
        let verdict = Verdict { holds, reach: if was_quiet { position } else { reading.reach }, end };
        self.memo.record(Asked::new(cursor.next, reading.test, reading.context, cursor.is_quiet), verdict);
        Some(verdict)
    }

    // This ends, since every cycle in the bytecode consumes a token.
    fn run(&mut self, bytecode: &Bytecode<'_>, cursor: &mut Cursor, peek: Peek<'_>) -> Stop {
        let base = self.readings.last().map_or(0, |reading| reading.base);
        loop {
            let (address, terminal) = (cursor.frame.address, cursor.next.terminal);
            let Instruction(ref operation, next) = bytecode.instructions[address as usize];
            cursor.frame.address = next;
            let mut outcome = match *operation {
                Operation::Match(own) if own == terminal => {
                    cursor.next = peek(cursor.next.end, bytecode.transition(address, cursor.frame.context).0);
                    cursor.refused.clear();
                    self.resume(cursor)
                }
                Operation::Match(own) => {
                    if !cursor.is_quiet && !cursor.refused.iter().any(|&set| bytecode.contains(set, own)) {
                        self.furthest.expect_one(bytecode, cursor.next, own);
                    }
                    self.expect(bytecode, cursor, 0, 0);
                    return Stop::Failed(cursor.next.start);
                }
                Operation::Branch { set, target, checks_power } => {
                    let kept = if checks_power { cursor.frame.min_power } else { 0 };
                    if bytecode.contains(set, terminal) && !bytecode.contains(kept, terminal) {
                        cursor.frame.address = target;
                    } else {
                        self.expect(bytecode, cursor, set, kept);
                    }
                    continue;
                }
                Operation::Fail => return Stop::Failed(cursor.next.start),
                Operation::Refuse(set) => {
                    cursor.refused.extend((set != 0).then_some(set));
                    // The reading goes on without the token, to learn what else was expected.
                    cursor.next.terminal = if bytecode.contains(set, terminal) { REFUSED } else { terminal };
                    continue;
                }
                Operation::Test { test, .. } => {
                    cursor.frame.address = address;
                    return Stop::Test(test, bytecode.transition(address, cursor.frame.context).1);
                }
                Operation::Call { target, min_power, .. } => {
                    self.frames.push(cursor.frame);
                    let (_, context) = bytecode.transition(address, cursor.frame.context);
                    cursor.frame = Frame {
                        address: target,
                        min_power,
                        context,
                        checkpoints: self.memo.open_count(),
                        ..cursor.frame
                    };
                    continue;
                }
                Operation::Return(goal) => Some(Outcome::Returned(goal, cursor.next)),
                Operation::Run(_)
                | Operation::Enter { .. }
                | Operation::Leave
                | Operation::Decide
                | Operation::Loop { .. } => {
                    continue;
                }
            };
            while let Some(known) = outcome {
                let (goal, next) = match known {
                    Outcome::Returned(goal, next) => (goal, next),
                    Outcome::Failed(at) => return Stop::Failed(at),
                };
                cursor.next = next;
                if next.terminal != REFUSED {
                    self.memo.close(cursor.frame.checkpoints, known);
                }
                let Some(caller) = (self.frames.len() > base).then(|| self.frames.pop()).flatten() else {
                    return Stop::Returned;
                };
                cursor.frame = Frame { address: caller.address + goal, ..caller };
                outcome = self.resume(cursor);
            }
        }
    }

    /// What the rest of the current function comes to, if this is a checkpoint and that is known.
    #[inline]
    fn resume(&mut self, cursor: &mut Cursor) -> Option<Outcome> {
        let (position, frame) = (cursor.next.start, &mut cursor.frame);
        let is_new_stride = core::mem::replace(&mut frame.stride, position / STRIDE) != frame.stride;
        if !is_new_stride && position >= cursor.dense_end || cursor.next.terminal == REFUSED {
            return None;
        }
        let (address, min_power, is_quiet) = (frame.address, frame.min_power, cursor.is_quiet);
        let (terminal, context) = (cursor.next.terminal, frame.context);
        self.memo.visit(Checkpoint { position, terminal, address, min_power, context, is_quiet })
    }

    /// Notes that the terminals in `set` would have been valid, but for those in `kept`.
    #[inline]
    fn expect(&mut self, bytecode: &Bytecode<'_>, cursor: &Cursor, set: u32, kept: u32) {
        if !cursor.is_quiet {
            self.furthest.expect(bytecode, cursor.next, set, kept, &cursor.refused);
        }
    }
}
