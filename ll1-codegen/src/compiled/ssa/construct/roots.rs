//! How a Rust function begins: with what its caller passes, or with what the interpreter hands over.

use super::live::{LiveValues, Slot};
use super::{Builder, Point};
use crate::compiled::plan::{Plan, Purpose, Root};
use crate::compiled::ssa::{BlockId, Exit, Operation, Place, Role, TrailStep, ValueId};
use crate::resilient::{Region, returns};
use ll1_grammar::{Symbol, TerminalId, TerminalSet};
use ll1_rewrite::machine::{BindingPowerId, Call, FunctionId, Mark, Node, NodeId, Side, Step};
use std::collections::BTreeMap;

/// The merge nodes of `functions`: those with several predecessors.
pub(super) fn joins(
    plan: &Plan<'_>,
    functions: &[FunctionId],
    region: Option<&Region>,
    jumps: bool,
) -> BTreeMap<Point, Option<BlockId>> {
    let mut joins = BTreeMap::default();
    for &member in functions {
        let nodes = &plan.machine.functions[member].nodes;
        let mut entrances = nodes.map(|_| 0);
        match region {
            Some(region) => entrances[region.entry] = 1,
            None => entrances[NodeId::START] = if jumps { 2 } else { 1 },
        }
        for (_, node) in nodes.entries().filter(|(id, _)| region.is_none_or(|it| it.nodes.contains(id))) {
            let ways =
                if matches!(node, Node::Step(Step::Run { mark: Mark::Fold { .. }, .. }, _)) { 2 } else { 1 };
            for next in node.successors() {
                entrances[next] += ways;
            }
        }
        // Each path returns for itself.
        for id in nodes.ids() {
            if entrances[id] > 1 && !matches!(nodes[id], Node::Return(_)) {
                joins.insert(Point::Node(member, id), None);
            }
        }
    }
    joins
}

impl Builder<'_> {
    pub(super) fn begin(&mut self, root: Root<'_>) {
        match root {
            Root::Function(id) | Root::Recursion(id) => {
                let live = self.parameters();
                if self.plan.functions[id].checks_stack {
                    self.add(Operation::CheckDepth, vec![]);
                    self.or_stop(self.stop_at(NodeId::START, &live));
                }
                self.go(Point::Node(id, NodeId::START), live);
            }
            Root::Entry(index) => self.call_entry(index),
            Root::Region(index, region) => {
                let live = self.receive(index, region);
                match region.nodes.is_empty() {
                    true => self.call_whole_function(live),
                    false => self.go(Point::Node(region.function, region.entry), live),
                }
            }
        }
    }

    /// Declares the parameters that come after the depth and the context.
    fn parameters(&mut self) -> LiveValues {
        let (plan, function) = (self.plan, &self.plan.machine.functions[self.root]);
        let mut declare = |role, is_wanted: bool| {
            let value = is_wanted.then(|| self.ssa.values.push(role));
            self.ssa.blocks[self.block].parameters.extend(value);
            value.unwrap_or(self.unused)
        };
        let min_power = declare(Role::MinPower, function.binding_powers.len() > 1);
        let context = declare(Role::Context, plan.takes_context(self.root));
        let node_start = declare(Role::NodeStart, plan.functions[self.root].nullable_first.is_some());
        let follow = declare(Role::Follow, matches!(plan.purpose, Purpose::Recover(_)));
        let given = function.given.iter().map(|&symbol| {
            let value = declare(Role::Value(symbol), plan.usage.of_symbol(symbol));
            let (start, end) = (
                declare(Role::Start, plan.passes_span(symbol)),
                declare(Role::End, plan.passes_span(symbol)),
            );
            let index = declare(Role::Index, matches!(plan.purpose, Purpose::Tree(_)));
            Slot { value, before: start, start, end, index }
        });
        let slots = given.collect::<Vec<_>>();
        self.enter(self.root, LiveValues { min_power, context, node_start, follow, slots })
    }

    /// The live values at the entry of the region with this index. No token counts as valid after its
    /// function, since the loop would end there anyway.
    fn receive(&mut self, index: usize, region: &Region) -> LiveValues {
        let follow = self.define(Role::Follow, Operation::Union(TerminalSet::default()), vec![]);
        let symbols = self.symbols_at((region.function, region.entry));
        let mut receive = |role, index| self.define(role, Operation::Receive(index), vec![]);
        let [min_power, context, node_start] =
            [Role::MinPower, Role::Context, Role::NodeStart].map(|role| receive(role, index));
        let slots = symbols[symbols.len() - region.slots..].iter().enumerate().map(|(slot, &symbol)| {
            let roles = [Role::Value(symbol), Role::Before, Role::Start, Role::End, Role::Index];
            let [value, before, start, end, index] = roles.map(|role| receive(role, slot));
            Slot { value, before, start, end, index }
        });
        LiveValues { min_power, context, node_start, follow, slots: slots.collect() }
    }

    /// Calls the function that the interpreter has just entered, and stops where that returns. The callee's
    /// frame is the interpreter's, so this has none to leave.
    fn call_whole_function(&mut self, mut live: LiveValues) {
        let (id, function) = (self.root, &self.plan.machine.functions[self.root]);
        let call = Call { function: id, min_power: BindingPowerId::NONE, flat: true, side: Side::Inherited };
        let context = self.plan.takes_context(id).then_some(live.context);
        let follow = matches!(self.plan.purpose, Purpose::Recover(_)).then_some(live.follow);
        let (begun, mut inputs) = self.arguments(&call, (context, follow), &mut live);
        inputs.splice(..0, (function.binding_powers.len() > 1).then_some(live.min_power));
        let result = self.define(self.result_role(id), Operation::Call(call), inputs);
        self.go_on_after(call, (&begun, result), &returns(function).unwrap_or_default(), live);
    }

    /// Calls the entry point with this index, and stops before the end of the input is matched.
    fn call_entry(&mut self, index: usize) {
        let (plan, function, unused) = (self.plan, self.root, self.unused);
        let (address, end) = (index as u32, plan.machine.entries.len() as u32);
        let begun = self.here();
        let contexts = plan.contexts.filter(|_| plan.takes_context(function));
        let context =
            contexts.map(|it| self.define(Role::Context, Operation::Constant(it.entries[index]), vec![]));
        let node_start = plan.functions[function].nullable_first.as_ref().map(|_| begun.start);
        let follow = matches!(plan.purpose, Purpose::Recover(_)).then(|| {
            self.define(Role::Follow, Operation::Union(TerminalSet::single(TerminalId::END)), vec![])
        });
        let inputs: Vec<ValueId> = [context, node_start, follow].into_iter().flatten().collect();
        let call = Call { function, min_power: BindingPowerId::NONE, flat: false, side: Side::Inherited };
        let symbol = Symbol::Rule(plan.machine.functions[function].rule);

        if follow.is_some() {
            let first = Operation::Union(plan.lookaheads[function][NodeId::START].clone());
            let valid = self.define(Role::Follow, first, vec![]);
            self.add(Operation::CheckToken, vec![valid]);
            self.or_stop(self.stop(Place::Address(address), unused, &[], &[]));
        }
        self.note_at(TrailStep::Called, address);
        let value = self.define(Role::Value(symbol), Operation::Call(call), inputs);
        self.or_stop(self.stop(Place::Address(address), unused, &[], &[]));
        self.note_at(TrailStep::Returned, address);
        let slot = self.finish(begun, value);
        if let Some(stop) = self.stop(Place::Address(end), unused, &[symbol], &[slot]) {
            self.exit(Exit::Stop(stop));
        }
    }
}
