//! Looks for input on which two machines for one grammar differ.
//!
//! Both take the same tokens, breadth first: it is the product construction for automata. Stacks have no
//! bound, so two pairs count as one if the tops of their stacks agree. Every difference that it finds is
//! true, but it may miss some.

mod run;
mod yacc;

use crate::lr::Productions;
use crate::machine::Machine;
use ll1_grammar::{Grammar, Sets, TerminalId, TerminalSet};
use run::{Frame, Parser, Run};
use rustc_hash::FxHashSet;
use std::cell::LazyCell;
use std::collections::{BTreeSet, VecDeque};
use yacc::Objection;

/// How many frames tell stacks apart, in each search.
const DEPTHS: [usize; 3] = [1, 2, 4];
/// How many nodes the machines may pass in all searches from one entry.
const MAX_STEPS: usize = 60_000;

/// What the later of two machines does with some input.
#[derive(Default)]
pub(crate) struct Differences {
    /// It accepts what the earlier one refuses.
    pub gains: bool,
    /// It refuses what the earlier one accepts, or gives it another tree, and the table demands that.
    pub corrects: bool,
    /// It refuses what the earlier one accepts, though no rule of yacc's demands that.
    pub loses: bool,
    /// It gives another tree, though none does.
    pub regroups: bool,
    /// How many nodes the machines have passed.
    pub steps: usize,
}

/// A run of each machine, unless it has refused a token.
type Pair = [Option<Run>; 2];

pub(crate) fn differences(grammar: &Grammar, sets: &Sets, earlier: &Machine, later: &Machine) -> Differences {
    let parsers = [earlier, later].map(|machine| Parser::new(grammar, machine));
    let lenient = LazyCell::new(|| Grammar { strict: false, ..grammar.clone() });
    let productions = LazyCell::new(|| Productions::new(&lenient, sets, &BTreeSet::new(), &[]));
    let mut found = Differences::default();
    for (entry, &rule) in grammar.entries.iter().enumerate() {
        let mut steps = 0;
        for depth in DEPTHS {
            search(&parsers, entry, depth, &mut steps, &mut |ends| match ends {
                [None, _] => found.gains = true,
                [Some(run), later] => match yacc::objection(&productions, rule, run.tree()) {
                    Some(Objection::Table) => found.corrects = true,
                    Some(Objection::PreferredShift) => {}
                    None if later.is_none() => found.loses = true,
                    None => found.regroups = true,
                },
            });
        }
        found.steps += steps;
    }
    found
}

/// Passes each pair that ends differently to `report`.
fn search(
    parsers: &[Parser<'_>; 2],
    entry: usize,
    depth: usize,
    steps: &mut usize,
    report: &mut dyn FnMut(Pair),
) {
    let mut waiting: VecDeque<Pair> = [parsers.each_ref().map(|parser| Some(parser.start(entry)))].into();
    let mut seen = FxHashSet::default();
    while let Some(pair) = waiting.pop_front().filter(|_| *steps < MAX_STEPS) {
        let mut tokens = TerminalSet::default();
        for (parser, run) in parsers.iter().zip(&pair) {
            tokens.insert_all(&run.as_ref().map(|run| parser.candidates(run)).unwrap_or_default());
        }
        for token in tokens.iter() {
            let next: Pair = [0, 1].map(|side| parsers[side].advance(pair[side].as_ref()?, token, steps));
            let [earlier, later] = next.each_ref().map(|run| run.as_ref().map(|run| run.digest));
            let top = |run: &Option<Run>| -> Vec<Frame> {
                run.iter().flat_map(|run| run.frames.iter().rev().take(depth)).copied().collect()
            };
            if token == TerminalId::END && earlier != later {
                report(next);
            } else if token != TerminalId::END && seen.insert((next.each_ref().map(top), earlier == later)) {
                waiting.push_back(next);
            }
        }
    }
}
