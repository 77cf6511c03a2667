//! Describes an LR conflict in terms of the grammar as written.

use super::reading::Reading;
use super::{Decision, Resolver};
use crate::conflict::{Conflict, ConflictKind, ConflictSide, Settlement};
use crate::lr::{Action, Core, Instance, State};
use ll1_grammar::{AlternativeId, Id, Origin, Place, Position, TerminalId, TerminalSet};
use std::collections::BTreeSet;
use std::rc::Rc;

/// Of more actions than this on one token, the others are reported once these are resolved.
const MAX_ACTIONS: usize = 6;

impl Resolver<'_> {
    /// The conflict between each two actions of `decision` on each of `tokens`, which may be
    /// pseudo-terminals. Their prefixes start where the function does.
    pub fn describe(&self, stack: &[Rc<State>], decision: &Decision, tokens: &TerminalSet) -> Vec<Conflict> {
        let gave_up = self.verdicts.failures.get(decision).is_some_and(|failure| !failure.is_ambiguous);
        let mut conflicts: Vec<Conflict> = Vec::new();
        for token in tokens.iter() {
            let read = |&action: &Action| self.read(stack, token, action, &|_| false);
            let readings: Vec<Reading> = decision.actions.iter().take(MAX_ACTIONS).map(read).collect();
            for (index, first) in readings.iter().enumerate() {
                for second in &readings[index + 1..] {
                    let (conflict, _) = self.conflict(stack, token, [first, second]);
                    match conflicts.iter_mut().find(|known| known.sides == conflict.sides) {
                        Some(known) => _ = known.terminals.insert(token),
                        None => conflicts.push(Conflict { gave_up, ..conflict }),
                    }
                }
            }
        }
        conflicts
    }

    /// Records that `marker` has chosen the first of two readings by `token` alone.
    pub(super) fn settle(
        &mut self,
        stack: &[Rc<State>],
        token: TerminalId,
        marker: Place,
        readings: [&Reading; 2],
    ) {
        self.usage.terminals.insert(self.real(token));
        self.usage.markers.insert(marker);
        let (mut conflict, winner) = self.conflict(stack, token, readings);
        conflict.terminals.insert_all(&self.unknowns.hidden_in(&conflict.terminals));
        conflict.terminals = self.unknowns.real(&conflict.terminals);
        let is_same = |known: &&mut Settlement| {
            (known.marker, known.conflict.sides, &known.conflict.prefix)
                == (marker, conflict.sides, &conflict.prefix)
        };
        match self.usage.settlements.iter_mut().find(is_same) {
            Some(known) => _ = known.conflict.terminals.insert_all(&conflict.terminals),
            None => self.usage.settlements.push(Settlement { conflict, marker, winner }),
        }
    }

    /// The conflict between two readings, and which side of it the first is.
    fn conflict(&self, stack: &[Rc<State>], token: TerminalId, readings: [&Reading; 2]) -> (Conflict, usize) {
        let continuing = Reading::continuing_side(readings);
        let first = continuing.unwrap_or(0);
        let symbols = stack.iter().filter(|state| !state.stands_for_frames()).filter_map(|it| it.accessed_by);
        let conflict = Conflict {
            terminals: TerminalSet::single(token),
            kind: if continuing.is_some() { ConflictKind::FirstFollow } else { ConflictKind::FirstFirst },
            sides: [first, 1 - first].map(|side| self.side(stack, readings[side])),
            prefix: symbols
                .map(|(symbol, _)| symbol)
                .filter(|&it| self.automaton.productions.is_written(it))
                .collect(),
            tries: self.automaton.tries(stack),
            gave_up: false,
        };
        (conflict, first)
    }

    /// The item that a reading shifts or reduces. A prediction or a guard stands for its alternative.
    fn side(&self, stack: &[Rc<State>], reading: &Reading) -> ConflictSide {
        let (automaton, grammar) = (self.automaton, &self.automaton.productions.grammar);
        let ends = reading.ended.iter().map(|&(instance, _)| (instance, automaton.symbols(instance.1).len()));
        let mut items = ends.clone().take(1).chain(reading.takers.iter().copied()).chain(ends);
        let own = items.find(|&((_, core), _)| core.alternative().is_some());
        let around = self.items_around(stack, own);
        let positions = || around.iter().filter_map(|&((_, core), dot)| self.position(core, dot));
        let item = positions().next().unwrap_or(Position { alternative: AlternativeId::new(0), dot: 0 });
        let owner = positions().find(|at| grammar.rule_of(at.alternative).origin == Origin::Written);
        ConflictSide { item, owner: owner.unwrap_or(item), begun: positions().find(|at| at.dot > 0) }
    }

    /// `item` and those that wait for it at any depth, nearest first, each with its dot.
    fn items_around(&self, stack: &[Rc<State>], item: Option<(Instance, usize)>) -> Vec<(Instance, usize)> {
        let (mut items, mut seen, mut index) = (Vec::from_iter(item), BTreeSet::new(), 0);
        while let Some(&((start, core), _)) = items.get(index) {
            index += 1;
            if let Some(rule) = self.automaton.rule(core).filter(|&rule| seen.insert((start, rule))) {
                let parents = self.automaton.parents(stack, start, rule);
                items.extend(parents.kernel.iter().map(|it| ((start + 1 - it.dot, it.core), it.dot - 1)));
            }
        }
        items
    }

    /// An item in the grammar as written, unless its production is one that the construction has added.
    fn position(&self, core: Core, dot: usize) -> Option<Position> {
        if let Some(peeled) = self.automaton.productions.peeled.get(&core.alternative()?) {
            return Some(Position { alternative: peeled.list, dot: dot + 1 });
        }
        let alternative = core.alternative().filter(|&id| !self.automaton.productions.is_added(id))?;
        let dot = self.automaton.symbols(core)[..dot]
            .iter()
            .filter(|&&it| self.automaton.productions.is_written(it))
            .count();
        Some(Position { alternative, dot })
    }
}
