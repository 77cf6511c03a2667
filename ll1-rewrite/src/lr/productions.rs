//! The left-corner relation of a grammar, and the other facts about its rules that do not depend on context.

use super::guards::{Filter, Guards, with_try_guards};
use super::peeling::{Peeled, peel};
use super::precedence::{self, Precedence, Source};
use super::prediction::with_predictions;
use ll1_grammar::{Alternative, AlternativeId, Grammar, Id, IdVec, Origin, Place, RuleId, Sets, Symbol};
use ll1_grammar::{TerminalId, TerminalSet, graph};
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

/// A grammar, indexed for the LR(1) construction.
pub(crate) struct Productions<'a> {
    pub written: &'a Grammar,
    /// The same, with prediction rules if it is strict, and otherwise with guards and peeled lists.
    pub grammar: Cow<'a, Grammar>,
    pub sets: Cow<'a, Sets>,
    pub rules: IdVec<RuleId, RuleFacts>,
    pub guards: Guards,
    pub peeled: BTreeMap<AlternativeId, Peeled>,
    /// Whether any alternative has a `#[prefer]` or `#[greedy]`.
    pub has_preferences: bool,
    /// The terminals on `nonassoc` levels.
    pub nonassoc: TerminalSet,
    /// Whether a function may have several goals. If not, its parser is that of an LL(1) grammar.
    pub allows_joins: bool,
    sources: IdVec<AlternativeId, Source>,
    /// The alternatives like `exp binop exp` whose items carry the precedence of their operator.
    tracked: BTreeSet<AlternativeId>,
}

#[derive(Default)]
pub(crate) struct RuleFacts {
    /// Its alternatives by their first symbol.
    pub starting_with: BTreeMap<Symbol, Vec<AlternativeId>>,
    /// The rules among those symbols.
    pub corners: Vec<Corner>,
    /// The terminals among them.
    pub own_terminals: TerminalSet,
    /// The terminals that are left corners of it at any depth: those that its LR closure can shift.
    pub shifts: TerminalSet,
    /// Its alternatives with no symbol.
    pub empty: Vec<AlternativeId>,
    /// Whether it or a left corner at any depth has one.
    pub reaches_empty: bool,
    /// Whether its first token can enter an alternative with a `#[prefer]`, `#[greedy]` or `#[prec]`.
    pub reaches_marker: bool,
    /// Equal for rules that are left corners of each other, and otherwise above that of every left corner.
    pub height: usize,
    /// The rules that are left corners of it and have it as one. Empty unless it is left-recursive.
    pub left_cycle: Vec<RuleId>,
    /// Names its cycle of rules that end with each other, if it is in one and is not left-recursive.
    pub right_cycle: Option<usize>,
    /// Whether it is parsed in place and never called, as an option or a loop is.
    pub is_inlined: bool,
    /// Whether it or a rule below it has an action.
    pub has_actions: bool,
    /// The right-hand side of a [`super::Core::Fold`] that ends with it.
    pub after_frames: Vec<Symbol>,
    /// Whether it is, or is part of, the operator of an alternative that tracks its operator's precedence.
    is_operator: bool,
}

/// A rule that some alternatives start with.
pub(crate) struct Corner {
    pub rule: RuleId,
    /// What can come after it in those alternatives.
    pub follow: TerminalSet,
    /// What must then come next, if one of them can end with it.
    pub end: Option<Filter>,
}

impl<'a> Productions<'a> {
    /// Operators are tracked in the alternatives `tracked`, and in those that end with their own rule.
    /// The lists with the starts `to_peel` are peeled.
    pub fn new(
        written: &'a Grammar,
        sets: &'a Sets,
        tracked: &BTreeSet<AlternativeId>,
        to_peel: &[RuleId],
    ) -> Self {
        let mut grammar = match written.alternatives.iter().any(|it| it.tried.is_some()) {
            _ if written.strict => Cow::Owned(with_predictions(written)),
            true => Cow::Owned(with_try_guards(written)),
            false => Cow::Borrowed(written),
        };
        let peeled = if to_peel.is_empty() { BTreeMap::new() } else { peel(grammar.to_mut(), to_peel) };
        let sets = if let Cow::Owned(extended) = &grammar {
            Cow::Owned(Sets::of(extended))
        } else {
            Cow::Borrowed(sets)
        };
        let guards = Guards::of(written, &grammar, &sets);
        let mut this = Self {
            written,
            rules: grammar.rules.ids().map(|rule| first_symbols(&grammar, &sets, &guards, rule)).collect(),
            guards,
            peeled,
            has_preferences: grammar.alternatives.iter().any(|it| it.prefer.is_some()),
            sources: precedence::sources(&grammar, &sets),
            nonassoc: precedence::nonassoc_terminals(&grammar),
            allows_joins: true,
            tracked: tracked.clone(),
            grammar,
            sets,
        };
        this.close_left_corners();
        this.find_markers();
        this.find_right_cycles();
        this.find_operators();
        this
    }

    fn close_left_corners(&mut self) {
        let (grammar, rules) = (&*self.grammar, &mut self.rules);
        let corners = rules.map(|facts| facts.corners.iter().map(|corner| corner.rule).collect());
        let acting = grammar.alternatives.iter().filter(|it| it.has_action).map(|it| it.rule);
        let has_actions = graph::reachable(&graph::reversed(&grammar.mentions()), acting);
        for (height, component) in graph::components(&corners).into_iter().enumerate() {
            let (mut shifts, mut reaches_empty) = (TerminalSet::default(), false);
            for &rule in &component {
                shifts.insert_all(&rules[rule].own_terminals);
                reaches_empty |= !rules[rule].empty.is_empty();
                for &corner in &corners[rule] {
                    shifts.insert_all(&rules[corner].shifts);
                    reaches_empty |= rules[corner].reaches_empty;
                }
            }
            let is_cycle = component.len() > 1 || corners[component[0]].contains(&component[0]);
            // A helper in a cycle with a written rule holds that rule's text, which may hold the helper.
            let is_inlined = component.iter().all(|&rule| grammar.rules[rule].origin != Origin::Written);
            for &rule in &component {
                let facts = &mut rules[rule];
                (facts.height, facts.shifts, facts.reaches_empty) = (height, shifts.clone(), reaches_empty);
                (facts.is_inlined, facts.has_actions) = (is_inlined, has_actions[rule]);
                facts.left_cycle = if is_cycle { component.clone() } else { Vec::new() };
            }
        }
    }

    fn find_markers(&mut self) {
        let mut starts = self.rules.map(|_| Vec::new());
        for alternative in self.grammar.alternatives.iter() {
            for rule in self.sets.leading(&alternative.symbols).iter().filter_map(|symbol| symbol.rule()) {
                starts[rule].push(alternative.rule);
            }
        }
        let marked = self.grammar.alternatives.iter().filter(|it| is_marked(it)).map(|it| it.rule);
        for (rule, &reaches_marker) in graph::reachable(&starts, marked).entries() {
            self.rules[rule].reaches_marker = reaches_marker;
        }
    }

    fn find_right_cycles(&mut self) {
        let mut ends_with = self.rules.map(|_| Vec::new());
        for alternative in self.grammar.alternatives.iter() {
            if self.rules[alternative.rule].left_cycle.is_empty() {
                ends_with[alternative.rule].extend(alternative.symbols.last().and_then(|it| it.rule()));
            }
        }
        for (index, cycle) in graph::cycles(&ends_with).into_iter().enumerate() {
            for rule in cycle {
                self.rules[rule].right_cycle = Some(index);
                self.rules[rule].after_frames = vec![Symbol::Terminal(TerminalId::END), Symbol::Rule(rule)];
            }
        }
    }

    fn find_operators(&mut self) {
        let mut operators = Vec::new();
        for (id, alternative) in self.grammar.alternatives.entries() {
            let Source::Operator(index) = self.sources[id] else { continue };
            if alternative.symbols.last() == Some(&Symbol::Rule(alternative.rule)) {
                self.tracked.insert(id);
            }
            operators.extend(alternative.symbols[index].rule().filter(|_| self.tracked.contains(&id)));
        }
        if !operators.is_empty() {
            for (rule, &is_operator) in graph::reachable(&self.grammar.mentions(), operators).entries() {
                self.rules[rule].is_operator = is_operator;
                self.rules[rule].is_inlined |= is_operator;
            }
        }
    }

    /// The precedence that yacc gives an alternative.
    pub fn yacc_precedence(&self, id: AlternativeId) -> Option<Precedence> {
        if let Source::Yacc(precedence) = self.sources[id] { Some(precedence) } else { None }
    }

    /// The precedence of an alternative whose item carries `operator`.
    pub fn precedence(&self, id: AlternativeId, operator: Option<Precedence>) -> Option<Precedence> {
        match self.sources[id] {
            Source::None => None,
            Source::Yacc(precedence) | Source::Inferred(precedence) => Some(precedence),
            Source::Operator(_) => operator,
        }
    }

    /// Whether the alternative takes its precedence from an operator that its items do not carry.
    pub fn has_untracked_operator(&self, id: AlternativeId) -> bool {
        matches!(self.sources[id], Source::Operator(_)) && !self.tracked.contains(&id)
    }

    /// Whether an item takes on the precedence of the symbol at `dot` when it moves past it.
    pub fn tracks_operator(&self, id: AlternativeId, dot: usize) -> bool {
        self.rules[self.grammar.alternatives[id].rule].is_operator
            || self.sources[id] == Source::Operator(dot) && self.tracked.contains(&id)
    }

    /// The precedence that reducing an item which carries `operator` passes to its parent.
    pub fn operator_after(&self, id: AlternativeId, operator: Option<Precedence>) -> Option<Precedence> {
        let is_operator = self.rules[self.grammar.alternatives[id].rule].is_operator;
        Precedence::declared(&self.grammar, id).or(operator).filter(|_| is_operator)
    }

    /// Whether the alternative starts with a rule of its own left cycle, as an infix operator does.
    pub fn is_left_recursive(&self, id: AlternativeId) -> bool {
        let alternative = &self.grammar.alternatives[id];
        let corner = alternative.symbols.first().and_then(|symbol| symbol.rule());
        corner.is_some_and(|corner| self.rules[corner].height == self.rules[alternative.rule].height)
    }

    /// Whether the alternative ends with a rule of its own right cycle.
    pub fn is_right_recursive(&self, id: AlternativeId) -> bool {
        let alternative = &self.grammar.alternatives[id];
        let cycle = self.rules[alternative.rule].right_cycle;
        let last = alternative.symbols.last().and_then(|symbol| symbol.rule());
        cycle.is_some() && last.is_some_and(|last| self.rules[last].right_cycle == cycle)
    }

    /// Whether the construction has added the alternative: a prediction, a guard or a peeled element.
    pub fn is_added(&self, id: AlternativeId) -> bool {
        id.index() >= self.written.alternatives.len()
    }

    /// Whether the symbol is not a prediction or the guard of a `#[try]`, and so has a slot.
    pub fn is_written(&self, symbol: Symbol) -> bool {
        symbol.rule().is_none_or(|rule| rule.index() < self.written.rules.len())
    }

    /// Those of `symbols` that have slots.
    pub fn slots(&self, symbols: impl IntoIterator<Item = Symbol>) -> Vec<Symbol> {
        symbols.into_iter().filter(|&symbol| self.is_written(symbol)).collect()
    }

    /// The `#[prefer]` that the user put on this alternative, as opposed to a `#[greedy]` on its loop.
    pub fn preference(&self, id: AlternativeId) -> Option<Place> {
        let is_users = matches!(self.grammar.rule_of(id).origin, Origin::Written | Origin::Group);
        self.grammar.alternatives[id].prefer.filter(|_| is_users)
    }

    /// The marker that makes the rule which the alternative ends with go on. That of a list's start speaks
    /// for another element, and so not for a longer one.
    pub fn greed(&self, id: AlternativeId) -> Option<Place> {
        self.grammar.alternatives[id].prefer.filter(|_| self.grammar.rule_of(id).origin != Origin::ListStart)
    }

    /// Whether `corner` is `rule`, or a left corner of it at any depth.
    pub fn has_corner(&self, rule: RuleId, corner: RuleId) -> bool {
        let height = self.rules[corner].height;
        let (mut seen, mut waiting) = (BTreeSet::new(), vec![rule]);
        while let Some(rule) = waiting.pop() {
            if self.rules[rule].height == height {
                return true;
            } else if self.rules[rule].height > height && seen.insert(rule) {
                waiting.extend(self.rules[rule].corners.iter().map(|corner| corner.rule));
            }
        }
        false
    }

    /// The marked alternatives that `token` can start, within a match of `symbols`. Outermost first.
    pub fn entered(&self, symbols: &[Symbol], token: TerminalId) -> Vec<AlternativeId> {
        let mut rules: Vec<RuleId> = self.sets.leading(symbols).iter().filter_map(|it| it.rule()).collect();
        let (mut seen, mut entered, mut index) = (BTreeSet::new(), Vec::new(), 0);
        while let Some(&rule) = rules.get(index) {
            index += 1;
            if !self.rules[rule].reaches_marker
                || !self.sets.first[rule].contains(token)
                || !seen.insert(rule)
            {
                continue;
            }
            for (id, alternative) in self.grammar.alternatives_of(rule) {
                let leading = self.sets.leading(&alternative.symbols);
                rules.extend(leading.iter().filter_map(|symbol| symbol.rule()));
                if is_marked(alternative) && !self.is_left_recursive(id) && self.can_start(leading, token) {
                    entered.push(id);
                }
            }
        }
        entered
    }

    /// Whether `token` is in the First set of `symbols`.
    pub fn can_start(&self, symbols: &[Symbol], token: TerminalId) -> bool {
        self.sets.leading(symbols).iter().any(|&symbol| match symbol {
            Symbol::Terminal(terminal) => terminal == token,
            Symbol::Rule(rule) => self.sets.first[rule].contains(token),
        })
    }

    /// How many symbols `symbols` are, with inlined rules written out one level deep.
    pub fn size(&self, symbols: &[Symbol]) -> usize {
        let inlined = symbols.iter().filter_map(|it| it.rule()).filter(|&rule| self.rules[rule].is_inlined);
        let parts = inlined.flat_map(|rule| self.grammar.alternatives_of(rule));
        symbols.len() + parts.map(|(_, alternative)| alternative.symbols.len()).sum::<usize>()
    }
}

fn is_marked(alternative: &Alternative) -> bool {
    alternative.prefer.is_some() || alternative.precedence.is_some()
}

fn first_symbols(grammar: &Grammar, sets: &Sets, guards: &Guards, rule: RuleId) -> RuleFacts {
    let mut facts = RuleFacts::default();
    for (id, alternative) in grammar.alternatives_of(rule) {
        match alternative.symbols.first() {
            Some(&first) => facts.starting_with.entry(first).or_default().push(id),
            None => facts.empty.push(id),
        }
    }
    for (&first, alternatives) in &facts.starting_with {
        match first {
            Symbol::Terminal(terminal) => _ = facts.own_terminals.insert(terminal),
            Symbol::Rule(rule) => {
                let mut corner = Corner { rule, follow: TerminalSet::default(), end: None };
                for &id in alternatives {
                    let (first, end) = guards.start_of(sets, &grammar.alternatives[id].symbols[1..]);
                    corner.follow.insert_all(&first);
                    corner.end = Filter::either(corner.end, end);
                }
                facts.corners.push(corner);
            }
        }
    }
    facts
}
