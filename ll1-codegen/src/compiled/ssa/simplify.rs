//! Two SSA clean-ups: removal of trivial phis, and dead code elimination by marking live values.
//!
//! A phi, here a block parameter, is trivial if it only ever receives itself or one other value (Braun and
//! others, *Simple and Efficient Construction of Static Single Assignment Form*, CC 2013). Dead code
//! elimination also removes the lists and spans that no action reads, so a recogniser allocates nothing.

use super::{Block, BlockId, Exit, Operation, Ssa, Stop, ValueId};
use crate::scope::Scope;
use ll1_grammar::{Id, IdVec, graph};

/// Afterwards every parameter that jumps fill can get two different values.
pub(super) fn remove_trivial_phis(ssa: &mut Ssa) {
    let mut incoming: IdVec<ValueId, Vec<ValueId>> = ssa.values.map(|_| Vec::new());
    for block in ssa.blocks.iter() {
        if let Exit::Jump(target, arguments) = &block.exit {
            for (&parameter, &argument) in ssa.blocks[*target].parameters.iter().zip(arguments) {
                incoming[parameter].push(argument);
            }
        }
    }
    let mut same_as: IdVec<ValueId, ValueId> = ssa.values.ids().collect();
    let resolve = |same_as: &IdVec<ValueId, ValueId>, mut value: ValueId| {
        while same_as[value] != value {
            value = same_as[value];
        }
        value
    };
    let mut open: Vec<ValueId> = incoming.ids().filter(|&value| !incoming[value].is_empty()).collect();
    loop {
        let before = open.len();
        open.retain(|&parameter| {
            let mut sources =
                incoming[parameter].iter().map(|&it| resolve(&same_as, it)).filter(|&it| it != parameter);
            let only = sources.next().filter(|&first| sources.all(|other| other == first));
            same_as[parameter] = only.unwrap_or(parameter);
            only.is_none()
        });
        if open.len() == before {
            break;
        }
    }
    retain_parameters(ssa, |parameter| same_as[parameter] == parameter);
    for block in ssa.blocks.iter_mut() {
        block.replace_reads(|value| resolve(&same_as, value));
    }
}

/// Afterwards only steps with an effect, and the values that they need, are left.
pub(super) fn eliminate_dead_code(ssa: &mut Ssa, scope: &Scope<'_>) {
    let has_effect = |operation: &Operation| match *operation {
        Operation::Match { .. } | Operation::Call(_) | Operation::Refuse(_) | Operation::Decide => true,
        Operation::CheckToken | Operation::CheckDepth | Operation::Trail(..) | Operation::Node { .. } => true,
        Operation::Build(alternative) => scope.program.grammar.alternatives[alternative].has_action,
        _ => false,
    };
    let mut needs: graph::Graph<ValueId> = ssa.values.map(|_| Vec::new());
    let mut wanted = ssa.blocks[BlockId::new(0)].parameters.clone();
    // Caller and callee must agree on the fields of a joined function's result.
    wanted.extend(ssa.goals.keys().flat_map(|&variant| &ssa.variants[variant]));
    let frames = ssa.frames.values().filter_map(|frame| frame.stop.as_ref());
    wanted.extend(ssa.blocks.iter().flat_map(Block::stops).chain(frames).flat_map(Stop::reads));
    let mut pair = |needing: &[ValueId], needed: &[ValueId]| {
        for (&value, &source) in needing.iter().zip(needed) {
            needs[value].push(source);
        }
    };
    for block in ssa.blocks.iter() {
        for statement in &block.statements {
            let inputs = &statement.inputs;
            match (&statement.operation, statement.output) {
                (operation, _) if has_effect(operation) => wanted.extend(inputs),
                (Operation::Pack(variant) | Operation::Suspend(variant), _) => {
                    pair(&ssa.variants[*variant], inputs)
                }
                (Operation::Push, _) => pair(&inputs[..1], &inputs[1..]),
                (_, Some(output)) => pair(&vec![output; inputs.len()], inputs),
                (_, None) => {}
            }
        }
        match &block.exit {
            Exit::Jump(target, arguments) => pair(&ssa.blocks[*target].parameters, arguments),
            Exit::Choice(choice) => wanted.extend(choice.min_power.map(|(min_power, _)| min_power)),
            Exit::Return(value) | Exit::Test(_, value, ..) => wanted.extend(value),
            Exit::Dispatch(packed, _) => wanted.push(*packed),
            Exit::Resume(..) | Exit::Stop(_) => {}
        }
        for &(variant, case) in block.exit.cases() {
            pair(&ssa.blocks[case].parameters, &ssa.variants[variant]);
        }
    }
    let mut used = graph::reachable(&needs, wanted);
    // A case binds every field that is left, even one that only another case reads.
    for &(variant, case) in ssa.blocks.iter().flat_map(|block| block.exit.cases()) {
        for (&parameter, &field) in ssa.blocks[case].parameters.iter().zip(&ssa.variants[variant]) {
            used[parameter] = used[field];
        }
    }

    retain_parameters(ssa, |parameter| used[parameter]);
    for block in ssa.blocks.iter_mut() {
        block.statements.retain_mut(|statement| {
            statement.output = statement.output.filter(|&output| used[output]);
            match statement.operation {
                Operation::Pack(variant) | Operation::Suspend(variant) => {
                    retain_parallel(&mut statement.inputs, &ssa.variants[variant], |field| used[field]);
                    true
                }
                Operation::Push => used[statement.inputs[0]],
                ref operation => statement.output.is_some() || has_effect(operation),
            }
        });
    }
    for fields in ssa.variants.iter_mut() {
        fields.retain(|&field| used[field]);
    }
}

/// Keeps the parameters that `keep` accepts, and the arguments for them.
fn retain_parameters(ssa: &mut Ssa, keep: impl Fn(ValueId) -> bool) {
    let parameters = ssa.blocks.map(|block| block.parameters.clone());
    for block in ssa.blocks.iter_mut() {
        block.parameters.retain(|&parameter| keep(parameter));
        if let Exit::Jump(target, arguments) = &mut block.exit {
            retain_parallel(arguments, &parameters[*target], &keep);
        }
    }
}

/// Keeps each of `values` whose counterpart `keep` accepts.
fn retain_parallel(values: &mut Vec<ValueId>, counterparts: &[ValueId], keep: impl Fn(ValueId) -> bool) {
    let mut counterparts = counterparts.iter();
    values.retain(|_| counterparts.next().is_some_and(|&counterpart| keep(counterpart)));
}
