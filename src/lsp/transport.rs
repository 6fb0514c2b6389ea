//! Messages in and out. `lsp_server`'s own reader stops at the first bad one; this one answers it
//! and finds the next.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver};

use gen_lsp_types::{MessageType, ShowMessageParams};
use lsp_server::{ErrorCode, Message, Notification};
use serde_json::{Value, json};

use crate::source::ReadOptions;

/// The client's messages, until it closes the stream.
pub fn incoming() -> Receiver<Message> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        while let Some(body) = next_body(&mut io::stdin().lock()) {
            if decode(&body).is_some_and(|message| sender.send(message).is_err()) {
                break;
            }
        }
    });
    receiver
}

/// A body with a wrong header or none runs into the next header, so that may begin within a line.
fn next_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let (mut length, mut line) = (None, Vec::new());
    loop {
        line.clear();
        input
            .read_until(b'\n', &mut line)
            .ok()
            .filter(|&read| read > 0)?;
        let text = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, value)) = text.rsplit_once("content-length:") {
            length = value
                .trim()
                .parse()
                .ok()
                .filter(|&length| length <= ReadOptions::GREATEST_SIZE);
            if length.is_none() {
                refuse(
                    &Value::Null,
                    ErrorCode::ParseError,
                    "the Content-Length is no size that a message can have",
                );
            }
        } else if let Some(length) = length.filter(|_| text.trim().is_empty()) {
            let mut body = Vec::new();
            return (input.take(length).read_to_end(&mut body).ok()? as u64 == length)
                .then_some(body);
        }
    }
}

fn decode(body: &[u8]) -> Option<Message> {
    let text = String::from_utf8_lossy(body);
    let value: Value = match serde_json::from_str(&text)
        .or_else(|_| serde_json::from_str(&without_half_characters(&text)))
    {
        Ok(value) => value,
        Err(error) => {
            return refuse(
                &Value::Null,
                ErrorCode::ParseError,
                &format!("this is not JSON: {error}"),
            );
        }
    };
    let (id, is_response) = (
        value.get("id").cloned(),
        value.get("result").or(value.get("error")).is_some(),
    );
    match serde_json::from_value(value) {
        Ok(message @ Message::Request(_)) => Some(message),
        Ok(message @ Message::Notification(_)) if id.is_none() => Some(message),
        _ if is_response => None,
        _ => refuse(
            &id.unwrap_or_default(),
            ErrorCode::InvalidRequest,
            "this is no request and no notification",
        ),
    }
}

/// An editor that counts in UTF-16 can send half of a character. U+FFFD takes the same one unit.
fn without_half_characters(json: &str) -> String {
    let Ok(escapes) = regex::Regex::new(r"(?i)\\(ud[89ab]..\\ud[c-f]..|(ud[89a-f]..)|.)") else {
        return String::new();
    };
    escapes
        .replace_all(json, |escape: &regex::Captures<'_>| {
            escape.get(2).map_or(&escape[0], |_| "\u{fffd}").to_owned()
        })
        .into_owned()
}

/// `lsp_server` has no response without a valid id.
fn refuse(id: &Value, code: ErrorCode, message: &str) -> Option<Message> {
    let body =
        json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": message } })
            .to_string();
    let mut output = io::stdout().lock();
    let _ = write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())
        .and_then(|()| output.flush());
    None
}

/// If the client is gone, the end of its input ends the server.
pub fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut io::stdout().lock());
}

pub fn notify(method: &str, parameters: impl serde::Serialize) {
    send(Notification::new(method.to_owned(), parameters));
}

pub fn show(kind: MessageType, message: impl std::fmt::Display) {
    notify(
        "window/showMessage",
        ShowMessageParams {
            kind,
            message: format!("arbo: {message}"),
        },
    );
}
