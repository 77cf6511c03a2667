//! Runs a machine that has no test, one token at a time, and builds its tree.

use crate::machine::{BindingPowerId, Call, FunctionId, Machine, Mark, Node, NodeId, Step};
use ll1_grammar::{AlternativeId, Grammar, Id, IdVec, TerminalId, TerminalSet};
use std::rc::Rc;

/// A machine, and what each of its nodes can go on with.
pub(super) struct Parser<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    lookaheads: IdVec<FunctionId, IdVec<NodeId, TerminalSet>>,
}

/// A parse between two tokens.
#[derive(Clone)]
pub(super) struct Run {
    pub frames: Vec<Frame>,
    slots: Vec<Rc<Tree>>,
    /// The alternatives that wait for a fold, with their slots and whether they are outermost.
    deferred: Vec<(AlternativeId, Vec<Rc<Tree>>, bool)>,
    /// The sum of the digests of the nodes so far, which does not depend on their order.
    pub digest: u64,
}

/// A function's node and minimum binding power. A caller's node is its call.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Frame(FunctionId, NodeId, BindingPowerId);

pub(super) struct Tree {
    pub label: Label,
    pub children: Vec<Rc<Tree>>,
    digest: u64,
}

#[derive(Clone, Copy)]
pub(super) enum Label {
    Token(TerminalId),
    Alternative(AlternativeId),
}

impl<'a> Parser<'a> {
    pub fn new(grammar: &'a Grammar, machine: &'a Machine) -> Self {
        Self { grammar, machine, lookaheads: machine.lookaheads() }
    }

    pub fn start(&self, entry: usize) -> Run {
        let frames = vec![Frame(self.machine.entries[entry], NodeId::START, BindingPowerId::NONE)];
        Run { frames, slots: Vec::new(), deferred: Vec::new(), digest: 0 }
    }

    /// All the tokens that `run` can take next, and perhaps more.
    pub fn candidates(&self, run: &Run) -> TerminalSet {
        let mut tokens = TerminalSet::single(TerminalId::END);
        for (depth, &Frame(function, node, _)) in run.frames.iter().rev().enumerate() {
            if !tokens.remove(TerminalId::END) {
                break;
            }
            let content = &self.machine.functions[function].nodes[node];
            for next in if depth == 0 { vec![node] } else { content.successors() } {
                tokens.insert_all(&self.lookaheads[function][next]);
            }
        }
        tokens
    }

    /// `run` after `token`, unless it refuses that. Counts the nodes that it passes.
    pub fn advance(&self, run: &Run, token: TerminalId, steps: &mut usize) -> Option<Run> {
        let mut run = run.clone();
        let Frame(mut function, mut node, mut power) = run.frames.pop()?;
        loop {
            *steps += 1;
            let own = &self.machine.functions[function];
            node = match &own.nodes[node] {
                Node::Step(Step::Match(terminal), next) => {
                    (*terminal == token).then_some(())?;
                    let (label, digest) = (Label::Token(token), mix(0, token.index() as u64));
                    run.slots.push(Rc::new(Tree { label, children: Vec::new(), digest }));
                    run.frames.push(Frame(function, *next, power));
                    return Some(run);
                }
                Node::Step(Step::Refuse(refused), next) => (!refused.contains(token)).then_some(*next)?,
                Node::Step(Step::Run { mark, above, .. }, next) => {
                    run.carry_out(*mark, *above, self.grammar);
                    *next
                }
                Node::Step(Step::Call(call), _) | Node::Join(call, _) => {
                    run.frames.push(Frame(function, node, power));
                    Call { function, min_power: power, .. } = *call;
                    NodeId::START
                }
                Node::Choice(choice) => {
                    let arm = choice.arms.iter().find(|arm| arm.terminals.contains(token));
                    let is_kept = own.binding_powers[power].contains(token);
                    arm.filter(|arm| !(arm.checks_power && is_kept)).map(|it| it.next).or(choice.otherwise)?
                }
                Node::Return(goal) => {
                    let Some(caller) = run.frames.pop() else {
                        return (token == TerminalId::END).then_some(run);
                    };
                    Frame(function, node, power) = caller;
                    self.machine.functions[function].nodes[node].successors()[*goal]
                }
                Node::Test(_) => unreachable!("a grammar that reads ahead is not compared"),
            };
        }
    }
}

impl Run {
    /// Its tree, once it has taken the end of input.
    pub fn tree(&self) -> &Tree {
        &self.slots[0]
    }

    fn carry_out(&mut self, mark: Mark, above: usize, grammar: &Grammar) {
        let end = self.slots.len() - above;
        let start = end - mark.effect(grammar).0;
        let mut taken: Vec<Rc<Tree>> = self.slots.drain(start..end).collect();
        match mark {
            Mark::Reduce(alternative) => taken = vec![self.reduce(alternative, taken)],
            Mark::Defer { alternative, outermost, .. } => {
                return self.deferred.push((alternative, taken, outermost));
            }
            Mark::Fold { .. } => {
                while let Some((alternative, children, is_outermost)) = self.deferred.pop() {
                    taken = vec![self.reduce(alternative, [children, taken].concat())];
                    if is_outermost {
                        break;
                    }
                }
            }
        }
        self.slots.insert(start, taken.remove(0));
    }

    fn reduce(&mut self, alternative: AlternativeId, children: Vec<Rc<Tree>>) -> Rc<Tree> {
        let digest = children.iter().fold(mix(1, alternative.index() as u64), |sum, it| mix(sum, it.digest));
        self.digest = self.digest.wrapping_add(digest);
        Rc::new(Tree { label: Label::Alternative(alternative), children, digest })
    }
}

fn mix(sum: u64, part: u64) -> u64 {
    (sum.rotate_left(23) ^ part.wrapping_add(2)).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(32)
}
