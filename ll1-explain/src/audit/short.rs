//! Lists a grammar's shortest sentences, each once, by dynamic programming on their length.
//!
//! An ambiguous grammar has far more derivations than sentences, so a search among derivations meets the same
//! few again and again. This builds the distinct matches of each rule from the shorter ones, and only those
//! that fit into a sentence of the length in hand.

use crate::shortest::{Cost, ShortestDerivations, Step, TOKEN};
use crate::tree::Tree;
use ll1_grammar::{AlternativeId, IdVec, Position, RuleId, Symbol, TerminalId, graph};
use std::collections::BTreeMap;

/// What joining two matches counts for, in the audit's steps.
const JOIN_STEPS: usize = 4;

/// Matches of one length, each with one way to derive it: an alternative, and where each of its symbols ends.
type Matches = BTreeMap<Vec<TerminalId>, (AlternativeId, Vec<usize>)>;

pub struct ShortSentences<'a> {
    shortest: &'a ShortestDerivations,
    /// Each rule comes after those whose matches it needs for sentences of the same length.
    order: Vec<RuleId>,
    /// By rule and then by length.
    matches: IdVec<RuleId, Vec<Matches>>,
}

fn tokens(cost: Cost) -> usize {
    usize::try_from(cost / TOKEN).unwrap_or(usize::MAX)
}

impl<'a> ShortSentences<'a> {
    pub fn new(shortest: &'a ShortestDerivations) -> Self {
        let mut needs = shortest.grammar.rules.map(|_| Vec::new());
        for (inner, uses) in shortest.uses.entries() {
            for &position in uses {
                let outer = shortest.rule_at(position);
                let around = [shortest.before(position), &shortest.after(position)[1..]];
                let costs = around.map(|symbols| shortest.cost(symbols));
                let context = costs.into_iter().fold(shortest.context_cost(outer), Cost::saturating_add);
                needs[outer]
                    .extend((tokens(context) == tokens(shortest.context_cost(inner))).then_some(inner));
            }
        }
        let order = graph::postorder(&needs, needs.ids());
        Self { shortest, order, matches: needs.map(|_| Vec::new()) }
    }

    /// Finds the sentences of `length` tokens, once the shorter ones are found. Fails if `steps` pass
    /// `limit`.
    pub fn grow(&mut self, length: usize, steps: &mut usize, limit: usize) -> Option<()> {
        for &rule in &self.order {
            // A context holds the end of input.
            let context = tokens(self.shortest.context_cost(rule));
            let Some(own_length) = (length + 1).checked_sub(context).filter(|_| context > 0) else {
                continue;
            };
            let mut found = Matches::new();
            for &alternative in &self.shortest.grammar.rules[rule].alternatives {
                for (input, ends) in self.matches_of(alternative, own_length, steps, limit)? {
                    found.entry(input).or_insert((alternative, ends));
                }
            }
            self.matches[rule].push(found);
        }
        Some(())
    }

    /// The inputs of `length` tokens that `alternative` matches, each with where its symbols end.
    fn matches_of(
        &self,
        alternative: AlternativeId,
        length: usize,
        steps: &mut usize,
        limit: usize,
    ) -> Option<BTreeMap<Vec<TerminalId>, Vec<usize>>> {
        let symbols = &self.shortest.grammar.alternatives[alternative].symbols;
        let mut starts = BTreeMap::from([(Vec::new(), Vec::new())]);
        for (index, &symbol) in symbols.iter().enumerate() {
            let rest = &symbols[index + 1..];
            let Some(end) = length.checked_sub(tokens(self.shortest.cost(rest))) else {
                return Some(BTreeMap::new());
            };
            for (start, ends) in std::mem::take(&mut starts) {
                let least = if rest.is_empty() { end.saturating_sub(start.len()) } else { 0 };
                let lengths = least..(end + 1).saturating_sub(start.len());
                let mut join = |part: &[TerminalId]| {
                    *steps += JOIN_STEPS;
                    let input = [&start[..], part].concat();
                    starts.entry(input).or_insert_with(|| [&ends[..], &[start.len() + part.len()]].concat());
                    (*steps <= limit).then_some(())
                };
                match symbol {
                    Symbol::Terminal(terminal) if lengths.contains(&1) => join(&[terminal])?,
                    Symbol::Terminal(_) => {}
                    Symbol::Rule(rule) => {
                        let known = lengths.filter_map(|length| self.matches[rule].get(length));
                        known.flat_map(Matches::keys).try_for_each(|part| join(part))?;
                    }
                }
            }
        }
        starts.retain(|input, _| input.len() == length);
        Some(starts)
    }

    /// The inputs of `length` tokens that `rule` matches.
    pub fn of(&self, rule: RuleId, length: usize) -> impl Iterator<Item = &[TerminalId]> {
        self.matches[rule].get(length).into_iter().flat_map(Matches::keys).map(Vec::as_slice)
    }

    /// A tree for one of the sentences of the entry after `start`.
    pub fn tree(&self, start: Position, input: &[TerminalId]) -> Option<Tree> {
        // Parents come first and their last children next, which is postorder in reverse.
        let (mut steps, mut waiting) = (Vec::new(), vec![(self.shortest.after(start)[0], input)]);
        while let Some((symbol, input)) = waiting.pop() {
            let Symbol::Rule(rule) = symbol else {
                steps.push(Step::Any(symbol));
                continue;
            };
            let (alternative, ends) = &self.matches[rule][input.len()][input];
            steps.push(Step::Reduce(*alternative));
            let parts = [0].iter().chain(ends).zip(ends).map(|(&start, &end)| &input[start..end]);
            waiting
                .extend(self.shortest.grammar.alternatives[*alternative].symbols.iter().copied().zip(parts));
        }
        steps.reverse();
        self.shortest.wrap(&mut steps, start);
        Tree::from_steps(self.shortest, &steps)
    }
}
