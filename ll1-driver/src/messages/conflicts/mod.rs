//! Turns the explanation of a conflict into a diagnostic, for a reader who knows no parsing theory.

mod advice;
mod drawing;
mod input;
mod loss;
mod message;
mod notation;
mod precedence;

pub use loss::{blamed_marker, with_way_to_allow};
pub use notation::Notation;

use ll1_explain::{Explanation, Kind};
use ll1_frontend::diagnostic::Diagnostic;
use ll1_grammar::{Grammar, Place};
use ll1_lexer::Automaton;
use message::Message;

/// How many places are underlined besides the two branches.
const MAX_OTHERS: usize = 4;

/// Words the conflicts of one grammar, and the input that its markers lose.
#[derive(Clone, Copy)]
pub struct Writer<'a> {
    /// The grammar.
    pub grammar: &'a Grammar,
    /// With a lexer, examples are real text.
    pub lexer: Option<&'a Automaton>,
    /// How the grammar is spelled.
    pub notation: Notation,
    /// Where its first rule starts: a precedence table goes before that.
    pub first_rule: Place,
}

impl Writer<'_> {
    /// The error for one cause of conflict.
    pub fn conflict(self, explanation: &Explanation) -> Diagnostic<Place> {
        let message = Message { grammar: self.grammar, writer: self, explanation };
        let mut error = match explanation.kind {
            Kind::Choice => message.choice(),
            Kind::Duplicate => message.duplicate(),
            Kind::ShiftReduce => message.shift_reduce(),
            Kind::Operators => message.operators(),
        };
        for &place in explanation.others.iter().take(MAX_OTHERS) {
            error = error.label(place, "likewise here");
        }
        error.notes.extend(explanation.example.as_ref().map(|example| message.example(example)));
        error.notes.extend(message.limits());
        message.advise(error)
    }
}
