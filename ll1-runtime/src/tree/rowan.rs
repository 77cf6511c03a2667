//! Converts a [`Tree`] to a green tree of `rowan`, rust-analyzer's syntax tree library.
//!
//! rowan's own builder is not used. Its cache hashes whole subtrees again, recursively, whenever it grows,
//! which is quadratic in a deep tree.

use super::Tree;
use alloc::vec::Vec;
use rowan::{GreenNode, GreenToken, NodeOrToken, SyntaxKind};

impl<K: Copy> Tree<'_, K> {
    /// Converts the tree for `rowan`. A raw kind is the enum's `kind as u16`, and indexes `Kind_S::ALL`. The
    /// text between your own tokens becomes skipped text, so the result holds all of the source.
    ///
    /// Unlike this tree, `rowan`'s recurses when it is dropped, and holds at most 4 GiB of text.
    pub fn to_rowan(&self) -> GreenNode {
        let skipped = SyntaxKind(self.kinds.skipped);
        let mut builder = Builder { text: self.text, offset: 0, children: Vec::new(), open: Vec::new() };
        for (depth, node) in self.root().descendants_with_depth().skip(1) {
            builder.close_to(depth - 1);
            builder.gap(skipped, node.span().start);
            let kind = SyntaxKind(node.kind_number());
            if node.is_leaf() {
                builder.token(kind, node.span().end);
            } else {
                builder.open.push((kind, builder.children.len()));
            }
        }
        builder.close_to(0);
        builder.gap(skipped, self.text.len());
        GreenNode::new(SyntaxKind(self.root().kind_number()), builder.children)
    }
}

struct Builder<'src> {
    text: &'src str,
    /// The end of the last token.
    offset: usize,
    /// The finished children of the root and of each open node.
    children: Vec<NodeOrToken<GreenNode, GreenToken>>,
    /// The kind of each open node, and where its children start.
    open: Vec<(SyntaxKind, usize)>,
}

impl Builder<'_> {
    /// Adds the text up to `end`. The spans of the user's tokens may overlap or miss the text.
    fn token(&mut self, kind: SyntaxKind, end: usize) {
        let text = self.text.get(self.offset..end).unwrap_or_default();
        self.offset += text.len();
        self.children.push(GreenToken::new(kind, text).into());
    }

    /// Like [`Self::token`], unless there is no text.
    fn gap(&mut self, kind: SyntaxKind, end: usize) {
        if self.text.get(self.offset..end).is_some_and(|text| !text.is_empty()) {
            self.token(kind, end);
        }
    }

    /// Finishes nodes until `count` are open.
    fn close_to(&mut self, count: usize) {
        for (kind, first) in self.open.drain(count..).rev() {
            let node = GreenNode::new(kind, self.children.drain(first..));
            self.children.push(node.into());
        }
    }
}
