//! The counterexample that takes no search: the shortest input of each side, after the same viable prefix.

use crate::openings::Openings;
use crate::shortest::ShortestDerivations;
use crate::spine::{Guide, Spine};
use crate::tree::Tree;
use ll1_grammar::{AlternativeId, RuleId, Symbol, TerminalId, TerminalSet};
use ll1_rewrite::Conflict;

/// How many of a conflict's tokens are tried.
const MAX_TOKENS: usize = 4;

/// A tree for each side of `conflict`.
pub fn trees(shortest: &ShortestDerivations, conflict: &Conflict) -> Option<[Tree; 2]> {
    let mut tokens: Vec<TerminalId> = conflict.terminals.iter().collect();
    tokens.sort_by_key(|&token| {
        let symbol = Symbol::Terminal(token);
        (token == TerminalId::END, shortest.cost(&[symbol]), shortest.grammar.name(symbol))
    });
    let attempt = |token: TerminalId, heeds_tries: bool| {
        let openings = Openings::of(shortest, TerminalSet::single(token));
        let spines =
            [1, 0].into_iter().find_map(|leader| spines(&openings, conflict, leader, heeds_tries))?;
        let [first, second] = in_one_context(&openings, spines)?
            .map(|spine| Tree::from_steps(shortest, &spine.steps(&openings)));
        Some([first?, second?])
    };
    tokens.truncate(MAX_TOKENS);
    [true, false].into_iter().find_map(|heeds_tries| tokens.iter().find_map(|&it| attempt(it, heeds_tries)))
}

/// Two spines with the same prefix, and if it `heeds_tries` inside the same `#[try]`s. The conflict's own are
/// only a hint, so the other side follows the `leader`.
fn spines(
    openings: &Openings<'_>,
    conflict: &Conflict,
    leader: usize,
    heeds_tries: bool,
) -> Option<[Spine; 2]> {
    let along = |side: usize, prefix: &[Symbol], tries: &[AlternativeId]| {
        let guide = Guide { prefix, tries: heeds_tries.then_some(tries) };
        let spine = Spine::of(openings, conflict.sides[side].item, guide, &mut 0)?;
        let tries = if heeds_tries { spine.tries(openings.shortest) } else { Vec::new() };
        Some(((spine.prefix(openings.shortest), tries), spine))
    };
    let (stack, leading) = along(leader, &conflict.prefix, &conflict.tries)?;
    let (other_stack, following) = along(1 - leader, &stack.0, &stack.1)?;
    (stack == other_stack).then(|| {
        let mut spines = [leading, following];
        spines.swap(0, leader);
        spines
    })
}

/// The spines up to where they first meet, both in the shortest context from there.
fn in_one_context(openings: &Openings<'_>, mut spines: [Spine; 2]) -> Option<[Spine; 2]> {
    let [firsts, seconds] = spines.each_ref().map(|spine| outlines(openings.shortest, spine));
    let lengths = firsts.iter().enumerate().find_map(|(index, outline)| {
        Some([index + 1, seconds.iter().position(|other| other == outline)? + 1])
    })?;
    for (spine, length) in spines.iter_mut().zip(lengths) {
        spine.links.truncate(length);
    }
    let context = spines[0].clone().completed(openings, None, &mut 0)?.links.split_off(lengths[0]);
    Some(spines.map(|spine| Spine { links: [&spine.links[..], &context].concat() }))
}

/// For each link: its rule, how many symbols of the prefix it covers, and whether it holds the token.
fn outlines(shortest: &ShortestDerivations, spine: &Spine) -> Vec<(RuleId, usize, bool)> {
    let (mut depth, mut has_token) = (0, false);
    let outlines = spine.links.iter().map(|link| {
        (depth, has_token) =
            (depth + shortest.stacked(link.position).len(), has_token || link.taker.is_some());
        (shortest.rule_at(link.position), depth, has_token)
    });
    outlines.collect()
}
