//! The main loop of the recovering parser: parse, report, repair.
//!
//! It uses the *parse action deferral* of Burke and Fisher ("A practical method for LR and LL syntactic error
//! diagnosis and recovery", TOPLAS 1987). A trial state runs ahead to find the next error, and the real
//! state, which drives the [`Sink`], follows some tokens behind. A repair can then edit tokens before the
//! one at which the error was detected, with nothing to undo.
//!
//! Departure: when the sink runs actions, no token is deferred, because actions must run at the same points
//! of the input as in the compiled parser. Each token is still tried before its marks run, and
//! [`rewind`](super::rewind) makes up for the repairs that lie further back.

use super::bytecode::{AtError, PendingMark};
use super::check::Survivor;
use super::executor::{CONTINUATION, Event, Executor, Halt, State};
use super::history::History;
use super::input::Input;
use super::sink::{MAX_ERRORS, Sink};
use super::stretches::{CHECKED_TOKENS, Ran};
use super::tables::Tables;
use crate::brackets::OpenBrackets;
use crate::error::Error;
use crate::error::build::Fault;
use crate::vocabulary::{END, UNKNOWN, bit_set};
use alloc::vec::Vec;
use core::mem::take;

/// How many tokens before an error a repair may go back, when no actions run.
pub(super) const DEFERRED_TOKENS: usize = 24;
/// The most tokens that are tried at a time, when no actions run. It starts with few, since compiled code may
/// soon take over.
const MAX_BATCH: usize = 512;
/// After this many repairs in a row that get no further, the token is dropped.
const MAX_STALLS: usize = 2;

/// A parse in progress.
pub(super) struct Parser<'a, 'src> {
    pub tables: &'a Tables<'a>,
    pub executor: Executor<'a>,
    /// The state after all that the sink has received.
    pub state: State,
    /// A scratch state for trials.
    pub trial: State,
    /// The trials of the current search for a repair that have got far.
    pub survivors: Vec<Survivor>,
    pub input: &'a mut Input<'src>,
    pub sink: &'a mut dyn Sink,
    pub open: OpenBrackets<'a>,
    /// The terminal last matched, or the end of input before the first.
    pub previous: u16,
    /// The state after the last token, if `state` has moved on from there for a guard or in compiled code.
    pub before_decision: Option<State>,
    /// What stands in for deferred tokens when the sink runs actions.
    pub history: History,
    /// The index of the token at the latest repair.
    pub last_repair: Option<usize>,
    /// Compiled code is not run before the token with this index, since it has met an error there.
    pub interpreted_to: usize,
}

/// What the main loop knows of the errors so far.
#[derive(Default)]
struct Errors {
    repairs: usize,
    /// The positions after the furthest error that has been reported, and after the furthest that was met.
    reported_to: usize,
    met_to: usize,
    /// How many repairs in a row have got no further.
    stalls: usize,
    /// The next error and its position, if it was made before a tie between two readings was broken.
    tied: Option<(Error<()>, usize)>,
}

impl Errors {
    fn are_reported(&self) -> bool {
        self.repairs < MAX_ERRORS
    }

    /// Notes an error at `position`, and says whether repairs have failed to get past it too often. A
    /// predicate can refuse whatever is inserted before it, since that is not in the input.
    fn has_stalled(&mut self, position: usize) -> bool {
        self.stalls = if position < self.met_to { self.stalls + 1 } else { 0 };
        self.met_to = self.met_to.max(position + 1);
        self.tied.take_if(|_| self.stalls >= MAX_STALLS);
        self.stalls >= MAX_STALLS
    }
}

/// Parses all of `input` from an entry point, and says whether it reached the end. It stops early if the
/// input nests too deep and the sink runs actions, and at the end if markers have left no way to complete it.
pub(crate) fn parse(tables: &Tables<'_>, entry: u32, input: &mut Input<'_>, sink: &mut dyn Sink) -> bool {
    let (executor, open) =
        (Executor::new(tables.bytecode, tables.max_depth), OpenBrackets::new(tables.vocabulary));
    let (state, trial) = (State::at(entry), State::at(entry));
    let (previous, before_decision, history) = (END, None, History::default());
    let (last_repair, interpreted_to) = (None, 0);
    let mut parser = Parser {
        tables,
        executor,
        state,
        trial,
        survivors: Vec::new(),
        input,
        sink,
        open,
        previous,
        before_decision,
        history,
        last_repair,
        interpreted_to,
    };
    parser.run_stretch(entry, 0) == Ran::Finished || parser.run()
}

impl Parser<'_, '_> {
    // A repair gets past the token that called for it, or else that token is dropped, so this ends.
    fn run(&mut self) -> bool {
        let (min_batch, max_batch, max_deferred) =
            if self.sink.runs_actions() { (1, 1, 0) } else { (CHECKED_TOKENS, MAX_BATCH, DEFERRED_TOKENS) };
        let (mut batch, mut checked, mut errors) = (min_batch, 0, Errors::default());
        loop {
            let (valid, halt) =
                if checked > 0 { (take(&mut checked), None) } else { self.parse_ahead(batch) };
            batch = max_batch.min(2 * batch);
            let rejected = matches!(halt, Some(Halt::Rejected))
                .then(|| (self.input.position(0), self.input.position(valid)));
            if let Some((earliest, position)) = rejected {
                if self.input.decisions.reconsider(earliest, position) {
                    continue;
                }
                let ties = self.input.decisions.take_ties(earliest, position);
                if errors.are_reported() && !ties.is_empty() {
                    // The error names what the rival expects too, so it is made before that is left.
                    errors.tied.get_or_insert_with(|| self.error(valid, Fault::Unexpected));
                    self.break_tie(valid, &ties);
                }
            }
            let deferred = valid.min(max_deferred);
            if let Some(valid) = (deferred..valid).find_map(|_| self.shift_one(true)) {
                (batch, checked) = (min_batch, valid);
                continue;
            }
            match halt {
                None => {}
                Some(Halt::Rejected) if errors.has_stalled(self.input.position(deferred)) => {
                    self.shift(deferred);
                    self.history.clear();
                    if self.input.terminal(0) == END {
                        return self.complete();
                    }
                    self.skip(1);
                }
                Some(Halt::Rejected) => {
                    self.report_and_repair(deferred, &mut errors);
                    batch = min_batch;
                }
                Some(Halt::TooDeep) => return self.abort_too_deep(deferred),
                Some(_) => {
                    self.shift(deferred);
                    self.feed(None);
                    return true;
                }
            }
        }
    }

    /// Deals with the error at the token at `index`.
    fn report_and_repair(&mut self, index: usize, errors: &mut Errors) {
        let tied = errors.tied.take();
        // An error that reading ahead has placed further on covers all that lies before it.
        if errors.are_reported() && self.input.position(index) >= errors.reported_to {
            let (error, position) = tied.unwrap_or_else(|| self.error(index, Fault::Unexpected));
            errors.reported_to = position + 1;
            if errors.repairs == 0 && self.sink.runs_actions() {
                self.run_fallible_actions();
            }
            self.sink.report(error);
        }
        self.repair(index, errors.are_reported());
        self.input.decisions.restart(errors.are_reported());
        (errors.repairs, self.last_repair) = (errors.repairs + 1, Some(self.input.consumed));
    }

    /// Runs a trial over up to `limit` tokens. Gives how many are valid, and why it stopped if that was
    /// early. It goes on further while a failed `#[try]` may yet have to be taken.
    fn parse_ahead(&mut self, limit: usize) -> (usize, Option<Halt>) {
        self.trial.copy(&self.state);
        let mut index = 0;
        while index < limit
            || self
                .input
                .decisions
                .pending_reach()
                .is_some_and(|reach| self.input.position(index - 1) < reach)
        {
            self.lookahead(index);
            match self.executor.attempt_at(&mut self.trial, self.input, index) {
                Halt::Matched(terminal) if terminal != END => index += 1,
                halt => return (index, Some(halt)),
            }
        }
        (index, None)
    }

    /// Advances the real state over an `inserted` terminal or else the next token, and passes the events on
    /// the way to the sink.
    fn feed(&mut self, inserted: Option<u16>) -> Halt {
        loop {
            match self.feed_to_loop(inserted) {
                Halt::Event(_) => {}
                halt => return halt,
            }
        }
    }

    /// Like [`Self::feed`], but stops at an [`Event::Loop`] too.
    fn feed_to_loop(&mut self, inserted: Option<u16>) -> Halt {
        let next = self.input.get(0).span.start;
        self.before_decision = None;
        loop {
            let halt = match inserted {
                Some(terminal) => self.executor.step(&mut self.state, terminal),
                None => self.executor.step_at(&mut self.state, self.input, 0),
            };
            match halt {
                Halt::Event(Event::Loop { .. }) => return halt,
                Halt::Event(event) => self.sink.event(event, next),
                halt => {
                    self.commit();
                    return halt;
                }
            }
        }
    }

    pub fn commit(&mut self) {
        self.history.snapshots.iter_mut().for_each(|earlier| self.executor.preserve(earlier, &self.state));
        self.executor.commit(&mut self.state);
    }

    /// Consumes tokens that are known to be valid.
    pub fn shift(&mut self, count: usize) {
        (0..count).for_each(|_| _ = self.shift_one(false));
    }

    /// Consumes a token that is known to be valid, unless it `may_compile` and runs a stretch on the way. It
    /// then gives how many tokens after that are known to be valid.
    fn shift_one(&mut self, may_compile: bool) -> Option<usize> {
        let keeps_history = self.sink.runs_actions();
        if keeps_history {
            self.history.prepare(self.before_decision.as_ref().unwrap_or(&self.state));
        }
        while let Halt::Event(event) = self.feed_to_loop(None) {
            if let (true, Event::Loop { region, slots }) = (may_compile, event)
                && let Ran::Stopped(valid) = self.run_stretch(region, slots)
            {
                return Some(valid);
            }
        }
        let token = self.input.consume();
        self.sink.shift(&token);
        self.open.pass(token.terminal, token.span.clone());
        (self.previous, self.history.end) = (token.terminal, token.span.end);
        self.history.tokens.extend(keeps_history.then_some(token));
        None
    }

    /// Consumes tokens without matching them.
    pub fn skip(&mut self, count: usize) {
        for _ in 0..count {
            self.sink.skip(&self.input.consume());
        }
    }

    /// Inserts a terminal that is known to be valid, or the next symbol of the [`CONTINUATION`].
    pub fn insert(&mut self, terminal: u16) {
        match self.feed(Some(terminal)) {
            Halt::Inserted(rule) => self.sink.missing(Some(rule)),
            Halt::Matched(terminal) => {
                self.sink.missing(None);
                self.open.pass(terminal, 0..0);
            }
            _ => unreachable!("an insertion was not tried first"),
        }
    }

    /// How many symbols must be inserted before the input can end, unless it cannot.
    pub fn continuation_length(&mut self) -> Option<usize> {
        self.trial.copy(&self.state);
        let mut length = 0;
        while !self.executor.attempt(&mut self.trial, CONTINUATION).is_end() {
            self.tables.dead_ends.binary_search(&self.trial.address()).err()?;
            length += 1;
        }
        Some(length)
    }

    /// Ends a parse whose token at `index` nests too deep. A tree still gets the rest of the input.
    fn abort_too_deep(&mut self, index: usize) -> bool {
        self.shift(index);
        let (error, _) = self.error(0, Fault::TooDeep);
        if self.sink.runs_actions() {
            // The compiled parser gets as far as the call, and an action on the way may fail first.
            self.feed(None);
            self.sink.report(error);
            return false;
        }
        self.sink.report(error);
        while self.input.terminal(0) != END {
            self.skip(1);
        }
        self.complete()
    }

    /// Ends the parse by inserting the continuation, and says whether there is one.
    fn complete(&mut self) -> bool {
        let Some(length) = self.continuation_length() else { return false };
        (0..length).for_each(|_| self.insert(CONTINUATION));
        self.feed(Some(CONTINUATION));
        true
    }

    /// Runs the actions that the compiled parser would run before it detects the error, up to the last that
    /// can fail. Such a failure is the first error of `parse_S`, and so must be that of `recover_S`.
    fn run_fallible_actions(&mut self) {
        let (mut is_refused, next) = (false, self.input.get(0).span.start);
        let (mut waiting, mut resume) = (Vec::new(), self.state.clone());
        self.trial.copy(&self.state);
        loop {
            let halt = match is_refused {
                true => self.executor.step(&mut self.trial, UNKNOWN),
                false => self.executor.step_at(&mut self.trial, self.input, 0),
            };
            match halt {
                Halt::Refused => is_refused = true,
                Halt::Event(Event::Mark(PendingMark { at_error: AtError::Barrier, .. })) => break,
                Halt::Event(event @ Event::Mark(PendingMark { at_error: AtError::RunFirst, .. })) => {
                    waiting.drain(..).chain([event]).for_each(|event| self.sink.event(event, next));
                    resume.copy(&self.trial);
                }
                Halt::Event(event) => waiting.push(event),
                _ => break,
            }
        }
        self.state = resume;
        self.commit();
    }

    /// The error that was met at the token at `index`, before which all tokens are valid, and the position at
    /// which it stands: a later one if reading ahead has got further.
    fn error(&mut self, index: usize, fault: Fault<()>) -> (Error<()>, usize) {
        let (vocabulary, mut expected) = (self.tables.vocabulary, Vec::new());
        let mut state = self.before_decision.as_ref().unwrap_or(&self.state).clone();
        let mut place = self.input.place_of(index);
        if let Fault::Unexpected = fault {
            (0..index).for_each(|index| _ = self.executor.attempt_at(&mut state, self.input, index));
            expected = bit_set(self.executor.expected(&state));
            expected.resize(self.tables.bytecode.set(0).len(), 0);
            place = self.input.place_error(index, &mut expected);
        }
        let index = place.index;
        let (mut open, mut previous) = (self.open.innermost(index), self.previous);
        for index in 0..index {
            let token = self.input.get(index);
            open.pass(token.terminal, token.span.clone());
            previous = token.terminal;
        }
        if let Fault::Unexpected = fault {
            expected = vocabulary.with_labels(&expected, previous);
        }
        let mut error = Error::new(vocabulary, fault, self.input.found(vocabulary, place), &expected);
        error.find_unclosed_bracket(&open, &expected, self.input.terminals(index));
        error.find_missing_token(vocabulary, &expected, self.input.neighbours(index, self.history.end));
        (error, place.position)
    }
}
