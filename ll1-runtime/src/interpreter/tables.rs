//! What the recovering parser knows of a grammar: its bytecode, and the tables that guide repairs.

use super::bytecode::Bytecode;
use crate::vocabulary::{INVALID, Vocabulary};
use core::ops::Range;

/// All that `recover_S` and `tree_S` know of a grammar.
pub struct Tables<'a> {
    /// The parser.
    pub bytecode: Bytecode<'a>,
    /// The brackets, and the names of the terminals. These are static because errors keep them.
    pub vocabulary: &'a Vocabulary<'static>,
    /// The rules.
    pub rules: &'a [Rule],
    /// The terminals that end or separate items, other than closing brackets.
    pub separators: &'a [u16],
    /// One for each rule that has a `#[recover]` and a short sentence, shortest first.
    pub placeholders: &'a [Placeholder],
    /// The placeholders' sentences, end to end.
    pub sentences: &'a [u16],
    /// The rule of each entry point.
    pub entries: &'a [u32],
    /// The addresses from which markers have left no way to return, sorted.
    pub dead_ends: &'a [u32],
    /// The guards. The first that holds wins.
    pub guards: &'a [Guard],
    /// The depth limit.
    pub max_depth: u32,
}

/// A rule of the grammar as written.
#[derive(Clone, Copy, Debug)]
pub struct Rule {
    /// The kind of its nodes in a tree, and for a helper rule zero or `HELPER`.
    pub kind: u16,
    /// Whether it has a `#[recover]`.
    pub recovers: bool,
}

/// A test that makes a token a terminal, once the parser must know.
#[derive(Clone, Copy)]
pub struct Guard {
    /// What the token is if the test holds.
    pub terminal: u16,
    /// The terminal that it is tried on. With none, it is tried on all that come after its own.
    pub base: Option<u16>,
    /// The test of the token's text, unless it needs the context.
    pub test: Option<fn(&str) -> bool>,
}

impl Guard {
    pub(super) fn applies_to(&self, terminal: u16) -> bool {
        self.base.map_or(self.terminal < terminal && terminal != INVALID, |base| base == terminal)
    }
}

/// A shortest sentence of a rule, which recovery inserts to make a node of that rule.
#[derive(Clone, Debug)]
pub struct Placeholder {
    /// The rule.
    pub rule: u32,
    /// Where the sentence lies in [`Tables::sentences`].
    pub sentence: Range<usize>,
}

impl Tables<'_> {
    pub(crate) fn terminal_count(&self) -> u16 {
        self.bytecode.terminal_count
    }

    pub(super) fn is_separator(&self, terminal: u16) -> bool {
        self.separators.contains(&terminal)
    }

    /// Whether `terminal` ends an item: a separator or a closing bracket.
    pub(super) fn is_delimiter(&self, terminal: u16) -> bool {
        self.is_separator(terminal) || self.vocabulary.is_closer(terminal)
    }
}
