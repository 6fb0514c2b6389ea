//! Collecting the readings of snippets, and wording the errors of those that have none.
//!
//! Every snippet is first tried in its likely contexts. If that fails, there are two ways on. `add`
//! and `read` search all contexts, to find the place of the error. `try_add` searches only the
//! unlikely ones. It finds the same readings, because the likely contexts are known to give none.

use super::admission::kind_name;
use super::context_search::{ContextSearch, Contexts, Workbench, add_if_new};
use super::variants::{OperatorChoice, with_attributes, with_operators};
use crate::language::Language;
use crate::limit::PATTERN_BYTES;
use crate::pattern::error::{PatternError, PatternErrorKind};
use crate::pattern::holes::written_holes;
use crate::pattern::options::SnippetOptions;
use crate::pattern::reading::{Reading, Readings};
use crate::tree::Alphabet;

/// How many snippets get a second search after failing in their likely contexts. If more fail, they
/// are probably a large set that is meant for another language.
const SECOND_SEARCH_LIMIT: usize = 8;

/// Reads snippets of one language, and collects the labels that they use.
pub struct Reader {
    bench: Workbench,
    readings: Vec<Reading>,
    /// By reading, the index of its pattern.
    owners: Vec<usize>,
    /// How many snippets have failed in their likely contexts.
    failures: usize,
}

/// A snippet has no reading in a language. Where it goes wrong has not been worked out.
#[derive(Clone, Debug)]
pub struct Unread {
    language: Language,
    /// If this is a syntax error, its place is a guess.
    rough: Box<PatternError>,
}

impl Unread {
    /// Whether the error's help is [`PatternError::ELLIPSIS_HINT`].
    pub fn suspects_ellipsis(&self) -> bool {
        self.rough.suspects_ellipsis()
    }

    /// Searches again to find the fault, which is slow. The arguments must be those that failed.
    pub fn error(&self, snippet: &str, options: SnippetOptions<'_>) -> PatternError {
        match Reader::new(self.language).read(snippet, options) {
            Err(error) => error,
            // The snippet needs the second search, and came too late to get one.
            Ok(_) => PatternError::clone(&self.rough),
        }
    }
}

impl Reader {
    pub fn new(language: Language) -> Self {
        Self {
            bench: Workbench::new(language),
            readings: Vec::new(),
            owners: Vec::new(),
            failures: 0,
        }
    }

    /// The names that `SnippetOptions::kind` can have.
    pub fn kinds(language: Language) -> impl Iterator<Item = String> {
        let contexts = language.profile().pattern.contexts.iter();
        let kinds = language.kinds().map(str::to_owned);
        kinds.chain(contexts.map(kind_name))
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.bench.syntax.alphabet
    }

    /// Reads the pattern with this index, and keeps its readings.
    pub fn add(
        &mut self,
        index: usize,
        snippet: &str,
        options: SnippetOptions<'_>,
    ) -> Result<&[Reading], PatternError> {
        let readings = self
            .read(snippet, options)
            .or_else(|error| self.read_unfolded(snippet, options).ok_or(error))?;
        Ok(self.keep(index, readings))
    }

    /// Like `add`, for a caller that may not need the error. It succeeds exactly when `add` does.
    pub fn try_add(
        &mut self,
        index: usize,
        snippet: &str,
        options: SnippetOptions<'_>,
    ) -> Result<&[Reading], Unread> {
        let outcome = self
            .read_roughly(snippet, options)
            .or_else(|error| self.read_unfolded(snippet, options).ok_or(error));
        match outcome {
            Ok(readings) => Ok(self.keep(index, readings)),
            Err(rough) => Err(Unread {
                language: self.bench.syntax.language(),
                rough: Box::new(rough),
            }),
        }
    }

    /// The readings of a snippet. They are not kept.
    pub fn read(
        &mut self,
        snippet: &str,
        options: SnippetOptions<'_>,
    ) -> Result<Vec<Reading>, PatternError> {
        check_size(snippet)?;
        let likely = self.search(snippet, options, Contexts::Likely);
        if likely.is_ok() || !self.grant_second_search() {
            return likely;
        }
        self.search(snippet, options, Contexts::All)
    }

    pub fn finish(self) -> Readings {
        let syntax = self.bench.syntax;
        Readings {
            language: syntax.language(),
            alphabet: syntax.alphabet.into(),
            readings: self.readings.into(),
            owners: self.owners,
        }
    }

    /// The readings of a pattern that stands on one line, where its language wants several.
    fn read_unfolded(
        &mut self,
        snippet: &str,
        options: SnippetOptions<'_>,
    ) -> Option<Vec<Reading>> {
        check_size(snippet).ok()?;
        let language = self.bench.syntax.language();
        let unfolded = language.dialect().unfold(snippet, language.lexicon())?;
        check_size(&unfolded).ok()?;
        self.search(&unfolded, options, Contexts::Likely).ok()
    }

    /// Like `read`, but the place of a syntax error is a guess.
    fn read_roughly(
        &mut self,
        snippet: &str,
        options: SnippetOptions<'_>,
    ) -> Result<Vec<Reading>, PatternError> {
        check_size(snippet)?;
        let first_error = match self.search(snippet, options, Contexts::Likely) {
            Ok(readings) => return Ok(readings),
            Err(error) => error,
        };
        if !self.grant_second_search() {
            return Err(first_error);
        }
        if first_error.ends_search() {
            // Some likely contexts were not tried, and an unlikely one may come before the fault.
            return self.search(snippet, options, Contexts::All);
        }
        match self.search(snippet, options, Contexts::Unlikely) {
            // The first search may have found a better reason than a syntax error.
            Err(error) if matches!(error.kind, PatternErrorKind::Syntax(..)) => Err(first_error),
            outcome => outcome,
        }
    }

    /// Counts a snippet that failed in its likely contexts, and says whether to search again.
    fn grant_second_search(&mut self) -> bool {
        self.failures += 1;
        self.failures <= SECOND_SEARCH_LIMIT
    }

    fn search(
        &mut self,
        snippet: &str,
        options: SnippetOptions<'_>,
        contexts: Contexts,
    ) -> Result<Vec<Reading>, PatternError> {
        let profile = self.bench.syntax.language().profile();
        let mut holes = written_holes(snippet, &profile.lexicon);
        if options.underscore_is_anonymous {
            for hole in &mut holes {
                hole.name.take_if(|name| name.starts_with('_'));
            }
        }
        let mut run = |holes, contexts| {
            ContextSearch::new(&mut self.bench, snippet, holes, options, contexts).run()
        };
        let mut outcome = run(holes.clone(), contexts);
        let choice = if outcome.is_err() && contexts != Contexts::Likely {
            OperatorChoice::All
        } else {
            OperatorChoice::ByName
        };
        let operators = with_operators(snippet, &holes, choice, profile);
        let attributes = with_attributes(snippet, &holes, profile);
        for variant in operators.into_iter().chain(attributes) {
            if let Ok(more) = run(variant, Contexts::Likely) {
                let mut readings = outcome.unwrap_or_default();
                for reading in more {
                    add_if_new(&mut readings, reading);
                }
                outcome = Ok(readings);
            }
        }
        outcome.map(with_loose_ones)
    }

    fn keep(&mut self, index: usize, readings: Vec<Reading>) -> &[Reading] {
        let first = self.readings.len();
        self.readings.extend(readings);
        self.owners.resize(self.readings.len(), index);
        &self.readings[first..]
    }
}

/// The loose readings come last. Where both sorts match, the usual one then gives the captures.
fn with_loose_ones(mut readings: Vec<Reading>) -> Vec<Reading> {
    let loose: Vec<_> = readings
        .iter_mut()
        .filter_map(|reading| reading.looser.take())
        .collect();
    for reading in loose {
        add_if_new(&mut readings, *reading);
    }
    readings
}

fn check_size(snippet: &str) -> Result<(), PatternError> {
    if snippet.trim().is_empty() {
        return Err(PatternError::empty(snippet));
    }
    if snippet.len() > PATTERN_BYTES.get() {
        return Err(PatternError::too_long(snippet.len()));
    }
    Ok(())
}
