//! Prints a structured control-flow graph as nested Rust: `match`, `loop` and labelled blocks.
//!
//! It is the translation of Ramsey, *Beyond Relooper* (ICFP 2022): a walk of the dominator tree, in which a
//! back edge is a `continue` and an edge to a merge node is a `break`. SSA block parameters become the values
//! of labelled blocks, and mutable locals at loop headers.
//!
//! For exact error messages the parser records the terminals of each choice that it falls through. The walk
//! accumulates them at compile time, so that a run of choices on one token costs one store.

use super::Parser;
use super::enums::Enums;
use super::locals::Locals;
use super::plan::Root;
use super::ssa::{BlockId, Exit, Ssa, Statement, Structure, ValueId, VariantId};
use super::statements::Statements;
use crate::rust::{local, ticked};
use ll1_grammar::{Id, IdVec, TerminalSet};
use proc_macro2::TokenStream;

/// Where control goes when it falls off the end of the code being written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tail {
    Nowhere,
    /// To this block, whose parameters take the code's value.
    Join(BlockId),
    /// Back to the header of this loop.
    Repeat(BlockId),
}

pub(super) struct Body<'a, 'p> {
    ssa: &'a Ssa,
    structure: Structure,
    pub statements: Statements<'a, 'p>,
    /// The loops that are being written.
    open_loops: Vec<BlockId>,
    /// The loop that a block directly follows, if any: breaking that loop leads to it.
    follows_loop: IdVec<BlockId, Option<BlockId>>,
    is_broken_to: IdVec<BlockId, bool>,
    /// Whether the label of the loop at a block is used.
    has_label: IdVec<BlockId, bool>,
}

impl<'a, 'p> Body<'a, 'p> {
    /// The names of the function's parameters, and its statements.
    pub fn write(
        parser: &'a mut Parser<'p>,
        ssa: &'a Ssa,
        root: Root<'_>,
    ) -> (Vec<TokenStream>, TokenStream) {
        let structure = Structure::of(ssa);
        let mut follows_loop = ssa.blocks.map(|_| None);
        for (head, placement) in structure.0.entries() {
            if let Some(&first) = placement.exits.first() {
                follows_loop[first] = Some(head);
            }
        }
        let locals = Locals::new(
            parser.plan.scope,
            ssa,
            structure.0.entries().filter(|(_, it)| it.is_loop).map(|(head, _)| head),
        );
        let recursion = if let Root::Recursion(id) = root { Some(id) } else { None };
        let statements =
            Statements { enums: Enums::of(parser.plan.scope, ssa), parser, ssa, locals, recursion };
        let (is_broken_to, has_label) = (ssa.blocks.map(|_| false), ssa.blocks.map(|_| false));
        let mut body = Self {
            ssa,
            structure,
            statements,
            open_loops: Vec::new(),
            follows_loop,
            is_broken_to,
            has_label,
        };
        let entry = BlockId::new(0);
        let parameters = ssa.blocks[entry]
            .parameters
            .iter()
            .map(|&it| body.statements.locals.binding(it))
            .collect::<Vec<_>>();
        let (enums, code) = (
            body.statements.enums.declarations.clone(),
            body.tree(entry, TerminalSet::default(), Tail::Nowhere),
        );
        let code = body.statements.with_unwinding(code);
        (parameters, code!(#enums #code))
    }

    /// A block and all that it dominates. `passed_up` holds the terminals of the choices that were fallen
    /// through at this token, and that are not yet recorded as expected.
    fn tree(&mut self, id: BlockId, passed_up: TerminalSet, tail: Tail) -> TokenStream {
        if !self.structure.0[id].is_loop {
            return self.block(id, passed_up, tail);
        }
        self.open_loops.push(id);
        let inner = self.block(id, TerminalSet::default(), Tail::Repeat(id));
        self.open_loops.pop();
        let report = self.statements.report(&passed_up);
        let label = self.has_label[id].then(|| label("repeat", id)).into_iter();
        let whole =
            self.followed_by(code!(#(#label:)* loop { #inner }), &self.structure.0[id].exits.clone(), tail);
        code!(#report #whole)
    }

    fn block(&mut self, id: BlockId, mut passed_up: TerminalSet, tail: Tail) -> TokenStream {
        let block = &self.ssa.blocks[id];
        let returned = block.statements.last().filter(|last| {
            last.output.is_some()
                && last.stop.is_none()
                && matches!(block.exit, Exit::Return(value) if value == last.output)
        });
        let jump_argument =
            block.statements.last().filter(|last| self.is_only_jump_argument(last, &block.exit));
        let others =
            &block.statements[..block.statements.len() - usize::from(returned.or(jump_argument).is_some())];
        let statements = others.iter().map(|it| self.statements.write(it, &mut passed_up));
        let statements = code!(#(#statements)*);
        if let Some(last) = returned {
            let last = self.statements.write_return(last, passed_up);
            return code!(#statements #last);
        }
        if let Some(last) = jump_argument {
            self.statements.write_where_used(last);
        }
        let joins = self.structure.0[id].joins.clone();
        let exit = self.exit(&block.exit, passed_up, joins.first().map_or(tail, |&first| Tail::Join(first)));
        let rest = self.followed_by(exit, &joins, tail);
        code!(#statements #rest)
    }

    /// Whether the value of a block's `last` statement has one use, as an argument of its jump.
    fn is_only_jump_argument(&self, last: &Statement, exit: &Exit) -> bool {
        let Exit::Jump(target, arguments) = exit else { return false };
        // The first value of a loop's parameter may be read within the loop too.
        let enters_loop = self.structure.0[*target].is_loop && !self.open_loops.contains(target);
        let uses = arguments.iter().filter(|&&argument| Some(argument) == last.output).count();
        uses == 1 && !enters_loop && !self.statements.can_fail(last)
    }

    /// `code`, and then each of `blocks`, which it can break to.
    fn followed_by(&mut self, mut code: TokenStream, blocks: &[BlockId], tail: Tail) -> TokenStream {
        for (index, &id) in blocks.iter().enumerate() {
            let parameters = &self.ssa.blocks[id].parameters;
            if self.is_broken_to[id] && self.follows_loop[id].is_none() {
                let label = label("join", id);
                code = code!(#label: { #code });
            } else if index > 0 || self.follows_loop[id].is_none() && !parameters.is_empty() {
                code = code!({ #code });
            }
            let pattern = self.statements.locals.bindings(parameters);
            let binding = (!parameters.is_empty()).then(|| code!(let #pattern =));
            let next = blocks.get(index + 1).map_or(tail, |&next| Tail::Join(next));
            let rest = self.tree(id, TerminalSet::default(), next);
            code = code!(#binding #code; #rest);
        }
        code
    }

    fn exit(&mut self, exit: &Exit, passed_up: TerminalSet, tail: Tail) -> TokenStream {
        let runtime = self.statements.parser.plan.scope.runtime;
        match exit {
            Exit::Jump(target, arguments) => self.jump(*target, arguments, passed_up, tail),
            Exit::Choice(choice) => self.choice(choice, &passed_up, tail),
            &Exit::Test(test, context, passed, failed) => {
                let context =
                    context.map_or_else(|| code!(0), |context| self.statements.locals.name(context));
                let (test, has_rival) = (crate::rust::number(test), failed.is_some());
                let passed = self.jump(passed, &[], passed_up.clone(), tail);
                let failed = match failed {
                    Some(failed) => self.jump(failed, &[], passed_up, tail),
                    None => self.statements.reject(None),
                };
                let question = code!((#test, #has_rival, #context as ::core::primitive::u16));
                code!(if self.read_ahead(#question) { #passed } else { #failed })
            }
            Exit::Dispatch(packed, cases) => {
                let packed = self.statements.locals.name(*packed);
                let arms = self
                    .cases(cases, &passed_up, tail)
                    .into_iter()
                    .map(|(pattern, code)| code!(#pattern => { #code }));
                code!(match #packed { #(#arms)* })
            }
            &Exit::Resume(_, Some(empty)) if self.ssa.frames.is_empty() => {
                self.jump(empty, &[], passed_up, tail)
            }
            Exit::Resume(cases, empty) => {
                let is_exhaustive = empty.is_some() && cases.len() == self.ssa.frames.len();
                let other = (!is_exhaustive)
                    .then(|| code!(_ => ::core::unreachable!("a frame waits for another rule"),));
                let (patterns, arms): (Vec<_>, Vec<_>) =
                    self.cases(cases, &passed_up, tail).into_iter().unzip();
                let empty = empty.map(|empty| self.jump(empty, &[], passed_up, tail)).into_iter();
                code! {
                    match frames.pop() {
                        #(::core::option::Option::Some(#patterns) => { #arms })*
                        #(::core::option::Option::None => { #empty })*
                        #other
                    }
                }
            }
            Exit::Return(value) => {
                let (report, value) =
                    (self.statements.report(&passed_up), self.statements.locals.names(value.as_slice()));
                code!(#report return #runtime::Ok(#value))
            }
            Exit::Stop(stop) => self.statements.stop(stop),
        }
    }

    fn cases(
        &mut self,
        cases: &[(VariantId, BlockId)],
        passed_up: &TerminalSet,
        tail: Tail,
    ) -> Vec<(TokenStream, TokenStream)> {
        let case = |&(variant, block): &(VariantId, BlockId)| {
            let (parameters, entered) = (&self.ssa.blocks[block].parameters, self.statements.locals.enter());
            let (name, fields) =
                (self.statements.variant(variant), self.statements.locals.bindings(parameters));
            let code = self.jump(block, parameters, passed_up.clone(), tail);
            self.statements.locals.leave(entered);
            (code!(#name(#fields)), code)
        };
        cases.iter().map(case).collect::<Vec<_>>()
    }

    pub fn jump(
        &mut self,
        target: BlockId,
        arguments: &[ValueId],
        passed_up: TerminalSet,
        tail: Tail,
    ) -> TokenStream {
        let locals = &self.statements.locals;
        let pairs = self.ssa.blocks[target].parameters.iter().copied().zip(arguments.iter().copied());
        let (changed, values): (Vec<_>, Vec<_>) =
            pairs.filter(|(parameter, argument)| parameter != argument).unzip();
        let repeats = self.open_loops.contains(&target);
        if !repeats && !self.structure.0[target].is_hoisted {
            let (pattern, values) = (locals.bindings(&changed), locals.names(&values));
            let binding = (!changed.is_empty()).then(|| code!(let #pattern = #values;));
            let code = self.tree(target, passed_up, tail);
            return code!(#binding #code);
        }
        let (report, locals) = (self.statements.report(&passed_up), &self.statements.locals);
        if repeats {
            let (places, values, label) =
                (locals.names(&changed), locals.names(&values), label("repeat", target));
            let assignment = (!changed.is_empty()).then(|| code!(#places = #values;));
            let jump = (tail != Tail::Repeat(target)).then(|| code!(continue #label));
            self.has_label[target] |= jump.is_some();
            return code!(#report #assignment #jump);
        }
        let values = (!arguments.is_empty()).then(|| locals.names(arguments));
        if tail == Tail::Join(target) {
            return code!(#report #values);
        }
        self.is_broken_to[target] = true;
        self.follows_loop[target].into_iter().for_each(|head| self.has_label[head] = true);
        let label =
            self.follows_loop[target].map_or_else(|| label("join", target), |head| label("repeat", head));
        code!(#report break #label #values)
    }
}

fn label(word: &str, block: BlockId) -> TokenStream {
    ticked(&local(&format!("{word}{}", block.index())))
}
