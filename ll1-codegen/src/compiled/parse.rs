//! Generates `parse_S`, and the parser's methods that start it and make its error.

use super::Parser;
use super::read_ahead::ReadAhead;
use super::reader::Source;
use crate::entry::EntryPoint;
use crate::rust::number;
use ll1_frontend::program::Entry;
use ll1_grammar::{TerminalId, TerminalSet};
use proc_macro2::{Literal, TokenStream};

impl Parser<'_> {
    pub(super) fn for_parse(mut self) -> TokenStream {
        let (scope, functions, read_ahead) = (self.plan.scope, self.functions(), ReadAhead::of(&self.reader));
        let entries: TokenStream =
            scope.program.entries.iter().enumerate().map(|(index, entry)| self.entry(entry, index)).collect();
        let (mut fields, (generic, bound)) = (self.reader.fields(), self.reader.generic().unzip());
        fields.extend(read_ahead.field.clone());
        let (name, marker, generics) = (scope.item("Parser"), scope.marker_type(), &scope.generics);
        let (parameters, arguments, bounds) =
            (generics.parameters(), generics.arguments(), generics.bounds());
        let (runtime, error_type, words) = (scope.runtime, scope.error_type(), self.plan.scope.set_words());
        let header = code!(impl<#parameters #generic #bound> #name<#arguments #generic> #bounds);
        let lifecycle = self.lifecycle_methods(read_ahead);
        let methods = self.implementation(&header, &functions, &lifecycle);
        code! {
            #entries

            struct #name<#parameters #generic> #bounds {
                #fields
                progress: #runtime::Progress<#error_type, #words>,
                marker: #marker,
            }

            #methods
        }
    }

    /// `LIMITS`, `new`, `run`, and the functions that fail.
    fn lifecycle_methods(&mut self, read_ahead: ReadAhead) -> TokenStream {
        let (scope, reader) = (self.plan.scope, &self.reader);
        let (runtime, error_type) = (scope.runtime, scope.error_type());
        let input_type = reader.generic().map_or_else(|| scope.input_type(), |(generic, _)| generic);
        let ((open, fields), error) = (reader.open(), reader.error());
        let entry = scope.modes.map(|_| code!(entry: ::core::primitive::u32));
        let end = TerminalSet::single(TerminalId::END);
        let (is_at_end, end) = (reader.is_at(&end), self.sets.name(&end));
        let ReadAhead { initial_value, method, place_error, .. } = read_ahead;
        let mutability = reader.reads_ahead.then(|| code!(mut));
        let limits = self.frames.limits();
        let fail = self.fail_method(|failure| code!(self.progress.action_failed(#failure, span);));
        code! {
            #limits

            #method

            #[inline]
            fn new(input: #input_type, #entry) -> Self {
                #open
                let progress = #runtime::Progress::start(Self::LIMITS);
                Self { #fields #initial_value progress, marker: ::core::marker::PhantomData }
            }

            #[inline]
            fn run<__Ll1Value>(
                mut self,
                parse: impl ::core::ops::FnOnce(&mut Self) -> #runtime::Parsed<__Ll1Value>,
            ) -> ::core::result::Result<__Ll1Value, #runtime::Error<#error_type>> {
                if !Self::LIMITS.allows_start() {
                    let _ = self.progress.too_deep::<()>();
                } else if let ::core::result::Result::Ok(value) = Self::LIMITS.start(&mut self, parse) {
                    if #is_at_end {
                        return ::core::result::Result::Ok(value);
                    }
                    self.progress.expect(#end);
                }
                ::core::result::Result::Err(self.into_error())
            }

            #[cold]
            fn into_error(#mutability self) -> #runtime::Error<#error_type> {
                let (expected, fault) = self.progress.into_fault();
                #place_error
                #error
            }

            #fail
        }
    }

    /// `fail`, for the error of an action. `keep` gives the statement that keeps its `Failure` and the local
    /// `span`.
    pub(super) fn fail_method(&self, keep: impl FnOnce(TokenStream) -> TokenStream) -> TokenStream {
        let scope = self.plan.scope;
        let (runtime, error_type, actions) = (scope.runtime, scope.error_type(), scope.path("Actions"));
        let keep = keep(code!(#actions::failure(error)));
        code! {
            #[cold]
            fn fail(&mut self, error: #error_type, span: ::core::ops::Range<::core::primitive::usize>) -> #runtime::Failed {
                #keep
                #runtime::Failed
            }
        }
    }

    fn entry(&self, entry: &Entry, index: usize) -> TokenStream {
        let (scope, function) = (self.plan.scope, self.plan.machine.entries[index]);
        let turbofish = scope.generics.turbofish(self.reader.generic().map(|_| code!(_)));
        let parser = scope.item("Parser");
        let input = match self.reader.source {
            Source::Tokens(_) => code!(::core::iter::IntoIterator::into_iter(input)),
            _ => code!(input),
        };
        let depth = Literal::u32_unsuffixed(self.plan.machine.functions[function].counts_depth.into());

        let node_start =
            self.plan.functions[function].nullable_first.as_ref().map(|_| code!(parser.input.start));
        let contexts = self.plan.contexts.filter(|_| self.plan.takes_context(function));
        let context = contexts.map(|contexts| number(contexts.entries[index])).map(|context| code!(#context));
        let inputs: Vec<TokenStream> = context.into_iter().chain(node_start).collect();
        let call = self.call(function, &code!(#depth), &inputs);
        let index = scope.modes.map(|_| number(index));
        let body = code!(#parser #turbofish::new(#input, #index).run(|parser| parser.#call));
        scope.entry_point(
            entry,
            EntryPoint { verb: "parse", takes_context: true, output: scope.parse_output(entry), body },
        )
    }
}
