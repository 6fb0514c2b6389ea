//! What earlier searches for relations have found in one file.

use rustc_hash::FxHashMap;

use crate::language::NodeId;
use crate::rule::ast_grep::predicate::{Direction, PredicateId};

/// A relation with some of its holes bound. Searches for the same question share their answers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct RelationQuestion {
    relation: PredicateId,
    /// A number for the code that the bound holes stand for.
    bound_holes: usize,
}

/// A hole of a relation's target, and the code that it is bound to.
#[derive(PartialEq, Eq, Hash)]
pub struct BoundHole<'a> {
    /// The hole's index among those of the target.
    pub index: usize,
    pub code: &'a str,
}

/// A walk along siblings that ends at the first to pass `stop`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SiblingWalk {
    pub stop: PredicateId,
    pub direction: Direction,
}

#[derive(Default)]
pub struct RelationMemo<'a> {
    /// The node that a search from each node finds, if it finds one.
    pub answers: FxHashMap<(RelationQuestion, NodeId), Option<NodeId>>,
    /// The sibling at which a walk from each node stops, if it does.
    pub stops: FxHashMap<(SiblingWalk, NodeId), Option<NodeId>>,
    numbers: FxHashMap<Vec<BoundHole<'a>>, usize>,
}

impl<'a> RelationMemo<'a> {
    pub fn question(
        &mut self,
        relation: PredicateId,
        bound: Vec<BoundHole<'a>>,
    ) -> RelationQuestion {
        let next_number = self.numbers.len();
        RelationQuestion {
            relation,
            bound_holes: *self.numbers.entry(bound).or_insert(next_number),
        }
    }
}
