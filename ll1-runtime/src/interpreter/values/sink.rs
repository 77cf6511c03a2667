//! The sink of `recover_S`, which keeps the value stack.

use super::nodes::{Content, Nodes, Slot, Status};
use super::{ActionCall, ValueLog};
use crate::error::Error;
use crate::interpreter::bytecode::Side;
use crate::interpreter::{Event, Input, Lexeme, Sink, Slots, record};
use crate::operands::{NOWHERE, span};
use crate::stretch::{Start, Stopped, Stops, Trail};
use crate::vocabulary::INVALID;
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Range;

pub(super) struct Values<'a, 'b, V, E> {
    pub slots: Slots<Slot<V>>,
    pub nodes: Nodes<'a, V, E>,
    /// The values of the user's tokens that have been pulled and not consumed.
    pub queue: &'b RefCell<VecDeque<Box<V>>>,
    pub previous_end: usize,
    /// Where the node of each active call starts. Empty nodes at its beginning lie there too.
    pub call_starts: Vec<usize>,
    /// The tokens skipped since the last slot.
    pub skipped: Option<Range<usize>>,
    pub stops: Stops<Option<Box<V>>>,
    pub log: ValueLog<E>,
}

impl<V, E> Sink for Values<'_, '_, V, E> {
    fn runs_actions(&self) -> bool {
        true
    }

    fn shift(&mut self, token: &Lexeme) {
        let gap = self.previous_end..token.span.start;
        let mut slot = Slot::new(Status::Valid, Content::Tokens, token.span.clone(), gap);
        slot.value = self.queue.borrow_mut().pop_front();
        slot.stray_start = self.nodes.stray.take().map(|stray| stray.start);
        self.slots.stack.push(slot);
        self.previous_end = token.span.end;
    }

    fn skip(&mut self, token: &Lexeme) {
        if token.terminal != INVALID {
            self.queue.borrow_mut().pop_front();
        }
        self.skipped.get_or_insert(token.span.clone()).end = token.span.end;
    }

    fn missing(&mut self, rule: Option<u32>) {
        let (content, span) = match self.skipped.take() {
            Some(span) => (Content::Skipped, span),
            None => (Content::Missing, self.previous_end..self.previous_end),
        };
        let status = if rule.is_some() { Status::Invalid } else { Status::Missing };
        let mut slot = Slot::new(status, content, span.clone(), self.previous_end..span.start);
        slot.rule = rule;
        self.nodes.run_recover(&mut slot, false);
        self.slots.stack.push(slot);
        self.previous_end = span.end;
    }

    fn invalidate_neighbour(&mut self) {
        self.nodes.stray = self.skipped.take();
        if let Some(previous) = self.slots.stack.last_mut() {
            self.nodes.run_recover(previous, true);
        }
    }

    fn event(&mut self, event: Event, next: usize) {
        let gap = self.previous_end..self.skipped.as_ref().map_or(next, |skipped| skipped.start);
        let inherited = self.call_starts.last().copied().unwrap_or(NOWHERE);
        let parent_start = |side, start| match side {
            Side::Inherited => inherited,
            Side::Next => start,
            Side::Previous => NOWHERE,
        };
        match event {
            Event::Enter { consumes: true, .. } => self.call_starts.push(gap.end),
            Event::Enter { given, side, .. } => {
                let first = self.slots.stack.get(self.slots.stack.len() - given);
                self.call_starts.push(parent_start(side, first.map_or(gap.end, |slot| slot.gap.end)));
            }
            Event::Leave => _ = self.call_starts.pop(),
            Event::Decide | Event::Loop { .. } => {}
            Event::Mark(mark) => {
                self.slots.run(&self.nodes.tables.bytecode, mark, |alternative, children, later| {
                    let gap = later.map_or(&gap, |later| &later.gap).clone();
                    let if_empty = span(gap.end.max(gap.start), gap.start, parent_start(mark.side, gap.end));
                    let mut slot = Slot::new(Status::Valid, Content::Nothing, if_empty, gap);
                    self.nodes.join(&mut slot, alternative, children);
                    self.nodes.finish(&mut slot, alternative, children, later.is_none());
                    slot
                })
            }
        }
    }

    fn holds(&mut self, guard: usize, token: &Lexeme) -> bool {
        let (tables, span) = (self.nodes.tables, token.span.clone());
        let mut lent = [Slot::new(Status::Valid, Content::Tokens, span.clone(), span.clone())];
        lent[0].value = self.queue.borrow_mut().pop_front();
        let number = tables.bytecode.alternatives.len() + tables.rules.len() + guard;
        let holds =
            matches!(self.nodes.code.build(ActionCall { number, span, children: &mut lent }), Ok(Some(_)));
        if let Some(value) = lent[0].value.take() {
            self.queue.borrow_mut().push_front(value);
        }
        holds
    }

    fn report(&mut self, error: Error<()>) {
        record(&mut self.nodes.errors, error.retyped());
    }

    fn run_stretch(&mut self, start: Start, input: &mut Input<'_>) -> Option<Stopped> {
        self.run_compiled(start, input)
    }

    fn trail(&self) -> Option<&Trail> {
        Some(&self.log.trail)
    }
}
