//! From one text, or one stored tree, to its matches or findings.
//!
//! A [`Query`] holds patterns, and [`CompiledRules`] holds rules. Each makes [`CompiledPatterns`] for a
//! language when the first text of that language turns up. Threads share all of these.
//!
//! Each thread has a [`Searcher`] for a query, or a [`RuleScanner`] for rules. Both hand a text to a
//! `Pipeline`, which filters it, parses it, runs the engine and binds the holes. If an index has the
//! file, they first ask its [`Stored`] tree, which often answers without the text.
//!
//! A query's conditions, roles and comments are its `Question`. Their patterns go through the same
//! pipeline, and an `Answerer` then picks the matches. [`Hints`] say what a loose search would change.
//!
//! This module knows nothing of threads or paths.

mod answer;
mod compiled;
mod compiled_rules;
mod error;
mod explain;
mod guards;
mod hints;
mod load;
mod near;
mod pipeline;
mod query;
mod question;
mod renamed;
mod rule_scanner;
mod searcher;
mod settings;
mod stated_macros;
mod stats;
mod stored;
mod stored_search;
mod syntax_errors;
mod templates;

pub use compiled::CompiledPatterns;
pub use compiled_rules::CompiledRules;
pub use error::{SearchError, source_of};
pub use explain::{Departure, Examined, Rejection, Wanted};
pub use hints::Hints;
pub use load::{TreeCache, linearise, load_concrete};
pub use query::{Query, QueryOptions};
pub use rule_scanner::RuleScanner;
pub use searcher::Searcher;
pub use settings::Settings;
pub use stats::{Stats, timed};
pub use stored::{Indexed, SearchedSegment, Stored, StoredAnswer};
pub use templates::Templates;
