//! Turns what the user typed into tokens, and has the runtime word a syntax error in them.

use super::earley::MAX_STEPS;
use super::parser::{Rejection, token_at};
use super::steering::Steering;
use crate::document::{Document, Notation};
use crate::failure::Failure;
use crate::quoting::unquote;
use crate::show;
use crate::source::Source;
use crate::textbook::fold;
use ll1_codegen::EncodedVocabulary;
use ll1_frontend::diagnostic::Diagnostic;
use ll1_grammar::{Grammar, Id, TerminalId, TerminalSet};
use ll1_lexer::{Automaton, Kind};
use ll1_runtime::support::{Excerpt, Text, word_text_error, word_token_error};
use std::ops::Range;

/// How a grammar's input is read, and how its terminals are named in errors.
pub struct Lexicon {
    /// Without one, the input is a list of the names of terminals.
    lexer: Option<Automaton>,
    /// What reads in its place, if it has modes.
    steering: Option<Steering>,
    vocabulary: EncodedVocabulary,
}

impl Lexicon {
    pub fn of(document: &Document) -> Result<Self, Failure> {
        let grammar = &document.grammar;
        let mut vocabulary = match &document.notation {
            Notation::Rust { program, .. } => EncodedVocabulary::of_program(program),
            _ => EncodedVocabulary::new(grammar),
        };
        if !document.is_rust() {
            // A textbook's terminals are typed as they are named, so a message quotes them like literals,
            // and lists them all.
            for id in grammar.terminals.ids().skip(1) {
                let escaped = show::word(grammar, id).replace('\\', "\\\\").replace('"', "\\\"");
                vocabulary.names[id.index()] = format!("\"{escaped}\"");
            }
            vocabulary.classes.clear();
        }
        let lexer = document.lexer()?;
        Ok(Self { steering: Steering::of(document, lexer.as_ref())?, lexer, vocabulary })
    }
}

pub struct Input<'a> {
    lexicon: &'a Lexicon,
    source: Source,
    /// If not all of the text could be read, the last is a terminal that the grammar does not have. Every
    /// parser rejects that, and says what it expected there.
    pub tokens: Vec<TerminalId>,
    bytes: Vec<Range<usize>>,
    /// Whether all of the text could be read.
    pub is_whole: bool,
    /// Why the rest could not be read, unless that is a lexical error, which the runtime words.
    obstacle: Option<Diagnostic>,
}

impl<'a> Input<'a> {
    pub fn read(text: &str, grammar: &Grammar, lexicon: &'a Lexicon) -> Self {
        let source = Source::verbatim("input", text);
        let mut input =
            Self { lexicon, source, tokens: Vec::new(), bytes: Vec::new(), is_whole: true, obstacle: None };
        input.obstacle = match (&lexicon.steering, &lexicon.lexer) {
            (Some(steering), _) => input.lex_in_modes(text, grammar, steering),
            (None, Some(lexer)) => input.lex(text, grammar, lexer),
            (None, None) => input.match_names(text, grammar),
        };
        input
    }

    fn lex(&mut self, text: &str, grammar: &Grammar, lexer: &Automaton) -> Option<Diagnostic> {
        for lexeme in lexer.lex(text) {
            match lexeme.kind {
                _ if lexeme.has_then => {
                    self.stop_at(grammar, lexeme.span.clone());
                    return Some(self.needs_then(lexeme.span));
                }
                Kind::Token(terminal) => self.push(terminal, lexeme.span),
                Kind::Skipped => {}
                Kind::Invalid | Kind::Unfinished(_) => {
                    self.stop_at(grammar, lexeme.span);
                    break;
                }
            }
        }
        None
    }

    fn lex_in_modes(&mut self, text: &str, grammar: &Grammar, steering: &Steering) -> Option<Diagnostic> {
        let (taken, last) = steering.tokens(text);
        for token in taken {
            self.push(TerminalId::new(token.terminal.into()), token.span);
        }
        if last.is_valid || last.terminal == 0 {
            return None;
        }
        self.stop_at(grammar, last.span.clone());
        steering.needs_then(text, &last).map(|bytes| self.needs_then(bytes))
    }

    fn needs_then(&self, bytes: Range<usize>) -> Diagnostic {
        let start = Excerpt(&self.source.text[bytes.clone()]);
        let headline = format!("the token that starts with `{start}` needs a `then` function");
        let help = "the command cannot run Rust: leave this token out, or use the compiled parser";
        Diagnostic::error(headline, self.source.extent(bytes), "").help(help)
    }

    /// Takes the longest name at each point, so `id+id` needs no spaces.
    fn match_names(&mut self, text: &str, grammar: &Grammar) -> Option<Diagnostic> {
        let terminals = || grammar.terminals.entries().skip(1);
        let spellings = terminals()
            .flat_map(|(id, terminal)| [(show::word(grammar, id), id), (terminal.name.clone(), id)]);
        let spellings: Vec<(String, TerminalId)> = spellings.filter(|(name, _)| !name.is_empty()).collect();
        let mut rest = text.trim_start();
        while !rest.is_empty() {
            let start = text.len() - rest.len();
            let matches = spellings.iter().filter_map(|(name, id)| Some((length_of(name, rest)?, name, *id)));
            let Some((length, _, terminal)) =
                matches.max_by_key(|&(length, name, _)| (length, rest.starts_with(name)))
            else {
                if rest.trim_end() == "$" || ["ε", "λ"].contains(&text.trim()) {
                    break;
                }
                let word = rest.find(|next: char| !next.is_alphanumeric()).unwrap_or(rest.len());
                let bytes = start..start + word.max(rest.chars().next()?.len_utf8());
                let names: Vec<String> = terminals().map(|(id, _)| show::word(grammar, id)).collect();
                let headline =
                    format!("`{}` is not a terminal of this grammar", Excerpt(&text[bytes.clone()]));
                let help = format!("the input is a list of terminals, which are: {}", names.join(" "));
                self.stop_at(grammar, bytes.clone());
                return Some(Diagnostic::error(headline, self.source.extent(bytes), "").help(help));
            };
            self.push(terminal, start..start + length);
            rest = rest[length..].trim_start();
        }
        None
    }

    fn push(&mut self, terminal: TerminalId, bytes: Range<usize>) {
        self.tokens.push(terminal);
        self.bytes.push(bytes);
    }

    /// Ends the tokens at `bytes`, which cannot be read.
    fn stop_at(&mut self, grammar: &Grammar, bytes: Range<usize>) {
        self.push(TerminalId::new(grammar.terminals.len()), bytes);
        self.is_whole = false;
    }

    /// The text of the token at `index`, unless its name says as much.
    pub fn distinct_text(&self, grammar: &Grammar, index: usize) -> Option<String> {
        let (text, name) =
            (&self.source.text[self.bytes[index].clone()], &grammar.terminals[self.tokens[index]].name);
        (text != name && length_of(&unquote(name), text) != Some(text.len())).then(|| text.into())
    }

    /// Words the first mistake in the text as the generated parser would, given that a parser rejected it.
    pub fn explain(&self, rejection: &Rejection) -> Failure {
        match *rejection {
            Rejection::Unexpected { position, ref expected } => self.unexpected(position, expected),
            Rejection::Endless => Failure::new("the parser builds nodes without end, and reads no token")
                .help("`ll1 check` shows a rule that derives itself or matches nothing"),
            Rejection::TooDeep { position } => {
                let end = self.source.text.len();
                let at = self.source.extent(self.bytes.get(position).cloned().unwrap_or(end..end));
                let error = Diagnostic::error("nesting is too deep", at, "the limit is passed here");
                Failure::of(&self.source, &[error.help("the grammar's `#![max_depth]` sets the limit")])
            }
            Rejection::TooMuchWork => {
                Failure::new(format!("the parse passes the limit of {MAX_STEPS} steps"))
                    .help("an ambiguous grammar takes long on a long input: try a shorter one")
            }
        }
    }

    fn unexpected(&self, position: usize, expected: &TerminalSet) -> Failure {
        if let Some(obstacle) = self.obstacle.as_ref().filter(|_| position + 1 == self.tokens.len()) {
            return Failure::of(&self.source, std::slice::from_ref(obstacle));
        }
        let (text, bytes) = (&self.source.text, self.bytes.get(position).cloned());
        let number = |terminal: TerminalId| terminal.index() as u16;
        let expected = expected.iter().map(number);
        let previous = number(position.checked_sub(1).map_or(TerminalId::END, |index| self.tokens[index]));
        let Lexicon { steering, lexer, vocabulary } = self.lexicon;
        let error = vocabulary.with_view(|vocabulary| match (steering, lexer) {
            (Some(steering), _) => {
                steering.error(vocabulary, text, bytes.map_or(text.len(), |bytes| bytes.start))
            }
            (None, Some(lexer)) => {
                let lex = |cursor: &mut Text<'_>, start| {
                    let lexeme = lexer.lexeme_at(cursor.text, start, &mut cursor.dead_ends);
                    (lexeme.kind.into(), lexeme.span.end)
                };
                word_text_error(
                    vocabulary,
                    lex,
                    text,
                    bytes.map_or(text.len(), |bytes| bytes.start),
                    expected,
                )
            }
            (None, None) => {
                let end = self.bytes.last().map_or(0, |last| last.end);
                let found = number(token_at(&self.tokens, position));
                word_token_error(vocabulary, found, bytes.unwrap_or(end..end), expected, previous)
            }
        });
        // The snippet has no colours, so its first line is drawn again in the style of the other messages.
        let (mut failure, snippet) = (Failure::new(error.message()), error.snippet(&self.source.name, text));
        failure.message.extend(snippet.lines().skip(1).chain([""]).flat_map(|line| [line, "\n"]));
        failure
    }
}

/// How much of `text` spells `name`, if it starts with that. A typeset `∗` spells `*`, as it does in a
/// grammar.
fn length_of(name: &str, text: &str) -> Option<usize> {
    let mut rest = text.chars();
    let is_spelled = name.chars().all(|wanted| rest.next().map(fold) == Some(fold(wanted)));
    is_spelled.then(|| text.len() - rest.as_str().len())
}
