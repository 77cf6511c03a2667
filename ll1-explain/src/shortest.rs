//! The shortest derivation of each rule, and the shortest context in which an entry point reaches it.
//!
//! Derivations come from Knuth's algorithm ("A generalization of Dijkstra's algorithm", 1977), and contexts
//! from Dijkstra's. They give the search its cost estimates, and complete a counterexample to a whole input.

use crate::tries::Tries;
use ll1_grammar::{AlternativeId, Grammar, IdVec, Origin, Position, RuleId, Sets, Symbol, TerminalId, sets};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::collections::BinaryHeap;

/// The size of an example: mostly its length, then how pleasant it is to read.
pub type Cost = u64;

/// The cost of one token. The other costs are small, and only break ties.
pub const TOKEN: Cost = 1000;

/// One step of a derivation in postorder, as a shift-reduce parser would take it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Any derivation of this symbol. The shortest is filled in later.
    Any(Symbol),
    /// Makes a node of the most recent subtrees.
    Reduce(AlternativeId),
}

/// A grammar with the tables that the searches need.
pub struct ShortestDerivations {
    /// The augmented grammar: unproductive alternatives are removed, and each entry is replaced by a rule
    /// `entry END`. Other ids keep their meaning.
    pub grammar: Grammar,
    pub sets: Sets,
    pub tries: Tries,
    /// The positions before each use of a rule, in the rules that an entry reaches.
    pub uses: IdVec<RuleId, Vec<Position>>,
    /// The positions before each use of a terminal.
    pub terminal_uses: IdVec<TerminalId, Vec<Position>>,
    /// The positions before each use of a rule, by the symbol before them.
    pub uses_after: BTreeMap<Symbol, Vec<Position>>,
    /// Those that stand before the element of a list.
    pub list_elements: Vec<Position>,
    terminal_costs: IdVec<TerminalId, Cost>,
    derivations: Cheapest<AlternativeId>,
    /// For each rule, the use that has the shortest context.
    contexts: Cheapest<Option<Position>>,
}

/// For each rule that has any, the least cost and the choice that gives it.
pub type Cheapest<Choice> = IdVec<RuleId, Option<(Cost, Choice)>>;

impl ShortestDerivations {
    pub fn of(written: &Grammar) -> Self {
        let grammar = augmented(written);
        // `1 + 1` reads better than `nil + nil`, and an operator with no level is likelier to be at fault.
        let terminal_costs = grammar.terminals.map(|terminal| {
            TOKEN + 20 * Cost::from(terminal.name.starts_with('"')) + 5 * Cost::from(terminal.level.is_some())
        });
        let (uses, terminal_uses) = uses(&grammar);
        let mut shortest = Self {
            sets: Sets::of(&grammar),
            tries: Tries::of(&grammar),
            uses,
            terminal_uses,
            uses_after: BTreeMap::default(),
            list_elements: Vec::new(),
            derivations: grammar.rules.map(|_| None),
            contexts: IdVec::default(),
            terminal_costs,
            grammar,
        };
        shortest.find_shortest();
        shortest.contexts = shortest.descend(&shortest.grammar.entries, usize::MAX);
        let Self { uses, uses_after, contexts, grammar, .. } = &mut shortest;
        for positions in uses.iter_mut() {
            positions.retain(|position| contexts[grammar.alternatives[position.alternative].rule].is_some());
            for &position in positions.iter().filter(|position| position.dot > 0) {
                let previous = grammar.alternatives[position.alternative].symbols[position.dot - 1];
                uses_after.entry(previous).or_default().push(position);
            }
        }
        let starts = shortest.uses_after.iter().filter(|&(&symbol, _)| shortest.is_list_start(symbol));
        shortest.list_elements = starts.flat_map(|(_, positions)| positions).copied().collect();
        shortest
    }

    /// Knuth's algorithm: an alternative is queued once all the rules in it have their final cost.
    fn find_shortest(&mut self) {
        let alternatives = &self.grammar.alternatives;
        let mut missing =
            alternatives.map(|alternative| alternative.symbols.iter().filter_map(|it| it.rule()).count());
        let offer = |shortest: &Self, id: AlternativeId| {
            Reverse((shortest.cost(&alternatives[id].symbols).saturating_add(1), id))
        };
        let live = self.grammar.rules.iter().flat_map(|rule| &rule.alternatives);
        let mut queue: BinaryHeap<_> =
            live.filter(|&&id| missing[id] == 0).map(|&id| offer(self, id)).collect();
        while let Some(Reverse((cost, id))) = queue.pop() {
            let rule = alternatives[id].rule;
            if self.derivations[rule].is_none() {
                self.derivations[rule] = Some((cost, id));
                for user in &self.uses[rule] {
                    missing[user.alternative] -= 1;
                    queue.extend((missing[user.alternative] == 0).then(|| offer(self, user.alternative)));
                }
            }
        }
    }

    /// Dijkstra's algorithm: the cheapest context of each rule below `roots`, through the first `width`
    /// symbols of each alternative. A width of 1 gives the left corners.
    pub fn descend(&self, roots: &[RuleId], width: usize) -> Cheapest<Option<Position>> {
        let mut cheapest = self.grammar.rules.map(|_| None);
        let mut queue: BinaryHeap<_> = roots.iter().map(|&root| Reverse((0, root, None))).collect();
        while let Some(Reverse((cost, rule, through))) = queue.pop() {
            if cheapest[rule].is_some() {
                continue;
            }
            cheapest[rule] = Some((cost, through));
            for (alternative, written) in self.grammar.alternatives_of(rule) {
                let whole = self.cost(&written.symbols).saturating_add(cost).saturating_add(1);
                for (dot, &symbol) in written.symbols.iter().enumerate().take(width) {
                    if let Symbol::Rule(inner) = symbol {
                        let around = whole - self.cost(&[symbol]);
                        queue.push(Reverse((around, inner, Some(Position { alternative, dot }))));
                    }
                }
            }
        }
        cheapest
    }

    /// The cost of the shortest match of `symbols`.
    pub fn cost(&self, symbols: &[Symbol]) -> Cost {
        let mut total: Cost = 0;
        for &symbol in symbols {
            total = total.saturating_add(match symbol {
                Symbol::Terminal(terminal) => self.terminal_costs[terminal],
                Symbol::Rule(rule) => self.derivations[rule].map_or(Cost::MAX, |(cost, _)| cost),
            });
        }
        total
    }

    /// The alternative that starts the shortest match of `rule`.
    pub fn shortest_alternative(&self, rule: RuleId) -> Option<AlternativeId> {
        self.derivations[rule].map(|(_, alternative)| alternative)
    }

    /// The alternatives around `rule` in the shortest whole input that holds one, innermost first.
    pub fn context(&self, rule: RuleId) -> impl Iterator<Item = Position> {
        let outer = |rule: RuleId| self.contexts[rule]?.1;
        std::iter::successors(outer(rule), move |&position| outer(self.rule_at(position)))
    }

    /// The cost of that input, without the match of `rule`.
    pub fn context_cost(&self, rule: RuleId) -> Cost {
        self.contexts[rule].map_or(Cost::MAX, |(cost, _)| cost)
    }

    /// Puts a match of `rule` into that input.
    pub fn embed(&self, rule: RuleId, mut steps: Vec<Step>) -> Vec<Step> {
        self.context(rule).for_each(|position| self.wrap(&mut steps, position));
        steps
    }

    /// Which entry `rule` is, in a grammar whose entries all match something.
    pub fn entry_index(&self, rule: RuleId) -> usize {
        let entries = self.grammar.entries.iter().flat_map(|&start| self.grammar.alternatives_of(start));
        entries.take_while(|(_, start)| start.symbols[0] != Symbol::Rule(rule)).count()
    }

    /// Turns a match of the symbol after `position` into a match of its whole alternative.
    pub fn wrap(&self, steps: &mut Vec<Step>, position: Position) {
        steps.splice(..0, self.before(position).iter().map(|&symbol| Step::Any(symbol)));
        steps.extend(self.after(position)[1..].iter().map(|&symbol| Step::Any(symbol)));
        steps.push(Step::Reduce(position.alternative));
    }

    pub fn rule_at(&self, position: Position) -> RuleId {
        self.grammar.alternatives[position.alternative].rule
    }

    pub fn before(&self, position: Position) -> &[Symbol] {
        &self.grammar.alternatives[position.alternative].symbols[..position.dot]
    }

    /// The symbols before `position` that count in a viable prefix. The start of a list does not: it is empty
    /// in every example, and the rewriting may do without it, so two sides of a conflict can differ in that.
    pub fn stacked(&self, position: Position) -> &[Symbol] {
        match self.before(position) {
            [first, rest @ ..] if self.is_list_start(*first) => rest,
            before => before,
        }
    }

    pub fn is_list_start(&self, symbol: Symbol) -> bool {
        symbol.rule().is_some_and(|rule| self.grammar.rules[rule].origin == Origin::ListStart)
    }

    pub fn after(&self, position: Position) -> &[Symbol] {
        &self.grammar.alternatives[position.alternative].symbols[position.dot..]
    }
}

fn augmented(written: &Grammar) -> Grammar {
    let mut grammar = written.clone();
    let productive = sets::productive(written);
    for rule in grammar.rules.iter_mut() {
        rule.alternatives.retain(|&id| {
            written.alternatives[id]
                .symbols
                .iter()
                .filter_map(|symbol| symbol.rule())
                .all(|rule| productive[rule])
        });
    }
    grammar.entries.clear();
    for &entry in written.entries.iter().filter(|&&entry| productive[entry]) {
        let place = written.rules[entry].place;
        let start = grammar.add_rule("", Origin::Group, place);
        grammar.add_alternative(start, vec![Symbol::Rule(entry), Symbol::Terminal(TerminalId::END)], place);
        grammar.entries.push(start);
    }
    grammar
}

/// The positions before each use of each rule, and of each terminal.
fn uses(grammar: &Grammar) -> (IdVec<RuleId, Vec<Position>>, IdVec<TerminalId, Vec<Position>>) {
    let (mut of_rules, mut of_terminals) =
        (grammar.rules.map(|_| Vec::new()), grammar.terminals.map(|_| Vec::new()));
    for &alternative in grammar.rules.iter().flat_map(|rule| &rule.alternatives) {
        for (dot, symbol) in grammar.alternatives[alternative].symbols.iter().enumerate() {
            match *symbol {
                Symbol::Rule(rule) => of_rules[rule].push(Position { alternative, dot }),
                Symbol::Terminal(terminal) => of_terminals[terminal].push(Position { alternative, dot }),
            }
        }
    }
    (of_rules, of_terminals)
}
