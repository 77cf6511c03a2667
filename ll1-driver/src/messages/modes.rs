//! The messages for a lexer that looks for different tokens at different places.

use super::patterns;
use crate::swallowing::Loss;
use ll1_frontend::Remarks;
use ll1_frontend::diagnostic::Diagnostic;
use ll1_frontend::program::{Program, TextPattern};
use ll1_grammar::{Grammar, Origin, Place, RuleId};
use ll1_lexer::{Automaton, Fault as LexerFault};
use ll1_modes::{Fault, Situation};

const CURE: &str = "add `#![contextual]`, so that the lexer looks only for the tokens that can come next";

/// Says what keeps the lexer from having modes.
pub(crate) fn describe(
    program: &Program,
    remarks: &Remarks,
    patterns: &[TextPattern],
    automaton: &Automaton,
    fault: &Fault,
) -> Diagnostic<Place> {
    let grammar = &program.grammar;
    match fault {
        Fault::Tie { patterns: [first, second], witness, situation } => {
            let tie = LexerFault::Tie { first: *first, second: *second, witness: witness.clone() };
            let place = place_in_input(program, automaton, situation);
            patterns::describe(program, patterns, &tie).note(format!("both can stand {place}"))
        }
        &Fault::NeverWins { pattern, winner, ref witness } => {
            let loss = LexerFault::NeverWins { pattern, winner, witness: witness.clone() };
            patterns::describe(program, patterns, &loss)
        }
        Fault::SkipsClash { terminal, rules, situation } => {
            let name = &grammar.terminals[*terminal].name;
            let attribute = |rules: &[RuleId]| rules.iter().find_map(|rule| remarks.skips.get(rule).copied());
            let mut attributes = rules.iter().filter_map(|rules| attribute(rules));
            let (headline, label) =
                (format!("two rules skip different text before `{name}`"), "one is under this");
            let first = attributes.next().unwrap_or(grammar.rules[grammar.entries[0]].place);
            let error = match (Diagnostic::error(headline, first, label), attributes.next()) {
                (error, Some(second)) => error.label(second, "and the other under this"),
                (error, None) => error.note("the other is under no `#[skip]`"),
            };
            error
                .note(format!(
                    "{}, it can continue either, and the lexer must skip before the parser can tell which",
                    place_in_input(program, automaton, situation)
                ))
                .help("give both the same `#[skip]`, or move what they start with to a rule that both use")
        }
        Fault::TooManyContexts => {
            let place = grammar.rules[grammar.entries[0]].place;
            Diagnostic::error(
                "the tokens that this grammar expects vary too much from place to place",
                place,
                "",
            )
            .note("each keyword that can also be a name must be tracked through every rule")
            .help("list the keywords that are never names: `reserved \"if\" \"else\";` in `lexer`")
        }
    }
}

/// "after `a =`, in `Value`"
fn place_in_input(
    program: &Program,
    automaton: &Automaton,
    Situation { before, rules }: &Situation,
) -> String {
    let grammar = &program.grammar;
    let rule = rules.iter().map(|&rule| &grammar.rules[rule]).rfind(|rule| rule.origin == Origin::Written);
    let rule = rule.map_or_else(String::new, |rule| format!("in `{}`", rule.name));
    match before.as_deref() {
        None => rule,
        Some([]) => format!("at the start of the input, {rule}"),
        Some(before) => {
            let names =
                || before.iter().map(|&it| &*grammar.terminals[it].name).collect::<Vec<_>>().join(" ");
            let text = automaton.spell(before).map_or_else(names, |it| it.text.replace('\n', "\\n"));
            format!("after `{text}`, {rule}")
        }
    }
}

/// Whether `fault` may be what is left of `overlap` under `#![contextual]`.
pub(crate) fn is_about(fault: &Fault, overlap: &LexerFault) -> bool {
    match (fault, overlap) {
        (Fault::Tie { patterns, .. }, LexerFault::Tie { first, second, .. }) => {
            *patterns == [*first, *second]
        }
        (Fault::NeverWins { pattern, .. }, LexerFault::NeverWins { pattern: own, .. }) => pattern == own,
        (Fault::TooManyContexts, _) => true,
        _ => false,
    }
}

/// Adds to the `error` for `overlap` that `#![contextual]` cures it.
pub(crate) fn with_contextual_cure(
    mut error: Diagnostic<Place>,
    program: &Program,
    patterns: &[TextPattern],
    overlap: &LexerFault,
) -> Diagnostic<Place> {
    let is_token = |pattern: usize| patterns[pattern].pattern.terminal.is_some();
    let is_error_token = |pattern: usize| {
        program.error_tokens.iter().any(|&(terminal, _)| patterns[pattern].pattern.terminal == Some(terminal))
    };
    let reason = match *overlap {
        // An error token is looked for everywhere, so the two would still compete.
        LexerFault::Tie { first, second, .. } if is_error_token(first) || is_error_token(second) => {
            return error;
        }
        LexerFault::Tie { first, second, .. } if is_token(first) && is_token(second) => {
            "the two never compete: no place in the grammar takes both"
        }
        LexerFault::Tie { first, second, .. } if is_token(first) || is_token(second) => {
            "a token that is looked for only where it can stand beats a `skip` of the same length"
        }
        LexerFault::NeverWins { pattern, .. } if is_token(pattern) => {
            "there are places where it would have no rival"
        }
        _ => return error,
    };
    // A `#[prefer]` would compile, and then take the other token's text where only that can stand.
    if let LexerFault::Tie { .. } = overlap {
        error.fixes.clear();
    }
    error.note(reason).help(CURE)
}

/// The warning for a token that swallows others. Its pattern is at `place`.
pub(crate) fn loss(
    grammar: &Grammar,
    Loss { swallower, pair, sentence }: &Loss,
    place: Place,
) -> Diagnostic<Place> {
    let [swallower, first, second] = [*swallower, pair[0], pair[1]].map(|it| &grammar.terminals[it].name);
    let label = format!("this takes the text of `{first} {second}`");
    Diagnostic::warning(format!("`{swallower}` swallows what a rule needs next"), place, label)
        .note(format!("the rules allow {sentence:?}, but the longest match wins, so it is refused"))
        .help(CURE)
        .help("or, if such input is not wanted, put `#![allow(lost_input)]` at the top of the grammar")
}

/// The error for a `test` that reads ahead in a grammar whose `guard` needs the context.
pub(crate) fn guard_read_ahead(guard: Place, test: Place) -> Diagnostic<Place> {
    Diagnostic::error(
        "a grammar that reads ahead cannot have a guard that reads the context",
        test,
        "this reads ahead",
    )
    .label(guard, "and this token's guard needs the context")
    .note("reading ahead runs no action, so the guard would not see the context as the parser leaves it")
    .help("keep one of the two, or make the token's check in an action")
}
