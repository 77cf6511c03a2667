//! Copies drafts for the right contexts that their tests depend on: procedure cloning (Cooper, Hall and
//! Kennedy, 1993).
//!
//! A `#[try]` asks whether the next token can follow its alternative. Where that ends the function, the draft
//! names those tokens by a pseudo-terminal. Such a function, and each that can end with a call of it, gets a
//! copy for each set of tokens that can follow it. That is far cheaper than drafting it for each.

use crate::draft::{Draft, DraftNode};
use crate::functions::{Function, Functions};
use crate::lr::Productions;
use crate::machine::{Arm, Choice, Condition, FunctionId};
use crate::signature::Unknowns;
use ll1_grammar::{IdVec, TerminalId, TerminalSet};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A draft, and the tokens that the pseudo-terminal of each of its goals stands for.
type Instance = (FunctionId, Vec<TerminalSet>);

/// `functions` with no pseudo-terminal in any test. If it `keeps_conflicts`, each unresolved one becomes a
/// choice in which every side takes every token.
pub(crate) fn specialise(
    productions: &Productions<'_>,
    functions: Functions,
    keeps_conflicts: bool,
) -> Functions {
    let unknowns = functions.all.map(|function| Unknowns::of(&function.signature, productions));
    let is_asked = asked_goals(&functions, &unknowns);
    if !keeps_conflicts && !is_asked.iter().flatten().any(|&it| it) {
        return functions;
    }
    let (mut instances, mut ids) = (IdVec::<FunctionId, Instance>::default(), FxHashMap::default());
    let mut id_of = |id: FunctionId, follow: &dyn Fn(usize) -> TerminalSet, instances: &mut IdVec<_, _>| {
        let known = |(goal, tokens): (usize, &TerminalSet)| match is_asked[id][goal] {
            true => follow(goal).intersection(tokens),
            false => TerminalSet::default(),
        };
        let instance: Instance = (id, unknowns[id].tokens.iter().enumerate().map(known).collect());
        *ids.entry(instance).or_insert_with_key(|instance| instances.push(instance.clone()))
    };
    let at_end = |_| TerminalSet::single(TerminalId::END);
    let entries = functions.entries.iter().map(|&entry| id_of(entry, &at_end, &mut instances)).collect();
    let mut copies = Functions { all: IdVec::default(), entries, steps: functions.steps };
    let any_token = keeps_conflicts.then(|| productions.grammar.terminals.ids().collect());
    while let Some((id, follows)) = instances.get(copies.all.len()).cloned() {
        let function = &functions.all[id];
        let real = |set: &TerminalSet| unknowns[id].expanded(set, &follows);
        let callees = function.draft.sites().map(|(node, site)| {
            (node, id_of(function.callees[&node], &|goal| real(&site.contexts[goal].follow), &mut instances))
        });
        let callees = callees.collect();
        let draft = edited(&function.draft, &real, any_token.as_ref());
        copies.all.push(Function { signature: function.signature.clone(), draft, callees });
    }
    copies
}

/// For each goal of each function, whether some test depends on what follows it.
fn asked_goals(
    functions: &Functions,
    unknowns: &IdVec<FunctionId, Unknowns>,
) -> IdVec<FunctionId, Vec<bool>> {
    let mut is_asked = unknowns.map(|it| vec![false; it.tokens.len()]);
    let mut waiting: Vec<(FunctionId, usize)> = Vec::new();
    for (id, function) in functions.all.entries() {
        for follow in function.draft.nodes.iter().filter_map(asked_tokens) {
            waiting.extend(unknowns[id].goals_in(follow).map(|goal| (id, goal)));
        }
    }
    let mut callers = functions.all.map(|_| Vec::new());
    for (id, function) in functions.all.entries().filter(|_| !waiting.is_empty()) {
        function.draft.sites().for_each(|(node, site)| callers[function.callees[&node]].push((id, site)));
    }
    while let Some((id, goal)) = waiting.pop() {
        if !std::mem::replace(&mut is_asked[id][goal], true) {
            for &(caller, site) in &callers[id] {
                waiting.extend(unknowns[caller].goals_in(&site.contexts[goal].follow).map(|it| (caller, it)));
            }
        }
    }
    is_asked
}

fn asked_tokens(node: &DraftNode) -> Option<&TerminalSet> {
    let DraftNode::Test(test, _) = node else { return None };
    if let Condition::FollowedBy(tokens) = &test.condition { Some(tokens) } else { None }
}

/// `draft` with the `real` tokens in its tests, and with a choice on `any_token` for each unresolved
/// conflict.
fn edited(
    draft: &Rc<Draft>,
    real: &dyn Fn(&TerminalSet) -> TerminalSet,
    any_token: Option<&TerminalSet>,
) -> Rc<Draft> {
    let mut edited = draft.clone();
    for (id, node) in draft.nodes.entries() {
        let new = match (node, asked_tokens(node), any_token) {
            (DraftNode::Test(test, next), Some(tokens), _) => {
                let mut test = test.clone();
                test.condition = Condition::FollowedBy(real(tokens));
                DraftNode::Test(test, next.clone())
            }
            (DraftNode::Conflict(_, sides), _, Some(tokens)) => {
                let arm = |&next| Arm { terminals: tokens.clone(), checks_power: false, next };
                DraftNode::Choice(Choice { arms: sides.iter().map(arm).collect(), otherwise: None })
            }
            _ => continue,
        };
        Rc::make_mut(&mut edited).nodes[id] = new;
    }
    edited
}
