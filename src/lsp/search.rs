//! The command `arbo.search`: a search of the workspace as the editor has it. Open buffers are
//! searched as they are in the editor, and all other files as they are on disk.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use gen_lsp_types::{Location, MessageType, Uri};
use serde::Deserialize;
use serde_json::Value;

use super::error::RequestError;
use super::position::{PositionEncoding, Positions};
use super::workspace::Workspace;
use super::{transport, uri};
use crate::engine::approximate::Tolerance;
use crate::language::Language;
use crate::pattern::Match;
use crate::search::{Query, QueryOptions, Searcher, Stats};
use crate::source::FileError;

pub const COMMAND: &str = "arbo.search";

/// The flags of `arbo search`. Serde quotes `expecting` to a client whose argument is no object.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "struct Arguments")]
struct SearchFlags {
    pattern: String,
    language: Option<String>,
    exact: bool,
    loose: bool,
    #[serde(rename = "as")]
    kind: Option<String>,
    fuzzy: u16,
    block: bool,
}

impl SearchFlags {
    /// The command's argument is an object of flags, or only a pattern.
    fn read(argument: &Value) -> Result<Self, RequestError> {
        if let Value::String(pattern) = argument {
            return Ok(Self {
                pattern: pattern.clone(),
                ..Self::default()
            });
        }
        Self::deserialize(argument).map_err(RequestError::BadSearchArgument)
    }

    fn into_query(self) -> Result<Query, RequestError> {
        let language = match self.language {
            Some(name) => Some(name.parse::<Language>()?),
            None => None,
        };
        if self.loose && (self.fuzzy > 0 || self.block) {
            return Err(RequestError::LooseAndNear);
        }
        let options = QueryOptions {
            language,
            exact: self.exact,
            loose: self.loose,
            kind: self.kind,
            tolerance: Tolerance {
                distance: self.fuzzy.into(),
                block: self.block,
            },
            ..QueryOptions::default()
        };
        Query::new([self.pattern], options)
            .map_err(|error| RequestError::BadPattern(Box::new(error)))
    }
}

/// A copy of an open document.
struct BufferSnapshot {
    uri: Uri,
    path: Option<PathBuf>,
    language: Language,
    text: String,
}

/// A search that owns all that it needs, so that it can run beside the server.
pub struct WorkspaceSearch {
    argument: Value,
    folders: Vec<PathBuf>,
    buffers: Vec<BufferSnapshot>,
    encoding: PositionEncoding,
    cancel_flag: Arc<AtomicBool>,
}

impl WorkspaceSearch {
    pub fn new(argument: Value, workspace: &Workspace, encoding: PositionEncoding) -> Self {
        let mut buffers = Vec::new();
        for document in workspace.documents() {
            let Some(language) = workspace.language_of(document) else {
                continue;
            };
            buffers.push(BufferSnapshot {
                uri: document.uri.clone(),
                path: document.path.clone(),
                language,
                text: document.source.text().to_owned(),
            });
        }
        Self {
            argument,
            folders: workspace.folders().to_vec(),
            buffers,
            encoding,
            cancel_flag: Arc::default(),
        }
    }

    /// Setting this flag cancels the search.
    pub fn cancel_flag(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.cancel_flag)
    }

    fn is_cancelled(&self) -> bool {
        self.cancel_flag.load(Ordering::Relaxed)
    }

    /// The places of all matches, in order of their URIs.
    pub fn run(&self) -> Result<Vec<Location>, RequestError> {
        let query = SearchFlags::read(&self.argument)?.into_query()?;
        let mut results = SearchResults {
            encoding: self.encoding,
            locations: Vec::new(),
            warnings: Vec::new(),
        };
        self.search_buffers(&query, &mut results);
        let stats = self.search_closed_files(&query, &mut results);
        if self.is_cancelled() {
            return Err(RequestError::Cancelled);
        }
        results.show_warnings();
        transport::log(
            MessageType::Info,
            format!(
                "searched {} closed files, {} of them through an index",
                stats.files_seen, stats.files_from_index
            ),
        );
        let mut locations = results.locations;
        locations.sort_by(|one, other| one.uri.0.cmp(&other.uri.0));
        Ok(locations)
    }

    fn search_buffers(&self, query: &Query, results: &mut SearchResults) {
        let mut searcher = Searcher::new(query);
        for buffer in &self.buffers {
            match searcher.search(buffer.language, &buffer.text) {
                Ok(matches) => results.add(&buffer.uri, &buffer.text, &matches),
                Err(error) => results.warnings.push(format!("{}: {error}", buffer.uri.0)),
            }
            let name = buffer.path.as_deref().unwrap_or(buffer.uri.0.as_ref());
            if let Some(warning) = FileError::for_syntax_errors(name, searcher.syntax_error_lines())
            {
                results.warnings.push(warning.to_string());
            }
        }
    }

    fn search_closed_files(&self, query: &Query, results: &mut SearchResults) -> Stats {
        let open_files = OpenFiles::of(&self.buffers);
        let is_wanted = |path: &Path| !self.is_cancelled() && !open_files.contains(path);
        query.search_files(&self.folders, is_wanted, |file| {
            match file {
                Ok(file) => results.add(&uri::of(file.path()), file.text(), file.matches()),
                Err(error) => results.warnings.push(error.to_string()),
            }
            if self.is_cancelled() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })
    }
}

/// The files that are open in the editor, which may know them by another way through links.
struct OpenFiles<'a> {
    paths: Vec<&'a Path>,
    real_paths: Vec<PathBuf>,
}

impl<'a> OpenFiles<'a> {
    fn of(buffers: &'a [BufferSnapshot]) -> Self {
        let paths: Vec<_> = buffers
            .iter()
            .filter_map(|buffer| buffer.path.as_deref())
            .collect();
        let real_paths = paths
            .iter()
            .filter_map(|path| path.canonicalize().ok())
            .collect();
        Self { paths, real_paths }
    }

    /// Following links asks the disk, so it is done only for a file with the name of an open one.
    fn contains(&self, path: &Path) -> bool {
        let name = path.file_name();
        if !self.paths.iter().any(|open| open.file_name() == name) {
            return false;
        }
        path.canonicalize()
            .is_ok_and(|real| self.real_paths.contains(&real))
    }
}

struct SearchResults {
    encoding: PositionEncoding,
    locations: Vec<Location>,
    /// A text for the user about each file that could not be searched in full, and each damaged index.
    warnings: Vec<String>,
}

impl SearchResults {
    fn add(&mut self, uri: &Uri, text: &str, matches: &[Match<'_>]) {
        let positions = Positions::of(text, self.encoding);
        for found in matches {
            self.locations.push(Location {
                uri: uri.clone(),
                range: positions.range(found.span),
            });
        }
    }

    fn show_warnings(&self) {
        let Some(first) = self.warnings.first() else {
            return;
        };
        for warning in &self.warnings {
            transport::log(MessageType::Warning, warning.clone());
        }
        let message = match self.warnings.len() {
            1 => first.clone(),
            count => format!("{first} (the first of {count} warnings; the log has them all)"),
        };
        transport::show(MessageType::Warning, message);
    }
}
