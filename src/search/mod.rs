//! The one pipeline from patterns and files to matches. It knows nothing of flags or output formats.

mod compiled;
mod explain;
mod load;
mod near;
mod pipeline;
mod query;
mod scanner;
mod searcher;
mod stats;
pub mod stored;

pub use compiled::CompiledPatterns;
pub use explain::{Departure, Examined, Wanted};
pub use load::{TreeCache, linearise, load_concrete};
pub use pipeline::Settings;
pub use query::{Query, QueryOptions};
pub use scanner::{CompiledRules, RuleScanner};
pub use searcher::{SearchError, Searcher, source_of};
pub use stats::{Stats, timed};
pub use stored::{Indexed, Known, Stored};
