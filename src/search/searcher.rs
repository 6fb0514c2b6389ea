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
    syntax_error_lines: Vec<usize>,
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
            syntax_error_lines: Vec::new(),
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

    /// The lines of the latest text, counted from 1, on which a syntax error may hide a match. They
    /// are those errors in or next to which a pattern's words stand.
    pub fn syntax_error_lines(&self) -> &[usize] {
        &self.syntax_error_lines
    }

    pub(crate) fn search_file(
        &mut self,
        file: &SourceFile,
        indexed: Indexed<'_, Vec<Match<'q>>>,
    ) -> Result<Vec<Match<'q>>, SearchError> {
        self.syntax_error_lines.clear();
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
        self.syntax_error_lines.clear();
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
        let matches = match &compiled.near {
            Some(near) => pipeline.find_near(near, &code, cache, self.settings, stats)?,
            None => {
                let hits = pipeline.find(&code, cache, self.settings, stats)?;
                timed(&mut stats.binding, || pipeline.matches(&hits, &code))
            }
        };
        let may_match_in = |region: &str| compiled.may_be_within(region);
        self.syntax_error_lines = pipeline.syntax_error_lines(&code, may_match_in);
        Ok(matches)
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
