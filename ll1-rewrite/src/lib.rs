//! Turns a grammar into a recursive-descent parser that needs one token of lookahead, and keeps its tree.
//!
//! The parser does what a canonical LR(1) parser would, so every LR(1) grammar gets one and the precedence
//! table means what it does in yacc. Its shape is top-down: a generalised left-corner parser that calls a
//! rule as soon as it can, and joins the rules that start alike. `docs/rewriting.md` works through an
//! example.
//!
//! This crate serves the `ll1` macro and command, and its interface may change in any release.

mod comparison;
mod conflict;
mod depth;
mod draft;
mod export;
mod fallback;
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
mod substitution;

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
    /// The conflicts that a marker or a precedence level cuts off though it has no part in them, with its
    /// place.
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
    // Draft: a graph for each function, with calls named by their goals.
    let drafts = draft_functions(grammar, sets, Method::Usual);

    // Check: no input reaches an unresolved conflict.
    let conflicts = reachable::conflicts(&drafts.productions, &drafts.functions);

    // Link: each test knows the tokens that can follow it, and no two functions or nodes behave alike.
    let mut rewritten = match conflicts.is_empty() {
        true => fallback::compatible(&drafts, sets),
        false => fallback::hide(&drafts, sets, &conflicts).ok_or(conflicts)?,
    };

    // Shape: right recursion is marked as flat, recursive branches are functions, and nesting is counted.
    depth::keep_chains(&mut rewritten.machine);
    outline::split_off_constructs(&mut rewritten.machine);
    depth::place_depth_checks(&mut rewritten.machine);
    Ok(rewritten)
}

/// The conflicts that nothing resolves, and a parser in which each is a choice whose arms overlap.
/// It serves to try out a change to the grammar, and is not shaped for a back end.
pub fn rewrite_despite_conflicts(grammar: &Grammar, sets: &Sets) -> (Rewritten, Vec<Conflict>) {
    let drafts = draft_functions(grammar, sets, Method::Usual);
    let conflicts = reachable::conflicts(&drafts.productions, &drafts.functions);
    (if conflicts.is_empty() { fallback::compatible(&drafts, sets) } else { drafts.link(true) }, conflicts)
}

/// A grammar in BNF for the language that `machine` parses. It is LL(1), but for the terminals in
/// [`Machine::settled`].
///
/// A joined function is not a nonterminal, so if there is one the rules are substituted into each other
/// instead. That gives no grammar where rules nest alike, and their language may not be LL(1) at all. Nor has
/// BNF a way to say what a predicate or a `#[try]` does.
pub fn plain(grammar: &Grammar, machine: &Machine) -> Option<Grammar> {
    if machine.reads_ahead() || grammar.rules.iter().any(|rule| rule.predicate.is_some()) {
        return None;
    } else if !machine.functions.iter().any(Function::is_joined) {
        return Some(export::export(grammar, machine));
    }
    let sets = Sets::of(grammar);
    let drafts = draft_functions(grammar, &sets, Method::WithoutJoins);
    let is_resolved = || reachable::conflicts(&drafts.productions, &drafts.functions).is_empty();
    (!drafts.usage.has_given_up && is_resolved())
        .then(|| export::export(grammar, &drafts.link(false).machine))
}

/// Which kind of parser to draft.
#[derive(Clone, Copy, PartialEq)]
enum Method {
    Usual,
    /// That of an LL(1) grammar.
    WithoutJoins,
}

/// Drafts all functions, and again where that shows an annotation to need other treatment.
fn draft_functions<'a>(grammar: &'a Grammar, sets: &'a Sets, method: Method) -> Drafts<'a> {
    let (mut tracked, mut peeled, mut steps) = (BTreeSet::new(), Vec::new(), 0);
    let mut verdicts = Verdicts::default();
    // Each pass but the last tracks an operator, peels a list or makes a marker eager.
    loop {
        let mut productions = Productions::new(grammar, sets, &tracked, &peeled);
        productions.allows_joins = method != Method::WithoutJoins;
        let functions = functions::draft_all(&productions, &mut verdicts);
        steps += functions.steps;
        let mut usage = Usage::default();
        for function in functions.all.iter() {
            usage.merge(&function.draft.usage);
        }
        if usage.asks_for_restart() && !usage.has_given_up {
            // Lists are peeled in the order found, so the failures so far still name the same items.
            assert!(
                usage.unpeeled.iter().all(|start| !peeled.contains(start)),
                "a peeled list has no empty start"
            );
            tracked.extend(usage.untracked);
            peeled.extend(usage.unpeeled);
            continue;
        }
        // Delaying loses no sentence, so it comes first. But a `#[prefer]` on a shift that would then decide
        // nothing at all can only mean yacc's default.
        let eager = &usage.bypassed - &usage.markers;
        if eager.is_subset(&verdicts.eager) || usage.has_given_up {
            return Drafts { productions, functions: Functions { steps, ..functions }, usage };
        }
        verdicts.eager.extend(eager);
        verdicts.failures.clear();
    }
}

/// The drafts of all functions, and the annotations that they have used.
struct Drafts<'a> {
    productions: Productions<'a>,
    functions: Functions,
    usage: Usage,
}

impl Drafts<'_> {
    /// If it `keeps_conflicts`, each becomes a choice whose arms overlap.
    fn link(&self, keeps_conflicts: bool) -> Rewritten {
        self.link_other(self.functions.clone(), &self.usage, keeps_conflicts)
    }

    /// The same for other `functions` of the same grammar.
    fn link_other(&self, functions: Functions, usage: &Usage, keeps_conflicts: bool) -> Rewritten {
        let productions = &self.productions;
        let grammar = productions.written;
        let reached = graph::reachable(&grammar.mentions(), grammar.entries.iter().copied());
        let markers = grammar.alternatives.iter().filter(|it| reached[it.rule]).flat_map(|it| it.markers());
        let (never_taken, settlements) =
            (never_taken(grammar, &functions, &reached), prefixes::settlements(&functions));
        let functions = specialise::specialise(productions, functions, keeps_conflicts);
        Rewritten {
            never_taken,
            machine: link::link(productions, &functions, usage.terminals.clone()),
            idle_markers: markers.collect::<BTreeSet<Place>>().difference(&usage.markers).copied().collect(),
            idle_levels: grammar.levels.ids().filter(|level| !usage.levels.contains(level)).collect(),
            settlements,
            hidden_conflicts: Vec::new(),
            steps: functions.steps,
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
