//! The warnings that show a sentence which the parser refuses because of a marker.

use super::Writer;
use super::drawing::{self, Rows};
use super::input::Input;
use ll1_explain::{Hidden, Loss};
use ll1_frontend::diagnostic::{Diagnostic, Extent, Severity};
use ll1_grammar::{Origin, Place, Symbol, graph};

/// How the label of the marker starts, and how the first line of the note with a lost sentence ends.
const DECIDES: &str = "this decides";
const REFUSES: &str = "and refuses it";

impl Writer<'_> {
    /// The warning for a sentence that is lost to the marker at `marker`, whose attribute is called `name`.
    pub fn loss(self, loss: &Loss, name: &str, marker: Place) -> Diagnostic<Place> {
        let loser = loss.settlement.conflict.sides[1 - loss.settlement.winner].owner.alternative;
        let headline = format!("this `#[{name}]` makes the parser refuse some valid input");
        let label = format!("{DECIDES} at {}", self.quoted(loss.tree.token(loss.point)));
        let mut warning = Diagnostic::warning(headline, marker, label)
            .label(self.grammar.alternatives[loser].place, "the input needs this to win")
            .note(self.lost_sentence(loss));
        if let Some(advice) = self.narrower_rule(loss) {
            warning = warning.help(advice);
        }
        warning
    }

    /// The warning for a conflict that a marker or precedence level settles by accident.
    pub fn hidden_conflict(self, hidden: &Hidden) -> Diagnostic<Place> {
        let &Hidden { ref explanation, marker, ref loss, ref refused } = hidden;
        let mut warning =
            self.conflict(explanation).label(marker, format!("{DECIDES} it, but has no part in it"));
        warning.severity = Severity::Warning;
        let marked = self.grammar.alternatives.iter().find(|it| it.prefer == Some(marker));
        let hider = match marked.map(|it| self.grammar.rules[it.rule].origin) {
            Some(Origin::Written | Origin::Group) => "a `#[prefer]`",
            Some(_) => "a `#[greedy]`",
            None => "the precedence table",
        };
        warning.headline = format!("{hider} hides this {}", warning.headline);
        warning.notes.extend(loss.as_ref().map(|loss| self.lost_sentence(loss)));
        warning.notes.extend(refused.as_ref().map(|tokens| {
            let input = Input::plain(self.grammar, self.lexer, tokens);
            format!("the grammar allows {input}, but the parser goes another way {REFUSES}")
        }));
        warning
    }

    /// The sentence, with the nodes that meet at the conflict and the one that holds them.
    fn lost_sentence(self, loss: &Loss) -> String {
        let (grammar, tree, point) = (self.grammar, &loss.tree, loss.point);
        let loser = loss.settlement.conflict.sides[1 - loss.settlement.winner].owner.alternative;
        let span = |node: usize| &tree.nodes[node].span;
        let written =
            || (0..tree.nodes.len()).filter(|&it| tree.origin(grammar, it) == Some(Origin::Written));
        let losing = written().find(|&it| {
            tree.nodes[it].alternative == Some(loser) && span(it).start <= point && point <= span(it).end
        });
        let following = written().rfind(|&it| span(it).start == point && point < span(it).end && point > 0);
        let holding = written().find(|&it| span(it).start < point && point < span(it).end);
        let mut nodes: Vec<usize> = [losing, following, holding].into_iter().flatten().collect();
        nodes.sort();
        nodes.dedup();
        let input = Input::new(grammar, self.lexer, &tree.tokens, point);
        let rows = Rows { grammar, notation: self.notation }.of(tree, &nodes);
        format!(
            "the grammar allows this input, but the parser goes the other way at the `•` {REFUSES}\n{}",
            drawing::draw("  ", &input, input.width(), &rows)
        )
    }

    /// Advice for a rule that should end before a token, where the winner lets the rule take that token
    /// itself.
    fn narrower_rule(self, loss: &Loss) -> Option<String> {
        let (grammar, tree) = (self.grammar, &loss.tree);
        let winner =
            &grammar.alternatives[loss.settlement.conflict.sides[loss.settlement.winner].owner.alternative];
        let last = tree.leaf(loss.point.checked_sub(1)?)?;
        let around = tree.ancestors(last).filter(|&node| tree.origin(grammar, node) == Some(Origin::Written));
        around.flat_map(|node| tree.nodes[node].children.windows(2).skip(1)).find_map(|pair| {
            let [inner, token] = [pair[0], pair[1]].map(|node| tree.symbol(grammar, node));
            let (Symbol::Rule(rule), Symbol::Terminal(_)) = (inner, token) else { return None };
            let is_taken = tree.nodes[pair[0]].span.end <= loss.point
                && winner.symbols.iter().skip(1).any(|&symbol| symbol == token)
                && graph::reachable(&grammar.mentions(), [rule])[winner.rule];
            let [inner, token] = [inner, token].map(|symbol| grammar.name(symbol));
            is_taken.then(|| {
                format!(
                    "in place of the `{inner}` before `{token}`, use a narrower rule: \
                     one that cannot hold `{token}`\n\
                     outside brackets; any `{inner}` that does must then stand in brackets there"
                )
            })
        })
    }
}

/// The marker that `diagnostic` blames, if it shows a lost sentence.
pub fn blamed_marker(diagnostic: &Diagnostic) -> Option<Extent> {
    let shows_loss =
        diagnostic.notes.iter().filter_map(|note| note.lines().next()).any(|it| it.ends_with(REFUSES));
    diagnostic
        .labels
        .iter()
        .find(|label| shows_loss && label.text.starts_with(DECIDES))
        .map(|label| label.extent)
}

/// Adds how to silence the warning of a marker in `rule`.
pub fn with_way_to_allow(warning: Diagnostic<Place>, rule: &str) -> Diagnostic<Place> {
    let or = if warning.fixes.is_empty() { "" } else { "or, " };
    warning
        .help(format!("{or}if such input is not wanted, put `#[allow(lost_input)]` before the rule `{rule}`"))
}
