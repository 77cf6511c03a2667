//! The result of explaining a conflict, as data. The driver turns it into a message.

use crate::cures::Cure;
use crate::tree::Tree;
use ll1_grammar::{AlternativeId, Grammar, Origin, Place, Position, RuleId, TerminalSet};
use ll1_rewrite::{Conflict, ConflictKind};

/// One cause of conflict.
#[derive(Clone, Debug)]
pub struct Explanation {
    /// The kind of conflict.
    pub kind: Kind,
    /// The rule that it is about. If that is a helper, it is one whose name the user wrote.
    pub rule: RuleId,
    /// The lookahead tokens in conflict. For [`Kind::Operators`], those that have no precedence.
    pub terminals: TerminalSet,
    /// The two choices that compete.
    pub branches: [Branch; 2],
    /// More places that have the same conflict as the first branch.
    pub others: Vec<Place>,
    /// `None` only if every example is enormous, or the searches ran out of steps.
    pub example: Option<Example>,
    /// Best first. Each was tried on a copy of the grammar.
    pub cures: Vec<Cure>,
    /// What was left undone.
    pub limits: Limits,
}

/// The bounded searches that gave up.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// The rewriting's attempt to delay the decision.
    pub delay: bool,
    /// The search for an input with two trees.
    pub ambiguity: bool,
    /// The trials of cures, before any was found that loses nothing.
    pub cures: bool,
    /// How many conflicts were not looked at, since there are too many. Only the last explanation counts
    /// them.
    pub unexamined: usize,
}

/// The kinds of conflict, as a user sees them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Which of two alternatives to take.
    Choice,
    /// Which of two identical alternatives to take.
    Duplicate,
    /// Whether the rule continues with the token (the first branch, a shift), or ends and leaves the token to
    /// what follows (the second, a reduction).
    ShiftReduce,
    /// A shift/reduce conflict on an operator, which precedence would resolve.
    Operators,
}

/// One side of a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Branch {
    /// The user-written alternative that it is in.
    pub alternative: AlternativeId,
    /// That alternative, or its symbol that consumes the token. For [`Kind::Operators`], the second branch is
    /// the alternative that would be reduced.
    pub place: Place,
    /// Where the token itself is written, if that is in another alternative.
    pub token: Option<Place>,
    /// Whether it is an alternative that matches nothing in the example.
    pub is_empty: bool,
}

/// A counterexample: an input for each branch.
#[derive(Clone, Debug)]
pub struct Example {
    /// The inputs, with their trees.
    pub trees: [Tree; 2],
    /// How many tokens stand before the decision. The inputs agree on these and on the next.
    pub point: usize,
    /// In each tree, the node that the decision is about.
    pub subjects: [usize; 2],
    /// In each tree, a node of a user-written rule below that, which ends at the point and so forces the
    /// decision.
    pub endings: [Option<usize>; 2],
}

impl Example {
    /// Whether both inputs are the same, which proves the grammar ambiguous.
    pub fn is_ambiguous(&self) -> bool {
        self.trees[0].tokens == self.trees[1].tokens
    }
}

impl Explanation {
    /// Only the places that the rewriting names.
    pub(crate) fn without_example(grammar: &Grammar, conflict: &Conflict) -> Self {
        let branches = conflict.sides.map(|side| {
            let Position { alternative, dot } = side.owner;
            let written = &grammar.alternatives[alternative];
            let place = written.symbol_places.get(dot).copied().unwrap_or(written.place);
            Branch { alternative, place, token: None, is_empty: false }
        });
        let ending = grammar.alternatives[conflict.sides[1].item.alternative].rule;
        let (kind, rule) = match conflict.kind {
            // A predicate matches nothing, so the token is part of what stands before it.
            ConflictKind::FirstFollow if grammar.rules[ending].predicate.is_some() => {
                (Kind::ShiftReduce, grammar.alternatives[conflict.sides[0].item.alternative].rule)
            }
            ConflictKind::FirstFollow if grammar.rules[ending].origin != Origin::ListStart => {
                (Kind::ShiftReduce, ending)
            }
            _ => (Kind::Choice, grammar.alternatives[branches[0].alternative].rule),
        };
        let (others, cures, limits) = Default::default();
        Self {
            kind,
            rule,
            terminals: conflict.terminals.clone(),
            branches,
            others,
            example: None,
            cures,
            limits,
        }
    }
}
