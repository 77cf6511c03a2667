//! Proposes cures for each cause of conflict, and tries them on copies of the grammar.
//!
//! A cause has some plans, such as "let the first side win", and a plan has some ways to spell it. They are
//! tried in order, until one ends the conflicts and the audit finds no sentence that it loses. Trials count
//! the steps of the rewriting against one budget. Where that would not last for one trial at a time, the
//! causes share each ([`sharing`]), and once it is spent more are made for those that still have no good
//! cure.

mod candidates;
mod copy;
mod fix;
mod inclusion;
mod marking;
mod merge;
mod operators;
mod reshaping;
mod sharing;
mod trial;

pub(crate) use candidates::is_infix;
pub use fix::{Cure, Fix, LinePosition, Marker, PrecedenceLine};
pub use merge::RuleMerge;

use crate::cause::Cause;
use crate::explanation::Kind;
use crate::shortest::ShortestDerivations;
use ll1_grammar::Grammar;
use sharing::Company;
use std::cmp::{Ordering, Reverse};
use std::collections::VecDeque;
use trial::{Outcome, Trials};

/// How many trials a cause is expected to need.
const USUAL_TRIALS: usize = 4;
/// How many trials are made beyond the budget, however long they take, for the causes that have no cure yet.
/// In the first few, those whose cure loses input try reading ahead.
const EXTRA_TRIALS: usize = 4;
const EXTRA_READINGS: usize = 2;

/// A cause, and what has been tried for it.
struct Case<'a> {
    cause: Cause<'a>,
    /// What is left to try. The first fix of the first plan is next.
    plans: VecDeque<VecDeque<Fix>>,
    /// The fixes that end the conflict which the message shows.
    found: Vec<Outcome>,
    /// Whether any fix has been tried.
    is_begun: bool,
    /// For its next fix, if trials are shared.
    company: Company,
}

/// Gives each cause its cures, and merges those that one cure ends.
pub(crate) fn cure<'a>(
    grammar: &Grammar,
    shortest: &ShortestDerivations,
    causes: Vec<Cause<'a>>,
    offers_try: bool,
) -> Vec<Cause<'a>> {
    let mut trials = Trials::new(grammar, &causes);
    let mut cases: Vec<Case<'a>> = causes
        .into_iter()
        .map(|cause| Case::new(grammar, shortest, cause, offers_try && !grammar.strict))
        .collect();
    try_plans(&mut trials, &mut cases);
    let mut causes = merge_cured_together(cases);
    if grammar.strict {
        try_without_strict(&mut trials, &mut causes);
    }
    for cause in &mut causes {
        try_reshapings(&mut trials, shortest, cause);
    }
    causes
}

fn try_plans(trials: &mut Trials<'_>, cases: &mut [Case<'_>]) {
    let mut extra_trials = 0;
    loop {
        let is_spent = !trials.can_afford(1);
        extra_trials += usize::from(is_spent);
        let is_open = |case: &&mut Case<'_>| {
            let may_gain = || extra_trials <= EXTRA_READINGS && case.loses() && case.next_reading().is_some();
            !case.plans.is_empty() && (!is_spent || case.found.is_empty() || may_gain())
        };
        let mut open: Vec<&mut Case<'_>> = cases.iter_mut().filter(is_open).collect();
        if open.is_empty() || extra_trials > EXTRA_TRIALS && trials.is_overdrawn() {
            return;
        } else if trials.can_afford(open.len() * USUAL_TRIALS) {
            open.truncate(1);
        } else if !trials.can_afford(USUAL_TRIALS) {
            open.iter_mut().for_each(|case| case.hurry());
        }
        // One that must be alone waits until no other is in as much need.
        open.sort_by_key(|case| (!case.found.is_empty(), case.company == Company::Nobody, case.company));
        let next = Vec::from_iter(open.iter().map(|case| (&case.cause, &case.plans[0][0], case.company)));
        let chosen = sharing::compatible(trials.grammar, &next);
        let outcomes =
            trials.run(&Vec::from_iter(chosen.iter().map(|&index| (next[index].0, next[index].1))));
        chosen.into_iter().zip(outcomes).for_each(|(index, outcome)| open[index].record(outcome));
    }
}

impl<'a> Case<'a> {
    fn new(
        grammar: &Grammar,
        shortest: &ShortestDerivations,
        mut cause: Cause<'a>,
        offers_try: bool,
    ) -> Self {
        let mut plans = candidates::plans(grammar, shortest, &cause, offers_try);
        if let Some(lines) = operators::lines(grammar, &shortest.sets, &cause) {
            cause.explanation.terminals = lines.iter().flat_map(|line| &line.terminals).copied().collect();
            plans.push_front([Fix::Precedence(lines)].into());
        }
        Self { cause, plans, found: Vec::new(), is_begun: false, company: Company::Anybody }
    }

    fn loses(&self) -> bool {
        self.found.iter().all(|outcome| outcome.cure.lost.is_some() || outcome.cure.dead.is_some())
    }

    /// The index of the first plan that reads ahead.
    fn next_reading(&self) -> Option<usize> {
        self.plans.iter().position(|plan| plan[0].reads_ahead())
    }

    /// Puts reading ahead next, if the first fix has not done: that is the likeliest to.
    fn hurry(&mut self) {
        if let Some(plan) =
            self.next_reading().filter(|_| self.is_begun).and_then(|index| self.plans.remove(index))
        {
            self.plans.push_front(plan);
        }
    }

    fn record(&mut self, outcome: Outcome) {
        self.is_begun = true;
        if outcome.is_in_doubt {
            self.company = self.company.narrower();
            return;
        }
        self.company = self.company.max(Company::Unrelated);
        self.plans[0].pop_front();
        // A table that leaves some conflicts is still better than markers on operators.
        let is_table = matches!(outcome.cure.fix, Fix::Precedence(_));
        // Of two equal alternatives, one is never taken whatever the cure.
        let is_duplicate =
            self.cause.explanation.kind == Kind::Duplicate && outcome.is_complete && !outcome.is_idle;
        if outcome.is_flawless() || is_duplicate || is_table && outcome.ends_shown {
            self.plans.clear();
        } else if self.plans[0].is_empty() || outcome.is_complete && !outcome.is_idle {
            self.plans.pop_front();
        }
        if outcome.ends_shown && !outcome.is_idle {
            self.found.push(outcome);
            self.found.sort_by_key(Outcome::flaws);
        }
    }

    /// Whether its best cure is one for `other` too: it loses nothing, or is the other's own.
    fn cures(&self, other: &Self) -> bool {
        self.found.first().is_some_and(|best| {
            let ends_all = other.cause.members.iter().all(|it| best.ended.contains(&it.conflict.key()));
            ends_all && best.cure.lost.is_none()
                || other.found.first().is_some_and(|own| best.cure.fix.includes(&own.cure.fix))
        })
    }

    fn into_cause(mut self) -> Cause<'a> {
        // Of two that lose input, reading ahead is worth its cost only if its shortest loss is longer.
        let lost = |outcome: &Outcome| outcome.cure.lost.as_ref().map(Vec::len);
        let (mut reading, mut choosing): (Vec<_>, Vec<_>) =
            self.found.into_iter().partition(|outcome| outcome.cure.fix.reads_ahead());
        reading.sort_by_key(|outcome| (outcome.flaws(), Reverse(lost(outcome))));
        reading.truncate(1);
        choosing.truncate(1);
        if let ([read], [chosen]) = (&reading[..], &choosing[..]) {
            match (read.flaws().cmp(&chosen.flaws()), lost(read) > lost(chosen)) {
                (Ordering::Less, _) => choosing.clear(),
                (Ordering::Equal, true) => {}
                _ => reading.clear(),
            }
        }
        self.cause.explanation.limits.cures = !self.plans.is_empty();
        self.cause.explanation.cures =
            reading.into_iter().chain(choosing).map(|outcome| outcome.cure).collect();
        self.cause
    }
}

/// Conflicts that have the same cure have the same cause.
fn merge_cured_together(mut cases: Vec<Case<'_>>) -> Vec<Cause<'_>> {
    // An ambiguity says more than two inputs do, so it is the last to go.
    cases.sort_by_key(|case| !case.cause.is_ambiguous());
    for index in (0..cases.len()).rev() {
        let case = cases.remove(index);
        match cases.iter_mut().find(|other| other.cures(&case)) {
            Some(other) => other.cause.mention(&case.cause),
            None => cases.insert(index, case),
        }
    }
    cases.into_iter().map(Case::into_cause).collect()
}

/// Offers to drop `#![strict]`, if that leaves only the ambiguities.
fn try_without_strict(trials: &mut Trials<'_>, causes: &mut [Cause<'_>]) {
    let (ambiguous, others): (Vec<_>, Vec<_>) = causes.iter_mut().partition(|cause| cause.is_ambiguous());
    let fixes = ambiguous.iter().filter_map(|cause| Some(&cause.explanation.cures.first()?.fix));
    if !others.is_empty() && trials.compiles_with(fixes.chain([&Fix::Rewrite])) {
        for cause in others {
            // What the rewriting can parse is not ambiguous.
            cause.explanation.limits.ambiguity = false;
            cause.explanation.cures.retain(|cure| cure.lost.is_none());
            cause.explanation.cures.insert(0, Cure { fix: Fix::Rewrite, lost: None, dead: None });
        }
    }
}

/// Offers a change to the rules as well. It may cause conflicts anywhere, so each has a trial of its own.
fn try_reshapings(trials: &mut Trials<'_>, shortest: &ShortestDerivations, cause: &mut Cause<'_>) {
    let Some(counterexample) = cause.counterexample() else { return };
    let fixes = reshaping::propose(trials.grammar, shortest, counterexample);
    let mut outcomes =
        fixes.iter().map_while(|fix| trials.can_afford(1).then(|| trials.run(&[(cause, fix)])));
    let Some(outcome) = outcomes.find_map(|mut outcomes| outcomes.pop().filter(|it| it.is_complete)) else {
        return;
    };
    let cures = &mut cause.explanation.cures;
    cures.push(outcome.cure);
    cures.sort_by_key(|cure| (cure.lost.is_some(), cure.dead.is_some()));
}
