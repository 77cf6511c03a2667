//! What a parser reads, and the code that declares, opens and inspects that.

use super::plan::{Purpose, is_small};
use crate::scanner::{ModalScanner, Scanner};
use crate::scope::Scope;
use crate::usage::Usage;
use crate::user_tokens::{UserTokens, identify};
use ll1_frontend::program::Input;
use ll1_grammar::TerminalSet;
use ll1_lexer::Automaton;
use ll1_modes::Scanners;
use ll1_rewrite::machine::Machine;
use proc_macro2::TokenStream;

pub(super) enum Source<'a> {
    Text(Box<Scanner<'a>>),
    Tokens(UserTokens<'a>),
    /// The terminals and spans of the user's tokens, in the interpreter's queue.
    Queue,
    /// The tokens that another parser has yet to consume.
    Peeked,
}

pub(super) struct Reader<'a> {
    pub scope: &'a Scope<'a>,
    pub machine: &'a Machine,
    pub purpose: Purpose<'a>,
    pub source: Source<'a>,
    /// The scanners of the lexer's modes, if it has any.
    modal: Option<ModalScanner<'a>>,
    /// Whether each match says in which mode the next token is read.
    pub takes_modes: bool,
    /// Whether the parser has tests that it hands to the runtime, so that tokens must be able to wait.
    pub reads_ahead: bool,
    /// Whether the parser is small enough for each step to have its own copy of the code.
    pub is_small: bool,
}

impl<'a> Reader<'a> {
    pub fn new(
        scope: &'a Scope<'a>,
        usage: &'a Usage,
        machine: &'a Machine,
        purpose: Purpose<'a>,
        (automaton, scanners): (Option<&'a Automaton>, Option<&'a Scanners>),
    ) -> Self {
        let reads_ahead = machine.reads_ahead() && matches!(purpose, Purpose::Parse | Purpose::Tree(_));
        let is_small = is_small(machine);
        let reader = |source, modal, takes_modes| Self {
            scope,
            machine,
            purpose,
            source,
            modal,
            takes_modes,
            reads_ahead,
            is_small,
        };
        let patterns = match (&scope.program.input, purpose) {
            (_, Purpose::ReadAhead) => return reader(Source::Peeked, None, scope.modes.is_some()),
            (Input::Text(patterns), _) => patterns,
            (Input::Tokens { .. }, Purpose::Tree(_)) => return reader(Source::Queue, None, false),
            (Input::Tokens { patterns, .. }, _) => {
                return reader(Source::Tokens(UserTokens { scope, usage, patterns }), None, false);
            }
        };
        let modal = scope.modes.zip(scanners).map(|(modes, scanners)| ModalScanner {
            scope,
            modes,
            scanners,
            patterns,
        });
        let (scanner, takes_modes) = match &modal {
            // All eager scanners give the same codes, so any can speak for them.
            Some(modal) => modal.lazy().map_or_else(|| (modal.eager(0), true), |only| (only, false)),
            None => {
                let automaton = automaton.expect("a program that reads text has an automaton");
                let scanner = Scanner::new(automaton, patterns, &scope.item("Scanner"), scope.runtime);
                (if scope.program.filter.is_some() { scanner.eager() } else { scanner }, false)
            }
        };
        reader(Source::Text(Box::new(scanner)), modal, takes_modes)
    }

    /// Whether the parser keeps the last terminal, which says what labels a message may use. A text is read
    /// again for that.
    pub fn keeps_previous(&self) -> bool {
        matches!((self.purpose, &self.source), (Purpose::Parse, Source::Tokens(_)))
            && self.scope.program.labels.iter().any(|(symbol, _)| symbol.rule().is_some())
    }

    /// The parameter, and the argument, for the mode of the next token.
    pub fn mode(&self) -> (Option<TokenStream>, Option<TokenStream>) {
        self.takes_modes.then(|| (code!(mode: ::core::primitive::usize), code!(mode))).unzip()
    }

    pub fn is_filtered(&self) -> bool {
        self.scope.program.filter.is_some()
    }

    /// Whether it takes its tokens from the interpreter's queue.
    pub fn is_queued(&self) -> bool {
        self.purpose.bytecode().is_some() && (self.is_filtered() || matches!(self.source, Source::Queue))
    }

    /// Whether the scanner leaves some tokens to the parser, so that a code is not a terminal.
    pub fn is_lazy(&self) -> bool {
        matches!(&self.source, Source::Text(scanner) if scanner.is_lazy())
    }

    /// Whether the parser asks guards. A recogniser gets tokens that they have seen.
    pub fn has_guards(&self) -> bool {
        !self.scope.program.guards.is_empty() && !matches!(self.source, Source::Peeked)
    }

    /// The scanner, or the enum of tokens.
    pub fn items(&self) -> TokenStream {
        match &self.source {
            Source::Text(scanner) => {
                let (name, methods) = (
                    self.scope.item("Scanner"),
                    match &self.modal {
                        Some(modal) if self.takes_modes => modal.methods(),
                        _ => scanner.methods(),
                    },
                );
                let lexicon = self.modal.as_ref().map(ModalScanner::lexicon);
                let scan = self.scope.exposes_tokens().then(|| scanner.eager_function());
                let methods = self.scope.shielded_items(&code!(#methods #scan));
                code!(struct #name; #methods #lexicon)
            }
            Source::Tokens(tokens) => tokens.items(),
            Source::Queue | Source::Peeked => TokenStream::new(),
        }
    }

    /// The type parameter of the parser, and its bound.
    pub fn generic(&self) -> Option<(TokenStream, TokenStream)> {
        let (runtime, token_type) = (self.scope.runtime, self.scope.input_type());
        let bound = code!(: ::core::iter::Iterator<Item: #runtime::IntoToken<#token_type>>);
        matches!(self.source, Source::Tokens(_)).then(|| (code!(__Ll1Input), bound))
    }

    /// The parser's fields for its input.
    pub fn fields(&self) -> TokenStream {
        let (runtime, token_type) = (self.scope.runtime, self.scope.input_type());
        let items = if self.reads_ahead {
            code!(#runtime::Buffered<__Ll1Input, #token_type>)
        } else {
            code!(__Ll1Input)
        };
        let stops = self.purpose.bytecode().is_some();
        let tokens = match stops {
            true => code!(&'__ll1 mut #runtime::UserTokens<__Ll1Input, #token_type>),
            false => code!(#runtime::Tokens<#items, #token_type>),
        };
        let mut fields = match &self.source {
            Source::Tokens(_) => {
                code!(input: #tokens, ahead: ::core::primitive::u16, token: ::core::option::Option<#token_type>,)
            }
            _ if stops => code!(input: #runtime::Text<'src>,),
            Source::Text(_) if self.modal.is_some() => {
                code!(input: #runtime::Text<'src>, entry: ::core::primitive::u32,)
            }
            Source::Text(_) if self.is_filtered() => {
                code!(input: #runtime::Text<'src>, filtered: #runtime::Filtered<'src>,)
            }
            _ => code!(input: #runtime::Text<'src>,),
        };
        fields.extend(self.keeps_previous().then(|| code!(previous: ::core::primitive::u16,)));
        fields
    }

    /// Statements that make a local for each of [`Self::fields`] from the entry point's `input`, with the
    /// first token ahead, and the list of those locals. With modes, `entry` is the index of the entry point.
    /// A parser of stretches has the local `stretch`.
    pub fn open(&self) -> (TokenStream, TokenStream) {
        let (runtime, scanner, token_type) =
            (self.scope.runtime, self.scope.item("Scanner"), self.scope.input_type());
        let stops = self.purpose.bytecode().is_some();
        let (statements, mut fields) = match &self.source {
            Source::Tokens(tokens) => {
                let pull = tokens.pull(&code!(input), &code!(token));
                let items =
                    if self.reads_ahead { code!(#runtime::Buffered::new(input)) } else { code!(input) };
                let input =
                    (!stops).then(|| code!(let mut input = #runtime::Tokens::<_, #token_type>::new(#items);));
                (
                    code!(#input let mut token = ::core::option::Option::None; let ahead = #pull;),
                    code!(input, ahead, token,),
                )
            }
            _ if self.is_queued() => (code!(let input = stretch.open(input);), code!(input,)),
            _ if stops => {
                let (_, mode) = self.mode();
                let statements = code! {
                    let mut input = stretch.open(input);
                    let (start, mode) = (input.start, input.mode as ::core::primitive::usize);
                    #scanner::advance(&mut input, start, #mode);
                };
                (statements, code!(input,))
            }
            Source::Text(_) if self.modal.is_some() => {
                let (lexicon, (_, mode)) = (self.scope.item("Lexicon"), self.mode());
                let statements = code! {
                    let mut input = #lexicon.open(input, entry as ::core::primitive::usize);
                    let (start, mode) = (input.start, input.mode as ::core::primitive::usize);
                    #scanner::advance(&mut input, start, #mode);
                };
                (statements, code!(input, entry,))
            }
            Source::Text(_) if self.is_filtered() => {
                let filtered = self.scope.filtered();
                let statements = code! {
                    let mut filtered = #filtered;
                    let mut input = #runtime::Text::new(input);
                    filtered.advance(&mut input);
                };
                (statements, code!(input, filtered,))
            }
            _ => {
                let statements = code! {
                    let mut input = #runtime::Text::new(input);
                    let start = input.start;
                    #scanner::advance(&mut input, start);
                };
                (statements, code!(input,))
            }
        };
        fields.extend(self.keeps_previous().then(|| code!(previous: 0,)));
        (statements, fields)
    }

    /// What a choice branches on.
    pub fn ahead(&self) -> TokenStream {
        self.ahead_in(&code!(self))
    }

    pub fn ahead_in(&self, parser: &TokenStream) -> TokenStream {
        match self.source {
            Source::Tokens(_) => code!(#parser.ahead),
            _ => code!(#parser.input.ahead),
        }
    }

    /// Where the previous token ended.
    pub fn previous_end(&self) -> TokenStream {
        match self.source {
            Source::Tokens(_) => code!(self.input.previous_end()),
            _ => code!(self.input.previous_end),
        }
    }

    /// The terminals that a choice identifies by their first byte, and that may yet prove malformed. That
    /// matters only to what is expected.
    pub fn unscanned(&self) -> TerminalSet {
        let (Source::Text(scanner), Purpose::Parse) = (&self.source, self.purpose) else {
            return TerminalSet::default();
        };
        let terminals = self.scope.program.grammar.terminals.ids().skip(1);
        terminals.filter(|&terminal| scanner.end(terminal, &code!()).can_fail).collect()
    }

    /// A statement that poisons the lookahead: afterwards it matches no terminal.
    pub fn poison(&self) -> TokenStream {
        let (ahead, runtime) = (self.ahead(), self.scope.runtime);
        code!(#ahead = #runtime::REFUSED;)
    }

    /// The error, made of the locals `expected` and `fault`.
    pub fn error(&self) -> TokenStream {
        let (runtime, scanner) = (self.scope.runtime, self.scope.item("Scanner"));
        let vocabulary = self.scope.item("Vocabulary");
        if self.modal.is_some() {
            let (tables, lexicon) = (self.scope.item("Tables"), self.scope.item("Lexicon"));
            return code! {
                let (entry, text) = (self.entry, self.input.text);
                let tokens = #runtime::Steered::new(#tables.bytecode, #tables.guards, &#lexicon, entry, text);
                let place = (self.input.mode, self.input.start);
                #runtime::modal_error(&#vocabulary, tokens, place, &expected, fault)
            };
        }
        let labels = self
            .keeps_previous()
            .then(|| code!(let expected = #vocabulary.with_labels(&expected, self.previous);));
        let error = match self.source {
            Source::Text(_) if self.is_filtered() => code! {
                let cursor = (&self.input, &self.filtered);
                #runtime::filtered_error(&#vocabulary, #scanner::piece, cursor, &expected, fault)
            },
            Source::Text(_) => code! {
                #runtime::text_error(&#vocabulary, #scanner::piece, self.input.text, self.input.start, &expected, fault)
            },
            _ => {
                let identify = identify(self.scope);
                // A refused token is still held, and is named in the message.
                code! {
                    let found = match (self.ahead, &self.token) {
                        (#runtime::REFUSED, ::core::option::Option::Some(token)) => #identify(token),
                        (ahead, _) => ahead,
                    };
                    self.input.error(&#vocabulary, found, &expected, fault)
                }
            }
        };
        code!(#labels #error)
    }
}
