//! The last resort for a grammar with conflicts: its markers and its table act as in a predictive parser.
//!
//! They normally wait for an LR(1) conflict, and settle only that. The first release of ll1 worked top-down,
//! and there they also cut off readings elsewhere, and with those any conflict that lay behind. Grammars that
//! rely on this must go on compiling. So one that would be refused is drafted again in that way, which
//! `draft/predictive.rs` describes, and each conflict that this hides is a warning.

use crate::conflict::{Conflict, Settlement};
use crate::functions::{Function, Functions};
use crate::machine::FunctionId;
use crate::resolve::Usage;
use crate::{Drafts, Method, Rewritten, draft_functions, reachable};
use ll1_grammar::{Grammar, Place, RuleId, Sets, graph};
use std::collections::BTreeSet;

/// Rules whose functions have more nodes are not drafted again, which would make every refusal slow.
const MAX_NODES: usize = 2_500;

/// Where a parser is predictive.
#[derive(PartialEq)]
pub(crate) struct Scope {
    pub rules: BTreeSet<RuleId>,
    /// Those in whose functions a marker also chooses at the first token that it can.
    pub early: BTreeSet<RuleId>,
}

/// A parser that has none of the `conflicts` of the `usual` one nor any other, and is predictive in few
/// rules.
pub(crate) fn hide(usual: &Drafts<'_>, sets: &Sets, conflicts: &[Conflict]) -> Option<Rewritten> {
    let grammar = usual.productions.written;
    if !may_hide_conflicts(grammar) {
        return None;
    }
    let conflicting = reachable::conflicting_functions(&usual.productions, &usual.functions);
    let near = rules_around(&usual.functions, conflicting);
    let scopes = [near.clone(), grammar.rules.ids().collect()];
    let scopes = Vec::from_iter(scopes.iter().filter(|rules| size(&usual.functions, rules) <= MAX_NODES));
    let draft = |rules: &BTreeSet<RuleId>, early| {
        draft_predictively(grammar, sets, Scope { rules: rules.clone(), early })
    };
    // What cuts off most is tried first, since a grammar that it does not help is then soon refused.
    let widest = draft(scopes.last()?, near)?;
    let drafts = scopes.iter().find_map(|rules| draft(rules, BTreeSet::new())).unwrap_or(widest);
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

/// Whether the first release had all that `grammar` uses, and `grammar` has anything that could hide a
/// conflict.
fn may_hide_conflicts(grammar: &Grammar) -> bool {
    let reads_ahead = grammar.alternatives.iter().any(|it| it.tried.is_some())
        || grammar.rules.iter().any(|rule| rule.predicate.is_some());
    let is_annotated =
        !grammar.levels.is_empty() || grammar.alternatives.iter().any(|it| it.prefer.is_some());
    is_annotated && !grammar.strict && !reads_ahead
}

/// Drafts with no conflict, for `scope` or for as much more as the conflicts in it call for.
fn draft_predictively<'a>(grammar: &'a Grammar, sets: &'a Sets, mut scope: Scope) -> Option<Drafts<'a>> {
    loop {
        let drafts = draft_functions(grammar, sets, Method::Predictive(&scope));
        if drafts.usage.has_given_up {
            return None;
        }
        let conflicting = reachable::conflicting_functions(&drafts.productions, &drafts.functions);
        if conflicting.is_empty() {
            return Some(drafts);
        }
        let mut rules = rules_around(&drafts.functions, conflicting);
        if !drafts.productions.has_preferences || rules.is_subset(&scope.early) {
            return None;
        }
        scope.rules.extend(&rules);
        scope.early.append(&mut rules);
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

/// How many nodes the functions of `rules` have.
fn size(functions: &Functions, rules: &BTreeSet<RuleId>) -> usize {
    let own = functions.all.iter().filter(|function| function.signature.task.is_among(rules));
    own.map(|function| function.draft.nodes.len()).sum()
}

/// The marker or precedence level that hides `conflict`: the one that has acted in the nearest rule around
/// it.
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
