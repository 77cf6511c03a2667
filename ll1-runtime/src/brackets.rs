//! Bracket matching with a stack, so that an error can point at the bracket that was never closed.

use crate::vocabulary::Vocabulary;
use alloc::vec::Vec;
use core::ops::Range;

/// How many tokens past an error are searched for the bracket that closes the open one.
const SEARCHED: usize = 200;

/// A bracket that has been opened.
#[derive(Clone)]
pub(crate) struct Bracket<'a> {
    pub name: &'a str,
    pub span: Range<usize>,
    pub closer: u16,
}

/// The brackets that are open at some point of a parse, outermost first.
pub(crate) struct OpenBrackets<'a> {
    vocabulary: &'a Vocabulary<'a>,
    open: Vec<Bracket<'a>>,
}

impl<'a> OpenBrackets<'a> {
    pub fn new(vocabulary: &'a Vocabulary<'a>) -> Self {
        Self { vocabulary, open: Vec::new() }
    }

    /// Pushes or pops a bracket for a token that the parser has accepted.
    pub fn pass(&mut self, terminal: u16, span: Range<usize>) {
        if let Some(closer) = self.vocabulary.closer_of(terminal) {
            self.open.push(Bracket { name: self.vocabulary.names[usize::from(terminal)], span, closer });
        } else {
            self.open.pop_if(|bracket| bracket.closer == terminal);
        }
    }

    /// A copy of only the top of the stack: as much as `tokens` more tokens can expose.
    pub fn innermost(&self, tokens: usize) -> Self {
        Self {
            vocabulary: self.vocabulary,
            open: self.open[self.open.len().saturating_sub(tokens + 1)..].to_vec(),
        }
    }

    /// What closes the innermost bracket.
    pub fn closer(&self) -> Option<u16> {
        self.open.last().map(|bracket| bracket.closer)
    }

    /// The innermost bracket, if the terminals `ahead` reach the end or another closer before its own.
    /// A bracket that a repair inserted has an empty span, and is never reported.
    pub fn unclosed(&self, ahead: impl Iterator<Item = u16>) -> Option<&Bracket<'a>> {
        let innermost = self.open.last().filter(|bracket| !bracket.span.is_empty())?;
        let (_, closer) = self.vocabulary.first_closer(ahead.take(SEARCHED))?;
        (closer != innermost.closer).then_some(innermost)
    }
}
