//! Generates the Rust code of a parser: recursive descent for valid input, and bytecode for the runtime's
//! error-recovering interpreter.
//!
//! Generated code is hygienic. It names everything by absolute path, hides its locals and labels from the
//! user's code (`Span::mixed_site`), and adds only the entry points and a few items with a reserved prefix.
//! It sets no lint level, which the user's `forbid` would refuse: the compiler does not lint another crate's
//! macro.
//!
//! This crate serves the `ll1` macro and command, and its interface may change in any release.

/// Like `quote!`, with locals and labels that the user's code cannot name.
macro_rules! code {
    ($($tokens:tt)*) => { ::quote::quote_spanned!(::proc_macro2::Span::mixed_site()=> $($tokens)*) };
}

mod actions;
mod chains;
mod compiled;
mod entry;
mod generics;
mod guards;
mod hygiene;
mod kinds;
mod lexer;
mod needs;
mod resilient;
mod rust;
mod scanner;
mod scope;
mod text_macro;
mod usage;
mod user_tokens;
mod vocabulary;

pub use entry::documentation_of;
pub use kinds::Kinds;
pub use resilient::{EncodedTables, Semantics};
pub use scanner::{End, Scanner};
pub use vocabulary::EncodedVocabulary;

use entry::EntryPoint;
use ll1_frontend::program::Program;
use ll1_lexer::Automaton;
use ll1_modes::Modes;
use ll1_rewrite::machine::Machine;
use proc_macro2::TokenStream;
use scope::Scope;
use usage::Usage;

/// The items that parse `program` as `machine` does. `runtime` is the path of the runtime's support module.
///
/// A program that reads text needs its lexer's `automaton`, and its `modes` if it has any.
pub fn parser(
    program: &Program,
    machine: &Machine,
    automaton: Option<&Automaton>,
    modes: Option<&Modes>,
    runtime: &TokenStream,
) -> TokenStream {
    let mut scope = Scope::new(program, runtime);
    (scope.modes, scope.decisions) = (modes, guards::decisions(program, machine));
    let scope = &scope;
    let usage = &Usage::of(scope);
    let bytecode = resilient::Bytecode::of(scope, usage, machine);
    let compiled = compiled::write(scope, usage, machine, automaton, bytecode.as_ref());
    let (resilient, actions) = (resilient::write(scope, bytecode.as_ref()), scope.actions(usage));
    let (name, vocabulary) = (scope.item("Vocabulary"), vocabulary::write(program, runtime));
    let (tokens, lex) = (scope.tokens_function(), scope.lex_entry_point(true));
    code! {
        #lex
        #compiled
        #actions
        #tokens
        #resilient
        static #name: #runtime::Vocabulary<'static> = #vocabulary;
    }
}

/// The items that need no machine: the actions, and entry points that must not be called.
pub fn stubs(program: &Program, runtime: &TokenStream) -> TokenStream {
    let scope = Scope::new(program, runtime);
    let mut items = scope.actions(&Usage::of(&scope));
    items.extend(resilient::stubs(&scope));
    items.extend(scope.lex_entry_point(false));
    for entry in &program.entries {
        let (output, body) = (scope.parse_output(entry), code!(::core::unreachable!()));
        items.extend(
            scope.entry_point(entry, EntryPoint { verb: "parse", takes_context: true, output, body }),
        );
    }
    items
}
