//! The imports of one name, arranged so that those for a place are found without looking at all.

use std::cmp::Reverse;

use crate::language::Import;
use crate::tree::Span;

/// An import, and the part of the file in which it holds.
#[derive(Debug)]
pub struct Scoped<'t> {
    pub scope: Span,
    pub import: Import<'t>,
}

#[derive(Debug, Default)]
pub struct NameImports<'t> {
    pub all: Vec<Scoped<'t>>,
    /// For each import, the index of the last one of the next scope around its own.
    outer: Vec<Option<usize>>,
}

impl<'t> NameImports<'t> {
    /// It must be called once all are there. Scopes then stand in order, with outer ones first.
    pub fn arrange(&mut self) {
        let place = |one: &Scoped<'_>| (one.scope.start, Reverse(one.scope.end));
        self.all.sort_by(|one, other| {
            (place(one), &one.import.path).cmp(&(place(other), &other.import.path))
        });
        self.all.dedup_by(|one, other| {
            one.scope == other.scope && one.import.path == other.import.path
        });
        self.outer.clear();
        for (index, one) in self.all.iter().enumerate() {
            let mut outer = index.checked_sub(1);
            while let Some(earlier) = outer
                && (self.all[earlier].scope == one.scope
                    || !self.all[earlier].scope.contains(one.scope))
            {
                outer = self.outer[earlier];
            }
            self.outer.push(outer);
        }
    }

    /// The imports of the innermost scope around `place`.
    pub fn visible_at(&self, place: Span) -> &[Scoped<'t>] {
        let begun = self
            .all
            .partition_point(|one| one.scope.start <= place.start);
        let mut outward = std::iter::successors(begun.checked_sub(1), |&index| self.outer[index]);
        let Some(last) = outward.find(|&index| self.all[index].scope.contains(place)) else {
            return &[];
        };
        let scope = self.all[last].scope;
        let of_scope = self.all[..=last]
            .iter()
            .rev()
            .take_while(|one| one.scope == scope);
        &self.all[last + 1 - of_scope.count()..=last]
    }
}
