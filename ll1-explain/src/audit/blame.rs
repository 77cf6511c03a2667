//! Decides whether a sentence is refused because of one conflict, by control experiments.
//!
//! A sentence through a conflict may also hold something that another marker loses. So each part of it that
//! lies beside the conflict is parsed on its own, and so is its context without the conflict.

use super::Loss;
use super::recogniser::{Recognition, Verdict, recognise};
use crate::shortest::{ShortestDerivations, Step};
use crate::tree::Tree;
use crate::viable_prefix::ViablePrefix;
use ll1_grammar::{Position, Predicate, RuleId, Symbol, TerminalId};
use ll1_rewrite::Settlement;
use ll1_rewrite::machine::Machine;

#[derive(Clone, Copy)]
pub struct Experiments<'a> {
    pub shortest: &'a ShortestDerivations,
    pub machine: &'a Machine,
}

/// A place where a tree takes the losing side of a settlement.
struct Suspect<'a> {
    settlement: &'a Settlement,
    /// How many tokens stand before it.
    point: usize,
    /// The node, and how far that is.
    node: usize,
    loser: Position,
}

impl Experiments<'_> {
    /// The machine's verdict on a sentence of the entry `rule`.
    pub fn parse(&self, rule: RuleId, tokens: &[TerminalId], steps: &mut usize) -> Recognition {
        recognise(self.machine, self.shortest.entry_index(rule), tokens, steps)
    }

    /// The loss of `tree`, which the machine has refused, if it is due to one of `settlements`. Of the places
    /// where the tree takes the losing side of one, the first is where the parser has left it.
    pub fn blame(
        &self,
        settlements: &[&Settlement],
        tree: Tree,
        recognition: &Recognition,
        steps: &mut usize,
    ) -> Option<Loss> {
        let mut suspects = Vec::new();
        settlements.iter().for_each(|settlement| suspects.extend(self.suspects(settlement, &tree)));
        *steps += settlements.len() + tree.nodes.len();
        suspects.sort_by_key(|it| {
            (it.point, it.loser != it.settlement.conflict.sides[1 - it.settlement.winner].item)
        });
        suspects.dedup_by_key(|it| (it.node, it.loser, it.settlement.marker, it.settlement.conflict.sides));
        let Suspect { settlement, point, node, loser } = suspects.into_iter().find(|suspect| {
            self.meets_predicates(&tree)
                && self.has_won(suspect, &tree, recognition, steps)
                && self.blames_point(&tree, suspect.point, steps)
        })?;
        let mut settlement = settlement.clone();
        let side = &mut settlement.conflict.sides[1 - settlement.winner];
        if side.item != loser {
            let owner = tree.written_position(&self.shortest.grammar, tree.nodes[node].children[loser.dot]);
            (side.item, side.owner) = (loser, owner.unwrap_or(loser));
        }
        Some(Loss { settlement, tree, point })
    }

    /// Where `tree` takes the losing side of `settlement`. A conflict names only one of the items that shift
    /// its token, and the others lose with it.
    fn suspects<'s>(&self, settlement: &'s Settlement, tree: &Tree) -> Vec<Suspect<'s>> {
        let (shortest, conflict) = (self.shortest, &settlement.conflict);
        let named = conflict.sides[1 - settlement.winner].item;
        let shifts = |item: Position| matches!(shortest.after(item), [Symbol::Terminal(_), ..]);
        let (mut suspects, mut tried_at) = (Vec::new(), Vec::new());
        for (index, node) in tree.nodes.iter().enumerate() {
            let Some(alternative) = node.alternative else { continue };
            let point_at =
                |dot: usize| node.children.get(dot).map_or(node.span.end, |&it| tree.nodes[it].span.start);
            let items = (0..=node.children.len()).map(|dot| Position { alternative, dot });
            if shortest.grammar.alternatives[alternative].tried == Some(settlement.marker) {
                tried_at.extend(
                    items.clone().find(|&it| shortest.tries.is_taken_at(it)).map(|it| point_at(it.dot)),
                );
            }
            for loser in items.filter(|&item| item == named || shifts(named) && shifts(item)) {
                let point = point_at(loser.dot);
                let is_at_stake = conflict.terminals.contains(tree.token(point));
                suspects.extend(is_at_stake.then_some(Suspect { settlement, point, node: index, loser }));
            }
        }
        suspects.retain(|it| it.loser == named || !tried_at.contains(&it.point));
        suspects
    }

    /// Whether the winner has met the `suspect`. In another context its item may have no rival, or another
    /// one.
    fn has_won(
        &self,
        suspect: &Suspect<'_>,
        tree: &Tree,
        recognition: &Recognition,
        steps: &mut usize,
    ) -> bool {
        let (shortest, &Suspect { settlement, point, node, loser }) = (self.shortest, suspect);
        let winner = settlement.conflict.sides[settlement.winner];
        if shortest.grammar.alternatives[winner.item.alternative].tried == Some(settlement.marker) {
            return recognition.passed.contains(&(settlement.marker, point));
        } else if !matches!(recognition.verdict, Verdict::Refused(position) if position >= point) {
            return false;
        }
        let outer = tree.ancestors(node).filter_map(|it| tree.position(it));
        let positions: Vec<Position> = [loser].into_iter().chain(outer).collect();
        let prefix: Vec<Symbol> =
            positions.iter().rev().flat_map(|&it| shortest.stacked(it)).copied().collect();
        *steps += prefix.len() * shortest.grammar.rules.len() / 4;
        let (length, prefix) = (prefix.len(), ViablePrefix::new(shortest, prefix));
        prefix.admits(0, winner.item) && (0..=length).any(|depth| prefix.admits(depth, winner.owner))
    }

    /// Whether each predicate in `tree` is sure to hold, as far as one token tells.
    pub fn meets_predicates(&self, tree: &Tree) -> bool {
        let ShortestDerivations { grammar, sets, .. } = self.shortest;
        (0..tree.nodes.len()).all(|node| {
            let predicate = tree.rule(grammar, node).and_then(|rule| grammar.rules[rule].predicate);
            let token = tree.token(tree.nodes[node].span.start);
            match predicate {
                None => true,
                Some(Predicate { subject, is_negative: true }) => {
                    !sets.nullable[subject] && !sets.first[subject].contains(token)
                }
                Some(Predicate { subject, .. }) => {
                    grammar.alternatives_of(subject).any(|(_, it)| it.symbols == [Symbol::Terminal(token)])
                }
            }
        })
    }

    /// Whether only what happens after the first `point` tokens can explain that `tree` is refused.
    fn blames_point(&self, tree: &Tree, point: usize, steps: &mut usize) -> bool {
        let spans_point =
            |node: usize| tree.nodes[node].span.start < point && point < tree.nodes[node].span.end;
        let core = (0..tree.nodes.len()).find(|&node| spans_point(node)).unwrap_or(tree.root());
        let is_beside = |&node: &usize| {
            let (span, parent) = (&tree.nodes[node].span, tree.nodes[node].parent);
            span.len() > 1 && !spans_point(node) && parent.is_some_and(spans_point)
        };
        !(0..tree.nodes.len()).filter(is_beside).any(|part| self.is_lost_alone(tree, part, steps))
            && !self.is_lost_without(tree, core, steps)
    }

    /// Whether the shortest context of `node` is refused with its tokens, and not with the shortest ones.
    /// That counts only if it is a shorter sentence, since the context may lead to the same conflict.
    fn is_lost_alone(&self, tree: &Tree, node: usize, steps: &mut usize) -> bool {
        let Some(rule) = tree.rule(&self.shortest.grammar, node) else { return false };
        let Some((context, hole)) = self.shortest_sentence(rule) else { return false };
        let own = &tree.tokens[tree.nodes[node].span.clone()];
        let alone = filled(&context, hole, own);
        alone.len() < tree.tokens.len()
            && !self.refuses(&context, &context.tokens, steps)
            && self.refuses(&context, &alone, steps)
    }

    /// Whether `tree` is refused with the shortest match of the same rule in place of `node`, if that is
    /// shorter.
    fn is_lost_without(&self, tree: &Tree, node: usize, steps: &mut usize) -> bool {
        let Some(rule) = tree.rule(&self.shortest.grammar, node) else { return false };
        let Some((sample, filler)) = self.shortest_sentence(rule) else { return false };
        let tokens = filled(tree, node, &sample.tokens[sample.nodes[filler].span.clone()]);
        node != tree.root() && tokens.len() < tree.tokens.len() && self.refuses(tree, &tokens, steps)
    }

    /// The shortest sentence that holds a match of `rule`, and the node of that.
    fn shortest_sentence(&self, rule: RuleId) -> Option<(Tree, usize)> {
        let shortest = self.shortest;
        let tree = Tree::from_steps(shortest, &shortest.embed(rule, vec![Step::Any(Symbol::Rule(rule))]))?;
        let context: Vec<_> = shortest.context(rule).collect();
        // The outermost alternative is the augmented one, which has no node.
        let node =
            context.iter().rev().skip(1).fold(tree.root(), |node, at| tree.nodes[node].children[at.dot]);
        Some((tree, node))
    }

    /// Whether `tokens` are refused from the entry of `tree`.
    fn refuses(&self, tree: &Tree, tokens: &[TerminalId], steps: &mut usize) -> bool {
        *steps += tree.nodes.len();
        let entry = tree.rule(&self.shortest.grammar, tree.root());
        entry.is_some_and(|entry| self.parse(entry, tokens, steps).verdict != Verdict::Accepted)
    }
}

/// The tokens of `tree`, with `tokens` in place of those of `node`.
fn filled(tree: &Tree, node: usize, tokens: &[TerminalId]) -> Vec<TerminalId> {
    let span = &tree.nodes[node].span;
    [&tree.tokens[..span.start], tokens, &tree.tokens[span.end..]].concat()
}
