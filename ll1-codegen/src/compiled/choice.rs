//! Prints a branch on the lookahead token as a `match`, with guards for precedence climbing and for tokens
//! that the scanner has identified by their first byte only.

use super::body::{Body, Tail};
use super::ssa::{Arm, Choice, ValueId};
use crate::rust::number;
use ll1_grammar::{Id, TerminalSet};
use ll1_rewrite::machine::FunctionId;
use proc_macro2::TokenStream;
use std::collections::BTreeMap;

/// The most arms of a choice among operators that are tested one after another.
const MAX_GUARD_TESTS: usize = 8;
/// The most terminals in the pattern of an arm. A jump table for hundreds of keywords is slow to compile.
const MAX_PATTERN_TERMINALS: usize = 32;

impl Body<'_, '_> {
    pub(super) fn choice(&mut self, choice: &Choice, passed_up: &TerminalSet, tail: Tail) -> TokenStream {
        let (mut passed, mut operators) = (passed_up.clone(), TerminalSet::default());
        for arm in &choice.arms {
            if arm.checks_power {
                operators.insert_all(&arm.terminals)
            } else {
                passed.insert_all(&arm.terminals)
            };
        }
        let (mut arms, filtered) = (TokenStream::new(), self.filtered_lookahead(choice));
        for (arm, is_guard_test) in self.in_order(choice) {
            let unscanned = arm.terminals.intersection(&self.statements.parser.unscanned);
            // If the token turns out to be malformed, the whole choice was expected. With a default branch
            // the rest of the expected set lies on that branch, so the token is scanned before the arm is
            // taken.
            let (passed_up, unconfirmed) = match choice.otherwise {
                None if !unscanned.is_empty() => (passed.clone(), TerminalSet::default()),
                _ => (TerminalSet::default(), unscanned),
            };
            let head = self.arm_head(
                &arm.terminals,
                &unconfirmed,
                choice.min_power.filter(|_| arm.checks_power && filtered.is_none()),
                is_guard_test,
            );
            let entered = self.statements.locals.enter();
            let code = self.jump(arm.block, &[], passed_up, tail);
            self.statements.locals.leave(entered);
            arms.extend(code!(#head => { #code }));
        }
        let otherwise = match choice.otherwise {
            Some(block) => {
                // The operators must be recorded here anyway, so the same store takes the rest.
                let report = choice.min_power.and_then(|min_power| {
                    self.statements.report_above(min_power, &operators, &std::mem::take(&mut passed))
                });
                let code = self.jump(block, &[], passed, tail);
                code!({ #report #code })
            }
            None => self.statements.reject(Some(&passed)),
        };
        let ahead = filtered.unwrap_or_else(|| self.statements.parser.reader.ahead());
        // A guard that scans may not change the place that is matched, so that is copied.
        let scans = choice.otherwise.is_some()
            && choice.arms.iter().any(|arm| arm.terminals.overlaps(&self.statements.parser.unscanned));
        let ahead = if scans { code!({ #ahead }) } else { ahead };
        code!(match #ahead { #arms _ => #otherwise })
    }

    /// For a choice among many operators: the lookahead, unless the binding power leaves it to the caller.
    ///
    /// With a guard on each arm, an operand would jump on the operator only to return, and its caller would
    /// jump again.
    fn filtered_lookahead(&mut self, choice: &Choice) -> Option<TokenStream> {
        let parser = &mut *self.statements.parser;
        let has_jump_table = choice.arms.len() > MAX_GUARD_TESTS && !parser.reader.is_lazy();
        let (min_power, function) = choice.min_power.filter(|_| has_jump_table)?;
        let taken = parser.plan.machine.functions[function].binding_powers.iter().map(|kept| {
            let mut taken = TerminalSet::default();
            for Arm { terminals, checks_power, .. } in &choice.arms {
                taken.insert_all(&if *checks_power { terminals.difference(kept) } else { terminals.clone() });
            }
            taken
        });
        let (table, min_power) = (parser.sets.table(taken.collect()), self.statements.locals.name(min_power));
        let (runtime, ahead) = (parser.plan.scope.runtime, parser.reader.ahead());
        Some(code!(#runtime::if_among(&#table[#min_power], #ahead)))
    }

    /// The arms, and whether each is written as a guard alone: a test of the binding power, then of the
    /// token.
    ///
    /// Among a few operators, such tests from the tightest down are predicted better than a jump table.
    fn in_order<'c>(&self, choice: &'c Choice) -> Vec<(&'c Arm, bool)> {
        let parser = &self.statements.parser;
        let Some((_, function)) = choice.min_power.filter(|_| choice.arms.len() <= MAX_GUARD_TESTS) else {
            let mut arms: Vec<_> =
                choice.arms.iter().map(|arm| (arm, self.is_wide(&arm.terminals))).collect();
            arms.sort_by_key(|&(_, is_wide)| is_wide);
            return arms;
        };
        let binding_powers = &parser.plan.machine.functions[function].binding_powers;
        let excluding_powers = |arm: &Arm| {
            binding_powers
                .iter()
                .filter(|min_power| arm.checks_power && min_power.overlaps(&arm.terminals))
                .count()
        };
        let is_guard_test =
            |arm: &Arm| excluding_powers(arm) > 0 && !arm.terminals.overlaps(&parser.unscanned);
        let mut arms: Vec<_> = choice.arms.iter().map(|arm| (arm, is_guard_test(arm))).collect();
        arms.sort_by_key(|(arm, _)| excluding_powers(arm));
        arms
    }

    fn is_wide(&self, terminals: &TerminalSet) -> bool {
        terminals.len() > MAX_PATTERN_TERMINALS && !self.statements.parser.reader.is_lazy()
    }

    /// The pattern of an arm, with a guard if it checks the binding power or must finish scanning a token.
    fn arm_head(
        &mut self,
        terminals: &TerminalSet,
        unconfirmed: &TerminalSet,
        min_power: Option<(ValueId, FunctionId)>,
        is_guard_test: bool,
    ) -> TokenStream {
        let (is_wide, parser) = (self.is_wide(terminals), &mut *self.statements.parser);
        let (wide, mut conditions) = (is_wide.then(|| parser.sets.name(terminals)), Vec::new());
        if let Some((min_power, function)) = min_power {
            let (min_power, binding_powers) = (
                self.statements.locals.name(min_power),
                &parser.plan.machine.functions[function].binding_powers,
            );
            let mut by_powers: BTreeMap<Vec<usize>, TerminalSet> = BTreeMap::default();
            for terminal in terminals.iter() {
                let allowing = (0..binding_powers.len())
                    .filter(|&index| !binding_powers[Id::new(index)].contains(terminal));
                by_powers.entry(allowing.collect::<Vec<_>>()).or_default().insert(terminal);
            }
            for (allowing, group) in
                by_powers.iter().filter(|(allowing, _)| allowing.len() < binding_powers.len())
            {
                let (count, each) = (allowing.len(), allowing.iter().map(|&index| number(index)));
                let limit = number(count);
                let is_prefix = allowing.last() == Some(&(count - 1));
                conditions.push((
                    group.clone(),
                    if is_prefix {
                        code!(#min_power < #limit)
                    } else {
                        code!(::core::matches!(#min_power, #(#each)|*))
                    },
                ));
            }
        }
        for terminal in unconfirmed.iter() {
            let confirm = parser.reader.name_for("confirm", terminal);
            parser.bookkeeping.confirmed.insert(terminal);
            conditions.push((TerminalSet::single(terminal), code!(self.#confirm())));
        }
        let guards = conditions.iter().map(|(group, condition)| {
            let is_at = parser.reader.is_at(group);
            if group == terminals { condition.clone() } else { code!((!#is_at || #condition)) }
        });
        if is_guard_test {
            let (runtime, ahead) = (parser.plan.scope.runtime, parser.reader.ahead());
            let is_at = wide.map_or_else(
                || parser.reader.is_at(terminals),
                |set| code!(#runtime::contains(#set, #ahead)),
            );
            return code!(_ if #(#guards &&)* #is_at);
        }
        let guard = (!conditions.is_empty()).then(|| code!(if #(#guards)&&*));
        let pattern = parser.reader.pattern(terminals);
        code!(#pattern #guard)
    }
}
