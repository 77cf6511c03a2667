//! Assembles the sections of the report. The page needs no network and runs no script.

use super::html::{self, escape, text};
use super::{declarations, diagram, verdict};
use crate::analysis::classes::Classes;
use crate::commands::{self, table::Ll1Table};
use crate::document::Document;
use crate::transform;
use ll1_grammar::{Grammar, Origin, RuleId, graph};
use std::collections::BTreeSet;

const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

pub fn render(document: &Document) -> String {
    let top_down = transform::top_down(&document.grammar);
    let classes = commands::classify::grid(document, Some(&Classes::of(&document.grammar)));
    let sets = commands::sets::grid(&top_down, &commands::sets::without_rounds(&top_down), 1);
    let (diagnostics, ll1_table) = (document.diagnostics(), Ll1Table::of(&document.grammar));
    let mut sections = vec![
        ("conflicts", "Errors and warnings", verdict::messages(document, &diagnostics)),
        ("diagrams", "Diagrams", diagrams(&document.grammar)),
        ("precedence", "Precedence and markers", declarations::precedence(document)),
        ("tokens", "Tokens", declarations::tokens(document)),
        ("classes", "Classes", html::table(&classes, "plain")),
        ("sets", "Sets", html::table(&sets, "stacked")),
        ("table", "LL(1) table", table(&ll1_table)),
        ("rewriting", "Rewriting", rewriting(document)),
    ];
    sections.retain(|(.., body)| !body.is_empty());

    let title = escape(&document.source.name);
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <title>{title}</title>\n<style>\n{}</style>\n<h1>{title}</h1>\n{}<nav>",
        include_str!("style.css"),
        verdict::banner(document, &diagnostics, &ll1_table),
    );
    page.extend(sections.iter().map(|(id, title, _)| format!("<a href=\"#{id}\">{title}</a>")));
    page += "</nav>\n";
    page.extend(sections.iter().map(|(id, title, body)| format!("<h2 id=\"{id}\">{title}</h2>\n{body}")));
    page + "</html>\n"
}

fn diagrams(grammar: &Grammar) -> String {
    let is_written = |rule: &RuleId| grammar.rules[*rule].origin == Origin::Written;
    // Going up from a rule through helpers ends at the written rules that use it.
    let users = graph::reversed(&grammar.mentions());
    let figure = |rule: RuleId| {
        let (mut found, mut waiting) = (BTreeSet::new(), users[rule].clone());
        while let Some(user) = waiting.pop() {
            if found.insert(user) && !is_written(&user) {
                waiting.extend(&users[user]);
            }
        }
        let name = |rule: RuleId| escape(&grammar.rules[rule].name);
        let others = found.into_iter().filter(|user| is_written(user) && *user != rule);
        let links: Vec<String> =
            others.map(|user| format!("<a href=\"#{}\">{}</a>", diagram::anchor(user), name(user))).collect();
        let used_by = if links.is_empty() {
            String::new()
        } else {
            format!("<small>used by {}</small>", links.join(", "))
        };
        let (id, svg) = (diagram::anchor(rule), diagram::draw(grammar, rule));
        format!("<figure id=\"{id}\"><figcaption><b>{}</b></figcaption>{svg}{used_by}</figure>\n", name(rule))
    };
    format!(
        "<div class=\"diagrams\">\n{}</div>\n",
        grammar.rules.ids().filter(is_written).map(figure).collect::<String>()
    )
}

/// The textbook's grid where it fits, and otherwise the same entries by alternative.
fn table(table: &Ll1Table) -> String {
    let (grid, list) = (table.grid(), html::table(&table.by_alternative(), "stacked predictions"));
    let summary = text("p", &commands::table::summary(table.conflicts().len()).replace('`', ""));
    let fits = grid.width() <= html::PAGE_WIDTH;
    summary + &if fits { html::responsive(&html::table(&grid, "cells"), &list) } else { list }
}

/// It is empty if the grammar does not compile.
fn rewriting(document: &Document) -> String {
    let (grammar, Some(machine)) = (&document.grammar, document.machine()) else { return String::new() };
    if commands::transform::is_beyond_bnf(document, machine) {
        return text("p", &format!("None is shown: {}.", commands::transform::BEYOND_BNF.replace('`', "")));
    }
    let (rules, legend) = match transform::rewritten(grammar, machine) {
        Some(rewritten) => (written_rules(&rewritten), None),
        None => (transform::joined(grammar, machine), Some(transform::LEGEND.replace('`', ""))),
    };
    let caveat = commands::transform::caveat(grammar, machine).map(|caveat| format!("Note: {caveat}"));
    let notes: String = legend.iter().chain(&caveat).map(|note| text("p", note)).collect();
    let column = |title: &str, rules: &str| format!("<div><h3>{title}</h3>{}</div>", text("pre", rules));
    let (before, after) = (column("Before", &written_rules(grammar)), column("After", &rules));
    format!("{notes}<div class=\"pair\">{before}{after}</div>\n")
}

/// The rules with their brackets and suffixes, and without their actions.
fn written_rules(grammar: &Grammar) -> String {
    let rules = grammar.rules.entries().filter(|(_, rule)| rule.origin == Origin::Written);
    rules.map(|(id, _)| transform::line(grammar, id)).collect()
}
