//! Generates what a parser with tests needs: it hands the tokens to come to the runtime's `ReadAhead`, which
//! runs the recogniser or the grammar's bytecode on them.

use super::reader::{Reader, Source};
use super::recogniser;
use crate::user_tokens::identify;
use proc_macro2::TokenStream;

/// The parts of the parser for reading ahead. All are empty if it never does.
#[derive(Default)]
pub(super) struct ReadAhead {
    pub field: TokenStream,
    pub initial_value: TokenStream,
    /// `read_ahead`, which decides a test.
    pub method: TokenStream,
    /// Statements that move the input to the furthest failure, and make the local `expected` right for it.
    pub place_error: TokenStream,
}

/// How one kind of input is read ahead.
struct Access {
    /// The position of the next token.
    position: TokenStream,
    /// The next token.
    next: TokenStream,
    /// The token from the local `position` on, in `mode`.
    peek: TokenStream,
    /// Moves from `position` to `furthest`.
    skip: TokenStream,
}

impl ReadAhead {
    pub fn of(reader: &Reader<'_>) -> Self {
        if !reader.reads_ahead {
            return Self::default();
        }
        let (runtime, tables) = (reader.scope.runtime, reader.scope.item("Tables"));
        let Access { position, next, peek, skip } = Access::of(reader);
        let mode = if reader.scope.modes.is_some() { code!(self.input.mode) } else { code!(0) };
        let in_tree = reader.purpose.bytecode().is_some();
        let memory = if in_tree { code!(self.stretch.log.read_ahead) } else { code!(self.read_ahead) };
        let (name, arguments) = (reader.scope.item("Recogniser"), code!(&#tables.bytecode, test, next, peek));
        let holds = match recogniser::is_needed(reader.machine) {
            true => code!(#memory.holds_compiled(#arguments, (#name::LIMITS, #name::verdict))),
            false => code!({ #memory.pass(next.start); #memory.holds(#arguments) }),
        };
        let note = in_tree.then(|| code!(self.stretch.log.has_read_ahead(next.start);));
        Self {
            field: code!(read_ahead: #runtime::ReadAhead,),
            initial_value: code!(read_ahead: ::core::default::Default::default(),),
            method: code! {
                fn read_ahead(&mut self, test: #runtime::Question) -> ::core::primitive::bool {
                    let next = #next;
                    let peek: #runtime::Peek<'_> = &mut |position, mode| #peek;
                    let holds = #holds;
                    #note
                    holds
                }
            },
            place_error: code! {
                let mut expected = expected;
                if let #runtime::Fault::Unexpected = fault {
                    let (mode, position) = (#mode, #position);
                    let (mode, furthest) = self.read_ahead.place_modal_error((mode, position), &mut expected);
                    #skip
                }
            },
        }
    }
}

impl Access {
    fn of(reader: &Reader<'_>) -> Self {
        let (runtime, scanner, ahead) = (reader.scope.runtime, reader.scope.item("Scanner"), reader.ahead());
        let indexed = |position: TokenStream, peek: TokenStream, advance: TokenStream| Self {
            next: code!(#runtime::Peeked::indexed(#ahead, #position)),
            skip: code!(for _ in position..furthest { #advance; }),
            position,
            peek,
        };
        match &reader.source {
            _ if reader.is_queued() => {
                indexed(code!(self.stretch.input.index()), code!(self.stretch.input.peek(position)), code!())
            }
            Source::Text(_) if reader.is_filtered() => indexed(
                code!(self.filtered.last_index()),
                code!(self.filtered.peek(position)),
                code!(self.filtered.advance(&mut self.input)),
            ),
            Source::Text(_) if reader.scope.modes.is_some() => {
                let (lexicon, tables) = (reader.scope.item("Lexicon"), reader.scope.item("Tables"));
                let peek =
                    code!(#runtime::peek_in_mode(&#lexicon, #tables.guards, &mut self.input, position, mode));
                Self {
                    position: code!(self.input.start),
                    next: code!({
                        let (position, mode) = (self.input.start, self.input.mode);
                        let next = #peek;
                        let terminal = if #ahead == #runtime::REFUSED { #ahead } else { next.terminal };
                        #runtime::Peeked { terminal, ..next }
                    }),
                    peek,
                    skip: code!((self.input.start, self.input.mode) = (furthest, mode);),
                }
            }
            Source::Text(_) | Source::Queue | Source::Peeked => Self {
                position: code!(self.input.start),
                next: code!(self.input.peek_next(#scanner::piece)),
                peek: code!(self.input.peek(#scanner::piece, position)),
                skip: code!(self.input.start = furthest;),
            },
            Source::Tokens(tokens) => {
                let (identify, pull) =
                    (identify(reader.scope), tokens.pull(&code!(self.input), &code!(self.token)));
                let peek = code!(self.input.items.peek(position, #identify));
                indexed(code!(self.input.items.last_index()), peek, code!(self.ahead = #pull))
            }
        }
    }
}
