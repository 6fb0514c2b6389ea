//! Fitting a replacement to the place of its match.
//!
//! [`place`] composes the replacement at the depth of the match's line, and gives it the terminator
//! that it needs there. The result is a [`Placed`], which lacks only brackets. A name that stands for
//! a field and a variable at once is spelt out by [`RenamedFields`].

mod fit;
mod placed;
mod shorthand;
mod terminator;

pub use fit::place;
pub use placed::Placed;
pub use shorthand::RenamedFields;
pub use terminator::add_spared_semicolon;
