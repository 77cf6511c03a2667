//! Scans in *modes*, for a grammar with `#![contextual]` or `#[skip]`: each place looks for its own patterns.
//!
//! One DFA serves all modes. Its states list every *piece* that matches, which is a terminal or a `skip`, and
//! a scan stops once no piece of its mode can be reached. As in [`Table::longest`] a memo keeps the time
//! linear, after Reps. Error recovery scans a text in any order, so this memo is a map, and it is sparse to
//! stay small.

use super::table::{START, Table};
use super::{DECLINED, call_then, piece};
use crate::text::{Piece, Text};
use crate::vocabulary::{END, INVALID, contains, terminal_of};
use alloc::vec::Vec;
use core::ops::Range;

/// A search is memoised wherever it passes a multiple of this many bytes.
const STRIDE: usize = 64;

/// The patterns of a grammar and its modes. A set of pieces is an offset into `sets`.
pub struct Lexicon<'a> {
    /// The DFA. The number of a state's outcome is an index into `outcomes`.
    pub table: Table<'a>,
    /// What states match.
    pub outcomes: &'a [Outcome],
    /// The outcomes' pieces, end to end.
    pub matches: &'a [u16],
    /// Bit sets, end to end.
    pub sets: &'a [u64],
    /// The words in each set.
    pub width: usize,
    /// The modes.
    pub modes: &'a [Mode],
    /// The modes' skipped pieces, end to end, each with the mode after it.
    pub skips: &'a [(u16, u16)],
    /// For each entry point, its first mode and whether a byte-order mark is text.
    pub entries: &'a [(u16, bool)],
    /// The set of reserved words.
    pub reserved: u32,
    /// The set of tokens that have an `#[error]`.
    pub errors: u32,
    /// The mode that looks for everything.
    pub whole: u16,
    /// The pieces from this number on are `skip` patterns.
    pub terminal_count: u16,
    /// The pieces that have a `then` function, each with that.
    pub thens: &'a [(u16, Then)],
}

/// What finds the length of a token, given the text from its start.
pub type Then = fn(&str) -> Option<usize>;

/// What the text up to a state is.
#[derive(Debug)]
pub struct Outcome {
    /// Where its pieces lie in [`Lexicon::matches`]. The winner is first.
    pub matches: Range<usize>,
    /// The set of pieces that it may yet become.
    pub reachable: u32,
}

/// What the lexer looks for at some places.
#[derive(Debug)]
pub struct Mode {
    /// The set of pieces that may match.
    pub sought: u32,
    /// The set of literals that do not match before a letter, a digit or `_`.
    pub bounded: u32,
    /// The set of terminals that the parser would take, but not after what has been skipped.
    pub blocked: u32,
    /// Where its skipped pieces lie in [`Lexicon::skips`].
    pub skips: Range<usize>,
    /// The mode that reads what this one cannot, and the text after an error.
    pub neighbours: u16,
}

/// How a search ended.
#[derive(Clone, Copy)]
pub(crate) struct Search {
    /// The longest match and its end.
    found: Option<(u16, usize)>,
    /// The last state and offset.
    stop: (u16, usize),
}

/// Whether `character` continues a word.
#[inline]
pub fn is_word_character(character: char) -> bool {
    character == '_' || character.is_alphanumeric()
}

/// Whether a word goes on at the offset `at`.
#[inline]
pub fn word_continues(source: &str, at: usize) -> bool {
    #[cold]
    #[inline(never)]
    fn beyond_ascii(source: &str, at: usize) -> bool {
        source[at..].starts_with(is_word_character)
    }
    match super::byte(source, at) {
        ..b'0' => false,
        byte @ ..0x80 => byte == b'_' || byte.is_ascii_alphanumeric(),
        _ => beyond_ascii(source, at),
    }
}

impl Lexicon<'_> {
    /// A cursor at the start of `source`, in the first mode of an entry point.
    #[inline]
    pub fn open<'src>(&self, source: &'src str, entry: usize) -> Text<'src> {
        let (mode, keeps_mark) = self.entries[entry];
        let text = Text { mode, ..Text::new(source) };
        if keeps_mark { Text { start: 0, previous_end: 0, ..text } } else { text }
    }

    /// Checks what a generated scanner has left in `text`, and reads that token again unless it is right. If
    /// it is a `skip` that changes the mode, gives the mode in which to go on after it.
    pub fn review(&self, text: &mut Text<'_>) -> Option<u16> {
        let (mode, found) = (&self.modes[usize::from(text.mode)], text.ahead);
        if self.has(mode.sought, found)
            && !(self.has(mode.bounded, found) && word_continues(text.text, text.end))
        {
            let next = self.after_skip(mode, found);
            if next.is_some() || !self.has(mode.blocked, found) {
                return next;
            }
        }
        self.advance(text, text.start);
        None
    }

    /// Moves `text` to the first token from `from` on, and leaves its terminal in `ahead`.
    pub fn advance(&self, text: &mut Text<'_>, mut from: usize) {
        while from < text.text.len() {
            let (piece, end) = self.read(text, from);
            if piece != Piece::Skipped {
                return (text.start, text.end, text.ahead) = (from, end, terminal_of(piece));
            }
            from = end;
        }
        (text.start, text.end, text.ahead) =
            (from, from, if self.blocks(text.mode, END) { INVALID } else { END });
    }

    /// The piece at `start` and its end. After skipped text, `text` is in the mode that follows it.
    pub fn read(&self, text: &mut Text<'_>, start: usize) -> (Piece, usize) {
        let mode = &self.modes[usize::from(text.mode)];
        match self.longest(text, start, text.mode) {
            (Piece::Token(own), end) => match self.after_skip(mode, own) {
                Some(next) => {
                    text.mode = next;
                    (Piece::Skipped, end)
                }
                None => (if self.has(mode.blocked, own) { Piece::Invalid } else { Piece::Token(own) }, end),
            },
            _ => match self.name(text, start) {
                // The parser must not take what the mode has refused.
                (Piece::Token(own), end) if self.has(mode.sought, own) || self.has(mode.blocked, own) => {
                    (Piece::Invalid, end)
                }
                named => named,
            },
        }
    }

    /// What a message says stands at `start`: an error token, an expected token that breaks off, or else the
    /// longest of the neighbours, or of all tokens.
    pub fn name(&self, text: &mut Text<'_>, start: usize) -> (Piece, usize) {
        let own = self.longest(text, start, text.mode);
        let mut named = self.longest(text, start, self.neighbours(text.mode));
        if named.0 == Piece::Invalid {
            named = self.longest(text, start, self.whole);
        }
        match (own, named) {
            // An error token loses a tie, even with a token that is not expected.
            ((Piece::Token(terminal), end), (Piece::Token(rival), other))
                if self.has(self.errors, terminal) && end == other && rival < self.terminal_count =>
            {
                named
            }
            ((Piece::Token(terminal), _), _) if self.has(self.errors, terminal) => own,
            ((Piece::Unfinished(_), end), (Piece::Token(_), other)) if end > other => own,
            ((Piece::Unfinished(_), end), (Piece::Unfinished(_), other)) if end >= other => own,
            (_, (Piece::Token(skip), end)) if skip >= self.terminal_count => (Piece::Invalid, end),
            _ => named,
        }
    }

    /// Whether the parser may get `terminal` in `mode`, if it expects it.
    pub fn allows(&self, mode: u16, terminal: u16) -> bool {
        self.has(self.modes[usize::from(mode)].sought, terminal) && !self.blocks(mode, terminal)
    }

    /// Takes out of the bit set `expected` what cannot stand after the text that was skipped to get to
    /// `mode`.
    pub(crate) fn remove_blocked(&self, mode: u16, expected: &mut [u64]) {
        let blocked = self.set(self.modes[usize::from(mode)].blocked);
        expected.iter_mut().zip(blocked).for_each(|(word, blocked)| *word &= !blocked);
    }

    fn blocks(&self, mode: u16, terminal: u16) -> bool {
        self.has(self.modes[usize::from(mode)].blocked, terminal)
    }

    pub(crate) fn neighbours(&self, mode: u16) -> u16 {
        self.modes[usize::from(mode)].neighbours
    }

    fn after_skip(&self, mode: &Mode, piece: u16) -> Option<u16> {
        self.skips[mode.skips.clone()].iter().find(|&&(own, _)| own == piece).map(|&(_, next)| next)
    }

    fn set(&self, offset: u32) -> &[u64] {
        &self.sets[offset as usize..][..self.width]
    }

    fn has(&self, set: u32, piece: u16) -> bool {
        contains(self.set(set), piece)
    }

    /// The longest match in `mode`, as a token even if it is skipped. Failing that, the text that might have
    /// begun one.
    fn longest(&self, text: &mut Text<'_>, start: usize, mode: u16) -> (Piece, usize) {
        let mut declined = Vec::new();
        // Each round but the last declines another piece.
        loop {
            let Search { found, stop: (state, stop) } = self.search(text, start, mode, &declined);
            let Some((own, end)) = found else { return self.failure(text.text, start..stop, state, mode) };
            match self.thens.iter().find(|&&(piece, _)| piece == own) {
                None => return (Piece::Token(own), end),
                Some(&(_, then)) => match call_then(text.text, start, own, then) {
                    (DECLINED, _) => declined.push(own),
                    found => return piece(found),
                },
            }
        }
    }

    fn failure(&self, source: &str, read: Range<usize>, state: u16, mode: u16) -> (Piece, usize) {
        let (outcome, mode) = (self.outcome(state), &self.modes[usize::from(mode)]);
        let is_open = |&piece: &u16| self.has(outcome.reachable, piece) && self.has(mode.sought, piece);
        let mut open = (0..self.terminal_count).filter(is_open);
        match (open.next(), open.next()) {
            _ if read.is_empty() => {
                (Piece::Invalid, read.start + super::width(super::byte(source, read.start)))
            }
            // A literal was refused only because its word goes on.
            (Some(only), None) if self.matches[outcome.matches.clone()].contains(&only) => {
                (Piece::Invalid, read.end)
            }
            (only, other) => (Piece::Unfinished(only.filter(|_| other.is_none())), read.end),
        }
    }

    fn search(&self, text: &mut Text<'_>, start: usize, number: u16, declined: &[u16]) -> Search {
        let (source, memo, mode) = (text.text, &mut text.dead_ends, &self.modes[usize::from(number)]);
        let sought = self.set(mode.sought);
        let (mut search, mut passed) = (Search { found: None, stop: (START, start) }, Vec::new());
        for character in source[start..].chars() {
            let (before, state) = (search.stop.1, self.table.step(search.stop.0, character));
            let (at, outcome) = (before + character.len_utf8(), self.outcome(state));
            if state == START
                || self.set(outcome.reachable).iter().zip(sought).all(|(own, sought)| own & sought == 0)
            {
                break;
            }
            if at / STRIDE != before / STRIDE && at - start > STRIDE && declined.is_empty() {
                if let Some(rest) = memo.searches.get(&(at, state, number)) {
                    search = Search { found: rest.found.or(search.found), stop: rest.stop };
                    break;
                }
                passed.push((at, state, number));
            }
            search.stop = (state, at);
            search.found =
                self.winner(outcome, mode, declined, (source, at)).map(|own| (own, at)).or(search.found);
        }
        for key in passed {
            let found = search.found.filter(|&(_, end)| end >= key.0);
            memo.searches.insert(key, Search { found, ..search });
            if found.is_none() {
                memo.furthest = memo.furthest.max(search.stop.1);
            }
        }
        search
    }

    /// The piece that wins if the match ends at the offset `at`.
    #[inline]
    fn winner(
        &self,
        outcome: &Outcome,
        mode: &Mode,
        declined: &[u16],
        (source, at): (&str, usize),
    ) -> Option<u16> {
        let matches = &self.matches[outcome.matches.clone()];
        let own = matches.iter().copied().find(|&piece| {
            self.has(mode.sought, piece)
                && !declined.contains(&piece)
                && !(self.has(mode.bounded, piece) && word_continues(source, at))
        })?;
        let is_reserved = self.has(self.reserved, matches[0]) && self.after_skip(mode, own).is_none();
        Some(if is_reserved { matches[0] } else { own })
    }

    #[inline]
    fn outcome(&self, state: u16) -> &Outcome {
        &self.outcomes[usize::from(self.table.outcome(state))]
    }
}
