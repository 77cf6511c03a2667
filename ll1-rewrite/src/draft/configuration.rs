//! The state of a parse at one point of a function: an LR stack, or several while a decision is delayed.
//!
//! Delaying is generalised LR parsing (Tomita) done at compile time. Where a conflict is unresolved the stack
//! forks. Each branch reduces as it must, but only logs its reductions, so all branches still hold the same
//! values. A logged mark runs once every remaining branch agrees on it. For
//! `S = A "x" "y" | "a" "x" "z"; A = "a"`, after `a x` the logs are `slot @A slot` and `slot slot`, and the
//! next token drops one of them.

use crate::lr::{Action, Automaton, Core, Item, Precedence, Productions, Stack};
use crate::machine::{Mark, Side, Step};
use crate::resolve::Decision;
use ll1_grammar::{Place, Symbol, TerminalSet};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// All that is known at a node of a function.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Configuration {
    /// The symbol of each slot.
    pub slots: Vec<Symbol>,
    pub branches: Vec<Branch>,
    /// What the next token can be, if a choice or a callee has narrowed that down.
    pub lookahead: Option<TerminalSet>,
}

/// One reading of the tokens so far.
#[derive(Clone)]
pub(super) struct Branch {
    pub stack: Stack,
    /// The slots, and between them the marks that have yet to run, in postfix order.
    pub log: Vec<Entry>,
    /// The action that it takes on the next token, once that is decided.
    pub action: Option<Action>,
    /// The guards that reading ahead has borne out or ruled out, since its last shift or reduction.
    pub outcomes: Vec<(Action, bool)>,
    /// The forks that it came by, and which of their actions it took. They only say whom to blame.
    pub forks: Vec<(Rc<Fork>, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Entry {
    Slot,
    Mark(Mark, Side),
}

/// A decision that is being delayed.
pub(crate) struct Fork {
    pub decision: Decision,
    pub tokens: TerminalSet,
    /// The symbols on its function's stack, each with its precedence if it is a tracked operator.
    pub symbols: Vec<(Symbol, Option<Precedence>)>,
    /// Whether a `#[prefer]` decides it, should delaying fail.
    pub has_preference: bool,
    /// Whether reading ahead does.
    pub can_read_ahead: bool,
}

/// A logged mark whose operands are all slots.
#[derive(Clone, Copy)]
struct Ready {
    mark: Mark,
    side: Side,
    /// How many slots come after it.
    above: usize,
    index: usize,
}

/// The earliest fork on which `branches` differ.
pub(super) fn first_parting(branches: &[Branch]) -> Option<&Rc<Fork>> {
    let partings = || branches[1..].iter().filter_map(|other| branches[0].parting(other));
    let mut own = branches[0].forks.iter().map(|(fork, _)| fork);
    own.find(|&fork| partings().any(|it| Rc::ptr_eq(it, fork))).or_else(|| partings().next())
}

/// A fork on which `branches` differ, and that reading ahead can decide.
pub(super) fn guarded_fork(branches: &[Branch]) -> Option<Rc<Fork>> {
    let taken = || branches.iter().flat_map(|branch| &branch.forks).filter(|(fork, _)| fork.can_read_ahead);
    let (fork, _) =
        taken().find(|(fork, side)| taken().any(|it| Rc::ptr_eq(&it.0, fork) && it.1 != *side))?;
    Some(fork.clone())
}

impl Configuration {
    /// Runs a mark that every branch is ready for, on the same slots.
    pub fn run_agreed_mark(&mut self, productions: &Productions<'_>) -> Option<Step> {
        let (agreed, each) = self.branches[0].ready(productions).into_iter().find_map(|candidate| {
            let same = |ready: &Ready| ready.mark == candidate.mark && ready.above == candidate.above;
            let each = self.branches.iter().map(|branch| branch.ready(productions).into_iter().find(same));
            Some((candidate, each.collect::<Option<Vec<Ready>>>()?))
        })?;
        let (taken, given) = agreed.mark.effect(productions.written);
        for (branch, Ready { index, .. }) in self.branches.iter_mut().zip(each) {
            branch.log.splice(index - taken..=index, given.map(|_| Entry::Slot));
        }
        let end = self.slots.len() - agreed.above;
        self.slots.splice(end - taken..end, given);
        Some(Step::Run { mark: agreed.mark, above: agreed.above, side: agreed.side })
    }

    /// The only branch, if nothing is delayed and it has yet to look at the next token.
    pub fn undecided_branch(&self) -> Option<&Branch> {
        self.branches.first().filter(|only| self.branches.len() == 1 && only.action.is_none())
    }
}

impl Branch {
    /// This branch once it has a value of `symbol`.
    pub fn pushed(&self, automaton: &Automaton<'_>, symbol: Symbol) -> Self {
        let mut branch = Self { action: None, ..self.clone() };
        branch.goto(automaton, symbol, None);
        branch.log.push(Entry::Slot);
        branch
    }

    pub fn goto(&mut self, automaton: &Automaton<'_>, symbol: Symbol, operator: Option<Precedence>) {
        self.stack.push(automaton.goto(self.top(), symbol, operator));
        self.outcomes.clear();
    }

    /// Drops the other items of its top state.
    pub fn keep_items(&mut self, automaton: &Automaton<'_>, is_kept: impl Fn(&Item) -> bool) {
        let kernel = self.top().kernel.iter().filter(|item| is_kept(item)).cloned().collect();
        let top = self.stack.len() - 1;
        self.stack[top] = automaton.state(kernel, self.top().accessed_by);
    }

    pub fn top(&self) -> &Rc<crate::lr::State> {
        &self.stack[self.stack.len() - 1]
    }

    /// Carries out its action if that is a reduction, and logs the mark.
    pub fn reduce(&mut self, automaton: &Automaton<'_>) {
        let Some(Action::Reduce(core, operator)) = self.action else { return };
        let (productions, Some(rule)) = (automaton.productions, automaton.rule(core)) else { return };
        let symbols = automaton.symbols(core);
        let peeled = core.alternative().and_then(|id| productions.peeled.get(&id));
        if let Some(peeled) = peeled {
            let before_element = self.log_index(productions, self.stack.len() - 2);
            self.log.insert(before_element, Entry::Mark(Mark::Reduce(peeled.empty_start), Side::Next));
        }
        self.stack.truncate(self.stack.len() - symbols.len());
        let side = match productions.sets.all_nullable(&symbols[usize::from(core.alternative().is_none())..])
        {
            true => automaton.side(&self.stack, self.stack.len() - 1, rule),
            false => Side::Next,
        };
        match core {
            Core::Alternative(id) => {
                let written = peeled.map(|it| it.list).or((!productions.is_added(id)).then_some(id));
                self.log.extend(written.map(|id| Entry::Mark(Mark::Reduce(id), side)));
            }
            Core::Fold { goal, last } => self.log.push(Entry::Mark(Mark::Fold { from: last, goal }, side)),
            Core::Goal(_) => {}
        }
        let operator = core.alternative().and_then(|id| productions.operator_after(id, operator));
        self.goto(automaton, Symbol::Rule(rule), operator);
        self.action = None;
    }

    /// The symbols above a stack position, each with its precedence if it is a tracked operator.
    pub fn symbols_above(&self, position: usize) -> Vec<(Symbol, Option<Precedence>)> {
        self.stack[position + 1..].iter().filter_map(|state| state.accessed_by).collect()
    }

    /// How many slots those symbols have.
    pub fn slots_above(&self, productions: &Productions<'_>, position: usize) -> usize {
        self.symbols_above(position).iter().filter(|(symbol, _)| productions.is_written(*symbol)).count()
    }

    /// Where in the log the values above a stack position start. No frames lie above it.
    pub fn log_index(&self, productions: &Productions<'_>, position: usize) -> usize {
        let (mut index, mut wanted) = (self.log.len(), self.slots_above(productions, position));
        while wanted > 0 {
            index -= 1;
            wanted = match self.log[index] {
                Entry::Slot => wanted - 1,
                Entry::Mark(mark, _) => {
                    let (taken, given) = mark.effect(productions.written);
                    wanted + taken - usize::from(given.is_some())
                }
            };
        }
        index
    }

    /// The marks that have yet to run.
    pub fn marks(&self) -> impl Iterator<Item = Mark> {
        self.log.iter().filter_map(|entry| if let Entry::Mark(mark, _) = *entry { Some(mark) } else { None })
    }

    /// The markers of the alternatives that those marks complete.
    pub fn markers(&self, automaton: &Automaton<'_>) -> Vec<Place> {
        let alternatives = &automaton.productions.grammar.alternatives;
        self.marks()
            .filter_map(|it| if let Mark::Reduce(id) = it { alternatives[id].prefer } else { None })
            .collect()
    }

    /// The marks that could run now. One may overtake only marks that have no action.
    fn ready(&self, productions: &Productions<'_>) -> Vec<Ready> {
        let (mut ready, mut operands) = (Vec::new(), 0);
        for (index, entry) in self.log.iter().enumerate() {
            let Entry::Mark(mark, side) = *entry else {
                operands += 1;
                continue;
            };
            if mark.effect(productions.written).0 <= operands {
                let above = self.log[index..].iter().filter(|&&entry| entry == Entry::Slot).count();
                ready.push(Ready { mark, side, above, index });
            }
            if mark.has_action(productions.written) {
                break;
            }
            operands = 0;
        }
        ready
    }

    /// What makes two branches the same.
    pub fn key(&self) -> impl Ord {
        (&self.stack, self.action, &self.log, &self.outcomes)
    }

    /// Whether it has the stack and the action of `other`, so that no token can tell them apart.
    pub fn has_same_future(&self, other: &Self) -> bool {
        (&self.stack, self.action) == (&other.stack, other.action)
    }

    /// The fork at which it parted from `other`.
    pub fn parting<'b>(&'b self, other: &'b Self) -> Option<&'b Rc<Fork>> {
        let differs = |(fork, action): &&(Rc<Fork>, usize)| {
            other.forks.iter().any(|(rival, taken)| Rc::ptr_eq(fork, rival) && action != taken)
        };
        self.forks.iter().find(differs).or(self.forks.first()).or(other.forks.first()).map(|(fork, _)| fork)
    }
}

impl PartialEq for Branch {
    fn eq(&self, other: &Self) -> bool {
        self.key().cmp(&other.key()).is_eq()
    }
}

impl Eq for Branch {}

impl Hash for Branch {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (&self.stack, self.action, self.log.len()).hash(hasher);
    }
}
