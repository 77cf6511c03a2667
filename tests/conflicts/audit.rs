//! Holds the audit to an exhaustive search for lost sentences. `LL1_SCALE=n` checks `n` times as many random
//! grammars.

use crate::interpreter::Interpreter;
use ll1_driver::Analysis;
use ll1_grammar::{Grammar, Id};
use ll1_oracle::{Rng, Verdict, bridge, earley, language, random};
use ll1_rewrite::Rewritten;
use ll1_rewrite::machine::Machine;

/// The length up to which every sentence is parsed.
const MAX_TOKENS: usize = 8;

pub fn scale() -> usize {
    std::env::var("LL1_SCALE").map_or(1, |scale| scale.parse().expect("LL1_SCALE must be a number"))
}

/// A shortest sentence of at most `length` tokens that the parser refuses.
pub fn lost_sentence(analysis: &Analysis, length: usize) -> Option<Vec<usize>> {
    first_refused(&analysis.program.grammar, analysis.machine.as_ref().expect("there is no error"), length)
}

/// Also checks that each sentence before it gets a derivation of itself, and just the actions of that, in
/// order.
fn first_refused(model: &Grammar, machine: &Machine, length: usize) -> Option<Vec<usize>> {
    let (grammar, interpreter) = (bridge::from_model(model), Interpreter::new(model, machine));
    language::sentences(&grammar, length).into_iter().find(|sentence| {
        let (Verdict::Valid(tree), reductions) = interpreter.run(sentence) else { return true };
        let [found, wanted] = [reductions, tree.postorder()].map(|mut alternatives| {
            alternatives.retain(|&alternative| grammar.alternatives[alternative].has_action);
            alternatives
        });
        assert_eq!((&tree.tokens(), found), (sentence, wanted), "{grammar}");
        false
    })
}

/// How often a parser that loses a short sentence has a warning.
#[derive(Debug, Default)]
pub struct Rate {
    grammars: usize,
    /// Those whose parser refuses a sentence of at most [`MAX_TOKENS`].
    pub lossy: usize,
    /// Those of them that have a warning.
    warned: usize,
}

impl Rate {
    /// Counts one grammar. Each sentence that the audit shows must be one for Earley's parser, and none for
    /// ll1's. If the grammar has no messages that say whether it `is_warned`, the audit's finding counts.
    pub fn add(&mut self, source: &str, model: &Grammar, rewritten: &Rewritten, is_warned: Option<bool>) {
        let (grammar, interpreter) = (bridge::from_model(model), Interpreter::new(model, &rewritten.machine));
        let losses = ll1_explain::audit(model, rewritten, &|_| true);
        let (mut length, is_warned) = (MAX_TOKENS, is_warned.unwrap_or(!losses.is_empty()));
        for loss in losses {
            let sentence: Vec<usize> = loss.tree.tokens.iter().map(|token| token.index()).collect();
            assert!(
                !matches!(earley::parse(&grammar, &sentence), Verdict::Invalid(_)),
                "{source}{sentence:?}"
            );
            assert!(matches!(interpreter.run(&sentence).0, Verdict::Invalid(_)), "{source}{sentence:?}");
            length = length.min(sentence.len());
        }
        let lost = first_refused(model, &rewritten.machine, length);
        self.grammars += 1;
        self.lossy += usize::from(lost.is_some());
        self.warned += usize::from(lost.is_some() && is_warned);
        if let Some(lost) = lost.filter(|_| !is_warned) {
            println!("{source}refuses `{}` in silence", grammar.spell(&lost));
        }
    }

    pub fn assert_high(&self) {
        assert!(self.warned * 100 >= self.lossy * 99, "{self:?}");
    }
}

/// Markers at random places lose far more than those that a message offers.
#[test]
fn a_lost_sentence_is_nearly_always_found() {
    let (mut rate, mut rng) = (Rate::default(), Rng::with_seed(3));
    let pairs = random::grammars(3).zip(random::extended_grammars(4));
    for grammar in pairs.flat_map(<[_; 2]>::from) {
        let grammar = random::with_tries(grammar, &mut rng);
        let model = bridge::to_model(&grammar);
        let Some(rewritten) = bridge::compile(&model).filter(|it| !it.settlements.is_empty()) else {
            continue;
        };
        rate.add(&grammar.to_string(), &model, &rewritten, None);
        if rate.lossy == 2 * scale() {
            break;
        }
    }
    println!("{rate:?}");
    rate.assert_high();
}
