//! Writes `recover_S`: an enum for the values on the interpreter's stack, and the calls of the actions.

use crate::actions::Operands;
use crate::needs::Needs;
use crate::rust::number;
use crate::scope::Scope;
use crate::usage::Usage;
use crate::user_tokens;
use ll1_frontend::program::Input;
use ll1_grammar::{AlternativeId, Id, IdVec, RuleId, Symbol};
use proc_macro2::{Ident, TokenStream};
use quote::format_ident;
use std::collections::BTreeMap;

pub(crate) struct Values<'a> {
    scope: &'a Scope<'a>,
    usage: &'a Usage,
    /// Each variant of the enum, and its type.
    variants: Vec<(Ident, TokenStream)>,
    /// The variant of each rule whose value is used and is not `()`.
    variant_of: IdVec<RuleId, Option<Ident>>,
}

impl<'a> Values<'a> {
    pub fn new(scope: &'a Scope<'a>, usage: &'a Usage) -> Self {
        let (mut variants, mut by_spelling) = (Vec::new(), BTreeMap::default());
        let variant_of = scope.program.rules.entries().map(|(rule, code)| {
            let value_type = code.value_type.as_ref().filter(|_| usage.rules[rule])?;
            let variant = by_spelling.entry(value_type.to_string()).or_insert_with(|| {
                let variant = format_ident!("Value{}", variants.len());
                variants.push((variant.clone(), value_type.clone()));
                variant
            });
            Some(variant.clone())
        });
        Self { scope, usage, variant_of: variant_of.collect(), variants }
    }

    /// The enum, and its function `build`, which runs the action that the interpreter asks for.
    pub fn items(&self) -> TokenStream {
        let (scope, program, runtime) = (self.scope, self.scope.program, self.scope.runtime);
        let (declared, header, marker) =
            (scope.type_header("Value"), scope.impl_header("Value"), scope.marker_type());
        // The parentheses give the field the macro's span, so that it is not linted if nothing reads it.
        let variants = self.variants.iter().map(|(variant, value_type)| code!(#variant((#value_type))));
        let (input, token) = match program.input {
            Input::Text(_) => (code!(input: &'src ::core::primitive::str,), code!()),
            Input::Tokens { ref token_type, .. } => {
                let (token, arguments) = (scope.item("Token"), scope.generics.arguments());
                (code!(), code!(Unclassified(#token_type), Token(#token<#arguments>),))
            }
        };
        let used = program
            .grammar
            .alternatives
            .entries()
            .filter(|(_, alternative)| self.usage.rules[alternative.rule]);
        let builds = used.map(|(id, alternative)| {
            let needs = &scope.needs[id];
            self.arm(id.index(), alternative.rule, needs, scope.build(id, self.operands(id, needs)))
        });
        let recoveries = program.rules.ids().filter_map(|rule| {
            let needs = scope.recovery_needs(rule)?;
            let operands = own_operands(&needs);
            Some(self.arm(program.builds.len() + rule.index(), rule, &needs, scope.recovery(rule, operands)))
        });
        let guards = program.guards.iter().enumerate().map(|(index, guard)| {
            let token = match guard.base {
                Some(_) => code!(&input[call.span()]),
                None => code!(match call.token() {
                    ::core::option::Option::Some(Self::Unclassified(token)) => token,
                    _ => #runtime::wrong_slot(),
                }),
            };
            let (call, holds) =
                (number(program.builds.len() + program.rules.len() + index), scope.holds(index, &token));
            let yes = code!(#runtime::Box::new(Self::Never(::core::marker::PhantomData)));
            code!(#call => call.run(|call| ::core::result::Result::Ok((#holds).then(|| #yes))),)
        });
        let (context, error_type) = (scope.context_parameter(), scope.error_type());
        let build = scope.shielded_items(&code! {
            #header {
                fn build(#input #context call: #runtime::ActionCall<'_, Self>) -> ::core::result::Result<
                    ::core::option::Option<#runtime::Box<Self>>,
                    #runtime::Failure<#error_type>,
                > {
                    match call.number {
                        #(#builds)*
                        #(#recoveries)*
                        #(#guards)*
                        _ => ::core::result::Result::Ok(::core::option::Option::None),
                    }
                }
            }
        });
        code! {
            enum #declared { #(#variants,)* #token Never(#marker) }

            #build
        }
    }

    /// The body of `recover_S` for the entry at this index.
    pub fn body(&self, entry: usize) -> TokenStream {
        let (scope, runtime) = (self.scope, self.scope.runtime);
        let (name, tables, parser) = (scope.path("Value"), scope.item("Tables"), scope.item("Recovering"));
        let (rule, entry) = (scope.program.entries[entry].rule, number(entry));
        // Both closures need the context, so the runtime lends it to each in turn.
        let lent = scope.context_argument().map(|_| code!(*__context,));
        let context = scope.context_argument().unwrap_or_else(|| code!((),));
        let parse = match scope.program.input {
            Input::Text(_) => {
                let (tokeniser, turbofish) = (scope.tokeniser(&entry), scope.generics.turbofish(None));
                code! {
                    #runtime::recover_text(
                        (&#tables, #entry),
                        (#tokeniser, input),
                        #context
                        |__context, call| #name::build(input, #lent call),
                        |__context, stretch| #parser #turbofish::run(#lent input, stretch),
                    )
                }
            }
            Input::Tokens { .. } => {
                let (identify, turbofish) =
                    (user_tokens::identify(scope), scope.generics.turbofish(Some(code!(_))));
                let wrap = code!(|token| (#identify(&token), #name::Unclassified(token)));
                let unwrap = code!(|value| match value {
                    #name::Unclassified(token) => ::core::option::Option::Some(token),
                    _ => ::core::option::Option::None,
                });
                code! {
                    #runtime::recover_tokens(
                        (&#tables, #entry),
                        (::core::iter::IntoIterator::into_iter(input), #wrap, #unwrap),
                        #context
                        |__context, call| #name::build(#lent call),
                        |__context, __stretch, input| #parser #turbofish::run(#lent input, __stretch),
                    )
                }
            }
        };
        let value = self.unwrapped(Symbol::Rule(rule), &code!(root));
        code! {
            let (root, errors) = #parse;
            (root.map(|root| #runtime::unboxed(root, |root| #value)), errors)
        }
    }

    /// The match arm for the action with this number, whose `expression` gives a value of `rule`.
    fn arm(&self, call: usize, rule: RuleId, needs: &Needs, expression: TokenStream) -> TokenStream {
        let (call, actions) = (number(call), self.scope.path("Actions"));
        let value = match needs.can_fail {
            true => code!(::core::result::Result::map_err(#expression, #actions::failure)?),
            false => expression,
        };
        let runtime = self.scope.runtime;
        let stored = match &self.variant_of[rule] {
            Some(variant) => code!(::core::option::Option::Some(#runtime::Box::new(Self::#variant(#value)))),
            None => code!({ let _ = #value; ::core::option::Option::None }),
        };
        code!(#call => call.run(|call| ::core::result::Result::Ok(#stored)),)
    }

    fn operands(&self, id: AlternativeId, needs: &Needs) -> Operands {
        let program = self.scope.program;
        let value = |&index: &usize| match (program.grammar.alternatives[id].symbols[index], number(index)) {
            (Symbol::Terminal(_), index) if matches!(program.input, Input::Text(_)) => {
                code!(&input[call.span_of(#index)])
            }
            (symbol, index) => self.unwrapped(symbol, &code!(call.take(#index))),
        };
        let spans = needs.spans.iter().map(|&index| number(index)).map(|index| code!(call.span_of(#index)));
        Operands {
            values: needs.values.iter().map(value).collect::<Vec<_>>(),
            spans: spans.collect::<Vec<_>>(),
            ..own_operands(needs)
        }
    }

    /// The value of a rule or of one of the user's tokens in `slot`, an expression for an `Option` of the
    /// enum.
    pub fn unwrapped(&self, symbol: Symbol, slot: &TokenStream) -> TokenStream {
        let (scope, name, runtime) = (self.scope, self.scope.item("Value"), self.scope.runtime);
        let (some, wrong) = (code!(::core::option::Option::Some), code!(_ => #runtime::wrong_slot()));
        match symbol {
            Symbol::Rule(rule) => match &self.variant_of[rule] {
                Some(variant) => code!(match #slot { #some(#name::#variant(value)) => value, #wrong }),
                None => code!(()),
            },
            // With guards, a token cannot be classified until they have seen it.
            Symbol::Terminal(terminal) => {
                let (token, variant) = (scope.item("Token"), user_tokens::variant(terminal));
                let classified = user_tokens::classify(scope, &code!(token), terminal);
                code! {
                    match match #slot { #some(#name::Unclassified(token)) => #classified, #some(#name::Token(token)) => token, #wrong } {
                        #token::#variant(value) => value,
                        #wrong
                    }
                }
            }
        }
    }

    /// Whether the enum holds the value of `symbol`. That of a token in a text is found from its span.
    pub fn holds(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Rule(rule) => self.variant_of[rule].is_some(),
            Symbol::Terminal(_) => {
                self.usage.of_symbol(symbol) && matches!(self.scope.program.input, Input::Tokens { .. })
            }
        }
    }

    /// The variant for a symbol that the enum [holds](Self::holds), and its field for `value`.
    pub fn wrapped(&self, symbol: Symbol, value: &TokenStream) -> TokenStream {
        let (name, token) = (self.scope.item("Value"), self.scope.item("Token"));
        let (variant, field) = match symbol {
            Symbol::Rule(rule) => (self.variant_of[rule].clone(), value.clone()),
            Symbol::Terminal(terminal) => {
                let variant = user_tokens::variant(terminal);
                (Some(format_ident!("Token")), code!(#token::#variant(#value)))
            }
        };
        code!((#name::#variant, #field))
    }
}

/// The operands that come from no symbol.
fn own_operands(needs: &Needs) -> Operands {
    let source = (!needs.texts.is_empty()).then(|| code!(input));
    Operands { span: needs.span.then(|| code!(call.span())), source, ..Operands::default() }
}
