//! Patterns, compiled for each language when its first file comes up.

use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

use super::compiled::CompiledPatterns;
use super::question::{Looseness, Question, shared_holes};
use crate::condition::Condition;
use crate::engine::Engine;
use crate::engine::approximate::Tolerance;
use crate::language::Language;
use crate::pattern::{PatternError, Reader, Selection, SnippetOptions};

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
    /// Also leave free the other members of a set, details, qualifiers and depth. `exact` overrides it.
    pub loose: bool,
    /// The kind of node that each pattern is, such as `keyword_argument`.
    pub kind: Option<String>,
    pub(crate) engine: Engine,
    pub(crate) tolerance: Tolerance,
    /// All must hold of each match.
    pub(crate) conditions: Arc<[Condition]>,
    /// Whether to find out, in the same pass, what a loose search would add.
    pub(crate) hints: bool,
}

/// Any number of patterns, ready to be searched for in one pass. Threads can share it. The
/// [crate's page](crate) has an example.
#[derive(Debug)]
pub struct Query {
    patterns: Vec<String>,
    options: QueryOptions,
    /// By language.
    compiled: Vec<OnceLock<CompiledPatterns>>,
    /// The same query without hints, if this one has them.
    unhinted: Option<Box<Self>>,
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
        let unhinted = options.hints.then(|| {
            let options = QueryOptions {
                hints: false,
                ..options.clone()
            };
            Box::new(Self::unchecked(patterns.clone(), options))
        });
        Self {
            unhinted,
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
        let mut unread: Vec<_> = self.snippets().map(|(pattern, _)| pattern).collect();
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
        let (_, snippet) = self.snippets().find(|&(own, _)| own == pattern)?;
        Some(unread.error(snippet, self.snippet_options(pattern)))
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

    /// The main patterns and those of the conditions, each with its number.
    fn snippets(&self) -> impl Iterator<Item = (usize, &str)> {
        let main = self.patterns.iter().map(|pattern| Some(pattern.as_str()));
        let all = main.chain(self.options.conditions.iter().map(Condition::pattern));
        all.enumerate()
            .filter_map(|(index, snippet)| Some((index, snippet?)))
    }

    fn compile(&self, language: Language) -> CompiledPatterns {
        let conditions = &self.options.conditions;
        let mut question = Question {
            main_count: self.patterns.len(),
            conditions: Arc::clone(conditions),
            shared_holes: shared_holes(&self.patterns, conditions, language),
            looseness: self.looseness(),
            ..Question::default()
        };
        let tested_holes: Vec<_> = conditions
            .iter()
            .filter_map(Condition::hole)
            .map(str::to_owned)
            .collect();
        let mut reader = Reader::new(language);
        let mut failures = Vec::new();
        let snippets = self.is_for(language).then(|| self.snippets());
        for (index, snippet) in snippets.into_iter().flatten() {
            let options = SnippetOptions {
                loose: question.looseness.applies_to(snippet),
                shared_holes: &question.shared_holes,
                tested_holes: &tested_holes,
                ..self.snippet_options(index)
            };
            if options.kind.is_none()
                && let Some(selection) = Selection::read(snippet, language)
            {
                question.selections.push((index, selection));
            } else if let Err(failure) = reader.try_add(index, snippet, options) {
                failures.push((index, failure));
            }
        }
        let mut compiled =
            CompiledPatterns::for_question(reader.finish(), self.options.engine, question);
        compiled.failures = failures;
        if self.options.tolerance != Tolerance::default() {
            // `check_tolerance` reports a failure.
            compiled.near = compiled.near_readings(self.options.tolerance).ok();
        }
        compiled
    }

    fn looseness(&self) -> Looseness {
        if self.options.exact {
            Looseness::Off
        } else if self.options.loose {
            Looseness::On
        } else if self.options.hints {
            Looseness::Hinted
        } else {
            Looseness::Off
        }
    }

    fn snippet_options(&self, pattern: usize) -> SnippetOptions<'_> {
        let is_main = pattern < self.patterns.len();
        SnippetOptions {
            exact: self.options.exact,
            kind: if is_main {
                self.options.kind.as_deref()
            } else {
                None
            },
            ..SnippetOptions::default()
        }
    }

    pub(super) fn unhinted(&self) -> Option<&Self> {
        self.unhinted.as_deref()
    }

    /// The patterns that an index must look for, unless something is found without them.
    pub(crate) fn triggers(&self, language: Language) -> Option<&CompiledPatterns> {
        let compiled = self.compiled(language);
        (!compiled.question.has_main_selection()).then_some(compiled)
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

    /// Whether some pattern parses in this language, and so does each that a condition needs.
    pub(crate) fn applies_to(&self, language: Language) -> bool {
        self.compiled(language).can_answer()
    }

    /// The languages that have been needed so far.
    pub(crate) fn compiled_so_far(&self) -> impl Iterator<Item = &CompiledPatterns> {
        self.compiled.iter().filter_map(OnceLock::get)
    }
}
