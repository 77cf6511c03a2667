//! Writes `tree_S` and the kind enum.

use crate::rust::{number, optional};
use crate::scope::Scope;
use crate::user_tokens::identify;
use ll1_frontend::program::Input;
use proc_macro2::{Ident, Span, TokenStream};

pub(super) fn kind_enum(scope: &Scope<'_>) -> TokenStream {
    let (kinds, name, runtime) = (&scope.kinds, scope.kind_name(), scope.runtime);
    let variant = |name: &String| match name.bytes().all(|byte| byte.is_ascii_lowercase()) {
        true => Ident::new_raw(name, Span::call_site()),
        false => Ident::new(name, Span::call_site()),
    };
    let variants: Vec<Ident> = scope.variants.iter().map(variant).collect();
    let docs = kinds.names.iter().enumerate().map(|(kind, name)| match kind {
        0 => " Tokens that do not fit, something missing, or text that is no token.".into(),
        _ if kind == usize::from(kinds.skipped) => " Skipped text, such as white space or a comment.".into(),
        _ => format!(" `` {name} ``"),
    });
    // Every entry point must be able to name it.
    let visibilities = scope.program.entries.iter().map(|entry| &entry.visibility);
    let visibility = visibilities.max_by_key(|written| {
        let spelled = written.to_string().replace(' ', "");
        (spelled == "pub", spelled == "pub(crate)", !spelled.is_empty())
    });
    let (names, skipped, constant) = (&kinds.names, kinds.skipped, scope.item("Kinds"));
    code! {
        /// The kinds of this grammar's tokens, and of the nodes in its trees.
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::hash::Hash,
            ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord,
        )]
        #[repr(u16)]
        #visibility enum #name { #(#[doc = #docs] #variants,)* }

        impl #name {
            /// Every kind, each at the index `kind as usize`.
            #visibility const ALL: &'static [Self] = &[#(Self::#variants),*];
        }

        static #constant: #runtime::Kinds<#name> =
            #runtime::Kinds { values: #name::ALL, names: &[#(#names),*], skipped: #skipped };
    }
}

/// What `tree_S` returns.
pub(super) fn output(scope: &Scope<'_>) -> TokenStream {
    let (runtime, kind) = (scope.runtime, scope.kind_name());
    let lifetime = if matches!(scope.program.input, Input::Text(_)) { code!('src) } else { code!('static) };
    code!((#runtime::Tree<#lifetime, #kind>, #runtime::Vec<#runtime::Error>))
}

/// The body of `tree_S` for the entry at this index.
pub(super) fn body(scope: &Scope<'_>, entry: usize) -> TokenStream {
    let (runtime, tables, kinds, entry) =
        (scope.runtime, scope.item("Tables"), scope.item("Kinds"), number(entry));
    let (tokeniser, identify) = (scope.tokeniser(&entry), identify(scope));
    let builder = scope.item("TreeBuilder");
    let code =
        optional(scope.compiles_tree().then(|| code!(|source, stretch| #builder::run(source, stretch))));
    match scope.program.input {
        Input::Text(_) => code!(#runtime::tree_of_text(&#tables, (#kinds, #code), #entry, #tokeniser, input)),
        Input::Tokens { .. } => code! {
            #runtime::tree_of_tokens(&#tables, (#kinds, #code), #entry, input, |token| #identify(&token))
        },
    }
}
