//! Deleting a match: a statement takes its line with it, and a list element its separator.
//!
//! [`check_deletable`] refuses a deletion that would drop more than the pattern says. [`Deletions`]
//! knows all those of one file, since what each takes with it depends on the others in its list. It
//! gives a `Cut` for each.

mod cut;
mod deletions;
mod element;
mod validity;

pub use deletions::Deletions;
pub use validity::check_deletable;
