//! Gives terminals and sets of them their names in the parser, so that a choice reads as the grammar does.

use super::reader::{Reader, Source};
use crate::rust::{Numbering, number};
use crate::scope::Scope;
use ll1_grammar::{Id, TerminalId, TerminalSet};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident};
use std::collections::BTreeMap;

/// The most terminals in a set that is spelled out.
const MAX_SPELLED: usize = 8;
/// How many of its terminals any other set is named for.
const NAMED_FOR: usize = 3;

impl Reader<'_> {
    /// A name for what is ahead when each terminal is next: a constant, or a macro for several codes.
    pub fn terminal_items(&self) -> TokenStream {
        let mut items = TokenStream::new();
        for terminal in self.scope.program.grammar.terminals.ids() {
            let (name, codes) = (self.code_name(terminal), self.codes(terminal));
            let byte = u8::try_from(codes[0]).ok().filter(|byte| self.is_lazy() && byte.is_ascii());
            let codes = codes.into_iter().map(number).collect::<Vec<_>>();
            items.extend(match (&codes[..], byte.map(Literal::byte_character)) {
                ([_], Some(byte)) => code!(const #name: ::core::primitive::u16 = #byte as _;),
                ([only], _) => code!(const #name: ::core::primitive::u16 = #only;),
                _ => code!(macro_rules! #name { () => { #(#codes)|* } }),
            });
        }
        items
    }

    /// A pattern of the names in [`Self::terminal_items`]. There must be a terminal.
    pub fn pattern(&self, terminals: &TerminalSet) -> TokenStream {
        let choices = terminals.iter().map(|terminal| {
            let name = self.code_name(terminal);
            if self.codes(terminal).len() == 1 { code!(#name) } else { code!(#name!()) }
        });
        code!(#(#choices)|*)
    }

    /// Whether one of `terminals` seems to be next.
    pub fn is_at(&self, terminals: &TerminalSet) -> TokenStream {
        let (ahead, pattern) = (self.ahead(), self.pattern(terminals));
        code!(::core::matches!(#ahead, #pattern))
    }

    /// `prefix`, then the name of `terminal`.
    pub fn name_for(&self, prefix: &str, terminal: TerminalId) -> Ident {
        format_ident!("{prefix}_{}", self.scope.terminal_name(terminal))
    }

    fn code_name(&self, terminal: TerminalId) -> Ident {
        self.scope.fresh(match terminal {
            TerminalId::END => "AT_END".into(),
            _ => format!("T_{}", self.scope.terminal_name(terminal)),
        })
    }

    fn codes(&self, terminal: TerminalId) -> Vec<usize> {
        match &self.source {
            Source::Text(scanner) => scanner.codes(terminal),
            _ => vec![terminal.index()],
        }
    }
}

/// The sets of terminals that a parser mentions, as slices of bits.
pub(super) struct Sets<'a> {
    scope: &'a Scope<'a>,
    /// The terminals whose bit has a name.
    bits: TerminalSet,
    constants: BTreeMap<TerminalSet, Ident>,
    tables: BTreeMap<Vec<TerminalSet>, Ident>,
    numbering: Numbering,
}

impl<'a> Sets<'a> {
    pub fn new(scope: &'a Scope<'a>) -> Self {
        Self {
            scope,
            bits: TerminalSet::default(),
            constants: BTreeMap::new(),
            tables: BTreeMap::new(),
            numbering: Numbering::default(),
        }
    }

    /// An expression for `set`: `&[IS_Plus | IS_Minus]`, or else a constant.
    pub fn name(&mut self, set: &TerminalSet) -> TokenStream {
        if set.is_empty() {
            return code!(&[]);
        } else if is_spelled(set) {
            self.bits.insert_all(set);
            let words = self.words(set, 1);
            return code!(&#words);
        }
        if !self.constants.contains_key(set) {
            let mut words: Vec<&str> = set.iter().take(NAMED_FOR).map(|it| word(self.scope, it)).collect();
            words.extend((set.len() > NAMED_FOR).then_some("more"));
            let name = self.numbering.unique(format!("ONE_OF_{}", words.join("_")));
            self.constants.insert(set.clone(), self.scope.fresh(name));
        }
        let name = &self.constants[set];
        code!(#name)
    }

    /// A constant array of `sets`, one for each binding power.
    pub fn table(&mut self, sets: Vec<TerminalSet>) -> Ident {
        sets.iter().filter(|set| is_spelled(set)).for_each(|set| _ = self.bits.insert_all(set));
        let name = || self.scope.fresh(self.numbering.unique("OPERATORS".into()));
        self.tables.entry(sets).or_insert_with(name).clone()
    }

    /// The constants that the names so far need.
    pub fn items(&self) -> TokenStream {
        let bits = self.bits.iter().map(|terminal| {
            let (name, shift) = (self.bit(terminal), number(terminal.index()));
            code!(const #name: ::core::primitive::u64 = 1 << #shift;)
        });
        let sets = self.constants.iter().map(|(set, name)| {
            let words = self.words(set, set.words().len());
            code!(const #name: &[::core::primitive::u64] = &#words;)
        });
        let tables = self.tables.iter().map(|(sets, name)| {
            let width = sets.iter().map(|set| set.words().len()).max().unwrap_or(0);
            let (rows, width) = (sets.iter().map(move |set| self.words(set, width)), number(width));
            code!(const #name: &[[::core::primitive::u64; #width]] = &[#(#rows),*];)
        });
        code!(#(#bits)* #(#sets)* #(#tables)*)
    }

    /// `set` as an array of `count` words.
    fn words(&self, set: &TerminalSet, count: usize) -> TokenStream {
        let words = (0..count).map(|index| match set.words().get(index) {
            Some(_) if is_spelled(set) => {
                let bits = set.iter().map(|terminal| self.bit(terminal));
                code!(#(#bits)|*)
            }
            word => Literal::u64_unsuffixed(word.copied().unwrap_or(0)).into_token_stream(),
        });
        code!([#(#words),*])
    }

    fn bit(&self, terminal: TerminalId) -> Ident {
        match terminal {
            TerminalId::END => self.scope.fresh("ENDED".into()),
            _ => self.scope.fresh(format!("IS_{}", self.scope.terminal_name(terminal))),
        }
    }
}

fn word<'a>(scope: &'a Scope<'_>, terminal: TerminalId) -> &'a str {
    if terminal == TerminalId::END { "end" } else { scope.terminal_name(terminal) }
}

fn is_spelled(set: &TerminalSet) -> bool {
    set.words().len() == 1 && set.len() <= MAX_SPELLED
}
