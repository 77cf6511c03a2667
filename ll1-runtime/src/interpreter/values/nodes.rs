//! The slots of `recover_S`, and the actions that give them their values.
//!
//! Errors propagate up the tree like exceptions. A node is invalid, and runs no action, if it has a missing
//! or invalid child, or skipped tokens between its children. The nearest enclosing rule that has a
//! `#[recover]` handles that: it takes the `#[recover]` value, and is valid again.

use super::{ActionCall, Code};
use crate::error::Error;
use crate::error::action::Failure;
use crate::interpreter::bytecode::Alternative;
use crate::interpreter::record;
use crate::interpreter::tables::Tables;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Valid,
    /// All of it was inserted by a repair. In an item sequence that is harmless.
    Missing,
    Invalid,
}

/// What a slot was made from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Content {
    /// It derives the empty string.
    Nothing,
    /// Only missing symbols.
    Missing,
    /// Missing symbols, and skipped tokens in their place.
    Skipped,
    /// At least one token that was matched.
    Tokens,
}

pub(super) struct Slot<V> {
    pub value: Option<Box<V>>,
    pub status: Status,
    pub content: Content,
    pub span: Range<usize>,
    /// From the end of the token before it to the start of the next, which may be its own first.
    pub gap: Range<usize>,
    /// Where skipped tokens start that stand just before it, and that no `#[recover]` covers yet.
    pub stray_start: Option<usize>,
    /// The rule that it is a node of.
    pub rule: Option<u32>,
}

/// Makes the slots of rules.
pub(super) struct Nodes<'a, V, E> {
    pub tables: &'a Tables<'a>,
    pub code: &'a mut dyn Code<V, E>,
    pub errors: Vec<Error<E>>,
    /// Skipped tokens that the next `#[recover]` rule to end will cover.
    pub stray: Option<Range<usize>>,
}

impl<V> Slot<V> {
    pub fn new(status: Status, content: Content, span: Range<usize>, gap: Range<usize>) -> Self {
        Self { value: None, status, content, span, gap, stray_start: None, rule: None }
    }

    pub fn has_extent(&self) -> bool {
        self.content >= Content::Skipped
    }
}

impl<V, E> Nodes<'_, V, E> {
    /// Gives an empty slot the span and status of an alternative with these children.
    pub fn join(&self, slot: &mut Slot<V>, alternative: u32, children: &[Slot<V>]) {
        let Alternative { rule, is_item_sequence, .. } =
            self.tables.bytecode.alternatives[alternative as usize];
        slot.rule = Some(rule);
        if let Some(first) = children.first() {
            slot.gap = first.gap.clone();
        }
        for child in children {
            let mut has_error = child.status == Status::Missing;
            if child.has_extent() && slot.has_extent() {
                // After a rewind, a later token may lie earlier.
                slot.span.end = slot.span.end.max(child.span.end);
                has_error |= child.stray_start.is_some();
            } else if child.has_extent() {
                (slot.span, slot.stray_start) = (child.span.clone(), child.stray_start);
            }
            // A missing separator does not invalidate a whole list.
            let status = if has_error && !is_item_sequence { Status::Missing } else { Status::Valid };
            slot.status =
                slot.status.max(if child.status == Status::Invalid { Status::Invalid } else { status });
            slot.content = slot.content.max(child.content);
        }
        if slot.status == Status::Missing && slot.content == Content::Tokens {
            slot.status = Status::Invalid;
        }
    }

    /// Gives the slot its value: the alternative's if all is well, or else that of its rule's `#[recover]`.
    pub fn finish(&mut self, slot: &mut Slot<V>, alternative: u32, children: &mut [Slot<V>], is_last: bool) {
        if !self.run_recover(slot, is_last) && slot.status == Status::Valid {
            self.run(slot, alternative as usize, children);
            if slot.status == Status::Invalid {
                self.run_recover(slot, is_last);
            }
        }
    }

    /// Runs the `#[recover]` of the slot's rule if it has one and the slot has an error in it or next to it.
    /// Says whether it ran.
    pub fn run_recover(&mut self, slot: &mut Slot<V>, is_last: bool) -> bool {
        let Some(rule) = slot.rule.filter(|&rule| self.tables.rules[rule as usize].recovers) else {
            return false;
        };
        let (before, after) = (slot.stray_start.take(), self.stray.take_if(|_| is_last));
        let is_absent = matches!(slot.content, Content::Missing | Content::Skipped);
        if slot.status == Status::Valid && !is_absent && before.is_none() && after.is_none() {
            return false;
        }
        if let Some(after) = after {
            slot.span = if slot.has_extent() { slot.span.start..after.end } else { after };
            slot.content = slot.content.max(Content::Skipped);
        }
        slot.span.start = before.unwrap_or(slot.span.start);
        self.run(slot, self.tables.bytecode.alternatives.len() + rule as usize, &mut []);
        true
    }

    fn run(&mut self, slot: &mut Slot<V>, number: usize, children: &mut [Slot<V>]) {
        match self.code.build(ActionCall { number, span: slot.span.clone(), children }) {
            Ok(value) => (slot.value, slot.status) = (value, Status::Valid),
            Err(failure) => self.fail(slot, failure),
        }
    }

    pub fn fail(&mut self, slot: &mut Slot<V>, failure: Failure<E>) {
        record(&mut self.errors, Error::of_action(failure, slot.span.clone()));
        (slot.value, slot.status) = (None, Status::Invalid);
    }
}
