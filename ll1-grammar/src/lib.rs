//! Context-free grammars: the BNF model, Nullable, First and Follow, the LL(1) table, and well-formedness
//! checks.
//!
//! Nothing here knows Rust syntax. This crate serves the `ll1` macro and command, and its interface
//! may change in any release.

pub mod checks;
pub mod graph;
pub mod ids;
pub mod model;
pub mod sets;
pub mod table;
mod terminal_set;

pub use ids::{AlternativeId, Id, IdVec, LevelId, Place, RuleId, TerminalId};
pub use model::{
    Alternative, Associativity, Grammar, Level, Origin, Position, Predicate, Rule, Symbol, Terminal,
};
pub use sets::{Sets, nullable};
pub use table::Table;
pub use terminal_set::TerminalSet;
