//! Repairs a faulty grammar, so that its conflicts can still be found.
//!
//! Each unproductive, cyclic or illegally left-recursive alternative is replaced with a fresh terminal, which
//! conflicts with nothing, until the grammar checks pass. So `A = A | "x" | "x"` becomes
//! `A = FRESH | "x" | "x"`, and one build reports both the cycle and the conflict.

use ll1_grammar::checks::{self, Fault};
use ll1_grammar::{AlternativeId, Grammar, Origin, Sets, Symbol};
use std::borrow::Cow;

/// A grammar that passes the checks, and its sets. It is `grammar` itself if no fault is an error.
pub fn replace_faulty_alternatives(
    grammar: &Grammar,
    mut sets: Sets,
    mut faults: Vec<Fault>,
) -> (Cow<'_, Grammar>, Sets) {
    let mut grammar = Cow::Borrowed(grammar);
    // This ends, since each pass leaves fewer alternatives that mention a rule, or fewer rules with none.
    while faults.iter().any(Fault::is_error) {
        for fault in &faults {
            replace_culprits(grammar.to_mut(), fault);
        }
        sets = Sets::of(&grammar);
        faults = checks::check(&grammar, &sets);
    }
    (grammar, sets)
}

fn replace_culprits(grammar: &mut Grammar, fault: &Fault) {
    let culprits: Vec<AlternativeId> = match fault {
        Fault::MatchesNothing(rules) => grammar.rules[rules[0]].alternatives.clone(),
        Fault::EmptyLoop(list) => grammar.rules[*list].alternatives.clone(),
        Fault::DerivesItself(cycle) | Fault::HiddenLeftRecursion(cycle) | Fault::LeftRecursion(cycle) => {
            cycle.iter().map(|position| position.alternative).collect::<Vec<_>>()
        }
        Fault::CircularPredicate(position) => vec![position.alternative],
        Fault::Unreachable(_) | Fault::UnusedTerminal(_) => Vec::new(),
    };
    for id in culprits {
        let fresh = Symbol::Terminal(grammar.add_terminal("…"));
        let (rule, place) = (grammar.alternatives[id].rule, grammar.alternatives[id].place);
        (grammar.alternatives[id].symbols, grammar.alternatives[id].symbol_places) =
            (vec![fresh], vec![place]);
        // It no longer has the shape of an option or a list.
        if grammar.rules[rule].origin != Origin::Written {
            grammar.rules[rule].origin = Origin::Group;
        }
    }
}
