//! Names the SSA values of a function as Rust locals.

use super::ssa::{BlockId, Operation, Role, Ssa, ValueId};
use crate::rust::{local, tuple};
use crate::scope::Scope;
use ll1_frontend::rust::is_keyword;
use ll1_grammar::{IdVec, Origin, Symbol};
use proc_macro2::TokenStream;
use quote::ToTokens;
use std::cell::RefCell;
use std::collections::BTreeMap;

/// The locals that are no SSA values, and the name that the shield of locals imports.
const FIXED: [&str; 5] = ["depth", "error", "frame", "frames", "local"];

/// A value gets its name when it is first written, so that the numbers go up in the order of the code.
pub(super) struct Locals<'a> {
    scope: &'a Scope<'a>,
    ssa: &'a Ssa,
    /// Whether each value is left in the function, and if so whether it changes.
    changes: IdVec<ValueId, Option<bool>>,
    names: RefCell<Names>,
}

struct Names {
    of_values: IdVec<ValueId, Option<TokenStream>>,
    /// The word and the value of each local in scope, oldest first.
    in_scope: Vec<(String, ValueId)>,
    /// How many of those have each word.
    counts: BTreeMap<String, usize>,
}

impl<'a> Locals<'a> {
    pub fn new(scope: &'a Scope<'a>, ssa: &'a Ssa, loops: impl Iterator<Item = BlockId>) -> Self {
        let statements = ssa.blocks.iter().flat_map(|block| &block.statements);
        let parameters = ssa.blocks.iter().flat_map(|block| block.parameters.iter().copied());
        let unwound = ssa.frames.iter().filter(|(_, frame)| frame.stop.is_some());
        let fields = unwound.flat_map(|(&variant, _)| ssa.variants[variant].iter().copied());
        let mut changes = ssa.values.map(|_| None);
        for value in parameters.chain(statements.clone().filter_map(|it| it.output)).chain(fields) {
            changes[value] = Some(false);
        }
        let lists = statements.filter(|it| matches!(it.operation, Operation::Push)).map(|it| &it.inputs[0]);
        for &value in loops.flat_map(|head| &ssa.blocks[head].parameters).chain(lists) {
            changes[value] = changes[value].map(|_| true);
        }
        let names =
            Names { of_values: ssa.values.map(|_| None), in_scope: Vec::new(), counts: BTreeMap::new() };
        Self { scope, ssa, changes, names: RefCell::new(names) }
    }

    pub fn name(&self, value: ValueId) -> TokenStream {
        // The members of a chain share block parameters, so one may be passed a value that it never reads.
        if self.changes[value].is_none() {
            return code!(0);
        }
        let names = &mut *self.names.borrow_mut();
        while names.of_values[value].is_none() {
            let word = word(self.scope, self.ssa.values[value]);
            let count = names.counts.entry(word.clone()).or_default();
            *count += 1;
            let name = if *count == 1 { word.clone() } else { format!("{word}_{count}") };
            // The shield leaves out the user's own words.
            let is_taken = FIXED.contains(&&*name) || self.scope.embedded_words.contains(&name);
            let name = Some(local(&name)).filter(|name| !is_taken && !is_keyword(name));
            names.of_values[value] = name.map(ToTokens::into_token_stream);
            names.in_scope.push((word, value));
        }
        names.of_values[value].clone().unwrap_or_default()
    }

    /// What [`Self::leave`] needs at the end of the arm of a `match` that begins here.
    pub fn enter(&self) -> usize {
        self.names.borrow().in_scope.len()
    }

    /// Frees the names of an arm's locals, for the next arm.
    pub fn leave(&mut self, entered: usize) {
        let names = self.names.get_mut();
        for (word, value) in names.in_scope.drain(entered..) {
            names.counts.entry(word).and_modify(|count| *count -= 1);
            names.of_values[value] = None;
        }
    }

    /// Makes `expression` stand in for the name of `value`.
    pub fn stand_in(&mut self, value: ValueId, expression: TokenStream) {
        (self.names.get_mut().of_values[value], self.changes[value]) = (Some(expression), Some(false));
    }

    pub fn binding(&self, value: ValueId) -> TokenStream {
        let name = self.name(value);
        if self.changes[value] == Some(true) { code!(mut #name) } else { name }
    }

    /// One value, or a tuple.
    pub fn names(&self, values: &[ValueId]) -> TokenStream {
        tuple(&values.iter().map(|&value| self.name(value)).collect::<Vec<_>>())
    }

    pub fn bindings(&self, values: &[ValueId]) -> TokenStream {
        tuple(&values.iter().map(|&value| self.binding(value)).collect::<Vec<_>>())
    }
}

/// The word that a local with this role is named by.
fn word(scope: &Scope<'_>, role: Role) -> String {
    let rules = &scope.program.grammar.rules;
    let word = match role {
        Role::Value(Symbol::Terminal(terminal)) => scope.terminal_name(terminal),
        Role::Value(Symbol::Rule(rule)) => match rules[rule].origin {
            Origin::Written => rules[rule].base_name(),
            Origin::List | Origin::ListStart => "list",
            Origin::Group | Origin::Optional => "part",
        },
        Role::MinPower => "min_power",
        Role::Context => "context",
        Role::Mode => "mode",
        Role::NodeStart => "node_start",
        Role::Follow => "follow",
        Role::Index => "index",
        Role::Before => "before",
        Role::Start => "start",
        Role::End => "end",
        Role::Span => "span",
        Role::State => "state",
        Role::Matched => "matched",
        Role::Unused => "unused",
    };
    // A local that starts with `_` or a capital would not be shielded.
    let word = word.to_ascii_lowercase();
    let word =
        if word.starts_with(|it: char| it.is_ascii_lowercase()) { word } else { format!("value_{word}") };
    // No word may be another with a number.
    if word.ends_with(|last: char| last.is_ascii_digit()) && word.contains('_') {
        word + "_value"
    } else {
        word
    }
}
