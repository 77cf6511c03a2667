//! Links the drafts into a machine, with one function and one node for each class of those that behave alike.

use crate::draft::{Draft, DraftNode};
use crate::functions::Functions;
use crate::lr::Productions;
use crate::machine::{Arm, BindingPowerId, Call, Choice, Function, FunctionId, Machine, Node, NodeId};
use crate::machine::{Step, Test};
use crate::minimise::{self, Classes};
use ll1_grammar::{Id, IdVec, TerminalSet, graph};
use rustc_hash::{FxHashMap, FxHashSet};

/// A call is marked flat if it could be: [`crate::depth`] keeps that for those in a cycle.
pub(crate) fn link(productions: &Productions<'_>, functions: &Functions, settled: TerminalSet) -> Machine {
    let classes = minimise::classes(functions);
    let mut first_of_class = FxHashMap::default();
    let representative: IdVec<FunctionId, FunctionId> = (functions.all.entries())
        .map(|(id, function)| {
            *first_of_class.entry(classes[id][function.draft.resolve(NodeId::START)]).or_insert(id)
        })
        .collect();
    let callees =
        functions.all.map(|it| it.draft.sites().map(|(node, _)| representative[it.callees[&node]]).collect());
    let mut kept =
        graph::postorder(&callees, functions.entries.iter().rev().map(|&entry| representative[entry]));
    kept.reverse();
    let mut numbers = functions.all.map(|_| FunctionId::new(0));
    for (number, &id) in kept.iter().enumerate() {
        numbers[id] = FunctionId::new(number);
    }
    let numbers = representative.map(|&id| numbers[id]);

    let mut powers: IdVec<FunctionId, _> = kept.iter().map(|_| vec![TerminalSet::default()]).collect();
    for function in kept.iter().map(|&id| &functions.all[id]) {
        for (node, site) in function.draft.sites().filter(|(_, site)| !site.min_power.is_empty()) {
            powers[numbers[function.callees[&node]]].push(site.min_power.clone());
        }
    }
    for powers in powers.iter_mut() {
        // Smaller first: where each holds the one before, as is usual, an operator's guard is one comparison.
        powers.sort_by_key(|power| (power.len(), power.clone()));
        powers.dedup();
    }

    let linker = Linker { productions, functions, classes, numbers, powers };
    Machine {
        functions: kept.into_iter().map(|id| linker.function(id)).collect(),
        entries: functions.entries.iter().map(|&entry| linker.numbers[entry]).collect(),
        settled,
    }
}

struct Linker<'a> {
    productions: &'a Productions<'a>,
    functions: &'a Functions,
    classes: Classes,
    /// The machine's function for each draft.
    numbers: IdVec<FunctionId, FunctionId>,
    /// The binding powers of each of the machine's functions.
    powers: IdVec<FunctionId, Vec<TerminalSet>>,
}

impl Linker<'_> {
    fn function(&self, id: FunctionId) -> Function {
        let (task, draft) = (&self.functions.all[id].signature.task, &self.functions.all[id].draft);
        let mut first_of_class = FxHashMap::default();
        let mut merged = |node: NodeId| {
            *first_of_class.entry(self.classes[id][draft.resolve(node)]).or_insert(draft.resolve(node))
        };
        let merged: IdVec<NodeId, NodeId> = draft.nodes.ids().map(&mut merged).collect();
        let nodes =
            Node::renumber(draft.nodes.len(), merged[NodeId::START], |node| self.node(id, node, &merged));
        Function {
            rule: task.rule(0),
            goals: task.goals.iter().map(|goal| self.productions.slots(goal.iter().copied())).collect(),
            given: task.given_slots(self.productions),
            nodes,
            binding_powers: self.powers[self.numbers[id]].iter().cloned().collect(),
            part_at: None,
            counts_depth: false,
        }
    }

    fn node(&self, id: FunctionId, node: NodeId, merged: &IdVec<NodeId, NodeId>) -> Node {
        let function = &self.functions.all[id];
        match &function.draft.nodes[node] {
            DraftNode::Step(step, next) => Node::Step(step.clone(), merged[*next]),
            DraftNode::Return(goal) => Node::Return(*goal),
            DraftNode::Choice(choice) => Node::Choice(self.choice(self.numbers[id], choice, merged)),
            DraftNode::Test(test, next) => Node::Test(Test {
                function: self.numbers[function.callees[&node]],
                condition: test.condition.clone(),
                place: test.place,
                passed: merged[next[0]],
                failed: next.get(1).map(|&next| merged[next]),
            }),
            DraftNode::Call(site, next) => {
                let callee = self.numbers[function.callees[&node]];
                let power = self.powers[callee].iter().take_while(|&power| *power != site.min_power).count();
                let flat = site.chains || next.iter().any(|&next| only_returns_from(&function.draft, next));
                let call =
                    Call { function: callee, min_power: BindingPowerId::new(power), flat, side: site.side };
                match next[..] {
                    [only] => Node::Step(Step::Call(call), merged[only]),
                    _ => Node::Join(call, next.iter().map(|&next| merged[next]).collect()),
                }
            }
            DraftNode::Jump(_) | DraftNode::Conflict(..) | DraftNode::Abandoned => {
                unreachable!("the last round leaves no abandoned node, and jumps are resolved")
            }
        }
    }

    /// The choice with one arm for each destination.
    fn choice(&self, function: FunctionId, choice: &Choice, merged: &IdVec<NodeId, NodeId>) -> Choice {
        let (mut arms, mut arm_of) = (Vec::<Arm>::new(), FxHashMap::default());
        for Arm { terminals, checks_power, next } in &choice.arms {
            let checks_power = *checks_power && self.powers[function].iter().any(|it| it.overlaps(terminals));
            let next = merged[*next];
            let index = *arm_of.entry((next, checks_power)).or_insert(arms.len());
            match arms.get_mut(index) {
                Some(arm) => _ = arm.terminals.insert_all(terminals),
                None => arms.push(Arm { terminals: terminals.clone(), checks_power, next }),
            }
        }
        Choice { arms, otherwise: choice.otherwise.map(|next| merged[next]) }
    }
}

/// Whether every path from `node` returns with no further match or call.
fn only_returns_from(draft: &Draft, node: NodeId) -> bool {
    let (mut waiting, mut seen) = (vec![node], FxHashSet::default());
    while let Some(node) = waiting.pop() {
        match &draft.nodes[node] {
            DraftNode::Step(Step::Match(_), _) | DraftNode::Call(..) => return false,
            other => waiting.extend(other.successors().into_iter().filter(|&next| seen.insert(next))),
        }
    }
    true
}
