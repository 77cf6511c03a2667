//! Generates the recogniser that decides each `#[try]`: the parser without values, on tokens that it only
//! peeks at.

use super::Parser;
use crate::rust::number;
use ll1_rewrite::machine::{Condition, Machine};
use proc_macro2::TokenStream;

/// Whether the machine has a `#[try]` that reads ahead.
pub(super) fn is_needed(machine: &Machine) -> bool {
    machine.tests().iter().any(|(_, condition)| matches!(condition, Condition::FollowedBy(_)))
}

impl Parser<'_> {
    pub(super) fn for_reading_ahead(mut self) -> TokenStream {
        let (plan, runtime, name) = (self.plan, self.plan.scope.runtime, self.plan.scope.item("Recogniser"));
        let (functions, limits, words) =
            (self.functions(), self.frames.limits(), self.plan.scope.set_words());
        let tries =
            plan.tests.iter().enumerate().filter(|(_, (_, it))| matches!(it, Condition::FollowedBy(_)));
        let arms = tries.map(|(index, &(function, _))| {
            let context = plan.takes_context(function).then(|| code!(::core::convert::From::from(test.2)));
            let call = self.call(function, &code!(), context.as_slice());
            let index = number(index);
            code!(#index => self.#call.is_ok(),)
        });
        let others = code! {
            #limits

            fn verdict(input: #runtime::Reading<'_>, test: #runtime::Question) -> ::core::option::Option<::core::primitive::bool> {
                let mut recogniser = #name { input, progress: #runtime::Progress::start(Self::LIMITS) };
                let holds = recogniser.read_ahead(test);
                recogniser.input.verdict(holds)
            }

            fn read_ahead(&mut self, test: #runtime::Question) -> ::core::primitive::bool {
                let before = match self.input.begin(test, &mut self.progress) {
                    ::core::result::Result::Ok(before) => before,
                    ::core::result::Result::Err(holds) => return holds,
                };
                let has_returned = match test.0 { #(#arms)* _ => false };
                self.input.end(test, &before, has_returned, &mut self.progress)
            }
        };
        let methods = self.implementation(&code!(impl #name<'_>), &functions, &others);
        code! {
            struct #name<'__ll1> { input: #runtime::Reading<'__ll1>, progress: #runtime::Progress<(), #words> }

            #methods
        }
    }
}
