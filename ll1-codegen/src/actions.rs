//! Generates one function for each semantic action.
//!
//! However often rewriting has copied an action symbol (a `Mark`), the action is compiled once, so a mistake
//! in it is reported once.

use crate::generics::count_named;
use crate::needs::{Needs, binds, span_parameter};
use crate::rust::{Numbering, argument_list, parameter_list, tuple, tuple_at};
use crate::scope::{Lending, Scope};
use crate::usage::Usage;
use ll1_frontend::program::identifier;
use ll1_frontend::program::{Action, Build, Input};
use ll1_frontend::rust::never_coerces;
use ll1_grammar::{AlternativeId, Grammar, Id, IdVec, Origin, RuleId, Symbol};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote_spanned};

/// One expression for each thing that an alternative [`Needs`], in the same order.
#[derive(Default)]
pub(crate) struct Operands {
    pub values: Vec<TokenStream>,
    pub spans: Vec<TokenStream>,
    pub span: Option<TokenStream>,
    /// The whole input, for a `text!`.
    pub source: Option<TokenStream>,
}

impl Scope<'_> {
    /// The struct whose functions are the actions, and `failure`, which wraps the error of an action.
    pub(crate) fn actions(&self, usage: &Usage) -> TokenStream {
        let (declared, header, marker) =
            (self.type_header("Actions"), self.impl_header("Actions"), self.marker_type());
        let (runtime, error_type) = (self.runtime, self.error_type());
        let (failure, (guards, free_guards)) = (self.failure(), self.guard_functions());
        let builds = self.program.builds.entries().filter_map(|(id, build)| match build {
            Build::Action(action) => {
                let alternative = &self.program.grammar.alternatives[id];
                Some(self.action(
                    &self.build_name(id),
                    alternative.rule,
                    &alternative.symbols,
                    action,
                    &self.needs[id],
                ))
            }
            // The alternatives of a group whose value is unused need not have one type.
            _ => (usage.rules[self.program.grammar.alternatives[id].rule] && self.converts(id))
                .then(|| self.conversion(id)),
        });
        let recoveries = self.program.rules.entries().filter_map(|(rule, code)| {
            let action = code.recover.as_ref()?;
            Some(self.action(&recovery_name(rule), rule, &[], action, &self.recovery_needs(rule)?))
        });
        code! {
            struct #declared { marker: #marker }

            #free_guards

            #header {
                #guards
                #(#builds)*
                #(#recoveries)*

                #[cold]
                fn failure(__error: #error_type) -> #runtime::Failure<#error_type> #failure
            }
        }
    }

    /// A block that gives the `Failure` for `__error`, a variable of the grammar's error type.
    fn failure(&self) -> TokenStream {
        let runtime = self.runtime;
        let probe = code!(&&&#runtime::Probe(&__error));
        // Autoref specialisation picks what the error type supports.
        // Only a `'static` error can be a source, and method lookup does not look at lifetimes.
        let borrows = count_named(self.program, &self.error_type()) > 0;
        let source_probe = if borrows { code!(#runtime::Probe(&__error)) } else { probe.clone() };
        code! {{
            use #runtime::{ProbeMessage as _, ProbeSource as _};
            #runtime::Failure {
                message: (#probe).probe_message(),
                source: (#source_probe).probe_source(),
                error: __error,
            }
        }}
    }

    /// The expression for the value of an alternative: a `Result` if it [`Needs::can_fail`].
    /// A context must be in scope as `__context`.
    pub(crate) fn build(&self, id: AlternativeId, operands: Operands) -> TokenStream {
        let (runtime, actions, name) = (self.runtime, self.path("Actions"), self.build_name(id));
        let values = &operands.values;
        match &self.program.builds[id] {
            Build::Action(_) => self.call(&name, operands),
            Build::Select(_) if self.converts(id) => {
                let arguments = argument_list(values);
                code!(#actions::#name(#arguments))
            }
            Build::Select(_) if values.is_empty() => code!(#runtime::UNIT),
            Build::Select(_) => tuple(values),
            Build::Some => code!(::core::option::Option::Some(#(#values)*)),
            Build::None => code!(::core::option::Option::None),
            Build::NewList => code!(#runtime::Vec::new()),
            Build::Push => code!(#runtime::pushed(#(#values),*)),
        }
    }

    /// As [`Self::build`], for the `#[recover]` action of `rule`.
    pub(crate) fn recovery(&self, rule: RuleId, operands: Operands) -> TokenStream {
        self.call(&recovery_name(rule), operands)
    }

    /// Whether an alternative with no action gives something whose type is not spelled like its rule's.
    /// It gets a function too, where the compiler checks the type once and coerces it.
    pub(crate) fn converts(&self, id: AlternativeId) -> bool {
        let (Build::Select(symbols), grammar) = (&self.program.builds[id], &self.program.grammar) else {
            return false;
        };
        let alternative = &grammar.alternatives[id];
        let is_helper = !matches!(grammar.rules[alternative.rule].origin, Origin::Written | Origin::Group);
        let types: Vec<TokenStream> =
            symbols.iter().map(|&index| self.symbol_type(alternative.symbols[index])).collect();
        let spelling = |written: TokenStream| written.to_string().replace(' ', "");
        !is_helper && spelling(tuple(&types)) != spelling(self.rule_type(alternative.rule))
    }

    fn call(&self, name: &Ident, Operands { values, spans, span, source }: Operands) -> TokenStream {
        let (actions, context) = (self.path("Actions"), self.context_argument());
        let arguments =
            argument_list(&values.into_iter().chain(spans).chain(span).chain(source).collect::<Vec<_>>());
        code!(#actions::#name(#context #arguments))
    }

    fn build_name(&self, id: AlternativeId) -> Ident {
        format_ident!("{}", self.action_names[id])
    }

    fn conversion(&self, id: AlternativeId) -> TokenStream {
        let alternative = &self.program.grammar.alternatives[id];
        let (name, output) = (self.build_name(id), self.rule_type(alternative.rule));
        let symbols = &self.needs[id].values;
        let is_text = |index: usize| {
            let symbol = alternative.symbols[index];
            matches!((symbol, &self.program.input), (Symbol::Terminal(_), Input::Text(_)))
        };
        let types: Vec<_> =
            symbols.iter().map(|&index| self.symbol_type(alternative.symbols[index])).collect();
        // A trait can word its own error, but does not coerce.
        let is_exact = never_coerces(&output)
            || matches!(symbols[..], [only] if is_text(only) || never_coerces(&types[0]));
        // A wrong type is reported at the symbol that has it. If a coercion fails, the compiler suggests Rust
        // to write in place of that symbol, unless the span is the macro's.
        let written_at = |place| match self.program.places[place].0 {
            span if is_exact => span,
            span => Span::mixed_site().located_at(span),
        };
        let local = |&index: &usize| {
            let local = format_ident!("__value{index}", span = written_at(alternative.symbol_places[index]));
            code!(#local)
        };
        let locals: Vec<TokenStream> = symbols.iter().map(local).collect();
        let (runtime, whole) = (self.runtime, self.program.places[alternative.place].0);
        let value = tuple_at(written_at(alternative.place), &locals);
        let (import, call) = match is_exact {
            true => (code!(Gives), quote_spanned!(whole=> __Ll1Convert::<#output>::give(#value))),
            false => {
                (code!(Coercion), quote_spanned!(whole=> __Ll1Convert::<#output>::add_an_action(#value)))
            }
        };
        let parameters = parameter_list(locals.into_iter().zip(types));
        code! {
            #[inline(always)]
            fn #name(#parameters) -> #output { use #runtime::#import as __Ll1Convert; #call }
        }
    }

    fn action(
        &self,
        name: &Ident,
        rule: RuleId,
        symbols: &[Symbol],
        action: &Action,
        needs: &Needs,
    ) -> TokenStream {
        let bindings =
            action.bindings.iter().map(|it| (it.pattern.clone(), self.symbol_type(symbols[it.symbol])));
        let spans =
            needs.spans.iter().map(|&symbol| Some(symbol)).chain(needs.span.then_some(None)).map(|symbol| {
                (
                    span_parameter(symbol).into_token_stream(),
                    code!(::core::ops::Range<::core::primitive::usize>),
                )
            });
        let source = (!needs.texts.is_empty()).then(|| (code!(__source), self.input_type()));
        let parameters = parameter_list(bindings.chain(spans).chain(source));
        let (context, lend) = (self.context_parameter(), self.lend_context(action));
        let (value_type, error_type, body) =
            (self.rule_type(rule), self.error_type(), self.action_body(needs));
        let (output, result) = match needs.can_fail {
            true => (
                code!(::core::result::Result<#value_type, #error_type>),
                code!(::core::result::Result::Ok(__value)),
            ),
            false => (value_type.clone(), code!(__value)),
        };
        // A binding that only `span!` names counts as used. The action may well be `todo!()`, so it stands in
        // an `if`: then what follows it does not count as unreachable.
        let (runtime, located) = (self.runtime, &needs.located);
        let lints = self.attributes(rule, &is_lint_level);
        code! {
            #lints
            #[inline]
            fn #name(#context #parameters) -> #output {
                #lend
                #(let _ = &#located;)*
                let __value: #value_type = if true #body else { #runtime::never() };
                #result
            }
        }
    }

    /// Statements that give the context the name that the user chose, unless a binding has that name.
    fn lend_context(&self, action: &Action) -> Option<TokenStream> {
        let name = &self.program.context.as_ref()?.name;
        self.context_binding()
            .filter(|_| !action.bindings.iter().any(|binding| binds(&binding.pattern, name)))
    }

    /// Statements that give the context the name that the user chose.
    pub(crate) fn context_binding(&self) -> Option<TokenStream> {
        let (runtime, name) = (self.runtime, &self.program.context.as_ref()?.name);
        let lent = match self.lending()? {
            Lending::Reference => code!(__context),
            Lending::Owned => code!({ use #runtime::LendMutably as _; #runtime::Lent(__context).lend() }),
        };
        Some(code!(let #name = #lent; let _ = &#name;))
    }
}

/// A name for the function of each alternative, after its rule and its first terminal: `make_Expr_Plus`.
/// `kinds` are the names of the terminals.
pub(crate) fn action_names(grammar: &Grammar, kinds: &[String]) -> IdVec<AlternativeId, String> {
    let mut names = Numbering::default();
    grammar.alternatives.map(|alternative| {
        let terminal = alternative.symbols.iter().find(|symbol| symbol.rule().is_none());
        let part = match terminal.or(alternative.symbols.first()) {
            Some(Symbol::Terminal(terminal)) => kinds[terminal.index()].clone(),
            Some(&Symbol::Rule(rule)) => identifier(&grammar.rules[rule].name),
            None => "empty".into(),
        };
        names.unique(format!("make_{}_{part}", identifier(&grammar.rules[alternative.rule].name)))
    })
}

/// Whether the attribute `name` sets the level of a lint.
pub(crate) fn is_lint_level(name: &str) -> bool {
    matches!(name, "allow" | "expect" | "warn" | "deny" | "forbid")
}

fn recovery_name(rule: RuleId) -> Ident {
    format_ident!("recovery_{}", rule.index())
}
