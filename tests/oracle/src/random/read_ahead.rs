//! Adds `#[try]` and predicates to grammars, at random.

use crate::{Grammar, Rng, RuleKind, Symbol};

/// `grammar` with a `#[try]` on about half of its written alternatives.
pub fn with_tries(mut grammar: Grammar, rng: &mut Rng) -> Grammar {
    for alternative in &mut grammar.alternatives {
        alternative.tried = grammar.rules[alternative.rule].kind == RuleKind::Written && rng.bool();
    }
    grammar
}

/// `grammar` with up to three predicates, each anywhere in a written alternative. Their subjects are a token,
/// a rule, or two symbols.
pub fn with_predicates(mut grammar: Grammar, rng: &mut Rng) -> Grammar {
    let is_written = |&rule: &usize| grammar.rules[rule].kind == RuleKind::Written;
    let hosts: Vec<usize> =
        (0..grammar.alternatives.len()).filter(|&it| is_written(&grammar.alternatives[it].rule)).collect();
    let rules = (0..grammar.rules.len()).filter(is_written).map(Symbol::Rule);
    let symbols: Vec<Symbol> = rules.chain((1..grammar.terminals.len()).map(Symbol::Terminal)).collect();
    for _ in 0..rng.usize(1..=3) {
        let body: Vec<Symbol> = (0..rng.usize(1..=2)).map(|_| symbols[rng.usize(..symbols.len())]).collect();
        let name = format!("({})", Vec::from_iter(body.iter().map(|&it| grammar.name(it))).join(" "));
        let is_wanted = rng.bool();
        let spelled = format!("{}{name}", if is_wanted { "&" } else { "!" });
        let predicate = grammar.find_rule(&spelled).unwrap_or_else(|| {
            let [subject, predicate] = [&name, &spelled].map(|name| grammar.add_rule(name, RuleKind::Group));
            grammar.add_alternative(subject, body);
            grammar.add_alternative(predicate, Vec::new());
            grammar.rules[predicate].predicate = Some((subject, is_wanted));
            predicate
        });
        let host = &mut grammar.alternatives[hosts[rng.usize(..hosts.len())]].symbols;
        host.insert(rng.usize(..=host.len()), Symbol::Rule(predicate));
    }
    grammar
}
