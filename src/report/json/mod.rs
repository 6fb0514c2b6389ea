//! JSON with ast-grep's field names and units. `docs/json.md` is the reference.
//!
//! `record` has the object for one match, which borrows its text from the file. `writer` lays
//! objects out as a stream or as an array.

mod record;
mod writer;

pub use record::RangeRecord;
pub use writer::{frame, serialise, write};
