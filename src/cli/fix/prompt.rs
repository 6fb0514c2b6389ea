//! Reading one key from the terminal.

use std::io::{self, Read, Write};

use crossterm::terminal::{disable_raw_mode, enable_raw_mode};

use crate::cli::console::write_error;

const CONTROL_C: u8 = 3;
const CONTROL_D: u8 = 4;
const ESCAPE: u8 = 0x1b;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Yes,
    No,
    Edit,
    All,
    Quit,
    Interrupt,
}

impl Answer {
    fn of_key(key: u8) -> Option<Self> {
        match key.to_ascii_lowercase() {
            b'y' => Some(Self::Yes),
            b'n' => Some(Self::No),
            b'e' => Some(Self::Edit),
            b'a' => Some(Self::All),
            b'q' | CONTROL_D => Some(Self::Quit),
            CONTROL_C => Some(Self::Interrupt),
            _ => None,
        }
    }

    fn echo(self) -> &'static str {
        match self {
            Self::Yes => "yes",
            Self::No => "no",
            Self::Edit => "edit",
            Self::All => "all",
            Self::Quit => "quit",
            Self::Interrupt => "^C",
        }
    }
}

/// Waits for a key that is an answer. The end of the input quits.
pub fn ask(position: usize, total: usize) -> io::Result<Answer> {
    io::stdout().flush()?;
    // The mode comes first, so that no key is typed before it holds.
    enable_raw_mode()?;
    write_error(&format!(
        "{position} of {total}. Make this change? [y]es, [n]o, [e]dit, [a]ll the rest, [q]uit: "
    ));
    let answer = read_answer();
    disable_raw_mode()?;
    let answer = answer?;
    write_error(&format!("{}\n", answer.echo()));
    Ok(answer)
}

fn read_answer() -> io::Result<Answer> {
    let mut keys = io::stdin().lock().bytes();
    while let Some(mut key) = keys.next().transpose()? {
        // An arrow sends an escape sequence, whose last letter is no answer.
        if key == ESCAPE {
            key = keys.next().transpose()?.unwrap_or(CONTROL_D);
            if matches!(key, b'[' | b'O') {
                keys.find(|byte| !matches!(byte, Ok(b'0'..=b'?')));
                continue;
            }
        }
        if let Some(answer) = Answer::of_key(key) {
            return Ok(answer);
        }
    }
    Ok(Answer::Quit)
}
