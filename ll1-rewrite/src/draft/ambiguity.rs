//! Finds branches that can never be told apart, and lets `#[prefer]` choose between their trees.
//!
//! Two branches with the same stack are an ambiguity. So are two whose stacks differ but that have the same
//! symbols still to match, as after `a * b` in `Product ";" | Pointer ";"`. Seeing that early matters where
//! those symbols have actions, which could not wait.

use super::Drafter;
use super::configuration::{Branch, Configuration, first_parting};
use crate::lr::{Automaton, Core, Item, State};
use ll1_grammar::{Place, RuleId, Symbol, TerminalSet};
use std::collections::BTreeSet;
use std::rc::Rc;

/// A branch with more ways to finish than this is not compared with others.
const MAX_PATH_STEPS: usize = 200;

/// One way for a branch to reach the end of its function.
#[derive(Clone, Default)]
struct Path {
    to_match: Vec<Piece>,
    /// The markers of the alternatives that it completes.
    markers: Vec<Place>,
}

#[derive(Clone, Copy, PartialEq)]
enum Piece {
    Symbol(Symbol),
    /// Any left recursion that makes the second rule from the first.
    Loop(RuleId, RuleId),
    Goal(usize),
}

impl Drafter<'_> {
    /// Drops the branches that lose to a preferred one with the same future. Fails if none is preferred.
    pub(super) fn drop_ambiguous(&mut self, configuration: &mut Configuration) -> bool {
        self.drop_unpreferred(configuration);
        let mut is_unambiguous = true;
        for twins in configuration.branches.chunk_by(Branch::has_same_future).filter(|it| it.len() > 1) {
            is_unambiguous = false;
            if let Some(fork) = first_parting(twins) {
                self.fail(fork, false);
            }
        }
        is_unambiguous
    }

    pub(super) fn drop_unpreferred(&mut self, configuration: &mut Configuration) {
        let (branches, lookahead) = (&mut configuration.branches, configuration.lookahead.as_ref());
        if branches.len() == 1 || !self.automaton.productions.has_preferences {
            return;
        }
        let markers: Vec<Vec<Place>> = branches.iter().map(|it| it.markers(self.automaton)).collect();
        let may_meet_marker = |branch: &Branch| branch.stack.iter().any(|it| self.automaton.has_marker(it));
        let compares_paths = branches.iter().all(|it| it.action.is_none())
            && (markers.iter().any(|it| !it.is_empty()) || branches.iter().any(may_meet_marker));
        let paths: Vec<Option<Vec<Path>>> = branches
            .iter()
            .map(|branch| compares_paths.then(|| paths(self.automaton, branch, lookahead)).flatten())
            .collect();
        let mut is_dropped = vec![false; branches.len()];
        for (loser, winner) in
            (0..branches.len()).flat_map(|loser| (0..branches.len()).map(move |it| (loser, it)))
        {
            let logged = [&markers[winner], &markers[loser]];
            let deciding = match (&paths[winner], &paths[loser]) {
                _ if winner == loser || is_dropped[winner] => None,
                _ if branches[winner].has_same_future(&branches[loser]) => {
                    deciding_marker(logged[0], logged[1]).map(|it| vec![it])
                }
                (Some(winning), Some(losing)) if !losing.is_empty() => {
                    let beats = |lost: &Path| {
                        let mut rivals = winning.iter().filter(|path| path.to_match == lost.to_match);
                        let lost = [&logged[1][..], &lost.markers].concat();
                        rivals.find_map(|path| {
                            deciding_marker(&[&logged[0][..], &path.markers].concat(), &lost)
                        })
                    };
                    losing.iter().map(beats).collect()
                }
                _ => None,
            };
            is_dropped[loser] |= deciding.is_some();
            self.resolver.usage.exceeds_yacc |= deciding.is_some();
            self.resolver.usage.markers.extend(deciding.into_iter().flatten());
        }
        let mut is_dropped = is_dropped.into_iter();
        branches.retain(|_| is_dropped.next() == Some(false));
    }
}

/// A marker that `own` has more of than `rival`, provided that `rival` has more of none.
fn deciding_marker(own: &[Place], rival: &[Place]) -> Option<Place> {
    let count = |markers: &[Place], marker: Place| markers.iter().filter(|&&it| it == marker).count();
    let extra =
        |own: &[Place], rival: &[Place]| own.iter().copied().find(|&it| count(own, it) > count(rival, it));
    extra(own, rival).filter(|_| extra(rival, own).is_none())
}

/// The ways in which `branch` can finish after a token of `lookahead`, unless they are too many.
fn paths(automaton: &Automaton<'_>, branch: &Branch, lookahead: Option<&TerminalSet>) -> Option<Vec<Path>> {
    let is_live = |item: &&Item| {
        lookahead.is_none_or(|it| automaton.lookahead_at(item, automaton.rest(item)).overlaps(it))
    };
    let live = branch.top().kernel.iter().filter(is_live);
    let mut waiting: Vec<_> =
        live.map(|item| (branch.stack.len() - 1, item.clone(), Path::default())).collect();
    let mut paths = Vec::new();
    for _ in 0..MAX_PATH_STEPS {
        let Some((end, item, mut path)) = waiting.pop() else { return Some(paths) };
        path.to_match.extend(automaton.rest(&item).iter().map(|&symbol| Piece::Symbol(symbol)));
        path.markers.extend(
            item.core.alternative().and_then(|id| automaton.productions.grammar.alternatives[id].prefer),
        );
        let (start, Some(corner)) = (end - item.dot, automaton.rule(item.core)) else {
            path.to_match.extend(if let Core::Goal(goal) = item.core {
                Some(Piece::Goal(goal))
            } else {
                None
            });
            paths.push(path);
            continue;
        };
        let cycle = &automaton.productions.rules[corner].left_cycle;
        for (rule, parent) in outer_parents(automaton, &branch.stack, start, corner) {
            let mut path = path.clone();
            path.to_match.extend((!cycle.is_empty()).then_some(Piece::Loop(corner, rule)));
            waiting.push((start + 1, parent, path));
        }
    }
    None
}

/// The items that wait for `corner` or another rule of its left cycle, from outside that cycle.
fn outer_parents(
    automaton: &Automaton<'_>,
    stack: &[Rc<State>],
    start: usize,
    corner: RuleId,
) -> Vec<(RuleId, Item)> {
    let cycle = automaton.productions.rules[corner].left_cycle.iter().copied();
    let mut parents = Vec::new();
    for rule in cycle.chain([corner]).collect::<BTreeSet<RuleId>>() {
        let state = automaton.parents(stack, start, rule);
        parents.extend(
            state.kernel.iter().filter(|item| !automaton.is_loop_item(item)).map(|item| (rule, item.clone())),
        );
    }
    parents
}
