//! The furthest failure (Ford's thesis, *Packrat Parsing*, 2002): the last position at which any reading has
//! found a token wanting, and all that the readings expected there.

use super::Peeked;
use crate::interpreter::bytecode::Bytecode;
use alloc::vec::Vec;

#[derive(Default)]
pub(super) struct Furthest {
    position: usize,
    /// The lexer's mode there.
    pub mode: u16,
    /// A bit for each terminal. It has no words until something is expected.
    expected: Vec<u64>,
}

impl Furthest {
    /// Adds the terminals of `set` that are neither in `kept` nor in any of `refused`.
    #[inline]
    pub fn expect(&mut self, bytecode: &Bytecode<'_>, at: Peeked, set: u32, kept: u32, refused: &[u32]) {
        for (index, word) in self.words_at(bytecode, at).iter_mut().enumerate() {
            let bits = |set: u32| bytecode.sets[set as usize + index];
            *word |= refused.iter().fold(bits(set) & !bits(kept), |left, &set| left & !bits(set));
        }
    }

    pub fn expect_all(&mut self, bytecode: &Bytecode<'_>, at: Peeked, terminals: &[u64]) {
        self.words_at(bytecode, at).iter_mut().zip(terminals).for_each(|(word, bits)| *word |= bits);
    }

    pub fn position(&self) -> Option<usize> {
        (!self.expected.is_empty()).then_some(self.position)
    }

    pub fn expect_one(&mut self, bytecode: &Bytecode<'_>, at: Peeked, terminal: u16) {
        if let Some(word) = self.words_at(bytecode, at).get_mut(usize::from(terminal / 64)) {
            *word |= 1 << (terminal % 64);
        }
    }

    /// The words to add to, or none if a reading has got past the token `at`.
    #[inline]
    fn words_at(&mut self, bytecode: &Bytecode<'_>, at: Peeked) -> &mut [u64] {
        let position = at.start;
        if position < self.position {
            return &mut [];
        } else if position > self.position || self.expected.is_empty() {
            (self.position, self.mode) = (position, at.mode);
            self.expected.clear();
            self.expected.extend_from_slice(bytecode.set(0));
        }
        &mut self.expected
    }

    /// The later of its own position and the parser's. `expected` is for the parser's, and becomes that for
    /// the later.
    pub fn merge(&self, position: usize, expected: &mut [u64]) -> usize {
        if self.position > position {
            expected.fill(0);
        }
        if self.position >= position {
            expected.iter_mut().zip(&self.expected).for_each(|(word, own)| *word |= own);
        }
        self.position.max(position)
    }
}
