//! Turns the LR actions of a configuration into moves, and forks its branches where a conflict is open.

use super::classes::Class;
use super::configuration::{Branch, Configuration, Fork, guarded_fork};
use super::defer::defer_all;
use super::limits::recurrences;
use super::{Drafter, Move};
use crate::lr::Action;
use crate::resolve::Resolution;
use ll1_grammar::TerminalSet;
use std::rc::Rc;

impl Drafter<'_> {
    /// The `nonassoc` operators that cannot come next, and what to do on each other token. There is a move.
    pub(super) fn moves(&mut self, configuration: &Configuration) -> (TerminalSet, Vec<(TerminalSet, Move)>) {
        let (branches, mut moves) = (&configuration.branches, Vec::<(TerminalSet, Move)>::new());
        let possible = configuration.lookahead.clone().unwrap_or_else(|| self.all_tokens.clone());
        let mut lookahead = possible.clone();
        let can_call = |branch: &&Branch| branch.outcomes.is_empty() && !self.has_returned(branch);
        if let Some(branch) = configuration.undecided_branch().filter(can_call) {
            // After a loop has returned, the lookahead rules out calling it again.
            let calls = match self.call_loop(branch, &lookahead) {
                Some(call) => vec![(lookahead.clone(), call)],
                None => self.call_kernel(branch, &lookahead),
            };
            for (tokens, call) in calls {
                lookahead = lookahead.difference(&tokens);
                moves.push((tokens, Move::Call(call)));
            }
        }
        let (mut classes, mut refused) = (self.classify(branches, &lookahead), TerminalSet::default());
        if moves.is_empty() && classes.iter().all(|class| class.survivors.is_empty()) {
            // Precedence or a marker has left no way on. The code is dead, but recovery needs a way through
            // it.
            let actions = self.automaton.actions(branches[0].top());
            let (action, mut tokens) = actions.last().cloned().expect("every state has an action");
            if tokens.is_empty() {
                (tokens, refused) = (self.all_tokens.clone(), self.unknowns.real(&self.all_tokens));
            }
            classes.push(Class { tokens, survivors: vec![(0, Resolution::only(action))] });
        }
        for class in classes {
            if class.survivors.is_empty() {
                refused.insert_all(&class.tokens);
                continue;
            }
            for (tokens, new) in self.moves_of(class, branches) {
                let can_recur = !matches!(new, Move::Match(..));
                match moves.iter_mut().filter(|_| can_recur).find(|(_, known)| *known == new) {
                    Some((known, _)) => _ = known.insert_all(&tokens),
                    None => moves.push((tokens, new)),
                }
            }
        }
        if let Some(deferred) = self.defer_recursion(branches, &possible) {
            return (TerminalSet::default(), vec![(possible, Move::Continue(deferred))]);
        }
        for (tokens, _) in moves.iter().filter(|_| moves.len() > 1) {
            if self.unknowns.goals_in(tokens).next().is_none() {
                refused.insert_all(&self.refused_later(branches, tokens));
            }
        }
        // In the order of the grammar, as far as terminals are numbered by their first use.
        moves.sort_by_key(|(tokens, _)| tokens.iter().next());
        (refused, moves)
    }

    /// Shortens the stacks where no call can take over.
    fn defer_recursion(&self, branches: &[Branch], lookahead: &TerminalSet) -> Option<Vec<Branch>> {
        let recurs =
            |Branch { stack, .. }: &Branch| (1..=stack.len()).any(|end| recurrences(&stack[..end]) > 1);
        let cannot_call = branches.len() > 1 || !self.automaton.productions.allows_joins;
        let is_stuck = self.has_inlined && branches.len() == 1 || cannot_call && branches.iter().any(recurs);
        if !is_stuck || branches.iter().any(|branch| branch.action.is_some()) {
            return None;
        }
        let mut deferred = branches.to_vec();
        let any =
            deferred.iter_mut().fold(false, |any, branch| defer_all(self.automaton, branch, lookahead) | any);
        any.then_some(deferred)
    }

    /// Whether the function has matched a goal and has nothing more to do.
    fn has_returned(&self, branch: &Branch) -> bool {
        !self.task.loops()
            && self.automaton.actions(branch.top()).iter().any(|(action, _)| action.accepted().is_some())
    }

    fn moves_of(&mut self, class: Class, before: &[Branch]) -> Vec<(TerminalSet, Move)> {
        let automaton = self.automaton;
        self.guarded_fork = guarded_fork(before);
        if class.survivors.len() < before.len() {
            // Those that are left may now agree on marks, and then be free to make calls.
            let left = class.survivors.iter().map(|&(index, _)| before[index].clone()).collect();
            return vec![(class.tokens, Move::Continue(left))];
        } else if let Some((index, guard)) =
            class.survivors.iter().find_map(|(index, it)| Some((*index, it.test?)))
        {
            return vec![(class.tokens, self.test_rivals(before, index, guard))];
        } else if let Some(conflict) = self.conflict(&class, before) {
            return vec![(class.tokens, if self.reads_ahead_instead() { Move::Abandon } else { conflict })];
        }
        let branches = self.fork(&class, before);
        if let ([only], Some((fork, _))) = (before, branches[0].forks.last())
            && branches.len() > 1
            && self.is_hopeless(fork, only, &class.tokens)
        {
            return vec![(class.tokens, Move::Abandon)];
        }
        self.guarded_fork = guarded_fork(&branches);
        let actions: Vec<Action> = branches.iter().filter_map(|branch| branch.action).collect();
        let reduces = |action: Action| !automaton.descends(action) && action.accepted().is_none();
        let only = if actions.iter().any(|&action| reduces(action)) {
            self.reduce_all(&class.tokens, branches, &reduces)
        } else if actions.iter().all(|&action| automaton.descends(action)) {
            return self.descend(&class.tokens, &branches);
        } else if let [Some(goal)] = actions.iter().map(|action| action.accepted()).collect::<Vec<_>>()[..] {
            Move::Return(goal)
        } else if actions.iter().any(|&action| action != Action::Shift && automaton.descends(action)) {
            self.reduce_all(&class.tokens, branches, &|_| true)
        } else {
            self.escape(branches, before)
        };
        vec![(class.tokens, only)]
    }

    /// Carries out the reductions on `tokens` that are `wanted`. The other branches keep their actions.
    pub(super) fn reduce_all(
        &mut self,
        tokens: &TerminalSet,
        mut branches: Vec<Branch>,
        wanted: &dyn Fn(Action) -> bool,
    ) -> Move {
        if let Some(test) = self.test_predicate(tokens, &branches, wanted) {
            return test;
        }
        let refused = self.refused_by_guards(tokens, &branches, wanted);
        for branch in branches.iter_mut().filter(|branch| branch.action.is_some_and(wanted)) {
            branch.reduce(self.automaton);
        }
        match refused {
            Some(refused) => Move::Refuse(refused, branches),
            None => Move::Continue(branches),
        }
    }

    /// One branch for each action that survives.
    pub(super) fn fork(&self, class: &Class, before: &[Branch]) -> Vec<Branch> {
        let mut branches = Vec::new();
        for (index, resolution) in &class.survivors {
            let fork = resolution.open.as_ref().filter(|open| !open.has_failed).map(|open| {
                let tokens = class.tokens.iter().map(|token| self.resolver.real(token)).collect();
                Rc::new(Fork {
                    decision: open.decision.clone(),
                    tokens,
                    symbols: before[*index].symbols_above(0),
                    has_preference: open.has_preference,
                    can_read_ahead: open.can_read_ahead,
                })
            });
            for (side, &action) in resolution.actions.iter().enumerate() {
                let mut branch = Branch { action: Some(action), ..before[*index].clone() };
                branch.forks.extend(fork.clone().map(|fork| (fork, side)));
                branches.push(branch);
            }
        }
        branches
    }

    /// The move for a class in which a branch meets a conflict that cannot be delayed.
    fn conflict(&self, class: &Class, before: &[Branch]) -> Option<Move> {
        let has_failed = |(_, it): &(usize, Resolution)| it.open.as_ref().is_some_and(|open| open.has_failed);
        let position = class.survivors.iter().position(has_failed)?;
        let (index, Resolution { actions, open, .. }) = &class.survivors[position];
        let open = open.as_ref()?;
        let conflicts = self.resolver.describe(&before[*index].stack, &open.decision, &class.tokens);
        let side = |&action: &Action| {
            let mut survivors = class.survivors.clone();
            survivors[position].1 = Resolution::only(action);
            // Any other conflict here is met again, once this one is out of the way.
            survivors.iter_mut().filter(|it| has_failed(it)).for_each(|(_, it)| it.actions.truncate(1));
            self.fork(&Class { tokens: class.tokens.clone(), survivors }, before)
        };
        let followed = if before.len() == 1 { &actions[..] } else { &actions[..1] };
        Some(Move::Conflict(conflicts, followed.iter().map(side).collect()))
    }

    /// One branch would return while another goes on. Only a caller can tell which is right.
    fn escape(&mut self, branches: Vec<Branch>, before: &[Branch]) -> Move {
        if before.iter().any(|branch| branch.action.is_none()) {
            // Two that return the same goal are an ambiguity, which the next node sees.
            return Move::Continue(branches);
        } else if self.reads_ahead_instead() {
            return Move::Abandon;
        }
        for other in &branches[1..] {
            let fork =
                branches[0].parting(other).filter(|fork| self.escapes.iter().all(|it| !Rc::ptr_eq(it, fork)));
            self.escapes.extend(fork.cloned());
        }
        Move::Abandon
    }
}
