//! Searches for a sentence of the grammar that its parser refuses because of a marker.
//!
//! Whether there is one is undecidable. But a lost sentence has a derivation through the losing side of a
//! conflict that the marker settles, so this derives such sentences and runs the parser on each. It starts
//! with the shortest, and prefers those that depart from it in few places: limited discrepancy search (Harvey
//! and Ginsberg, 1995). Each marker has its own budget of steps. If that finds nothing, the parser is run on
//! all the shortest sentences, as far as one more budget lasts.

mod blame;
mod recogniser;
mod sentence;
mod short;

use crate::openings::Openings;
use crate::shortest::{Cost, ShortestDerivations, TOKEN};
use crate::spine::{Guide, Spine};
use crate::tree::Tree;
use blame::Experiments;
use ll1_grammar::{Grammar, Origin, Place, Position, RuleId, TerminalId, TerminalSet};
use ll1_rewrite::{Rewritten, Settlement};
use recogniser::{Recognition, Verdict};
use sentence::Sentence;
use short::ShortSentences;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::rc::Rc;

/// How many steps all markers share in a small grammar, and the most that one of them gets. A step is about a
/// node of a derivation or of the machine.
const SMALL_BUDGET: usize = 80_000;
const SMALL_SHARE: usize = 20_000;
/// How many they share for each step of a larger grammar's rewriting, which takes as long as some 200 of
/// them.
const STEPS_PER_REWRITING_STEP: usize = 40;
const SHARES: RangeInclusive<usize> = 5_000..=400_000;
/// How many steps the shortest sentences get at least.
const SHORT_BUDGET: usize = 60_000;
/// How many times as many they get for the last two lengths. Only a grammar with few sentences comes so far.
const HOME_STRAIGHT: usize = 4;
/// What a departure from the shortest sentence counts for, beside the tokens that it adds.
const DEPARTURE: Cost = 2 * TOKEN;
/// What each earlier choice at the same place adds, so that a rule with many alternatives starves no other.
const RANK: Cost = TOKEN / 2;

/// A sentence of the grammar that its parser refuses.
#[derive(Clone, Debug)]
pub struct Loss {
    /// The conflict at which the parser leaves this derivation, and the marker that makes it.
    pub settlement: Settlement,
    /// The sentence, with its derivation.
    pub tree: Tree,
    /// How many tokens stand before the conflict.
    pub point: usize,
}

/// The shortest lost sentence found for each marker that is `wanted`. A marker in a helper rule is taken
/// separately for each rule that uses it. Conflicts that a marker hides are left to
/// [`crate::explain_hidden`].
pub fn audit(grammar: &Grammar, rewritten: &Rewritten, wanted: &dyn Fn(Place) -> bool) -> Vec<Loss> {
    let hidden: BTreeSet<_> =
        rewritten.hidden_conflicts.iter().map(|(it, marker)| (it.key(), *marker)).collect();
    let mut groups: BTreeMap<(Place, Option<RuleId>), Vec<&Settlement>> = BTreeMap::new();
    for settlement in &rewritten.settlements {
        let (marker, winner) = (settlement.marker, settlement.conflict.sides[settlement.winner]);
        if wanted(marker) && !hidden.contains(&(settlement.conflict.key(), marker)) {
            let is_in_helper = grammar.rule_of(winner.item.alternative).origin != Origin::Written;
            let user = is_in_helper.then(|| grammar.alternatives[winner.owner.alternative].rule);
            groups.entry((marker, user)).or_default().push(settlement);
        }
    }
    if groups.is_empty() {
        return Vec::new();
    }
    let shortest = ShortestDerivations::of(grammar);
    let experiments = Experiments { shortest: &shortest, machine: &rewritten.machine };
    let budget = budget(rewritten, groups.len());
    let losses: Vec<Loss> =
        groups.values().filter_map(|group| guided_loss(experiments, group, budget)).collect();
    if !losses.is_empty() {
        return losses;
    }
    let settlements: Vec<&Settlement> = groups.into_values().flatten().collect();
    Vec::from_iter(short_loss(&shortest, rewritten, &settlements))
}

/// The steps for each of so many `searches`.
fn budget(rewritten: &Rewritten, searches: usize) -> usize {
    let share =
        (SMALL_BUDGET / searches).min(SMALL_SHARE).max(STEPS_PER_REWRITING_STEP * rewritten.steps / searches);
    share.clamp(*SHARES.start(), *SHARES.end())
}

/// The shortest lost sentence found through any of `settlements`, by one of so many `searches`.
pub(crate) fn shortest_loss(
    shortest: &ShortestDerivations,
    rewritten: &Rewritten,
    settlements: &[&Settlement],
    searches: usize,
) -> Option<Loss> {
    let experiments = Experiments { shortest, machine: &rewritten.machine };
    guided_loss(experiments, settlements, budget(rewritten, searches))
        .or_else(|| short_loss(shortest, rewritten, settlements))
}

/// Looks among all the shortest sentences.
fn short_loss(
    shortest: &ShortestDerivations,
    rewritten: &Rewritten,
    settlements: &[&Settlement],
) -> Option<Loss> {
    find_refused(shortest, rewritten, |experiments, tree, recognition, steps| {
        experiments.blame(settlements, tree, recognition, steps)
    })
}

/// A short sentence that the parser refuses, for whatever reason.
pub(crate) fn any_refused(shortest: &ShortestDerivations, rewritten: &Rewritten) -> Option<Vec<TerminalId>> {
    find_refused(shortest, rewritten, |experiments, tree, _, _| {
        experiments.meets_predicates(&tree).then_some(tree.tokens)
    })
}

/// The first thing that `judge` makes of a sentence which the parser refuses, shortest first.
fn find_refused<T>(
    shortest: &ShortestDerivations,
    rewritten: &Rewritten,
    judge: impl Fn(Experiments<'_>, Tree, &Recognition, &mut usize) -> Option<T>,
) -> Option<T> {
    let experiments = Experiments { shortest, machine: &rewritten.machine };
    let (mut steps, budget) = (0, budget(rewritten, 1).max(SHORT_BUDGET));
    let mut sentences = ShortSentences::new(shortest);
    for length in 0..=short::MAX_LENGTH {
        let budget =
            if length + 2 > short::MAX_LENGTH { budget.max(HOME_STRAIGHT * SHORT_BUDGET) } else { budget };
        sentences.grow(length, &mut steps, budget)?;
        for (alternative, start) in
            shortest.grammar.entries.iter().flat_map(|&it| shortest.grammar.alternatives_of(it))
        {
            let entry = start.symbols[0].rule()?;
            for input in sentences.of(entry, length) {
                let recognition = (steps < budget).then(|| experiments.parse(entry, &input, &mut steps))?;
                if let Verdict::Refused(_) = recognition.verdict
                    && let Some(tree) = sentences.tree(Position { alternative, dot: 0 }, &input)
                    && let Some(found) = judge(experiments, tree, &recognition, &mut steps)
                {
                    return Some(found);
                }
            }
        }
    }
    None
}

/// Looks among the derivations through the losing side of each of `settlements`.
fn guided_loss(experiments: Experiments<'_>, settlements: &[&Settlement], budget: usize) -> Option<Loss> {
    let (shortest, mut settlements) = (experiments.shortest, settlements.to_vec());
    let mut search =
        Search { experiments, openings: BTreeMap::new(), queue: BTreeMap::new(), steps: 0, best: None };
    settlements.sort_by_key(|it| shortest.cost(&it.conflict.prefix));
    // Each losing item gets a turn before any gets its next.
    let mut turns = BTreeMap::new();
    for settlement in settlements {
        let turn = turns.entry(settlement.conflict.sides[1 - settlement.winner].item).or_insert(0);
        search.add(*turn * DEPARTURE, settlement, Job::Start);
        *turn += 1;
    }
    while let Some(((priority, _), (settlement, job))) =
        search.queue.pop_first().filter(|_| search.steps < budget)
    {
        search.run(priority, settlement, job);
    }
    search.best
}

enum Job {
    /// Find the shortest sentence.
    Start,
    /// Complete the spine of this sentence.
    Complete(Sentence),
    /// Run the parser on it.
    Parse(Sentence),
    /// Queue its variants.
    Vary(Sentence),
}

struct Search<'a> {
    experiments: Experiments<'a>,
    openings: BTreeMap<&'a TerminalSet, Rc<Openings<'a>>>,
    /// By priority, and then in the order of arrival.
    queue: BTreeMap<(Cost, usize), (&'a Settlement, Job)>,
    steps: usize,
    best: Option<Loss>,
}

impl<'a> Search<'a> {
    fn add(&mut self, priority: Cost, settlement: &'a Settlement, job: Job) {
        self.steps += 2;
        self.queue.insert((priority, self.steps), (settlement, job));
    }

    fn run(&mut self, priority: Cost, settlement: &'a Settlement, job: Job) -> Option<()> {
        let (conflict, openings) = (&settlement.conflict, self.openings(&settlement.conflict.terminals));
        match job {
            Job::Start => {
                let loser = conflict.sides[1 - settlement.winner].item;
                let guide = Guide { prefix: &conflict.prefix, tries: None };
                let spine = Spine::of(&openings, loser, guide, &mut self.steps)?;
                let mut sentence = Sentence::new(spine);
                sentence.fixed_links = 1;
                self.add(priority, settlement, Job::Parse(sentence));
            }
            Job::Complete(mut sentence) => {
                let spine = Spine::clone(&sentence.spine).completed(&openings, None, &mut self.steps)?;
                sentence.spine = Rc::new(spine);
                self.add(priority, settlement, Job::Parse(sentence));
            }
            Job::Parse(sentence) => {
                self.parse(&openings, settlement, &sentence)?;
                self.add(priority.saturating_add(DEPARTURE), settlement, Job::Vary(sentence));
            }
            Job::Vary(sentence) => {
                let derivation = sentence.derive(&openings)?;
                self.steps += derivation.steps.len();
                let room =
                    self.best.as_ref().map(|it| it.tree.tokens.len().saturating_sub(derivation.tokens.len()));
                let mut queue = |places: Vec<Vec<(Cost, Sentence)>>, job: fn(Sentence) -> Job| {
                    for (rank, (added, variant)) in places.into_iter().flat_map(|it| (0..).zip(it)) {
                        if room.is_none_or(|room| added / TOKEN < room as Cost) {
                            self.add(
                                priority.saturating_add(added).saturating_add(rank * RANK),
                                settlement,
                                job(variant),
                            );
                        }
                    }
                };
                queue(sentence.variants(&openings, &derivation), Job::Parse);
                queue(sentence.other_contexts(&openings), Job::Complete);
            }
        }
        Some(())
    }

    fn openings(&mut self, terminals: &'a TerminalSet) -> Rc<Openings<'a>> {
        let (shortest, steps) = (self.experiments.shortest, &mut self.steps);
        let new = || {
            *steps += shortest.grammar.rules.len();
            Rc::new(Openings::of(shortest, terminals.clone()))
        };
        self.openings.entry(terminals).or_insert_with(new).clone()
    }

    /// Records the sentence if it is lost. Gives `None` if its variants, which are no shorter, are of no use.
    fn parse(&mut self, openings: &Openings<'_>, settlement: &Settlement, sentence: &Sentence) -> Option<()> {
        let (shortest, derivation) = (openings.shortest, sentence.derive(openings)?);
        self.steps += derivation.steps.len();
        if self.best.as_ref().is_some_and(|best| best.tree.tokens.len() <= derivation.tokens.len()) {
            return None;
        }
        let entry = shortest.after(sentence.spine.links.last()?.position)[0].rule()?;
        let recognition = self.experiments.parse(entry, &derivation.tokens, &mut self.steps);
        if let Verdict::Refused(_) = recognition.verdict {
            let tree = Tree::from_steps(shortest, &derivation.steps)?;
            let loss = self.experiments.blame(&[settlement], tree, &recognition, &mut self.steps);
            self.best = loss.or(self.best.take());
        }
        Some(())
    }
}
