//! Converts byte offsets to lines and columns.

use super::Error;
use crate::text::Text;
use alloc::vec::Vec;
use core::ops::Range;

/// A span, and the line and column of its start once they have been computed.
#[derive(Clone)]
pub(super) struct Location {
    pub span: Range<usize>,
    pub position: Option<Position>,
}

/// A line and a column, both from 1.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub line: usize,
    pub column: usize,
}

impl From<Range<usize>> for Location {
    fn from(span: Range<usize>) -> Self {
        Self { span, position: None }
    }
}

impl Position {
    pub const START: Self = Self { line: 1, column: 1 };

    /// The position of `offset` in `text`.
    #[cfg(feature = "annotate-snippets")]
    pub fn of(text: &str, offset: usize) -> Self {
        let mut position = Self::START;
        position.advance(text, Text::new(text).start..offset);
        position
    }

    /// Moves over `range` of `text`, which need not lie on character boundaries.
    pub fn advance(&mut self, text: &str, range: Range<usize>) {
        let bytes = text.as_bytes();
        let breaks_line =
            |&at: &usize| bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n');
        let (mut line_start, part) = (range.start, &bytes[range.clone()]);
        let breaks = match count(part, |byte| byte == b'\r') {
            0 => count(part, |byte| byte == b'\n'),
            _ => range.clone().filter(breaks_line).count(),
        };
        if let Some(last) = (breaks > 0).then(|| range.clone().rfind(breaks_line)).flatten() {
            (*self, line_start) = (Self { line: self.line + breaks, column: 1 }, last + 1);
        }
        // A carriage return that is left is the first half of a line break.
        self.column += count(&bytes[line_start..range.end], |byte| byte & 0xC0 != 0x80 && byte != b'\r');
    }
}

/// How many of `bytes` are `wanted`. Counting each chunk in one byte lets the compiler use vector
/// instructions.
#[inline(always)]
fn count(bytes: &[u8], wanted: impl Fn(u8) -> bool) -> usize {
    let in_chunk =
        |chunk: &[u8]| chunk.iter().fold(0_u8, |count, &byte| count.wrapping_add(wanted(byte).into()));
    bytes.chunks(192).map(|chunk| usize::from(in_chunk(chunk))).sum()
}

/// Where a label for the end of `text` can be drawn on a line of it: on the break after the last line that
/// has any text, or else on the last character.
fn end_of(text: &str) -> Range<usize> {
    let lines = text.trim_end_matches(['\n', '\r']);
    let last = lines.chars().next_back().filter(|_| lines.len() == text.len());
    lines.len() - last.map_or(0, char::len_utf8)..lines.len()
}

/// Gives the errors their lines and columns, in one pass over `text`.
pub(crate) fn locate<E>(errors: &mut [Error<E>], text: &str) {
    let mut locations = Vec::new();
    for Error(details) in errors {
        if details.location.span.start >= text.len() {
            details.underlined = Some(end_of(text));
        }
        locations.push(&mut details.location);
        locations.extend(details.missing.as_mut().map(|missing| &mut missing.location));
        locations.extend(details.unclosed.as_mut().map(|(_, location)| location));
    }
    locations.sort_by_key(|location| location.span.start);
    let (mut offset, mut position) = (Text::new(text).start, Position::START);
    for location in locations {
        let start = location.span.start.clamp(offset, text.len());
        position.advance(text, offset..start);
        (offset, location.position) = (start, Some(position));
    }
}
