//! The *parse check* of a candidate repair: a trial over the input after it.

use super::executor::{Halt, State};
use super::parser::Parser;
use crate::vocabulary::END;

/// The reach of a trial that meets no error.
pub(super) const NO_ERROR: usize = usize::MAX;
/// How many tokens after the error the trials are compared.
const MERGE_DISTANCE: usize = 12;

/// A trial that has got [`MERGE_DISTANCE`] beyond the error: its state there, and what became of it.
pub(super) struct Survivor {
    state: State,
    limit: usize,
    reach: usize,
}

impl Parser<'_, '_> {
    /// Runs the trial from the token at `from`, and gives the first token that it rejects.
    pub(super) fn reach(&mut self, from: usize, limit: usize) -> usize {
        if self.input.scout().is_some() {
            return self.rejection_in_modes(from, limit).unwrap_or(NO_ERROR);
        }
        for index in from..limit {
            match self.executor.attempt_at(&mut self.trial, self.input, index) {
                Halt::Rejected | Halt::TooDeep => return index,
                Halt::Matched(END) => break,
                _ => {}
            }
        }
        NO_ERROR
    }

    /// Like [`Self::reach`], for one of the candidates at `error`. Many of them soon come to the same state,
    /// and only the first is run on from there.
    pub(super) fn merged_reach(&mut self, from: usize, error: usize, limit: usize) -> usize {
        let merge = error + MERGE_DISTANCE;
        if !(from..limit).contains(&merge) || self.input.scout().is_some() {
            return self.reach(from, limit);
        }
        let reach = self.reach(from, merge);
        if reach != NO_ERROR {
            return reach;
        } else if let Some(same) =
            self.survivors.iter().find(|it| it.limit == limit && it.state == self.trial)
        {
            return same.reach;
        }
        let (state, reach) = (self.trial.clone(), self.reach(merge, limit));
        self.survivors.push(Survivor { state, limit, reach });
        reach
    }
}
