//! Deleting, doubling or swapping one token of an example never breaks the macro.
//!
//! A large grammar has too many mutants to expand unoptimised, so only some are tried. To try all:
//! `cargo test --release --test front -- --ignored`.

use crate::{grammar_in, rust_files};
use ll1_frontend::diagnostic::Diagnostic;
use proc_macro2::{TokenStream, TokenTree};
use std::ops::Range;

/// A change: this part of the text, and what replaces it.
type Mutation = (Range<usize>, String);

fn add_mutations(grammar: &str, tokens: TokenStream, mutations: &mut Vec<Mutation>) {
    let mut previous: Option<Range<usize>> = None;
    for tree in tokens {
        let range = tree.span().byte_range();
        let text = &grammar[range.clone()];
        // The tokens of a doc comment all have its span.
        if text.starts_with("//") {
            continue;
        }
        mutations.extend([(range.clone(), " ".to_owned()), (range.clone(), format!("{text} {text}"))]);
        if let Some(before) = previous.replace(range.clone()).filter(|before| before.end <= range.start) {
            mutations.push((before.start..range.end, format!(" {text} {} ", &grammar[before])));
        }
        if let TokenTree::Group(group) = tree {
            add_mutations(grammar, group.stream(), mutations);
        }
    }
}

fn points_inside(diagnostic: &Diagnostic, length: usize) -> bool {
    let edits = diagnostic.fixes.iter().flat_map(|fix| &fix.edits).map(|edit| edit.extent);
    diagnostic.labels.iter().map(|label| label.extent).chain(edits).all(|(first, last)| {
        let (first, last) = (first.byte_range(), last.byte_range());
        !first.is_empty() && first.start <= last.start && last.end <= length
    })
}

/// Tries mutants of each example, evenly spread, until about `budget` bytes of it have been expanded.
fn try_mutants(budget: usize) {
    let (mut tried, mut refused) = (0, 0);
    for (path, file) in rust_files("examples").iter().filter(|(_, file)| file.contains("ll1::grammar! {")) {
        let (grammar, mut mutations) = (grammar_in(file), Vec::new());
        if grammar.len() > budget / 2 {
            continue;
        }
        add_mutations(grammar, grammar.parse().unwrap(), &mut mutations);
        // The three kinds take turns, so the stride must not be a multiple of three.
        let stride = mutations.len() * grammar.len() / budget / 3 * 3 + 1;
        for (range, replacement) in mutations.into_iter().step_by(stride) {
            let mut mutant = grammar.to_owned();
            mutant.replace_range(range, &replacement);
            // Half a lifetime is no token, and the compiler would not call the macro.
            let Ok(tokens) = mutant.parse::<TokenStream>() else { continue };
            let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
                if tried % 4 == 0 {
                    ll1_driver::editor::expand(tokens.clone());
                }
                (ll1_driver::analyze(tokens.clone()), ll1_driver::expand(tokens))
            }));
            let (analysis, expansion) = outcome.unwrap_or_else(|_| panic!("a mutant of {path:?}:{mutant}"));
            for diagnostic in &analysis.diagnostics {
                assert!(points_inside(diagnostic, mutant.len()), "{}:{mutant}", diagnostic.headline);
            }
            let has_errors = analysis.diagnostics.iter().any(Diagnostic::is_error);
            assert_eq!(analysis.machine.is_none(), has_errors, "{mutant}");
            assert_eq!(expansion.to_string().contains("compile_error"), has_errors, "{mutant}");
            (tried, refused) = (tried + 1, refused + usize::from(has_errors));
        }
    }
    println!("{tried} mutants, {refused} refused");
    assert!(0 < refused && refused < tried);
}

#[test]
fn some_mutants_of_the_examples() {
    try_mutants(15_000);
}

/// This mutant has a conflict that, in a trial of a fix, concerns a token which only the trial has.
#[test]
fn a_conflict_names_only_tokens_of_the_grammar() {
    let lua = grammar_in(include_str!("../../examples/lua/grammar.rs"));
    assert!(
        crate::headlines(&lua.replace(r#""until""#, ""))
            .iter()
            .any(|headline| headline.starts_with("conflict"))
    );
}

#[test]
#[ignore = "takes minutes unoptimised"]
fn all_mutants_of_the_examples() {
    try_mutants(usize::MAX);
}
