//! Writes `recover_S` and `tree_S`, the entry points that recover from errors.
//!
//! They pass the machine, encoded as bytecode, to the runtime's interpreter, and with it the compiled code
//! for valid stretches.

mod continuations;
mod encoder;
mod items;
mod regions;
mod semantics;
mod tables;
mod trees;
mod values;

pub(crate) use regions::{Region, returns};
pub use semantics::Semantics;
pub use tables::EncodedTables;

use crate::entry::EntryPoint;
use crate::needs::Needs;
use crate::scope::Scope;
use crate::usage::Usage;
use crate::vocabulary::{brackets, is_spelled_as_separator};
use encoder::Addresses;
use ll1_frontend::program::Input;
use ll1_grammar::{AlternativeId, IdVec, RuleId, Symbol, TerminalSet};
use ll1_rewrite::machine::{FunctionId, Machine};
use proc_macro2::TokenStream;
use regions::Layout;
use values::Values;

/// A grammar's bytecode, and what compiled code must know of it to stop for the interpreter.
pub(crate) struct Bytecode<'a> {
    tables: EncodedTables,
    /// The values on the interpreter's stack, if there is a `recover_S`.
    pub values: Option<Values<'a>>,
    pub regions: Vec<Region>,
    pub layouts: IdVec<FunctionId, Layout>,
    /// Whether any action that the interpreter runs needs a span.
    pub tracks_spans: bool,
    pub is_nullable: IdVec<RuleId, bool>,
    openers: TerminalSet,
}

impl<'a> Bytecode<'a> {
    /// The bytecode, if anything runs it. In a text that is read in modes, even `parse_S` does, to find an
    /// unclosed bracket.
    pub fn of(scope: &'a Scope<'a>, usage: &'a Usage, machine: &Machine) -> Option<Self> {
        let (grammar, is_resilient) = (&scope.program.grammar, recovers(scope) || scope.program.tree);
        if !(is_resilient || machine.reads_ahead() || scope.modes.is_some()) {
            return None;
        }
        let (mut layouts, mut regions, semantics) = (IdVec::default(), Vec::new(), semantics(scope));
        if is_resilient {
            layouts = machine.functions.map(|function| regions::layout(grammar, machine, function));
            regions = regions::regions(grammar, machine, &layouts);
        }
        Some(Self {
            tables: EncodedTables::with_regions(grammar, machine, &semantics, &regions),
            values: recovers(scope).then(|| Values::new(scope, usage)),
            regions,
            layouts,
            tracks_spans: semantics.tracks_spans,
            is_nullable: ll1_grammar::nullable(grammar),
            openers: brackets(grammar).into_iter().map(|(opener, _)| opener).collect(),
        })
    }

    pub fn addresses(&self) -> &Addresses {
        self.tables.addresses()
    }

    /// See the runtime's `Rule::kind`.
    pub fn kind(&self, rule: RuleId) -> u16 {
        self.tables.kind(rule)
    }

    pub fn opens_bracket(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Terminal(terminal) if self.openers.contains(terminal))
    }
}

/// `recover_S` and `tree_S` with all that they need, where the grammar asks for them.
pub(crate) fn write(scope: &Scope<'_>, bytecode: Option<&Bytecode<'_>>) -> TokenStream {
    let values = bytecode.and_then(|bytecode| bytecode.values.as_ref());
    let entry_points = entry_points(
        scope,
        |entry| values.map(|values| values.body(entry)).unwrap_or_default(),
        |entry| trees::body(scope, entry),
    );
    let (values, tables) = (values.map(Values::items), bytecode.map(|it| static_tables(scope, &it.tables)));
    code!(#entry_points #values #tables)
}

/// The same public items for a grammar that does not compile, so that their users show no errors.
pub(crate) fn stubs(scope: &Scope<'_>) -> TokenStream {
    let body = |_| code!(::core::unreachable!());
    entry_points(scope, body, body)
}

fn recovers(scope: &Scope<'_>) -> bool {
    scope.program.rules.iter().any(|rule| rule.recover.is_some())
}

/// The entry points and the kind enum. Bodies are asked for by the index of their entry.
fn entry_points(
    scope: &Scope<'_>,
    recover_body: impl Fn(usize) -> TokenStream,
    tree_body: impl Fn(usize) -> TokenStream,
) -> TokenStream {
    let (runtime, error) = (scope.runtime, scope.public_error());
    let has_kinds = scope.program.tree || scope.exposes_tokens();
    let mut items = if has_kinds { trees::kind_enum(scope) } else { TokenStream::new() };
    for (index, entry) in scope.program.entries.iter().enumerate() {
        if recovers(scope) {
            let value_type = scope.rule_type(entry.rule);
            let output = code!((::core::option::Option<#value_type>, #runtime::Vec<#error>));
            let point =
                EntryPoint { verb: "recover", takes_context: true, output, body: recover_body(index) };
            items.extend(scope.entry_point(entry, point));
        }
        if scope.program.tree {
            let point = EntryPoint {
                verb: "tree",
                takes_context: false,
                output: trees::output(scope),
                body: tree_body(index),
            };
            items.extend(scope.entry_point(entry, point));
        }
    }
    items
}

fn semantics(scope: &Scope<'_>) -> Semantics {
    let program = scope.program;
    let recoveries = program.rules.ids().filter_map(|rule| scope.recovery_needs(rule));
    Semantics {
        recovers: program.rules.map(|rule| rule.recover.is_some()),
        can_fail: scope.needs.map(|needs| needs.can_fail),
        reads: scope.needs.ids().map(|id| reads(scope, id)).collect(),
        contexts: scope.modes.map(|modes| modes.contexts.clone()),
        decisions: scope.decisions.clone(),
        tracks_spans: recovers(scope)
            && (scope.needs.iter().any(Needs::is_located)
                || recoveries.into_iter().any(|needs| needs.is_located())),
    }
}

fn static_tables(scope: &Scope<'_>, tables: &EncodedTables) -> TokenStream {
    let (program, runtime) = (scope.program, scope.runtime);
    let max_depth =
        program.max_depth.map_or_else(|| code!(#runtime::DEFAULT_MAX_DEPTH), |limit| code!(#limit));
    let (name, vocabulary) = (scope.item("Tables"), scope.item("Vocabulary"));
    let tables = tables.write(runtime, &code!(&#vocabulary), &scope.guard_table(), &max_depth);
    code!(static #name: #runtime::Tables<'static> = #tables;)
}

/// The symbols of an alternative that it cannot do without. A named separator, as in `(Newline Line)*`, is in
/// the group's value only because it has a name. If it is missing, its text is empty.
fn reads(scope: &Scope<'_>, alternative: AlternativeId) -> Vec<usize> {
    let (grammar, is_text) = (&scope.program.grammar, matches!(scope.program.input, Input::Text(_)));
    let is_named_separator = |index: usize| {
        matches!(grammar.alternatives[alternative].symbols[index], Symbol::Terminal(terminal)
            if is_spelled_as_separator(grammar, terminal) && !grammar.terminals[terminal].name.ends_with('"'))
    };
    scope.needs[alternative]
        .values
        .iter()
        .copied()
        .filter(|&index| !(is_text && is_named_separator(index)))
        .collect()
}
