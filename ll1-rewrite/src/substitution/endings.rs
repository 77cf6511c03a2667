//! The tokens on which a function can either stop or go on.
//!
//! A caller that such a token could follow cannot simply call the function. It must settle the matter by
//! precedence, or substitute the function's rule and factor across its end.

use crate::lr::Precedence;
use ll1_grammar::{TerminalId, TerminalSet};
use std::collections::BTreeMap;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Endings {
    pub all: TerminalSet,
    /// Those that only the function's own choices take, always at this precedence: a minimum binding
    /// power can hold them back.
    pub operators: BTreeMap<TerminalId, Precedence>,
}

impl Endings {
    /// Adds a terminal that the function's own choice takes.
    pub fn add_own(&mut self, terminal: TerminalId, precedence: Option<Precedence>) {
        let is_new = self.all.insert(terminal);
        match precedence {
            Some(precedence) if is_new => _ = self.operators.insert(terminal, precedence),
            Some(precedence) if self.operators.get(&terminal) == Some(&precedence) => {}
            _ => _ = self.operators.remove(&terminal),
        }
    }

    /// Adds terminals that a callee takes, and says whether that changed anything.
    pub fn add_inner(&mut self, terminals: &TerminalSet) -> bool {
        let operators = self.operators.len();
        for terminal in terminals.iter() {
            self.operators.remove(&terminal);
        }
        self.all.insert_all(terminals) || self.operators.len() < operators
    }

    pub fn merge(&mut self, other: &Self) {
        for terminal in other.all.iter() {
            self.add_own(terminal, other.operators.get(&terminal).copied());
        }
    }

    /// The part that matters to a caller which `follows` can follow.
    pub fn within(&self, follows: &TerminalSet) -> Self {
        let mut part = Self::default();
        for terminal in self.all.intersection(follows).iter() {
            part.add_own(terminal, self.operators.get(&terminal).copied());
        }
        part
    }
}
