//! One line of the user's own making for each match.

use std::io::{self, Write};

use super::finding::Finding;
use super::text::{one_line, printable};
use crate::pattern::{HoleInText, Match};

/// The hole that stands for the whole match.
const WHOLE_MATCH: &str = "_";

/// Text with holes. Each takes the code of its capture.
#[derive(Clone, Debug, Default)]
pub struct LineTemplate(Vec<TemplatePiece>);

#[derive(Clone, Debug)]
enum TemplatePiece {
    Text(String),
    Hole(String),
}

impl LineTemplate {
    pub fn read(written: &str) -> Self {
        let mut pieces = Vec::new();
        let mut rest = written;
        while let Some(hole) = HoleInText::first(rest) {
            pieces.push(TemplatePiece::Text(hole.before.to_owned()));
            pieces.push(if hole.name.is_empty() {
                TemplatePiece::Text(hole.written.to_owned())
            } else {
                TemplatePiece::Hole(hole.name.to_owned())
            });
            rest = hole.after;
        }
        pieces.push(TemplatePiece::Text(rest.to_owned()));
        Self(pieces)
    }

    /// The names of the captures that it needs.
    pub fn holes(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|piece| match piece {
            TemplatePiece::Hole(name) if name != WHOLE_MATCH => Some(name.as_str()),
            _ => None,
        })
    }

    /// `text` is that of the match's file. Code of several lines is put on one.
    pub fn fill(&self, found: &Match<'_>, text: &str) -> String {
        let mut line = String::new();
        for piece in &self.0 {
            match piece {
                TemplatePiece::Text(fixed) => line += &printable(fixed),
                TemplatePiece::Hole(name) if name == WHOLE_MATCH => {
                    line += &one_line(found.span.of(text))
                }
                TemplatePiece::Hole(name) => {
                    let span = found.capture_named(name).and_then(|capture| capture.span);
                    let code = span.unwrap_or_default().of(text);
                    line += &if code.contains('\n') {
                        one_line(code).into()
                    } else {
                        printable(code)
                    };
                }
            }
        }
        line
    }

    pub(super) fn write(
        &self,
        findings: &[Finding<'_>],
        text: &str,
        output: &mut dyn Write,
    ) -> io::Result<()> {
        findings
            .iter()
            .try_for_each(|finding| writeln!(output, "{}", self.fill(finding.found, text)))
    }
}
