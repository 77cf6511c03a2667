//! The last resort for a grammar with conflicts: its markers and its table act as in a predictive parser.
//!
//! They normally wait for an LR(1) conflict, and settle only that. The first release of ll1 worked top-down, and
//! there they also cut off readings elsewhere, and with those any conflict that lay behind. Grammars that rely
//! on this must go on compiling. So one that would be refused is drafted again in that way, which
//! [`crate::draft`] describes, and each conflict that this hides is a warning.

use crate::conflict::{Conflict, Settlement};
use crate::functions::{Function, Functions};
use crate::machine::FunctionId;
use crate::resolve::Usage;
use crate::{Drafts, Method, Rewritten, draft_functions, reachable};
use ll1_grammar::{Grammar, Place, RuleId, Sets, graph};
use std::collections::BTreeSet;

/// A predictive parser for `grammar`, if that has none of its `conflicts` nor any other.
pub(crate) fn hide(usual: &Drafts<'_>, sets: &Sets, conflicts: &[Conflict]) -> Option<Rewritten> {
    let grammar = usual.productions.written;
    if !may_hide_conflicts(grammar) {
        return None;
    }
    // What cuts off most is tried first, since a grammar that it does not help is soon refused.
    let conflicting = reachable::conflicting_functions(&usual.productions, &usual.functions);
    let most = draft_predictively(grammar, sets, rules_around(&usual.functions, conflicting))?;
    let fewest =
        usual.productions.has_preferences.then(|| draft_predictively(grammar, sets, BTreeSet::new()));
    let drafts = fewest.flatten().unwrap_or(most);
    let any_used = || {
        let level = drafts.usage.levels.first().map(|&level| grammar.levels[level].place);
        drafts.usage.predicted.values().chain(&drafts.usage.markers).copied().next().or(level)
    };
    let with_hider = |it: &Conflict| Some((it.clone(), hider(grammar, &drafts.usage, it).or_else(any_used)?));
    let hidden_conflicts = conflicts.iter().map(with_hider).collect::<Option<_>>()?;
    let mut rewritten = Rewritten { hidden_conflicts, ..drafts.link(false) };
    for (conflict, marker) in &rewritten.hidden_conflicts {
        // The input of either side may be lost.
        let settlement = |winner| Settlement { conflict: conflict.clone(), marker: *marker, winner };
        rewritten.settlements.extend([0, 1].map(settlement));
    }
    Some(rewritten)
}

/// Whether the first release had all that `grammar` uses, and `grammar` has anything that could hide a conflict.
fn may_hide_conflicts(grammar: &Grammar) -> bool {
    let reads_ahead = grammar.alternatives.iter().any(|it| it.tried.is_some())
        || grammar.rules.iter().any(|rule| rule.predicate.is_some());
    let is_annotated =
        !grammar.levels.is_empty() || grammar.alternatives.iter().any(|it| it.prefer.is_some());
    is_annotated && !grammar.strict && !reads_ahead
}

/// Drafts with no conflict, in which markers choose early in the rules `early` and in as many more as need be.
fn draft_predictively<'a>(
    grammar: &'a Grammar,
    sets: &'a Sets,
    mut early: BTreeSet<RuleId>,
) -> Option<Drafts<'a>> {
    loop {
        let drafts = draft_functions(grammar, sets, Method::Predictive { early: &early });
        let conflicting = reachable::conflicting_functions(&drafts.productions, &drafts.functions);
        if conflicting.is_empty() {
            return Some(drafts);
        }
        let mut rules = rules_around(&drafts.functions, conflicting);
        if !drafts.productions.has_preferences || rules.is_subset(&early) {
            return None;
        }
        early.append(&mut rules);
    }
}

/// The rules of the `conflicting` functions, and of the callers that have a part in what those decide.
fn rules_around(functions: &Functions, conflicting: Vec<FunctionId>) -> BTreeSet<RuleId> {
    let depends_on_caller = |Function { signature, .. }: &Function| {
        signature.task.goals.len() > 1
            || !signature.task.given.is_empty()
            || !signature.contexts[0].follow.is_empty()
    };
    let callees = functions
        .all
        .map(|it| it.callees.values().copied().filter(|&id| depends_on_caller(&functions.all[id])).collect());
    let is_around = graph::reachable(&graph::reversed(&callees), conflicting);
    let around = functions.all.entries().filter(|&(id, _)| is_around[id]);
    around.flat_map(|(_, function)| function.signature.task.rules_of_goals()).collect()
}

/// The marker or precedence level that hides `conflict`: the one that has acted in the nearest rule around it.
fn hider(grammar: &Grammar, usage: &Usage, conflict: &Conflict) -> Option<Place> {
    let users = graph::reversed(&grammar.mentions());
    let mut rules = Vec::from(conflict.sides.map(|side| grammar.alternatives[side.item.alternative].rule));
    let (mut seen, mut index) = (BTreeSet::new(), 0);
    while let Some(&rule) = rules.get(index).filter(|&rule| !usage.predicted.contains_key(rule)) {
        rules.extend(users[rule].iter().filter(|&&user| seen.insert(user)));
        index += 1;
    }
    rules.get(index).map(|rule| usage.predicted[rule])
}
