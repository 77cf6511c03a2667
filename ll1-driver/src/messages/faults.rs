//! The messages for faults that the grammar checks find, and for annotations and alternatives that the
//! rewriting finds unused.

use ll1_frontend::diagnostic::unused::unused_rule;
use ll1_frontend::diagnostic::wording::listed;
use ll1_frontend::diagnostic::{Diagnostic, Placement};
use ll1_grammar::checks::Fault;
use ll1_grammar::{AlternativeId, Grammar, LevelId, Origin, Place, Position, RuleId, Symbol, TerminalId};

/// How many places of one cycle are underlined.
const MAX_LABELS: usize = 8;

/// Says what is wrong. A grammar does not know where its terminals are declared, so an unused one gives
/// `None`.
pub fn describe(grammar: &Grammar, fault: &Fault) -> Option<Diagnostic<Place>> {
    Some(match fault {
        Fault::MatchesNothing(rules) => matches_nothing(grammar, rules),
        Fault::EmptyLoop(list) => empty_loop(grammar, *list),
        Fault::DerivesItself(cycle) => derives_itself(grammar, cycle),
        Fault::HiddenLeftRecursion(cycle) => hidden_left_recursion(grammar, cycle),
        Fault::LeftRecursion(cycle) => left_recursion(grammar, cycle),
        Fault::CircularPredicate(position) => circular_predicate(grammar, *position),
        Fault::Unreachable(rule) => unused_rule(&grammar.rules[*rule].name, grammar.rules[*rule].place),
        Fault::UnusedTerminal(_) => return None,
    })
}

fn is_written(grammar: &Grammar, rule: RuleId) -> bool {
    grammar.rules[rule].origin == Origin::Written
}

fn matches_nothing(grammar: &Grammar, rules: &[RuleId]) -> Diagnostic<Place> {
    let written: Vec<RuleId> = rules.iter().copied().filter(|&rule| is_written(grammar, rule)).collect();
    let first = &grammar.rules[*written.first().unwrap_or(&rules[0])];
    let mut error = Diagnostic::error(format!("`{}` matches no input", first.name), first.place, "");
    let alternatives = written.iter().flat_map(|&rule| grammar.alternatives_of(rule));
    for (_, alternative) in alternatives.take(MAX_LABELS) {
        let mut symbols = alternative.symbols.iter().zip(&alternative.symbol_places);
        if let Some((&symbol, &place)) =
            symbols.find(|(it, _)| it.rule().is_some_and(|rule| rules.contains(&rule)))
        {
            let user = &grammar.rules[alternative.rule].name;
            error = error.label(place, format!("to match `{user}`, this needs `{}`", grammar.name(symbol)));
        }
    }
    let names = listed(written.iter().take(MAX_LABELS).map(|&rule| &*grammar.rules[rule].name));

    error
        .note("the recursion has no way to end")
        .help(format!("add an alternative that does without {names}"))
}

fn empty_loop(grammar: &Grammar, list: RuleId) -> Diagnostic<Place> {
    let only = &grammar.alternatives[grammar.rules[list].alternatives[0]];
    let element = grammar.name(only.symbols[1]);
    let headline = format!("this repeats `{element}`, which can match nothing");
    let mut error = Diagnostic::error(headline, grammar.rules[list].place, "it could repeat for ever");
    if let Some(rule) = only.symbols[1].rule().filter(|&rule| is_written(grammar, rule)) {
        let nullable = ll1_grammar::sets::nullable(grammar);
        let is_empty = |symbol: &Symbol| symbol.rule().is_some_and(|rule| nullable[rule]);
        if let Some((_, empty)) =
            grammar.alternatives_of(rule).find(|(_, it)| it.symbols.iter().all(is_empty))
        {
            error = error.label(empty.place, format!("`{element}` matches nothing this way"));
        }
    }
    error.help(format!("make `{element}` match at least one token; `*` already allows for none at all"))
}

/// The error for a cycle: an underline on each step that a written rule takes.
fn cycle_error(grammar: &Grammar, cycle: &[Position], headline: &str, verb: &str) -> Diagnostic<Place> {
    let rule_at = |at: &Position| grammar.alternatives[at.alternative].rule;
    let mut steps: Vec<&Position> = cycle.iter().filter(|at| is_written(grammar, rule_at(at))).collect();
    if steps.is_empty() {
        steps.push(&cycle[0]);
    }
    let names: Vec<&str> = steps.iter().map(|at| &*grammar.rules[rule_at(at)].name).collect();
    let place = |step: usize| grammar.alternatives[steps[step].alternative].symbol_places[steps[step].dot];
    let label = |step: usize| match names[..] {
        [only] => format!("`{only}` {verb} itself"),
        _ => format!("`{}` {verb} `{}`", names[step], names[(step + 1) % names.len()]),
    };
    let error = Diagnostic::error(format!("`{}` {headline}", names[0]), place(0), label(0));
    let error =
        (1..steps.len().min(MAX_LABELS)).fold(error, |error, step| error.label(place(step), label(step)));
    if names.len() == 1 {
        error
    } else {
        error.note(format!("the cycle is {} → {}", names.join(" → "), names[0]))
    }
}

fn derives_itself(grammar: &Grammar, cycle: &[Position]) -> Diagnostic<Place> {
    cycle_error(grammar, cycle, "derives itself", "can be just")
        .note("whatever it matches then has endlessly many trees")
        .help("remove an alternative of the cycle, or make it match a token as well")
}

fn hidden_left_recursion(grammar: &Grammar, cycle: &[Position]) -> Diagnostic<Place> {
    let (alternative, dot) = (&grammar.alternatives[cycle[0].alternative], cycle[0].dot);
    if grammar.rules[alternative.rule].origin == Origin::List {
        let (list, element) = (&grammar.rules[alternative.rule], grammar.name(alternative.symbols[1]));
        return cycle_error(grammar, cycle, "can start with a repetition of itself", "can start with")
            .note(format!("nothing says how many levels of `{}` start at the same token", list.name))
            .help(format!(
                "repeat something smaller than `{element}`, \
                 or write `{element} Operator {element}` and give `precedence`"
            ))
            .help("if a `+` or `*` is meant as a token, put it in quotes");
    }
    let (names, places) =
        (alternative.symbols[..dot].iter().map(|&it| grammar.name(it)), &alternative.symbol_places);
    let mut error =
        cycle_error(grammar, cycle, "is left-recursive behind something that can be empty", "can start with");
    for (name, &place) in names.clone().zip(places).take(MAX_LABELS) {
        error = error.label(place, format!("`{name}` can be empty"));
    }
    let prefix = names.collect::<Vec<_>>().join(" ");
    error
        .note(format!("nothing in the input says how many empty `{prefix}` stand before its first token"))
        .help(format!(
            "split the alternative in two: one without `{prefix}`, and one where that is not empty"
        ))
}

fn left_recursion(grammar: &Grammar, cycle: &[Position]) -> Diagnostic<Place> {
    cycle_error(grammar, cycle, "is left-recursive, which `#![strict]` forbids", "can start with").help(
        "remove `#![strict]`, and ll1 rewrites the recursion; or write a loop, like `Term (\"+\" Term)*`",
    )
}

fn circular_predicate(grammar: &Grammar, Position { alternative, dot }: Position) -> Diagnostic<Place> {
    let alternative = &grammar.alternatives[alternative];
    let headline = format!("`{}` depends on itself", grammar.name(alternative.symbols[dot]));
    Diagnostic::error(headline, alternative.symbol_places[dot], "what it looks for can start here again")
        .note("the parser would read ahead for ever, without passing a token")
        .help("look for something smaller, which does not start with this rule")
}

/// Warns of each predicate whose subject is nullable, and so comes next everywhere.
pub(crate) fn constant_predicates(grammar: &Grammar) -> Vec<Diagnostic<Place>> {
    if grammar.rules.iter().all(|rule| rule.predicate.is_none()) {
        return Vec::new();
    }
    // A predicate within the subject is empty too, but it may fail.
    let mut without_predicates = grammar.clone();
    for alternative in without_predicates.alternatives.iter_mut() {
        if grammar.rules[alternative.rule].predicate.is_some() {
            alternative.symbols.push(Symbol::Terminal(TerminalId::END));
        }
    }
    let nullable = ll1_grammar::sets::nullable(&without_predicates);
    let uses = grammar.alternatives.iter().flat_map(|it| it.symbols.iter().zip(&it.symbol_places));
    uses.filter_map(|(symbol, &place)| {
        let rule = &grammar.rules[symbol.rule()?];
        let predicate = rule.predicate.filter(|it| nullable[it.subject])?;
        let headline =
            format!("`{}` {} holds", rule.name, if predicate.is_negative { "never" } else { "always" });
        let warning =
            Diagnostic::warning(headline, place, "what it looks for can be empty, so it is always there");
        Some(warning.help("look for something that takes at least one token, as with `X` for `X?` or `X*`"))
    })
    .collect()
}

pub(crate) fn idle_marker(name: &str, place: Place) -> Diagnostic<Place> {
    let label = match name {
        "prefer" => "this alternative has no conflict to win",
        "try" => "the parser can decide this without reading ahead",
        "greedy" => "the next token always tells whether to go on",
        _ => "a level counts only where its alternative ends and the next token could also go on",
    };
    let warning = Diagnostic::warning(format!("this `#[{name}]` has no effect"), place, label);
    warning.fix("remove it: the parser stays the same", Placement::Instead, place, "")
}

/// Says that a level of precedence settles no conflict.
pub fn idle_level(grammar: &Grammar, level: LevelId) -> Diagnostic<Place> {
    let place = grammar.levels[level].place;
    Diagnostic::warning(
        "this level of precedence decides nothing",
        place,
        "the rules alone say how these group",
    )
    .help("remove the line: the parser stays the same")
}

/// Says that no input takes an alternative.
pub fn never_taken(grammar: &Grammar, alternative: AlternativeId) -> Diagnostic<Place> {
    let lost = &grammar.alternatives[alternative];
    let rule = &grammar.rules[lost.rule];
    let headline = match (rule.origin, lost.symbols.is_empty()) {
        (Origin::Written | Origin::Group, _) => format!("this alternative of `{}` is never taken", rule.name),
        (Origin::Optional, true) => format!("`{}` is never empty here", rule.name),
        (Origin::ListStart, false) => format!("`{}` never repeats", rule.name),
        _ => format!("`{}` never matches anything", rule.name),
    };
    let (cause, cure) = if grammar.rules.iter().any(|rule| rule.predicate.is_some()) {
        (
            "a predicate rules it out, or it loses every conflict",
            "remove it, or change the `!`, `&`, marker or precedence that keeps the parser from it",
        )
    } else {
        (
            "it loses every conflict",
            "remove it, or change the `#[prefer]`, `#[greedy]` or precedence that it loses to",
        )
    };
    let mut warning = Diagnostic::warning(headline, lost.place, cause);
    if let Some(marker) =
        grammar.alternatives_of(lost.rule).find_map(|(id, it)| it.prefer.filter(|_| id != alternative))
    {
        warning = warning.label(marker, "this wins");
    }
    warning.help(cure)
}
