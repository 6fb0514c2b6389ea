//! Colours, widths, and messages on standard error.

use std::env;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use super::args::Colour;
use crate::report::{Message, Painter, printable};
use crate::rule::RuleError;
use crate::source::FileError;

const WIDTH_WITHOUT_TERMINAL: usize = 100;
const LEAST_WIDTH: usize = 40;

pub struct Console {
    pub output: Painter,
    pub errors: Painter,
}

impl Console {
    pub fn new(colour: Colour) -> Self {
        Self {
            output: painter(colour, &io::stdout()),
            errors: painter(colour, &io::stderr()),
        }
    }

    pub fn show(&self, message: &Message) {
        write_error(&self.errors.paint(message));
    }

    /// Writes one line to standard error.
    pub fn say(&self, level: &str, text: impl Display) {
        write_error(&error_line(level, text));
    }

    /// Reports a fault in a rule that does not stop the run.
    pub fn warn(&self, error: &RuleError) {
        let text = error.with_help();
        match error.place() {
            Some((path, line)) => self.say("warning", format!("{}:{line}: {text}", path.display())),
            None => self.say("warning", text),
        }
    }

    pub fn complain(&self, error: &FileError) {
        if error.is_warning() {
            self.say("warning", error);
        } else {
            self.say("error", error);
        }
    }
}

fn painter(colour: Colour, stream: &impl IsTerminal) -> Painter {
    let is_terminal = stream.is_terminal();
    let colour = match colour {
        Colour::Auto => is_terminal && !environment_forbids_colour(),
        Colour::Always => true,
        Colour::Never => false,
    };
    let mut width = WIDTH_WITHOUT_TERMINAL;
    if is_terminal && let Some((columns, _)) = terminal_size::terminal_size() {
        width = usize::from(columns.0).max(LEAST_WIDTH);
    }
    Painter { colour, width }
}

fn environment_forbids_colour() -> bool {
    env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || env::var_os("TERM").is_some_and(|name| name == "dumb")
}

pub fn error_line(level: &str, text: impl Display) -> String {
    format!("arbo: {level}: {}\n", printable(&text.to_string()))
}

/// A failure is ignored: if standard error is closed, there is nobody left to tell.
pub fn write_error(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
