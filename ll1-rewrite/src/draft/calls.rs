//! The three kinds of call, and the context that each passes on.
//!
//! A call only takes the LR stack further along a path that it could follow by itself. So a callee may
//! return early, on any token that it cannot be sure is its own, and the caller carries on from the true LR
//! state. Precedence climbing is the simplest case: in `E "+" • E` the operand returns at every operator on
//! which the table makes the caller reduce.
//!
//! | Call | Goals | Given |
//! |---|---|---|
//! | Rules | The rules that can come next | Nothing |
//! | Loop | A left-recursive rule | A value of that rule |
//! | Kernel | The rules of the kernel items | Their symbols before the dot |
//!
//! A kernel call is a state of a recursive ascent parser (Pennello, *Very Fast LR Parsing*, 1986). There are
//! finitely many, and they keep each function's stack bounded, so every LR(1) grammar gets a parser.

use super::classes::partition;
use super::configuration::Branch;
use super::{Call, Drafter, Outcome, Site};
use crate::lr::{Action, Core, Instance, Item, State};
use crate::machine::Side;
use crate::signature::{Context, Task};
use ll1_grammar::{Associativity, Place, RuleId, Symbol, TerminalId, TerminalSet};
use std::collections::BTreeSet;
use std::rc::Rc;

/// Another rule's text is copied into a function if it is no longer than this many symbols.
const MAX_COPIED: usize = 8;

impl Drafter<'_> {
    /// Calls one function for all of `goals`, each with the branches that wait for it.
    pub(super) fn call_rules(
        &mut self,
        goals: &[(RuleId, Vec<Branch>)],
        branches: &[Branch],
    ) -> Option<Call> {
        let rules: Vec<RuleId> = goals.iter().map(|&(rule, _)| rule).collect();
        let pushed = |(rule, callers): &(RuleId, Vec<Branch>)| {
            callers.iter().map(|caller| caller.pushed(self.automaton, Symbol::Rule(*rule))).collect()
        };
        self.call(Task::rules(&rules), goals.iter().map(pushed).collect(), branches)
    }

    /// Calls the loop of the left-recursive rule on top of the stack, if that is another function's.
    pub(super) fn call_loop(&mut self, branch: &Branch, lookahead: &TerminalSet) -> Option<Call> {
        let (automaton, productions) = (self.automaton, self.automaton.productions);
        let symbol = branch.top().accessed_by?.0;
        let (rule, start) = (symbol.rule()?, branch.stack.len() - 2);
        let facts = &productions.rules[rule];
        if facts.left_cycle.is_empty() || facts.is_inlined || self.is_home(start, rule) {
            return None;
        }
        let alternatives =
            facts.left_cycle.iter().flat_map(|&member| productions.grammar.alternatives_of(member));
        let looping = alternatives.filter(|&(id, _)| productions.is_left_recursive(id));
        let size: usize = looping.map(|(_, alternative)| productions.size(&alternative.symbols)).sum();
        // The callee would not stop at another rule of the cycle.
        let is_unwanted = |&member: &RuleId| {
            member == rule
                || automaton
                    .parents(&branch.stack, start, member)
                    .kernel
                    .iter()
                    .all(|it| self.continues(it, rule))
        };
        if start == 0 && size <= MAX_COPIED || !facts.left_cycle.iter().all(is_unwanted) {
            return None;
        }
        let taken = self.taken_by_loop(std::slice::from_ref(branch), rule).0;
        if !taken.overlaps(lookahead) {
            return None;
        }
        let task = Task::new(vec![vec![symbol]], vec![(symbol, None)]);
        self.call(task, vec![vec![branch.clone()]], std::slice::from_ref(branch))
    }

    /// Calls a function for the rest of the kernel items: of all at once, or else of those that some tokens
    /// leave.
    pub(super) fn call_kernel(
        &mut self,
        branch: &Branch,
        lookahead: &TerminalSet,
    ) -> Vec<(TerminalSet, Call)> {
        let (automaton, kernel) = (self.automaton, &branch.top().kernel);
        let has_slot = branch.top().accessed_by.is_none_or(|(it, _)| automaton.productions.is_written(it));
        if automaton.productions.written.strict || !has_slot {
            return Vec::new();
        } else if let Some(call) = self.call_items(branch, &kernel.iter().collect::<Vec<_>>()) {
            return vec![(lookahead.clone(), call)];
        }
        let top = branch.stack.len() - 1;
        let is_foreign =
            |item: &Item| automaton.rule(item.core).is_some_and(|rule| !self.is_home(top - item.dot, rule));
        if kernel.len() == 1 || !kernel.iter().any(is_foreign) {
            return Vec::new();
        }
        let live = |item: &Item| {
            let mut tokens = automaton.lookahead_at(item, automaton.rest(item));
            tokens.insert_all(&self.unknowns.hidden_in(&tokens));
            self.unknowns.real(&tokens.intersection(lookahead))
        };
        let live: Vec<TerminalSet> = kernel.iter().map(live).collect();
        let mut explicit = TerminalSet::default();
        for (_, tokens) in automaton.actions(branch.top()) {
            explicit.insert_all(tokens);
        }
        let mut calls = Vec::new();
        for (tokens, members) in partition(live.iter()) {
            let (tokens, items) =
                (tokens.intersection(&explicit), Vec::from_iter(members.iter().map(|&it| &kernel[it])));
            if !tokens.is_empty() && items.len() < kernel.len() {
                calls.extend(self.call_items(branch, &items).map(|call| (tokens, call)));
            }
        }
        calls
    }

    fn call_items(&mut self, branch: &Branch, items: &[&Item]) -> Option<Call> {
        let (automaton, top) = (self.automaton, branch.stack.len() - 1);
        let start = top - items.iter().map(|item| item.dot).max()?;
        if items.iter().any(|item| item.core.alternative().is_none())
            || !self.is_worth_a_call(branch, items, start)
        {
            return None;
        }
        let given = branch.symbols_above(start);
        let ends: BTreeSet<(usize, RuleId)> =
            items.iter().filter_map(|item| Some((top - item.dot, automaton.rule(item.core)?))).collect();
        if ends.len() > 1 && !automaton.productions.allows_joins {
            return None;
        }
        let (mut goals, mut returns) = (Vec::new(), Vec::new());
        for (own_start, rule) in ends {
            let kept = given[..own_start - start].iter().map(|&(symbol, _)| symbol);
            goals.push(kept.chain([Symbol::Rule(rule)]).collect());
            let mut caller = branch.clone();
            caller.stack.truncate(own_start + 1);
            caller.log.truncate(caller.log.len() - branch.slots_above(automaton.productions, own_start));
            returns.push(vec![caller.pushed(automaton, Symbol::Rule(rule))]);
        }
        self.call(Task::new(goals, given), returns, std::slice::from_ref(branch))
    }

    /// Whether `items` have recurred, or belong to other rules and have enough left to match.
    fn is_worth_a_call(&self, branch: &Branch, items: &[&Item], start: usize) -> bool {
        let automaton = self.automaton;
        let rests = || items.iter().map(|item| automaton.rest(item));
        let is_own_loop = |item: &&Item| {
            item.dot == 1 && automaton.symbols(item.core)[0].rule() == automaton.rule(item.core)
        };
        if rests().all(<[Symbol]>::is_empty) || items.iter().all(is_own_loop) {
            return false;
        } else if start > 0 && super::limits::recurrences(&branch.stack) > 1 {
            return true;
        } else if items.iter().any(|item| self.is_in_place(item.core)) {
            return false;
        } else if start >= self.task.given.len().max(1) {
            return rests().flatten().any(|symbol| symbol.rule().is_some());
        }
        // A function for one rule's rest serves every function that has had to start that rule in place.
        let rule = automaton.rule(items[0].core);
        let is_like_first = |item: &&Item| automaton.rule(item.core) == rule && item.dot == items[0].dot;
        self.task.given.is_empty()
            && items.iter().all(|item| is_like_first(item) && !automaton.is_loop_item(item))
            && rule.is_some_and(|rule| !self.is_home(start, rule))
            && rests().map(|rest| automaton.productions.size(rest)).sum::<usize>() > MAX_COPIED
    }

    /// Whether this is the function that a `rule` starting at stack position `start` belongs in.
    fn is_home(&self, start: usize, rule: RuleId) -> bool {
        let rules = &self.automaton.productions.rules;
        start == 0 && self.task.goals.len() == 1 && rules[self.task.rule(0)].height == rules[rule].height
    }

    /// Whether `item` continues the left recursion of `rule`.
    fn continues(&self, item: &Item, rule: RuleId) -> bool {
        let rules = &self.automaton.productions.rules;
        self.automaton.is_loop_item(item)
            && self.automaton.rule(item.core).is_some_and(|own| rules[own].height == rules[rule].height)
    }

    /// The call of `task`, after which each goal leads to its branches in `returns`. There is none if the
    /// callee could not finish a delayed decision by itself.
    fn call(&mut self, mut task: Task, returns: Vec<Vec<Branch>>, before: &[Branch]) -> Option<Call> {
        let (taken, min_power) =
            if task.loops() { self.taken_by_loop(&returns[0], task.rule(0)) } else { Default::default() };
        let mut contexts: Vec<Context> = returns
            .iter()
            .enumerate()
            .map(|(goal, after)| self.context(after, task.rule(goal), &taken))
            .collect();
        if contexts.len() > 1 {
            let is_open =
                |it: &Context| self.unknowns.goals_in(&it.follow).any(|goal| self.task.is_open[goal]);
            task.is_open = contexts.iter().map(is_open).collect();
        }
        if let Some(operators) = self.program.asked_operators(&task) {
            for (context, after) in contexts.iter_mut().zip(&returns) {
                context.refused = self.refused_later(after, &context.follow.intersection(operators));
            }
        }
        if contexts.len() > 1 && self.automaton.productions.has_preferences {
            self.pass_preferences(&task, &returns, &mut contexts);
        }
        let first = &returns[0][0].stack;
        let side = if task.given.is_empty() {
            self.automaton.side(first, first.len() - 2, task.rule(0))
        } else {
            Side::Next
        };
        let chains = returns.iter().enumerate().any(|(goal, after)| {
            let rule = task.rule(goal);
            (0..self.task.goals.len()).any(|own| self.task.rule(own) == rule)
                && after.iter().all(|branch| self.is_operand(&branch.stack, branch.stack.len() - 2, rule))
        });
        let tries = self.automaton.tries(&first[..first.len() - task.goals[0].len()]);
        let site = Site { task: Rc::new(task), contexts, min_power, side, chains, tries };
        if let Some(forks) = self.program.escaping_forks(&site) {
            self.charge_inlining(forks, before, site.task.given.len());
            return None;
        }
        let lookahead = (!taken.is_empty()).then(|| self.all_tokens.difference(&taken));
        let outcome = |branches: Vec<Branch>| Outcome { branches, lookahead: lookahead.clone() };
        Some(Call { site, outcomes: returns.into_iter().map(outcome).collect() })
    }

    /// Of the tokens that can continue the left recursion of the `rule` on top of each stack, those that
    /// certainly do, and the others: the callee's minimum binding power.
    fn taken_by_loop(&mut self, branches: &[Branch], rule: RuleId) -> (TerminalSet, TerminalSet) {
        let automaton = self.automaton;
        let (mut own_tokens, mut kept) = (TerminalSet::default(), TerminalSet::default());
        for branch in branches.iter().filter(|_| !automaton.productions.rules[rule].left_cycle.is_empty()) {
            let (inner, outer) =
                branch.top().kernel.iter().cloned().partition(|item| self.continues(item, rule));
            let [inner, outer] = [inner, outer].map(|kernel| automaton.state(kernel, None));
            let (inner, outer) = (automaton.actions(&inner), automaton.actions(&outer));
            let (mut own, mut contested) = (TerminalSet::default(), TerminalSet::default());
            for (_, tokens) in inner {
                own.insert_all(tokens);
            }
            for (_, tokens) in outer {
                contested.insert_all(tokens);
                contested.insert_all(&self.unknowns.hidden_in(tokens));
            }
            contested = contested.intersection(&own);
            own_tokens.insert_all(&own);
            for class in self.classify(std::slice::from_ref(branch), &contested) {
                let survivors: Vec<Action> =
                    class.survivors.iter().flat_map(|(_, it)| it.actions.clone()).collect();
                let has_failed =
                    class.survivors.iter().any(|(_, it)| it.open.as_ref().is_some_and(|it| it.has_failed));
                for token in class.tokens.iter() {
                    let on_token = |actions: &[(Action, TerminalSet)]| -> Vec<Action> {
                        actions
                            .iter()
                            .filter(|(_, tokens)| tokens.contains(token))
                            .map(|&(action, _)| action)
                            .collect()
                    };
                    let is_shared = on_token(outer).iter().any(|action| survivors.contains(action));
                    if is_shared || has_failed || on_token(inner) != survivors {
                        kept.insert(token);
                    }
                }
            }
        }
        (own_tokens.difference(&kept), kept)
    }

    /// The right context of the `rule` on top of each stack, without the tokens that its own loop has
    /// `taken`.
    pub(super) fn context(&self, branches: &[Branch], rule: RuleId, taken: &TerminalSet) -> Context {
        let mut context = Context::default();
        for item in branches.iter().flat_map(|branch| &branch.top().kernel) {
            context.follow.insert_all(&self.automaton.lookahead_at(item, self.automaton.rest(item)));
        }
        context.follow = context.follow.difference(taken);
        context.stops_early = self.automaton.stops_early && context.follow.contains(TerminalId::END);
        if self.automaton.productions.has_preferences {
            context.greedy = self.greedy_tokens(branches, rule);
        }
        context
    }

    /// The tokens that can follow the `rule` on top of each stack only once a marked alternative has ended.
    fn greedy_tokens(&self, branches: &[Branch], rule: RuleId) -> Vec<(Place, TerminalSet)> {
        let (automaton, productions) = (self.automaton, self.automaton.productions);
        let (mut greedy, mut unmarked) = (Vec::<(Place, TerminalSet)>::new(), TerminalSet::default());
        for stack in branches.iter().map(|branch| &branch.stack) {
            let (mut waiting, mut seen) = (vec![(stack.len() - 2, rule)], BTreeSet::new());
            while let Some((start, rule)) = waiting.pop() {
                for parent in &automaton.parents(stack, start, rule).kernel {
                    let rest = automaton.rest(parent);
                    unmarked.insert_all(&productions.sets.first_of(rest));
                    let marker = parent.core.alternative().and_then(|id| productions.greed(id));
                    match (marker, automaton.rule(parent.core), parent.core) {
                        _ if !productions.sets.all_nullable(rest) => {}
                        (Some(marker), ..) => {
                            let mut tokens = self.unknowns.hidden_in(&parent.lookahead);
                            tokens.insert_all(&parent.lookahead);
                            greedy.push((marker, tokens));
                        }
                        (_, Some(rule), _) => {
                            let outer = (start + 1 - parent.dot, rule);
                            waiting.extend(seen.insert(outer).then_some(outer));
                        }
                        (.., Core::Goal(goal)) => {
                            let own = &self.resolver.contexts[goal];
                            unmarked.insert_all(
                                &own.greedy
                                    .iter()
                                    .fold(own.follow.clone(), |rest, it| rest.difference(&it.1)),
                            );
                            greedy.extend(own.greedy.iter().cloned());
                        }
                        _ => {}
                    }
                }
            }
        }
        greedy.sort();
        greedy.dedup();
        greedy.into_iter().map(|(marker, tokens)| (marker, tokens.difference(&unmarked))).collect()
    }

    /// Tells a joined function of each `#[prefer]` that encloses some of its goals and not all.
    fn pass_preferences(&self, task: &Task, returns: &[Vec<Branch>], contexts: &mut [Context]) {
        let enclosing = |(goal, branches): (usize, &Vec<Branch>)| -> Vec<Instance> {
            let of_branch = |branch: &Branch| {
                let parents =
                    branch.top().kernel.iter().filter(|item| !self.continues(item, task.rule(goal)));
                let parents: Vec<Instance> =
                    parents.map(|item| (branch.stack.len() - 1 - item.dot, item.core)).collect();
                self.automaton.ancestors(&branch.stack, &parents, &|_, _| false).instances
            };
            branches.iter().flat_map(of_branch).collect()
        };
        let all: Vec<Vec<Instance>> = returns.iter().enumerate().map(enclosing).collect();
        for (context, own) in contexts.iter_mut().zip(&all) {
            let mut own = own.iter().filter(|instance| !all.iter().all(|other| other.contains(instance)));
            context.preferred = own.find_map(|&(_, core)| self.resolver.marker_of(core));
        }
    }

    /// Whether the `rule` at `start` ends alternatives that can recur in it with no bracket, as a prefix or
    /// right-associative operator can.
    fn is_operand(&self, stack: &[Rc<State>], start: usize, rule: RuleId) -> bool {
        let (automaton, productions) = (self.automaton, self.automaton.productions);
        automaton.parents(stack, start, rule).kernel.iter().filter(|item| !self.continues(item, rule)).all(
            |item| {
                let (Core::Alternative(id), []) = (item.core, automaton.rest(item)) else { return false };
                if self.is_in_place(item.core) {
                    return self.is_operand(
                        stack,
                        start + 1 - item.dot,
                        productions.grammar.alternatives[id].rule,
                    );
                }
                let associativity = productions
                    .precedence(id, item.operator)
                    .map(|it| productions.grammar.levels[it.level].associativity);
                !productions.is_left_recursive(id)
                    || associativity.is_none_or(|it| it == Associativity::Right)
            },
        )
    }
}
