//! Parses alternatives, with their markers, bindings and actions.

use super::attributes::{self, Attribute};
use super::foreign;
use super::lookahead::{at_declaration, at_rule_end, past_docs};
use super::parser::{Parsed, Parser};
use super::tree::{Alternative, Binding, Element, Shape};
use crate::cursor::Cursor;
use crate::diagnostic::{Diagnostic, Placement};
use crate::rust::tokens::is_keyword;
use proc_macro2::{Delimiter, Group};

/// Whether the current alternative ends here.
fn at_alternative_end(cursor: Cursor, in_group: bool) -> bool {
    past_docs(cursor).at("|")
        || foreign::at_slash(cursor)
        || if in_group { cursor.at_end() } else { at_rule_end(cursor) }
}

impl Parser<'_> {
    /// Reads alternatives up to the end of a rule or a group. There is at least one.
    pub(super) fn alternatives(&mut self, cursor: &mut Cursor, in_group: bool) -> Vec<Alternative> {
        let mut alternatives = Vec::new();
        *cursor = past_docs(*cursor);
        cursor.eat("|");
        let first = *cursor;
        loop {
            let start = *cursor;
            alternatives.extend(self.enabled_alternative(cursor, in_group).unwrap_or_else(|mistake| {
                self.report.merge(mistake);
                // The code after a `=>` may hold a `|` of its own.
                let in_code = cursor.at("=>");
                cursor.skip_until(|at| at_alternative_end(at, in_group) && !(in_code && at.at("|")));
                Some(Alternative::error(self.place(cursor.extent_from(start))))
            }));
            if let Some(past) = past_docs(*cursor).past("|") {
                *cursor = past;
            } else if cursor.eat("/") {
                self.report.merge(foreign::slash(cursor.previous()));
            } else {
                break;
            }
        }
        if alternatives.is_empty() {
            let extent = cursor.extent_from(first);
            let error = Diagnostic::error("`#[cfg]` leaves no alternative here", extent, "");
            self.report.push(error.help("put it on the alternatives that use this, and on the rule"));
            alternatives.push(Alternative::error(self.place(extent)));
        }
        alternatives
    }

    /// Reads an alternative, and gives it unless a `#[cfg]` leaves it out.
    fn enabled_alternative(&mut self, cursor: &mut Cursor, in_group: bool) -> Parsed<Option<Alternative>> {
        let start = *cursor;
        let mut attributes =
            if at_alternative_end(start, in_group) { Vec::new() } else { attributes::outer(cursor) };
        if !self.take_conditions(&mut attributes) {
            cursor.skip_until(|at| at_alternative_end(at, in_group));
            return Ok(None);
        }
        self.alternative(start, cursor, attributes, in_group).map(Some)
    }

    /// Reads the rest of the alternative at `start`, after its `attributes`.
    fn alternative(
        &mut self,
        start: Cursor,
        cursor: &mut Cursor,
        mut attributes: Vec<Attribute>,
        in_group: bool,
    ) -> Parsed<Alternative> {
        let markers = self.take_markers(&mut attributes)?;
        let first_element = *cursor;
        let mut elements = Vec::new();
        // `A = B = C;` holds an unquoted token, rather than an empty rule that lacks its `;`.
        if !in_group && let Some(unquoted) = foreign::unquoted_equals(cursor) {
            return Err(unquoted);
        }
        while !at_alternative_end(*cursor, in_group) && cursor.group(Delimiter::Brace).is_none() {
            if !elements.is_empty()
                && let Some(sign) = cursor.eat_any(&["~", ","])
            {
                self.report.merge(foreign::needless_separator(sign, cursor.previous()));
                continue;
            }
            elements.push(self.element(cursor, std::mem::take(&mut attributes))?);
        }
        if let Some(stray) = attributes.iter().find(|attribute| attribute.name != "doc") {
            return Err(stray.misplaced());
        }
        let elements_end = *cursor;
        if let Some(braces) =
            cursor.group(Delimiter::Brace).filter(|it| !elements.is_empty() && foreign::is_count(it))
        {
            // One number at the end of an alternative may be its value, which the rule's type will tell.
            // After a string it is more likely a value elsewhere too, as in `("+" { 1 } | "-" { -1 })`.
            let follows_string = matches!(elements.last().map(|it| &it.term.shape), Some(Shape::Symbol(name, _)) if name.is_literal());
            let is_misplaced = in_group || !at_alternative_end(cursor.next(), in_group);
            if braces.stream().into_iter().count() > 1 || is_misplaced && !follows_string {
                return Err(foreign::count(braces));
            }
        }
        let action = self.action(cursor, in_group)?;
        let extent = if elements.is_empty() {
            cursor.extent_from(start)
        } else {
            elements_end.extent_from(first_element)
        };
        elements.retain(|element| !is_nothing(element));
        // In `#[try] X? Y` the marker stands before an alternative and before an option, and serves both.
        if let Some(Shape::Repeat(repeat)) = elements.first_mut().map(|first| &mut first.term.shape) {
            repeat.tried = repeat.tried.or(markers.tried);
        }
        Ok(Alternative { markers, elements, action, place: self.place(extent) })
    }

    fn action(&mut self, cursor: &mut Cursor, in_group: bool) -> Parsed<Option<Group>> {
        let Some(action) = cursor.eat_group(Delimiter::Brace) else { return Ok(None) };
        let extent = cursor.previous();
        if let Some(error) = foreign::braces(action) {
            return Err(error);
        } else if in_group {
            let advice =
                "make the group a rule of its own, or bind the whole group and use it in the outer action";
            return Err(Diagnostic::error("a group cannot hold an action", extent, "").help(advice));
        } else if !at_alternative_end(*cursor, in_group) {
            return Err(Diagnostic::error("an action must end its alternative", extent, "this action")
                .label(cursor.here(), "is followed by this")
                .fix("if another alternative starts here, add a `|`", Placement::Before, cursor.here(), "| ")
                .help("if the braces mean repetition, write `( … )*`"));
        }
        Ok(Some(action.clone()))
    }

    fn element(&mut self, cursor: &mut Cursor, mut attributes: Vec<Attribute>) -> Parsed<Element> {
        attributes.extend(attributes::outer(cursor));
        let binding = self.binding(cursor)?;
        if binding.is_some() && at_declaration(*cursor) {
            return Err(Diagnostic::error("expected a rule or a token after this", cursor.previous(), ""));
        }
        Ok(Element { binding, term: self.marked_term(cursor, attributes)? })
    }

    fn binding(&mut self, cursor: &mut Cursor) -> Parsed<Option<Binding>> {
        let start = *cursor;
        let last = start.past("mut").filter(|name| name.word().is_some()).unwrap_or(start);
        let colon = last.next();
        if !colon.at_colon() || last.word().is_none() && last.group(Delimiter::Parenthesis).is_none() {
            return Ok(None);
        }
        let word = last.text();
        if last.word().is_some_and(is_keyword) {
            let error =
                Diagnostic::error(format!("the keyword `{word}` cannot name a value"), last.here(), "");
            return Err(error.fix(
                "choose another name",
                Placement::Instead,
                last.here(),
                format!("{word}_"),
            ));
        }
        *cursor = colon.next();
        let name = last.word().map(|_| word.trim_start_matches("r#").to_owned());
        Ok(Some(Binding {
            pattern: colon.stream_from(start),
            name,
            place: self.place(colon.extent_from(start)),
        }))
    }
}

/// Whether `element` is an unbound `()`.
fn is_nothing(element: &Element) -> bool {
    let Shape::Group(alternatives) = &element.term.shape else { return false };
    element.binding.is_none()
        && matches!(&alternatives[..], [only] if only.elements.is_empty() && only.markers.is_empty())
}
