//! A node of the snippet with its term.

use crate::tree::{HoleId, Label, Position, Span, TermId};

#[derive(Clone, Debug)]
pub struct Lowered {
    pub node: Position,
    pub label: Label,
    /// Its bytes in the draft.
    pub span: Span,
    pub term: TermId,
    pub provenance: Provenance,
    /// Its segments, if it is a name that an import could stand for.
    pub path: Vec<String>,
    /// If it has no children but `$$$`, and so may have none, those holes.
    pub vanishing_holes: Option<Vec<HoleId>>,
    /// How many `$$$` stand among its segments, if it is a path.
    pub holes_in_path: usize,
    /// If it is a statement of one expression, the provenance and the term of that.
    pub expression: Option<(Provenance, TermId)>,
    /// In a loose reading, its segments if it is a path.
    pub segments: Vec<Segment>,
}

#[derive(Clone, Copy, Debug)]
pub struct Segment {
    pub term: TermId,
    pub span: Span,
}

/// What put a node into the draft.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
    /// The snippet writes it out.
    Stated,
    HoleForOne(HoleId),
    HoleForMany(HoleId),
    HoleForOperator,
    /// The context's completion put it there.
    Supplied,
}

impl Lowered {
    pub fn is_one(&self) -> bool {
        matches!(self.provenance, Provenance::HoleForOne(_))
    }

    pub fn is_many(&self) -> bool {
        matches!(self.provenance, Provenance::HoleForMany(_))
    }

    pub fn hole_for_many(&self) -> Option<HoleId> {
        match self.provenance {
            Provenance::HoleForMany(hole) => Some(hole),
            _ => None,
        }
    }

    pub fn is_supplied(&self) -> bool {
        self.provenance == Provenance::Supplied
    }
}

pub fn terms_of(nodes: &[Lowered]) -> Vec<TermId> {
    nodes.iter().map(|node| node.term).collect()
}
