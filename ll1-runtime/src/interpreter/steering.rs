//! How the recovering parser steers the lexer: it reads each token in its mode, and has the guards see it.
//!
//! The tokens after an error depend on its repair. The input's queue then holds a neutral reading of them,
//! which the repairs delete from and count in, and each parse check reads the text for itself.

use super::executor::{Event, Halt};
use super::parser::Parser;
use super::scout::{GUESS_LOOKAHEAD, Scout};
use crate::vocabulary::END;
use alloc::vec::Vec;

impl Parser<'_, '_> {
    /// The terminal of the token at `index`, which comes next in the trial.
    #[inline]
    pub(super) fn lookahead(&mut self, index: usize) -> u16 {
        self.input.steer(index, &self.trial);
        if !self.tables.guards.is_empty() && !self.input.get(index).is_decided {
            let terminal = self.decide(index);
            self.input.decide(index, terminal);
        }
        self.input.terminal(index)
    }

    fn decide(&mut self, index: usize) -> u16 {
        let (guards, token) = (self.tables.guards, self.input.get(index).clone());
        let candidates: Vec<usize> = match self.input.scout() {
            Some(scout) => scout.guards(&token).map(|(index, _)| index).collect(),
            None => (0..guards.len()).filter(|&index| guards[index].applies_to(token.terminal)).collect(),
        };
        let is_new = self
            .input
            .scout()
            .is_none_or(|it| it.decided.as_ref().is_none_or(|(span, _)| *span != token.span));
        let is_bound = candidates.iter().any(|&guard| guards[guard].test.is_none());
        if !is_bound || !is_new || !self.sink.runs_actions() {
            let guess =
                |scout: &mut Scout<'_>| scout.guess(&mut self.executor, &self.trial, &token, GUESS_LOOKAHEAD);
            return self.input.scout().map_or(token.terminal, guess);
        }
        let mut terminals = candidates.iter().map(|&guard| guards[guard].terminal).chain([token.terminal]);
        if terminals.any(|terminal| self.executor.accepts(&mut self.state.clone(), terminal)) {
            self.run_to_decision(token.terminal, token.span.start);
        }
        let holding = candidates.into_iter().find(|&guard| self.sink.holds(guard, &token));
        let terminal = holding.map_or(token.terminal, |guard| guards[guard].terminal);
        if let Some(scout) = self.input.scout() {
            scout.decided = Some((token.span, terminal));
        }
        terminal
    }

    /// Runs the actions that do not depend on what the guards say. The state is not committed, so that an
    /// error can still list all that was expected before them.
    fn run_to_decision(&mut self, terminal: u16, next: usize) {
        self.before_decision.get_or_insert_with(|| self.state.clone());
        loop {
            match self.executor.step(&mut self.trial, terminal) {
                Halt::Event(event) => {
                    self.state.copy(&self.trial);
                    if let Event::Decide = event {
                        return;
                    }
                    self.sink.event(event, next);
                }
                _ => return self.trial.copy(&self.state),
            }
        }
    }

    /// The parse check of a text that is read in modes: the index of the queue's token in which the trial
    /// meets an error, if it does so between `from` and `limit`.
    pub(super) fn rejection_in_modes(&mut self, from: usize, limit: usize) -> Option<usize> {
        let (offset, count) = (self.input.get(from).from, limit.saturating_sub(from));
        let rejected = self.input.scout()?.rejection(
            &mut self.executor,
            &mut self.trial,
            offset,
            count,
            GUESS_LOOKAHEAD,
        )?;
        (from..limit).find(|&index| {
            let token = self.input.get(index);
            token.span.end > rejected || token.terminal == END || token.span.is_empty()
        })
    }
}
