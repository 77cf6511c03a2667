//! The precedence of each alternative: yacc's, and what ll1 infers where yacc gives it none.
//!
//! In yacc an alternative has the level of its `#[prec]`, or else of its last terminal. Beyond that,
//! `a ? b : c` may take the level of `?`, and `exp binop exp` takes the level of the operator that `binop`
//! matched, which LR items then carry as an attribute.

use ll1_grammar::{
    AlternativeId, Associativity, Grammar, IdVec, LevelId, Place, RuleId, Sets, Symbol, TerminalSet,
};
use std::cmp::Ordering;
use std::collections::BTreeSet;

/// A rule with more sentences or more depth than this is not a set of operators.
const MAX_OPERATORS: usize = 512;
const MAX_OPERATOR_DEPTH: usize = 6;

/// A precedence level, and the `#[prec]` that gave it if one did.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Precedence {
    pub level: LevelId,
    pub marker: Option<Place>,
}

/// Where an alternative's precedence comes from.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Source {
    None,
    Yacc(Precedence),
    Inferred(Precedence),
    /// The operator matched by the rule at this index.
    Operator(usize),
}

/// Which of two actions wins.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Winner {
    Shift,
    Reduce,
    /// The operator is `nonassoc`.
    Neither,
}

impl Precedence {
    /// This is that of a shift. The tighter level wins, and associativity breaks a tie.
    pub fn against(self, reduce: Self, grammar: &Grammar) -> Option<Winner> {
        match (self.level.cmp(&reduce.level), grammar.levels[self.level].associativity) {
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => Some(Winner::Shift),
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => Some(Winner::Reduce),
            (Ordering::Equal, Associativity::None) => Some(Winner::Neither),
            (Ordering::Equal, Associativity::Unspecified) => None,
        }
    }

    pub fn of_symbol(grammar: &Grammar, symbol: Symbol) -> Option<Self> {
        let Symbol::Terminal(terminal) = symbol else { return None };
        grammar.terminals[terminal].level.map(|level| Self { level, marker: None })
    }

    /// That of the alternative's `#[prec]`.
    pub fn declared(grammar: &Grammar, id: AlternativeId) -> Option<Self> {
        grammar.alternatives[id].precedence.map(|(level, marker)| Self { level, marker: Some(marker) })
    }
}

pub(super) fn nonassoc_terminals(grammar: &Grammar) -> TerminalSet {
    let is_nonassoc = |level: LevelId| grammar.levels[level].associativity == Associativity::None;
    grammar.terminals.ids().filter(|&id| grammar.terminals[id].level.is_some_and(is_nonassoc)).collect()
}

pub(crate) fn sources(grammar: &Grammar, sets: &Sets) -> IdVec<AlternativeId, Source> {
    let operators = operator_rules(grammar);
    let source = |id: AlternativeId| {
        let symbols = &grammar.alternatives[id].symbols[..];
        let last_terminal = symbols.iter().rfind(|symbol| symbol.rule().is_none());
        let of_last = || Precedence::of_symbol(grammar, *last_terminal?);
        if let Some(precedence) = Precedence::declared(grammar, id).or_else(of_last) {
            return Source::Yacc(precedence);
        }
        // The last operator rule that stands after every terminal and before an operand.
        let rules = symbols.iter().enumerate().rev().map_while(|(index, it)| Some((index, it.rule()?)));
        for (index, rule) in rules.skip(1).filter(|&(_, rule)| !sets.nullable[rule]) {
            match operators[rule].as_ref().map(|it| Vec::from_iter(&it.precedences)).as_deref() {
                None | Some([] | [None]) => {}
                Some([Some(only)]) => return Source::Inferred(*only),
                Some(_) => return Source::Operator(index),
            }
        }
        match *symbols {
            [Symbol::Rule(left), operator, .., Symbol::Rule(right)] if left == right => {
                Precedence::of_symbol(grammar, operator).map_or(Source::None, Source::Inferred)
            }
            _ => Source::None,
        }
    };
    let has_levels = !grammar.levels.is_empty();
    grammar.alternatives.ids().map(|id| if has_levels { source(id) } else { Source::None }).collect()
}

/// A rule with a small finite language.
struct Operators {
    /// The precedence of each sentence: that of a `#[prec]`, or else of its last terminal that has one.
    precedences: BTreeSet<Option<Precedence>>,
    sentences: usize,
    depth: usize,
}

fn operator_rules(grammar: &Grammar) -> IdVec<RuleId, Option<Operators>> {
    let mut all = grammar.rules.map(|_| None);
    if !grammar.levels.is_empty() {
        // A recursive rule meets one that is not summarised yet, and so gets no summary.
        for rule in ll1_grammar::graph::postorder(&grammar.mentions(), grammar.rules.ids()) {
            all[rule] = summarise(grammar, rule, &all);
        }
    }
    all
}

fn summarise(grammar: &Grammar, rule: RuleId, known: &IdVec<RuleId, Option<Operators>>) -> Option<Operators> {
    let mut summary = Operators { precedences: BTreeSet::new(), sentences: 0, depth: 1 };
    for (id, alternative) in grammar.alternatives_of(rule) {
        let (mut precedences, mut sentences) = (BTreeSet::from([None]), 1_usize);
        for &symbol in &alternative.symbols {
            let mut last = match symbol {
                Symbol::Terminal(_) => BTreeSet::from([Precedence::of_symbol(grammar, symbol)]),
                Symbol::Rule(inner) => {
                    let inner = known[inner].as_ref()?;
                    sentences = sentences.saturating_mul(inner.sentences);
                    summary.depth = summary.depth.max(inner.depth + 1);
                    inner.precedences.clone()
                }
            };
            if last.remove(&None) {
                last.append(&mut precedences);
            }
            precedences = last;
        }
        summary.sentences = summary.sentences.saturating_add(sentences);
        summary
            .precedences
            .extend(precedences.into_iter().map(|it| Precedence::declared(grammar, id).or(it)));
    }
    (summary.sentences <= MAX_OPERATORS && summary.depth <= MAX_OPERATOR_DEPTH).then_some(summary)
}
