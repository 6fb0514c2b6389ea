//! Finds the captures at a node that has a pattern's shape, and checks what a shape cannot:
//! repeated holes and guards.
//!
//! The [`Binder`] is the way in. For each node it starts a backtracking search, which keeps its
//! goals in a linked list, so nothing recurses. Where the search fails it notes a [`Miss`], and
//! after too many steps it gives up with [`TooMuchWork`].
//!
//! Two things keep the search polynomial unless holes are repeated: a finished node that holds no
//! repeated hole is never matched another way, and a loop never tries the same position twice for
//! the same future. In a long list, `skips` keeps it near to linear even if they are.

mod bind;
mod goal;
mod members;
mod miss;
mod search;
mod skips;
mod state;

pub use bind::Binder;
pub use miss::Miss;
pub use search::TooMuchWork;
