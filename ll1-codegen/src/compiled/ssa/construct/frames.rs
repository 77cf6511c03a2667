//! Turns right recursion into a loop with an explicit stack, by defunctionalising the continuations of its
//! calls (Reynolds, *Definitional Interpreters for Higher-Order Programming Languages*, 1972).
//!
//! Each call site becomes a variant of a `Frame` enum that holds its live values. The call pushes a frame and
//! jumps to the callee's start, and a return pops a frame and matches on it.

use super::live::{LiveValues, Slot, slots_of};
use super::{Builder, Point, Task};
use crate::compiled::ssa::{Exit, Frame, Operation, Role, TrailStep, ValueId, VariantId};
use ll1_grammar::{Id, Symbol};
use ll1_rewrite::machine::{Call, FunctionId, Mark, Node, NodeId, Step};

/// What to do when a frame is popped.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Continuation {
    Defer(FunctionId, Mark),
    /// The callee of a flat call, and the node that makes it.
    Call {
        callee: FunctionId,
        caller: FunctionId,
        node: NodeId,
    },
}

impl Builder<'_> {
    pub(super) fn jump(&mut self, waiting: Continuation, call: &Call, mut live: LiveValues) {
        let (slots, begun, node_start) = self.begin_call(call, &mut live);
        let callee = &self.plan.machine.functions[call.function];
        let follow = self.callee_follow(&live).unwrap_or(self.unused);
        self.note(TrailStep::Called, self.site);
        if self.needs_frames {
            let kept = &begun[..self.begun_count(call.function)];
            let end = |slot: &Slot| if callee.is_joined() { slot.end } else { self.unused };
            live.slots.extend(kept.iter().map(|slot| Slot { value: self.unused, end: end(slot), ..*slot }));
            self.suspend(waiting, live.values());
        }
        let has_powers = callee.binding_powers.len() > 1;
        let min_power = if has_powers {
            self.define(Role::MinPower, Operation::Constant(call.min_power.index()), vec![])
        } else {
            self.unused
        };
        let context = self.callee_context(call.function, &live).unwrap_or(self.unused);
        let live = self.enter(call.function, LiveValues { min_power, context, node_start, follow, slots });
        self.go(Point::Node(call.function, NodeId::START), live);
    }

    pub(super) fn suspend(&mut self, waiting: Continuation, values: Vec<ValueId>) {
        let variant = self.frames.get(&waiting).copied().unwrap_or_else(|| self.add_frame(waiting, &values));
        self.add(Operation::Suspend(variant), values);
    }

    fn add_frame(&mut self, waiting: Continuation, values: &[ValueId]) -> VariantId {
        let fields = self.ssa.fresh(values);
        let symbol = |&field: &ValueId| {
            if let Role::Value(symbol) = self.ssa.values[field] { Some(symbol) } else { None }
        };
        let symbol = fields
            .iter()
            .rev()
            .find_map(symbol)
            .unwrap_or(Symbol::Rule(self.plan.machine.functions[self.root].rule));
        let frame = Frame { symbol, stop: self.stop_of_frame(waiting, &fields) };
        let variant = self.ssa.variants.push(fields);
        self.ssa.frames.insert(variant, frame);
        self.frames.insert(waiting, variant);
        variant
    }

    pub(super) fn begin_resumption(&mut self, task: Task) {
        let mut empty = None;
        if let Point::Return(function, goal) = task.point
            && function == self.root
        {
            self.block = self.ssa.add_block(Vec::new());
            self.leave(goal, &task.live);
            empty = Some(self.block);
        } else if let (Point::Fold(function, node, top), Some(_)) = (task.point, self.region)
            && let Node::Step(Step::Run { above, .. }, _) = self.plan.machine.functions[function].nodes[node]
        {
            // The rest of the chain began before the region was entered, so the interpreter has it.
            (self.block, self.site) = (self.ssa.add_block(Vec::new()), (function, node));
            self.stop_with(node, &task.live, (above, top), false)
                .into_iter()
                .for_each(|stop| self.exit(Exit::Stop(stop)));
            empty = Some(self.block);
        }
        self.ssa.blocks[task.block].exit = Exit::Resume(Vec::new(), empty);
        self.resumptions.push(task);
    }

    /// Gives a fold or a return a case for each frame that may wait for it and has none yet.
    pub(super) fn add_cases(&mut self, index: usize) {
        let Task { block, ref live, point } = self.resumptions[index];
        let live = live.clone();
        for (&waiting, &variant) in self.frames.clone().iter() {
            let Exit::Resume(cases, _) = &self.ssa.blocks[block].exit else { continue };
            if !self.awaits(waiting, point) || cases.iter().any(|&(known, _)| known == variant) {
                continue;
            }
            let saved = self.ssa.fresh(&self.ssa.variants[variant].clone());
            self.block = self.ssa.add_block(saved.clone());
            if let Exit::Resume(cases, _) = &mut self.ssa.blocks[block].exit {
                cases.push((variant, self.block));
            }
            self.resume(waiting, &saved, point, live.clone());
        }
    }

    fn awaits(&self, waiting: Continuation, point: Point) -> bool {
        match (waiting, point) {
            (Continuation::Call { callee, .. }, Point::Return(function, _)) => callee == function,
            (
                Continuation::Defer(owner, Mark::Defer { alternative, goal, .. }),
                Point::Fold(function, node, top),
            ) => {
                let fold = &self.plan.machine.functions[function].nodes[node];
                let last = self.plan.scope.program.grammar.alternatives[alternative].symbols.last();
                owner == function
                    && last == Some(&Symbol::Rule(top))
                    && matches!(*fold, Node::Step(Step::Run { mark: Mark::Fold { goal: own, .. }, .. }, _) if own == goal)
            }
            _ => false,
        }
    }

    fn resume(&mut self, waiting: Continuation, saved: &[ValueId], point: Point, mut live: LiveValues) {
        match (waiting, point) {
            (Continuation::Call { callee, caller, node }, Point::Return(_, goal)) => {
                let (functions, mut restored) =
                    (&self.plan.machine.functions, LiveValues::from_values(saved));
                let begun = restored.slots.split_off(restored.slots.len() - self.begun_count(callee));
                self.note(TrailStep::Returned, (caller, node));
                let values: Vec<ValueId> = live.slots.iter().map(|slot| slot.value).collect();
                restored.slots.extend(self.returned(&begun, &values));
                self.go(Point::Node(caller, functions[caller].nodes[node].successors()[goal]), restored);
            }
            (
                Continuation::Defer(_, Mark::Defer { alternative, outermost, .. }),
                Point::Fold(function, node, _),
            ) => {
                let fold = &self.plan.machine.functions[function].nodes[node];
                let Node::Step(Step::Run { above, side, .. }, next) = *fold else { return };
                let last = live.slots.len() - above - 1;
                live.slots.splice(last..last, slots_of(saved));
                self.site = (function, node);
                self.reduce(alternative, (above, side), if outermost { next } else { node }, &mut live);
                let rule = self.plan.scope.program.grammar.alternatives[alternative].rule;
                self.go(
                    if outermost { Point::Node(function, next) } else { Point::Fold(function, node, rule) },
                    live,
                );
            }
            _ => {}
        }
    }
}
