//! The marked grammar, free of left recursion, and the facts about it that factoring asks for.

use super::item::{Claim, Head, Item, NonterminalId, Pending};
use super::left_corner::{Nonterminal, left_cycles, remove_left_recursion};
use super::marking::Marking;
use super::remainders::add_remainders;
use crate::lr::precedence_sources;
use crate::machine::Mark;
use ll1_grammar::{AlternativeId, Grammar, Id, IdVec, Origin, Place, Position, RuleId, Sets, Symbol};
use ll1_grammar::{TerminalId, TerminalSet, graph};
use std::collections::BTreeMap;

/// In a set of lookaheads: the function can return without consuming a token.
pub(super) const STOP: TerminalId = TerminalId::END;

pub(super) struct Marked<'a> {
    pub grammar: &'a Grammar,
    /// The sets of the grammar as written.
    pub written: &'a Sets,
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    /// The nonterminal for what is left of a rule at a position.
    pub remainders: BTreeMap<Position, NonterminalId>,
    pub facts: IdVec<NonterminalId, Facts>,
    /// Whether any conflict could be settled.
    pub has_claims: bool,
    left_cycle: IdVec<RuleId, Option<usize>>,
    right_cycle: IdVec<RuleId, Option<usize>>,
}

pub(super) struct Facts {
    pub first: TerminalSet,
    pub nullable: bool,
    /// Greater than that of every nonterminal that it can start with.
    pub height: usize,
    /// A production that derives a sentence without coming back to it, by index.
    pub lowest: usize,
    /// Whether matching it runs no action.
    pub quiet: bool,
    /// Whether it is always written out in place, as an option or a loop is.
    pub inlined: bool,
    /// The marked alternatives that its first token can enter, each with those tokens.
    pub leads: Vec<(Pledge, TerminalSet)>,
}

/// The claim of an alternative that has a marker.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Pledge {
    pub alternative: AlternativeId,
    pub claim: Claim,
}

/// The index of the cycle that each rule is in.
pub(super) fn membership(grammar: &Grammar, cycles: &[Vec<RuleId>]) -> IdVec<RuleId, Option<usize>> {
    let mut cycle_of = grammar.rules.map(|_| None);
    for (index, cycle) in cycles.iter().enumerate() {
        for &rule in cycle {
            cycle_of[rule] = Some(index);
        }
    }
    cycle_of
}

impl<'a> Marked<'a> {
    pub fn new(grammar: &'a Grammar, written: &'a Sets) -> Self {
        let cycles = left_cycles(grammar);
        let left_cycle = membership(grammar, &cycles);
        let mut ends_with = grammar.rules.map(|_| Vec::new());
        for alternative in
            grammar.alternatives.iter().filter(|alternative| left_cycle[alternative.rule].is_none())
        {
            ends_with[alternative.rule].extend(alternative.symbols.last().and_then(|symbol| symbol.rule()));
        }
        let marking = Marking { grammar, sets: written, sources: precedence_sources(grammar, written) };
        let productions = grammar.alternatives.ids().map(|id| marking.productions(id)).collect();
        let mut nonterminals = remove_left_recursion(grammar, &productions, &cycles);
        let mut marked = Self {
            grammar,
            written,
            remainders: add_remainders(grammar, &productions, &mut nonterminals),
            nonterminals,
            facts: IdVec::default(),
            has_claims: !grammar.levels.is_empty()
                || grammar.alternatives.iter().any(|it| it.prefer.is_some()),
            left_cycle,
            right_cycle: membership(grammar, &graph::cycles(&ends_with)),
        };
        marked.gather_facts(&cycles);
        marked
    }

    fn gather_facts(&mut self, left_cycles: &[Vec<RuleId>]) {
        let grammar = self.grammar;
        let unmarked = self.without_marks();
        let sets = Sets::of(&unmarked);
        let lowest = lowest_alternatives(&unmarked);
        let acting = grammar.alternatives.iter().filter(|it| it.has_action).map(|it| it.rule);
        let noisy = graph::reachable(&graph::reversed(&grammar.mentions()), acting);
        let is_helper = |rule: &RuleId| grammar.rules[*rule].origin != Origin::Written;
        let only_helpers: Vec<bool> = left_cycles.iter().map(|cycle| cycle.iter().all(is_helper)).collect();
        self.facts = (self.nonterminals.iter().zip(unmarked.rules.ids()))
            .map(|(&Nonterminal { rule, .. }, id)| Facts {
                first: sets.first[id].clone(),
                nullable: sets.nullable[id],
                height: 0,
                lowest: lowest[id].unwrap_or(0),
                quiet: !noisy[rule],
                // A helper in a cycle with a written rule holds that rule's text, which may hold the helper.
                inlined: is_helper(&rule) && self.left_cycle[rule].is_none_or(|cycle| only_helpers[cycle]),
                leads: Vec::new(),
            })
            .collect();
        let starts_with = unmarked.rules.map(|rule| {
            let leading =
                rule.alternatives.iter().flat_map(|&id| sets.leading(&unmarked.alternatives[id].symbols));
            leading.filter_map(|symbol| symbol.rule()).collect::<Vec<_>>()
        });
        for (height, id) in graph::postorder(&starts_with, starts_with.ids()).into_iter().enumerate() {
            let id = NonterminalId::new(id.index());
            self.facts[id].height = height;
            if self.has_claims {
                self.facts[id].leads = self.leads_of(id);
            }
        }
    }

    fn without_marks(&self) -> Grammar {
        let (mut grammar, nowhere) = (Grammar::default(), Place::new(0));
        for nonterminal in self.nonterminals.iter() {
            let rule = grammar.add_rule("", Origin::Written, nowhere);
            for production in &nonterminal.productions {
                let symbols = production.iter().filter_map(Item::symbol).map(|symbol| match symbol.head {
                    Head::Terminal(terminal) => Symbol::Terminal(terminal),
                    Head::Nonterminal(id) => Symbol::Rule(RuleId::new(id.index())),
                });
                grammar.add_alternative(rule, symbols.collect(), nowhere);
            }
        }
        grammar
    }

    fn leads_of(&self, id: NonterminalId) -> Vec<(Pledge, TerminalSet)> {
        let nonterminal = &self.nonterminals[id];
        let is_written = |rule: RuleId| self.grammar.rules[rule].origin == Origin::Written;
        let mut leads: Vec<(Pledge, TerminalSet)> = Vec::new();
        for (pledge, terminals) in nonterminal.productions.iter().flat_map(|items| self.leads(items)) {
            // `#[greedy]` speaks of its own loop, and not of a choice to enter the rule that holds it.
            if is_written(nonterminal.rule) && !is_written(self.grammar.alternatives[pledge.alternative].rule)
            {
                continue;
            }
            match leads.iter_mut().find(|(known, _)| *known == pledge) {
                Some((_, known)) => _ = known.insert_all(&terminals),
                None => leads.push((pledge, terminals)),
            }
        }
        leads
    }

    /// The alternatives with a marker that the first token of `items` can belong to, nearest first.
    pub fn leads(&self, items: &[Item]) -> Vec<(Pledge, TerminalSet)> {
        let (mut own, mut entered) = (Vec::new(), Vec::new());
        let (mut first, mut at_start) = (TerminalSet::default(), true);
        for (index, item) in items.iter().enumerate() {
            match *item {
                Item::Symbol(symbol) if at_start => {
                    at_start = self.add_first(symbol.head, &mut first);
                    if let Head::Nonterminal(id) = symbol.head {
                        entered.extend_from_slice(&self.facts[id].leads);
                    }
                }
                Item::Mark(Pending { mark: Mark::Reduce(alternative), claim, .. }) if claim.has_marker() => {
                    // The mark of a list that goes on stands before the element that it goes on with.
                    let precedes =
                        first.is_empty() && self.grammar.rule_of(alternative).origin == Origin::ListStart;
                    let terminals = if precedes { self.lookahead(&items[index..]) } else { first.clone() };
                    own.extend((!terminals.is_empty()).then_some((Pledge { alternative, claim }, terminals)));
                }
                _ => {}
            }
        }
        own.append(&mut entered);
        own
    }

    /// Adds the terminals that can start `head`, and says whether it can match nothing.
    fn add_first(&self, head: Head, first: &mut TerminalSet) -> bool {
        match head {
            Head::Terminal(terminal) => {
                first.insert(terminal);
                false
            }
            Head::Nonterminal(id) => {
                first.insert_all(&self.facts[id].first);
                self.facts[id].nullable
            }
        }
    }

    /// The terminals that can start `items`, and [`STOP`] if they can match nothing.
    pub fn lookahead(&self, items: &[Item]) -> TerminalSet {
        let mut first = TerminalSet::default();
        for item in items {
            if let Item::Symbol(symbol) = item
                && !self.add_first(symbol.head, &mut first)
            {
                return first;
            }
        }
        first.insert(STOP);
        first
    }

    /// Whether a mark is that of an alternative which the user wrote, and not a helper's.
    pub fn is_written(&self, mark: Mark) -> bool {
        !matches!(mark, Mark::Reduce(id) if self.grammar.rule_of(id).origin != Origin::Written)
    }

    /// Whether the alternative starts with a rule of its own cycle, as an infix operator does.
    pub fn is_left_recursive(&self, id: AlternativeId) -> bool {
        let alternative = &self.grammar.alternatives[id];
        let corner = alternative.symbols.first().and_then(|symbol| symbol.rule());
        corner.is_some_and(|corner| same_cycle(&self.left_cycle, corner, alternative.rule))
    }

    /// Whether the alternative ends with a rule that can end with the alternative's own.
    pub fn is_right_recursive(&self, id: AlternativeId) -> bool {
        let alternative = &self.grammar.alternatives[id];
        let last = alternative.symbols.last().and_then(|symbol| symbol.rule());
        last.is_some_and(|last| same_cycle(&self.right_cycle, last, alternative.rule))
    }
}

/// For each productive rule, the index of the alternative that first shows it to be.
fn lowest_alternatives(grammar: &Grammar) -> IdVec<RuleId, Option<usize>> {
    let mut lowest = grammar.rules.map(|_| None);
    let order = graph::postorder(&grammar.mentions(), grammar.rules.ids());
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for &rule in &order {
            if lowest[rule].is_none() {
                let is_known = |symbol: &Symbol| symbol.rule().is_none_or(|it| lowest[it].is_some());
                lowest[rule] =
                    grammar.alternatives_of(rule).position(|(_, it)| it.symbols.iter().all(is_known));
                grew |= lowest[rule].is_some();
            }
        }
    }
    lowest
}

fn same_cycle(cycle_of: &IdVec<RuleId, Option<usize>>, one: RuleId, other: RuleId) -> bool {
    cycle_of[one].is_some() && cycle_of[one] == cycle_of[other]
}
