//! Builds and owns the data that the runtime's `Tables` and `Bytecode` borrow.

use super::encoder::{self, Addresses, Code, operand};
use super::items;
use super::regions::Region;
use super::semantics::Semantics;
use crate::kinds::{Kinds, helpers_that_place_empty_nodes};
use crate::rust::slice;
use ll1_grammar::{Grammar, Id, RuleId, TerminalId};
use ll1_rewrite::machine::{FunctionId, Machine, NodeId};
use ll1_runtime::support::bytecode::{Alternative, Bytecode};
use ll1_runtime::support::{HELPER, Placeholder, Rule, Tables, Vocabulary};
use proc_macro2::TokenStream;

/// A grammar's machine, encoded for the runtime's interpreter.
#[derive(Clone, Debug)]
pub struct EncodedTables {
    code: Code,
    alternatives: Vec<Alternative>,
    terminal_count: u16,
    rules: Vec<Rule>,
    separators: Vec<u16>,
    placeholders: Vec<Placeholder>,
    sentences: Vec<u16>,
    entries: Vec<u32>,
}

impl EncodedTables {
    /// Encodes `machine`, which was made from `grammar`.
    pub fn new(grammar: &Grammar, machine: &Machine, semantics: &Semantics) -> Self {
        Self::with_regions(grammar, machine, semantics, &[])
    }

    pub(super) fn with_regions(
        grammar: &Grammar,
        machine: &Machine,
        semantics: &Semantics,
        regions: &[Region],
    ) -> Self {
        let number = |terminal: TerminalId| terminal.index() as u16;
        let separators = items::separators(grammar);
        let is_sequence = items::item_sequences(grammar, semantics, &separators);
        let is_list = items::lists(grammar, semantics, &is_sequence);
        let alternatives = grammar.alternatives.iter().map(|alternative| Alternative {
            rule: operand(alternative.rule),
            length: alternative.symbols.len() as u32,
            is_item_sequence: is_sequence[alternative.rule],
        });
        let (kinds, places_empty_nodes) = (Kinds::of(grammar), helpers_that_place_empty_nodes(grammar));
        let rules = grammar.rules.ids().map(|id| Rule {
            kind: if places_empty_nodes[id] { HELPER } else { kinds.of_rule[id] },
            recovers: semantics.recovers[id],
        });
        let (mut placeholders, mut sentences) = (Vec::new(), Vec::new());
        for (rule, sentence) in items::placeholders(grammar, semantics) {
            let start = sentences.len();
            sentences.extend(sentence.into_iter().map(number));
            placeholders.push(Placeholder { rule: operand(rule), sentence: start..sentences.len() });
        }
        Self {
            code: encoder::encode(grammar, machine, semantics, &is_list, regions),
            alternatives: alternatives.collect(),
            terminal_count: grammar.terminals.len() as u16,
            rules: rules.collect(),
            separators: separators.iter().map(number).collect(),
            placeholders,
            sentences,
            entries: grammar.entries.iter().copied().map(operand).collect(),
        }
    }

    /// What a parse without recovery needs.
    pub fn bytecode(&self) -> Bytecode<'_> {
        let Self {
            code: Code { instructions, sets, routes, tests, rows, transitions, .. },
            alternatives,
            ..
        } = self;
        Bytecode {
            instructions,
            sets,
            alternatives,
            routes,
            tests,
            rows,
            transitions,
            terminal_count: self.terminal_count,
        }
    }

    /// What a parse with recovery needs.
    pub fn view<'a>(&'a self, vocabulary: &'a Vocabulary<'static>, max_depth: u32) -> Tables<'a> {
        let Self { rules, separators, placeholders, sentences, .. } = self;
        Tables {
            bytecode: self.bytecode(),
            vocabulary,
            rules,
            separators,
            placeholders,
            sentences,
            entries: &self.entries,
            dead_ends: &self.code.dead_ends,
            guards: &[],
            max_depth,
        }
    }

    /// The function that the instruction at `address` belongs to. The code of the entry points has none.
    pub fn function_at(&self, address: u32) -> Option<FunctionId> {
        let functions = self.code.addresses.nodes.iter();
        functions
            .take_while(|nodes| nodes[NodeId::START] <= address)
            .count()
            .checked_sub(1)
            .map(FunctionId::new)
    }

    pub(super) fn addresses(&self) -> &Addresses {
        &self.code.addresses
    }

    pub(super) fn kind(&self, rule: RuleId) -> u16 {
        self.rules[rule.index()].kind
    }

    /// A constant expression for [`EncodedTables::view`], given expressions for its arguments.
    pub(super) fn write(
        &self,
        runtime: &TokenStream,
        vocabulary: &TokenStream,
        guards: &TokenStream,
        max_depth: &TokenStream,
    ) -> TokenStream {
        let Self {
            code: Code { instructions, sets, routes, tests, rows, transitions, .. },
            alternatives,
            terminal_count,
            rules,
            separators,
            placeholders,
            sentences,
            entries,
        } = self;
        let (instructions, sets, alternatives) = (slice(instructions), slice(sets), slice(alternatives));
        let (routes, rules, separators) = (slice(routes), slice(rules), slice(separators));
        let (placeholders, sentences, tests) = (slice(placeholders), slice(sentences), slice(tests));
        let (rows, transitions) = (slice(rows), slice(transitions));
        let (entries, dead_ends) = (slice(entries), slice(&self.code.dead_ends));
        code! {{
            use #runtime::{Placeholder, Rule, bytecode::names::*};
            #runtime::Tables {
                bytecode: #runtime::bytecode::Bytecode {
                    instructions: #instructions,
                    sets: #sets,
                    alternatives: #alternatives,
                    routes: #routes,
                    rows: #rows,
                    transitions: #transitions,
                    tests: #tests,
                    terminal_count: #terminal_count,
                },
                vocabulary: #vocabulary,
                rules: #rules,
                separators: #separators,
                placeholders: #placeholders,
                sentences: #sentences,
                entries: #entries,
                dead_ends: #dead_ends,
                guards: #guards,
                max_depth: #max_depth,
            }
        }}
    }
}
