//! The shortest input in which an LR item meets a lookahead token: the "shortest lookahead-sensitive path" of
//! Isradisaikul and Myers (PLDI 2015).
//!
//! A spine is the item and all the alternatives around it, up to an entry. One of them takes the token. For
//! the item `S = "if" S •` and the token `else`:
//!
//! ```text
//! S = "if" S •
//! S = "if" • S "else" S       takes the token
//! start = • S END
//! ```
//!
//! The paper walks back through LR states. This runs Dijkstra's algorithm outwards on the grammar, and keeps
//! to a given viable prefix for as long as it can.

use crate::openings::Openings;
use crate::shortest::{Cost, ShortestDerivations, Step, TOKEN};
use ll1_grammar::{AlternativeId, Position, RuleId, Symbol};
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

/// The cost of each symbol of the given prefix that a spine does not keep to. It outweighs any length.
const STRAYING: Cost = 10_000 * TOKEN;

/// An item and the alternatives around it, innermost first. Until it is completed, the outer ones are
/// missing.
#[derive(Clone, Default)]
pub struct Spine {
    pub links: Vec<Link>,
}

/// One alternative of a [`Spine`].
#[derive(Clone, Copy, PartialEq)]
pub struct Link {
    /// The item itself, or the position before the inner link's rule.
    pub position: Position,
    /// How many of its symbols are matched when the inner link ends.
    pub resumes_at: usize,
    /// The index of the symbol that starts with the token, if one of this alternative does.
    pub taker: Option<usize>,
}

/// What a spine should keep to.
#[derive(Clone, Copy, Default)]
pub struct Guide<'a> {
    /// A viable prefix.
    pub prefix: &'a [Symbol],
    /// The alternatives whose `#[try]` is taken in it, if that matters.
    pub tries: Option<&'a [AlternativeId]>,
}

/// What matters of a spine for completing it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    rule: RuleId,
    needs_token: bool,
    /// How many of the guide's symbols and tries stand before the rule, unless the spine has strayed from it.
    start: Option<[usize; 2]>,
}

impl Spine {
    /// The shortest whole spine of `item`, among those that keep to the longest end of `guide`.
    pub fn of(openings: &Openings<'_>, item: Position, guide: Guide<'_>, steps: &mut usize) -> Option<Self> {
        let prefix: Vec<Symbol> =
            guide.prefix.iter().copied().filter(|&it| !openings.shortest.is_list_start(it)).collect();
        let guide = Some(Guide { prefix: &prefix, ..guide });
        Self::default().extensions(openings, item).find_map(|it| it.completed(openings, guide, steps))
    }

    /// This spine with one more link at `position`, in each way that has a place for the token.
    pub fn extensions(&self, openings: &Openings<'_>, position: Position) -> impl Iterator<Item = Self> {
        let resumes_at = position.dot + usize::from(!self.links.is_empty());
        let links = links(openings, position, resumes_at, self.needs_token());
        links.into_iter().map(|(link, _)| Self { links: [&self.links[..], &[link]].concat() })
    }

    /// Whether the token comes after all of it.
    pub fn needs_token(&self) -> bool {
        self.links.iter().all(|link| link.taker.is_none())
    }

    /// Adds the outer links, and to `steps` how many it has looked at.
    pub fn completed(
        mut self,
        openings: &Openings<'_>,
        guide: Option<Guide<'_>>,
        steps: &mut usize,
    ) -> Option<Self> {
        let shortest = openings.shortest;
        let first = State {
            rule: shortest.rule_at(self.links.last()?.position),
            needs_token: self.needs_token(),
            start: guide.and_then(|guide| {
                let whole = [guide.prefix.len(), guide.tries.map_or(0, <[_]>::len)];
                self.links.iter().try_fold(whole, |end, link| guide.start(shortest, link.position, end))
            }),
        };
        // Each way to a state: the index of the way before it, and the link that it adds.
        let mut ways: Vec<(usize, Option<Link>)> = vec![(0, None)];
        let (mut queue, mut seen) = (BinaryHeap::from([Reverse((0 as Cost, 0, first))]), BTreeSet::new());
        let (mut way, rule) = loop {
            let Reverse((cost, way, state)) = queue.pop()?;
            if state.start.is_none() && !state.needs_token {
                break (way, state.rule);
            } else if !seen.insert(state) {
                continue;
            }
            *steps += 1 + shortest.uses[state.rule].len();
            for (next, link, added) in successors(openings, guide.unwrap_or_default(), state) {
                queue.push(Reverse((cost.saturating_add(added), ways.len(), next)));
                ways.push((way, link));
            }
        };
        let known = self.links.len();
        while way > 0 {
            self.links.extend(ways[way].1);
            way = ways[way].0;
        }
        self.links[known..].reverse();
        let link = |position: Position| Link { position, resumes_at: position.dot + 1, taker: None };
        self.links.extend(shortest.context(rule).map(link));
        Some(self)
    }

    /// Its viable prefix.
    pub fn prefix(&self, shortest: &ShortestDerivations) -> Vec<Symbol> {
        self.links.iter().rev().flat_map(|link| shortest.stacked(link.position)).copied().collect()
    }

    /// The alternatives whose `#[try]` is taken in it, outermost first.
    pub fn tries(&self, shortest: &ShortestDerivations) -> Vec<AlternativeId> {
        let positions = self.links.iter().rev().map(|link| link.position);
        positions.filter(|&it| shortest.tries.is_taken_at(it)).map(|it| it.alternative).collect()
    }

    /// Its shortest derivation.
    pub fn steps(&self, openings: &Openings<'_>) -> Vec<Step> {
        let shortest = openings.shortest;
        let before = self.links.iter().rev().flat_map(|link| shortest.before(link.position));
        let mut steps: Vec<Step> = before.copied().map(Step::Any).collect();
        for link in &self.links {
            let symbols = &shortest.grammar.alternatives[link.position.alternative].symbols;
            for (index, &symbol) in symbols.iter().enumerate().skip(link.resumes_at) {
                match link.taker == Some(index) {
                    true => steps.extend(openings.steps(symbol)),
                    false => steps.push(Step::Any(symbol)),
                }
            }
            steps.push(Step::Reduce(link.position.alternative));
        }
        steps
    }
}

impl Guide<'_> {
    /// Where the alternative of `position` starts, if the part of the guide up to `end` can end in that
    /// position.
    fn start(
        self,
        shortest: &ShortestDerivations,
        position: Position,
        end: [usize; 2],
    ) -> Option<[usize; 2]> {
        let symbols = self.prefix[..end[0]].strip_suffix(shortest.stacked(position))?.len();
        match self.tries.filter(|_| shortest.tries.is_taken_at(position)) {
            Some(tries) => Some([symbols, tries[..end[1]].strip_suffix(&[position.alternative])?.len()]),
            None => Some([symbols, end[1]]),
        }
    }
}

/// The states that one more link leads to, or straying from the prefix does, each with what it adds to the
/// cost.
fn successors(openings: &Openings<'_>, guide: Guide<'_>, state: State) -> Vec<(State, Option<Link>, Cost)> {
    let shortest = openings.shortest;
    // A spine that is free and has its token ends in the shortest context.
    let ending = |state: State| match (state.start, state.needs_token) {
        (None, false) => shortest.context_cost(state.rule),
        _ => 0,
    };
    let mut successors = Vec::new();
    if let Some([symbols, tries]) = state.start {
        let (free, is_whole) =
            (State { start: None, ..state }, shortest.grammar.entries.contains(&state.rule));
        let strayed = (symbols + tries + usize::from(!is_whole)) as Cost;
        successors.push((free, None, ending(free).saturating_add(STRAYING * strayed)));
    }
    for &position in &shortest.uses[state.rule] {
        let start = state.start.and_then(|end| guide.start(shortest, position, end));
        if state.start.is_some() && start.is_none() {
            continue;
        }
        let (rule, before) = (shortest.rule_at(position), shortest.stacked(position));
        for (link, cost) in links(openings, position, position.dot + 1, state.needs_token) {
            let next = State { rule, needs_token: state.needs_token && link.taker.is_none(), start };
            let cost = cost.saturating_add(shortest.cost(before)).saturating_add(ending(next));
            successors.push((next, Some(link), cost.saturating_add(1)));
        }
    }
    successors
}

/// The links at `position`, each with the cost of its symbols from `resumes_at` on.
fn links(
    openings: &Openings<'_>,
    position: Position,
    resumes_at: usize,
    needs_token: bool,
) -> Vec<(Link, Cost)> {
    let (shortest, rest) = (openings.shortest, Position { dot: resumes_at, ..position });
    let link = |taker| Link { position, resumes_at, taker };
    let mut links = Vec::new();
    if needs_token {
        links.extend(openings.takers(rest).map(|(taker, cost)| (link(Some(taker)), cost)));
    }
    if !needs_token || shortest.sets.all_nullable(shortest.after(rest)) {
        links.push((link(None), shortest.cost(shortest.after(rest))));
    }
    links
}
