//! Places nodes that were written late, all at once and in linear time.
//!
//! The log moves its entries aside for a late node. That is quadratic if each link of a long chain has one,
//! so it then only notes where they belong. Read backwards, the final place of each is known: it is counted
//! among the places that no later node has taken.

use super::Entry;
use alloc::vec::Vec;

/// Moves each node that was written late down to its place. Its `link` says how many entries it precedes.
pub(super) fn place_late_nodes(entries: &mut [Entry]) {
    // The index of each run of nodes that waits, its last node, and the others from the last down. The run
    // with the highest index is on top. One fold can make any number of nodes in one place, so they move
    // together.
    let mut waiting: Vec<(usize, Entry, Vec<Entry>)> = Vec::new();
    let (mut read, mut written) = (entries.len(), entries.len());
    while read > 0 {
        read -= 1;
        let entry = entries[read];
        if entry.link == 0 {
            written -= 1;
            entries[written] = entry;
        } else {
            let mut others: Vec<Entry> = Vec::new();
            while others.last().unwrap_or(&entry).descendants() > 0 && entries[read - 1].link == entry.link {
                read -= 1;
                others.push(entries[read]);
            }
            let (mut index, mut rank) = (written - 1 - entry.link as usize, waiting.len());
            while let Some((_, _, run)) = waiting[..rank].last().filter(|&&(taken, ..)| taken >= index) {
                (index, rank) = (index - 1 - run.len(), rank - 1);
            }
            waiting.insert(rank, (index, entry, others));
        }
        while let Some((_, last, others)) = waiting.pop_if(|&mut (index, ..)| index + 1 == written) {
            for node in [last].into_iter().chain(others) {
                written -= 1;
                entries[written] = node;
            }
        }
    }
}
