//! Nullable, First and Follow (Aho, Lam, Sethi and Ullman, *Compilers*, section 4.4.2).
//!
//! The textbook repeats its rules until nothing changes. Here Nullable counts the symbols that each
//! alternative still lacks, and First and Follow are closed over their inclusion graphs by
//! [`graph::close_sets`], so the time is linear in the size of the grammar.

use crate::{Alternative, Grammar, IdVec, RuleId, Symbol, TerminalId, TerminalSet, graph};

/// The three classic sets of every rule.
#[derive(Clone, Debug)]
pub struct Sets {
    /// Whether the rule can match nothing.
    pub nullable: IdVec<RuleId, bool>,
    /// The terminals that can start it.
    pub first: IdVec<RuleId, TerminalSet>,
    /// The terminals that can come after it, [`TerminalId::END`] among them.
    pub follow: IdVec<RuleId, TerminalSet>,
}

impl Sets {
    /// Computes the sets, in time linear in the size of the grammar.
    pub fn of(grammar: &Grammar) -> Self {
        let empty = grammar.rules.map(|_| TerminalSet::default());
        let mut sets = Self { nullable: nullable(grammar), first: empty.clone(), follow: empty };
        sets.fill_first(grammar);
        sets.fill_follow(grammar);
        sets
    }

    /// Whether `symbol` can match nothing.
    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Rule(rule) if self.nullable[rule])
    }

    /// Whether all of `symbols` can match nothing.
    pub fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.is_nullable(symbol))
    }

    /// The symbols that a match of `symbols` can start in: all up to the first that is not nullable.
    pub fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        let non_nullable = symbols.iter().position(|&symbol| !self.is_nullable(symbol));
        non_nullable.map_or(symbols, |index| &symbols[..=index])
    }

    /// The terminals that can start `symbols`.
    pub fn first_of(&self, symbols: &[Symbol]) -> TerminalSet {
        let mut first = TerminalSet::default();
        for &symbol in self.leading(symbols) {
            match symbol {
                Symbol::Terminal(terminal) => first.insert(terminal),
                Symbol::Rule(rule) => first.insert_all(&self.first[rule]),
            };
        }
        first
    }

    /// The terminals that can be next where `symbols` are what is left of `rule`.
    pub fn lookahead(&self, symbols: &[Symbol], rule: RuleId) -> TerminalSet {
        let mut terminals = self.first_of(symbols);
        if self.all_nullable(symbols) {
            terminals.insert_all(&self.follow[rule]);
        }
        terminals
    }

    /// The subjects of predicates that can end with a predicate. Any other is complete at its shortest match,
    /// but here it matters where the match ends, and any token may come next.
    pub fn open_subjects(&self, grammar: &Grammar) -> Vec<RuleId> {
        let mut subjects = Vec::from_iter(grammar.rules.iter().filter_map(|it| Some(it.predicate?.subject)));
        if subjects.is_empty() {
            return subjects;
        }
        let mut ends = grammar.rules.map(|_| Vec::new());
        for Alternative { rule, symbols, .. } in grammar.alternatives.iter() {
            let last_required = symbols.iter().rposition(|&it| !self.is_nullable(it)).unwrap_or(0);
            symbols[last_required..].iter().filter_map(|it| it.rule()).for_each(|it| ends[it].push(*rule));
        }
        let predicates = grammar.rules.ids().filter(|&rule| grammar.rules[rule].predicate.is_some());
        let is_open = graph::reachable(&ends, predicates);
        subjects.retain(|&subject| is_open[subject]);
        subjects
    }

    fn fill_first(&mut self, grammar: &Grammar) {
        let mut starts_with = grammar.rules.map(|_| Vec::new());
        for alternative in grammar.alternatives.iter() {
            for &symbol in self.leading(&alternative.symbols) {
                match symbol {
                    Symbol::Terminal(terminal) => _ = self.first[alternative.rule].insert(terminal),
                    Symbol::Rule(rule) => starts_with[alternative.rule].push(rule),
                }
            }
        }
        graph::close_sets(&starts_with, &mut self.first);
    }

    fn fill_follow(&mut self, grammar: &Grammar) {
        for root in grammar.roots() {
            self.follow[root].insert(TerminalId::END);
        }
        for subject in self.open_subjects(grammar) {
            self.follow[subject] = grammar.terminals.ids().collect();
        }
        let mut ends = grammar.rules.map(|_| Vec::new());
        for alternative in grammar.alternatives.iter() {
            let (mut after, mut at_end) = (TerminalSet::default(), true);
            for &symbol in alternative.symbols.iter().rev() {
                if let Symbol::Rule(rule) = symbol {
                    self.follow[rule].insert_all(&after);
                    ends[rule].extend(at_end.then_some(alternative.rule));
                }
                if !self.is_nullable(symbol) {
                    (after, at_end) = (TerminalSet::default(), false);
                }
                after.insert_all(&self.first_of(&[symbol]));
            }
        }
        graph::close_sets(&ends, &mut self.follow);
    }
}

/// Which rules can match nothing.
pub fn nullable(grammar: &Grammar) -> IdVec<RuleId, bool> {
    derives(grammar, false)
}

/// Which rules match at least one input.
pub fn productive(grammar: &Grammar) -> IdVec<RuleId, bool> {
    derives(grammar, true)
}

/// Which rules derive a string with no rules in it, and with no terminals unless they are allowed.
fn derives(grammar: &Grammar, terminals_allowed: bool) -> IdVec<RuleId, bool> {
    let mut users = grammar.rules.map(|_| Vec::new());
    let mut missing = grammar.alternatives.map(|_| 0_usize);
    let mut found = Vec::new();
    for (id, alternative) in grammar.alternatives.entries() {
        for &symbol in &alternative.symbols {
            match symbol {
                Symbol::Terminal(_) if terminals_allowed => continue,
                Symbol::Terminal(_) => {}
                Symbol::Rule(rule) => users[rule].push(id),
            }
            missing[id] += 1;
        }
        found.extend((missing[id] == 0).then_some(alternative.rule));
    }
    let mut derives = grammar.rules.map(|_| false);
    while let Some(rule) = found.pop() {
        if !std::mem::replace(&mut derives[rule], true) {
            for &user in &users[rule] {
                missing[user] -= 1;
                found.extend((missing[user] == 0).then_some(grammar.alternatives[user].rule));
            }
        }
    }
    derives
}
