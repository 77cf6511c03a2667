//! Generates the guards that see the context, and finds where the parser must ask them.
//!
//! The lookahead is read before the actions that precede it have run, so the lexer gives it its unguarded
//! terminal. The guards are asked at the first node that would treat the guarded one differently.

use crate::generics::count_named;
use crate::rust::number;
use crate::scope::Scope;
use crate::user_tokens::returning_arm;
use ll1_frontend::program::{Guard, Program};
use ll1_grammar::{Id, TerminalId};
use ll1_rewrite::machine::{FunctionId, Machine, Node, NodeId, Step};
use proc_macro2::{Ident, TokenStream};
use std::collections::BTreeSet;

/// The nodes that tell a guarded terminal from what its token may otherwise be.
pub fn decisions(program: &Program, machine: &Machine) -> BTreeSet<(FunctionId, NodeId)> {
    let tells_apart = |node: &Node, guard: &Guard| {
        // The number after the last terminal stands for a token that is none.
        let (first, last) =
            guard.base.map_or((guard.terminal.index() + 1, program.grammar.terminals.len()), |base| {
                (base.index(), base.index())
            });
        (first..=last).any(|other| treatment(node, TerminalId::new(other)) != treatment(node, guard.terminal))
    };
    let nodes = machine
        .functions
        .entries()
        .flat_map(|(id, function)| function.nodes.entries().map(move |it| (id, it)));
    let deciding = nodes.filter(|(_, (_, node))| program.guards.iter().any(|guard| tells_apart(node, guard)));
    deciding.map(|(function, (node, _))| (function, node)).collect()
}

/// Two terminals for which this is equal go the same way at `node`.
fn treatment(node: &Node, terminal: TerminalId) -> Option<(usize, Option<TerminalId>)> {
    match node {
        Node::Choice(choice) => {
            let index = choice.arms.iter().position(|arm| arm.terminals.contains(terminal))?;
            Some((index, choice.arms[index].checks_power.then_some(terminal)))
        }
        Node::Step(Step::Match(own), _) => (*own == terminal).then_some((0, None)),
        Node::Step(Step::Refuse(refused), _) => refused.contains(terminal).then_some((0, None)),
        Node::Test(_) => Some((0, Some(terminal))),
        _ => None,
    }
}

impl Scope<'_> {
    /// Whether `guard` needs neither the context nor a parameter of the grammar, so that `tree_S` can call
    /// it.
    fn is_free(&self, guard: &Guard) -> bool {
        !guard.reads_context && count_named(self.program, &guard.test) == 0
    }

    /// Whether `tree_S` has compiled code. Only the interpreter can guess what a guard would make of the
    /// context.
    pub fn compiles_tree(&self) -> bool {
        self.program.tree && self.program.guards.iter().all(|guard| self.is_free(guard))
    }

    /// The functions of the guards: those that belong with the actions, and the free ones.
    pub fn guard_functions(&self) -> (TokenStream, TokenStream) {
        let (runtime, mut bound, mut free) = (self.runtime, TokenStream::new(), TokenStream::new());
        for (index, guard) in self.program.guards.iter().enumerate() {
            let (test, input) = (&guard.test, self.input_type());
            let (input, body) = match guard.base {
                Some(_) => (input, code!(#runtime::test_text(__token, #test))),
                None => {
                    let arm = returning_arm(test, &code!(true));
                    (code!(&#input), code!(match *__token { #arm _ => {} } false))
                }
            };
            let name = self.guard_name(index);
            if self.is_free(guard) {
                free.extend(
                    code!(fn #name(__token: &::core::primitive::str) -> ::core::primitive::bool { #body }),
                );
            } else {
                let (context, lend) = (self.context_parameter(), self.context_binding());
                bound.extend(
                    code!(fn #name(#context __token: #input) -> ::core::primitive::bool { #lend #body }),
                );
            }
        }
        (bound, free)
    }

    /// Whether the guard with this index holds for `token`, which is a text or a reference to the user's
    /// token.
    pub fn holds(&self, index: usize, token: &TokenStream) -> TokenStream {
        let (name, actions, context) =
            (self.guard_name(index), self.path("Actions"), self.context_argument());
        match self.is_free(&self.program.guards[index]) {
            true => code!(#name(#token)),
            false => code!(#actions::#name(#context #token)),
        }
    }

    /// The runtime's `Guard`s.
    pub fn guard_table(&self) -> TokenStream {
        let optional = |value: Option<TokenStream>| match value {
            Some(value) => code!(::core::option::Option::Some(#value)),
            None => code!(::core::option::Option::None),
        };
        let runtime = self.runtime;
        let guards = self.program.guards.iter().enumerate().map(|(index, guard)| {
            let (terminal, name) = (number(guard.terminal.index()), self.guard_name(index));
            let base = optional(guard.base.map(|base| number(base.index())).map(|base| code!(#base)));
            let test = optional(self.is_free(guard).then(|| code!(#name)));
            code!(#runtime::Guard { terminal: #terminal, base: #base, test: #test })
        });
        code!(&[#(#guards),*])
    }

    fn guard_name(&self, index: usize) -> Ident {
        self.item(&format!("guard{index}"))
    }
}
