//! Gives the slots of `recover_S` to compiled code, and takes those that it leaves.
//!
//! That code holds only typed values, so it gets only slots that no repair has touched.

use super::nodes::{Content, Slot, Status};
use super::sink::Values;
use crate::interpreter::Input;
use crate::interpreter::bytecode::Operation;
use crate::operands::NOWHERE;
use crate::stretch::{Left, Received, Start, Step, Stopped};
use alloc::vec::Vec;

impl<V, E> Values<'_, '_, V, E> {
    pub(super) fn run_compiled(&mut self, start: Start, input: &mut Input<'_>) -> Option<Stopped> {
        let (first, tables) = (self.slots.stack.len() - start.slots, self.nodes.tables);
        let slots = &mut self.slots.stack[first..];
        let is_plain = |(index, slot): (usize, &Slot<V>)| {
            slot.status == Status::Valid
                && matches!(slot.content, Content::Nothing | Content::Tokens)
                && (index == 0 || slot.stray_start.is_none())
        };
        let is_sound =
            self.skipped.is_none() && self.nodes.stray.is_none() && slots.iter().enumerate().all(is_plain);
        if !is_sound || !self.nodes.code.can_run() {
            return None;
        }
        let stray_start = slots.first().and_then(|slot| slot.stray_start);
        self.stops.received.clear();
        self.stops.received.extend(self.slots.stack.drain(first..).map(|slot| {
            let (start, end) = if slot.has_extent() {
                (slot.span.start, slot.span.end)
            } else {
                (slot.gap.end, slot.gap.start)
            };
            Received { value: slot.value, before: slot.gap.start, start, end }
        }));
        let before = self.stops.received.first().map_or(self.previous_end, |slot| slot.before);
        let node_start = self.call_starts.last().copied().unwrap_or(NOWHERE);
        let start = Start { node_start, previous_end: self.previous_end, ..start };
        self.log.trail.clear();
        self.nodes.code.run(start, input, &mut self.stops, &mut self.log);

        let stopped = self.stops.stopped(tables.terminal_count())?;
        let (trail, tokens) = (&self.log.trail, self.log.trail.token_count);
        let terminal = trail.window().0.rev().find_map(|index| match trail.step(index) {
            Step::Matched(address) => Some(tables.bytecode.terminal_at(address)),
            Step::Called(_) | Step::Returned(_) => None,
        });
        let last = tokens.checked_sub(1).map(|last| (terminal.unwrap_or_default(), trail.span(last).end));
        self.previous_end = last.map_or(self.previous_end, |(_, end)| end);
        self.take_slots(before, stray_start);
        Some(Stopped { tokens, last, ..stopped })
    }

    /// `before` is where the token before the stretch's slots ended, and `stray_start` belongs to the first.
    fn take_slots(&mut self, mut before: usize, mut stray_start: Option<usize>) {
        let (tables, mut is_entered) = (self.nodes.tables, false);
        let (bytecode, rule_of) =
            (&tables.bytecode, |symbol: u32| symbol.checked_sub(tables.terminal_count().into()));
        for left in self.stops.drain().collect::<Vec<_>>() {
            let slot = match left {
                Left::Frame { address, node_start } => {
                    self.call_starts.extend(is_entered.then_some(node_start));
                    let landing = bytecode.instructions[address as usize].1;
                    is_entered = matches!(bytecode.instructions[landing as usize].0, Operation::Leave);
                    continue;
                }
                Left::Deferred { alternative, outermost } => {
                    self.slots.defer(bytecode, alternative, outermost);
                    continue;
                }
                Left::Slot { symbol, value, start, end } if start < end || rule_of(symbol).is_none() => {
                    let slot =
                        Slot::new(Status::Valid, Content::Tokens, start..end, before.min(start)..start);
                    Slot { value, rule: rule_of(symbol), stray_start: stray_start.take(), ..slot }
                }
                Left::Slot { symbol, value, start, end } => {
                    let slot = Slot::new(Status::Valid, Content::Nothing, end..end, end..start);
                    Slot { value, rule: rule_of(symbol), ..slot }
                }
                Left::Failed { symbol } => {
                    let (failure, span) = self.log.failure.take().expect("an action has failed");
                    let content = if span.is_empty() { Content::Nothing } else { Content::Tokens };
                    let mut slot =
                        Slot::new(Status::Valid, content, span.clone(), before.min(span.start)..span.start);
                    (slot.rule, slot.stray_start) = (rule_of(symbol), stray_start.take());
                    self.nodes.fail(&mut slot, failure);
                    self.nodes.run_recover(&mut slot, false);
                    slot
                }
            };
            before = before.max(slot.span.end);
            self.slots.stack.push(slot);
        }
    }
}
