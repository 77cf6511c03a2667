//! Ends each alternative with its mark, which knows the alternative's precedence.

use super::item::{Claim, Head, Item, NonterminalId, Occurrence, Pending};
use crate::lr::{Precedence, Source};
use crate::machine::{Mark, Side};
use ll1_grammar::{AlternativeId, Grammar, Id, IdVec, Position, Sets, Symbol};

/// One way to write out an operator rule in terminals and marks.
#[derive(Clone, Default)]
struct Spelling {
    items: Vec<Item>,
    precedence: Option<Precedence>,
}

pub(super) struct Marking<'a> {
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    pub sources: IdVec<AlternativeId, Source>,
}

impl Marking<'_> {
    /// The marked forms of an alternative.
    ///
    /// There is one, unless its precedence comes from a rule such as `binop` whose operators differ in
    /// level. That rule is then written out in place, once for each operator.
    pub fn productions(&self, id: AlternativeId) -> Vec<Vec<Item>> {
        let length = self.grammar.alternatives[id].symbols.len();
        let symbols: Vec<Item> = (0..length).map(|dot| self.symbol(id, dot)).collect();
        let plain = |precedence| vec![[&symbols[..], &[self.mark(id, precedence)]].concat()];
        let index = match self.sources[id] {
            Source::None => return plain(None),
            Source::Yacc(precedence) | Source::Inferred(precedence) => return plain(Some(precedence)),
            Source::Operator(index) => index,
        };
        let written_out = |Spelling { items, precedence }: Spelling| {
            [&symbols[..index], &items, &symbols[index + 1..], &[self.mark(id, precedence)]].concat()
        };
        self.spellings(id, index).into_iter().map(written_out).collect()
    }

    fn symbol(&self, alternative: AlternativeId, dot: usize) -> Item {
        let symbols = &self.grammar.alternatives[alternative].symbols;
        let side = if !self.sets.is_nullable(symbols[dot]) {
            Side::Next
        } else if !self.sets.all_nullable(&symbols[..dot]) {
            Side::Previous
        } else if !self.sets.all_nullable(&symbols[dot..]) {
            Side::Next
        } else {
            Side::Inherited
        };
        let head = match symbols[dot] {
            Symbol::Terminal(terminal) => Head::Terminal(terminal),
            Symbol::Rule(rule) => Head::Nonterminal(NonterminalId::new(rule.index())),
        };
        Item::Symbol(Occurrence { head, side, origin: Some(Position { alternative, dot }) })
    }

    fn mark(&self, id: AlternativeId, precedence: Option<Precedence>) -> Item {
        let alternative = &self.grammar.alternatives[id];
        let side = if self.sets.all_nullable(&alternative.symbols) { Side::Inherited } else { Side::Next };
        Item::Mark(Pending {
            mark: Mark::Reduce(id),
            side,
            claim: Claim { prefer: alternative.prefer, precedence },
        })
    }

    /// Those of the symbol at `dot`, which is an operator rule or a part of one, and so has few.
    fn spellings(&self, alternative: AlternativeId, dot: usize) -> Vec<Spelling> {
        let symbol = self.grammar.alternatives[alternative].symbols[dot];
        let Symbol::Rule(rule) = symbol else {
            let precedence = Precedence::of_symbol(self.grammar, symbol);
            return vec![Spelling { items: vec![self.symbol(alternative, dot)], precedence }];
        };
        let joined = |start: &Spelling, part: &Spelling| Spelling {
            items: [&start.items[..], &part.items].concat(),
            precedence: part.precedence.or(start.precedence),
        };
        let mut all = Vec::new();
        for (id, alternative) in self.grammar.alternatives_of(rule) {
            let mut starts = vec![Spelling::default()];
            for parts in (0..alternative.symbols.len()).map(|dot| self.spellings(id, dot)) {
                starts = starts.iter().flat_map(|it| parts.iter().map(|part| joined(it, part))).collect();
            }
            let end = Spelling {
                items: vec![self.mark(id, None).inheriting(Side::Previous)],
                precedence: Precedence::declared(self.grammar, id),
            };
            all.extend(starts.iter().map(|start| joined(start, &end)));
        }
        all
    }
}
