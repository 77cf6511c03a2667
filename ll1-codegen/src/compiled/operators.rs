//! Generates a small operator rule as one would write it by hand: recursively, and with the levels that bind
//! tighter inlined.

use super::plan::Root;
use super::{Parser, Signature};
use crate::rust::{argument_list, inline};
use ll1_rewrite::machine::{BindingPowerId, Call, FunctionId};
use proc_macro2::{Ident, TokenStream};

impl Parser<'_> {
    /// All the methods for the function `id`.
    pub(super) fn operator_rule(&mut self, id: FunctionId) -> TokenStream {
        let (name, (_, context), inline) = (self.names.function(id).clone(), self.context(), inline());
        let [in_place, operand, link, chain] =
            ["inline", "operand", "link", "chain"].map(|role| self.names.with_role(id, role));
        let (Signature { generics, header, names }, body) = self.signature_and_body(id, Root::Recursion(id));
        let (power, arguments) = (self.plan.scope.fresh("MIN_POWER".into()), argument_list(&names));
        let [called, inlined, looped] = [&name, &in_place, &chain]
            .map(|method| code!(self.#method::<#power>(#context depth, #arguments)));
        let chain = (!self.plan.functions[id].chain.is_empty()).then(|| {
            let (own, body) = self.signature_and_body(id, Root::Function(id));
            let own_header = own.header;
            code! {
                /// After a prefix or right-associative operator: a call, while little stack is in use.
                #inline
                fn #link #generics #header {
                    if self.progress.is_shallow(Self::LIMITS) { #called } else { #looped }
                }

                /// The same rule, with such operators waiting in a list, so that they use no stack.
                fn #chain #generics #own_header { #body }
            }
        });
        let attributes = self.attributes(id);
        code! {
            #attributes
            fn #name #generics #header {
                if self.progress.is_too_deep(depth, Self::LIMITS) { return self.progress.too_deep(); }
                #inlined
            }

            /// Precedence climbing: it takes the operators that bind tighter than `MIN_POWER`.
            #inline
            fn #in_place #generics #header { #body }

            /// An operand: in place, unless large values would then share one frame.
            #inline
            fn #operand #generics #header { if Self::LIMITS.has_small_values() { #inlined } else { #called } }

            #chain
        }
    }

    /// The method for a `call` that an operator rule makes of itself.
    pub(super) fn own_method(&self, call: &Call) -> Ident {
        match call.min_power {
            _ if call.flat && !self.plan.functions[call.function].chain.is_empty() => {
                self.names.with_role(call.function, "link")
            }
            BindingPowerId::NONE => self.names.function(call.function).clone(),
            _ => self.names.with_role(call.function, "operand"),
        }
    }
}
