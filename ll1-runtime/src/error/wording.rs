//! The text of every parse error and of its labels.

use super::{Error, ErrorKind, Location, Position};
use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::{self, Display, Formatter, Write};

/// How many characters of a token a message shows.
const MAX_TOKEN_CHARACTERS: usize = 40;

/// An error without its location.
pub(super) struct Message<'a, E>(pub &'a Error<E>);

/// The remark that names an error's missing token, or nothing.
pub(super) struct Repair<'a, E>(pub &'a Error<E>);

/// A terminal's name in a message: a literal goes in backticks.
pub(super) struct Terminal<'a>(pub &'a str);

/// Text from the input, truncated and escaped for printing.
pub struct Excerpt<'a>(pub &'a str);

impl<E> Display for Error<E> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} at ", Message(self))?;
        match self.0.location.position {
            Some(position) => write!(formatter, "{position}")?,
            None if self.0.counts_tokens => write!(formatter, "token index {}", self.span().start)?,
            None => write!(formatter, "offset {}", self.span().start)?,
        }
        // The end of the input is rarely where the mistake is, so name the opening bracket too.
        if let Some((name, Location { position: Some(position), .. })) = &self.0.unclosed
            && self.kind() == ErrorKind::UnexpectedEnd
        {
            write!(formatter, " (unclosed {} opened at {position})", Terminal(name))?;
        }
        Repair(self).fmt(formatter)
    }
}

impl<E> Display for Repair<'_, E> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let Some((missing, line)) = self.0.missing() else { return Ok(()) };
        // A word would need `a` or `an` by its sound.
        let is_symbol = literal(&missing.words).is_some_and(|text| !text.starts_with(char::is_alphabetic));
        let article = if is_symbol { "a " } else { "" };
        write!(formatter, " ({article}{} is missing ", Terminal(&missing.words))?;
        match line {
            Some(line) => write!(formatter, "after line {line})"),
            None if self.0.kind() == ErrorKind::UnexpectedEnd => formatter.write_str("at the end)"),
            None => formatter.write_str("before it)"),
        }
    }
}

impl<E> Display for Message<'_, E> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let Self(Error(details)) = self;
        match (details.kind, details.summary.split_last()) {
            (ErrorKind::TooDeep, _) => formatter.write_str("nesting is too deep"),
            (ErrorKind::Action, _) | (ErrorKind::InvalidToken, None) => formatter.write_str(&details.subject),
            (_, None) => write!(formatter, "unexpected {}", details.subject),
            (_, Some((last, others))) => {
                formatter.write_str("expected ")?;
                for (index, name) in others.iter().enumerate() {
                    let separator = if index + 1 == others.len() { " or " } else { ", " };
                    write!(formatter, "{}{separator}", Terminal(name))?;
                }
                write!(formatter, "{}, found {}", Terminal(last), details.subject)
            }
        }
    }
}

#[cfg(any(feature = "annotate-snippets", feature = "miette"))]
impl<E> Error<E> {
    /// What to write under the span.
    pub(super) fn label(&self) -> &'static str {
        match self.kind() {
            ErrorKind::UnexpectedToken => "unexpected",
            ErrorKind::UnexpectedEnd => "the input ends here",
            ErrorKind::InvalidToken => "not a valid token",
            ErrorKind::UnfinishedToken => "starts here and breaks off",
            ErrorKind::Action => "here",
            ErrorKind::TooDeep => "the limit is passed here",
        }
    }

    /// The other places that bear on the error, and what to write under each.
    pub(super) fn context_labels(&self) -> impl Iterator<Item = (String, &Location)> {
        let opening =
            self.0.unclosed.iter().map(|(name, at)| (format!("unclosed {} opened here", Terminal(name)), at));
        let missing = self.missing().filter(|(_, line)| line.is_some());
        opening.chain(missing.map(|(it, _)| (format!("{} belongs here", Terminal(&it.words)), &it.location)))
    }
}

impl Display for Position {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        write!(formatter, "line {}, column {}", self.line, self.column)
    }
}

impl Display for Terminal<'_> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match literal(self.0) {
            Some(text) => write!(formatter, "`{text}`"),
            None => formatter.write_str(self.0),
        }
    }
}

impl Display for Excerpt<'_> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let mut characters = self.0.chars();
        for character in characters.by_ref().take(MAX_TOKEN_CHARACTERS) {
            match character {
                '"' | '\'' | '\\' => formatter.write_char(character)?,
                _ if character.is_alphanumeric() => formatter.write_char(character)?,
                _ => write!(formatter, "{}", character.escape_debug())?,
            }
        }
        characters.next().map_or(Ok(()), |_| formatter.write_char('…'))
    }
}

/// The text of a terminal, if its name is a literal.
pub(super) fn literal(name: &str) -> Option<String> {
    // A label may hold quotes too.
    let (raw, rest) =
        name.split_once('"').filter(|(raw, _)| !raw.contains(' ') && name.ends_with(['"', '#']))?;
    let text = rest.rsplit_once('"')?.0;
    Some(if raw.is_empty() { text.replace("\\\"", "\"").replace("\\\\", "\\") } else { text.into() })
}

/// Describes a token by its text.
pub(super) fn found_text(text: &str) -> String {
    format!("`{}`", Excerpt(text))
}

/// Describes an unfinished token, and names the terminal that it would have been unless that is a literal.
///
/// If `rest` continues on the same line, its first character is the mistake, not a missing delimiter.
pub(super) fn found_unfinished(name: Option<&str>, text: &str, rest: &str) -> String {
    let text = found_text(text);
    let next_character = rest.matches(|_| true).next().filter(|&next| next != "\n" && next != "\r");
    match (name.filter(|name| !name.contains('"')), next_character.map(found_text)) {
        (Some(name), None) => format!("unclosed {name} {text}"),
        (Some(name), Some(next)) => format!("unfinished {name} {text} (it cannot go on with {next})"),
        (None, None) => format!("unfinished {text}"),
        (None, Some(next)) => format!("unfinished {text} (it cannot go on with {next})"),
    }
}

/// Describes one of the user's tokens, which may be none of the grammar's terminals.
pub(super) fn found_token(name: Option<&str>) -> String {
    name.map_or_else(|| "an unknown token".into(), |name| Terminal(name).to_string())
}

/// Describes the error of the user's lexer, given as its `Debug` prints it.
pub(super) fn found_invalid(lexer_error: &str) -> String {
    match lexer_error {
        "()" => "an invalid token".into(),
        _ => format!("an invalid token ({lexer_error})"),
    }
}
