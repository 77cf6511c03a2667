//! Decides which findings of the passes become diagnostics, and adds those to the report.
//!
//! It drops what may only follow from an earlier error, what `#[allow(unused)]` silences, and repeats.

use crate::messages::{conflicts, faults, modes, operators, patterns};
use crate::swallowing::Loss;
use ll1_explain::Explanation;
use ll1_frontend::Remarks;
use ll1_frontend::diagnostic::{Diagnostic, Edit, Report, unused};
use ll1_frontend::program::{Input, Program, TextPattern};
use ll1_grammar::checks::Fault;
use ll1_grammar::{Grammar, Id, Place};
use ll1_lexer::{Automaton, Fault as LexerFault};
use ll1_rewrite::machine::{Machine, Node};
use ll1_rewrite::{Rewritten, Settlement};
use std::collections::BTreeSet;

pub struct Reporter<'a> {
    program: &'a Program,
    remarks: &'a Remarks,
    report: &'a mut Report,
    /// Whether the grammar holds all that the user wrote. If an error cost a part, anything may seem unused.
    is_complete: bool,
    /// The places that have a diagnostic. All instances of a rule with parameters have the same places.
    reported: BTreeSet<Place>,
}

impl<'a> Reporter<'a> {
    pub fn new(program: &'a Program, remarks: &'a Remarks, report: &'a mut Report) -> Self {
        Self { program, remarks, is_complete: !report.has_errors(), report, reported: BTreeSet::default() }
    }

    pub fn has_errors(&self) -> bool {
        self.report.has_errors()
    }

    /// Reports the faults of the lexer's `patterns`, but gives back those that are overlaps.
    pub fn pattern_faults(&mut self, patterns: &[TextPattern], faults: Vec<LexerFault>) -> Vec<LexerFault> {
        // A `#[prefer]` may be there for a pattern that is faulty or could not be read.
        let is_idle = |fault: &LexerFault| matches!(fault, LexerFault::IdlePrefer { .. });
        let all_present = self.is_complete
            && faults.iter().all(|it| is_idle(it) || self.program.contextual && it.is_overlap());
        let (overlaps, others): (Vec<_>, Vec<_>) = faults.into_iter().partition(LexerFault::is_overlap);
        for fault in others.iter().filter(|fault| all_present || !is_idle(fault)) {
            self.add(patterns::describe(self.program, patterns, fault));
        }
        overlaps
    }

    /// Reports the `overlaps` of a lexer that is not contextual, and says which would be none if it were.
    pub fn overlaps(&mut self, overlaps: &[LexerFault], machine: Option<&Machine>, automaton: &Automaton) {
        let (program, Input::Text(patterns)) = (self.program, &self.program.input) else { return };
        if program.contextual || overlaps.is_empty() {
            return;
        }
        let may_be_contextual = program.filter.is_none() && !program.exposes_lexer;
        let remaining = machine
            .filter(|_| may_be_contextual)
            .map(|it| ll1_modes::faults_if_contextual(program, it, automaton));
        for overlap in overlaps {
            let mut error = patterns::describe(program, patterns, overlap);
            if remaining
                .as_ref()
                .is_some_and(|remaining| !remaining.iter().any(|it| modes::is_about(it, overlap)))
            {
                error = modes::with_contextual_cure(error, program, patterns, overlap);
            }
            self.add(error);
        }
    }

    /// Reports a parser that reads ahead, if a guard needs the context.
    pub fn guards_read_ahead(&mut self, machine: &Machine) {
        let guard = self.program.guards.iter().find(|guard| guard.reads_context);
        let declared = guard.and_then(|guard| self.remarks.declarations.get(&guard.terminal));
        let mut nodes = machine.functions.iter().flat_map(|function| function.nodes.iter());
        let test = nodes.find_map(|node| if let Node::Test(test) = node { Some(test.place) } else { None });
        if let Some((&guard, test)) = declared.zip(test) {
            self.add(modes::guard_read_ahead(guard, test));
        }
    }

    /// Warns of the sentences that the lexer makes unreadable.
    pub fn losses(&mut self, losses: &[Loss], automaton: &Automaton) {
        for loss in losses.iter().filter(|loss| !self.remarks.may_swallow.contains(loss.swallower)) {
            if let Some(pattern) = automaton.patterns.iter().find(|it| it.terminal == Some(loss.swallower)) {
                self.add(modes::loss(&self.program.grammar, loss, pattern.place));
            }
        }
    }

    /// Reports what keeps the lexer from having modes.
    pub fn mode_faults(&mut self, faults: &[ll1_modes::Fault], automaton: &Automaton) {
        let Input::Text(patterns) = &self.program.input else { return };
        for fault in faults {
            self.add(modes::describe(self.program, self.remarks, patterns, automaton, fault));
        }
    }

    /// Reports what the grammar checks found.
    pub fn grammar_faults(&mut self, faults: &[Fault]) {
        let grammar = &self.program.grammar;
        for warning in faults::constant_predicates(grammar) {
            self.add(warning);
        }
        for fault in faults {
            let diagnostic = match *fault {
                Fault::UnusedTerminal(terminal) => {
                    let declared = self.remarks.declarations.get(&terminal);
                    declared.map(|&place| unused::unused_token(&grammar.terminals[terminal].name, place))
                }
                // An instance such as `List<X>`: the rule that uses it is unreachable too, and is reported.
                Fault::Unreachable(rule) if grammar.rules[rule].name.ends_with('>') => None,
                _ => faults::describe(grammar, fault),
            };
            if let Some(diagnostic) = diagnostic {
                self.add(diagnostic);
            }
        }
        // Later passes see the grammar without its faulty alternatives.
        self.is_complete &= !faults.iter().any(Fault::is_error);
    }

    /// Reports one error for each cause of conflict.
    pub fn conflicts(&mut self, grammar: &Grammar, causes: &[Explanation], lexer: Option<&Automaton>) {
        for cause in causes {
            self.push_conflict(self.writer(grammar, lexer).conflict(cause));
        }
    }

    /// Reports a sentence that each marker loses, and the conflicts that markers hide.
    pub fn lost_input(&mut self, grammar: &Grammar, rewritten: &Rewritten, lexer: Option<&Automaton>) {
        if !self.is_complete {
            return;
        }
        let (writer, remarks) = (self.writer(grammar, lexer), self.remarks);
        let written_at =
            |place: Place| remarks.markers.iter().filter(move |(_, it)| it.stands_at.contains(&place));
        let is_wanted = |place: Place| written_at(place).any(|(_, marker)| !marker.allows_lost_input);
        let mut losses = ll1_explain::audit(grammar, rewritten, &is_wanted);
        losses.sort_by_key(|loss| loss.tree.tokens.len());
        for loss in losses {
            // Equal markers in several rules stand at the same place.
            let Settlement { conflict, marker, winner } = &loss.settlement;
            let rule = grammar.rule_of(conflict.sides[*winner].owner.alternative).base_name();
            let own = written_at(*marker).min_by_key(|(_, marker)| marker.rule != rule);
            if let Some((&place, marker)) = own.filter(|(_, marker)| !marker.allows_lost_input)
                && self.reported.insert(place)
            {
                self.push(conflicts::with_way_to_allow(writer.loss(&loss, marker.name, place), &marker.rule));
            }
        }
        let is_level = |place: Place| grammar.levels.iter().any(|level| level.place == place);
        let is_wanted = |place: Place| is_wanted(place) || is_level(place) && !remarks.allows_lost_input;
        for hidden in ll1_explain::explain_hidden(grammar, rewritten, &is_wanted, true) {
            self.push_conflict(writer.hidden_conflict(&hidden));
        }
    }

    fn writer<'w>(&self, grammar: &'w Grammar, lexer: Option<&'w Automaton>) -> conflicts::Writer<'w> {
        let first_rule = self.remarks.first_rule.unwrap_or(Place::new(0));
        conflicts::Writer { grammar, lexer, notation: conflicts::Notation::Macro, first_rule }
    }

    /// Reports the markers and levels that resolve no conflict, and the alternatives that are never taken.
    pub fn unused_annotations(&mut self, grammar: &Grammar, rewritten: &Rewritten) {
        if !self.is_complete {
            return;
        }
        for (&written, marker) in &self.remarks.markers {
            if marker.stands_at.iter().all(|place| rewritten.idle_markers.contains(place)) {
                self.add(faults::idle_marker(marker.name, written));
            }
        }
        for warning in operators::uneven(grammar, &rewritten.machine.settled) {
            self.add(warning);
        }
        // The level of an idle `#[prec]` is part of the same mistake.
        let is_marked =
            |level| grammar.alternatives.iter().any(|it| it.precedence.is_some_and(|it| it.0 == level));
        for &level in rewritten.idle_levels.iter().filter(|&&level| !is_marked(level)) {
            self.add(faults::idle_level(grammar, level));
        }
        for &lost in &rewritten.never_taken {
            self.add(faults::never_taken(grammar, lost));
        }
    }

    fn add(&mut self, diagnostic: Diagnostic<Place>) {
        let place = diagnostic.labels[0].extent;
        let is_wanted = diagnostic.is_error() || self.is_complete && !self.remarks.quiet.contains(&place);
        if is_wanted && self.reported.insert(place) {
            self.push(diagnostic);
        }
    }

    /// Equal groups are one rule, so a cure that was tried inside one has been tried in all, and is made in
    /// all.
    fn push_conflict(&mut self, mut diagnostic: Diagnostic<Place>) {
        for fix in &mut diagnostic.fixes {
            for edit in fix.edits.clone() {
                let twins = self.remarks.twins.get(&edit.extent).into_iter().flatten();
                fix.edits.extend(twins.map(|&extent| Edit { extent, ..edit.clone() }));
            }
        }
        self.push(diagnostic);
    }

    fn push(&mut self, diagnostic: Diagnostic<Place>) {
        self.report.push(diagnostic.locate(|place| self.program.places[place]));
    }
}
