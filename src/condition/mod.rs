//! Conditions on matches, decided on sets of ranges with bindings.
//!
//! A [`Condition`] is what a user asks of each match. Those about other patterns become the
//! [`Constraint`]s of a [`Join`], each with the [`Place`]s where its pattern matches. The join tries
//! every binding of the holes that they share, so their order never changes what it admits.
//!
//! This module knows nothing of trees or of any rule format.

mod asked;
mod join;
mod ranges;
#[cfg(test)]
mod tests;

pub use asked::{Condition, HoleTest, Relation};
pub use join::{CodeId, Constraint, Join, Place, TooManyPlaces};
pub use ranges::Extent;
