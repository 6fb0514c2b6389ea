//! Patterns, compiled for each language when its first file comes up.

use std::cmp::Reverse;
use std::sync::OnceLock;

use super::compiled::{CompiledPatterns, PatternRole};
use crate::engine::Engine;
use crate::engine::approximate::Tolerance;
use crate::language::Language;
use crate::pattern::{PatternError, Reader, SnippetOptions};

/// How patterns are read.
///
/// ```
/// use arbogrep::{Language, Query, QueryOptions, Searcher};
///
/// let mut options = QueryOptions::default();
/// options.language = Some(Language::Python);
/// options.kind = Some("keyword_argument".to_owned());
/// let query = Query::new(["retries=$N"], options)?;
/// assert_eq!(Searcher::new(&query).search(Language::Python, "retries=1; get(retries=2)")?.len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct QueryOptions {
    /// The only language. Without one, a pattern is searched for in every language in which it parses.
    pub language: Option<Language>,
    /// Leave nothing free, tell quote styles apart, and do not look through imports.
    pub exact: bool,
    /// The kind of node that each pattern is, such as `keyword_argument`.
    pub kind: Option<String>,
    pub(crate) engine: Engine,
    pub(crate) tolerance: Tolerance,
}

/// Any number of patterns, ready to be searched for in one pass. Threads can share it. The
/// [crate's page](crate) has an example.
#[derive(Debug)]
pub struct Query {
    patterns: Vec<String>,
    options: QueryOptions,
    /// By language.
    compiled: Vec<OnceLock<CompiledPatterns>>,
}

impl Query {
    /// Compiles the patterns. It is an error if one parses in no language.
    pub fn new(
        patterns: impl IntoIterator<Item = impl Into<String>>,
        options: QueryOptions,
    ) -> Result<Self, PatternError> {
        let query = Self::unchecked(patterns.into_iter().map(Into::into).collect(), options);
        query.check(None, std::iter::empty())?;
        Ok(query)
    }

    /// A query that has compiled nothing yet.
    pub(crate) fn unchecked(patterns: Vec<String>, options: QueryOptions) -> Self {
        Self {
            patterns,
            options,
            compiled: Language::ALL.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    /// Makes sure that each pattern parses in some language, and compiles no more languages than
    /// that takes. The language of a file that the user named is tried first, and is the one to
    /// complain in if no other gets further. Those of the files to come are tried next.
    pub(crate) fn check(
        &self,
        named: Option<Language>,
        to_come: impl Iterator<Item = Language>,
    ) -> Result<(), PatternError> {
        let mut unread: Vec<_> = (0..self.patterns.len()).collect();
        let mut languages = named.into_iter().chain(to_come).chain(self.languages());
        while let Some(&first) = unread.first() {
            let Some(language) = languages.next() else {
                return self.error_in_all(first, named).map_or(Ok(()), Err);
            };
            if self.is_for(language) {
                let compiled = self.compiled(language);
                unread.retain(|&pattern| !compiled.has_reading_of(pattern));
            }
        }
        Ok(())
    }

    /// The error of the language in which a pattern gets furthest.
    fn error_in_all(&self, pattern: usize, named: Option<Language>) -> Option<PatternError> {
        let mut errors = Vec::new();
        for language in self.languages() {
            errors.push((language, self.error_in(language, pattern)?));
        }
        // A fault that is not one of syntax means that the pattern parsed to its end.
        let progress = |error: &PatternError| {
            if error.is_syntax() {
                error.range.end
            } else {
                usize::MAX
            }
        };
        let (_, best) = errors
            .into_iter()
            .min_by_key(|(language, error)| (Reverse(progress(error)), Some(*language) != named))?;
        if self.options.language.is_none() {
            return Some(best.in_every_language());
        }
        Some(best)
    }

    /// Why a pattern has no reading in a language, if it has none. Wording that is slow.
    pub(crate) fn error_in(&self, language: Language, pattern: usize) -> Option<PatternError> {
        let unread = self.compiled(language).failure(pattern)?;
        Some(unread.error(&self.patterns[pattern], self.snippet_options()))
    }

    /// Refuses a tolerance that does not suit the patterns in the languages that are compiled so far.
    pub(crate) fn check_tolerance(&self) -> Result<(), PatternError> {
        let tolerance = self.options.tolerance;
        if tolerance == Tolerance::default() {
            return Ok(());
        }
        let all = self.compiled_so_far();
        let readings = all.flat_map(|compiled| compiled.readings.iter());
        if let Some(smallest) = readings.min_by_key(|reading| reading.substance()) {
            smallest.check_distance(tolerance.distance)?;
        }
        for compiled in self.compiled_so_far() {
            if compiled.near.is_none() {
                compiled.near_readings(tolerance)?;
            }
        }
        Ok(())
    }

    pub(crate) fn compiled(&self, language: Language) -> &CompiledPatterns {
        self.compiled[language as usize].get_or_init(|| self.compile(language))
    }

    fn compile(&self, language: Language) -> CompiledPatterns {
        let mut reader = Reader::new(language);
        let mut failures = Vec::new();
        if self.is_for(language) {
            for (index, pattern) in self.patterns.iter().enumerate() {
                if let Err(failure) = reader.try_add(index, pattern, self.snippet_options()) {
                    failures.push((index, failure));
                }
            }
        }
        let mut compiled =
            CompiledPatterns::new(reader.finish(), self.options.engine, |_| PatternRole::ALONE);
        compiled.failures = failures;
        if self.options.tolerance != Tolerance::default() {
            // `check_tolerance` reports a failure.
            compiled.near = compiled.near_readings(self.options.tolerance).ok();
        }
        compiled
    }

    fn snippet_options(&self) -> SnippetOptions<'_> {
        SnippetOptions {
            exact: self.options.exact,
            kind: self.options.kind.as_deref(),
            ..SnippetOptions::default()
        }
    }

    pub(crate) fn patterns(&self) -> &[String] {
        &self.patterns
    }

    pub(crate) fn only_language(&self) -> Option<Language> {
        self.options.language
    }

    /// The languages that the options allow.
    pub(crate) fn languages(&self) -> impl Iterator<Item = Language> + use<> {
        Language::chosen(self.options.language)
    }

    fn is_for(&self, language: Language) -> bool {
        let only = self.options.language;
        only.is_none_or(|only| only.includes(language))
    }

    /// Whether some pattern parses in this language.
    pub(crate) fn applies_to(&self, language: Language) -> bool {
        !self.compiled(language).readings.is_empty()
    }

    /// The languages that have been needed so far.
    pub(crate) fn compiled_so_far(&self) -> impl Iterator<Item = &CompiledPatterns> {
        self.compiled.iter().filter_map(OnceLock::get)
    }
}
