//! Patterns, compiled for each language when its first file comes up.

use std::sync::OnceLock;

use super::CompiledPatterns;
use crate::engine::Engine;
use crate::engine::approximate::Tolerance;
use crate::language::Language;
use crate::pattern::{Mode, PatternError, Reader};
use crate::rewrite::Template;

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
    compiled: Vec<OnceLock<CompiledPatterns>>,
}

impl Query {
    /// Compiles the patterns. It is an error if one parses in no language.
    pub fn new(
        patterns: impl IntoIterator<Item = impl Into<String>>,
        options: QueryOptions,
    ) -> Result<Self, PatternError> {
        Self::expecting(
            None,
            patterns.into_iter().map(Into::into).collect(),
            options,
        )
    }

    /// Tries `likely` first, so that no other language need be compiled.
    pub(crate) fn expecting(
        likely: Option<Language>,
        patterns: Vec<String>,
        options: QueryOptions,
    ) -> Result<Self, PatternError> {
        let mut query = Self {
            patterns,
            options,
            compiled: Language::ALL.iter().map(|_| OnceLock::new()).collect(),
        };
        let mut languages: Vec<_> = query.languages().collect();
        languages.sort_by_key(|&language| Some(language) != likely);
        for index in 0..query.patterns.len() {
            let failures = languages
                .iter()
                .map(|&language| query.compiled(language).failure(index));
            if let Some(failures) = failures.collect::<Option<Vec<_>>>() {
                return Err(most_promising(&failures, query.options.language.is_none()));
            }
        }
        if query.options.tolerance != Tolerance::default() {
            query.allow_near_matches(&languages)?;
        }
        Ok(query)
    }

    fn allow_near_matches(&mut self, languages: &[Language]) -> Result<(), PatternError> {
        let tolerance = self.options.tolerance;
        let readings = languages
            .iter()
            .flat_map(|&language| self.compiled(language).readings.iter());
        readings
            .min_by_key(|reading| reading.substance())
            .map_or(Ok(()), |least| least.check_distance(tolerance.distance))?;
        for compiled in self.compiled.iter_mut().filter_map(OnceLock::get_mut) {
            compiled.near = Some(compiled.near_readings(tolerance)?);
        }
        Ok(())
    }

    pub(crate) fn patterns(&self) -> &[String] {
        &self.patterns
    }

    pub(crate) fn languages(&self) -> impl Iterator<Item = Language> {
        Language::ALL.iter().copied().filter(|&language| {
            self.options
                .language
                .is_none_or(|only| only.includes(language))
        })
    }

    pub(crate) fn compiled(&self, language: Language) -> &CompiledPatterns {
        self.compiled[language as usize].get_or_init(|| {
            let mode = Mode {
                exact: self.options.exact,
                kind: self.options.kind.as_deref(),
                ..Mode::default()
            };
            let is_wanted = self.languages().any(|wanted| wanted == language);
            let mut reader = Reader::new(language);
            let patterns = self.patterns.iter().filter(|_| is_wanted).enumerate();
            let failures = patterns
                .filter_map(|(index, pattern)| {
                    Some((index, reader.add(index, pattern, mode).err()?))
                })
                .collect();
            let mut compiled =
                CompiledPatterns::new(reader.finish(), self.options.engine, |_| (true, false));
            compiled.failures = failures;
            compiled
        })
    }

    pub(crate) fn only_language(&self) -> Option<Language> {
        self.options.language
    }

    /// The template in each language. It may use only what every pattern captures.
    pub(crate) fn templates(
        &self,
        template: &str,
    ) -> Result<Vec<(Language, Template)>, PatternError> {
        let mut templates = Vec::new();
        for CompiledPatterns {
            language, readings, ..
        } in self.languages().map(|language| self.compiled(language))
        {
            let Some(first) = readings.first() else {
                continue;
            };
            let is_everywhere = |name: &&str| {
                !name.is_empty()
                    && readings
                        .iter()
                        .all(|reading| reading.holes.iter().any(|hole| hole.name == *name))
            };
            let names: Vec<_> = first
                .holes
                .iter()
                .map(|hole| hole.name.as_str())
                .filter(is_everywhere)
                .collect();
            templates.push((
                *language,
                Template::new(template, &names, &mut Reader::new(*language), *language)?,
            ));
        }
        Ok(templates)
    }

    /// Whether some pattern parses in this language.
    pub(crate) fn applies_to(&self, language: Language) -> bool {
        !self.compiled(language).readings.is_empty()
    }

    /// The languages that were needed so far.
    pub(crate) fn compiled_so_far(&self) -> impl Iterator<Item = &CompiledPatterns> + Clone {
        self.compiled.iter().filter_map(OnceLock::get)
    }
}

/// The attempt that got furthest. A fault that is not one of syntax means that it got to the end.
fn most_promising(failures: &[&PatternError], tried_all: bool) -> PatternError {
    let progress = |error: &PatternError| {
        if error.is_syntax {
            error.range.end
        } else {
            usize::MAX
        }
    };
    let mut best = failures
        .iter()
        .skip(1)
        .fold(failures[0], |best, &next| {
            if progress(next) > progress(best) {
                next
            } else {
                best
            }
        })
        .clone();
    if let Some(language) = best
        .message
        .strip_prefix("the pattern does not parse as ")
        .filter(|_| tried_all)
    {
        best.message = format!("the pattern parses in no language; it gets furthest as {language}");
    }
    best
}
