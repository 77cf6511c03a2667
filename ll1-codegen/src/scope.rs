//! The names and types that all generated code shares.

use crate::actions::action_names;
use crate::generics::{Generics, count_named};
use crate::kinds::Kinds;
use crate::needs::Needs;
use ll1_frontend::program::{Attribute, Input, Program, identifier};
use ll1_frontend::rust::{is_reference, without_mutable_lifetime, words};
use ll1_grammar::{AlternativeId, Id, IdVec, RuleId, Symbol, TerminalId};
use ll1_modes::Modes;
use ll1_rewrite::machine::{FunctionId, NodeId};
use proc_macro2::{Ident, Literal, TokenStream};
use std::collections::{BTreeMap, BTreeSet};

/// A program, and the facts about it that both parsers need.
pub(crate) struct Scope<'a> {
    pub program: &'a Program,
    /// The path of the runtime's support module.
    pub runtime: &'a TokenStream,
    /// What each alternative takes to make its value.
    pub needs: IdVec<AlternativeId, Needs>,
    pub kinds: Kinds,
    /// See [`Kinds::variants`].
    pub variants: Vec<String>,
    /// The name of each alternative's function, if it has one.
    pub action_names: IdVec<AlternativeId, String>,
    /// The lexer's modes, if it has any.
    pub modes: Option<&'a Modes>,
    /// The nodes before which the guards must have seen the lookahead.
    pub decisions: BTreeSet<(FunctionId, NodeId)>,
    /// The parameters of generated types.
    pub generics: Generics<'a>,
    /// The words of the user's code that is copied into the parser and the scanner.
    pub embedded_words: BTreeSet<String>,
    /// How the context is passed, and its type as a parameter of the functions that an entry point calls.
    context: Option<(Lending, TokenStream)>,
}

/// How the context is passed to actions.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Lending {
    /// It is a reference, and is passed on as it is.
    Reference,
    /// The entry point owns it, and passes on a `&mut` to it.
    Owned,
}

impl<'a> Scope<'a> {
    pub fn new(program: &'a Program, runtime: &'a TokenStream) -> Self {
        let needs = program.builds.map(|build| Needs::of(build, matches!(program.input, Input::Text(_))));
        let kinds = Kinds::of(&program.grammar);
        let variants = kinds.variants();
        let mut scope = Self {
            program,
            runtime,
            needs,
            action_names: action_names(&program.grammar, &variants),
            variants,
            kinds,
            modes: None,
            decisions: BTreeSet::default(),
            generics: Generics::all(program, &code!()),
            embedded_words: BTreeSet::default(),
            context: program.context.as_ref().map(|context| pass_context(&context.context_type)),
        };
        let (types, context) = (scope.types(), program.context.as_ref().map(|context| &context.context_type));
        let types = code!(#(#types;)* #context);
        scope.generics = Generics::all(program, &types);
        let (parameters, bounds) = (scope.generics.parameters(), scope.generics.bounds());
        let mut embedded = code!(#types #parameters #bounds);
        if let Input::Text(patterns) = &program.input {
            embedded.extend(patterns.iter().filter_map(|pattern| pattern.then.clone()));
        }
        scope.embedded_words = words(embedded).into_iter().collect();
        scope
    }

    /// What the `#[recover]` action of `rule` takes, if there is one.
    pub fn recovery_needs(&self, rule: RuleId) -> Option<Needs> {
        let action = self.program.rules[rule].recover.as_ref()?;
        Some(Needs::of_action(action, matches!(self.program.input, Input::Text(_))))
    }

    /// See [`Program::item`].
    pub fn item(&self, role: &str) -> Ident {
        self.program.item(role)
    }

    /// `Kind_S`, after the first entry point: it collides with another grammar's only if `parse_S` does.
    pub fn kind_name(&self) -> Ident {
        quote::format_ident!("Kind_{}", self.program.name())
    }

    /// A distinct identifier for `terminal`, which is not the end of input: that of its kind in a tree.
    pub fn terminal_name(&self, terminal: TerminalId) -> &str {
        &self.variants[terminal.index()]
    }

    /// How many words a set of terminals has.
    pub fn set_words(&self) -> Literal {
        crate::rust::number(self.program.grammar.terminals.len().div_ceil(64))
    }

    /// An identifier for `symbol`.
    pub fn word(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Rule(rule) => identifier(&self.program.grammar.rules[rule].name),
            Symbol::Terminal(terminal) => self.terminal_name(terminal).to_owned(),
        }
    }

    /// The generated type that has this `role`, as it starts a path in an expression.
    pub fn path(&self, role: &str) -> TokenStream {
        let (name, turbofish) = (self.item(role), self.generics.turbofish(None));
        code!(#name #turbofish)
    }

    /// `impl<…> Name<…> where …`, for the generated type that has this `role`.
    pub fn impl_header(&self, role: &str) -> TokenStream {
        let (name, generics) = (self.item(role), &self.generics);
        let (parameters, arguments, bounds) =
            (generics.parameters(), generics.arguments(), generics.bounds());
        code!(impl<#parameters> #name<#arguments> #bounds)
    }

    /// `Name<…> where …`, which declares the generated type that has this `role`.
    pub fn type_header(&self, role: &str) -> TokenStream {
        let (name, parameters, bounds) =
            (self.item(role), self.generics.parameters(), self.generics.bounds());
        code!(#name<#parameters> #bounds)
    }

    /// The type of a field that uses every parameter, and implies the bounds that the grammar's types need.
    pub fn marker_type(&self) -> TokenStream {
        let mut with_bounds = BTreeMap::default();
        for written in self.types() {
            if count_named(self.program, &written) > 1 {
                with_bounds.insert(written.to_string(), written);
            }
        }
        let (uses, with_bounds) = (self.generics.uses(), with_bounds.values());
        code!(::core::marker::PhantomData<fn() -> (#uses #(#with_bounds,)*)>)
    }

    /// Every type in the grammar but the context's.
    fn types(&self) -> Vec<TokenStream> {
        let rules = self.program.rules.iter().filter_map(|rule| rule.value_type.clone());
        let terminals = self.program.terminal_types.iter().cloned();
        rules.chain(terminals).chain([self.input_type(), self.error_type()]).collect::<Vec<_>>()
    }

    /// `&'src str`, or the type of the user's tokens.
    pub fn input_type(&self) -> TokenStream {
        match &self.program.input {
            Input::Text(_) => code!(&'src ::core::primitive::str),
            Input::Tokens { token_type, .. } => token_type.clone(),
        }
    }

    /// What `?` converts to.
    pub fn error_type(&self) -> TokenStream {
        let runtime = self.runtime;
        self.program.error_type.clone().unwrap_or_else(|| code!(#runtime::BoxedError))
    }

    pub fn rule_type(&self, rule: RuleId) -> TokenStream {
        self.program.rules[rule].value_type.clone().unwrap_or_else(|| code!(()))
    }

    pub fn symbol_type(&self, symbol: Symbol) -> TokenStream {
        match symbol {
            Symbol::Terminal(terminal) => self.program.terminal_types[terminal].clone(),
            Symbol::Rule(rule) => self.rule_type(rule),
        }
    }

    pub fn lending(&self) -> Option<Lending> {
        self.context.as_ref().map(|(lending, _)| *lending)
    }

    /// `__context: Type,` for a function that an entry point calls, if there is a context.
    pub fn context_parameter(&self) -> Option<TokenStream> {
        self.context.as_ref().map(|(_, passed)| code!(__context: #passed,))
    }

    /// The argument for [`Self::context_parameter`], in a function that has that parameter itself.
    pub fn context_argument(&self) -> Option<TokenStream> {
        self.program.context.as_ref().map(|_| code!(__context,))
    }

    /// The attributes of `rule` whose names `wanted` accepts.
    pub fn attributes(&self, rule: RuleId, wanted: &dyn Fn(&str) -> bool) -> TokenStream {
        let attributes = self.program.rules[rule].attributes.iter().filter(|it| wanted(&it.name));
        // A rule becomes several functions, and an expected lint cannot be met in each.
        let attributes =
            attributes.map(
                |Attribute { name, arguments, tokens }| {
                    if name == "expect" { code!(#[allow #arguments]) } else { tokens.clone() }
                },
            );
        code!(#(#attributes)*)
    }
}

/// How a context of the type `written` is passed from function to function, and as what type.
fn pass_context(written: &TokenStream) -> (Lending, TokenStream) {
    if is_reference(written) {
        // A mutable borrow that lasts as long as the whole parse could be passed on only once.
        (Lending::Reference, without_mutable_lifetime(written))
    } else {
        (Lending::Owned, code!(&mut #written))
    }
}
