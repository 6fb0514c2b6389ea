//! Templates: the text that takes the place of a match.
//!
//! A [`Template`] is read once for each language. It knows its [`Slot`]s, which are the holes to
//! fill, its [`TemplateShape`], and each [`TemplateNode`] that it writes out. It may have a
//! [`NeededImport`] or several.

mod imports;
mod outline;
mod parsed;
mod slots;

pub use imports::{ImportRank, NeededImport, NeededName};
pub use outline::TemplateNode;
pub use parsed::{Template, TemplateShape};
pub use slots::Slot;
