//! `ll1 expand`: prints the generated Rust, formatted with `prettyplease`.

use crate::arguments::File;
use crate::document::{Document, Notation};
use crate::failure::Failure;
use crate::source::Source;
use crate::{conversion, rust, show};
use ll1_frontend::diagnostic::Diagnostic;
use proc_macro2::{Group, TokenStream, TokenTree};

/// The formatter recurses for each operator of an expression, so it gets a large stack.
const STACK_BYTES: usize = 256 << 20;
/// Code with a longer statement is printed unformatted, since it might overflow even that stack.
const MAX_STATEMENT_TOKENS: usize = 5_000;

pub fn run(file: &File) -> Result<(), Failure> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || print(file));
        let thread = thread.map_err(|error| Failure::new(format!("cannot start a thread: {error}")))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn print(file: &File) -> Result<(), Failure> {
    let document = Document::open(file)?;
    if let Notation::Rust { call, .. } = &document.notation {
        show::print(&expand(&document.source, call)?);
        return Ok(());
    }
    let (document, call) = conversion::convert(document)?;
    let source = Source::new("the grammar! above", &call);
    // Printed before checking: it is a useful starting point even if it has a conflict.
    show::print(&source.text);
    document.require_machine()?;
    let code = expand(&source, &rust::find_calls(&source)?[0])?;
    show::print(&format!("\n// The call above expands to:\n\n{code}"));
    Ok(())
}

fn expand(source: &Source, call: &Group) -> Result<String, Failure> {
    let diagnostics = ll1_driver::analyze(call.stream()).diagnostics;
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Err(Failure::of(source, &diagnostics));
    }
    let code = ll1_driver::expand(call.stream());
    if longest_statement(call.stream()) > MAX_STATEMENT_TOKENS {
        return Ok(format!("{code}\n"));
    }
    match syn::parse2(rust::tidy::tidy(code)) {
        Ok(file) => Ok(rust::idioms::print(file)),
        // The macro passes actions, types and patterns through unread.
        Err(error) => {
            let headline = format!("this is not valid Rust: {error}");
            Err(Failure::of(source, &[Diagnostic::error(headline, (error.span(), error.span()), "")]))
        }
    }
}

/// An estimate of the formatter's recursion depth: the most tokens between two semicolons, plus the same
/// measure of the deepest brackets among them.
fn longest_statement(code: TokenStream) -> usize {
    let (mut longest, mut own, mut inner) = (0, 0, 0);
    for token in code {
        match token {
            TokenTree::Punct(punct) if punct.as_char() == ';' => (own, inner) = (0, 0),
            TokenTree::Group(group) => (own, inner) = (own + 1, longest_statement(group.stream()).max(inner)),
            _ => own += 1,
        }
        longest = longest.max(own + inner);
    }
    longest
}
