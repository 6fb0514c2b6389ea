//! Searching one text for patterns.

use super::answer::Answerer;
use super::error::{SearchError, source_of};
use super::guards::ParsedText;
use super::hints::Hints;
use super::load::TreeCache;
use super::pipeline::Pipeline;
use super::query::Query;
use super::question::Looseness;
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
    /// The searcher without hints, and whether it gave the latest answer.
    unhinted: Option<Box<Self>>,
    was_unhinted: bool,
    /// Those for the latest text.
    pub(crate) hints: Hints<'q>,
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
            unhinted: None,
            was_unhinted: false,
            hints: Hints::default(),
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
        self.hints = Hints::default();
        self.was_unhinted = false;
        let cache = indexed.trees();
        if let Indexed::Matches(mut matches) = indexed {
            self.set_hints_aside(file.language, &mut matches);
            return Ok(matches);
        }
        let outcome = self.search_source(file.language, &file.source, cache);
        // For its hints the search parses more, which must not change what it says of a hard or
        // broken file.
        let pipeline = self.pipelines[file.language as usize].as_mut();
        let has_errors = pipeline.is_some_and(|pipeline| std::mem::take(&mut pipeline.has_errors));
        if let Some(query) = self.query.unhinted()
            && (has_errors || outcome.is_err())
        {
            let unhinted = self
                .unhinted
                .get_or_insert_with(|| Box::new(Self::new(query)));
            unhinted.settings = self.settings;
            let outcome = unhinted.search_source(file.language, &file.source, cache);
            self.syntax_error_lines
                .clone_from(&unhinted.syntax_error_lines);
            self.was_unhinted = true;
            return outcome;
        }
        outcome
    }

    fn set_hints_aside(&mut self, language: Language, matches: &mut Vec<Match<'q>>) {
        if self.query.compiled(language).question.looseness == Looseness::Hinted {
            self.hints = Hints::take_from(matches);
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
        let mut matches = Vec::new();
        let mut hits = Vec::new();
        match &compiled.near {
            Some(near) => matches = pipeline.find_near(near, &code, cache, self.settings, stats)?,
            None => hits = pipeline.find(&code, cache, self.settings, stats)?,
        }
        let may_match_in = |region: &str| compiled.may_be_within(region);
        self.syntax_error_lines = pipeline.syntax_error_lines(&code, may_match_in);
        if hits.is_empty() && !compiled.question.has_main_selection() {
            return Ok(matches);
        }
        if !compiled.question.is_plain() {
            let file = ParsedText::new(&pipeline.syntax, &code);
            let answer = || Answerer::new(compiled, &file, &hits).answer();
            (matches, self.hints) = timed(&mut stats.judging, answer)?;
            return Ok(matches);
        }
        matches = timed(&mut stats.binding, || pipeline.matches(&hits, &code));
        self.set_hints_aside(language, &mut matches);
        Ok(matches)
    }

    pub(crate) fn search_stored(
        &mut self,
        language: Language,
        stored: &Stored,
    ) -> StoredAnswer<Vec<Match<'q>>> {
        let search = self.stored[language as usize].get_or_insert_default();
        let compiled = self.query.compiled(language);
        let question = &compiled.question;
        match search.matches(compiled, stored, &mut self.stats) {
            Some(matches)
                if matches
                    .iter()
                    .all(|found| found.pattern >= question.main_count) =>
            {
                StoredAnswer::Nothing
            }
            Some(matches) if question.is_plain() && !self.settings.needs_whole_tree => {
                StoredAnswer::Matches(matches)
            }
            _ => StoredAnswer::Unknown,
        }
    }

    /// The trees of the latest text of this language in which something matched.
    pub(crate) fn syntax(&self, language: Language) -> Option<&Syntax> {
        if self.was_unhinted {
            return self.unhinted.as_ref()?.syntax(language);
        }
        let pipeline = self.pipelines[language as usize].as_ref()?;
        Some(&pipeline.syntax)
    }
}
