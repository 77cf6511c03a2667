//! Guards: the empty productions whose reduction depends on the tokens to come.
//!
//! `&X` and `!X` are empty rules already. `#[try]` gets one at the start of its alternative, so that reducing
//! it is the decision to take that alternative, as with the syntactic predicates of Parr and Quong (*Adding
//! Semantic and Syntactic Predicates to LL(k)*, 1994). In a left-recursive alternative it stands after the
//! first symbol.
//!
//! What a predicate says of the next token alone is part of the LR(1) lookaheads. In `A = "x"* !"x"`, the
//! list therefore cannot end before an `x`, even if one may follow `A`.

use ll1_grammar::{Alternative, TerminalSet, graph};
use ll1_grammar::{AlternativeId, Grammar, Id, IdVec, Origin, Place, Predicate, RuleId, Sets, Symbol};
use std::collections::BTreeMap;

/// The guards of a grammar, and their effect on lookaheads.
#[derive(Default)]
pub(crate) struct Guards {
    /// By their empty alternatives.
    all: BTreeMap<AlternativeId, Guard>,
    /// For each rule, the terminals that can start it. Empty if the grammar has no predicate.
    first: IdVec<RuleId, TerminalSet>,
    /// For each rule that can be empty, what it then requires. Empty likewise.
    when_empty: IdVec<RuleId, Option<Filter>>,
    /// All of the grammar's.
    pub terminals: TerminalSet,
    /// The terminals that some `!X` rules out.
    pub negated: TerminalSet,
    /// For each rule, the terminals that an `&X` at its end allows. Empty if the grammar has no predicate.
    pub asserted: IdVec<RuleId, TerminalSet>,
}

pub(crate) struct Guard {
    /// Where the marker or the predicate is written.
    pub place: Place,
    pub filter: Filter,
    /// What must be read ahead, unless the next token decides.
    pub subject: Option<Subject>,
    /// For a `#[try]`, the guards that what it reads can start with.
    pub inner: Vec<AlternativeId>,
}

#[derive(Clone, Copy)]
pub(crate) enum Subject {
    /// The rest of the alternative with a `#[try]`.
    Alternative(AlternativeId),
    Predicate(Predicate),
}

/// What the predicates at one point require of the next token.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Filter {
    pub refused: TerminalSet,
    /// Whether they name the tokens that may come. Those are relevant, so no pseudo-terminal passes.
    pub is_positive: bool,
    /// Whether there is any predicate.
    is_conditional: bool,
}

/// For each alternative with a `#[try]`, how many of its symbols are matched before that is decided.
pub fn try_positions(grammar: &Grammar) -> IdVec<AlternativeId, Option<usize>> {
    let first_rule = |&id: &AlternativeId| grammar.alternatives[id].symbols.first()?.rule();
    let cycle_of =
        graph::leaders(&grammar.rules.map(|it| it.alternatives.iter().filter_map(first_rule).collect()));
    let position = |(id, alternative): (AlternativeId, &Alternative)| {
        let is_left_recursive = first_rule(&id).is_some_and(|it| cycle_of[it] == cycle_of[alternative.rule]);
        alternative.tried.map(|_| usize::from(is_left_recursive))
    };
    grammar.alternatives.entries().map(position).collect()
}

/// `grammar` with a guard for each `#[try]`. All of its ids stay valid.
pub(super) fn with_try_guards(grammar: &Grammar) -> Grammar {
    let mut extended = grammar.clone();
    for (id, &position) in try_positions(grammar).entries() {
        let (Some(marker), Some(position)) = (grammar.alternatives[id].tried, position) else { continue };
        let guard = extended.add_rule("", Origin::Group, marker);
        extended.add_alternative(guard, Vec::new(), marker);
        extended.alternatives[id].symbols.insert(position, Symbol::Rule(guard));
    }
    extended
}

impl Guards {
    /// `grammar` is `written`, with its guards for `#[try]`.
    pub(super) fn of(written: &Grammar, grammar: &Grammar, sets: &Sets) -> Self {
        let mut guards = Self { terminals: grammar.terminals.ids().collect(), ..Self::default() };
        for (id, alternative) in grammar.alternatives.entries() {
            let Some(place) = alternative.tried else { continue };
            let rules = alternative.symbols.iter().filter_map(|symbol| symbol.rule());
            for added in rules.filter(|rule| rule.index() >= written.rules.len()) {
                let guard = Guard {
                    place,
                    filter: Filter::default(),
                    subject: Some(Subject::Alternative(id)),
                    inner: Vec::new(),
                };
                guards.all.insert(grammar.rules[added].alternatives[0], guard);
            }
        }
        if grammar.rules.iter().any(|rule| rule.predicate.is_some()) {
            guards.add_predicates(grammar, sets);
            guards.close_over_rules(grammar);
            guards.find_asserted(grammar, sets);
        }
        if !guards.all.is_empty() {
            guards.find_inner(grammar, sets);
        }
        guards
    }

    fn find_inner(&mut self, grammar: &Grammar, sets: &Sets) {
        let leading = |symbols| sets.leading(symbols).iter().filter_map(|symbol| symbol.rule());
        let of_rule = |rule| grammar.alternatives_of(rule).flat_map(|(_, it)| leading(&it.symbols)).collect();
        let (corners, ids) =
            (grammar.rules.ids().map(of_rule).collect(), Vec::from_iter(self.all.keys().copied()));
        for (&own, guard) in &mut self.all {
            let Some(Subject::Alternative(id)) = guard.subject else { continue };
            let (symbols, own) =
                (&grammar.alternatives[id].symbols, Symbol::Rule(grammar.alternatives[own].rule));
            let read = symbols.rsplit(|&symbol| symbol == own).next().unwrap_or_default();
            let is_first = graph::reachable(&corners, leading(read));
            guard.inner = ids.iter().copied().filter(|&it| is_first[grammar.alternatives[it].rule]).collect();
        }
    }

    fn add_predicates(&mut self, grammar: &Grammar, sets: &Sets) {
        let is_one_token = one_token_rules(grammar);
        for rule in grammar.rules.iter() {
            let Some(predicate @ Predicate { subject, is_negative }) = rule.predicate else { continue };
            let is_positive = !is_negative && !sets.nullable[subject];
            let refused = match is_positive {
                true => self.terminals.difference(&sets.first[subject]),
                false if is_one_token[subject] => sets.first[subject].clone(),
                false => TerminalSet::default(),
            };
            if is_negative {
                self.negated.insert_all(&refused);
            }
            let filter = Filter { refused, is_positive, is_conditional: true };
            let subject = (!is_one_token[subject]).then_some(Subject::Predicate(predicate));
            self.all.insert(
                rule.alternatives[0],
                Guard { place: rule.place, filter, subject, inner: Vec::new() },
            );
        }
    }

    /// First sets only grow and filters only weaken, so this ends.
    fn close_over_rules(&mut self, grammar: &Grammar) {
        (self.first, self.when_empty) =
            (grammar.rules.map(|_| TerminalSet::default()), grammar.rules.map(|_| None));
        let (order, mut changed) = (graph::postorder(&grammar.mentions(), grammar.rules.ids()), true);
        while std::mem::take(&mut changed) {
            for (id, alternative) in order.iter().flat_map(|&rule| grammar.alternatives_of(rule)) {
                let (first, filter) = self.filtered_start(&alternative.symbols);
                changed |= self.first[alternative.rule].insert_all(&first);
                let filter = self.get(id).map(|guard| guard.filter.clone()).or(filter);
                let known = &mut self.when_empty[alternative.rule];
                let either = Filter::either(known.clone(), filter);
                changed |= std::mem::replace(known, either) != *known;
            }
        }
    }

    fn find_asserted(&mut self, grammar: &Grammar, sets: &Sets) {
        self.asserted = grammar.rules.map(|_| TerminalSet::default());
        let mut last_rules = grammar.rules.map(|_| Vec::new());
        for (id, Alternative { rule, symbols, .. }) in grammar.alternatives.entries() {
            if let Some(guard) = self.all.get(&id).filter(|guard| guard.filter.is_positive) {
                self.asserted[*rule] = self.terminals.difference(&guard.filter.refused);
            }
            let last_required = symbols.iter().rposition(|&it| !sets.all_nullable(&[it])).unwrap_or(0);
            last_rules[*rule].extend(symbols[last_required..].iter().filter_map(|symbol| symbol.rule()));
        }
        graph::close_sets(&last_rules, &mut self.asserted);
    }

    pub fn get(&self, id: AlternativeId) -> Option<&Guard> {
        self.all.get(&id)
    }

    /// The terminals that can start `symbols`, and what they require if they can be empty.
    pub(super) fn start_of(&self, sets: &Sets, symbols: &[Symbol]) -> (TerminalSet, Option<Filter>) {
        match self.first.is_empty() {
            true => (sets.first_of(symbols), sets.all_nullable(symbols).then(Filter::default)),
            false => self.filtered_start(symbols),
        }
    }

    fn filtered_start(&self, symbols: &[Symbol]) -> (TerminalSet, Option<Filter>) {
        let (mut first, mut filter) = (TerminalSet::default(), Filter::default());
        for &symbol in symbols {
            let (own, when_empty) = match symbol {
                Symbol::Terminal(terminal) => (&TerminalSet::single(terminal), &None),
                Symbol::Rule(rule) => (&self.first[rule], &self.when_empty[rule]),
            };
            first.insert_all(&own.difference(&filter.refused));
            let Some(when_empty) = when_empty else { return (first, None) };
            filter.refused.insert_all(&when_empty.refused);
            filter.is_positive |= when_empty.is_positive;
            filter.is_conditional |= when_empty.is_conditional;
        }
        (first, Some(filter))
    }

    /// Adds to `lookahead` those of `inherited` that pass `filter`, and says whether any is new. With
    /// `stops_early` the end of input means "whatever comes", which a predicate no longer allows.
    pub(super) fn pass(
        &self,
        filter: &Filter,
        inherited: &TerminalSet,
        stops_early: bool,
        lookahead: &mut TerminalSet,
    ) -> bool {
        if !filter.is_conditional {
            return lookahead.insert_all(inherited);
        }
        let has_pseudo_terminal = !inherited.is_subset(&self.terminals);
        let mut passed = match filter.is_positive {
            true if stops_early && has_pseudo_terminal => self.terminals.difference(&filter.refused),
            true => inherited.intersection(&self.terminals).difference(&filter.refused),
            false => inherited.difference(&filter.refused),
        };
        if stops_early {
            passed.remove(ll1_grammar::TerminalId::END);
        }
        lookahead.insert_all(&passed)
    }
}

impl Filter {
    /// What is required where either of two ways may be taken. `None` is a way that does not exist.
    pub(super) fn either(one: Option<Self>, other: Option<Self>) -> Option<Self> {
        let (Some(one), Some(other)) = (&one, &other) else { return one.or(other) };
        Some(Self {
            refused: one.refused.intersection(&other.refused),
            is_positive: one.is_positive && other.is_positive,
            is_conditional: one.is_conditional && other.is_conditional,
        })
    }
}

/// The rules that are a token, or a choice of tokens.
fn one_token_rules(grammar: &Grammar) -> IdVec<RuleId, bool> {
    let mut is_one_token = grammar.rules.map(|_| false);
    for rule in graph::postorder(&grammar.mentions(), grammar.rules.ids()) {
        is_one_token[rule] = grammar.alternatives_of(rule).all(|(_, alternative)| {
            matches!(alternative.symbols[..], [only] if only.rule().is_none_or(|inner| is_one_token[inner]))
        });
    }
    is_one_token
}
