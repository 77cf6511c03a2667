//! How the interpreter shares its input with compiled code.
//!
//! That code scans a plain text for itself, and the queue then drops what it has read. A filter's tokens, and
//! in a tree the user's, it takes from the queue.

use super::input::{Input, Lexeme, Source};
use super::read_ahead::Peeked;
use crate::stretch::Cursor;
use crate::text::Text;
use core::mem::swap;
use core::ops::Range;

impl<'a> Input<'a> {
    /// The scanner's cursor and the offset of the next token to be pulled, if compiled code can scan for
    /// itself.
    fn scanned(&mut self) -> Option<(&mut Text<'a>, &mut usize)> {
        match &mut self.source {
            Source::Text { reader, filtered: None, offset } => Some((&mut reader.text, offset)),
            Source::Modal { scout, offset, .. } => Some((&mut scout.text, offset)),
            Source::Text { .. } | Source::Tokens { .. } => None,
        }
    }

    pub(crate) fn is_scanned(&mut self) -> bool {
        self.scanned().is_some()
    }

    /// An offset from which a scanner finds the next token.
    pub(super) fn scanning_start(&mut self) -> usize {
        if self.scout().is_some() { self.get(0).from } else { self.get(0).span.start }
    }

    /// Where compiled code that reads ahead has the token at `index`.
    pub(super) fn compiled_position(&mut self, index: usize) -> usize {
        if self.is_scanned() { self.get(index).span.start } else { self.consumed + index }
    }

    /// Makes the token with `index` the next, unless it is. A scanner finds it from `offset` on.
    pub(super) fn move_to(&mut self, index: usize, offset: usize) {
        let read = index.checked_sub(core::mem::replace(&mut self.consumed, index));
        // In modes, compiled code may have cut the text into other tokens.
        let is_queued = |&read: &usize| {
            read == 0 || read < self.queue.len() && !matches!(self.source, Source::Modal { .. })
        };
        if let Some(read) = read.filter(is_queued) {
            self.queue.drain(..read);
        } else {
            self.queue.clear();
            if let Some((_, next)) = self.scanned() {
                *next = offset;
            }
        }
    }

    /// Records what the guards have made of the next token, having seen it with the context.
    pub(super) fn decide_for_good(&mut self, terminal: u16) {
        let span = self.get(0).span.clone();
        self.decide(0, terminal);
        if let Some(scout) = self.scout() {
            scout.decided = Some((span, terminal));
        }
    }

    /// A token that compiled code has consumed. In modes, it was read from the offset `from` on in `mode`.
    pub(super) fn read_again(
        &mut self,
        terminal: u16,
        span: Range<usize>,
        from: usize,
        mode: Option<u16>,
    ) -> Lexeme {
        let mut token = Lexeme { is_decided: true, ..Lexeme::new(terminal, span) };
        if let Some(scout) = self.scout() {
            let read = scout.token(from, mode.unwrap_or(scout.first_mode));
            (token.from, token.first_mode, token.last_mode) = (from, read.first_mode, read.last_mode);
        }
        token
    }

    #[inline]
    fn show(&mut self, text: &mut Text<'_>) {
        let token = self.get(0);
        (text.ahead, text.start, text.end) = (token.terminal, token.span.start, token.span.end);
    }
}

impl Cursor for Input<'_> {
    fn open(&mut self, text: &mut Text<'_>) {
        if self.is_scanned() {
            (text.start, text.mode) = (self.scanning_start(), self.get(0).first_mode);
        } else {
            self.show(text);
        }
        self.close(text);
    }

    fn close(&mut self, text: &mut Text<'_>) {
        if let Some((own, _)) = self.scanned() {
            swap(&mut own.dead_ends, &mut text.dead_ends);
        }
    }

    fn advance(&mut self, text: &mut Text<'_>) {
        self.consume();
        self.show(text);
    }

    fn index(&self) -> usize {
        self.consumed
    }

    fn peek(&mut self, index: usize) -> Peeked {
        Peeked::indexed(self.terminal(index - self.consumed), index)
    }
}
