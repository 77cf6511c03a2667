//! Generates recursive-descent parsers: a struct with one method for each function of the machine.
//!
//! The machine is compiled once for each [`Purpose`] that the grammar has. [`plan`] picks the Rust functions.
//! Each becomes a control-flow graph in [`ssa`] form, which [`body`] prints as nested `match`, `loop` and
//! labelled blocks. Around them stands [`parse`], [`stretch`] or [`recogniser`].

mod body;
mod choice;
mod consume;
mod decide;
mod enums;
mod frames;
mod locals;
mod names;
mod operators;
mod parse;
mod plan;
mod read_ahead;
mod reader;
mod recogniser;
mod ssa;
mod statements;
mod stops;
mod stretch;
mod terminals;

use crate::actions::is_lint_level;
use crate::resilient::Bytecode;
use crate::rust::{argument_list, inline, parameter_list};
use crate::scope::Scope;
use crate::usage::Usage;
use body::Body;
use consume::Bookkeeping;
use frames::Frames;
use ll1_grammar::{Id, TerminalSet};
use ll1_lexer::Automaton;
use ll1_rewrite::machine::{FunctionId, Machine};
use names::Names;
use plan::{Plan, Purpose, Root};
use proc_macro2::TokenStream;
use reader::Reader;
use ssa::{Role, Ssa};
use terminals::Sets;

/// `parse_S` for each entry point, the parsers behind all entry points, and what those read their input with.
pub fn write(
    scope: &Scope<'_>,
    usage: &Usage,
    machine: &Machine,
    automaton: Option<&Automaton>,
    bytecode: Option<&Bytecode<'_>>,
) -> TokenStream {
    let (scanners, no_usage) =
        (scope.modes.map(|it| it.scanners(machine)), Usage::none(&scope.program.grammar));
    let purposes = [
        Some(Purpose::Parse),
        bytecode.filter(|it| it.values.is_some()).map(Purpose::Recover),
        bytecode.filter(|_| scope.compiles_tree()).map(Purpose::Tree),
        recogniser::is_needed(machine).then_some(Purpose::ReadAhead),
    ];
    let (mut parsers, mut reading) = (TokenStream::new(), None);
    for purpose in purposes.into_iter().flatten() {
        let usage = if purpose.runs_actions() { usage } else { &no_usage };
        let reader = Reader::new(scope, usage, machine, purpose, (automaton, scanners.as_ref()));
        let contexts = scope.modes.filter(|_| reader.takes_modes).map(|modes| &modes.contexts);
        reading.get_or_insert_with(|| reader.items());
        let plan = Plan::new(scope, usage, machine, purpose, contexts);
        let parser = Parser::new(&plan, reader);
        parsers.extend(match purpose {
            Purpose::Parse => parser.for_parse(),
            Purpose::Recover(bytecode) | Purpose::Tree(bytecode) => parser.for_stretches(bytecode),
            Purpose::ReadAhead => parser.for_reading_ahead(),
        });
    }
    code!(#parsers #reading)
}

struct Parser<'a> {
    plan: &'a Plan<'a>,
    reader: Reader<'a>,
    names: Names,
    sets: Sets<'a>,
    /// See [`Reader::unscanned`].
    unscanned: TerminalSet,
    bookkeeping: Bookkeeping,
    frames: Frames<'a>,
}

/// What follows the name of a method.
struct Signature {
    generics: Option<TokenStream>,
    header: TokenStream,
    /// Its parameters after the depth.
    names: Vec<TokenStream>,
}

impl<'a> Parser<'a> {
    fn new(plan: &'a Plan<'a>, reader: Reader<'a>) -> Self {
        let (names, sets, unscanned) = (Names::of(plan), Sets::new(plan.scope), reader.unscanned());
        Self {
            plan,
            reader,
            names,
            sets,
            unscanned,
            bookkeeping: Bookkeeping::default(),
            frames: Frames::new(plan),
        }
    }

    fn functions(&mut self) -> TokenStream {
        self.plan.emitted.iter().map(|&id| self.function(id)).collect()
    }

    /// The `impl` that starts with `header`, with the `functions` that parse, and `others` after all that
    /// those need.
    fn implementation(
        mut self,
        header: &TokenStream,
        functions: &TokenStream,
        others: &TokenStream,
    ) -> TokenStream {
        let consumers = self.reader.consumers(&self.bookkeeping, &mut self.sets);
        let results = self.plan.emitted.iter().filter_map(|&id| self.names.declare_result(id));
        let (terminals, sets) = (self.reader.terminal_items(), self.sets.items());
        self.plan.scope.shielded_items(&code! {
            #terminals
            #sets
            #(#results)*
            // The macros of terminals nest or-patterns, which Clippy lets pass in code for an old compiler.
            #[cfg_attr(clippy, clippy::msrv = "1.52")]
            #header {
                #functions
                #consumers
                #others
            }
        })
    }

    /// The parameter for the user's context, and the argument, if the parser runs actions.
    fn context(&self) -> (Option<TokenStream>, Option<TokenStream>) {
        let scope = Some(self.plan.scope).filter(|_| self.plan.purpose.runs_actions());
        (scope.and_then(Scope::context_parameter), scope.and_then(Scope::context_argument))
    }

    /// A call of the method for `callee` from outside the machine, without its receiver. `inputs` are the
    /// arguments after the minimum binding power.
    fn call(&self, callee: FunctionId, depth: &TokenStream, inputs: &[TokenStream]) -> TokenStream {
        let (name, arguments) =
            (self.names.function(callee), self.arguments(callee, depth, &code!(0), inputs));
        code!(#name #arguments)
    }

    /// What follows the name in any call.
    fn arguments(
        &self,
        callee: FunctionId,
        depth: &TokenStream,
        min_power: &TokenStream,
        inputs: &[TokenStream],
    ) -> TokenStream {
        let function = &self.plan.functions[callee];
        let (_, context) = self.context();
        let depth = function.takes_depth.then(|| code!(#depth,));
        if function.is_copied_for_powers {
            let arguments = argument_list(inputs);
            code!(::<#min_power>(#context #depth #arguments))
        } else {
            let min_power =
                (self.plan.machine.functions[callee].binding_powers.len() > 1).then(|| code!(#min_power));
            let arguments = argument_list(&[min_power.as_slice(), inputs].concat());
            code!((#context #depth #arguments))
        }
    }

    fn function(&mut self, id: FunctionId) -> TokenStream {
        if self.plan.functions[id].is_operator_rule {
            return self.operator_rule(id);
        }
        let (Signature { generics, header, .. }, body) = self.signature_and_body(id, Root::Function(id));
        let (name, attributes) = (self.names.function(id), self.attributes(id));
        code!(#attributes fn #name #generics #header { #body })
    }

    /// A method that runs `root`, which is a form of the function `id`.
    fn signature_and_body(&mut self, id: FunctionId, root: Root<'_>) -> (Signature, TokenStream) {
        let (plan, scope, ssa) = (self.plan, self.plan.scope, Ssa::of(self.plan, root));
        let (names, body) = Body::write(self, &ssa, root);
        self.frames.count(Some(id), &ssa);
        let (mut parameters, mut generics, mut min_power) = (Vec::new(), None, None);
        for (name, &parameter) in names.iter().zip(&ssa.blocks[Id::new(0)].parameters) {
            let own_type = match ssa.values[parameter] {
                Role::MinPower if plan.functions[id].is_copied_for_powers => {
                    let constant = scope.fresh("MIN_POWER".into());
                    generics = Some(code!(<const #constant: ::core::primitive::usize>));
                    min_power = Some(code!(let #name = #constant;));
                    continue;
                }
                Role::Value(symbol) => scope.symbol_type(symbol),
                role => enums::plain_type(scope, role).unwrap_or_default(),
            };
            parameters.push((name.clone(), own_type));
        }
        let (runtime, (context, _), output) =
            (scope.runtime, self.context(), self.names.result_type(plan, id));
        let depth = plan.functions[id].takes_depth.then(|| code!(depth: ::core::primitive::u32,));
        let names = parameters.iter().map(|(name, _)| name.clone()).collect();
        let parameters = parameter_list(parameters.into_iter());
        let header = code!((&mut self, #context #depth #parameters) -> #runtime::Parsed<#output>);
        (Signature { generics, header, names }, code!(#min_power #body))
    }

    /// The user's attributes for the function `id`, and whether it is inlined.
    fn attributes(&self, id: FunctionId) -> TokenStream {
        let (plan, scope, function) = (self.plan, self.plan.scope, &self.plan.machine.functions[id]);
        let is_entry = scope.program.entries.iter().any(|entry| entry.rule == function.rule);
        let hints = scope
            .attributes(function.rule, &|name| !function.is_joined() && matches!(name, "inline" | "cold"));
        let others = |name: &str| {
            matches!(plan.purpose, Purpose::Parse)
                && !is_entry
                && !function.is_joined()
                && !is_lint_level(name)
                && !matches!(name, "inline" | "cold" | "doc")
        };
        let others = scope.attributes(function.rule, &others);
        let inline = (plan.functions[id].is_inlined && hints.is_empty()).then(inline);
        code!(#hints #others #inline)
    }
}
