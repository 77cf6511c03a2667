//! Decides which functions of the machine become Rust functions, what each takes, and which are inlined.
//!
//! A strongly connected component of flat calls becomes one function with a loop. Inlining is bottom-up over
//! the call graph with a size limit, and a small operator rule is specialised for each binding power.

use crate::chains::chains;
use crate::resilient::{Bytecode, Region};
use crate::scope::Scope;
use crate::usage::Usage;
use ll1_frontend::program::Build;
use ll1_grammar::{AlternativeId, IdVec, Symbol, TerminalId, TerminalSet, graph};
use ll1_modes::Contexts;
use ll1_rewrite::machine::{BindingPowerId, Call, Condition, FunctionId, Machine, Mark, Node, NodeId, Step};
use proc_macro2::TokenStream;
use std::cmp::Reverse;

/// A function with no more steps than this, its inlined callees' included, is inlined into every caller.
const SMALL: usize = 24;

/// The most steps that one function grows to, by inlining or by its copies together.
const LARGE: usize = 8 * SMALL;

/// See [`Plan::weight`].
mod weights {
    pub const VALUE: usize = 12;
    pub const TREE_NODE: usize = 2;
    pub const STEP_WITH_STOP: usize = 3;
}

/// The most nodes in a machine that [`is_small`].
const SMALL_MACHINE: usize = 200;

/// Whether a parser is small enough for each step to have its own copy of the code for a token. In a larger
/// one that is no faster, and takes three times as long to build.
pub(super) fn is_small(machine: &Machine) -> bool {
    machine.functions.iter().map(|function| function.nodes.len()).sum::<usize>() <= SMALL_MACHINE
}

/// What the machine is compiled for.
#[derive(Clone, Copy)]
pub(super) enum Purpose<'a> {
    /// `parse_S`.
    Parse,
    /// The valid stretches of `recover_S`. It stops where the interpreter of this bytecode must take over.
    Recover(&'a Bytecode<'a>),
    /// Those of `tree_S`.
    Tree(&'a Bytecode<'a>),
    /// The recogniser that decides each `#[try]`.
    ReadAhead,
}

/// What one Rust function runs.
#[derive(Clone, Copy)]
pub(super) enum Root<'a> {
    Function(FunctionId),
    /// The same, but its flat calls are calls too.
    Recursion(FunctionId),
    /// For the interpreter, the call of the entry point with this index.
    Entry(usize),
    /// For the interpreter, the region with this index.
    Region(usize, &'a Region),
}

pub(super) struct Plan<'a> {
    pub scope: &'a Scope<'a>,
    pub usage: &'a Usage,
    pub machine: &'a Machine,
    pub purpose: Purpose<'a>,
    /// The mode after each match, if matches say that.
    pub contexts: Option<&'a Contexts>,
    /// See [`Machine::tests`].
    pub tests: Vec<(FunctionId, &'a Condition)>,
    /// See [`Machine::lookaheads`]. It is empty unless there is a use for it.
    pub lookaheads: IdVec<FunctionId, IdVec<NodeId, TerminalSet>>,
    /// Whether any code needs to know where a slot lies.
    pub tracks_spans: bool,
    /// The functions that are called from outside.
    pub roots: Vec<FunctionId>,
    /// The Rust functions, callers first.
    pub emitted: Vec<FunctionId>,
    pub functions: IdVec<FunctionId, FunctionPlan>,
    /// What each Rust function calls.
    pub callees: graph::Graph<FunctionId>,
}

#[derive(Default)]
pub(super) struct FunctionPlan {
    /// The functions whose flat calls of each other are a loop within this one. It is among them.
    pub chain: Vec<FunctionId>,
    /// What it can start with, if it can also match nothing and an action needs a span. It then takes a
    /// `node_start`.
    pub nullable_first: Option<TerminalSet>,
    pub takes_depth: bool,
    /// Whether it starts with a check of the stack.
    pub checks_stack: bool,
    pub is_inlined: bool,
    /// Whether its minimum binding power is a constant parameter. Each level then has its own branches, which
    /// are predicted better.
    pub is_copied_for_powers: bool,
    /// Whether it is also small enough to be inlined into itself: see [`super::operators`].
    pub is_operator_rule: bool,
}

impl<'a> Purpose<'a> {
    /// The bytecode whose interpreter takes over where the code stops.
    pub fn bytecode(self) -> Option<&'a Bytecode<'a>> {
        if let Self::Recover(bytecode) | Self::Tree(bytecode) = self { Some(bytecode) } else { None }
    }

    pub fn runs_actions(self) -> bool {
        matches!(self, Self::Parse | Self::Recover(_))
    }

    /// Whether the code notes what is expected, for the sake of an error.
    pub fn tracks_expected(self) -> bool {
        self.bytecode().is_none()
    }
}

impl<'a> Plan<'a> {
    pub fn new(
        scope: &'a Scope<'a>,
        usage: &'a Usage,
        machine: &'a Machine,
        purpose: Purpose<'a>,
        contexts: Option<&'a Contexts>,
    ) -> Self {
        let places_empty_nodes = match purpose {
            Purpose::Parse => scope.needs.iter().any(|needs| needs.is_located()),
            Purpose::Recover(bytecode) => bytecode.tracks_spans,
            Purpose::Tree(_) | Purpose::ReadAhead => false,
        };
        let has_lookaheads = places_empty_nodes || matches!(purpose, Purpose::Recover(_));
        let mut plan = Self {
            scope,
            usage,
            machine,
            purpose,
            contexts,
            tests: machine.tests(),
            lookaheads: if has_lookaheads { machine.lookaheads() } else { IdVec::default() },
            tracks_spans: places_empty_nodes || purpose.bytecode().is_some(),
            roots: Vec::new(),
            emitted: Vec::new(),
            functions: chains(machine)
                .map(|chain| FunctionPlan { chain: chain.clone(), ..Default::default() }),
            callees: IdVec::default(),
        };
        let callees: graph::Graph<FunctionId> = machine
            .functions
            .ids()
            .map(|id| plan.real_calls(id).map(|call| call.function).collect::<Vec<_>>())
            .collect();
        plan.roots = plan.find_roots();
        plan.emitted = graph::postorder(&callees, plan.roots.iter().rev().copied());
        plan.emitted.reverse();
        for (id, lookaheads) in plan.lookaheads.entries().filter(|_| places_empty_nodes) {
            let mut first = lookaheads[NodeId::START].clone();
            plan.functions[id].nullable_first = first.remove(TerminalId::END).then_some(first);
        }
        plan.choose_inlined(&callees);
        plan.place_checks(&callees);
        plan.callees = callees;
        plan
    }

    fn find_roots(&self) -> Vec<FunctionId> {
        if let Purpose::ReadAhead = self.purpose {
            let tries =
                self.tests.iter().filter(|(_, condition)| matches!(condition, Condition::FollowedBy(_)));
            return tries.map(|&(function, _)| function).collect();
        }
        let regions = self.purpose.bytecode().into_iter().flat_map(|bytecode| &bytecode.regions);
        let callees = regions.flat_map(|region| {
            let nodes = &self.machine.functions[region.function].nodes;
            let calls = region.nodes.iter().filter_map(|&node| nodes[node].call());
            calls.map(|call| call.function).chain(region.nodes.is_empty().then_some(region.function))
        });
        self.machine.entries.iter().copied().chain(callees).collect()
    }

    /// A recogniser has no limit on its depth. It has little stack, though, and so checks that more often.
    fn place_checks(&mut self, callees: &graph::Graph<FunctionId>) {
        let counts = |id: FunctionId| self.machine.functions[id].counts_depth;
        let counting = self.machine.functions.ids().filter(|&id| counts(id));
        let reaches_counting = graph::reachable(&graph::reversed(callees), counting);
        for id in self.machine.functions.ids() {
            let function = &mut self.functions[id];
            (function.takes_depth, function.checks_stack) = match self.purpose {
                Purpose::ReadAhead => (false, !function.is_inlined || self.roots.contains(&id)),
                _ => (reaches_counting[id], counts(id)),
            };
        }
    }

    /// Whether a function must be told its context, since the lexer's modes in it depend on its callers.
    pub fn takes_context(&self, id: FunctionId) -> bool {
        self.contexts.is_some_and(|contexts| contexts.counts[id] > 1)
    }

    /// Whether a function that is given `symbol` is told where that lies.
    pub fn passes_span(&self, symbol: Symbol) -> bool {
        match self.purpose {
            Purpose::Tree(bytecode) => bytecode.opens_bracket(symbol),
            _ => self.tracks_spans,
        }
    }

    /// The type that a function returns, unless it has no value or nobody uses that.
    pub fn output(&self, id: FunctionId) -> Option<&'a TokenStream> {
        let rule = self.machine.functions[id].rule;
        self.scope.program.rules[rule].value_type.as_ref().filter(|_| self.usage.rules[rule])
    }

    /// The symbols of a joined function's goal whose values it returns, each with its index in the goal.
    pub fn fields(&self, id: FunctionId, goal: usize) -> impl Iterator<Item = (usize, Symbol)> {
        self.machine.functions[id].goals[goal]
            .iter()
            .copied()
            .enumerate()
            .filter(|&(_, it)| self.usage.of_symbol(it))
    }

    /// The machine's functions whose nodes the Rust function for `id` holds.
    pub fn members(&self, id: FunctionId) -> Vec<FunctionId> {
        let chain = &self.functions[id].chain;
        if chain.is_empty() { vec![id] } else { chain.clone() }
    }

    /// Whether `call`, within the Rust function for `id`, is a jump.
    pub fn is_jump(&self, id: FunctionId, call: &Call) -> bool {
        call.flat && self.functions[id].chain.binary_search(&call.function).is_ok()
    }

    fn real_calls(&self, id: FunctionId) -> impl Iterator<Item = &Call> {
        let calls = self.members(id).into_iter().flat_map(|member| self.machine.functions[member].calls());
        calls.filter(move |call| !self.is_jump(id, call))
    }

    /// Whether all the flat calls of a chain are tail calls, so that it needs no frames.
    pub fn is_tail_call_chain(&self, id: FunctionId) -> bool {
        let (program, interpreter) = (self.scope.program, self.purpose.bytecode());
        self.members(id).into_iter().map(|member| &self.machine.functions[member]).all(|function| {
            let only_returns_from = |mut node: NodeId| loop {
                match function.nodes[node] {
                    Node::Step(Step::Run { mark: Mark::Reduce(alternative), .. }, next)
                        if !program.grammar.alternatives[alternative].has_action =>
                    {
                        node = next;
                    }
                    ref other => return matches!(other, Node::Return(_)),
                }
            };
            let needs_no_frame = |node: &Node| match node {
                Node::Step(Step::Call(call), next) if self.is_jump(id, call) => only_returns_from(*next),
                _ => true,
            };
            // The interpreter would need each frame to go on.
            interpreter.is_none()
                && !function.is_joined()
                && program.rules[function.rule].value_type.is_none()
                && function.nodes.iter().all(needs_no_frame)
        })
    }

    /// Inlines what is small or has one caller, and copies small operator rules for their binding powers.
    /// Every cycle has a function that counts depth, which stays.
    fn choose_inlined(&mut self, callees: &graph::Graph<FunctionId>) {
        let mut callers = callees.map(|_| 0_usize);
        let mut inlinable = callees.map(|_| Vec::new());
        for &id in &self.emitted {
            for &callee in &callees[id] {
                callers[callee] += 1;
                inlinable[id].extend((!self.machine.functions[callee].counts_depth).then_some(callee));
            }
        }
        let is_small = is_small(self.machine);
        let small = if is_small { SMALL } else { SMALL / 2 };
        let mut sizes = callees.map(|_| 0_usize);
        for id in graph::postorder(&inlinable, self.emitted.iter().copied()) {
            let nodes =
                self.members(id).into_iter().flat_map(|member| self.machine.functions[member].nodes.iter());
            let own: usize = nodes.map(|node| self.weight(node, is_small)).sum();
            let inlined = callees[id].iter().filter(|&&callee| self.functions[callee].is_inlined);
            sizes[id] = own + inlined.map(|&callee| sizes[callee]).sum::<usize>();
            // Without a bound, a tower of rules would become one function that is slow to optimise.
            let most = if callers[id] <= 1 { LARGE } else { small };
            self.functions[id].is_inlined = !self.machine.functions[id].counts_depth && sizes[id] <= most;
            let binding_powers = self.machine.functions[id].binding_powers.len();
            // A region calls a chain with whatever binding power the interpreter has.
            let is_constant = self.purpose.bytecode().is_none() || self.functions[id].chain.is_empty();
            self.functions[id].is_copied_for_powers =
                is_constant && binding_powers > 1 && binding_powers * sizes[id] <= LARGE;
            self.functions[id].is_operator_rule = matches!(self.purpose, Purpose::Parse)
                && self.functions[id].is_copied_for_powers
                && self.machine.functions[id].counts_depth
                && self.members(id) == [id]
                && self.copies_with_operands(id).saturating_mul(sizes[id]) <= 2 * LARGE;
        }
    }

    /// How many steps `node` counts as. In a large parser, the time to optimise a function grows with the
    /// values that it must drop wherever it can fail, and with the places at which it can stop.
    fn weight(&self, node: &Node, is_small: bool) -> usize {
        let program = self.scope.program;
        let makes_value = |alternative: AlternativeId| {
            let rule = &program.rules[program.grammar.alternatives[alternative].rule];
            matches!(program.builds[alternative], Build::Action(_)) && rule.value_type.is_some()
        };
        match (node, self.purpose) {
            (&Node::Step(Step::Run { mark: Mark::Reduce(alternative), .. }, _), purpose) if !is_small => {
                match purpose {
                    Purpose::Parse | Purpose::Recover(_) if makes_value(alternative) => weights::VALUE,
                    Purpose::Tree(_) => weights::TREE_NODE,
                    _ => 0,
                }
            }
            (Node::Step(Step::Run { .. }, _) | Node::Return(_), _) => 0,
            (_, Purpose::Recover(_)) if !is_small => weights::STEP_WITH_STOP,
            _ => 1,
        }
    }

    /// How often an operator rule is copied if each operand that binds tighter is inlined.
    fn copies_with_operands(&self, id: FunctionId) -> usize {
        let function = &self.machine.functions[id];
        let operands: Vec<&Call> =
            function.calls().filter(|call| call.function == id && !call.flat).collect();
        let mut powers: Vec<_> = function.binding_powers.entries().collect();
        powers.sort_by_key(|(_, kept)| Reverse(kept.len()));
        let mut copies = function.binding_powers.map(|_| 0_usize);
        for (power, _) in powers {
            copies[power] =
                operands.iter().fold(1, |count, call| count.saturating_add(copies[call.min_power]));
        }
        copies[BindingPowerId::NONE]
    }
}
