//! The languages.

mod concrete;
pub mod dialect;
pub mod grammar;
mod java;
pub mod profile;
mod python;
mod registry;
mod rust;
mod selector;

pub use crate::syntax::strings::Literal;
pub use concrete::{Concrete, Node, NodeId};
pub use grammar::KindId;
pub use registry::{Language, UnknownLanguage};
pub use selector::Selectors;
