//! A short viable prefix for each function: what an LR parser has on its stack when the function starts.
//!
//! A draft knows only its own part of the stack. This is Dijkstra's algorithm on the call graph, in which a
//! call is as long as the slots that its caller holds.

use crate::conflict::{Conflict, Settlement};
use crate::functions::Functions;
use crate::machine::{FunctionId, NodeId};
use ll1_grammar::{AlternativeId, IdVec, Symbol};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// For each function, its nearest caller. An entry has none.
pub(crate) struct Prefixes<'a>(IdVec<FunctionId, Option<Caller<'a>>>);

/// A function, with the symbols that it holds during a call and the `#[try]`s that it has taken.
type Caller<'a> = (FunctionId, &'a [Symbol], &'a [AlternativeId]);

impl<'a> Prefixes<'a> {
    pub fn of(functions: &'a Functions) -> Self {
        let (mut callers, mut is_reached) = (functions.all.map(|_| None), functions.all.map(|_| false));
        let mut queue: BinaryHeap<_> = functions.entries.iter().map(|&it| Reverse((0, it, None))).collect();
        while let Some(Reverse((length, id, caller))) = queue.pop() {
            if std::mem::replace(&mut is_reached[id], true) {
                continue;
            }
            callers[id] = caller;
            let function = &functions.all[id];
            for (node, site) in function.draft.sites() {
                let slots = &function.draft.slots[node];
                let given = functions.all[function.callees[&node]].draft.slots[NodeId::START].len();
                let held = &slots[..slots.len().saturating_sub(given)];
                let caller = (id, held, &site.tries[..]);
                queue.push(Reverse((length + held.len(), function.callees[&node], Some(caller))));
            }
        }
        Self(callers)
    }

    /// A conflict of `function`, with a prefix that starts where the input does.
    pub fn complete(&self, function: FunctionId, conflict: &Conflict) -> Conflict {
        let callers = std::iter::successors(self.0[function], |&(caller, ..)| self.0[caller]);
        let mut whole = conflict.clone();
        for (_, held, tries) in callers {
            whole.prefix.splice(..0, held.iter().copied());
            whole.tries.splice(..0, tries.iter().copied());
        }
        whole
    }
}

/// The conflicts that markers settle in any function, with whole prefixes.
pub(crate) fn settlements(functions: &Functions) -> Vec<Settlement> {
    if functions.all.iter().all(|function| function.draft.usage.settlements.is_empty()) {
        return Vec::new();
    }
    let (prefixes, mut all) = (Prefixes::of(functions), Vec::new());
    for (id, function) in functions.all.entries() {
        let complete = |it: &Settlement| Settlement { conflict: prefixes.complete(id, &it.conflict), ..*it };
        all.extend(function.draft.usage.settlements.iter().map(complete));
    }
    all
}
