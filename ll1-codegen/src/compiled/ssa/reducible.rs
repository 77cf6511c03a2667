//! Makes the control-flow graph reducible, since a Rust loop has a single entry.
//!
//! Mutual left recursion can give a loop several entries. Such a loop gets a dispatcher as its new header, as
//! in Erosa and Hendren's goto elimination, with an enum for the state variable: its variant says where to
//! continue and carries the live values. Unlike node splitting, this copies no code.

use super::{BlockId, Exit, Operation, Role, Ssa, Statement};
use ll1_grammar::graph;

pub(super) fn make_reducible(ssa: &mut Ssa) {
    let mut heads: Vec<BlockId> = Vec::new();
    // Each round finds the heads of the outermost loops that are left, and looks past them in the next.
    loop {
        let mut successors = ssa.successors();
        let predecessors = graph::reversed(&successors);
        for &head in &heads {
            successors[head].clear();
        }
        let loops = graph::cycles(&successors);
        if loops.is_empty() {
            return;
        }
        for body in loops {
            let is_entry =
                |block: &BlockId| predecessors[*block].iter().any(|from| body.binary_search(from).is_err());
            let entries: Vec<BlockId> = body.iter().copied().filter(is_entry).collect();
            heads.push(if let [only] = entries[..] { only } else { add_head(ssa, &entries) });
        }
    }
}

fn add_head(ssa: &mut Ssa, entries: &[BlockId]) -> BlockId {
    let packed = ssa.values.push(Role::State);
    let head = ssa.add_block(vec![packed]);
    let case = |&entry: &BlockId| {
        let fields = ssa.fresh(&ssa.blocks[entry].parameters.clone());
        (ssa.variants.push(fields), entry)
    };
    let cases: Vec<_> = entries.iter().map(case).collect();
    for block in ssa.blocks.iter_mut() {
        if let Exit::Jump(target, arguments) = &mut block.exit
            && let Some(&(variant, _)) = cases.iter().find(|(_, entry)| entry == target)
        {
            let output = ssa.values.push(Role::State);
            let inputs = std::mem::replace(arguments, vec![output]);
            block.statements.push(Statement {
                output: Some(output),
                operation: Operation::Pack(variant),
                inputs,
                stop: None,
            });
            *target = head;
        }
    }
    ssa.blocks[head].exit = Exit::Dispatch(packed, cases);
    head
}
