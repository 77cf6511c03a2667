//! Desugars EBNF: groups, options and lists become helper rules. Equal ones are shared (hash-consing).
//!
//! `X?` becomes `X | ε`, and `X ** ","` becomes an optional `X ++ ","`. A list is left-recursive, so that it
//! becomes a loop, and is split in two so that its element occurs only once:
//!
//! ```text
//! List  = Start X
//! Start = List "," | ε
//! ```

use super::draft::{Draft, HelperKey};
use super::state::{Instance, Lowering};
use super::values::{self, Part, Rank, Value};
use crate::diagnostic::Diagnostic;
use crate::program::{Build, RuleCode};
use crate::syntax::tree::{Alternative, Count, Repeat};
use ll1_grammar::{Origin, Place, RuleId, Symbol};
use quote::quote;

impl<'a> Lowering<'a> {
    pub(super) fn group(
        &mut self,
        alternatives: &'a [Alternative],
        instance: &Instance,
        tail_prefer: Option<Place>,
        place: Place,
    ) -> Part {
        let valid = self.check_group(alternatives);
        let mut drafts: Vec<Draft> =
            alternatives.iter().map(|it| self.draft(it, instance, tail_prefer)).collect();
        if !valid {
            return self.error_part(place);
        } else if let [only] = &drafts[..]
            && let ([part], true) = (&only.parts[..], alternatives[0].markers.is_empty())
        {
            return Part { place, ..part.clone() };
        }
        let value = group_value(&mut drafts);
        let spell = |draft: &Draft| {
            let names: Vec<&str> =
                draft.parts.iter().map(|part| self.program.grammar.name(part.symbol)).collect();
            names.join(" ")
        };
        let name = format!("({})", drafts.iter().map(spell).collect::<Vec<_>>().join(" | "));
        self.helper(name, Origin::Group, drafts, value, place)
    }

    /// Reports what only the alternatives of a rule may hold, and says whether there was nothing.
    fn check_group(&mut self, alternatives: &[Alternative]) -> bool {
        let mut elements = alternatives.iter().flat_map(|alternative| &alternative.elements);
        let mistake = if let Some(marker) = alternatives.iter().find_map(|it| it.markers.recover) {
            let error = Diagnostic::error("a group cannot recover", marker, "");
            error.help("make the group a rule of its own, and give that the `#[recover]`")
        } else if let Some(binding) = elements.find_map(|element| element.binding.as_ref()) {
            Diagnostic::error("a name inside a group cannot be used", binding.place, "")
                .note("a group's value is that of the symbols in it, and a tuple if several have one")
                .help(
                    "bind the whole group instead, \
                     like `rest:(\",\" Item)*` or `(key, value):(Key \"=\" Value)`",
                )
        } else {
            return true;
        };
        self.report_once(mistake);
        false
    }

    pub(super) fn repeat(
        &mut self,
        repeat: &'a Repeat,
        instance: &Instance,
        tail_prefer: Option<Place>,
        place: Place,
    ) -> Part {
        self.name_marker("greedy", repeat.greedy, instance);
        let (prefer, tried) = (repeat.greedy.or(tail_prefer), self.try_marker(repeat.tried, instance));
        let marked = &|draft: Draft| Draft { prefer, tried, ..draft };
        let element = self.term(&repeat.element, instance, tail_prefer);
        let separator = repeat.separator.as_ref().map(|separator| self.term(separator, instance, None));
        let [maybe, any, many] = ["?", "*", "+"].map(|sign| match &separator {
            Some(separator) => format!("{} {sign}{sign} {}", self.operand(&element), self.operand(separator)),
            None => format!("{}{sign}", self.operand(&element)),
        });
        let (name, value, present, [some, none]) = match repeat.count {
            Count::AtLeastOne => return self.list(many, element, separator, marked, place),
            Count::AtMostOne => (
                maybe,
                element.value.within(&quote!(::core::option::Option)),
                element,
                [Build::Some, Build::None],
            ),
            Count::Any => {
                let list = self.list(many, element, separator, marked, place);
                (any, list.value.clone(), list, [Build::Select(vec![0]), Build::NewList])
            }
        };
        let present = marked(Draft::plain(vec![present], place, some));
        self.helper(
            name,
            Origin::Optional,
            vec![present, Draft::plain(Vec::new(), place, none)],
            value,
            place,
        )
    }

    /// The name of `part` as the operand of a repetition, in parentheses if it is one itself.
    pub(super) fn operand(&self, part: &Part) -> String {
        let grammar = &self.program.grammar;
        match part.symbol.rule().map(|rule| grammar.rules[rule].origin) {
            Some(Origin::Optional | Origin::List) => format!("({})", grammar.name(part.symbol)),
            _ => grammar.name(part.symbol).to_owned(),
        }
    }

    fn list(
        &mut self,
        name: String,
        element: Part,
        separator: Option<Part>,
        marked: &dyn Fn(Draft) -> Draft,
        place: Place,
    ) -> Part {
        let (runtime, parts) =
            (self.runtime, separator.iter().chain([&element]).cloned().collect::<Vec<_>>());
        let value = element.value.within(&quote!(#runtime::Vec));
        let key = HelperKey::new(&name, &[marked(Draft::plain(parts, place, Build::Push))]);
        let known = self.helpers.get(&key).copied();
        let list = known.unwrap_or_else(|| self.add_helper(name.clone(), Origin::List, &value, place));
        self.helpers.insert(key, list);
        let whole = Part { symbol: Symbol::Rule(list), value: value.clone(), place };

        let more = Draft::plain(
            [whole.clone()].into_iter().chain(separator).collect::<Vec<_>>(),
            place,
            Build::Select(vec![0]),
        );
        let drafts = vec![marked(more), Draft::plain(Vec::new(), place, Build::NewList)];
        let start = self.helper(name, Origin::ListStart, drafts, value, place);
        if known.is_none() {
            self.add_draft(list, Draft::plain(vec![start, element], place, Build::Push));
        }
        whole
    }

    /// The helper rule with these alternatives, which is added unless an equal one exists.
    pub(super) fn helper(
        &mut self,
        name: String,
        origin: Origin,
        mut drafts: Vec<Draft>,
        value: Value,
        place: Place,
    ) -> Part {
        let written: Vec<Place> =
            drafts.iter_mut().flat_map(|draft| draft.markers().map(|marker| *marker)).collect();
        let key = HelperKey::new(&name, &drafts);
        let known = self.helpers.get(&key).copied();
        if let Some(group) = known.filter(|_| origin == Origin::Group) {
            self.note_twins(group, &drafts);
        }
        let rule = known.unwrap_or_else(|| {
            let rule = self.add_helper(name, origin, &value, place);
            for mut draft in drafts {
                // Other markers may come to share this helper, so it gets places of its own.
                draft
                    .markers()
                    .for_each(|marker| *marker = self.program.places.push(self.program.places[*marker]));
                self.add_draft(rule, draft);
            }
            self.helpers.insert(key, rule);
            rule
        });
        let alternatives = self.program.grammar.alternatives_of(rule);
        let own = alternatives.flat_map(|(_, alternative)| alternative.markers());
        for (written, own) in written.into_iter().zip(own) {
            self.remarks.markers.entry(written).or_default().stands_at.push(own);
        }
        Part { symbol: Symbol::Rule(rule), value, place }
    }

    /// Pairs the places of `group` with those of an equal one that has these `drafts`.
    fn note_twins(&mut self, group: RuleId, drafts: &[Draft]) {
        for ((_, first), draft) in self.program.grammar.alternatives_of(group).zip(drafts) {
            let parts = first.symbol_places.iter().copied().zip(draft.parts.iter().map(|part| part.place));
            for (place, twin) in parts.chain([(first.place, draft.place)]).filter(|(one, other)| one != other)
            {
                self.remarks.twins.entry(place).or_default().insert(twin);
            }
        }
    }

    fn add_helper(&mut self, name: String, origin: Origin, value: &Value, place: Place) -> RuleId {
        self.program.rules.push(RuleCode {
            value_type: value.value_type.clone(),
            attributes: Vec::new(),
            recover: None,
        });
        self.program.grammar.add_rule(name, origin, place)
    }
}

/// The value of a group. Also sets how each of its alternatives builds that value.
fn group_value(drafts: &mut [Draft]) -> Value {
    let selections: Vec<Vec<usize>> = drafts.iter().map(|draft| values::select(&draft.parts)).collect();
    let values: Vec<Value> =
        drafts.iter().zip(&selections).map(|(draft, it)| Value::of(&draft.parts, it)).collect();
    // Reversed, because `max_by_key` gives the last of equal maxima.
    let best = (0..values.len()).rev().max_by_key(|&index| values[index].rank).unwrap_or(0);
    let lacking = selections.iter().position(Vec::is_empty);
    for (draft, selected) in drafts.iter_mut().zip(selections).filter(|_| lacking.is_none()) {
        draft.build = Build::Select(selected);
    }
    let value = Value { partial: values.iter().find_map(|value| value.partial), ..values[best].clone() };
    match (lacking, value.rank) {
        (_, Rank::Unknown) => value,
        (Some(lacking), Rank::Own) => {
            Value { value_type: None, partial: Some([drafts[best].place, drafts[lacking].place]), ..value }
        }
        (Some(_), _) => Value::NOTHING,
        (None, Rank::Token) => Value { rank: Rank::Choice, ..value },
        (None, _) => value,
    }
}
