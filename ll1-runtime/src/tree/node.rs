//! A cursor into a [`Tree`]: navigation, iterative preorder traversal and printing.

use super::{ERROR, Entry, Tree};
use crate::error::Excerpt;
use core::fmt;
use core::iter::successors;
use core::ops::Range;

/// Beyond this depth a number is printed in place of indentation, so that the output stays linear in size.
const MAX_INDENT_DEPTH: usize = 64;

/// A rule, a token, a stretch of skipped text or an error in a [`Tree`]. It is cheap to copy.
#[derive(Clone, Copy)]
pub struct Node<'tree, 'src, K: 'static = &'static str> {
    tree: &'tree Tree<'src, K>,
    index: u32,
}

impl<'tree, 'src, K: Copy> Node<'tree, 'src, K> {
    pub(super) fn new(tree: &'tree Tree<'src, K>, index: u32) -> Self {
        Self { tree, index }
    }

    pub(super) fn entry(self) -> &'tree Entry {
        &self.tree.nodes.entries[self.index as usize]
    }

    fn at(self, index: u32) -> Self {
        Self { index, ..self }
    }

    /// The index of its last descendant, or its own.
    fn last(self) -> u32 {
        self.index + self.entry().descendants()
    }

    /// Its kind: a rule, a token, skipped text or an error.
    pub fn kind(self) -> K {
        self.tree.kinds.values[usize::from(self.entry().kind)]
    }

    /// Its kind as the grammar spells it, such as `Expr` or `"+"` with the quotes; or `Error` or `Skipped`.
    pub fn name(self) -> &'static str {
        self.tree.kinds.names[usize::from(self.entry().kind)]
    }

    /// From its first token to its last: in bytes, or in token indices if the tokens came without spans.
    pub fn span(self) -> Range<usize> {
        let nodes = &self.tree.nodes;
        if self.index == 0 {
            return 0..nodes.end;
        }
        nodes.offsets.unpack(self.entry().start)..nodes.offsets.span(self.at(self.last()).entry()).end
    }

    /// The text in its span. A tree of your own tokens has none before [`Tree::with_source`].
    pub fn text(self) -> &'src str {
        self.tree.text.get(self.span()).unwrap_or_default()
    }

    /// Whether it is a token or skipped text.
    pub fn is_leaf(self) -> bool {
        self.entry().is_leaf()
    }

    /// Whether it is skipped text, such as white space, a comment or a byte-order mark.
    pub fn is_skipped(self) -> bool {
        self.entry().kind == self.tree.kinds.skipped
    }

    /// Whether it is an error node, or a leaf that is none of the grammar's tokens.
    pub fn is_error(self) -> bool {
        self.entry().kind == ERROR
    }

    /// Its parent, unless it is the root.
    pub fn parent(self) -> Option<Self> {
        (self.index > 0).then(|| self.at(self.index - self.entry().link))
    }

    /// The child of its parent that comes after it.
    pub fn next_sibling(self) -> Option<Self> {
        self.parent().filter(|parent| self.last() < parent.last()).map(|_| self.at(self.last() + 1))
    }

    /// Its children in order, skipped text among them.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let after = move |index: u32| (index < self.last()).then(|| self.at(index + 1));
        successors(after(self.index), move |child| after(child.last()))
    }

    /// Itself and its descendants, in preorder.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        (self.index..self.last() + 1).map(move |index| self.at(index))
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
        core::ptr::eq(self.tree, other.tree) && self.index == other.index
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
