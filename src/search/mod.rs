//! The one pipeline from patterns and files to matches. It knows nothing of flags or output formats.

mod explain;
mod files;
mod found;
mod ordered;
mod query;
mod searcher;
mod skip;
mod stats;

pub use explain::{Departure, Examined, Wanted};
pub use files::{FileTask, Outcome, visit_files};
pub use found::{Capture, Match};
pub use ordered::Sink;
pub use query::{Compiled, Query, QueryOptions};
pub use searcher::{SearchError, Searcher, Settings};
pub use stats::{Stats, timed};
