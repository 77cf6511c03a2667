//! Calls and returns in SSA form. A joined function returns an enum with a variant for each of its goals.

use super::live::{LiveValues, Slot};
use super::{Builder, Point};
use crate::compiled::plan::Purpose;
use crate::compiled::ssa::{Exit, Operation, Role, TrailStep, ValueId, VariantId};
use ll1_grammar::Symbol;
use ll1_rewrite::machine::{Call, FunctionId, NodeId};

impl Builder<'_> {
    /// Takes the slots that a call is given off the stack. Also gives the slots that its result begins as,
    /// which are those or else an empty one, and the callee's node start.
    pub(super) fn begin_call(
        &mut self,
        call: &Call,
        live: &mut LiveValues,
    ) -> (Vec<Slot>, Vec<Slot>, ValueId) {
        let count = self.plan.machine.functions[call.function].given.len();
        let given = live.slots.split_off(live.slots.len() - count);
        let begun = if given.is_empty() { vec![self.here()] } else { given.clone() };
        let node_start = self.node_start(call.side, begun[0].start, live);
        (given, begun, node_start)
    }

    /// Makes the call at the current node, and goes on at the node in `next` for the goal that it returns.
    pub(super) fn call(&mut self, call: Call, next: &[NodeId], mut live: LiveValues) {
        let told = (self.callee_context(call.function, &live), self.callee_follow(&live));
        let (begun, inputs) = self.arguments(&call, told, &mut live);
        self.note(TrailStep::Called, self.site);
        let result = self.define(self.result_role(call.function), Operation::Call(call), inputs);
        self.or_stop(self.stop_in_call(self.site, &live));
        self.note(TrailStep::Returned, self.site);
        self.go_on_after(call, (&begun, result), next, live);
    }

    /// The slots that the result of a call begins as, and its inputs.
    pub(super) fn arguments(
        &mut self,
        call: &Call,
        (context, follow): (Option<ValueId>, Option<ValueId>),
        live: &mut LiveValues,
    ) -> (Vec<Slot>, Vec<ValueId>) {
        let (plan, (given, begun, node_start)) = (self.plan, self.begin_call(call, live));
        let node_start = plan.functions[call.function].nullable_first.as_ref().map(|_| node_start);
        let mut inputs: Vec<ValueId> = [context, node_start, follow].into_iter().flatten().collect();
        for (slot, &symbol) in given.iter().zip(&plan.machine.functions[call.function].given) {
            inputs.extend(plan.usage.of_symbol(symbol).then_some(slot.value));
            inputs.extend(plan.passes_span(symbol).then_some([slot.start, slot.end]).into_iter().flatten());
            inputs.extend(matches!(plan.purpose, Purpose::Tree(_)).then_some(slot.index));
        }
        (begun, inputs)
    }

    pub(super) fn result_role(&self, callee: FunctionId) -> Role {
        let callee = &self.plan.machine.functions[callee];
        if callee.is_joined() { Role::Matched } else { Role::Value(Symbol::Rule(callee.rule)) }
    }

    /// The terminals that are valid after the current call, if its callee checks tokens.
    pub(super) fn callee_follow(&mut self, live: &LiveValues) -> Option<ValueId> {
        let (function, node) = self.site;
        self.valid_at(&self.plan.machine.functions[function].nodes[node].successors(), live)
    }

    /// How many of the slots that a call begins as are needed afterwards. Only a joined callee can hand given
    /// slots back, and so need more than the first.
    pub(super) fn begun_count(&self, callee: FunctionId) -> usize {
        let callee = &self.plan.machine.functions[callee];
        if callee.is_joined() { callee.given.len().max(1) } else { 1 }
    }

    /// Goes on at the node in `next` for the goal that a call has `matched`.
    pub(super) fn go_on_after(
        &mut self,
        call: Call,
        (begun, matched): (&[Slot], ValueId),
        next: &[NodeId],
        mut live: LiveValues,
    ) {
        let caller = self.site.0;
        if let [next] = *next {
            live.slots.push(self.finish(begun[0], matched));
            return self.go(Point::Node(caller, next), live);
        }
        let (own, mut cases) = (self.block, Vec::new());
        for (goal, &next) in next.iter().enumerate() {
            let variant = self.goal_variant(call.function, goal);
            let fields = self.ssa.fresh(&self.ssa.variants[variant].clone());
            let mut values = vec![self.unused; self.plan.machine.functions[call.function].goals[goal].len()];
            for ((index, _), &field) in self.plan.fields(call.function, goal).zip(&fields) {
                values[index] = field;
            }
            self.block = self.ssa.add_block(fields);
            cases.push((variant, self.block));
            let mut live = live.clone();
            live.slots.extend(self.returned(begun, &values));
            self.go(Point::Node(caller, next), live);
        }
        self.ssa.blocks[own].exit = Exit::Dispatch(matched, cases);
    }

    /// The slots of a goal with these values. All but the last are given ones, which lie where they did.
    pub(super) fn returned(&mut self, begun: &[Slot], values: &[ValueId]) -> Vec<Slot> {
        let mut slots: Vec<Slot> =
            begun.iter().zip(values).map(|(&slot, &value)| Slot { value, ..slot }).collect();
        let last = slots.pop().map(|last| self.finish(last, last.value));
        slots.extend(last);
        slots
    }

    /// Returns `goal` from the Rust function.
    pub(super) fn leave(&mut self, goal: usize, live: &LiveValues) {
        let value = if self.plan.machine.functions[self.root].is_joined() {
            let fields =
                self.plan.fields(self.root, goal).map(|(index, _)| live.slots[index].value).collect();
            let variant = self.goal_variant(self.root, goal);
            Some(self.define(Role::Matched, Operation::Pack(variant), fields))
        } else {
            self.plan.output(self.root).map(|_| live.slots[0].value)
        };
        self.exit(Exit::Return(value));
    }

    fn goal_variant(&mut self, function: FunctionId, goal: usize) -> VariantId {
        let fields =
            self.plan.fields(function, goal).map(|(_, symbol)| self.ssa.values.push(Role::Value(symbol)));
        let variant = self.ssa.variants.push(fields.collect());
        self.ssa.goals.insert(variant, (function, goal));
        variant
    }
}
