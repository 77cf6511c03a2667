//! Turns the postorder of a [`TreeLog`] into the preorder of a [`Tree`](super::Tree), in place and in linear time.
//!
//! Read backwards, postorder gives each node before its children, last child first. So the preorder can be written
//! backwards too, if each node waits on a stack until its first entry has been read. Writing never overtakes
//! reading, since whatever waits has left a gap.
//!
//! Skipped text waits as well, until all nodes that start at the token after it are written. It so ends up in the
//! lowest node that holds the tokens on both sides. An empty node lies at the end of the previous token if the
//! smallest alternative around it that has a token has that one, and otherwise at the start of the next.

use super::log::{HELPER, TreeLog};
use super::{Class, Entry, Offsets};
use alloc::vec::Vec;

/// A node whose first entry is still to be read.
struct Open {
    kind: u16,
    /// The index of that entry.
    first: usize,
    /// The index after its last descendant in the preorder.
    end: usize,
    is_empty: bool,
}

struct Writer<'a> {
    entries: &'a mut [Entry],
    /// The entries from here on are in preorder.
    written: usize,
    /// What lies before the token last written, last first.
    trivia: Vec<Entry>,
}

impl TreeLog {
    /// The entries in preorder. The root's node is the last in the log, and `trail` adds what follows its last
    /// token.
    pub(super) fn finish(mut self, trail: impl FnOnce(&mut Self)) -> (Vec<Entry>, Offsets) {
        let root = self.entries.pop().expect("an entry rule makes a node");
        if self.has_late_nodes {
            place_late_nodes(&mut self.entries);
        }
        trail(&mut self);
        self.node(root.kind, 0);
        let Self { mut entries, offsets, .. } = self;
        let unused = to_preorder(&mut entries);
        entries.drain(..unused);
        if entries.len() < entries.capacity() - entries.capacity() / 4 {
            entries.shrink_to_fit();
        }
        (entries, offsets)
    }
}

/// Moves each node that was written late down to its place. Its `link` says how many entries it precedes.
fn place_late_nodes(entries: &mut [Entry]) {
    // The index of each run of nodes that waits, its last node, and the others from the last down. The run with
    // the highest index is on top. One fold can make any number of nodes in one place, so they move together.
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
            while others.last().unwrap_or(&entry).extent > 0 && entries[read - 1].link == entry.link {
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

/// Gives the index of the root, which is not zero if there were helper nodes.
fn to_preorder(entries: &mut [Entry]) -> usize {
    let (count, mut outer) = (entries.len(), Vec::new());
    let mut open = Open { kind: entries[count - 1].kind, first: 0, end: count, is_empty: false };
    let mut writer = Writer { entries, written: count, trivia: Vec::new() };
    // The start of the token last written, the place of empty nodes, and a token's index once it has been sought.
    let (mut next_start, mut empty_at, mut previous_token) = (None, 0, Some(count));
    for index in (0..count - 1).rev() {
        let entry = writer.entries[index];
        match entry.class {
            Class::Trivia | Class::Stray => writer.trivia.push(entry),
            Class::Token => {
                writer.write_trivia();
                writer.write(entry);
                next_start = Some(entry.start);
            }
            Class::Node => {
                let first = index - entry.extent as usize;
                let is_empty = writer.entries[first].class == Class::Node && {
                    if previous_token.is_some_and(|token| token > index) {
                        previous_token =
                            writer.entries[..index].iter().rposition(|it| it.class == Class::Token);
                    }
                    previous_token.is_none_or(|token| token < first)
                };
                if is_empty && !open.is_empty {
                    let previous = previous_token.filter(|&token| token >= open.first);
                    empty_at = previous.map(|token| writer.entries[token].extent).or(next_start).unwrap_or(0);
                    if previous.is_some() || next_start.is_none() {
                        writer.write_trivia();
                    }
                } else if !is_empty {
                    writer.write_trivia();
                }
                let inner = Open { kind: entry.kind, first, end: writer.written, is_empty };
                outer.push(core::mem::replace(&mut open, inner));
            }
        }
        while open.first == index
            && let Some(parent) = outer.pop()
        {
            let Open { kind, end, is_empty, .. } = core::mem::replace(&mut open, parent);
            if kind != HELPER {
                writer.write_node(kind, if is_empty { empty_at } else { next_start.unwrap_or(0) }, end);
            }
        }
    }
    writer.write_trivia();
    writer.write_node(open.kind, 0, count);
    writer.written
}

impl Writer<'_> {
    #[inline(always)]
    fn write(&mut self, entry: Entry) {
        self.written -= 1;
        self.entries[self.written] = entry;
    }

    /// Writes a node over all up to `end`, and links its children to it.
    #[inline(always)]
    fn write_node(&mut self, kind: u16, start: u32, end: usize) {
        let (node, mut child) = (self.written - 1, self.written);
        while child < end {
            let entry = &mut self.entries[child];
            entry.link = (child - node) as u32;
            child += 1 + entry.descendants() as usize;
        }
        self.write(Entry { kind, class: Class::Node, start, extent: (end - self.written) as u32, link: 0 });
    }

    #[inline(always)]
    fn write_trivia(&mut self) {
        match self.trivia[..] {
            [] => return,
            [only] => self.write(only),
            _ => self.write_much_trivia(),
        }
        self.trivia.clear();
    }

    fn write_much_trivia(&mut self) {
        // The error node that is open, and the range that it will cover.
        let mut stray = None;
        for index in 0..self.trivia.len() {
            let entry = self.trivia[index];
            if entry.class == Class::Stray {
                stray = Some((entry.kind, self.written - entry.extent as usize..self.written));
                continue;
            }
            self.write(entry);
            if let Some((kind, children)) = stray.take_if(|(_, children)| children.start == self.written) {
                self.write_node(kind, entry.start, children.end);
            }
        }
    }
}
