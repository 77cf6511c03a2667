//! Keeps the grammars of the first release of ll1 working, by its method: [`crate::substitution`].
//!
//! Markers and the table normally wait for an LR(1) conflict, and settle only that. The first release worked
//! top-down. There they also cut off readings elsewhere, and with those any conflict that lay behind, and
//! some conflicts were factored away before they could speak. So a grammar gets a top-down parser if it would
//! otherwise be refused, or is found to lose a sentence or a tree for no reason of yacc's.

use crate::conflict::{Conflict, Settlement};
use crate::draft::DraftNode;
use crate::functions::{Function, Functions};
use crate::machine::FunctionId;
use crate::resolve::Usage;
use crate::signature::Task;
use crate::substitution::Lender;
use crate::{Drafts, Rewritten, comparison, prefixes, reachable, substitution};
use ll1_grammar::{Alternative, Grammar, Id, IdVec, Origin, Place, RuleId, Sets, Symbol, TerminalSet, graph};
use std::collections::{BTreeMap, BTreeSet};

/// How many nodes a machine passes in the time that it takes to draft one.
const RUN_NODES_PER_STEP: usize = 100;

/// The parser of the `usual` drafts, which have no conflict, unless it breaks what a top-down one does.
pub(crate) fn compatible(usual: &Drafts<'_>, sets: &Sets) -> Rewritten {
    let (grammar, mut rewritten) = (usual.productions.written, usual.link(false));
    let drafted = usual.usage.exceeds_yacc.then(|| top_down(usual, grammar, sets, None));
    let Some((functions, usage)) = drafted.flatten() else {
        return rewritten;
    };
    let mut earlier = usual.link_other(functions, &usage, false);
    if has_idle_marker(grammar, &earlier.idle_markers) {
        return Rewritten { steps: earlier.steps, ..rewritten };
    }
    let found = comparison::differences(grammar, sets, &earlier.machine, &rewritten.machine);
    let steps = earlier.steps + found.steps / RUN_NODES_PER_STEP;
    // A marker that chose at a first token, and so lost input, now chooses at the conflict.
    if !found.corrects && (found.loses || found.regroups && !(usage.is_hasty && found.gains)) {
        earlier.settlements = rewritten.settlements;
        rewritten = earlier;
    }
    Rewritten { steps, ..rewritten }
}

/// A parser that has none of the `conflicts` of the `usual` drafts, nor any other.
pub(crate) fn hide(usual: &Drafts<'_>, sets: &Sets, conflicts: &[Conflict]) -> Option<Rewritten> {
    let grammar = usual.productions.written;
    let is_annotated = usual.productions.has_preferences || !grammar.levels.is_empty();
    if !is_annotated && !conflicts.iter().all(|conflict| conflict.gave_up) {
        return None;
    }
    // A rule that cannot be factored keeps its usual function, so that a join in one costs another nothing.
    let conflicting = reachable::conflicting_functions(&usual.productions, &usual.functions);
    let meets_conflict = graph::reachable(&graph::reversed(&calls(&usual.functions)), conflicting);
    let lender = |rule| plain_function(&usual.functions, rule).filter(|&(id, _)| !meets_conflict[id]);
    let draft = |grammar: &Grammar| top_down(usual, grammar, sets, Some(&lender));
    let corrected = without_overruled_markers(grammar, &usual.usage).and_then(|grammar| draft(&grammar));
    let ((functions, usage), mut annotations) = (corrected.or_else(|| draft(grammar))?, BTreeMap::new());
    for Function { signature, draft, .. } in functions.all.iter() {
        let level = draft.usage.levels.first().map(|&level| grammar.levels[level].place);
        let annotation = draft.usage.markers.first().copied().or(level);
        annotations.extend(annotation.map(|place| (signature.task.rule(0), place)));
    }
    let with_hider = |conflict: &Conflict| {
        // Where only a limit stood in the way, substitution may have needed no help.
        let any = annotations.values().next().copied().filter(|_| !conflict.gave_up);
        Some((conflict.clone(), hider(grammar, &annotations, conflict).or(any)?))
    };
    let hidden_conflicts: Vec<(Conflict, Place)> = conflicts.iter().filter_map(with_hider).collect();
    let mut settlements = prefixes::settlements(&usual.functions);
    for (conflict, marker) in &hidden_conflicts {
        // The input of either side may be lost.
        let settlement = |winner| Settlement { conflict: conflict.clone(), marker: *marker, winner };
        settlements.extend([0, 1].map(settlement));
    }
    Some(Rewritten { hidden_conflicts, settlements, ..usual.link_other(functions, &usage, false) })
}

/// The functions that substitution gives, and the annotations that they use.
fn top_down(
    usual: &Drafts<'_>,
    grammar: &Grammar,
    sets: &Sets,
    lender: Option<Lender<'_>>,
) -> Option<(Functions, Usage)> {
    // The first release did not read ahead.
    if grammar.alternatives.iter().any(|it| it.tried.is_some())
        || grammar.rules.iter().any(|rule| rule.predicate.is_some())
    {
        return None;
    }
    let functions = reached(substitution::draft_all(grammar, sets, lender, &usual.functions)?);
    let mut usage = Usage::default();
    functions.all.iter().for_each(|function| usage.merge(&function.draft.usage));
    Some((functions, usage))
}

/// Whether a `#[prefer]` or `#[greedy]` is `idle`, for which the first release refused a grammar. One marker
/// can stand on an alternative and on the helpers in it, and is idle only if it is so in all these places.
fn has_idle_marker(grammar: &Grammar, idle: &[Place]) -> bool {
    let is_helper = |rule: &RuleId| grammar.rules[*rule].origin != Origin::Written;
    let helpers = grammar.mentions().map(|rules| rules.iter().copied().filter(is_helper).collect());
    let mut unexcused = BTreeSet::from_iter(grammar.alternatives.iter().filter_map(|it| it.prefer));
    unexcused.retain(|place| idle.contains(place));
    for marked in grammar.alternatives.iter().filter(|it| it.prefer.is_some()) {
        let own = marked.symbols.iter().filter_map(|symbol| symbol.rule()).filter(is_helper);
        let inner = graph::postorder(&helpers, own).into_iter().flat_map(|it| grammar.alternatives_of(it));
        let places: Vec<Place> = inner.filter_map(|(_, it)| it.prefer).chain(marked.prefer).collect();
        if places.iter().any(|place| !idle.contains(place)) {
            unexcused.retain(|place| !places.contains(place));
        }
    }
    !unexcused.is_empty()
}

/// `grammar` without the markers on operators whose conflicts the table has all decided, if it has any. In
/// substitution a marker would come before the table.
fn without_overruled_markers(grammar: &Grammar, usage: &Usage) -> Option<Grammar> {
    let is_overruled = |alternative: &Alternative| {
        let [Symbol::Rule(_), Symbol::Terminal(operator), ..] = alternative.symbols[..] else { return false };
        grammar.rules[alternative.rule].origin == Origin::Written
            && grammar.terminals[operator].level.is_some_and(|level| usage.levels.contains(&level))
            && alternative.prefer.is_some_and(|marker| !usage.markers.contains(&marker))
    };
    let mut corrected = grammar.alternatives.iter().any(is_overruled).then(|| grammar.clone())?;
    corrected.alternatives.iter_mut().filter(|it| is_overruled(it)).for_each(|it| it.prefer = None);
    Some(corrected)
}

fn calls(functions: &Functions) -> graph::Graph<FunctionId> {
    functions.all.map(|function| function.callees.values().copied().collect())
}

/// The function for `rule`, if there is just one, and the tokens that it cannot leave to a caller.
fn plain_function(functions: &Functions, rule: RuleId) -> Option<(FunctionId, TerminalSet)> {
    let task = Task::rules(&[rule]);
    let mut own = functions.all.entries().filter(|(_, function)| *function.signature.task == task);
    let (id, Function { signature, draft, .. }) = own.next().filter(|_| own.next().is_none())?;
    let mut taken = signature.relevant[0].difference(&signature.contexts[0].follow);
    for node in draft.nodes.iter() {
        let DraftNode::Choice(choice) = node else { continue };
        for arm in choice.arms.iter().filter(|arm| arm.checks_power) {
            taken.insert_all(&arm.terminals);
        }
    }
    Some((id, taken))
}

/// `functions` without those that no entry reaches.
fn reached(functions: Functions) -> Functions {
    let kept = graph::postorder(&calls(&functions), functions.entries.iter().copied());
    let mut numbers: IdVec<FunctionId, _> = functions.all.map(|_| FunctionId::new(0));
    kept.iter().enumerate().for_each(|(number, &id)| numbers[id] = FunctionId::new(number));
    let renumbered = |&id: &FunctionId| {
        let mut function = functions.all[id].clone();
        function.callees.values_mut().for_each(|callee| *callee = numbers[*callee]);
        function
    };
    let entries = functions.entries.iter().map(|&entry| numbers[entry]).collect();
    Functions { all: kept.iter().map(renumbered).collect(), entries, steps: functions.steps }
}

/// The marker or precedence level that hides `conflict`: of the `annotations` that have acted in each rule's
/// function, that of the nearest rule around it.
fn hider(grammar: &Grammar, annotations: &BTreeMap<RuleId, Place>, conflict: &Conflict) -> Option<Place> {
    let users = graph::reversed(&grammar.mentions());
    let mut rules = Vec::from(conflict.sides.map(|side| grammar.alternatives[side.item.alternative].rule));
    let (mut seen, mut index) = (BTreeSet::new(), 0);
    while let Some(&rule) = rules.get(index).filter(|&rule| !annotations.contains_key(rule)) {
        rules.extend(users[rule].iter().filter(|&&user| seen.insert(user)));
        index += 1;
    }
    rules.get(index).map(|rule| annotations[rule])
}
