//! Rewriting a text.

use std::ops::Range;

use crate::language::Language;
use crate::pattern::PatternError;
use crate::rewrite::{Request, Rewrite, Rewriter, apply};
use crate::search::{Query, SearchError, Searcher, Templates, source_of};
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
    templates: Templates,
}

impl<'q> Replacement<'q> {
    /// It is an error if the template has a hole that some pattern lacks. An empty template deletes.
    pub fn new(query: &'q Query, template: &str) -> Result<Self, PatternError> {
        let all_compiled = query.languages().map(|language| query.compiled(language));
        let templates = Templates::new(template, all_compiled)?;
        Ok(Self { query, templates })
    }

    /// Replaces every match that can be replaced without harm to the code.
    pub fn apply(&self, language: Language, text: &str) -> Result<Rewritten, SearchError> {
        let source = source_of(text)?;
        let mut searcher = Searcher::new(self.query);
        searcher.settings.needs_whole_tree = true;
        let matches = searcher.search_source(language, &source, None)?;
        let requests = self.templates.requests(language, &matches);
        let syntax = searcher.syntax(language);
        let lines = searcher.syntax_error_lines();
        Ok(Rewritten::new(&source, syntax, &requests, lines))
    }
}

/// A text after [`Replacement::apply`] or [`Rules::fix`](crate::Rules::fix).
#[derive(Clone, Debug)]
pub struct Rewritten {
    text: String,
    left_alone: Vec<LeftAlone>,
    syntax_error_lines: Vec<usize>,
}

impl Rewritten {
    /// `syntax` must be that of `source`, unless there is no request.
    pub(super) fn new(
        source: &Source,
        syntax: Option<&Syntax>,
        requests: &[Request<'_>],
        syntax_error_lines: &[usize],
    ) -> Self {
        let rewrite = match syntax {
            Some(syntax) if !requests.is_empty() => {
                Rewriter::default().rewrite(source, &syntax.concrete, requests)
            }
            _ => Rewrite::default(),
        };
        let mut left_alone = Vec::new();
        for (request, outcome) in requests.iter().zip(&rewrite.outcomes) {
            if let Err(refusal) = outcome {
                left_alone.push(LeftAlone {
                    range: request.found.range(),
                    reason: refusal.to_string(),
                });
            }
        }
        let text = String::from_utf8_lossy(&apply(source, &rewrite.edits)).into_owned();
        Self {
            text,
            left_alone,
            syntax_error_lines: syntax_error_lines.to_vec(),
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

    /// The lines of the old text, counted from 1, on which a syntax error may have hidden a match.
    pub fn syntax_error_lines(&self) -> &[usize] {
        &self.syntax_error_lines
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
