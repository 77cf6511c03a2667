//! Writes a machine as a plain LL(1) grammar, for people to read.
//!
//! It is the textbook's reading of a finite automaton as a right-linear grammar, applied to each function: a
//! node where paths part or meet becomes a rule, and a call becomes a nonterminal.

use crate::machine::{Call, Choice, Function, FunctionId, Machine, Node, NodeId, Step};
use ll1_grammar::{Grammar, Id, IdVec, Origin, RuleId, Symbol, TerminalId, TerminalSet};
use std::collections::{BTreeMap, BTreeSet};

/// The grammar that `machine`, which has no joined function, parses: in BNF with the terminals of `grammar`.
///
/// It is LL(1), but for the terminals in [`Machine::settled`]. New rules are named with primes.
pub(crate) fn export(grammar: &Grammar, machine: &Machine) -> Grammar {
    let (originals, machine) = (machine.functions.len(), &with_kept_tokens_removed(machine));
    let (mut plain, sources) = Export::run(grammar, machine);
    let mut taken: BTreeSet<String> =
        grammar.terminals.iter().map(|terminal| terminal.name.clone()).collect();
    taken.extend(grammar.rules.iter().map(|rule| rule.name.clone()));
    for (rule, source) in plain.rules.iter_mut().zip(sources.iter()) {
        let function = &machine.functions[source.function];
        rule.name.clone_from(&grammar.rules[function.rule].name);
        let is_copy = source.function.index() >= originals;
        if is_copy || source.node != NodeId::START || source.only.is_some() || !function.given.is_empty() {
            while !taken.insert(rule.name.clone()) {
                rule.name.push('\'');
            }
        }
    }
    plain
}

/// `machine`, with a copy of a function for each call that keeps tokens for some other reason than
/// precedence. BNF has no binding powers, so the copy lacks those tokens.
fn with_kept_tokens_removed(machine: &Machine) -> Machine {
    let (mut result, mut copies, mut done) = (machine.clone(), BTreeMap::new(), 0);
    while done < result.functions.len() {
        let caller = FunctionId::new(done);
        for node in result.functions[caller].nodes.ids() {
            let Node::Step(Step::Call(call), next) = result.functions[caller].nodes[node] else { continue };
            let callee = &machine.functions[call.function];
            let kept = callee.binding_powers[call.min_power].difference(&machine.settled);
            if kept.is_empty() {
                continue;
            }
            let function = *copies.entry((call.function, kept)).or_insert_with_key(|(_, kept)| {
                let mut copy = callee.clone();
                for node in copy.nodes.iter_mut() {
                    let Node::Choice(choice) = node else { continue };
                    for arm in choice.arms.iter_mut().filter(|arm| arm.checks_power) {
                        arm.terminals = arm.terminals.difference(kept);
                    }
                }
                result.functions.push(copy)
            });
            result.functions[caller].nodes[node] = Node::Step(Step::Call(Call { function, ..call }), next);
        }
        done += 1;
    }
    result
}

/// What a rule of the plain grammar matches: the rest of a function.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Source {
    function: FunctionId,
    node: NodeId,
    /// The tokens that a choice has left for it to start with, the end of input standing for none.
    only: Option<TerminalSet>,
}

struct Export<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    plain: Grammar,
    sources: IdVec<RuleId, Source>,
    rules: BTreeMap<Source, RuleId>,
    /// What each node can start with, and the end of input if it can return at once.
    first: IdVec<FunctionId, IdVec<NodeId, TerminalSet>>,
    /// How many edges lead to each node.
    entrances: IdVec<FunctionId, IdVec<NodeId, usize>>,
}

impl<'a> Export<'a> {
    fn run(grammar: &'a Grammar, machine: &'a Machine) -> (Grammar, IdVec<RuleId, Source>) {
        let entrances = machine.functions.map(Function::entrances);
        let plain = Grammar {
            terminals: grammar.terminals.clone(),
            levels: grammar.levels.clone(),
            ..Grammar::default()
        };
        let (sources, rules) = Default::default();
        let mut export =
            Self { grammar, machine, plain, sources, rules, first: machine.lookaheads(), entrances };
        export.plain.entries =
            machine.entries.iter().map(|&entry| export.rule(entry, NodeId::START, None)).collect::<Vec<_>>();
        let mut done = 0;
        while done < export.sources.len() {
            let rule = RuleId::new(done);
            done += 1;
            let Source { function, node, only } = export.sources[rule].clone();
            for symbols in export.alternatives(function, node, only) {
                export.plain.add_alternative(rule, symbols, export.plain.rules[rule].place);
            }
        }
        (export.plain, export.sources)
    }

    fn rule(&mut self, function: FunctionId, node: NodeId, only: Option<TerminalSet>) -> RuleId {
        let first = &self.first[function][node];
        let only = only.filter(|only| !first.is_subset(only)).map(|only| only.intersection(first));
        *self.rules.entry(Source { function, node, only }).or_insert_with_key(|source| {
            self.sources.push(source.clone());
            self.plain.add_rule(
                "",
                Origin::Written,
                self.grammar.rules[self.machine.functions[function].rule].place,
            )
        })
    }

    /// One alternative for each way through the choices that come before the first symbol.
    fn alternatives(
        &mut self,
        function: FunctionId,
        node: NodeId,
        only: Option<TerminalSet>,
    ) -> Vec<Vec<Symbol>> {
        let mut alternatives = Vec::new();
        let mut waiting = vec![(function, node, only.unwrap_or_else(|| self.first[function][node].clone()))];
        while let Some((function, node, only)) = waiting.pop() {
            if !only.overlaps(&self.first[function][node]) {
                continue;
            }
            match &self.machine.functions[function].nodes[node] {
                Node::Step(Step::Run { .. } | Step::Refuse(_), next) => waiting.push((function, *next, only)),
                Node::Choice(choice) => {
                    waiting
                        .extend(choice.otherwise.map(|next| (function, next, without_arms(&only, choice))));
                    waiting
                        .extend(choice.arms.iter().rev().map(|arm| (function, arm.next, arm.narrow(&only))));
                }
                Node::Step(Step::Call(call), _)
                    if self.machine.functions[call.function].part_at.is_some() =>
                {
                    waiting.push((call.function, NodeId::START, only));
                }
                Node::Step(Step::Call(call), next) if !self.first[function][node].is_subset(&only) => {
                    // A narrowed call either starts with one of the tokens, or leaves that to what follows.
                    let callee = &self.first[call.function][NodeId::START];
                    if callee.contains(TerminalId::END) {
                        waiting.push((function, *next, only.clone()));
                    }
                    let mut starts = only.intersection(callee);
                    starts.remove(TerminalId::END);
                    if !starts.is_empty() {
                        let head = Symbol::Rule(self.rule(call.function, NodeId::START, Some(starts)));
                        alternatives.push(self.sequence(vec![head], function, *next));
                    }
                }
                _ => alternatives.push(self.sequence(Vec::new(), function, node)),
            }
        }
        // Several arms may lead to a return.
        let mut seen = BTreeSet::new();
        alternatives.retain(|symbols| seen.insert(symbols.clone()));
        alternatives
    }

    /// `symbols`, and then those from `node` up to where paths part or join.
    fn sequence(&mut self, mut symbols: Vec<Symbol>, function: FunctionId, mut node: NodeId) -> Vec<Symbol> {
        loop {
            let is_shared = self.entrances[function][node] > 1 || node == NodeId::START;
            match &self.machine.functions[function].nodes[node] {
                Node::Return(_) => return symbols,
                Node::Step(Step::Run { .. } | Step::Refuse(_), next) => node = *next,
                Node::Step(step, next) if symbols.is_empty() || !is_shared => {
                    match *step {
                        Step::Call(call) => {
                            symbols.push(Symbol::Rule(self.rule(call.function, NodeId::START, None)))
                        }
                        Step::Match(terminal) => symbols.push(Symbol::Terminal(terminal)),
                        _ => {}
                    }
                    node = *next;
                }
                _ => {
                    symbols.push(Symbol::Rule(self.rule(function, node, None)));
                    return symbols;
                }
            }
        }
    }
}

/// What is left of `tokens` for the default branch of `choice`. That includes a return.
fn without_arms(tokens: &TerminalSet, choice: &Choice) -> TerminalSet {
    let mut taken = choice.terminals();
    taken.remove(TerminalId::END);
    tokens.difference(&taken)
}
