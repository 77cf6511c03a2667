//! Pastes the offered cures into the grammar's source, as a user would, and builds it again. `LL1_SCALE=n`
//! checks `n` times as many random grammars.

use crate::audit::{Rate, scale};
use crate::common::{analyze, change, changed, errors};
use ll1_driver::Analysis;
use ll1_frontend::diagnostic::{Diagnostic, Fix};
use ll1_grammar::Sets;
use ll1_oracle::{Grammar, random};

/// No random grammar has nearly as many causes of conflict.
const MAX_PASTES: usize = 40;

/// The first fix of `error` that is more than words.
pub fn cure(error: &Diagnostic) -> Option<&Fix> {
    error.fixes.iter().find(|fix| !fix.edits.is_empty() || !fix.quoted_edits.is_empty())
}

/// `source` with the cure of each error, if each has one.
pub fn pasted(source: &str, errors: &[&Diagnostic]) -> Option<String> {
    let mut changes = Vec::new();
    for error in errors {
        let cure = cure(error)?;
        changes.extend(cure.quoted_edits.iter().chain(&cure.edits).map(change));
    }
    Some(changed(source, changes))
}

pub fn warns_of_lost_input(analysis: &Analysis) -> bool {
    analysis.diagnostics.iter().flat_map(|it| &it.notes).any(|note| note.contains("and refuses it"))
}

/// A grammar on its way to compiling.
struct Patient {
    source: String,
    analysis: Analysis,
    /// Whether a table line has been pasted whose advice showed a sentence that it loses.
    is_forewarned: bool,
}

/// Cures the first `count` grammars that have conflicts and no other error.
fn check(grammars: impl Iterator<Item = Grammar>, count: usize) -> Rate {
    let (mut rate, mut pastes, mut dead_ends) = (Rate::default(), 0, Vec::new());
    let patients =
        grammars.map(|grammar| Patient::new(grammar.to_string())).filter(Patient::has_only_conflicts);
    for mut patient in patients.take(count * scale()) {
        match patient.cure_one_by_one() {
            Ok(count) => pastes += count,
            Err(reason) => {
                dead_ends.push(format!("{}{reason}", patient.source));
                continue;
            }
        }
        let model = &patient.analysis.program.grammar;
        let rewritten = ll1_rewrite::rewrite(model, &Sets::of(model)).expect("there is no conflict");
        let is_warned = patient.is_forewarned || warns_of_lost_input(&patient.analysis);
        rate.add(&patient.source, model, &rewritten, Some(is_warned));
    }
    println!("{pastes} cures pasted, {rate:?}");
    assert!(dead_ends.is_empty(), "{}", dead_ends.join("\n\n"));
    rate.assert_high();
    rate
}

impl Patient {
    fn new(source: String) -> Self {
        Self { analysis: analyze(&source), source, is_forewarned: false }
    }

    fn has_only_conflicts(&self) -> bool {
        let found = errors(&self.analysis);
        !found.is_empty() && found.iter().all(|error| error.headline.starts_with("conflict"))
    }

    /// Pastes the cure of the first error until there is none, and counts them.
    fn cure_one_by_one(&mut self) -> Result<usize, String> {
        for pastes in 0..MAX_PASTES {
            if errors(&self.analysis).is_empty() {
                return Ok(pastes);
            }
            self.cure_first()?;
        }
        Err("the cures never end".to_owned())
    }

    /// Each error must have a cure, and that of the first must end its conflict.
    fn cure_first(&mut self) -> Result<(), String> {
        let found = errors(&self.analysis);
        if let Some(hopeless) = found.iter().find(|error| cure(error).is_none()) {
            return Err(format!("has no cure for: {}", hopeless.headline));
        }
        let error = found[0];
        let mended = pasted(&self.source, &[error]).expect("there is a cure");
        let after = analyze(&mended);
        // The notes after the example say which searches gave up, and may differ for the same conflict.
        let is_same = |other: &&Diagnostic| {
            (&other.headline, other.notes.first()) == (&error.headline, error.notes.first())
        };
        let count = |analysis| errors(analysis).into_iter().filter(is_same).count();
        if count(&after) >= count(&self.analysis) {
            return Err(format!("became\n{mended}and keeps: {}", error.headline));
        }
        self.is_forewarned |= cure(error).is_some_and(|it| it.advice.contains("if the parser may refuse"));
        (self.source, self.analysis) = (mended, after);
        Ok(())
    }
}

/// The rewriting of this grammar is so slow that its causes share trials. In the first, `#[try] S "c"`
/// settles some conflict, while `#[try] A B` ends the one that it was meant for.
#[test]
fn a_cure_gets_no_credit_for_the_work_of_another() {
    let source = r#"pub S = #[try] C "c" "d" | #[prefer] A "a" | A B;
        A = #[try] C "d" | S "c" | "c";
        B = B S "d" "a" | () | #[try] C "d" C B;
        C = () | "a" B S | A;"#;
    assert_eq!(Patient::new(source.to_owned()).cure_first(), Ok(()));
}

#[test]
fn a_conflict_in_what_a_predicate_reads_has_a_cure() {
    for subject in [r#""a"+ !"b""#, r#""b" "a"* !"b""#, r#""a" ++ "b" &"b""#, r#""a"? "a"? "b""#] {
        let mut patient = Patient::new(format!(r#"S = &({subject}) ("a" | "b")*;"#));
        let first = errors(&patient.analysis)[0];
        assert!(first.notes[0].starts_with("a predicate reads this ahead"), "{subject}");
        assert!(cure(first).is_some_and(|cure| !cure.is_lossless), "{subject}");
        assert_eq!(patient.cure_one_by_one(), Ok(1), "{subject}");
    }
}

#[test]
fn plain_grammars() {
    assert!(check(random::grammars(6), 8).lossy > 0);
}

#[test]
fn grammars_with_options_and_lists() {
    check(random::extended_grammars(7), 3);
}

#[test]
fn operators_with_no_table() {
    let grammars = random::operator_grammars(8).map(|mut grammar| {
        grammar.levels.clear();
        grammar.alternatives.iter_mut().for_each(|alternative| alternative.level = None);
        grammar
    });
    check(grammars, 1);
}
