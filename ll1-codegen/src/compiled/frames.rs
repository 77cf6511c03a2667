//! Estimates from above how much stack the parser pushes between two checks of its depth.
//!
//! An unoptimised function has a slot for each local and each temporary in all of its branches, so a frame is
//! a count of copies of each type. With the calls of checking functions cut, the call graph has no cycle, and
//! the estimate for each type is its longest path. Only the compiler knows the sizes, so the result is an
//! expression.

use super::plan::{Plan, Purpose};
use super::ssa::{Block, Exit, Operation, Role, Ssa, ValueId};
use crate::rust::{number, optional};
use ll1_grammar::{IdVec, Symbol, graph};
use ll1_rewrite::machine::FunctionId;
use proc_macro2::TokenStream;
use std::collections::BTreeMap;

/// How many copies of a value each use of it adds to the frame, beside its local.
mod copies {
    /// It is moved into an argument, a tuple or a result.
    pub const MOVED: usize = 1;
    /// It comes out of a `Result` by `?`.
    pub const UNWRAPPED: usize = 2;
    /// It is packed into a variant, which is a local itself.
    pub const PACKED: usize = 3;
    /// It is a field of a chain's frames, two of which are stored inline.
    pub const SUSPENDED: usize = 8;
    /// It is an operand or the result of a callee that does not parse, such as an action.
    pub const IN_CALLEE: usize = 3;
    /// It is in a callee that stores a chain's first frame, or reads one of the user's tokens.
    pub const IN_RUNTIME: usize = 12;
}

/// What takes room in a frame.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Unit {
    Statement,
    /// A value of the type with this spelling.
    Value(String),
}

#[derive(Clone, Default)]
struct Counts(BTreeMap<Unit, usize>);

impl Counts {
    fn add(&mut self, other: &Self, times: usize) {
        other.0.iter().for_each(|(unit, count)| *self.0.entry(unit.clone()).or_default() += count * times);
    }

    fn raise_to(&mut self, other: &Self) {
        for (unit, &count) in &other.0 {
            let own = self.0.entry(unit.clone()).or_default();
            *own = count.max(*own);
        }
    }
}

/// The frames of the functions written so far.
pub(super) struct Frames<'a> {
    plan: &'a Plan<'a>,
    types: BTreeMap<String, TokenStream>,
    /// Each function's own frame, and the largest of the callees that do not parse.
    functions: IdVec<FunctionId, (Counts, Counts)>,
    /// The largest frame of a region, with such a callee.
    regions: Counts,
}

impl<'a> Frames<'a> {
    pub fn new(plan: &'a Plan<'a>) -> Self {
        Self {
            plan,
            types: BTreeMap::default(),
            functions: plan.functions.map(|_| Default::default()),
            regions: Counts::default(),
        }
    }

    /// Counts the frame of the function `id`, or else of a region, whose body is `ssa`.
    pub fn count(&mut self, id: Option<FunctionId>, ssa: &Ssa) {
        let (plan, mut own, mut suspended) = (self.plan, Counts::default(), Counts::default());
        let mut callee =
            self.of_types(plan.purpose.runs_actions().then(|| plan.scope.input_type()), copies::IN_RUNTIME);
        if let Purpose::Recover(_) = plan.purpose {
            let (name, arguments) = (plan.scope.item("Value"), plan.scope.generics.arguments());
            callee.add(&self.of_types([code!(#name<#arguments>)], copies::IN_CALLEE), 1);
        }
        let frames = ssa.frames.values().filter_map(|frame| frame.stop.as_ref());
        for stop in ssa.blocks.iter().flat_map(Block::stops).chain(frames) {
            *own.0.entry(Unit::Statement).or_default() += 1;
            own.add(&self.of_values(ssa, &stop.reads().collect::<Vec<_>>()), copies::PACKED);
        }
        for block in ssa.blocks.iter() {
            *own.0.entry(Unit::Statement).or_default() += 1 + block.statements.len();
            own.add(&self.of_values(ssa, &block.parameters), 1);
            match &block.exit {
                Exit::Jump(_, arguments) => own.add(&self.of_values(ssa, arguments), copies::MOVED),
                Exit::Return(value) => own.add(&self.of_values(ssa, value.as_slice()), copies::MOVED),
                _ => {}
            }
            for statement in &block.statements {
                let inputs = self.of_values(ssa, &statement.inputs);
                let mut output = self.of_values(ssa, statement.output.as_slice());
                let (mut for_inputs, mut for_output) = (copies::MOVED, 1);
                match &statement.operation {
                    Operation::Match { .. } | Operation::Receive(_) => for_output += copies::UNWRAPPED,
                    Operation::Call(call) => {
                        output.raise_to(&self.of_goals(call.function));
                        for_output += copies::MOVED;
                    }
                    Operation::Build(alternative) if plan.scope.needs[*alternative].can_fail => {
                        output.add(&self.of_types([plan.scope.error_type()], 1), 1);
                        for_output += copies::MOVED + copies::UNWRAPPED;
                    }
                    Operation::Pack(_) => for_inputs = copies::PACKED,
                    Operation::Suspend(_) => {
                        for_inputs = copies::PACKED;
                        suspended.raise_to(&inputs);
                    }
                    _ => {}
                }
                own.add(&inputs, for_inputs);
                own.add(&output, for_output);
                if matches!(statement.operation, Operation::Build(_) | Operation::Push) {
                    let mut action = inputs;
                    action.add(&output, copies::IN_CALLEE);
                    callee.raise_to(&action);
                }
            }
        }
        own.add(&suspended, copies::SUSPENDED);
        let mut storing = Counts::default();
        storing.add(&suspended, copies::IN_RUNTIME);
        callee.raise_to(&storing);
        match id {
            Some(id) => {
                // An operator rule is counted twice, and passes its result through two more methods.
                if plan.functions[id].is_operator_rule {
                    let mut result =
                        self.of_symbols([Symbol::Rule(plan.machine.functions[id].rule)].into_iter());
                    result.raise_to(&self.of_goals(id));
                    own.add(&result, 2 * copies::MOVED);
                }
                self.functions[id].0.raise_to(&own);
                self.functions[id].1.raise_to(&callee);
            }
            None => {
                own.add(&callee, 1);
                self.regions.raise_to(&own);
            }
        }
    }

    /// The parser's constant `LIMITS`.
    pub fn limits(&self) -> TokenStream {
        let plan = self.plan;
        let checks = |id: FunctionId| plan.functions[id].checks_stack;
        let unchecked: graph::Graph<FunctionId> =
            plan.callees.map(|callees| callees.iter().copied().filter(|&callee| !checks(callee)).collect());
        // For each function, what is pushed after its own frame and before the next check.
        let mut beyond = self.functions.map(|(_, callee)| callee.clone());
        let entering = |id: FunctionId, beyond: &IdVec<FunctionId, Counts>| {
            let mut counts = self.functions[id].0.clone();
            counts.add(&beyond[id], usize::from(!checks(id)));
            counts
        };
        let mut longest = Counts::default();
        for id in graph::postorder(&unchecked, plan.emitted.iter().copied()) {
            for &callee in &plan.callees[id] {
                let step = entering(callee, &beyond);
                beyond[id].raise_to(&step);
            }
            longest.raise_to(&beyond[id]);
        }
        for &root in &plan.roots {
            let mut first = entering(root, &beyond);
            first.add(&self.regions, 1);
            longest.raise_to(&first);
        }
        let statements = number(longest.0.get(&Unit::Statement).copied().unwrap_or(0));
        let terms = self.types.iter().filter_map(|(spelling, value_type)| {
            let count = number(*longest.0.get(&Unit::Value(spelling.clone())).filter(|&&count| count > 0)?);
            Some(code!(#count * ::core::mem::size_of::<#value_type>()))
        });
        let (runtime, program) = (plan.scope.runtime, plan.scope.program);
        let (max_depth, budget) = (optional(program.max_depth), optional(program.stack_budget));
        let values = terms.reduce(|sum, term| code!(#sum + #term)).unwrap_or_else(|| code!(0));
        code! {
            const LIMITS: &'static #runtime::Limits =
                &#runtime::Limits { max_depth: #max_depth, budget: #budget, statements: #statements, values: #values };
        }
    }

    /// What the result of a joined function can hold.
    fn of_goals(&mut self, id: FunctionId) -> Counts {
        let (plan, mut largest) = (self.plan, Counts::default());
        let function = &plan.machine.functions[id];
        for goal in (0..function.goals.len()).filter(|_| function.is_joined()) {
            largest.raise_to(&self.of_symbols(plan.fields(id, goal).map(|(_, symbol)| symbol)));
        }
        largest
    }

    fn of_values(&mut self, ssa: &Ssa, values: &[ValueId]) -> Counts {
        self.of_symbols(values.iter().filter_map(|&value| match ssa.values[value] {
            Role::Value(symbol) => Some(symbol),
            _ => None,
        }))
    }

    fn of_symbols(&mut self, symbols: impl Iterator<Item = Symbol>) -> Counts {
        let scope = self.plan.scope;
        self.of_types(symbols.map(|symbol| scope.symbol_type(symbol)), 1)
    }

    fn of_types(&mut self, types: impl IntoIterator<Item = TokenStream>, times: usize) -> Counts {
        let mut counts = Counts::default();
        for value_type in types {
            let spelling = value_type.to_string();
            *counts.0.entry(Unit::Value(spelling.clone())).or_default() += times;
            self.types.entry(spelling).or_insert(value_type);
        }
        counts
    }
}
