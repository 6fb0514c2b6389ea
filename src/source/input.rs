//! One file or stream: telling its language, and reading it.

use std::fs::File;
use std::io::Read;
use std::path::PathBuf;

use super::decode::{Binary, Source};
use super::error::{FileError, Problem};
use super::read::{SourceFile, read_at_most};
use crate::language::Language;

/// How much of a file is read to find its `#!` line.
const SHEBANG_BYTES: u64 = 256;

/// Something to read.
#[derive(Debug)]
pub struct Input {
    pub path: PathBuf,
    /// Whether the user named this very file on the command line.
    pub is_named: bool,
    /// The language that the configuration gives it.
    pub assigned: Option<Language>,
    /// The bytes, if they came from standard input.
    pub stream: Option<Vec<u8>>,
}

impl Input {
    /// A file that the user did not name.
    pub fn found(path: PathBuf) -> Self {
        Self {
            path,
            is_named: false,
            assigned: None,
            stream: None,
        }
    }

    /// The language, or none if this is no source file or not one of the language asked for.
    pub fn language(&self, only: Option<Language>) -> Result<Option<Language>, FileError> {
        let shown = self.shown_language();
        if self.stream.is_some() {
            return match only.or(shown) {
                Some(language) => Ok(Some(language)),
                None => Err(FileError::new(&self.path, Problem::UnnamedStream)),
            };
        }
        if let Some(shown) = shown {
            let is_wanted = only.is_none_or(|only| only.includes(shown));
            return Ok(is_wanted.then_some(shown));
        }
        if !self.is_named {
            return Ok(None);
        }
        match only {
            Some(language) => Ok(Some(language)),
            None => Err(FileError::new(&self.path, Problem::UnknownLanguage)),
        }
    }

    fn shown_language(&self) -> Option<Language> {
        self.assigned
            .or_else(|| Language::from_path(&self.path))
            .or_else(|| self.language_of_shebang())
    }

    fn language_of_shebang(&self) -> Option<Language> {
        let mut start = Vec::new();
        if let Some(bytes) = &self.stream {
            bytes.take(SHEBANG_BYTES).read_to_end(&mut start).ok()?;
        } else if self.is_named || self.path.extension().is_none() {
            let file = File::open(&self.path).ok()?;
            file.take(SHEBANG_BYTES).read_to_end(&mut start).ok()?;
        } else {
            return None;
        }
        Language::from_shebang(Source::decode(start).ok()?.text())
    }

    pub fn read(mut self, language: Language, size_limit: u64) -> Result<SourceFile, FileError> {
        let is_stream = self.stream.is_some();
        match self.take_source(language, size_limit) {
            Ok(source) => Ok(SourceFile {
                path: self.path,
                language,
                is_stream,
                source,
            }),
            Err(problem) => Err(FileError {
                path: self.path,
                problem,
            }),
        }
    }

    fn take_source(&mut self, language: Language, size_limit: u64) -> Result<Source, Problem> {
        let bytes = match self.stream.take() {
            Some(bytes) => bytes,
            None => read_at_most(&self.path, size_limit)?,
        };
        if bytes.len() as u64 > size_limit {
            return Err(Problem::TooLarge(size_limit));
        }
        let decoded = if language.lexicon().coding_line {
            Source::decode_with_coding_line(bytes)
        } else {
            Source::decode(bytes)
        };
        let mut source = decoded.map_err(|Binary| Problem::Binary)?;
        source.set_stretches(language.stretches(&self.path, source.text()));
        Ok(source)
    }
}
