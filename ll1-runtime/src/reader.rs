//! Reads text a token at a time, for the interpreter and for error messages.

use crate::text::{Lex, Piece, Text};
use crate::vocabulary::{END, terminal_of};
use core::ops::Range;

/// A text and the grammar's lexer.
pub(crate) struct Reader<'src, L = Lex> {
    lex: L,
    pub text: Text<'src>,
}

impl<'src, L: Fn(&mut Text<'_>, usize) -> (Piece, usize)> Reader<'src, L> {
    pub fn new(lex: L, text: &'src str) -> Self {
        Self::at(lex, Text::new(text))
    }

    pub fn at(lex: L, text: Text<'src>) -> Self {
        Self { lex, text }
    }

    /// The piece at `offset`, or the end of the input.
    pub fn piece(&mut self, offset: usize) -> (Piece, Range<usize>) {
        if offset >= self.text.text.len() {
            return (Piece::Token(END), offset..offset);
        }
        let (piece, end) = (self.lex)(&mut self.text, offset);
        (piece, offset..end)
    }

    /// The first piece from `offset` on that is not skipped.
    pub fn token(&mut self, mut offset: usize) -> (Piece, Range<usize>) {
        loop {
            match self.piece(offset) {
                (Piece::Skipped, span) => offset = span.end,
                token => return token,
            }
        }
    }

    /// The terminals from `offset` on, and then the end of the input for ever.
    pub fn terminals(&mut self, mut offset: usize) -> impl Iterator<Item = (u16, Range<usize>)> {
        core::iter::repeat_with(move || {
            let (piece, span) = self.token(offset);
            offset = span.end;
            (terminal_of(piece), span)
        })
    }
}

impl<'src> Reader<'src> {
    pub fn into_parts(self) -> (Lex, Text<'src>) {
        (self.lex, self.text)
    }
}
