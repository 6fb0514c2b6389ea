//! Filling in the trees of a text.

use super::arena::Arena;
use super::code::Code;
use super::correction;
use super::first_error::FirstError;
use super::macros::{MacroPart, MacroReader};
use super::normalise::Normaliser;
use super::timeout::{self, NoTree};
use super::trees::Syntax;
use crate::language::{Concrete, Language, ShapeStep};
use crate::tree::Span;

/// A parser for one language, for one thread.
pub struct Parser {
    language: Language,
    /// Parses snippets and macro arguments. Files are parsed in the arena.
    small_texts: tree_sitter::Parser,
    /// The tree of a macro argument in its context.
    scratch: Concrete,
    arena: Arena,
    /// The normaliser's stack, kept for its memory.
    steps: Vec<ShapeStep>,
}

impl Parser {
    pub fn new(language: Language) -> Self {
        Self {
            language,
            small_texts: timeout::new_parser(language),
            scratch: language.empty_tree(),
            arena: Arena::default(),
            steps: Vec::new(),
        }
    }

    /// Fills in the concrete tree of `code`, however broken it is.
    pub fn parse(&mut self, code: &str, syntax: &mut Syntax) -> Result<(), NoTree> {
        self.parse_corrected(code, None, &mut syntax.concrete)
    }

    /// The same for a file. Each of its stretches is parsed by itself, so that an error in one does
    /// not reach into the next, and all go below one root.
    pub fn parse_file(&mut self, code: &Code<'_>, syntax: &mut Syntax) -> Result<(), NoTree> {
        self.parse_corrected(code, code.stretches(), &mut syntax.concrete)
    }

    /// Fills in the concrete tree of `code`, or gives the offset at which it stops making sense.
    /// Finding that place is slow. Without `finds_errors` the offset is the end of `code`.
    pub fn parse_snippet(
        &mut self,
        code: &str,
        syntax: &mut Syntax,
        finds_errors: bool,
    ) -> Result<(), usize> {
        let parser = &mut self.small_texts;
        // A repair may let the parser get further than it did before.
        let mut furthest = 0;
        let parsed = correction::parse(code, &mut syntax.concrete, &mut |_, text, concrete| {
            let first_error = FirstError::default();
            if finds_errors {
                first_error.watch(parser);
            }
            let parsed = timeout::parse_cleanly(parser, text, concrete);
            parser.set_logger(None);
            furthest = furthest.max(first_error.offset_in(text));
            parsed
        });
        if parsed.is_err() || syntax.concrete.has_errors {
            return Err(furthest);
        }
        Ok(())
    }

    /// Builds the linear tree from the concrete one. `code` is what was parsed. `text` has the same
    /// offsets, and gives the labels. The arguments of a macro call are parsed if `wanted` accepts
    /// the call's span.
    pub fn normalise(
        &mut self,
        code: &str,
        text: &str,
        syntax: &mut Syntax,
        wanted: &mut dyn FnMut(MacroPart) -> bool,
    ) {
        let normaliser = Normaliser {
            text,
            syntax,
            steps: &mut self.steps,
            macros: MacroReader::new(&mut self.small_texts, &mut self.scratch, code, wanted),
        };
        normaliser.run();
    }

    fn parse_corrected(
        &mut self,
        code: &str,
        stretches: Option<&[Span]>,
        concrete: &mut Concrete,
    ) -> Result<(), NoTree> {
        if !self.language.dialect().can_be_parsed(code) {
            return Err(NoTree);
        }
        let mut is_too_slow = false;
        correction::parse(code, concrete, &mut |_, text, concrete| {
            // A repair is no reason to spend the time again.
            is_too_slow = is_too_slow || self.parse_uncorrected(text, stretches, concrete).is_err();
            if is_too_slow { Err(NoTree) } else { Ok(()) }
        })
    }

    fn parse_uncorrected(
        &mut self,
        code: &str,
        stretches: Option<&[Span]>,
        concrete: &mut Concrete,
    ) -> Result<(), NoTree> {
        let language = self.language;
        let arena = &mut self.arena;
        let Some(stretches) = stretches else {
            return arena.parse(language, code, |root| concrete.replace(root));
        };
        // The tree of an empty text is a root with no children.
        arena.parse(language, "", |root| concrete.replace(root))?;
        for stretch in stretches {
            arena.parse(language, stretch.of(code), |root| {
                concrete.add_stretch(root, stretch.start);
            })?;
        }
        Ok(())
    }
}
