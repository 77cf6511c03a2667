//! The grammar model: plain BNF with precedence levels and markers, and the origin of each helper rule.

use crate::{AlternativeId, IdVec, LevelId, Place, RuleId, TerminalId};

/// A context-free grammar.
///
/// `?`, `*`, `+`, lists and groups are already helper rules: see [`Origin`].
#[derive(Clone, Debug)]
pub struct Grammar {
    /// The terminals, starting with [`TerminalId::END`].
    pub terminals: IdVec<TerminalId, Terminal>,
    /// The rules.
    pub rules: IdVec<RuleId, Rule>,
    /// The alternatives of all rules.
    pub alternatives: IdVec<AlternativeId, Alternative>,
    /// The precedence levels, loosest first.
    pub levels: IdVec<LevelId, Level>,
    /// The rules that a parse can start from. The end of input follows each.
    pub entries: Vec<RuleId>,
    /// Whether the grammar must be LL(1) as written.
    pub strict: bool,
}

/// A kind of token.
#[derive(Clone, Debug)]
pub struct Terminal {
    /// As spelled in the grammar, with its quotes if it has any.
    pub name: String,
    /// Its line in the precedence table.
    pub level: Option<LevelId>,
}

/// A nonterminal.
#[derive(Clone, Debug)]
pub struct Rule {
    /// As spelled in the grammar. A helper is named by the text it stands for, such as `Item*`.
    pub name: String,
    /// What the user wrote to get this rule.
    pub origin: Origin,
    /// Its name where it is defined, or the first use of a helper.
    pub place: Place,
    /// Its alternatives, in the order written.
    pub alternatives: Vec<AlternativeId>,
    /// Set if it stands for `&X` or `!X`. It is then a [`Origin::Group`] whose only alternative is empty.
    pub predicate: Option<Predicate>,
}

/// A syntactic predicate: a condition on the tokens that come next.
#[derive(Clone, Copy, Debug)]
pub struct Predicate {
    /// What the rest of the input must start with, or must not.
    pub subject: RuleId,
    /// Whether it is `!X`.
    pub is_negative: bool,
}

/// What a rule stands for in the user's source.
///
/// Helpers of the same shape must be one rule: only then can alternatives that start with the same
/// list be factored. The uses of a helper are told apart by [`Alternative::symbol_places`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// A rule of the user's, or an instance of one with parameters.
    Written,
    /// `( a b | c )`.
    Group,
    /// `X?`, which is `X | ()`. Also `X*` and `X ** s`, which are `List | ()`.
    Optional,
    /// `X+` and `X ++ s`, which are `ListStart X`.
    ///
    /// Lists are left-recursive so that each element is reduced before the next one starts, and have
    /// a rule for their start so that `X` appears once in the generated code.
    List,
    /// What stands before an element of a list: `List s | ()`, or `List | ()` with no separator.
    ListStart,
}

/// A terminal or a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A terminal.
    Terminal(TerminalId),
    /// A rule.
    Rule(RuleId),
}

/// One way to match a rule.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// The rule that it belongs to.
    pub rule: RuleId,
    /// What it matches.
    pub symbols: Vec<Symbol>,
    /// Where each symbol is written.
    pub symbol_places: Vec<Place>,
    /// Where the alternative is written, without its action.
    pub place: Place,
    /// Whether user code runs when it is matched. Such code must run in order.
    pub has_action: bool,
    /// The marker that makes it win conflicts.
    ///
    /// `#[greedy]` marks the helper alternatives that continue: the first of an `Optional` and of a
    /// `ListStart`. `#[prefer]` marks its own alternative, and acts as `#[greedy]` on the options and
    /// loops that can end it.
    pub prefer: Option<Place>,
    /// The `#[try]` that lets the parser read it ahead. On an option or a list it marks what `#[greedy]`
    /// does.
    pub tried: Option<Place>,
    /// The level that `#[prec]` gives it, and that marker.
    pub precedence: Option<(LevelId, Place)>,
}

/// A point in an alternative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The alternative.
    pub alternative: AlternativeId,
    /// How many of its symbols stand before the point.
    pub dot: usize,
}

/// A line of the precedence table.
#[derive(Clone, Debug)]
pub struct Level {
    /// How operators of this level group among themselves.
    pub associativity: Associativity,
    /// Where the line is written.
    pub place: Place,
}

/// How `a op b op c` groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// `(a op b) op c`.
    Left,
    /// `a op (b op c)`.
    Right,
    /// It is an error.
    None,
    /// It stays a conflict, as with Bison's `%precedence`. The macro has no word for this.
    Unspecified,
}

impl Default for Grammar {
    fn default() -> Self {
        let end = Terminal { name: "end of input".into(), level: None };
        Self {
            terminals: [end].into_iter().collect(),
            rules: IdVec::default(),
            alternatives: IdVec::default(),
            levels: IdVec::default(),
            entries: Vec::new(),
            strict: false,
        }
    }
}

impl Grammar {
    /// Adds a terminal that has no precedence.
    pub fn add_terminal(&mut self, name: impl Into<String>) -> TerminalId {
        self.terminals.push(Terminal { name: name.into(), level: None })
    }

    /// Adds a rule that has no alternatives yet.
    pub fn add_rule(&mut self, name: impl Into<String>, origin: Origin, place: Place) -> RuleId {
        self.rules.push(Rule { name: name.into(), origin, place, alternatives: Vec::new(), predicate: None })
    }

    /// Adds an alternative with no action and no markers, all of it written at `place`.
    pub fn add_alternative(&mut self, rule: RuleId, symbols: Vec<Symbol>, place: Place) -> AlternativeId {
        let symbol_places = vec![place; symbols.len()];
        let alternative = Alternative {
            rule,
            symbols,
            symbol_places,
            place,
            has_action: false,
            prefer: None,
            tried: None,
            precedence: None,
        };
        let id = self.alternatives.push(alternative);
        self.rules[rule].alternatives.push(id);
        id
    }

    /// The alternatives of `rule`, with their ids.
    pub fn alternatives_of(&self, rule: RuleId) -> impl Iterator<Item = (AlternativeId, &Alternative)> {
        self.rules[rule].alternatives.iter().map(|&id| (id, &self.alternatives[id]))
    }

    /// The rule that `alternative` belongs to.
    pub fn rule_of(&self, alternative: AlternativeId) -> &Rule {
        &self.rules[self.alternatives[alternative].rule]
    }

    /// The name of `symbol`, as the user spells it.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal].name,
            Symbol::Rule(rule) => &self.rules[rule].name,
        }
    }

    /// For each rule, the rules that its alternatives mention, or the subject of its predicate.
    pub fn mentions(&self) -> IdVec<RuleId, Vec<RuleId>> {
        self.rules.map(|rule| {
            let symbols = rule.alternatives.iter().flat_map(|&id| &self.alternatives[id].symbols);
            symbols.filter_map(|symbol| symbol.rule()).chain(rule.predicate.map(|it| it.subject)).collect()
        })
    }

    /// The rules that are parsed with nothing after them: the entries, and the subjects of predicates.
    pub fn roots(&self) -> impl Iterator<Item = RuleId> {
        self.entries.iter().copied().chain(self.rules.iter().filter_map(|rule| Some(rule.predicate?.subject)))
    }
}

impl Rule {
    /// Its name without any arguments: `List` for `List<Expr>`.
    pub fn base_name(&self) -> &str {
        self.name.split_once('<').map_or(&self.name, |(base, _)| base)
    }
}

impl Alternative {
    /// Where its `#[prefer]`, its `#[try]` and its `#[prec]` stand.
    pub fn markers(&self) -> Vec<Place> {
        let mut markers = Vec::new();
        markers.extend(self.prefer);
        markers.extend(self.tried);
        markers.extend(self.precedence.map(|(_, marker)| marker));
        markers
    }
}

impl Symbol {
    /// The rule, if this is one.
    pub fn rule(self) -> Option<RuleId> {
        match self {
            Self::Rule(rule) => Some(rule),
            Self::Terminal(_) => None,
        }
    }
}
