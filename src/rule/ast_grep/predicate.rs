//! Conditions on a node. Predicates refer to each other by id, so that utilities can be shared and
//! can be recursive.

use std::ops::{Index, IndexMut};

use regex::Regex;
use rustc_hash::FxHashSet;

use crate::language::KindId;
use crate::source::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PredicateId(usize);

impl PredicateId {
    pub fn index(self) -> usize {
        self.0
    }
}

#[derive(Debug)]
pub enum Predicate {
    /// The pattern with this index matches at the node.
    Pattern(usize),
    /// A pattern that is one hole. It takes any named node, or with `$$` any node.
    Hole {
        /// The name is empty if the hole captures nothing.
        name: String,
        takes_tokens: bool,
    },
    Kind(Vec<KindId>),
    Regex(Regex),
    NthChild(NthChild),
    /// The node begins and ends at exactly these places.
    Range {
        start: Place,
        end: Place,
    },
    All(Vec<PredicateId>),
    Any(Vec<PredicateId>),
    Not(PredicateId),
    /// The node passes the predicate, and then what it captured passes the constraints.
    Constrained(PredicateId, Vec<HoleConstraint>),
    Relation(Relation),
}

#[derive(Debug)]
pub struct HoleConstraint {
    pub hole: String,
    pub predicate: PredicateId,
}

/// The node's number among its named siblings, from 1, fits a formula.
#[derive(Clone, Copy, Debug)]
pub struct NthChild {
    pub formula: PositionFormula,
    pub from_end: bool,
    /// Only the siblings that pass this count.
    pub among: Option<PredicateId>,
}

/// The numbers `step * n + offset`, for each n from 0.
#[derive(Clone, Copy, Debug)]
pub struct PositionFormula {
    step: i64,
    offset: i64,
}

impl PositionFormula {
    /// Reads `3`, `n`, `-n+2` or `2n + 1`. Its numbers must fit 32 bits, so that no sum overflows.
    pub fn parse(written: &str) -> Option<Self> {
        let number = |digits: &str| digits.parse::<i32>().ok().map(i64::from);
        let text: String = written.to_ascii_lowercase().split_whitespace().collect();
        let Some((step, offset)) = text.split_once('n') else {
            let offset = number(&text)?;
            return Some(Self { step: 0, offset });
        };
        let step = match step {
            "" | "+" => 1,
            "-" => -1,
            digits => number(digits)?,
        };
        let offset = match offset {
            "" => 0,
            digits => number(digits)?,
        };
        Some(Self { step, offset })
    }

    pub fn includes(self, number: usize) -> bool {
        let distance = number as i64 - self.offset;
        if self.step == 0 {
            return distance == 0;
        }
        distance % self.step == 0 && distance / self.step >= 0
    }
}

/// Some other node, in a direction from this one, passes `target`.
#[derive(Clone, Copy, Debug)]
pub struct Relation {
    pub direction: Direction,
    pub target: PredicateId,
    pub stop: StopBy,
    /// The field through which the outer of the two nodes holds the inner.
    pub field: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    Inside,
    Has,
    Precedes,
    Follows,
}

/// How far a relation looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StopBy {
    Neighbor,
    End,
    /// The first node that passes this is the last to be tried.
    At(PredicateId),
}

impl Predicate {
    /// The predicates that this one asks of the same node.
    pub fn on_same_node(&self) -> Vec<PredicateId> {
        match self {
            Self::All(parts) | Self::Any(parts) => parts.clone(),
            Self::Not(inner) | Self::Constrained(inner, _) => vec![*inner],
            Self::NthChild(nth) => Vec::from_iter(nth.among),
            _ => Vec::new(),
        }
    }

    /// The predicates that this one asks of any node.
    pub fn operands(&self) -> Vec<PredicateId> {
        let mut operands = self.on_same_node();
        match self {
            Self::Constrained(_, constraints) => {
                operands.extend(constraints.iter().map(|constraint| constraint.predicate));
            }
            Self::Relation(relation) => {
                operands.push(relation.target);
                if let StopBy::At(stop) = relation.stop {
                    operands.push(stop);
                }
            }
            _ => {}
        }
        operands
    }
}

/// All predicates of one language's rules.
#[derive(Debug, Default)]
pub struct PredicateGraph {
    predicates: Vec<Predicate>,
    /// By pattern, the names of its holes.
    pub pattern_holes: Vec<Vec<String>>,
}

impl PredicateGraph {
    pub fn add(&mut self, predicate: Predicate) -> PredicateId {
        self.predicates.push(predicate);
        PredicateId(self.predicates.len() - 1)
    }

    /// The only one of `parts`, or else a new predicate that `join` makes of them.
    pub fn join(
        &mut self,
        parts: Vec<PredicateId>,
        join: fn(Vec<PredicateId>) -> Predicate,
    ) -> PredicateId {
        match parts[..] {
            [only] => only,
            _ => self.add(join(parts)),
        }
    }

    pub fn ids(&self) -> impl ExactSizeIterator<Item = PredicateId> + use<> {
        (0..self.predicates.len()).map(PredicateId)
    }

    pub fn pattern_count(&self) -> usize {
        self.pattern_holes.len()
    }

    /// A predicate and all that it uses, each once.
    pub fn used_by(&self, id: PredicateId) -> Vec<PredicateId> {
        self.reachable(vec![id], Predicate::operands)
    }

    /// Whether a predicate comes to ask itself of the same node, and so would never finish.
    pub fn is_circular(&self, id: PredicateId) -> bool {
        let reached = self.reachable(self[id].on_same_node(), Predicate::on_same_node);
        reached.contains(&id)
    }

    fn reachable(
        &self,
        mut pending: Vec<PredicateId>,
        successors: fn(&Predicate) -> Vec<PredicateId>,
    ) -> Vec<PredicateId> {
        let mut seen = FxHashSet::default();
        let mut reached = Vec::new();
        while let Some(id) = pending.pop() {
            if seen.insert(id) {
                reached.push(id);
                pending.extend(successors(&self[id]));
            }
        }
        reached
    }

    /// The names that a predicate captures by itself, without its operands.
    pub fn own_holes(&self, id: PredicateId) -> &[String] {
        match &self[id] {
            Predicate::Pattern(pattern) => &self.pattern_holes[*pattern],
            Predicate::Hole { name, .. } if !name.is_empty() => std::slice::from_ref(name),
            _ => &[],
        }
    }

    /// The names of the holes in a predicate and in all that it uses, sorted.
    pub fn holes_below(&self, id: PredicateId) -> Vec<String> {
        let mut names = Vec::new();
        for used in self.used_by(id) {
            names.extend_from_slice(self.own_holes(used));
        }
        names.sort();
        names.dedup();
        names
    }
}

impl Index<PredicateId> for PredicateGraph {
    type Output = Predicate;

    fn index(&self, id: PredicateId) -> &Predicate {
        &self.predicates[id.0]
    }
}

impl IndexMut<PredicateId> for PredicateGraph {
    fn index_mut(&mut self, id: PredicateId) -> &mut Predicate {
        &mut self.predicates[id.0]
    }
}
