//! Finds the symbols whose semantic values are used, so that no code builds or stores the others.
//!
//! This is reachability by worklist: the user's rules are the roots, and a used rule uses each symbol whose
//! value one of its alternatives needs.

use crate::scope::Scope;
use ll1_frontend::program::Input;
use ll1_grammar::{Grammar, IdVec, Origin, RuleId, Symbol, TerminalId};

pub(crate) struct Usage {
    pub rules: IdVec<RuleId, bool>,
    pub terminals: IdVec<TerminalId, bool>,
}

impl Usage {
    /// For code that runs no action.
    pub fn none(grammar: &Grammar) -> Self {
        Self { rules: grammar.rules.map(|_| false), terminals: grammar.terminals.map(|_| false) }
    }

    pub fn of(scope: &Scope<'_>) -> Self {
        let grammar = &scope.program.grammar;
        let mut usage = Self::none(grammar);
        if let Input::Tokens { patterns, .. } = &scope.program.input {
            // The user's expression is always compiled, so that a mistake in it is always reported.
            for pattern in patterns {
                usage.terminals[pattern.terminal] |= pattern.value.is_some();
            }
        }
        let mut worklist: Vec<RuleId> =
            grammar.rules.ids().filter(|&id| grammar.rules[id].origin == Origin::Written).collect();
        while let Some(rule) = worklist.pop() {
            if std::mem::replace(&mut usage.rules[rule], true) {
                continue;
            }
            for (id, alternative) in grammar.alternatives_of(rule) {
                for &index in &scope.needs[id].values {
                    match alternative.symbols[index] {
                        Symbol::Terminal(terminal) => usage.terminals[terminal] = true,
                        Symbol::Rule(rule) => worklist.push(rule),
                    }
                }
            }
        }
        usage
    }

    pub fn of_symbol(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Terminal(terminal) => self.terminals[terminal],
            Symbol::Rule(rule) => self.rules[rule],
        }
    }
}
