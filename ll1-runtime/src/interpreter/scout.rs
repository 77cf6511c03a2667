//! Reads text whose tokens depend on the parser's state: each in the mode that the last match gave.
//!
//! A guard that needs the context can be asked only where actions run. Elsewhere it is guessed by a parse
//! check: the token is whichever terminal lets the parser read furthest.

use super::executor::{Executor, Halt, State};
use super::input::Lexeme;
use super::read_ahead::{Peeked, ReadAhead};
use super::tables::Guard;
use crate::scan::Lexicon;
use crate::text::Text;
use crate::vocabulary::END;
use alloc::vec::Vec;
use core::ops::Range;

/// How many tokens are read to guess a guard.
pub(super) const GUESS_LOOKAHEAD: usize = 8;

/// A text, and what reads it in modes.
pub(crate) struct Scout<'a> {
    pub lexicon: &'a Lexicon<'a>,
    guards: &'a [Guard],
    pub text: Text<'a>,
    /// The mode of the first token.
    pub(super) first_mode: u16,
    /// The span and the terminal of the last token that the guards have seen with the context.
    pub decided: Option<(Range<usize>, u16)>,
    /// What its own trials have learnt.
    pub read_ahead: ReadAhead,
    /// A trial takes a `#[try]` that fails here or later, so as to reach this offset.
    pub goal: usize,
}

/// The first token of `text` from `from` on in `mode`, as the guards that need no context see it. The cursor
/// does not move.
pub fn peek_in_mode(
    lexicon: &Lexicon<'_>,
    guards: &[Guard],
    text: &mut Text<'_>,
    from: usize,
    mode: u16,
) -> Peeked {
    let cursor = (text.start, text.end, text.ahead, core::mem::replace(&mut text.mode, mode));
    lexicon.advance(text, from);
    let Text { text: source, start, end, ahead, mode, .. } = *text;
    (text.start, text.end, text.ahead, text.mode) = cursor;
    let holds = |guard: &&Guard| {
        guard.applies_to(ahead)
            && lexicon.allows(mode, guard.terminal)
            && guard.test.is_some_and(|test| test(&source[start..end]))
    };
    Peeked { terminal: guards.iter().find(holds).map_or(ahead, |guard| guard.terminal), start, end, mode }
}

impl<'a> Scout<'a> {
    pub fn new(lexicon: &'a Lexicon<'a>, guards: &'a [Guard], entry: usize, source: &'a str) -> Self {
        let (text, read_ahead) = (lexicon.open(source, entry), ReadAhead::default());
        Self { lexicon, guards, first_mode: text.mode, text, decided: None, read_ahead, goal: usize::MAX }
    }

    pub(super) fn mode_of(&self, state: &State) -> u16 {
        state.mode.unwrap_or(self.first_mode)
    }

    /// The first token from `from` on, before any guard has seen it.
    pub fn token(&mut self, from: usize, mode: u16) -> Lexeme {
        let Peeked { terminal, start, end, mode: last_mode } =
            peek_in_mode(self.lexicon, &[], &mut self.text, from, mode);
        Lexeme { from, first_mode: mode, last_mode, ..Lexeme::new(terminal, start..end) }
    }

    pub(super) fn peek(&mut self, from: usize, mode: u16) -> Peeked {
        peek_in_mode(self.lexicon, self.guards, &mut self.text, from, mode)
    }

    /// The guards that may make `token` another terminal, each with its index.
    pub(super) fn guards(&self, token: &Lexeme) -> impl Iterator<Item = (usize, &'a Guard)> {
        let applies = |(_, it): &(usize, &Guard)| {
            it.applies_to(token.terminal) && self.lexicon.allows(token.last_mode, it.terminal)
        };
        self.guards.iter().enumerate().filter(applies)
    }

    /// A trial of `token` in `state`.
    pub(super) fn attempt(&mut self, executor: &mut Executor<'_>, state: &mut State, token: Peeked) -> Halt {
        let (bytecode, Self { lexicon, guards, text, read_ahead, goal, .. }) = (executor.bytecode, self);
        let peek = &mut |from, mode| peek_in_mode(lexicon, guards, text, from, mode);
        executor.attempt_with(state, token.terminal, &mut |test| {
            read_ahead.holds(&bytecode, test, token, peek)
                || (token.start + 1..=read_ahead.reach(test, token)).contains(goal)
        })
    }

    /// What the guards make of `token`, which comes next in `state`. A guess reads `lookahead` more tokens.
    pub(super) fn guess(
        &mut self,
        executor: &mut Executor<'_>,
        state: &State,
        token: &Lexeme,
        lookahead: usize,
    ) -> u16 {
        if let Some((_, terminal)) = self.decided.as_ref().filter(|(span, _)| *span == token.span) {
            return *terminal;
        }
        let (mut surely, mut perhaps) = (token.terminal, Vec::new());
        for (_, guard) in self.guards(token) {
            match guard.test {
                None => perhaps.push(guard.terminal),
                Some(test) if test(&self.text.text[token.span.clone()]) => {
                    surely = guard.terminal;
                    break;
                }
                Some(_) => {}
            }
        }
        if perhaps.is_empty() {
            return surely;
        }
        let reach = |&terminal: &u16| {
            let mut trial = state.clone();
            let halt = self.attempt(executor, &mut trial, Peeked { terminal, ..token.peeked() });
            let rest =
                || self.rejection(executor, &mut trial, token.span.end, lookahead, 0).unwrap_or(usize::MAX);
            matches!(halt, Halt::Matched(_)).then(rest)
        };
        // Of equals the last is taken.
        perhaps.into_iter().chain([surely]).max_by_key(reach).unwrap_or(surely)
    }

    /// The parse check: moves `state` over up to `count` tokens from `from` on, and gives the start of the
    /// first that it rejects. Each guess in it reads `lookahead` tokens.
    pub(super) fn rejection(
        &mut self,
        executor: &mut Executor<'_>,
        state: &mut State,
        mut from: usize,
        count: usize,
        lookahead: usize,
    ) -> Option<usize> {
        for _ in 0..count {
            let mut token = self.token(from, self.mode_of(state));
            token.terminal = self.guess(executor, state, &token, lookahead);
            match self.attempt(executor, state, token.peeked()) {
                Halt::Matched(END) => break,
                Halt::Matched(_) => from = token.span.end,
                _ => return Some(token.span.start),
            }
        }
        None
    }
}
