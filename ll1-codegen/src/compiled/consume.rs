//! Generates the parser's methods that move past a token.

use super::plan::Purpose;
use super::reader::{Reader, Source};
use super::terminals::Sets;
use crate::rust::{inline, number};
use crate::scanner::End;
use crate::user_tokens::{classify, variant};
use ll1_grammar::{Id, TerminalId, TerminalSet};
use proc_macro2::TokenStream;
use std::collections::BTreeSet;

/// What the functions written so far need of those methods.
#[derive(Default)]
pub(super) struct Bookkeeping {
    pub keeps_previous_end: bool,
    pub refuses: bool,
    /// The terminals that a choice may have scanned already.
    pub confirmed: TerminalSet,
    /// The terminals that have a method of their own, and whether it gives the value.
    consumed: BTreeSet<(TerminalId, bool)>,
}

impl Reader<'_> {
    /// Whether a match cannot fail, if its terminal `is_known` to be next.
    pub fn always_matches(&self, keeps_value: bool, is_known: bool) -> bool {
        is_known && !keeps_value && !self.is_lazy() && !matches!(self.purpose, Purpose::Tree(_))
    }

    /// The expression that consumes `terminal`: a `Parsed`, unless it [`Self::always_matches`].
    pub fn consume(
        &self,
        (terminal, is_known): (TerminalId, bool),
        keeps_value: bool,
        mode: &[TokenStream],
        bookkeeping: &mut Bookkeeping,
    ) -> TokenStream {
        let is_scanned = matches!(&self.source, Source::Text(scanner) if scanner.needs_scan(terminal));
        if self.always_matches(keeps_value, is_known) {
            code!(self.advance(#(#mode)*))
        } else if keeps_value || is_scanned {
            bookkeeping.consumed.insert((terminal, keeps_value));
            let name = self.name_for(if keeps_value { "take" } else { "pass" }, terminal);
            code!(self.#name(#(#mode)*))
        } else {
            let code = self.pattern(&TerminalSet::single(terminal));
            code!(self.pass(#code #(, #mode)*))
        }
    }

    /// All those methods.
    pub fn consumers(&self, bookkeeping: &Bookkeeping, sets: &mut Sets<'_>) -> TokenStream {
        let own = bookkeeping
            .consumed
            .iter()
            .map(|&(terminal, keeps)| self.own(terminal, keeps, bookkeeping, sets));
        let confirmers = bookkeeping.confirmed.iter().map(|terminal| self.confirm(terminal));
        let (pass, advance, decide, terminal) =
            (self.pass(), self.advance(bookkeeping), self.decide(), self.decoder());
        code!(#pass #(#own)* #(#confirmers)* #advance #decide #terminal)
    }

    /// `pass`, which consumes any terminal that needs no more scanning, and drops its value.
    fn pass(&self) -> TokenStream {
        let (runtime, inline, ahead, (parameter, mode)) =
            (self.scope.runtime, inline(), self.ahead(), self.mode());
        let end = match &self.source {
            Source::Text(scanner) if self.is_lazy() => {
                Some(scanner.end_by_code(&code!(code), &code!(self.input)))
            }
            _ => None,
        };
        let (allowed, terminal, end) = (self.is_allowed(), self.terminal_of(&code!(code)), end.into_iter());
        let fail = match self.purpose.tracks_expected() {
            true => code!(self.progress.missing(#terminal)),
            false => code!(#runtime::failed()),
        };
        code! {
            /// Consumes a token that must come next.
            #inline
            fn pass(&mut self, code: ::core::primitive::u16, #parameter) -> #runtime::Parsed<()> {
                if #ahead == code #allowed {
                    self.advance(#(#end,)* #mode);
                    return ::core::result::Result::Ok(());
                }
                #fail
            }
        }
    }

    /// The rest of a condition, which counts a token of a tree against the limit of its stretch.
    fn is_allowed(&self) -> Option<TokenStream> {
        matches!(self.purpose, Purpose::Tree(_)).then(|| code!(&&self.stretch.log.allows_token()))
    }

    /// The method that consumes `terminal`: `take_…` gives its value, and `pass_…` does not.
    fn own(
        &self,
        terminal: TerminalId,
        keeps_value: bool,
        bookkeeping: &Bookkeeping,
        sets: &mut Sets<'_>,
    ) -> TokenStream {
        let (runtime, inline, (parameter, mode)) = (self.scope.runtime, inline(), self.mode());
        let name = self.name_for(if keeps_value { "take" } else { "pass" }, terminal);
        let output =
            if keeps_value { self.scope.program.terminal_types[terminal].clone() } else { code!(()) };
        let (is_next, ok) = (self.is_at(&TerminalSet::single(terminal)), code!(::core::result::Result::Ok));
        let attempt = if let Source::Text(scanner) = &self.source {
            let End { mut expression, can_fail } = scanner.end(terminal, &code!(self.input));
            if bookkeeping.confirmed.contains(terminal) {
                expression = code!(self.input.known_end().or_else(|| #expression));
            }
            let end = self.is_lazy().then(|| code!(end,));
            let mut rest = match keeps_value {
                true => {
                    code!(let value = self.input.token(end); self.advance(#end #mode); return #ok(value);)
                }
                false => code!(self.advance(#end #mode); return #ok(());),
            };
            if let Some(allowed) = self.is_allowed() {
                rest = code!(if true #allowed { #rest });
            }
            match can_fail {
                true => code!(if let ::core::option::Option::Some(end) = #expression { #rest }),
                false => code!(let end = #expression; #rest),
            }
        } else {
            let (name, own) = (self.scope.path("Token"), variant(terminal));
            let classified = classify(self.scope, &code!(token), terminal);
            code! {
                let taken = self.token.take().map(|token| #classified);
                if let ::core::option::Option::Some(#name::#own(value)) = taken {
                    self.advance();
                    return #ok(value);
                }
            }
        };
        let fail = match self.purpose.tracks_expected().then(|| sets.name(&TerminalSet::single(terminal))) {
            Some(expected) => code!(self.progress.unexpected(#expected)),
            None => code!(#runtime::failed()),
        };
        code! {
            #inline
            fn #name(&mut self, #parameter) -> #runtime::Parsed<#output> {
                if #is_next { #attempt }
                #fail
            }
        }
    }

    /// `confirm_…`, which scans the rest of such a terminal and keeps its end.
    fn confirm(&self, terminal: TerminalId) -> Option<TokenStream> {
        let Source::Text(scanner) = &self.source else { return None };
        let (name, inline) = (self.name_for("confirm", terminal), inline());
        let end = scanner.end(terminal, &code!(self.input)).expression;
        Some(code! {
            #inline
            fn #name(&mut self) -> ::core::primitive::bool {
                self.input.end = self.input.known_end().or_else(|| #end).unwrap_or(0);
                self.input.end != 0
            }
        })
    }

    /// `advance`, which moves past the next token. With a lazy scanner it must be told where that ends.
    fn advance(&self, bookkeeping: &Bookkeeping) -> TokenStream {
        let (scanner, (parameter, mode)) = (self.scope.item("Scanner"), self.mode());
        let mut statements = TokenStream::new();
        let mut add =
            |is_wanted: bool, statement: TokenStream| statements.extend(is_wanted.then_some(statement));
        let (stops, has_end) =
            (self.purpose.bytecode().is_some(), matches!(self.source, Source::Text(_) | Source::Queue));
        add(has_end && !self.is_lazy(), code!(let end = self.input.end;));
        add(self.purpose.tracks_expected(), code!(self.progress.forget_expected();));
        add(bookkeeping.refuses, code!(self.progress.forget_refused();));
        add(self.has_guards(), code!(self.input.is_decided = false;));
        add(self.keeps_previous(), code!(self.previous = self.ahead;));
        add(true, self.log());
        add(has_end && (stops || bookkeeping.keeps_previous_end), code!(self.input.previous_end = end;));
        add(stops && self.takes_modes, code!(self.stretch.stops.mode = mode as ::core::primitive::u16;));
        let step = match &self.source {
            _ if self.is_queued() => code!(self.stretch.input.advance(&mut self.input)),
            Source::Text(_) if self.is_filtered() => code!(self.filtered.advance(&mut self.input)),
            Source::Tokens(tokens) => {
                let pull = tokens.pull(&code!(self.input), &code!(self.token));
                code!(self.ahead = #pull)
            }
            Source::Peeked if self.takes_modes => code!(self.input.advance(mode)),
            Source::Peeked => code!(self.input.advance(0)),
            Source::Text(_) | Source::Queue => code!(#scanner::advance(&mut self.input, end, #mode)),
        };
        let (end, skipped) =
            (self.is_lazy().then(|| code!(end: ::core::primitive::usize,)), self.log_skipped());
        let (inline, ahead) = (inline(), self.ahead());
        let body = code!(#statements #step;);
        // A lazy scanner must be inlined, and `parse_S` does little beside calling any other.
        let is_light =
            matches!((self.purpose, &self.source), (Purpose::Parse, Source::Text(_))) && !self.is_filtered();
        if self.is_small || self.is_lazy() || is_light {
            return code!(#inline fn advance(&mut self, #end #parameter) { #body } #skipped);
        }
        // The next choice then finds its token in a register.
        code! {
            #inline
            fn advance(&mut self, #parameter) { #ahead = self.next_token(#mode); }

            #[inline(never)]
            fn next_token(&mut self, #parameter) -> ::core::primitive::u16 { #body #ahead }

            #skipped
        }
    }

    /// Statements that write the next token to the log of a stretch.
    fn log(&self) -> TokenStream {
        match (self.purpose, &self.source) {
            (Purpose::Recover(_), Source::Tokens(_)) => {
                code!(self.stretch.log.trail.token(self.input.span());)
            }
            (Purpose::Recover(_), _) => code!(self.stretch.log.trail.token(self.input.start..end);),
            (Purpose::Tree(_), _) => {
                let skipped = code!(if self.input.previous_end + 1 < self.input.start {
                    self.log_skipped();
                });
                let (skipped, terminal) =
                    (self.has_breaks().then_some(skipped), self.terminal_of(&self.ahead()));
                code!(#skipped self.stretch.log.token(#terminal, self.input.start..end);)
            }
            _ => TokenStream::new(),
        }
    }

    /// Whether the text between two tokens of a tree can be several matches.
    fn has_breaks(&self) -> bool {
        let (Purpose::Tree(_), Source::Text(scanner)) = (self.purpose, &self.source) else { return false };
        !scanner.skips_one_run() || self.scope.modes.is_some() || self.is_filtered()
    }

    /// `log_skipped`, which notes the matches in the text before the next token.
    fn log_skipped(&self) -> Option<TokenStream> {
        let (scanner, lexicon) = (self.scope.item("Scanner"), self.scope.item("Lexicon"));
        let log = |lex| code!(let end = self.input.start; self.stretch.log.skipped_text(&mut self.input, end, #lex););
        let body = match self.scope.modes {
            None => log(code!(#scanner::piece)),
            Some(_) => {
                let log = log(code!(|text, start| #lexicon.read(text, start)));
                code!(let mode = ::core::mem::replace(&mut self.input.mode, self.stretch.stops.mode); #log self.input.mode = mode;)
            }
        };
        self.has_breaks().then(|| code!(#[inline(never)] fn log_skipped(&mut self) { #body }))
    }

    /// The terminal that has this `code`.
    pub fn terminal_of(&self, code: &TokenStream) -> TokenStream {
        if self.is_lazy() { code!(Self::terminal(#code)) } else { code.clone() }
    }

    /// `terminal`, for a lazy scanner.
    fn decoder(&self) -> Option<TokenStream> {
        let (runtime, inline) = (self.scope.runtime, inline());
        let arms = self.scope.program.grammar.terminals.ids().map(|terminal| {
            let (pattern, terminal) =
                (self.pattern(&TerminalSet::single(terminal)), number(terminal.index()));
            code!(#pattern => #terminal,)
        });
        self.is_lazy().then(|| {
            code! {
                #inline
                fn terminal(code: ::core::primitive::u16) -> ::core::primitive::u16 {
                    match code { #(#arms)* _ => #runtime::INVALID }
                }
            }
        })
    }
}
