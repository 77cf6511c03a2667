//! Python's line structure (its reference, section 2.1), as a filter: it keeps the line ends that end a
//! statement, and adds `INDENT`, `DEDENT` and `ENDMARKER`.

use super::Kind_file as Kind;
use std::collections::VecDeque;
use std::ops::Range;
use std::vec;

type Token<'src> = ll1::Token<'src, Kind>;

/// A tab moves on to the next multiple of this column.
const TAB_STOP: usize = 8;
/// Few files have shorter tokens on average.
const BYTES_PER_TOKEN: usize = 5;
const OPENERS: [Kind; 3] = [Kind::LeftParen, Kind::LeftBracket, Kind::LeftBrace];
const CLOSERS: [Kind; 3] = [Kind::RightParen, Kind::RightBracket, Kind::RightBrace];

/// Where the brackets of a text are, by their offsets.
struct Brackets {
    /// The pairs that no other pair holds, in order.
    closed: VecDeque<Range<usize>>,
    /// The first that is never closed. It must not join all the lines after it, or each would be an error.
    first_unclosed: Option<usize>,
}

struct Layout<'src> {
    /// The tokens still to come.
    tokens: vec::IntoIter<Token<'src>>,
    brackets: Brackets,
    /// The tokens that are ready to be given.
    ready: VecDeque<Token<'src>>,
    /// The column of each open block, but the outermost.
    blocks: Vec<usize>,
    /// Whether the last token was a `:`.
    follows_colon: bool,
    /// Whether the logical line has a token yet.
    is_in_line: bool,
    /// An empty token at the end of the input, until that is reached.
    end: Option<Token<'src>>,
}

pub fn lay_out(tokens: ll1::Lexer<'_, Kind>) -> impl Iterator<Item = Token<'_>> {
    let source = tokens.source();
    let end = Some(Token::new(Kind::ENDMARKER, source, source.len()..source.len()));
    let (tokens, brackets) = match_brackets(tokens);
    Layout {
        tokens: tokens.into_iter(),
        brackets,
        ready: VecDeque::new(),
        blocks: Vec::new(),
        follows_colon: false,
        is_in_line: false,
        end,
    }
}

impl<'src> Iterator for Layout<'src> {
    type Item = Token<'src>;

    #[inline]
    fn next(&mut self) -> Option<Token<'src>> {
        while self.ready.is_empty() {
            let Some(token) = self.tokens.next() else {
                let end = self.end.take()?;
                self.ready.extend(self.is_in_line.then(|| end.with_kind(Kind::NEWLINE)));
                self.indent_to(0, end);
                self.ready.push_back(end);
                break;
            };
            if token.kind() == Kind::NEWLINE {
                if self.ends_line(token.span().start) && std::mem::take(&mut self.is_in_line) {
                    return Some(token);
                }
                continue;
            }
            self.follows_colon = token.kind() == Kind::Colon;
            if std::mem::replace(&mut self.is_in_line, true) {
                return Some(token);
            }
            self.indent_to(column(token.skipped()), token);
            self.ready.push_back(token);
        }
        self.ready.pop_front()
    }
}

impl<'src> Layout<'src> {
    /// Whether the line end at `offset` also ends the statement. Within a bracket that is never closed, the
    /// indentation tells.
    fn ends_line(&mut self, offset: usize) -> bool {
        let Brackets { closed, first_unclosed } = &mut self.brackets;
        while closed.front().is_some_and(|pair| pair.end <= offset) {
            closed.pop_front();
        }
        let block = self.blocks.last().copied().unwrap_or(0);
        let is_outside = |next: &Token<'_>| next.kind() != Kind::NEWLINE && column(next.skipped()) <= block;
        !closed.front().is_some_and(|pair| pair.contains(&offset))
            && (first_unclosed.is_none_or(|first| offset < first)
                || self.follows_colon
                || self.tokens.as_slice().first().is_some_and(is_outside))
    }

    /// Opens or closes blocks before the `first` token of a line.
    fn indent_to(&mut self, column: usize, first: Token<'src>) {
        let current = |blocks: &[usize]| blocks.last().copied().unwrap_or(0);
        if column > current(&self.blocks) {
            self.blocks.push(column);
            self.ready.push_back(first.before(Kind::INDENT));
        }
        while column < current(&self.blocks) {
            self.blocks.pop();
            if column > current(&self.blocks) {
                // The block goes on at the new column, so that this is the only error.
                self.blocks.push(column);
                return self.ready.push_back(first.before(Kind::BadIndent));
            }
            self.ready.push_back(first.before(Kind::DEDENT));
        }
    }
}

/// Reads all tokens. A closing bracket matches the innermost of its own kind, if any is open.
fn match_brackets(lexer: ll1::Lexer<'_, Kind>) -> (Vec<Token<'_>>, Brackets) {
    let mut tokens = Vec::with_capacity(lexer.source().len() / BYTES_PER_TOKEN);
    let (mut open, mut closed) = ([const { Vec::new() }; 3], VecDeque::<Range<usize>>::new());
    for token in lexer {
        if let Some(kind) = OPENERS.iter().position(|&kind| kind == token.kind()) {
            open[kind].push(token.span().start);
        } else if let Some(kind) = CLOSERS.iter().position(|&kind| kind == token.kind())
            && let Some(start) = open[kind].pop()
        {
            while closed.back().is_some_and(|inner| inner.start > start) {
                closed.pop_back();
            }
            closed.push_back(start..token.span().end);
        }
        tokens.push(token);
    }
    let first_unclosed = open.iter().filter_map(|offsets| offsets.first().copied()).min();
    (tokens, Brackets { closed, first_unclosed })
}

/// The column at which a line with this `indentation` starts. A backslash ends it, unless it is empty so far.
fn column(indentation: &str) -> usize {
    let mut column = 0;
    for byte in indentation.bytes() {
        column = match byte {
            b' ' => column + 1,
            b'\t' => (column / TAB_STOP + 1) * TAB_STOP,
            b'\\' if column > 0 => break,
            _ => 0,
        };
    }
    column
}
