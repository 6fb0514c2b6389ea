//! The life of the server, and what it does for each message.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use gen_lsp_types::{
    CodeActionParams, DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams,
    DidCloseTextDocumentParams, DidOpenTextDocumentParams, ExecuteCommandParams, MessageType,
};
use lsp_server::{Message, Notification, Request, RequestId};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::client::{self, ClientCapabilities};
use super::error::{RequestError, catch_panic};
use super::search::{self, WorkspaceSearch};
use super::workspace::{ScannedDocument, Workspace};
use super::{actions, transport};
use crate::limit::STACK_BYTES;

/// How often an idle server looks at the rule files.
const IDLE_INTERVAL: Duration = Duration::from_millis(500);

/// The protocol's number for a client that sends only the changed parts of a text.
const INCREMENTAL_SYNC: u8 = 2;

/// Serves one client until it leaves. Returns whether it asked for a shutdown first.
pub fn serve() -> bool {
    let mut server = Server::default();
    server.run(&transport::incoming());
    server.lifecycle == Lifecycle::ShutDown
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Lifecycle {
    #[default]
    Starting,
    Running,
    ShutDown,
}

/// The answer to a request that has not failed.
enum Reply {
    Now(Value),
    /// Another thread sends the response.
    Later,
}

#[derive(Default)]
struct Server {
    lifecycle: Lifecycle,
    client: ClientCapabilities,
    workspace: Workspace,
    /// The latest scan. It is held back until the messages that came meanwhile have been read,
    /// since they may have changed the text.
    unpublished: Option<ScannedDocument>,
    /// The flags that cancel the searches under way.
    searches: HashMap<RequestId, Arc<AtomicBool>>,
}

impl Server {
    /// Messages come before diagnostics, so a burst of edits is scanned once.
    fn run(&mut self, incoming: &Receiver<Message>) {
        loop {
            let patience = if self.owes_diagnostics() {
                Duration::ZERO
            } else {
                IDLE_INTERVAL
            };
            match incoming.recv_timeout(patience) {
                Ok(Message::Request(request)) => self.on_request(request),
                Ok(Message::Notification(notification)) => {
                    if notification.method == "exit" {
                        return;
                    }
                    self.on_notification(notification);
                }
                Ok(Message::Response(_)) => {}
                Err(RecvTimeoutError::Timeout) => self.on_pause(),
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }

    fn owes_diagnostics(&self) -> bool {
        self.lifecycle == Lifecycle::Running
            && (self.unpublished.is_some() || self.workspace.has_outdated())
    }

    /// Does one step of the work that waits while there are messages.
    fn on_pause(&mut self) {
        if self.lifecycle != Lifecycle::Running {
            return;
        }
        if let Some(scanned) = self.unpublished.take() {
            self.workspace.publish_if_current(scanned);
        }
        self.workspace.refresh_if_due();
        self.unpublished = self.workspace.scan_next();
    }

    fn on_request(&mut self, request: Request) {
        let id = request.id.clone();
        match catch_panic(|| self.answer(request)) {
            Ok(Reply::Now(value)) => transport::respond(id, Ok(value)),
            Ok(Reply::Later) => {}
            Err(error) => transport::respond(id, Err(error)),
        }
    }

    fn answer(&mut self, request: Request) -> Result<Reply, RequestError> {
        let Request { id, method, params } = request;
        match self.lifecycle {
            Lifecycle::Starting if method == "initialize" => {
                return Ok(Reply::Now(self.initialise(&params)));
            }
            Lifecycle::Starting => return Err(RequestError::NotInitialised),
            Lifecycle::ShutDown => return Err(RequestError::ShutDown),
            Lifecycle::Running => {}
        }
        match method.as_str() {
            "initialize" => Err(RequestError::InitialisedAlready),
            "shutdown" => {
                self.lifecycle = Lifecycle::ShutDown;
                Ok(Reply::Now(Value::Null))
            }
            "textDocument/codeAction" => Ok(Reply::Now(self.code_actions(&read(params)?))),
            "workspace/executeCommand" => {
                self.start_search(id, read(params)?)?;
                Ok(Reply::Later)
            }
            _ => Err(RequestError::UnknownMethod(method)),
        }
    }

    fn initialise(&mut self, parameters: &Value) -> Value {
        self.client = ClientCapabilities::of(parameters);
        self.workspace = Workspace::new(client::folders(parameters), self.client.encoding);
        self.lifecycle = Lifecycle::Running;
        json!({
            "serverInfo": { "name": "arbo", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": self.client.encoding.name(),
                "textDocumentSync": { "openClose": true, "change": INCREMENTAL_SYNC, "save": true },
                "codeActionProvider": { "codeActionKinds": actions::KINDS },
                "executeCommandProvider": { "commands": [search::COMMAND] },
                "workspace": {
                    "workspaceFolders": { "supported": true, "changeNotifications": true },
                },
            },
        })
    }

    fn code_actions(&self, parameters: &CodeActionParams) -> Value {
        if let Some(document) = self.workspace.document(&parameters.text_document.uri)
            && let Some(rules) = self.workspace.rules_of(document)
        {
            return json!(actions::at(parameters, document, rules, self.client));
        }
        json!([])
    }

    fn start_search(
        &mut self,
        id: RequestId,
        parameters: ExecuteCommandParams,
    ) -> Result<(), RequestError> {
        if parameters.command != search::COMMAND {
            return Err(RequestError::UnknownCommand {
                command: parameters.command,
                known: search::COMMAND,
            });
        }
        let arguments = parameters.arguments.unwrap_or_default();
        let argument = arguments.into_iter().next().unwrap_or_default();
        let search = WorkspaceSearch::new(argument, &self.workspace, self.client.encoding);

        // A search that has ended no longer holds its flag.
        self.searches.retain(|_, flag| Arc::strong_count(flag) > 1);
        self.searches.insert(id.clone(), search.cancel_flag());

        let run = move || {
            let result = catch_panic(|| Ok(json!(search.run()?)));
            transport::respond(id, result);
        };
        thread::Builder::new()
            .stack_size(STACK_BYTES.get())
            .spawn(run)
            .map_err(RequestError::NoThread)?;
        Ok(())
    }

    /// A notification has no response, so its failure is shown to the user.
    fn on_notification(&mut self, notification: Notification) {
        if self.lifecycle != Lifecycle::Running {
            return;
        }
        let Notification { method, params } = notification;
        if let Err(error) = catch_panic(|| self.apply(&method, params)) {
            let message = format!("`{method}` was passed over: {error}");
            transport::show(MessageType::Error, message);
        }
    }

    fn apply(&mut self, method: &str, parameters: Value) -> Result<(), RequestError> {
        match method {
            "textDocument/didOpen" => {
                let opened: DidOpenTextDocumentParams = read(parameters)?;
                self.workspace.open(opened.text_document);
            }
            "textDocument/didChange" => {
                let changed: DidChangeTextDocumentParams = read(parameters)?;
                self.workspace.change(changed);
            }
            "textDocument/didClose" => {
                let closed: DidCloseTextDocumentParams = read(parameters)?;
                self.workspace.close(&closed.text_document.uri);
            }
            "workspace/didChangeWorkspaceFolders" => {
                let changed: DidChangeWorkspaceFoldersParams = read(parameters)?;
                self.workspace.change_folders(&changed.event);
            }
            "initialized"
            | "textDocument/didSave"
            | "workspace/didChangeWatchedFiles"
            | "workspace/didChangeConfiguration" => self.workspace.refresh(),
            "$/cancelRequest" => {
                let id: RequestId = read(parameters["id"].clone())?;
                if let Some(is_cancelled) = self.searches.get(&id) {
                    is_cancelled.store(true, Ordering::Relaxed);
                }
            }
            _ => {}
        }
        Ok(())
    }
}

fn read<T: DeserializeOwned>(parameters: Value) -> Result<T, RequestError> {
    serde_json::from_value(parameters).map_err(RequestError::BadParameters)
}
