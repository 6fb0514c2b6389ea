//! Which item a thread takes next. Towards the end the large ones go first, so that no thread is
//! left alone with one.

use std::collections::VecDeque;
use std::iter::Enumerate;

/// Weighing takes a system call, so only this many of the last items are weighed.
const LAST: usize = 512;

pub(super) struct Schedule<Items: Iterator, Weigh> {
    items: Option<Enumerate<Items>>,
    weigh: Weigh,
    /// Each with its number, and its weight once no more are to come.
    waiting: VecDeque<(usize, Items::Item, u64)>,
}

impl<Items: Iterator, Weigh: Fn(&Items::Item) -> u64> Schedule<Items, Weigh> {
    /// An item that weighs 0 keeps its place.
    pub fn new(items: Items, weigh: Weigh) -> Self {
        Self {
            items: Some(items.enumerate()),
            weigh,
            waiting: VecDeque::new(),
        }
    }

    pub fn is_near_end(&self) -> bool {
        self.items.is_none()
    }

    /// One thread must go `in_order`, since the others may have to wait for earlier items.
    pub fn next(&mut self, in_order: bool) -> Option<(usize, Items::Item)> {
        while let Some(items) = self
            .items
            .as_mut()
            .filter(|_| self.waiting.len() < if in_order { 1 } else { LAST })
        {
            match items.next() {
                Some((number, item)) => self.waiting.push_back((number, item, 0)),
                None => {
                    self.items = None;
                    self.waiting
                        .iter_mut()
                        .for_each(|(_, item, weight)| *weight = (self.weigh)(item));
                }
            }
        }
        let choices = if in_order || !self.is_near_end() {
            1
        } else {
            LAST
        };
        let heaviest = (0..self.waiting.len().min(choices))
            .rev()
            .max_by_key(|&index| self.waiting[index].2)?;
        self.waiting
            .remove(heaviest)
            .map(|(number, item, _)| (number, item))
    }
}
