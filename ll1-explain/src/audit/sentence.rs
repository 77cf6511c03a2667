//! A sentence through the losing side of a conflict, given as its departures from the shortest one.
//!
//! A departure puts a link of the spine into another use of its rule, or gives a rule after the conflict
//! another alternative than its shortest. Each is made only after those made already, so that no derivation
//! comes twice: Lawler's scheme for the k best solutions (1972).

use crate::openings::Openings;
use crate::shortest::{Cost, Step};
use crate::spine::Spine;
use ll1_grammar::{AlternativeId, Position, RuleId, Symbol, TerminalId};
use std::rc::Rc;

/// A shortest match can be exponentially long.
const MAX_STEPS: usize = 2000;

#[derive(Clone)]
pub struct Sentence {
    pub spine: Rc<Spine>,
    /// How many links of the spine are settled.
    pub fixed_links: usize,
    /// The rules that do not take their shortest alternative, by their index in [`Derivation::choices`].
    departures: Vec<(usize, Expansion)>,
}

/// An alternative, and the index of its symbol that starts with the conflict's token, if one must.
#[derive(Clone, Copy, PartialEq)]
struct Expansion {
    alternative: AlternativeId,
    taker: Option<usize>,
}

/// A [`Sentence`], written out.
#[derive(Default)]
pub struct Derivation {
    /// Without the end of input.
    pub tokens: Vec<TerminalId>,
    pub steps: Vec<Step>,
    /// The expansion of each rule that is not on the spine, parents first.
    choices: Vec<Expansion>,
}

#[derive(Clone, Copy)]
enum Task {
    /// With whether it must start with the conflict's token.
    Derive(Symbol, bool),
    Reduce(AlternativeId),
}

impl Sentence {
    /// The shortest sentence of a spine, which may still lack its outer links.
    pub fn new(spine: Spine) -> Self {
        Self { fixed_links: spine.links.len(), spine: Rc::new(spine), departures: Vec::new() }
    }

    /// Writes it out, unless it is enormous. Its spine must be whole.
    pub fn derive(&self, openings: &Openings<'_>) -> Option<Derivation> {
        let (shortest, mut tasks) = (openings.shortest, Vec::new());
        let push = |tasks: &mut Vec<Task>, Expansion { alternative, taker }, from: usize| {
            tasks.push(Task::Reduce(alternative));
            let symbols = &shortest.grammar.alternatives[alternative].symbols;
            for index in (from..symbols.len()).rev() {
                tasks.push(Task::Derive(symbols[index], taker == Some(index)));
            }
        };
        for link in self.spine.links.iter().rev() {
            let expansion = Expansion { alternative: link.position.alternative, taker: link.taker };
            push(&mut tasks, expansion, link.resumes_at);
        }
        for link in &self.spine.links {
            tasks.extend(shortest.before(link.position).iter().rev().map(|&it| Task::Derive(it, false)));
        }
        let (mut derivation, mut departures) = (Derivation::default(), &self.departures[..]);
        while let Some(task) = tasks.pop() {
            match task {
                _ if derivation.steps.len() > MAX_STEPS => return None,
                Task::Reduce(alternative) => derivation.steps.push(Step::Reduce(alternative)),
                Task::Derive(Symbol::Terminal(terminal), _) => {
                    derivation.steps.push(Step::Any(Symbol::Terminal(terminal)));
                    derivation.tokens.push(terminal);
                }
                Task::Derive(Symbol::Rule(rule), takes_token) => {
                    let expansion = match departures {
                        [(index, expansion), rest @ ..] if *index == derivation.choices.len() => {
                            departures = rest;
                            *expansion
                        }
                        _ => shortest_expansion(openings, rule, takes_token)?,
                    };
                    derivation.choices.push(expansion);
                    push(&mut tasks, expansion, 0);
                }
            }
        }
        derivation.tokens.pop();
        Some(derivation)
    }

    /// The sentences with one more departure in a rule off the spine. For each rule they come shortest first,
    /// with what they add to the cost.
    pub fn variants(&self, openings: &Openings<'_>, derivation: &Derivation) -> Vec<Vec<(Cost, Self)>> {
        let first = self.departures.last().map_or(0, |&(index, _)| index + 1);
        let variants_at = |(index, &chosen): (usize, &Expansion)| {
            let rule = openings.shortest.grammar.alternatives[chosen.alternative].rule;
            let mut options = expansions(openings, rule, chosen.taker.is_some());
            options.sort_by_key(|&(cost, _)| cost);
            let least = options.first().map_or(0, |&(cost, _)| cost);
            let others = options.into_iter().filter(|&(_, expansion)| expansion != chosen);
            let variant = |(cost, expansion): (Cost, Expansion)| {
                let departures = [&self.departures[..], &[(index, expansion)]].concat();
                (cost - least, Self { spine: self.spine.clone(), fixed_links: usize::MAX, departures })
            };
            others.map(variant).collect()
        };
        derivation.choices.iter().enumerate().skip(first).map(variants_at).collect()
    }

    /// Likewise with a departure in the spine. Their spines lack the outer links.
    pub fn other_contexts(&self, openings: &Openings<'_>) -> Vec<Vec<(Cost, Self)>> {
        let (shortest, links) = (openings.shortest, &self.spine.links);
        let variants_at = |index: usize| {
            let inner = Spine { links: links[..index].to_vec() };
            let uses = &shortest.uses[shortest.rule_at(links[index - 1].position)];
            let spines = uses.iter().flat_map(|&position| inner.extensions(openings, position));
            let variant = |spine: Spine| {
                let position = spine.links[index].position;
                let around = [shortest.before(position), &shortest.after(position)[1..]];
                (shortest.cost(around[0]).saturating_add(shortest.cost(around[1])), Self::new(spine))
            };
            let mut variants: Vec<_> =
                spines.filter(|it| it.links[index] != links[index]).map(variant).collect();
            variants.sort_by_key(|&(cost, _)| cost);
            variants
        };
        (self.fixed_links..links.len()).map(variants_at).collect()
    }
}

fn shortest_expansion(openings: &Openings<'_>, rule: RuleId, takes_token: bool) -> Option<Expansion> {
    Some(match takes_token {
        true => {
            openings.choice(rule).map(|at| Expansion { alternative: at.alternative, taker: Some(at.dot) })?
        }
        false => Expansion { alternative: openings.shortest.shortest_alternative(rule)?, taker: None },
    })
}

fn expansions(openings: &Openings<'_>, rule: RuleId, takes_token: bool) -> Vec<(Cost, Expansion)> {
    let mut expansions = Vec::new();
    for (alternative, written) in openings.shortest.grammar.alternatives_of(rule) {
        if takes_token {
            let takers = openings.takers(Position { alternative, dot: 0 });
            expansions.extend(takers.map(|(at, cost)| (cost, Expansion { alternative, taker: Some(at) })));
        } else {
            expansions
                .push((openings.shortest.cost(&written.symbols), Expansion { alternative, taker: None }));
        }
    }
    expansions
}
