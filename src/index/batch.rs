//! Parsing some files of one language into segments.

use std::io;
use std::sync::Arc;

use super::build::Options;
use super::writer::Writer;
use super::{Entry, Manifest, Marks, Stamp, Store, Tree};
use crate::language::{Concrete, Language, Node};
use crate::semantics::Imports;
use crate::source::{FileError, Input, SourceFile};
use crate::syntax::{Parser, Syntax};
use crate::tree::Sort;

pub(super) struct Batch<'a> {
    store: &'a Store,
    options: Options<'a>,
    parser: Parser,
    syntax: Syntax,
    shared_labels: usize,
    writer: Writer,
    manifest: Manifest,
}

impl<'a> Batch<'a> {
    pub fn new(store: &'a Store, language: Language, options: Options<'a>) -> Self {
        let alphabet = language.alphabet();
        let (shared_labels, syntax) = (alphabet.len(), Syntax::new(language, Arc::new(alphabet)));
        let (writer, manifest) = Default::default();
        Self {
            store,
            options,
            parser: Parser::new(language),
            syntax,
            shared_labels,
            writer,
            manifest,
        }
    }

    /// The manifest of these files alone, and those that could not be read.
    pub fn run(
        mut self,
        files: Vec<(Input, Stamp)>,
        total_bytes: u64,
    ) -> io::Result<(Manifest, Vec<FileError>)> {
        let (language, mut errors) = (self.syntax.language(), Vec::new());
        for (input, stamp) in files {
            (self.options.progress)(stamp.size, total_bytes);
            let is_settled = stamp.settle();
            match input.read(language, self.options.size_limit) {
                Ok(file) if is_settled && Stamp::of(&file.path).is_ok_and(|now| now == stamp) => {
                    let (tree, content) =
                        (self.add(&file)?, Entry::content_of(file.source.stored()));
                    self.manifest.entries.push(Entry {
                        stamp,
                        content,
                        language: language as u8,
                        tree,
                    });
                }
                // It is changing, and searches will read it.
                Ok(_) => {}
                Err(error) => errors.push(error),
            }
        }
        self.end_segment()?;
        Ok((self.manifest, errors))
    }

    fn add(&mut self, file: &SourceFile) -> io::Result<Option<Tree>> {
        let code = file.source.code();
        if self.parser.parse_file(&code, &mut self.syntax).is_err()
            || has_spreading_error(&self.syntax.concrete, &code)
        {
            return Ok(None);
        }
        loop {
            self.parser
                .normalise(&code, &code, &mut self.syntax, &mut |_| true);
            let (syntax, was_empty) = (&self.syntax, self.writer.nodes() == 0);
            if syntax.macros_too_deep {
                return Ok(None);
            }
            let imports = Imports::of(&syntax.concrete, &code);
            let marks = |node| match syntax.tree.label(node).sort() {
                Sort::Word => Marks {
                    is_reference: imports.is_reference(syntax.origin(node)),
                    is_apart: false,
                },
                Sort::Kind => Marks {
                    is_apart: syntax.origin(node).is_apart(),
                    is_reference: false,
                },
                _ => Marks::default(),
            };
            let (segment, has_aliases, has_suppressions) = (
                self.manifest.segments.len() as u32,
                !imports.aliases().is_empty(),
                (self.options.has_suppressions)(&code),
            );
            let added = self
                .writer
                .add(
                    &syntax.tree,
                    marks,
                    [&imports.to_bytes(), &syntax.concrete.pack()],
                )
                .map(|tree| Tree {
                    segment,
                    has_aliases,
                    has_suppressions,
                    ..tree
                });
            if added.is_none() {
                self.end_segment()?;
            }
            if added.is_some() || was_empty {
                return Ok(added);
            }
        }
    }

    fn end_segment(&mut self) -> io::Result<()> {
        let (nodes, writer) = (self.writer.nodes() as u32, std::mem::take(&mut self.writer));
        if nodes > 0 {
            self.manifest.segments.push(self.store.put_segment(
                &writer.finish(&self.syntax.alphabet, self.shared_labels),
                nodes,
            )?);
        }
        self.syntax.alphabet.reset();
        Ok(())
    }
}

/// Whether recovery from a syntax error may have reached beyond one statement. What is found in such
/// a file depends on how much of it is parsed, so it gets no tree. Without braces there is no telling.
fn has_spreading_error(concrete: &Concrete, code: &str) -> bool {
    let spreads = |node: Node<'_>| {
        let text = if node.is_missing() {
            node.kind()
        } else {
            node.text(code)
        };
        let is_balanced =
            |[open, close]: [char; 2]| text.matches(open).count() == text.matches(close).count();
        text.contains(['{', '}', ';', '"', '\n'])
            || !is_balanced(['(', ')'])
            || !is_balanced(['[', ']'])
    };
    let mut errors = concrete
        .nodes()
        .filter(|node| node.is_error() || node.is_missing())
        .peekable();
    concrete.has_errors
        && (concrete.profile().outline.scanner != crate::language::profile::OutlineScanner::Braces
            || errors.peek().is_none()
            || errors.any(spreads))
}
