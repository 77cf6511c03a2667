//! Generates the parser's call of the guards. [`crate::guards`] says where it is made.

use super::reader::Reader;
use crate::rust::{inline, number};
use ll1_grammar::Id;
use proc_macro2::TokenStream;

impl Reader<'_> {
    /// `is_among`, which says whether the next token is in a set, or may be once the guards have seen it.
    pub fn membership(&self) -> TokenStream {
        let (runtime, inline, terminal) = (self.scope.runtime, inline(), self.terminal_of(&self.ahead()));
        let guards = self.scope.program.guards.iter().map(|guard| {
            let (own, base) = (number(guard.terminal.index()), guard.base.map(|base| number(base.index())));
            let applies = base.map_or_else(|| code!(terminal > #own), |base| code!(terminal == #base));
            code!(!self.input.is_decided && #applies && #runtime::contains(set, #own))
        });
        code! {
            #inline
            fn is_among(&self, set: &[::core::primitive::u64]) -> ::core::primitive::bool {
                let terminal = #terminal;
                #runtime::contains(set, terminal) #(|| #guards)*
            }
        }
    }

    /// `decide`, which has the guards see the next token unless they have.
    pub fn decide(&self) -> Option<TokenStream> {
        let (scope, runtime, ahead) = (self.scope, self.scope.runtime, self.ahead());
        let guards = scope.program.guards.iter().enumerate().map(|(index, guard)| {
            let terminal = number(guard.terminal.index());
            let condition = match guard.base.map(|base| number(base.index())) {
                Some(base) => {
                    let (lexicon, holds) =
                        (scope.item("Lexicon"), scope.holds(index, &code!(self.input.token(self.input.end))));
                    code!(#ahead == #base && #lexicon.allows(self.input.mode, #terminal) && #holds)
                }
                None => {
                    let holds = scope.holds(index, &code!(token));
                    code! {
                        #ahead > #terminal && !::core::matches!(#ahead, #runtime::INVALID | #runtime::REFUSED)
                            && match &self.token { ::core::option::Option::Some(token) => #holds, _ => false }
                    }
                }
            };
            code!(if #condition { #ahead = #terminal; return; })
        });
        let context = scope.context_parameter().filter(|_| self.purpose.runs_actions());
        self.has_guards().then(|| {
            code! {
                #[inline]
                fn decide(&mut self, #context) {
                    if !::core::mem::replace(&mut self.input.is_decided, true) { #(#guards)* }
                }
            }
        })
    }
}
