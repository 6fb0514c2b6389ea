//! Making a snippet parse in one context.
//!
//! A [`Draft`] is the snippet inside the context's text, with a form for each hole. A
//! [`FormSearch`] parses one draft after another until one fits. The result is a [`ParsedDraft`],
//! whose [`Placement`] says where the snippet and its holes are in the tree.

mod draft;
mod form_search;
mod forms;
mod placement;
mod placer;
mod roots;
mod tree;

pub use draft::{Draft, DraftHole};
pub use form_search::{ErrorPlace, FormSearch, ParsedDraft};
pub use forms::HoleSpelling;
pub use placement::{PlacedHole, Placement};
