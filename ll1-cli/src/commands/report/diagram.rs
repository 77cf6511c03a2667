//! Railroad diagrams of the rules as written.

use super::html;
use crate::quoting::unquote;
use crate::show;
use ll1_grammar::{Alternative, Grammar, Id, Origin, RuleId, Symbol};
use railroad::{
    Choice, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd, SimpleStart,
    Stack, Terminal,
};

type Part = Box<dyn Node>;

/// The width in pixels past which an alternative wraps to another row, on a desktop and on a phone.
const WIDE_ROW: i64 = 820;
const NARROW_ROW: i64 = 220;
/// A wider diagram does not fit a phone.
const PHONE_WIDTH: i64 = 370;
/// The factor by which a diagram is scaled in the page.
const SCALE: f64 = 0.85;

/// The id of the rule's diagram in the page.
pub fn anchor(rule: RuleId) -> String {
    format!("rule-{}", rule.index())
}

/// The diagram of `rule` in SVG, in which each nonterminal links to its own diagram. A wide one comes with a
/// second version, in shorter rows.
pub fn draw(grammar: &Grammar, rule: RuleId) -> String {
    let (wide, wide_width) = Layout { grammar, row_width: WIDE_ROW }.diagram(rule);
    match (wide_width > PHONE_WIDTH).then(|| Layout { grammar, row_width: NARROW_ROW }.diagram(rule)) {
        Some((narrow, narrow_width)) if narrow_width < wide_width => html::responsive(&wide, &narrow),
        _ => wide,
    }
}

/// Used in place of [`Node::width`], which takes time exponential in the depth of nesting.
fn width(node: &impl Node) -> i64 {
    node.compute_geometry().width
}

struct Layout<'a> {
    grammar: &'a Grammar,
    row_width: i64,
}

impl Layout<'_> {
    /// The SVG element, and its width before scaling.
    fn diagram(&self, rule: RuleId) -> (String, i64) {
        let parts: Vec<Part> = vec![Box::new(SimpleStart), self.choice(rule), Box::new(SimpleEnd)];
        let mut diagram = Diagram::new(Sequence::new(parts));
        let width = width(&diagram);
        diagram.attr("width".into()).or_insert(format!("{:.0}", width as f64 * SCALE));
        (diagram.to_string(), width)
    }

    fn choice(&self, rule: RuleId) -> Part {
        let mut parts: Vec<Part> =
            self.grammar.alternatives_of(rule).map(|(_, body)| self.sequence(&body.symbols)).collect();
        if parts.len() == 1 { parts.remove(0) } else { Box::new(Choice::new(parts)) }
    }

    fn sequence(&self, symbols: &[Symbol]) -> Part {
        let (mut rows, mut filled): (Vec<Vec<Part>>, i64) = (Vec::new(), 0);
        for part in symbols.iter().map(|&each| self.symbol(each)) {
            let width = width(&part);
            match rows.last_mut().filter(|_| filled + width <= self.row_width) {
                Some(row) => row.push(part),
                None => {
                    rows.push(vec![part]);
                    filled = 0;
                }
            }
            filled += width;
        }
        match rows.len() {
            0 => Box::new(Empty),
            1 => Box::new(Sequence::new(rows.remove(0))),
            _ => Box::new(Stack::new(rows.into_iter().map(Sequence::new).collect())),
        }
    }

    /// Beside quoted literals, a named token is set in italics.
    fn terminal(&self, name: &str) -> Part {
        let mut terminal =
            Terminal::new(show::visible(&unquote(name)).replace('\n', "\\n").replace('\t', "\\t"));
        if !name.starts_with('"') && self.grammar.terminals.iter().any(|other| other.name.starts_with('"')) {
            terminal.attr("font-style".into()).or_insert("italic".into());
        }
        Box::new(terminal)
    }

    /// Helper rules are drawn inline. Both notations limit how deep they nest, which bounds the recursion.
    fn symbol(&self, drawn: Symbol) -> Part {
        let Symbol::Rule(rule) = drawn else { return self.terminal(self.grammar.name(drawn)) };
        let first = |rule: RuleId| -> &Alternative {
            &self.grammar.alternatives[self.grammar.rules[rule].alternatives[0]]
        };
        match (self.grammar.rules[rule].origin, &first(rule).symbols[..]) {
            _ if self.grammar.rules[rule].predicate.is_some() => {
                Box::new(NonTerminal::new(show::visible(self.grammar.name(drawn))))
            }
            (Origin::Group, _) => self.choice(rule),
            (Origin::Optional, operand) => Box::new(Optional::new(self.sequence(operand))),
            (Origin::List, &[Symbol::Rule(start), element]) => {
                Box::new(Repeat::new(self.symbol(element), self.sequence(&first(start).symbols[1..])))
            }
            _ => Box::new(Link::new(
                NonTerminal::new(show::visible(self.grammar.name(drawn))),
                format!("#{}", anchor(rule)),
            )),
        }
    }
}
