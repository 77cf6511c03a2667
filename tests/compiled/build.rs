//! Writes a module for each random grammar, and a table of their parsers.

#[path = "src/cases.rs"]
mod cases;
#[path = "src/lexing_modules.rs"]
mod lexing_modules;

use cases::Case;
use ll1_oracle::bridge::source::{self, Code};
use std::path::Path;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=src/cases.rs");
    let cases = cases::cases();
    let modules: String = cases.iter().enumerate().map(|(index, case)| module(index, case)).collect();
    let parsers: String = (0..cases.len()).map(|index| format!("case_{index}::PARSERS, ")).collect();
    let resilient = cases.iter().enumerate().filter(|(_, case)| case.recovers);
    let resilient: String = resilient.map(|(index, _)| format!("case_{index}::RESILIENT, ")).collect();
    let modules = modules + &lexing_modules::modules();
    let file = Path::new(&env::var_os("OUT_DIR").expect("cargo sets it")).join("parsers.rs");
    let tables = format!(
        "const PARSERS: &[&[Parser]] = &[{parsers}];\nconst RESILIENT: &[stretches::Resilient] = &[{resilient}];\n"
    );
    fs::write(file, modules + &tables).expect("it is writable");
}

fn module(index: usize, case: &Case) -> String {
    let grammar = &case.grammar;
    let (declaration, input) = if case.reads_text {
        (String::new(), "&input.text")
    } else {
        let pattern = |(kind, name)| format!("{name} = crate::Token {{ kind: {kind}, .. }}; ");
        let patterns: String = grammar.terminals.iter().enumerate().skip(1).map(pattern).collect();
        (format!("tokens crate::Token {{ {patterns}}}\n"), "input.tokens()")
    };
    let (rules, start) = (source::write(grammar, case), &grammar.rules[grammar.start].name);
    let recover = format!("|input, log| crate::first_error(recover_{start}({input}, log), log)");
    let (tree, recover, resilient) =
        if case.recovers { ("#![tree]", &*recover, resilient(case, input)) } else { Default::default() };
    format!(
        "mod case_{index} {{
ll1::grammar! {{
#![allow(unused)]
#![allow(lost_input)]
{tree}
context log: &mut crate::Log;
{declaration}{rules}}}
pub const PARSERS: &[crate::Parser] = &[
    |input, log| parse_{start}({input}, log).map(|value| log.parts(&[&value])),
    {recover}
];
{resilient}
}}
"
    )
}

/// The case's `tree_S` and `recover_S`, and the same calls of the runtime with no compiled code.
fn resilient(case: &Case, input: &str) -> String {
    let start = &case.grammar.rules[case.grammar.start].name;
    let [tables, kinds, value] = ["Tables", "Kinds", "Value"].map(|role| format!("__Ll1{role}_{start}"));
    let (tree, recover) = if case.reads_text {
        let tokeniser = format!("Tokeniser::Plain(__Ll1Scanner_{start}::piece)");
        let build = format!("|log, call| {value}::build({input}, log, call)");
        (
            format!("tree_of_text(&{tables}, ({kinds}, None), 0, {tokeniser}, {input})"),
            format!("recover_text((&{tables}, 0), ({tokeniser}, {input}), log, {build}, |_, _| {{}})"),
        )
    } else {
        let identify = format!("__Ll1identify_{start}(&token)");
        let wrap = format!("|token| ({identify}, {value}::Unclassified(token))");
        let unwrap =
            format!("|value| if let {value}::Unclassified(token) = value {{ Some(token) }} else {{ None }}");
        let (tokens, build) =
            (format!("({input}.into_iter(), {wrap}, {unwrap})"), format!("{value}::build(log, call)"));
        (
            format!("tree_of_tokens(&{tables}, ({kinds}, None), 0, {input}, |token| {identify})"),
            format!("recover_tokens((&{tables}, 0), {tokens}, log, |log, call| {build}, |_, _, _| {{}})"),
        )
    };
    format!(
        "pub const RESILIENT: crate::stretches::Resilient = {{
    use ll1::__private::*;
    crate::stretches::Resilient {{
        tree: |input, compiles| {{
            let (tree, errors) = if compiles {{ tree_{start}({input}) }} else {{ {tree} }};
            (tree.untyped(), errors)
        }},
        recover: |input, log, compiles| if compiles {{ recover_{start}({input}, log).1 }} else {{ {recover}.1 }},
    }}
}};"
    )
}

impl Code for Case {
    fn value_type(&self, rule: usize) -> Option<String> {
        // Each rule has a type of its own, unless some alternative forwards another's value.
        let mut alternatives = self.grammar.alternatives.iter();
        let forwards_value = alternatives.any(|other| !other.has_action && self.is_typed(other.rule));
        self.is_typed(rule).then(|| format!("crate::Node<{}>", if forwards_value { 0 } else { rule }))
    }

    fn binding(&self, alternative: usize, symbol: usize) -> Option<String> {
        self.is_bound(alternative, symbol).then(|| format!("x{symbol}"))
    }

    fn recovery(&self, rule: usize) -> Option<String> {
        let span = if self.has_spans { "span!()" } else { "" };
        let action = self.is_typed(rule).then(|| format!("log.record(usize::MAX, &[], &[{span}])"));
        (self.recovers && (rule == self.grammar.start || rule % 2 == 1)).then(|| action.unwrap_or_default())
    }

    fn action(&self, alternative: usize) -> Option<String> {
        let written = &self.grammar.alternatives[alternative];
        let names = || (0..written.symbols.len()).filter_map(|symbol| self.binding(alternative, symbol));
        let values: String = names().map(|name| format!("&{name}, ")).collect();
        let spans = names().chain([String::new()]).filter(|_| self.has_spans);
        let spans: String = spans.map(|name| format!("span!({name}), ")).collect();
        let (method, question) = if self.is_fallible { ("try_record", "?") } else { ("record", "") };
        written.has_action.then(|| format!("log.{method}({alternative}, &[{values}], &[{spans}]){question}"))
    }
}
