//! Things that hold in a part of a file, arranged so that those for a place are found without
//! looking at all.

use std::cmp::Reverse;

use crate::tree::Span;

#[derive(Debug)]
pub struct Scoped<T> {
    pub scope: Span,
    pub item: T,
}

/// Any two scopes lie apart, or one holds the other.
#[derive(Debug)]
pub struct ScopeTable<T> {
    /// In order, with outer scopes first.
    all: Vec<Scoped<T>>,
    /// For each item, the index of the last one of the next scope around its own.
    outer: Vec<Option<usize>>,
}

impl<T> ScopeTable<T> {
    /// The items of one scope keep their order.
    pub fn new(mut all: Vec<Scoped<T>>) -> Self {
        all.sort_by_key(|one| order_of(one.scope));
        let mut outers: Vec<Option<usize>> = Vec::with_capacity(all.len());
        for (index, one) in all.iter().enumerate() {
            let mut outer = index.checked_sub(1);
            while let Some(earlier) = outer
                && (all[earlier].scope == one.scope || !all[earlier].scope.contains(one.scope))
            {
                outer = outers[earlier];
            }
            outers.push(outer);
        }
        Self { all, outer: outers }
    }

    pub fn all(&self) -> &[Scoped<T>] {
        &self.all
    }

    /// The items of the innermost scope around `place`.
    pub fn visible_at(&self, place: Span) -> &[Scoped<T>] {
        let begun = self
            .all
            .partition_point(|one| one.scope.start <= place.start);
        let mut outward = std::iter::successors(begun.checked_sub(1), |&index| self.outer[index]);
        let Some(last) = outward.find(|&index| self.all[index].scope.contains(place)) else {
            return &[];
        };
        let own = order_of(self.all[last].scope);
        let first = self.all.partition_point(|one| order_of(one.scope) < own);
        &self.all[first..=last]
    }
}

fn order_of(scope: Span) -> (u32, Reverse<u32>) {
    (scope.start, Reverse(scope.end))
}
