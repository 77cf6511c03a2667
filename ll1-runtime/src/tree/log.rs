//! A tree in the making: its leaves and nodes in postorder, as a parser finds them.
//!
//! Both compiled code and the interpreter write it, and [`finish`](super::finish) makes a [`Tree`](super::Tree)
//! of it. A slot of the parser is the index of its first entry.

use super::{Class, ERROR, Entry, Offsets};
use crate::interpreter::read_ahead::ReadAhead;
use crate::text::{Piece, Text};
use alloc::vec::Vec;
use core::ops::Range;

/// The kind of a helper rule's node, which only tells on which side of a gap its empty nodes lie.
pub const HELPER: u16 = u16::MAX;

/// The entries so far.
pub struct TreeLog {
    pub(super) entries: Vec<Entry>,
    pub(super) offsets: Offsets,
    /// Whether any node was written after entries that it precedes.
    pub(super) has_late_nodes: bool,
    /// The length of the text, or zero for the user's tokens.
    length: usize,
    skipped_kind: u16,
    /// How many more tokens compiled code may read.
    pub(super) tokens_left: usize,
    /// What compiled code has learnt by reading ahead.
    pub read_ahead: ReadAhead,
    /// For the last run of readings that overlap: the tokens left before the first, and the furthest failure.
    pub(super) failed_reading: Option<(usize, usize)>,
}

impl TreeLog {
    pub(super) fn new(length: usize, skipped_kind: u16) -> Self {
        Self {
            entries: Vec::with_capacity(16 + length / 8),
            offsets: Offsets::default(),
            has_late_nodes: false,
            length,
            skipped_kind,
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
        self.leaf(Class::Token, kind, span);
    }

    /// Adds a leaf for each piece of skipped text from `text.previous_end` up to `end`.
    #[inline(always)]
    pub fn skipped_text(
        &mut self,
        text: &mut Text<'_>,
        end: usize,
        lex: impl Fn(&mut Text<'_>, usize) -> (Piece, usize),
    ) {
        let mut start = text.previous_end;
        while start < end {
            let piece_end = if start + 1 == end { end } else { lex(text, start).1.min(end) };
            self.skipped(start..piece_end);
            start = piece_end;
        }
    }

    #[inline(always)]
    pub(super) fn skipped(&mut self, span: Range<usize>) {
        self.leaf(Class::Trivia, self.skipped_kind, span);
    }

    /// Adds a node over the entries from `first` on.
    #[inline(always)]
    pub fn node(&mut self, kind: u16, first: u32) {
        self.push(Entry { kind, class: Class::Node, start: 0, extent: self.index() - first, link: 0 });
    }

    /// Adds a node over the entries with these indices. All after them move up by one.
    #[inline]
    pub fn late_node(&mut self, kind: u16, Range { start: first, end }: Range<u32>) {
        self.has_late_nodes = true;
        self.push(Entry {
            kind,
            class: Class::Node,
            start: 0,
            extent: end - first,
            link: self.index() - end,
        });
    }

    /// Makes the tokens from `first` on an error node that lies between two symbols, as skipped text does.
    pub(super) fn stray_tokens(&mut self, first: u32) {
        let first = (first..self.index()).find(|&index| self.entries[index as usize].class == Class::Token);
        let first = first.unwrap_or(self.index());
        self.entries[first as usize..].iter_mut().for_each(|entry| entry.class = Class::Trivia);
        self.push(Entry {
            kind: ERROR,
            class: Class::Stray,
            start: 0,
            extent: self.index() - first,
            link: 0,
        });
    }

    /// Notes that compiled code has read ahead from `position` on.
    pub fn has_read_ahead(&mut self, position: usize) {
        if let Some(reach) = self.read_ahead.furthest_failure().filter(|&reach| reach >= position) {
            let earlier = self.failed_reading.filter(|&(_, reach)| reach >= position);
            self.failed_reading = Some((earlier.map_or(self.tokens_left, |(left, _)| left), reach));
        }
    }

    #[inline(always)]
    fn leaf(&mut self, class: Class, kind: u16, span: Range<usize>) {
        let (start, extent) = self.offsets.pack(span);
        self.push(Entry { kind, class, start, extent, link: 0 });
    }

    #[inline(always)]
    fn push(&mut self, entry: Entry) {
        if self.entries.len() == self.entries.capacity() {
            return self.grow(entry);
        }
        self.entries.push(entry);
    }

    /// Makes room for what the rest of the text needs if it is like the part so far. Doubling would leave up
    /// to half of the memory unused.
    #[cold]
    #[inline(never)]
    fn grow(&mut self, entry: Entry) {
        let (count, last) = (self.entries.len(), self.entries.iter().rfind(|entry| entry.is_leaf()));
        let read = last.map_or(0, |leaf| self.offsets.unpack(leaf.extent));
        let rest = self.length.checked_sub(read).filter(|_| read > 0);
        let estimate = rest.map_or(count, |rest| (count as f64 * 1.05 * rest as f64 / read as f64) as usize);
        let room = (u32::MAX - 1) as usize - count;
        assert!(room > 0, "a tree holds fewer than 2^32 nodes");
        self.entries.reserve_exact(estimate.clamp(count / 8, count.saturating_mul(4)).min(room));
        self.entries.push(entry);
    }
}
