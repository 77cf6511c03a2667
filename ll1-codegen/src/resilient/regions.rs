//! Finds the *regions*: the loops at which the interpreter can hand a parse back to compiled code.
//!
//! Rust cannot jump into a function, so each region is compiled once more by itself. It takes only the slots
//! that it works on, and stops where the loop ends. Loops are strongly connected components, and inner loops
//! are those that remain without the entry. Right recursion is a loop too: its region only calls the chain's
//! function.

use crate::chains::chains;
use crate::vocabulary::brackets;
use ll1_grammar::{Grammar, IdVec, Symbol, TerminalId, TerminalSet, graph};
use ll1_rewrite::machine::{Function, FunctionId, Machine, Node, NodeId, Step};

/// Loops that are nested deeper within one function are left to the region around them.
const MAX_NESTING: usize = 2;

/// The symbols of the slots at each node of a function.
pub(crate) type Layout = IdVec<NodeId, Vec<Symbol>>;

pub(crate) struct Region {
    pub function: FunctionId,
    pub entry: NodeId,
    /// Sorted. There are none if it is a call of the whole function.
    pub nodes: Vec<NodeId>,
    /// How many of the topmost slots at the entry it works on.
    pub slots: usize,
    /// The terminals on which it goes on at the entry.
    pub terminals: TerminalSet,
}

pub(super) fn layout(grammar: &Grammar, machine: &Machine, function: &Function) -> Layout {
    let mut layout: IdVec<NodeId, Option<Vec<Symbol>>> = function.nodes.map(|_| None);
    let mut waiting = vec![(NodeId::START, function.given.clone())];
    while let Some((id, before)) = waiting.pop() {
        if layout[id].is_some() {
            continue;
        }
        let node = &function.nodes[id];
        let (taken, above) = operands(grammar, machine, node);
        for (goal, next) in node.successors().into_iter().enumerate() {
            let given = match (node, node.call()) {
                (_, Some(call)) => machine.functions[call.function].goals[goal].clone(),
                (&Node::Step(Step::Match(terminal), _), _) => vec![Symbol::Terminal(terminal)],
                (Node::Step(Step::Run { mark, .. }, _), _) => Vec::from_iter(mark.effect(grammar).1),
                _ => Vec::new(),
            };
            let (mut after, end) = (before.clone(), before.len() - above);
            after.splice(end - taken..end, given);
            waiting.push((next, after));
        }
        layout[id] = Some(before);
    }
    layout.map(|symbols| symbols.clone().unwrap_or_default())
}

/// How many slots `node` takes, and how many lie above those.
fn operands(grammar: &Grammar, machine: &Machine, node: &Node) -> (usize, usize) {
    match node {
        Node::Step(Step::Run { mark, above, .. }, _) => (mark.effect(grammar).0, *above),
        _ => (node.call().map_or(0, |call| machine.functions[call.function].given.len()), 0),
    }
}

pub(super) fn regions(
    grammar: &Grammar,
    machine: &Machine,
    layouts: &IdVec<FunctionId, Layout>,
) -> Vec<Region> {
    let callees = machine.functions.map(|function| function.calls().map(|call| call.function).collect());
    let is_parsed = graph::reachable(&callees, machine.entries.iter().copied());
    let (chains, lookaheads) = (chains(machine), machine.lookaheads());
    let brackets: TerminalSet = brackets(grammar).into_iter().flat_map(<[TerminalId; 2]>::from).collect();
    let mut regions = Vec::new();
    for (id, function) in machine.functions.entries().filter(|&(id, _)| is_parsed[id]) {
        let region = |entry: NodeId, nodes: &[NodeId], terminals: TerminalSet| {
            let untouched = |&node: &NodeId| {
                let (taken, above) = operands(grammar, machine, &function.nodes[node]);
                layouts[id][node].len() - taken - above
            };
            let slots = &layouts[id][entry][nodes.iter().map(untouched).min().unwrap_or(0)..];
            // The interpreter has counted these brackets already.
            let is_bracket =
                |symbol: &Symbol| matches!(*symbol, Symbol::Terminal(it) if brackets.contains(it));
            let region = Region { function: id, entry, nodes: nodes.to_vec(), slots: slots.len(), terminals };
            (!slots.iter().any(is_bracket) && !region.terminals.is_empty()).then_some(region)
        };
        let mut successors = function.nodes.map(Node::successors);
        if !chains[id].is_empty() && returns(function).is_some() {
            let first = lookaheads[id][NodeId::START].difference(&TerminalSet::single(TerminalId::END));
            regions.extend(region(NodeId::START, &[], first).inspect(|_| successors[NodeId::START].clear()));
        }
        for _ in 0..MAX_NESTING {
            for nodes in graph::cycles(&successors) {
                let is_inside = |node: &NodeId| nodes.binary_search(node).is_ok();
                let mut entries = nodes.clone();
                entries.sort_by_key(|&node| successors[node].iter().all(is_inside));
                let found = entries.into_iter().find_map(|entry| {
                    let Node::Choice(choice) = &function.nodes[entry] else { return None };
                    let arms = choice.arms.iter().filter(|arm| is_inside(&arm.next));
                    region(entry, &nodes, arms.flat_map(|arm| arm.terminals.iter()).collect())
                });
                if let Some(found) = found {
                    successors[found.entry].clear();
                    regions.push(found);
                }
            }
        }
    }
    regions
}

/// The node at which `function` returns each goal, if it returns them all.
pub(crate) fn returns(function: &Function) -> Option<Vec<NodeId>> {
    let of_goal = |goal| {
        function.nodes.ids().find(|&id| matches!(function.nodes[id], Node::Return(own) if own == goal))
    };
    (0..function.goals.len()).map(of_goal).collect()
}
