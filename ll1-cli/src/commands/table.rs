//! `ll1 table` for LL(1): prints the predictive parsing table and its conflicts.

use crate::document::Document;
use crate::failure::Failure;
use crate::show::grid::{Cell, Grid, Tone};
use crate::{arguments, show, transform};
use ll1_grammar::{Grammar, RuleId, Sets, Table, TerminalId, TerminalSet};
use serde_json::{Value, json};

pub fn run(arguments: &arguments::Table) -> Result<(), Failure> {
    let document = Document::open(&arguments.file)?;
    document.note_reading_ahead();
    if let Some(method) = arguments.method.lr() {
        return super::lr_table::run(&document, method, arguments);
    } else if arguments.dot {
        return Err(Failure::wrong_call("an LL(1) table has no automaton to draw")
            .help("`--dot` takes `--method lr0`, `slr`, `lalr` or `lr1`"));
    }
    let table = Ll1Table::of(&document.grammar);
    if arguments.json {
        super::print_json(&json!({ "table": table.to_json() }));
        return Ok(());
    }
    let conflicts = table.conflicts();
    let grid = if arguments.conflicts { table.grid().conflicts() } else { table.grid() };
    let mut text = if grid.rows.is_empty() { String::new() } else { grid.paged(show::width()) + "\n" };
    text += &show::paragraph(&summary(conflicts.len()));
    text.extend(conflicts.iter().map(|conflict| show::paragraph(&format!("  {conflict}"))));
    if !conflicts.is_empty() {
        text += &show::paragraph("`ll1 transform --to ll1` rewrites a grammar, or explains why it cannot.");
    }
    show::print(&text);
    Ok(())
}

pub fn summary(conflicts: usize) -> String {
    match conflicts {
        0 => "No conflicts: the grammar is LL(1).".into(),
        _ => format!(
            "As written, the grammar is not LL(1): {}, marked with `!`.",
            show::count(conflicts, "conflict")
        ),
    }
}

/// The LL(1) table of a grammar as written, before the macro rewrites it.
pub struct Ll1Table {
    grammar: Grammar,
    sets: Sets,
    table: Table,
}

impl Ll1Table {
    pub fn of(grammar: &Grammar) -> Self {
        let grammar = transform::top_down(grammar);
        let sets = Sets::of(&grammar);
        Self { table: Table::of(&grammar, &sets), grammar, sets }
    }

    fn bodies(&self, rule: RuleId, terminal: TerminalId) -> Vec<String> {
        let cell = self.table.cell(&self.grammar, rule, terminal).into_iter();
        cell.map(|id| show::symbols(&self.grammar, &self.grammar.alternatives[id].symbols)).collect()
    }

    pub fn grid(&self) -> Grid {
        let terminals = show::columns(&self.grammar);
        let mut grid = Grid::new(
            [""].into_iter().chain(terminals.iter().map(|&each| show::terminal(&self.grammar, each))),
        );
        for (id, rule) in self.grammar.rules.entries() {
            let cells = terminals.iter().map(|&terminal| Cell::entries(&self.bodies(id, terminal)));
            grid.rows.push([Cell::from(&rule.name)].into_iter().chain(cells).collect());
        }
        grid
    }

    /// A row for each alternative, with the terminals on which it is chosen. It stays narrow however many
    /// terminals there are.
    pub fn by_alternative(&self) -> Grid {
        let Self { grammar, sets, table } = self;
        let mut grid = Grid::new(["Rule", "Alternative", "Chosen on", "In conflict on"]);
        for (rule, definition) in grammar.rules.entries() {
            let (mut name, conflicts) = (definition.name.clone(), table.conflicts(grammar, rule));
            for (_, alternative) in grammar.alternatives_of(rule) {
                let lookahead = sets.lookahead(&alternative.symbols, rule);
                let spell =
                    |set: TerminalSet| (!set.is_empty()).then(|| show::tokens(grammar, show::in_order(&set)));
                let contested = spell(lookahead.intersection(&conflicts));
                grid.rows.push(vec![
                    std::mem::take(&mut name).into(),
                    show::symbols(grammar, &alternative.symbols).into(),
                    spell(lookahead.difference(&conflicts)).unwrap_or_default().into(),
                    contested
                        .map_or(Cell::default(), |on| Cell { text: format!("! {on}"), tone: Tone::Conflict }),
                ]);
            }
        }
        grid
    }

    /// A line for each cell that has several alternatives.
    pub fn conflicts(&self) -> Vec<String> {
        let Self { grammar, sets, table } = self;
        let mut lines = Vec::new();
        for (id, rule) in grammar.rules.entries() {
            for terminal in show::in_order(&table.conflicts(grammar, id)) {
                let cell = table.cell(grammar, id, terminal).into_iter();
                let starters =
                    cell.filter(|&id| sets.first_of(&grammar.alternatives[id].symbols).contains(terminal));
                let kind = ["Follow/Follow", "First/Follow", "First/First"][starters.count().min(2)];
                let (name, bodies) =
                    (show::terminal(grammar, terminal), self.bodies(id, terminal).join(" | "));
                lines.push(format!("{} on {name}, {kind}: {bodies}", rule.name));
            }
        }
        lines
    }

    fn to_json(&self) -> Value {
        let terminals = show::columns(&self.grammar);
        let row = |rule: RuleId| -> Value {
            let cells =
                terminals.iter().map(|&each| (show::terminal(&self.grammar, each), self.bodies(rule, each)));
            cells.filter(|(_, bodies)| !bodies.is_empty()).collect()
        };
        self.grammar.rules.entries().map(|(id, rule)| (&rule.name, row(id))).collect()
    }
}
