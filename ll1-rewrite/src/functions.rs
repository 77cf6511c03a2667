//! Drafts every function that the entries reach, by iteration to a fixed point.
//!
//! A draft rests on three things that other drafts can change: which tokens are relevant to it, which callees
//! cannot finish a delayed decision, and which decisions cannot be delayed at all. Each only grows, and is
//! finite, so the rounds end. What a round finds takes effect in the next, so the order of the rules does not
//! matter. A grammar with no conflict even for SLR(1), and no join, takes one round.

use crate::draft::{Callees, Draft, DraftNode, Fork, Site, draft};
use crate::lr::Productions;
use crate::machine::{FunctionId, NodeId, Side, Step};
use crate::resolve::Verdicts;
use crate::signature::{Context, Signature, Task, Unknowns};
use ll1_grammar::{IdVec, TerminalId, TerminalSet, graph};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// The functions of a grammar, in the order found.
#[derive(Clone, Default)]
pub(crate) struct Functions {
    pub all: IdVec<FunctionId, Function>,
    pub entries: Vec<FunctionId>,
    /// How many nodes were drafted for them, in all rounds.
    pub steps: usize,
}

#[derive(Clone)]
pub(crate) struct Function {
    pub signature: Signature,
    pub draft: Rc<Draft>,
    /// The callee at each node that is a call.
    pub callees: FxHashMap<NodeId, FunctionId>,
}

/// What the rounds so far have found.
#[derive(Default)]
struct Knowledge {
    relevant: FxHashMap<Rc<Task>, Vec<TerminalSet>>,
    /// The relevant tokens that some function refuses as `nonassoc` operators.
    asked: FxHashMap<Rc<Task>, TerminalSet>,
    drafts: FxHashMap<Signature, Rc<Draft>>,
}

/// Stops early if a draft asks for other productions or has given up.
pub(crate) fn draft_all(productions: &Productions<'_>, verdicts: &mut Verdicts) -> Functions {
    let (mut knowledge, mut steps) = (Knowledge::default(), 0);
    loop {
        let mut functions = knowledge.draft_reachable(productions, verdicts);
        functions.steps += steps;
        steps = functions.steps;
        if functions.all.iter().any(|it| it.draft.usage.asks_for_restart() || it.draft.usage.has_given_up) {
            return functions;
        }
        for Function { signature, draft, .. } in functions.all.iter() {
            if !knowledge.drafts.contains_key(signature) {
                knowledge.drafts.insert(signature.clone(), draft.clone());
                for decision in &draft.unproved {
                    verdicts.unproved.entry(decision.clone()).or_default().push(signature.task.clone());
                }
            }
        }
        let found_relevant = knowledge.spread_relevance(productions, &functions);
        let found_operators = knowledge.ask_callers_about_operators(productions, &functions);
        if !(knowledge.record_failures(&functions, verdicts)
            || knowledge.discard_callers_of_escapes(&functions)
            || found_relevant
            || found_operators)
        {
            return functions;
        }
    }
}

impl Knowledge {
    fn signature(&self, site: &Site) -> Signature {
        let relevant = self.relevant.get(&site.task).cloned();
        let relevant = relevant.unwrap_or_else(|| vec![TerminalSet::default(); site.contexts.len()]);
        let contexts =
            site.contexts.iter().zip(&relevant).map(|(context, tokens)| context.restricted(tokens)).collect();
        Signature { task: site.task.clone(), contexts, relevant }
    }

    fn draft_reachable(&self, productions: &Productions<'_>, verdicts: &Verdicts) -> Functions {
        let (mut signatures, mut ids) = (IdVec::<FunctionId, Signature>::default(), FxHashMap::default());
        let mut id_of = |site: &Site, signatures: &mut IdVec<FunctionId, Signature>| {
            *ids.entry(self.signature(site))
                .or_insert_with_key(|signature| signatures.push(signature.clone()))
        };
        let mut functions = Functions::default();
        for &entry in &productions.grammar.entries {
            let contexts =
                vec![Context { follow: TerminalSet::single(TerminalId::END), ..Context::default() }];
            let (task, min_power) = (Rc::new(Task::rules(&[entry])), TerminalSet::default());
            let site = Site { task, contexts, min_power, side: Side::Next, chains: false, tries: Vec::new() };
            functions.entries.push(id_of(&site, &mut signatures));
        }
        while let Some(signature) = signatures.get(functions.all.len()).cloned() {
            let draft = self.drafts.get(&signature).cloned().unwrap_or_else(|| {
                let draft = draft(productions, &signature, verdicts, self);
                functions.steps += draft.nodes.len();
                Rc::new(draft)
            });
            if draft.usage.has_given_up {
                functions.all.push(Function { signature, draft, callees: FxHashMap::default() });
                break;
            }
            let callees = draft.sites().map(|(node, site)| (node, id_of(site, &mut signatures))).collect();
            functions.all.push(Function { signature, draft, callees });
        }
        functions
    }

    /// A token that is relevant to a callee is relevant to a caller that can end with the call.
    fn spread_relevance(&mut self, productions: &Productions<'_>, functions: &Functions) -> bool {
        let mut callers: FxHashMap<&Task, Vec<(&Function, &Site)>> = FxHashMap::default();
        let mut waiting: Vec<Rc<Task>> = Vec::new();
        let mut grew = false;
        for function in functions.all.iter() {
            for (_, site) in function.draft.sites() {
                callers.entry(&site.task).or_default().push((function, site));
            }
            if function.draft.relevant.iter().any(|tokens| !tokens.is_empty()) {
                grew |= self.add_relevant(&function.signature.task, &function.draft.relevant);
                waiting.push(function.signature.task.clone());
            }
        }
        while let Some(callee) = waiting.pop() {
            let relevant = self.relevant[&callee].clone();
            for (caller, site) in callers.get(&*callee).into_iter().flatten() {
                let unknowns = Unknowns::of(&caller.signature, productions);
                let mut revealed = vec![TerminalSet::default(); caller.signature.contexts.len()];
                for (context, tokens) in site.contexts.iter().zip(&relevant) {
                    unknowns.reveal(&context.follow, tokens, &mut revealed);
                }
                if self.add_relevant(&caller.signature.task, &revealed) {
                    waiting.push(caller.signature.task.clone());
                    grew = true;
                }
            }
        }
        grew
    }

    fn add_relevant(&mut self, task: &Rc<Task>, tokens: &[TerminalSet]) -> bool {
        let known =
            self.relevant.entry(task.clone()).or_insert_with(|| vec![TerminalSet::default(); tokens.len()]);
        known.iter_mut().zip(tokens).fold(false, |grew, (known, tokens)| known.insert_all(tokens) | grew)
    }

    /// Also discards the drafts that rest on a decision which has now failed.
    fn record_failures(&mut self, functions: &Functions, verdicts: &mut Verdicts) -> bool {
        let found = functions.all.iter().flat_map(|function| &function.draft.failures).cloned();
        let failures: Vec<_> =
            found.chain(guards_before_conflicts(functions).map(|fork| (fork, true))).collect();
        let mut changed = Vec::new();
        for (fork, gave_up) in &failures {
            let failure = verdicts.failures.entry(fork.decision.clone()).or_default();
            changed.extend(failure.tokens.insert_all(&fork.tokens).then_some(&fork.decision));
            failure.is_ambiguous |= !gave_up;
        }
        if !changed.is_empty() {
            let is_sound =
                |draft: &Draft| !changed.iter().any(|&decision| draft.usage.decisions.contains(decision));
            self.drafts.retain(|_, draft| draft.failures.is_empty() && is_sound(draft));
        }
        !changed.is_empty()
    }

    /// A callee must know if its caller refuses a relevant token. Discards the callers that have yet to say.
    fn ask_callers_about_operators(&mut self, productions: &Productions<'_>, functions: &Functions) -> bool {
        let mut refused = TerminalSet::default();
        for node in functions
            .all
            .iter()
            .filter(|_| !productions.nonassoc.is_empty())
            .flat_map(|it| it.draft.nodes.iter())
        {
            if let DraftNode::Step(Step::Refuse(tokens), _) = node {
                refused.insert_all(&tokens.intersection(&productions.nonassoc));
            }
        }
        let mut newly_asked = FxHashSet::default();
        for (task, relevant) in
            self.relevant.iter().filter(|(_, it)| it.iter().any(|it| it.overlaps(&refused)))
        {
            let asked = self.asked.entry(task.clone()).or_default();
            if relevant.iter().fold(false, |grew, it| asked.insert_all(&it.intersection(&refused)) | grew) {
                newly_asked.insert(task);
            }
        }
        if !newly_asked.is_empty() {
            let is_asked = |site: &Site| {
                let can_follow = |it: &Context| it.follow.overlaps(&self.asked[&site.task]);
                newly_asked.contains(&site.task) && site.contexts.iter().any(can_follow)
            };
            let is_outdated = |draft: &Draft| draft.sites().any(|(_, site)| is_asked(site));
            self.drafts.retain(|_, draft| !draft.escapes.is_empty() || !is_outdated(draft));
        }
        !newly_asked.is_empty()
    }

    fn discard_callers_of_escapes(&mut self, functions: &Functions) -> bool {
        let escapes = |&callee: &FunctionId| !functions.all[callee].draft.escapes.is_empty();
        let mut discarded = false;
        for caller in functions.all.iter().filter(|caller| caller.callees.values().any(escapes)) {
            // One that escapes itself is never called, and its callers must go on knowing that.
            if caller.draft.escapes.is_empty() {
                discarded |= self.drafts.remove(&caller.signature).is_some();
            }
        }
        discarded
    }
}

/// The guards that are delayed across a joined call which meets a conflict while it follows several goals.
fn guards_before_conflicts(functions: &Functions) -> impl Iterator<Item = Rc<Fork>> {
    let goes_on = |&callee: &FunctionId| {
        let task = &functions.all[callee].signature.task;
        task.goals.len() > 1 || !task.loops()
    };
    let callees = functions.all.map(|it| it.callees.values().copied().filter(goes_on).collect());
    let conflicting = functions.all.ids().filter(|&id| !functions.all[id].draft.usage.decisions.is_empty());
    let meets_conflict = graph::reachable(&graph::reversed(&callees), conflicting);
    let mut forks = Vec::new();
    for function in functions.all.iter() {
        for (task, fork) in &function.draft.guarded_calls {
            let mut calls =
                function.callees.values().filter(|&&id| functions.all[id].signature.task == *task);
            forks.extend(calls.any(|&id| meets_conflict[id]).then(|| fork.clone()));
        }
    }
    forks.into_iter()
}

impl Callees for Knowledge {
    fn asked_operators(&self, task: &Task) -> Option<&TerminalSet> {
        self.asked.get(task)
    }

    fn escaping_forks(&self, site: &Site) -> Option<&[Rc<Fork>]> {
        // Only a callee that knows of some token after it can find that its caller could go on.
        if !self.relevant.contains_key(&site.task) && !site.contexts.iter().any(|it| it.stops_early) {
            return None;
        }
        Some(&self.drafts.get(&self.signature(site))?.escapes[..]).filter(|forks| !forks.is_empty())
    }
}
