//! Searching one text for patterns.

use super::error::{SearchError, source_of};
use super::load::TreeCache;
use super::pipeline::Pipeline;
use super::query::Query;
use super::settings::Settings;
use super::stats::{Stats, timed};
use super::stored::{Indexed, Stored, StoredAnswer};
use super::stored_search::StoredSearch;
use crate::language::Language;
use crate::pattern::Match;
use crate::source::{Source, SourceFile};
use crate::syntax::Syntax;

/// One thread's parsers and scratch space for a query. The [crate's page](crate) has an example.
pub struct Searcher<'q> {
    query: &'q Query,
    /// By language, once it has been needed.
    pipelines: Vec<Option<Pipeline<'q>>>,
    stored: Vec<Option<StoredSearch>>,
    pub(crate) settings: Settings,
    pub(crate) stats: Stats,
}

impl<'q> Searcher<'q> {
    /// A searcher for `query`. Keep it for many texts: it gets faster with use.
    pub fn new(query: &'q Query) -> Self {
        Self {
            query,
            pipelines: Language::ALL.iter().map(|_| None).collect(),
            stored: Language::ALL.iter().map(|_| None).collect(),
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
        cache: Option<&dyn TreeCache>,
    ) -> Result<Vec<Match<'q>>, SearchError> {
        let compiled = self.query.compiled(language);
        let code = source.code();
        let stats = &mut self.stats;
        let may_match =
            self.settings.no_prefilter || timed(&mut stats.filtering, || compiled.may_be_in(&code));
        if !may_match {
            stats.files_filtered += 1;
            return Ok(Vec::new());
        }
        let pipeline =
            self.pipelines[language as usize].get_or_insert_with(|| Pipeline::new(compiled));
        if let Some(near) = &compiled.near {
            return pipeline.find_near(near, &code, cache, self.settings, stats);
        }
        let hits = pipeline.find(&code, cache, self.settings, stats)?;
        Ok(timed(&mut stats.binding, || pipeline.matches(&hits)))
    }

    pub(crate) fn search_stored(
        &mut self,
        language: Language,
        stored: &Stored,
    ) -> StoredAnswer<Vec<Match<'q>>> {
        let search = self.stored[language as usize].get_or_insert_default();
        match search.matches(self.query.compiled(language), stored, &mut self.stats) {
            Some(matches) if matches.is_empty() => StoredAnswer::Nothing,
            Some(matches) if !self.settings.needs_whole_tree => StoredAnswer::Matches(matches),
            _ => StoredAnswer::Unknown,
        }
    }

    /// The trees of the latest text of this language in which something matched.
    pub(crate) fn syntax(&self, language: Language) -> Option<&Syntax> {
        let pipeline = self.pipelines[language as usize].as_ref()?;
        Some(&pipeline.syntax)
    }
}
