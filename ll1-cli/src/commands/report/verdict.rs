//! The top of the report: whether the grammar compiles, and the errors and warnings with their trees.

use super::html::{self, escape, text};
use crate::commands::{self, table::Ll1Table};
use crate::document::Document;
use crate::outline::Outline;
use crate::show::{self, snippet};
use ll1_explain::Example;
use ll1_frontend::diagnostic::Diagnostic;
use ll1_grammar::Origin;
use ll1_rewrite::machine::Function;

pub fn banner(document: &Document, diagnostics: &[Diagnostic], table: &Ll1Table) -> String {
    let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
    let counts = [(errors, "error"), (diagnostics.len() - errors, "warning")].into_iter();
    let counts: Vec<String> =
        counts.filter(|&(count, _)| count > 0).map(|(count, noun)| show::count(count, noun)).collect();
    let link = match counts.is_empty() {
        true => String::new(),
        false => format!(" It has <a href=\"#conflicts\">{}</a>.", counts.join(" and ")),
    };
    let (class, verdict, reason) = match document.machine().filter(|_| errors == 0) {
        None => ("refused", "The macro refuses this grammar.", String::new()),
        Some(machine) => {
            let form = match machine.functions.iter().any(Function::is_joined) {
                _ if machine.reads_ahead() => "Its parser reads ahead",
                true => "Its parser joins rules that start alike",
                false if table.conflicts().is_empty() => "It is LL(1) as written",
                false => "It is LL(1) after rewriting",
            };
            let settled = commands::classify::settled_by(document, machine);
            ("accepted", "The macro accepts this grammar.", format!(" {form}{settled}."))
        }
    };
    format!(
        "<p class=\"verdict {class}\"><b>{verdict}</b>{reason}{link}<small>{}</small></p>\n",
        size(document)
    )
}

fn size(document: &Document) -> String {
    let grammar = &document.grammar;
    let written = || grammar.rules.iter().filter(|rule| rule.origin == Origin::Written);
    let alternatives = written().map(|rule| rule.alternatives.len()).sum();
    let counts = [
        (written().count(), "rule"),
        (alternatives, "alternative"),
        (grammar.terminals.len() - 1, "terminal"),
    ];
    counts.map(|(count, noun)| show::count(count, noun)).join(", ")
}

/// Each diagnostic, and under that of a conflict the two trees of its example.
pub fn messages(document: &Document, diagnostics: &[Diagnostic]) -> String {
    let conflicts = document.conflicts(document.lexer().ok().flatten().as_ref());
    let identity = |diagnostic: &Diagnostic| {
        (diagnostic.headline.clone(), diagnostic.labels.first().map(|label| snippet::bytes(label.extent)))
    };
    let describe = |diagnostic: &Diagnostic| {
        let conflict = conflicts.iter().find(|(_, other)| identity(other) == identity(diagnostic));
        let example = conflict.and_then(|(explanation, _)| explanation.example.as_ref());
        message(document, diagnostic) + &example.map_or(String::new(), |example| trees(document, example))
    };
    diagnostics.iter().map(describe).collect()
}

/// The headline is prose, and wraps. The rest is aligned in columns.
fn message(document: &Document, diagnostic: &Diagnostic) -> String {
    let drawn = anstream::adapter::strip_str(&snippet::draw(&document.source, diagnostic)).to_string();
    let (headline, rest) = drawn.split_once('\n').unwrap_or((&drawn, ""));
    text("h3", headline) + &text("pre", rest.trim_end())
}

fn trees(document: &Document, example: &Example) -> String {
    let figures = (1..).zip(&example.trees).map(|(number, tree)| {
        let input = escape(&show::tokens(&document.grammar, tree.tokens.iter().copied()));
        let tree = html::tree(&Outline::of_example(&document.grammar, tree));
        format!(
            "<figure><figcaption><b>Tree {number}</b> of <code>{input}</code></figcaption>{tree}</figure>\n"
        )
    });
    format!("<div class=\"trees\">{}</div>\n", figures.collect::<String>())
}
