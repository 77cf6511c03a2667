//! Resolves the conflicts of one LR(1) state on one token.
//!
//! In order:
//!
//! 1. The precedence table, exactly as in yacc.
//! 2. Where one action continues a rule that the other ends, markers and inferred precedence: [`ending`].
//! 3. What is left is not resolved here. The parser follows all actions at once: [`crate::draft`].
//! 4. Where that has failed, a `#[try]` or a predicate reads ahead, or else `#[prefer]` picks one:
//!    [`preference`].

mod describe;
mod ending;
mod preference;
mod reading;

use crate::conflict::Settlement;
use crate::lr::{Action, Automaton, Core, Precedence, State, Subject, Winner};
use crate::signature::{Context, Task, Unknowns};
use ll1_grammar::{AlternativeId, LevelId, Place, RuleId, Symbol};
use ll1_grammar::{TerminalId, TerminalSet};
use reading::Reading;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use std::rc::Rc;

/// Identifies a conflict across functions and contexts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Decision {
    /// The LR(0) kernel of its state, and of those below it down to an alternative of the user's.
    kernel: Vec<(Core, usize)>,
    actions: Vec<Action>,
}

/// Why following all the actions of a decision has failed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Failure {
    /// The tokens on which it has. The end of input also stands for the pseudo-terminals.
    pub tokens: TerminalSet,
    /// Whether an ambiguity was found. If not, a limit ended the search.
    pub is_ambiguous: bool,
}

/// What earlier rounds have learnt about the grammar's conflicts.
#[derive(Default)]
pub(crate) struct Verdicts {
    pub failures: FxHashMap<Decision, Failure>,
    /// For each decision, the functions in which probing it has run out of steps.
    pub unproved: FxHashMap<Decision, Vec<Rc<Task>>>,
    /// The markers that choose their shift at once, with no attempt to delay the decision.
    pub eager: BTreeSet<Place>,
}

/// The annotations that have decided a conflict.
#[derive(Clone, Default)]
pub(crate) struct Usage {
    pub markers: BTreeSet<Place>,
    /// What markers have decided by the next token, and not between two trees of the same input. Their
    /// prefixes are those of one function, so they are not merged.
    pub settlements: Vec<Settlement>,
    /// The markers on a shift whose conflict was delayed instead.
    pub bypassed: BTreeSet<Place>,
    pub levels: BTreeSet<LevelId>,
    pub terminals: TerminalSet,
    /// Whether they have decided more than yacc would, which has only its table and its default shift.
    pub exceeds_yacc: bool,
    /// Whether a marker has chosen at a first token, as only [`crate::substitution`] lets it.
    pub is_hasty: bool,
    /// The alternatives whose operator's precedence was asked for, and is not tracked.
    pub untracked: BTreeSet<AlternativeId>,
    /// The starts of the lists that should have their first element peeled off.
    pub unpeeled: BTreeSet<RuleId>,
    /// The conflicts that were left to delaying, or to what comes after it. They are not merged.
    pub decisions: FxHashSet<Decision>,
    /// Whether a draft that was not allowed joins has passed a limit.
    pub has_given_up: bool,
}

/// What is left of a conflict.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Resolution {
    /// None if the token is a `nonassoc` operator that cannot stand here.
    pub actions: Vec<Action>,
    /// Set if markers and the table alone did not decide it.
    pub open: Option<Open>,
    /// The guard among the actions that wins if reading ahead bears it out.
    pub test: Option<Action>,
}

impl Resolution {
    /// One that leaves no conflict.
    pub fn only(action: Action) -> Self {
        Self { actions: vec![action], ..Self::default() }
    }
}

/// A conflict that only delaying, or else reading ahead or a preference, can decide.
#[derive(Clone, PartialEq)]
pub(crate) struct Open {
    pub decision: Decision,
    pub has_preference: bool,
    pub can_read_ahead: bool,
    /// Whether delaying is ruled out.
    pub has_failed: bool,
}

pub(crate) struct Resolver<'a> {
    pub automaton: &'a Automaton<'a>,
    pub unknowns: &'a Unknowns,
    pub contexts: &'a [Context],
    pub verdicts: &'a Verdicts,
    pub usage: Usage,
    /// For each goal, the tokens that have turned out to be relevant.
    pub relevant: Vec<TerminalSet>,
}

impl Resolver<'_> {
    /// Resolves what it can of the `actions` that the top of `stack` has on `token`.
    pub fn resolve(
        &mut self,
        stack: &[Rc<State>],
        token: TerminalId,
        mut actions: Vec<Action>,
    ) -> Resolution {
        if actions.len() > 1 {
            self.apply_table(token, &mut actions);
        }
        let productions = self.automaton.productions;
        let (mut preference, mut readings) = (None, Vec::<Reading>::new());
        // A guard may yet fail, so no marker may remove its rivals.
        let guards: Vec<Action> = actions.extract_if(.., |it| self.automaton.reads_ahead(*it)).collect();
        if actions.len() > 1 && (productions.has_preferences || !productions.grammar.levels.is_empty()) {
            let read = |&action: &Action| self.read(stack, token, action, &|_| false);
            readings = actions.iter().map(read).collect();
            self.resolve_endings(stack, token, &mut readings);
            actions = readings.iter().map(|reading| reading.action).collect();
            if actions.len() > 1 && productions.has_preferences {
                preference = self.preference(token, &readings);
            }
        }
        let test = self.first_guard(token, &guards);
        preference = preference.filter(|_| guards.is_empty());
        actions.extend(guards);
        if actions.len() <= 1 {
            return Resolution { actions, ..Resolution::default() };
        }
        let decision = self.decision(stack, &actions);
        if !self.usage.decisions.contains(&decision) {
            self.usage.decisions.insert(decision.clone());
        }
        // The construction starts again with such a list peeled, so there is no point in delaying.
        let lists: Vec<RuleId> =
            actions.iter().filter_map(|&action| self.automaton.list_begun_by(action)).collect();
        self.usage.unpeeled.extend(&lists);
        let has_failed = productions.written.strict
            || !lists.is_empty()
            || preference.is_none() && self.is_between_operators(stack, token, &actions)
            || self.verdicts.failures.get(&decision).is_some_and(|it| it.tokens.contains(self.real(token)))
            || preference.is_some_and(|it| it.is_on_shift && self.verdicts.eager.contains(&it.marker));
        match (preference, test) {
            (_, Some((guard, place))) if has_failed => {
                let read = |action: Action| self.read(stack, token, action, &|_| false);
                let rivals: Vec<Reading> =
                    actions.iter().copied().filter(|&it| it != guard).map(read).collect();
                let winner = read(guard);
                rivals.iter().for_each(|rival| self.settle(stack, token, place, [&winner, rival]));
                Resolution { actions, open: None, test: Some(guard) }
            }
            (Some(preference), _) if has_failed => {
                let (winners, losers): (Vec<_>, Vec<_>) =
                    readings.iter().partition(|reading| reading.action == preference.winner);
                for loser in losers {
                    self.settle(stack, token, preference.marker, [winners[0], loser]);
                }
                self.usage.exceeds_yacc |= !preference.is_on_shift;
                Resolution::only(preference.winner)
            }
            _ => {
                self.usage.bypassed.extend(preference.filter(|it| it.is_on_shift).map(|it| it.marker));
                let open = Open {
                    decision,
                    has_preference: preference.is_some(),
                    can_read_ahead: test.is_some(),
                    has_failed,
                };
                Resolution { actions, open: Some(open), test: None }
            }
        }
    }

    /// Whether the conflict is that of `E "+" E • "*" E`. Both actions lead to the same stack, so no delay
    /// can decide it. A grammar with no table has one for each two operators.
    fn is_between_operators(&self, stack: &[Rc<State>], token: TerminalId, actions: &[Action]) -> bool {
        let (automaton, [Action::Shift, Action::Reduce(reduced, _)]) = (self.automaton, actions) else {
            return false;
        };
        let operand = automaton.rule(*reduced).map(Symbol::Rule);
        let mut items = stack[stack.len() - 1].kernel.iter();
        automaton.symbols(*reduced).last().copied() == operand
            && items.any(|item| {
                item.dot == 1
                    && automaton.rule(item.core).map(Symbol::Rule) == operand
                    && automaton.productions.can_start(automaton.rest(item), token)
            })
    }

    /// The first of `guards` as written that can tell anything at `token`, and its place. But a `#[try]`
    /// comes before those that its alternative can start with, which would otherwise rule it out unread.
    fn first_guard(&self, token: TerminalId, guards: &[Action]) -> Option<(Action, Place)> {
        let productions = self.automaton.productions;
        let rank = |&action: &Action| {
            let guard = self.automaton.guard(action)?;
            let written_at = match guard.subject? {
                Subject::Alternative(id) => productions.grammar.alternatives[id].place,
                Subject::Predicate(predicate) => {
                    let subject = [Symbol::Rule(predicate.subject)];
                    Some(guard.place).filter(|_| productions.can_start(&subject, token))?
                }
            };
            Some((written_at, action, guard.place))
        };
        let encloses = |outer: Action, inner: Action| {
            let Action::Reduce(Core::Alternative(inner), _) = inner else { return false };
            self.automaton.guard(outer).is_some_and(|guard| guard.inner.contains(&inner))
        };
        let is_outermost = |&&own: &&Action| guards.iter().all(|&it| !encloses(it, own) || encloses(own, it));
        guards.iter().filter(is_outermost).filter_map(rank).min().map(|(_, action, place)| (action, place))
    }

    /// Compares each reduction with the shift, as yacc does. A guard that reads ahead stands for its shift.
    fn apply_table(&mut self, token: TerminalId, actions: &mut Vec<Action>) {
        let productions = self.automaton.productions;
        let automaton = self.automaton;
        let shifts = |action: &Action| *action == Action::Shift || automaton.reads_ahead(*action);
        let Some(of_token) = self.precedence_of(token).filter(|_| actions.iter().any(shifts)) else {
            return;
        };
        let mut winners = Vec::new();
        actions.retain(|&action| {
            let Action::Reduce(Core::Alternative(id), _) = action else { return true };
            let Some(of_rule) = productions.yacc_precedence(id) else { return true };
            let Some(winner) = self.compare(token, of_token, of_rule) else { return true };
            winners.push(winner);
            winner == Winner::Reduce
        });
        if winners.contains(&Winner::Neither) {
            actions.clear();
        } else if winners.contains(&Winner::Reduce) {
            actions.retain(|action| !shifts(action));
        }
    }

    pub fn precedence_of(&self, token: TerminalId) -> Option<Precedence> {
        Precedence::of_symbol(&self.automaton.productions.grammar, Symbol::Terminal(self.real(token)))
    }

    fn compare(&mut self, token: TerminalId, shift: Precedence, reduce: Precedence) -> Option<Winner> {
        self.usage.add_comparison(token, shift, reduce);
        shift.against(reduce, &self.automaton.productions.grammar)
    }

    /// `token`, or the end of input for a pseudo-terminal.
    pub fn real(&self, token: TerminalId) -> TerminalId {
        if self.unknowns.is_pseudo(token) { TerminalId::END } else { token }
    }

    fn decision(&self, stack: &[Rc<State>], actions: &[Action]) -> Decision {
        let (automaton, mut kernel) = (self.automaton, Vec::new());
        // Helpers are shared, so it takes the alternative around one to tell its uses apart.
        let is_inlined =
            |core| automaton.rule(core).is_some_and(|it| automaton.productions.rules[it].is_inlined);
        for state in stack.iter().rev() {
            kernel.extend(state.lr0_kernel());
            if !state.kernel.iter().all(|item| is_inlined(item.core)) {
                break;
            }
        }
        Decision { kernel, actions: actions.to_vec() }
    }
}

impl Usage {
    pub fn add_comparison(&mut self, token: TerminalId, shift: Precedence, reduce: Precedence) {
        self.terminals.insert(token);
        self.levels.extend([shift.level, reduce.level]);
        self.markers.extend(shift.marker.into_iter().chain(reduce.marker));
    }

    pub fn merge(&mut self, other: &Self) {
        self.markers.extend(&other.markers);
        self.bypassed.extend(&other.bypassed);
        self.levels.extend(&other.levels);
        self.terminals.insert_all(&other.terminals);
        self.untracked.extend(&other.untracked);
        self.unpeeled.extend(&other.unpeeled);
        self.exceeds_yacc |= other.exceeds_yacc;
        self.is_hasty |= other.is_hasty;
        self.has_given_up |= other.has_given_up;
    }

    /// Whether the construction must start again, with other [`crate::lr::Productions`].
    pub fn asks_for_restart(&self) -> bool {
        !self.untracked.is_empty() || !self.unpeeled.is_empty()
    }
}
