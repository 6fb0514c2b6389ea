//! Standard output, and the format that the flags choose for it.

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;

use super::args::{FormatName, JsonStyle, OutputArguments};
use super::console::Console;
use crate::report::{ContextLines, Format, Frame, LineTemplate, Message, Reporter};

/// A reporter with no patterns and no rules yet.
pub fn reporter(arguments: &OutputArguments, is_one_file: bool, console: &Console) -> Reporter {
    let lines = |one_side: Option<usize>| one_side.or(arguments.context).unwrap_or(0);
    Reporter {
        format: format(arguments, is_one_file),
        context: ContextLines {
            before: lines(arguments.before_context),
            after: lines(arguments.after_context),
        },
        painter: console.output,
        patterns: Vec::new(),
        is_near: false,
        rules: Vec::new(),
        template: LineTemplate::default(),
    }
}

pub fn format(arguments: &OutputArguments, is_one_file: bool) -> Format {
    if arguments.quiet {
        return Format::Quiet;
    }
    if arguments.count {
        let with_path = !is_one_file;
        return Format::Count { with_path };
    }
    if arguments.files_with_matches {
        return Format::Paths;
    }
    match (arguments.format.json, arguments.format.format) {
        (Some(JsonStyle::Compact), _) => Format::JsonCompact,
        (Some(JsonStyle::Pretty), _) => Format::JsonPretty,
        (Some(JsonStyle::Stream), _) | (None, Some(FormatName::Json)) => Format::JsonStream,
        (None, Some(FormatName::Sarif)) => Format::Sarif,
        (None, Some(FormatName::Github)) => Format::Github,
        (None, Some(FormatName::Pretty)) => Format::Pretty,
        (None, None) if io::stdout().is_terminal() => Format::Pretty,
        (None, Some(FormatName::Line) | None) => Format::Line,
    }
}

/// Writes a command's whole output.
pub fn print(text: impl AsRef<[u8]>) -> Result<(), Message> {
    let mut output = Output::new(Frame::default());
    // `close` reports a failure.
    let _ = output.write(text.as_ref());
    output.close()
}

/// Standard output, with a format's frame around the output of files.
pub struct Output {
    frame: Frame,
    progress: Progress,
    /// After the first, nothing more is written.
    failure: Option<io::Error>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    NothingYet,
    WithinFile,
    BetweenFiles,
}

impl Output {
    pub fn new(frame: Frame) -> Self {
        Self {
            frame,
            progress: Progress::NothingYet,
            failure: None,
        }
    }

    pub fn write(&mut self, bytes: &[u8]) -> ControlFlow<()> {
        if !bytes.is_empty() {
            let lead = match self.progress {
                Progress::NothingYet => &self.frame.opening,
                Progress::BetweenFiles => self.frame.separator,
                Progress::WithinFile => "",
            };
            send(lead.as_bytes(), &mut self.failure);
            send(bytes, &mut self.failure);
            self.progress = Progress::WithinFile;
        }
        match self.failure {
            Some(_) => ControlFlow::Break(()),
            None => ControlFlow::Continue(()),
        }
    }

    pub fn end_file(&mut self) {
        if self.progress == Progress::WithinFile {
            self.progress = Progress::BetweenFiles;
        }
    }

    /// Whether the reader went away, as `head` does. That is no error.
    pub fn is_closed(&self) -> bool {
        self.failure.as_ref().map(io::Error::kind) == Some(io::ErrorKind::BrokenPipe)
    }

    pub fn close(mut self) -> Result<(), Message> {
        let end = match self.progress {
            Progress::NothingYet => &self.frame.empty,
            Progress::WithinFile | Progress::BetweenFiles => self.frame.closing,
        };
        send(end.as_bytes(), &mut self.failure);
        match &self.failure {
            Some(error) if !self.is_closed() => Err(Message::error(
                format!("cannot write the output: {error}"),
                "Check the place that the output goes to.",
            )),
            _ => Ok(()),
        }
    }
}

fn send(bytes: &[u8], failure: &mut Option<io::Error>) {
    if failure.is_none() && !bytes.is_empty() {
        let mut stdout = io::stdout().lock();
        *failure = stdout.write_all(bytes).and_then(|()| stdout.flush()).err();
    }
}
