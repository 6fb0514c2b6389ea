//! What a search still has to do.

use crate::tree::{PartId, Position, TermId};

/// One thing to do at the cursor's position.
#[derive(Clone, Copy, Debug)]
pub(super) enum Goal {
    Match(TermId),
    /// Try the way of a choice that has this index.
    Way(TermId, usize),
    /// End here the run that began at the position, or else lengthen it.
    Lengthen(TermId, Position),
    /// Pass the bar of a node.
    Close {
        bar: Position,
        /// How many choice points there were when the node was opened.
        choices: usize,
        /// Whether to drop the later ones. If the node holds no repeated hole, matching it another
        /// way cannot help any goal that follows.
        settles: bool,
    },
    Pick(MemberPick),
    /// Pick the members of an unordered term from the children that are left of this node.
    BeginPicks(TermId, Position),
    /// Move on to a node before this bar, at any depth, for the next member of a holding term.
    Seek(TermId, Position),
    /// Move on to this bar.
    SkipTo(Position),
    /// Record the code from the position up to here as left unsaid.
    Record(PartId, Position),
    /// Report the match.
    Finish {
        /// Whether the match must end with its parent's last child.
        at_bar: bool,
    },
}

/// The goal to find a child for one member of an unordered term.
#[derive(Clone, Copy, Debug)]
pub(super) struct MemberPick {
    pub term: TermId,
    /// The node whose children the members take.
    pub node: Position,
    /// The first child that a member may take.
    pub first: Position,
    /// The member's index among the operands.
    pub member: usize,
    /// The first child that has not been tried for this member.
    pub from: Position,
}

/// A goal in a linked list. Lists share their tails, so a choice point keeps one as an index.
#[derive(Clone, Copy, Debug)]
pub(super) struct GoalLink {
    pub goal: Goal,
    pub next: usize,
    /// The serial number tells apart links that held the same index at different times.
    pub serial: u64,
}
