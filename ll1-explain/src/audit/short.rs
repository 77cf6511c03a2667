//! Lists a grammar's shortest sentences, each once, by dynamic programming on their length.
//!
//! An ambiguous grammar has far more derivations than sentences, so a search among derivations meets the same
//! few again and again. This builds the distinct matches of each rule from the shorter ones, and only those
//! that fit into a sentence of the length in hand.

use crate::shortest::{Cost, ShortestDerivations, Step, TOKEN};
use crate::tree::Tree;
use ll1_grammar::{AlternativeId, Id, IdVec, Position, RuleId, Symbol, TerminalId, graph};

/// What joining two matches counts for, in the audit's steps.
const JOIN_STEPS: usize = 4;

/// The length of the longest sentences, which is what a [`Word`] holds.
pub const MAX_LENGTH: usize = (u128::BITS / u16::BITS) as usize;

/// Matches of one length, in order, each with the first alternative that derives it.
type Matches = Vec<(Word, AlternativeId)>;

/// Some tokens, as the digits of one number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Word {
    length: usize,
    digits: u128,
}

impl Word {
    const EMPTY: Self = Self { length: 0, digits: 0 };

    fn of(tokens: &[TerminalId]) -> Self {
        let digits = tokens.iter().fold(0, |digits, token| digits << u16::BITS | token.index() as u128);
        Self { length: tokens.len(), digits }
    }

    fn followed_by(self, other: Self) -> Self {
        let digits = self.digits.unbounded_shl(u16::BITS * other.length as u32) | other.digits;
        Self { length: self.length + other.length, digits }
    }

    fn tokens(self) -> Vec<TerminalId> {
        let digit = |place: usize| (self.digits >> (u16::BITS * place as u32)) as u16;
        (0..self.length).rev().map(|place| TerminalId::new(digit(place).into())).collect()
    }
}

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
                let inputs = self.matches_of(alternative, own_length, steps, limit)?;
                found.extend(inputs.into_iter().map(|input| (input, alternative)));
            }
            found.sort_by_key(|&(input, _)| input);
            found.dedup_by_key(|&mut (input, _)| input);
            self.matches[rule].push(found);
        }
        Some(())
    }

    /// The inputs of `length` tokens that `alternative` matches.
    fn matches_of(
        &self,
        alternative: AlternativeId,
        length: usize,
        steps: &mut usize,
        limit: usize,
    ) -> Option<Vec<Word>> {
        let symbols = &self.shortest.grammar.alternatives[alternative].symbols;
        let mut starts = vec![Word::EMPTY];
        for (index, &symbol) in symbols.iter().enumerate() {
            let rest = &symbols[index + 1..];
            let Some(end) = length.checked_sub(tokens(self.shortest.cost(rest))) else {
                return Some(Vec::new());
            };
            for start in std::mem::take(&mut starts) {
                let least = if rest.is_empty() { end.saturating_sub(start.length) } else { 0 };
                let lengths = least..(end + 1).saturating_sub(start.length);
                let mut join = |part: Word| {
                    *steps += JOIN_STEPS;
                    starts.push(start.followed_by(part));
                    (*steps <= limit).then_some(())
                };
                match symbol {
                    Symbol::Terminal(terminal) if lengths.contains(&1) => join(Word::of(&[terminal]))?,
                    Symbol::Terminal(_) => {}
                    Symbol::Rule(rule) => {
                        let known = lengths.filter_map(|length| self.matches[rule].get(length));
                        known.flatten().try_for_each(|&(part, _)| join(part))?;
                    }
                }
            }
            starts.sort();
            starts.dedup();
        }
        starts.retain(|input| input.length == length);
        Some(starts)
    }

    /// The inputs of `length` tokens that `rule` matches.
    pub fn of(&self, rule: RuleId, length: usize) -> impl Iterator<Item = Vec<TerminalId>> {
        self.matches[rule].get(length).into_iter().flatten().map(|(word, _)| word.tokens())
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
            let alternative = self.alternative_for(rule, input)?;
            steps.push(Step::Reduce(alternative));
            let symbols = &self.shortest.grammar.alternatives[alternative].symbols;
            waiting.extend(symbols.iter().copied().zip(self.parts(symbols, input)?));
        }
        steps.reverse();
        self.shortest.wrap(&mut steps, start);
        Tree::from_steps(self.shortest, &steps)
    }

    fn alternative_for(&self, rule: RuleId, input: &[TerminalId]) -> Option<AlternativeId> {
        let matches = self.matches[rule].get(input.len())?;
        Some(matches[matches.binary_search_by_key(&Word::of(input), |&(word, _)| word).ok()?].1)
    }

    /// One way to cut `input` into a match of each of `symbols`.
    fn parts<'i>(&self, symbols: &[Symbol], input: &'i [TerminalId]) -> Option<Vec<&'i [TerminalId]>> {
        // For each length of a start of the input, a way to cut that into the symbols so far.
        let mut ways = vec![None; input.len() + 1];
        ways[0] = Some(Vec::new());
        for &symbol in symbols {
            let extended = |start: usize, end: usize| {
                let (before, part) = (ways[start].as_deref()?, &input[start..end]);
                let fits = match symbol {
                    Symbol::Terminal(terminal) => part == [terminal],
                    Symbol::Rule(rule) => self.alternative_for(rule, part).is_some(),
                };
                fits.then(|| [before, &[part]].concat())
            };
            ways = (0..ways.len()).map(|end| (0..=end).find_map(|start| extended(start, end))).collect();
        }
        ways.pop()?
    }
}
