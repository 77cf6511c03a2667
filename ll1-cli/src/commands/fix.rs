//! `ll1 check --fix`: writes into a grammar's file the cures that lose no input.
//!
//! A cure can uncover the conflicts behind its own, so the file is checked again after each round. Cures that
//! lose nothing alone may lose input together, so any that the last check blames is taken back. Only the
//! edited bytes change.

use super::check::Findings;
use crate::arguments::File;
use crate::failure::Failure;
use crate::saving::rewrite_file;
use crate::show::{self, snippet};
use crate::source::{self, Source};
use ll1_driver::messages::conflicts::blamed_marker;
use ll1_frontend::diagnostic::Diagnostic;
use std::ops::Range;

/// Each round ends some conflicts, but a marker may make a new one.
const MAX_ROUNDS: usize = 20;
const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// Some bytes of a text with LF line endings, and what replaces them for the cure of some conflict.
struct Change {
    bytes: Range<usize>,
    text: String,
    headline: String,
}

/// The text of the file, as far as it is cured.
#[derive(Clone)]
struct Draft {
    text: String,
    /// The headline of each cured conflict, with each range that was written for it.
    written: Vec<(String, Range<usize>)>,
}

/// Cures what it can, says what it has done, and gives what is then found in the file.
pub fn run(file: &File) -> Result<Findings, Failure> {
    if file.path.as_os_str() == "-" {
        return Err(Failure::wrong_call("`--fix` changes a file, so it cannot read standard input"));
    }
    let (name, bytes) = source::read_bytes(&file.path)?;
    let Some(whole) = String::from_utf8(bytes).ok().filter(|text| !text.contains('\0')) else {
        return Err(
            Failure::new(format!("{name} is not UTF-8")).help("`--fix` needs the file saved as UTF-8")
        );
    };
    let (mark, text) =
        whole.split_at(if whole.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 });
    let mut draft = Draft { text: text.to_owned(), written: Vec::new() };
    let check = |draft: &Draft| Findings::of(Source::new(&name, &draft.text), file);
    let mut findings = check(&draft)?;
    for _ in 0..MAX_ROUNDS {
        let changes: Vec<Change> = findings.diagnostics.iter().flat_map(lossless_cure).collect();
        if changes.is_empty() {
            break;
        }
        let edited = draft.with(&findings.source.text, changes);
        // A file whose layout has no room for a cure is left as it was.
        match check(&edited) {
            Ok(next) if other_errors(&next) <= other_errors(&findings) => (draft, findings) = (edited, next),
            _ => break,
        }
    }
    let retractions = draft.retractions(&findings.diagnostics);
    let left =
        |it: &Change| format!("{name}: left {}: with the other cures, its own loses input\n", it.headline);
    let mut report: Vec<String> = retractions.iter().map(left).collect();
    if !retractions.is_empty() {
        draft = draft.with(&findings.source.text, retractions);
        findings = check(&draft)?;
    }
    if draft.text != text {
        rewrite_file(&file.path, format!("{mark}{}", draft.text).as_bytes())?;
    }
    let kept = draft.written.iter().filter(|(_, bytes)| !bytes.is_empty());
    report.splice(..0, kept.map(|(headline, _)| format!("{name}: cured {headline}\n")));
    report.dedup();
    show::print(&report.concat());
    Ok(findings)
}

/// The changes of the first cure of `diagnostic` that loses nothing.
fn lossless_cure(diagnostic: &Diagnostic) -> impl Iterator<Item = Change> {
    let cure = diagnostic.fixes.iter().find(|fix| fix.is_lossless);
    cure.into_iter().flat_map(|cure| cure.quoted_edits.iter().chain(&cure.edits)).map(|edit| Change {
        bytes: snippet::replaced(edit),
        text: edit.text.clone(),
        headline: diagnostic.headline.clone(),
    })
}

fn other_errors(findings: &Findings) -> usize {
    findings.diagnostics.iter().filter(|it| it.is_error() && !it.headline.starts_with("conflict")).count()
}

impl Draft {
    /// The changes that take back each cure with a marker that one of `diagnostics` blames for lost input.
    fn retractions(&self, diagnostics: &[Diagnostic]) -> Vec<Change> {
        let markers: Vec<usize> =
            diagnostics.iter().filter_map(blamed_marker).map(|it| snippet::bytes(it).start).collect();
        let is_blamed = |cure: &[(String, Range<usize>)]| {
            cure.iter().any(|(_, bytes)| markers.iter().any(|marker| bytes.contains(marker)))
        };
        let blamed = self.written.chunk_by(|one, other| one.0 == other.0).filter(|cure| is_blamed(cure));
        let removal = |(headline, bytes)| Change { bytes, text: String::new(), headline };
        blamed.flatten().cloned().map(removal).collect()
    }

    /// This draft with `changes`, which refer to its text with the line endings `normalised`.
    fn with(&self, normalised: &str, changes: Vec<Change>) -> Self {
        let mut changes: Vec<(usize, Change)> = (self.written.len()..).zip(changes).collect();
        let (mut edited, line_ending) =
            (self.clone(), if self.text.contains("\r\n") { "\r\n" } else { "\n" });
        edited.written.extend(changes.iter().map(|(_, change)| (change.headline.clone(), 0..0)));
        // At one point, the markers of an alternative must come before that of its first item.
        changes.sort_by_key(|(_, it)| (it.bytes.start, it.text.starts_with("#[greedy]"), it.text.clone()));
        changes.dedup_by(|(_, one), (_, other)| (&one.bytes, &one.text) == (&other.bytes, &other.text));
        for (index, Change { bytes, text, .. }) in changes.into_iter().rev() {
            let line = normalised[..bytes.start].rsplit('\n').next().unwrap_or_default();
            let indentation = &line[..line.len() - line.trim_start().len()];
            let lines = text
                .replace('\n', &format!("\n{indentation}"))
                .replace(&format!("\n{indentation}\n"), "\n\n");
            let [start, end] =
                [bytes.start, bytes.end].map(|offset| with_carriage_returns(&self.text, offset));
            edited.text.replace_range(start..end, &lines.replace('\n', line_ending));
            let moved = |offset: usize| offset + lines.len() - bytes.len();
            for (_, other) in edited.written.iter_mut().filter(|(_, other)| other.end > bytes.start) {
                *other =
                    if other.start < bytes.end { other.start } else { moved(other.start) }..moved(other.end);
            }
            edited.written[index].1 = bytes.start..bytes.start + lines.len();
        }
        edited
    }
}

/// The offset in `text` that is `offset` once each CR LF is one byte.
fn with_carriage_returns(text: &str, offset: usize) -> usize {
    text.match_indices("\r\n").fold(offset, |offset, (index, _)| offset + usize::from(index < offset))
}
