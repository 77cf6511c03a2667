//! Proposes markers for a cause, by heuristics on the two trees of each of its counterexamples.

use super::fix::{Fix, Marker};
use super::reshaping::{is_one_of_several, redundant, unit_chain};
use crate::cause::{Cause, Member};
use crate::counterexample::Counterexample;
use crate::shortest::ShortestDerivations;
use crate::tries::open_nodes;
use ll1_grammar::{AlternativeId, Grammar, Origin, Position, Symbol};
use ll1_rewrite::ConflictSide;
use std::collections::{BTreeSet, VecDeque};

/// How many places on each side of a conflict are tried for a `#[try]`.
const MAX_TRIES: usize = 4;

/// The plans for `cause`, best first. Each lets one side of the conflicts win, and is a list of ways to do
/// that, the most telling first. Reading ahead costs time, but only that can lose nothing where there is no
/// ambiguity.
pub fn plans(
    grammar: &Grammar,
    shortest: &ShortestDerivations,
    cause: &Cause<'_>,
    offers_try: bool,
) -> VecDeque<VecDeque<Fix>> {
    let proposer = Proposer { grammar, shortest };
    let (mut choosing, mut reading) = (Vec::new(), Vec::new());
    for is_opposite in [false, true] {
        let winner = proposer.shown_winner(cause, is_opposite);
        choosing.push((winner, proposer.at_conflict(cause, is_opposite)));
        choosing.push((winner, proposer.after_conflict(cause, is_opposite)));
        let tries = proposer.reading_ahead(cause, is_opposite).into_iter().filter(|_| offers_try);
        reading.extend(tries.enumerate().map(|(rank, way)| (rank, (winner, vec![way]))));
    }
    reading.sort_by_key(|&(rank, _)| rank);
    let reading: Vec<_> = reading.into_iter().map(|(_, plan)| plan).collect();
    let ordered = if cause.is_ambiguous() { [choosing, reading] } else { [reading, choosing] };
    let is_missing = |marker: &Marker| match *marker {
        Marker::Prefer(id) => grammar.alternatives[id].prefer.is_none(),
        Marker::Try(id) => grammar.alternatives[id].tried.is_none(),
        Marker::Greedy(_) | Marker::TryItem(_) => true,
    };
    let (mut plans, mut seen) = (VecDeque::new(), BTreeSet::new());
    for (winner, ways) in ordered.into_iter().flatten() {
        let ways =
            ways.into_iter().map(|way| way.into_iter().filter(is_missing).collect::<BTreeSet<Marker>>());
        let new = ways.filter(|way| !way.is_empty() && seen.insert(way.clone()));
        let plan: VecDeque<Fix> = new.map(|way| Fix::Mark { markers: Vec::from_iter(way), winner }).collect();
        plans.extend((!plan.is_empty()).then_some(plan));
    }
    plans
}

/// Ways with one marker for each conflict: the first of each one's `options`, then the second, and so on.
fn in_step(options: &[Vec<Marker>]) -> Vec<Vec<Marker>> {
    let way = |index: usize| options.iter().filter_map(|it| it.get(index).or(it.last())).copied().collect();
    (0..options.first().map_or(0, Vec::len)).map(way).collect()
}

/// Whether the alternative has the form `E op E`.
pub fn is_infix(grammar: &Grammar, alternative: AlternativeId) -> bool {
    let symbols = &grammar.alternatives[alternative].symbols;
    matches!(symbols[..], [left @ Symbol::Rule(_), _, .., right] if left == right)
}

struct Proposer<'a> {
    grammar: &'a Grammar,
    shortest: &'a ShortestDerivations,
}

impl Proposer<'_> {
    /// Ways to decide at the conflicts, with one marker for each. The last marks their items themselves.
    fn at_conflict(&self, cause: &Cause<'_>, is_opposite: bool) -> Vec<Vec<Marker>> {
        let winner_of = |it: &Counterexample| self.likelier_side(it) ^ usize::from(is_opposite);
        let examples = cause.members.iter().filter_map(|member| member.counterexample.as_ref());
        let options: Vec<Vec<Marker>> = examples.map(|it| self.markers(it, winner_of(it))).collect();
        let mut ways = in_step(&options);

        let side_of =
            |member: &Member<'_>| member.counterexample.as_ref().map(|it| it.tree_of(winner_of(it)));
        let usual_side = side_of(&cause.members[0]).unwrap_or(usize::from(is_opposite));
        let sides = cause.members.iter().map(|it| it.conflict.sides[side_of(it).unwrap_or(usual_side)]);
        ways.push(sides.flat_map(|side| self.as_written(side)).map(|side| self.item_marker(side)).collect());
        ways
    }

    /// The way to decide an ambiguity later, when both trees are whole: a marker on the first alternative
    /// that only the winner has. It loses nothing, where the parser can wait so long.
    fn after_conflict(&self, cause: &Cause<'_>, is_opposite: bool) -> Vec<Vec<Marker>> {
        let marker = |counterexample: &Counterexample| {
            let winner = self.likelier_side(counterexample) ^ usize::from(is_opposite);
            let (tree, other) = (&counterexample.trees[winner], &counterexample.trees[1 - winner]);
            let is_own = |&node: &usize| {
                is_one_of_several(self.grammar, tree, node)
                    && other.nodes.iter().all(|it| it.alternative != tree.nodes[node].alternative)
            };
            let node = (0..tree.nodes.len()).find(is_own).filter(|_| counterexample.is_ambiguous())?;
            Some(Marker::Prefer(counterexample.alternative(winner, node)))
        };
        vec![cause.members.iter().filter_map(|member| marker(member.counterexample.as_ref()?)).collect()]
    }

    /// Ways to read one side ahead.
    fn reading_ahead(&self, cause: &Cause<'_>, is_opposite: bool) -> Vec<Vec<Marker>> {
        let examples = cause.members.iter().filter_map(|member| member.counterexample.as_ref());
        let options: Vec<Vec<Marker>> =
            examples.map(|it| self.tries(it, self.likelier_side(it) ^ usize::from(is_opposite))).collect();
        if !options.is_empty() {
            return in_step(&options);
        }
        let sides = self.as_written(cause.members[0].conflict.sides[usize::from(is_opposite)]);
        let of_item = |side: &ConflictSide| match self.item_marker(*side) {
            Marker::Greedy(at) if at.dot > 0 => Marker::TryItem(at),
            marker => Marker::Try(marker.alternative()),
        };
        vec![
            sides.iter().map(of_item).collect(),
            sides.iter().map(|it| Marker::Try(it.owner.alternative)).collect(),
        ]
    }

    /// `side` with each owner that can take a marker. In the group that a predicate reads, no rule of the
    /// user's is around an option or a list, and the conflict does not say which use of it is meant.
    fn as_written(&self, side: ConflictSide) -> Vec<ConflictSide> {
        let grammar = self.grammar;
        let (mut waiting, mut seen, mut sides) = (vec![side.owner], BTreeSet::new(), Vec::new());
        while let Some(owner) = waiting.pop() {
            let rule = grammar.alternatives[owner.alternative].rule;
            if matches!(grammar.rules[rule].origin, Origin::Written | Origin::Group) {
                sides.push(ConflictSide { owner, ..side });
            } else if seen.insert(rule) {
                for (alternative, user) in grammar.alternatives.entries() {
                    let dots = (0..user.symbols.len()).filter(|&dot| user.symbols[dot] == Symbol::Rule(rule));
                    waiting.extend(dots.map(|dot| Position { alternative, dot }));
                }
            }
        }
        sides
    }

    /// The places for a `#[try]` in one tree, among the nodes that the other is not inside at the conflict.
    /// First comes what takes the token in a shift/reduce conflict, or else the alternative that is chosen.
    /// Then come those around that, and then those within it.
    fn tries(&self, counterexample: &Counterexample, winner: usize) -> Vec<Marker> {
        let (grammar, tree) = (self.grammar, &counterexample.trees[winner]);
        let consumer = counterexample.at.consumers.filter(|_| !counterexample.is_between_alternatives());
        let first = consumer.map_or(counterexample.at.subjects[winner], |consumers| consumers[winner]);
        let open = open_nodes(grammar, &counterexample.trees);
        let outline = |side: usize, node: usize| {
            let node = &counterexample.trees[side].nodes[node];
            (node.alternative, node.span.start)
        };
        let is_own = |&node: &usize| {
            open[1 - winner].iter().all(|&(other, _)| outline(1 - winner, other) != outline(winner, node))
        };
        let within = open[winner].iter().rev().map(|&(node, _)| node);
        let marker = |node: usize| match tree.origin(grammar, node)? {
            Origin::Written | Origin::Group => Some(Marker::Try(counterexample.alternative(winner, node))),
            _ => {
                let at = tree.position(tree.item(grammar, node))?;
                Some(if at.dot == 0 { Marker::Try(at.alternative) } else { Marker::TryItem(at) })
            }
        };
        let is_missing =
            |marker: &Marker| !matches!(*marker, Marker::Try(id) if grammar.alternatives[id].tried.is_some());
        let mut seen = BTreeSet::new();
        let markers = tree.ancestors(first).chain(within).filter(is_own).filter_map(marker);
        markers.filter(|marker| is_missing(marker) && seen.insert(*marker)).take(MAX_TRIES).collect()
    }

    fn shown_winner(&self, cause: &Cause<'_>, is_opposite: bool) -> usize {
        cause.counterexample().map_or(0, |shown| self.likelier_side(shown)) ^ usize::from(is_opposite)
    }

    /// The side that most languages mean: the shift, or else the special case. That is the one which the
    /// other covers, or has the smaller First set, or the smaller tree.
    fn likelier_side(&self, counterexample: &Counterexample) -> usize {
        // With no ambiguity, the longer input is the one that has more to it, and so is worth reading ahead.
        let [one, other] = counterexample.trees.each_ref().map(|tree| tree.tokens.len());
        if counterexample.is_between_alternatives() && one != other {
            return usize::from(other > one);
        }
        let size = |side: usize| {
            let subject = counterexample.at.subjects[side];
            let symbols = &self.grammar.alternatives[counterexample.alternative(side, subject)].symbols;
            (
                self.shortest.sets.first_of(symbols).len(),
                subject - counterexample.trees[side].nodes[subject].first,
            )
        };
        let [first, second] = [0, 1].map(|side| counterexample.position(side).alternative);
        let are_equal = self.grammar.alternatives[first].symbols == self.grammar.alternatives[second].symbols;
        if !counterexample.is_between_alternatives() || are_equal {
            return 0;
        }
        redundant(self.grammar, None, counterexample).map_or(usize::from(size(1) < size(0)), |(side, _)| side)
    }

    /// The markers that may each let one tree win, the most telling first.
    fn markers(&self, counterexample: &Counterexample, winner: usize) -> Vec<Marker> {
        let (grammar, tree) = (self.grammar, &counterexample.trees[winner]);
        let subject = counterexample.at.subjects[winner];
        let prefer = |node: usize| Marker::Prefer(counterexample.alternative(winner, node));
        let mut markers: Vec<Marker> = match (counterexample.is_between_alternatives(), winner) {
            (false, 0) => self.shift_markers(counterexample),
            (false, _) => Vec::new(),
            (true, _) => {
                let deepest =
                    unit_chain(tree, subject).filter(|&node| is_one_of_several(grammar, tree, node)).last();
                let is_markable = |&node: &usize| match tree.origin(grammar, node) {
                    Some(Origin::Group) => tree.is_first_use(grammar, node),
                    origin => origin == Some(Origin::Written),
                };
                deepest.into_iter().chain([subject]).filter(is_markable).map(prefer).collect()
            }
        };
        markers.dedup();
        markers
    }

    /// The markers that resolve a shift/reduce conflict as a shift.
    fn shift_markers(&self, counterexample: &Counterexample) -> Vec<Marker> {
        let (grammar, [shifting, reducing]) = (self.grammar, &counterexample.trees);
        let repetition =
            counterexample.repetition(grammar).filter(|&node| shifting.placed(grammar, node) == node);
        let greedy = repetition.and_then(|node| shifting.position(node)).map(Marker::Greedy);
        let own = counterexample.branch(grammar, 0).alternative;
        // A marker on an operator would override its precedence. It works on the alternative that ends too.
        let prefer = match is_infix(grammar, own) && counterexample.position(0).dot == 1 {
            true => {
                let mut outer = counterexample.reduced_nodes().skip(1);
                let outer = outer.find(|&node| reducing.origin(grammar, node) == Some(Origin::Written));
                outer.map(|node| counterexample.alternative(1, node))
            }
            false => Some(own),
        };
        greedy.into_iter().chain(prefer.map(Marker::Prefer)).collect()
    }

    /// The marker that stands nearest to the item of `side`. Equal helper rules are shared, and know only the
    /// places of their first use.
    fn item_marker(&self, ConflictSide { item, owner, .. }: ConflictSide) -> Marker {
        let (grammar, Position { alternative, dot }) = (self.grammar, owner);
        let helper = grammar.alternatives[alternative]
            .symbols
            .get(dot)
            .and_then(|it| it.rule())
            .filter(|_| item != owner);
        let Some(helper) = helper.map(|helper| &grammar.rules[helper]) else {
            return Marker::Prefer(alternative);
        };
        let is_first_use = helper.place == grammar.alternatives[alternative].symbol_places[dot];
        match (grammar.rule_of(item.alternative).origin, helper.origin) {
            (Origin::Group, _) if is_first_use => Marker::Prefer(item.alternative),
            (_, Origin::Optional | Origin::List) => Marker::Greedy(owner),
            _ => Marker::Prefer(alternative),
        }
    }
}
