//! Generates the parsers that read the valid stretches of `recover_S` and `tree_S`.
//!
//! The runtime's interpreter calls `run` with the index of an entry point or of a region. The code for each
//! leaves its frames to the interpreter, whether it has failed or come to its end.

use super::Parser;
use super::body::Body;
use super::plan::{Purpose, Root};
use super::read_ahead::ReadAhead;
use super::reader::Source;
use super::ssa::Ssa;
use crate::resilient::Bytecode;
use crate::rust::number;
use proc_macro2::TokenStream;
use quote::format_ident;

/// How the struct is declared.
struct Shape {
    name: TokenStream,
    /// All that follows the name where it is declared, and where it is used.
    parameters: TokenStream,
    arguments: TokenStream,
    bounds: Option<TokenStream>,
    stretch: TokenStream,
    marker: TokenStream,
}

impl<'a> Parser<'a> {
    pub(super) fn for_stretches(mut self, bytecode: &'a Bytecode<'a>) -> TokenStream {
        let (plan, (mut functions, (_, context))) = (self.plan, (self.functions(), self.context()));
        let entries = (0..plan.machine.entries.len()).map(Root::Entry);
        let regions = bytecode.regions.iter().enumerate().map(|(index, region)| Root::Region(index, region));
        let mut arms = TokenStream::new();
        for (index, root) in entries.chain(regions).enumerate() {
            let (name, index) = (format_ident!("region_{index}"), number(index));
            functions.extend(self.region(&name, root));
            arms.extend(code!(#index => parser.#name(#context depth),));
        }
        let Shape { name, parameters, arguments, bounds, stretch, marker } = self.shape();
        let (fields, run) = (self.reader.fields(), self.run(&stretch, &arms));
        let (limits, read_ahead, for_actions) =
            (self.frames.limits(), ReadAhead::of(&self.reader).method, self.for_actions());
        let header = code!(impl<#parameters> #name<#arguments> #bounds);
        let methods = self.implementation(&header, &functions, &code!(#limits #run #read_ahead #for_actions));
        code! {
            struct #name<#parameters> #bounds { #fields stretch: #stretch, marker: #marker }

            #methods
        }
    }

    fn shape(&self) -> Shape {
        let (scope, runtime) = (self.plan.scope, self.plan.scope.runtime);
        if let Purpose::Tree(_) = self.plan.purpose {
            let (name, lifetimes) = (scope.item("TreeBuilder"), code!('__ll1, 'src));
            let (stretch, marker) =
                (code!(#runtime::TreeStretch<'__ll1>), code!(::core::marker::PhantomData<()>));
            let (parameters, arguments) = (lifetimes.clone(), lifetimes);
            return Shape { name: code!(#name), parameters, arguments, bounds: None, stretch, marker };
        }
        let (name, value, error_type) = (scope.item("Recovering"), scope.item("Value"), scope.error_type());
        let (generics, (generic, bound)) = (&scope.generics, self.reader.generic().unzip());
        let (parameters, arguments) = (generics.parameters(), generics.arguments());
        Shape {
            name: code!(#name),
            parameters: code!('__ll1, #parameters #generic #bound),
            stretch: code!(#runtime::ValueStretch<'__ll1, #value<#arguments>, #error_type>),
            arguments: code!('__ll1, #arguments #generic),
            bounds: generics.bounds(),
            marker: scope.marker_type(),
        }
    }

    /// The method for an entry point or a region. It always fails, in order to stop.
    fn region(&mut self, name: &proc_macro2::Ident, root: Root<'_>) -> TokenStream {
        let (runtime, ssa, (context, _)) =
            (self.plan.scope.runtime, Ssa::of(self.plan, root), self.context());
        let (_, body) = Body::write(self, &ssa, root);
        self.frames.count(None, &ssa);
        code! {
            #[inline(never)]
            fn #name(&mut self, #context depth: ::core::primitive::u32) -> #runtime::Parsed<()> { #body }
        }
    }

    /// `run`, whose `match` on the region has these `arms`.
    fn run(&self, stretch: &TokenStream, arms: &TokenStream) -> TokenStream {
        let (scope, reader, (context, _)) = (self.plan.scope, &self.reader, self.context());
        let (runtime, (open, fields), ahead) =
            (scope.runtime, reader.open(), reader.ahead_in(&code!(parser)));
        let (input, close) = match reader.source {
            Source::Tokens(_) => {
                let token_type = scope.input_type();
                let input = code!(&'__ll1 mut #runtime::UserTokens<__Ll1Input, #token_type>);
                (input, code!(parser.input.put_back(parser.ahead, parser.token);))
            }
            _ => (code!(&'src ::core::primitive::str), code!(parser.stretch.input.close(&mut parser.input);)),
        };
        let has_guards = !scope.program.guards.is_empty();
        let resume_guards = has_guards.then(|| {
            code! {
                parser.input.is_decided = parser.stretch.start.decided.is_some();
                #ahead = parser.stretch.start.decided.unwrap_or(#ahead);
            }
        });
        let leave_guards = has_guards.then(|| {
            code! {
                parser.stretch.stops.decided =
                    ::core::option::Option::Some(#ahead).filter(|_| parser.input.is_decided);
            }
        });
        code! {
            fn run(#context input: #input, mut stretch: #stretch) {
                if stretch.allows_start(Self::LIMITS) {
                    #open
                    let mut parser = Self { #fields stretch, marker: ::core::marker::PhantomData };
                    #resume_guards
                    let depth = parser.stretch.start.depth;
                    let _ = match parser.stretch.start.region { #arms _ => ::core::unreachable!("no such region") };
                    #leave_guards
                    #close
                }
            }
        }
    }

    /// What only a parser with actions needs: `is_among`, and `fail`, which keeps an error for the
    /// interpreter.
    fn for_actions(&self) -> Option<TokenStream> {
        let keep =
            |failure| code!(self.stretch.log.failure = ::core::option::Option::Some((#failure, span)););
        self.plan
            .purpose
            .runs_actions()
            .then(|| [self.reader.membership(), self.fail_method(keep)].into_iter().collect())
    }
}
