//! The result of drafting: a function's graph, in which calls are still named by their goals and contexts.

use super::configuration::Fork;
use crate::conflict::Conflict;
use crate::machine::{Choice, Condition, NodeId, Side, Step};
use crate::resolve::{Decision, Usage};
use crate::signature::{Context, Task};
use ll1_grammar::{AlternativeId, IdVec, Place, Symbol, TerminalSet};
use std::rc::Rc;

/// A function, before it is known which functions there are.
#[derive(Clone, Default)]
pub(crate) struct Draft {
    pub nodes: IdVec<NodeId, DraftNode>,
    /// The symbols of the slots at each node.
    pub slots: IdVec<NodeId, Vec<Symbol>>,
    pub usage: Usage,
    /// For each goal, the tokens that were found to be relevant. If any are new, the draft is out of date.
    pub relevant: Vec<TerminalSet>,
    /// The decisions that it could not delay, and whether a limit was the reason.
    pub failures: Vec<(Rc<Fork>, bool)>,
    /// The decisions whose probes have run out of steps.
    pub unproved: Vec<Decision>,
    /// The decisions that are still open where it would return. If there are any, it cannot be called.
    pub escapes: Vec<Rc<Fork>>,
    /// The calls for several goals that it makes while it delays a guard. If a callee meets a conflict, the
    /// guard is better tested.
    pub guarded_calls: Vec<(Rc<Task>, Rc<Fork>)>,
}

#[derive(Clone)]
pub(crate) enum DraftNode {
    /// Any step but a call.
    Step(Step, NodeId),
    /// With a node for each goal.
    Call(Box<Site>, Vec<NodeId>),
    Choice(Choice),
    /// With the node for when it holds, and any for when it does not.
    Test(Box<Test>, Vec<NodeId>),
    Return(usize),
    Jump(NodeId),
    /// The conflicts of a decision. The parser goes on at the first node. The others are there for the
    /// conflicts that lie behind these.
    Conflict(Vec<Conflict>, Vec<NodeId>),
    /// The search has stopped here, and the draft will be replaced.
    Abandoned,
}

/// A call, with the whole context of its goals.
#[derive(Clone, PartialEq)]
pub(crate) struct Site {
    pub task: Rc<Task>,
    pub contexts: Vec<Context>,
    /// The operators that the callee must leave to the caller.
    pub min_power: TerminalSet,
    pub side: Side,
    /// Whether it is the operand of a prefix or right-associative operator of the caller's own rule.
    pub chains: bool,
    /// The caller's part of [`Conflict::tries`].
    pub tries: Vec<AlternativeId>,
}

/// See [`crate::machine::Test`].
#[derive(Clone, PartialEq)]
pub(crate) struct Test {
    pub site: Site,
    /// It may hold pseudo-terminals, until [`crate::specialise`] replaces them.
    pub condition: Condition,
    pub place: Place,
}

impl DraftNode {
    pub fn successors(&self) -> Vec<NodeId> {
        match self {
            Self::Step(_, next) | Self::Jump(next) => vec![*next],
            Self::Call(_, next) | Self::Test(_, next) | Self::Conflict(.., next) => next.clone(),
            Self::Choice(choice) => choice.successors(),
            Self::Return(_) | Self::Abandoned => Vec::new(),
        }
    }
}

impl Draft {
    /// Its calls, and the functions that its tests run.
    pub fn sites(&self) -> impl Iterator<Item = (NodeId, &Site)> {
        self.nodes.entries().filter_map(|(id, node)| match node {
            DraftNode::Call(site, _) => Some((id, &**site)),
            DraftNode::Test(test, _) => Some((id, &test.site)),
            _ => None,
        })
    }
}
