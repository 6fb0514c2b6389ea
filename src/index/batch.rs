//! Parsing some files of one language into segments.

use std::io;
use std::sync::Arc;

use super::manifest::{FileRecord, Manifest, TreeRecord};
use super::options::UpdateOptions;
use super::places::GuardMarks;
use super::stamp::Stamp;
use super::store::Store;
use super::writer::{SegmentFull, SegmentWriter};
use crate::language::Language;
use crate::semantics::{Imports, Scopes};
use crate::source::{FileError, Input, SourceFile};
use crate::syntax::{Code, Parser, Syntax};
use crate::tree::{Position, Sort};

/// The source for one segment. The memory of a build depends on these and on the number of threads,
/// not on the corpus.
const BATCH_BYTES: u64 = 4 << 20;
pub const BATCH_FILES: usize = 4096;

/// Files of one language that are to be parsed together.
pub struct Batch {
    language: Language,
    /// Each with the stamp that it had when it was found.
    files: Vec<(Input, Stamp)>,
    bytes: u64,
}

/// What became of a batch.
pub struct IndexedBatch {
    /// The manifest of its files alone, with segments numbered from 0.
    pub manifest: Manifest,
    /// The files that could not be read.
    pub errors: Vec<FileError>,
}

impl Batch {
    pub fn new(language: Language) -> Self {
        Self {
            language,
            files: Vec::new(),
            bytes: 0,
        }
    }

    pub fn push(&mut self, input: Input, stamp: Stamp) {
        self.files.push((input, stamp));
        self.bytes += stamp.size;
    }

    pub fn is_empty(&self) -> bool {
        self.files.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.bytes >= BATCH_BYTES || self.files.len() >= BATCH_FILES
    }

    /// Leaves an empty batch of the same language.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::new(self.language))
    }

    /// Parses the files and puts their segments into the store. `total_bytes` is the size of all
    /// batches, for the report of progress.
    pub fn index(
        self,
        store: &Store,
        options: UpdateOptions<'_>,
        total_bytes: u64,
    ) -> io::Result<IndexedBatch> {
        let mut indexer = BatchIndexer::new(store, self.language, options);
        let mut errors = Vec::new();
        for (input, stamp) in self.files {
            (options.progress)(stamp.size, total_bytes);
            let is_settled = stamp.settle();
            let file = match input.read(self.language, options.size_limit) {
                Ok(file) => file,
                Err(error) => {
                    errors.push(error);
                    continue;
                }
            };
            // A file that is being changed is left out, so searches read it from source.
            if is_settled && stamp.is_current(&file.path) {
                indexer.add_file(&file, stamp)?;
            }
        }
        indexer.end_segment()?;
        Ok(IndexedBatch {
            manifest: indexer.manifest,
            errors,
        })
    }
}

/// Turns the files of a batch into one segment, or into several if they have too many symbols.
struct BatchIndexer<'a> {
    store: &'a Store,
    options: UpdateOptions<'a>,
    parser: Parser,
    /// The file in hand. Its alphabet has the labels of the segment that is being written.
    syntax: Syntax,
    shared_labels: usize,
    writer: SegmentWriter,
    manifest: Manifest,
}

impl<'a> BatchIndexer<'a> {
    fn new(store: &'a Store, language: Language, options: UpdateOptions<'a>) -> Self {
        let alphabet = language.alphabet();
        Self {
            store,
            options,
            parser: Parser::new(language),
            shared_labels: alphabet.len(),
            syntax: Syntax::new(language, Arc::new(alphabet)),
            writer: SegmentWriter::default(),
            manifest: Manifest::default(),
        }
    }

    fn add_file(&mut self, file: &SourceFile, stamp: Stamp) -> io::Result<()> {
        let tree = self.add_code(&file.source.code())?;
        self.manifest.entries.push(FileRecord {
            stamp,
            content: FileRecord::content_of(file.source.stored()),
            language: self.syntax.language() as u8,
            tree,
        });
        Ok(())
    }

    /// Returns none for code that must always be read from source.
    fn add_code(&mut self, code: &Code<'_>) -> io::Result<Option<TreeRecord>> {
        let is_parsed = self.parser.parse_file(code, &mut self.syntax).is_ok();
        // What is found next to a syntax error depends on how much is parsed, and it needs a warning.
        if !is_parsed || self.syntax.concrete.has_errors {
            return Ok(None);
        }
        // A tree that does not fit gets a second try in a new segment. That has a new alphabet, so
        // the tree is made again.
        loop {
            self.parser
                .normalise(code, code, &mut self.syntax, &mut |_| true);
            if self.syntax.macros_too_deep {
                return Ok(None);
            }
            let was_alone = self.writer.nodes() == 0;
            match self.write_tree(code) {
                Ok(tree) => return Ok(Some(tree)),
                Err(SegmentFull) => self.end_segment()?,
            }
            if was_alone {
                return Ok(None);
            }
        }
    }

    fn write_tree(&mut self, code: &str) -> Result<TreeRecord, SegmentFull> {
        let syntax = &self.syntax;
        let imports = Imports::of(&syntax.concrete, code);
        let scopes = Scopes::of(&syntax.concrete, code);
        let marks = |node| marks_of(node, syntax, &imports, &scopes);
        let nodes = self.writer.add_tree(&syntax.tree, marks)?;
        let extras = self
            .writer
            .add_extras(&imports.to_bytes(), &syntax.concrete.pack());
        Ok(TreeRecord {
            segment: self.manifest.segments.len() as u32,
            root: nodes.start,
            nodes: nodes.end - nodes.start,
            extras,
            has_aliases: !imports.aliases().is_empty(),
            has_suppressions: (self.options.has_suppressions)(code),
        })
    }

    fn end_segment(&mut self) -> io::Result<()> {
        let writer = std::mem::take(&mut self.writer);
        let nodes = writer.nodes();
        if nodes > 0 {
            let bytes = writer.finish(&self.syntax.alphabet, self.shared_labels);
            let record = self.store.put_segment(&bytes, nodes)?;
            self.manifest.segments.push(record);
        }
        self.syntax.alphabet.reset();
        Ok(())
    }
}

fn marks_of(
    node: Position,
    syntax: &Syntax,
    imports: &Imports<'_>,
    scopes: &Scopes<'_>,
) -> GuardMarks {
    let sort = syntax.tree.label(node).sort();
    GuardMarks {
        is_apart: sort == Sort::Kind && syntax.origin(node).is_apart(),
        is_reference: sort == Sort::Word && imports.is_reference(syntax.origin(node)),
        is_hidden: sort == Sort::Word && scopes.hides_imports(syntax.origin(node), imports),
    }
}
