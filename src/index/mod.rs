//! The index: linear trees kept between runs, so that a search parses nothing. It is a cache. What
//! it cannot vouch for is read from source. It knows nothing of flags or output formats.
//!
//! `docs/index.md` describes the files and why they can be trusted.

mod automaton;
mod batch;
mod build;
mod lookup;
mod segment;
mod spool;
mod stamp;
mod store;
#[cfg(test)]
mod tests;
mod writer;

pub use build::{Options, update};
pub use lookup::{Lookup, Method, Regions};
pub use segment::{Marks, Segment, View};
pub use stamp::Stamp;
pub use store::{Entry, IndexError, Manifest, SegmentRecord, Store, Tree};
