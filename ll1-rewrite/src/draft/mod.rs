//! Drafts one function, by running the LR(1) parser for its goals symbolically.
//!
//! Each node stands for a configuration: an LR stack from the function's start. Nodes are memoised by
//! configuration, which closes loops. At each, [`classes`] says what the LR parser does on every token. A
//! reduction becomes a mark, and [`descent`] turns a shift into a call or a match. No stack is left at run
//! time: the node says which states are on it.
//!
//! For `Test = "(" Test ")" | Value "=" Value; Value = "(" Value ")" | "x"`, the stack after `(` has the
//! kernel `Test = "(" • Test ")"`, `Value = "(" • Value ")"`, so the function calls one for both and branches
//! on which came back.

mod ambiguity;
mod calls;
mod classes;
mod configuration;
mod defer;
mod descent;
mod graph;
mod limits;
mod moves;
mod probe;
mod read_ahead;
mod refusal;

use crate::conflict::Conflict;
use crate::lr::{Automaton, Core, Item, Productions};
use crate::machine::{Arm, Choice, NodeId, Step};
use crate::resolve::{Decision, Resolver, Usage, Verdicts};
use crate::signature::{Context, Signature, Task, Unknowns};
pub(crate) use classes::partition;
pub(crate) use configuration::Fork;
use configuration::{Branch, Configuration, Entry, guarded_fork};
pub(crate) use graph::{Draft, DraftNode, Site, Test};
use ll1_grammar::{IdVec, Symbol, TerminalId, TerminalSet};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// What a draft may know of the other functions.
pub(crate) trait Callees {
    /// The decisions that the callee is known to leave open, if any.
    fn escaping_forks(&self, site: &Site) -> Option<&[Rc<Fork>]>;

    /// The `nonassoc` operators of which the callee must know whether its caller refuses them.
    fn asked_operators(&self, task: &Task) -> Option<&TerminalSet>;
}

/// What to do on some tokens.
#[derive(PartialEq)]
enum Move {
    /// Nothing at run time: these are the branches after a reduction or a fork.
    Continue(Vec<Branch>),
    /// The same, after predicates that refuse these tokens.
    Refuse(TerminalSet, Vec<Branch>),
    /// With the branches after the token.
    Match(TerminalId, Vec<Branch>),
    /// With the branches for when it holds, and for when it does not.
    Test(Box<Test>, Vec<Branch>, Vec<Branch>),
    Call(Call),
    Return(usize),
    /// See [`DraftNode::Conflict`].
    Conflict(Vec<Conflict>, Vec<Vec<Branch>>),
    Abandon,
}

#[derive(PartialEq)]
struct Call {
    site: Site,
    outcomes: Vec<Outcome>,
}

/// How the caller goes on after one goal.
#[derive(PartialEq)]
struct Outcome {
    branches: Vec<Branch>,
    lookahead: Option<TerminalSet>,
}

struct Drafter<'a> {
    automaton: &'a Automaton<'a>,
    task: &'a Task,
    unknowns: &'a Unknowns,
    program: &'a dyn Callees,
    resolver: Resolver<'a>,
    /// With the pseudo-terminals.
    all_tokens: TerminalSet,
    nodes: IdVec<NodeId, DraftNode>,
    slots: IdVec<NodeId, Vec<Symbol>>,
    known: FxHashMap<Configuration, NodeId>,
    waiting: Vec<(NodeId, Configuration)>,
    /// The nodes with several branches.
    delayed: Vec<NodeId>,
    /// The forks that have led to a node which another fork made.
    arrivals: Vec<(NodeId, Rc<Fork>)>,
    /// How much of its budget each delayed decision has used.
    spent: FxHashMap<Decision, usize>,
    /// How many steps are left for the probes of each.
    probe_steps: FxHashMap<Decision, usize>,
    failures: Vec<(Rc<Fork>, bool)>,
    escapes: Vec<Rc<Fork>>,
    guarded_calls: Vec<(Rc<Task>, Rc<Fork>)>,
    /// The guard that is being delayed at the current node.
    guarded_fork: Option<Rc<Fork>>,
    /// Whether a call at the current node has had to be parsed in place, and whether that passed a limit.
    has_inlined: bool,
    is_abandoned: bool,
}

pub(crate) fn draft(
    productions: &Productions<'_>,
    signature: &Signature,
    verdicts: &Verdicts,
    program: &dyn Callees,
) -> Draft {
    let (task, contexts) = (&*signature.task, &signature.contexts[..]);
    let automaton = &Automaton::new(productions, &task.goals, contexts.iter().any(|it| it.stops_early));
    let unknowns = &Unknowns::of(signature, productions);
    let (usage, relevant) = (Usage::default(), signature.relevant.clone());
    let mut all_tokens = unknowns.pseudo_terminals();
    all_tokens.insert_all(&productions.guards.terminals);
    let mut drafter = Drafter {
        automaton,
        task,
        unknowns,
        program,
        resolver: Resolver { automaton, unknowns, contexts, verdicts, usage, relevant },
        all_tokens,
        nodes: IdVec::default(),
        slots: IdVec::default(),
        known: FxHashMap::default(),
        waiting: Vec::new(),
        delayed: Vec::new(),
        arrivals: Vec::new(),
        spent: FxHashMap::default(),
        probe_steps: FxHashMap::default(),
        failures: Vec::new(),
        escapes: Vec::new(),
        guarded_calls: Vec::new(),
        guarded_fork: None,
        has_inlined: false,
        is_abandoned: false,
    };
    drafter.reveal_asserted();
    drafter.node_for(drafter.start());
    // Depth first, since a search that cannot end is soonest seen by following one path.
    while let Some((node, configuration)) = drafter.waiting.pop() {
        if drafter.needs_joins(&configuration) {
            drafter.resolver.usage.has_given_up = true;
            break;
        }
        drafter.nodes[node] = drafter.fill(configuration);
    }
    drafter.share_failures();
    let unproved = drafter.probe_steps.drain().filter(|&(_, left)| left == 0).map(|(it, _)| it).collect();
    let Drafter {
        nodes,
        slots,
        resolver: Resolver { usage, relevant, .. },
        failures,
        escapes,
        guarded_calls,
        ..
    } = drafter;
    Draft { nodes, slots, usage, relevant, failures, unproved, escapes, guarded_calls }
}

impl Drafter<'_> {
    fn start(&self) -> Configuration {
        let goal_item = |(goal, context): (usize, &Context)| {
            let mut lookahead = context.follow.clone();
            lookahead.insert(self.unknowns.terminal(goal));
            if context.stops_early {
                lookahead.insert(TerminalId::END);
            }
            Item { core: Core::Goal(goal), dot: 0, operator: None, lookahead }
        };
        let base =
            self.automaton.state(self.resolver.contexts.iter().enumerate().map(goal_item).collect(), None);
        let slots = self.task.given_slots(self.automaton.productions);
        let (stack, log) = (vec![base], vec![Entry::Slot; slots.len()]);
        let mut branch = Branch { stack, log, action: None, outcomes: Vec::new(), forks: Vec::new() };
        for &(symbol, operator) in &self.task.given {
            branch.goto(self.automaton, symbol, operator);
        }
        if !self.task.loops() && !self.task.given.is_empty() {
            // The given symbols may spell a goal, as `S S` does in `S = S S S "a"`. That is no match of it
            // yet.
            let automaton = self.automaton;
            branch.keep_items(automaton, |it| {
                it.core.alternative().is_some() || !automaton.rest(it).is_empty()
            });
        }
        Configuration { slots, branches: vec![branch], lookahead: self.entry_tokens() }
    }

    /// A joined function is called only on a token that each of its goals can start with.
    fn entry_tokens(&self) -> Option<TerminalSet> {
        let sets = &self.automaton.productions.sets;
        let is_join = self.task.goals.len() > 1 && self.task.given.is_empty();
        let goals = self.task.goals.iter().filter(|goal| is_join && !sets.all_nullable(goal));
        goals.map(|goal| sets.first_of(goal)).reduce(|shared, first| shared.intersection(&first))
    }

    fn node_for(&mut self, mut configuration: Configuration) -> NodeId {
        self.normalise(&mut configuration);
        if let Some(&known) = self.known.get(&configuration) {
            let forks = configuration.branches.into_iter().flat_map(|branch| branch.forks);
            self.arrivals.extend(forks.map(|(fork, _)| (known, fork)));
            return known;
        }
        let node = self.add(DraftNode::Abandoned, &configuration.slots);
        self.delayed.extend((configuration.branches.len() > 1).then_some(node));
        self.known.insert(configuration.clone(), node);
        self.waiting.push((node, configuration));
        node
    }

    /// Forgets what makes no difference, so that equal configurations compare equal.
    fn normalise(&self, configuration: &mut Configuration) {
        configuration.branches.sort_by(|one, other| one.key().cmp(&other.key()));
        if let [only] = &mut configuration.branches[..] {
            only.forks.clear();
            // Where the goal may have ended, what comes next depends on the caller's binding power.
            if only.action.is_none() && only.outcomes.is_empty() && self.is_loop_head(only) {
                configuration.lookahead = None;
            }
        }
        let Some(lookahead) = &configuration.lookahead else { return };
        if configuration.branches.iter().all(|branch| branch.action.is_none()) {
            let mut possible = TerminalSet::default();
            for (_, tokens) in
                configuration.branches.iter().flat_map(|branch| self.automaton.actions(branch.top()))
            {
                possible.insert_all(tokens);
            }
            configuration.lookahead =
                (!possible.is_subset(lookahead)).then(|| possible.intersection(lookahead));
        }
    }

    /// Whether the branch has a value of the function's only goal, and may loop or return.
    fn is_loop_head(&self, branch: &Branch) -> bool {
        self.task.loops()
            && branch.top().kernel.iter().any(|item| (item.core, item.dot) == (Core::Goal(0), 1))
    }

    fn fill(&mut self, mut configuration: Configuration) -> DraftNode {
        (self.has_inlined, self.is_abandoned) = (false, false);
        self.guarded_fork = guarded_fork(&configuration.branches);
        if configuration.branches.len() > 1
            && !(self.drop_ambiguous(&mut configuration) && self.charge_delay(&configuration))
        {
            return DraftNode::Abandoned;
        }
        if let Some(step) = configuration.run_agreed_mark(self.automaton.productions) {
            return DraftNode::Step(step, self.node_for(configuration));
        }
        let (refused, moves) = self.moves(&configuration);
        if self.is_abandoned {
            return DraftNode::Abandoned;
        }
        let checks_power = configuration.undecided_branch().is_some_and(|branch| self.is_loop_head(branch));
        let node = self.branch_on(moves, &configuration.slots, checks_power);
        match refused.is_empty() {
            true => node,
            false => DraftNode::Step(Step::Refuse(refused), self.add(node, &configuration.slots)),
        }
    }

    fn add(&mut self, node: DraftNode, slots: &[Symbol]) -> NodeId {
        self.slots.push(slots.to_vec());
        self.nodes.push(node)
    }

    /// A single move needs no choice: a match or a call checks the token, and a reduction is the default.
    fn branch_on(
        &mut self,
        mut moves: Vec<(TerminalSet, Move)>,
        slots: &[Symbol],
        checks_power: bool,
    ) -> DraftNode {
        if moves.len() == 1 {
            let (tokens, only) = moves.remove(0);
            return self.carry_out(only, tokens, slots);
        }
        let mut choice = Choice { arms: Vec::new(), otherwise: None };
        for (terminals, mut chosen) in moves {
            let is_default = self.unknowns.goals_in(&terminals).next().is_some();
            if let (Move::Refuse(refused, _), false) = (&mut chosen, is_default) {
                *refused = TerminalSet::default();
            }
            let node = self.carry_out(chosen, terminals.clone(), slots);
            let next = self.add(node, slots);
            match is_default {
                true => choice.otherwise = Some(next),
                false => choice.arms.push(Arm { terminals, checks_power, next }),
            }
        }
        DraftNode::Choice(choice)
    }

    fn carry_out(&mut self, chosen: Move, tokens: TerminalSet, slots: &[Symbol]) -> DraftNode {
        let mut continue_with = |branches| {
            self.node_for(Configuration { slots: slots.to_vec(), branches, lookahead: Some(tokens.clone()) })
        };
        match chosen {
            Move::Continue(branches) => DraftNode::Jump(continue_with(branches)),
            Move::Conflict(conflicts, sides) => {
                DraftNode::Conflict(conflicts, sides.into_iter().map(continue_with).collect())
            }
            Move::Test(test, passed, failed) => DraftNode::Test(
                test,
                [passed, failed].into_iter().filter(|it| !it.is_empty()).map(continue_with).collect(),
            ),
            Move::Refuse(refused, branches) => {
                // `&"x"` names its token, but what follows it may take that token for any of its caller's.
                let mut lookahead = tokens.clone();
                if branches.len() == 1 {
                    lookahead.insert_all(&self.unknowns.pseudo_terminals());
                }
                let next = self.node_for(Configuration {
                    slots: slots.to_vec(),
                    branches,
                    lookahead: Some(lookahead),
                });
                if refused.is_empty() {
                    DraftNode::Jump(next)
                } else {
                    DraftNode::Step(Step::Refuse(refused), next)
                }
            }
            Move::Match(terminal, branches) => {
                let symbol = Symbol::Terminal(terminal);
                let next = self.node_for(Configuration {
                    slots: [slots, &[symbol]].concat(),
                    branches,
                    lookahead: None,
                });
                DraftNode::Step(Step::Match(terminal), next)
            }
            Move::Call(Call { site, outcomes }) => {
                let productions = self.automaton.productions;
                let kept = &slots[..slots.len() - site.task.given_slots(productions).len()];
                let after = |(Outcome { branches, lookahead }, goal): (Outcome, &Vec<Symbol>)| {
                    self.node_for(Configuration {
                        slots: productions.slots([kept, goal].concat()),
                        branches,
                        lookahead,
                    })
                };
                let next = outcomes.into_iter().zip(&site.task.goals).map(after).collect();
                DraftNode::Call(Box::new(site), next)
            }
            Move::Return(goal) => DraftNode::Return(goal),
            Move::Abandon => DraftNode::Abandoned,
        }
    }
}
