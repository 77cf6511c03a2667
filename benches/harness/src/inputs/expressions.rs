//! Seeded input for the expression workloads.

use common::Token;
use fastrand::Rng;

/// At least `bytes` of `;`-terminated expressions, as text and as tokens.
pub fn generate(bytes: usize) -> (String, Vec<Token>) {
    let mut generator = Generator { rng: Rng::with_seed(1), text: String::new(), tokens: Vec::new() };
    while generator.text.len() < bytes {
        generator.expression(0);
        generator.emit(Token::Semi, ";\n");
    }
    (generator.text, generator.tokens)
}

struct Generator {
    rng: Rng,
    text: String,
    tokens: Vec<Token>,
}

impl Generator {
    fn emit(&mut self, token: Token, text: &str) {
        self.tokens.push(token);
        self.text.push_str(text);
    }

    fn expression(&mut self, depth: u32) {
        self.operand(depth);
        for _ in 0..=self.rng.u32(..4) {
            match self.rng.u32(..12) {
                0..=3 => self.emit(Token::Plus, " + "),
                4..=6 => self.emit(Token::Minus, " - "),
                7..=9 => self.emit(Token::Star, " * "),
                10 => self.emit(Token::Slash, " / "),
                _ => self.emit(Token::Caret, "^"),
            }
            self.operand(depth);
        }
    }

    fn operand(&mut self, depth: u32) {
        if self.rng.u32(..10) == 0 {
            self.emit(Token::Minus, "-");
        }
        if depth < 6 && self.rng.u32(..5) == 0 {
            self.emit(Token::Open, "(");
            self.expression(depth + 1);
            self.emit(Token::Close, ")");
        } else {
            let limit = 10_u32.pow(self.rng.u32(1..=5));
            let number = self.rng.u32(..limit);
            self.emit(Token::Num(number.into()), &number.to_string());
        }
    }
}
