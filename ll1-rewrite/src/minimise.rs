//! Finds the nodes and functions that behave alike, by Moore's partition refinement.
//!
//! LR states differ in lookaheads and in items that are no longer possible, and functions are drafted once
//! for each context, so many drafts end up as the same code. A call has its callee's start as one more
//! successor.

use crate::draft::{Draft, DraftNode};
use crate::functions::Functions;
use crate::machine::{Condition, FunctionId, NodeId, Side, Step};
use ll1_grammar::{IdVec, Place, Symbol, TerminalSet};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// For each node of each function, the number of its class.
pub(crate) type Classes = IdVec<FunctionId, IdVec<NodeId, usize>>;

/// What a node does, apart from where it leads.
#[derive(PartialEq, Eq, Hash)]
enum Label<'a> {
    Step(&'a Step),
    Call(&'a TerminalSet, Side, bool),
    Test(&'a Condition, Place),
    Choice(Vec<(&'a TerminalSet, bool)>),
    Return(usize),
}

impl Draft {
    /// The first node from `id` on that does something at run time.
    pub fn resolve(&self, mut id: NodeId) -> NodeId {
        loop {
            id = match &self.nodes[id] {
                DraftNode::Jump(next) => *next,
                DraftNode::Conflict(_, sides) => sides[0],
                _ => return id,
            };
        }
    }
}

pub(crate) fn classes(functions: &Functions) -> Classes {
    let mut classes = functions.all.map(|function| function.draft.nodes.map(|_| 0));
    let (mut tasks, mut labels) = (FxHashMap::default(), FxHashMap::default());
    let mut groups: Vec<Vec<(FunctionId, NodeId)>> = Vec::new();
    for (id, function) in functions.all.entries() {
        let given: Vec<Symbol> = function.signature.task.given.iter().map(|&(symbol, _)| symbol).collect();
        let new = tasks.len();
        let task = *tasks.entry((&function.signature.task.goals, given)).or_insert(new);
        for (node, content) in function.draft.nodes.entries() {
            let label = match content {
                DraftNode::Step(step, _) => Label::Step(step),
                DraftNode::Call(site, _) => Label::Call(&site.min_power, site.side, site.chains),
                DraftNode::Choice(choice) => {
                    Label::Choice(choice.arms.iter().map(|it| (&it.terminals, it.checks_power)).collect())
                }
                DraftNode::Test(test, _) => Label::Test(&test.condition, test.place),
                DraftNode::Return(goal) => Label::Return(*goal),
                DraftNode::Jump(_) | DraftNode::Conflict(..) | DraftNode::Abandoned => continue,
            };
            classes[id][node] =
                *labels.entry((task, &function.draft.slots[node], label)).or_insert(groups.len());
            groups.resize_with(labels.len(), Vec::new);
            groups[classes[id][node]].push((id, node));
        }
    }

    let successors = |(id, node): (FunctionId, NodeId)| -> Vec<(FunctionId, NodeId)> {
        let function = &functions.all[id];
        let own = function.draft.nodes[node].successors().into_iter().map(|next| (id, next));
        let callee = function.callees.get(&node).map(|&callee| (callee, NodeId::START));
        own.chain(callee).map(|(id, node)| (id, functions.all[id].draft.resolve(node))).collect()
    };
    let mut count = groups.len();
    // Later nodes come first, so that a difference travels back along a path in one pass.
    let shared = groups.into_iter().rev().filter(|group| group.len() > 1);
    let mut groups: Vec<Vec<_>> =
        shared.map(|group| group.into_iter().map(|it| (it, successors(it))).collect()).collect();
    loop {
        let (before, mut index) = (count, 0);
        while let Some(group) = groups.get_mut(index) {
            index += 1;
            let class_of = |&(id, node): &(FunctionId, NodeId)| classes[id][node];
            let Some((_, first)) = group.first() else { continue };
            let first: Vec<usize> = first.iter().map(class_of).collect();
            // All parts are split off at once: one at a time, a large group would take quadratic time.
            let mut parts: BTreeMap<Vec<usize>, Vec<_>> = BTreeMap::new();
            for other in group.extract_if(.., |(_, it)| it.iter().map(class_of).ne(first.iter().copied())) {
                parts.entry(other.1.iter().map(class_of).collect()).or_default().push(other);
            }
            for part in parts.into_values() {
                part.iter().for_each(|&((id, node), _)| classes[id][node] = count);
                groups.push(part);
                count += 1;
            }
        }
        if count == before {
            return classes;
        }
        groups.retain(|group| group.len() > 1);
    }
}
