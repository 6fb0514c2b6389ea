//! The note on what `--loose` would change.

use super::console::Console;
use crate::pattern::Match;
use crate::report::describe_looseness;
use crate::search::Hints;
use crate::source::{Lines, SourceFile};

#[derive(Default)]
pub struct LooseNote {
    more: Places,
    fewer: Places,
}

#[derive(Default)]
struct Places {
    count: usize,
    first: Option<String>,
}

impl Places {
    fn of(matches: &[Match<'_>], file: &SourceFile) -> Self {
        let describe = |found: &Match<'_>| {
            let line = Lines::of(file.source.text()).line_at(found.span.start) + 1;
            format!("{}:{line}", file.path.display())
        };
        Self {
            count: matches.len(),
            first: matches.first().map(describe),
        }
    }

    fn add(&mut self, later: Self) {
        self.count += later.count;
        self.first = self.first.take().or(later.first);
    }
}

impl LooseNote {
    pub fn of(hints: &Hints<'_>, file: &SourceFile) -> Self {
        let mut more = Places::of(&hints.more, file);
        if let Some(place) = &mut more.first
            && let Some(found) = hints.more.first()
            && found.is_loose
        {
            *place += &format!(" ({})", describe_looseness(found, file.source.text()));
        }
        Self {
            more,
            fewer: Places::of(&hints.fewer, file),
        }
    }

    /// Takes in the note of a later file.
    pub fn add(&mut self, later: Self) {
        self.more.add(later.more);
        self.fewer.add(later.fewer);
    }

    pub fn tell(&self, console: &Console) {
        let mut parts = Vec::new();
        if let Some(first) = &self.more.first {
            parts.push(match self.more.count {
                1 => format!("1 more place matches with --loose: {first}"),
                count => format!("{count} more places match with --loose, such as {first}"),
            });
        }
        if let Some(first) = &self.fewer.first {
            parts.push(match self.fewer.count {
                1 => format!("1 of the matches fails a condition with --loose: {first}"),
                count => {
                    format!("{count} of the matches fail a condition with --loose, such as {first}")
                }
            });
        }
        if !parts.is_empty() {
            console.say("note", parts.join("; "));
        }
    }
}
