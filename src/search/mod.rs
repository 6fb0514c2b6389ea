//! The one pipeline from patterns and files to matches. It knows nothing of flags or output formats.

mod compiled;
mod explain;
mod files;
mod load;
mod near;
mod ordered;
mod paths;
mod query;
mod scanner;
mod schedule;
mod searcher;
mod skip;
mod stats;
mod stored;
mod worker;

pub use compiled::Compiled;
pub use explain::{Departure, Examined, Wanted};
pub use files::{FileTask, Indexed, Known, OWN_FAULT, Outcome, visit_files};
pub use load::{Prior, linearise, load_concrete};
pub use ordered::{Sink, default_threads, thread_pool};
pub use paths::FileMatches;
pub use query::{Query, QueryOptions};
pub use scanner::{Linter, Scanner};
pub use searcher::{SearchError, Searcher, source_of};
pub use stats::{Stats, timed};
pub use stored::{Item, Stored, consult};
pub use worker::Settings;
