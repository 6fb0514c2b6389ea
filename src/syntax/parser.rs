//! Running tree-sitter.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use tree_sitter::LogType;

use super::arena::Arena;
use super::normalise::{Normaliser, Step};
use super::{Syntax, timeout};
use crate::language::Language;
use crate::tree::Span;

/// A parser for one language, for one thread.
pub struct Parser {
    language: Language,
    /// For snippets and macro arguments. Files are parsed in the arena.
    inner: tree_sitter::Parser,
    arena: Arena,
    pub(super) steps: Vec<Step>,
}

/// The parser gave no tree.
#[derive(Clone, Copy, Debug)]
pub struct NoTree;

impl Parser {
    pub fn new(language: Language) -> Self {
        Self {
            language,
            inner: new_parser(language),
            arena: Arena::default(),
            steps: Vec::new(),
        }
    }

    /// Fills in the concrete tree of `code`, however broken.
    pub fn parse(&mut self, code: &str, syntax: &mut Syntax) -> Result<(), NoTree> {
        self.language
            .dialect()
            .can_be_parsed(code)
            .then_some(())
            .ok_or(NoTree)?;
        self.parse_into(code, syntax)?;
        mend(code, syntax, |masked, syntax| {
            self.parse_into(masked, syntax)
        })
    }

    /// Fills in the concrete tree of `code`, or gives the offset at which it stops making sense.
    /// Without `finds_errors` that is its end.
    pub fn parse_snippet(
        &mut self,
        code: &str,
        syntax: &mut Syntax,
        finds_errors: bool,
    ) -> Result<(), usize> {
        // Recovery blurs where an error began; only the log tells. Of its lines, "lex_internal" and
        // "lex_external" have the row and column of the token being read, and "resume version"
        // means that every way to go on has failed.
        const NO_ERROR: u64 = u64::MAX;
        let first_error = Arc::new(AtomicU64::new(NO_ERROR));
        let (noted, furthest) = (Arc::clone(&first_error), Cell::new(0));
        let logger = move |source, line: &str| match source {
            LogType::Parse if line.starts_with("lex_") => {
                furthest.set(furthest.get().max(logged_point(line)))
            }
            LogType::Parse if line.starts_with("resume version") => {
                noted.fetch_min(furthest.get(), Ordering::Relaxed);
            }
            _ => {}
        };
        self.inner.set_logger(if finds_errors {
            Some(Box::new(logger))
        } else {
            None
        });
        let tree = self.parse_cleanly(code);
        self.inner.set_logger(None);
        if let Some(tree) = tree {
            syntax.concrete.replace(tree.root_node());
            return mend(code, syntax, |masked, syntax| {
                self.parse_into(masked, syntax)
            })
            .map_err(|NoTree| 0);
        }
        let point = first_error.load(Ordering::Relaxed);
        let line_start: usize = code
            .split_inclusive('\n')
            .take((point >> 32) as usize)
            .map(str::len)
            .sum();
        let rest = code
            .get(line_start.saturating_add(point as u32 as usize)..)
            .unwrap_or_default();
        Err(code.len() - rest.trim_start().len())
    }

    /// The tree of `code` if it has no error. Recovery is slow, so it is cut short.
    pub(super) fn parse_cleanly(&mut self, code: &str) -> Option<tree_sitter::Tree> {
        timeout::parse(&mut self.inner, code, None, true)
            .filter(|tree| !tree.root_node().has_error())
    }

    fn parse_into(&mut self, code: &str, syntax: &mut Syntax) -> Result<(), NoTree> {
        self.arena
            .parse(&self.language.grammar().parser, code, |root| {
                syntax.concrete.replace(root)
            })
            .ok_or(NoTree)
    }

    /// Builds the linear tree from the concrete one. `code` is what was parsed; `text` has the same
    /// offsets and gives the labels. The arguments of a macro call are parsed if `wanted` says so.
    pub fn normalise(
        &mut self,
        code: &str,
        text: &str,
        syntax: &mut Syntax,
        wanted: &mut dyn FnMut(Span) -> bool,
    ) {
        Normaliser::new(self, code, text, syntax, wanted).run();
    }
}

pub(super) fn new_parser(language: Language) -> tree_sitter::Parser {
    let mut parser = tree_sitter::Parser::new();
    parser
        .set_language(&language.grammar().parser)
        .expect("the grammars are built in, and tested");
    parser
}

/// Corrects what the parser is known to get wrong, for which `parse` may be asked to try another text.
pub(super) fn mend(
    code: &str,
    syntax: &mut Syntax,
    parse: impl FnOnce(&str, &mut Syntax) -> Result<(), NoTree>,
) -> Result<(), NoTree> {
    let dialect = syntax.language().dialect();
    if let Some(masked) = dialect.mask_misread(code, &syntax.concrete) {
        parse(&masked, syntax)?;
        syntax.concrete.unmask_tokens(code, &masked);
    }
    dialect.mend(&mut syntax.concrete);
    Ok(())
}

/// The row and column at the end of a line of the log, as one number that orders them.
fn logged_point(line: &str) -> u64 {
    let mut numbers = line.rsplit(", ").map(|part| {
        part.rsplit(':')
            .next()
            .and_then(|digits| digits.parse::<u64>().ok())
            .unwrap_or(0)
    });
    let column = numbers.next().unwrap_or(0);
    numbers.next().unwrap_or(0) << 32 | column
}
