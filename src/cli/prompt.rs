//! Asking on the terminal whether to make a change.

use std::io::{self, BufRead, Write};
use std::sync::OnceLock;

use super::console::write_error;

/// An answer that stands for the rest of the run.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    All,
    Quit,
}

#[derive(Default)]
pub struct Prompt {
    standing: OnceLock<Standing>,
}

impl Prompt {
    pub fn has_quit(&self) -> bool {
        self.standing.get() == Some(&Standing::Quit)
    }

    pub fn accepts_all(&self) -> bool {
        self.standing.get() == Some(&Standing::All)
    }

    /// Asks until it gets an answer. The end of the input quits.
    pub fn confirm(&self) -> io::Result<bool> {
        loop {
            io::stdout().flush()?;
            write_error("Make this change? [y]es, [n]o, [a]ll the rest, [q]uit: ");
            let line = io::stdin().lock().lines().next().transpose()?;
            let answer = line.map(|line| line.trim().to_ascii_lowercase());
            let standing = match answer.as_deref() {
                Some("y" | "yes") => return Ok(true),
                Some("n" | "no") => return Ok(false),
                Some("a" | "all") => Standing::All,
                Some("q" | "quit") | None => Standing::Quit,
                Some(_) => continue,
            };
            self.standing.get_or_init(|| standing);
            return Ok(standing == Standing::All);
        }
    }
}
