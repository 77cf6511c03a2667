//! Chooses the recognition point: what to call when the LR parser would shift.
//!
//! This is generalised left-corner parsing (Demers, *Generalized Left Corner Parsing*, 1977), with the
//! recognition points found here. The rules that the kernel expects and the token can start are a frontier.
//! One rule is simply called. Several are *joined*: one function is called for them all, and says which it
//! matched. Where neither can be done, a rule is replaced by its left corners, down to the token if need be.

use super::classes::partition;
use super::configuration::Branch;
use super::{Drafter, Move};
use crate::lr::{Action, Core};
use ll1_grammar::{RuleId, Symbol, TerminalSet};
use std::collections::{BTreeMap, BTreeSet};

/// The symbols that one of which must come next, with the branches that expect each, by index.
#[derive(Default)]
struct Frontier {
    rules: BTreeMap<RuleId, BTreeSet<usize>>,
    /// The tokens on which an item that is parsed in place acts.
    in_place: TerminalSet,
    expanded: BTreeSet<(RuleId, usize)>,
}

impl Drafter<'_> {
    /// The moves on `tokens` of branches whose actions all descend.
    pub(super) fn descend(&mut self, tokens: &TerminalSet, branches: &[Branch]) -> Vec<(TerminalSet, Move)> {
        let mut frontier = Frontier::default();
        for (index, branch) in branches.iter().enumerate() {
            for item in &branch.top().kernel {
                match self.automaton.rest(item).first() {
                    Some(&Symbol::Rule(rule)) => _ = frontier.rules.entry(rule).or_default().insert(index),
                    Some(&Symbol::Terminal(terminal)) if branch.action == Some(Action::Shift) => {
                        frontier.in_place.insert(terminal);
                    }
                    _ => {}
                }
            }
        }
        let (mut moves, mut in_place) = (Vec::new(), TerminalSet::default());
        let mut waiting = vec![(tokens.clone(), frontier)];
        while let Some((tokens, frontier)) = waiting.pop() {
            in_place.insert_all(&tokens.intersection(&frontier.in_place));
            let tokens = tokens.difference(&frontier.in_place);
            let expected: Vec<(RuleId, usize)> = frontier
                .rules
                .iter()
                .flat_map(|(&rule, owners)| owners.iter().map(move |&it| (rule, it)))
                .collect();
            let live: Vec<TerminalSet> = expected
                .iter()
                .map(|&(rule, owner)| self.live_tokens(rule, &branches[owner], &tokens))
                .collect();
            for (tokens, members) in partition(live.iter()) {
                let mut live = Frontier { expanded: frontier.expanded.clone(), ..Frontier::default() };
                for (rule, owner) in members.into_iter().map(|index| expected[index]) {
                    live.rules.entry(rule).or_default().insert(owner);
                }
                match self.call_or_expand(&live, branches) {
                    Ok(call) => moves.push((tokens, call)),
                    Err(rule) => {
                        self.expand(&mut live, rule, branches, &tokens);
                        waiting.push((tokens, live));
                    }
                }
            }
        }
        if branches.iter().all(|branch| branch.action == Some(Action::Shift)) {
            let shift = |token| {
                let shifted = branches.iter().map(|it| it.pushed(self.automaton, Symbol::Terminal(token)));
                (TerminalSet::single(token), Move::Match(token, shifted.collect()))
            };
            moves.extend(in_place.iter().map(shift));
        } else if !in_place.is_empty() {
            let reduce = self.reduce_all(&in_place, branches.to_vec(), &|_| true);
            moves.push((in_place, reduce));
        }
        moves
    }

    /// Those of `tokens` on which the branch's action may be the first step of a `rule`.
    fn live_tokens(&self, rule: RuleId, branch: &Branch, tokens: &TerminalSet) -> TerminalSet {
        let productions = self.automaton.productions;
        let Some(empty) = self.empty_rule(branch) else {
            return tokens.intersection(&productions.rules[rule].shifts);
        };
        if !productions.rules[rule].reaches_empty || !productions.has_corner(rule, empty) {
            TerminalSet::default()
        } else if productions.sets.nullable[rule] {
            tokens.clone()
        } else {
            tokens.intersection(&productions.sets.first[rule])
        }
    }

    /// The rule of the empty alternative that the branch reduces, unless it shifts.
    fn empty_rule(&self, branch: &Branch) -> Option<RuleId> {
        let Some(Action::Reduce(core, _)) = branch.action else { return None };
        self.automaton.rule(core)
    }

    /// The call of all the rules of `frontier`, or else the one to replace by its left corners.
    fn call_or_expand(&mut self, frontier: &Frontier, branches: &[Branch]) -> Result<Move, RuleId> {
        let productions = self.automaton.productions;
        let mut rules: Vec<RuleId> = frontier.rules.keys().copied().collect();
        rules.sort_by_key(|&rule| std::cmp::Reverse(productions.rules[rule].height));
        let at_start =
            |rule: RuleId| frontier.rules[&rule].iter().any(|&owner| branches[owner].stack.len() == 1);
        let is_delaying_action =
            branches.iter().flat_map(Branch::marks).any(|it| it.has_action(productions.written));
        let must_expand = |&&rule: &&RuleId| {
            let facts = &productions.rules[rule];
            let in_cycle = |other: RuleId| productions.rules[other].height == facts.height;
            let is_own_goal = || self.task.goals.len() == 1 && in_cycle(self.task.rule(0));
            facts.is_inlined
                || rules.len() > 1 && !productions.allows_joins
                || at_start(rule) && (rules.len() > 1 || is_own_goal())
                || frontier.expanded.iter().any(|&(expanded, _)| in_cycle(expanded))
                || rules.iter().any(|&other| other != rule && productions.has_corner(rule, other))
                // A callee's actions must not run before those that are delayed.
                || is_delaying_action && facts.has_actions
        };
        if let Some(&rule) = rules.iter().find(must_expand) {
            return Err(rule);
        }
        let callers = |owners: &BTreeSet<usize>| {
            let mut callers: Vec<Branch> =
                owners.iter().map(|&it| Branch { action: None, ..branches[it].clone() }).collect();
            // Branches that differ in their action alone leave that decision to the callee.
            callers.dedup();
            callers
        };
        let goals: Vec<_> = frontier.rules.iter().map(|(&rule, owners)| (rule, callers(owners))).collect();
        let call = self.call_rules(&goals, branches).ok_or(rules[0])?;
        let guard = self.guarded_fork.clone().filter(|_| goals.len() > 1);
        self.guarded_calls.extend(guard.map(|fork| (call.site.task.clone(), fork)));
        Ok(Move::Call(call))
    }

    fn expand(&self, frontier: &mut Frontier, rule: RuleId, branches: &[Branch], tokens: &TerminalSet) {
        let facts = &self.automaton.productions.rules[rule];
        let owners = frontier.rules.remove(&rule).unwrap_or_default();
        frontier.expanded.extend(owners.iter().map(|&owner| (rule, owner)));
        for owner in owners {
            match self.empty_rule(&branches[owner]) {
                None => _ = frontier.in_place.insert_all(&facts.own_terminals),
                Some(empty) if empty == rule => _ = frontier.in_place.insert_all(tokens),
                Some(_) => {}
            }
            for corner in facts.corners.iter().filter(|it| !frontier.expanded.contains(&(it.rule, owner))) {
                frontier.rules.entry(corner.rule).or_default().insert(owner);
            }
        }
    }

    /// Whether `core` is an alternative that is parsed in place, or no alternative at all.
    pub(super) fn is_in_place(&self, core: Core) -> bool {
        let productions = self.automaton.productions;
        core.alternative()
            .is_none_or(|id| productions.rules[productions.grammar.alternatives[id].rule].is_inlined)
    }
}
