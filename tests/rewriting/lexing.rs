//! Holds contextual lexing, as the interpreter does it, to the reference in the oracle. `tests/compiled` does
//! the same for generated code.

use ll1::__private::{Steered, contains};
use ll1_codegen::{EncodedTables, EncodedVocabulary, Semantics};
use ll1_oracle::{Rng, bridge, lexing};

#[test]
fn each_token_is_the_longest_of_those_that_earley_expects() {
    check(1, 60);
}

#[test]
#[ignore = "takes a minute"]
fn so_it_is_in_many_more_grammars() {
    check(2, 4000);
}

fn check(seed: u64, count: usize) {
    let (mut rng, mut compiled, mut accepted, mut refused) = (Rng::with_seed(seed), 0, 0, 0);
    // Explaining a conflict is slow.
    let cases =
        lexing::cases(seed).filter(|case| bridge::compile(&bridge::to_model(&case.grammar)).is_some());
    for case in cases.take(count) {
        let source = case.declarations() + &case.with_skips(&case.grammar.to_string());
        let analysis = ll1_driver::analyze(source.parse().expect("it is made of Rust tokens"));
        let (Some(machine), Some(modes)) = (&analysis.machine, &analysis.modes) else { continue };
        let grammar = &analysis.program.grammar;
        let semantics = Semantics { contexts: Some(modes.contexts.clone()), ..Semantics::none(grammar) };
        let (tables, lexicon) = (EncodedTables::new(grammar, machine, &semantics), modes.lexicon());
        let (lexicon, vocabulary) = (lexicon.view(), EncodedVocabulary::new(grammar));
        compiled += 1;
        for text in case.texts(&mut rng, 8) {
            let (wanted, steered) =
                (case.read(&text), || Steered::new(tables.bytecode(), &[], &lexicon, 0, &text));
            let taken = steered().take_while(|token| token.is_valid && token.terminal != 0);
            let tokens: Vec<_> =
                taken.map(|it| (vocabulary.names[usize::from(it.terminal)].clone(), it.span)).collect();
            let error = steered().first_error().map(|((_, offset), expected)| {
                let names =
                    (0..).zip(&vocabulary.names).filter(|&(terminal, _)| contains(&expected, terminal));
                (offset, names.map(|(_, name)| name.clone()).collect())
            });
            assert_eq!((&tokens, &error), (&wanted.tokens, &wanted.error), "{text:?} in\n{source}");
            *if error.is_none() { &mut accepted } else { &mut refused } += 1;
        }
    }
    assert!(compiled > count / 2 && accepted > count && refused > count, "{compiled} {accepted} {refused}");
}
