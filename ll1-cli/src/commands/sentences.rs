//! `ll1 sentences`: prints random sentences of the grammar.

use crate::document::Document;
use crate::failure::Failure;
use crate::parse::steering::Steering;
use crate::parse::{Parser, Rewritten, Trace};
use crate::sentences::Generator;
use crate::{arguments, show, transform};
use fastrand::Rng;
use ll1_grammar::{Grammar, Symbol, TerminalId};
use ll1_lexer::Automaton;
use std::collections::HashSet;

/// How many derivations may be drawn for one sentence.
const MAX_TRIES: usize = 1000;
/// After this many tries a duplicate is accepted, since the language may have no more sentences.
const TRIES_FOR_NEW: usize = 20;

pub fn run(arguments: &arguments::Sentences) -> Result<(), Failure> {
    let document = Document::open(&arguments.file)?;
    let (lexer, grammar) = (document.lexer()?, &document.grammar);
    let steering = Steering::of(&document, lexer.as_ref())?;
    let generator = Generator::new(without_then_tokens(&transform::useful(grammar)?, lexer.as_ref()))
        .ok_or_else(|| {
            Failure::new(
                "every sentence is too long to print, or has a token that only its `then` function can read",
            )
        })?;
    // `nonassoc`, markers and predicates take sentences out of the language that the rules alone give.
    let is_narrowed = document.has_precedence_or_markers() || document.has_predicates();
    let machine = is_narrowed.then(|| document.machine()).flatten();
    let parser = machine.map(|machine| Rewritten::new(grammar, machine, document.max_depth()));
    let (mut random, mut printed) = (Rng::with_seed(arguments.seed), HashSet::new());
    for _ in 0..arguments.count {
        let sentence = (0..MAX_TRIES).find_map(|tries| {
            let tokens = generator.sentence(&mut random);
            let accepted =
                parser.as_ref().is_none_or(|parser| parser.parse(&tokens, &mut Trace::default()).is_ok());
            let text = match &steering {
                Some(steering) => steering.spell(&tokens, &mut |bound| random.usize(..bound)),
                None => spell(grammar, lexer.as_ref(), &tokens, &mut random),
            };
            let text = text.filter(|_| accepted)?;
            (printed.insert(text.clone()) || tries >= TRIES_FOR_NEW).then_some(text)
        });
        let failure = || {
            Failure::new(format!(
                "none of {MAX_TRIES} random sentences was read back by the lexer and parser"
            ))
        };
        show::print(&(sentence.ok_or_else(failure)? + "\n"));
    }
    Ok(())
}

/// The grammar without the alternatives that hold a token with a `then` function.
fn without_then_tokens(grammar: &Grammar, lexer: Option<&Automaton>) -> Grammar {
    let patterns = lexer.into_iter().flat_map(|lexer| &lexer.patterns).filter(|pattern| pattern.has_then);
    let avoided: Vec<Symbol> =
        patterns.filter_map(|pattern| pattern.terminal.map(Symbol::Terminal)).collect();
    let mut kept = grammar.clone();
    for rule in kept.rules.iter_mut() {
        rule.alternatives
            .retain(|&id| !grammar.alternatives[id].symbols.iter().any(|symbol| avoided.contains(symbol)));
    }
    transform::select(&kept, grammar.rules.ids())
}

fn spell(
    grammar: &Grammar,
    lexer: Option<&Automaton>,
    tokens: &[TerminalId],
    random: &mut Rng,
) -> Option<String> {
    match lexer {
        Some(lexer) => Some(lexer.spell_randomly(tokens, &mut |bound| random.usize(..bound))?.text),
        None if tokens.is_empty() => Some(show::EMPTY.into()),
        None => {
            Some(tokens.iter().map(|&token| show::word(grammar, token)).collect::<Vec<String>>().join(" "))
        }
    }
}
