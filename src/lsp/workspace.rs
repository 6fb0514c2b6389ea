//! The folders and buffers of one client, and the diagnostics that it is owed.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::time::Instant;

use gen_lsp_types::{
    Diagnostic, DiagnosticSeverity, MessageType, PublishDiagnosticsParams, Range, Uri,
};

use super::document::Document;
use super::position::Encoding;
use super::project::{Project, Rules};
use super::{diagnostics, transport};

#[derive(Default)]
pub struct Workspace {
    pub folders: Vec<PathBuf>,
    /// By URI.
    pub documents: BTreeMap<String, Document>,
    /// The documents whose diagnostics are not those of their text and rules.
    pub outdated: BTreeSet<String>,
    /// One for each folder, and for each other folder that has an open file.
    projects: Vec<Project>,
    /// What has been said of rule files, by URI, and of no file.
    faults: BTreeMap<String, Vec<Diagnostic>>,
    messages: BTreeSet<String>,
    next_look: Option<Instant>,
}

pub fn publish(uri: Uri, version: Option<i32>, diagnostics: Vec<Diagnostic>) {
    transport::notify(
        "textDocument/publishDiagnostics",
        PublishDiagnosticsParams {
            uri,
            version,
            diagnostics,
        },
    );
}

impl Workspace {
    /// The folder in which `arbo scan` would be run for it.
    fn folder_of<'a>(&'a self, document: &'a Document) -> &'a Path {
        let Some(path) = &document.path else {
            return self
                .folders
                .first()
                .map_or(Path::new("/"), PathBuf::as_path);
        };
        let around = self
            .folders
            .iter()
            .filter(|folder| path.starts_with(folder))
            .max_by_key(|folder| folder.as_os_str().len());
        around.map_or_else(|| path.parent().unwrap_or(path), PathBuf::as_path)
    }

    pub fn rules_of(&self, document: &Document) -> Option<&Rules> {
        self.projects
            .iter()
            .find(|project| project.folder == self.folder_of(document))?
            .rules
            .as_ref()
    }

    pub fn outdate_all(&mut self) {
        self.outdated.extend(self.documents.keys().cloned());
    }

    /// Brings the rules in line with the folders, the open files and the disk.
    pub fn refresh(&mut self, encoding: Encoding) {
        let of_documents = self
            .documents
            .values()
            .map(|document| self.folder_of(document).to_owned());
        let mut needed: BTreeSet<_> = self.folders.iter().cloned().chain(of_documents).collect();
        let (count, started) = (self.projects.len(), Instant::now());
        self.projects
            .retain(|project| needed.remove(&project.folder));
        let reloaded = self
            .projects
            .iter_mut()
            .map(Project::refresh)
            .filter(|&has_changed| has_changed)
            .count();
        let has_changed = reloaded > 0 || count != self.projects.len() || !needed.is_empty();
        // With very many rule files, looking at them must not slow typing down.
        self.next_look = (!has_changed).then(|| Instant::now() + 10 * started.elapsed());
        self.projects
            .extend(needed.iter().map(|folder| Project::new(folder)));
        if reloaded > 0 {
            self.outdate_all();
        }
        if has_changed {
            self.publish_faults(encoding);
        }
    }

    pub fn refresh_if_due(&mut self, encoding: Encoding) {
        if self.next_look.is_none_or(|due| due <= Instant::now()) {
            self.refresh(encoding);
        }
    }

    fn publish_faults(&mut self, encoding: Encoding) {
        let (mut faults, mut messages) = (BTreeMap::<_, Vec<_>>::new(), BTreeSet::new());
        for (fault, is_error) in self.projects.iter().flat_map(Project::faults) {
            match diagnostics::of_fault(fault, is_error, encoding) {
                Some((uri, diagnostic)) => {
                    let known = faults.entry(uri.0).or_default();
                    known.extend((!known.contains(&diagnostic)).then_some(diagnostic));
                }
                None if messages.insert(fault.with_help())
                    && !self.messages.contains(&fault.with_help()) =>
                {
                    transport::show(
                        if is_error {
                            MessageType::Error
                        } else {
                            MessageType::Warning
                        },
                        fault.with_help(),
                    );
                }
                None => {}
            }
        }
        let files: BTreeSet<_> = faults.keys().chain(self.faults.keys()).collect();
        for uri in files
            .into_iter()
            .filter(|&uri| faults.get(uri) != self.faults.get(uri))
        {
            publish(
                Uri(uri.clone()),
                None,
                faults.get(uri).cloned().unwrap_or_default(),
            );
        }
        (self.faults, self.messages) = (faults, messages);
    }

    /// None for a buffer that is not source code.
    pub fn diagnose(&self, uri: &str, encoding: Encoding) -> Option<Vec<Diagnostic>> {
        let document = self.documents.get(uri)?;
        let rules = self.rules_of(document);
        document.language(rules)?;
        let scan = || {
            rules.map_or_else(Vec::new, |rules| {
                diagnostics::of_document(document, rules, encoding)
            })
        };
        Some(catch_unwind(AssertUnwindSafe(scan)).unwrap_or_else(|_| {
            vec![diagnostics::plain(
                Range::default(),
                DiagnosticSeverity::Error,
                crate::driver::OWN_FAULT.to_owned(),
            )]
        }))
    }
}
