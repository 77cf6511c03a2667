//! Rewriting is invisible: on seeded random grammars, the machine does what an independent parser says of
//! the grammar as written.
//!
//! `LL1_SEED=7 cargo test --test rewriting -- --nocapture` tries other grammars, and prints how many compile.
//! `LL1_SCALE=n` checks `n` times as many.

mod agreement;
mod first_release;
#[path = "../common/interpreter.rs"]
mod interpreter;
mod lexing;
mod order;
mod read_ahead;
mod shapes;

use agreement::{Subject, survey};
use ll1_grammar::{Id, RuleId, Sets, Table, checks};
use ll1_oracle::{Grammar, Rng, Verdict, bridge, earley, language, lr, random};

fn seed() -> u64 {
    std::env::var("LL1_SEED").map_or(1, |seed| seed.parse().expect("LL1_SEED must be a number"))
}

fn scaled(count: usize) -> usize {
    count * std::env::var("LL1_SCALE").map_or(1, |scale| scale.parse().expect("LL1_SCALE must be a number"))
}

fn with_fewer_actions(grammars: impl Iterator<Item = Grammar>) -> impl Iterator<Item = Grammar> {
    let mut rng = Rng::with_seed(seed());
    grammars.map(move |mut grammar| {
        random::drop_some_actions(&mut grammar, &mut rng);
        grammar
    })
}

#[test]
fn every_lr1_grammar_compiles() {
    assert_eq!(survey("LR(1)", random::lr1_grammars(seed()).take(scaled(200))), 1.0);
    assert_eq!(
        survey("LR(1), fewer actions", with_fewer_actions(random::lr1_grammars(seed())).take(scaled(50))),
        1.0
    );
    assert_eq!(survey("dense LR(1)", random::dense_lr1_grammars(seed()).take(scaled(10))), 1.0);
}

/// Earley's parser is slow on long inputs, so it checks one grammar in fifty.
#[test]
#[ignore = "takes minutes: set LL1_GRAMMARS to try other than 100,000"]
fn many_dense_lr1_grammars_compile() {
    let count = std::env::var("LL1_GRAMMARS")
        .map_or(100_000, |it| it.parse().expect("LL1_GRAMMARS must be a number"));
    for (index, grammar) in random::growing_lr1_grammars(seed()).take(count).enumerate() {
        let subject = Subject::compile(&grammar).unwrap_or_else(|| panic!("this is refused:\n{grammar}"));
        if index % 50 == 0 {
            subject.agrees_with(|input| earley::parse(&grammar, input));
        }
    }
}

#[test]
fn no_ambiguous_grammar_compiles() {
    let ambiguous = |grammar: &Grammar| language::ambiguous_sentence(grammar, 5).is_some();
    let plain = random::grammars(seed()).filter(ambiguous).take(scaled(50));
    let extended = random::extended_grammars(seed()).filter(ambiguous).take(scaled(25));
    let chains = random::right_recursive_grammars(seed()).filter(ambiguous).take(scaled(25));
    for grammar in plain.chain(with_fewer_actions(extended.chain(chains))) {
        assert!(Subject::compile(&grammar).is_none(), "this ambiguous grammar compiles:\n{grammar}");
    }
}

#[test]
fn grammars_beyond_lr1_compile_rightly_or_not_at_all() {
    let beyond = random::grammars(seed()).filter(|grammar| !lr::is_lr1(grammar));
    assert!(survey("not LR(1)", beyond.take(scaled(100))) > 0.0);
}

#[test]
fn actions_wait_until_the_alternative_is_known() {
    assert!(survey("twins", random::long_lookahead_grammars(seed()).take(scaled(50))) >= 0.15);
    assert!(
        survey(
            "twins, fewer actions",
            with_fewer_actions(random::long_lookahead_grammars(seed())).take(scaled(25))
        ) >= 0.15
    );
}

#[test]
fn options_lists_and_groups() {
    let grammars = || random::extended_grammars(seed());
    assert_eq!(survey("extended LR(1)", grammars().filter(lr::is_lr1).take(scaled(75))), 1.0);
    assert!(survey("extended, fewer actions", with_fewer_actions(grammars()).take(scaled(50))) >= 0.15);
}

#[test]
fn right_recursion_is_factored_across_its_end() {
    let grammars = || random::right_recursive_grammars(seed());
    assert_eq!(survey("right-recursive LR(1)", grammars().filter(lr::is_lr1).take(scaled(75))), 1.0);
    assert!(
        survey("right-recursive, fewer actions", with_fewer_actions(grammars()).take(scaled(50))) >= 0.15
    );
}

#[test]
fn operator_tables_give_the_trees_of_yacc() {
    let grammars = || random::operator_grammars(seed());
    for grammar in
        grammars().take(scaled(100)).chain(with_fewer_actions(grammars().skip(scaled(100))).take(scaled(25)))
    {
        let subject = Subject::compile(&grammar).unwrap_or_else(|| panic!("this is refused:\n{grammar}"));
        let yacc = lr::Yacc::new(&grammar);
        subject.agrees_with(|input| yacc.parse(input));
    }
}

#[test]
fn any_table_on_any_grammar_means_what_it_does_in_yacc() {
    let (mut rng, mut settled) = (Rng::with_seed(seed()), 0);
    for grammar in random::grammars(seed()).filter(|grammar| !lr::is_lr1(grammar)).take(scaled(1000)) {
        let grammar = random::with_random_precedence(grammar, &mut rng);
        let (model, yacc) = (bridge::to_model(&grammar), lr::Yacc::new(&grammar));
        if yacc.is_deterministic()
            && !checks::check(&model, &Sets::of(&model)).iter().any(checks::Fault::is_error)
        {
            let subject = Subject::compile(&grammar).unwrap_or_else(|| panic!("this is refused:\n{grammar}"));
            subject.agrees_with(|input| yacc.parse(input));
            settled += 1;
        }
    }
    assert!(settled >= scaled(20), "a table settles only {settled} grammars");
}

#[test]
fn every_rule_can_be_an_entry_at_once() {
    let mut checked = 0;
    for mut grammar in random::lr1_grammars(seed()).take(scaled(75)) {
        let mut model = bridge::to_model(&grammar);
        model.entries = model.rules.ids().collect();
        let Some(mut machine) = bridge::compile(&model).map(|rewritten| rewritten.machine) else { continue };
        for start in model.entries.iter().copied().map(RuleId::index) {
            grammar.start = start;
            let subject = Subject::new(&grammar, model.clone(), machine.clone());
            subject.agrees_with(|input| earley::parse(&grammar, input));
            machine.entries.rotate_left(1);
        }
        checked += 1;
    }
    assert!(checked >= scaled(60), "only {checked} compile");
}

#[test]
fn a_preference_only_chooses_among_true_trees() {
    let mut rng = Rng::with_seed(seed());
    let mut settled = 0;
    for mut grammar in random::grammars(seed()).filter(|grammar| !lr::is_lr1(grammar)).take(scaled(40)) {
        let preferred = rng.usize(..grammar.alternatives.len());
        grammar.alternatives[preferred].prefer = true;
        let Some(subject) = Subject::compile(&grammar) else { continue };
        settled += usize::from(!subject.machine.settled.is_empty());
        for input in random::inputs(&grammar, &mut rng, 10) {
            match subject.run(&input) {
                Verdict::Invalid(failure) => {
                    let possible = earley::continuations(&grammar, &input[..failure.position]);
                    assert!(failure.expected.is_subset(&possible), "{grammar}{}", grammar.spell(&input));
                }
                Verdict::Valid(tree) | Verdict::Ambiguous(tree, _) => assert_eq!(tree.tokens(), input),
            }
        }
    }
    assert!(settled >= scaled(2), "a preference settles only {settled} grammars");
}

#[test]
fn the_result_is_plain_ll1_with_the_same_language() {
    let extended = random::extended_grammars(seed()).filter(lr::is_lr1).take(scaled(25));
    for grammar in random::lr1_grammars(seed()).take(scaled(75)).chain(extended) {
        let Some(subject) = Subject::compile(&grammar) else { continue };
        let Some(plain) = ll1_rewrite::plain(&subject.model, &subject.machine) else { continue };
        let table = Table::of(&plain, &Sets::of(&plain));
        assert!(plain.rules.ids().all(|rule| table.conflicts(&plain, rule).is_empty()), "{grammar}");
        let sentences = language::sentences(&bridge::from_model(&plain), 6);
        assert_eq!(sentences, language::sentences(&grammar, 6), "{grammar}");
    }
}
