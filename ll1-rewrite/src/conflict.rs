//! An LR(1) conflict, in terms of the grammar as written.

use ll1_grammar::{AlternativeId, Place, Position, Symbol, TerminalSet};

/// Two actions of an LR(1) parser that the next token cannot tell apart, and that could not be delayed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// The tokens at stake.
    pub terminals: TerminalSet,
    /// How the two sides compete.
    pub kind: ConflictKind,
    /// The two actions.
    pub sides: [ConflictSide; 2],
    /// The symbols on an LR parser's stack in one input that gets here: a viable prefix. It is only a hint
    /// where a caller has delayed a decision, and so not yet reduced all that it has read.
    pub prefix: Vec<Symbol>,
    /// The alternatives whose `#[try]` the parser has taken in that input, and that have not ended.
    pub tries: Vec<AlternativeId>,
    /// Whether a limit ended the attempt to delay the decision. If not, that found an ambiguity, or was never
    /// made.
    pub gave_up: bool,
}

/// One action of a [`Conflict`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ConflictSide {
    /// Its item: before the token for a shift, at the end of its alternative for a reduction.
    pub item: Position,
    /// The item, or if that is in a helper rule, the use of the helper in a rule of the user's.
    pub owner: Position,
    /// The nearest item around it that has matched something already, if its function has one.
    pub begun: Option<Position>,
}

/// How the sides of a [`Conflict`] compete.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConflictKind {
    /// They belong to different alternatives, of which only one can be right.
    FirstFirst,
    /// The first continues a rule that the second ends.
    FirstFollow,
}

/// A conflict that a marker decides by the next token, so that some input of the other side may be refused.
#[derive(Clone, Debug)]
pub struct Settlement {
    /// The conflict.
    pub conflict: Conflict,
    /// The marker.
    pub marker: Place,
    /// The side that it chooses.
    pub winner: usize,
}

impl Conflict {
    /// What identifies it, also in a copy of the grammar that has more markers.
    pub fn key(&self) -> [[Position; 2]; 2] {
        let mut key = self.sides.map(|side| [side.item, side.owner]);
        key.sort();
        key
    }
}
