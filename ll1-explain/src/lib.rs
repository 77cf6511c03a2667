//! Explains conflicts with counterexamples and tested cures, and finds the input that a marker loses.
//!
//! The search follows Isradisaikul and Myers, "Finding Counterexamples from Parsing Conflicts" (PLDI 2015). A
//! *unifying* counterexample is one input with two derivations, and proves the grammar ambiguous. A
//! *nonunifying* one is two inputs that agree up to the conflict. Unlike the paper's time limit, every budget
//! here counts steps, so the same grammar always gets the same explanation.
//!
//! | Stage | Modules |
//! |---|---|
//! | Derive short inputs | `shortest`, `openings`, `spine`, `viable_prefix`, `tree`, `tries` |
//! | Find a counterexample for a conflict | `search` |
//! | Classify it, and group conflicts by cause | `divergence`, `counterexample`, `cause`, `diagnosis` |
//! | Propose cures, and try them | `cures` |
//! | Find a sentence that a parser refuses | `audit` |
//!
//! This crate serves the `ll1` macro and command, and its interface may change in any release.

mod audit;
mod cause;
mod counterexample;
mod cures;
mod diagnosis;
mod divergence;
mod explanation;
mod openings;
mod search;
mod shortest;
mod spine;
mod tree;
mod tries;
mod viable_prefix;

pub use audit::{Loss, audit};
pub use cures::{Cure, Fix, LinePosition, Marker, PrecedenceLine, RuleMerge};
pub use diagnosis::{Hidden, explain, explain_hidden};
pub use explanation::{Branch, Example, Explanation, Kind, Limits};
pub use search::{Ambiguity, DEFAULT_BUDGET, find_ambiguity};
pub use tree::{Node, Tree};
