//! Control-flow structuring: decides where each block stands in Rust's nesting, so that every jump is a
//! `break`, a `continue` or a fall-through (Ramsey, *Beyond Relooper*, ICFP 2022).
//!
//! A block with one predecessor is nested in that branch. A merge node follows its immediate dominator, which
//! also keeps in scope the values that it uses. The graph is reducible, so one pass in reverse postorder
//! finds the dominators (Cooper, Harvey and Kennedy, *A Simple, Fast Dominance Algorithm*). Unlike in
//! Ramsey's translation, the code after a loop is placed after it where scoping allows, which reads better.

use super::{BlockId, Exit, Ssa};
use ll1_grammar::{Id, IdVec, graph};

#[derive(Default)]
pub(in crate::compiled) struct Placement {
    /// Whether a loop starts here.
    pub is_loop: bool,
    /// Whether it is among the `joins` or `exits` of another.
    pub is_hoisted: bool,
    /// The blocks that follow its branches, in order.
    pub joins: Vec<BlockId>,
    /// The blocks that follow its loop, in order.
    pub exits: Vec<BlockId>,
}

pub(in crate::compiled) struct Structure(pub IdVec<BlockId, Placement>);

struct Loop {
    head: BlockId,
    holds: IdVec<BlockId, bool>,
}

impl Structure {
    pub fn of(ssa: &Ssa) -> Self {
        let successors = ssa.successors();
        let predecessors = graph::reversed(&successors);
        // Walking the branches last to first puts them in their written order.
        let backwards = successors.map(|blocks| blocks.iter().rev().copied().collect::<Vec<_>>());
        let mut order = graph::postorder(&backwards, [BlockId::new(0)]);
        order.reverse();
        let mut ranks = ssa.blocks.map(|_| 0);
        for (rank, &block) in order.iter().enumerate() {
            ranks[block] = rank;
        }

        let mut placements = ssa.blocks.map(|_| Placement::default());
        let mut dominators = ssa.blocks.map(|_| BlockId::new(0));
        let mut closed_loops: Vec<Loop> = Vec::new();
        for &block in &order[1..] {
            let (earlier, later): (Vec<_>, Vec<_>) =
                predecessors[block].iter().partition(|&&from| ranks[from] < ranks[block]);
            let meet = |mut one: BlockId, mut other: BlockId| {
                while one != other {
                    let deeper = if ranks[one] > ranks[other] { &mut one } else { &mut other };
                    *deeper = dominators[*deeper];
                }
                one
            };
            let dominator = earlier.iter().copied().reduce(meet).unwrap_or(block);
            dominators[block] = dominator;

            let is_join = earlier.len() > 1;
            let left = closed_loops.iter().find(|it| it.holds[dominator] && !it.holds[block]);
            let goes_on = !matches!(ssa.blocks[block].exit, Exit::Return(_) | Exit::Stop(_) | Exit::Jump(..));
            match left {
                Some(left) if is_join || goes_on || !later.is_empty() => {
                    placements[left.head].exits.push(block)
                }
                _ if is_join => placements[dominator].joins.push(block),
                _ => {}
            }
            placements[block].is_loop = !later.is_empty();
            if !later.is_empty() {
                closed_loops.extend(
                    Some(Loop::new(block, later, &predecessors))
                        .filter(|it| it.defines_nothing_used_outside(ssa)),
                );
            }
        }
        for block in
            placements.iter().flat_map(|it| it.joins.iter().chain(&it.exits)).copied().collect::<Vec<_>>()
        {
            placements[block].is_hoisted = true;
        }
        Self(placements)
    }
}

impl Loop {
    fn new(head: BlockId, mut waiting: Vec<BlockId>, predecessors: &graph::Graph<BlockId>) -> Self {
        let mut holds = predecessors.map(|_| false);
        holds[head] = true;
        while let Some(block) = waiting.pop() {
            if !std::mem::replace(&mut holds[block], true) {
                waiting.extend(&predecessors[block]);
            }
        }
        Self { head, holds }
    }

    /// Whether no value from within is used outside. Only then can what follows stand after the loop.
    fn defines_nothing_used_outside(&self, ssa: &Ssa) -> bool {
        let mut is_inner = ssa.values.map(|_| false);
        for (id, block) in ssa.blocks.entries().filter(|&(id, _)| self.holds[id]) {
            let parameters = block.parameters.iter().copied().filter(|_| id != self.head);
            let outputs = block.statements.iter().filter_map(|statement| statement.output);
            for value in parameters.chain(outputs) {
                is_inner[value] = true;
            }
            // What a case unpacks is bound within the loop, even if the case leaves it.
            for &(_, case) in block.exit.cases() {
                for &value in ssa.blocks[case].parameters.iter() {
                    is_inner[value] = true;
                }
            }
        }
        let mut outer = ssa.blocks.entries().filter(|&(id, _)| !self.holds[id]);
        outer.all(|(_, block)| block.reads().all(|value| !is_inner[value]))
    }
}
