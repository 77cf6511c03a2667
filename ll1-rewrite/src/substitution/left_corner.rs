//! Removes left recursion, direct or not, by the left-corner transform (Rosenkrantz and Lewis, 1970).
//!
//! In a cycle of rules that start with each other, `A/X` means "an `X` is in hand, an `A` is wanted":
//!
//! ```text
//! A   = β mark A/B     for each B = β      that leaves the cycle
//! A/X = γ mark A/B     for each B = X γ    that stays in it
//! A/A = ()
//! ```
//!
//! Marks keep their order, so the tree stays the user's.

use super::item::{Head, Item, NonterminalId, Occurrence};
use crate::machine::Side;
use crate::signature::Task;
use ll1_grammar::{AlternativeId, Grammar, Id, IdVec, RuleId, Symbol, graph};

/// A rule, or what is left of it when `given` is in hand.
pub(super) struct Nonterminal {
    pub rule: RuleId,
    pub given: Vec<Symbol>,
    pub productions: Vec<Vec<Item>>,
}

impl Nonterminal {
    pub fn task(&self) -> Task {
        Task::new(vec![vec![Symbol::Rule(self.rule)]], self.given.iter().map(|&it| (it, None)).collect())
    }
}

/// The cycles of rules that start with each other.
pub(super) fn left_cycles(grammar: &Grammar) -> Vec<Vec<RuleId>> {
    let corners = |id: RuleId| grammar.rules[id].alternatives.iter().filter_map(|&id| corner(grammar, id));
    graph::cycles(&grammar.rules.ids().map(|rule| corners(rule).collect()).collect())
}

fn corner(grammar: &Grammar, alternative: AlternativeId) -> Option<RuleId> {
    grammar.alternatives[alternative].symbols.first()?.rule()
}

/// Afterwards no nonterminal can reach itself without consuming a token.
pub(super) fn remove_left_recursion(
    grammar: &Grammar,
    marked: &IdVec<AlternativeId, Vec<Vec<Item>>>,
    cycles: &[Vec<RuleId>],
) -> IdVec<NonterminalId, Nonterminal> {
    let mut nonterminals: IdVec<NonterminalId, _> = (grammar.rules.entries())
        .map(|(rule, written)| {
            let productions = written.alternatives.iter().flat_map(|&id| marked[id].clone()).collect();
            Nonterminal { rule, given: Vec::new(), productions }
        })
        .collect();
    let is_goal = goals(grammar, cycles);
    for cycle in cycles {
        for &goal in cycle {
            let start = NonterminalId::new(goal.index());
            nonterminals[start].productions.clear();
            if !is_goal[goal] {
                continue;
            }
            let with_given = |&given| {
                nonterminals.push(Nonterminal {
                    rule: goal,
                    given: vec![Symbol::Rule(given)],
                    productions: vec![],
                })
            };
            let rests: Vec<NonterminalId> = cycle.iter().map(with_given).collect();
            let rest_after = |rule: RuleId| Some(rests[cycle.binary_search(&rule).ok()?]);
            for (&rule, &rest) in cycle.iter().zip(&rests) {
                let then = Item::Symbol(Occurrence {
                    head: Head::Nonterminal(rest),
                    side: Side::Inherited,
                    origin: None,
                });
                for &id in &grammar.rules[rule].alternatives {
                    let (owner, in_hand) =
                        corner(grammar, id).and_then(rest_after).map_or((start, 0), |owner| (owner, 1));
                    let productions = marked[id].iter().map(|items| [&items[in_hand..], &[then]].concat());
                    nonterminals[owner].productions.extend(productions);
                }
                if rule == goal {
                    nonterminals[rest].productions.push(Vec::new());
                }
            }
        }
    }
    nonterminals
}

/// Which rules are ever wanted for themselves, and not only as the left corner of another in their cycle.
fn goals(grammar: &Grammar, cycles: &[Vec<RuleId>]) -> IdVec<RuleId, bool> {
    let cycle_of = super::marked::membership(grammar, cycles);
    let mut is_goal = grammar.rules.map(|_| false);
    for &entry in &grammar.entries {
        is_goal[entry] = true;
    }
    for alternative in grammar.alternatives.iter() {
        for (index, symbol) in alternative.symbols.iter().enumerate() {
            if let Some(rule) = symbol.rule() {
                is_goal[rule] |= index > 0 || cycle_of[rule] != cycle_of[alternative.rule];
            }
        }
    }
    is_goal
}
