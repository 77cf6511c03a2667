//! Writes a parser whose functions are joined in the notation of a grammar.
//!
//! A joined function reads one of several rules and tells its caller which, as no nonterminal can. So the
//! listing has two more kinds of symbol, which match nothing. They are put into the machine as calls of empty
//! functions, and the result is exported like any other machine.
//!
//! ```text
//! Test_or_Value   -> ( Test_or_Value Test_or_Value' | x Test_or_Value''
//! Test_or_Value'  -> [Test] ) ⇒Test | [Value] Test_or_Value''
//! Test_or_Value'' -> ) ⇒Value | = Value ) ⇒Test
//! ```

use super::bnf::with_plain_names;
use super::names::{fresh_name, names_in, numbered};
use super::rewritten::arrange;
use super::steps::line;
use ll1_grammar::{Grammar, Origin, Symbol, TerminalSet};
use ll1_rewrite::machine::{Arm, BindingPowerId, Call, Choice, Function, FunctionId, Machine};
use ll1_rewrite::machine::{Node, Side, Step};
use std::collections::HashMap;

pub const LEGEND: &str = "A rule such as `A_or_B` reads an A or a B. It ends with `⇒A` if it was an A, and \
                          its caller then takes the alternative that starts with `[A]`.";

/// A joined function is named after at most this many of its rules.
const MAX_NAMED: usize = 3;

/// The rules of `machine`, one to a line. It must not read ahead, and `grammar` must have no predicate.
pub fn joined(grammar: &Grammar, machine: &Machine) -> String {
    let mut listing = Listing {
        grammar: with_plain_names(grammar.clone()),
        machine: machine.clone(),
        signs: HashMap::new(),
    };
    let mut taken = names_in(&listing.grammar);
    for (id, function) in machine.functions.entries() {
        listing.spell_out_outcomes(id, machine);
        if function.is_joined() {
            let name = joint_name(&listing.grammar, function);
            let name = fresh_name(&mut taken, [name.clone()].into_iter().chain(numbered(&name).skip(1)));
            listing.make_plain(id, name);
        }
    }
    let Listing { grammar: named, machine, signs } = listing;
    let plain = ll1_rewrite::plain(&named, &machine).expect("no function is joined any more");
    let plain = arrange(grammar, &named, plain);
    let rules = plain.rules.entries().filter(|(_, rule)| !signs.contains_key(&rule.name));
    rules.map(|(id, _)| line(&plain, id)).collect()
}

/// `A_or_B`, `A_or_B_or_5_more`, or `A_joined` if all goals end with `A`.
fn joint_name(grammar: &Grammar, function: &Function) -> String {
    let mut names: Vec<String> = Vec::new();
    for &rule in function.goals.iter().filter_map(|goal| goal.last()) {
        let name = grammar.name(rule).trim_matches(['<', '>']).replace([' ', '\''], "_");
        names.extend((!names.contains(&name)).then_some(name));
    }
    if names.len() > MAX_NAMED {
        let more = names.drain(MAX_NAMED - 1..).count();
        names.push(format!("{more}_more"));
    }
    if names.len() == 1 { format!("{}_joined", names[0]) } else { names.join("_or_") }
}

struct Listing {
    grammar: Grammar,
    machine: Machine,
    /// The empty function for each of `⇒A` and `[A]`.
    signs: HashMap<String, FunctionId>,
}

impl Listing {
    /// Puts `⇒A` before each return of a joined function, and `[A]` on each branch after a call of one.
    fn spell_out_outcomes(&mut self, id: FunctionId, original: &Machine) {
        let (function, mut nodes) = (&original.functions[id], original.functions[id].nodes.clone());
        let any_token: TerminalSet = self.grammar.terminals.ids().collect();
        for (node, content) in function.nodes.entries() {
            match content {
                Node::Return(goal) if function.is_joined() => {
                    let sign = self.sign(("⇒", ""), &function.goals[*goal], function);
                    nodes[node] = Node::Step(sign, nodes.push(Node::Return(0)));
                }
                Node::Join(call, branches) => {
                    let goals = &original.functions[call.function].goals;
                    let arms = goals.iter().zip(branches).map(|(goal, &next)| {
                        let next = nodes.push(Node::Step(self.sign(("[", "]"), goal, function), next));
                        Arm { terminals: any_token.clone(), checks_power: false, next }
                    });
                    let choice = Node::Choice(Choice { arms: arms.collect(), otherwise: None });
                    nodes[node] = Node::Step(Step::Call(*call), nodes.push(choice));
                }
                _ => {}
            }
        }
        self.machine.functions[id].nodes = nodes;
    }

    /// A call of the empty function whose name is `goal` between `open` and `close`.
    fn sign(&mut self, (open, close): (&str, &str), goal: &[Symbol], caller: &Function) -> Step {
        let names: Vec<&str> = goal.iter().map(|&symbol| self.grammar.name(symbol)).collect();
        let name = format!("{open}{}{close}", names.join("·"));
        let function = self.signs.get(&name).copied().unwrap_or_else(|| {
            let nodes = vec![Node::Return(0)].into();
            let id = self.machine.functions.push(Function { nodes, ..caller.clone() });
            self.make_plain(id, name.clone());
            self.signs.insert(name, id);
            id
        });
        Step::Call(Call { function, min_power: BindingPowerId::NONE, flat: false, side: Side::Next })
    }

    /// Makes the function that of a new rule.
    fn make_plain(&mut self, id: FunctionId, name: String) {
        let function = &mut self.machine.functions[id];
        function.rule = self.grammar.add_rule(name, Origin::Written, self.grammar.rules[function.rule].place);
        function.goals = vec![vec![Symbol::Rule(function.rule)]];
        (function.given, function.part_at) = (Vec::new(), None);
    }
}
