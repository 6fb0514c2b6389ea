//! Ranges in order, so that those around, below or at another are found without looking at all.

use std::cmp::Reverse;
use std::iter::successors;

use super::asked::Relation;
use crate::tree::Span;

/// The ranges may overlap in any way. Each comes with a number of the caller's.
pub struct RangeList {
    /// By start, and then the longest first.
    ranges: Vec<(Span, usize)>,
    /// For each range, the latest one before it that ends later.
    longer: Vec<Option<usize>>,
}

impl RangeList {
    pub fn new(mut ranges: Vec<(Span, usize)>) -> Self {
        ranges.sort_by_key(|&(span, _)| order_of(span));
        let mut longer: Vec<Option<usize>> = Vec::with_capacity(ranges.len());
        for (index, (span, _)) in ranges.iter().enumerate() {
            let mut earlier = successors(index.checked_sub(1), |&earlier| longer[earlier]);
            longer.push(earlier.find(|&earlier| ranges[earlier].0.end > span.end));
        }
        Self { ranges, longer }
    }

    /// The numbers of the ranges that stand in this relation to `span`, the nearest first.
    pub fn related(&self, relation: Relation, span: Span) -> Box<dyn Iterator<Item = usize> + '_> {
        let before = self
            .ranges
            .partition_point(|&(own, _)| order_of(own) < order_of(span));
        let up_to = self
            .ranges
            .partition_point(|&(own, _)| order_of(own) <= order_of(span));
        match relation {
            Relation::Same => {
                Box::new(self.ranges[before..up_to].iter().map(|&(_, number)| number))
            }
            Relation::Has => {
                let begin_inside = self.ranges[up_to..]
                    .iter()
                    .take_while(move |(own, _)| own.start < span.end);
                Box::new(
                    begin_inside
                        .filter(move |(own, _)| own.end <= span.end)
                        .map(|&(_, number)| number),
                )
            }
            Relation::Inside => {
                let next = move |&index: &usize| self.last_reaching(index, span.end);
                let around = successors(next(&before), next);
                Box::new(around.map(|index| self.ranges[index].1))
            }
        }
    }

    /// The last of the first `count` ranges that reaches `end`.
    fn last_reaching(&self, count: usize, end: u32) -> Option<usize> {
        let mut earlier = successors(count.checked_sub(1), |&index| self.longer[index]);
        earlier.find(|&index| self.ranges[index].0.end >= end)
    }
}

fn order_of(span: Span) -> (u32, Reverse<u32>) {
    (span.start, Reverse(span.end))
}
