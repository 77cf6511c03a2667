//! The interpreter on seeded random grammars, against independent parsers. It is given its tables directly,
//! so that hundreds of grammars need no compiler.

use ll1::__private as runtime;
use ll1::{Error, Node};
use ll1_codegen::{EncodedTables, EncodedVocabulary, Kinds, Semantics};
use ll1_oracle::{Grammar, Rng, RuleKind, Symbol, Tree, Verdict, bridge, earley, lr, random};

#[test]
fn plain_grammars_agree_with_earley() {
    let grammars = random::lr1_grammars(1).take(300).chain(random::long_lookahead_grammars(1).take(200));
    assert!(check_all(grammars, by_earley) > 300);
}

#[test]
fn lists_and_right_recursion_agree_with_earley() {
    let grammars =
        random::extended_grammars(1).take(400).chain(random::right_recursive_grammars(1).take(400));
    assert!(check_all(grammars, by_earley) > 150);
}

#[test]
fn operator_tables_agree_with_yacc() {
    let yacc = |grammar: &Grammar, inputs: &[Vec<usize>]| {
        let yacc = lr::Yacc::new(grammar);
        inputs.iter().map(|input| yacc.parse(input)).collect()
    };
    assert_eq!(check_all(random::operator_grammars(1).take(100), yacc), 100);
}

fn by_earley(grammar: &Grammar, inputs: &[Vec<usize>]) -> Vec<Verdict> {
    inputs.iter().map(|input| earley::parse(grammar, input)).collect()
}

/// Checks each grammar that compiles, and says how many do.
fn check_all(
    grammars: impl Iterator<Item = Grammar>,
    oracle: fn(&Grammar, &[Vec<usize>]) -> Vec<Verdict>,
) -> usize {
    let (mut rng, mut compiled) = (Rng::with_seed(1), 0);
    for mut grammar in grammars {
        if rng.bool() {
            random::drop_some_actions(&mut grammar, &mut rng);
        }
        let Some(subject) = Subject::new(&grammar, &mut rng) else { continue };
        compiled += 1;
        let mut inputs = random::inputs(&grammar, &mut rng, 12);
        let garbage =
            |_| (0..rng.usize(..12)).map(|_| rng.usize(1..grammar.terminals.len().max(2))).collect();
        inputs.extend((0..4).map(garbage).filter(|_| grammar.terminals.len() > 1));
        for (input, verdict) in inputs.iter().zip(oracle(&grammar, &inputs)) {
            let check = || subject.check(input, &verdict);
            assert!(std::panic::catch_unwind(check).is_ok(), "\n{grammar}input: {}", grammar.spell(input));
        }
    }
    compiled
}

struct Subject<'a> {
    grammar: &'a Grammar,
    tables: EncodedTables,
    vocabulary: runtime::Vocabulary<'static>,
    kinds: runtime::Kinds<&'static str>,
    recovers: Vec<bool>,
}

impl<'a> Subject<'a> {
    /// Gives some written rules a `#[recover]`.
    fn new(grammar: &'a Grammar, rng: &mut Rng) -> Option<Self> {
        let model = bridge::to_model(grammar);
        let machine = bridge::compile(&model)?.machine;
        let recovers: Vec<bool> =
            grammar.rules.iter().map(|rule| rule.kind == RuleKind::Written && rng.bool()).collect();
        let semantics = Semantics {
            recovers: recovers.iter().copied().collect(),
            can_fail: model.alternatives.map(|_| rng.bool()),
            tracks_spans: true,
            contexts: None,
            decisions: Default::default(),
            reads: model.alternatives.map(|alternative| (0..alternative.symbols.len()).collect()),
        };
        let (tables, kinds) = (EncodedTables::new(&model, &machine, &semantics), Kinds::of(&model));
        // `Error::expected` and `Node::name` give static names.
        let vocabulary = runtime::Vocabulary {
            names: leak(grammar.terminals.clone()),
            token_labels: &[],
            rule_labels: &[],
            errors: &[],
            brackets: EncodedVocabulary::new(&model).brackets.leak(),
            followers: &[],
            separators: &[],
            classes: &[],
        };
        let names = leak(kinds.names);
        let kinds = runtime::Kinds { values: names, names, skipped: kinds.skipped };
        Some(Self { grammar, tables, vocabulary, kinds, recovers })
    }

    fn tables(&self) -> runtime::Tables<'_> {
        self.tables.view(&self.vocabulary, runtime::DEFAULT_MAX_DEPTH)
    }

    fn check(&self, input: &[usize], verdict: &Verdict) {
        let (tree, errors) =
            runtime::tree_of_tokens(&self.tables(), (self.kinds, None), 0, input.iter(), |token: usize| {
                token as u16
            });
        let (value, order, value_errors) = self.recover(input);
        assert_eq!(errors.first(), value_errors.first());
        let leaves: Vec<_> = tree.leaves().map(|leaf| (leaf.name(), leaf.span())).collect();
        let tokens = input
            .iter()
            .enumerate()
            .map(|(index, &token)| (&*self.grammar.terminals[token], index..index + 1));
        assert_eq!(leaves, tokens.collect::<Vec<_>>());
        crate::assert_well_nested(tree.root());
        assert_eq!(tree.root().descendants().any(Node::is_error), !errors.is_empty());
        match verdict {
            Verdict::Valid(wanted) => {
                assert_eq!((errors, value.as_ref()), (Vec::new(), Some(wanted)));
                assert_eq!([show(tree.root())], *self.show_as_written(wanted));
                let acts = |alternative: &usize| self.grammar.alternatives[*alternative].has_action;
                assert!(order.into_iter().filter(acts).eq(wanted.postorder().into_iter().filter(acts)));
            }
            Verdict::Invalid(failure) => {
                let mut expected: Vec<usize> = failure.expected.iter().copied().collect();
                expected.sort_by_key(|&terminal| terminal == ll1_oracle::END);
                let names: Vec<&str> =
                    expected.iter().map(|&terminal| &*self.grammar.terminals[terminal]).collect();
                assert_eq!((errors[0].span().start, errors[0].expected()), (failure.position, &names[..]));
                for errors in [errors, value_errors] {
                    assert!(errors.is_sorted_by(|one, next| one.span().start < next.span().start));
                }
                assert!(value.is_some() || !self.recovers[self.grammar.start]);
            }
            Verdict::Ambiguous(..) => panic!("an ambiguous grammar compiled"),
        }
    }

    /// The derivation tree as a value, the alternatives in the order that they ran, and the errors.
    fn recover(&self, input: &[usize]) -> (Option<Tree>, Vec<usize>, Vec<Error>) {
        let (alternatives, mut order) = (&self.grammar.alternatives, Vec::new());
        let symbol_of = |tree: &Tree| match *tree {
            Tree::Leaf(terminal) => Symbol::Terminal(terminal),
            Tree::Node(number, _) => Symbol::Rule(
                alternatives
                    .get(number)
                    .map_or_else(|| number - alternatives.len(), |alternative| alternative.rule),
            ),
        };
        let build = |_: &mut (), mut call: runtime::ActionCall<'_, Tree>| {
            let symbols = alternatives.get(call.number).map_or(&[][..], |alternative| &alternative.symbols);
            let children: Vec<Tree> = (0..symbols.len()).filter_map(|index| call.take(index)).collect();
            assert_eq!(children.iter().map(symbol_of).collect::<Vec<_>>(), symbols);
            assert!(call.span().start <= call.span().end && call.span().end <= input.len());
            order.push(call.number);
            Ok(Some(Box::new(Tree::Node(call.number, children))))
        };
        let wrap = |token: usize| (token as u16, Tree::Leaf(token));
        let unwrap = |tree| if let Tree::Leaf(token) = tree { Some(token) } else { None };
        let (value, errors) = runtime::recover_tokens(
            (&self.tables(), 0),
            (input.iter(), wrap, unwrap),
            (),
            build,
            |_, _, _| {},
        );
        (value.flatten().map(|tree| *tree), order, errors)
    }

    /// The oracle's tree in the form of [`show`], with helper rules spliced out.
    fn show_as_written(&self, tree: &Tree) -> Vec<String> {
        match tree {
            Tree::Leaf(terminal) => vec![format!("{}()", self.grammar.terminals[*terminal])],
            Tree::Node(alternative, children) => {
                let children: Vec<String> =
                    children.iter().flat_map(|child| self.show_as_written(child)).collect();
                let rule = &self.grammar.rules[self.grammar.alternatives[*alternative].rule];
                if rule.kind == RuleKind::Written {
                    vec![format!("{}({})", rule.name, children.join(" "))]
                } else {
                    children
                }
            }
        }
    }
}

fn show(node: Node<'_, '_>) -> String {
    format!("{}({})", node.name(), node.children().map(show).collect::<Vec<_>>().join(" "))
}

fn leak(names: Vec<String>) -> &'static [&'static str] {
    Vec::from_iter(names.into_iter().map(|name| &*name.leak())).leak()
}
