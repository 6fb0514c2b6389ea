//! Terms, of which a tree pattern is made.

use super::symbol::Label;

/// The index of a term in its pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TermId(u32);

impl TermId {
    pub(super) fn at(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A named hole. All its occurrences stand for equal code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct HoleId(pub usize);

/// A condition that a tree alone cannot decide. The binder asks its caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GuardId(pub usize);

/// A place where the pattern allows code that it does not mention.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PartId(pub usize);

/// A term matches a run of siblings. Where it has a choice, the first way that leads to a match
/// gives the captures.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// A node whose children are exactly these.
    Node { label: Label, children: Vec<TermId> },
    /// A node whose children begin with the first `lead` terms. Each other term is a *member*: it
    /// matches single nodes, and takes one of the later children, in any order. Those that no
    /// member takes are `rest`.
    Unordered {
        label: Label,
        terms: Vec<TermId>,
        lead: usize,
        rest: PartId,
    },
    /// A node that has a node for each member anywhere below it, each after the end of the one
    /// before. There is at least one member, and each matches single nodes. Without a label it is
    /// any such node.
    Holding {
        label: Option<Label>,
        members: Vec<TermId>,
    },
    /// Any one subtree that is not a token.
    One(Option<HoleId>),
    /// Any run, the shortest first.
    Many(Option<HoleId>),
    /// The empty run.
    Nothing(Option<HoleId>),
    /// The terms, one after another.
    Sequence(Vec<TermId>),
    /// Any one of the terms, which are its *ways*.
    Choice(Vec<TermId>),
    /// Any number of single nodes that match the term, the fewest first.
    Repeat(TermId),
    /// The term, if the guard holds for its first node.
    Guarded(GuardId, TermId),
    /// The term. What it matches is recorded as left unsaid.
    Unsaid(PartId, TermId),
}

impl Term {
    pub fn operands(&self) -> &[TermId] {
        match self {
            Self::Node {
                children: terms, ..
            }
            | Self::Unordered { terms, .. }
            | Self::Holding { members: terms, .. }
            | Self::Sequence(terms)
            | Self::Choice(terms) => terms,
            Self::Repeat(term) | Self::Guarded(_, term) | Self::Unsaid(_, term) => {
                std::slice::from_ref(term)
            }
            Self::One(_) | Self::Many(_) | Self::Nothing(_) => &[],
        }
    }

    pub(super) fn operands_mut(&mut self) -> &mut [TermId] {
        match self {
            Self::Node {
                children: terms, ..
            }
            | Self::Unordered { terms, .. }
            | Self::Holding { members: terms, .. }
            | Self::Sequence(terms)
            | Self::Choice(terms) => terms,
            Self::Repeat(term) | Self::Guarded(_, term) | Self::Unsaid(_, term) => {
                std::slice::from_mut(term)
            }
            Self::One(_) | Self::Many(_) | Self::Nothing(_) => &mut [],
        }
    }

    /// Whether the term itself stands for one node, rather than arranging other terms.
    pub fn is_one_node(&self) -> bool {
        matches!(
            self,
            Self::Node { .. } | Self::Unordered { .. } | Self::Holding { .. } | Self::One(_)
        )
    }

    pub fn hole(&self) -> Option<HoleId> {
        match self {
            Self::One(hole) | Self::Many(hole) | Self::Nothing(hole) => *hole,
            _ => None,
        }
    }
}
