//! Patterns, compiled for each language when its first file comes up.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use crate::engine::pda::Automaton;
use crate::pattern::{Guard, Mode, PatternError, Prefilter, Reader, Reading};
use crate::syntax::Language;
use crate::tree::Alphabet;

/// How patterns are read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct QueryOptions {
    /// The only language. Without one, a pattern is searched for in every language in which it parses.
    pub language: Option<Language>,
    /// Leave nothing free, tell quote styles apart, and do not look through imports.
    pub exact: bool,
    /// The kind of node that each pattern is, such as `keyword_argument`.
    pub kind: Option<String>,
}

/// Any number of patterns, ready to be searched for in one pass.
#[derive(Debug)]
pub struct Query {
    patterns: Vec<String>,
    options: QueryOptions,
    compiled: Vec<OnceLock<Compiled>>,
}

/// Every reading of every pattern in one language.
#[derive(Debug)]
pub struct Compiled {
    pub language: Language,
    pub alphabet: Arc<Alphabet>,
    pub readings: Vec<Reading>,
    /// By reading, the index of its pattern.
    pub owners: Vec<usize>,
    /// The patterns that have no reading.
    pub failures: Vec<(usize, PatternError)>,
    pub automaton: Automaton,
    pub file_filter: Prefilter,
    pub has_qualified_names: bool,
    /// Whether a pattern has a macro call below its root. It can then depend on any call, whatever its text.
    pub has_inner_macro: bool,
    /// The segments of qualified names.
    segments: FxHashSet<String>,
    region_filters: OnceLock<(Prefilter, Prefilter)>,
}

impl Query {
    /// Compiles the patterns. It is an error if one parses in no language.
    pub fn new(
        patterns: impl IntoIterator<Item = impl Into<String>>,
        options: QueryOptions,
    ) -> Result<Self, PatternError> {
        Self::expecting(None, patterns.into_iter().map(Into::into).collect(), options)
    }

    /// Tries `likely` first, so that no other language need be compiled.
    pub(crate) fn expecting(
        likely: Option<Language>,
        patterns: Vec<String>,
        options: QueryOptions,
    ) -> Result<Self, PatternError> {
        let query = Self { patterns, options, compiled: Language::ALL.iter().map(|_| OnceLock::new()).collect() };
        let mut languages: Vec<_> = query.languages().collect();
        languages.sort_by_key(|&language| Some(language) != likely);
        for index in 0..query.patterns.len() {
            let failures = languages.iter().map(|&language| query.compiled(language).failure(index));
            if let Some(failures) = failures.collect::<Option<Vec<_>>>() {
                return Err(most_promising(&failures, query.options.language.is_none()));
            }
        }
        Ok(query)
    }

    pub(crate) fn patterns(&self) -> &[String] {
        &self.patterns
    }

    pub(crate) fn languages(&self) -> impl Iterator<Item = Language> {
        Language::ALL.iter().copied().filter(|&language| self.options.language.is_none_or(|only| only == language))
    }

    pub(crate) fn compiled(&self, language: Language) -> &Compiled {
        self.compiled[language as usize].get_or_init(|| {
            let mode = Mode { exact: self.options.exact, kind: self.options.kind.as_deref(), is_template: false };
            let is_wanted = self.languages().any(|wanted| wanted == language);
            Compiled::new(language, self.patterns.iter().filter(|_| is_wanted).map(|pattern| (pattern.as_str(), mode)))
        })
    }

    /// The languages that were needed so far.
    pub(crate) fn compiled_so_far(&self) -> impl Iterator<Item = &Compiled> {
        self.compiled.iter().filter_map(OnceLock::get)
    }
}

/// The attempt that got furthest. A fault that is not one of syntax means that it got to the end.
fn most_promising(failures: &[&PatternError], tried_all: bool) -> PatternError {
    let progress = |error: &PatternError| if error.is_syntax { error.range.end } else { usize::MAX };
    let mut best = failures
        .iter()
        .skip(1)
        .fold(failures[0], |best, &next| if progress(next) > progress(best) { next } else { best })
        .clone();
    if let Some(language) = best.message.strip_prefix("the pattern does not parse as ").filter(|_| tried_all) {
        best.message = format!("the pattern parses in no language; it gets furthest as {language}");
    }
    best
}

impl Compiled {
    pub fn new<'a>(language: Language, patterns: impl Iterator<Item = (&'a str, Mode<'a>)>) -> Self {
        let mut reader = Reader::new(language);
        let (mut readings, mut owners, mut failures) = (Vec::new(), Vec::new(), Vec::new());
        for (index, (pattern, mode)) in patterns.enumerate() {
            match reader.read(pattern, mode) {
                Ok(found) => readings.extend(found),
                Err(error) => failures.push((index, error)),
            }
            owners.resize(readings.len(), index);
        }
        let paths = readings.iter().flat_map(|reading| &reading.guards).filter_map(|guard| match guard {
            Guard::Resolves { path, .. } => Some(path),
            _ => None,
        });
        let segments: FxHashSet<_> = paths.flatten().cloned().collect();
        Self {
            language,
            alphabet: Arc::new(reader.into_alphabet()),
            automaton: Automaton::new(readings.iter().map(|reading| &reading.pattern)),
            file_filter: Prefilter::for_files(language, readings.iter().map(|reading| &reading.requirement)),
            has_qualified_names: !segments.is_empty(),
            has_inner_macro: readings.iter().any(|reading| reading.has_inner_macro),
            segments,
            region_filters: OnceLock::new(),
            readings,
            owners,
            failures,
        }
    }

    pub fn failure(&self, pattern: usize) -> Option<&PatternError> {
        self.failures.binary_search_by_key(&pattern, |failure| failure.0).ok().map(|index| &self.failures[index].1)
    }

    /// The filter for parts of this file, unless every part would have to pass.
    pub fn region_filter(&self, code: &str) -> Option<&Prefilter> {
        let (regions, renames) = self.region_filters.get_or_init(|| {
            let requirements = || self.readings.iter().map(|reading| &reading.requirement);
            (
                Prefilter::for_regions(self.language, requirements()),
                Prefilter::for_renames(self.language, requirements()),
            )
        });
        (!regions.passes_all() && !renames.passes(code.as_bytes())).then_some(regions)
    }

    /// Where imports cannot rename, one that binds a single name matters only if a pattern has that name.
    pub fn may_depend_on_import(&self, keyword: &str, import: &str) -> bool {
        let profile = self.language.profile();
        let is_plain = profile.names.rename.is_none()
            && profile.outline.imports.first().is_some_and(|first| first == keyword)
            && !import.contains(['*', '/']);
        let name = import.trim_end_matches(|c: char| c == ';' || c.is_whitespace()).rsplit('.').next();
        !is_plain || name.is_none_or(|name| self.segments.contains(name.trim_start()))
    }
}
