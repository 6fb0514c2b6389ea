//! The text of a unified diff.

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

use similar::{DiffOp, DiffTag, group_diff_ops};

use super::compare::compare;
use super::git_path::git_path;
use crate::report::ansi;
use crate::report::text::printable;
use crate::rewrite::{self, Edit};
use crate::source::Source;

#[derive(Clone, Copy, Debug)]
pub struct DiffStyle {
    /// The number of unchanged lines around each change.
    pub context: usize,
    pub colour: bool,
    /// Whether people read it, rather than a program: the text is then decoded and made printable.
    pub is_for_people: bool,
}

pub fn write_diff(
    path: &Path,
    source: &Source,
    edits: &[Edit],
    style: DiffStyle,
    output: &mut dyn Write,
) -> io::Result<()> {
    if edits.is_empty() {
        return Ok(());
    }
    let decoded;
    let source = if style.is_for_people {
        decoded = Source::from_text(source.code().to_owned());
        &decoded
    } else {
        source
    };
    let rewritten = rewrite::apply(source, edits);
    let old = split_lines(source.stored());
    let new = split_lines(&rewritten);
    let operations = compare(source, edits, &old, &new);

    let mut printer = DiffPrinter {
        old: &old,
        new: &new,
        style,
        output,
    };
    printer.write_header(path)?;
    for hunk in group_diff_ops(operations, style.context) {
        printer.write_hunk(&hunk)?;
    }
    Ok(())
}

/// Each line keeps its line feed, so that a last line without one can be told apart.
fn split_lines(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n').collect()
}

#[derive(Clone, Copy)]
enum DiffLine {
    OldPath,
    NewPath,
    HunkHeader,
    Unchanged,
    Removed,
    Added,
}

impl DiffLine {
    fn prefix(self) -> &'static str {
        match self {
            Self::OldPath => "--- ",
            Self::NewPath => "+++ ",
            Self::HunkHeader => "",
            Self::Unchanged => " ",
            Self::Removed => "-",
            Self::Added => "+",
        }
    }

    fn colour(self) -> Option<&'static str> {
        match self {
            Self::OldPath | Self::NewPath => Some(ansi::BOLD),
            Self::HunkHeader => Some(ansi::CYAN),
            Self::Unchanged => None,
            Self::Removed => Some(ansi::RED),
            Self::Added => Some(ansi::GREEN),
        }
    }
}

/// Writes the diff of one file, given its lines before and after the edits.
struct DiffPrinter<'a> {
    old: &'a [&'a [u8]],
    new: &'a [&'a [u8]],
    style: DiffStyle,
    output: &'a mut dyn Write,
}

impl DiffPrinter<'_> {
    fn write_header(&mut self, path: &Path) -> io::Result<()> {
        let old_path = git_path("a", path) + "\n";
        let new_path = git_path("b", path) + "\n";
        self.write_line(DiffLine::OldPath, old_path.as_bytes())?;
        self.write_line(DiffLine::NewPath, new_path.as_bytes())
    }

    fn write_hunk(&mut self, hunk: &[DiffOp]) -> io::Result<()> {
        let (Some(first), Some(last)) = (hunk.first(), hunk.last()) else {
            return Ok(());
        };
        let old_range = hunk_range(first.old_range().start..last.old_range().end);
        let new_range = hunk_range(first.new_range().start..last.new_range().end);
        let header = format!("@@ -{old_range} +{new_range} @@\n");
        self.write_line(DiffLine::HunkHeader, header.as_bytes())?;
        for operation in hunk {
            let old_lines = &self.old[operation.old_range()];
            if operation.tag() == DiffTag::Equal {
                self.write_lines(DiffLine::Unchanged, old_lines)?;
            } else {
                let new_lines = &self.new[operation.new_range()];
                self.write_lines(DiffLine::Removed, old_lines)?;
                self.write_lines(DiffLine::Added, new_lines)?;
            }
        }
        Ok(())
    }

    fn write_lines(&mut self, kind: DiffLine, lines: &[&[u8]]) -> io::Result<()> {
        for line in lines {
            self.write_line(kind, line)?;
        }
        Ok(())
    }

    fn write_line(&mut self, kind: DiffLine, line: &[u8]) -> io::Result<()> {
        let mut text = line.strip_suffix(b"\n").unwrap_or(line);
        let readable;
        if self.style.is_for_people {
            let decoded = String::from_utf8_lossy(text);
            readable = printable(decoded.trim_end_matches('\r')).into_owned();
            text = readable.as_bytes();
        }
        let prefix = kind.prefix().as_bytes();
        let bytes = if self.style.colour
            && let Some(colour) = kind.colour()
        {
            let reset = ansi::RESET.as_bytes();
            [colour.as_bytes(), prefix, text, reset, b"\n"].concat()
        } else {
            [prefix, text, b"\n"].concat()
        };
        self.output.write_all(&bytes)?;
        if !line.ends_with(b"\n") {
            self.output.write_all(b"\\ No newline at end of file\n")?;
        }
        Ok(())
    }
}

/// The first line, from 1, and the number of lines. An empty range names the line before it.
fn hunk_range(lines: Range<usize>) -> String {
    if lines.is_empty() {
        format!("{},0", lines.start)
    } else {
        format!("{},{}", lines.start + 1, lines.len())
    }
}
