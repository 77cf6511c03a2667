//! Runs a machine on a sequence of terminals, only to see whether it accepts them.
//!
//! In a trial the machine may still have conflicts, as choices whose arms overlap. It is then run once for
//! each way through those, since an input is lost only if it is refused however they come to be resolved.

use ll1_grammar::{Place, TerminalId, TerminalSet};
use ll1_rewrite::machine::{
    Arm, BindingPowerId, Choice, Condition, Function, FunctionId, Machine, Node, NodeId, Step, Test,
};
use std::collections::BTreeMap;

/// How many nodes are visited for one input.
const MAX_STEPS: usize = 20_000;
/// How many ways through the conflicts are run.
const MAX_RUNS: usize = 24;

/// What a machine says of an input.
#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Accepted,
    /// No reading has got past the token of this index, not even one that a `#[try]` has given up.
    Refused(usize),
    /// The grammar itself forbids the input, as `nonassoc` forbids `a < b < c`, or the run took too long.
    Moot,
}

/// A [`Verdict`], and how it came about.
pub struct Recognition {
    pub verdict: Verdict,
    /// The tests that have held, each with the index of its token.
    pub passed: Vec<(Place, usize)>,
}

/// A call in progress.
#[derive(Clone, Copy)]
struct Frame<'a> {
    function: &'a Function,
    node: NodeId,
    min_power: BindingPowerId,
}

/// A test that is reading ahead.
struct Attempt<'a> {
    test: &'a Test,
    /// Where it started in the input, and how many callers there were.
    position: usize,
    depth: usize,
}

/// Why a run of the machine has stopped.
enum Stop {
    /// The entry has returned, or the function of the latest test.
    Returned,
    Stuck,
    /// At a token that `nonassoc` or a predicate rules out.
    RuledOut,
    OutOfSteps,
}

struct Recogniser<'a> {
    machine: &'a Machine,
    tokens: &'a [TerminalId],
    position: usize,
    /// The furthest position at which a `#[try]` has failed.
    furthest: usize,
    frame: Frame<'a>,
    callers: Vec<Frame<'a>>,
    attempts: Vec<Attempt<'a>>,
    /// For each conflict, in the order met: which of its sides to take, and how many it has.
    picks: Vec<(usize, usize)>,
    conflicts_met: usize,
    passed: Vec<(Place, usize)>,
    /// Where each test has led at each position. Nested ones would otherwise take exponential time.
    outcomes: BTreeMap<(*const Test, usize), Option<NodeId>>,
    steps: usize,
}

/// Parses `tokens` from the entry of this index, and adds the nodes that it visits to `steps`.
pub fn recognise(machine: &Machine, entry: usize, tokens: &[TerminalId], steps: &mut usize) -> Recognition {
    let function = &machine.functions[machine.entries[entry]];
    let frame = Frame { function, node: NodeId::START, min_power: BindingPowerId::NONE };
    let (position, furthest, callers, attempts, picks, conflicts_met, passed, outcomes) = Default::default();
    let mut parser = Recogniser {
        machine,
        tokens,
        position,
        furthest,
        frame,
        callers,
        attempts,
        picks,
        conflicts_met,
        passed,
        outcomes,
        steps: 0,
    };
    let verdict = parser.parse_every_way();
    *steps += parser.steps;
    Recognition { verdict, passed: parser.passed }
}

impl<'a> Recogniser<'a> {
    fn parse_every_way(&mut self) -> Verdict {
        let start = self.frame;
        for _ in 0..MAX_RUNS {
            let verdict = self.parse();
            let last = self.picks.iter().rposition(|&(side, sides)| side + 1 < sides);
            let (Verdict::Refused(_), Some(last)) = (verdict, last) else { return verdict };
            self.picks.truncate(last + 1);
            self.picks[last].0 += 1;
            (self.frame, self.position, self.conflicts_met) = (start, 0, 0);
            self.callers.clear();
            self.outcomes.clear();
        }
        Verdict::Moot
    }

    /// Takes the sides that are picked, and then the first side of each conflict.
    fn parse(&mut self) -> Verdict {
        let mut stop = self.run();
        loop {
            stop = match (stop, self.attempts.pop()) {
                (Stop::OutOfSteps, _) | (Stop::RuledOut, None) => return Verdict::Moot,
                (Stop::Returned, None) if self.position == self.tokens.len() => return Verdict::Accepted,
                (_, None) => return Verdict::Refused(self.furthest.max(self.position)),
                (stop, Some(attempt)) => match self.conclude(&attempt, matches!(stop, Stop::Returned)) {
                    Some(next) => {
                        self.frame.node = next;
                        self.run()
                    }
                    None => Stop::RuledOut,
                },
            };
        }
    }

    fn run(&mut self) -> Stop {
        while self.steps < MAX_STEPS {
            self.steps += 1;
            let (token, Frame { function, node, min_power }) = (self.token(), self.frame);
            self.frame.node = match &function.nodes[node] {
                Node::Step(Step::Match(terminal), next) if *terminal == token => {
                    self.position += 1;
                    *next
                }
                Node::Step(Step::Match(_), _) => return Stop::Stuck,
                Node::Step(Step::Refuse(terminals), _) if terminals.contains(token) => return Stop::RuledOut,
                Node::Step(Step::Run { .. } | Step::Refuse(_), next) => *next,
                Node::Step(Step::Call(call), _) | Node::Join(call, _) => {
                    self.call(call.function, call.min_power)
                }
                Node::Test(test) => match self.outcomes.get(&(test as *const Test, self.position)) {
                    Some(&Some(next)) => next,
                    Some(None) => return Stop::RuledOut,
                    None => {
                        self.attempts.push(Attempt {
                            test,
                            position: self.position,
                            depth: self.callers.len(),
                        });
                        self.call(test.function, BindingPowerId::NONE)
                    }
                },
                Node::Choice(choice) => match self.choose(choice, &function.binding_powers[min_power]) {
                    Some(next) => next,
                    None => return Stop::Stuck,
                },
                &Node::Return(goal) => {
                    let Some(&caller) = self.callers.last() else { return Stop::Returned };
                    let next = match &caller.function.nodes[caller.node] {
                        Node::Step(_, next) => *next,
                        Node::Join(_, next) => next[goal],
                        _ => return Stop::Returned,
                    };
                    self.callers.pop();
                    self.frame = caller;
                    next
                }
            };
        }
        Stop::OutOfSteps
    }

    fn token(&self) -> TerminalId {
        if self.position < self.tokens.len() { self.tokens[self.position] } else { TerminalId::END }
    }

    fn call(&mut self, function: FunctionId, min_power: BindingPowerId) -> NodeId {
        self.callers.push(self.frame);
        (self.frame.function, self.frame.min_power) = (&self.machine.functions[function], min_power);
        NodeId::START
    }

    /// Goes back to where `attempt` started, and gives the node that its outcome leads to, if there is one.
    fn conclude(&mut self, attempt: &Attempt<'a>, has_returned: bool) -> Option<NodeId> {
        let holds = match &attempt.test.condition {
            Condition::FollowedBy(terminals) => has_returned && terminals.contains(self.token()),
            Condition::Matches => has_returned,
            Condition::Fails => !has_returned,
        };
        if !holds && matches!(attempt.test.condition, Condition::FollowedBy(_)) {
            self.furthest = self.furthest.max(self.position);
        }
        (self.position, self.frame) = (attempt.position, self.callers[attempt.depth]);
        self.callers.truncate(attempt.depth);
        self.passed.extend(holds.then_some((attempt.test.place, attempt.position)));
        let next = if holds { Some(attempt.test.passed) } else { attempt.test.failed };
        self.outcomes.insert((attempt.test, attempt.position), next);
        next
    }

    /// Where the next token leads, if the caller keeps the operators `kept` for itself.
    fn choose(&mut self, choice: &Choice, kept: &TerminalSet) -> Option<NodeId> {
        let token = self.token();
        let fits = |arm: &&Arm| arm.terminals.contains(token) && !(arm.checks_power && kept.contains(token));
        let mut arms = choice.arms.iter().filter(fits);
        let (sides, mut side) = (arms.clone().count(), 0);
        if sides > 1 {
            if self.conflicts_met == self.picks.len() {
                self.picks.push((0, sides));
            }
            side = self.picks[self.conflicts_met].0;
            self.conflicts_met += 1;
        }
        arms.nth(side).map(|arm| arm.next).or(choice.otherwise)
    }
}
