//! Tells whether a `#[try]` chooses between the two trees of a counterexample.
//!
//! The parser decides on a `#[try]` where its alternative starts. So two trees can meet in a conflict only if
//! they are inside the same tried alternatives there, and a `#[try]` on an alternative that just one is
//! inside ends it.

use crate::tree::Tree;
use ll1_grammar::{AlternativeId, Grammar, IdVec, Position, Symbol};
use ll1_rewrite::try_positions;

/// Where the `#[try]`s of a grammar are decided.
pub struct Tries(IdVec<AlternativeId, Option<usize>>);

impl Tries {
    pub fn of(grammar: &Grammar) -> Self {
        Self(try_positions(grammar))
    }

    /// Whether the parser has taken a `#[try]` on the alternative of `position` when it gets there.
    pub fn is_taken_at(&self, position: Position) -> bool {
        self.0[position.alternative].is_some_and(|dot| dot <= position.dot)
    }

    /// Whether a `#[try]` has chosen between `trees` before they differ in any other way.
    pub fn separate(&self, grammar: &Grammar, trees: &[Tree; 2]) -> bool {
        let [first, second] = open_nodes(grammar, trees);
        let taken = |side: usize, nodes: Vec<(usize, Position)>| {
            let taken = nodes.into_iter().filter(|&(_, position)| self.is_taken_at(position));
            taken.map(move |(node, at)| (at.alternative, trees[side].nodes[node].span.start))
        };
        !taken(0, first).eq(taken(1, second))
    }
}

/// The nodes that each tree is inside where the two first differ, innermost first, and how far it is in each.
pub fn open_nodes(grammar: &Grammar, trees: &[Tree; 2]) -> [Vec<(usize, Position)>; 2] {
    let (differing, _) = Tree::agreement(grammar, trees);
    [0, 1].map(|side| {
        let (tree, node) = (&trees[side], differing[side]);
        let dot = tree.nodes[node].children.len();
        let own = tree.nodes[node].alternative.map(|alternative| (node, Position { alternative, dot }));
        let outer = tree.ancestors(node).filter_map(|it| Some((tree.nodes[it].parent?, tree.position(it)?)));
        own.into_iter().chain(outer).collect()
    })
}

/// `tree` in a copy of its grammar that has more markers, and so copies of some helper rules.
pub fn in_marked_copy(tree: &Tree, grammar: &Grammar, marked: &Grammar) -> Tree {
    let mut copy = tree.clone();
    for node in tree.preorder() {
        let (Some(own), Some(at)) = (tree.nodes[node].alternative, copy.position(node)) else { continue };
        let Symbol::Rule(rule) = marked.alternatives[at.alternative].symbols[at.dot] else { continue };
        let index = grammar.rule_of(own).alternatives.iter().take_while(|&&it| it != own).count();
        copy.nodes[node].alternative = Some(marked.rules[rule].alternatives[index]);
    }
    copy
}
