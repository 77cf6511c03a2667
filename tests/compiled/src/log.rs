//! The input of the generated parsers, and the log in which their actions record each call.

use ll1_oracle::{Grammar, Rng};
use std::ops::Range;

/// One input, as text and as tokens with the same spans.
pub struct Input {
    pub text: String,
    pub kinds: Vec<usize>,
    pub spans: Vec<Range<usize>>,
}

/// A token. It is not `Clone`, so a parser that copies one does not compile.
pub struct Token {
    pub kind: usize,
    start: usize,
}

/// What an action returns: the index of its event. Like `Token`, it is not `Clone`.
pub struct Node<const RULE: usize>(usize);

/// A token by its offset, or a node by the number of its event.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Token(usize),
    Node(usize),
}

/// One run of an action.
#[derive(Debug, PartialEq)]
pub struct Event<Span> {
    pub alternative: usize,
    /// What its bindings held.
    pub parts: Vec<Part>,
    /// The span of each binding, then its own.
    pub spans: Vec<Span>,
}

/// The parsers' context.
pub struct Log {
    pub events: Vec<Event<Range<usize>>>,
    /// The index of the first event at which a fallible action fails.
    failing_action: usize,
    text_address: usize,
}

/// A value that a binding can hold, flattened to its tokens and nodes.
pub trait Value {
    fn parts(&self, log: &Log) -> Vec<Part>;
}

impl Input {
    pub fn new(grammar: &Grammar, kinds: Vec<usize>, rng: &mut Rng) -> Self {
        let (mut text, mut spans) = (" ".repeat(rng.usize(..2)), Vec::new());
        for word in kinds.iter().map(|&kind| grammar.text(kind)) {
            spans.push(text.len()..text.len() + word.len());
            text += word;
            text += [" ", " ", "  ", "\n", "\r\n\t"][rng.usize(..5)];
        }
        text.truncate(if rng.bool() { text.trim_end().len() } else { text.len() });
        Self { text, kinds, spans }
    }

    pub fn tokens(&self) -> Vec<(Token, Range<usize>)> {
        let token =
            |(&kind, span): (&usize, &Range<usize>)| (Token { kind, start: span.start }, span.clone());
        self.kinds.iter().zip(&self.spans).map(token).collect()
    }
}

impl Log {
    pub fn new(input: &Input, failing_action: usize) -> Self {
        Self { events: Vec::new(), failing_action, text_address: input.text.as_ptr().addr() }
    }

    pub fn record<const RULE: usize>(
        &mut self,
        alternative: usize,
        values: &[&dyn Value],
        spans: &[Range<usize>],
    ) -> Node<RULE> {
        self.events.push(Event { alternative, parts: self.parts(values), spans: spans.to_vec() });
        Node(self.events.len() - 1)
    }

    pub fn try_record<const RULE: usize>(
        &mut self,
        alternative: usize,
        values: &[&dyn Value],
        spans: &[Range<usize>],
    ) -> Result<Node<RULE>, &'static str> {
        let node = self.record(alternative, values, spans);
        if node.0 < self.failing_action { Ok(node) } else { Err("this action was chosen to fail") }
    }

    /// Drops the events after that of the first action that failed.
    pub fn forget_after_failure(&mut self) {
        self.events.truncate(self.failing_action.saturating_add(1));
    }

    pub fn parts(&self, values: &[&dyn Value]) -> Vec<Part> {
        values.iter().flat_map(|value| value.parts(self)).collect()
    }
}

impl Value for Token {
    fn parts(&self, _: &Log) -> Vec<Part> {
        vec![Part::Token(self.start)]
    }
}

impl Value for &str {
    fn parts(&self, log: &Log) -> Vec<Part> {
        vec![Part::Token(self.as_ptr().addr() - log.text_address)]
    }
}

impl<const RULE: usize> Value for Node<RULE> {
    fn parts(&self, _: &Log) -> Vec<Part> {
        vec![Part::Node(self.0)]
    }
}

impl<T: Value> Value for Option<T> {
    fn parts(&self, log: &Log) -> Vec<Part> {
        self.iter().flat_map(|value| value.parts(log)).collect()
    }
}

impl<T: Value> Value for Vec<T> {
    fn parts(&self, log: &Log) -> Vec<Part> {
        self.iter().flat_map(|value| value.parts(log)).collect()
    }
}

impl Value for () {
    fn parts(&self, _: &Log) -> Vec<Part> {
        Vec::new()
    }
}

impl<A: Value, B: Value> Value for (A, B) {
    fn parts(&self, log: &Log) -> Vec<Part> {
        log.parts(&[&self.0, &self.1])
    }
}

impl<A: Value, B: Value, C: Value> Value for (A, B, C) {
    fn parts(&self, log: &Log) -> Vec<Part> {
        log.parts(&[&self.0, &self.1, &self.2])
    }
}
