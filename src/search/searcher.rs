//! Searching one text for patterns.

use super::pipeline::{Pipeline, Settings};
use super::stats::timed;
use super::stored::StoredSearch;
use super::{Indexed, Known, Query, Stats, Stored, TreeCache};
use crate::language::Language;
use crate::limit::{
    ADVICE, BINDER_STEPS, MACRO_DEPTH, NEAR_STEPS, PARSE_MICROSECONDS_A_BYTE, PARSE_MILLISECONDS,
    RULE_DEPTH, RULE_STEPS, UNDECIDED_BRACKETS,
};
use crate::pattern::Match;
use crate::source::{Problem, ReadOptions, Source, SourceFile};
use crate::syntax::{NoTree, Syntax};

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
    #[error("not searched: its macro calls nest more than {MACRO_DEPTH} deep; {ADVICE}")]
    MacrosTooDeep,
    /// The rule with this id refers to itself through too many levels of the code.
    #[error(
        "not searched: rule `{0}` follows its own utility through more than {RULE_DEPTH} levels of this code; {ADVICE}"
    )]
    RuleTooDeep(String),
    /// The rule with this id compares too many nodes with each other.
    #[error("not searched: rule `{0}` takes more than {RULE_STEPS} steps on this code; {ADVICE}")]
    RuleTooSlow(String),
}

impl From<SearchError> for Problem {
    fn from(error: SearchError) -> Self {
        Self::Search(error.to_string())
    }
}

impl From<NoTree> for SearchError {
    fn from(NoTree: NoTree) -> Self {
        Self::Parse
    }
}

/// One thread's parsers and scratch space for a query. The [crate's page](crate) has an example.
pub struct Searcher<'q> {
    query: &'q Query,
    workers: Vec<Option<Pipeline<'q>>>,
    stored: Vec<StoredSearch>,
    pub(crate) settings: Settings,
    pub(crate) stats: Stats,
}

impl<'q> Searcher<'q> {
    /// A searcher for `query`. Keep it for many texts: it gets faster with use.
    pub fn new(query: &'q Query) -> Self {
        Self {
            query,
            workers: Language::ALL.iter().map(|_| None).collect(),
            stored: Vec::new(),
            settings: Settings::default(),
            stats: Stats::default(),
        }
    }

    /// Every match in `text`: by start, outer before inner, and then by pattern.
    pub fn search(
        &mut self,
        language: Language,
        text: &str,
    ) -> Result<Vec<Match<'q>>, SearchError> {
        self.search_source(language, &source_of(text)?, None)
    }

    pub(crate) fn search_file(
        &mut self,
        file: &SourceFile,
        indexed: Indexed<'_, Vec<Match<'q>>>,
    ) -> Result<Vec<Match<'q>>, SearchError> {
        match indexed {
            Indexed::Matches(matches) => Ok(matches),
            _ => self.search_source(file.language, &file.source, indexed.trees()),
        }
    }

    pub(crate) fn search_source(
        &mut self,
        language: Language,
        source: &Source,
        prior: Option<&dyn TreeCache>,
    ) -> Result<Vec<Match<'q>>, SearchError> {
        let (compiled, code) = (self.query.compiled(language), source.code());
        if !self.settings.no_prefilter
            && !timed(&mut self.stats.filtering, || compiled.may_be_in(&code))
        {
            self.stats.files_filtered += 1;
            return Ok(Vec::new());
        }
        let worker = self.workers[language as usize].get_or_insert_with(|| Pipeline::new(compiled));
        if let Some(near) = &compiled.near {
            return worker.find_near(near, &code, prior, self.settings, &mut self.stats);
        }
        let hits = worker.find(&code, prior, self.settings, &mut self.stats)?;
        Ok(timed(&mut self.stats.binding, || worker.matches(&hits)))
    }

    pub(crate) fn search_stored(
        &mut self,
        language: Language,
        stored: &Stored,
    ) -> Known<Vec<Match<'q>>> {
        self.stored
            .resize_with(Language::ALL.len(), StoredSearch::default);
        match self.stored[language as usize].matches(
            self.query.compiled(language),
            stored,
            &mut self.stats,
        ) {
            Some(matches) if matches.is_empty() => Known::Nothing,
            Some(matches) if !self.settings.needs_whole_tree => Known::Matches(matches),
            _ => Known::Unknown,
        }
    }

    /// The trees of the latest text of this language in which something matched.
    pub(crate) fn syntax(&self, language: Language) -> Option<&Syntax> {
        self.workers[language as usize]
            .as_ref()
            .map(|worker| &worker.syntax)
    }
}

pub fn source_of(text: &str) -> Result<Source, SearchError> {
    let fits = (text.len() as u64) < ReadOptions::GREATEST_SIZE;
    fits.then(|| Source::from_text(text.to_owned()))
        .ok_or(SearchError::TooLarge)
}
