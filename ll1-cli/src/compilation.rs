//! Runs the macro's checks and its rewriting on a grammar, and words what they found.

use ll1_driver::messages::conflicts::{Notation, Writer};
use ll1_driver::messages::faults;
use ll1_frontend::diagnostic::Diagnostic;
use ll1_grammar::checks::{self, Fault};
use ll1_grammar::{Grammar, Origin, Place, Sets};
use ll1_rewrite::machine::Machine;
use ll1_rewrite::{Conflict, Rewritten};

/// The results of the macro's passes, up to the first that failed.
pub struct Compilation {
    faults: Vec<Fault>,
    /// `None` after a fault that is an error.
    rewriting: Option<Result<Rewritten, Vec<Conflict>>>,
}

impl Compilation {
    pub fn of(grammar: &Grammar) -> Self {
        let sets = Sets::of(grammar);
        let faults = checks::check(grammar, &sets);
        let is_sound = !faults.iter().any(Fault::is_error);
        Self { faults, rewriting: is_sound.then(|| ll1_rewrite::rewrite(grammar, &sets)) }
    }

    /// The parser, if the grammar has one.
    pub fn machine(&self) -> Option<&Machine> {
        Some(&self.rewriting.as_ref()?.as_ref().ok()?.machine)
    }

    /// The markers that decide nothing, if the grammar has a parser.
    pub fn idle_markers(&self) -> &[Place] {
        self.rewriting.iter().flatten().next().map_or(&[], |rewritten| &rewritten.idle_markers)
    }

    /// The conflicts, if they are why the rewriting failed.
    pub fn conflicts(&self) -> Option<&[Conflict]> {
        self.rewriting.as_ref()?.as_ref().err().map(Vec::as_slice)
    }

    /// All diagnostics but the conflicts, errors first: the faults, any unused marker, precedence level or
    /// alternative, and the input that markers lose.
    pub fn other_diagnostics(&self, writer: Writer<'_>) -> Vec<Diagnostic<Place>> {
        let grammar = writer.grammar;
        let mut found: Vec<Diagnostic<Place>> =
            self.faults.iter().filter_map(|fault| describe(grammar, fault)).collect();
        if let Some(Ok(rewritten)) = &self.rewriting {
            let idle = |&marker: &Place| {
                Diagnostic::error("this marker has no effect", marker, "").help("remove it")
            };
            found.extend(rewritten.idle_markers.iter().map(idle));
            found.extend(rewritten.idle_levels.iter().map(|&level| faults::idle_level(grammar, level)));
            found.extend(rewritten.never_taken.iter().map(|&lost| faults::never_taken(grammar, lost)));
            found.extend(lost_input(writer, rewritten));
        }
        found.sort_by_key(|diagnostic| !diagnostic.is_error());
        found
    }
}

/// The warnings of the audit, and of the conflicts that markers hide.
fn lost_input(writer: Writer<'_>, rewritten: &Rewritten) -> Vec<Diagnostic<Place>> {
    let grammar = writer.grammar;
    let losses = ll1_explain::audit(grammar, rewritten, &|_| true).into_iter().map(|loss| {
        let marker = loss.settlement.marker;
        let mut marked = grammar.alternatives.iter().filter(|alternative| alternative.prefer == Some(marker));
        let is_prefer =
            marked.any(|it| matches!(grammar.rules[it.rule].origin, Origin::Written | Origin::Group));
        let is_try = grammar.alternatives.iter().any(|alternative| alternative.tried == Some(marker));
        writer.loss(
            &loss,
            if is_try {
                "try"
            } else if is_prefer {
                "prefer"
            } else {
                "greedy"
            },
            marker,
        )
    });
    let hidden =
        ll1_explain::explain_hidden(grammar, rewritten, &|_| true, writer.notation == Notation::Macro)
            .into_iter();
    losses.chain(hidden.map(|hidden| writer.hidden_conflict(&hidden))).collect()
}

/// The macro's message for `fault`, reworded where it would speak of entry points and attributes.
fn describe(grammar: &Grammar, fault: &Fault) -> Option<Diagnostic<Place>> {
    let Fault::Unreachable(rule) = *fault else { return faults::describe(grammar, fault) };
    let (rule, start) = (&grammar.rules[rule], &grammar.rules[grammar.entries[0]]);
    let (headline, label) =
        (format!("the rule `{}` is never used", rule.name), format!("`{}` does not lead here", start.name));
    Some(
        Diagnostic::warning(headline, rule.place, label)
            .help("use it, remove it, or start from it with `--start`"),
    )
}
