//! The random grammars to compile, and the options of each. The build script and the test derive the same
//! list from one seed.

use ll1_oracle::{Grammar, Rng, RuleKind, Symbol, bridge, random};

/// A grammar, and the features of `grammar!` that it is written with.
pub struct Case {
    pub grammar: Grammar,
    /// Whether it reads text rather than tokens.
    pub reads_text: bool,
    /// Whether its actions ask for spans.
    pub has_spans: bool,
    /// Whether its actions can fail.
    pub is_fallible: bool,
    /// Whether it has `#![tree]`, and a `#[recover]` on its start rule and some others.
    pub recovers: bool,
}

/// Every case. Set `LL1_SEED` to build others.
pub fn cases() -> Vec<Case> {
    let seed = option_env!("LL1_SEED").map_or(1, |seed| seed.parse().expect("LL1_SEED must be a number"));
    let mut rng = Rng::with_seed(seed);
    let mut cases = Vec::new();
    let mut add = |count: usize, grammars: &mut dyn Iterator<Item = Grammar>| {
        let wanted = cases.len() + count;
        for mut grammar in grammars.take(100 * count) {
            if rng.u8(..3) == 0 {
                random::drop_some_actions(&mut grammar, &mut rng);
            }
            if cases.len() < wanted && compiles_without_warnings(&grammar) {
                let (reads_text, has_spans, is_fallible) = (rng.bool(), rng.bool(), rng.u8(..3) == 0);
                // Only a terminal that a rule uses is a token of the lexer.
                let symbols = || grammar.alternatives.iter().flat_map(|it| &it.symbols);
                let is_used = |terminal| symbols().any(|&it| it == Symbol::Terminal(terminal));
                let reads_text = reads_text && (1..grammar.terminals.len()).all(is_used);
                // After reading ahead, an empty node may lie at either of the tokens around it.
                let is_located = !reads_ahead(&grammar);
                let (has_spans, is_fallible) = (has_spans && is_located, is_fallible && is_located);
                cases.push(Case { grammar, reads_text, has_spans, is_fallible, recovers: rng.bool() });
            }
            if cases.len() == wanted {
                return;
            }
        }
        panic!("too few random grammars compile");
    };
    add(36, &mut random::lr1_grammars(seed));
    add(16, &mut random::dense_lr1_grammars(seed).filter(|grammar| grammar.alternatives.len() < 16));
    add(24, &mut random::extended_grammars(seed));
    add(14, &mut random::right_recursive_grammars(seed));
    add(12, &mut random::long_lookahead_grammars(seed));
    add(16, &mut random::operator_grammars(seed));
    let mut marking = Rng::with_seed(seed);
    let marked = random::grammars(seed).map(|grammar| match marking.bool() {
        true => random::with_tries(grammar, &mut marking),
        false => random::with_predicates(grammar, &mut marking),
    });
    add(
        22,
        &mut marked
            .filter(|it| bridge::compile(&bridge::to_model(it)).is_some_and(|it| it.machine.reads_ahead())),
    );
    cases
}

/// Whether the grammar reads some token, and compiles with no warning.
fn compiles_without_warnings(grammar: &Grammar) -> bool {
    grammar.terminals.len() > 1
        && bridge::compile(&bridge::to_model(grammar)).is_some_and(|result| {
            result.idle_markers.is_empty() && result.idle_levels.is_empty() && result.never_taken.is_empty()
        })
}

pub fn reads_ahead(grammar: &Grammar) -> bool {
    has_predicates(grammar) || grammar.alternatives.iter().any(|it| it.tried)
}

pub fn has_predicates(grammar: &Grammar) -> bool {
    grammar.rules.iter().any(|rule| rule.predicate.is_some())
}

impl Case {
    /// Whether a written rule has a type. Those with none have no actions.
    pub fn is_typed(&self, rule: usize) -> bool {
        let mut alternatives = self.grammar.alternatives_of(rule);
        alternatives.any(|(_, alternative)| alternative.has_action)
    }

    /// Whether an action binds this symbol of its alternative. Some are left out, so that values go unused.
    pub fn is_bound(&self, alternative: usize, position: usize) -> bool {
        let written = &self.grammar.alternatives[alternative];
        written.has_action && (alternative + position) % 6 != 5 && self.can_bind(written.symbols[position])
    }

    fn can_bind(&self, symbol: Symbol) -> bool {
        let Symbol::Rule(rule) = symbol else { return true };
        match self.grammar.rules[rule].kind {
            RuleKind::Written => self.is_typed(rule),
            RuleKind::ListStart => true,
            _ if self.grammar.rules[rule].predicate.is_some() => false,
            _ => self
                .grammar
                .alternatives_of(rule)
                .all(|(_, inner)| inner.symbols.iter().all(|&part| self.can_bind(part))),
        }
    }
}
