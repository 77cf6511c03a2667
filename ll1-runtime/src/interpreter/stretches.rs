//! Hands valid [stretches](crate::stretch) of the input to compiled code, and takes over where that stops.
//!
//! Actions cannot be undone, so code that runs them checks each token before it acts on it, and leaves a
//! trail for the history. A tree can be undone, so its code checks nothing: a stretch that ends just before
//! an error is discarded, and run again so as to stop short of the tokens that a repair may edit.

use super::executor::{Halt, State};
use super::parser::{DEFERRED_TOKENS, Parser};
use crate::stretch::{Start, Step, Stopped};
use crate::vocabulary::END;

/// The fewest and the most tokens in a stretch of a tree.
const STRETCH_TOKENS: (usize, usize) = (1 << 11, 1 << 16);
/// What it costs to stop a stretch and go on, in tokens that compiled code reads.
const STOP_COST: usize = 1024;
/// How many tokens after a stretch of a tree must be valid.
pub(super) const CHECKED_TOKENS: usize = DEFERRED_TOKENS + 4;

/// What has come of an attempt to run compiled code.
#[derive(PartialEq)]
pub(super) enum Ran {
    /// Nothing has changed.
    Declined,
    /// The parser may be anywhere, and this many of the next tokens are known to be valid.
    Stopped(usize),
    /// It has read all of the input.
    Finished,
}

impl Parser<'_, '_> {
    /// Runs the entry point or the loop that the state is at.
    pub(super) fn run_stretch(&mut self, region: u32, slots: usize) -> Ran {
        let (index, (fewest, most)) = (self.input.consumed, STRETCH_TOKENS);
        if index < self.interpreted_to {
            return Ran::Declined;
        }
        let (depth, min_power, context) = self.state.arguments();
        let decided = Some(self.input.get(0)).filter(|token| token.is_decided).map(|token| token.terminal);
        // An error wastes half a stretch. This is Young's formula for the interval between checkpoints.
        let interval = |repair| (2 * STOP_COST).saturating_mul(index.saturating_sub(repair)).isqrt();
        let limit = self.last_repair.map_or(most, |repair| interval(repair).clamp(fewest, most));
        let (context, node_start, previous_end) = (context.into(), 0, 0);
        let start =
            Start { region, slots, depth, min_power, context, node_start, previous_end, decided, limit };
        if self.sink.runs_actions() { self.run_for_good(start) } else { self.run_on_trial(start) }
    }

    fn run_for_good(&mut self, start: Start) -> Ran {
        self.history.prepare(self.before_decision.as_ref().unwrap_or(&self.state));
        let Some((stopped, state)) = self.run_compiled(start) else { return Ran::Declined };
        if self.is_at_end(start, &stopped) {
            return Ran::Finished;
        }
        self.retrace(&stopped);
        if let Some(terminal) = stopped.decided {
            self.input.decide_for_good(terminal);
        }
        self.take_over(stopped, state);
        Ran::Stopped(0)
    }

    fn run_on_trial(&mut self, mut start: Start) -> Ran {
        let (index, offset) = (self.input.consumed, self.input.scanning_start());
        for _ in 0..2 {
            let Some((stopped, state)) = self.run_compiled(start) else { return Ran::Declined };
            if self.is_at_end(start, &stopped) {
                self.sink.keep_stretch();
                return Ran::Finished;
            }
            if let Some(valid) = self.check(&stopped, &state) {
                self.sink.keep_stretch();
                self.take_over(stopped, state);
                return Ran::Stopped(valid);
            }
            let reached = self.input.compiled_position(0);
            self.sink.discard_stretch(self.input);
            self.input.move_to(index, offset);
            self.input.steer(0, &self.state);
            self.interpreted_to = self.interpreted_to.max(index + stopped.tokens);
            // The interpreter must see for itself a `#[try]` that has failed beyond this place.
            let doubtful = stopped.read_ahead.filter(|&(_, reach)| reach >= reached).map(|(begun, _)| begun);
            start.limit = doubtful.unwrap_or(stopped.tokens).saturating_sub(CHECKED_TOKENS + 1);
            if start.limit == 0 {
                break;
            }
        }
        Ran::Stopped(0)
    }

    /// Runs the code, moves the input past what it has read, and gives the state that it has reached.
    fn run_compiled(&mut self, start: Start) -> Option<(Stopped, State)> {
        let index = self.input.consumed;
        let (stopped, mut state) = (self.sink.run_stretch(start, self.input)?, self.state.clone());
        if let Some((&last, calls)) = stopped.addresses.split_last() {
            // Code that has got nowhere must not be entered again.
            let is_back = stopped.tokens == 0
                && calls.is_empty()
                && self.tables.bytecode.instructions[last as usize].1 == state.address();
            // Code that nests too deep stops within the callee, and the interpreter reports that at the call.
            if !is_back && calls.iter().all(|&call| self.executor.enter(&mut state, call)) {
                state.jump(last);
            }
        }
        if let Some((_, end)) = stopped.last {
            state.mode = Some(stopped.mode);
            self.input.move_to(index + stopped.tokens, end);
            self.input.steer(0, &state);
        }
        Some((stopped, state))
    }

    fn is_at_end(&mut self, start: Start, stopped: &Stopped) -> bool {
        let end = self.tables.bytecode.instructions[0].1;
        start.region < end && stopped.addresses == [end] && self.input.terminal(0) == END
    }

    /// How many tokens after a stretch are known to be valid, unless there is an error near enough to spoil
    /// it.
    fn check(&mut self, stopped: &Stopped, state: &State) -> Option<usize> {
        if stopped.addresses.is_empty() || stopped.tokens == 0 {
            return None;
        }
        self.trial.copy(state);
        let mut index = 0;
        while index < CHECKED_TOKENS
            || stopped.read_ahead.is_some_and(|(_, reach)| self.input.compiled_position(index - 1) < reach)
        {
            self.lookahead(index);
            match self.executor.attempt_at(&mut self.trial, self.input, index) {
                Halt::Matched(END) => return Some(0),
                Halt::Matched(_) => index += 1,
                _ => return None,
            }
        }
        // Only the main loop reads on for a `#[try]` that has failed in this trial.
        Some(if self.input.decisions.pending_reach().is_some() { 0 } else { index })
    }

    fn take_over(&mut self, stopped: Stopped, state: State) {
        stopped.terminals.into_iter().for_each(|(terminal, span)| self.open.pass(terminal, span));
        if let Some(last) = stopped.last {
            (self.previous, self.history.end) = last;
        }
        self.state = state;
        self.commit();
    }

    /// Adds the last tokens of a stretch to the history, and notes the state after them: the code may have
    /// gone further on a token that turns out to be wrong.
    fn retrace(&mut self, stopped: &Stopped) {
        let Some(trail) = self.sink.trail().filter(|_| stopped.tokens > 0) else {
            return self.before_decision = Some(self.state.clone());
        };
        let (steps, mut tokens) = trail.window();
        let mut calls = stopped.addresses[..stopped.addresses.len() - 1].to_vec();
        for index in steps.clone().rev() {
            match trail.step(index) {
                Step::Called(_) => _ = calls.pop(),
                Step::Returned(call) => calls.push(call),
                Step::Matched(_) => {}
            }
        }
        let (mut state, mut from) = (self.state.clone(), Some(self.history.end));
        calls.into_iter().for_each(|call| _ = self.executor.enter(&mut state, call));
        if tokens.start > 0 || steps.start > 0 {
            self.history.clear();
            from = None;
        }
        self.before_decision = None;
        for index in steps {
            match trail.step(index) {
                Step::Called(call) => _ = self.executor.enter(&mut state, call),
                Step::Returned(_) => state.leave(),
                Step::Matched(address) => {
                    let (span, before) = (trail.span(tokens.next().unwrap_or_default()), state.mode);
                    let (terminal, end) = (self.executor.pass(&mut state, address), span.end);
                    let token = from.map(|from| self.input.read_again(terminal, span, from, before));
                    self.history.tokens.extend(token);
                    self.history.prepare(&state);
                    from = Some(end);
                    if tokens.is_empty() {
                        return self.before_decision = Some(state);
                    }
                }
            }
        }
    }
}
