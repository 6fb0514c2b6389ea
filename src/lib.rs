//! Search Rust, Java and Python by syntax tree. A pattern is a piece of code with holes: `$X` for
//! one node, `$$$XS` for any number.
//!
//! ```
//! use arbogrep::{Language, Query, QueryOptions, Searcher};
//!
//! let query = Query::new(["$X == $X"], QueryOptions::default())?;
//! let text = "if total(a) == total( a ) or a == b: pass";
//! let matches = Searcher::new(&query).search(Language::Python, text)?;
//!
//! assert_eq!(matches.len(), 1);
//! assert_eq!(&text[matches[0].range()], "total(a) == total( a )");
//! assert_eq!(matches[0].capture("X"), Some(vec![3..11]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | to | begin with |
//! |---|---|
//! | compile patterns | [`Query`] |
//! | search a text, or files | [`Searcher`], [`Query::search_paths`] |
//! | rewrite | [`Replacement`] |
//! | lint | [`Rules`] |
//! | match trees that are not code | [`trees`] |

mod api;
mod cli;
mod clones;
mod condition;
mod driver;
mod engine;
mod filter;
#[cfg(fuzzing)]
pub mod fuzzing;
mod index;
mod language;
mod limit;
mod lsp;
mod pattern;
mod report;
mod rewrite;
mod rule;
mod search;
mod semantics;
mod source;
mod syntax;
mod tree;

pub use api::{FileMatches, Finding, LeftAlone, Replacement, Rewritten, Rules, trees};
#[doc(hidden)]
pub use cli::main;
pub use language::{Language, UnknownLanguage};
pub use pattern::{Match, PatternError};
pub use rule::{RuleError, Severity};
pub use search::{Query, QueryOptions, SearchError, Searcher};
pub use source::FileError;
