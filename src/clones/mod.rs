//! Repeated subtrees and repeated runs of statements, across files. This module knows nothing of
//! flags or output formats.
//!
//! A [`Digester`] turns the tree of each file into a [`Digest`], which can be compared with those of
//! all other files. From the digests, [`find()`] makes [`CloneGroup`]s, each of whose
//! [`CloneMember`]s is one copy of the same code. It first finds all repeats, and then drops those
//! that lie within larger ones.

mod digest;
mod digester;
mod find;
mod group;
mod maximal;
mod options;
mod repeats;
mod runs;

pub use digest::Digest;
pub use digester::Digester;
pub use find::find;
pub use group::{CloneGroup, CloneMember};
pub use options::CloneOptions;
