//! Templates: the text that takes the place of a match.
//!
//! A [`Template`] is read once for each language. It knows its [`Slot`]s, which are the holes to
//! fill, and its [`TemplateShape`].

mod parsed;
mod slots;

pub use parsed::{Template, TemplateShape};
pub use slots::Slot;
