//! The bytecode interpreter: a table-driven predictive parser with error repair.
//!
//! It runs the same `Machine` as the compiled parser, encoded as [`bytecode`]. `executor` executes the
//! instructions, and two loops drive it:
//!
//! - `parser`, behind `recover_S` and `tree_S`, repairs errors and reports to a [`Sink`], and leaves valid
//!   `stretches` to compiled code;
//! - [`derivation`], behind `ll1 parse`, gives one move at a time and stops at the first error.
//!
//! [`read_ahead`] runs them as a recogniser, for those loops and for the compiled parser.

pub mod bytecode;
mod check;
mod decisions;
pub(crate) mod derivation;
mod executor;
mod history;
mod input;
mod lending;
mod parser;
mod placeholder;
pub(crate) mod read_ahead;
mod repair;
mod rewind;
pub(crate) mod scout;
mod sink;
mod slots;
pub(crate) mod steered;
mod steering;
mod stretches;
pub(crate) mod tables;
pub(crate) mod values;

pub(crate) use executor::Event;
pub use input::Tokeniser;
pub(crate) use input::{Input, Lexeme};
pub(crate) use parser::parse;
pub(crate) use sink::{MAX_ERRORS, Sink, record};
pub(crate) use slots::Slots;
