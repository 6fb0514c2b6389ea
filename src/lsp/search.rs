//! The command `arbo.search`: a search of the workspace as the editor has it.

use std::io::Write;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use gen_lsp_types::{Location, MessageType, Uri};
use lsp_server::ErrorCode;
use serde::Deserialize;

use super::position::{Encoding, Positions};
use super::server::Failure;
use super::{transport, uri};
use crate::engine::approximate::Tolerance;
use crate::index::Store;
use crate::pattern::Match;
use crate::search::{
    FileTask, Indexed, Known, Outcome, Query, QueryOptions, Searcher, Sink, Stats, Stored, consult, visit_files,
};
use crate::source::{FileError, Input, Pace, Problem, ReadOptions, SourceFile, WalkOptions, walk};
use crate::syntax::Language;

pub const COMMAND: &str = "arbo.search";

/// The flags of `arbo search`.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Arguments {
    pattern: String,
    language: Option<String>,
    exact: bool,
    #[serde(rename = "as")]
    kind: Option<String>,
    fuzzy: u16,
    block: bool,
}

pub struct Buffer {
    pub uri: Uri,
    pub path: Option<PathBuf>,
    pub language: Language,
    pub text: String,
}

/// All that a search needs, so that it can run beside the server.
pub struct Search {
    pub argument: serde_json::Value,
    pub folders: Vec<PathBuf>,
    pub buffers: Vec<Buffer>,
    pub encoding: Encoding,
    pub is_cancelled: Arc<AtomicBool>,
}

impl Search {
    fn query(&self) -> Result<Query, String> {
        let arguments = match &self.argument {
            serde_json::Value::String(pattern) => Arguments { pattern: pattern.clone(), ..Arguments::default() },
            other => Arguments::deserialize(other)
                .map_err(|error| format!("give a pattern, or an object with `pattern`: {error}"))?,
        };
        let Arguments { pattern, language, exact, kind, fuzzy, block } = arguments;
        let language = language.map(|name| name.parse::<Language>()).transpose().map_err(|error| error.to_string())?;
        let options = QueryOptions {
            language,
            exact,
            kind,
            tolerance: Tolerance { distance: fuzzy.into(), block },
            ..QueryOptions::default()
        };
        Query::new([pattern], options).map_err(|error| format!("{error}. {}", error.help()))
    }

    pub fn run(&self) -> Result<Vec<Location>, Failure> {
        let query = self.query().map_err(|message| (ErrorCode::InvalidParams, message))?;
        let threads = std::thread::available_parallelism().map_or(1, std::num::NonZero::get);
        let is_open = |input: &Input| self.buffers.iter().any(|buffer| buffer.path.as_ref() == Some(&input.path));
        let (roots, options) =
            (self.folders.iter().map(|folder| (folder.clone(), false)).collect(), WalkOptions::default());
        let on_disk = walk(roots, &options, Pace::whole(threads)).filter(|input| !input.as_ref().is_ok_and(is_open));
        let buffers = self.buffers.iter().map(|buffer| {
            let (assigned, stream) = (Some(buffer.language), Some(buffer.text.clone().into_bytes()));
            Ok(Input { assigned, stream, ..Input::found(PathBuf::from(&buffer.uri.0)) })
        });
        let (stores, read) = (Store::serving_any(&self.folders), ReadOptions::default());
        let consulted =
            consult(&stores, buffers.chain(on_disk).collect(), read, |language| Some(query.compiled(language)));
        let new_task = || Task { search: self, query: &query, searcher: Searcher::new(&query) };
        let mut found = Found { is_cancelled: &self.is_cancelled, locations: Vec::new(), errors: Vec::new() };
        let stats = visit_files(consulted.items.into_iter(), read, threads, new_task, &mut found);
        if self.is_cancelled.load(Ordering::Relaxed) {
            return Err((ErrorCode::RequestCanceled, "the search was cancelled".to_owned()));
        }
        if let Some(first) = found.errors.first() {
            transport::show(
                MessageType::Warning,
                format!("{} of the files could not be searched. The first is {first}", found.errors.len()),
            );
        }
        let summary =
            format!("searched {} files, {} of them through an index", stats.files_seen, stats.files_from_index);
        transport::notify(
            "window/logMessage",
            gen_lsp_types::LogMessageParams { kind: MessageType::Info, message: summary },
        );
        found.locations.sort_by(|one, other| one.uri.0.cmp(&other.uri.0));
        Ok(found.locations)
    }
}

struct Task<'a> {
    search: &'a Search,
    query: &'a Query,
    searcher: Searcher<'a>,
}

impl<'a> FileTask for Task<'a> {
    type Result = Vec<Location>;
    type Matches = Vec<Match<'a>>;

    fn wants(&self, language: Language) -> bool {
        self.query.applies_to(language)
    }

    fn consult(&mut self, language: Language, stored: &Stored) -> Known<Self::Matches> {
        self.searcher.search_stored(language, stored)
    }

    fn visit(
        &mut self,
        file: &SourceFile,
        indexed: Indexed<'_, Self::Matches>,
        _: &mut dyn Write,
    ) -> Result<Self::Result, Problem> {
        let buffer =
            self.search.buffers.iter().find(|buffer| file.is_stream && file.path.as_os_str() == buffer.uri.0.as_str());
        let (uri, matches) = match buffer {
            // The editor has decoded it, whatever its coding line says.
            Some(buffer) => (buffer.uri.clone(), self.searcher.search(buffer.language, &buffer.text)?),
            None => (uri::of(&file.path), self.searcher.search_file(file, indexed)?),
        };
        let text = buffer.map_or(file.source.text(), |buffer| &buffer.text);
        let positions = (!matches.is_empty()).then(|| Positions::of(text, self.search.encoding));
        Ok(matches
            .iter()
            .filter_map(|found| Some(Location { uri: uri.clone(), range: positions.as_ref()?.range(found.span) }))
            .collect())
    }

    fn stats(&mut self) -> &mut Stats {
        &mut self.searcher.stats
    }
}

struct Found<'a> {
    is_cancelled: &'a AtomicBool,
    locations: Vec<Location>,
    errors: Vec<FileError>,
}

impl Sink<Outcome<Vec<Location>>> for Found<'_> {
    fn write(&mut self, _: &[u8]) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn finish(&mut self, outcome: Outcome<Vec<Location>>) -> ControlFlow<()> {
        match outcome {
            Outcome::Visited(locations) => self.locations.extend(locations),
            Outcome::Failed(error) => self.errors.push(error),
            Outcome::NoSource | Outcome::Unwanted(_) => {}
        }
        if self.is_cancelled.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
