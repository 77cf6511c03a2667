//! Resolves the conflicts in which one action continues a rule that the other ends: the dangling `else`, an
//! operator after an operand, another element of a list. They generalise yacc's shift/reduce conflicts, since
//! with helper rules the continuing action may be a reduction too.
//!
//! The first of these that applies decides:
//!
//! 1. A marker on what would continue: it does.
//! 2. Precedence, with the levels that ll1 infers beyond yacc's.
//! 3. A `#[prefer]` on an alternative that only stopping would complete: the rule stops.
//! 4. A marker on an alternative that ends with the rule: the rule continues.

use super::Resolver;
use super::reading::Reading;
use crate::lr::{Action, Instance, Precedence, State, Winner};
use ll1_grammar::{AlternativeId, Origin, Place, TerminalId};
use std::rc::Rc;

impl Resolver<'_> {
    /// Removes the readings that lose to another.
    pub(super) fn resolve_endings(
        &mut self,
        stack: &[Rc<State>],
        token: TerminalId,
        readings: &mut Vec<Reading>,
    ) {
        let mut loses = vec![false; readings.len()];
        for second in 1..readings.len() {
            for first in 0..second {
                let Some(side) = Reading::continuing_side([&readings[first], &readings[second]]) else {
                    continue;
                };
                let (continuing, stopping) = if side == 0 { (first, second) } else { (second, first) };
                let (goes_on, stops) = (&readings[continuing], &readings[stopping]);
                let Some((winner, marker)) = self.resolve_ending(stack, token, goes_on, stops) else {
                    continue;
                };
                if marker.is_some_and(|marker| self.can_wait(token, marker, goes_on, stops)) {
                    continue;
                }
                self.usage.exceeds_yacc |= winner != Winner::Shift || !self.is_preferred_shift(goes_on);
                let (winner, loser) = match winner {
                    Winner::Shift => (continuing, stopping),
                    Winner::Reduce => (stopping, continuing),
                    Winner::Neither => return readings.clear(),
                };
                loses[loser] = true;
                if let Some(marker) = marker {
                    self.settle(stack, token, marker, [&readings[winner], &readings[loser]]);
                }
            }
        }
        if loses.contains(&false) {
            let mut loses = loses.into_iter();
            readings.retain(|_| loses.next() == Some(false));
        }
    }

    /// Whether `marker` can be left to decide once delaying has failed. It can where `stopping` only ends a
    /// left corner of the rule that it is still in, unless the marker is yacc's default.
    fn can_wait(&self, token: TerminalId, marker: Place, continuing: &Reading, stopping: &Reading) -> bool {
        let mut ended = stopping.completed.intersection(&continuing.enclosing.rules);
        ended.all(|rule| stopping.enclosing.rules.contains(rule))
            && !self.is_preferred_shift(continuing)
            && self
                .enclosing_preference(token, &[continuing, stopping], &|it| self.marker_of(it))
                .is_some_and(|it| it.1 == marker)
    }

    fn is_preferred_shift(&self, reading: &Reading) -> bool {
        reading.action == Action::Shift && self.own_marker(reading).is_some()
    }

    /// The winner, where [`Winner::Shift`] is `continuing`, and the marker if one decides.
    fn resolve_ending(
        &mut self,
        stack: &[Rc<State>],
        token: TerminalId,
        continuing: &Reading,
        stopping: &Reading,
    ) -> Option<(Winner, Option<Place>)> {
        let productions = self.automaton.productions;
        let continued = self.continued_alternatives(stack, token, continuing, stopping);
        // A `#[prefer]` on the shift itself is yacc's default, which only a `#[greedy]` loop overrides.
        let shift_is_preferred = self.is_preferred_shift(stopping);
        let counts = |&&id: &&AlternativeId| !shift_is_preferred || productions.preference(id).is_none();
        if let Some(marker) =
            continued.iter().filter(counts).find_map(|&id| productions.grammar.alternatives[id].prefer)
        {
            return Some((Winner::Shift, Some(marker)));
        } else if shift_is_preferred {
            return None;
        }

        // An operator with no token, as in `f x`, has only its `#[prec]`.
        let declared = || continued.iter().find_map(|&id| Precedence::declared(&productions.grammar, id));
        if let Some(shift) = self.precedence_of(token).or_else(declared) {
            for &((_, core), operator) in &stopping.ended {
                let Some(id) = core.alternative() else { continue };
                if let Some(reduce) = productions.precedence(id, operator) {
                    return Some((self.compare(token, shift, reduce)?, None));
                } else if productions.has_untracked_operator(id) {
                    // The construction starts again with it tracked, so any answer will do.
                    self.usage.untracked.insert(id);
                    return Some((Winner::Shift, None));
                }
            }
        }

        let shared = &continuing.enclosing.instances;
        let own = stopping.ended.iter().filter(|(instance, _)| !shared.contains(instance));
        let mut own = own.filter_map(|((_, core), _)| core.alternative());
        let is_written = |id: AlternativeId| productions.grammar.rule_of(id).origin == Origin::Written;
        if let Some(marker) = own.find_map(|id| productions.preference(id).filter(|_| is_written(id))) {
            return Some((Winner::Reduce, Some(marker)));
        }
        Some((Winner::Shift, Some(self.enclosing_marker(stack, token, stopping.action, shared)?)))
    }

    /// The alternatives that take the token inside the rule that `stopping` has ended, nearest first.
    fn continued_alternatives(
        &self,
        stack: &[Rc<State>],
        token: TerminalId,
        continuing: &Reading,
        stopping: &Reading,
    ) -> Vec<AlternativeId> {
        let (automaton, grammar) = (self.automaton, &self.automaton.productions.grammar);
        let origin = |id: AlternativeId| grammar.rule_of(id).origin;
        let is_users = |id: AlternativeId| matches!(origin(id), Origin::Written | Origin::Group);
        let has_ended = |start, rule| stopping.completed.contains(&(start, rule));
        // A list with no separator continues by reducing its start.
        let ended = continuing.ended.iter().filter_map(|((_, core), _)| core.alternative());
        let mut alternatives: Vec<AlternativeId> =
            ended.filter(|&id| origin(id) == Origin::ListStart).collect();
        for &(instance, dot) in &continuing.takers {
            let inside = automaton.ancestors(stack, &[instance], &has_ended);
            if inside.rules.is_disjoint(&stopping.completed) {
                continue;
            }
            let outermost = inside.rules.intersection(&stopping.completed).map(|&(start, _)| start).min();
            for &(start, core) in inside.instances.iter().filter(|&&(start, _)| Some(start) >= outermost) {
                // `#[greedy]` speaks of its own loop, and not of the choice to enter the rule that holds it.
                let counts = |&id: &AlternativeId| {
                    is_users(id) || start + 1 < stack.len() || has_ended(start, grammar.alternatives[id].rule)
                };
                alternatives.extend(core.alternative().filter(counts));
            }
            alternatives.extend(self.entered(instance.1, dot, token).into_iter().filter(|&id| is_users(id)));
        }
        alternatives
    }

    /// A marker on an alternative that both readings are in, if stopping can use the token only after its
    /// end.
    fn enclosing_marker(
        &mut self,
        stack: &[Rc<State>],
        token: TerminalId,
        stop: Action,
        shared: &[Instance],
    ) -> Option<Place> {
        let productions = self.automaton.productions;
        let marker_of = |instance: Instance| {
            productions.greed(instance.1.alternative()?).filter(|_| shared.contains(&instance))
        };
        let reading = self.read(stack, token, stop, &|instance| marker_of(instance).is_some());
        if !reading.takers.is_empty() {
            return None;
        }
        let mut marker = reading.ended.iter().find_map(|&(instance, _)| marker_of(instance));
        for goal in reading.exits() {
            if self.unknowns.tokens[goal].contains(token) {
                self.relevant[goal].insert(token);
            }
            marker = Some(self.contexts[goal].greedy.iter().find(|(_, tokens)| tokens.contains(token))?.0);
        }
        marker
    }
}
