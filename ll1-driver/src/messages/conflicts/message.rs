//! The headline, labels and counterexample of a conflict message, for each kind of conflict.

use super::Writer;
use super::drawing::{self, Drawing};
use super::input::Input;
use ll1_explain::{Example, Explanation, Kind, Limits, Tree};
use ll1_frontend::diagnostic::{Diagnostic, wording};
use ll1_grammar::{Grammar, Place, RuleId, Sets, TerminalId, graph};

/// How many tokens a headline names.
const MAX_TOKENS: usize = 6;

/// What the parts of one message are written from.
pub(super) struct Message<'a> {
    pub grammar: &'a Grammar,
    pub explanation: &'a Explanation,
    pub writer: Writer<'a>,
}

impl Message<'_> {
    pub fn choice(&self) -> Diagnostic<Place> {
        let (rule, token, branches) = (self.rule(), self.token(), self.explanation.branches);
        let headline = match (self.is_ambiguous(), branches.iter().all(|branch| branch.is_empty)) {
            (_, true) => format!("`{rule}` can match nothing in two ways"),
            (true, false) => format!("`{rule}` can match the same input in two ways, starting at {token}"),
            (false, false) => format!("`{rule}` cannot choose between two alternatives at {}", self.tokens()),
        };
        let labels = [0, 1].map(|side| {
            let how = if branches[side].is_empty { ", which matches nothing there" } else { "" };
            format!("{} takes this{how}", self.side(side))
        });
        let error = self.error(&headline, labels, "both ways are in this");
        (0..2).fold(error, |error, side| self.with_ending(self.with_token_place(error, side), side))
    }

    pub fn duplicate(&self) -> Diagnostic<Place> {
        let headline = format!("`{}` has the same alternative twice", self.rule());
        self.error(&headline, ["first here", "again here"].map(String::from), "both are in this")
    }

    pub fn shift_reduce(&self) -> Diagnostic<Place> {
        let (rule, token, tokens) = (self.rule(), self.token(), self.tokens());
        let labels = [
            format!("{}: `{rule}` takes {token} here", self.side(0)),
            format!("{}: `{rule}` has ended, and this takes {token}", self.side(1)),
        ];
        let [shifting, following] = self.explanation.branches;
        let headline = match shifting.place == following.place {
            true => format!("{tokens} can belong to an inner `{rule}` or to an outer one"),
            false => format!("{tokens} can be part of `{rule}` or come after it"),
        };
        let error = self.error(&headline, labels, &format!("both can take {token} at this place"));
        let reduced =
            self.explanation.example.as_ref().and_then(|it| it.trees[1].nodes[it.subjects[1]].alternative);
        match reduced.filter(|&id| shifting.place == following.place && id != shifting.alternative) {
            Some(id)
                if self.grammar.alternatives[id].rule
                    == self.grammar.alternatives[shifting.alternative].rule =>
            {
                error.label(
                    self.grammar.alternatives[id].place,
                    format!("this is a whole `{rule}` without it"),
                )
            }
            _ => self.with_token_place(error, 1),
        }
    }

    pub fn operators(&self) -> Diagnostic<Place> {
        let (rule, token, [shifting, reducing]) = (self.rule(), self.token(), self.explanation.branches);
        let mut names: Vec<String> =
            self.explanation.terminals.iter().map(|it| self.writer.quoted(it)).collect();
        // Two operands side by side have no operator to name.
        let juxtaposition = [shifting, reducing]
            .map(|branch| branch.alternative)
            .into_iter()
            .find(|&id| matches!(self.grammar.alternatives[id].symbols[..], [left, right] if left == right));
        let unnamed = juxtaposition.or(names.is_empty().then_some(reducing.alternative));
        names.splice(..0, unnamed.map(|id| format!("`{}`", self.writer.notation.body(self.grammar, id))));
        let verb = if names.len() == 1 { "has" } else { "have" };
        let headline = format!("{} {verb} no precedence", shortlist(names, "and"));
        if shifting.alternative == reducing.alternative {
            let label = format!("two of these can compete for the `{rule}` between them");
            return Diagnostic::error(format!("conflict: {headline}"), shifting.place, label);
        }
        let labels = [
            format!("{}: {token} takes the `{rule}` before it", self.side(0)),
            format!("{}: this keeps its last `{rule}`", self.side(1)),
        ];
        self.error(&headline, labels, "")
    }

    /// An error with a label on each branch, or with the one label `both` if they are written in the same
    /// place.
    fn error(&self, headline: &str, labels: [String; 2], both: &str) -> Diagnostic<Place> {
        let (headline, branches) = (format!("conflict: {headline}"), self.explanation.branches);
        if branches[0].place == branches[1].place {
            return Diagnostic::error(headline, branches[0].place, both);
        }
        // Of two alternatives, the later is likelier to be the new one.
        let main = usize::from(matches!(self.explanation.kind, Kind::Choice | Kind::Duplicate));
        Diagnostic::error(headline, branches[main].place, &labels[main])
            .label(branches[1 - main].place, &labels[1 - main])
    }

    /// Also underlines the token itself, if the branch reaches it through another rule.
    fn with_token_place(&self, error: Diagnostic<Place>, side: usize) -> Diagnostic<Place> {
        let branches = self.explanation.branches;
        match branches[side].token.filter(|&place| error.labels.iter().all(|label| label.extent != place)) {
            Some(place) if branches[0].token != branches[1].token => {
                error.label(place, format!("the {} of {}", self.token(), self.side(side)))
            }
            _ => error,
        }
    }

    /// Also underlines the alternative whose end forces the decision.
    fn with_ending(&self, error: Diagnostic<Place>, side: usize) -> Diagnostic<Place> {
        let ending = self
            .explanation
            .example
            .as_ref()
            .and_then(|it| it.trees[side].nodes[it.endings[side]?].alternative);
        match ending.map(|id| self.grammar.alternatives[id].place) {
            Some(place) if error.labels.iter().all(|label| label.extent != place) => {
                error.label(place, format!("{} ends this at the `•`", self.side(side)))
            }
            _ => error,
        }
    }

    /// The notes on why the parser cannot decide, and on the searches that gave up.
    pub fn limits(&self) -> Vec<String> {
        let Limits { delay, ambiguity, cures, unexamined } = self.explanation.limits;
        let mut notes = Vec::new();
        if self.is_in_predicate() {
            notes.push(match self.is_in_subject(Sets::of(self.grammar).open_subjects(self.grammar)) {
                true => {
                    "a predicate reads this ahead, and what it reads ends with another predicate;\n\
                     any token can come next there, so the parser may not know where to ask that one"
                }
                false => "a predicate reads this ahead, and the next token must decide there too",
            });
        } else if !self.is_ambiguous() {
            notes.push(match (self.grammar.strict, delay) {
                (true, _) => "under `#![strict]`, the next token alone must decide",
                (false, true) => {
                    "the next token cannot decide, and the search for a way to wait gave up at its limit"
                }
                (false, false) => "the next token cannot decide, and waiting for more does not help",
            });
            notes.extend(match (&self.explanation.example, ambiguity) {
                (None, _) => Some("the search for an example gave up at its limit"),
                (_, true) => Some(
                    "the search for an input with two readings gave up at its limit, so there may be one",
                ),
                (_, false) => None,
            });
        }
        notes.extend(
            cures.then_some("the trials of cures gave up at their limit; mend other conflicts first"),
        );
        let more = (unexamined > 0).then(|| format!("{unexamined} more conflicts have not been looked at"));
        notes.into_iter().map(String::from).chain(more).collect()
    }

    /// Whether the conflict is in what a predicate reads. No sentence shows that, nor what a cure loses
    /// there.
    pub fn is_in_predicate(&self) -> bool {
        self.is_in_subject(self.grammar.rules.iter().filter_map(|it| Some(it.predicate?.subject)))
    }

    fn is_in_subject(&self, subjects: impl IntoIterator<Item = RuleId>) -> bool {
        self.explanation.example.is_none()
            && graph::reachable(&self.grammar.mentions(), subjects)[self.explanation.rule]
    }

    pub fn example(&self, example: &Example) -> String {
        let spell = |tree: &Tree| Input::new(self.grammar, self.writer.lexer, &tree.tokens, example.point);
        let inputs = example.trees.each_ref().map(spell);
        let drawing = Drawing {
            grammar: self.grammar,
            example,
            kind: self.explanation.kind,
            notation: self.writer.notation,
        };
        let (opening, rows) = match example.is_ambiguous() {
            true => (
                "the grammar is ambiguous: this input has two readings, which diverge at the `•`",
                drawing.differences(),
            ),
            false => (
                "these inputs look the same at the `•`, but need different choices there",
                drawing.subjects(),
            ),
        };
        let width = inputs[0].width().max(inputs[1].width());
        let [first, second] =
            [0, 1].map(|side| drawing::draw(&format!("{}.", side + 1), &inputs[side], width, &rows[side]));
        format!("{opening}\n{first}\n{second}")
    }

    /// What the message calls one side, such as "reading 1".
    pub fn side(&self, side: usize) -> String {
        let noun = match &self.explanation.example {
            Some(example) if example.is_ambiguous() => "reading",
            Some(_) => "input",
            None => "choice",
        };
        format!("{noun} {}", side + 1)
    }

    pub fn is_ambiguous(&self) -> bool {
        self.explanation.example.as_ref().is_some_and(Example::is_ambiguous)
    }

    pub fn rule(&self) -> &str {
        &self.grammar.rules[self.explanation.rule].name
    }

    /// The token of the example, quoted.
    fn token(&self) -> String {
        let terminal = match &self.explanation.example {
            Some(example) => example.trees[0].tokens.get(example.point).copied(),
            None => self.explanation.terminals.iter().last(),
        };
        self.writer.quoted(terminal.unwrap_or(TerminalId::END))
    }

    /// The lookahead tokens in conflict, starting with that of the example.
    fn tokens(&self) -> String {
        let mut names: Vec<String> =
            self.explanation.terminals.iter().map(|it| self.writer.quoted(it)).collect();
        names.sort_by_key(|name| *name != self.token());
        shortlist(names, "or")
    }
}

/// `a, b or c`, cut short if there are many.
fn shortlist(mut names: Vec<String>, conjunction: &str) -> String {
    if names.len() > MAX_TOKENS {
        let rest = names.split_off(MAX_TOKENS - 1);
        names.push(format!("{} other tokens", rest.len()));
    }
    wording::joined(&names, conjunction)
}
