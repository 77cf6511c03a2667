//! Factors one nonterminal into a function, and substitutes only where that is needed.
//!
//! Threads with the same next symbol advance together. A mark runs as soon as all threads agree on it.
//! States are memoised, which closes loops. The search need not end, so it has a budget.

use super::endings::Endings;
use super::item::{Head, Item, NonterminalId};
use super::marked::{Marked, STOP};
use super::remainders::fold_back;
use super::ruling::{Bounds, Judge, contestants};
use super::state::State;
use super::thread::Thread;
use crate::draft::{Draft, DraftNode, Site, partition};
use crate::machine::{Arm, Choice, NodeId, Side, Step};
use crate::resolve::Usage;
use crate::signature::Context;
use ll1_grammar::{IdVec, Symbol, TerminalSet};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::rc::Rc;

/// One way to go about it. Each succeeds on some grammars where the others do not.
#[derive(Clone, Copy)]
pub(super) struct Strategy {
    /// Whether substituted right recursion becomes a loop.
    pub defers: bool,
    /// Whether `#[prefer]` decides at the first token that two different symbols share.
    pub hasty: bool,
}

/// A function, and what it and its callers assume of each other.
#[derive(Default)]
pub(super) struct Factored {
    pub draft: Draft,
    /// The endings that its own choices make.
    pub endings: Endings,
    pub calls: BTreeMap<NodeId, CallSite>,
}

pub(super) struct CallSite {
    pub callee: NonterminalId,
    /// The terminals that can come next in the caller.
    pub follows: TerminalSet,
    /// Whether the caller can return with no further token.
    pub ends_function: bool,
    /// What was known of the callee's endings among `follows`. If that changes, the draft is out of date.
    pub clash: Endings,
}

/// What to do in a state.
enum Move {
    Become(DraftNode),
    Call(DraftNode, CallSite),
    Substitute(NonterminalId),
}

pub(super) struct Factoring<'a> {
    marked: &'a Marked<'a>,
    endings: &'a IdVec<NonterminalId, Endings>,
    function: NonterminalId,
    strategy: Strategy,
    /// How many more items the states may hold between them.
    budget: &'a mut usize,
    judge: Judge<'a>,
    result: Factored,
    known: FxHashMap<State, NodeId>,
    /// The states whose nodes are still to be filled in.
    waiting: Vec<(NodeId, State)>,
}

impl<'a> Factoring<'a> {
    /// `None` if two threads cannot be told apart within the `budget`.
    pub fn run(
        marked: &'a Marked<'a>,
        endings: &'a IdVec<NonterminalId, Endings>,
        function: NonterminalId,
        strategy: Strategy,
        budget: &'a mut usize,
    ) -> Option<Factored> {
        let follow = &marked.written.follow[marked.nonterminals[function].rule];
        let judge = Judge { marked, follow, usage: Usage::default() };
        let (result, known, waiting) = Default::default();
        let mut this = Self { marked, endings, function, strategy, budget, judge, result, known, waiting };
        this.node_for(State::start(function, marked));
        // Depth first, since a search that cannot end is soonest seen by following one path.
        while let Some((node, state)) = this.waiting.pop() {
            this.result.draft.nodes[node] = this.fill(node, state)?;
        }
        this.result.draft.usage = this.judge.usage;
        Some(this.result)
    }

    fn node_for(&mut self, state: State) -> NodeId {
        *self.known.entry(state).or_insert_with_key(|state| {
            self.result.draft.slots.push(state.slots.clone());
            let node = self.result.draft.nodes.push(DraftNode::Abandoned);
            self.waiting.push((node, state.clone()));
            node
        })
    }

    fn fill(&mut self, node: NodeId, mut state: State) -> Option<DraftNode> {
        loop {
            *self.budget = self.budget.checked_sub(state.threads.iter().map(|it| it.0.len()).sum())?;
            self.drop_twins(&mut state)?;
            match self.next_move(&mut state)? {
                Move::Become(filled) => return Some(filled),
                Move::Call(filled, site) => {
                    self.result.calls.insert(node, site);
                    return Some(filled);
                }
                Move::Substitute(id) => self.substitute(&mut state, id)?,
            }
            match *self.known.entry(state.clone()).or_insert(node) {
                same if same == node => {}
                other => return Some(DraftNode::Jump(other)),
            }
        }
    }

    /// Two threads with the same symbols to come can never part: the grammar is ambiguous.
    fn drop_twins(&mut self, state: &mut State) -> Option<()> {
        if state.threads.len() == 1 {
            return Some(());
        }
        let mut groups: BTreeMap<Vec<Head>, usize> = BTreeMap::new();
        let mut twins: Vec<Vec<Thread>> = Vec::new();
        for thread in std::mem::take(&mut state.threads) {
            let symbols = thread.0.iter().filter_map(Item::symbol).map(|symbol| symbol.head).collect();
            let index = *groups.entry(symbols).or_insert(twins.len());
            twins.resize_with(twins.len().max(index + 1), Vec::new);
            twins[index].push(thread);
        }
        for mut group in twins {
            let beats_all = |judge: &mut Judge<'_>, index: usize| {
                (0..group.len()).all(|other| other == index || judge.wins(&group[index], &group[other]))
            };
            let winner = (0..group.len()).find(|&index| beats_all(&mut self.judge, index))?;
            state.threads.push(group.swap_remove(winner));
        }
        Some(())
    }

    fn next_move(&mut self, state: &mut State) -> Option<Move> {
        if let Some(ready) = state.run_agreed(self.marked) {
            let step = Step::Run { mark: ready.pending.mark, above: ready.above, side: ready.pending.side };
            return Some(self.step(step, state));
        }
        if let (true, Some(Head::Nonterminal(id))) = (state.is_dead, state.common_head()) {
            return Some(Move::Substitute(id));
        }
        if let Some((id, mut folded)) = fold_back(state, self.marked).filter(|_| !state.is_dead)
            && self.can_call(id, &folded)
            && !self.endings[id].all.overlaps(&folded.follows(self.marked))
        {
            return self.advance(Head::Nonterminal(id), &mut folded);
        }
        let factors = !self.marked.grammar.strict;
        match (state.common_head(), &state.threads[..]) {
            (None, [_]) => return Some(Move::Become(DraftNode::Return(0))),
            (Some(head), threads) if factors || threads.len() == 1 => return self.advance(head, state),
            _ => {}
        }
        if let Some(id) = self.hidden_stop(state).filter(|_| factors) {
            return Some(Move::Substitute(id));
        }
        let lookaheads = state.lookaheads(self.marked);
        let rivals = if self.marked.has_claims { contestants(&lookaheads) } else { Vec::new() };
        *self.budget = self.budget.checked_sub(rivals.len() * lookaheads.len())?;
        if let Some(choice) = self.choose(state, lookaheads, &rivals) {
            return Some(Move::Become(choice));
        }
        // The outermost symbol first: the others may turn up inside it, and then advance as a whole.
        let heads = state.threads.iter().filter_map(|thread| match thread.head()? {
            Head::Nonterminal(id) => Some(id),
            Head::Terminal(_) => None,
        });
        heads.max_by_key(|&id| self.marked.facts[id].height).filter(|_| factors).map(Move::Substitute)
    }

    /// The next symbol of a thread that can either return or go on with a token that another thread takes
    /// too. Only as two threads can its stopping and its going on be ruled on.
    fn hidden_stop(&self, state: &State) -> Option<NonterminalId> {
        let lookaheads = self.marked.has_claims.then(|| state.lookaheads(self.marked))?;
        let stopper = lookaheads.iter().position(|lookahead| lookahead.contains(STOP))?;
        let Some(Head::Nonterminal(id)) = state.threads[stopper].head() else { return None };
        let is_rival = |index: usize| index != stopper && lookaheads[index].overlaps(&lookaheads[stopper]);
        (0..lookaheads.len()).any(is_rival).then_some(id)
    }

    fn step(&mut self, step: Step, state: &State) -> Move {
        Move::Become(DraftNode::Step(step, self.node_for(state.clone())))
    }

    /// Moves past the symbol that all threads have next.
    fn advance(&mut self, head: Head, state: &mut State) -> Option<Move> {
        let callee = match head {
            Head::Nonterminal(id) => id,
            Head::Terminal(terminal) => {
                state.advance(0, Symbol::Terminal(terminal));
                return Some(self.step(Step::Match(terminal), state));
            }
        };
        if !self.can_call(callee, state) {
            return Some(Move::Substitute(callee));
        }
        let mut follows = state.follows(self.marked);
        let ends_function = follows.remove(STOP);
        let clash = self.endings[callee].within(&follows);
        let Some(Bounds { min_power, refused }) = self.judge.bound_call(&state.threads, &clash) else {
            return (!self.marked.grammar.strict).then_some(Move::Substitute(callee));
        };
        let nonterminal = &self.marked.nonterminals[callee];
        let side = state.threads[0].next().map_or(Side::Inherited, |(_, symbol)| symbol.side);
        let is_own_operand = nonterminal.rule == self.marked.nonterminals[self.function].rule;
        let chains = is_own_operand && state.threads.iter().all(|thread| self.judge.chains(thread.beyond()));
        state.advance(nonterminal.given.len(), Symbol::Rule(nonterminal.rule));
        let next = self.node_for(state.clone());
        let next = self.refuse(refused, next);
        let (task, contexts) = (Rc::new(nonterminal.task()), vec![Context::default()]);
        let site = Site { task, contexts, min_power, side, chains, tries: Vec::new() };
        let call = DraftNode::Call(Box::new(site), vec![next]);
        Some(Move::Call(call, CallSite { callee, follows, ends_function, clash }))
    }

    fn can_call(&self, callee: NonterminalId, state: &State) -> bool {
        let (nonterminal, facts) = (&self.marked.nonterminals[callee], &self.marked.facts[callee]);
        let allows = |thread: &Thread| {
            let behind = thread.behind();
            // The callee's actions must not run before those that wait.
            let in_order = facts.quiet
                || behind.iter().filter_map(Item::mark).all(|it| !it.mark.has_action(self.marked.grammar));
            // A left corner that ends the function is its loop. Any other needs its value in hand.
            let is_loop = thread.beyond().is_empty();
            in_order && (nonterminal.given.is_empty() || !is_loop && behind.last() == Some(&Item::Slot))
        };
        !facts.inlined && state.threads.iter().all(allows)
    }

    fn refuse(&mut self, terminals: TerminalSet, next: NodeId) -> NodeId {
        if terminals.is_empty() {
            return next;
        }
        let draft = &mut self.result.draft;
        draft.slots.push(draft.slots[next].clone());
        draft.nodes.push(DraftNode::Step(Step::Refuse(terminals), next))
    }

    /// Branches on the next token, unless that would tell nothing.
    fn choose(&mut self, state: &State, unsettled: Vec<TerminalSet>, rivals: &[usize]) -> Option<DraftNode> {
        let mut lookaheads = unsettled.clone();
        let outcome = self.judge.settle_choice(&state.threads, rivals, &mut lookaheads, self.strategy.hasty);
        let mut classes = partition(lookaheads.iter());
        if classes.len() == 1 && lookaheads == unsettled {
            return None;
        } else if classes.is_empty() {
            // The rulings have left no way on. The code is dead, but recovery needs a way through it.
            let (slots, threads) = (state.slots.clone(), state.threads[..1].to_vec());
            let next = self.node_for(State { slots, threads, narrowed: None, is_dead: true });
            return Some(DraftNode::Step(Step::Refuse(self.marked.grammar.terminals.ids().collect()), next));
        }
        let otherwise = classes.iter().position(|(terminals, _)| terminals.contains(STOP)).map(|index| {
            let (terminals, threads) = classes.remove(index);
            let next = self.node_for(state.narrow(&terminals, &threads, self.marked));
            self.refuse(outcome.refused, next)
        });
        let mut arms = Vec::new();
        for (terminals, threads) in &classes {
            let next = self.node_for(state.narrow(terminals, threads, self.marked));
            let open = otherwise.map(|_| terminals.difference(&outcome.settled)).unwrap_or_default();
            if !open.is_empty() {
                let leads = self.marked.leads(state.threads[threads[0]].ahead());
                for terminal in open.iter() {
                    self.result
                        .endings
                        .add_own(terminal, self.judge.going_claim(&leads, terminal).precedence);
                }
            }
            let parts = [(terminals.difference(&open), false), (open, true)];
            let parts = parts.into_iter().filter(|(terminals, _)| !terminals.is_empty());
            arms.extend(parts.map(|(terminals, checks_power)| Arm { terminals, checks_power, next }));
        }
        Some(DraftNode::Choice(Choice { arms, otherwise }))
    }

    fn substitute(&mut self, state: &mut State, id: NonterminalId) -> Option<()> {
        let (all, lowest) = (&self.marked.nonterminals[id].productions, self.marked.facts[id].lowest);
        let productions = if state.is_dead { &all[lowest..=lowest] } else { all };
        for thread in std::mem::take(&mut state.threads) {
            if thread.head() == Some(Head::Nonterminal(id)) {
                state.threads.extend(thread.substitute(
                    id,
                    productions,
                    self.strategy.defers,
                    self.marked,
                )?);
            } else {
                state.threads.push(thread);
            }
        }
        state.tidy(self.marked);
        Some(())
    }
}
