//! Turns a grammar into a recursive-descent parser that needs one token of lookahead, and keeps its tree.
//!
//! The parser does what a canonical LR(1) parser would, so every LR(1) grammar gets one and the precedence table
//! means what it does in yacc. Its shape is top-down: a generalised left-corner parser that calls a rule as soon
//! as it can, and joins the rules that start alike. `docs/rewriting.md` works through an example.
//!
//! This crate serves the `ll1` macro and command, and its interface may change in any release.

mod conflict;
mod depth;
mod draft;
mod export;
mod functions;
mod link;
mod lr;
pub mod machine;
mod minimise;
mod outline;
mod prefixes;
mod reachable;
mod resolve;
mod signature;
mod specialise;

pub use conflict::{Conflict, ConflictKind, ConflictSide, Settlement};
pub use lr::try_positions;

use draft::DraftNode;
use functions::Functions;
use ll1_grammar::{AlternativeId, Grammar, IdVec, LevelId, Place, RuleId, Sets, graph};
use lr::Productions;
use machine::{Function, Machine, Mark, Step};
use resolve::{Usage, Verdicts};
use std::collections::BTreeSet;

/// A grammar that can be parsed, and what in it deserves a warning.
#[derive(Clone, Debug)]
pub struct Rewritten {
    /// Its parser.
    pub machine: Machine,
    /// The markers that decide nothing.
    pub idle_markers: Vec<Place>,
    /// The conflicts that markers decide by the next token.
    pub settlements: Vec<Settlement>,
    /// The precedence levels that decide nothing.
    pub idle_levels: Vec<LevelId>,
    /// The alternatives that lose every conflict, in rules that an entry reaches.
    pub never_taken: Vec<AlternativeId>,
    /// The conflicts that a `#[prefer]` settles though its alternative has no part in them, with that marker.
    pub hidden_conflicts: Vec<(Conflict, Place)>,
    /// How much work the rewriting was, in the same unit on every machine.
    pub steps: usize,
}

/// Makes a parser for a grammar that has passed its checks.
///
/// # Errors
///
/// The conflicts that nothing resolves. Several may have the same cause.
pub fn rewrite(grammar: &Grammar, sets: &Sets) -> Result<Rewritten, Vec<Conflict>> {
    let (mut rewritten, conflicts) = rewrite_despite_conflicts(grammar, sets);
    if !conflicts.is_empty() {
        let Some((early, marker)) = with_early_markers(grammar, sets) else { return Err(conflicts) };
        let hidden = conflicts.into_iter().map(|conflict| (conflict, marker));
        rewritten =
            Rewritten { hidden_conflicts: hidden.chain(rewritten.hidden_conflicts).collect(), ..early };
    }
    // Shape: right recursion is marked as flat, recursive branches are functions, and nesting is counted.
    depth::keep_chains(&mut rewritten.machine);
    outline::split_off_constructs(&mut rewritten.machine);
    depth::place_depth_checks(&mut rewritten.machine);
    Ok(rewritten)
}

/// The conflicts that nothing resolves, and a parser in which each is a choice whose arms overlap.
/// It serves to try out a change to the grammar, and is not shaped for a back end.
pub fn rewrite_despite_conflicts(grammar: &Grammar, sets: &Sets) -> (Rewritten, Vec<Conflict>) {
    let (rewritten, conflicts, _) = rewrite_with(grammar, sets, &BTreeSet::new());
    (rewritten, conflicts)
}

/// The parser in which as few markers as need be choose early, and the first of those, if that leaves no conflict.
fn with_early_markers(grammar: &Grammar, sets: &Sets) -> Option<(Rewritten, Place)> {
    let attempt = |early: &BTreeSet<Place>| {
        let (rewritten, conflicts, used) = (!early.is_empty()).then(|| rewrite_with(grammar, sets, early))?;
        conflicts.is_empty().then_some((rewritten, used))
    };
    let (mut rewritten, mut early) =
        attempt(&grammar.alternatives.iter().filter_map(|it| it.prefer).collect())?;
    for marker in early.clone() {
        if let Some(fewer) = early.contains(&marker).then(|| attempt(&(&early - &[marker].into()))).flatten()
        {
            (rewritten, early) = fewer;
        }
    }
    Some((rewritten, early.pop_first()?))
}

/// Also gives those of the `early` markers that have chosen anything.
fn rewrite_with(
    grammar: &Grammar,
    sets: &Sets,
    early: &BTreeSet<Place>,
) -> (Rewritten, Vec<Conflict>, BTreeSet<Place>) {
    // Draft: a graph for each function, with calls named by their goals.
    let (productions, functions, usage) = draft_functions(grammar, sets, early, true);

    // Check: no input reaches an unresolved conflict.
    let (mut unresolved, mut hidden_conflicts) = (Vec::new(), Vec::new());
    for (conflict, marker) in reachable::conflicts(&productions, &functions) {
        match marker {
            Some(marker) => hidden_conflicts.push((conflict, marker)),
            None => unresolved.push(conflict),
        }
    }

    let reached = graph::reachable(&grammar.mentions(), grammar.entries.iter().copied());
    let (never_taken, settlements) =
        (never_taken(grammar, &functions, &reached), prefixes::settlements(&functions));

    // Specialise: each test knows the tokens that can follow it.
    let functions = specialise::specialise(&productions, functions, !unresolved.is_empty());

    // Link: no two functions or nodes behave alike.
    let machine = link::link(&productions, &functions, usage.terminals);

    let markers = grammar.alternatives.iter().filter(|it| reached[it.rule]).flat_map(|it| it.markers());
    let rewritten = Rewritten {
        never_taken,
        machine,
        idle_markers: markers.collect::<BTreeSet<Place>>().difference(&usage.markers).copied().collect(),
        idle_levels: grammar.levels.ids().filter(|level| !usage.levels.contains(level)).collect(),
        settlements,
        hidden_conflicts,
        steps: functions.steps,
    };
    (rewritten, unresolved, usage.early)
}

/// A grammar in BNF for the language that `machine` parses. It is LL(1), but for the terminals in
/// [`Machine::settled`].
///
/// A joined function is not a nonterminal, so if there is one the rules are substituted into each other instead.
/// That gives no grammar where rules nest alike, and their language may not be LL(1) at all. Nor has BNF
/// a way to say what a predicate or a `#[try]` does.
pub fn plain(grammar: &Grammar, machine: &Machine) -> Option<Grammar> {
    if machine.reads_ahead() || grammar.rules.iter().any(|rule| rule.predicate.is_some()) {
        return None;
    } else if !machine.functions.iter().any(Function::is_joined) {
        return Some(export::export(grammar, machine));
    }
    let sets = Sets::of(grammar);
    let (productions, functions, usage) = draft_functions(grammar, &sets, &BTreeSet::new(), false);
    let is_resolved =
        || reachable::conflicts(&productions, &functions).iter().all(|(_, marker)| marker.is_some());
    (!usage.needs_joins && is_resolved())
        .then(|| export::export(grammar, &link::link(&productions, &functions, usage.terminals)))
}

/// Drafts all functions, and again where that shows an annotation to need other treatment.
fn draft_functions<'a>(
    grammar: &'a Grammar,
    sets: &'a Sets,
    early: &BTreeSet<Place>,
    allows_joins: bool,
) -> (Productions<'a>, Functions, Usage) {
    let (mut tracked, mut peeled, mut eager, mut steps) =
        (BTreeSet::new(), BTreeSet::new(), BTreeSet::new(), 0);
    // Each pass but the last adds to one of the three sets.
    loop {
        let mut verdicts = Verdicts { eager: eager.clone(), early: early.clone(), ..Verdicts::default() };
        let mut productions = Productions::new(grammar, sets, &tracked, &peeled);
        productions.allows_joins = allows_joins;
        let functions = functions::draft_all(&productions, &mut verdicts);
        steps += functions.steps;
        let mut usage = Usage::default();
        for function in functions.all.iter() {
            usage.merge(&function.draft.usage);
        }
        let known = tracked.len() + peeled.len() + eager.len();
        if !usage.asks_for_restart() {
            // Delaying loses no sentence, so it comes first. But a `#[prefer]` on a shift that would then
            // decide nothing at all can only mean yacc's default.
            eager.extend(usage.bypassed.difference(&usage.markers));
        }
        tracked.extend(&usage.untracked);
        peeled.extend(&usage.unpeeled);
        if tracked.len() + peeled.len() + eager.len() == known {
            return (productions, Functions { steps, ..functions }, usage);
        }
    }
}

/// Leaves out the alternatives of a rule that only such an alternative mentions: they have the same cause.
fn never_taken(
    grammar: &Grammar,
    functions: &Functions,
    reached: &IdVec<RuleId, bool>,
) -> Vec<AlternativeId> {
    let mut taken = grammar.alternatives.map(|_| false);
    for node in functions.all.iter().flat_map(|function| function.draft.nodes.iter()) {
        if let DraftNode::Step(
            Step::Run { mark: Mark::Reduce(alternative) | Mark::Defer { alternative, .. }, .. },
            _,
        ) = node
        {
            taken[*alternative] = true;
        }
    }
    let in_use = grammar.rules.map(|rule| rule.alternatives.iter().any(|&id| taken[id]));
    let is_lost = |&id: &AlternativeId| {
        let rule = grammar.alternatives[id].rule;
        !taken[id] && reached[rule] && in_use[rule]
    };
    grammar.alternatives.ids().filter(is_lost).collect()
}
