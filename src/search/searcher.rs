//! Searching one text for patterns.

use super::stats::timed;
use super::stored::StoredSearch;
use super::worker::{Settings, Worker};
use super::{Indexed, Known, Prior, Query, Stats, Stored};
use crate::pattern::Match;
use crate::source::{Problem, Source, SourceFile};
use crate::syntax::{Language, MACRO_DEPTH_LIMIT, NoTree, Syntax};

/// Why a text could not be searched to the end.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SearchError {
    /// The parser gave no tree.
    #[error("not searched: the parser gave up")]
    Parse,
    /// The text has a gigabyte or more.
    #[error("not searched: it is too large")]
    TooLarge,
    /// Repeated holes could be bound in too many ways at this line, counted from 1.
    #[error(
        "not searched: on line {0} the pattern's repeated holes can be bound in too many ways; use fewer `$$$` between them"
    )]
    TooMuchWork(usize),
    /// Macro calls nest too deeply.
    #[error("not searched: its macro calls nest more than {MACRO_DEPTH_LIMIT} deep")]
    MacrosTooDeep,
    /// The rule with this id refers to itself through too many levels of the code.
    #[error("not searched: rule `{0}` follows its own utility through more than {limit} levels of this code", limit = crate::rule::DEPTH_LIMIT)]
    RuleTooDeep(String),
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

/// One thread's parsers and scratch space for a query.
pub struct Searcher<'q> {
    query: &'q Query,
    workers: Vec<Option<Worker<'q>>>,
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
    pub fn search(&mut self, language: Language, text: &str) -> Result<Vec<Match<'q>>, SearchError> {
        if text.len() as u64 >= crate::source::ReadOptions::GREATEST_SIZE {
            return Err(SearchError::TooLarge);
        }
        self.search_source(language, &Source::from_text(text.to_owned()), None)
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

    fn search_source(
        &mut self,
        language: Language,
        source: &Source,
        prior: Option<&dyn Prior>,
    ) -> Result<Vec<Match<'q>>, SearchError> {
        let (compiled, code) = (self.query.compiled(language), source.code());
        if !self.settings.no_prefilter && !timed(&mut self.stats.filtering, || compiled.may_be_in(&code)) {
            self.stats.files_filtered += 1;
            return Ok(Vec::new());
        }
        let worker = self.workers[language as usize].get_or_insert_with(|| Worker::new(compiled));
        if let Some(near) = &compiled.near {
            return worker.find_near(near, &code, prior, self.settings, &mut self.stats);
        }
        let hits = worker.find(&code, prior, self.settings, &mut self.stats)?;
        Ok(timed(&mut self.stats.binding, || worker.matches(&hits)))
    }

    pub(crate) fn search_stored(&mut self, language: Language, stored: &Stored) -> Known<Vec<Match<'q>>> {
        self.stored.resize_with(Language::ALL.len(), StoredSearch::default);
        match self.stored[language as usize].matches(self.query.compiled(language), stored, &mut self.stats) {
            Some(matches) if matches.is_empty() => Known::Nothing,
            Some(matches) if !self.settings.needs_whole_tree => Known::Matches(matches),
            _ => Known::Unknown,
        }
    }

    /// The trees of the latest text of this language in which something matched.
    pub(crate) fn syntax(&self, language: Language) -> Option<&Syntax> {
        self.workers[language as usize].as_ref().map(|worker| &worker.syntax)
    }
}
