//! What is kept of a file in order to compare it with all others.

use crate::tree::{Label, Span};

#[derive(Debug, Default)]
pub struct Digest {
    /// In prefix order, so equal subtrees are equal slices.
    pub(super) nodes: Vec<DigestNode>,
    /// Each comes after those inside it.
    pub(super) units: Vec<CloneUnit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct DigestNode {
    /// The bits of a label that is the same in all files, or `NAME`.
    pub label: u32,
    /// The size of its subtree. For a name, how far back the same name stands, or 0 if it is new.
    number: u32,
}

impl DigestNode {
    /// The label of all names that may be renamed.
    const NAME: u32 = u32::MAX;

    /// A node that is the same in every copy.
    pub fn fixed(label: Label, size: u32) -> Self {
        Self {
            label: label.bits(),
            number: size,
        }
    }

    /// A name that may be renamed, and that last stood `distance` nodes earlier.
    pub fn name(distance: u32) -> Self {
        Self {
            label: Self::NAME,
            number: distance,
        }
    }

    /// The node as it counts at `index` in a copy: a name that stands only before the copy is new in
    /// it. Two copies then agree just if one renaming turns each into the other, as in Baker's
    /// parameterized matching.
    pub fn within(self, index: usize) -> Self {
        if self.label == Self::NAME && self.number as usize > index {
            Self::name(0)
        } else {
            self
        }
    }
}

/// A subtree at which a copy may begin: a statement, a member or an item, or anything large enough.
#[derive(Clone, Copy, Debug)]
pub(super) struct CloneUnit {
    /// The hash of its shape, in which all names that may be renamed are alike.
    pub hash: u64,
    pub span: Span,
    pub first_node: u32,
    /// The node after its last.
    pub end_node: u32,
    /// The number of its nodes outside imports.
    pub weight: u32,
    /// These three are indices of other units, or [`NO_UNIT`]. Only the elements of a block have a
    /// previous or a next one.
    pub parent: u32,
    pub previous: u32,
    pub next: u32,
}

/// This stands in for `None`, because the units of all files are in memory at once.
pub(super) const NO_UNIT: u32 = u32::MAX;
