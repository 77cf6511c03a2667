//! Drafts functions top-down, by substitution and left factoring. Only [`crate::fallback`] does.
//!
//! Each alternative ends with a mark, and left recursion is removed. A state is then a set of *threads*, one
//! for each reading of the tokens so far. Where their next symbols differ and the next token does not part
//! them, the outermost symbol is substituted. Markers and the table rule between threads, and so can decide
//! more than an LR(1) conflict:
//!
//! - A rule stops at a token that may follow it anywhere, whether or not it can here.
//! - They choose between readings that parted earlier.
//! - If all else fails, a marker chooses at the first token that two different symbols share. In
//!   `S = #[prefer] "a" "b" | X`, no `X` then starts with `a`.

mod endings;
mod factor;
mod item;
mod left_corner;
mod marked;
mod marking;
mod remainders;
mod ruling;
mod state;
mod thread;

use crate::functions::{Function, Functions};
use crate::machine::FunctionId;
use crate::signature::{Context, Signature};
use endings::Endings;
use factor::{Factored, Factoring, Strategy};
use item::NonterminalId;
use ll1_grammar::{Grammar, Id, IdVec, RuleId, Sets, TerminalSet, graph};
use marked::Marked;
use std::rc::Rc;

/// How many items and pairs of threads one attempt at a function may look at, and all attempts. A grammar
/// with a true conflict may have to pay this.
const BUDGET: usize = 100_000;
const TOTAL_BUDGET: usize = 6 * BUDGET;
/// How many take as long as a node of the usual drafts.
const ITEMS_PER_STEP: usize = 100;

/// In the order tried.
const STRATEGIES: [Strategy; 3] = [
    Strategy { defers: true, hasty: false },
    Strategy { defers: false, hasty: false },
    Strategy { defers: true, hasty: true },
];

/// A function that exists already and may be called for a rule, and the tokens that must not follow the call.
pub(crate) type Lender<'a> = &'a dyn Fn(RuleId) -> Option<(FunctionId, TerminalSet)>;

/// Adds a function for each entry, and for what that calls, to `functions`, and makes those its entries. A
/// rule that cannot be factored gets its function from any `lender`. `None` if some rule gets none.
pub(crate) fn draft_all(
    grammar: &Grammar,
    sets: &Sets,
    lender: Option<Lender<'_>>,
    functions: &Functions,
) -> Option<Functions> {
    let marked = &Marked::new(grammar, sets);
    let mut drafting = Drafting {
        marked,
        lender,
        outcomes: marked.nonterminals.map(|_| None),
        endings: marked.nonterminals.map(|_| Endings::default()),
        budget: TOTAL_BUDGET,
    };
    // Endings only grow and terminals are finite, so this settles.
    loop {
        let needed = drafting.draft_needed();
        drafting.spread_endings(&needed);
        if !drafting.discard_outdated(&needed) {
            return drafting.finish(&needed, functions);
        }
    }
}

enum Outcome {
    Factored(Box<Factored>),
    Borrowed(FunctionId),
    /// That does no harm if its callers come to substitute it.
    Failed,
}

struct Drafting<'a> {
    marked: &'a Marked<'a>,
    lender: Option<Lender<'a>>,
    outcomes: IdVec<NonterminalId, Option<Outcome>>,
    endings: IdVec<NonterminalId, Endings>,
    budget: usize,
}

impl Drafting<'_> {
    fn entries(&self) -> Vec<NonterminalId> {
        self.marked.grammar.entries.iter().map(|rule| NonterminalId::new(rule.index())).collect()
    }

    /// Drafts what the entries reach and has no outcome yet. Gives all that they reach, callees first.
    fn draft_needed(&mut self) -> Vec<NonterminalId> {
        let (mut callees, mut seen) = (self.outcomes.map(|_| Vec::new()), self.outcomes.map(|_| false));
        let mut waiting = self.entries();
        while let Some(id) = waiting.pop() {
            if std::mem::replace(&mut seen[id], true) {
                continue;
            }
            let outcome = self.outcomes[id].take().unwrap_or_else(|| self.draft(id));
            if let Outcome::Factored(factored) = self.outcomes[id].insert(outcome) {
                callees[id] = factored.calls.values().map(|site| site.callee).collect();
                waiting.extend(&callees[id]);
            }
        }
        graph::postorder(&callees, self.entries())
    }

    fn draft(&mut self, id: NonterminalId) -> Outcome {
        let (grammar, nonterminal) = (self.marked.grammar, &self.marked.nonterminals[id]);
        let has_preferences = grammar.alternatives.iter().any(|it| it.prefer.is_some());
        let strategies = match (grammar.strict, has_preferences) {
            (true, _) => &STRATEGIES[2..],
            (false, true) => &STRATEGIES[..],
            (false, false) => &STRATEGIES[..2],
        };
        if let Some(outcome) = strategies.iter().find_map(|&strategy| self.attempt(id, strategy)) {
            return outcome;
        }
        let Some(lender) = self.lender else {
            // Large grammars seldom factor, so this is given up at once.
            self.budget = 0;
            return Outcome::Failed;
        };
        let loan = nonterminal.given.is_empty().then(|| lender(nonterminal.rule)).flatten();
        loan.map_or(Outcome::Failed, |(function, taken)| {
            self.endings[id].add_inner(&taken);
            Outcome::Borrowed(function)
        })
    }

    fn attempt(&mut self, id: NonterminalId, strategy: Strategy) -> Option<Outcome> {
        let allowed = self.budget.min(BUDGET);
        let mut left = allowed;
        let factored = Factoring::run(self.marked, &self.endings, id, strategy, &mut left);
        self.budget -= allowed - left;
        let mut factored = factored?;
        factored.draft.usage.is_hasty = strategy.hasty && !self.marked.grammar.strict;
        self.endings[id].merge(&factored.endings);
        Some(Outcome::Factored(Box::new(factored)))
    }

    /// A function that can end with a call has the callee's endings, but for those it takes care of.
    fn spread_endings(&mut self, needed: &[NonterminalId]) {
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for &id in needed {
                let Some(Outcome::Factored(factored)) = &self.outcomes[id] else { continue };
                for site in factored.calls.values().filter(|site| site.ends_function) {
                    let inner = self.endings[site.callee].all.difference(&site.follows);
                    grew |= self.endings[id].add_inner(&inner);
                }
            }
        }
    }

    fn discard_outdated(&mut self, needed: &[NonterminalId]) -> bool {
        let mut discarded = false;
        for &id in needed {
            if let Some(Outcome::Factored(factored)) = &self.outcomes[id]
                && factored.calls.values().any(|it| self.endings[it.callee].within(&it.follows) != it.clash)
            {
                (self.outcomes[id], discarded) = (None, true);
            }
        }
        discarded
    }

    fn finish(mut self, needed: &[NonterminalId], existing: &Functions) -> Option<Functions> {
        let (mut numbers, mut own) = (self.outcomes.map(|_| FunctionId::new(0)), Vec::new());
        for &id in needed {
            numbers[id] = match self.outcomes[id].take()? {
                Outcome::Failed => return None,
                Outcome::Borrowed(function) => function,
                Outcome::Factored(factored) => {
                    own.push((id, factored));
                    FunctionId::new(existing.all.len() + own.len() - 1)
                }
            };
        }
        let mut all = existing.all.clone();
        for (id, factored) in own {
            let task = Rc::new(self.marked.nonterminals[id].task());
            let (contexts, relevant) = (vec![Context::default()], vec![TerminalSet::default()]);
            let callees = factored.calls.iter().map(|(&node, site)| (node, numbers[site.callee])).collect();
            let signature = Signature { task, contexts, relevant };
            all.push(Function { signature, draft: Rc::new(factored.draft), callees });
        }
        let entries = self.entries().into_iter().map(|id| numbers[id]).collect();
        Some(Functions {
            all,
            entries,
            steps: existing.steps + (TOTAL_BUDGET - self.budget) / ITEMS_PER_STEP,
        })
    }
}
