//! Finds the `nonassoc` operators that would choose a reduction, only to be refused after it.
//!
//! They are refused before the choice, so that an error does not list them as expected. This is Denny and
//! Malloy's lookahead correction (LAC, 2010), done at compile time.

use super::Drafter;
use super::configuration::Branch;
use crate::lr::{Action, Core};
use ll1_grammar::{TerminalId, TerminalSet};

impl Drafter<'_> {
    /// The `nonassoc` operators among `tokens` that none of `branches` comes to shift.
    pub(super) fn refused_later(&mut self, branches: &[Branch], tokens: &TerminalSet) -> TerminalSet {
        let operators = tokens.intersection(&self.automaton.productions.nonassoc);
        operators.iter().filter(|&token| branches.iter().all(|it| self.refuses(it.clone(), token))).collect()
    }

    fn refuses(&mut self, mut branch: Branch, token: TerminalId) -> bool {
        let (lookahead, mut passes_loop_head) = (TerminalSet::single(token), false);
        loop {
            if branch.action.is_none() && self.is_loop_head(&branch) {
                // The caller may keep the operator for itself.
                let context = &self.resolver.contexts[0];
                if context.follow.contains(token) {
                    return context.refused.contains(token);
                }
                passes_loop_head = true;
            }
            let classes = self.classify(std::slice::from_ref(&branch), &lookahead);
            let Some((_, resolution)) = classes.first().and_then(|class| class.survivors.first()) else {
                break;
            };
            match resolution.actions[..] {
                [Action::Reduce(Core::Goal(goal), _)] => {
                    return self.resolver.contexts[goal].refused.contains(token);
                }
                [action @ Action::Reduce(..)] => branch.action = Some(action),
                _ => return false,
            }
            branch.reduce(self.automaton);
        }
        if passes_loop_head && self.unknowns.tokens[0].contains(token) {
            self.resolver.relevant[0].insert(token);
        }
        true
    }
}
