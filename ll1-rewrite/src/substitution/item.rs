//! What marked productions and threads are made of.

use crate::lr::Precedence;
use crate::machine::{Mark, Side};
use ll1_grammar::{Id, Place, Position, TerminalId};

ll1_grammar::ids! {
    /// A nonterminal of the marked grammar. Each rule has one with the rule's own index.
    pub(super) struct NonterminalId;
}

/// A part of a production, or of a thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Item {
    /// A value in hand. Only threads hold these.
    Slot,
    /// Something to match.
    Symbol(Occurrence),
    /// Something to run.
    Mark(Pending),
}

/// A terminal or nonterminal of the marked grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Head {
    Terminal(TerminalId),
    Nonterminal(NonterminalId),
}

/// A symbol in a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Occurrence {
    pub head: Head,
    pub side: Side,
    /// Where the user wrote it. The left-corner nonterminals stand nowhere.
    pub origin: Option<Position>,
}

/// A mark that has not run yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Pending {
    pub mark: Mark,
    pub side: Side,
    pub claim: Claim,
}

/// What an alternative brings to a conflict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Claim {
    pub prefer: Option<Place>,
    pub precedence: Option<Precedence>,
}

impl Claim {
    pub fn has_marker(self) -> bool {
        self.prefer.is_some() || self.precedence.is_some_and(|precedence| precedence.marker.is_some())
    }
}

impl Item {
    /// A number that is the same for equal items, and mostly differs for others.
    pub fn fingerprint(&self) -> usize {
        match *self {
            Self::Slot => 0,
            Self::Symbol(Occurrence { head: Head::Terminal(id), .. }) => id.index() * 4 + 1,
            Self::Symbol(Occurrence { head: Head::Nonterminal(id), .. }) => id.index() * 4 + 2,
            Self::Mark(Pending { mark: Mark::Reduce(id), .. }) => id.index() * 4 + 3,
            Self::Mark(_) => 4,
        }
    }

    pub fn symbol(&self) -> Option<&Occurrence> {
        if let Self::Symbol(occurrence) = self { Some(occurrence) } else { None }
    }

    pub fn mark(&self) -> Option<&Pending> {
        if let Self::Mark(pending) = self { Some(pending) } else { None }
    }

    /// This item of a production, as it stands in place of a symbol that lies on `side`.
    pub fn inheriting(mut self, side: Side) -> Self {
        if let Self::Symbol(Occurrence { side: own, .. }) | Self::Mark(Pending { side: own, .. }) = &mut self
            && *own == Side::Inherited
        {
            *own = side;
        }
        self
    }
}

/// The marks that `items` start with.
pub(super) fn leading_marks(items: &[Item]) -> impl Iterator<Item = &Pending> + Clone {
    items.iter().map_while(Item::mark)
}
