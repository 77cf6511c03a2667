//! Names the parser's methods, and the enums that joined ones return.
//!
//! | Method | Parses |
//! |---|---|
//! | `nt_E` | The rule `E` |
//! | `nt_E_prime` | Its left recursion, given an `E` |
//! | `nt_E_after_X` | The rest of an `E`, after an `X` |
//! | `nt_E_If` | Its branch that starts with `if` |
//! | `nt_E_or_P` | An `E` or a `P`. It returns `__Ll1E_or_P::GotE(value)` or `__Ll1E_or_P::GotP(value)`. |

use super::plan::Plan;
use crate::rust::{Numbering, tuple};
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
    result: Option<(Ident, Vec<Ident>)>,
}

impl Names {
    pub fn of(plan: &Plan<'_>) -> Self {
        let mut taken = Numbering::default();
        Self(plan.machine.functions.map(|function| {
            let goals: Vec<String> =
                function.goals.iter().filter_map(|it| Some(plan.scope.word(*it.last()?))).collect();
            let name = taken.unique(stem(plan, function, &goals));
            let result = function.is_joined().then(|| {
                let mut taken = Numbering::default();
                let variants = goals.into_iter().map(|goal| format_ident!("Got{}", taken.unique(goal)));
                (format_ident!("__Ll1{name}"), variants.collect())
            });
            FunctionNames { method: format_ident!("nt_{name}"), result }
        }))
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
        let (name, variants) = self.0[id].result.as_ref().expect("only a joined function has variants");
        let variant = &variants[goal];
        code!(#name::#variant)
    }

    /// The enum that a joined function returns. It is generic, so it need not declare the values' lifetimes.
    pub fn declare_result(&self, id: FunctionId) -> Option<TokenStream> {
        let (name, variants) = self.0[id].result.as_ref()?;
        Some(code!(enum #name<#(#variants),*> { #(#variants(#variants)),* }))
    }

    /// The type of the value that a function returns.
    pub fn result_type(&self, plan: &Plan<'_>, id: FunctionId) -> TokenStream {
        let Some((name, variants)) = &self.0[id].result else {
            return plan.output(id).cloned().unwrap_or_else(|| code!(()));
        };
        let fields = |goal| {
            tuple(&plan.fields(id, goal).map(|(_, it)| plan.scope.symbol_type(it)).collect::<Vec<_>>())
        };
        let arguments = (0..variants.len()).map(fields);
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
