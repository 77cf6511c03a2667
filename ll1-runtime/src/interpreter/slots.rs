//! The value stack, and the effect of each mark on it.
//!
//! A reduction works as in a shift-reduce parser, with two differences that undo the grammar's rewriting. A
//! mark that left factoring has delayed finds its operands below the top. And right recursion, which runs
//! as a loop, sets its operands aside until a fold reduces the chain from the right.

use super::bytecode::{Bytecode, Mark, PendingMark};
use alloc::vec::Vec;

/// What has been matched and is not yet part of a node.
pub(crate) struct Slots<T> {
    pub stack: Vec<T>,
    /// The slots of right-recursive alternatives that wait for their last symbol.
    deferred: Vec<T>,
    /// Those alternatives, and whether each is the first of its chain.
    waiting: Vec<(u32, bool)>,
}

impl<T> Slots<T> {
    pub fn new() -> Self {
        Self { stack: Vec::new(), deferred: Vec::new(), waiting: Vec::new() }
    }

    /// Sets the topmost slots aside, as all symbols but the last of `alternative`.
    pub fn defer(&mut self, bytecode: &Bytecode<'_>, alternative: u32, outermost: bool) {
        let length = bytecode.alternatives[alternative as usize].length as usize;
        self.deferred.extend(self.stack.drain(self.stack.len() + 1 - length..));
        self.waiting.push((alternative, outermost));
    }

    /// Runs a mark. `reduce` makes the slot of an alternative from those of its symbols, and also gets the
    /// slot after them if the mark was delayed.
    pub fn run(
        &mut self,
        bytecode: &Bytecode<'_>,
        pending: PendingMark,
        mut reduce: impl FnMut(u32, &mut [T], Option<&T>) -> T,
    ) {
        let length = |alternative: u32| bytecode.alternatives[alternative as usize].length as usize;
        let above = pending.above as usize;
        let mut later = if above == 0 { Vec::new() } else { self.stack.split_off(self.stack.len() - above) };
        let mut reduce_top = |stack: &mut Vec<T>, alternative| {
            let first = stack.len() - length(alternative);
            let slot = reduce(alternative, &mut stack[first..], later.first());
            stack.truncate(first);
            stack.push(slot);
        };
        match pending.mark {
            Mark::Reduce(alternative) => reduce_top(&mut self.stack, alternative),
            Mark::Defer { alternative, outermost } => self.defer(bytecode, alternative, outermost),
            Mark::Fold => {
                while let Some((alternative, outermost)) = self.waiting.pop() {
                    let last = self.stack.pop();
                    self.stack.extend(self.deferred.drain(self.deferred.len() + 1 - length(alternative)..));
                    self.stack.extend(last);
                    reduce_top(&mut self.stack, alternative);
                    if outermost {
                        break;
                    }
                }
            }
        }
        if !later.is_empty() {
            self.stack.append(&mut later);
        }
    }
}
