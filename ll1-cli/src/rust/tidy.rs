//! Takes the macro's defences out of an expansion, for a reader.
//!
//! Generated code names everything by its full path, and shields its locals from the user's constants.
//! Neither is needed where nothing redefines the prelude's names, so the result still compiles there.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;

/// The starts of paths that the prelude or the import in [`tidy`] makes needless. A longer one comes first.
const NEEDLESS: [&[&str]; 9] = [
    &["core", "option", "Option"],
    &["core", "result", "Result"],
    &["core", "option"],
    &["core", "result"],
    &["core", "primitive"],
    &["core", "clone"],
    &["core", "convert"],
    &["core", "iter"],
    &["ll1", "__private"],
];

/// What `core` offers that the prelude has too.
const PRELUDE: [&str; 14] = [
    "Some",
    "None",
    "Ok",
    "Err",
    "Option",
    "Result",
    "Clone",
    "From",
    "Iterator",
    "IntoIterator",
    "Vec",
    "Box",
    "matches",
    "unreachable",
];

pub fn tidy(code: TokenStream) -> TokenStream {
    let code = shortened(code);
    quote!(use ll1::__private as runtime; #code)
}

fn shortened(code: TokenStream) -> TokenStream {
    let (tokens, mut result): (Vec<TokenTree>, _) = (code.into_iter().collect(), TokenStream::new());
    let mut rest = &tokens[..];
    while let Some(first) = rest.first() {
        let (words, after) = absolute_path(rest);
        if let Some(shield) = shield_length(rest) {
            rest = &rest[shield..];
        } else if let Some(short) = short_path(&words) {
            result.extend(short);
            rest = after;
        } else {
            result.extend([match first {
                TokenTree::Group(group) => Group::new(group.delimiter(), shortened(group.stream())).into(),
                other => other.clone(),
            }]);
            rest = &rest[1..];
        }
    }
    result
}

/// The words of the path that `tokens` start with, if that starts with `::`, and the tokens after it.
fn absolute_path(mut tokens: &[TokenTree]) -> (Vec<&TokenTree>, &[TokenTree]) {
    let mut words = Vec::new();
    while let [TokenTree::Punct(one), TokenTree::Punct(two), word @ TokenTree::Ident(_), rest @ ..] = tokens
        && [one.as_char(), two.as_char()] == [':'; 2]
    {
        words.push(word);
        tokens = rest;
    }
    (words, tokens)
}

fn short_path(words: &[&TokenTree]) -> Option<TokenStream> {
    let names: Vec<String> = words.iter().map(ToString::to_string).collect();
    let starts_with =
        |start: &[&str]| names.len() > start.len() && names.iter().zip(start).all(|(own, it)| own == it);
    let length = NEEDLESS.into_iter().chain([&["core"][..]]).find(|start| starts_with(start))?.len();
    let rest = &words[length..];
    if PRELUDE.contains(&&*names[length]) || names[1] == "primitive" {
        Some(quote!(#(#rest)::*))
    } else {
        (names[0] == "ll1").then(|| quote!(runtime::#(#rest)::*))
    }
}

/// How many tokens `use ::ll1::__private::{local as …};` has, if `tokens` start with it.
fn shield_length(tokens: &[TokenTree]) -> Option<usize> {
    let (words, after) = absolute_path(tokens.get(1..).filter(|_| is_word(&tokens[0], "use"))?);
    let TokenTree::Group(names) =
        after.get(2).filter(|_| words.len() == 2 && is_word(words[1], "__private"))?
    else {
        return None;
    };
    let is_shield = names.stream().into_iter().next().is_none_or(|first| is_word(&first, "local"));
    is_shield.then_some(tokens.len() - after.len() + 4)
}

fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}
