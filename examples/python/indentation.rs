//! Python's line structure (its reference, section 2.1), as a filter: it keeps the line ends that end a
//! statement, and adds `INDENT`, `DEDENT` and `ENDMARKER`.

use super::Kind_file as Kind;
use std::collections::VecDeque;
use std::iter::Peekable;
use std::vec;

type Token<'src> = ll1::Token<'src, Kind>;

/// A tab moves on to the next multiple of this column.
const TAB_STOP: usize = 8;
const OPENERS: [Kind; 3] = [Kind::LeftParen, Kind::LeftBracket, Kind::LeftBrace];
const CLOSERS: [Kind; 3] = [Kind::RightParen, Kind::RightBracket, Kind::RightBrace];

/// The innermost bracket around a token.
#[derive(Clone, Copy, PartialEq)]
enum Enclosure {
    None,
    Closed,
    /// One that is never closed. It must not join all the lines after it, or each would be an error.
    Unclosed,
}

struct Layout<'src> {
    /// The tokens still to come, each with what becomes of it if it is a line end.
    tokens: Peekable<vec::IntoIter<(Token<'src>, Enclosure)>>,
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
    let tokens = enclosures(tokens).into_iter().peekable();
    Layout {
        tokens,
        ready: VecDeque::new(),
        blocks: Vec::new(),
        follows_colon: false,
        is_in_line: false,
        end,
    }
}

impl<'src> Iterator for Layout<'src> {
    type Item = Token<'src>;

    fn next(&mut self) -> Option<Token<'src>> {
        while self.ready.is_empty() {
            let Some((token, enclosure)) = self.tokens.next() else {
                let end = self.end.take()?;
                self.ready.extend(self.is_in_line.then(|| end.with_kind(Kind::NEWLINE)));
                self.indent_to(0, end);
                self.ready.push_back(end);
                break;
            };
            if token.kind() == Kind::NEWLINE {
                if self.ends_line(enclosure) && std::mem::take(&mut self.is_in_line) {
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
    /// Whether a line end also ends the statement. Within a bracket that is never closed, the indentation
    /// tells.
    fn ends_line(&mut self, enclosure: Enclosure) -> bool {
        let block = self.blocks.last().copied().unwrap_or(0);
        let is_outside =
            |(next, _): &(Token<'_>, _)| next.kind() != Kind::NEWLINE && column(next.skipped()) <= block;
        match enclosure {
            Enclosure::Unclosed => self.follows_colon || self.tokens.peek().is_some_and(is_outside),
            _ => enclosure == Enclosure::None,
        }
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

/// Matches the brackets. A closing one matches the innermost of its own kind, if any is open.
fn enclosures(tokens: ll1::Lexer<'_, Kind>) -> Vec<(Token<'_>, Enclosure)> {
    let mut tokens: Vec<_> = tokens.map(|token| (token, Enclosure::None)).collect();
    // The indices of the open brackets of each kind, and for each token that of its closing bracket.
    let (mut open, mut closers) = ([const { Vec::new() }; 3], vec![None; tokens.len()]);
    for (index, (token, _)) in tokens.iter().enumerate() {
        if let Some(kind) = OPENERS.iter().position(|&kind| kind == token.kind()) {
            open[kind].push(index);
        } else if let Some(kind) = CLOSERS.iter().position(|&kind| kind == token.kind())
            && let Some(opener) = open[kind].pop()
        {
            closers[opener] = Some(index);
        }
    }
    let (first_unclosed, mut closed_to) = (open.iter().filter_map(|indices| indices.first()).min(), 0);
    for (index, (_, enclosure)) in tokens.iter_mut().enumerate() {
        closed_to = closers[index].unwrap_or(0).max(closed_to);
        if index < closed_to {
            *enclosure = Enclosure::Closed;
        } else if first_unclosed.is_some_and(|&first| first < index) {
            *enclosure = Enclosure::Unclosed;
        }
    }
    tokens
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
