//! Standard output and standard error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;

use super::args::Colour;
use crate::report::{Frame, Message, Painter, printable};
use crate::rule::RuleError;
use crate::source::FileError;

pub struct Console {
    pub output: Painter,
    pub errors: Painter,
}

impl Console {
    pub fn new(colour: Colour) -> Self {
        let is_unwanted = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        let painter = |is_terminal: bool| Painter {
            colour: match colour {
                Colour::Auto => is_terminal && !is_unwanted,
                Colour::Always => true,
                Colour::Never => false,
            },
            width: terminal_size::terminal_size()
                .filter(|_| is_terminal)
                .map_or(100, |(width, _)| usize::from(width.0).max(40)),
        };
        Self {
            output: painter(io::stdout().is_terminal()),
            errors: painter(io::stderr().is_terminal()),
        }
    }

    pub fn show(&self, message: &Message) {
        write_error(&self.errors.paint(message));
    }

    /// One line on standard error.
    pub fn say(&self, level: &str, text: impl Display) {
        write_error(&format!(
            "arbo: {level}: {}\n",
            printable(&text.to_string())
        ));
    }

    /// A fault in a rule that does not stop the run.
    pub fn warn(&self, error: &RuleError) {
        let place = error
            .place()
            .map(|(path, line)| format!("{}:{line}: ", path.display()));
        self.say("warning", place.unwrap_or_default() + &error.with_help());
    }

    pub fn complain(&self, error: &FileError) {
        self.say(
            if error.is_warning() {
                "warning"
            } else {
                "error"
            },
            error,
        );
    }
}

/// If standard error is closed, there is nobody left to tell.
pub fn write_error(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn print(bytes: &[u8]) -> Result<(), super::Refusal> {
    let mut output = Output::new(Frame::default());
    let _ = output.write(bytes);
    output.close()
}

/// Standard output, with a format's frame around the output of files.
pub struct Output {
    frame: Frame,
    has_begun: bool,
    is_within_file: bool,
    failure: Option<io::Error>,
}

impl Output {
    pub fn new(frame: Frame) -> Self {
        Self {
            frame,
            has_begun: false,
            is_within_file: false,
            failure: None,
        }
    }

    pub fn write(&mut self, bytes: &[u8]) -> ControlFlow<()> {
        if !bytes.is_empty() {
            if !std::mem::replace(&mut self.is_within_file, true) {
                let lead = if std::mem::replace(&mut self.has_begun, true) {
                    self.frame.separator.to_owned()
                } else {
                    self.frame.opening.clone()
                };
                self.send(lead.as_bytes());
            }
            self.send(bytes);
        }
        if self.failure.is_some() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    pub fn end_file(&mut self) {
        self.is_within_file = false;
    }

    /// Whether the reader went away, as `head` does.
    pub fn is_closed(&self) -> bool {
        self.failure
            .as_ref()
            .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
    }

    pub fn close(mut self) -> Result<(), super::Refusal> {
        let end = if self.has_begun {
            self.frame.closing.to_owned()
        } else {
            self.frame.empty.clone()
        };
        self.send(end.as_bytes());
        match self.failure.as_ref().filter(|_| !self.is_closed()) {
            Some(error) => Err(Message::error(
                format!("cannot write the output: {error}"),
                "Check the place that the output goes to.",
            )),
            None => Ok(()),
        }
    }

    fn send(&mut self, bytes: &[u8]) {
        if self.failure.is_none() && !bytes.is_empty() {
            let mut stdout = io::stdout().lock();
            self.failure = stdout.write_all(bytes).and_then(|()| stdout.flush()).err();
        }
    }
}
