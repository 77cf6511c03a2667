//! What identifies a function: its goals, what it is given, and as much of its right context as matters.
//!
//! Canonical LR(1) would copy a rule for every set of tokens that can follow it. Here a function knows only
//! whether its *relevant* tokens can follow: those on which one of its decisions would depend on that. All
//! other tokens are one pseudo-terminal per goal, which takes the default branch. Most rules have no relevant
//! token, and so one function. The idea is that of IELR(1) (Denny and Malloy, 2010), which splits a state
//! only where merging would change how a conflict is resolved; here the relevant tokens are found by
//! iteration.

use crate::lr::{Precedence, Productions};
use ll1_grammar::{Id, Place, RuleId, Symbol, TerminalId, TerminalSet};
use std::rc::Rc;

/// What a function matches.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Task {
    /// It returns one of these. Each is a rule, after any given symbols that the rule does not include.
    pub goals: Vec<Vec<Symbol>>,
    /// The symbols that the caller has matched, with the precedence of those that are tracked operators.
    pub given: Vec<(Symbol, Option<Precedence>)>,
    /// For each goal of a joined function, whether what follows it is not known in full to the caller. Such a
    /// goal is best returned by default, since listing its lookaheads would make them relevant to all
    /// callers.
    pub is_open: Vec<bool>,
}

/// The right context of one goal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Context {
    /// The tokens that can follow. At a call, this may hold the caller's pseudo-terminals.
    pub follow: TerminalSet,
    /// The `nonassoc` operators among them that the caller then refuses.
    pub refused: TerminalSet,
    /// Those that follow only after the end of a marked alternative, so that continuing wins over stopping.
    pub greedy: Vec<(Place, TerminalSet)>,
    /// A `#[prefer]` on a caller's alternative that waits for this goal and not for all the others.
    pub preferred: Option<Place>,
    /// Whether a predicate's subject is complete once this goal is. The function then returns as soon as it
    /// can, for the predicate asks only that the input start with its subject.
    pub stops_early: bool,
}

/// A task in a context.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Signature {
    pub task: Rc<Task>,
    /// For each goal, its context, restricted to its relevant tokens.
    pub contexts: Vec<Context>,
    /// For each goal, the relevant tokens.
    pub relevant: Vec<TerminalSet>,
}

impl Task {
    pub fn new(goals: Vec<Vec<Symbol>>, given: Vec<(Symbol, Option<Precedence>)>) -> Self {
        Self { is_open: vec![true; goals.len()], goals, given }
    }

    /// The task of matching one of `rules` from its start.
    pub fn rules(rules: &[RuleId]) -> Self {
        Self::new(rules.iter().map(|&rule| vec![Symbol::Rule(rule)]).collect(), Vec::new())
    }

    /// The rule that a goal ends with.
    pub fn rule(&self, goal: usize) -> RuleId {
        self.goals[goal].last().and_then(|symbol| symbol.rule()).expect("a goal ends with a rule")
    }

    /// The symbols of the slots that the caller passes.
    pub fn given_slots(&self, productions: &Productions<'_>) -> Vec<Symbol> {
        productions.slots(self.given.iter().map(|&(symbol, _)| symbol))
    }

    /// Whether the function runs the left recursion of its goal. Any other returns at the first match.
    pub fn loops(&self) -> bool {
        let given = self.given.iter().map(|(symbol, _)| symbol);
        self.goals.len() == 1 && (self.given.is_empty() || given.eq(&self.goals[0]))
    }
}

impl Context {
    /// What a callee that cares only about `relevant` needs to know.
    pub fn restricted(&self, relevant: &TerminalSet) -> Self {
        let greedy =
            self.greedy.iter().map(|(marker, terminals)| (*marker, terminals.intersection(relevant)));
        Self {
            follow: self.follow.intersection(relevant),
            refused: self.refused.intersection(relevant),
            greedy: greedy.filter(|(_, terminals)| !terminals.is_empty()).collect(),
            ..*self
        }
    }
}

/// The pseudo-terminals of a function, and the real tokens that each may stand for.
pub(crate) struct Unknowns {
    first: usize,
    /// For each goal, the tokens of its Follow set that are not relevant.
    pub tokens: Vec<TerminalSet>,
}

impl Unknowns {
    pub fn of(signature: &Signature, productions: &Productions<'_>) -> Self {
        let unknown = |(goal, relevant): (usize, &TerminalSet)| {
            productions.sets.follow[signature.task.rule(goal)].difference(relevant)
        };
        let tokens = signature.relevant.iter().enumerate().map(unknown).collect();
        Self { first: productions.grammar.terminals.len(), tokens }
    }

    /// The pseudo-terminal of a goal.
    pub fn terminal(&self, goal: usize) -> TerminalId {
        TerminalId::new(self.first + goal)
    }

    pub fn pseudo_terminals(&self) -> TerminalSet {
        (0..self.tokens.len()).map(|goal| self.terminal(goal)).collect()
    }

    pub fn is_pseudo(&self, terminal: TerminalId) -> bool {
        terminal.index() >= self.first
    }

    /// The goals whose pseudo-terminals are in `set`.
    pub fn goals_in(&self, set: &TerminalSet) -> impl Iterator<Item = usize> {
        (0..self.tokens.len()).filter(move |&goal| set.contains(self.terminal(goal)))
    }

    /// The real tokens that `set` lacks, but that its pseudo-terminals may stand for.
    pub fn hidden_in(&self, set: &TerminalSet) -> TerminalSet {
        let mut hidden = TerminalSet::default();
        for goal in self.goals_in(set) {
            hidden.insert_all(&self.tokens[goal]);
        }
        hidden.difference(set)
    }

    /// Whether `token` is in `set`, or may be.
    pub fn may_hold(&self, set: &TerminalSet, token: TerminalId) -> bool {
        set.contains(token) || self.goals_in(set).any(|goal| self.tokens[goal].contains(token))
    }

    /// `set` without its pseudo-terminals.
    pub fn real(&self, set: &TerminalSet) -> TerminalSet {
        set.difference(&self.goals_in(set).map(|goal| self.terminal(goal)).collect())
    }

    /// `set` with each pseudo-terminal replaced by its goal's entry in `follows`.
    pub fn expanded(&self, set: &TerminalSet, follows: &[TerminalSet]) -> TerminalSet {
        let mut tokens = self.real(set);
        for goal in self.goals_in(set) {
            tokens.insert_all(&follows[goal]);
        }
        tokens
    }

    /// Adds to `relevant` those of `tokens` that the pseudo-terminals in `set` hide.
    pub fn reveal(&self, set: &TerminalSet, tokens: &TerminalSet, relevant: &mut [TerminalSet]) -> bool {
        let mut grew = false;
        for goal in self.goals_in(set) {
            grew |= relevant[goal].insert_all(&self.tokens[goal].intersection(tokens).difference(set));
        }
        grew
    }
}
