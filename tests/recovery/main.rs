//! Tests of error messages, error recovery and lossless trees.

mod brackets;
mod hints;
mod libraries;
mod limits;
mod messages;
mod random;
mod statements;
mod stretches;
mod tokens;
mod trees;

/// Checks that children lie in order within their parent, and that a node spans just its tokens.
fn assert_well_nested<K: Copy>(root: ll1::Node<'_, '_, K>) {
    for node in root.descendants() {
        let mut offset = node.span().start;
        for child in node.children() {
            assert!(child.parent() == Some(node) && child.span().start >= offset, "{child:?} in\n{root}");
            offset = child.span().end;
        }
        assert!(offset <= node.span().end, "{node:?} in\n{root}");
        if node != root && !node.is_leaf() {
            let mut nonempty = node.children().filter(|child| !child.span().is_empty());
            let (first, last) = (nonempty.next(), nonempty.last());
            let span = first.map(|first| first.span().start..last.unwrap_or(first).span().end);
            assert_eq!(span.unwrap_or(offset..offset), node.span(), "{node:?} in\n{root}");
            assert!(![first, last].into_iter().flatten().any(ll1::Node::is_skipped), "{node:?} in\n{root}");
        }
    }
}
