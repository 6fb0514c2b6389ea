//! The branches that a loose reading has besides those of the usual one.
//!
//! [`loosen`] opens a node itself: as one of the `sets`, `bodies`, `arrays` or `import_groups`. The
//! other functions let more code stand around it: `qualifiers`, `parentheses` and `conjunctions`.
//! The remaining details are layouts and wrappers in the profile's `[loose]`.

mod arrays;
mod bodies;
mod conjunctions;
mod import_groups;
mod node;
mod parentheses;
mod qualifiers;
mod sets;

pub use conjunctions::allow_conjunction;
pub use node::loosen;
pub use parentheses::allow_parentheses;
pub use qualifiers::{allow_qualifier, allow_receiver};
pub use sets::allow_implied_set;
