//! Parses a rule: its attributes, visibility, name, parameters and type, and then its alternatives.

use super::attributes::Attribute;
use super::foreign;
use super::lookahead::{at_declaration, at_rule, breaks_off, past_sign, past_visibility};
use super::parser::{Parsed, Parser};
use super::tree::{Alternative, Rule};
use crate::cursor::Cursor;
use crate::diagnostic::{Diagnostic, Extent, Placement};
use crate::rust::type_parser::past_type;
use crate::rust::types::unknown_type;
use ll1_grammar::Place;
use proc_macro2::{Delimiter, TokenStream};

const RULE_FORM: &str = "a rule is written `Name = …;`, or with a value `Name: Type = …;`";

/// The error for a rule that is still being typed. What follows it is left alone.
fn unfinished(cursor: Cursor, rule: &mut Rule, what: &str) -> Diagnostic {
    rule.is_unfinished = true;
    Diagnostic::error(format!("expected {what} after this"), cursor.previous(), "").help(RULE_FORM)
}

impl Parser<'_> {
    /// Reads a rule. Once it has a name it is kept, whatever else is wrong with it.
    pub(super) fn rule(&mut self, cursor: &mut Cursor, mut attributes: Vec<Attribute>) -> Parsed<()> {
        let start = *cursor;
        *cursor = past_visibility(start);
        let visibility = cursor
            .is_past(start)
            .then(|| self.visibility(cursor.stream_from(start), cursor.extent_from(start)));
        if foreign::at_word_before_rule(*cursor) {
            // A rule that is written like a function is reported at its parentheses.
            if at_rule(cursor.next()) {
                self.report.merge(foreign::word_before_rule(*cursor));
            }
            cursor.bump();
        }
        let name = self.word(cursor, "a rule")?;
        for marker in attributes.extract_if(.., |attribute| attribute.is_marker()) {
            self.report.push(marker.misplaced());
            self.source.precedence_incomplete = true;
        }
        // On an entry point it is an attribute like any other, and removes only the functions.
        if visibility.is_none() && !self.take_conditions(&mut attributes) {
            cursor.skip_until(|at| at.at(";"));
            return Ok(());
        }
        for token_only in attributes.extract_if(.., |attribute| attribute.name == "error") {
            self.report.push(token_only.misplaced());
        }
        let mut rule = Rule {
            skip: self.take_skip(&mut attributes),
            label: self.take_label(&mut attributes),
            quiet: attributes.iter().any(Attribute::silences) || name.text.starts_with('_'),
            allows_lost_input: attributes.iter().any(Attribute::allows_lost_input),
            attributes: attributes.into_iter().filter_map(Attribute::into_code).collect(),
            visibility,
            name,
            parameters: Vec::new(),
            value_type: None,
            alternatives: Vec::new(),
            is_unfinished: false,
        };
        match self.head(cursor, &mut rule) {
            Ok(()) => self.body(cursor, &mut rule),
            Err(mistake) => {
                if !rule.is_unfinished {
                    // Skip to the `=` first: the rest of this head may look like the start of another rule.
                    cursor.skip_until(|at| at.at(";") || at.at_equals());
                    cursor.skip_until(|at| at.at(";") || at_declaration(at));
                }
                self.report_skipped(mistake, cursor.stream_from(start));
                rule.value_type.get_or_insert_with(unknown_type);
                rule.alternatives.push(Alternative::error(rule.name.place));
            }
        }
        self.source.rules.push(rule);
        Ok(())
    }

    /// Checks `pub` or `pub(…)`. A faulty one counts as `pub(crate)`, to keep the rule's entry points.
    fn visibility(&mut self, mut written: TokenStream, extent: Extent) -> (TokenStream, Place) {
        if syn::parse2::<syn::Visibility>(written.clone()).is_err() {
            let error = Diagnostic::error("this is not a visibility", extent, "");
            self.report.push(error.help("write `pub`, `pub(crate)`, `pub(super)` or `pub(in path)`"));
            written = quote::quote!(pub(crate));
        }
        (written, self.place(extent))
    }

    /// Reads from after the name to after the `=`.
    fn head(&mut self, cursor: &mut Cursor, rule: &mut Rule) -> Parsed<()> {
        if !cursor.at("<-") && cursor.eat("<") {
            while !cursor.eat(">") {
                if cursor.at("'") {
                    let error = Diagnostic::error("a lifetime needs no declaration", cursor.here(), "");
                    return Err(
                        error.help("remove it from the parameters, and use it in the type all the same")
                    );
                }
                rule.parameters.push(self.word(cursor, "a parameter")?);
                if !cursor.eat(",") && !cursor.at(">") {
                    return Err(cursor.expected("`,` or `>`"));
                }
            }
        }
        if cursor.group(Delimiter::Parenthesis).is_some() {
            return Err(foreign::function_rule(cursor.here()));
        } else if let Some(error) = foreign::square_parameters(*cursor) {
            return Err(error);
        }
        let colon = *cursor;
        if cursor.at_colon() {
            // `Name =` or `Name<…> =` looks like the next rule, but is this rule's type.
            let after_name = colon.next().next();
            let is_type = past_sign(after_name.past_angles().unwrap_or(after_name)).is_some();
            if breaks_off(colon.next()) && !is_type {
                cursor.bump();
                return Err(unfinished(*cursor, rule, "a type"));
            } else if foreign::is_yacc_colon(colon) {
                return Err(foreign::sign(":", "=", "defines a rule", colon.here()));
            }
            cursor.bump();
            rule.value_type = Some(self.rust_type(cursor)?);
        } else if let Some(arrow) = cursor.past("->")
            && past_type(arrow).is_ok_and(Cursor::at_equals)
        {
            self.report.merge(foreign::sign("->", ":", "gives a rule its type", arrow.extent_from(colon)));
            *cursor = arrow;
            rule.value_type = Some(self.rust_type(cursor)?);
        }
        if breaks_off(*cursor) {
            return Err(unfinished(*cursor, rule, "`=`"));
        }
        self.equals(cursor, "a rule").map_err(|mistake| mistake.help(RULE_FORM))
    }

    /// Reads from after the `=` to after the `;`.
    fn body(&mut self, cursor: &mut Cursor, rule: &mut Rule) {
        rule.alternatives = self.alternatives(cursor, false);
        while cursor.at(";") && cursor.next().at("|") {
            let headline = format!("the rule `{}` ends before its last alternative", rule.name.text);
            let error = Diagnostic::error(headline, cursor.here(), "this ends the rule");
            self.report.push(error.fix("remove the `;`", Placement::Instead, cursor.here(), ""));
            cursor.bump();
            rule.alternatives.extend(self.alternatives(cursor, false));
        }
        let what = if cursor.at(",") || cursor.at(".") {
            "a rule".into()
        } else {
            format!("the rule `{}`", rule.name.text)
        };
        self.semicolon(cursor, &what);
    }
}
