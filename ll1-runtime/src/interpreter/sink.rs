//! The consumer of a recovering parse.
//!
//! A sink always receives a sentence of the grammar, in which some symbols may be marked as missing and
//! between which some tokens may be skipped. It never has to undo any of that.

use super::executor::Event;
use super::input::{Input, Lexeme};
use crate::error::{Error, ErrorKind};
use crate::stretch::{Start, Stopped, Trail};
use alloc::vec::Vec;

/// The most errors that one parse reports, not counting a final `TooDeep`.
pub(crate) const MAX_ERRORS: usize = 100;

/// Builds the result of a parse.
pub(crate) trait Sink {
    /// Whether it runs the user's actions, which must not lag behind the input.
    fn runs_actions(&self) -> bool;
    /// A token was matched.
    fn shift(&mut self, token: &Lexeme);
    /// A repair deleted a token.
    fn skip(&mut self, token: &Lexeme);
    /// A repair inserted this rule, or else a terminal. The symbol replaces any tokens just skipped.
    fn missing(&mut self, rule: Option<u32>);
    /// No symbol replaces the tokens just skipped, so they invalidate an adjacent node.
    fn invalidate_neighbour(&mut self) {}
    /// The parser reached a mark or the boundary of a call. The lookahead token starts at `next`.
    fn event(&mut self, event: Event, next: usize);
    /// Whether the guard with this index holds for the lookahead, if the sink has the context to tell.
    fn holds(&mut self, _guard: usize, _token: &Lexeme) -> bool {
        false
    }
    /// The parser found an error, which is never that of an action.
    fn report(&mut self, error: Error<()>);
    /// Runs compiled code, unless there is none or it cannot take the slots. If that runs no actions, the
    /// stretch must then be kept or discarded.
    fn run_stretch(&mut self, start: Start, input: &mut Input<'_>) -> Option<Stopped>;
    /// Takes the slots that the stretch has left.
    fn keep_stretch(&mut self) {}
    /// Forgets the stretch, and puts back the tokens that it has taken from the queue.
    fn discard_stretch(&mut self, _input: &mut Input<'_>) {}
    /// The trail of the last stretch, if that ran actions.
    fn trail(&self) -> Option<&Trail> {
        None
    }
}

/// Adds `error` to the list unless that is full.
pub(crate) fn record<E>(errors: &mut Vec<Error<E>>, error: Error<E>) {
    if errors.len() < MAX_ERRORS || error.kind() == ErrorKind::TooDeep {
        errors.push(error);
    }
}
