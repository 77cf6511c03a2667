//! Seeded Lua that looks like a library's: commented, indented, and mostly names and calls.

use super::{WORDS, pick, prose};
use fastrand::Rng;

/// At least `bytes` of function definitions.
pub fn generate(seed: u64, bytes: usize) -> String {
    let mut generator = Generator(Rng::with_seed(seed));
    let mut text = String::new();
    while text.len() < bytes {
        let (comment, parameters) = (prose(&mut generator.0, 10), generator.list(Generator::name));
        let (name, body) = (generator.name(), generator.block(1));
        text += &format!("--- {comment}\nlocal function {name}({parameters})\n{body}end\n\n");
    }
    text
}

struct Generator(Rng);

impl Generator {
    fn block(&mut self, depth: usize) -> String {
        let indent = "  ".repeat(depth);
        let mut block: String = (0..self.0.usize(1..5))
            .map(|_| format!("{indent}{}\n", self.statement(depth, &indent)))
            .collect();
        if self.0.u32(..3) == 0 {
            block += &format!("{indent}return {}\n", self.expression(0));
        }
        block
    }

    fn statement(&mut self, depth: usize, indent: &str) -> String {
        let head = match self.0.u32(..if depth < 4 { 20 } else { 15 }) {
            0..5 => return format!("local {} = {}", self.name(), self.expression(0)),
            5..8 => return format!("{} = {}", self.variable(), self.expression(0)),
            8..12 => return self.call(0),
            12..14 => return format!("-- {}", prose(&mut self.0, 10)),
            14 => return format!("--[[ {} ]]", prose(&mut self.0, 20)),
            15 | 16 => format!("if {} then", self.expression(0)),
            17 => format!("if {} then\n{}{indent}else", self.expression(0), self.block(depth + 1)),
            18 => format!("for {} in {} do", self.list(Self::name), self.call(1)),
            _ => format!("while {} do", self.expression(0)),
        };
        format!("{head}\n{}{indent}end", self.block(depth + 1))
    }

    fn expression(&mut self, depth: usize) -> String {
        const OPERATORS: &[&str] = &["..", "==", "~=", "and", "or", "+", "-", "*", "<", ">="];
        match self.0.u32(..if depth < 2 { 20 } else { 12 }) {
            0..7 => self.variable(),
            7..10 => format!("\"{}{}\"", prose(&mut self.0, 3), pick(&mut self.0, &["", "", "", "\\n"])),
            10 => self.0.u32(..200).to_string(),
            11 => pick(&mut self.0, &["nil", "true", "false", "0.5", "0xFF"]).into(),
            12..15 => self.call(depth + 1),
            15..18 => {
                let operator = pick(&mut self.0, OPERATORS);
                format!("{} {operator} {}", self.expression(depth + 1), self.expression(depth + 1))
            }
            18 => format!("{}({})", pick(&mut self.0, &["not ", "#", ""]), self.expression(depth + 1)),
            _ => format!(
                "{{ {} }}",
                self.list(|this| format!("{} = {}", this.name(), this.expression(depth + 1)))
            ),
        }
    }

    fn call(&mut self, depth: usize) -> String {
        let method = if self.0.u32(..4) == 0 { format!(":{}", self.name()) } else { String::new() };
        format!("{}{method}({})", self.variable(), self.list(|this| this.expression(depth + 1)))
    }

    fn variable(&mut self) -> String {
        match self.0.u32(..8) {
            0..5 => self.name(),
            5 | 6 => format!("{}.{}", self.name(), self.name()),
            _ => format!("{}[{}]", self.name(), self.name()),
        }
    }

    fn name(&mut self) -> String {
        pick(&mut self.0, WORDS).into()
    }

    fn list(&mut self, item: impl Fn(&mut Self) -> String) -> String {
        (0..self.0.usize(1..4)).map(|_| item(self)).collect::<Vec<_>>().join(", ")
    }
}
