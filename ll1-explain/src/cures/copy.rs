//! Applies fixes to a copy of a grammar, as the front end would lower the edited source.

use super::fix::{Fix, LinePosition, Marker, PrecedenceLine};
use super::marking;
use ll1_grammar::{AlternativeId, Grammar, Id, IdVec, Level, LevelId, Origin, Place, Symbol};
use ll1_rewrite::Conflict;
use std::collections::BTreeMap;

/// New markers stand at places from here on, which no source has.
const FIRST_NEW_PLACE: usize = 1 << 31;

/// A grammar with some fixes. All ids of the original keep their meaning.
pub struct EditedGrammar {
    pub grammar: Grammar,
    /// For each alternative, the one that it is a copy of, or itself.
    pub originals: IdVec<AlternativeId, AlternativeId>,
    /// Where each new marker stands. It shares a helper rule with an equal marker, and has its place then
    /// too.
    places: BTreeMap<Marker, Vec<Place>>,
    /// The place of each new `#[prec]`.
    precedence_places: BTreeMap<AlternativeId, Place>,
    next_place: usize,
}

impl EditedGrammar {
    pub fn with<'f>(grammar: &Grammar, fixes: impl IntoIterator<Item = &'f Fix>) -> Self {
        let mut edited = Self {
            grammar: grammar.clone(),
            originals: grammar.alternatives.ids().collect(),
            places: BTreeMap::new(),
            precedence_places: BTreeMap::new(),
            next_place: FIRST_NEW_PLACE,
        };
        fixes.into_iter().for_each(|fix| edited.apply(fix));
        edited
    }

    /// Whether a fix has added the marker at `place`.
    pub fn is_new(place: Place) -> bool {
        place.index() >= FIRST_NEW_PLACE
    }

    fn apply(&mut self, fix: &Fix) {
        let grammar = &mut self.grammar;
        match *fix {
            Fix::Precedence(ref lines) => self.add_lines(lines),
            Fix::Mark { ref markers, .. } => markers.iter().for_each(|&marker| self.mark(marker)),
            Fix::Remove { alternative, .. } => remove(grammar, alternative),
            Fix::Widen { position, wider } => {
                grammar.alternatives[position.alternative].symbols[position.dot] = Symbol::Rule(wider);
            }
            Fix::Merge(merge) => merge.apply(grammar),
            Fix::Factor { alternatives, shared } => factor(grammar, alternatives, shared),
            Fix::Rewrite => grammar.strict = false,
        }
        for id in self.grammar.alternatives.ids().skip(self.originals.len()) {
            self.originals.push(id);
        }
    }

    /// `conflict` with the items of the original grammar.
    pub fn original(&self, conflict: &Conflict) -> Conflict {
        let mut conflict = conflict.clone();
        for position in conflict.sides.iter_mut().flat_map(|side| [&mut side.item, &mut side.owner]) {
            position.alternative = self.originals[position.alternative];
        }
        conflict
    }

    /// Where the markers of `fix` stand.
    pub fn places_of(&self, fix: &Fix) -> Vec<Place> {
        let Fix::Mark { markers, .. } = fix else { return Vec::new() };
        markers.iter().flat_map(|marker| &self.places[marker]).copied().collect()
    }

    /// Whether `alternative` is in a copy of a helper rule that was made for one of `markers`.
    pub fn is_marked_by(&self, alternative: AlternativeId, markers: &[Place]) -> bool {
        let mut siblings = self.grammar.alternatives_of(self.grammar.alternatives[alternative].rule);
        self.originals[alternative] != alternative
            && siblings.any(|(_, it)| it.markers().iter().any(|place| markers.contains(place)))
    }

    /// Removes from `fix` the markers that are `idle`. Returns whether any of it remains.
    pub fn drop_idle(&self, fix: &mut Fix, idle: &[Place]) -> bool {
        match fix {
            Fix::Mark { markers, .. } => {
                markers.retain(|marker| self.places[marker].iter().any(|place| !idle.contains(place)));
                !markers.is_empty()
            }
            Fix::Precedence(lines) => {
                for line in lines.iter_mut() {
                    line.marked.retain(|id| !idle.contains(&self.precedence_places[id]));
                }
                lines.retain(|line| !line.marked.is_empty() || !line.terminals.is_empty());
                !lines.is_empty()
            }
            _ => true,
        }
    }

    fn new_place(&mut self) -> Place {
        self.next_place += 1;
        Place::new(self.next_place)
    }

    fn add_lines(&mut self, lines: &[PrecedenceLine]) {
        let mut added: Vec<usize> = Vec::new();
        for line in lines {
            // Its index in the user's table, and how many new lines stand before that.
            let index = match line.position {
                LinePosition::Join(level) | LinePosition::Before(level) => level.index(),
                LinePosition::Last => self.grammar.levels.len() - added.len(),
            };
            let level = LevelId::new(index + added.iter().filter(|&&it| it <= index).count());
            if !matches!(line.position, LinePosition::Join(_)) {
                let place = self.new_place();
                insert_level(&mut self.grammar, level, Level { associativity: line.associativity, place });
                added.push(index);
            }
            self.add_operators(line, level);
        }
    }

    fn add_operators(&mut self, line: &PrecedenceLine, level: LevelId) {
        for &terminal in &line.terminals {
            self.grammar.terminals[terminal].level = Some(level);
        }
        for &alternative in &line.marked {
            let place = self.new_place();
            self.grammar.alternatives[alternative].precedence = Some((level, place));
            self.precedence_places.insert(alternative, place);
        }
    }

    fn mark(&mut self, marker: Marker) {
        if !self.places.contains_key(&marker) {
            let place = self.new_place();
            self.places.insert(marker, marking::add(&mut self.grammar, &mut self.originals, marker, place));
        }
    }
}

fn insert_level(grammar: &mut Grammar, id: LevelId, level: Level) {
    let mut levels: Vec<Level> = grammar.levels.iter().cloned().collect();
    levels.insert(id.index(), level);
    grammar.levels = levels.into_iter().collect();
    let of_terminals = grammar.terminals.iter_mut().filter_map(|it| it.level.as_mut());
    let of_alternatives =
        grammar.alternatives.iter_mut().filter_map(|it| Some(&mut it.precedence.as_mut()?.0));
    for later in of_terminals.chain(of_alternatives).filter(|other| **other >= id) {
        *later = LevelId::new(later.index() + 1);
    }
}

/// Leaves the alternative only a fresh terminal, which conflicts with nothing.
fn remove(grammar: &mut Grammar, alternative: AlternativeId) {
    let token = Symbol::Terminal(grammar.add_terminal(""));
    let alternative = &mut grammar.alternatives[alternative];
    (alternative.symbols, alternative.symbol_places) = (vec![token], vec![alternative.place]);
}

/// Makes the first alternative the `shared` symbols that both start with, and a group of what is left of
/// them.
fn factor(grammar: &mut Grammar, alternatives: [AlternativeId; 2], shared: usize) {
    let place = grammar.alternatives[alternatives[0]].place;
    let group = grammar.add_rule("", Origin::Group, place);
    for id in alternatives {
        let rest = grammar.alternatives[id].symbols.split_off(shared);
        grammar.add_alternative(group, rest, place);
    }
    let kept = &mut grammar.alternatives[alternatives[0]];
    kept.symbols.push(Symbol::Rule(group));
    kept.symbol_places.resize(shared + 1, place);
    remove(grammar, alternatives[1]);
}
