//! Fitting a replacement to the place of its match.
//!
//! [`place`] composes the replacement at the depth of the match's line, and gives it the terminator
//! that it needs there. The result is a [`Placed`], which lacks only brackets.

mod fit;
mod placed;
mod terminator;

pub use fit::place;
pub use placed::Placed;
