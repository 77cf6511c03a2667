//! What markers and the table decide in a predictive parser, beyond the conflicts of an LR(1) parser. Only
//! [`crate::fallback`] drafts in this way.
//!
//! - A rule stops at a token that may follow it anywhere, as in SLR(1), whether or not it can here.
//! - The precedence of an alternative counts inside the rule that it ends with, at any depth.
//! - While a decision is delayed, they also choose between its branches.
//! - In the functions that still have conflicts, a marker chooses at the first token that two different
//!   symbols share. In `S = #[prefer] "a" "b" | X`, no `X` then starts with `a`.

use super::configuration::Branch;
use super::descent::Frontier;
use super::{Drafter, Move};
use crate::lr::{Action, Item, Precedence, State};
use crate::resolve::Resolution;
use ll1_grammar::{Place, RuleId, Symbol, TerminalId, TerminalSet};
use std::collections::BTreeSet;
use std::mem;
use std::rc::Rc;

/// How many actions the predictive functions of one parser may weigh. A grammar with a true conflict pays
/// this.
const MAX_STEPS: usize = 20_000;

impl Drafter<'_> {
    pub(super) fn has_predicted_too_much(&self) -> bool {
        self.resolver.verdicts.predictive_steps.get() > MAX_STEPS
    }

    pub(super) fn is_predictive(&self) -> bool {
        self.task.is_among(&self.automaton.productions.predictive)
    }

    fn chooses_early(&self) -> bool {
        self.task.is_among(&self.resolver.verdicts.early)
    }

    /// Runs `decide`, and also gives a marker or a precedence level that it has used.
    pub(super) fn with_annotation<T>(&mut self, decide: impl FnOnce(&mut Self) -> T) -> (T, Option<Place>) {
        let usage = &mut self.resolver.usage;
        let (mut markers, mut levels) = (mem::take(&mut usage.markers), mem::take(&mut usage.levels));
        let (decided, usage) = (decide(self), &mut self.resolver.usage);
        let level = usage.levels.first().map(|&level| self.automaton.productions.grammar.levels[level].place);
        let annotation = level.or(usage.markers.first().copied());
        usage.markers.append(&mut markers);
        usage.levels.append(&mut levels);
        (decided, annotation)
    }

    pub(super) fn note_prediction(&mut self, annotation: Place) {
        self.resolver.usage.predicted.extend(self.task.rules_of_goals().map(|rule| (rule, annotation)));
    }

    /// The precedence of the nearest alternative that ends with the `rule` on top of `stack`.
    pub(super) fn precedence_around(&self, stack: &[Rc<State>], rule: RuleId) -> Option<Precedence> {
        let automaton = self.automaton;
        let (mut waiting, mut seen) = (vec![(stack.len() - 2, rule)], BTreeSet::new());
        while let Some((start, rule)) = waiting.pop() {
            for parent in
                automaton.parents(stack, start, rule).kernel.iter().filter(|it| automaton.rest(it).is_empty())
            {
                if let found @ Some(_) = self.resolver.precedence_of_ended(parent.core, parent.operator) {
                    return found;
                }
                let outer = automaton.rule(parent.core).map(|rule| (start + 1 - parent.dot, rule));
                waiting.extend(outer.filter(|&outer| seen.insert(outer)));
            }
        }
        None
    }

    /// Removes the actions on `token` that lose to one of another branch, or to an early choice.
    pub(super) fn choose_between_branches(
        &mut self,
        token: TerminalId,
        branches: &[Branch],
        survivors: &mut Vec<(usize, Resolution)>,
    ) {
        let actions =
            survivors.iter().flat_map(|(index, it)| it.actions.iter().map(|&action| (*index, action)));
        let (actions, mut losers, is_early) = (Vec::from_iter(actions), Vec::new(), self.chooses_early());
        let steps = &self.resolver.verdicts.predictive_steps;
        steps.set(steps.get() + actions.len().pow(2));
        let productions = self.automaton.productions;
        let can_decide = productions.has_preferences || self.resolver.precedence_of(token).is_some();
        if !can_decide || self.has_predicted_too_much() {
            return;
        }
        for (position, &one) in actions.iter().enumerate() {
            for &other in actions[..position].iter().filter(|other| is_early || other.0 != one.0) {
                let sides = [one, other].map(|(index, action)| (&branches[index].stack[..], action));
                let (loses, annotation) =
                    self.with_annotation(|it| it.resolver.losers(token, sides, is_early));
                losers.extend([one, other].into_iter().zip(loses).filter(|it| it.1).map(|it| it.0));
                if let Some(annotation) = annotation.filter(|_| loses.contains(&true)) {
                    self.note_prediction(annotation);
                }
            }
        }
        survivors.retain_mut(|(index, resolution)| {
            let lost =
                resolution.actions.extract_if(.., |action| losers.contains(&(*index, *action))).count();
            if let (1.., &[only]) = (lost, &resolution.actions[..]) {
                *resolution = Resolution::only(only);
            }
            !resolution.actions.is_empty()
        });
    }

    /// Each of `tokens` on which a marker is for some symbols of `frontier`, with those symbols alone.
    pub(super) fn choose_early(
        &mut self,
        tokens: &TerminalSet,
        frontier: &Frontier,
        branches: &[Branch],
    ) -> Vec<(TerminalId, Frontier)> {
        let [branch @ Branch { action: Some(Action::Shift), .. }] = branches else { return Vec::new() };
        if !self.chooses_early() {
            return Vec::new();
        }
        let mut chosen = Vec::new();
        for token in tokens.iter() {
            let facts = &self.automaton.productions.rules;
            // A left corner that leads back to a rule already expanded is no rival of that rule's other
            // starts.
            let is_loop = |rule: RuleId| {
                frontier.expanded.iter().any(|&(it, _)| facts[it].height == facts[rule].height)
            };
            let starts = |&&rule: &&RuleId| facts[rule].shifts.contains(token) && !is_loop(rule);
            let rules = frontier.rules.keys().filter(starts).map(|&rule| Symbol::Rule(rule));
            let symbols = rules.chain(frontier.in_place.contains(token).then_some(Symbol::Terminal(token)));
            let claims: Vec<_> =
                symbols.map(|it| (it, self.early_marker(it, token, frontier, branch))).collect();
            let Some(marker) = claims.iter().find_map(|(_, marker)| *marker) else { continue };
            let losers: Vec<Symbol> = claims.iter().filter(|it| it.1.is_none()).map(|it| it.0).collect();
            if !losers.is_empty() {
                let mut pruned = Frontier { is_pruned: true, ..frontier.clone() };
                pruned.rules.retain(|&rule, _| !losers.contains(&Symbol::Rule(rule)));
                if losers.contains(&Symbol::Terminal(token)) {
                    pruned.in_place.remove(token);
                }
                self.resolver.usage.markers.insert(marker);
                self.note_prediction(marker);
                self.resolver.usage.terminals.insert(token);
                chosen.push((token, pruned));
            }
        }
        chosen
    }

    /// The marker of an alternative that expects `symbol`, or that `token` enters within it.
    fn early_marker(
        &self,
        symbol: Symbol,
        token: TerminalId,
        frontier: &Frontier,
        branch: &Branch,
    ) -> Option<Place> {
        let (automaton, productions) = (self.automaton, self.automaton.productions);
        let expecting =
            branch.top().kernel.iter().filter(|item| automaton.rest(item).first() == Some(&symbol));
        let starting = frontier
            .expanded
            .iter()
            .filter_map(|&(rule, _)| productions.rules[rule].starting_with.get(&symbol));
        (expecting.filter_map(|item| item.core.alternative()))
            .chain(starting.flatten().copied())
            .chain(productions.entered(&[symbol], token))
            .find_map(|id| productions.grammar.alternatives[id].prefer)
    }

    /// Shifts `token` for the rules that are left in `frontier`.
    pub(super) fn shift_pruned(&self, token: TerminalId, frontier: &Frontier, branch: &Branch) -> Move {
        let mut shifted = branch.pushed(self.automaton, Symbol::Terminal(token));
        let is_left = |item: &Item| {
            item.dot > 1
                || self.automaton.rule(item.core).is_none_or(|it| frontier.expanded.contains(&(it, 0)))
        };
        shifted.keep_items(self.automaton, is_left);
        Move::Match(token, vec![shifted])
    }
}
