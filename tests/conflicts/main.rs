//! Checks the counterexamples in conflict messages against the oracle, and their cures against the macro.

mod ambiguity;
mod audit;
mod causes;
#[path = "../common/mod.rs"]
mod common;
mod explanations;
#[path = "../common/interpreter.rs"]
mod interpreter;
mod losses;
mod pasting;
mod pinned;
