//! Assembles a `Machine` into the runtime's bytecode.
//!
//! It is a two-pass assembler: the first pass gives each node an address, and the second emits the
//! instructions. A step becomes one instruction, and a choice becomes one `Branch` for each arm. Every
//! instruction names its successor, so there are no jumps.

use super::continuations::Continuations;
use super::regions::Region;
use super::semantics::Semantics;
use ll1_grammar::{Grammar, Id, IdVec, RuleId, TerminalId, TerminalSet};
use ll1_modes::Contexts;
use ll1_rewrite::machine::{
    Call, Choice, Condition, Function, FunctionId, Machine, Mark, Node, NodeId, Side, Step,
};
use ll1_runtime::support::bytecode::{self, ANY_GOAL, AtError, Instruction, Operation, PendingMark, Route};
use std::collections::BTreeMap;

/// The offset of the empty set.
const EMPTY_SET: u32 = 0;

/// The instructions, and the sets of terminals that they refer to.
#[derive(Clone, Debug)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    pub sets: Vec<u64>,
    pub routes: Vec<Route>,
    pub rows: Vec<u32>,
    pub transitions: Vec<(u16, u16)>,
    pub tests: Vec<bytecode::Test>,
    pub dead_ends: Vec<u32>,
    pub addresses: Addresses,
}

/// Where the parts of the machine lie in the bytecode.
#[derive(Clone, Debug)]
pub struct Addresses {
    /// The first instruction of each node. Functions are in ascending order.
    pub nodes: IdVec<FunctionId, IdVec<NodeId, u32>>,
    /// The match, call or test of each node that has one.
    pub operations: IdVec<FunctionId, IdVec<NodeId, u32>>,
    /// For each region, the offsets of its function's binding powers.
    pub binding_powers: Vec<Vec<u32>>,
    /// Whether the interpreter notes where the node of each function starts.
    pub has_node_start: IdVec<FunctionId, bool>,
}

struct Encoder<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    semantics: &'a Semantics,
    is_list: &'a IdVec<RuleId, bool>,
    continuations: Continuations,
    /// See [`first_sets`].
    first_sets: &'a IdVec<FunctionId, Option<TerminalSet>>,
    addresses: IdVec<FunctionId, IdVec<NodeId, u32>>,
    instructions: Vec<Instruction>,
    sets: Vec<u64>,
    routes: Vec<Route>,
    offsets: BTreeMap<&'a TerminalSet, u32>,
}

/// Encodes `machine`. `is_list` holds for the rules in which parsing may resume after an error.
pub fn encode(
    grammar: &Grammar,
    machine: &Machine,
    semantics: &Semantics,
    is_list: &IdVec<RuleId, bool>,
    regions: &[Region],
) -> Code {
    let first_sets = &first_sets(machine, semantics);
    let loops: Loops = (machine.entries.len()..)
        .zip(regions)
        .map(|(index, it)| ((it.function, it.entry), (index, it)))
        .collect();
    let mut encoder = Encoder {
        grammar,
        machine,
        semantics,
        is_list,
        continuations: Continuations::of(grammar, machine, semantics),
        first_sets,
        addresses: addresses(machine, semantics, first_sets, &loops),
        instructions: Vec::new(),
        sets: vec![0; grammar.terminals.len().div_ceil(64)],
        routes: Vec::new(),
        offsets: BTreeMap::new(),
    };
    let (tests, mut dead_ends) = (machine.tests(), Vec::new());
    encoder.entry_points();
    for (id, function) in machine.functions.entries() {
        for (node_id, node) in function.nodes.entries() {
            if let Some(&(index, region)) = loops.get(&(id, node_id)) {
                let (slots, set) = (region.slots as u32, encoder.set(&region.terminals));
                encoder
                    .push(Operation::Loop { region: index as u32, slots, set }, encoder.following_address());
            }
            if semantics.decisions.contains(&(id, node_id)) {
                encoder.push(Operation::Decide, encoder.following_address());
            }
            encoder.routes(id, node);
            match node {
                &Node::Return(goal) => encoder.push(Operation::Return(goal as u32), 0),
                Node::Step(step, next) => encoder.step(step, encoder.addresses[id][*next]),
                Node::Join(call, next) => {
                    encoder
                        .call(*call, &next.iter().map(|&it| encoder.addresses[id][it]).collect::<Vec<_>>());
                }
                Node::Choice(choice) => encoder.choice(id, choice),
                Node::Test(it) => {
                    let (test, target) = (it.index_in(&tests) as u32, encoder.addresses[id][it.passed]);
                    let next = encoder.addresses[id][it.failed.unwrap_or(it.passed)];
                    encoder.push(Operation::Test { test, target, has_rival: it.failed.is_some() }, next);
                }
            }
            if !encoder.continuations.can_return(id, node, None) {
                dead_ends.extend(encoder.addresses[id][node_id]..encoder.instructions.len() as u32);
            }
        }
    }
    let tests = tests.into_iter().map(|(function, condition)| encoder.test(function, condition)).collect();
    let powers = |region: &Region| {
        machine.functions[region.function].binding_powers.iter().map(|power| encoder.set(power)).collect()
    };
    let binding_powers = regions.iter().map(powers).collect();
    let operations =
        machine.functions.entries().map(|(id, function)| encoder.operations(id, function)).collect();
    let (rows, transitions) =
        semantics.contexts.as_ref().map(|it| encoder.transitions(it, &operations)).unwrap_or_default();
    let Encoder { instructions, sets, routes, addresses: nodes, .. } = encoder;
    let addresses =
        Addresses { nodes, operations, binding_powers, has_node_start: first_sets.map(Option::is_some) };
    Code { instructions, sets, routes, tests, rows, transitions, dead_ends, addresses }
}

/// The number of the region that starts at a node, which counts the entry points too.
type Loops<'a> = BTreeMap<(FunctionId, NodeId), (usize, &'a Region)>;

/// The address of each node's first instruction.
fn addresses(
    machine: &Machine,
    semantics: &Semantics,
    first_sets: &IdVec<FunctionId, Option<TerminalSet>>,
    loops: &Loops<'_>,
) -> IdVec<FunctionId, IdVec<NodeId, u32>> {
    // The entries' calls come first, and then the match of the end of input that follows them all.
    let mut next = machine.entries.len() + 1;
    let mut allocate = |function: FunctionId, (id, node): (NodeId, &Node)| {
        let address = next;
        next += usize::from(loops.contains_key(&(function, id)));
        next += usize::from(semantics.decisions.contains(&(function, id)));
        next += match node {
            Node::Choice(choice) => {
                choice.arms.len() + usize::from(choice.arms.is_empty() || choice.otherwise.is_none())
            }
            Node::Step(Step::Call(call), _) if first_sets[call.function].is_some() => 3,
            Node::Join(call, next) => usize::from(first_sets[call.function].is_some()) + 1 + next.len(),
            Node::Step(..) | Node::Test(_) | Node::Return(_) => 1,
        };
        address as u32
    };
    let functions = machine.functions.entries();
    functions
        .map(|(id, function)| function.nodes.entries().map(|node| allocate(id, node)).collect())
        .collect()
}

impl<'a> Encoder<'a> {
    /// See [`Addresses::operations`].
    fn operations(&self, id: FunctionId, function: &Function) -> IdVec<NodeId, u32> {
        let is_preliminary = |&address: &u32| {
            let operation = self.instructions[address as usize].0;
            matches!(operation, Operation::Loop { .. } | Operation::Decide | Operation::Enter { .. })
        };
        let operation = |node| (self.addresses[id][node]..).find(|address| !is_preliminary(address));
        function.nodes.ids().map(|node| operation(node).unwrap_or_default()).collect()
    }

    /// The bytecode's rows and transitions, once all is encoded. Equal rows are shared.
    fn transitions(
        &self,
        contexts: &Contexts,
        operations: &IdVec<FunctionId, IdVec<NodeId, u32>>,
    ) -> (Vec<u32>, Vec<(u16, u16)>) {
        let (mut rows, mut cells, mut starts) =
            (vec![0; self.instructions.len()], Vec::new(), BTreeMap::new());
        let entries = contexts
            .entries
            .iter()
            .enumerate()
            .map(|(address, &context)| (address, vec![(0, context as u16)]));
        let sites = contexts.transitions.iter().map(|(&(function, node), row)| {
            let address = operations[function][node] as usize;
            (address, row.iter().map(|it| (it.mode.index() as u16, it.context as u16)).collect())
        });
        for (address, row) in entries.chain(sites) {
            rows[address] = *starts.entry(row).or_insert_with_key(|row: &Vec<_>| {
                cells.extend(row);
                (cells.len() - row.len()) as u32
            });
        }
        (rows, cells)
    }

    fn entry_points(&mut self) {
        let end = self.machine.entries.len() as u32;
        for &function in &self.machine.entries {
            let target = self.addresses[function][NodeId::START];
            let counts_depth = self.machine.functions[function].counts_depth;
            self.push(Operation::Call { target, min_power: EMPTY_SET, counts_depth, rule: None }, end);
        }
        self.push(Operation::Match(TerminalId::END.index() as u16), end);
    }

    fn choice(&mut self, function: FunctionId, choice: &'a Choice) {
        let default = self.addresses[function][self.continuations.branch(function, choice, None)];
        for (index, arm) in choice.arms.iter().enumerate() {
            let precedes_default = index + 1 == choice.arms.len() && choice.otherwise.is_some();
            let next = if precedes_default { default } else { self.following_address() };
            let (set, target) = (self.set(&arm.terminals), self.addresses[function][arm.next]);
            self.push(Operation::Branch { set, target, checks_power: arm.checks_power }, next);
        }
        if choice.otherwise.is_none() {
            self.push(Operation::Fail, default);
        } else if choice.arms.is_empty() {
            // Every node needs an instruction, and this one does nothing.
            self.push(Operation::Refuse(EMPTY_SET), default);
        }
    }

    fn test(&mut self, function: FunctionId, condition: &'a Condition) -> bytecode::Test {
        let condition = match condition {
            Condition::FollowedBy(follow) => bytecode::Condition::FollowedBy(self.set(follow)),
            Condition::Matches => bytecode::Condition::Matches,
            Condition::Fails => bytecode::Condition::Fails,
        };
        (self.addresses[function][NodeId::START], condition)
    }

    fn step(&mut self, step: &'a Step, next: u32) {
        let operation = match *step {
            Step::Match(terminal) => Operation::Match(terminal.index() as u16),
            Step::Refuse(ref terminals) => Operation::Refuse(self.set(terminals)),
            Step::Call(call) => return self.call(call, &[next]),
            Step::Run { mark, above, side } => Operation::Run(PendingMark {
                mark: encode_mark(mark),
                above: above as u32,
                side: encode_side(side),
                at_error: self.at_error(mark),
            }),
        };
        self.push(operation, next);
    }

    /// `next` has an address for each goal of the callee.
    fn call(&mut self, Call { function, min_power, flat, side }: Call, next: &[u32]) {
        let callee = &self.machine.functions[function];
        let call = Operation::Call {
            target: self.addresses[function][NodeId::START],
            min_power: self.set(&callee.binding_powers[min_power]),
            counts_depth: callee.counts_depth && !flat,
            rule: self.continuations.inserts_whole_rule(function).then(|| operand(callee.rule)),
        };
        let landing = match (&self.first_sets[function], next) {
            (None, &[next]) => return self.push(call, next),
            (None, _) => Operation::Refuse(EMPTY_SET),
            (Some(first), _) => {
                // A function that is not nullable starts where it is called.
                let is_nullable = first.contains(TerminalId::END);
                let (first, side) =
                    if is_nullable { (self.set(first), side) } else { (EMPTY_SET, Side::Next) };
                let enter =
                    Operation::Enter { first, given: callee.given.len() as u32, side: encode_side(side) };
                self.push(enter, self.following_address());
                Operation::Leave
            }
        };
        self.push(call, self.following_address());
        for &next in next {
            self.push(landing, next);
        }
    }

    /// Adds the routes from `node`, which is about to be encoded.
    fn routes(&mut self, id: FunctionId, node: &Node) {
        let (function, address) = (&self.machine.functions[id], self.instructions.len() as u32);
        let goals = (0..function.goals.len()).filter(|_| function.is_joined()).map(Some).chain([None]);
        for goal in goals.filter(|&goal| self.continuations.can_return(id, node, goal)) {
            let wanted = goal.map_or(ANY_GOAL, |goal| goal as u32);
            self.routes.extend(match node {
                Node::Choice(choice) if goal.is_some() => {
                    Some((address, wanted, self.addresses[id][self.continuations.branch(id, choice, goal)]))
                }
                Node::Test(_) => Some((
                    address,
                    wanted,
                    self.addresses[id][self.continuations.nearest(id, node.successors(), goal)],
                )),
                Node::Join(call, next) => {
                    let address = address + u32::from(self.first_sets[call.function].is_some());
                    Some((address, wanted, self.continuations.callee_goal(id, call, next, goal).0 as u32))
                }
                _ => None,
            });
        }
    }

    fn at_error(&self, mark: Mark) -> AtError {
        let can_fail = |alternative| self.semantics.can_fail[alternative];
        let (rule, can_fail) = match mark {
            Mark::Reduce(alternative) => (self.grammar.alternatives[alternative].rule, can_fail(alternative)),
            Mark::Defer { goal, .. } => (goal, false),
            Mark::Fold { goal, .. } => {
                (goal, self.grammar.rules[goal].alternatives.iter().any(|&it| can_fail(it)))
            }
        };
        match (self.is_list[rule], can_fail) {
            (true, _) => AtError::Barrier,
            (false, true) => AtError::RunFirst,
            (false, false) => AtError::Wait,
        }
    }

    /// The offset of `set`, which is added if it is new.
    fn set(&mut self, set: &'a TerminalSet) -> u32 {
        if set.is_empty() {
            return EMPTY_SET;
        }
        *self.offsets.entry(set).or_insert_with(|| {
            let offset = self.sets.len();
            self.sets.extend(set.words());
            self.sets.resize(offset + self.grammar.terminals.len().div_ceil(64), 0);
            offset as u32
        })
    }

    /// The address after that of the next instruction to be pushed.
    fn following_address(&self) -> u32 {
        self.instructions.len() as u32 + 1
    }

    fn push(&mut self, operation: Operation, next: u32) {
        self.instructions.push(Instruction(operation, next));
    }
}

/// The FIRST set of each function that uses [`Side::Inherited`], with the end of input standing for ε.
///
/// The interpreter must know where the node of such a function starts, so its calls are enclosed in `Enter`
/// and `Leave`. If no action needs a span, none is.
fn first_sets(machine: &Machine, semantics: &Semantics) -> IdVec<FunctionId, Option<TerminalSet>> {
    if !semantics.tracks_spans {
        return machine.functions.map(|_| None);
    }
    let inherits = |node: &Node| {
        matches!(node, Node::Step(Step::Run { side: Side::Inherited, .. }, _))
            || node.call().is_some_and(|call| call.side == Side::Inherited)
    };
    let lookaheads = machine.lookaheads();
    let first_set = |(id, function): (FunctionId, &Function)| {
        function.nodes.iter().any(inherits).then(|| lookaheads[id][NodeId::START].clone())
    };
    machine.functions.entries().map(first_set).collect()
}

fn encode_mark(mark: Mark) -> bytecode::Mark {
    match mark {
        Mark::Reduce(alternative) => bytecode::Mark::Reduce(operand(alternative)),
        Mark::Defer { alternative, outermost, .. } => {
            bytecode::Mark::Defer { alternative: operand(alternative), outermost }
        }
        Mark::Fold { .. } => bytecode::Mark::Fold,
    }
}

fn encode_side(side: Side) -> bytecode::Side {
    match side {
        Side::Inherited => bytecode::Side::Inherited,
        Side::Next => bytecode::Side::Next,
        Side::Previous => bytecode::Side::Previous,
    }
}

/// The number that stands for `id` in bytecode.
pub fn operand(id: impl Id) -> u32 {
    id.index() as u32
}
