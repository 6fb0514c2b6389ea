//! Why a text could not be searched.

use crate::limit::{
    ADVICE, BINDER_STEPS, CONDITION_STEPS, MACRO_DEPTH, NEAR_STEPS, PARSE_MICROSECONDS_A_BYTE,
    PARSE_MILLISECONDS, RULE_DEPTH, RULE_STEPS, UNDECIDED_BRACKETS,
};
use crate::source::{Problem, ReadOptions, Source};
use crate::syntax::NoTree;

/// Why a text could not be searched to the end. Each is a limit that real code does not reach.
///
/// ```
/// use arbogrep::{Language, Query, QueryOptions, SearchError, Searcher};
///
/// let query = Query::new(["f($X)"], QueryOptions::default())?;
/// let deep = format!("fn m() {{ {}f(1){} }}", "m!(1 + ".repeat(200), ")".repeat(200));
/// assert!(matches!(Searcher::new(&query).search(Language::Rust, &deep), Err(SearchError::MacrosTooDeep)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SearchError {
    /// It is so far from its language that the parser would take too long.
    #[error(
        "not searched: it is too hard to parse; the limits are {PARSE_MILLISECONDS} ms and {PARSE_MICROSECONDS_A_BYTE} µs a byte, and {UNDECIDED_BRACKETS} open `<`; {ADVICE}"
    )]
    Parse,
    /// It is too large.
    #[error("not searched: it is too large")]
    TooLarge,
    /// Repeated holes could be bound in too many ways at this line, counted from 1.
    #[error(
        "not searched: on line {0} the pattern's repeated holes can be bound in too many ways; the limit is {BINDER_STEPS} steps, or {NEAR_STEPS} for near matches; use fewer `$$$` between them, or: {ADVICE}"
    )]
    TooMuchWork(usize),
    /// Macro calls nest too deeply.
    #[error(
        "not searched: its macro calls nest more than {MACRO_DEPTH} deep, counting the brackets among their tokens; {ADVICE}"
    )]
    MacrosTooDeep,
    /// The rule with this id refers to itself through too many levels of the code.
    #[error(
        "not searched: rule `{0}` follows its own utility through more than {RULE_DEPTH} levels of this code; {ADVICE}"
    )]
    RuleTooDeep(String),
    /// The rule with this id compares too many nodes with each other.
    #[error("not searched: rule `{0}` takes more than {RULE_STEPS} steps on this code; {ADVICE}")]
    RuleTooSlow(String),
    /// The patterns of a search's conditions can be combined in too many ways.
    #[error(
        "not searched: the conditions take more than {CONDITION_STEPS} steps on this code; share fewer holes among them, or: {ADVICE}"
    )]
    ConditionsTooSlow,
}

impl From<SearchError> for Problem {
    fn from(error: SearchError) -> Self {
        Self::Search(Box::new(error))
    }
}

impl From<NoTree> for SearchError {
    fn from(NoTree: NoTree) -> Self {
        Self::Parse
    }
}

/// A caller's text as a source, unless it is too large for offsets of 32 bits.
pub fn source_of(text: &str) -> Result<Source, SearchError> {
    if text.len() as u64 >= ReadOptions::GREATEST_SIZE {
        return Err(SearchError::TooLarge);
    }
    Ok(Source::from_text(text.to_owned()))
}
