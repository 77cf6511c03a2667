//! Canonical LR(1) parsing theory, computed on demand: the definition of what a generated parser must do.
//!
//! No LR table is ever generated. The states exist only while a function is drafted, to say which
//! alternatives are still possible at each of its points.

mod ancestors;
mod automaton;
mod guards;
mod peeling;
mod precedence;
mod prediction;
mod productions;

pub(crate) use ancestors::{Ancestors, Instance};
pub(crate) use automaton::{Action, Automaton, Core, Item, Stack, State};
pub use guards::try_positions;
pub(crate) use guards::{Guard, Subject};
pub(crate) use precedence::{Precedence, Source, Winner, sources as precedence_sources};
pub(crate) use productions::Productions;
