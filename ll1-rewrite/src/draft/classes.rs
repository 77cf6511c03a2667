//! Partitions the possible next tokens by the LR actions that they call for, once conflicts are resolved.
//!
//! This is also where a token is found to be relevant: where the result would differ if a pseudo-terminal
//! stood for it.

use super::Drafter;
use super::configuration::Branch;
use crate::lr::Action;
use crate::resolve::Resolution;
use ll1_grammar::{TerminalId, TerminalSet};

/// Tokens that are treated alike.
pub(super) struct Class {
    pub tokens: TerminalSet,
    /// The branches that live on with them, by index, and what each does.
    pub survivors: Vec<(usize, Resolution)>,
}

/// An action of a branch, and the tokens that call for it.
struct Candidate {
    branch: usize,
    action: Action,
    tokens: TerminalSet,
    /// The tokens that its pseudo-terminals may stand for.
    hidden: TerminalSet,
}

impl Drafter<'_> {
    /// The classes of the tokens in `lookahead` that some branch has an action for. One with no survivor
    /// holds `nonassoc` operators. At most one holds pseudo-terminals: it is the default.
    pub(super) fn classify(&mut self, branches: &[Branch], lookahead: &TerminalSet) -> Vec<Class> {
        if lookahead.is_empty() {
            return Vec::new();
        }
        let candidates = self.candidates(branches, lookahead);
        let mut classes: Vec<Class> = Vec::new();
        let mut add = |tokens: TerminalSet, survivors: Vec<(usize, Resolution)>| match classes
            .iter_mut()
            .find(|class| class.survivors == survivors)
        {
            Some(class) => _ = class.tokens.insert_all(&tokens),
            None => classes.push(Class { tokens, survivors }),
        };
        for (mut tokens, members) in partition(candidates.iter().map(|candidate| &candidate.tokens)) {
            let is_conflict =
                members.windows(2).any(|pair| candidates[pair[0]].branch == candidates[pair[1]].branch);
            let mut contested = if is_conflict { tokens.clone() } else { TerminalSet::default() };
            for candidate in &candidates {
                contested.insert_all(&candidate.hidden.intersection(&tokens));
            }
            for token in contested.iter() {
                add(TerminalSet::single(token), self.survivors_on(token, branches, &candidates));
            }
            tokens = tokens.difference(&contested);
            if !tokens.is_empty() {
                let only =
                    |&index: &usize| (candidates[index].branch, Resolution::only(candidates[index].action));
                add(tokens, members.iter().map(only).collect());
            }
        }
        self.keep_one_default(&mut classes);
        classes
    }

    fn candidates(&mut self, branches: &[Branch], lookahead: &TerminalSet) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for (index, branch) in branches.iter().enumerate() {
            for (action, tokens) in self.actions_of(branch, branches.len() > 1, lookahead) {
                let mut hidden = self.unknowns.hidden_in(&tokens);
                let tokens = tokens.intersection(lookahead);
                if branch.action.is_some() || branches.len() == 1 && action.accepted().is_some() {
                    hidden = TerminalSet::default();
                }
                if let Some(guard) = self.automaton.guard(action) {
                    hidden = hidden.difference(&guard.filter.refused);
                }
                candidates.push(Candidate { branch: index, action, tokens, hidden });
            }
        }
        candidates
    }

    /// The actions of the branch's state, but for the rules on when a function returns.
    fn actions_of(
        &mut self,
        branch: &Branch,
        is_delayed: bool,
        lookahead: &TerminalSet,
    ) -> Vec<(Action, TerminalSet)> {
        if let Some(action) = branch.action {
            return vec![(action, lookahead.clone())];
        }
        let mut actions = self.automaton.actions(branch.top()).to_vec();
        actions.retain(|&(action, _)| !branch.outcomes.contains(&(action, false)));
        let can_stop =
            |(_, tokens): &&(_, TerminalSet)| self.automaton.stops_early && tokens.contains(TerminalId::END);
        if let Some(&(stop, _)) = actions.iter().find(can_stop) {
            return vec![(stop, lookahead.clone())];
        }
        let Some(index) = actions.iter().position(|(action, _)| action.accepted().is_some()) else {
            return actions;
        };
        let (accept, mut follow) = actions.remove(index);
        if !self.task.loops() {
            // The caller runs the goal's loop, so its tokens can follow, though the context may hide them.
            for (_, own) in actions.iter().filter(|_| !is_delayed) {
                follow.insert_all(own);
            }
            return vec![(accept, follow)];
        }
        // The function's own operators are in its context only if the caller keeps them for itself. That
        // is a parameter, so one branch tests it at run time. Several must know it now.
        for (_, own) in &mut actions {
            if is_delayed {
                self.unknowns.reveal(&follow, &own.intersection(lookahead), &mut self.resolver.relevant);
                *own = own.difference(&follow);
            } else {
                follow = follow.difference(own);
            }
        }
        actions.push((accept, follow));
        actions
    }

    /// Resolves the actions on `token`, and notes whether hidden ones would change the result.
    fn survivors_on(
        &mut self,
        token: TerminalId,
        branches: &[Branch],
        candidates: &[Candidate],
    ) -> Vec<(usize, Resolution)> {
        let survivors = self.resolve_each(token, branches, candidates, &|it| it.tokens.contains(token));
        let mut hiding = candidates.iter().filter(|candidate| candidate.hidden.contains(token)).peekable();
        let is_possible = |it: &Candidate| it.tokens.contains(token) || it.hidden.contains(token);
        if hiding.peek().is_none() {
            return survivors;
        }
        if self.resolve_each(token, branches, candidates, &is_possible) != survivors {
            for candidate in hiding {
                let actions = self.automaton.actions(branches[candidate.branch].top());
                for (_, tokens) in actions.iter().filter(|(action, _)| *action == candidate.action) {
                    self.unknowns.reveal(tokens, &TerminalSet::single(token), &mut self.resolver.relevant);
                }
            }
        }
        survivors
    }

    fn resolve_each(
        &mut self,
        token: TerminalId,
        branches: &[Branch],
        candidates: &[Candidate],
        applies: &dyn Fn(&Candidate) -> bool,
    ) -> Vec<(usize, Resolution)> {
        let mut survivors = Vec::new();
        for own in candidates.chunk_by(|one, other| one.branch == other.branch) {
            let actions = own.iter().filter(|it| applies(it)).map(|it| it.action).collect();
            let resolution = self.resolver.resolve(&branches[own[0].branch].stack, token, actions);
            survivors.extend((!resolution.actions.is_empty()).then_some((own[0].branch, resolution)));
        }
        survivors
    }

    /// Where goals call for different actions, one is the default, and the others need their exact
    /// lookaheads.
    fn keep_one_default(&mut self, classes: &mut Vec<Class>) {
        let (unknowns, follow) = (self.unknowns, &self.automaton.productions.sets.follow);
        let size = |class: &Class| {
            unknowns
                .goals_in(&class.tokens)
                .map(|goal| (self.task.is_open[goal], follow[self.task.rule(goal)].len()))
                .max()
        };
        let Some(default) = (0..classes.len()).max_by_key(|&index| size(&classes[index])) else { return };
        for (_, class) in classes.iter_mut().enumerate().filter(|&(index, _)| index != default) {
            for goal in unknowns.goals_in(&class.tokens) {
                self.resolver.relevant[goal].insert_all(&unknowns.tokens[goal]);
            }
            class.tokens = unknowns.real(&class.tokens);
        }
        classes.retain(|class| !class.tokens.is_empty());
    }
}

/// Groups tokens by the sets that hold them, which it gives by index.
pub(crate) fn partition<'s>(sets: impl Iterator<Item = &'s TerminalSet>) -> Vec<(TerminalSet, Vec<usize>)> {
    let (mut groups, mut seen) = (Vec::<(TerminalSet, Vec<usize>)>::new(), TerminalSet::default());
    for (index, set) in sets.enumerate() {
        let touched = if set.overlaps(&seen) { 0..groups.len() } else { 0..0 };
        for group in touched {
            let (tokens, members) = &mut groups[group];
            if tokens.is_subset(set) {
                members.push(index);
            } else if tokens.overlaps(set) {
                let shared = (tokens.intersection(set), [&members[..], &[index]].concat());
                *tokens = tokens.difference(set);
                groups.push(shared);
            }
        }
        let new = set.difference(&seen);
        if seen.insert_all(set) {
            groups.push((new, vec![index]));
        }
    }
    groups
}
