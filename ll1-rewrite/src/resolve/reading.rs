//! What an LR action means top-down: which alternatives it ends, and which then takes the token.
//!
//! For `if a if b go • else`, shifting ends nothing and the inner `if` takes the `else`. Reducing ends the
//! inner `if`, and the outer one takes it. Markers and inferred precedence are defined on these readings.

use super::Resolver;
use crate::lr::{Action, Ancestors, Core, Instance, Precedence, State};
use ll1_grammar::{AlternativeId, RuleId, Symbol, TerminalId};
use std::collections::BTreeSet;
use std::rc::Rc;

/// One action of a conflict, followed up to the token's shift.
pub(super) struct Reading {
    pub action: Action,
    /// The productions that end before the token, innermost first, with the operators that they carry.
    pub ended: Vec<(Instance, Option<Precedence>)>,
    /// The rules that end before the token, each with the stack position where it started.
    pub completed: BTreeSet<(usize, RuleId)>,
    /// The productions that take the token, each with the dot at which it does.
    pub takers: Vec<(Instance, usize)>,
    /// Those productions, and all that encloses them.
    pub enclosing: Ancestors,
}

impl Reading {
    /// The goals that end before the token, which then belongs to a caller.
    pub fn exits(&self) -> impl Iterator<Item = usize> {
        self.ended.iter().filter_map(|&((_, core), _)| Action::Reduce(core, None).accepted())
    }

    /// The productions that it ends or is in, innermost first.
    pub fn instances(&self) -> impl Iterator<Item = Instance> + Clone {
        self.ended.iter().map(|&(instance, _)| instance).chain(self.enclosing.instances.iter().copied())
    }

    /// Which of two readings takes the token inside a rule that the other has ended, if just one does.
    pub fn continuing_side(readings: [&Self; 2]) -> Option<usize> {
        let continues =
            |side: usize| !readings[side].enclosing.rules.is_disjoint(&readings[1 - side].completed);
        (continues(0) != continues(1)).then_some(usize::from(continues(1)))
    }
}

impl Resolver<'_> {
    /// Follows `action` on `token`, but not past the end of a production at which to `stop`.
    pub(super) fn read(
        &self,
        stack: &[Rc<State>],
        token: TerminalId,
        action: Action,
        stop: &dyn Fn(Instance) -> bool,
    ) -> Reading {
        let (automaton, top) = (self.automaton, stack.len() - 1);
        let (ended, completed, takers, enclosing) = Default::default();
        let mut reading = Reading { action, ended, completed, takers, enclosing };
        match action {
            Action::Reduce(core, operator) => {
                reading.ended.push(((top - automaton.symbols(core).len(), core), operator))
            }
            Action::Shift => {
                let shifted = automaton.goto(&stack[top], Symbol::Terminal(token), None);
                reading
                    .takers
                    .extend(shifted.kernel.iter().map(|it| ((top + 1 - it.dot, it.core), it.dot - 1)));
            }
        }
        let mut index = 0;
        while let Some(&(instance @ (start, core), _)) = reading.ended.get(index) {
            index += 1;
            let Some(rule) = automaton.rule(core).filter(|_| !stop(instance)) else { continue };
            if !reading.completed.insert((start, rule)) {
                continue;
            }
            for parent in &automaton.parents(stack, start, rule).kernel {
                let (instance, rest) = ((start + 1 - parent.dot, parent.core), automaton.rest(parent));
                if automaton.productions.can_start(rest, token) {
                    reading.takers.push((instance, parent.dot));
                }
                if automaton.productions.sets.all_nullable(rest)
                    && self.unknowns.may_hold(&parent.lookahead, token)
                {
                    reading.ended.push((instance, parent.operator));
                }
            }
        }
        let takers: Vec<Instance> = reading.takers.iter().map(|&(instance, _)| instance).collect();
        reading.enclosing = automaton.ancestors(stack, &takers, &|_, _| false);
        // The rule on top of the stack has ended too, unless the token extends it by left recursion.
        reading.completed.extend(top_rule(stack).filter(|top| !reading.enclosing.rules.contains(top)));
        reading
    }

    /// The alternatives that `token` enters below a taker.
    pub(super) fn entered(&self, core: Core, dot: usize, token: TerminalId) -> Vec<AlternativeId> {
        self.automaton.productions.entered(&self.automaton.symbols(core)[dot..], token)
    }
}

/// The rule on top of the stack, and where it started.
fn top_rule(stack: &[Rc<State>]) -> Option<(usize, RuleId)> {
    Some((stack.len().checked_sub(2)?, stack.last()?.accessed_by?.0.rule()?))
}
