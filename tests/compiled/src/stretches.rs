//! Holds `tree_S` and `recover_S`, which run compiled code on valid stretches, to the interpreter alone, and
//! a valid input's tree to the oracle's.

use crate::cases::{self, Case};
use crate::log::{Input, Log};
use ll1::{Error, Tree};
use ll1_oracle::{Rng, RuleKind, Verdict, earley, random};
use std::ops::Range;

/// `tree_S` and `recover_S`, each with its compiled code or without.
pub struct Resilient {
    pub tree: fn(&Input, bool) -> (Tree<'_>, Vec<Error>),
    pub recover: fn(&Input, &mut Log, bool) -> Vec<Error>,
}

fn inputs(case: &Case) -> Vec<Input> {
    let (grammar, mut rng) = (&case.grammar, Rng::with_seed(0));
    let kinds = [random::inputs(grammar, &mut rng, 12), random::long_inputs(grammar, &mut rng, 12)].concat();
    kinds.into_iter().map(|kinds| Input::new(grammar, kinds, &mut rng)).collect()
}

fn subjects() -> impl Iterator<Item = (Case, &'static Resilient)> {
    cases::cases().into_iter().filter(|case| case.recovers).zip(crate::RESILIENT)
}

#[test]
fn compiled_code_changes_no_tree() {
    for (case, parsers) in subjects() {
        for input in inputs(&case) {
            let [compiled, interpreted] = [true, false].map(|compiles| {
                let (tree, errors) = (parsers.tree)(&input, compiles);
                (tree.to_string(), errors)
            });
            assert_eq!(compiled, interpreted, "{:?} in\n{}", input.text, case.grammar);
        }
    }
}

/// A repair can differ: compiled code keeps a history of another length, and may act on a token that is valid
/// only after another goal of a join.
#[test]
fn compiled_code_changes_no_first_error_and_few_repairs() {
    let (mut faulty, mut different) = (0, 0);
    for (case, parsers) in subjects() {
        for (input, failing_action) in
            inputs(&case).iter().flat_map(|it| [(it, usize::MAX), (it, it.kinds.len() / 2)])
        {
            let [(events, errors), interpreted] = [true, false].map(|compiles| {
                let mut log = Log::new(input, failing_action);
                let errors = (parsers.recover)(input, &mut log, compiles);
                (log.events, errors)
            });
            let about = || format!("{:?} in\n{}", input.text, case.grammar);
            assert_eq!(errors.first(), interpreted.1.first(), "{}", about());
            let is_valid = errors.iter().all(|error| error.kind() == ll1::ErrorKind::Action);
            let is_same = (events, errors) == interpreted;
            assert!(is_same || !is_valid, "{}", about());
            (faulty, different) = (faulty + usize::from(!is_valid), different + usize::from(!is_same));
        }
    }
    assert!(faulty > 1000 && different * 10 < faulty, "{different} of {faulty} repairs differ");
    println!("{different} of {faulty} repairs differ");
}

#[test]
fn trees_are_those_of_the_oracle() {
    let is_plain = |case: &Case| case.grammar.levels.is_empty() && !cases::reads_ahead(&case.grammar);
    for (case, parsers) in subjects().filter(|(case, _)| is_plain(case)) {
        for input in inputs(&case).iter().filter(|input| (1..40).contains(&input.kinds.len())) {
            let Verdict::Valid(derivation) = earley::parse(&case.grammar, &input.kinds) else { continue };
            let mut wanted = Vec::new();
            place(&case, input, &derivation, (0, input.spans[0].start), 0, &mut wanted);
            let (tree, _) = (parsers.tree)(input, true);
            let depth = |node| {
                std::iter::successors(Some(node), |node: &ll1::Node<'_, '_>| node.parent()).count() - 1
            };
            let nodes = tree.root().descendants().filter(|node| !node.is_skipped());
            let found: Vec<_> =
                nodes.map(|node| (depth(node), node.name().to_owned(), node.span())).collect();
            assert_eq!(found[1..], wanted[1..], "{:?} in\n{}", input.text, case.grammar);
        }
    }
}

/// Adds the depth, the name and the span of each node of `tree` in preorder. It starts at the token `first`,
/// and lies at `empty_at` if it has none.
fn place(
    case: &Case,
    input: &Input,
    tree: &ll1_oracle::Tree,
    (first, empty_at): (usize, usize),
    depth: usize,
    nodes: &mut Vec<(usize, String, Range<usize>)>,
) {
    let (grammar, tokens) = (&case.grammar, &input.spans[first..first + length(tree)]);
    let span =
        tokens.first().zip(tokens.last()).map_or(empty_at..empty_at, |(first, last)| first.start..last.end);
    let (alternative, children) = match tree {
        ll1_oracle::Tree::Leaf(terminal) => {
            return nodes.push((depth, grammar.terminals[*terminal].clone(), span));
        }
        ll1_oracle::Tree::Node(alternative, children) => (alternative, children),
    };
    let rule = &grammar.rules[grammar.alternatives[*alternative].rule];
    let is_written = rule.kind == RuleKind::Written;
    nodes.extend(is_written.then(|| (depth, rule.name.clone(), span.clone())));
    let mut next = first;
    for child in children {
        let empty_at = if next == first { span.start } else { input.spans[next - 1].end };
        place(case, input, child, (next, empty_at), depth + usize::from(is_written), nodes);
        next += length(child);
    }
}

fn length(tree: &ll1_oracle::Tree) -> usize {
    match tree {
        ll1_oracle::Tree::Leaf(_) => 1,
        ll1_oracle::Tree::Node(_, children) => children.iter().map(length).sum(),
    }
}
