//! Scans text with no code generated, by running the runtime's table scanner on the automaton.
//!
//! That scanner finds each longest match, in linear time overall. This module looks up keywords afterwards,
//! as generated code does, and works out the kind of lexical error that each state stands for.

use crate::{Automaton, EncodedTable, Outcome, StateId};
use ll1_grammar::{Id, IdVec, TerminalId, TerminalSet, graph};
use ll1_runtime::scan::DeadEnds;
use ll1_runtime::support::{Piece, Text};
use std::ops::Range;

/// A token, a match of a `skip` pattern, or a lexical error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// What it is.
    pub kind: Kind,
    /// Its bytes. It is never empty.
    pub span: Range<usize>,
    /// Whether only a `then` function knows its real end. The span is what the pattern matched.
    pub has_then: bool,
}

/// What a [`Lexeme`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// A token.
    Token(TerminalId),
    /// One match of a `skip` pattern.
    Skipped,
    /// A character that starts nothing.
    Invalid,
    /// Text that starts like a match and breaks off, with the terminal if only one could have matched.
    Unfinished(Option<TerminalId>),
}

impl Automaton {
    /// The transition table, which is encoded on first use.
    pub fn table(&self) -> &EncodedTable {
        self.table.get_or_init(|| EncodedTable::new(self))
    }

    /// Splits all of `text`, after any byte-order mark, into lexemes.
    pub fn lex<'a>(&'a self, text: &'a str) -> impl Iterator<Item = Lexeme> + 'a {
        let Text { mut start, mut dead_ends, .. } = Text::new(text);
        std::iter::from_fn(move || {
            let lexeme = (start < text.len()).then(|| self.lexeme_at(text, start, &mut dead_ends))?;
            start = lexeme.span.end;
            Some(lexeme)
        })
    }

    /// The lexeme at `start`, which lies before the end of `text`. Calls that share `dead_ends` scan one
    /// text in linear time.
    pub fn lexeme_at(&self, text: &str, start: usize, dead_ends: &mut DeadEnds) -> Lexeme {
        let table = self.table();
        let (outcome, end) = table.view().longest(text, start, Some(dead_ends));
        let (kind, has_then) = match table.outcomes[usize::from(outcome)] {
            Outcome::Failure(kind) => (kind, false),
            Outcome::Match(pattern) => {
                let keyword = self.keywords.get(&text[start..end]);
                let kind = keyword.map_or(self.kind_of(pattern), |keyword| Kind::Token(keyword.terminal));
                (kind, self.patterns[pattern].has_then)
            }
        };
        Lexeme { kind, span: start..end, has_then }
    }

    /// The terminals that each state can still lead to, keywords aside. The end of input stands for a skip.
    pub fn reachable_terminals(&self) -> IdVec<StateId, TerminalSet> {
        let terminal = |pattern: usize| self.patterns[pattern].terminal.unwrap_or(TerminalId::END);
        let mut reachable_terminals =
            self.dfa.states.map(|state| state.accepts.map(terminal).into_iter().collect());
        graph::close_sets(&self.dfa.graph(), &mut reachable_terminals);
        reachable_terminals
    }

    /// What the text is that ends in each state, if no shorter text matched. Keywords are not looked up.
    pub fn kinds(&self) -> IdVec<StateId, Kind> {
        let reachable_terminals = self.reachable_terminals();
        let kind = |id: StateId| match self.dfa.states[id].accepts {
            Some(pattern) => self.kind_of(pattern),
            None if id == StateId::START => Kind::Invalid,
            None => Kind::Unfinished(
                reachable_terminals[id]
                    .iter()
                    .find(|only| *only != TerminalId::END && reachable_terminals[id].len() == 1),
            ),
        };
        self.dfa.states.ids().map(kind).collect()
    }

    /// The longest match at the start of `text`.
    pub(crate) fn first_match(&self, text: &str) -> Option<Lexeme> {
        let first = (!text.is_empty()).then(|| self.lexeme_at(text, 0, &mut DeadEnds::default()));
        first.filter(|lexeme| matches!(lexeme.kind, Kind::Token(_) | Kind::Skipped))
    }

    fn kind_of(&self, pattern: usize) -> Kind {
        self.patterns[pattern].terminal.map_or(Kind::Skipped, Kind::Token)
    }
}

impl From<Kind> for Piece {
    fn from(kind: Kind) -> Self {
        let number = |terminal: TerminalId| terminal.index() as u16;
        match kind {
            Kind::Token(terminal) => Self::Token(number(terminal)),
            Kind::Skipped => Self::Skipped,
            Kind::Invalid => Self::Invalid,
            Kind::Unfinished(terminal) => Self::Unfinished(terminal.map(number)),
        }
    }
}
