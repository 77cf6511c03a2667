//! The `help` lines of a conflict message: the cures that were tried, as source edits, and what each changes.

use super::input::Input;
use super::message::Message;
use ll1_explain::{Cure, Fix, Kind, Marker, RuleMerge};
use ll1_frontend::diagnostic::{Diagnostic, Placement};
use ll1_grammar::{AlternativeId, Place, Position, TerminalId};

impl Message<'_> {
    /// Adds the cures. If each of them loses something, advice on changing the language comes first.
    pub(super) fn advise(&self, mut error: Diagnostic<Place>) -> Diagnostic<Place> {
        let cures = &self.explanation.cures;
        if cures.iter().all(|cure| cure.lost.is_some() || cure.dead.is_some()) {
            error = error.help(self.general_advice());
        }
        error = cures.iter().fold(error, |error, cure| self.cure(error, cure));
        for fix in error.fixes.iter_mut().skip(1) {
            fix.advice.insert_str(0, "or ");
        }
        error
    }

    fn general_advice(&self) -> String {
        let (rule, branches) = (self.rule(), self.explanation.branches);
        let change = match self.explanation.kind {
            Kind::Duplicate => return "these two are the same: keep one".to_owned(),
            Kind::Operators => return "give each level of operators a rule of its own".to_owned(),
            Kind::Choice if branches.iter().all(|branch| branch.is_empty) => {
                return "let only one of the two match nothing".to_owned();
            }
            Kind::Choice if self.is_ambiguous() => "no input fits both".to_owned(),
            Kind::Choice => "one of the two starts with a token that the other cannot".to_owned(),
            Kind::ShiftReduce => format!("a closing token or a separator shows where `{rule}` ends"),
        };
        format!("change the language, so that {change}")
    }

    fn cure(&self, error: Diagnostic<Place>, cure: &Cure) -> Diagnostic<Place> {
        let grammar = self.grammar;
        match cure.fix {
            Fix::Precedence(ref lines) => {
                let mut error = self.precedence(error, lines);
                if let Some((fix, lost)) = error.fixes.last_mut().zip(cure.lost.as_ref()) {
                    fix.advice
                        .insert_str(0, &format!("if the parser may refuse {},\n", self.lost_input(lost)));
                    return error;
                }
                error.lossless()
            }
            Fix::Mark { ref markers, winner } => self.markers(error, markers, winner, cure),
            Fix::Remove { .. } if self.explanation.kind == Kind::Duplicate => {
                error.help(self.general_advice())
            }
            Fix::Remove { alternative, branch } => error.help(format!(
                "remove {}: the language stays the same,\n\
                 but all that it matches gets a tree like reading {}",
                self.alternative(alternative),
                2 - branch
            )),
            Fix::Widen { position, wider } => {
                let old = grammar.name(grammar.alternatives[position.alternative].symbols[position.dot]);
                let new = &grammar.rules[wider].name;
                let advice = format!(
                    "read both as `{new}`, which matches all that `{old}` does;\n\
                     the grammar then accepts more, and the action can refuse what is no `{old}`"
                );
                error.fix(advice, Placement::Instead, self.place_at(position), new)
            }
            Fix::Merge(merge) => error.help(self.merge(merge)),
            Fix::Factor { alternatives, shared } => error.help(self.factoring(alternatives, shared)),
            Fix::Rewrite => {
                error.help("remove `#![strict]`: ll1 can rewrite this grammar so that one token decides")
            }
        }
    }

    fn merge(&self, merge: RuleMerge) -> String {
        let grammar = self.grammar;
        let [kept, dropped] = [merge.kept, merge.dropped].map(|rule| &grammar.rules[rule].name);
        let gains = merge.gains(grammar).into_iter();
        let gains: String = gains
            .map(|id| format!("\n    | {}", merge.rename(grammar, &self.writer.notation.body(grammar, id))))
            .collect();
        let more = if gains.is_empty() { ";".to_owned() } else { format!(", and add to `{kept}`:{gains}") };
        format!(
            "merge the rules: write `{kept}` wherever `{dropped}` stands{more}\n\
             the grammar then accepts more, and the actions can refuse what does not belong"
        )
    }

    fn factoring(&self, alternatives: [AlternativeId; 2], shared: usize) -> String {
        let [first, second] = alternatives.map(|id| &self.grammar.alternatives[id].symbols);
        let [start, one, other] = [&first[..shared], &first[shared..], &second[shared..]]
            .map(|symbols| self.writer.notation.sequence(self.grammar, symbols));
        format!("make the two one alternative, with one action: `{start} ({one} | {other})`")
    }

    fn markers(
        &self,
        error: Diagnostic<Place>,
        markers: &[Marker],
        winner: usize,
        cure: &Cure,
    ) -> Diagnostic<Place> {
        let marker = |&marker: &Marker| match marker {
            Marker::Prefer(alternative) => ("#[prefer]", self.grammar.alternatives[alternative].place),
            Marker::Greedy(position) => ("#[greedy]", self.place_at(position)),
            Marker::Try(alternative) => ("#[try]", self.grammar.alternatives[alternative].place),
            Marker::TryItem(position) => ("#[try]", self.place_at(position)),
        };
        let mut markers: Vec<(&str, Place)> = markers.iter().map(marker).collect();
        // Where both stand before the first item, `#[prefer]` must come first.
        markers.sort_by_key(|&(name, place)| (name != "#[prefer]", place));
        // The instances of a rule with parameters are written in one place.
        markers.dedup();
        let what = match markers[..] {
            [(name, _)] => format!("`{name}`"),
            _ => "these markers".to_owned(),
        };
        let side = self.side(winner);
        let advice = match (cure.fix.reads_ahead(), self.is_ambiguous()) {
            (true, _) => format!(
                "to read ahead, and take the way of {side} where it fits, add {what};\n\
                 this reads that part twice, but runs no action twice"
            ),
            (false, true) => format!("to always take {side}, add {what}"),
            (false, false) => format!("to always take the way of {side}, add {what}"),
        };
        let price = self.price(cure);
        let error = error.help(advice + &price);
        let error = markers
            .iter()
            .fold(error, |error, &(name, place)| error.edit(Placement::Before, place, format!("{name} ")));
        if price.is_empty() { error.lossless() } else { error }
    }

    /// What the parser loses by a cure, as the end of a sentence.
    fn price(&self, cure: &Cure) -> String {
        match (&cure.lost, cure.dead) {
            (Some(lost), _) => format!(";\nthe parser then refuses {}", self.lost_input(lost)),
            (None, Some(dead)) => format!(";\n{} is then never taken", self.alternative(dead)),
            (None, None) if self.is_in_predicate() => {
                ";\nthe predicate may then miss a match that needs the other way".to_owned()
            }
            (None, None) => String::new(),
        }
    }

    fn lost_input(&self, lost: &[TerminalId]) -> String {
        format!("some valid input, such as {}", Input::plain(self.grammar, self.writer.lexer, lost))
    }

    fn alternative(&self, alternative: AlternativeId) -> String {
        let body = self.writer.notation.body(self.grammar, alternative);
        format!("`{body}` in `{}`", self.grammar.rule_of(alternative).name)
    }

    fn place_at(&self, position: Position) -> Place {
        self.grammar.alternatives[position.alternative].symbol_places[position.dot]
    }
}
