//! Differential testing of generated parsers. Random grammars go through the real macro and rustc, and each
//! parser must agree with the oracle (Earley's algorithm, or canonical LR(1) where there is precedence) on
//! the tree, the order of actions, the spans, the error position and the expected tokens.
#![deny(warnings)]

mod cases;
mod expected;
#[path = "../../common/interpreter.rs"]
mod interpreter;
mod lexing;
mod log;
mod stretches;

use cases::Case;
use expected::{Spans, expected_log};
use interpreter::Interpreter;
use ll1::ErrorKind;
use ll1_oracle::{Failure, Rng, Tree, Verdict, bridge, earley, lr, random};
use log::{Event, Input, Log, Node, Part, Token, Value};
use std::panic;

type Parser = fn(&Input, &mut Log) -> Result<Vec<Part>, ll1::Error>;

include!(concat!(env!("OUT_DIR"), "/parsers.rs"));

/// Converts the result of `recover_S` to that of `parse_S`, by dropping everything after the first error.
fn first_error<T: Value>(
    (value, errors): (Option<T>, Vec<ll1::Error>),
    log: &mut Log,
) -> Result<Vec<Part>, ll1::Error> {
    log.forget_after_failure();
    let value = value.expect("the start rule recovers");
    errors.into_iter().next().map_or_else(|| Ok(log.parts(&[&value])), Err)
}

#[test]
fn compiled_parsers_agree_with_the_oracle() {
    let cases = cases::cases();
    let parsers = cases.iter().map(|case| 1 + usize::from(case.recovers));
    assert!(parsers.eq(PARSERS.iter().map(|built| built.len())), "the build script made other cases");
    let all_pass = |index: usize| PARSERS[index].iter().all(|&parse| passes(index, &cases[index], parse));
    let failed = (0..cases.len()).filter(|&index| !all_pass(index));
    assert_eq!(failed.collect::<Vec<_>>(), [], "these cases fail");
}

fn passes(index: usize, case: &Case, parse: Parser) -> bool {
    let (grammar, mut rng) = (&case.grammar, Rng::with_seed(0));
    let yacc = (!grammar.levels.is_empty()).then(|| lr::Yacc::new(grammar));
    // No oracle reads ahead, so there the interpreter stands in. `tests/rewriting` holds that to the oracles.
    let model = bridge::to_model(grammar);
    let machine = bridge::compile(&model).map(|it| it.machine).filter(|machine| machine.reads_ahead());
    let interpreter = machine.map(|machine| Interpreter::new(&model, &machine));
    random::inputs(grammar, &mut rng, 24).into_iter().all(|kinds| {
        let verdict = match (&interpreter, &yacc) {
            (Some(interpreter), _) => interpreter.run(&kinds).0,
            (_, Some(yacc)) => yacc.parse(&kinds),
            _ => earley::parse(grammar, &kinds),
        };
        let input = Input::new(grammar, kinds, &mut rng);
        let outcome = panic::catch_unwind(|| match &verdict {
            Verdict::Valid(tree) => check_valid(case, parse, &input, tree),
            Verdict::Invalid(failure) => check_invalid(case, parse, &input, failure),
            Verdict::Ambiguous(..) => panic!("an ambiguous grammar compiles"),
        });
        let form = if case.reads_text { "text" } else { "tokens" };
        outcome
            .inspect_err(|_| eprintln!("in case_{index}, on the {form} {:?}:\n{grammar}", input.text))
            .is_ok()
    })
}

fn check_valid(case: &Case, parse: Parser, input: &Input, tree: &Tree) {
    let (events, value) = expected_log(case, input, tree);
    let mut log = Log::new(input, usize::MAX);
    assert_eq!(parse(input, &mut log), Ok(value));
    check_events(case, &log, &events);

    for (failing_action, failing) in events.iter().enumerate().filter(|_| case.is_fallible) {
        let mut log = Log::new(input, failing_action);
        let error = parse(input, &mut log).expect_err("an action fails");
        assert_eq!(error.kind(), ErrorKind::Action);
        assert!(failing.spans[failing.spans.len() - 1].contains(&error.span()), "{error:?} for {failing:?}");
        check_events(case, &log, &events[..=failing_action]);
    }
}

fn check_events(case: &Case, log: &Log, wanted: &[Event<Spans>]) {
    assert_eq!(log.events.len(), wanted.len(), "{:?}", log.events);
    for (found, wanted) in log.events.iter().zip(wanted) {
        assert_eq!((found.alternative, &found.parts), (wanted.alternative, &wanted.parts));
        assert_eq!(found.spans.len(), if case.has_spans { wanted.spans.len() } else { 0 });
        let spans_are_right = found.spans.iter().zip(&wanted.spans).all(|(span, right)| right.contains(span));
        assert!(spans_are_right, "{found:?} should be {wanted:?}");
    }
}

fn check_invalid(case: &Case, parse: Parser, input: &Input, failure: &Failure) {
    let error = parse(input, &mut Log::new(input, usize::MAX)).expect_err("the input is not in the language");
    match input.spans.get(failure.position) {
        Some(span) => assert_eq!((error.kind(), &error.span()), (ErrorKind::UnexpectedToken, span)),
        None => {
            assert_eq!(error.kind(), ErrorKind::UnexpectedEnd);
            assert!(
                error.span().is_empty() && error.span().start >= input.text.trim_end().len(),
                "{error:?}"
            );
        }
    }
    let mut found = error.expected().to_vec();
    let mut wanted: Vec<&str> = failure.expected.iter().map(|&kind| &*case.grammar.terminals[kind]).collect();
    found.sort_unstable();
    wanted.sort_unstable();
    assert_eq!(found, wanted);
}
