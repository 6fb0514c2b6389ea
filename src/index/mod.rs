//! The index: linear trees kept between runs, so that a search parses nothing. It is a cache. What
//! it cannot vouch for is read from source. It knows nothing of flags or output formats.
//!
//! A [`Store`] is the folder that holds one index. Its [`Manifest`] has a [`FileRecord`] for each
//! source file, which knows the file by its [`Stamp`]. A [`TreeRecord`] in that says where in a
//! [`Segment`] the file's tree is. [`update()`] writes all of these.
//!
//! A search reads a segment through a [`SegmentView`]. A [`Lookup`] holds the patterns, and gives
//! for each segment the [`Regions`] in which they may match. It finds those with the suffix array
//! or with the pattern automaton, as [`LookupMethod`] tells.
//!
//! `docs/index.md` describes the files and why they can be trusted.

mod automaton;
mod batch;
mod climber;
mod error;
mod format;
mod lookup;
mod manifest;
mod options;
mod places;
mod previous;
mod regions;
mod segment;
mod spool;
mod stamp;
mod store;
mod suffix_array;
#[cfg(test)]
mod tests;
mod update;
mod view;
mod writer;

pub use error::IndexError;
pub use lookup::Lookup;
pub use manifest::{FileRecord, Manifest, SegmentRecord, TreeRecord};
pub use options::UpdateOptions;
pub use places::GuardMarks;
pub use regions::{LookupMethod, Regions};
pub use segment::Segment;
pub use stamp::Stamp;
pub use store::Store;
pub use update::update;
pub use view::SegmentView;
