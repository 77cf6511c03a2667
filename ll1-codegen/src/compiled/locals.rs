//! Names the SSA values of a function as Rust locals.

use super::ssa::{BlockId, Operation, Role, Ssa, ValueId};
use crate::rust::{Numbering, local, tuple};
use crate::scope::Scope;
use ll1_frontend::rust::is_keyword;
use ll1_grammar::{IdVec, Origin, Symbol};
use proc_macro2::TokenStream;
use quote::ToTokens;

/// The locals that are no SSA values, and the name that the shield of locals imports.
const FIXED: [&str; 5] = ["depth", "error", "frame", "frames", "local"];

/// The name of each value that is left, and whether it changes.
pub(super) struct Locals(IdVec<ValueId, Option<(TokenStream, bool)>>);

impl Locals {
    pub fn new(scope: &Scope<'_>, ssa: &Ssa, loops: impl Iterator<Item = BlockId>) -> Self {
        let mut changes = ssa.values.map(|_| false);
        let statements = ssa.blocks.iter().flat_map(|block| &block.statements);
        let lists =
            statements.clone().filter(|it| matches!(it.operation, Operation::Push)).map(|it| &it.inputs[0]);
        for &value in loops.flat_map(|head| &ssa.blocks[head].parameters).chain(lists) {
            changes[value] = true;
        }
        let parameters = ssa.blocks.iter().flat_map(|block| block.parameters.iter().copied());
        let mut defined: Vec<ValueId> = parameters.chain(statements.filter_map(|it| it.output)).collect();
        let unwound = ssa.frames.iter().filter(|(_, frame)| frame.stop.is_some());
        defined.extend(unwound.flat_map(|(&variant, _)| &ssa.variants[variant]));
        defined.sort();
        let (mut locals, mut names) = (ssa.values.map(|_| None), Numbering::default());
        FIXED.iter().for_each(|&name| _ = names.unique(name.into()));
        for value in defined {
            let mut name = local(&names.unique(word(scope, ssa.values[value])));
            // The shield leaves out the user's own words.
            while is_keyword(&name) || scope.embedded_words.contains(&name.to_string()) {
                name = local(&names.unique(name.to_string()));
            }
            locals[value] = Some((name.into_token_stream(), changes[value]));
        }
        Self(locals)
    }

    pub fn name(&self, value: ValueId) -> TokenStream {
        // The members of a chain share block parameters, so one may be passed a value that it never reads.
        self.0[value].as_ref().map_or_else(|| code!(0), |(name, _)| name.clone())
    }

    /// Makes `expression` stand in for the name of `value`.
    pub fn stand_in(&mut self, value: ValueId, expression: TokenStream) {
        self.0[value] = Some((expression, false));
    }

    pub fn binding(&self, value: ValueId) -> TokenStream {
        let name = self.name(value);
        if matches!(self.0[value], Some((_, true))) { code!(mut #name) } else { name }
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
    if word.starts_with(|first: char| first.is_ascii_lowercase()) { word } else { format!("value_{word}") }
}
