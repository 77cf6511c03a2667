//! The body of one Rust function as a control-flow graph in static single assignment (SSA) form, with block
//! parameters in place of phi functions.
//!
//! [`construct`] builds it from the machine, [`reducible`] gives each loop one header, [`simplify`] removes
//! trivial phis and dead code, and [`structure`] nests the blocks as Rust requires.

mod construct;
mod reducible;
mod simplify;
mod structure;

pub(super) use structure::Structure;

use super::plan::{Plan, Root};
use ll1_grammar::{AlternativeId, IdVec, Symbol, TerminalId, TerminalSet, graph};
use ll1_rewrite::machine::{Call, FunctionId};
use std::collections::BTreeMap;

ll1_grammar::ids! {
    pub(super) struct BlockId;
    pub(super) struct ValueId;
    pub(super) struct VariantId;
}

/// Each value is defined once, before all its uses.
#[derive(Default)]
pub(super) struct Ssa {
    /// The first is the entry. Its parameters are the function's.
    pub blocks: IdVec<BlockId, Block>,
    pub values: IdVec<ValueId, Role>,
    /// The fields of each variant of the function's own enums. They stand for what is packed into them.
    pub variants: IdVec<VariantId, Vec<ValueId>>,
    /// The variants that instead belong to the result of a joined function, each with its goal.
    pub goals: BTreeMap<VariantId, (FunctionId, usize)>,
    /// The variants that are frames.
    pub frames: BTreeMap<VariantId, Frame>,
}

/// A kind of frame on the explicit stack of a chain.
pub(super) struct Frame {
    /// The symbol that it is named for.
    pub symbol: Symbol,
    /// What it leaves if the code stops. This reads the variant's fields.
    pub stop: Option<Stop>,
}

/// What the code leaves to the interpreter where it stops.
pub(super) struct Stop {
    pub place: Place,
    pub node_start: Option<ValueId>,
    pub slots: Vec<Left>,
}

#[derive(Clone, Copy)]
pub(super) enum Place {
    /// A function is at this address.
    Address(u32),
    /// This alternative is deferred, and perhaps the outermost.
    Deferred(AlternativeId, bool),
}

/// A slot in a [`Stop`], with only what the interpreter will use.
pub(super) struct Left {
    pub symbol: Symbol,
    /// Its value, or its index in a tree.
    pub value: Option<ValueId>,
    pub span: Option<[ValueId; 2]>,
    /// Whether its action has just failed.
    pub has_failed: bool,
}

/// What a value is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// What a symbol gave.
    Value(Symbol),
    MinPower,
    /// What the callers expect, as far as the lexer's modes depend on that.
    Context,
    /// The lexer's mode for the next token.
    Mode,
    /// The offset where the function's node starts, which positions the empty nodes at its left edge.
    NodeStart,
    /// The terminals that are valid at some point. A function gets those for its return.
    Follow,
    /// Where a slot starts in the log of a tree.
    Index,
    /// Where the token before a slot ended.
    Before,
    Start,
    End,
    Span,
    /// What an [`Exit::Dispatch`] unpacks.
    State,
    /// What a joined function returns.
    Matched,
    /// Stands wherever a value is known never to be used.
    Unused,
}

pub(super) struct Block {
    pub parameters: Vec<ValueId>,
    pub statements: Vec<Statement>,
    pub exit: Exit,
}

pub(super) struct Statement {
    pub output: Option<ValueId>,
    pub operation: Operation,
    pub inputs: Vec<ValueId>,
    /// What is left if it fails, in code that stops for the interpreter.
    pub stop: Option<Box<Stop>>,
}

pub(super) enum Operation {
    /// Where the next token starts.
    Start,
    /// Where the previous token ended.
    PreviousEnd,
    /// A minimum binding power, a context or a mode.
    Constant(usize),
    /// The one of these that its input, a context, is the index of.
    LookUp(Vec<usize>),
    /// Has the guards see the next token.
    Decide,
    /// A node start that equals no offset.
    Nowhere,
    /// The node start within this function, given its caller's.
    NodeStart(FunctionId),
    /// The span of a node, from its start, its end and the node start of the function.
    Span,
    /// The span of a child, from its start, its end and the parent's span.
    ChildSpan,
    /// Its input, if it has one, is the mode of the next token.
    Match {
        terminal: TerminalId,
        /// Whether a choice has just found it.
        is_known: bool,
    },
    /// Its inputs are the arguments after the depth. The minimum binding power is among them only if it is
    /// not the call's own.
    Call(Call),
    /// A reduction. Its inputs are the values and spans that the action needs, and last its own span, if
    /// needed.
    Build(AlternativeId),
    /// Adds the second input to the first, a list, in place.
    Push,
    Refuse(TerminalSet),
    /// Makes a variant for an [`Exit::Dispatch`], here or in a caller.
    Pack(VariantId),
    /// Pushes a frame for an [`Exit::Resume`].
    Suspend(VariantId),
    /// What the interpreter gives for the output's role: of the slot, or else the region, with this index.
    Receive(usize),
    /// These terminals, and those of any input.
    Union(TerminalSet),
    /// Fails unless the next token is among the terminals of its input.
    CheckToken,
    /// Fails if the function is nested too deep.
    CheckDepth,
    /// Notes a step, at this address, in the trail.
    Trail(TrailStep, u32),
    /// The index of the next entry of a tree, or else the one after its input.
    Index,
    /// Adds a node of this kind to a tree. Its inputs are its first index, and for a late one its end.
    Node {
        kind: u16,
        has_one_child: bool,
    },
}

#[derive(Clone, Copy)]
pub(super) enum TrailStep {
    Matched,
    Called,
    Returned,
}

/// The terminator of a block. Only a `Jump` may lead to a block with several predecessors.
pub(super) enum Exit {
    Jump(BlockId, Vec<ValueId>),
    Choice(Choice),
    /// Reads ahead for the test with this index, in any context. With a block for when it holds, and any for
    /// when it does not.
    Test(usize, Option<ValueId>, BlockId, Option<BlockId>),
    /// Unpacks a variant into the parameters of its block.
    Dispatch(ValueId, Vec<(VariantId, BlockId)>),
    /// Pops a frame and unpacks it in the same way, with a block for when there is none.
    Resume(Vec<(VariantId, BlockId)>, Option<BlockId>),
    Return(Option<ValueId>),
    Stop(Stop),
}

pub(super) struct Choice {
    pub arms: Vec<Arm>,
    pub otherwise: Option<BlockId>,
    /// The minimum binding power that arms check, and the function whose binding powers it indexes.
    pub min_power: Option<(ValueId, FunctionId)>,
}

pub(super) struct Arm {
    pub terminals: TerminalSet,
    pub checks_power: bool,
    pub block: BlockId,
}

impl Ssa {
    pub fn of(plan: &Plan<'_>, root: Root<'_>) -> Self {
        let mut ssa = construct::construct(plan, root);
        reducible::make_reducible(&mut ssa);
        simplify::remove_trivial_phis(&mut ssa);
        simplify::eliminate_dead_code(&mut ssa, plan.scope);
        ssa
    }

    fn successors(&self) -> graph::Graph<BlockId> {
        self.blocks.map(|block| match &block.exit {
            Exit::Jump(target, _) => vec![*target],
            Exit::Choice(choice) => {
                choice.arms.iter().map(|arm| arm.block).chain(choice.otherwise).collect::<Vec<_>>()
            }
            &Exit::Test(_, _, passed, failed) => [passed].into_iter().chain(failed).collect(),
            Exit::Dispatch(_, cases) => cases.iter().map(|&(_, block)| block).collect::<Vec<_>>(),
            Exit::Resume(cases, empty) => {
                cases.iter().map(|&(_, block)| block).chain(*empty).collect::<Vec<_>>()
            }
            Exit::Return(_) | Exit::Stop(_) => Vec::new(),
        })
    }

    /// A block whose exit is yet to be set.
    fn add_block(&mut self, parameters: Vec<ValueId>) -> BlockId {
        self.blocks.push(Block { parameters, statements: Vec::new(), exit: Exit::Return(None) })
    }

    /// New values with the same roles.
    fn fresh(&mut self, models: &[ValueId]) -> Vec<ValueId> {
        models.iter().map(|&model| self.values.push(self.values[model])).collect::<Vec<_>>()
    }
}

impl Exit {
    pub fn cases(&self) -> &[(VariantId, BlockId)] {
        match self {
            Self::Dispatch(_, cases) | Self::Resume(cases, _) => cases,
            Self::Jump(..) | Self::Choice(_) | Self::Test(..) | Self::Return(_) | Self::Stop(_) => &[],
        }
    }
}

impl Block {
    /// Every value that its statements and its exit read.
    fn reads(&self) -> impl Iterator<Item = ValueId> {
        let by_exit: &[ValueId] = match &self.exit {
            Exit::Jump(_, arguments) => arguments,
            Exit::Choice(Choice { min_power: Some((value, _)), .. }) | Exit::Dispatch(value, _) => {
                std::slice::from_ref(value)
            }
            Exit::Return(value) | Exit::Test(_, value, ..) => value.as_slice(),
            Exit::Choice(_) | Exit::Resume(..) | Exit::Stop(_) => &[],
        };
        let inputs = self.statements.iter().flat_map(|statement| &statement.inputs).chain(by_exit);
        inputs.copied().chain(self.stops().flat_map(Stop::reads))
    }

    pub fn stops(&self) -> impl Iterator<Item = &Stop> {
        let last = if let Exit::Stop(stop) = &self.exit { Some(stop) } else { None };
        self.statements.iter().filter_map(|statement| statement.stop.as_deref()).chain(last)
    }

    /// Makes it read `replacement(value)` in place of each value.
    fn replace_reads(&mut self, replacement: impl Fn(ValueId) -> ValueId) {
        let by_exit: &mut [ValueId] = match &mut self.exit {
            Exit::Jump(_, arguments) => arguments,
            Exit::Choice(Choice { min_power: Some((value, _)), .. }) | Exit::Dispatch(value, _) => {
                std::slice::from_mut(value)
            }
            Exit::Return(value) | Exit::Test(_, value, ..) => value.as_mut_slice(),
            Exit::Choice(_) | Exit::Resume(..) | Exit::Stop(_) => &mut [],
        };
        for value in self.statements.iter_mut().flat_map(|statement| &mut statement.inputs).chain(by_exit) {
            *value = replacement(*value);
        }
        let last = if let Exit::Stop(stop) = &mut self.exit { Some(stop) } else { None };
        for stop in
            self.statements.iter_mut().filter_map(|statement| statement.stop.as_deref_mut()).chain(last)
        {
            let slots =
                stop.slots.iter_mut().flat_map(|it| it.value.iter_mut().chain(it.span.iter_mut().flatten()));
            slots.chain(&mut stop.node_start).for_each(|value| *value = replacement(*value));
        }
    }
}

impl Stop {
    pub fn reads(&self) -> impl Iterator<Item = ValueId> {
        let slots =
            self.slots.iter().flat_map(|slot| slot.value.into_iter().chain(slot.span.into_iter().flatten()));
        slots.chain(self.node_start)
    }
}
