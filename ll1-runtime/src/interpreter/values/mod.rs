//! `recover_S`: the interpreter with a sink that runs the user's actions, and what it asks of generated code.

mod nodes;
mod sink;
mod stretches;

use super::input::{Input, Tokeniser};
use super::parser::parse;
use super::slots::Slots;
use super::tables::Tables;
use crate::buffered::Buffered;
use crate::error::Error;
use crate::error::action::Failure;
use crate::operands::child_span;
use crate::stack::Limits;
use crate::stretch::{Start, Stops, Stretch, Trail};
use crate::token_items::IntoToken;
use crate::tokens::Tokens;
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Range;
use nodes::{Nodes, Slot, Status};
use sink::Values;

/// The most copies of a value that an unoptimised call of an action with a few operands makes.
const VALUE_COPIES: usize = 20;

/// The entry rule's value if it has one, or `None` if it is invalid; and the errors.
pub type Recovered<V, E> = (Option<Option<Box<V>>>, Vec<Error<E>>);

/// What an [`ActionCall`] gives: `None` for a value that nobody uses. Values are boxed, so that the
/// interpreter's frames stay small however large they are.
type Built<V, E> = Result<Option<Box<V>>, Failure<E>>;

/// What the compiled code of `recover_S` works on.
pub type ValueStretch<'a, V, E> = Stretch<'a, Option<Box<V>>, ValueLog<E>>;

/// The user's tokens, as that code reads them.
pub type UserTokens<I, T> = Tokens<Buffered<I, T>, T>;

/// What that code writes as it reads.
pub struct ValueLog<E> {
    /// Its last steps.
    pub trail: Trail,
    /// The failure of an action, and the span of its node.
    pub failure: Option<(Failure<E>, Range<usize>)>,
}

/// A request for the value of a node. `V` has a variant for each type of value that the grammar uses.
pub struct ActionCall<'a, V> {
    /// The alternative to build, or the number of alternatives plus the rule whose `#[recover]` is to run.
    /// Beyond the rules come the guards, which give any value if they hold.
    pub number: usize,
    span: Range<usize>,
    children: &'a mut [Slot<V>],
}

impl<V> ActionCall<'_, V> {
    /// Calls `action` in a frame of its own. Otherwise one frame would hold the operands of all the actions.
    #[inline(never)]
    pub fn run<T>(mut self, action: impl FnOnce(&mut Self) -> T) -> T {
        action(&mut self)
    }

    /// The span of the node.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Takes the value of the alternative's symbol at `index`.
    pub fn take(&mut self, index: usize) -> Option<V> {
        self.children[index].value.take().map(|value| *value)
    }

    /// The token that a guard is to test.
    pub fn token(&self) -> Option<&V> {
        self.children[0].value.as_deref()
    }

    /// The span of the alternative's symbol at `index`.
    pub fn span_of(&self, index: usize) -> Range<usize> {
        let child = &self.children[index];
        if child.has_extent() {
            child.span.clone()
        } else {
            child_span(child.gap.end, child.gap.start, &self.span)
        }
    }
}

/// Hands the root's value to `unwrap`, in a frame that exists only if there is a value.
#[inline(never)]
pub fn unboxed<V, T>(root: Option<Box<V>>, unwrap: impl FnOnce(Option<V>) -> T) -> T {
    unwrap(root.map(|root| *root))
}

/// What generated code calls if a slot holds a value of another symbol than the machine promises.
#[cold]
pub fn wrong_slot() -> ! {
    unreachable!("ll1 has a bug: a value is not of its symbol's type")
}

/// A grammar's generated code, with its context.
trait Code<V, E> {
    fn build(&mut self, call: ActionCall<'_, V>) -> Built<V, E>;
    /// Whether `run` is worth calling: not once it has found too little stack.
    fn can_run(&self) -> bool;
    fn run(
        &mut self,
        start: Start,
        input: &mut Input<'_>,
        stops: &mut Stops<Option<Box<V>>>,
        log: &mut ValueLog<E>,
    );
}

/// The context, which both closures borrow in turn.
struct Closures<Context, Build, Run> {
    context: Context,
    build: Build,
    run: Option<Run>,
}

impl<V, E, Context, Build, Run> Code<V, E> for Closures<Context, Build, Run>
where
    Build: FnMut(&mut Context, ActionCall<'_, V>) -> Built<V, E>,
    Run: FnMut(&mut Context, Start, &mut Input<'_>, &mut Stops<Option<Box<V>>>, &mut ValueLog<E>),
{
    fn build(&mut self, call: ActionCall<'_, V>) -> Built<V, E> {
        (self.build)(&mut self.context, call)
    }

    fn can_run(&self) -> bool {
        self.run.is_some()
    }

    fn run(
        &mut self,
        start: Start,
        input: &mut Input<'_>,
        stops: &mut Stops<Option<Box<V>>>,
        log: &mut ValueLog<E>,
    ) {
        if let Some(run) = &mut self.run {
            run(&mut self.context, start, input, stops, log);
        }
        self.run.take_if(|_| !stops.has_started());
    }
}

/// Parses text with recovery. `build` runs an action, and `run` a stretch.
pub fn recover_text<'src, V, E, Context>(
    (tables, entry): (&Tables<'_>, u32),
    (tokeniser, text): (Tokeniser<'src>, &'src str),
    context: Context,
    build: impl FnMut(&mut Context, ActionCall<'_, V>) -> Built<V, E>,
    mut run: impl FnMut(&mut Context, ValueStretch<'_, V, E>),
) -> Recovered<V, E> {
    let run = |context: &mut _, start, input: &mut Input<'_>, stops: &mut _, log: &mut _| {
        run(context, Stretch::new(start, input, stops, log));
    };
    let code = &mut Closures { context, build, run: Some(run) };
    recover(tables, entry, Input::text(tokeniser, text), &RefCell::default(), code)
}

/// Like [`recover_text`], for the user's tokens. `wrap` gives the terminal of each and a value that holds it,
/// and `unwrap` takes it out again.
pub fn recover_tokens<T, V, E, Context, I: Iterator<Item: IntoToken<T>>>(
    (tables, entry): (&Tables<'_>, u32),
    (items, wrap, unwrap): (I, impl Fn(T) -> (u16, V), impl Fn(V) -> Option<T>),
    context: Context,
    build: impl FnMut(&mut Context, ActionCall<'_, V>) -> Built<V, E>,
    mut run: impl for<'a> FnMut(&mut Context, ValueStretch<'a, V, E>, &'a mut UserTokens<I, T>),
) -> Recovered<V, E> {
    let (tokens, queue) = (RefCell::new(Tokens::new(Buffered::new(items))), RefCell::new(VecDeque::new()));
    let input = Input::pulling(<I::Item as IntoToken<T>>::SPANNED, || {
        tokens.borrow_mut().pull_lexeme(|token| {
            let (terminal, value) = wrap(token);
            queue.borrow_mut().push_back(Box::new(value));
            terminal
        })
    });
    let run = |context: &mut _, start: Start, input: &mut Input<'_>, stops: &mut _, log: &mut _| {
        let tokens = &mut *tokens.borrow_mut();
        while let Some(lexeme) = input.queue.pop_back() {
            tokens.put_back_lexeme(lexeme, || unwrap(*queue.borrow_mut().pop_back()?));
        }
        tokens.resume(start.previous_end);
        run(context, Stretch::new(start, input, stops, log), tokens);
    };
    recover(tables, entry, input, &queue, &mut Closures { context, build, run: Some(run) })
}

fn recover<V, E>(
    tables: &Tables<'_>,
    entry: u32,
    mut input: Input<'_>,
    queue: &RefCell<VecDeque<Box<V>>>,
    code: &mut dyn Code<V, E>,
) -> Recovered<V, E> {
    let limits =
        Limits { max_depth: None, budget: None, statements: 0, values: VALUE_COPIES * size_of::<V>() };
    if !limits.allows_start() {
        let error = Error::too_deep(input.get(0).span.clone());
        return (None, input.locate(vec![error]));
    }
    let (previous_end, call_starts) = (input.start(), vec![input.get(0).span.start]);
    let nodes = Nodes { tables, code, errors: Vec::new(), stray: None };
    let (stops, log) = (Stops::new(), ValueLog { trail: Trail::new(), failure: None });
    let mut sink =
        Values { slots: Slots::new(), nodes, queue, previous_end, call_starts, skipped: None, stops, log };
    let finished = parse(tables, entry, &mut input, &mut sink);
    let root = sink.slots.stack.pop().filter(|root| finished && root.status == Status::Valid);
    // An action fails only once its node has ended, perhaps after later errors were reported. So the
    // errors are sorted, except the first, which must stay that of `parse_S`.
    if let [_, later @ ..] = &mut sink.nodes.errors[..] {
        later.sort_by_key(|error| error.span().start);
    }
    (root.map(|root| root.value), input.locate(sink.nodes.errors))
}
