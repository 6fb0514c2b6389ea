//! The command `arbo.search`: a search of the workspace as the editor has it.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use gen_lsp_types::{Location, LogMessageParams, MessageType, Uri};
use lsp_server::ErrorCode;
use serde::Deserialize;

use super::position::{Encoding, Positions};
use super::server::Failure;
use super::{transport, uri};
use crate::engine::approximate::Tolerance;
use crate::language::Language;
use crate::pattern::Match;
use crate::search::{Query, QueryOptions, Searcher};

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
            serde_json::Value::String(pattern) => Arguments {
                pattern: pattern.clone(),
                ..Arguments::default()
            },
            other => Arguments::deserialize(other)
                .map_err(|error| format!("give a pattern, or an object with `pattern`: {error}"))?,
        };
        let Arguments {
            pattern,
            language,
            exact,
            kind,
            fuzzy,
            block,
        } = arguments;
        let language = language
            .map(|name| name.parse::<Language>())
            .transpose()
            .map_err(|error| error.to_string())?;
        let options = QueryOptions {
            language,
            exact,
            kind,
            tolerance: Tolerance {
                distance: fuzzy.into(),
                block,
            },
            ..QueryOptions::default()
        };
        Query::new([pattern], options).map_err(|error| format!("{error}. {}", error.help()))
    }

    pub fn run(&self) -> Result<Vec<Location>, Failure> {
        let query = self
            .query()
            .map_err(|message| (ErrorCode::InvalidParams, message))?;
        let (mut locations, mut errors, mut searcher) =
            (Vec::new(), Vec::new(), Searcher::new(&query));
        let mut add = |uri: Uri, text: &str, matches: &[Match<'_>]| {
            let positions = Positions::of(text, self.encoding);
            locations.extend(matches.iter().map(|found| Location {
                uri: uri.clone(),
                range: positions.range(found.span),
            }));
        };
        for Buffer {
            uri,
            language,
            text,
            ..
        } in &self.buffers
        {
            match searcher.search(*language, text) {
                Ok(matches) => add(uri.clone(), text, &matches),
                Err(error) => errors.push(format!("{}: {error}", uri.0)),
            }
        }
        let is_cancelled = || self.is_cancelled.load(Ordering::Relaxed);
        // The editor may know a file by another way through links.
        let open = self
            .buffers
            .iter()
            .filter_map(|buffer| buffer.path.as_ref()?.canonicalize().ok());
        let open: Vec<_> = open.collect();
        let is_open = |path: &Path| {
            let has_its_name = |buffer: &Buffer| {
                buffer
                    .path
                    .as_ref()
                    .is_some_and(|own| own.file_name() == path.file_name())
            };
            self.buffers.iter().any(has_its_name)
                && path.canonicalize().is_ok_and(|real| open.contains(&real))
        };
        let is_wanted = |path: &Path| !is_cancelled() && !is_open(path);
        let stats = query.search_files(&self.folders, is_wanted, |file| {
            match file {
                Ok(file) => add(uri::of(file.path()), file.text(), file.matches()),
                Err(error) => errors.push(error.to_string()),
            }
            if is_cancelled() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        if is_cancelled() {
            return Err((
                ErrorCode::RequestCanceled,
                "the search was cancelled".to_owned(),
            ));
        }
        if let Some(first) = errors.first() {
            transport::show(
                MessageType::Warning,
                format!(
                    "{} of the files could not be searched. The first is {first}",
                    errors.len()
                ),
            );
        }
        let message = format!(
            "searched {} closed files, {} of them through an index",
            stats.files_seen, stats.files_from_index
        );
        transport::notify(
            "window/logMessage",
            LogMessageParams {
                kind: MessageType::Info,
                message,
            },
        );
        locations.sort_by(|one, other| one.uri.0.cmp(&other.uri.0));
        Ok(locations)
    }
}
