//! Builds a tree in postorder, the order in which a parser finds it.
//!
//! Both compiled code and the interpreter write here. A slot of the parser is the index of its first entry,
//! and a new node adopts all entries from there on that have no parent yet.
//!
//! An empty node lies at the end of the previous token if the smallest alternative around it that has a token
//! has that one, and otherwise at the start of the next.

use super::late::place_late_nodes;
use super::{Entry, Nodes, Offsets};
use crate::interpreter::read_ahead::ReadAhead;
use crate::text::{Piece, Text};
use alloc::vec::Vec;
use core::ops::Range;

/// The kind of a helper rule that can start with an empty node. It adds no node, but places that one.
pub const HELPER: u16 = u16::MAX;

/// The most entries for which there is room from the start.
const MAX_FIRST_CAPACITY: usize = 1 << 20;
/// How often, on average, an entry may be moved aside for a late node.
const MOVES_PER_ENTRY: usize = 64;

/// The entries so far.
pub struct TreeLog {
    entries: Vec<Entry>,
    offsets: Offsets,
    /// See [`Nodes::breaks`].
    pub(super) breaks: Vec<usize>,
    /// How many entries have been moved, until that is too many. Nodes are then neither placed nor linked
    /// before the end.
    moved: Option<usize>,
    /// The length of the text, or zero for the user's tokens.
    length: usize,
    /// How many entries and breaks there were at the start of the current stretch.
    stretch_start: (usize, usize),
    /// The indices of the late nodes that it has put among those entries.
    intruders: Vec<usize>,
    /// How many more tokens it may read.
    pub(super) tokens_left: usize,
    /// What compiled code has learnt by reading ahead.
    pub read_ahead: ReadAhead,
    /// For the last run of readings that overlap: the tokens left before the first, and the furthest failure.
    pub(super) failed_reading: Option<(usize, usize)>,
}

impl TreeLog {
    pub(super) fn new(length: usize) -> Self {
        Self {
            entries: Vec::with_capacity(MAX_FIRST_CAPACITY.min(16 + length / 4)),
            offsets: Offsets::default(),
            breaks: Vec::new(),
            moved: Some(0),
            length,
            stretch_start: (0, 0),
            intruders: Vec::new(),
            tokens_left: 0,
            read_ahead: ReadAhead::default(),
            failed_reading: None,
        }
    }

    /// The index of the next entry.
    #[inline(always)]
    pub fn index(&self) -> u32 {
        self.entries.len() as u32
    }

    /// Whether compiled code may read one more token, which is then counted.
    #[inline(always)]
    pub fn allows_token(&mut self) -> bool {
        self.tokens_left > 0 && {
            self.tokens_left -= 1;
            true
        }
    }

    /// Adds a token.
    #[inline(always)]
    pub fn token(&mut self, kind: u16, span: Range<usize>) {
        let (extent, end) = self.offsets.pack(span);
        self.push(Entry { kind, is_leaf: true, extent, end, link: 0 });
    }

    /// Notes the breaks in the skipped text from `text.previous_end` up to `end`.
    #[inline]
    pub fn skipped_text(
        &mut self,
        text: &mut Text<'_>,
        end: usize,
        lex: impl Fn(&mut Text<'_>, usize) -> (Piece, usize),
    ) {
        let mut start = text.previous_end;
        while start + 1 < end {
            start = lex(text, start).1;
            self.breaks.extend((start < end).then_some(start));
        }
    }

    /// Adds a node over the entries from `first` on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn node(&mut self, kind: u16, first: u32) {
        let (first, count) = (first as usize, self.entries.len());
        let end = if self.moved.is_some() { adopt(&mut self.entries, first, kind != HELPER) } else { 0 };
        if kind != HELPER {
            self.push(Entry { kind, is_leaf: false, extent: (count - first) as u32, end, link: 0 });
        }
    }

    /// Like [`TreeLog::node`], if the last entry is its only child.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn node_of_one(&mut self, kind: u16, first: u32) {
        let (extent, mut end) = (self.index() - first, 0);
        if let (Some(child), Some(_)) = (self.entries.last_mut(), self.moved) {
            (child.link, end) = (1, child.end);
        }
        self.push(Entry { kind, is_leaf: false, extent, end, link: 0 });
    }

    /// [`TreeLog::node`] as a call, for a large parser.
    #[inline(never)]
    pub fn called_node(&mut self, kind: u16, first: u32) {
        self.node(kind, first);
    }

    /// Adds a node over the entries with these indices. Unless it is a [`HELPER`], all after them move up by
    /// one.
    #[inline(never)]
    pub fn late_node(&mut self, kind: u16, Range { start: first, end: index }: Range<u32>) {
        let (count, mut link) = (self.entries.len(), self.index() - index);
        if self.moved.take_if(|moved| *moved / MOVES_PER_ENTRY > count).is_some() {
            self.entries.iter_mut().for_each(|entry| entry.link = 0);
        }
        let (mut place, mut end) = (count, 0);
        if let Some(moved) = &mut self.moved {
            (*moved, place, link) = (*moved + link as usize, index as usize, 0);
            end = adopt(&mut self.entries[..place], first as usize, kind != HELPER);
        }
        if kind != HELPER {
            self.push(Entry { kind, is_leaf: false, extent: index - first, end, link });
            self.entries[place..].rotate_right(1);
            self.intruders.extend((place < self.stretch_start.0 + self.intruders.len()).then_some(place));
        }
    }

    /// Notes that compiled code has read ahead from `position` on.
    pub fn has_read_ahead(&mut self, position: usize) {
        if let Some(reach) = self.read_ahead.furthest_failure().filter(|&reach| reach >= position) {
            let earlier = self.failed_reading.filter(|&(_, reach)| reach >= position);
            self.failed_reading = Some((earlier.map_or(self.tokens_left, |(left, _)| left), reach));
        }
    }

    /// Starts a stretch of at most `limit` tokens.
    pub(super) fn start_stretch(&mut self, limit: usize) {
        self.stretch_start = (self.entries.len(), self.breaks.len());
        (self.tokens_left, self.failed_reading) = (limit, None);
        self.intruders.clear();
    }

    /// The kind and the span of each token of the stretch.
    pub(super) fn stretch_tokens(&self) -> impl DoubleEndedIterator<Item = (u16, Range<usize>)> {
        let tokens =
            self.entries[self.stretch_start.0 + self.intruders.len()..].iter().filter(|entry| entry.is_leaf);
        tokens.map(|token| (token.kind, self.offsets.unpack(token.extent)..self.offsets.unpack(token.end)))
    }

    /// Forgets the stretch. Earlier entries that it has adopted will be adopted anew.
    pub(super) fn discard_stretch(&mut self) {
        let (entries, breaks) = self.stretch_start;
        self.entries.truncate(entries + self.intruders.len());
        self.intruders.drain(..).rev().for_each(|index| _ = self.entries.remove(index));
        self.breaks.truncate(breaks);
    }

    /// The tree, which ends at the offset that `trail` gives. The root's node is the last entry, and `trail`
    /// adds what follows its last token.
    pub(super) fn finish(mut self, trail: impl FnOnce(&mut Self) -> usize) -> Nodes {
        let root = self.entries.pop().expect("an entry rule makes a node");
        if self.moved.replace(0).is_none() {
            place_late_nodes(&mut self.entries);
            for index in 0..self.entries.len() {
                if let Entry { is_leaf: false, extent, .. } = self.entries[index] {
                    self.entries[index].end =
                        adopt(&mut self.entries[..index], index - extent as usize, true);
                }
            }
        }
        let end = trail(&mut self);
        self.node(root.kind, 0);
        let Self { mut entries, offsets, breaks, length, .. } = self;
        if entries.len() < entries.capacity() - entries.capacity() / 4 {
            entries.shrink_to_fit();
        }
        Nodes { entries, offsets, breaks, has_skipped_text: length > 0, end }
    }

    #[inline(always)]
    fn push(&mut self, entry: Entry) {
        // As a loop, it tells the compiler that the push cannot allocate.
        while self.entries.len() == self.entries.capacity() {
            self.grow();
        }
        self.entries.push(entry);
    }

    /// Makes room for what the rest of the text needs if it is like the part so far. Doubling would leave up
    /// to half of the memory unused.
    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        let (count, last) = (self.entries.len(), self.entries.iter().rfind(|entry| entry.is_leaf));
        let read = last.map_or(0, |leaf| self.offsets.unpack(leaf.end));
        let rest = self.length.checked_sub(read).filter(|_| read > 0);
        let estimate = rest.map_or(count, |rest| (count as f64 * 1.1 * rest as f64 / read as f64) as usize);
        let room = (u32::MAX - 1) as usize - count;
        assert!(room > 0, "a tree holds fewer than 2^32 nodes");
        self.entries.reserve_exact(estimate.clamp(count / 8, count.saturating_mul(4)).min(room));
    }
}

/// Prepares a node over `entries` from `first` on, which will follow them, and gives its end. Only with
/// `links` does it become their parent.
#[inline(always)]
fn adopt(entries: &mut [Entry], first: usize, links: bool) -> u32 {
    if entries.get(first).is_some_and(|entry| !entry.is_leaf) {
        place_leading_nodes(&mut entries[first..]);
    }
    let (end, descendants) = (entries.last().map_or(0, |last| last.end), &mut entries[first..]);
    let (count, mut after_child) = (descendants.len(), if links { descendants.len() } else { 0 });
    while let Some(child) = descendants.get_mut(after_child.wrapping_sub(1)) {
        child.link = (count - after_child) as u32 + 1;
        after_child -= 1 + child.descendants() as usize;
    }
    end
}

/// Moves the nodes before the first leaf, which are all empty, to its start.
#[inline(never)]
fn place_leading_nodes(entries: &mut [Entry]) {
    if let Some(leaf) = entries.iter().position(|entry| entry.is_leaf) {
        let start = entries[leaf].extent;
        entries[..leaf].iter_mut().for_each(|node| node.end = start);
    }
}
