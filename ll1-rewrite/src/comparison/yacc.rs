//! Finds what keeps yacc from giving a tree, by following its steps through the LR(1) automaton.

use super::run::{Label, Tree};
use crate::lr::{Action, Automaton, Core, Item, Precedence, Productions, State, Winner};
use ll1_grammar::{RuleId, Symbol, TerminalId, TerminalSet};

/// One of yacc's rules for conflicts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Objection {
    /// A `#[prefer]` is on an item that shifts, which stands for yacc's default.
    PreferredShift,
    Table,
}

/// The weightiest that any step of `tree` meets.
pub(super) fn objection(productions: &Productions<'_>, entry: RuleId, tree: &Tree) -> Option<Objection> {
    let goals = [vec![Symbol::Rule(entry)]];
    let automaton = Automaton::new(productions, &goals, false);
    let lookahead = TerminalSet::single(TerminalId::END);
    let mut stack =
        vec![automaton.state(vec![Item { core: Core::Goal(0), dot: 0, operator: None, lookahead }], None)];
    let (steps, mut found) = (postorder(tree), None);
    for (index, &step) in steps.iter().enumerate() {
        let as_token = |&step: &Label| if let Label::Token(token) = step { Some(token) } else { None };
        let token = steps[index..].iter().find_map(as_token).unwrap_or(TerminalId::END);
        found = found.max(objection_to(step, token, &stack[stack.len() - 1], &automaton));
        let symbol = match step {
            Label::Token(token) => Symbol::Terminal(token),
            Label::Alternative(id) => {
                let alternative = &productions.grammar.alternatives[id];
                stack.truncate(stack.len() - alternative.symbols.len());
                Symbol::Rule(alternative.rule)
            }
        };
        stack.push(automaton.goto(&stack[stack.len() - 1], symbol, None));
    }
    found
}

fn objection_to(
    step: Label,
    token: TerminalId,
    state: &State,
    automaton: &Automaton<'_>,
) -> Option<Objection> {
    let (productions, terminal) = (automaton.productions, Symbol::Terminal(token));
    let shifting = &automaton.goto(state, terminal, None).kernel;
    let of_token = Precedence::of_symbol(&productions.grammar, terminal).filter(|_| !shifting.is_empty());
    let winner = |id| of_token?.against(productions.yacc_precedence(id)?, &productions.grammar);
    let winners = automaton.actions(state).iter().filter_map(|(action, tokens)| match *action {
        Action::Reduce(Core::Alternative(id), _) if tokens.contains(token) => winner(id),
        _ => None,
    });
    let winners: Vec<Winner> = winners.collect();
    let can_shift = !winners.contains(&Winner::Reduce);
    let is_preferred =
        |it: &Item| it.core.alternative().is_some_and(|id| productions.preference(id).is_some());
    match step {
        _ if winners.contains(&Winner::Neither) => Some(Objection::Table),
        Label::Token(_) => (!can_shift).then_some(Objection::Table),
        Label::Alternative(id) if winner(id) == Some(Winner::Shift) => Some(Objection::Table),
        Label::Alternative(_) => {
            (can_shift && shifting.iter().any(is_preferred)).then_some(Objection::PreferredShift)
        }
    }
}

fn postorder(tree: &Tree) -> Vec<Label> {
    let (mut labels, mut waiting) = (Vec::new(), vec![tree]);
    while let Some(tree) = waiting.pop() {
        labels.push(tree.label);
        waiting.extend(tree.children.iter().map(|child| &**child));
    }
    labels.reverse();
    labels
}
