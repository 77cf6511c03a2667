//! Picks out the conflicts that some input can reach.
//!
//! A function is drafted for all of its tokens, though precedence may keep some from ever getting there. Like
//! Bison, which drops unreachable states, ll1 does not count a conflict there. This is a forward data-flow
//! analysis of which tokens can be next at each node.

use crate::conflict::Conflict;
use crate::draft::DraftNode;
use crate::functions::{Function, Functions};
use crate::lr::Productions;
use crate::machine::{FunctionId, NodeId, Step};
use crate::prefixes::Prefixes;
use crate::signature::Unknowns;
use ll1_grammar::{Grammar, IdVec, TerminalId, TerminalSet};
use std::collections::BTreeMap;

/// For each node of each function, the tokens that can be next there.
type NextTokens = IdVec<FunctionId, IdVec<NodeId, TerminalSet>>;

/// Each conflict once.
pub(crate) fn conflicts(productions: &Productions<'_>, functions: &Functions) -> Vec<Conflict> {
    let reached = reached_conflicts(productions, functions);
    if reached.is_empty() {
        return Vec::new();
    }
    let (prefixes, mut found) = (Prefixes::of(functions), BTreeMap::new());
    for (id, conflict, terminals) in reached {
        let new = Conflict { terminals, ..prefixes.complete(id, conflict) };
        let known = found.entry(new.key()).or_insert_with(|| new.clone());
        known.terminals.insert_all(&new.terminals);
        if new.prefix.len() < known.prefix.len() {
            (known.prefix, known.tries) = (new.prefix, new.tries);
        }
    }
    found.into_values().collect()
}

/// The function of each conflict.
pub(crate) fn conflicting_functions(productions: &Productions<'_>, functions: &Functions) -> Vec<FunctionId> {
    reached_conflicts(productions, functions).into_iter().map(|(id, ..)| id).collect()
}

/// The conflicts in each function, with the real tokens that get there.
fn reached_conflicts<'f>(
    productions: &Productions<'_>,
    functions: &'f Functions,
) -> Vec<(FunctionId, &'f Conflict, TerminalSet)> {
    let mut nodes = functions.all.iter().flat_map(|function| function.draft.nodes.iter());
    if !nodes.any(|node| matches!(node, DraftNode::Conflict(..))) {
        return Vec::new();
    }
    let next_tokens = next_tokens(&productions.grammar, functions);
    let (follows, mut reached) = (Follows::of(productions, functions, &next_tokens), Vec::new());
    for (id, function) in functions.all.entries() {
        for (node, content) in function.draft.nodes.entries() {
            let DraftNode::Conflict(conflicts, _) = content else { continue };
            for conflict in conflicts {
                let terminals =
                    follows.real_tokens(id, &conflict.terminals).intersection(&next_tokens[id][node]);
                reached.extend((!terminals.is_empty()).then_some((id, conflict, terminals)));
            }
        }
    }
    reached
}

fn next_tokens(grammar: &Grammar, functions: &Functions) -> NextTokens {
    let all: TerminalSet = grammar.terminals.ids().collect();
    let mut next = functions.all.map(|function| function.draft.nodes.map(|_| TerminalSet::default()));
    // The operators that some caller leaves to each function.
    let mut allowed = functions.all.map(|_| TerminalSet::default());
    let mut waiting: Vec<(FunctionId, NodeId, TerminalSet)> = Vec::new();
    for &entry in &functions.entries {
        allowed[entry] = all.clone();
        waiting.push((entry, NodeId::START, all.clone()));
    }
    while let Some((id, node, tokens)) = waiting.pop() {
        if !next[id][node].insert_all(&tokens) {
            continue;
        }
        match &functions.all[id].draft.nodes[node] {
            DraftNode::Step(Step::Match(terminal), after) => {
                waiting.extend(tokens.contains(*terminal).then(|| (id, *after, all.clone())));
            }
            DraftNode::Step(Step::Refuse(refused), after) => {
                waiting.push((id, *after, tokens.difference(refused)))
            }
            DraftNode::Call(site, after) => {
                let callee = functions.all[id].callees[&node];
                waiting.push((callee, NodeId::START, tokens));
                waiting.extend(after.iter().map(|&after| (id, after, all.clone())));
                if allowed[callee].insert_all(&all.difference(&site.min_power)) {
                    let choices = functions.all[callee]
                        .draft
                        .nodes
                        .entries()
                        .filter(|(_, it)| matches!(it, DraftNode::Choice(_)));
                    waiting.extend(
                        choices
                            .map(|(choice, _)| (callee, choice, std::mem::take(&mut next[callee][choice]))),
                    );
                }
            }
            DraftNode::Test(_, after) => {
                let callee = functions.all[id].callees[&node];
                allowed[callee] = all.clone();
                waiting.push((callee, NodeId::START, tokens.clone()));
                waiting.extend(after.iter().map(|&after| (id, after, tokens.clone())));
            }
            DraftNode::Choice(choice) => {
                let mut rest = tokens.clone();
                for arm in &choice.arms {
                    let taken = tokens.intersection(&arm.terminals);
                    rest = rest.difference(&taken);
                    waiting.push((
                        id,
                        arm.next,
                        if arm.checks_power { taken.intersection(&allowed[id]) } else { taken },
                    ));
                }
                waiting.extend(choice.otherwise.map(|otherwise| (id, otherwise, rest)));
            }
            other => waiting.extend(other.successors().into_iter().map(|after| (id, after, tokens.clone()))),
        }
    }
    next
}

/// The tokens that each pseudo-terminal stands for in some call that is reached, as in LALR(1).
struct Follows(IdVec<FunctionId, (Unknowns, Vec<TerminalSet>)>);

impl Follows {
    fn of(productions: &Productions<'_>, functions: &Functions, next_tokens: &NextTokens) -> Self {
        let nothing = |it: &Function| vec![TerminalSet::default(); it.signature.contexts.len()];
        let mut follows =
            Self(functions.all.map(|it| (Unknowns::of(&it.signature, productions), nothing(it))));
        for &entry in &functions.entries {
            follows.add(entry, 0, &TerminalSet::single(TerminalId::END));
        }
        // Sets only grow, so this ends; soon, since callers come first.
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for (id, function) in functions.all.entries() {
                for (node, site) in
                    function.draft.sites().filter(|&(node, _)| !next_tokens[id][node].is_empty())
                {
                    for (goal, context) in site.contexts.iter().enumerate() {
                        grew |= follows.add(
                            function.callees[&node],
                            goal,
                            &follows.real_tokens(id, &context.follow),
                        );
                    }
                }
            }
        }
        follows
    }

    fn add(&mut self, function: FunctionId, goal: usize, tokens: &TerminalSet) -> bool {
        let (unknowns, follows) = &mut self.0[function];
        follows[goal].insert_all(&tokens.intersection(&unknowns.tokens[goal]))
    }

    fn real_tokens(&self, function: FunctionId, set: &TerminalSet) -> TerminalSet {
        let (unknowns, follows) = &self.0[function];
        unknowns.expanded(set, follows)
    }
}
