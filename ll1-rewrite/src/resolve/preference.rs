//! Picks the action that `#[prefer]` is for, in a conflict that delaying cannot decide.
//!
//! A marker on the item in conflict is strongest, and on a shift it is yacc's default. Next comes a marker on
//! an alternative that encloses one action and not the other.

use super::Resolver;
use super::reading::Reading;
use crate::lr::{Action, Core, Instance};
use ll1_grammar::{Place, TerminalId};

/// The action that a marker is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Preference {
    pub winner: Action,
    pub marker: Place,
    /// Whether the marker is on an item that shifts the token.
    pub is_on_shift: bool,
}

impl Resolver<'_> {
    pub(super) fn preference(&self, token: TerminalId, readings: &[Reading]) -> Option<Preference> {
        let own: Vec<Option<Place>> = readings.iter().map(|reading| self.own_marker(reading)).collect();
        if let (Action::Shift, Some(marker)) = (readings[0].action, own[0]) {
            return Some(Preference { winner: Action::Shift, marker, is_on_shift: true });
        }
        let (index, marker) = only(own).or_else(|| {
            self.enclosing_preference(token, &Vec::from_iter(readings), &|it| self.marker_of(it))
        })?;
        Some(Preference { winner: readings[index].action, marker, is_on_shift: false })
    }

    /// The one reading that ends, is in or enters an alternative of its own that has a marker by `marker_of`,
    /// and that marker.
    pub(super) fn enclosing_preference(
        &self,
        token: TerminalId,
        readings: &[&Reading],
        marker_of: &dyn Fn(Core) -> Option<Place>,
    ) -> Option<(usize, Place)> {
        let is_own =
            |instance: &Instance| !readings.iter().all(|it| it.instances().any(|it| it == *instance));
        only(readings.iter().map(|reading| {
            let mut marked = reading.instances().filter_map(|it| Some((it, marker_of(it.1)?)));
            marked.find(|(instance, _)| is_own(instance)).map(|(_, marker)| marker).or_else(|| {
                let takers = reading.takers.iter().filter(|(instance, _)| is_own(instance));
                let mut entered = takers.flat_map(|&((_, core), dot)| self.entered(core, dot, token));
                entered.find_map(|id| marker_of(Core::Alternative(id)))
            })
        }))
    }

    /// The `#[prefer]` on an item that shifts, or on the item that is reduced.
    pub(super) fn own_marker(&self, reading: &Reading) -> Option<Place> {
        let preference = |core: Core| self.automaton.productions.preference(core.alternative()?);
        match reading.action {
            Action::Shift => reading.takers.iter().find_map(|&((_, core), _)| preference(core)),
            Action::Reduce(core, _) => preference(core),
        }
    }

    /// The `#[prefer]` of an alternative, or the one that a caller has for a goal.
    pub fn marker_of(&self, core: Core) -> Option<Place> {
        match core {
            Core::Alternative(id) => self.automaton.productions.preference(id),
            Core::Goal(goal) => self.contexts[goal].preferred,
            Core::Fold { .. } => None,
        }
    }
}

/// The one marker among `markers` and its index, unless there are none or several.
fn only(markers: impl IntoIterator<Item = Option<Place>>) -> Option<(usize, Place)> {
    let mut present = markers.into_iter().enumerate().filter_map(|(index, marker)| Some((index, marker?)));
    present.next().filter(|_| present.next().is_none())
}
