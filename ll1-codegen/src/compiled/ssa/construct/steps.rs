//! Matches and marks in SSA form.

use super::Builder;
use super::frames::Continuation;
use super::live::{LiveValues, Slot, slot_values};
use crate::compiled::plan::{Plan, Purpose};
use crate::compiled::ssa::{Operation, Role, TrailStep, ValueId};
use ll1_frontend::program::Build;
use ll1_grammar::{AlternativeId, Id, Symbol, TerminalId};
use ll1_rewrite::machine::{FunctionId, Mark, Node, NodeId, Side, Step};
use ll1_runtime::support::HELPER;
use std::collections::BTreeSet;

/// The matches to which the only way leads from an arm of their terminal alone, through nothing but marks.
pub(super) fn known_matches(plan: &Plan<'_>, functions: &[FunctionId]) -> BTreeSet<(FunctionId, NodeId)> {
    let mut known = BTreeSet::new();
    // A guard may yet make another terminal of the token.
    for &id in functions.iter().filter(|_| plan.scope.program.guards.is_empty()) {
        let (nodes, entrances) = (&plan.machine.functions[id].nodes, plan.machine.functions[id].entrances());
        let choices =
            nodes.iter().filter_map(|node| if let Node::Choice(it) = node { Some(it) } else { None });
        for arm in choices.flat_map(|choice| &choice.arms).filter(|arm| arm.terminals.len() == 1) {
            let mut node = arm.next;
            while entrances[node] == 1 && node != NodeId::START {
                match nodes[node] {
                    Node::Step(Step::Run { .. }, next) => node = next,
                    Node::Step(Step::Match(terminal), _) if arm.terminals.contains(terminal) => {
                        known.insert((id, node));
                        break;
                    }
                    _ => break,
                }
            }
        }
    }
    known
}

impl Builder<'_> {
    /// The current node, which leads to `next`.
    pub(super) fn step(&mut self, step: &Step, next: NodeId, live: &mut LiveValues) {
        let (function, node) = self.site;
        match *step {
            Step::Match(terminal) => self.consume(terminal, next, live),
            Step::Call(_) => unreachable!("a call can lead to several nodes"),
            Step::Run { mark: Mark::Reduce(alternative), above, side } => {
                self.reduce(alternative, (above, side), next, live)
            }
            Step::Run { mark, above, .. } => {
                let end = live.slots.len() - above;
                let taken: Vec<Slot> =
                    live.slots.drain(end - mark.effect(&self.plan.scope.program.grammar).0..end).collect();
                self.suspend(Continuation::Defer(function, mark), slot_values(&taken));
            }
            Step::Refuse(ref terminals) => {
                self.add(Operation::Refuse(terminals.clone()), vec![]);
                self.or_stop(self.stop_at(node, live));
            }
        }
    }

    fn consume(&mut self, terminal: TerminalId, next: NodeId, live: &mut LiveValues) {
        let (begun, is_known) = (self.here(), self.known_matches.contains(&self.site));
        let mode = Vec::from_iter(self.transition(Role::Mode, live, |it| it.mode.index()));
        let value = self.define(
            Role::Value(Symbol::Terminal(terminal)),
            Operation::Match { terminal, is_known },
            mode,
        );
        self.or_stop(self.stop_at(self.site.1, live));
        self.note(TrailStep::Matched, self.site);
        live.slots.push(self.finish(begun, value));
        self.check_token(next, live);
    }

    /// Reduces the slots of `alternative`, under `above` others. If its action fails, the interpreter goes on
    /// at `next`.
    pub(super) fn reduce(
        &mut self,
        alternative: AlternativeId,
        (above, side): (usize, Side),
        next: NodeId,
        live: &mut LiveValues,
    ) {
        let (written, end) =
            (&self.plan.scope.program.grammar.alternatives[alternative], live.slots.len() - above);
        let first = end - written.symbols.len();
        let children: Vec<Slot> = live.slots.drain(first..end).collect();
        let whole = match (children.first(), children.last(), live.slots.get(first)) {
            (Some(&first), Some(last), _) => Slot { end: last.end, ..first },
            (.., Some(&next)) => Slot { end: next.before, ..next },
            _ => self.here(),
        };
        live.slots.insert(first, Slot { value: self.unused, ..whole });
        match self.plan.purpose {
            Purpose::Parse | Purpose::Recover(_) => {
                live.slots[first].value = self.build(alternative, &children, (whole, side), live);
                if self.plan.scope.needs[alternative].can_fail {
                    self.or_stop(self.stop_with(next, live, (above, written.rule), true));
                }
            }
            Purpose::Tree(bytecode) => {
                let is_entry = |symbol: Symbol| {
                    symbol.rule().is_none_or(|rule| !matches!(bytecode.kind(rule), 0 | HELPER))
                };
                let (kind, has_one_child) =
                    (bytecode.kind(written.rule), matches!(written.symbols[..], [only] if is_entry(only)));
                self.add_node(kind, has_one_child, &mut live.slots[first..]);
            }
            Purpose::ReadAhead => {}
        }
    }

    fn build(
        &mut self,
        alternative: AlternativeId,
        children: &[Slot],
        (whole, side): (Slot, Side),
        live: &LiveValues,
    ) -> ValueId {
        let (scope, needs) = (self.plan.scope, &self.plan.scope.needs[alternative]);
        let mut inputs: Vec<ValueId> = needs.values.iter().map(|&index| children[index].value).collect();
        if needs.is_located() {
            let node_start = self.node_start(side, whole.start, live);
            let span = self.define(Role::Span, Operation::Span, vec![whole.start, whole.end, node_start]);
            for Slot { start, end, .. } in needs.spans.iter().map(|&index| children[index]) {
                inputs.push(self.define(Role::Span, Operation::ChildSpan, vec![start, end, span]));
            }
            inputs.push(span);
        }
        match (&scope.program.builds[alternative], &inputs[..]) {
            (Build::Select(_), &[only]) if !scope.converts(alternative) => only,
            (Build::Push, &[list, _]) => {
                self.add(Operation::Push, inputs);
                list
            }
            _ => self.define(
                Role::Value(Symbol::Rule(scope.program.grammar.alternatives[alternative].rule)),
                Operation::Build(alternative),
                inputs,
            ),
        }
    }

    /// Adds a node of this `kind`, unless that is zero, over the first of `slots`.
    fn add_node(&mut self, kind: u16, has_one_child: bool, slots: &mut [Slot]) {
        if kind != 0 {
            self.add(
                Operation::Node { kind, has_one_child },
                slots.iter().take(2).map(|slot| slot.index).collect(),
            );
            for later in slots[1..].iter_mut().filter(|_| kind != HELPER) {
                later.index = self.define(Role::Index, Operation::Index, vec![later.index]);
            }
        }
    }
}
