//! Finds the causes of conflicts, and has cures tried for them.
//!
//! Conflicts are taken in an order that depends on how they are spelled and not on where they stand, and each
//! has a budget of its own. So, short of the limits on all of them, no other rule changes what is said of
//! one.

use crate::audit::{Loss, any_refused, shortest_loss};
use crate::cause::{Cause, Member};
use crate::cures;
use crate::explanation::{Explanation, Kind};
use crate::search::Search;
use crate::shortest::{ShortestDerivations, TOKEN};
use ll1_grammar::{Grammar, Origin, Place, Position, TerminalId};
use ll1_rewrite::{Conflict, ConflictSide, Rewritten};
use std::collections::{BTreeMap, BTreeSet};

/// Nobody reads more errors than this.
const MAX_CAUSES: usize = 64;
/// How many conflicts get a counterexample.
const MAX_EXAMINED: usize = 1000;
/// How many conflicts of one cause are searched for an ambiguity, and how many get a counterexample even if
/// they only repeat the sides of earlier ones.
const MAX_SEARCHED: usize = 3;
const MAX_REPEATED: usize = 12;

/// Explains the `conflicts` that rewriting `grammar` gave: one explanation for each cause. A `#[try]` is
/// among the cures only if the grammar's notation `has_try`.
pub fn explain(grammar: &Grammar, conflicts: &[Conflict], has_try: bool) -> Vec<Explanation> {
    let shortest = ShortestDerivations::of(grammar);
    let (causes, unexamined) = causes(grammar, &shortest, conflicts.iter().collect(), has_try);
    let mut explanations: Vec<Explanation> = causes.into_iter().map(|cause| cause.explanation).collect();
    if let Some(last) = explanations.last_mut() {
        last.limits.unexamined = unexamined;
    }
    explanations
}

/// A conflict that a marker or a precedence level settles by accident.
pub struct Hidden {
    /// The conflict.
    pub explanation: Explanation,
    /// Where that marker or level is written.
    pub marker: Place,
    /// A sentence that is lost at this conflict.
    pub loss: Option<Loss>,
    /// If no hidden conflict has one, any sentence that is lost. A parser that hides them decides early
    /// elsewhere too.
    pub refused: Option<Vec<TerminalId>>,
}

/// Explains the conflicts that the markers which are `wanted` settle by accident.
pub fn explain_hidden(
    grammar: &Grammar,
    rewritten: &Rewritten,
    wanted: &dyn Fn(Place) -> bool,
    has_try: bool,
) -> Vec<Hidden> {
    let hidden = || rewritten.hidden_conflicts.iter().filter(|(_, marker)| wanted(*marker));
    let markers: BTreeMap<_, Place> = hidden().map(|(conflict, marker)| (conflict.key(), *marker)).collect();
    if markers.is_empty() {
        return Vec::new();
    }
    let shortest = ShortestDerivations::of(grammar);
    let (causes, _) = causes(grammar, &shortest, hidden().map(|(conflict, _)| conflict).collect(), has_try);
    let with_loss = |cause: Cause<'_>| {
        let keys: BTreeSet<_> = cause.members.iter().map(|member| member.conflict.key()).collect();
        let own: Vec<_> =
            rewritten.settlements.iter().filter(|it| keys.contains(&it.conflict.key())).collect();
        let marker = markers[&cause.members[0].conflict.key()];
        let loss = shortest_loss(&shortest, rewritten, &own, markers.len());
        Hidden { explanation: cause.explanation, marker, loss, refused: None }
    };
    let mut all: Vec<Hidden> = causes.into_iter().map(with_loss).collect();
    if all.iter().all(|hidden| hidden.loss.is_none())
        && let Some(first) = all.first_mut()
    {
        first.refused = any_refused(&shortest, rewritten);
    }
    all
}

/// The causes with their cures, in the order of the source, and how many conflicts are in none of them.
fn causes<'a>(
    grammar: &Grammar,
    shortest: &ShortestDerivations,
    mut conflicts: Vec<&'a Conflict>,
    has_try: bool,
) -> (Vec<Cause<'a>>, usize) {
    conflicts.sort_by_cached_key(|conflict| order(shortest, conflict));
    let mut diagnosis =
        Diagnosis { grammar, search: Search::new(grammar, shortest), causes: Vec::new(), sides: Vec::new() };
    let (mut examined, mut unexamined) = (0, 0);
    for conflict in conflicts {
        if let Some(known) = diagnosis.repeated_cause(conflict) {
            diagnosis.causes[known].members.push(Member { conflict, counterexample: None });
            continue;
        }
        examined += 1;
        unexamined += usize::from(examined > MAX_EXAMINED || !diagnosis.examine(conflict));
    }
    let mut causes = cures::cure(grammar, shortest, diagnosis.causes, has_try);
    causes.sort_by_key(|cause| cause.explanation.branches.map(|branch| branch.alternative));
    (causes, unexamined)
}

/// Conflicts between the user's own alternatives come first, and small ones before large.
fn order<'a>(shortest: &'a ShortestDerivations, conflict: &Conflict) -> impl Ord + use<'a> {
    let grammar = &shortest.grammar;
    let items = conflict.sides.map(|side| side.item);
    let helpers = items.iter().filter(|it| grammar.rule_of(it.alternative).origin != Origin::Written).count();
    let sizes = items.map(|item| shortest.cost(&grammar.alternatives[item.alternative].symbols) / TOKEN);
    let mut spellings = conflict.sides.map(|side| {
        [side.item, side.owner].map(|Position { alternative, dot }| {
            let names = grammar.alternatives[alternative].symbols.iter().map(|&symbol| grammar.name(symbol));
            (&*grammar.rule_of(alternative).name, names.collect::<Vec<&str>>(), dot)
        })
    });
    spellings.sort();
    (helpers, sizes[0].saturating_add(sizes[1]), spellings)
}

/// A side of a conflict, taking as one all the shifts that start something in the same place.
type Outline = Option<[Position; 2]>;

struct Diagnosis<'a, 'g> {
    grammar: &'g Grammar,
    search: Search<'g>,
    causes: Vec<Cause<'a>>,
    /// For each cause, the sides of the conflicts that were examined.
    sides: Vec<Vec<[Outline; 2]>>,
}

impl<'a> Diagnosis<'a, '_> {
    /// The cause that has shown the sides of `conflict` already, among many others. A grammar with no table
    /// has a conflict for each two operators, and one with many keywords has one for each.
    fn repeated_cause(&self, conflict: &Conflict) -> Option<usize> {
        let own = conflict.sides.map(|side| self.outline(side));
        (0..self.causes.len()).find(|&index| {
            let known = &self.sides[index];
            known.len() >= MAX_REPEATED
                && match self.causes[index].explanation.kind {
                    Kind::Operators => (0..2).all(|side| known.iter().any(|it| it[side] == own[side])),
                    _ => known.contains(&own),
                }
        })
    }

    fn outline(&self, side: ConflictSide) -> Outline {
        let starts =
            side.item.dot == 0 && !self.grammar.alternatives[side.item.alternative].symbols.is_empty();
        if starts && !self.grammar.strict {
            side.begun.map(|begun| [begun; 2])
        } else {
            Some([side.item, side.owner])
        }
    }

    /// Finds the counterexample and the cause of `conflict`. Fails if that would be one cause too many.
    fn examine(&mut self, conflict: &'a Conflict) -> bool {
        let mut cause = Cause::new(self.grammar, conflict, self.search.shortest(conflict));
        let mut known = self.known(&cause);
        let is_worth_a_search = match known {
            Some(index) => !self.causes[index].is_ambiguous() && self.sides[index].len() < MAX_SEARCHED,
            None => self.causes.len() < MAX_CAUSES,
        };
        // Where both sides reduce, an ambiguity needs no token after it, and the search finds one without.
        let may_be_shorter =
            known.is_none() && matches!(cause.explanation.kind, Kind::Choice | Kind::Duplicate);
        if is_worth_a_search && (may_be_shorter || !cause.is_ambiguous()) {
            let (better, gave_up) = self.search.improve(conflict, cause.counterexample());
            let better = better.map(|better| Cause::new(self.grammar, conflict, Some(better)));
            if let Some(better) = better.filter(|better| better.improves_on(&cause)) {
                (known, cause) = (self.known(&better).or(known), better);
            }
            cause.explanation.limits.ambiguity = gave_up;
        }
        let sides = conflict.sides.map(|side| self.outline(side));
        match known {
            Some(index) => {
                self.causes[index].absorb(self.grammar, cause);
                self.sides[index].push(sides);
            }
            None if self.causes.len() == MAX_CAUSES => return false,
            None => {
                self.causes.push(cause);
                self.sides.push(vec![sides]);
            }
        }
        true
    }

    fn known(&self, cause: &Cause<'_>) -> Option<usize> {
        self.causes.iter().position(|known| known.is_same(cause))
    }
}
