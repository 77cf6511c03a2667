//! `#[try]` and predicates, on seeded random grammars.

use crate::agreement::Subject;
use crate::{scaled, seed};
use ll1::__private::{Derivation, Move};
use ll1_codegen::{EncodedTables, Semantics};
use ll1_grammar::graph;
use ll1_oracle::{END, Grammar, Rng, Symbol, Verdict, bridge, earley, lr, predicates, random};

fn grammars() -> impl Iterator<Item = Grammar> {
    random::grammars(seed()).take(scaled(100)).chain(random::extended_grammars(seed()).take(scaled(30)))
}

/// Whether the subject of a predicate holds a predicate.
fn has_nested_predicates(grammar: &ll1_grammar::Grammar) -> bool {
    let subjects = grammar.rules.iter().filter_map(|it| Some(it.predicate?.subject));
    let within = graph::reachable(&grammar.mentions(), subjects);
    grammar.rules.entries().any(|(id, rule)| within[id] && rule.predicate.is_some())
}

#[test]
fn predicates_mean_what_their_definition_says() {
    let (mut rng, mut exact) = (Rng::with_seed(seed()), 0);
    for plain in grammars() {
        let grammar = random::with_predicates(plain.clone(), &mut rng);
        let Some(subject) = Subject::compile(&grammar) else { continue };
        let is_nested = has_nested_predicates(&subject.model);
        // A predicate that wins a conflict may cost its rival some sentences, and so may a `!X` around it
        // gain some.
        let is_exact = bridge::compile(&subject.model).is_some_and(|it| it.settlements.is_empty());
        exact += usize::from(is_exact);
        for input in random::inputs(&plain, &mut rng, 12).iter().filter(|input| input.len() < 16) {
            let (found, wanted) =
                (matches!(subject.run(input), Verdict::Valid(_)), predicates::accepts(&grammar, input));
            assert!(
                found == wanted || !is_exact && (wanted || is_nested),
                "\n{grammar}input: {}, {found}",
                grammar.spell(input)
            );
        }
    }
    assert!(exact >= scaled(14), "only {exact} grammars are held to their definition");
}

#[test]
fn a_try_takes_only_true_trees_and_expects_only_what_can_come() {
    let (mut rng, mut reading) = (Rng::with_seed(seed()), 0);
    for grammar in grammars().filter(|grammar| !lr::is_lr1(grammar)) {
        let grammar = random::with_tries(grammar, &mut rng);
        let Some(subject) = Subject::compile(&grammar) else { continue };
        reading += usize::from(subject.machine.reads_ahead());
        for input in random::inputs(&grammar, &mut rng, 10) {
            match subject.run(&input) {
                Verdict::Invalid(failure) => {
                    let possible = earley::continuations(&grammar, &input[..failure.position]);
                    let is_sound = !possible.is_empty() && failure.expected.is_subset(&possible);
                    assert!(is_sound, "\n{grammar}input: {}, {failure:?}", grammar.spell(&input));
                }
                Verdict::Valid(tree) | Verdict::Ambiguous(tree, _) => assert_eq!(tree.tokens(), input),
            }
        }
    }
    assert!(reading >= scaled(5), "only {reading} grammars read ahead");
}

/// Each level reads ahead to the end of its own brackets, so without the memo the count would be quadratic.
#[test]
fn nested_tries_read_each_token_only_a_few_times() {
    let mut grammar = Grammar::read("E = ( P ) => E | ( E ) | a; P = ( P ) | a");
    grammar.alternatives[0].tried = true;
    let Subject { model, machine, .. } = Subject::compile(&grammar).expect("there is no conflict");
    let tables = EncodedTables::new(&model, &machine, &Semantics::none(&model));
    for depth in [100, 1000] {
        let input = grammar.tokens(&format!("{}a{}", "( ".repeat(depth), " )".repeat(depth)));
        let (mut derivation, mut reads) = (Derivation::new(tables.bytecode(), 0, u32::MAX), 0);
        loop {
            // Each move asks for its own lookahead first.
            let mut is_ahead = false;
            match derivation.advance(|index| {
                reads += usize::from(std::mem::replace(&mut is_ahead, true));
                input.get(index).copied().unwrap_or(END) as u16
            }) {
                Move::Accept => break,
                Move::Shift | Move::Reduce(..) => {}
                _ => panic!("the input is valid"),
            }
        }
        assert!((input.len()..6 * input.len()).contains(&reads), "{reads} at depth {depth}");
    }
}

/// The rules as [`Grammar::read`] takes them, with `suffix` after each name.
fn renamed(grammar: &Grammar, suffix: &str) -> String {
    let word = |&symbol: &Symbol| match symbol {
        Symbol::Rule(_) => format!("{}{suffix}", grammar.name(symbol)),
        Symbol::Terminal(terminal) => grammar.text(terminal).into(),
    };
    let rule = |rule: usize| {
        let bodies = grammar
            .alternatives_of(rule)
            .map(|(_, it)| Vec::from_iter(it.symbols.iter().map(word)).join(" "));
        format!("{} = {}", word(&Symbol::Rule(rule)), Vec::from_iter(bodies).join(" | "))
    };
    Vec::from_iter((0..grammar.rules.len()).map(rule)).join("; ")
}

/// Each of two LR(1) grammars is deterministic, so trying one and then the other loses nothing.
#[test]
fn trying_one_language_and_then_another_is_exact() {
    let (mut reading, mut rng) = (0, Rng::with_seed(seed()));
    let pairs = random::lr1_grammars(seed()).zip(random::lr1_grammars(seed() + 1));
    for (first, second) in pairs.take(scaled(80)) {
        let mut grammar =
            Grammar::read(&format!("Either = S1 | S2; {}; {}", renamed(&first, "1"), renamed(&second, "2")));
        grammar.alternatives[0].tried = true;
        let subject = Subject::compile(&grammar).unwrap_or_else(|| panic!("this is refused:\n{grammar}"));
        reading += usize::from(subject.machine.reads_ahead());
        for input in random::inputs(&grammar, &mut rng, 12) {
            let (found, wanted) = (subject.run(&input), earley::parse(&grammar, &input));
            let agrees =
                found == wanted || matches!((&found, &wanted), (Verdict::Valid(_), Verdict::Ambiguous(..)));
            assert!(agrees, "\n{grammar}input: {}\n{found:?}\n{wanted:?}", grammar.spell(&input));
        }
    }
    assert!(reading >= scaled(8), "only {reading} grammars read ahead");
}
