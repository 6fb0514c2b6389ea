//! Rewriting a text.

use std::ops::Range;

use crate::language::Language;
use crate::pattern::PatternError;
use crate::rewrite::{Request, Rewriter, Template, apply};
use crate::search::{Query, SearchError, Searcher, source_of};
use crate::source::Source;
use crate::syntax::Syntax;

/// A template for the matches of a query.
///
/// ```
/// use arbogrep::{Language, Query, QueryOptions, Replacement};
///
/// let query = Query::new(["square($X)"], QueryOptions::default())?;
/// let rewritten = Replacement::new(&query, "$X * $X")?.apply(Language::Python, "square(a + 1)")?;
/// assert_eq!(rewritten.text(), "(a + 1) * (a + 1)");
/// assert!(rewritten.left_alone().is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Replacement<'q> {
    query: &'q Query,
    templates: Vec<(Language, Template)>,
}

impl<'q> Replacement<'q> {
    /// It is an error if the template has a hole that some pattern lacks. An empty template deletes.
    pub fn new(query: &'q Query, template: &str) -> Result<Self, PatternError> {
        Ok(Self {
            query,
            templates: query.templates(template)?,
        })
    }

    /// Replaces every match that can be replaced without harm to the code.
    pub fn apply(&self, language: Language, text: &str) -> Result<Rewritten, SearchError> {
        let (source, mut searcher) = (source_of(text)?, Searcher::new(self.query));
        searcher.settings.needs_whole_tree = true;
        let matches = searcher.search_source(language, &source, None)?;
        let template = self
            .templates
            .iter()
            .find(|(own, _)| *own == language)
            .map(|(_, template)| template);
        let requests: Vec<_> = matches
            .iter()
            .filter_map(|found| {
                Some(Request {
                    found,
                    template: template?,
                    texts: &[],
                })
            })
            .collect();
        Ok(Rewritten::new(
            &source,
            searcher.syntax(language),
            &requests,
        ))
    }
}

/// A text after [`Replacement::apply`] or [`Rules::fix`](crate::Rules::fix).
#[derive(Clone, Debug)]
pub struct Rewritten {
    text: String,
    left_alone: Vec<LeftAlone>,
}

impl Rewritten {
    pub(super) fn new(source: &Source, syntax: Option<&Syntax>, requests: &[Request<'_>]) -> Self {
        let syntax = syntax.filter(|_| !requests.is_empty());
        let rewrite = syntax
            .map(|syntax| Rewriter::default().rewrite(source, &syntax.concrete, requests))
            .unwrap_or_default();
        let left_alone = requests
            .iter()
            .zip(&rewrite.outcomes)
            .filter_map(|(request, outcome)| {
                Some(LeftAlone {
                    range: request.found.range(),
                    reason: outcome.as_ref().err()?.to_string(),
                })
            });
        Self {
            text: String::from_utf8_lossy(&apply(source, &rewrite.edits)).into_owned(),
            left_alone: left_alone.collect(),
        }
    }

    /// The new text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The matches that were not replaced.
    pub fn left_alone(&self) -> &[LeftAlone] {
        &self.left_alone
    }
}

/// A match that could not be replaced without harm.
///
/// ```
/// use arbogrep::{Language, Query, QueryOptions, Replacement};
///
/// let query = Query::new(["f($X)"], QueryOptions::default())?;
/// let rewritten = Replacement::new(&query, "$X +")?.apply(Language::Python, "y = f(x)")?;
/// assert_eq!(rewritten.text(), "y = f(x)");
/// assert_eq!(rewritten.left_alone()[0].range(), 4..8);
/// assert!(rewritten.left_alone()[0].reason().contains("syntax error"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct LeftAlone {
    range: Range<usize>,
    reason: String,
}

impl LeftAlone {
    /// Its bytes in the old text.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// Why, in words that may change between releases.
    pub fn reason(&self) -> &str {
        &self.reason
    }
}
