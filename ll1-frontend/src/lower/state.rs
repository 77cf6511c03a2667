//! The state that all steps of lowering share.

use super::draft::HelperKey;
use super::fragments::Fragments;
use super::values::{Part, Value};
use crate::diagnostic::{Diagnostic, Report};
use crate::program::{self, Context, Program};
use crate::rust::generics;
use crate::rust::lifetimes::{free_lifetimes, resolve_lifetimes};
use crate::syntax::tree::{Input, Source};
use ll1_grammar::{Grammar, IdVec, LevelId, Place, RuleId, Symbol, TerminalId, TerminalSet};
use proc_macro2::{Ident, Span, TokenStream};
use std::collections::{BTreeMap, BTreeSet, VecDeque};

/// What later passes need to know of the source, to report on it.
#[derive(Default)]
pub struct Remarks {
    /// Each marker, by the place where it is written.
    pub markers: BTreeMap<Place, Marker>,
    /// For each place in a group, the same place in the later groups that are equal to it.
    pub twins: BTreeMap<Place, BTreeSet<Place>>,
    /// The names, levels and alternatives about which there must be no warning.
    pub quiet: BTreeSet<Place>,
    /// Where each declared token is named.
    pub declarations: BTreeMap<TerminalId, Place>,
    /// The terminals that are allowed to lose input by swallowing others.
    pub may_swallow: TerminalSet,
    /// Whether the whole grammar has `#![allow(lost_input)]`.
    pub allows_lost_input: bool,
    /// The `#[skip]` that each rule is under.
    pub skips: BTreeMap<RuleId, Place>,
    /// Whether a reported mistake may cause conflicts, as one in the precedence table does.
    pub false_conflicts: bool,
    /// Where the first rule starts.
    pub first_rule: Option<Place>,
}

/// A `#[prefer]`, `#[greedy]` or `#[prec]`.
#[derive(Default)]
pub struct Marker {
    /// The attribute's name.
    pub name: &'static str,
    /// The places that represent it in the lowered grammar. Markers that lower to the same helper rule
    /// have the same places.
    pub stands_at: Vec<Place>,
    /// The name of the rule that it is written in.
    pub rule: String,
    /// Whether there must be no warning of input that it loses.
    pub allows_lost_input: bool,
}

pub struct Lowering<'a> {
    pub source: &'a Source,
    pub runtime: &'a TokenStream,
    pub report: &'a mut Report,
    pub program: Program,
    pub remarks: Remarks,
    /// The places that have an error. A rule with parameters is lowered many times, and reported once.
    pub reported: BTreeSet<Place>,
    /// The lifetime that elided ones stand for.
    pub lifetime: Ident,
    /// The index in the source's rules of each rule's name.
    pub rules: BTreeMap<&'a str, usize>,
    /// For each of the source's rules, whether it is nullable whatever its arguments are.
    pub nullable: Vec<bool>,
    pub terminals: BTreeMap<&'a str, (TerminalId, Value)>,
    pub fragments: Fragments<'a>,
    /// The index among the patterns of each `skip` that has a name.
    pub named_skips: BTreeMap<&'a str, usize>,
    pub levels: BTreeMap<&'a str, LevelId>,
    pub helpers: BTreeMap<HelperKey, RuleId>,
    pub instances: BTreeMap<InstanceKey, RuleId>,
    /// The instances whose alternatives are still to be lowered.
    pub worklist: VecDeque<Instance>,
    /// Whether there were too many instances, so that no more are made.
    pub instance_limit_exceeded: bool,
}

impl<'a> Lowering<'a> {
    pub fn new(source: &'a Source, runtime: &'a TokenStream, report: &'a mut Report) -> Self {
        let lifetime = input_lifetime(&source.input);
        let named = source.types().into_iter().flat_map(free_lifetimes).chain([lifetime.clone()]);
        let declared = generics::lifetimes(&source.generics);
        let lifetimes: BTreeSet<String> = named.chain(declared).map(|name| name.to_string()).collect();
        // The context is an ordinary parameter, where Rust allows elision.
        let context = source.context.as_ref().map(|context| Context {
            name: context.name.clone(),
            context_type: resolve_lifetimes(&context.context_type, None, &lifetimes),
        });
        let program = Program {
            grammar: Grammar { strict: source.strict, ..Grammar::default() },
            input: program::Input::Text(Vec::new()),
            filter: None,
            contextual: false,
            reserved: TerminalSet::default(),
            skips: BTreeMap::default(),
            guards: Vec::new(),
            labels: Vec::new(),
            exposes_lexer: false,
            error_tokens: Vec::new(),
            terminal_types: [quote::quote!(())].into_iter().collect(),
            rules: IdVec::default(),
            builds: IdVec::default(),
            entries: Vec::new(),
            context,
            error_type: source
                .error_type
                .as_ref()
                .map(|error| resolve_lifetimes(error, Some(&lifetime), &lifetimes)),
            generics: generics::lower(&source.generics, &lifetime, &lifetimes),
            lifetimes,
            tree: source.tree,
            max_depth: source.max_depth,
            stack_budget: source.stack_budget.map(|bytes| bytes as usize),
            places: source.places.clone(),
        };
        Self {
            source,
            runtime,
            report,
            program,
            remarks: Remarks { false_conflicts: source.precedence_incomplete, ..Remarks::default() },
            reported: BTreeSet::default(),
            lifetime,
            rules: BTreeMap::default(),
            nullable: Vec::new(),
            terminals: BTreeMap::default(),
            fragments: Fragments::default(),
            named_skips: BTreeMap::default(),
            levels: BTreeMap::default(),
            helpers: BTreeMap::default(),
            instances: BTreeMap::default(),
            worklist: VecDeque::new(),
            instance_limit_exceeded: false,
        }
    }

    /// Reports a mistake, unless its place has one already.
    pub fn report_once(&mut self, mistake: Diagnostic<Place>) {
        if self.reported.insert(mistake.labels[0].extent) {
            self.report.push(mistake.locate(|place| self.source.places[place]));
        }
    }

    pub fn warn(&mut self, warning: Diagnostic<Place>) {
        if !self.remarks.quiet.contains(&warning.labels[0].extent) {
            self.report_once(warning);
        }
    }

    /// A type as written, with its elided lifetimes named.
    pub fn resolve_type(&self, written: &TokenStream) -> TokenStream {
        resolve_lifetimes(written, Some(&self.lifetime), &self.program.lifetimes)
    }
}

/// The lifetime of the input: the first that the type of the tokens names, or else `'src`.
fn input_lifetime(input: &Input) -> Ident {
    let named = match input {
        Input::Variants(token_type) | Input::Patterns(token_type, _) => free_lifetimes(token_type),
        Input::PlainText | Input::Lexer(_) => Vec::new(),
    };
    named.into_iter().next().unwrap_or_else(|| Ident::new("src", Span::call_site()))
}

/// Identifies an instance: a written rule, and the symbols that are its arguments.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct InstanceKey {
    /// An index into the source's rules.
    pub rule: usize,
    pub arguments: Vec<Symbol>,
}

impl InstanceKey {
    pub fn plain(rule: usize) -> Self {
        Self { rule, arguments: Vec::new() }
    }
}

/// A written rule with its arguments.
pub struct Instance {
    pub id: RuleId,
    /// An index into the source's rules.
    pub rule: usize,
    pub arguments: Vec<Part>,
    /// The rule of each instance on the chain of uses that made this one, ending with its own.
    pub chain: Vec<usize>,
}
