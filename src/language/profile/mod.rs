//! The keys of `grammars/<language>.toml`. A [`Profile`] has one struct for each section.
//!
//! A *kind* is tree-sitter's name for a node. A *label* is the linear tree's name for it. The two are
//! the same, unless `tree.labels` or the language's dialect says otherwise.

mod loose;
mod names;
mod operators;
mod outline;
mod pattern;
mod rewrite;
mod sections;
mod tree;

pub use loose::{ImportGroups, LateDimensions, MemberSet};
pub use names::NameProfile;
pub use outline::{OutlineProfile, OutlineScanner};
pub use pattern::{AttributeHoles, Context, Form, PatternProfile, Shorthand, Wrapper};
pub use sections::Profile;
pub use tree::TreeProfile;
