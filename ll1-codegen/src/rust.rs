//! Small pieces of Rust that the whole generator builds or inspects.

use proc_macro2::{Delimiter, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use std::collections::BTreeMap;

/// `#[inline(always)]`, except in debug builds, where it would only enlarge
/// the stack frames of the recursive parser.
pub fn inline() -> TokenStream {
    code!(#[cfg_attr(not(debug_assertions), inline(always))])
}

/// An integer literal with no suffix, whose type is inferred.
pub fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// An expression for `value`.
pub fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(|| code!(::core::option::Option::None), |it| code!(::core::option::Option::Some(#it)))
}

/// A name that the user's code cannot see.
pub fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// Hands out distinct names.
#[derive(Default)]
pub struct Numbering(BTreeMap<String, usize>);

impl Numbering {
    /// `name`, with a number if it is taken.
    pub fn unique(&mut self, name: String) -> String {
        let count = self.0.entry(name.clone()).or_default();
        *count += 1;
        match *count {
            1 => name,
            count => self.unique(format!("{name}_{count}")),
        }
    }
}

/// The label or the lifetime that has this name.
pub fn ticked(name: &Ident) -> TokenStream {
    let mut tick = Punct::new('\'', Spacing::Joint);
    tick.set_span(name.span());
    code!(#tick #name)
}

/// A tuple of `parts`, or the part itself if there is only one.
pub fn tuple(parts: &[TokenStream]) -> TokenStream {
    tuple_at(Span::mixed_site(), parts)
}

/// Like [`tuple()`], with the compiler's errors shown at `span`.
pub fn tuple_at(span: Span, parts: &[TokenStream]) -> TokenStream {
    match parts {
        [only] => only.clone(),
        _ => quote_spanned!(span=> (#(#parts),*)),
    }
}

/// How many parameters a function has beside `self`, the context and the depth. Clippy objects to more than
/// seven in all, and an `allow` would be an error under the user's `forbid`.
const MAX_PARAMETERS: usize = 4;

/// The arguments for a [`parameter_list`], with any that are too many in a tuple.
pub fn argument_list(arguments: &[TokenStream]) -> TokenStream {
    let arguments = gathered(arguments);
    code!(#(#arguments),*)
}

/// Declares each pattern with its type.
pub fn parameter_list(parameters: impl Iterator<Item = (TokenStream, TokenStream)>) -> TokenStream {
    let (patterns, types): (Vec<_>, Vec<_>) = parameters.unzip();
    let (patterns, types) = (gathered(&patterns), gathered(&types));
    code!(#(#patterns: #types),*)
}

fn gathered(parts: &[TokenStream]) -> Vec<TokenStream> {
    let (alone, rest) = parts.split_at(parts.len().min(MAX_PARAMETERS - 1));
    alone.iter().cloned().chain((!rest.is_empty()).then(|| tuple(rest))).collect()
}

/// The tokens, without the invisible groups that `macro_rules!` puts around them.
pub fn opened(tokens: TokenStream) -> Vec<TokenTree> {
    let mut trees = Vec::new();
    for token in tokens {
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                trees.append(&mut opened(group.stream()))
            }
            token => trees.push(token),
        }
    }
    trees
}

/// Whether `token` is this punctuation mark.
pub fn is_punct(token: Option<&TokenTree>, character: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == character)
}

/// Whether `token` is this identifier or keyword.
pub fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}

/// An expression for `values`, whose `Debug` output must be Rust. Thousands of tokens are lexed far faster
/// than they are quoted one by one.
pub(crate) fn slice(values: &[impl std::fmt::Debug]) -> TokenStream {
    format!("&{values:?}").parse().expect("derived `Debug` output is Rust")
}
