//! `ll1 classify`: prints the Chomsky type, the LL and LR classes, and an ambiguity if one is found.

use crate::analysis::chomsky::Type;
use crate::analysis::classes::{Classes, LeastK};
use crate::document::Document;
use crate::failure::Failure;
use crate::outline::Outline;
use crate::show::grid::{Cell, Grid};
use crate::source::Source;
use crate::{arguments, lr, show, transform};
use ll1_explain::Tree;
use ll1_rewrite::machine::{Function, Machine};
use serde_json::{Value, json};

pub fn run(arguments: &arguments::Classify) -> Result<(), Failure> {
    let document = &Document::read(Source::read(&arguments.file.path)?, &arguments.file)?;
    let classes = document.multi_symbol_heads().is_empty().then(|| Classes::of(&document.grammar));
    document.note_reading_ahead();
    if arguments.json {
        super::print_json(&to_json(document, classes.as_ref()));
        return Ok(());
    }
    let mut text = grid(document, classes.as_ref()).wrapped(show::width());
    if let Some(trees) = classes.as_ref().and_then(|classes| classes.ambiguity.as_ref()) {
        text += &format!("\n{}", show::paragraph(&format!("Two trees of: {}", sentence(document, trees))));
        text.extend(
            trees.iter().map(|tree| format!("\n{}", Outline::of_example(&document.grammar, tree).draw())),
        );
    }
    show::print(&text);
    Ok(())
}

fn chomsky_type(document: &Document) -> Type {
    match document.multi_symbol_heads() {
        [] => Type::of(&transform::top_down(&document.grammar), &[]),
        multi_symbol_heads => Type::of(&document.grammar, multi_symbol_heads),
    }
}

fn sentence(document: &Document, [tree, _]: &[Tree; 2]) -> String {
    show::tokens(&document.grammar, tree.tokens.iter().copied())
}

/// `classes` is `None` if the grammar is not context-free.
pub fn grid(document: &Document, classes: Option<&Classes>) -> Grid {
    let mut grid = Grid::new(["Class", "As written"]);
    let mut add = |class: &str, answer: String| grid.rows.push(vec![Cell::from(class), answer.into()]);
    let chomsky = chomsky_type(document);
    add("Chomsky type", format!("{} ({})", chomsky as u8, chomsky.name()));
    let Some(classes) = classes else {
        add("LL and LR", "no: they are for context-free grammars".into());
        return grid;
    };
    let yes_or_no = |holds: bool| if holds { "yes" } else { "no" };
    add("LL(1)", yes_or_no(classes.least_k == LeastK::Is(1)).into());
    add(
        "LL(k)",
        match classes.least_k {
            LeastK::Is(k) => format!("yes, with k = {k}"),
            LeastK::LeftRecursive => "no, for any k: it is left-recursive".into(),
            LeastK::Ambiguous => "no, for any k: it is ambiguous".into(),
            LeastK::Above(k) => format!("no, for k up to {k}"),
        },
    );
    for &(method, summary) in &classes.lr {
        let answer = classes.is_lr(method).map_or("unknown", yes_or_no);
        add(
            method.name(),
            match summary {
                Some(summary) if summary.conflicts == 0 => {
                    format!("{answer}: {}", show::count(summary.states, "state"))
                }
                Some(summary) => format!(
                    "{answer}: {} in {}",
                    show::count(summary.conflicts, "conflict"),
                    show::count(summary.states, "state")
                ),
                None => format!("{answer}: the automaton passes the limit on its size"),
            },
        );
    }
    add(
        "Ambiguous",
        match &classes.ambiguity {
            Some(trees) => {
                let ignored = means(document.has_precedence_or_markers(), document.has_predicates());
                let aside = ignored.map(|ignored| format!(", {ignored} aside")).unwrap_or_default();
                format!("yes{aside}: {}", sentence(document, trees))
            }
            None if classes.is_deterministic() => "no".into(),
            None => "unknown: a bounded search found no input with two trees".into(),
        },
    );
    add(
        "LL(1) after rewriting",
        match document.machine() {
            Some(machine) if machine.reads_ahead() => "no, but it compiles: its parser reads ahead".into(),
            Some(machine) if machine.functions.iter().any(Function::is_joined) => {
                "yes, with rules that start alike joined".into()
            }
            Some(machine) => format!("yes{}", settled_by(document, machine)),
            None => "no: `ll1 check` says why".into(),
        },
    );
    grid
}

/// ", with its predicates", or whatever else `machine` needs besides the rules. It may be empty.
pub fn settled_by(document: &Document, machine: &Machine) -> String {
    let needed =
        means(!machine.settled.is_empty() && document.has_precedence_or_markers(), document.has_predicates());
    needed.map(|needed| format!(", with its {needed}")).unwrap_or_default()
}

fn means(has_markers: bool, has_predicates: bool) -> Option<&'static str> {
    match (has_markers, has_predicates) {
        (true, true) => Some("precedence, markers and predicates"),
        (true, false) => Some("precedence and markers"),
        (false, true) => Some("predicates"),
        (false, false) => None,
    }
}

fn to_json(document: &Document, classes: Option<&Classes>) -> Value {
    let least_k =
        classes.and_then(|classes| if let LeastK::Is(k) = classes.least_k { Some(k) } else { None });
    let lr = lr::Method::ALL
        .map(|method| (method.name(), classes.map_or(Some(false), |classes| classes.is_lr(method))));
    let states = |method: lr::Method| Some(classes?.lr.iter().find(|(other, _)| *other == method)?.1?.states);
    let ambiguity = classes.and_then(|classes| classes.ambiguity.as_ref()).map(|trees| {
        let bracketed = trees.each_ref().map(|tree| Outline::of_example(&document.grammar, tree).bracketed());
        json!({ "input": sentence(document, trees), "trees": bracketed })
    });
    let memberships: Value = [("LL(1)", Some(least_k == Some(1)))].into_iter().chain(lr).collect();
    json!({
        "classes": memberships,
        "lr0_states": states(lr::Method::Lr0),
        "lr1_states": states(lr::Method::Lr1),
        "ll1_after_rewriting": classes.is_some() && document.machine().is_some(),
        "chomsky_type": chomsky_type(document) as u8,
        "ll_k": least_k,
        "ambiguity": ambiguity,
    })
}
