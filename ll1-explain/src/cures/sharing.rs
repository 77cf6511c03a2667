//! Decides which fixes share a trial, where the budget would not last for one each.
//!
//! The user may paste a cure by itself, so it must not owe its success to another. A trial says where that is
//! in doubt, and the cause is then tried apart from the fixes that touch its counterexample, or else alone.

use super::copy::EditedGrammar;
use super::fix::{Fix, Marker};
use crate::cause::{Cause, Member};
use crate::counterexample::Counterexample;
use crate::tries::{Tries, in_marked_copy};
use ll1_grammar::Grammar;

/// Which fixes may be in a trial with that of one cause.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Company {
    Nobody,
    Unrelated,
    Anybody,
}

impl Company {
    /// What is left after a trial that has proved nothing.
    pub fn narrower(self) -> Self {
        if self == Self::Anybody { Self::Unrelated } else { Self::Nobody }
    }
}

/// A fix, and what it takes to tell which conflicts it bears on.
pub struct Reach<'a> {
    grammar: &'a Grammar,
    fix: &'a Fix,
    /// The grammar with this fix alone, if it reads ahead.
    marked: Option<(Tries, Grammar)>,
}

impl<'a> Reach<'a> {
    pub fn of(grammar: &'a Grammar, fix: &'a Fix) -> Self {
        let marked = fix.reads_ahead().then(|| EditedGrammar::with(grammar, [fix]).grammar);
        Self { grammar, fix, marked: marked.map(|it| (Tries::of(&it), it)) }
    }

    /// Whether it is a `#[try]` that chooses between the trees of the counterexample. The same items may
    /// still be in conflict in other rules, but that is another cause.
    pub fn separates(&self, member: &Member<'_>) -> bool {
        let (Some((tries, marked)), Some(Counterexample { trees, .. })) =
            (&self.marked, &member.counterexample)
        else {
            return false;
        };
        let copies = trees.each_ref().map(|tree| in_marked_copy(tree, self.grammar, marked));
        tries.separate(marked, &copies) && !Tries::of(self.grammar).separate(self.grammar, trees)
    }

    /// Whether it may have a part in the conflict that `cause` shows.
    pub fn touches(&self, cause: &Cause<'_>) -> bool {
        let shown = &cause.members[0];
        let sides = shown.conflict.sides.iter().flat_map(|side| [side.item, side.owner]);
        let is_at_stake = |marker: &Marker| {
            let id = marker.alternative();
            let differs = |it: &Counterexample| {
                let [one, other] = it.trees.each_ref().map(|tree| {
                    let uses = tree.nodes.iter().filter(|node| node.alternative == Some(id));
                    Vec::from_iter(uses.map(|node| &node.span))
                });
                one != other
            };
            sides.clone().any(|side| side.alternative == id)
                || !self.fix.reads_ahead() && shown.counterexample.as_ref().is_some_and(differs)
        };
        match self.fix {
            Fix::Mark { markers, .. } => self.separates(shown) || markers.iter().any(is_at_stake),
            Fix::Precedence(lines) => {
                lines.iter().flat_map(|line| &line.terminals).any(|&it| shown.conflict.terminals.contains(it))
            }
            _ => true,
        }
    }
}

/// The indices of those `candidates` that can share a trial. The earlier have the right of way.
pub fn compatible(grammar: &Grammar, candidates: &[(&Cause<'_>, &Fix, Company)]) -> Vec<usize> {
    let reaches = Vec::from_iter(candidates.iter().map(|&(_, fix, _)| Reach::of(grammar, fix)));
    let admits = |host: usize, guest: usize| match candidates[host] {
        (_, _, Company::Nobody) => false,
        (cause, _, Company::Unrelated) => !reaches[guest].touches(cause),
        (_, _, Company::Anybody) => true,
    };
    let mut chosen = Vec::new();
    for index in 0..candidates.len() {
        if chosen.iter().all(|&other| admits(other, index) && admits(index, other)) {
            chosen.push(index);
        }
    }
    chosen
}
