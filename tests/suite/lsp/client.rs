//! An editor's side of the protocol.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use serde_json::{Value, json};

use crate::project::Project;

pub struct Client {
    server: Child,
    incoming: Receiver<Value>,
    /// The messages that have arrived and that no test has taken yet.
    pub unread: Vec<Value>,
    pub capabilities: Value,
    next_id: u32,
}

/// The URI of a file, with the least escaping that is allowed.
pub fn uri(project: &Project, name: &str) -> String {
    let escape = |byte: u8| {
        if byte.is_ascii_graphic() && byte != b'#' {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    format!(
        "file://{}",
        project
            .path(name)
            .to_str()
            .unwrap()
            .bytes()
            .map(escape)
            .collect::<String>()
    )
}

pub fn range(start: (usize, usize), end: (usize, usize)) -> Value {
    json!({ "start": { "line": start.0, "character": start.1 }, "end": { "line": end.0, "character": end.1 } })
}

/// Passes on each message of the server, until the server closes its output.
fn forward_messages(mut output: impl BufRead, sender: &Sender<Value>) {
    loop {
        // A header is one line with the length, and an empty line.
        let mut header = String::new();
        output.read_line(&mut header).unwrap();
        output.read_line(&mut header).unwrap();
        if header.is_empty() {
            return;
        }
        let length = header.strip_prefix("Content-Length: ").unwrap();
        let mut body = vec![0; length.trim().parse().unwrap()];
        output.read_exact(&mut body).unwrap();
        let _ = sender.send(serde_json::from_slice(&body).unwrap());
    }
}

impl Client {
    pub fn start(project: &Project) -> Self {
        let mut command = project.command(&["lsp"]);
        let mut server = command
            .current_dir(std::env::temp_dir())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let (sender, incoming) = mpsc::channel();
        std::thread::spawn(move || forward_messages(output, &sender));
        Self {
            server,
            incoming,
            unread: Vec::new(),
            capabilities: Value::Null,
            next_id: 0,
        }
    }

    pub fn with(project: &Project, folders: &[&str], capabilities: Value) -> Self {
        let mut client = Self::start(project);
        let folders: Vec<_> = folders
            .iter()
            .map(|name| json!({ "uri": uri(project, name), "name": name }))
            .collect();
        let parameters = json!({ "processId": null, "rootUri": null, "workspaceFolders": folders, "capabilities": capabilities });
        client.capabilities =
            client.request("initialize", parameters)["result"]["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn new(project: &Project) -> Self {
        Self::with(project, &[""], json!({}))
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server
            .stdin
            .as_ref()
            .unwrap()
            .write_all(bytes)
            .unwrap();
    }

    pub fn send(&mut self, body: &str) {
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": parameters }).to_string());
    }

    pub fn request(&mut self, method: &str, parameters: Value) -> Value {
        self.next_id += 1;
        let id = self.next_id;
        self.send(
            &json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": parameters })
                .to_string(),
        );
        self.take(|message| message["id"] == id)
    }

    /// Waits for the first message that `is_it` accepts. The time limit is there only to turn a hang
    /// into a failure.
    #[track_caller]
    pub fn take(&mut self, is_it: impl Fn(&Value) -> bool) -> Value {
        while !self.unread.iter().any(&is_it) {
            let message = self.incoming.recv_timeout(Duration::from_secs(60));
            self.unread
                .push(message.unwrap_or_else(|error| panic!("{error}, after {:?}", self.unread)));
        }
        self.unread
            .remove(self.unread.iter().position(is_it).unwrap())
    }

    /// The next diagnostics for this version of a document. A file that is not open has no version.
    #[track_caller]
    pub fn diagnostics(&mut self, uri: &str, version: Option<i32>) -> Vec<Value> {
        let message = self.take(|message| {
            message["params"]["uri"] == uri && message["params"]["version"] == json!(version)
        });
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }

    #[track_caller]
    pub fn open(&mut self, uri: &str, text: &str) -> Vec<Value> {
        let document = json!({ "uri": uri, "languageId": "python", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        self.diagnostics(uri, Some(1))
    }

    pub fn change(&mut self, uri: &str, version: i32, changes: Value) {
        let parameters = json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": changes });
        self.notify("textDocument/didChange", parameters);
    }

    pub fn exit_code(mut self) -> i32 {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code().unwrap()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}
