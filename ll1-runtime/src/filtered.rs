//! What a `filter` gives, as both parsers read it.
//!
//! A filter is the user's code, so nothing is assumed of its tokens: their spans are put in order, and a kind
//! that is no terminal is an invalid token.

use crate::interpreter::read_ahead::Peeked;
use crate::lexer::Token;
use crate::text::Text;
use crate::vocabulary::{END, INVALID};
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use core::ops::Range;

/// How many tokens are taken from the filter at a time, so that it can be inlined into one loop.
const BATCH: usize = 32;

/// The terminals and spans of the tokens that have not been pulled yet.
type Queue = VecDeque<(u16, Range<usize>)>;

/// The terminals that a filter makes of a text.
pub struct Filtered<'src> {
    source: &'src str,
    /// Adds a batch of tokens to the queue, and says whether there may be more.
    fill: Box<dyn FnMut(&mut Queue) -> bool + 'src>,
    queue: Queue,
    pulled: usize,
    /// The token last pulled.
    pub(crate) terminal: u16,
    /// The one before that.
    pub(crate) previous: u16,
    end: usize,
}

impl<'src> Filtered<'src> {
    /// `number` gives the number of a kind, and `skipped` is that of skipped text.
    pub fn new<K: Copy>(
        source: &'src str,
        tokens: impl Iterator<Item = Token<'src, K>> + 'src,
        number: impl Fn(K) -> u16 + 'src,
        skipped: u16,
    ) -> Self {
        let mut tokens = tokens.fuse();
        let fill = move |queue: &mut Queue| {
            (0..BATCH).all(|_| {
                let Some(token) = tokens.next() else { return false };
                assert!(core::ptr::eq(token.source(), source), "the filter made a token of another text");
                let kind = number(token.kind());
                let terminal = if (1..skipped).contains(&kind) { kind } else { INVALID };
                if kind != skipped {
                    queue.push_back((terminal, token.span()));
                }
                true
            })
        };
        Self {
            source,
            fill: Box::new(fill),
            queue: VecDeque::new(),
            pulled: 0,
            terminal: END,
            previous: END,
            end: 0,
        }
    }

    /// The next token, and then the end of the input for ever. It starts no earlier than the last one ended.
    #[inline]
    pub(crate) fn pull(&mut self) -> (u16, Range<usize>) {
        self.pulled += 1;
        while self.queue.is_empty() && (self.fill)(&mut self.queue) {}
        let (terminal, span) = self.queue.pop_front().unwrap_or((END, self.source.len()..self.source.len()));
        let start = span.start.max(self.end);
        (self.previous, self.terminal, self.end) = (self.terminal, terminal, span.end.max(start));
        (terminal, start..self.end)
    }

    /// The index of the token last pulled.
    pub fn last_index(&self) -> usize {
        self.pulled - 1
    }

    /// The token with a later `index`.
    pub fn peek(&mut self, index: usize) -> Peeked {
        while self.queue.len() <= index - self.pulled && (self.fill)(&mut self.queue) {}
        Peeked::indexed(self.queue.get(index - self.pulled).map_or(END, |&(terminal, _)| terminal), index)
    }

    /// Moves the compiled parser's cursor to the next token.
    #[inline]
    pub fn advance(&mut self, text: &mut Text<'_>) {
        (text.ahead, Range { start: text.start, end: text.end }) = self.pull();
    }
}
