//! Proves cheaply that a decision cannot be delayed, before any code is drafted for the delay.
//!
//! Drafting finds that out too, but only once it has parsed whole rules in place and spent its budget. The
//! probe runs the same branches breadth first over sentential forms: a rule that all of them expect is one
//! step, as in the search for a unifying counterexample (Isradisaikul and Myers, 2015). It looks for either
//! of two things. Branches that come to have the same stack are an ambiguity. Branches that return to the
//! same stacks, with marks on the way that cannot run, would need a log with no bound.

use super::Drafter;
use super::configuration::{Branch, Configuration, Entry, Fork, first_parting};
use super::limits::recurrences;
use crate::lr::{Action, Stack, Subject};
use crate::machine::{Mark, NodeId};
use crate::resolve::Resolution;
use crate::signature::Task;
use ll1_grammar::{Id, IdVec, Place, Symbol, TerminalSet, graph};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::mem;
use std::rc::Rc;

/// How many pairs of branches the probes for one decision may compare, in all drafts of one function. A level
/// that a probe cannot finish counts for nothing.
const MAX_STEPS: usize = 4_000;
/// How many symbols a probe looks ahead.
const MAX_DEPTH: usize = 10;
/// How often a state may be on its stacks. Deeper nesting seldom shows anything new.
const MAX_RECURRENCES: usize = 2;

/// Some branches, just after a symbol.
#[derive(Clone)]
struct Point {
    branches: Vec<Branch>,
    /// Whether they disagree on an action, behind which all later marks must wait.
    is_blocked: bool,
}

/// What the future of a [`Point`] depends on: each branch's stack and markers, and whether it is blocked.
type Key = (Vec<(Stack, BTreeSet<Place>)>, bool);

impl Drafter<'_> {
    /// Whether `fork`, which `branch` is about to meet, surely cannot be delayed. Records the failure.
    pub(super) fn is_hopeless(&mut self, fork: &Fork, branch: &Branch, tokens: &TerminalSet) -> bool {
        let is_spent = |it: &Vec<Rc<Task>>| it.iter().any(|task| **task == *self.task);
        if self.has_failed(fork) {
            return true;
        } else if self.resolver.verdicts.unproved.get(&fork.decision).is_some_and(is_spent) {
            return false;
        }
        let mut steps_left = self.probe_steps.get(&fork.decision).copied().unwrap_or(MAX_STEPS);
        let (usage, relevant) = (mem::take(&mut self.resolver.usage), self.resolver.relevant.clone());
        let (guarded_fork, known_failures) = (self.guarded_fork.take(), self.failures.len());
        let has_finished =
            self.probe(Branch { forks: Vec::new(), ..branch.clone() }, tokens, &mut steps_left).is_some();
        self.probe_steps.insert(fork.decision.clone(), if has_finished { steps_left } else { 0 });
        // The precedence of an untracked operator is a guess.
        if !has_finished || !self.resolver.usage.untracked.is_empty() {
            self.failures.truncate(known_failures);
        }
        (self.resolver.usage, self.resolver.relevant, self.guarded_fork) = (usage, relevant, guarded_fork);
        self.failures.len() > known_failures
    }

    /// The same for a callee's `fork`, on top of `caller` without the symbols that the callee is `given`.
    pub(super) fn is_hopeless_in_caller(&mut self, fork: &Fork, caller: &Branch, given: usize) -> bool {
        let mut branch = Branch { action: None, ..caller.clone() };
        for &(symbol, operator) in fork.symbols.iter().skip(given) {
            branch.goto(self.automaton, symbol, operator);
            branch.log.extend(self.automaton.productions.is_written(symbol).then_some(Entry::Slot));
        }
        self.is_hopeless(fork, &branch, &fork.tokens)
    }

    /// Ends at the first level with a failure. `None` if a limit ends it.
    fn probe(&mut self, start: Branch, tokens: &TerminalSet, steps_left: &mut usize) -> Option<()> {
        let mut points: IdVec<NodeId, Point> =
            vec![Point { branches: vec![start], is_blocked: false }].into();
        let mut successors = IdVec::<NodeId, Vec<NodeId>>::default();
        let (mut known, mut lengthening) = (FxHashMap::<Key, NodeId>::default(), Vec::new());
        let known_failures = self.failures.len();
        for _ in 0..MAX_DEPTH {
            if successors.len() == points.len() || self.failures.len() > known_failures {
                return Some(());
            } else if points.len() - successors.len() > *steps_left {
                return None;
            }
            for from in points.ids().skip(successors.len()).collect::<Vec<_>>() {
                let Point { branches, is_blocked } = points[from].clone();
                let lookahead = if from == NodeId::START { tokens } else { &self.all_tokens }.clone();
                successors.push(Vec::new());
                for (branches, tokens) in self.reduce_until_shift(branches, lookahead, steps_left)? {
                    let disputed = disputed_marks(&branches);
                    let has_action = |mark: &Mark| mark.has_action(self.automaton.productions.written);
                    let is_blocked = is_blocked || disputed.iter().any(has_action);
                    for symbol in self.common_symbols(&branches, &tokens) {
                        let branches: Vec<Branch> =
                            branches.iter().map(|it| it.pushed(self.automaton, symbol)).collect();
                        if branches.iter().any(|it| recurrences(&it.stack) > MAX_RECURRENCES) {
                            continue;
                        }
                        let point = Point { branches, is_blocked };
                        let to = *known.entry(self.key(&point)).or_insert_with(|| points.push(point));
                        successors[from].push(to);
                        lengthening.extend((is_blocked || !disputed.is_empty()).then_some((from, to)));
                    }
                }
            }
            let edges = points.ids().map(|id| successors.get(id.index()).cloned().unwrap_or_default());
            let cycle_of = graph::leaders(&edges.collect());
            for &(from, _) in lengthening.iter().filter(|&&(from, to)| cycle_of[from] == cycle_of[to]) {
                if let Some(fork) = first_parting(&points[from].branches) {
                    self.fail(fork, true);
                }
            }
        }
        (self.failures.len() > known_failures).then_some(())
    }

    /// The ways in which several of `branches` come to shift the same token, each with those tokens.
    fn reduce_until_shift(
        &mut self,
        branches: Vec<Branch>,
        lookahead: TerminalSet,
        steps_left: &mut usize,
    ) -> Option<Vec<(Vec<Branch>, TerminalSet)>> {
        let automaton = self.automaton;
        let reduces = |action: Action| action != Action::Shift && action.accepted().is_none();
        let is_tested = |&action: &Action| {
            automaton.guard(action).is_some_and(|it| matches!(it.subject, Some(Subject::Predicate(_))))
        };
        // What reads ahead has a small budget anyway, and what has failed is not delayed.
        let is_followed = |it: &Resolution| {
            it.test.is_none()
                && it.open.as_ref().is_none_or(|open| !open.has_failed && !open.can_read_ahead)
                && !it.actions.iter().any(is_tested)
        };
        let mut start = Configuration { slots: Vec::new(), branches, lookahead: Some(lookahead.clone()) };
        self.drop_unpreferred(&mut start);
        let (mut waiting, mut shifting) = (vec![(start.branches, lookahead)], Vec::new());
        while let Some((before, lookahead)) = waiting.pop() {
            *steps_left = steps_left.checked_sub(before.len().pow(2))?;
            let Some(before) = self.unambiguous(before) else { continue };
            for class in self.classify(&before, &lookahead) {
                let count: usize = class.survivors.iter().map(|(_, it)| it.actions.len()).sum();
                if count < 2 || !class.survivors.iter().all(|(_, it)| is_followed(it)) {
                    continue;
                }
                let mut branches = self.fork(&class, &before);
                if branches.iter().any(|branch| branch.action.is_some_and(reduces)) {
                    branches.iter_mut().for_each(|branch| branch.reduce(automaton));
                    waiting.push((branches, class.tokens));
                } else if let Some(branches) = self.unambiguous(branches)
                    && branches.len() > 1
                    && branches.iter().all(|branch| branch.action == Some(Action::Shift))
                {
                    shifting.push((branches, class.tokens));
                }
            }
        }
        Some(shifting)
    }

    /// `branches` in their usual order and without those that a marker drops, unless two are an ambiguity.
    fn unambiguous(&mut self, mut branches: Vec<Branch>) -> Option<Vec<Branch>> {
        branches.sort_by(|one, other| one.key().cmp(&other.key()));
        if !branches.windows(2).any(|pair| pair[0].has_same_future(&pair[1])) {
            return Some(branches);
        }
        let mut configuration = Configuration { slots: Vec::new(), branches, lookahead: None };
        self.drop_ambiguous(&mut configuration).then_some(configuration.branches)
    }

    /// The largest symbols that start with one of `tokens`, and that all of `branches` expect.
    fn common_symbols(&self, branches: &[Branch], tokens: &TerminalSet) -> Vec<Symbol> {
        let (automaton, rules) = (self.automaton, &self.automaton.productions.rules);
        let items = branches.iter().flat_map(|branch| &branch.top().kernel);
        let mut waiting: Vec<Symbol> =
            items.filter_map(|item| automaton.rest(item).first().copied()).collect();
        let (mut seen, mut common) = (BTreeSet::new(), Vec::new());
        while let Some(symbol) = waiting.pop() {
            let is_expected = |branch: &Branch| !automaton.goto(branch.top(), symbol, None).kernel.is_empty();
            match symbol {
                Symbol::Terminal(terminal) if !tokens.contains(terminal) => {}
                Symbol::Rule(rule) if !rules[rule].shifts.overlaps(tokens) => {}
                _ if !seen.insert(symbol) => {}
                Symbol::Rule(rule) if rules[rule].is_inlined || !branches.iter().all(is_expected) => {
                    waiting.extend(rules[rule].starting_with.keys());
                }
                _ => common.push(symbol),
            }
        }
        common
    }

    fn key(&self, point: &Point) -> Key {
        let of_branch = |it: &Branch| (it.stack.clone(), it.markers(self.automaton).into_iter().collect());
        (point.branches.iter().map(of_branch).collect(), point.is_blocked)
    }
}

/// The marks that some but not all of `branches` have logged since the last symbol. They can never agree on
/// those.
fn disputed_marks(branches: &[Branch]) -> Vec<Mark> {
    let latest = |branch: &Branch| -> Vec<Mark> {
        let mark = |entry: &Entry| if let Entry::Mark(mark, _) = *entry { Some(mark) } else { None };
        branch.log.iter().rev().map_while(mark).collect()
    };
    let latest: Vec<Vec<Mark>> = branches.iter().map(latest).collect();
    latest.concat().into_iter().filter(|mark| !latest.iter().all(|own| own.contains(mark))).collect()
}
