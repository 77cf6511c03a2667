//! A state of the factoring: the threads that the tokens so far have not told apart.

use super::item::{Head, Item, NonterminalId};
use super::marked::Marked;
use super::thread::{Ready, Thread};
use ll1_grammar::{Symbol, TerminalSet};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct State {
    /// The symbol of each slot.
    pub slots: Vec<Symbol>,
    pub threads: Vec<Thread>,
    /// What the next token can be, if a choice has narrowed it down.
    pub narrowed: Option<TerminalSet>,
    /// Whether no input gets here. Its one thread then takes any way to its end.
    pub is_dead: bool,
}

impl State {
    pub fn start(id: NonterminalId, marked: &Marked<'_>) -> Self {
        let nonterminal = &marked.nonterminals[id];
        let in_hand = &vec![Item::Slot; nonterminal.given.len()][..];
        Self {
            slots: nonterminal.given.clone(),
            threads: nonterminal.productions.iter().map(|items| Thread([in_hand, items].concat())).collect(),
            narrowed: None,
            is_dead: false,
        }
    }

    /// What each thread can take next.
    pub fn lookaheads(&self, marked: &Marked<'_>) -> Vec<TerminalSet> {
        let narrow = |lookahead: TerminalSet| match &self.narrowed {
            Some(narrowed) => lookahead.intersection(narrowed),
            None => lookahead,
        };
        self.threads.iter().map(|thread| narrow(marked.lookahead(&thread.0))).collect()
    }

    /// What can come after the next symbol of any thread.
    pub fn follows(&self, marked: &Marked<'_>) -> TerminalSet {
        let mut follows = TerminalSet::default();
        for thread in &self.threads {
            follows.insert_all(&marked.lookahead(thread.beyond()));
        }
        follows
    }

    /// The next symbol, if every thread has the same.
    pub fn common_head(&self) -> Option<Head> {
        let head = self.threads[0].head()?;
        self.threads[1..].iter().all(|thread| thread.head() == Some(head)).then_some(head)
    }

    /// Runs a mark that every thread is ready for, on the same slots.
    pub fn run_agreed(&mut self, marked: &Marked<'_>) -> Option<Ready> {
        let (agreed, each) = self.threads[0].ready(marked).into_iter().find_map(|candidate| {
            let same = |ready: &Ready| {
                ready.pending.mark == candidate.pending.mark && ready.above == candidate.above
            };
            let each = self.threads.iter().map(|thread| thread.ready(marked).into_iter().find(same));
            Some((candidate, each.collect::<Option<Vec<Ready>>>()?))
        })?;
        for (thread, ready) in self.threads.iter_mut().zip(each) {
            thread.run(ready, marked);
        }
        let (taken, given) = agreed.pending.mark.effect(marked.grammar);
        let end = self.slots.len() - agreed.above;
        self.slots.splice(end - taken..end, given);
        Some(agreed)
    }

    /// Moves past the common head, which takes `taken` slots and gives one of `symbol`.
    pub fn advance(&mut self, taken: usize, symbol: Symbol) {
        for thread in &mut self.threads {
            thread.advance(taken);
        }
        self.slots.truncate(self.slots.len() - taken);
        self.slots.push(symbol);
        self.narrowed = None;
    }

    /// Drops the threads that cannot take the next token, and forgets a narrowing that says nothing more,
    /// so that equal states compare equal.
    pub fn tidy(&mut self, marked: &Marked<'_>) {
        let Some(narrowed) = &self.narrowed else { return };
        let mut possible = TerminalSet::default();
        self.threads.retain(|thread| {
            let lookahead = marked.lookahead(&thread.0);
            let lives = lookahead.overlaps(narrowed);
            if lives {
                possible.insert_all(&lookahead);
            }
            lives
        });
        self.narrowed = (!possible.is_subset(narrowed)).then(|| possible.intersection(narrowed));
    }

    /// The state after a choice has found the next token among `terminals`, which these `threads` take.
    pub fn narrow(&self, terminals: &TerminalSet, threads: &[usize], marked: &Marked<'_>) -> Self {
        let threads = threads.iter().map(|&index| self.threads[index].clone()).collect();
        let mut state =
            Self { slots: self.slots.clone(), threads, narrowed: Some(terminals.clone()), ..*self };
        state.tidy(marked);
        state
    }
}
