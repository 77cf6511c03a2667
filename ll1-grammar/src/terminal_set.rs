//! Bit sets of terminals.
//!
//! The macro runs unoptimised, where an iterator costs several calls for each word. Hence the `while` loops.

use crate::{Id, TerminalId};
use std::fmt;
use std::hash::{Hash, Hasher};

/// A set of terminals, of any size.
// The last word is never zero, so equal sets have equal words.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct TerminalSet(Vec<u64>);

impl TerminalSet {
    /// The set that holds `terminal` alone.
    pub fn single(terminal: TerminalId) -> Self {
        let mut set = Self::default();
        set.insert(terminal);
        set
    }

    /// Terminal `n` is bit `n % 64` of word `n / 64`. Trailing zero words are left out.
    pub fn words(&self) -> &[u64] {
        &self.0
    }

    /// Whether the set holds nothing.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// How many terminals the set holds.
    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether the set holds `terminal`.
    pub fn contains(&self, terminal: TerminalId) -> bool {
        let index = terminal.index();
        index / 64 < self.0.len() && self.0[index / 64] >> (index % 64) & 1 == 1
    }

    /// Adds `terminal`, and says whether it was new.
    pub fn insert(&mut self, terminal: TerminalId) -> bool {
        let (index, new) = (terminal.index(), !self.contains(terminal));
        if self.0.len() <= index / 64 {
            self.0.resize(index / 64 + 1, 0);
        }
        self.0[index / 64] |= 1 << (index % 64);
        new
    }

    /// Takes `terminal` out, and says whether it was there.
    pub fn remove(&mut self, terminal: TerminalId) -> bool {
        let found = self.contains(terminal);
        if found {
            self.0[terminal.index() / 64] ^= 1 << (terminal.index() % 64);
            self.trim();
        }
        found
    }

    /// Adds all of `other`, and says whether anything was new.
    pub fn insert_all(&mut self, other: &Self) -> bool {
        if self.0.len() < other.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        let (own, added, mut index, mut new) = (&mut self.0[..], &other.0[..], 0, 0);
        while index < added.len() {
            new |= added[index] & !own[index];
            own[index] |= added[index];
            index += 1;
        }
        new != 0
    }

    /// The terminals in both sets.
    pub fn intersection(&self, other: &Self) -> Self {
        self.masked(other, 0)
    }

    /// The terminals of this set that are not in `other`.
    pub fn difference(&self, other: &Self) -> Self {
        self.masked(other, u64::MAX)
    }

    /// Whether the sets share a terminal.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.masked_length(other, 0) > 0
    }

    /// Whether `other` holds all of this set.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.masked_length(other, u64::MAX) == 0
    }

    /// The intersection with `other`, each of whose words is first flipped by `flip`.
    fn masked(&self, other: &Self, flip: u64) -> Self {
        let length = self.masked_length(other, flip);
        if length == 0 {
            return Self::default();
        }
        let mut set = Self(self.0[..length].to_vec());
        let (own, mask, mut index) = (&mut set.0[..], &other.0[..], 0);
        while index < length && index < mask.len() {
            own[index] &= mask[index] ^ flip;
            index += 1;
        }
        set
    }

    /// How many words [`Self::masked`] has.
    fn masked_length(&self, other: &Self, flip: u64) -> usize {
        let (own, mask) = (&self.0[..], &other.0[..]);
        let mut length = own.len();
        while length > 0
            && own[length - 1] & (if length <= mask.len() { mask[length - 1] } else { 0 } ^ flip) == 0
        {
            length -= 1;
        }
        length
    }

    /// The terminals, in order.
    pub fn iter(&self) -> impl Iterator<Item = TerminalId> + '_ {
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            let mut rest = word;
            std::iter::from_fn(move || {
                let bit = (rest != 0).then_some(rest.trailing_zeros())?;
                rest &= rest - 1;
                Some(TerminalId::new(index * 64 + bit as usize))
            })
        })
    }

    fn trim(&mut self) {
        while self.0.last() == Some(&0) {
            self.0.pop();
        }
    }
}

impl FromIterator<TerminalId> for TerminalSet {
    fn from_iter<Terminals: IntoIterator<Item = TerminalId>>(terminals: Terminals) -> Self {
        let mut set = Self::default();
        for terminal in terminals {
            set.insert(terminal);
        }
        set
    }
}

impl Hash for TerminalSet {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let (words, mut index, mut mixed) = (&self.0[..], 0, 0_u64);
        while index < words.len() {
            mixed = (mixed ^ (mixed >> 29)).wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ words[index];
            index += 1;
        }
        hasher.write_u64(mixed);
    }
}

impl fmt::Debug for TerminalSet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_set().entries(self.iter().map(Id::index)).finish()
    }
}
