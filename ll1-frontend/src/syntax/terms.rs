//! Parses terms: symbols, groups, repetition and predicates.

use super::attributes::{self, Attribute};
use super::foreign;
use super::lookahead::at_rule_end;
use super::parser::{Parsed, Parser};
use super::tree::{Alternative, Count, Markers, Repeat, Shape, Term};
use crate::cursor::{Cursor, Tokens};
use crate::diagnostic::{Diagnostic, Placement};
use proc_macro2::Delimiter;

/// How deep groups and arguments may nest.
const MAX_NESTING: usize = 32;
/// How many of `?`, `*` and `+` may follow one term.
const MAX_SUFFIXES: usize = 2;

impl Parser<'_> {
    /// Reads a term and the markers before it. `attributes` are those that the caller has already read.
    pub(super) fn marked_term(
        &mut self,
        cursor: &mut Cursor,
        mut attributes: Vec<Attribute>,
    ) -> Parsed<Term> {
        attributes.extend(attributes::outer(cursor));
        let (greedy, tried) =
            (self.take_flag(&mut attributes, "greedy"), self.take_flag(&mut attributes, "try"));
        let stray = attributes.iter().find(|attribute| attribute.name != "doc");
        let mut term = self.term(cursor).map_err(|mistake| stray.map_or(mistake, Attribute::misplaced))?;
        match (&mut term.shape, stray, greedy.or(tried)) {
            (Shape::Repeat(_), Some(stray), _) if stray.name == "prefer" => {
                let advice = "to make this go on whenever it can, write `#[greedy]`";
                return Err(stray.misplaced().fix(advice, Placement::Instead, stray.extent, "#[greedy]"));
            }
            (_, Some(stray), _) => return Err(stray.misplaced()),
            (Shape::Repeat(repeat), ..) => (repeat.greedy, repeat.tried) = (greedy, tried),
            (_, _, Some(marker)) => {
                let (name, otherwise) = match greedy {
                    Some(_) => ("greedy", "to choose among alternatives, use `#[prefer]`"),
                    None => ("try", "or else at the start of the alternative"),
                };
                let (places, headline) =
                    (&self.source.places, format!("`#[{name}]` needs something optional or repeated"));
                return Err(Diagnostic::error(headline, places[marker], "")
                    .label(places[term.place], "this is matched exactly once")
                    .help(format!("put it before `X?`, `X*` or `X+`; {otherwise}")));
            }
            _ => {}
        }
        Ok(term)
    }

    fn term(&mut self, cursor: &mut Cursor) -> Parsed<Term> {
        let start = *cursor;
        if let Some(sign) = cursor.eat_any(&["&", "!"]) {
            let subject = Box::new(self.nested(cursor, Self::term)?);
            let shape = Shape::Predicate { subject, is_negative: sign == "!" };
            return Ok(Term { shape, place: self.place(cursor.extent_from(start)) });
        }
        let mut term = self.atom(cursor)?;
        for suffixes in 0.. {
            let sign_start = *cursor;
            let Some(sign) = cursor.eat_any(&["?", "*", "+"]) else { break };
            // `macro_rules!` loses the joint spacing of `**`, so its halves may be apart.
            let doubled = sign != "?" && cursor.eat(sign);
            let extent = cursor.extent_from(sign_start);
            if let Shape::Repeat(repeat) = &term.shape
                && (suffixes == MAX_SUFFIXES || suffixes > 0 && repeat.separator.is_some())
            {
                let error =
                    Diagnostic::error(format!("it is unclear what this `{sign}` applies to"), extent, "");
                return Err(error
                    .help("use parentheses, like `(Item ++ \",\")?` or `Item ++ (\",\"?)`")
                    .help("to allow a separator at the end, write `Item ++ \",\" \",\"?`"));
            }
            let separator = if doubled { Some(self.separator(cursor, sign)?) } else { None };
            let count = match sign {
                "?" => Count::AtMostOne,
                "*" => Count::Any,
                _ => Count::AtLeastOne,
            };
            let repeat = Repeat { element: term, count, separator, greedy: None, tried: None };
            term =
                Term { shape: Shape::Repeat(Box::new(repeat)), place: self.place(cursor.extent_from(start)) };
        }
        Ok(term)
    }

    fn separator(&mut self, cursor: &mut Cursor, sign: &str) -> Parsed<Term> {
        if at_rule_end(*cursor) || cursor.at("|") || cursor.group(Delimiter::Brace).is_some() {
            let advice =
                format!("write it like `Item {sign}{sign} \",\"`, or with no separator `Item{sign}`");
            return Err(cursor.expected(&format!("a separator for `{sign}{sign}`")).help(advice));
        }
        self.atom(cursor)
    }

    fn atom(&mut self, cursor: &mut Cursor) -> Parsed<Term> {
        let start = *cursor;
        let shape = self.nested(cursor, Self::shape)?;
        Ok(Term { shape, place: self.place(cursor.extent_from(start)) })
    }

    /// Calls `read` one level deeper.
    fn nested<T>(&mut self, cursor: &mut Cursor, read: fn(&mut Self, &mut Cursor) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_NESTING {
            let error =
                Diagnostic::error(format!("this is nested more than {MAX_NESTING} deep"), cursor.here(), "");
            return Err(error.help("move the inner part to a rule of its own"));
        }
        self.depth += 1;
        let inner = read(self, cursor);
        self.depth -= 1;
        inner
    }

    fn shape(&mut self, cursor: &mut Cursor) -> Parsed<Shape> {
        if let Some(group) =
            cursor.eat_group(Delimiter::Parenthesis).or_else(|| cursor.eat_group(Delimiter::None))
        {
            return Ok(Shape::Group(self.alternatives(&mut Tokens::inside(group).cursor(), true)));
        } else if cursor.eat("ε") {
            let place = self.place(cursor.previous());
            let empty =
                Alternative { markers: Markers::default(), elements: Vec::new(), action: None, place };
            return Ok(Shape::Group(vec![empty]));
        } else if let Some(error) = foreign::symbol(*cursor) {
            return Err(error);
        }
        let name = self.name(cursor, "a rule or a token")?;
        if let Some(error) = foreign::square_parameters(*cursor).filter(|_| !name.is_literal()) {
            return Err(error);
        }
        let mut arguments = Vec::new();
        if !name.is_literal() && foreign::at_arguments(*cursor) {
            cursor.bump();
            while !cursor.eat(">") {
                arguments.push(self.marked_term(cursor, Vec::new())?);
                if !cursor.eat(",") && !cursor.at(">") {
                    return Err(cursor
                        .expected("`,` or `>`")
                        .help("an argument of several symbols goes in parentheses"));
                }
            }
        }
        Ok(Shape::Symbol(name, arguments))
    }
}
