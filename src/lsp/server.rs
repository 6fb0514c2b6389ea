//! The life of the server, and what it does for each message.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;

use gen_lsp_types::{
    CodeActionParams, DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams,
    DidCloseTextDocumentParams, DidOpenTextDocumentParams, ExecuteCommandParams, MessageType, Uri,
};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::document::Document;
use super::position::Encoding;
use super::search::{self, Buffer, Search};
use super::workspace::{Workspace, publish};
use super::{actions, transport, uri};
use crate::driver::OWN_FAULT;
use crate::limit::STACK_BYTES;

/// How often an idle server looks at the rule files.
const IDLE_LOOK: Duration = Duration::from_millis(500);

pub type Failure = (ErrorCode, String);

/// What the client can do.
#[derive(Clone, Copy, Default)]
pub struct Client {
    pub encoding: Encoding,
    pub takes_versioned_edits: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Starting,
    Running,
    ShutDown,
}

#[derive(Default)]
pub struct Server {
    stage: Stage,
    has_exited: bool,
    client: Client,
    workspace: Workspace,
    /// The flags that cancel the searches under way.
    searches: HashMap<RequestId, Arc<AtomicBool>>,
}

impl Server {
    /// Messages come before diagnostics, so a burst of edits is scanned once.
    pub fn run(mut self, incoming: &Receiver<Message>) -> bool {
        let mut ready: Option<(String, Vec<_>)> = None;
        while !self.has_exited {
            let is_idle = ready.is_none()
                && (self.workspace.outdated.is_empty() || self.stage != Stage::Running);
            match incoming.recv_timeout(if is_idle { IDLE_LOOK } else { Duration::ZERO }) {
                Ok(Message::Request(request)) => self.answer(request),
                Ok(Message::Notification(notification)) => self.hear(notification),
                Ok(Message::Response(_)) => {}
                Err(RecvTimeoutError::Disconnected) => break,
                Err(RecvTimeoutError::Timeout) if self.stage != Stage::Running => ready = None,
                Err(RecvTimeoutError::Timeout) => {
                    let workspace = &mut self.workspace;
                    // The text may have changed while it was scanned.
                    if let Some((uri, diagnostics)) = ready
                        .take()
                        .filter(|(uri, _)| !workspace.outdated.contains(uri))
                        && let Some(document) = workspace.documents.get(&uri)
                    {
                        publish(document.uri.clone(), Some(document.version), diagnostics);
                    }
                    workspace.refresh_if_due(self.client.encoding);
                    let next = workspace.outdated.pop_first();
                    ready = next.and_then(|uri| {
                        workspace
                            .diagnose(&uri, self.client.encoding)
                            .map(|found| (uri, found))
                    });
                }
            }
        }
        self.stage == Stage::ShutDown
    }

    fn answer(&mut self, Request { id, method, params }: Request) {
        let result = guarded(|| match (self.stage, method.as_str()) {
            (Stage::Starting, "initialize") => Ok(Some(self.initialise(&params))),
            (Stage::Starting, _) => Err((
                ErrorCode::ServerNotInitialized,
                "send `initialize` first".to_owned(),
            )),
            (Stage::ShutDown, _) => Err((
                ErrorCode::InvalidRequest,
                "the server has been shut down".to_owned(),
            )),
            (_, "initialize") => Err((
                ErrorCode::InvalidRequest,
                "the server is initialised already".to_owned(),
            )),
            (_, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Some(Value::Null))
            }
            (_, "textDocument/codeAction") => Ok(Some(self.actions(&read(params)?))),
            (_, "workspace/executeCommand") => {
                self.start_search(id.clone(), read(params)?).map(|()| None)
            }
            _ => Err((
                ErrorCode::MethodNotFound,
                format!("arbo has no method `{method}`"),
            )),
        });
        result
            .transpose()
            .into_iter()
            .for_each(|result| respond(id.clone(), result));
    }

    /// Capabilities are picked out one by one, since clients differ in how they write the rest.
    fn initialise(&mut self, parameters: &Value) -> Value {
        let list = |pointer| {
            parameters
                .pointer(pointer)
                .and_then(Value::as_array)
                .into_iter()
                .flatten()
        };
        let mut encodings = list("/capabilities/general/positionEncodings")
            .filter_map(|name| Encoding::named(name.as_str()?));
        self.client = Client {
            encoding: encodings.next().unwrap_or_default(),
            takes_versioned_edits: parameters["capabilities"]["workspace"]["workspaceEdit"]["documentChanges"]
                == true,
        };
        let path = |uri: &Value| uri::path(&Uri(uri.as_str()?.to_owned()));
        self.workspace.folders = list("/workspaceFolders")
            .filter_map(|folder| path(&folder["uri"]))
            .collect();
        if self.workspace.folders.is_empty() {
            self.workspace.folders.extend(
                path(&parameters["rootUri"])
                    .or_else(|| Some(parameters["rootPath"].as_str()?.into())),
            );
        }
        self.stage = Stage::Running;
        const INCREMENTAL: u8 = 2;
        json!({
            "serverInfo": { "name": "arbo", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": self.client.encoding.name(),
                "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
                "codeActionProvider": { "codeActionKinds": actions::KINDS },
                "executeCommandProvider": { "commands": [search::COMMAND] },
                "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
            },
        })
    }

    fn actions(&self, parameters: &CodeActionParams) -> Value {
        let document = self
            .workspace
            .documents
            .get(&parameters.text_document.uri.0);
        let actions = document.and_then(|document| {
            Some(actions::at(
                parameters,
                document,
                self.workspace.rules_of(document)?,
                self.client,
            ))
        });
        json!(actions.unwrap_or_default())
    }

    fn start_search(
        &mut self,
        id: RequestId,
        ExecuteCommandParams {
            command, arguments, ..
        }: ExecuteCommandParams,
    ) -> Result<(), Failure> {
        if command != search::COMMAND {
            return Err((
                ErrorCode::InvalidParams,
                format!(
                    "arbo has no command `{command}`; it has `{}`",
                    search::COMMAND
                ),
            ));
        }
        let buffer = |document: &Document| {
            let (uri, path, text) = (
                document.uri.clone(),
                document.path.clone(),
                document.source.text().to_owned(),
            );
            Some(Buffer {
                uri,
                path,
                language: document.language(self.workspace.rules_of(document))?,
                text,
            })
        };
        let search = Search {
            argument: arguments.into_iter().flatten().next().unwrap_or_default(),
            folders: self.workspace.folders.clone(),
            buffers: self
                .workspace
                .documents
                .values()
                .filter_map(buffer)
                .collect(),
            encoding: self.client.encoding,
            is_cancelled: Arc::default(),
        };
        self.searches.retain(|_, flag| Arc::strong_count(flag) > 1);
        self.searches
            .insert(id.clone(), Arc::clone(&search.is_cancelled));
        let run = move || respond(id, guarded(|| Ok(json!(search.run()?))));
        let started = std::thread::Builder::new()
            .stack_size(STACK_BYTES.get())
            .spawn(run);
        started
            .map(drop)
            .map_err(|error| (ErrorCode::InternalError, error.to_string()))
    }

    fn hear(&mut self, Notification { method, params }: Notification) {
        self.has_exited = method == "exit";
        if self.stage == Stage::Running
            && let Err((_, message)) = guarded(|| self.apply(&method, params))
        {
            transport::show(
                MessageType::Error,
                format!("`{method}` was passed over: {message}"),
            );
        }
    }

    fn apply(&mut self, method: &str, parameters: Value) -> Result<(), Failure> {
        let workspace = &mut self.workspace;
        match method {
            "textDocument/didChange" => {
                let DidChangeTextDocumentParams {
                    text_document,
                    content_changes,
                } = read(parameters)?;
                let uri = text_document.text_document_identifier.uri.0;
                if let Some(document) = workspace.documents.get_mut(&uri) {
                    document.change(text_document.version, content_changes, self.client.encoding);
                    workspace.outdated.insert(uri);
                }
                return Ok(());
            }
            "textDocument/didOpen" => {
                let document =
                    Document::new(read::<DidOpenTextDocumentParams>(parameters)?.text_document);
                workspace.outdated.insert(document.uri.0.clone());
                workspace.documents.insert(document.uri.0.clone(), document);
            }
            "textDocument/didClose" => {
                let closed = workspace.documents.remove(
                    &read::<DidCloseTextDocumentParams>(parameters)?
                        .text_document
                        .uri
                        .0,
                );
                if let Some(closed) =
                    closed.filter(|closed| closed.language(workspace.rules_of(closed)).is_some())
                {
                    publish(closed.uri, None, Vec::new());
                }
            }
            "workspace/didChangeWorkspaceFolders" => {
                let event = read::<DidChangeWorkspaceFoldersParams>(parameters)?.event;
                let removed: Vec<_> = event
                    .removed
                    .iter()
                    .filter_map(|folder| uri::path(&folder.uri))
                    .collect();
                workspace.folders.retain(|folder| !removed.contains(folder));
                workspace.folders.extend(
                    event
                        .added
                        .iter()
                        .filter_map(|folder| uri::path(&folder.uri)),
                );
                workspace.outdate_all();
            }
            "$/cancelRequest" => {
                let search = self.searches.get(&read(parameters["id"].clone())?);
                search.inspect(|is_cancelled| is_cancelled.store(true, Ordering::Relaxed));
                return Ok(());
            }
            "initialized"
            | "textDocument/didSave"
            | "workspace/didChangeWatchedFiles"
            | "workspace/didChangeConfiguration" => {}
            _ => return Ok(()),
        }
        workspace.refresh(self.client.encoding);
        Ok(())
    }
}

fn read<T: DeserializeOwned>(parameters: Value) -> Result<T, Failure> {
    serde_json::from_value(parameters)
        .map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

/// A fault of ours on one message must not end the server.
fn guarded<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err((ErrorCode::InternalError, OWN_FAULT.to_owned())))
}

fn respond(id: RequestId, result: Result<Value, Failure>) {
    transport::send(match result {
        Ok(value) => Response::new_ok(id, value),
        Err((code, message)) => Response::new_err(id, code as i32, message),
    });
}
