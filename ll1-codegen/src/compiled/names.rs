//! Names the parser's methods, and the enums that joined ones return.
//!
//! | Method | Parses |
//! |---|---|
//! | `nt_E` | The rule `E` |
//! | `nt_E_prime` | Its left recursion, given an `E` |
//! | `nt_E_after_X` | The rest of an `E`, after an `X` |
//! | `nt_E_If` | Its branch that starts with `if` |
//! | `nt_E_or_P` | An `E` or a `P`. It returns `__Ll1E_or_P::GotE(value)` or `__Ll1E_or_P::GotP(value)`. |

use super::enums::Enum;
use super::plan::Plan;
use crate::rust::Numbering;
use ll1_grammar::{IdVec, Symbol};
use ll1_rewrite::machine::{Function, FunctionId};
use proc_macro2::{Ident, TokenStream};
use quote::format_ident;

/// A joined function is named for no more goals than this.
const MAX_NAMED_GOALS: usize = 3;

pub(super) struct Names(IdVec<FunctionId, FunctionNames>);

struct FunctionNames {
    method: Ident,
    /// The enum that it returns if it is joined, and a variant for each goal.
    result: Option<(Ident, Enum, Vec<Ident>)>,
}

impl Names {
    pub fn of(plan: &Plan<'_>) -> Self {
        let mut taken = Numbering::default();
        let names = plan.machine.functions.entries().map(|(id, function)| {
            let goals: Vec<String> =
                function.goals.iter().filter_map(|it| Some(plan.scope.word(*it.last()?))).collect();
            let name = taken.unique(stem(plan, function, &goals));
            let result = function.is_joined().then(|| {
                let mut result = Enum::default();
                let variant = |(goal, word)| {
                    let fields: Vec<_> =
                        plan.fields(id, goal).map(|(_, it)| result.value_type(plan.scope, it)).collect();
                    result.add(format!("Got{word}"), &fields)
                };
                let variants = goals.into_iter().enumerate().map(variant).collect();
                (format_ident!("__Ll1{name}"), result, variants)
            });
            FunctionNames { method: format_ident!("nt_{name}"), result }
        });
        Self(names.collect())
    }

    pub fn function(&self, id: FunctionId) -> &Ident {
        &self.0[id].method
    }

    /// Another method for the same function. Its prefix keeps it apart from those of all rules.
    pub fn with_role(&self, id: FunctionId, role: &str) -> Ident {
        format_ident!("{role}_{}", self.0[id].method)
    }

    /// The path of the variant for a goal of a joined function.
    pub fn goal(&self, id: FunctionId, goal: usize) -> TokenStream {
        let (name, _, variants) = self.0[id].result.as_ref().expect("only a joined function has variants");
        let variant = &variants[goal];
        code!(#name::#variant)
    }

    /// The enum that a joined function returns.
    pub fn declare_result(&self, id: FunctionId) -> Option<TokenStream> {
        self.0[id].result.as_ref().map(|(name, result, _)| result.declare(name))
    }

    /// The type of the value that a function returns.
    pub fn result_type(&self, plan: &Plan<'_>, id: FunctionId) -> TokenStream {
        let Some((name, Enum { arguments, .. }, _)) = &self.0[id].result else {
            return plan.output(id).cloned().unwrap_or_else(|| code!(()));
        };
        code!(#name<#(#arguments),*>)
    }
}

fn stem(plan: &Plan<'_>, function: &Function, goals: &[String]) -> String {
    let mut name = goals[..goals.len().min(MAX_NAMED_GOALS)].join("_or_");
    match function.given[..] {
        [] => {}
        [Symbol::Rule(given)] if given == function.rule && !function.is_joined() => name += "_prime",
        [.., given] => name = format!("{name}_after_{}", plan.scope.word(given)),
    }
    match function.part_at {
        Some(terminal) => format!("{name}_{}", plan.scope.terminal_name(terminal)),
        None => name,
    }
}
