//! Ends the delaying of a decision that cannot be made.
//!
//! Whether finitely many configurations suffice is undecidable, so the search has limits. They count steps,
//! and each decision has its own in each function: no other rule can use them up. An LR(1) grammar never
//! comes here.

use super::configuration::{Branch, Configuration, Fork, first_parting};
use super::{DraftNode, Drafter};
use crate::lr::State;
use crate::machine::Mark;
use ll1_grammar::{Origin, graph};
use std::rc::Rc;

/// How many branches one decision may add to the configurations of one function, and what a call that is
/// parsed in place counts for.
const BUDGET: usize = 4_000;
const INLINING_COST: usize = 20;
/// How many times as much a branch counts for where the grammar allows reading ahead, which takes far less
/// code.
const GUARDED_COST: usize = 10;
const MAX_NODES_WITHOUT_JOINS: usize = 50_000;
/// How often an LR(0) state may be on a stack, or an alternative's mark in a log. More is a sign that it
/// will never end. Helpers are shared, so the same one may well stand several times in an alternative.
const MAX_REPEATS: usize = 3;
const MAX_HELPER_REPEATS: usize = 8;

/// How often the top state of `stack` is on it, lookaheads aside.
pub(super) fn recurrences(stack: &[Rc<State>]) -> usize {
    stack.iter().filter(|state| state.lr0_kernel().eq(stack[stack.len() - 1].lr0_kernel())).count()
}

impl Drafter<'_> {
    /// Counts a configuration of several branches, and says whether the search may go on from it.
    pub(super) fn charge_delay(&mut self, configuration: &Configuration) -> bool {
        let branches = &configuration.branches;
        let parting = || first_parting(branches).cloned();
        let Some(fork) = self.guarded_fork.clone().or_else(parting) else { return true };
        let cost = branches.len() * if fork.can_read_ahead { GUARDED_COST } else { 1 };
        let mut forks = branches.iter().flat_map(|branch| &branch.forks);
        !forks.any(|(fork, _)| self.has_failed(fork)) && self.charge(&fork, branches, cost)
    }

    /// Whether this round has found already that `fork` cannot be delayed, so that the draft will be
    /// replaced.
    pub(super) fn has_failed(&self, fork: &Fork) -> bool {
        self.failures.iter().any(|(it, _)| fork.tokens.is_subset(&it.tokens) && it.decision == fork.decision)
    }

    /// Counts a call that is parsed in place because the callee cannot finish delaying `forks`.
    pub(super) fn charge_inlining(&mut self, forks: &[Rc<Fork>], branches: &[Branch], given: usize) {
        self.has_inlined = true;
        self.resolver.usage.decisions.extend(forks.iter().map(|fork| fork.decision.clone()));
        if self.reads_ahead_instead() {
            self.is_abandoned = true;
            return;
        }
        if let [caller] = branches {
            for fork in forks {
                self.is_abandoned |= self.is_hopeless_in_caller(fork, caller, given);
            }
        }
        // If it is not known which is the cause, a marker can settle the matter where an error would not.
        let has_preference = forks.iter().any(|fork| fork.has_preference);
        for fork in forks.iter().filter(|fork| fork.has_preference == has_preference) {
            self.is_abandoned |= self.has_failed(fork) || !self.charge(fork, branches, INLINING_COST);
        }
    }

    fn charge(&mut self, fork: &Rc<Fork>, branches: &[Branch], cost: usize) -> bool {
        let spent = self.spent.entry(fork.decision.clone()).or_default();
        *spent += cost;
        let is_within = *spent <= BUDGET && !branches.iter().any(|branch| self.piles_up(branch));
        if !is_within {
            self.fail(fork, true);
        }
        is_within
    }

    /// Any trouble may come of delaying a guard, so that is given up first.
    pub(super) fn fail(&mut self, fork: &Rc<Fork>, gave_up: bool) {
        self.failures.push((self.guarded_fork.as_ref().unwrap_or(fork).clone(), gave_up));
    }

    /// A decision forks once for each class of tokens, and the forks soon meet. Those that lead to where one
    /// has failed fail with it, which would otherwise take a round each.
    pub(super) fn share_failures(&mut self) {
        if self.failures.is_empty() {
            return;
        }
        let mut is_delayed = self.nodes.map(|_| true);
        self.known.values().for_each(|&node| is_delayed[node] = false);
        self.delayed.iter().for_each(|&node| is_delayed[node] = true);
        let within_delay =
            self.nodes.entries().map(|(id, it)| if is_delayed[id] { it.successors() } else { Vec::new() });
        let abandoned = self.nodes.ids().filter(|&id| matches!(self.nodes[id], DraftNode::Abandoned));
        let is_doomed = graph::reachable(&graph::reversed(&within_delay.collect()), abandoned);
        for (_, fork) in std::mem::take(&mut self.arrivals).into_iter().filter(|&(node, _)| is_doomed[node]) {
            let failure = self.failures.iter().find(|(failed, _)| failed.decision == fork.decision);
            if let Some(&(_, gave_up)) = failure.filter(|_| !self.has_failed(&fork)) {
                self.failures.push((fork, gave_up));
            }
        }
    }

    /// Gives up delaying a guard, and says whether there was one.
    pub(super) fn reads_ahead_instead(&mut self) -> bool {
        self.guarded_fork.clone().inspect(|fork| self.fail(fork, true)).is_some()
    }

    /// Whether a search with no joins, which nothing else bounds, must end here.
    pub(super) fn needs_joins(&self, configuration: &Configuration) -> bool {
        !self.automaton.productions.allows_joins
            && (self.nodes.len() > MAX_NODES_WITHOUT_JOINS
                || configuration.branches.iter().any(|it| self.piles_up(it)))
    }

    fn piles_up(&self, branch: &Branch) -> bool {
        let grammar = self.automaton.productions.written;
        let is_too_frequent = |mark: Mark| {
            let is_helper = matches!(mark, Mark::Reduce(id) if grammar.rule_of(id).origin != Origin::Written);
            branch.marks().filter(|&other| other == mark).count()
                > if is_helper { MAX_HELPER_REPEATS } else { MAX_REPEATS }
        };
        let is_helper = branch.top().kernel.iter().all(|item| self.is_in_place(item.core));
        recurrences(&branch.stack) > if is_helper { MAX_HELPER_REPEATS } else { MAX_REPEATS }
            || branch.marks().any(is_too_frequent)
    }
}
