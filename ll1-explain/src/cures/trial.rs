//! Rewrites a copy of the grammar with some fixes, and says what each has done.

use super::copy::EditedGrammar;
use super::fix::{Cure, Fix};
use super::sharing::Reach;
use crate::audit::shortest_loss;
use crate::cause::{Cause, Member};
use crate::shortest::ShortestDerivations;
use ll1_grammar::{AlternativeId, Grammar, Id, Place, Position, Sets, TerminalId, TerminalSet, checks};
use ll1_rewrite::{Conflict, Rewritten, Settlement, rewrite_despite_conflicts};
use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

/// How many steps of rewriting the trials for one grammar may take.
const BUDGET: usize = 250_000;
/// What a trial is taken to cost before there has been one.
const STEPS_PER_ALTERNATIVE: usize = 20;

/// See [`Conflict::key`].
type Key = [[Position; 2]; 2];

pub struct Trials<'a> {
    pub grammar: &'a Grammar,
    /// The conflicts of the grammar as it is.
    known: BTreeMap<Key, Conflict>,
    spent: usize,
    last_cost: usize,
}

/// What one fix has done for its cause.
pub struct Outcome {
    /// The fix, without its markers that decide nothing, and what it loses.
    pub cure: Cure,
    /// Whether none of its markers decides anything.
    pub is_idle: bool,
    /// Whether the conflict that the message shows is gone.
    pub ends_shown: bool,
    /// Whether that may be the work of another fix in the same trial. Nothing is known of this one then.
    pub is_in_doubt: bool,
    /// Whether all of the cause's are, and the fix has made no new one.
    pub is_complete: bool,
    /// Whether it is a `#[try]` that chooses between the very trees which the message shows.
    pub separates_shown: bool,
    /// The conflicts of any cause that are gone, if the fix had the trial to itself.
    pub ended: BTreeSet<Key>,
}

impl Outcome {
    pub fn is_flawless(&self) -> bool {
        self.is_complete && !self.is_idle && self.cure.lost.is_none() && self.cure.dead.is_none()
    }

    /// Less is better. After a fix that leaves some conflicts, one of those may well get the same example.
    pub fn flaws(&self) -> [bool; 4] {
        let may_recur = !self.is_complete && !self.separates_shown;
        [!self.is_complete, may_recur, self.cure.lost.is_some(), self.cure.dead.is_some()]
    }

    fn failure(fix: &Fix) -> Self {
        let cure = Cure { fix: fix.clone(), lost: None, dead: None };
        let (is_idle, ends_shown, is_in_doubt, is_complete, separates_shown, ended) = Default::default();
        Self { cure, is_idle, ends_shown, is_in_doubt, is_complete, separates_shown, ended }
    }
}

impl<'a> Trials<'a> {
    pub fn new(grammar: &'a Grammar, causes: &[Cause<'_>]) -> Self {
        let members = causes.iter().flat_map(|cause| &cause.members);
        let known = members.map(|it| (it.conflict.key(), it.conflict.clone())).collect();
        Self { grammar, known, spent: 0, last_cost: STEPS_PER_ALTERNATIVE * grammar.alternatives.len() }
    }

    /// Whether the budget lasts for this many more. The first is always made.
    pub fn can_afford(&self, count: usize) -> bool {
        self.spent + self.last_cost * count <= BUDGET || self.spent == 0 && count == 1
    }

    /// Whether the trials beyond the budget have taken as many steps again.
    pub fn is_overdrawn(&self) -> bool {
        self.spent > 2 * BUDGET
    }

    /// Whether the grammar has no conflict with all of `fixes`.
    pub fn compiles_with<'f>(&mut self, fixes: impl Iterator<Item = &'f Fix>) -> bool {
        let edited = EditedGrammar::with(self.grammar, fixes);
        self.rewrite(&edited.grammar).is_some_and(|(_, conflicts)| conflicts.is_empty())
    }

    /// Tries all of `fixes` at once, each for its cause.
    pub fn run(&mut self, fixes: &[(&Cause<'_>, &Fix)]) -> Vec<Outcome> {
        let (causes, fixes): (Vec<&Cause<'_>>, Vec<&Fix>) = fixes.iter().copied().unzip();
        let edited = EditedGrammar::with(self.grammar, fixes.iter().copied());
        let Some((rewritten, unresolved)) = self.rewrite(&edited.grammar) else {
            return fixes.iter().map(|fix| Outcome::failure(fix)).collect();
        };
        let mut open: BTreeMap<Key, TerminalSet> = BTreeMap::new();
        for conflict in unresolved.iter().chain(rewritten.hidden_conflicts.iter().map(|(it, _)| it)) {
            open.entry(edited.original(conflict).key()).or_default().insert_all(&conflict.terminals);
        }
        let mut new = unresolved;
        new.retain(|conflict| !self.known.contains_key(&edited.original(conflict).key()));
        let trial = Trial {
            fixes: &fixes,
            reaches: fixes.iter().map(|fix| Reach::of(self.grammar, fix)).collect(),
            grammar: self.grammar,
            known: &self.known,
            edited,
            rewritten,
            open,
            new,
            shortest: OnceCell::new(),
        };
        let mut outcomes: Vec<Outcome> =
            causes.iter().enumerate().map(|(index, cause)| trial.outcome(index, cause)).collect();
        if let [only] = &mut outcomes[..] {
            only.is_complete &= trial.new.is_empty();
            only.ended = self.known.keys().filter(|&key| !trial.open.contains_key(key)).copied().collect();
        }
        outcomes
    }

    /// `None` if a fix has made the grammar faulty in another way.
    fn rewrite(&mut self, grammar: &Grammar) -> Option<(Rewritten, Vec<Conflict>)> {
        let sets = Sets::of(grammar);
        let is_sound = !checks::check(grammar, &sets).iter().any(checks::Fault::is_error);
        let result = is_sound.then(|| rewrite_despite_conflicts(grammar, &sets));
        self.last_cost = grammar.alternatives.len() + result.as_ref().map_or(0, |(it, _)| it.steps);
        self.spent += self.last_cost;
        result
    }
}

/// The results of one rewriting.
struct Trial<'a> {
    /// The fixes that share it.
    fixes: &'a [&'a Fix],
    reaches: Vec<Reach<'a>>,
    grammar: &'a Grammar,
    known: &'a BTreeMap<Key, Conflict>,
    edited: EditedGrammar,
    rewritten: Rewritten,
    /// The conflicts that remain, or that a marker only hides.
    open: BTreeMap<Key, TerminalSet>,
    /// Those that the grammar did not have.
    new: Vec<Conflict>,
    shortest: OnceCell<ShortestDerivations>,
}

impl Trial<'_> {
    fn outcome(&self, index: usize, cause: &Cause<'_>) -> Outcome {
        let (mut fix, shown) = (self.fixes[index].clone(), &cause.members[0]);
        let is_idle = !self.edited.drop_idle(&mut fix, &self.rewritten.idle_markers);
        let (places, reach) = (self.edited.places_of(&fix), Reach::of(self.grammar, &fix));
        let has_ended = |member: &Member<'_>| self.has_ended(member.conflict) || reach.separates(member);
        let (separates_shown, ends_all) = (reach.separates(shown), cause.members.iter().all(has_ended));
        if !has_ended(shown) {
            return Outcome::failure(&fix);
        } else if self.fixes.len() > 1
            && (is_idle || !separates_shown && !self.is_unaided(index, &places, cause))
        {
            return Outcome { is_in_doubt: true, ..Outcome::failure(&fix) };
        }
        let (mut lost, mut dead) = (None, None);
        if let Fix::Mark { winner, .. } = &mut fix {
            *winner = self.winner(cause, &places).unwrap_or(*winner);
            let own = self.rewritten.settlements.iter().filter(|it| places.contains(&it.marker));
            (lost, dead) = (self.lost_sentence(own.collect()), self.dead_alternative(cause, *winner));
        } else if let Fix::Precedence(_) = fix {
            lost = self.lost_to_table();
        }
        // A marked copy of a list is no longer the same rule as its other uses, which may then conflict with
        // it.
        let is_marked = |at: Position| self.edited.is_marked_by(at.alternative, &places);
        let harms = self.new.iter().any(|it| it.sides.iter().any(|side| is_marked(side.item)));
        let is_complete = !harms && ends_all;
        Outcome {
            separates_shown,
            cure: Cure { fix, lost, dead },
            is_idle,
            ends_shown: true,
            is_in_doubt: false,
            is_complete,
            ended: BTreeSet::new(),
        }
    }

    fn has_ended(&self, conflict: &Conflict) -> bool {
        self.open.get(&conflict.key()).is_none_or(|tokens| !tokens.overlaps(&conflict.terminals))
    }

    /// Whether the fix at `index`, whose markers stand at `places`, has ended the conflict that `cause` shows
    /// with no help from the others. That it decides something is not enough: it may be another conflict.
    fn is_unaided(&self, index: usize, places: &[Place], cause: &Cause<'_>) -> bool {
        let key = cause.members[0].conflict.key();
        let settlements = self.rewritten.settlements.iter().filter(|it| EditedGrammar::is_new(it.marker));
        let here = settlements.filter(|it| self.edited.original(&it.conflict).key() == key);
        let (own, others): (Vec<_>, Vec<_>) = here.partition(|it| places.contains(&it.marker));
        // A `#[try]` settles its items only where it encloses them. The table leaves no record, nor does a
        // marker that chooses between two whole trees.
        !own.is_empty() && !self.fixes[index].reads_ahead()
            || others.is_empty()
                && self.reaches.iter().enumerate().all(|(other, it)| other == index || !it.touches(cause))
    }

    /// The tree of the counterexample that the markers choose, if they choose by the next token.
    fn winner(&self, cause: &Cause<'_>, markers: &[Place]) -> Option<usize> {
        let shown = cause.members[0].conflict;
        let own = self.rewritten.settlements.iter().filter(|settlement| markers.contains(&settlement.marker));
        let mut winners = own.filter_map(|settlement| {
            let conflict = self.edited.original(&settlement.conflict);
            (conflict.key() == shown.key()).then_some(conflict.sides[settlement.winner].item)
        });
        let side = usize::from(winners.next()? != shown.sides[0].item);
        Some(cause.counterexample().map_or(side, |counterexample| counterexample.tree_of(side)))
    }

    /// The rewriting does not say what the table has settled, nor how. So this searches both sides of each
    /// conflict that has ended, unless a marker has settled it.
    fn lost_to_table(&self) -> Option<Vec<TerminalId>> {
        let by_markers = self.rewritten.settlements.iter().map(|it| self.edited.original(&it.conflict).key());
        let by_markers: BTreeSet<Key> = by_markers.collect();
        let is_settled =
            |(key, conflict): &(&Key, &Conflict)| !by_markers.contains(*key) && self.has_ended(conflict);
        let either_way = |(_, conflict): (&Key, &Conflict)| {
            [0, 1].map(|winner| Settlement { conflict: conflict.clone(), marker: Place::new(0), winner })
        };
        let settlements: Vec<Settlement> =
            self.known.iter().filter(is_settled).flat_map(either_way).collect();
        self.lost_sentence(settlements.iter().collect())
    }

    fn lost_sentence(&self, own: Vec<&Settlement>) -> Option<Vec<TerminalId>> {
        if own.is_empty() {
            return None;
        }
        let shortest = self.shortest.get_or_init(|| ShortestDerivations::of(&self.edited.grammar));
        Some(shortest_loss(shortest, &self.rewritten, &own, self.fixes.len())?.tree.tokens)
    }

    /// An alternative of the losing tree that is now never taken.
    fn dead_alternative(&self, cause: &Cause<'_>, winner: usize) -> Option<AlternativeId> {
        let loser = &cause.counterexample()?.trees[1 - winner];
        let mut dead = self.rewritten.never_taken.iter().map(|&id| self.edited.originals[id]);
        dead.find(|&id| loser.nodes.iter().any(|node| node.alternative == Some(id)))
    }
}
