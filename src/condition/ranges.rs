//! Ranges in order, so that those around, below or at another are found without looking at all.

use std::cmp::Reverse;
use std::iter::successors;

use super::asked::Relation;
use crate::tree::Span;

/// A range of the text, and how it nests with equal ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    pub span: Span,
    /// Of two with the same span, the one with the lower number is around the other.
    pub nesting: usize,
}

/// The ranges may overlap in any way. Each comes with a number of the caller's.
pub struct RangeList {
    /// By start, and then the outermost first.
    ranges: Vec<(Extent, usize)>,
    /// For each range, the latest one before it that ends later.
    longer: Vec<Option<usize>>,
}

impl RangeList {
    pub fn new(mut ranges: Vec<(Extent, usize)>) -> Self {
        ranges.sort_by_key(|&(extent, _)| order_of(extent));
        let mut longer: Vec<Option<usize>> = Vec::with_capacity(ranges.len());
        for (index, (extent, _)) in ranges.iter().enumerate() {
            let mut earlier = successors(index.checked_sub(1), |&earlier| longer[earlier]);
            longer.push(earlier.find(|&earlier| ranges[earlier].0.span.end > extent.span.end));
        }
        Self { ranges, longer }
    }

    /// The numbers of the ranges that stand in this relation to `extent`, the nearest first.
    pub fn related(
        &self,
        relation: Relation,
        extent: Extent,
    ) -> Box<dyn Iterator<Item = usize> + '_> {
        let span = extent.span;
        let count_before = |nesting| {
            let bound = order_of(Extent { span, nesting });
            self.ranges
                .partition_point(|&(own, _)| order_of(own) < bound)
        };
        match relation {
            Relation::Same => {
                let equal = self.ranges[count_before(0)..]
                    .iter()
                    .take_while(move |(own, _)| own.span == span);
                Box::new(equal.map(|&(_, number)| number))
            }
            Relation::Has => {
                let later = self.ranges[count_before(extent.nesting + 1)..].iter();
                let begin_inside = later.take_while(move |(own, _)| own.span.start < span.end);
                Box::new(
                    begin_inside
                        .filter(move |(own, _)| own.span.end <= span.end)
                        .map(|&(_, number)| number),
                )
            }
            Relation::Inside => {
                let next = move |&index: &usize| self.last_reaching(index, span.end);
                let around = successors(next(&count_before(extent.nesting)), next);
                Box::new(around.map(|index| self.ranges[index].1))
            }
        }
    }

    /// The last of the first `count` ranges that reaches `end`.
    fn last_reaching(&self, count: usize, end: u32) -> Option<usize> {
        let mut earlier = successors(count.checked_sub(1), |&index| self.longer[index]);
        earlier.find(|&index| self.ranges[index].0.span.end >= end)
    }
}

fn order_of(Extent { span, nesting }: Extent) -> (u32, Reverse<u32>, usize) {
    (span.start, Reverse(span.end), nesting)
}
