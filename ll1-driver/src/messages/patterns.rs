//! The messages for faults in the built-in lexer's patterns.

use ll1_frontend::diagnostic::{Diagnostic, Placement};
use ll1_frontend::program::{Program, TextPattern};
use ll1_grammar::Place;
use ll1_lexer::{Fault, Feature, Matcher};
use std::ops::Range;

/// Says what is wrong with one of `patterns`.
pub(crate) fn describe(program: &Program, patterns: &[TextPattern], fault: &Fault) -> Diagnostic<Place> {
    let place = |index: usize| patterns[index].pattern.place;
    let name = |index: usize| match patterns[index].pattern.terminal {
        Some(terminal) => format!("`{}`", program.grammar.terminals[terminal].name),
        None => "a `skip`".to_owned(),
    };
    let inside = |index: usize, at: &Range<usize>, mut error: Diagnostic<Place>| {
        // After a fragment, the bytes of the regex are not those that were written.
        let written = program.places[place(index)].0.source_text().filter(|written| !written.contains("(?&"));
        error.labels[0].within = written.and_then(|written| source_range(&written, at));
        error
    };
    match fault {
        Fault::BadRegex { pattern, at, message } => {
            let error = Diagnostic::error(format!("bad regex: {message}"), place(*pattern), "");
            let (Matcher::Regex(regex) | Matcher::Literal(regex)) = &patterns[*pattern].pattern.matcher;
            let error = match regex.get(at.start..).and_then(|rest| rest.chars().next()) {
                Some(sign @ ('(' | ')' | '[' | '{' | '*' | '+' | '?')) => error.help(format!(
                    "to match the character `{sign}` itself, \
                     write `\\{sign}` in a raw string"
                )),
                _ => error.note("tokens are written in the syntax of the `regex` crate"),
            };
            inside(*pattern, at, error)
        }
        Fault::Unsupported { pattern, at, feature } => {
            let (what, advice) = unsupported(*feature);
            let error = Diagnostic::error(format!("a token's regex cannot hold {what}"), place(*pattern), "");
            inside(*pattern, at, error.help(advice))
        }
        &Fault::MatchesEmpty { pattern } => {
            Diagnostic::error(format!("{} can match the empty text", name(pattern)), place(pattern), "")
                .note("the lexer would find it everywhere, and never move on")
                .help(
                    "make it match at least one character, as with `+` for `*`; \
                     a rule can make a token optional with `?`",
                )
        }
        &Fault::MatchesNothing { pattern } => {
            Diagnostic::error(format!("{} matches no text at all", name(pattern)), place(pattern), "")
                .help("look for a class with no character in it")
        }
        Fault::Tie { first, second, witness } => {
            tie(patterns, [*first, *second], [name(*first), name(*second)], witness)
        }
        Fault::NeverWins { pattern, winner, witness } => {
            let label = format!("this matches {witness:?}");
            Diagnostic::error(format!("{} can never be found", name(*pattern)), place(*pattern), label)
                .label(place(*winner), format!("but {} takes that text", name(*winner)))
                .note(
                    "on a tie a string in a rule beats a regex, \
                     and a regex with `#[prefer]` beats one without",
                )
                .help("keep only one of the two, or make them match different text")
        }
        &Fault::IdlePrefer { pattern } => {
            let marker = patterns[pattern].pattern.prefer.unwrap_or(place(pattern));
            let label = format!("no other regex ties with {}", name(pattern));
            let error = Diagnostic::error("this `#[prefer]` has no effect", marker, label);
            error.fix("remove it: the longest match always wins", Placement::Instead, marker, "")
        }
        &Fault::TooBig { pattern } => {
            Diagnostic::error(format!("{} makes the lexer too large", name(pattern)), place(pattern), "")
                .help(
                    "use `+` or `*` in place of large counts, and check the length in an action; \
                     or hand the token to a function with `then`",
                )
        }
    }
}

fn tie(patterns: &[TextPattern], sides: [usize; 2], names: [String; 2], witness: &str) -> Diagnostic<Place> {
    let [first, second] = sides.map(|index| &patterns[index].pattern);
    let headline = match (first.terminal, second.terminal) {
        (None, None) => format!("two `skip` patterns both match {witness:?}"),
        _ => format!("{} and {} both match {witness:?}", names[0], names[1]),
    };
    let error = Diagnostic::error(headline, second.place, "and so does this")
        .label(first.place, "this matches it")
        .note("the longest match wins, and here both are equally long");
    match second.prefer.filter(|_| first.prefer.is_some()) {
        Some(marker) => error.fix("only one of the two can be preferred", Placement::Instead, marker, ""),
        None => {
            error.help("put `#[prefer]` before the one that should win, or make them match different text")
        }
    }
}

fn unsupported(feature: Feature) -> (&'static str, &'static str) {
    match feature {
        Feature::Anchor => (
            "an anchor",
            "remove it, since a token starts where the last one ended; \
                 for the character, write `\\^` or `\\$`",
        ),
        Feature::WordBoundary => (
            "a word boundary",
            "remove it: the longest match wins, so a keyword is never found inside a name",
        ),
        Feature::LookAround => (
            "a look-around",
            "the longest match often makes it needless; to forbid what follows a token, match the two \
                 with an `#[error(\"…\")]` token; or hand the token to a function with `then`",
        ),
        Feature::Backreference => (
            "a backreference",
            "match the token's start, and let a function find its end: `Name = r\"…\" then function;`",
        ),
        Feature::Octal => ("an octal escape", "write the character in hexadecimal, like `\\x00` for `\\0`"),
        Feature::LazyRepetition => (
            "lazy repetition",
            "the longest match always wins, so say what may not be inside: \
                 `\"[^\"]*\"`, or `/\\*([^*]|\\*+[^*/])*\\*+/`",
        ),
        Feature::NonUtf8 => ("bytes that are not UTF-8", "to parse bytes, declare `tokens u8 { … }`"),
    }
}

/// The characters of the string literal `written` that stand for the bytes `at` of its value.
fn source_range(written: &str, at: &Range<usize>) -> Option<Range<usize>> {
    let quote = written.find('"')?;
    let (raw, mut rest) = (quote > 0, written[quote + 1..].replace("\r\n", "\n"));
    // For each character of the value: where it starts in the value, and in the source.
    let (mut starts, mut byte, mut character) = (Vec::new(), 0, quote + 1);
    while byte <= at.end && !rest.is_empty() {
        let (source, bytes) = if raw || !rest.starts_with('\\') { plain(&rest)? } else { escape(&rest)? };
        starts.push((byte, character));
        (byte, character) = (byte + bytes, character + rest.get(..source)?.chars().count());
        rest.drain(..source);
    }
    let find =
        |offset: usize| starts.iter().rfind(|&&(byte, _)| byte <= offset).map(|&(_, character)| character);
    Some(find(at.start)?..find(at.end)?.max(find(at.start)? + 1))
}

fn plain(source: &str) -> Option<(usize, usize)> {
    source.chars().next().map(|first| (first.len_utf8(), first.len_utf8()))
}

/// How many bytes the escape at the start of `source` takes there, and in the value.
fn escape(source: &str) -> Option<(usize, usize)> {
    Some(match source.as_bytes().get(1)? {
        b'x' => (4, 1),
        b'u' => {
            let end = source.find('}')?;
            let code = u32::from_str_radix(&source.get(3..end)?.replace('_', ""), 16).ok()?;
            (end + 1, char::from_u32(code)?.len_utf8())
        }
        b'\n' => (source.len() - source[1..].trim_ascii_start().len(), 0),
        _ => (2, 1),
    })
}
