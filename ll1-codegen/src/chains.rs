//! Finds the chains: the cycles of flat calls, each of which compiled code runs as one loop.

use ll1_grammar::{IdVec, graph};
use ll1_rewrite::machine::{FunctionId, Machine};

/// For the first function of each chain its members in order, and for any other function none.
///
/// The others stay plain functions that call the first, unless they have a cycle among themselves.
pub(crate) fn chains(machine: &Machine) -> IdVec<FunctionId, Vec<FunctionId>> {
    let (mut flat_calls, mut chains) = (machine.flat_calls(), machine.functions.map(|_| Vec::new()));
    loop {
        let cycles = graph::cycles(&flat_calls);
        if cycles.is_empty() {
            return chains;
        }
        for chain in cycles {
            let leader = chain[0];
            (flat_calls[leader], chains[leader]) = (Vec::new(), chain);
        }
    }
}
