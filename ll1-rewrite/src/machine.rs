//! The parser as data: a recursive transition network with action symbols, which both back ends read.
//!
//! Each function is a graph of nodes, with a value stack of *slots*. Matching a symbol pushes a slot, and a
//! [`Mark`], an action symbol, replaces the slots of an alternative by one for its rule. Every path to a node
//! brings slots of the same symbols, so generated code keeps them in typed locals.

use ll1_grammar::{AlternativeId, Id, IdVec, Place, RuleId, Symbol, TerminalId, TerminalSet};
use std::collections::BTreeSet;

ll1_grammar::ids! {
    /// A function of a [`Machine`].
    pub struct FunctionId;
    /// A node of a [`Function`].
    pub struct NodeId;
    /// One of the [`Function::binding_powers`].
    pub struct BindingPowerId;
}

/// A deterministic parser with one token of lookahead.
#[derive(Clone, Debug)]
pub struct Machine {
    /// Every function that an entry can reach.
    pub functions: IdVec<FunctionId, Function>,
    /// The function for each of [`ll1_grammar::Grammar::entries`]. The end of input must follow it.
    pub entries: Vec<FunctionId>,
    /// The terminals whose conflicts a marker or the precedence table decided.
    pub settled: TerminalSet,
}

/// One nonterminal of the rewritten grammar.
#[derive(Clone, Debug)]
pub struct Function {
    /// The rule whose value it returns, or the first of them.
    pub rule: RuleId,
    /// The slots that it can return. Each goal ends with a rule, and only in a joined function can it start
    /// with some of the given symbols, which come back unused.
    pub goals: Vec<Vec<Symbol>>,
    /// What the caller has matched already and passes as the first slots: a left corner, or the start of
    /// an alternative.
    pub given: Vec<Symbol>,
    /// If it is one branch of the rule's function, split off, a terminal that this branch starts with.
    pub part_at: Option<TerminalId>,
    /// Its nodes, starting with [`NodeId::START`].
    pub nodes: IdVec<NodeId, Node>,
    /// The sets of operators that a caller can keep for itself, starting with the empty
    /// [`BindingPowerId::NONE`]. See [`Arm::checks_power`].
    pub binding_powers: IdVec<BindingPowerId, TerminalSet>,
    /// Whether a call counts against the depth limit, unless it is [`Call::flat`]. Every cycle of calls
    /// that are not all flat holds one that counts.
    pub counts_depth: bool,
}

impl NodeId {
    /// Where a function starts.
    pub const START: Self = Self(0);
}

impl BindingPowerId {
    /// The caller keeps no operator.
    pub const NONE: Self = Self(0);
}

/// A point in a function.
#[derive(Clone, Debug)]
pub enum Node {
    /// Does one thing and goes on.
    Step(Step, NodeId),
    /// Looks at the next token, without consuming it.
    Choice(Choice),
    /// Calls a joined function, and goes on at the node for the goal that it returns.
    Join(Call, Vec<NodeId>),
    /// Reads ahead, and branches on the outcome.
    Test(Test),
    /// Returns its slots, which are those of this goal.
    Return(usize),
}

/// A branch on the next token.
#[derive(Clone, Debug)]
pub struct Choice {
    /// No two share a terminal. Each holds only tokens that are valid here, though a caller may consume them.
    pub arms: Vec<Arm>,
    /// Where any other token leads, if the function can return without consuming it. The arms'
    /// terminals then join those expected at this token.
    pub otherwise: Option<NodeId>,
}

/// A branch on any number of tokens, none of which is consumed.
#[derive(Clone, Debug)]
pub struct Test {
    /// What to run from the next token on, as a recogniser: with no slots, no marks and no binding power.
    pub function: FunctionId,
    /// What that must come to.
    pub condition: Condition,
    /// Where the `#[try]` or the predicate is written.
    pub place: Place,
    /// Where it leads if the condition holds.
    pub passed: NodeId,
    /// Where it leads otherwise, unless that is a syntax error.
    pub failed: Option<NodeId>,
}

/// What a [`Test`] asks of its function.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Condition {
    /// It returns, and one of these tokens comes next.
    FollowedBy(TerminalSet),
    /// It returns.
    Matches,
    /// It meets a syntax error.
    Fails,
}

/// One branch of a [`Choice`].
#[derive(Clone, Debug)]
pub struct Arm {
    /// The tokens that choose it.
    pub terminals: TerminalSet,
    /// Whether it gives way to the caller's minimum binding power. A terminal in the minimum binding power is
    /// then treated as if this arm lacked it: it goes to [`Choice::otherwise`], and is not expected here.
    pub checks_power: bool,
    /// Where it leads.
    pub next: NodeId,
}

/// Something that a node does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// Consumes this terminal and adds its slot.
    Match(TerminalId),
    /// Calls a function and adds its slot. It first takes the last slots as its [`Function::given`].
    Call(Call),
    /// Runs a mark.
    Run {
        /// What to do.
        mark: Mark,
        /// How many later slots lie above those it works on: not zero when the mark had to wait.
        above: usize,
        /// Where the node lies if it is empty.
        side: Side,
    },
    /// From here on, nothing matches these `nonassoc` operators at this token or comes to expect them.
    Refuse(TerminalSet),
}

/// A call of another function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    /// The function called.
    pub function: FunctionId,
    /// The operators that it must leave to the caller.
    pub min_power: BindingPowerId,
    /// Whether the call only lengthens a chain, as right recursion and prefix operators do. A cycle of
    /// such calls must use neither the stack nor the depth limit.
    pub flat: bool,
    /// Where the node lies if it is empty.
    pub side: Side,
}

/// What makes a node of the derivation tree as written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Mark {
    /// Replaces the slots of this alternative's symbols by one for its rule.
    Reduce(AlternativeId),
    /// Moves the slots of all but the last symbol of a right-recursive alternative to a stack of frames,
    /// where they wait for a [`Mark::Fold`].
    Defer {
        /// The alternative that waits.
        alternative: AlternativeId,
        /// Whether it is the first of its chain.
        outermost: bool,
        /// The rule that the whole chain is a match of.
        goal: RuleId,
    },
    /// Takes frames off the stack, up to an outermost one. Each is reduced with the slot in hand as its
    /// last symbol, and the result replaces that slot.
    Fold {
        /// The rule of the slot before.
        from: RuleId,
        /// The rule of the slot afterwards.
        goal: RuleId,
    },
}

/// Which neighbour an empty node is placed next to, so that it lies within its parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    /// The start of the next token.
    Next,
    /// The end of the previous token.
    Previous,
    /// That of the function's own node.
    Inherited,
}

impl Node {
    /// The nodes that can come next.
    pub fn successors(&self) -> Vec<NodeId> {
        match self {
            Self::Step(_, next) => vec![*next],
            Self::Join(_, next) => next.clone(),
            Self::Choice(choice) => choice.successors(),
            Self::Test(test) => [test.passed].into_iter().chain(test.failed).collect(),
            Self::Return(_) => Vec::new(),
        }
    }

    pub(crate) fn successors_mut(&mut self) -> Vec<&mut NodeId> {
        match self {
            Self::Step(_, next) => vec![next],
            Self::Join(_, next) => next.iter_mut().collect(),
            Self::Test(Test { passed, failed, .. }) => [passed].into_iter().chain(failed).collect(),
            Self::Choice(Choice { arms, otherwise }) => {
                arms.iter_mut().map(|arm| &mut arm.next).chain(otherwise).collect()
            }
            Self::Return(_) => Vec::new(),
        }
    }

    /// The call that it makes, joined or not.
    pub fn call(&self) -> Option<&Call> {
        if let Self::Step(Step::Call(call), _) | Self::Join(call, _) = self { Some(call) } else { None }
    }

    /// Of `count` nodes, those that `start` reaches, numbered in breadth-first order.
    pub(crate) fn renumber(
        count: usize,
        start: NodeId,
        node_at: impl Fn(NodeId) -> Self,
    ) -> IdVec<NodeId, Self> {
        let mut numbers: IdVec<NodeId, Option<NodeId>> = vec![None; count].into();
        numbers[start] = Some(NodeId::START);
        let (mut found, mut nodes) = (vec![start], IdVec::default());
        while let Some(&id) = found.get(nodes.len()) {
            let mut node = node_at(id);
            for next in node.successors_mut() {
                *next = *numbers[*next].get_or_insert_with(|| {
                    found.push(*next);
                    NodeId::new(found.len() - 1)
                });
            }
            nodes.push(node);
        }
        nodes
    }
}

impl Arm {
    /// Those of `lookahead` that can follow this arm. The end of input stands for a return, and is kept.
    pub(crate) fn narrow(&self, lookahead: &TerminalSet) -> TerminalSet {
        let mut narrowed = self.terminals.intersection(lookahead);
        if lookahead.contains(TerminalId::END) {
            narrowed.insert(TerminalId::END);
        }
        narrowed
    }
}

impl Test {
    /// Its index in the [`Machine::tests`].
    pub fn index_in(&self, tests: &[(FunctionId, &Condition)]) -> usize {
        tests.partition_point(|&question| question < (self.function, &self.condition))
    }
}

impl Choice {
    pub(crate) fn successors(&self) -> Vec<NodeId> {
        self.arms.iter().map(|arm| arm.next).chain(self.otherwise).collect()
    }

    /// The terminals of all its arms.
    pub fn terminals(&self) -> TerminalSet {
        let mut terminals = TerminalSet::default();
        for arm in &self.arms {
            terminals.insert_all(&arm.terminals);
        }
        terminals
    }
}

impl Machine {
    /// Whether it has any [`Test`].
    pub fn reads_ahead(&self) -> bool {
        self.functions.iter().flat_map(|function| function.nodes.iter()).any(|it| matches!(it, Node::Test(_)))
    }

    /// What its tests ask, each question once. Both back ends name a test by its index here.
    pub fn tests(&self) -> Vec<(FunctionId, &Condition)> {
        let nodes = self.functions.iter().flat_map(|function| function.nodes.iter());
        let tests = nodes.filter_map(|node| if let Node::Test(test) = node { Some(test) } else { None });
        Vec::from_iter(tests.map(|test| (test.function, &test.condition)).collect::<BTreeSet<_>>())
    }

    /// For each function, the callees of its [`Call::flat`] calls.
    pub fn flat_calls(&self) -> IdVec<FunctionId, Vec<FunctionId>> {
        self.functions
            .map(|it| it.calls().filter(|call| call.flat).map(|call| call.function).collect::<Vec<_>>())
    }

    /// The terminals that each node can go on with, and the end of input if it can return with none.
    pub fn lookaheads(&self) -> IdVec<FunctionId, IdVec<NodeId, TerminalSet>> {
        let mut all = self.functions.map(|function| function.nodes.map(|_| TerminalSet::default()));
        // Sets only grow, so this settles; soon, since callees and later nodes mostly come first.
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for (id, function) in self.functions.entries().rev() {
                for (node, content) in function.nodes.entries().rev() {
                    let mut own = TerminalSet::default();
                    let passes_to = match (content, content.call()) {
                        (_, Some(call)) => {
                            own.clone_from(&all[call.function][NodeId::START]);
                            if own.remove(TerminalId::END) { content.successors() } else { Vec::new() }
                        }
                        (Node::Choice(choice), _) => {
                            for arm in &choice.arms {
                                own.insert_all(&arm.narrow(&all[id][arm.next]));
                            }
                            Vec::from_iter(choice.otherwise)
                        }
                        (Node::Step(Step::Match(terminal), _), _) => {
                            own.insert(*terminal);
                            Vec::new()
                        }
                        (Node::Return(_), _) => {
                            own.insert(TerminalId::END);
                            Vec::new()
                        }
                        _ => content.successors(),
                    };
                    for next in passes_to {
                        own.insert_all(&all[id][next]);
                    }
                    grew |= all[id][node].insert_all(&own);
                }
            }
        }
        all
    }
}

impl Function {
    /// How many edges lead to each node.
    pub fn entrances(&self) -> IdVec<NodeId, usize> {
        let mut entrances = self.nodes.map(|_| 0);
        for next in self.nodes.iter().flat_map(Node::successors) {
            entrances[next] += 1;
        }
        entrances
    }

    /// The calls that it makes.
    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.nodes.iter().filter_map(Node::call)
    }

    /// Whether it has several goals, and tells its caller which it has matched.
    pub fn is_joined(&self) -> bool {
        self.goals.len() > 1
    }
}

impl Mark {
    /// Whether it may run the user's code, so that it must keep its place among those that do.
    pub(crate) fn has_action(self, grammar: &ll1_grammar::Grammar) -> bool {
        !matches!(self, Self::Reduce(id) if !grammar.alternatives[id].has_action)
    }

    /// How many slots it takes, and the symbol of the slot that it gives.
    pub fn effect(self, grammar: &ll1_grammar::Grammar) -> (usize, Option<Symbol>) {
        match self {
            Self::Reduce(id) => {
                let alternative = &grammar.alternatives[id];
                (alternative.symbols.len(), Some(Symbol::Rule(alternative.rule)))
            }
            Self::Defer { alternative, .. } => (grammar.alternatives[alternative].symbols.len() - 1, None),
            Self::Fold { goal, .. } => (1, Some(Symbol::Rule(goal))),
        }
    }
}
