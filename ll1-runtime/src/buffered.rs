//! The queue in which the user's tokens wait while the compiled parser reads ahead, or after the
//! interpreter has.

use crate::interpreter::read_ahead::Peeked;
use crate::token_items::{Held, IntoToken};
use crate::vocabulary::{END, INVALID};
use alloc::collections::VecDeque;
use core::iter::Fuse;

/// An iterator of the user's items that can show any of those still to come.
pub struct Buffered<I, T> {
    items: Fuse<I>,
    queue: VecDeque<Held<T, I>>,
    /// How many have been taken, counting each end of the input.
    taken: usize,
}

impl<T, I: Iterator<Item: IntoToken<T>>> Buffered<I, T> {
    /// Nothing is read until it is asked for.
    pub fn new(items: I) -> Self {
        Self { items: items.fuse(), queue: VecDeque::new(), taken: 0 }
    }

    /// Makes `item` the next again.
    pub(crate) fn put_back(&mut self, item: Held<T, I>) {
        self.taken -= 1;
        self.queue.push_front(item);
    }

    /// The index of the token last taken.
    pub fn last_index(&self) -> usize {
        self.taken - 1
    }

    /// The token with a later `index`, whose terminal `identify` gives.
    pub fn peek(&mut self, index: usize, identify: impl FnOnce(&T) -> u16) -> Peeked {
        let missing = (index - self.last_index()).saturating_sub(self.queue.len());
        self.queue.extend(self.items.by_ref().take(missing).map(Held::new));
        let token = self.queue.get(index - self.taken).map(|held| held.token.as_ref());
        Peeked::indexed(token.map_or(END, |token| token.map_or(INVALID, identify)), index)
    }
}

impl<T, I: Iterator<Item: IntoToken<T>>> Iterator for Buffered<I, T> {
    type Item = Held<T, I>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.taken += 1;
        self.queue.pop_front().or_else(|| self.items.next().map(Held::new))
    }
}
