//! Lets factoring call the rest of a rule whose start it had to substitute.
//!
//! In `Element = "<" Name ">" Element* "<" "/" Name ">"`, the loop must look into `Element` to get past the
//! `<`. If the rest of that `Element` stayed written out, its own loop would need the same, without end.
//! So once the threads are again just what is left of one rule, they fold back into a call.

use super::item::{Head, Item, NonterminalId, Occurrence};
use super::left_corner::Nonterminal;
use super::marked::Marked;
use super::state::State;
use super::thread::Thread;
use crate::machine::Side;
use ll1_grammar::{AlternativeId, Grammar, IdVec, Origin, Position, RuleId, Symbol, graph};
use std::collections::BTreeMap;

/// Threads that are still together after this many symbols stay written out. It keeps the cost linear.
const MAX_START: usize = 12;

/// Adds a nonterminal for each start that alternatives of a recursive rule share, and gives the one for
/// each position.
pub(super) fn add_remainders(
    grammar: &Grammar,
    marked: &IdVec<AlternativeId, Vec<Vec<Item>>>,
    nonterminals: &mut IdVec<NonterminalId, Nonterminal>,
) -> BTreeMap<Position, NonterminalId> {
    let mut remainders = BTreeMap::new();
    for cycle in graph::cycles(&grammar.mentions()) {
        let nests = |symbol: &Symbol| symbol.rule().is_some_and(|rule| cycle.binary_search(&rule).is_ok());
        let mut groups: BTreeMap<(RuleId, &[Symbol]), Vec<AlternativeId>> = BTreeMap::new();
        for &rule in cycle.iter().filter(|&&rule| grammar.rules[rule].origin == Origin::Written) {
            for (id, alternative) in grammar.alternatives_of(rule) {
                for dot in 1..=alternative.symbols.len().min(MAX_START) {
                    groups.entry((rule, &alternative.symbols[..dot])).or_default().push(id);
                }
            }
        }
        for (&(rule, start), group) in &groups {
            let dot = start.len();
            let is_worth_it =
                group.iter().any(|&id| grammar.alternatives[id].symbols[dot..].iter().any(nests));
            if is_worth_it && group.iter().all(|&id| marked[id].len() == 1) {
                let productions = group.iter().map(|&id| marked[id][0][dot..].to_vec()).collect();
                let id = nonterminals.push(Nonterminal { rule, given: start.to_vec(), productions });
                for &alternative in group {
                    remainders.insert(Position { alternative, dot }, id);
                }
            }
        }
    }
    remainders
}

/// If the threads are all the ways to finish one substituted rule, its remainder and a state that calls it.
pub(super) fn fold_back(state: &State, marked: &Marked<'_>) -> Option<(NonterminalId, State)> {
    let leader = state.threads.iter().find_map(|thread| thread.next()?.1.origin)?;
    let id = *marked.remainders.get(&leader)?;
    let Nonterminal { given, productions, .. } = &marked.nonterminals[id];
    let call = Item::Symbol(Occurrence { head: Head::Nonterminal(id), side: Side::Next, origin: None });
    // Substitution keeps the threads that came of one thread together, in the order of the productions.
    let fold = |siblings: &[Thread]| {
        let mut surroundings = siblings.iter().zip(productions).map(|(thread, production)| {
            let (behind, ahead) = thread.0.split_at(thread.0.len() - thread.ahead().len());
            Some((behind, ahead.strip_prefix(&production[..])?))
        });
        let (behind, beyond) = surroundings.next()??;
        let is_substituted = beyond.iter().any(|item| item.mark().is_some());
        let has_start = behind.iter().rev().take_while(|item| **item == Item::Slot).count() >= given.len();
        let is_whole =
            siblings.len() == productions.len() && surroundings.all(|it| it == Some((behind, beyond)));
        (is_substituted && has_start && is_whole).then(|| Thread([behind, &[call], beyond].concat()))
    };
    let threads = state.threads.chunks(productions.len()).map(fold).collect::<Option<_>>()?;
    Some((id, State { slots: state.slots.clone(), threads, narrowed: None, ..*state }))
}
