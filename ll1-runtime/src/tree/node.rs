//! A cursor into a [`Tree`]: navigation, iterative preorder traversal and printing.

use super::{ERROR, Tree};
use crate::error::Excerpt;
use core::fmt;
use core::iter::successors;
use core::num::NonZeroUsize;
use core::ops::Range;

/// Beyond this depth a number is printed in place of indentation, so that the output stays linear in size.
const MAX_INDENT_DEPTH: usize = 64;

/// A rule, a token, a stretch of skipped text or an error in a [`Tree`]. It is cheap to copy.
#[derive(Clone, Copy)]
pub struct Node<'tree, 'src, K: 'static = &'static str> {
    tree: &'tree Tree<'src, K>,
    /// Its entry. For skipped text that of the sibling after it, or at the end of the input that of the root.
    index: u32,
    /// The start and the end of skipped text.
    skipped: Option<(usize, NonZeroUsize)>,
}

impl<'tree, 'src, K: Copy> Node<'tree, 'src, K> {
    pub(super) fn new(tree: &'tree Tree<'src, K>, index: u32) -> Self {
        Self { tree, index, skipped: None }
    }

    pub(super) fn kind_number(self) -> u16 {
        if self.skipped.is_some() { self.tree.kinds.skipped } else { self.tree.nodes.entry(self.index).kind }
    }

    /// The child that comes next from `offset` on, where `entry` is the next to have an entry, and `parent`
    /// its parent.
    fn child_from(self, offset: usize, entry: Option<u32>, parent: u32) -> Option<Self> {
        let nodes = &self.tree.nodes;
        let (index, end) = match entry {
            Some(index) => (index, nodes.span(index).start),
            None if parent == nodes.root() => (parent, nodes.end),
            None => return None,
        };
        let skipped =
            nodes.skipped(offset..end).and_then(|span| Some((span.start, NonZeroUsize::new(span.end)?)));
        (entry.is_some() || skipped.is_some()).then_some(Self { index, skipped, ..self })
    }

    fn first_child(self) -> Option<Self> {
        let first = (!self.is_leaf()).then(|| self.tree.nodes.first_child(self.index))?;
        self.child_from(self.span().start, first, self.index)
    }

    /// Its kind: a rule, a token, skipped text or an error.
    pub fn kind(self) -> K {
        self.tree.kinds.values[usize::from(self.kind_number())]
    }

    /// Its kind as the grammar spells it, such as `Expr` or `"+"` with the quotes; or `Error` or `Skipped`.
    pub fn name(self) -> &'static str {
        self.tree.kinds.names[usize::from(self.kind_number())]
    }

    /// From its first token to its last: in bytes, or in token indices if the tokens came without spans.
    pub fn span(self) -> Range<usize> {
        self.skipped.map_or_else(|| self.tree.nodes.span(self.index), |(start, end)| start..end.get())
    }

    /// The text in its span. A tree of your own tokens has none before [`Tree::with_source`].
    pub fn text(self) -> &'src str {
        self.tree.text.get(self.span()).unwrap_or_default()
    }

    /// Whether it is a token or skipped text.
    pub fn is_leaf(self) -> bool {
        self.skipped.is_some() || self.tree.nodes.entry(self.index).is_leaf
    }

    /// Whether it is skipped text, such as white space, a comment or a byte-order mark.
    pub fn is_skipped(self) -> bool {
        self.skipped.is_some()
    }

    /// Whether it is an error node, or a leaf that is none of the grammar's tokens.
    pub fn is_error(self) -> bool {
        self.kind_number() == ERROR
    }

    /// Its parent, unless it is the root.
    pub fn parent(self) -> Option<Self> {
        Some(Self::new(self.tree, self.tree.nodes.parent(self.index))).filter(|&parent| parent != self)
    }

    /// The child of its parent that comes after it.
    pub fn next_sibling(self) -> Option<Self> {
        let (nodes, parent) = (&self.tree.nodes, self.parent()?.index);
        let entry = match self.skipped {
            Some(_) => Some(self.index).filter(|&index| index != parent),
            None => nodes.next_sibling(self.index),
        };
        self.child_from(self.span().end, entry, parent)
    }

    /// Its children in order, skipped text among them.
    pub fn children(self) -> impl Iterator<Item = Self> {
        successors(self.first_child(), |child| child.next_sibling())
    }

    /// Itself and its descendants, in preorder.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        successors(Some(self), move |&node| {
            let ancestors = successors(Some(node), |node| node.parent()).take_while(|&node| node != self);
            node.first_child().or_else(|| ancestors.filter_map(Self::next_sibling).next())
        })
    }

    /// The tokens and skipped text that it holds, in order.
    pub fn leaves(self) -> impl Iterator<Item = Self> {
        self.descendants().filter(|node| node.is_leaf())
    }

    /// [`Node::descendants`], each with its depth under this node.
    pub(super) fn descendants_with_depth(self) -> impl Iterator<Item = (usize, Self)> {
        let (mut depth, mut previous) = (0, self);
        self.descendants().map(move |node| {
            if node != self {
                depth += 1;
                while let Some(parent) = previous.parent().filter(|_| Some(previous) != node.parent()) {
                    (depth, previous) = (depth - 1, parent);
                }
                previous = node;
            }
            (depth, node)
        })
    }
}

/// Two nodes are equal if they are the same node of the same tree.
impl<K> PartialEq for Node<'_, '_, K> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && (self.index, self.skipped) == (other.index, other.skipped)
    }
}

impl<K> Eq for Node<'_, '_, K> {}

/// Prints the node alone, on one line.
impl<K: Copy> fmt::Debug for Node<'_, '_, K> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {:?}", self.name(), self.span())?;
        if self.is_leaf() && !self.text().is_empty() && !self.name().ends_with('"') {
            write!(formatter, " `{}`", Excerpt(self.text()))?;
        }
        Ok(())
    }
}

/// Prints a line for the node and for each descendant, indented by its depth.
impl<K: Copy> fmt::Display for Node<'_, '_, K> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.descendants_with_depth().try_for_each(|(depth, node)| match depth {
            0..=MAX_INDENT_DEPTH => writeln!(formatter, "{:indent$}{node:?}", "", indent = 2 * depth),
            _ => writeln!(formatter, "[depth {depth}] {node:?}"),
        })
    }
}
