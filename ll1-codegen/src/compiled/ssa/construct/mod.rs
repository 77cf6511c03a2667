//! SSA construction by abstract interpretation of the machine's value stack.
//!
//! Each slot is tracked as SSA values: its semantic value and three input offsets. A node with several
//! predecessors gets a block parameter for every live value, and [`super::simplify`] removes those not
//! needed.

mod calls;
mod frames;
mod live;
mod roots;
mod steps;
mod stops;

use super::{Arm, BlockId, Choice, Exit, Operation, Role, Ssa, Statement, Stop, ValueId, VariantId};
use crate::compiled::plan::{Plan, Purpose, Root};
use crate::resilient::Region;
use frames::Continuation;
use live::{LiveValues, Slot};
use ll1_grammar::{RuleId, Symbol};
use ll1_modes::Transition;
use ll1_rewrite::machine::{self, FunctionId, Mark, Node, NodeId, Side, Step};
use std::collections::{BTreeMap, BTreeSet};

/// A place that several paths may lead to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Point {
    Node(FunctionId, NodeId),
    /// Within the `Fold` at this node, with a value of this rule on top.
    Fold(FunctionId, NodeId, RuleId),
    /// This member of a chain has matched this goal, and the newest frame says who asked.
    Return(FunctionId, usize),
}

/// A block whose statements and exit are still to be written.
struct Task {
    block: BlockId,
    live: LiveValues,
    point: Point,
}

struct Builder<'a> {
    plan: &'a Plan<'a>,
    /// The function that the code starts in, and the region of it if the code is only that.
    root: FunctionId,
    region: Option<&'a Region>,
    /// Whether the flat calls of its chain are jumps, and whether they push frames.
    jumps: bool,
    needs_frames: bool,
    /// The matches of a terminal that a choice has just found.
    known_matches: BTreeSet<(FunctionId, NodeId)>,
    ssa: Ssa,
    block: BlockId,
    /// The node that is being translated.
    site: (FunctionId, NodeId),
    unused: ValueId,
    /// For the points with several ways in, their block once it is made.
    joins: BTreeMap<Point, Option<BlockId>>,
    frames: BTreeMap<Continuation, VariantId>,
    tasks: Vec<Task>,
    /// The folds and returns. Their cases are written last, when the frames are known.
    resumptions: Vec<Task>,
}

pub(super) fn construct(plan: &Plan<'_>, start: Root<'_>) -> Ssa {
    let (root, region) = match start {
        Root::Function(id) | Root::Recursion(id) => (id, None),
        Root::Entry(index) => (plan.machine.entries[index], None),
        Root::Region(_, region) => (region.function, Some(region)),
    };
    let mut ssa = Ssa::default();
    let (unused, block) = (ssa.values.push(Role::Unused), ssa.add_block(Vec::new()));
    let jumps = matches!(start, Root::Function(_)) && !plan.functions[root].chain.is_empty();
    let needs_frames = jumps && !plan.is_tail_call_chain(root);
    let (frames, tasks, resumptions) = Default::default();
    let members = if jumps { plan.members(root) } else { vec![root] };
    let (joins, known_matches) =
        (roots::joins(plan, &members, region, jumps), steps::known_matches(plan, &members));
    let mut builder = Builder {
        plan,
        root,
        region,
        jumps,
        needs_frames,
        known_matches,
        ssa,
        block,
        site: (root, NodeId::START),
        unused,
        joins,
        frames,
        tasks,
        resumptions,
    };
    builder.begin(start);
    // A resumed frame may lead to code that suspends another kind, so this goes on until none is new.
    while !builder.tasks.is_empty() {
        while let Some(task) = builder.tasks.pop() {
            builder.follow(task);
        }
        let mut index = 0;
        while index < builder.resumptions.len() {
            builder.add_cases(index);
            index += 1;
        }
    }
    builder.ssa
}

impl Builder<'_> {
    /// The live values at the start of `function`, given where its caller's node starts.
    fn enter(&mut self, function: FunctionId, live: LiveValues) -> LiveValues {
        let node_start = match self.plan.functions[function].nullable_first {
            Some(_) => self.locate(Role::NodeStart, Operation::NodeStart(function), vec![live.node_start]),
            None => live
                .slots
                .first()
                .map_or_else(|| self.locate(Role::NodeStart, Operation::Start, vec![]), |slot| slot.start),
        };
        LiveValues { node_start, ..live }
    }

    fn add(&mut self, operation: Operation, inputs: Vec<ValueId>) {
        self.ssa.blocks[self.block].statements.push(Statement {
            output: None,
            operation,
            inputs,
            stop: None,
        });
    }

    fn define(&mut self, role: Role, operation: Operation, inputs: Vec<ValueId>) -> ValueId {
        let output = self.ssa.values.push(role);
        self.ssa.blocks[self.block].statements.push(Statement {
            output: Some(output),
            operation,
            inputs,
            stop: None,
        });
        output
    }

    /// Says what is left if the last statement fails.
    fn or_stop(&mut self, stop: Option<Stop>) {
        if let Some(last) = self.ssa.blocks[self.block].statements.last_mut() {
            last.stop = stop.map(Box::new);
        }
    }

    /// Defines a value that only spans need.
    fn locate(&mut self, role: Role, operation: Operation, inputs: Vec<ValueId>) -> ValueId {
        if self.plan.tracks_spans { self.define(role, operation, inputs) } else { self.unused }
    }

    /// A `part` of what the current match or call does in the function's context, if there are modes.
    fn transition(
        &mut self,
        role: Role,
        live: &LiveValues,
        part: fn(&Transition) -> usize,
    ) -> Option<ValueId> {
        let row: Vec<usize> = self.plan.contexts?.transitions[&self.site].iter().map(part).collect();
        Some(match row.iter().all(|&cell| cell == row[0]) {
            true => self.define(role, Operation::Constant(row[0]), vec![]),
            false => self.define(role, Operation::LookUp(row), vec![live.context]),
        })
    }

    /// The context that the current call passes, if its callee takes one.
    fn callee_context(&mut self, callee: FunctionId, live: &LiveValues) -> Option<ValueId> {
        self.plan
            .takes_context(callee)
            .then(|| self.transition(Role::Context, live, |it| it.context))
            .flatten()
    }

    /// An empty slot at the next token.
    fn here(&mut self) -> Slot {
        let start = self.locate(Role::Start, Operation::Start, vec![]);
        let end = self.locate(Role::End, Operation::PreviousEnd, vec![]);
        let is_tree = matches!(self.plan.purpose, Purpose::Tree(_));
        let index = if is_tree { self.define(Role::Index, Operation::Index, vec![]) } else { self.unused };
        Slot { value: self.unused, before: end, start, end, index }
    }

    /// The slot that began as `begun`, now that it has its value.
    fn finish(&mut self, begun: Slot, value: ValueId) -> Slot {
        Slot { value, end: self.locate(Role::End, Operation::PreviousEnd, vec![]), ..begun }
    }

    fn node_start(&mut self, side: Side, start: ValueId, live: &LiveValues) -> ValueId {
        match side {
            Side::Next => start,
            Side::Previous => self.locate(Role::NodeStart, Operation::Nowhere, vec![]),
            Side::Inherited => live.node_start,
        }
    }

    fn exit(&mut self, exit: Exit) {
        self.ssa.blocks[self.block].exit = exit;
    }

    /// Continues at `point`: in the current block, if that is its only predecessor.
    fn go(&mut self, point: Point, live: LiveValues) {
        if matches!(point, Point::Node(..)) && !self.joins.contains_key(&point) {
            return self.tasks.push(Task { block: self.block, live, point });
        }
        let arguments = live.values();
        let block = self.joins.get(&point).copied().flatten().unwrap_or_else(|| {
            let parameters = self.ssa.fresh(&arguments);
            let (live, block) = (LiveValues::from_values(&parameters), self.ssa.add_block(parameters));
            self.joins.insert(point, Some(block));
            self.tasks.push(Task { block, live, point });
            block
        });
        // A value that was only passed up from a token is better named for a rule.
        for (&parameter, &argument) in self.ssa.blocks[block].parameters.iter().zip(&arguments) {
            if let (Role::Value(Symbol::Terminal(_)), role @ Role::Value(_)) =
                (self.ssa.values[parameter], self.ssa.values[argument])
            {
                self.ssa.values[parameter] = role;
            }
        }
        self.exit(Exit::Jump(block, arguments));
    }

    fn follow(&mut self, task: Task) {
        self.block = task.block;
        let Point::Node(function, node) = task.point else { return self.begin_resumption(task) };
        let mut live = task.live;
        self.site = (function, node);
        if let Some(stop) = self.must_stop().then(|| self.stop_at(node, &live)).flatten() {
            return self.exit(Exit::Stop(stop));
        }
        if self.plan.scope.decisions.contains(&self.site) && !matches!(self.plan.purpose, Purpose::ReadAhead)
        {
            self.add(Operation::Decide, vec![]);
            self.check_token(node, &live);
        }
        match &self.plan.machine.functions[function].nodes[node] {
            &Node::Return(goal) if self.needs_frames => {
                self.go(
                    Point::Return(function, goal),
                    LiveValues {
                        min_power: self.unused,
                        context: self.unused,
                        node_start: self.unused,
                        follow: self.unused,
                        ..live
                    },
                );
            }
            &Node::Return(goal) => self.leave(goal, &live),
            Node::Choice(choice) => self.choose(function, choice, &live),
            Node::Test(test) => {
                let context = self.callee_context(test.function, &live);
                let mut branch = |next| self.branch(function, next, &live);
                let (passed, failed) = (branch(test.passed), test.failed.map(branch));
                self.ssa.blocks[task.block].exit =
                    Exit::Test(test.index_in(&self.plan.tests), context, passed, failed);
            }
            Node::Step(Step::Call(call), _) | Node::Join(call, _)
                if self.jumps && self.plan.is_jump(self.root, call) =>
            {
                self.jump(Continuation::Call { callee: call.function, caller: function, node }, call, live);
            }
            Node::Step(Step::Call(call), next) => self.call(*call, &[*next], live),
            Node::Join(call, next) => self.call(*call, next, live),
            Node::Step(Step::Run { mark: Mark::Fold { from, .. }, .. }, _) => {
                self.go(Point::Fold(function, node, *from), live)
            }
            Node::Step(step, next) => {
                self.step(step, *next, &mut live);
                self.go(Point::Node(function, *next), live);
            }
        }
    }

    /// A new block that goes on at `next`.
    fn branch(&mut self, function: FunctionId, next: NodeId, live: &LiveValues) -> BlockId {
        let block = self.ssa.add_block(Vec::new());
        self.block = block;
        self.go(Point::Node(function, next), live.clone());
        block
    }

    fn choose(&mut self, function: FunctionId, choice: &machine::Choice, live: &LiveValues) {
        let own = self.block;
        let mut branch = |next| self.branch(function, next, live);
        let arm = |arm: &machine::Arm| Arm {
            terminals: arm.terminals.clone(),
            checks_power: arm.checks_power,
            block: branch(arm.next),
        };
        let arms: Vec<Arm> = choice.arms.iter().map(arm).collect();
        let min_power = arms.iter().any(|arm| arm.checks_power).then_some((live.min_power, function));
        let otherwise = choice.otherwise.map(branch).or_else(|| self.stop_at_error(live));
        self.ssa.blocks[own].exit = Exit::Choice(Choice { arms, otherwise, min_power });
    }
}
