//! Declares enums that hold values: the frames of a function's chain, the entries of its loops, and the
//! result of a joined function.
//!
//! Each has a type parameter for each type of value, so it need not declare the user's lifetimes and bounds.
//! One for each variant would be simpler, but the compiler's time is cubic in their number.

use super::ssa::{Exit, Role, Ssa, ValueId, VariantId};
use crate::rust::{Numbering, number, tuple};
use crate::scope::Scope;
use ll1_grammar::Symbol;
use proc_macro2::{Ident, TokenStream};
use quote::format_ident;
use std::collections::BTreeMap;

/// An enum in the making.
#[derive(Default)]
pub(super) struct Enum {
    names: Numbering,
    variants: TokenStream,
    /// The type that each parameter stands for, if that is known.
    pub arguments: Vec<TokenStream>,
    by_spelling: BTreeMap<String, usize>,
}

impl Enum {
    /// The type of a field that holds the value of `symbol`.
    pub fn value_type(&mut self, scope: &Scope<'_>, symbol: Symbol) -> TokenStream {
        let written = scope.symbol_type(symbol);
        let index = *self.by_spelling.entry(written.to_string()).or_insert(self.arguments.len());
        if index == self.arguments.len() { self.parameter(written) } else { parameter(index) }
    }

    fn parameter(&mut self, argument: TokenStream) -> TokenStream {
        self.arguments.push(argument);
        parameter(self.arguments.len() - 1)
    }

    /// Adds a variant that is named for `word`, and gives its name.
    pub fn add(&mut self, word: String, fields: &[TokenStream]) -> Ident {
        let (name, fields) = (format_ident!("{}", self.names.unique(word)), tuple(fields));
        self.variants.extend(code!(#name(#fields),));
        name
    }

    pub fn declare(&self, name: &Ident) -> TokenStream {
        let (parameters, variants) = ((0..self.arguments.len()).map(parameter), &self.variants);
        code!(enum #name<#(#parameters),*> { #variants })
    }
}

fn parameter(index: usize) -> TokenStream {
    let name = format_ident!("T{index}");
    code!(#name)
}

/// The type of a value in `role`, if it is the same in every grammar of this size.
pub(super) fn plain_type(scope: &Scope<'_>, role: Role) -> Option<TokenStream> {
    let words = scope.set_words();
    match role {
        Role::Value(_) | Role::Span | Role::State | Role::Matched | Role::Unused => None,
        Role::Follow => Some(code!([::core::primitive::u64; #words])),
        Role::Index => Some(code!(::core::primitive::u32)),
        _ => Some(code!(::core::primitive::usize)),
    }
}

/// The enums of one function.
pub(super) struct Enums {
    /// The enum and the name of each variant.
    paths: BTreeMap<VariantId, (Ident, Ident)>,
    /// The enums, and the stack of frames.
    pub declarations: TokenStream,
}

impl Enums {
    pub fn of(scope: &Scope<'_>, ssa: &Ssa) -> Self {
        let (mut enums, mut names) =
            (Self { paths: BTreeMap::new(), declarations: code!() }, Numbering::default());
        for block in ssa.blocks.iter() {
            if let Exit::Dispatch(_, cases) = &block.exit
                && cases.iter().all(|(variant, _)| !ssa.goals.contains_key(variant))
            {
                let variants = cases.iter().map(|&(variant, _)| (variant, "Entry".into()));
                enums.declare(scope, ssa, names.unique("Loop".into()), variants);
            }
        }
        if !ssa.frames.is_empty() {
            let variants =
                ssa.frames.iter().map(|(&variant, it)| (variant, format!("After{}", scope.word(it.symbol))));
            enums.declare(scope, ssa, "Waiting".into(), variants);
            // A frame that holds no value is a few bytes, so a recogniser can keep enough never to allocate.
            let is_light =
                |&field: &ValueId| matches!(ssa.values[field], Role::MinPower | Role::Context | Role::Index);
            let mut fields = ssa.frames.keys().flat_map(|&variant| &ssa.variants[variant]);
            let (runtime, inline) = (scope.runtime, number(if fields.all(is_light) { 16 } else { 2 }));
            enums.declarations.extend(code!(let mut frames = #runtime::Frames::<_, #inline>::empty();));
        }
        enums
    }

    pub fn path(&self, variant: VariantId) -> TokenStream {
        let (name, variant) = &self.paths[&variant];
        code!(#name::#variant)
    }

    fn declare(
        &mut self,
        scope: &Scope<'_>,
        ssa: &Ssa,
        name: String,
        variants: impl Iterator<Item = (VariantId, String)>,
    ) {
        let (name, mut own) = (scope.fresh(name), Enum::default());
        for (variant, word) in variants {
            let field = |&field: &ValueId| match ssa.values[field] {
                Role::Value(symbol) => own.value_type(scope, symbol),
                role => plain_type(scope, role).unwrap_or_else(|| own.parameter(code!(_))),
            };
            let fields: Vec<TokenStream> = ssa.variants[variant].iter().map(field).collect();
            self.paths.insert(variant, (name.clone(), own.add(word, &fields)));
        }
        self.declarations.extend(own.declare(&name));
    }
}
