//! The warning for an infix operator that has one level on its left and another on its right.
//!
//! As in yacc, an operator meets the operand before it with the level of its first token, and the one after
//! it with that of its alternative. For `E "not" "like" E` those differ, and the tree is seldom what the
//! author meant.

use ll1_frontend::diagnostic::Diagnostic;
use ll1_grammar::{Alternative, Grammar, LevelId, Place, Symbol, TerminalSet};

/// The warnings for all such operators among the terminals that the table has `settled`.
pub(crate) fn uneven(grammar: &Grammar, settled: &TerminalSet) -> Vec<Diagnostic<Place>> {
    grammar.alternatives.iter().filter_map(|alternative| warning(grammar, alternative, settled)).collect()
}

fn warning(grammar: &Grammar, alternative: &Alternative, settled: &TerminalSet) -> Option<Diagnostic<Place>> {
    let [Symbol::Rule(left), operator @ .., Symbol::Rule(right)] = &alternative.symbols[..] else {
        return None;
    };
    let level = |symbol: &Symbol| -> Option<LevelId> {
        if let Symbol::Terminal(terminal) = symbol { grammar.terminals[*terminal].level } else { None }
    };
    let (&Symbol::Terminal(first), last) = (operator.first()?, operator.last()?) else { return None };
    let (on_left, on_right) = (level(&operator[0])?, alternative.precedence.map(|it| it.0).or(level(last))?);
    let is_infix = left == right && operator.iter().all(|symbol| symbol.rule().is_none());
    if !is_infix || on_left == on_right || !settled.contains(first) {
        return None;
    }
    let name = &grammar.terminals[first].name;
    let headline = format!("on its left, this operator has the level of `{name}`");
    let warning = Diagnostic::warning(headline, alternative.place, "")
        .label(grammar.levels[on_left].place, "this decides against the operator before it")
        .label(grammar.levels[on_right].place, "and this against the operator after it")
        .note("as in yacc, the parser compares the first token of an operator, and never the later ones");
    Some(warning.help(format!(
        "if `{name}` needs its level for something else, give this operator a first token of its own, \
         or write its level as a rule"
    )))
}
