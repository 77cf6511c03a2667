//! Finds a counterexample for a conflict.
//!
//! The shortest input of each side takes no search ([`direct`]), and often both are the same input. If not, a
//! product parser looks for an ambiguity: first under the conflict's own viable prefix, which is quick, and
//! then anywhere. Failing that, it looks for two inputs that agree for a while after the conflict.

mod ambiguity;
mod configuration;
mod direct;
mod frontier;
mod product_parser;
mod slr_conflicts;

pub use ambiguity::{Ambiguity, DEFAULT_BUDGET, find_ambiguity};

use crate::counterexample::Counterexample;
use crate::shortest::ShortestDerivations;
use crate::tree::Tree;
use crate::viable_prefix::ViablePrefix;
use frontier::Frontier;
use ll1_grammar::Grammar;
use ll1_rewrite::Conflict;
use product_parser::ProductParser;

/// How many steps each search gets for one conflict, and all of them for a grammar.
const GUIDED_STEPS: usize = 3_000;
const FREE_STEPS: usize = 6_000;
const AGREEMENT_STEPS: usize = 1_000;
const TOTAL_STEPS: usize = 250_000;

/// Inputs that agree on this many tokens past a decision show that looking a little further is no help.
const LONG_AGREEMENT: usize = 4;

pub struct Search<'a> {
    written: &'a Grammar,
    parser: ProductParser<'a>,
    budget: usize,
}

impl<'a> Search<'a> {
    pub fn new(written: &'a Grammar, shortest: &'a ShortestDerivations) -> Self {
        Self { written, parser: ProductParser::new(shortest), budget: TOTAL_STEPS }
    }

    /// The shortest input of each side, unless they are enormous.
    pub fn shortest(&self, conflict: &Conflict) -> Option<Counterexample> {
        Counterexample::of(self.written, direct::trees(self.parser.shortest, conflict)?)
    }

    /// A counterexample that says more than `known`, if there is one, and whether a limit ended the search
    /// for an ambiguity.
    pub fn improve(
        &mut self,
        conflict: &Conflict,
        known: Option<&Counterexample>,
    ) -> (Option<Counterexample>, bool) {
        let prefix = known.map(|known| ViablePrefix::new(self.parser.shortest, known.stack(self.written)));
        let (mut found, mut gave_up) = self.run(conflict, prefix.as_ref(), None, GUIDED_STEPS);
        if known.is_some_and(Counterexample::is_ambiguous) {
            return (found, false);
        } else if found.is_none() {
            (found, gave_up) = self.run(conflict, None, None, FREE_STEPS);
        }
        // Under `#![strict]`, agreement on one token is the whole conflict.
        if found.is_none() && !self.written.strict {
            found = self.run(conflict, prefix.as_ref(), Some(LONG_AGREEMENT), AGREEMENT_STEPS).0;
        }
        if found.is_none() && known.is_none() {
            found = self.run(conflict, None, Some(1), AGREEMENT_STEPS).0;
        }
        (found, gave_up)
    }

    /// One search, and whether it ran out of steps.
    fn run(
        &mut self,
        conflict: &Conflict,
        prefix: Option<&ViablePrefix<'_>>,
        agreement: Option<usize>,
        steps: usize,
    ) -> (Option<Counterexample>, bool) {
        let mut frontier = Frontier::new(&self.parser, conflict.sides.map(|side| side.item), agreement);
        let mut steps = steps.min(self.budget);
        self.budget -= steps;
        let mut found = None;
        while found.is_none() && steps > 0 && !frontier.is_empty() {
            let trees = frontier.search(&self.parser, prefix, steps, &mut steps);
            let trees = trees.filter(|trees| self.shows(conflict, trees));
            found = trees.and_then(|trees| Counterexample::of(self.written, trees));
        }
        self.budget += steps;
        let gave_up = found.is_none() && !frontier.is_empty();
        (found, gave_up)
    }

    /// Whether the trees show this very conflict. The same items also compete on other tokens, those of a
    /// helper rule in its other uses, and any where a `#[try]` has chosen between them already.
    fn shows(&self, conflict: &Conflict, trees: &[Tree; 2]) -> bool {
        let has_owner = |side: usize| {
            let owner = Some(conflict.sides[side].owner.alternative);
            trees[side].nodes.iter().any(|node| node.alternative == owner)
        };
        let token = trees[0].token(Tree::agreement(self.written, trees).1);
        let is_ambiguous = trees[0].tokens == trees[1].tokens;
        (0..2).all(has_owner)
            && !self.parser.shortest.tries.separate(self.written, trees)
            && (self.written.strict || is_ambiguous || conflict.terminals.contains(token))
    }
}
