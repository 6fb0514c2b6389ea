//! What the driver asks of a command, and what it reports for each file.

use std::io::Write;

use crate::language::Language;
use crate::search::{Indexed, Stats, Stored, StoredAnswer};
use crate::source::{FileError, Problem, SourceFile};

/// What is said of a file on which a task panicked.
pub const OWN_FAULT: &str = "not searched: arbo failed on it; please report this";

/// One thread's work on files. For each file, the methods are called in this order.
pub trait FileTask {
    /// The default is the result for a file in which nothing is found.
    type Result: Default + Send;
    type Matches;

    /// Whether files of this language are worth reading.
    fn wants(&self, language: Language) -> bool;

    /// What a stored tree says of its file.
    fn consult(&mut self, language: Language, stored: &Stored) -> StoredAnswer<Self::Matches>;

    fn visit(
        &mut self,
        file: &SourceFile,
        indexed: Indexed<'_, Self::Matches>,
        output: &mut dyn Write,
    ) -> Result<Self::Result, Problem>;

    fn stats(&mut self) -> &mut Stats;
}

pub enum Outcome<T> {
    NoSource,
    /// A source file that the task did not want.
    Unwanted(Language),
    Visited(T),
    Failed(FileError),
}
