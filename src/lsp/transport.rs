//! Messages in and out. `lsp_server`'s own reader stops at the first bad one; this one answers it
//! and finds the next.

use std::fmt::Display;
use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use gen_lsp_types::{
    Diagnostic, LogMessageParams, MessageType, PublishDiagnosticsParams, ShowMessageParams, Uri,
};
use lsp_server::{ErrorCode, Message, Notification, RequestId, Response};
use regex::{Captures, Regex};
use serde::Serialize;
use serde_json::{Value, json};

use super::error::RequestError;
use crate::source::ReadOptions;

/// An escape in a JSON string: a pair of surrogates, a lone surrogate, or any other. Matching them
/// all keeps an escaped backslash from being taken for the start of an escape.
const JSON_ESCAPE: &str = r"(?i)\\(ud[89ab]..\\ud[c-f]..|(?<lone>ud[89a-f]..)|.)";

/// Input that never reaches the server, because it is no message.
#[derive(Debug, thiserror::Error)]
enum MalformedInput {
    #[error("the Content-Length is no size that a message can have")]
    BadLength,
    #[error("this is not JSON: {0}")]
    NotJson(serde_json::Error),
    #[error("this is no request and no notification")]
    NotAMessage { id: Value },
}

/// The client's messages, until it closes the stream.
pub fn incoming() -> Receiver<Message> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || forward_messages(&mut io::stdin().lock(), &sender));
    receiver
}

fn forward_messages(input: &mut impl BufRead, server: &Sender<Message>) {
    while let Some(body) = next_body(input) {
        match decode(&body) {
            Ok(Some(message)) => {
                if server.send(message).is_err() {
                    return;
                }
            }
            Ok(None) => {}
            Err(malformed) => refuse(&malformed),
        }
    }
}

/// The body of the next message, unless the input ends first.
fn next_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let length = next_length(input)?;
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok()?;
    if body.len() as u64 != length {
        return None;
    }
    Some(body)
}

/// Reads to the end of the next header that has a usable length, and returns that length.
fn next_length(input: &mut impl BufRead) -> Option<u64> {
    let mut length = None;
    let mut line = Vec::new();
    loop {
        line.clear();
        if input.read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        let text = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // A body with a wrong header or none runs into the next header, so a header may begin in
        // the middle of a line.
        if let Some((_, value)) = text.rsplit_once("content-length:") {
            length = parse_length(value);
            if length.is_none() {
                refuse(&MalformedInput::BadLength);
            }
        } else if length.is_some() && text.trim().is_empty() {
            return length;
        }
    }
}

fn parse_length(value: &str) -> Option<u64> {
    let length = value.trim().parse().ok();
    length.filter(|&length| length <= ReadOptions::GREATEST_SIZE)
}

/// A request or a notification. A response is dropped, since the server asks nothing.
fn decode(body: &[u8]) -> Result<Option<Message>, MalformedInput> {
    let text = String::from_utf8_lossy(body);
    let value: Value = serde_json::from_str(&text)
        .or_else(|_| serde_json::from_str(&without_half_characters(&text)))
        .map_err(MalformedInput::NotJson)?;
    let id = value.get("id").cloned();
    let is_response = value.get("result").is_some() || value.get("error").is_some();
    match serde_json::from_value(value) {
        Ok(message @ Message::Request(_)) => return Ok(Some(message)),
        // `lsp_server` takes a request whose id is not valid for a notification.
        Ok(message @ Message::Notification(_)) if id.is_none() => return Ok(Some(message)),
        _ => {}
    }
    if is_response {
        return Ok(None);
    }
    let id = id.unwrap_or_default();
    Err(MalformedInput::NotAMessage { id })
}

/// An editor that counts in UTF-16 can send half of a character, which is no valid JSON. The
/// replacement character takes the same one unit, so positions stay right.
fn without_half_characters(json: &str) -> String {
    let Ok(escapes) = Regex::new(JSON_ESCAPE) else {
        return String::new();
    };
    let mend = |escape: &Captures<'_>| match escape.name("lone") {
        Some(_) => char::REPLACEMENT_CHARACTER.to_string(),
        None => escape[0].to_owned(),
    };
    escapes.replace_all(json, mend).into_owned()
}

/// Writes the response by hand, since `lsp_server` has none without a valid id.
fn refuse(malformed: &MalformedInput) {
    let (id, code) = match malformed {
        MalformedInput::NotAMessage { id } => (id, ErrorCode::InvalidRequest),
        _ => (&Value::Null, ErrorCode::ParseError),
    };
    let response = json!({
        "jsonrpc": "2.0",
        "id": id,
        "error": { "code": code as i32, "message": malformed.to_string() },
    });
    let body = response.to_string();
    let mut output = io::stdout().lock();
    if write!(output, "Content-Length: {}\r\n\r\n{body}", body.len()).is_ok() {
        let _ = output.flush();
    }
}

pub fn respond(id: RequestId, result: Result<Value, RequestError>) {
    let response = match result {
        Ok(value) => Response::new_ok(id, value),
        Err(error) => Response::new_err(id, error.code() as i32, error.to_string()),
    };
    send(response.into());
}

/// Replaces all diagnostics of one file.
pub fn publish(uri: Uri, version: Option<i32>, diagnostics: Vec<Diagnostic>) {
    let parameters = PublishDiagnosticsParams {
        uri,
        version,
        diagnostics,
    };
    notify("textDocument/publishDiagnostics", parameters);
}

/// Shows a message to the user.
pub fn show(kind: MessageType, message: impl Display) {
    let message = format!("arbo: {message}");
    notify("window/showMessage", ShowMessageParams { kind, message });
}

/// Adds a line to the editor's log.
pub fn log(kind: MessageType, message: String) {
    notify("window/logMessage", LogMessageParams { kind, message });
}

fn notify(method: &str, parameters: impl Serialize) {
    send(Notification::new(method.to_owned(), parameters).into());
}

/// A failure to write is ignored: if the client is gone, the end of its input ends the server.
fn send(message: Message) {
    let _ = message.write(&mut io::stdout().lock());
}
