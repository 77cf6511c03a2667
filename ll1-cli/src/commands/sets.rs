//! `ll1 sets`: prints Nullable, First_k and Follow_k, and with `--steps` each round of their computation.

use crate::analysis::first_follow::{Rounds, RuleSets};
use crate::analysis::lookahead::{Concatenator, Lookahead, Lookaheads};
use crate::document::Document;
use crate::failure::Failure;
use crate::show::grid::{Cell, Grid, Tone};
use crate::{arguments, show, transform};
use ll1_grammar::{Grammar, RuleId, Sets, TerminalId};
use serde_json::{Value, json};

/// How many strings the rounds may handle.
const BUDGET: usize = 100_000_000;

pub fn run(arguments: &arguments::Sets) -> Result<(), Failure> {
    let &arguments::Sets { k, steps, .. } = arguments;
    let document = Document::open(&arguments.file)?;
    document.note_reading_ahead();
    let grammar = &transform::top_down(&document.grammar);
    let rounds = if k == 1 && !steps { without_rounds(grammar) } else { in_rounds(grammar, k, steps)? };
    if arguments.json {
        let (first, follow) = rounds.fixed_point();
        let mut value = json!({ "first": to_json(grammar, first), "follow": to_json(grammar, follow) });
        if steps {
            let each = |columns: &[RuleSets]| {
                columns.iter().map(|column| to_json(grammar, column)).collect::<Value>()
            };
            value["rounds"] = json!({ "first": each(&rounds.first), "follow": each(&rounds.follow) });
        }
        super::print_json(&value);
        return Ok(());
    }
    if steps {
        let [first, follow] = titles(k);
        print_rounds(grammar, "Nullable", &rounds.first, nullable);
        print_rounds(grammar, &first, &rounds.first, |set| spell(grammar, set));
        print_rounds(grammar, &follow, &rounds.follow, |set| spell(grammar, set));
    }
    show::print(&grid(grammar, &rounds, k).wrapped(show::width()));
    Ok(())
}

/// The sets for `k` = 1 by the macro's own algorithm, which has no rounds to show.
pub fn without_rounds(grammar: &Grammar) -> Rounds {
    let sets = Sets::of(grammar);
    let first =
        sets.first.entries().map(|(rule, first)| Lookaheads::of(first, sets.nullable[rule])).collect();
    Rounds { first: vec![first], follow: vec![sets.follow.map(|follow| Lookaheads::of(follow, false))] }
}

fn in_rounds(grammar: &Grammar, k: usize, keep_all: bool) -> Result<Rounds, Failure> {
    Rounds::of(grammar, &mut Concatenator { k, budget: BUDGET }, keep_all).map_err(|_| {
        Failure::new(format!("the sets for k = {k} pass the limit of {BUDGET} strings handled"))
            .help(if keep_all { "try a smaller `-k`, or leave out `--steps`" } else { "try a smaller `-k`" })
    })
}

pub fn grid(grammar: &Grammar, rounds: &Rounds, k: usize) -> Grid {
    let [first_title, follow_title] = titles(k);
    let mut grid = Grid::new(["Rule", "Nullable", &first_title, &follow_title]);
    let (first, follow) = rounds.fixed_point();
    for (id, rule) in grammar.rules.entries() {
        let row = [
            rule.name.clone(),
            nullable(&first[id]),
            spell(grammar, &first[id]),
            spell(grammar, &follow[id]),
        ];
        grid.rows.push(row.map(Cell::from).into());
    }
    grid
}

fn titles(k: usize) -> [String; 2] {
    ["First", "Follow"].map(|title| if k == 1 { title.into() } else { format!("{title}_{k}") })
}

fn nullable(first: &Lookaheads) -> String {
    if first.is_nullable() { "yes" } else { "no" }.into()
}

/// A column for each round, up to the first that changes nothing.
fn print_rounds(grammar: &Grammar, title: &str, columns: &[RuleSets], spell: impl Fn(&Lookaheads) -> String) {
    let mut grid = Grid::new(["Rule"]);
    grid.rows = grammar.rules.iter().map(|rule| vec![Cell::from(&rule.name)]).collect();
    let mut before = vec![spell(&Lookaheads::default()); grammar.rules.len()];
    for (index, column) in columns.iter().enumerate() {
        let texts: Vec<String> = column.iter().map(&spell).collect();
        grid.header.push(format!("Round {}", index + 1));
        for ((row, text), old) in grid.rows.iter_mut().zip(&texts).zip(&before) {
            row.push(Cell {
                text: text.clone(),
                tone: if text == old { Tone::Unchanged } else { Tone::Plain },
            });
        }
        if std::mem::replace(&mut before, texts) == before {
            break;
        }
    }
    show::print(&(show::heading(title) + &grid.paged(show::width()) + "\n"));
}

/// `{ +, *, ε }`, with `$` and `ε` last.
fn spell(grammar: &Grammar, set: &Lookaheads) -> String {
    let mut strings = set.strings().to_vec();
    strings.sort_by_key(|string| string.terminals().next().is_none_or(|first| first == TerminalId::END));
    let name = |string: &Lookahead| match show::tokens(grammar, string.terminals()) {
        comma if comma == "," => "','".into(),
        name => name,
    };
    let names: Vec<String> = strings.iter().map(name).collect();
    if names.is_empty() { "{ }".into() } else { format!("{{ {} }}", names.join(", ")) }
}

fn to_json(grammar: &Grammar, column: &RuleSets) -> Value {
    let entry = |(rule, set): (RuleId, &Lookaheads)| {
        let mut names: Vec<String> =
            set.strings().iter().map(|string| show::tokens(grammar, string.terminals())).collect();
        names.sort();
        (grammar.rules[rule].name.clone(), names)
    };
    column.entries().map(entry).collect()
}
