//! The lookahead buffer: tokens that have been read, from text or from the user's iterator, and not consumed.

use super::bytecode::Bytecode;
use super::decisions::Decisions;
use super::executor::State;
use super::read_ahead::{Peeked, Question};
use super::scout::Scout;
use super::tables::Guard;
use crate::error::found::Found;
use crate::error::{Error, Neighbours, locate};
use crate::filtered::Filtered;
use crate::reader::Reader;
use crate::scan::Lexicon;
use crate::text::{Lex, Text};
use crate::token_items::IntoToken;
use crate::tokens::Tokens;
use crate::vocabulary::{Vocabulary, terminal_of};
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

/// About the most tokens of a text that are read before they are needed.
const MAX_BATCH: usize = 32;

/// A token without its value.
#[derive(Clone)]
pub(crate) struct Lexeme {
    pub terminal: u16,
    pub span: Range<usize>,
    /// The message of the user's lexer, if this is an error from it.
    pub lexer_error: Option<Box<str>>,
    /// In a text that is read in modes, where the text that was skipped before it starts.
    pub from: usize,
    /// The mode there.
    pub first_mode: u16,
    /// The mode at its own start.
    pub last_mode: u16,
    /// Whether the guards have seen it.
    pub is_decided: bool,
}

impl Lexeme {
    pub fn new(terminal: u16, span: Range<usize>) -> Self {
        Self { terminal, span, lexer_error: None, from: 0, first_mode: 0, last_mode: 0, is_decided: false }
    }

    /// As reading ahead has it in a text that is read in modes.
    pub(super) fn peeked(&self) -> Peeked {
        Peeked { terminal: self.terminal, start: self.span.start, end: self.span.end, mode: self.last_mode }
    }
}

/// Where an error stands.
#[derive(Clone, Copy)]
pub(super) struct ErrorPlace {
    /// The first token that does not start before it.
    pub index: usize,
    /// See [`Input::position`].
    pub position: usize,
    mode: u16,
}

/// How a text is cut into tokens.
pub enum Tokeniser<'a> {
    /// By the longest match of any pattern.
    Plain(Lex),
    /// By a filter, over the tokens of this lexer.
    Filtered(Lex, Filtered<'a>),
    /// In the modes of a lexicon, from the entry point with this index. The function is its `read`.
    Modal(Lex, &'a Lexicon<'a>, &'a [Guard], usize),
}

impl Tokeniser<'_> {
    /// What reads the single pieces of `source`.
    pub(crate) fn reader<'src>(&self, source: &'src str) -> Reader<'src> {
        match *self {
            Self::Plain(lex) | Self::Filtered(lex, _) => Reader::new(lex, source),
            Self::Modal(lex, lexicon, _, entry) => Reader::at(lex, lexicon.open(source, entry)),
        }
    }
}

pub(super) enum Source<'a> {
    Text {
        reader: Reader<'a>,
        filtered: Option<Filtered<'a>>,
        offset: usize,
    },
    /// `mode` is that of the next token to be pulled, and `start` the offset before the first.
    Modal {
        scout: Scout<'a>,
        start: usize,
        offset: usize,
        mode: u16,
    },
    Tokens {
        pull: Box<dyn FnMut() -> Lexeme + 'a>,
        spanned: bool,
    },
}

/// A queue of tokens that fills on demand. Index zero is the next to be consumed, and the end of the
/// input repeats for ever.
pub(crate) struct Input<'a> {
    pub(super) source: Source<'a>,
    pub(super) queue: VecDeque<Lexeme>,
    /// How many tokens have been consumed.
    pub(super) consumed: usize,
    pub(super) decisions: Decisions,
}

impl<'a> Input<'a> {
    fn new(source: Source<'a>) -> Self {
        Self { source, queue: VecDeque::new(), consumed: 0, decisions: Decisions::default() }
    }

    pub fn text(tokeniser: Tokeniser<'a>, text: &'a str) -> Self {
        let reader = tokeniser.reader(text);
        let Text { start, mode, .. } = reader.text;
        let source = match tokeniser {
            Tokeniser::Plain(_) => Source::Text { reader, filtered: None, offset: start },
            Tokeniser::Filtered(_, filtered) => {
                Source::Text { reader, filtered: Some(filtered), offset: start }
            }
            Tokeniser::Modal(_, lexicon, guards, entry) => {
                Source::Modal { scout: Scout::new(lexicon, guards, entry, text), start, offset: start, mode }
            }
        };
        Self::new(source)
    }

    /// The user's tokens, each of which `classify` is given once, in order.
    pub fn tokens<T: 'a, I>(items: I, mut classify: impl FnMut(T) -> u16 + 'a) -> Self
    where
        I: Iterator<Item: IntoToken<T>> + 'a,
    {
        let mut tokens = Tokens::new(items.fuse());
        Self::pulling(<I::Item as IntoToken<T>>::SPANNED, move || tokens.pull_lexeme(&mut classify))
    }

    /// The user's tokens as `pull` gives them. Unless they are `spanned`, their spans count tokens.
    pub fn pulling(spanned: bool, pull: impl FnMut() -> Lexeme + 'a) -> Self {
        Self::new(Source::Tokens { pull: Box::new(pull), spanned })
    }

    #[inline]
    pub fn get(&mut self, index: usize) -> &Lexeme {
        while self.queue.len() <= index {
            self.pull();
        }
        &self.queue[index]
    }

    #[inline(never)]
    fn pull(&mut self) {
        match &mut self.source {
            // A queue that is long will probably grow on, so it does that in batches.
            Source::Text { reader, filtered: None, offset } => {
                self.queue.extend((0..=self.queue.len().min(MAX_BATCH * 4) / 4).map(|_| {
                    let (piece, span) = reader.token(*offset);
                    *offset = span.end;
                    Lexeme::new(terminal_of(piece), span)
                }));
            }
            Source::Text { filtered: Some(filtered), .. } => {
                let tokens = (0..MAX_BATCH).map(|_| filtered.pull());
                self.queue.extend(tokens.map(|(terminal, span)| Lexeme::new(terminal, span)));
            }
            Source::Modal { scout, offset, mode, .. } => {
                let token = scout.token(*offset, *mode);
                // Unless the parser steers it, the next token is one after an error.
                (*offset, *mode) = (token.span.end, scout.lexicon.neighbours(token.last_mode));
                self.queue.push_back(token);
            }
            Source::Tokens { pull, .. } => self.queue.push_back(pull()),
        }
    }

    #[inline]
    pub(super) fn terminal(&mut self, index: usize) -> u16 {
        self.get(index).terminal
    }

    /// What reads the text, if it is read in modes.
    pub(super) fn scout(&mut self) -> Option<&mut Scout<'a>> {
        if let Source::Modal { scout, .. } = &mut self.source { Some(scout) } else { None }
    }

    /// Makes the token at `index` the one that comes next in `state`. If it was read in another mode, it and
    /// all after it are dropped.
    #[inline]
    pub(super) fn steer(&mut self, index: usize, state: &State) {
        let Source::Modal { scout, offset, mode, .. } = &mut self.source else { return };
        match self.queue.get(index) {
            Some(token) if token.first_mode == scout.mode_of(state) => return,
            Some(token) => *offset = token.from,
            None => {}
        }
        *mode = scout.mode_of(state);
        self.queue.truncate(index);
    }

    /// Records what the guards make of the token at `index`.
    pub(super) fn decide(&mut self, index: usize, terminal: u16) {
        (self.queue[index].terminal, self.queue[index].is_decided) = (terminal, true);
    }

    /// The whole text, unless the input is the user's tokens.
    fn source_text(&self) -> Option<&'a str> {
        match &self.source {
            Source::Text { reader: Reader { text, .. }, .. }
            | Source::Modal { scout: Scout { text, .. }, .. } => Some(text.text),
            Source::Tokens { .. } => None,
        }
    }

    /// The terminals from `index` on.
    pub(super) fn terminals(&mut self, index: usize) -> impl Iterator<Item = u16> {
        (index..).map(|index| self.terminal(index))
    }

    /// Where reading ahead has the token at `index`. In modes, each reading cuts the text into tokens of its
    /// own.
    pub(super) fn position(&mut self, index: usize) -> usize {
        if self.scout().is_some() { self.get(index).span.start } else { self.consumed + index }
    }

    /// Whether a test holds at the token at `index`.
    pub(super) fn holds(&mut self, bytecode: &Bytecode<'_>, test: Question, index: usize) -> bool {
        let (mut decisions, consumed, token) =
            (core::mem::take(&mut self.decisions), self.consumed, self.get(index).clone());
        decisions.read_ahead.pass(self.position(0));
        let holds = match self.scout() {
            Some(scout) => {
                decisions.holds(bytecode, test, token.peeked(), &mut |from, mode| scout.peek(from, mode))
            }
            None => {
                let mut peek = |position, _| Peeked::indexed(self.terminal(position - consumed), position);
                decisions.holds(bytecode, test, peek(consumed + index, 0), &mut peek)
            }
        };
        self.decisions = decisions;
        holds
    }

    /// Moves an error that was met at the token at `index` to the furthest failure, and makes `expected`
    /// right for it.
    pub(super) fn place_error(&mut self, index: usize, expected: &mut [u64]) -> ErrorPlace {
        let (position, mode) = (self.position(index), self.get(index).last_mode);
        let (mode, position) = self.decisions.read_ahead.place_modal_error((mode, position), expected);
        if let Some(scout) = self.scout() {
            scout.lexicon.remove_blocked(mode, expected);
        }
        let index = (index..).find(|&index| self.position(index) >= position).unwrap_or(index);
        ErrorPlace { index, position, mode }
    }

    /// The place of an error that stands at the token at `index`.
    pub(super) fn place_of(&mut self, index: usize) -> ErrorPlace {
        ErrorPlace { index, position: self.position(index), mode: self.get(index).last_mode }
    }

    #[inline]
    pub(super) fn consume(&mut self) -> Lexeme {
        self.get(0);
        self.consumed += 1;
        self.queue.pop_front().expect("the queue has just been filled")
    }

    /// Undoes the consumption of `tokens`.
    pub(crate) fn put_back(&mut self, tokens: Vec<Lexeme>) {
        self.consumed -= tokens.len();
        tokens.into_iter().rev().for_each(|token| self.queue.push_front(token));
    }

    /// Consumes tokens that were put back, and tells nobody.
    pub(super) fn discard(&mut self, count: usize) {
        (0..count).for_each(|_| _ = self.consume());
    }

    pub(super) fn is_text(&self) -> bool {
        self.source_text().is_some()
    }

    /// Whether only blanks stand before the token on its line. That is never known of the user's tokens.
    pub(super) fn starts_line(&mut self, index: usize) -> bool {
        let start = self.get(index).span.start;
        self.source_text()
            .is_some_and(|text| text[..start].trim_end_matches([' ', '\t']).ends_with(['\n', '\r']))
    }

    /// The token, as a message names it.
    pub(super) fn found(&mut self, vocabulary: &Vocabulary<'_>, place: ErrorPlace) -> (Found, Range<usize>) {
        let index = place.index;
        let span = self.get(index).span.clone();
        let found = match (&mut self.source, &self.queue[index]) {
            (Source::Modal { scout, .. }, _) => {
                return Found::in_mode(vocabulary, scout, place.mode, place.position);
            }
            (Source::Text { reader, filtered: Some(_), .. }, token) => {
                Found::filtered(vocabulary, reader, token.terminal, span.clone())
            }
            (Source::Text { reader, .. }, _) => {
                Found::piece(vocabulary, reader.piece(span.start).0, reader.text.text, span.clone())
            }
            (_, Lexeme { lexer_error: Some(lexer_error), .. }) => Found::invalid(lexer_error),
            (_, Lexeme { terminal, .. }) => Found::terminal(vocabulary, *terminal),
        };
        (found, span)
    }

    /// As much of the tokens around the one at `index` as the compiled parser knows. The last that was
    /// consumed ends at `consumed_end`.
    pub(super) fn neighbours(&mut self, index: usize, consumed_end: usize) -> Neighbours {
        let (has_previous, has_next) = match self.source {
            Source::Text { filtered: Some(_), .. } => (false, false),
            Source::Text { .. } | Source::Modal { .. } => (true, true),
            Source::Tokens { spanned, .. } => (spanned, false),
        };
        let end = index.checked_sub(1).map_or(consumed_end, |index| self.get(index).span.end);
        Neighbours {
            previous_end: Some(end).filter(|&end| has_previous && end > 0),
            found: self.terminal(index),
            next: has_next.then(|| self.terminal(index + 1)),
        }
    }

    /// The offset before the first token.
    pub(super) fn start(&self) -> usize {
        match &self.source {
            Source::Text { reader, .. } => reader.text.start,
            &Source::Modal { start, .. } => start,
            Source::Tokens { .. } => 0,
        }
    }

    /// Gives the errors their lines and columns, or notes that their spans count tokens.
    pub fn locate<E>(&self, mut errors: Vec<Error<E>>) -> Vec<Error<E>> {
        if let Source::Tokens { spanned, .. } = self.source {
            return errors.into_iter().map(|error| error.counting_tokens(!spanned)).collect();
        }
        locate(&mut errors, self.source_text().unwrap_or_default());
        errors
    }
}
