//! Walks from LR items up to the items that predicted them, which recovers the top-down view of a stack.
//!
//! The parents of a rule that started at stack position `p` are the kernel of `goto(stack[p], rule)`. For the
//! stack `if S` and the item `S = "if" S • "else" S`, they are the items that wait for an `S` before the
//! `if`.

use super::{Automaton, Core, Item, State};
use crate::machine::Side;
use ll1_grammar::{RuleId, Symbol};
use std::collections::BTreeSet;
use std::rc::Rc;

/// A production in progress: the stack position where it started, and which it is.
pub(crate) type Instance = (usize, Core);

/// What encloses some items.
#[derive(Default)]
pub(crate) struct Ancestors {
    /// The productions, nearest first, starting with the items' own. Left-recursive ones that may or may
    /// not come to enclose them are left out.
    pub instances: Vec<Instance>,
    /// The rules, each with the stack position where it started.
    pub rules: BTreeSet<(usize, RuleId)>,
}

impl Automaton<'_> {
    /// The items that wait for a `rule` that started at `start`, with their dots moved past it.
    pub fn parents(&self, stack: &[Rc<State>], start: usize, rule: RuleId) -> Rc<State> {
        self.goto(&stack[start], Symbol::Rule(rule), None)
    }

    /// Whether `item` has matched only a left corner of its own cycle, as `E = E • "+" E` has.
    pub fn is_loop_item(&self, item: &Item) -> bool {
        item.dot == 1 && item.core.alternative().is_some_and(|id| self.productions.is_left_recursive(id))
    }

    /// What encloses `instances`, up to and including the rules at which to `stop`.
    pub fn ancestors(
        &self,
        stack: &[Rc<State>],
        instances: &[Instance],
        stop: &dyn Fn(usize, RuleId) -> bool,
    ) -> Ancestors {
        let mut found = Ancestors { instances: instances.to_vec(), rules: BTreeSet::new() };
        let (mut queue, mut index) = (instances.to_vec(), 0);
        while let Some(&(start, core)) = queue.get(index) {
            index += 1;
            let Some(rule) = self.rule(core) else { continue };
            if !found.rules.insert((start, rule)) || stop(start, rule) {
                continue;
            }
            for parent in &self.parents(stack, start, rule).kernel {
                let instance = (start + 1 - parent.dot, parent.core);
                queue.push(instance);
                found.instances.extend((!self.is_loop_item(parent)).then_some(instance));
            }
        }
        found
    }

    /// Which neighbour a `rule` that started at `start` lies next to if it is empty.
    pub fn side(&self, stack: &[Rc<State>], mut start: usize, rule: RuleId) -> Side {
        let sets = &self.productions.sets;
        let (mut rules, mut index) = (vec![rule], 0);
        while let Some(&rule) = rules.get(index).filter(|&&rule| sets.nullable[rule]) {
            index += 1;
            let parents = self.parents(stack, start, rule);
            let Some(parent) = parents.kernel.iter().find(|item| !self.is_loop_item(item)) else {
                for rule in parents.kernel.iter().filter_map(|item| self.rule(item.core)) {
                    rules.extend((!rules.contains(&rule)).then_some(rule));
                }
                continue;
            };
            let (before, after) = self.symbols(parent.core).split_at(parent.dot);
            if !sets.all_nullable(before) {
                return Side::Previous;
            } else if !sets.all_nullable(after) {
                return Side::Next;
            }
            let Some(rule) = self.rule(parent.core) else { return Side::Inherited };
            (start, rules, index) = (start + 1 - parent.dot, vec![rule], 0);
        }
        Side::Next
    }
}
