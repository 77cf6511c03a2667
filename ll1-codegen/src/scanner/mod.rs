//! Generates the scanner for a lexer's DFA, in two tiers: direct code for the common cases, and a transition
//! table for the rest.
//!
//! [`plan`] decides which tokens the parser can recognise by their first byte. [`direct`] turns DFA states
//! into loops and branches, and [`table`] emits the table that this code falls back on. Both serve two
//! generated functions: `advance`, which moves to the next token, and `piece`, which scans whatever starts at
//! an offset.

mod advance;
mod bytes;
mod direct;
mod fast_path;
mod modes;
mod outcome;
mod plan;
mod table;

pub(crate) use modes::ModalScanner;

use crate::rust::{inline, number};
use bytes::ByteSet;
use ll1_frontend::program::TextPattern;
use ll1_grammar::{Id, TerminalId, TerminalSet};
use ll1_lexer::{Automaton, State, StateId};
use plan::{Lazy, Plan};
use proc_macro2::{Ident, TokenStream};
use quote::format_ident;

/// A scanner, and how a parser uses it.
pub struct Scanner<'a> {
    automaton: &'a Automaton,
    patterns: &'a [TextPattern],
    name: Ident,
    runtime: TokenStream,
    plan: Plan,
    /// Whether it has a table for what its direct code cannot read. If not, it calls that text invalid.
    has_table: bool,
    /// The lazy literals that do not match before a letter, a digit or `_`.
    whole_words: TerminalSet,
}

/// How to find where the next token ends.
pub struct End {
    /// A `usize`, or an `Option<usize>` if it can fail.
    pub expression: TokenStream,
    /// Whether the text may turn out not to be the token that its first byte promised.
    pub can_fail: bool,
}

impl<'a> Scanner<'a> {
    /// The scanner for `automaton`, which was built from `patterns`. Its methods will belong to the struct
    /// `name`.
    pub fn new(
        automaton: &'a Automaton,
        patterns: &'a [TextPattern],
        name: &Ident,
        runtime: &TokenStream,
    ) -> Self {
        Self {
            automaton,
            patterns,
            name: name.clone(),
            runtime: runtime.clone(),
            plan: Plan::new(automaton, true),
            has_table: true,
            whole_words: TerminalSet::default(),
        }
    }

    /// The same scanner, but it leaves no token for the parser to finish: `Text::ahead` is always a terminal.
    pub fn eager(self) -> Self {
        Self { plan: Plan::new(self.automaton, false), ..self }
    }

    /// The struct's function `scan`, which is like the `advance` of an [eager](Self::eager) scanner.
    pub fn eager_function(&self) -> TokenStream {
        let (name, runtime) = (&self.name, &self.runtime);
        let body = match self.plan.lazy.is_empty() {
            true => code!(Self::advance(text, from)),
            false => code!(#runtime::scan::advance_by_pieces(Self::piece, text, from)),
        };
        code!(impl #name { fn scan(text: &mut #runtime::Text<'_>, from: ::core::primitive::usize) { #body } })
    }

    /// The struct's `impl`, with `advance(&mut Text, from: usize)` and the `Lex` function `piece`.
    pub fn methods(&self) -> TokenStream {
        let name = &self.name;
        let functions = [self.advance(), self.blanks(), self.piece(), self.keywords(), self.look_up()];
        let scans = self.plan.lazy.keys().filter_map(|&terminal| self.scan(terminal));
        code!(impl #name { #(#functions)* #(#scans)* })
    }

    /// What `Text::ahead` can be when `terminal` is next.
    pub fn codes(&self, terminal: TerminalId) -> Vec<usize> {
        match self.plan.lazy.get(&terminal) {
            Some(lazy) => lazy.first_bytes.iter().map(usize::from).collect::<Vec<_>>(),
            None if terminal == TerminalId::END && !self.plan.lazy.is_empty() => vec![plan::END_BYTE],
            None => vec![self.plan.first_code() + terminal.index()],
        }
    }

    /// Whether it leaves any token for the parser to finish.
    pub fn is_lazy(&self) -> bool {
        !self.plan.lazy.is_empty()
    }

    /// Whether all the text between two tokens is always one match: the only `skip` is a run of some
    /// characters.
    pub fn skips_one_run(&self) -> bool {
        let (states, patterns) = (&self.automaton.dfa.states, &self.automaton.patterns);
        let is_skip =
            |state: &StateId| states[*state].accepts.is_some_and(|it| patterns[it].terminal.is_none());
        let [only] = states.ids().filter(is_skip).collect::<Vec<_>>()[..] else { return false };
        let mut classes = states[only].next.iter().zip(states[StateId::START].next.iter());
        let is_entered_elsewhere = |(id, state): (StateId, &State)| {
            id != only && id != StateId::START && state.next.contains(&Some(only))
        };
        patterns.iter().all(|pattern| pattern.terminal.is_some() || !pattern.has_then)
            && classes.all(|(&onward, &first)| onward == first.filter(|&first| first == only))
            && !states.entries().any(is_entered_elsewhere)
    }

    /// Whether the end of `terminal` cannot be told from its one code.
    pub fn needs_scan(&self, terminal: TerminalId) -> bool {
        let is_fixed = |lazy: &Lazy| lazy.is_one_byte && lazy.first_bytes.only().is_some();
        self.whole_words.contains(terminal)
            || self.plan.lazy.get(&terminal).is_some_and(|lazy| !is_fixed(lazy))
    }

    /// Where the token that is next in `text` ends, given its `code`, if it [needs no
    /// scan](Self::needs_scan).
    pub fn end_by_code(&self, code: &TokenStream, text: &TokenStream) -> TokenStream {
        let first_code = number(self.plan.first_code());
        match self.plan.eager.is_empty() {
            true => code!(#text.start + 1),
            false => code!(if #code < #first_code { #text.start + 1 } else { #text.end }),
        }
    }

    /// Where `terminal` ends, given that it is next in `text`.
    pub fn end(&self, terminal: TerminalId, text: &TokenStream) -> End {
        let (name, runtime, scan) = (&self.name, &self.runtime, scan_name(terminal));
        let Some(lazy) = self.plan.lazy.get(&terminal) else {
            return End { expression: code!(#text.end), can_fail: false };
        };
        let scanned = code!(#name::#scan(#text.text, #text.start, #text.ahead));
        let expression = match lazy {
            Lazy { is_one_byte: true, .. } => code!(#text.start + 1),
            Lazy { can_fail: true, .. } => code!(#runtime::scan::token_end(#scanned)),
            Lazy { .. } => code!(#scanned.1),
        };
        if !self.whole_words.contains(terminal) {
            return End { expression, can_fail: lazy.can_fail };
        }
        let end = if lazy.can_fail { expression } else { code!(::core::option::Option::Some(#expression)) };
        End { expression: code!(#runtime::scan::word_end(#text.text, #end)), can_fail: true }
    }

    fn piece(&self) -> TokenStream {
        let (runtime, inline) = (&self.runtime, inline());
        let look_up = code!(Self::look_up(source, start, ::core::option::Option::Some(&mut text.dead_ends)));
        let mut scanned = ByteSet::default();
        let mut arms = Vec::new();
        for (&terminal, lazy) in self.plan.lazy.iter().filter(|(_, lazy)| !lazy.is_one_byte) {
            let (first_bytes, scan) = (lazy.first_bytes.pattern(), scan_name(terminal));
            arms.push(
                code!(#first_bytes => return Self::#scan(source, start, ::core::convert::From::from(first)),),
            );
            scanned = scanned.union(lazy.first_bytes);
        }
        arms.extend(self.first_arms(ByteSet::ASCII.difference(scanned)));
        code! {
            fn piece(text: &mut #runtime::Text<'_>, start: ::core::primitive::usize) -> (#runtime::Piece, ::core::primitive::usize) {
                #runtime::scan::piece(Self::read(text, start, #runtime::scan::byte(text.text, start)))
            }

            #inline
            fn read(
                text: &mut #runtime::Text<'_>,
                start: ::core::primitive::usize,
                first: ::core::primitive::u8,
            ) -> #runtime::scan::Found {
                let source = text.text;
                'direct: {
                    let mut at = start + 1;
                    match first { #(#arms)* _ => {} }
                }
                #look_up
            }
        }
    }

    /// The function that scans a lazy `terminal`, unless it is one byte.
    fn scan(&self, terminal: TerminalId) -> Option<TokenStream> {
        let lazy = Some(&self.plan.lazy[&terminal]).filter(|lazy| !lazy.is_one_byte)?;
        let (runtime, scan, inline) = (&self.runtime, scan_name(terminal), inline());
        let arms = self.first_arms(lazy.first_bytes);
        Some(code! {
            #inline
            fn #scan(
                source: &::core::primitive::str,
                start: ::core::primitive::usize,
                first: ::core::primitive::u16,
            ) -> #runtime::scan::Found {
                'direct: {
                    let mut at = start + 1;
                    match first as ::core::primitive::u8 { #(#arms)* _ => {} }
                }
                Self::look_up(source, start, ::core::option::Option::None)
            }
        })
    }

    /// The `match` arms, over a token's first byte, for those of `first_bytes` that have direct code.
    fn first_arms(&self, first_bytes: ByteSet) -> Vec<TokenStream> {
        let edges = self.plan.states[StateId::START].edges.iter();
        let arms = edges.filter_map(|&(bytes, state)| {
            let pattern = Some(bytes.intersection(first_bytes)).filter(|bytes| !bytes.is_empty())?.pattern();
            let guard =
                self.plan.has_unbounded_lookahead[state].then(|| code!(if !text.dead_ends.cover(start)));
            let body = direct::write(self, state)?;
            Some(code!(#pattern #guard => { #body }))
        });
        arms.collect::<Vec<_>>()
    }

    /// A statement that moves `at` past a run of `bytes`, one at a time.
    fn short_run(&self, bytes: ByteSet) -> TokenStream {
        let (runtime, pattern) = (&self.runtime, bytes.pattern());
        code!(while let #pattern = #runtime::scan::byte(source, at) { at += 1; })
    }

    /// Like `short_run`, but switches to a SIMD search after the first few bytes.
    ///
    /// Code after a SIMD search must wait for its result, while the processor can speculate past byte tests.
    fn mostly_short_run(&self, bytes: ByteSet) -> TokenStream {
        const SHORT: usize = 3;
        let (runtime, pattern) = (&self.runtime, bytes.pattern());
        let mut run = self.run(bytes);
        for _ in 0..SHORT {
            run = code!(if let #pattern = #runtime::scan::byte(source, at) { at += 1; #run });
        }
        run
    }

    /// A statement that moves `at` past a run of `bytes`, by a SIMD search if the set has few enough ranges.
    fn run(&self, bytes: ByteSet) -> TokenStream {
        let runtime = &self.runtime;
        let (function, sought) = if bytes.range_count() < bytes.complement().range_count() {
            (code!(skip_while), bytes)
        } else {
            (code!(skip_until), bytes.complement())
        };
        if sought.is_searchable() {
            let ranges = sought.range_list();
            code!(at = #runtime::scan::#function(source, at, #ranges);)
        } else {
            self.short_run(bytes)
        }
    }
}

fn scan_name(terminal: TerminalId) -> Ident {
    format_ident!("scan_{}", terminal.index())
}
