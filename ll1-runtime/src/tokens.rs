//! The compiled parser's cursor over the user's own tokens.

use crate::buffered::Buffered;
use crate::error::build::Fault;
use crate::error::found::Found;
use crate::error::{Error, Neighbours};
use crate::interpreter::Lexeme;
use crate::token_items::{Held, IntoToken};
use crate::vocabulary::{END, INVALID, Vocabulary};
use alloc::string::String;
use core::marker::PhantomData;
use core::mem::take;
use core::ops::Range;

/// The items still to come, which give tokens of type `T`, and where the one last pulled lies.
///
/// Tokens that bring no spans are counted, and only `start` is kept for them.
pub struct Tokens<I, T> {
    /// The items not yet pulled.
    pub items: I,
    /// Where the token last pulled starts. To the parser it is the next token.
    pub start: usize,
    end: usize,
    previous_end: usize,
    has_ended: bool,
    /// In a grammar whose guards read the context, whether they have seen the token last pulled.
    pub is_decided: bool,
    /// The lexer's message for the last item that was an error.
    lexer_error: String,
    token: PhantomData<fn() -> T>,
}

impl<T, I: Iterator<Item: IntoToken<T>>> Tokens<I, T> {
    /// Whether the items bring their own spans.
    const SPANNED: bool = <I::Item as IntoToken<T>>::SPANNED;

    /// A cursor before the first token, which is not pulled yet.
    #[inline]
    pub fn new(items: I) -> Self {
        // Counting from here makes the first index zero.
        let (start, lexer_error) = (usize::MAX, String::new());
        Self {
            items,
            start,
            end: 0,
            previous_end: 0,
            has_ended: false,
            is_decided: false,
            lexer_error,
            token: PhantomData,
        }
    }

    /// Moves on by one item, and gives the terminal that `receive` makes of its token, or `INVALID`.
    ///
    /// The end of the input is an empty span after the last. Only fused items may be pulled beyond it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pull(&mut self, receive: impl FnOnce(T) -> u16) -> u16 {
        let Some(item) = self.items.next() else { return self.pull_end() };
        let (token, span) = item.into_token();
        match span {
            Some(span) => (self.previous_end, self.start, self.end) = (self.end, span.start, span.end),
            None => self.start = self.start.wrapping_add(1),
        }
        match token {
            Ok(token) => receive(token),
            Err(lexer_error) => {
                self.lexer_error = lexer_error;
                INVALID
            }
        }
    }

    /// Like [`Tokens::pull`], for the interpreter.
    pub(crate) fn pull_lexeme(&mut self, receive: impl FnOnce(T) -> u16) -> Lexeme {
        let terminal = self.pull(receive);
        let lexer_error = (terminal == INVALID).then(|| take(&mut self.lexer_error).into_boxed_str());
        Lexeme { lexer_error, ..Lexeme::new(terminal, self.span()) }
    }

    #[inline]
    fn pull_end(&mut self) -> u16 {
        if !core::mem::replace(&mut self.has_ended, true) {
            self.previous_end = self.end;
            self.start = if Self::SPANNED { self.end } else { self.start.wrapping_add(1) };
        }
        END
    }

    /// Where the token before the one last pulled ended.
    #[inline(always)]
    pub fn previous_end(&self) -> usize {
        if Self::SPANNED { self.previous_end } else { self.start }
    }

    /// Where the token last pulled lies.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.start..if Self::SPANNED { self.end } else { self.start + usize::from(!self.has_ended) }
    }

    /// The error of a parser whose next token is `found`: a terminal, `UNKNOWN` or `INVALID`.
    #[cold]
    #[inline(never)]
    pub fn error<E>(
        &self,
        vocabulary: &Vocabulary<'static>,
        found: u16,
        expected: &[u64],
        fault: Fault<E>,
    ) -> Error<E> {
        let previous_end = Some(self.previous_end).filter(|&end| Self::SPANNED && end > 0);
        let around = Neighbours { previous_end, found, next: None };
        let found = match found {
            // A predicate may have refused the end of the input, while the last token is still held.
            _ if self.has_ended => Found::terminal(vocabulary, END),
            INVALID => Found::invalid(&self.lexer_error),
            _ => Found::terminal(vocabulary, found),
        };
        let mut error = Error::new(vocabulary, fault, (found, self.span()), expected);
        error.find_missing_token(vocabulary, expected, around);
        error.counting_tokens(!Self::SPANNED)
    }
}

impl<T, I: Iterator<Item: IntoToken<T>>> Tokens<Buffered<I, T>, T> {
    /// Puts back the token last pulled, which is `terminal`. Unless that is the end or an error, `token`
    /// holds it.
    pub fn put_back(&mut self, terminal: u16, token: Option<T>) {
        let lexer_error = (terminal == INVALID).then(|| take(&mut self.lexer_error).into_boxed_str());
        let (lexeme, previous_end) =
            (Lexeme { lexer_error, ..Lexeme::new(terminal, self.span()) }, self.previous_end);
        self.put_back_lexeme(lexeme, || token);
        self.end = previous_end;
    }

    /// Like [`Tokens::put_back`], for the interpreter. It must then [resume](Tokens::resume).
    pub(crate) fn put_back_lexeme(&mut self, lexeme: Lexeme, token: impl FnOnce() -> Option<T>) {
        let token = match lexeme.lexer_error {
            Some(message) => Some(Err(message.into())),
            None if lexeme.terminal == END => None,
            None => token().map(Ok),
        };
        (self.start, self.has_ended) = (lexeme.span.start.wrapping_sub(1), false);
        if let Some(token) = token {
            self.items.put_back(Held::of(token, Self::SPANNED.then_some(lexeme.span)));
        }
    }

    /// Says where the token before the next one ended.
    pub(crate) fn resume(&mut self, previous_end: usize) {
        self.end = previous_end;
    }
}
