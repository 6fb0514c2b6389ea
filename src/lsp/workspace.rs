//! The folders and buffers of one client, and the diagnostics that it is owed.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::time::Instant;

use gen_lsp_types::{
    Diagnostic, DidChangeTextDocumentParams, TextDocumentItem, Uri, WorkspaceFoldersChangeEvent,
};

use super::document::OpenDocument;
use super::faults::PublishedFaults;
use super::position::PositionEncoding;
use super::project::Project;
use super::{diagnostics, transport, uri};
use crate::driver::OWN_FAULT;
use crate::language::Language;
use crate::search::CompiledRules;

/// After a look at the rule files, the next waits this many times as long as that one took. With
/// very many rule files, looking at them would otherwise slow typing down.
const REST_AFTER_LOOK: u32 = 10;

#[derive(Default)]
pub struct Workspace {
    folders: Vec<PathBuf>,
    encoding: PositionEncoding,
    /// The open documents, by URI.
    documents: BTreeMap<String, OpenDocument>,
    /// The URIs of the documents whose text or rules have changed since they were scanned.
    outdated: BTreeSet<String>,
    /// One for each folder, and for each other folder that has an open file.
    projects: Vec<Project>,
    faults: PublishedFaults,
    /// The earliest time for a look at the rule files that no message asks for.
    next_look: Option<Instant>,
}

/// The diagnostics of a document, before they are published.
pub struct ScannedDocument {
    uri: String,
    diagnostics: Vec<Diagnostic>,
}

impl Workspace {
    pub fn new(folders: Vec<PathBuf>, encoding: PositionEncoding) -> Self {
        Self {
            folders,
            encoding,
            ..Self::default()
        }
    }

    pub fn folders(&self) -> &[PathBuf] {
        &self.folders
    }

    pub fn documents(&self) -> impl Iterator<Item = &OpenDocument> {
        self.documents.values()
    }

    pub fn document(&self, uri: &Uri) -> Option<&OpenDocument> {
        self.documents.get(&uri.0)
    }

    pub fn rules_of(&self, document: &OpenDocument) -> Option<&CompiledRules> {
        let folder = self.folder_of(document);
        let project = self.projects.iter().find(|one| one.folder == folder)?;
        project.rules.as_ref()
    }

    /// A buffer that is not source code has no language.
    pub fn language_of(&self, document: &OpenDocument) -> Option<Language> {
        document.language(self.rules_of(document))
    }

    /// The folder in which `arbo scan` would be run for the document: the innermost of the
    /// workspace's that holds it, or else its own. A buffer that is no file belongs to the first.
    fn folder_of<'a>(&'a self, document: &'a OpenDocument) -> &'a Path {
        let Some(path) = &document.path else {
            let first = self.folders.first();
            return first.map_or(Path::new("/"), PathBuf::as_path);
        };
        let innermost = self
            .folders
            .iter()
            .filter(|folder| path.starts_with(folder))
            .max_by_key(|folder| folder.as_os_str().len());
        match innermost {
            Some(folder) => folder,
            None => path.parent().unwrap_or(path),
        }
    }

    pub fn open(&mut self, item: TextDocumentItem) {
        let uri = item.uri.0.clone();
        self.outdated.insert(uri.clone());
        self.documents.insert(uri, OpenDocument::new(item));
        self.refresh();
    }

    /// This does not look at the rule files, since it runs for every keystroke.
    pub fn change(&mut self, change: DidChangeTextDocumentParams) {
        let version = change.text_document.version;
        let uri = change.text_document.text_document_identifier.uri.0;
        if let Some(document) = self.documents.get_mut(&uri) {
            document.change(version, change.content_changes, self.encoding);
            self.outdated.insert(uri);
        }
    }

    /// Forgets a document, and takes its diagnostics back.
    pub fn close(&mut self, uri: &Uri) {
        if let Some(closed) = self.documents.remove(&uri.0)
            && self.language_of(&closed).is_some()
        {
            transport::publish(closed.uri, None, Vec::new());
        }
        self.refresh();
    }

    pub fn change_folders(&mut self, event: &WorkspaceFoldersChangeEvent) {
        for removed in &event.removed {
            if let Some(path) = uri::path(&removed.uri) {
                self.folders.retain(|folder| *folder != path);
            }
        }
        for added in &event.added {
            if let Some(path) = uri::path(&added.uri) {
                self.folders.push(path);
            }
        }
        self.outdate_all();
        self.refresh();
    }

    fn outdate_all(&mut self) {
        self.outdated.extend(self.documents.keys().cloned());
    }

    pub fn refresh_if_due(&mut self) {
        if self.next_look.is_none_or(|due| due <= Instant::now()) {
            self.refresh();
        }
    }

    /// Brings the rules in line with the folders, the open files and the disk.
    pub fn refresh(&mut self) {
        let mut without_project = self.project_folders();
        let started = Instant::now();

        let old_count = self.projects.len();
        self.projects
            .retain(|project| without_project.remove(&project.folder));
        let has_other_folders = self.projects.len() != old_count || !without_project.is_empty();

        let mut has_reloaded = false;
        for project in &mut self.projects {
            has_reloaded |= project.refresh();
        }
        if !has_reloaded && !has_other_folders {
            self.next_look = Some(Instant::now() + REST_AFTER_LOOK * started.elapsed());
            return;
        }

        self.next_look = None;
        for folder in &without_project {
            self.projects.push(Project::new(folder));
        }
        if has_reloaded {
            self.outdate_all();
        }
        let faults = self.projects.iter().flat_map(Project::faults);
        self.faults.update(faults, self.encoding);
    }

    /// The folders that need a project.
    fn project_folders(&self) -> BTreeSet<PathBuf> {
        let mut folders: BTreeSet<_> = self.folders.iter().cloned().collect();
        for document in self.documents() {
            folders.insert(self.folder_of(document).to_owned());
        }
        folders
    }

    pub fn has_outdated(&self) -> bool {
        !self.outdated.is_empty()
    }

    /// Takes one outdated document off the list, and scans it if it is still open and source code.
    pub fn scan_next(&mut self) -> Option<ScannedDocument> {
        let uri = self.outdated.pop_first()?;
        let document = self.documents.get(&uri)?;
        self.language_of(document)?;
        let diagnostics = self.diagnose(document);
        Some(ScannedDocument { uri, diagnostics })
    }

    fn diagnose(&self, document: &OpenDocument) -> Vec<Diagnostic> {
        let Some(rules) = self.rules_of(document) else {
            return Vec::new();
        };
        let scan = || diagnostics::of_document(document, rules, self.encoding);
        match catch_unwind(AssertUnwindSafe(scan)) {
            Ok(diagnostics) => diagnostics,
            Err(_) => vec![diagnostics::of_failed_scan(OWN_FAULT.to_owned())],
        }
    }

    /// Publishes a scan, unless its document has been changed or closed since.
    pub fn publish_if_current(&self, scanned: ScannedDocument) {
        if self.outdated.contains(&scanned.uri) {
            return;
        }
        if let Some(document) = self.documents.get(&scanned.uri) {
            let uri = document.uri.clone();
            transport::publish(uri, Some(document.version), scanned.diagnostics);
        }
    }
}
