//! Lossless concrete syntax trees, stored flat: one vector in postorder, with 16 bytes for each token and
//! node.
//!
//! Skipped text has no entries. It is whatever lies between two siblings, or at either end of the root.

pub(crate) mod build;
mod late;
pub(crate) mod log;
mod node;
#[cfg(feature = "rowan")]
mod rowan;

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;
pub use node::Node;

/// The kind of error nodes. Terminals follow under their own numbers, then skipped text, then rules.
const ERROR: u16 = 0;

/// The derivation tree of a grammar as written, from a `tree_S` function.
///
/// Each rule that matched is a node, and `?`, `*`, `+`, lists and groups add none. The leaves are the
/// tokens and the skipped text, and reproduce the input byte for byte. An error node holds tokens that
/// recovery skipped, or is empty where something is missing. The tree is stored flat, so no operation on it
/// recurses.
///
/// `K` is the grammar's kind enum, `Kind_S`. Plain `Tree` has names for kinds: see [`Tree::untyped`].
#[derive(Clone)]
pub struct Tree<'src, K: 'static = &'static str> {
    nodes: Nodes,
    text: &'src str,
    kinds: Kinds<K>,
}

/// The value and the name of each kind.
#[derive(Clone, Copy)]
pub struct Kinds<K: 'static> {
    /// The variants of the kind enum.
    pub values: &'static [K],
    /// The name of each kind, as the grammar spells it.
    pub names: &'static [&'static str],
    /// The number of the kind of skipped text.
    pub skipped: u16,
}

/// The part of a tree that has no type parameter.
#[derive(Clone)]
struct Nodes {
    entries: Vec<Entry>,
    offsets: Offsets,
    /// The offsets at which one match of a `skip` pattern follows another, in order.
    breaks: Vec<usize>,
    /// What lies between the user's own tokens is not known.
    has_skipped_text: bool,
    /// Where the root ends.
    end: usize,
}

#[derive(Clone, Copy)]
struct Entry {
    kind: u16,
    is_leaf: bool,
    /// Where a leaf starts, packed by [`Offsets`], or how many descendants a node has.
    extent: u32,
    /// Where it ends, packed too.
    end: u32,
    /// How far on its parent lies.
    link: u32,
}

/// Packs offsets into 32 bits. A small one stands for itself, and any other is an index into this list.
#[derive(Clone, Default)]
struct Offsets(Vec<usize>);

impl Entry {
    #[inline(always)]
    fn descendants(&self) -> u32 {
        if self.is_leaf { 0 } else { self.extent }
    }
}

/// Each of these takes the index of an entry.
impl Nodes {
    #[inline]
    fn root(&self) -> u32 {
        self.entries.len() as u32 - 1
    }

    #[inline]
    fn entry(&self, index: u32) -> &Entry {
        &self.entries[index as usize]
    }

    #[inline]
    fn span(&self, index: u32) -> Range<usize> {
        if index == self.root() {
            return 0..self.end;
        }
        let first = self.entry(self.first(index));
        self.offsets.unpack(if first.is_leaf { first.extent } else { first.end })
            ..self.offsets.unpack(self.entry(index).end)
    }

    /// The first entry of its subtree.
    #[inline]
    fn first(&self, index: u32) -> u32 {
        index - self.entry(index).descendants()
    }

    /// The root is its own.
    #[inline]
    fn parent(&self, index: u32) -> u32 {
        index + self.entry(index).link
    }

    /// It climbs from the first entry and walks back from the last child in turns, since either way can be
    /// long.
    #[inline]
    fn first_child(&self, index: u32) -> Option<u32> {
        let first = Some(self.first(index)).filter(|&first| first < index)?;
        let (mut climbing, mut walking) = (first, index - 1);
        while self.first(walking) != first {
            if self.parent(climbing) == index {
                return Some(climbing);
            }
            (climbing, walking) = (self.parent(climbing), self.first(walking) - 1);
        }
        Some(walking)
    }

    /// It climbs from the next entry. A walk of the whole tree so passes each node once more.
    #[inline]
    fn next_sibling(&self, index: u32) -> Option<u32> {
        let (parent, mut sibling) = (self.parent(index), index + 1);
        while sibling < parent && self.parent(sibling) != parent {
            sibling = self.parent(sibling);
        }
        (sibling < parent).then_some(sibling)
    }

    /// The first match of a `skip` pattern in `gap`, unless that is empty.
    #[inline]
    fn skipped(&self, gap: Range<usize>) -> Option<Range<usize>> {
        (self.has_skipped_text && gap.start < gap.end).then(|| {
            let next_break = self.breaks.get(self.breaks.partition_point(|&offset| offset <= gap.start));
            gap.start..next_break.map_or(gap.end, |&offset| offset.min(gap.end))
        })
    }
}

impl Offsets {
    const LARGE: u32 = 1 << 31;

    #[inline(always)]
    fn pack(&mut self, Range { start, end }: Range<usize>) -> (u32, u32) {
        if ((start | end) as u64) < Self::LARGE.into() {
            (start as u32, end as u32)
        } else {
            self.add(start, end)
        }
    }

    #[cold]
    fn add(&mut self, start: usize, end: usize) -> (u32, u32) {
        let index = u32::try_from(self.0.len()).ok().filter(|&index| index < Self::LARGE);
        let index = Self::LARGE + index.expect("a tree holds fewer than 2^30 leaves beyond 2 GiB");
        self.0.extend([start, end]);
        (index, index + 1)
    }

    #[inline]
    fn unpack(&self, offset: u32) -> usize {
        offset.checked_sub(Self::LARGE).map_or(offset as usize, |index| self.0[index as usize])
    }
}

impl<'src, K: Copy> Tree<'src, K> {
    /// The node of the entry rule. Unlike other nodes it spans the whole input, with any skipped text at
    /// either end.
    pub fn root(&self) -> Node<'_, 'src, K> {
        Node::new(self, self.nodes.root())
    }

    /// Every token and every stretch of skipped text, in order.
    pub fn leaves(&self) -> impl Iterator<Item = Node<'_, 'src, K>> {
        self.root().leaves()
    }

    /// Gives a tree of your own tokens the text that their spans point into, for [`Node::text`].
    pub fn with_source(self, source: &str) -> Tree<'_, K> {
        Tree { nodes: self.nodes, text: source, kinds: self.kinds }
    }

    /// The same tree with names for kinds, so that trees of any grammar have one type.
    pub fn untyped(self) -> Tree<'src> {
        let Kinds { names, skipped, .. } = self.kinds;
        Tree { nodes: self.nodes, text: self.text, kinds: Kinds { values: names, names, skipped } }
    }
}

/// Prints a line for each node, indented by its depth.
impl<K: Copy> fmt::Display for Tree<'_, K> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), formatter)
    }
}

impl<K: Copy> fmt::Debug for Tree<'_, K> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
