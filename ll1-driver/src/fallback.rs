//! Expands a grammar with errors to stubs.
//!
//! The entry points keep their signatures, so callers get no follow-on errors. The actions that could be read
//! are still compiled, so rustc checks them and editor completion works inside them. An unknown type becomes
//! an alias that depends on a `compile_error!`, which silences further errors about it.

use ll1_frontend::program::Program;
use ll1_frontend::rust::{UNKNOWN_TYPE, substitute_in_code};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// Whether [`emit`] needs a `compile_error!` to prevent follow-on errors from unknown names or types.
pub fn needs_error(program: &Program, runtime: &TokenStream) -> bool {
    program.entries.is_empty() || ll1_codegen::stubs(program, runtime).to_string().contains(UNKNOWN_TYPE)
}

/// The items of `program` that need no parser, with `errors`: calls of `compile_error!`.
pub fn emit(program: &Program, errors: &[TokenStream], runtime: &TokenStream) -> TokenStream {
    if program.entries.is_empty() {
        return quote!(#(#errors)*);
    }
    let [first, others @ ..] = errors else { return ll1_codegen::stubs(program, runtime) };
    // The compiler reports nothing further about a type that depends on an error, however it is used.
    let unknown = program.item("Unknown");
    let items = substitute_in_code(ll1_codegen::stubs(program, runtime), &|name| {
        (name == UNKNOWN_TYPE).then(|| unknown.to_token_stream())
    });
    quote! {
        type #unknown = <[(); #first] as ::core::iter::Iterator>::Item;
        #(#others)*
        #items
    }
}
