//! Drafts the tests of guards: see [`crate::lr::Guard`].
//!
//! A predicate is tested where it is reduced. Any guard is also tested where it has rivals and delaying
//! cannot decide between them, and then wins if it holds. The function that a `#[try]` runs is the one for
//! the rest of its alternative, in the context of this use, so it accepts just what the parser is about to.

use super::configuration::Branch;
use super::{Drafter, Move, Site, Test};
use crate::lr::{Action, Subject};
use crate::machine::{Condition, Side};
use crate::signature::{Context, Task};
use ll1_grammar::{AlternativeId, Origin, Predicate, Symbol, TerminalId, TerminalSet};
use std::rc::Rc;

impl Drafter<'_> {
    /// Makes the tokens relevant that an `&X` at the end of a goal names, so that it allows only what can
    /// follow.
    pub(super) fn reveal_asserted(&mut self) {
        let asserted = &self.automaton.productions.guards.asserted;
        for goal in (0..self.task.goals.len()).filter(|_| !asserted.is_empty()) {
            let hidden = self.unknowns.tokens[goal].intersection(&asserted[self.task.rule(goal)]);
            self.resolver.relevant[goal].insert_all(&hidden);
        }
    }

    /// The test of `guard`, which has rivals in the branch at `index`.
    pub(super) fn test_rivals(&mut self, branches: &[Branch], index: usize, guard: Action) -> Move {
        let (mut passed, mut failed) = (branches.to_vec(), branches.to_vec());
        passed[index].action = Some(guard);
        passed[index].outcomes.push((guard, true));
        failed[index].outcomes.push((guard, false));
        self.test(&passed[index].clone(), passed, failed)
    }

    /// The test of a predicate that a branch is about to reduce, if one is needed on `tokens`.
    pub(super) fn test_predicate(
        &mut self,
        tokens: &TerminalSet,
        branches: &[Branch],
        wanted: &dyn Fn(Action) -> bool,
    ) -> Option<Move> {
        let (automaton, sets) = (self.automaton, &self.automaton.productions.sets);
        let mut possible = self.unknowns.hidden_in(tokens);
        possible.insert_all(tokens);
        let needs_test = |branch: &&Branch| {
            let Some(action) = branch.action.filter(|&it| wanted(it)) else { return false };
            let Some(Subject::Predicate(it)) = automaton.guard(action).and_then(|it| it.subject) else {
                return false;
            };
            (sets.nullable[it.subject] || sets.first[it.subject].overlaps(&possible))
                && !branch.outcomes.contains(&(action, true))
        };
        let tested = branches.iter().find(needs_test)?;
        let (guard, mut passed) = (tested.action?, branches.to_vec());
        passed
            .iter_mut()
            .filter(|it| it.action == Some(guard))
            .for_each(|it| it.outcomes.push((guard, true)));
        let failed = branches.iter().filter(|it| it.action != Some(guard)).cloned().collect();
        Some(self.test(tested, passed, failed))
    }

    /// The tokens that the guards about to be reduced rule out, if there are any such guards. A default
    /// branch may have let those through.
    pub(super) fn refused_by_guards(
        &mut self,
        tokens: &TerminalSet,
        branches: &[Branch],
        wanted: &dyn Fn(Action) -> bool,
    ) -> Option<TerminalSet> {
        let mut refused = TerminalSet::default();
        let actions = branches.iter().filter_map(|branch| branch.action).filter(|&action| wanted(action));
        for guard in actions.filter_map(|action| self.automaton.guard(action)) {
            refused.insert_all(&guard.filter.refused);
            if branches.len() > 1 {
                // Another branch must not lose a token that only a caller knows of, nor this one gain it.
                let (known, named) = (self.unknowns.pseudo_terminals(), tokens);
                let at_stake = if guard.filter.is_positive { named } else { &guard.filter.refused };
                self.unknowns.reveal(&known, at_stake, &mut self.resolver.relevant);
            }
        }
        (!refused.is_empty()).then(|| refused.difference(tokens))
    }

    /// Tests the guard that `branch` is about to reduce.
    fn test(&mut self, branch: &Branch, passed: Vec<Branch>, failed: Vec<Branch>) -> Move {
        let guard = branch.action.and_then(|action| self.automaton.guard(action));
        let (place, subject) =
            guard.and_then(|it| Some((it.place, it.subject?))).expect("a guard reads ahead");
        let (task, context, condition) = match subject {
            Subject::Alternative(id) => self.rest_of_alternative(branch, id),
            Subject::Predicate(Predicate { subject, is_negative }) => {
                // Where a subject can go on, and can also end if a predicate holds, that is a conflict.
                let productions = self.automaton.productions;
                let follow = match productions.sets.open_subjects(productions.written).contains(&subject) {
                    true => productions.guards.terminals.clone(),
                    false => TerminalSet::single(TerminalId::END),
                };
                let context = Context { follow, stops_early: true, ..Context::default() };
                (
                    Task::rules(&[subject]),
                    context,
                    if is_negative { Condition::Fails } else { Condition::Matches },
                )
            }
        };
        let (task, contexts, min_power) = (Rc::new(task), vec![context], TerminalSet::default());
        let tries = self.automaton.tries(&branch.stack);
        let site = Site { task, contexts, min_power, side: Side::Next, chains: false, tries };
        if let Some(forks) = self.program.escaping_forks(&site) {
            // What is read ahead has no caller to finish a decision for it.
            forks.iter().for_each(|fork| self.fail(fork, true));
            return Move::Abandon;
        }
        Move::Test(Box::new(Test { site, condition, place }), passed, failed)
    }

    /// What the guard of a `#[try]` on the alternative `id` reads, and what must follow that.
    fn rest_of_alternative(&mut self, branch: &Branch, id: AlternativeId) -> (Task, Context, Condition) {
        let (automaton, grammar) = (self.automaton, &self.automaton.productions.grammar);
        let mut inside = branch.clone();
        inside.reduce(automaton);
        let start = inside.stack.len() - 1 - inside.top().kernel[0].dot;
        let alternative = &grammar.alternatives[id];
        // A list is read to the end of its next element.
        let list = alternative.symbols[0].rule().filter(|_| grammar.rule_of(id).origin == Origin::ListStart);
        let goal = list.unwrap_or(alternative.rule);
        let task = Task::new(vec![vec![Symbol::Rule(goal)]], inside.symbols_above(start));
        inside.stack.truncate(start + 1);
        inside.goto(automaton, Symbol::Rule(goal), None);
        let context = self.context(&[inside], goal, &TerminalSet::default());
        if context.stops_early {
            return (task, context, Condition::Matches);
        }
        // A pseudo-terminal that has passed a `!X` no longer stands for all that it did.
        let negated = &automaton.productions.guards.negated;
        self.unknowns.reveal(&context.follow, negated, &mut self.resolver.relevant);
        let condition = Condition::FollowedBy(context.follow.clone());
        (task, context, condition)
    }
}
