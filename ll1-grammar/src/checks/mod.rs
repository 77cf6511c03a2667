//! Well-formedness checks that hold for any parsing method: useless symbols, cycles and nullable loop bodies.
//!
//! Unproductive and unreachable rules are found as in the textbook removal of useless symbols (Hopcroft and
//! Ullman, *Introduction to Automata Theory*), except that only the root causes are reported.
//!
//! When [`check`] finds no error, every rule is productive, no rule derives itself, no loop repeats
//! something nullable, and no left recursion is hidden behind a nullable prefix.

mod recursion;
#[cfg(test)]
mod tests;

use crate::{Grammar, Origin, Position, RuleId, Sets, Symbol, TerminalId, TerminalSet, graph, sets};

/// One mistake in a grammar.
///
/// A cycle is a list of positions, each just before the rule that the next one lies in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// These rules match no input, since each alternative needs one of them. Rules that fail only because
    /// they use these are left out.
    MatchesNothing(Vec<RuleId>),
    /// This [`Origin::List`] can repeat without consuming anything.
    EmptyLoop(RuleId),
    /// A rule can consist of itself alone.
    DerivesItself(Vec<Position>),
    /// A rule can start with itself, past the nullable symbols before the cycle's first position.
    HiddenLeftRecursion(Vec<Position>),
    /// A rule of a strict grammar can start with itself.
    LeftRecursion(Vec<Position>),
    /// To decide a predicate, the parser would have to decide it again at the same token. The position is
    /// that of the predicate.
    CircularPredicate(Position),
    /// No entry leads to this written rule.
    Unreachable(RuleId),
    /// No alternative holds this terminal.
    UnusedTerminal(TerminalId),
}

impl Fault {
    /// Whether the grammar must be refused. The other faults are warnings.
    pub fn is_error(&self) -> bool {
        !matches!(self, Self::Unreachable(_) | Self::UnusedTerminal(_))
    }
}

/// Finds the faults of `grammar`, one for each cause.
pub fn check(grammar: &Grammar, sets: &Sets) -> Vec<Fault> {
    let unproductive = unproductive_cycles(grammar);
    let empty_loops: Vec<RuleId> = grammar.rules.ids().filter(|&id| loops_empty(grammar, sets, id)).collect();
    let blamed: Vec<RuleId> = unproductive.iter().flatten().chain(&empty_loops).copied().collect();

    let mut faults: Vec<Fault> = unproductive.into_iter().map(Fault::MatchesNothing).collect();
    faults.extend(empty_loops.into_iter().map(Fault::EmptyLoop));
    faults.extend(recursion::check(grammar, sets, &blamed));
    faults.extend(recursion::circular_predicates(grammar, sets).map(Fault::CircularPredicate));
    faults.extend(unreachable_rules(grammar).map(Fault::Unreachable));
    faults.extend(unused_terminals(grammar).map(Fault::UnusedTerminal));
    faults
}

/// The groups of rules that would match nothing even if all other rules were repaired.
fn unproductive_cycles(grammar: &Grammar) -> Vec<Vec<RuleId>> {
    let mut repaired = std::borrow::Cow::Borrowed(grammar);
    let mut found = Vec::new();
    // Each round repairs at least one rule, so this ends.
    loop {
        let productive = sets::productive(&repaired);
        if productive.iter().all(|&productive| productive) {
            return found;
        }
        let mut needs = repaired.mentions();
        for needed in needs.iter_mut() {
            needed.retain(|&rule| !productive[rule]);
        }
        for component in graph::components(&needs) {
            let inside = |rule: &RuleId| component.binary_search(rule).is_ok();
            if component.iter().all(|&rule| !productive[rule] && needs[rule].iter().all(inside)) {
                for &rule in &component {
                    repaired.to_mut().add_alternative(rule, Vec::new(), grammar.rules[rule].place);
                }
                found.push(component);
            }
        }
    }
}

/// Whether `rule` is a list whose element, and separator if it has one, can both be empty.
fn loops_empty(grammar: &Grammar, sets: &Sets, rule: RuleId) -> bool {
    let repeats_empty = |start: RuleId| {
        let mut bodies = grammar.alternatives_of(start).map(|(_, alternative)| &alternative.symbols);
        bodies.any(|symbols| !symbols.is_empty() && sets.all_nullable(symbols))
    };
    grammar.rules[rule].origin == Origin::List
        && sets.nullable[rule]
        && grammar.alternatives_of(rule).filter_map(|(_, only)| only.symbols[0].rule()).any(repeats_empty)
}

fn unreachable_rules(grammar: &Grammar) -> impl Iterator<Item = RuleId> {
    let reached = graph::reachable(&grammar.mentions(), grammar.entries.iter().copied());
    grammar.rules.ids().filter(move |&rule| !reached[rule] && grammar.rules[rule].origin == Origin::Written)
}

fn unused_terminals(grammar: &Grammar) -> impl Iterator<Item = TerminalId> {
    let mut used = TerminalSet::single(TerminalId::END);
    for &symbol in grammar.alternatives.iter().flat_map(|alternative| &alternative.symbols) {
        if let Symbol::Terminal(terminal) = symbol {
            used.insert(terminal);
        }
    }
    grammar.terminals.ids().filter(move |&terminal| !used.contains(terminal))
}
