//! Peels the first element off a list, where deciding that the list begins would be a conflict.
//!
//! A list is `List = Start X; Start = List "," | ε`, so that its element occurs once in the generated code.
//! But then the parser must reduce the empty `Start` before it has seen an `X`, and in `X ++ "," | X "="` it
//! cannot. The peeled list is the one that yacc users write, `List = Start X | X; Start = List ","`, as in
//! loop peeling. Its marks are still those of the list as written: the empty `Start` is made late, beneath
//! the first `X`.

use ll1_grammar::{AlternativeId, Grammar, RuleId};
use std::collections::BTreeMap;

/// The alternatives that a peeled `List = X` stands for.
pub(crate) struct Peeled {
    /// `Start = ε`.
    pub empty_start: AlternativeId,
    /// `List = Start X`.
    pub list: AlternativeId,
}

/// Peels the lists with these `starts`, and gives the alternatives that it has added. All ids stay valid.
pub(super) fn peel(grammar: &mut Grammar, starts: &[RuleId]) -> BTreeMap<AlternativeId, Peeled> {
    let mut added = BTreeMap::new();
    for &start in starts {
        let &[more, empty_start] = &grammar.rules[start].alternatives[..] else { continue };
        let Some(rule) = grammar.alternatives[more].symbols[0].rule() else { continue };
        let list = grammar.rules[rule].alternatives[0];
        let (element, place) =
            (grammar.alternatives[list].symbols[1..].to_vec(), grammar.alternatives[list].place);
        grammar.rules[start].alternatives.pop();
        // It keeps its id, so it must not make the start nullable.
        grammar.alternatives[empty_start].symbols = grammar.alternatives[more].symbols.clone();
        added.insert(grammar.add_alternative(rule, element, place), Peeled { empty_start, list });
    }
    added
}
