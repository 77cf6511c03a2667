//! Finds the calls of `grammar!` in a Rust file.

mod bare;
pub mod idioms;
pub mod tidy;

use crate::failure::Failure;
use crate::show;
use crate::source::Source;
use ll1_frontend::diagnostic::Diagnostic;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// Whether `source` is Rust: by its name, because it calls the macro, or because it is the body of a call.
pub fn is_rust(source: &Source) -> bool {
    let calls_macro = |(index, name): (usize, &str)| {
        let rest = source.text[index + name.len()..].trim_start().strip_prefix('!');
        let line = source.text[..index].rsplit('\n').next().unwrap_or_default();
        rest.is_some_and(|rest| rest.trim_start().starts_with(['{', '(', '[']))
            && !line.trim_start().starts_with(['#', '/'])
    };
    source.has_extension(&["rs"])
        || source.text.match_indices("grammar").any(calls_macro)
        || source.text.parse().is_ok_and(|tokens| bare::is_unmistakable(&tokens))
}

/// Like [`calls`], but fails if the file does not call the macro at all.
pub fn find_calls(source: &Source) -> Result<Vec<Group>, Failure> {
    let calls = all_calls(source)?;
    if calls.is_empty() {
        return Err(Failure::new(format!("{} holds no `grammar!`", source.name))
            .help("a file whose name does not end in `.rs` is read as a textbook grammar"));
    }
    Ok(complete_calls(source, calls))
}

/// The delimited body of each call, in source order, at any depth of nesting. If the file is one body with no
/// call around it, that has no delimiters. A call that another macro must complete is left out, with a note.
pub fn calls(source: &Source) -> Result<Vec<Group>, Failure> {
    Ok(complete_calls(source, all_calls(source)?))
}

fn all_calls(source: &Source) -> Result<Vec<Call>, Failure> {
    if source.is_latin1_fallback {
        return Err(not_utf8(&source.name));
    }
    let tokens: TokenStream = source.text.parse().map_err(|error: proc_macro2::LexError| {
        let label = "a bracket, quote or comment is unmatched here, or Rust has no such character";
        Failure::of(
            source,
            &[Diagnostic::error("this is not valid Rust", (error.span(), error.span()), label)],
        )
    })?;
    let mut calls = search(&tokens);
    if calls.is_empty() && (bare::is_unmistakable(&tokens) || bare::is_valid(&tokens)) {
        calls.push(Call { body: Group::new(Delimiter::None, tokens), is_in_template: false });
    }
    calls.sort_by_key(|call| call.body.span().byte_range().start);
    Ok(calls)
}

fn complete_calls(source: &Source, mut calls: Vec<Call>) -> Vec<Group> {
    calls.retain(|Call { body, is_in_template }| {
        let is_incomplete =
            *is_in_template && has_variable(body) && ll1_frontend::read(body.stream()).is_err();
        if is_incomplete {
            let (name, line) = (&source.name, body.span().start().line);
            show::note(&format!(
                "the grammar at {name}:{line} is passed over: `macro_rules!` fills in its `$` parts"
            ));
        }
        !is_incomplete
    });
    calls.into_iter().map(|call| call.body).collect()
}

pub fn not_utf8(name: &str) -> Failure {
    Failure::new(format!("{name} is not UTF-8, as Rust source must be")).help("save the file as UTF-8")
}

struct Call {
    body: Group,
    /// Whether it stands inside `macro_rules!`.
    is_in_template: bool,
}

fn search(tokens: &TokenStream) -> Vec<Call> {
    let (mut calls, mut waiting) = (Vec::new(), vec![(tokens.clone(), false)]);
    let names = macro_names(tokens);
    while let Some((stream, is_in_template)) = waiting.pop() {
        let trees: Vec<TokenTree> = stream.into_iter().collect();
        for (index, tree) in trees.iter().enumerate() {
            let TokenTree::Group(group) = tree else { continue };
            match &trees[..index] {
                [.., TokenTree::Ident(name), TokenTree::Punct(bang)]
                    if bang.as_char() == '!' && names.iter().any(|known| name == known) =>
                {
                    calls.push(Call { body: group.clone(), is_in_template });
                }
                [.., TokenTree::Ident(name), _, _] if name == "macro_rules" => {
                    waiting.push((group.stream(), true))
                }
                _ => waiting.push((group.stream(), is_in_template)),
            }
        }
    }
    calls
}

/// `grammar`, and what `use ll1::grammar as other` renames it to.
fn macro_names(tokens: &TokenStream) -> Vec<String> {
    let words: Vec<String> = leaves(tokens.clone()).map(|leaf| leaf.to_string()).collect();
    let renamed =
        words.windows(3).filter(|words| words[..2] == ["grammar", "as"]).map(|words| words[2].clone());
    renamed.chain(["grammar".into()]).collect()
}

fn has_variable(body: &Group) -> bool {
    leaves(body.stream()).any(|leaf| matches!(leaf, TokenTree::Punct(sign) if sign.as_char() == '$'))
}

/// The tokens at any depth that are not groups, in order.
fn leaves(tokens: TokenStream) -> impl Iterator<Item = TokenTree> {
    let mut open = vec![tokens.into_iter()];
    std::iter::from_fn(move || {
        loop {
            match open.last_mut()?.next() {
                Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
                Some(leaf) => return Some(leaf),
                None => _ = open.pop(),
            }
        }
    })
}
