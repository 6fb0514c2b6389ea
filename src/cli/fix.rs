//! What `search -r` and `scan --fix` share: showing, asking for and writing changes.

use std::collections::HashSet;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use miette::Severity;

use super::console::{Console, error_line, write_error};
use super::prompt::Prompt;
use crate::language::Concrete;
use crate::report::{ContextLines, DiffStyle, Excerpt, Mark, Message, brief, write_diff};
use crate::rewrite::{self, Edit, Refusal, Request, Rewrite, Rewriter};
use crate::source::{Lines, Problem, SourceFile, replace_file};
use crate::syntax::Syntax;
use crate::tree::Span;

const DEFAULT_DIFF_CONTEXT: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FixMode {
    /// Work the changes out, for a format that shows them.
    Propose,
    Diff,
    Write,
    Ask,
}

/// The state of one run, for all threads.
pub struct Fixer<'a> {
    pub mode: FixMode,
    console: &'a Console,
    diff_context: usize,
    prompt: Prompt,
    /// The real paths so far. A file that links lead to twice is rewritten once.
    seen: Mutex<HashSet<PathBuf>>,
    changes: AtomicUsize,
    files: AtomicUsize,
    refusals: AtomicUsize,
}

/// What became of one file's requests.
#[derive(Default)]
pub struct Fixed {
    /// By request. It is empty if the file was not looked at.
    pub outcomes: Vec<Result<Edit, Refusal>>,
    /// For standard error.
    pub messages: String,
}

impl<'a> Fixer<'a> {
    pub fn new(
        mode: FixMode,
        diff_context: Option<usize>,
        console: &'a Console,
    ) -> Result<Self, Message> {
        if mode == FixMode::Ask && !io::stdin().is_terminal() {
            return Err(Message::error(
                "--interactive needs a terminal to ask on",
                "Leave it out for a diff, or use -U to write every change.",
            ));
        }
        Ok(Self {
            mode,
            console,
            diff_context: diff_context.unwrap_or(DEFAULT_DIFF_CONTEXT),
            prompt: Prompt::default(),
            seen: Mutex::default(),
            changes: AtomicUsize::default(),
            files: AtomicUsize::default(),
            refusals: AtomicUsize::default(),
        })
    }

    pub fn has_quit(&self) -> bool {
        self.prompt.has_quit()
    }

    /// `syntax` must be the file's, unless there is no request.
    pub fn fix(
        &self,
        rewriter: &mut Rewriter,
        file: &SourceFile,
        syntax: Option<&Syntax>,
        requests: &[Request<'_>],
        output: &mut dyn Write,
    ) -> Result<Fixed, Problem> {
        let concrete = match syntax {
            Some(syntax) if !requests.is_empty() => &syntax.concrete,
            _ => {
                // A filter passes on what it does not change.
                if file.is_stream && self.mode == FixMode::Write {
                    output.write_all(file.source.stored())?;
                }
                return Ok(Fixed::default());
            }
        };
        if self.mode != FixMode::Propose && !file.is_stream && !self.is_first_visit(file) {
            return Ok(Fixed::default());
        }
        rewriter.keeps_inner_edits = self.mode == FixMode::Propose;
        let mut rewrite = rewriter.rewrite(&file.source, concrete, requests);
        let messages = self.note_refusals(file, requests, &rewrite);
        if self.mode == FixMode::Ask {
            let accepted = self.ask(rewriter, file, concrete, requests, &rewrite)?;
            rewrite = rewrite_accepted(rewriter, file, concrete, requests, &accepted);
        }
        match self.mode {
            FixMode::Propose => {}
            FixMode::Diff => self.show_diff(file, &rewrite.edits, output)?,
            FixMode::Write | FixMode::Ask => self.write(file, &rewrite, output)?,
        }
        let outcomes = rewrite.outcomes;
        Ok(Fixed { outcomes, messages })
    }

    fn is_first_visit(&self, file: &SourceFile) -> bool {
        let Ok(real_path) = file.path.canonicalize() else {
            return false;
        };
        let mut seen = self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        seen.insert(real_path)
    }

    fn show_diff(
        &self,
        file: &SourceFile,
        edits: &[Edit],
        output: &mut dyn Write,
    ) -> io::Result<()> {
        let style = DiffStyle {
            context: self.diff_context,
            colour: self.console.output.colour,
            is_for_people: io::stdout().is_terminal(),
        };
        write_diff(&file.path, &file.source, edits, style, output)
    }

    fn write(
        &self,
        file: &SourceFile,
        rewrite: &Rewrite,
        output: &mut dyn Write,
    ) -> Result<(), Problem> {
        let source = &file.source;
        let new_bytes = || rewrite::apply(source, &rewrite.edits);
        if file.is_stream {
            return Ok(output.write_all(&new_bytes())?);
        }
        if rewrite.edits.is_empty() {
            return Ok(());
        }
        replace_file(&file.path, source.stored(), &new_bytes())?;
        let is_change = |edit: &&Edit| edit.text != edit.span.of(source.text());
        let changes = rewrite.outcomes.iter().flatten().filter(is_change).count();
        self.changes.fetch_add(changes, Ordering::Relaxed);
        self.files.fetch_add(1, Ordering::Relaxed);
        Ok(())
    }

    /// The indices of the requests that the user accepts. Each is shown as if it were the only one.
    fn ask(
        &self,
        rewriter: &mut Rewriter,
        file: &SourceFile,
        concrete: &Concrete,
        requests: &[Request<'_>],
        all: &Rewrite,
    ) -> io::Result<Vec<usize>> {
        let mut accepted = Vec::new();
        for (index, &request) in requests.iter().enumerate() {
            if all.outcomes[index].is_err() || self.prompt.has_quit() {
                continue;
            }
            if self.prompt.accepts_all() {
                accepted.push(index);
                continue;
            }
            let edits = rewriter.rewrite(&file.source, concrete, &[request]).edits;
            self.show_diff(file, &edits, &mut io::stdout())?;
            if !edits.is_empty() && self.prompt.confirm()? {
                accepted.push(index);
            }
        }
        Ok(accepted)
    }

    /// Counts the matches that are left alone, and returns the warnings for them.
    fn note_refusals(&self, file: &SourceFile, requests: &[Request<'_>], all: &Rewrite) -> String {
        let lines = Lines::of(file.source.text());
        let name = file.path.to_string_lossy();
        let mut messages = String::new();
        for (request, outcome) in requests.iter().zip(&all.outcomes) {
            let Err(refusal) = outcome else { continue };
            self.refusals.fetch_add(1, Ordering::Relaxed);
            let matched = request.found.span;
            if io::stderr().is_terminal() {
                let message = refusal_with_excerpt(&name, &lines, matched, refusal);
                messages += &self.console.errors.paint(&message);
            } else {
                messages += &refusal_in_one_line(&name, &lines, matched, refusal);
            }
        }
        messages
    }

    /// Says what was written, if writing was the point.
    pub fn summarise(&self) {
        let changes = self.changes.load(Ordering::Relaxed);
        let files = self.files.load(Ordering::Relaxed);
        let refusals = self.refusals.load(Ordering::Relaxed);
        if !matches!(self.mode, FixMode::Write | FixMode::Ask) || files + refusals == 0 {
            return;
        }
        let changes = counted(changes, "change");
        let mut summary = format!("arbo: made {changes} in {}", counted(files, "file"));
        if refusals > 0 {
            summary += &format!("; {refusals} left alone");
        }
        write_error(&(summary + "\n"));
    }
}

/// Makes only the accepted changes. The outcomes are still by request.
fn rewrite_accepted(
    rewriter: &mut Rewriter,
    file: &SourceFile,
    concrete: &Concrete,
    requests: &[Request<'_>],
    accepted: &[usize],
) -> Rewrite {
    let chosen: Vec<_> = accepted.iter().map(|&index| requests[index]).collect();
    let made = rewriter.rewrite(&file.source, concrete, &chosen);
    let mut outcomes = vec![Err(Refusal::Declined); requests.len()];
    for (&index, outcome) in accepted.iter().zip(made.outcomes) {
        outcomes[index] = outcome;
    }
    let edits = made.edits;
    Rewrite { outcomes, edits }
}

fn refusal_with_excerpt(
    name: &str,
    lines: &Lines<'_>,
    matched: Span,
    refusal: &Refusal,
) -> Message {
    let mut span = refusal.cause().unwrap_or(matched);
    span.end = span.end.min(lines.span(lines.line_at(span.start)).end);
    let marks = vec![Mark { span, label: None }];
    Message {
        severity: Severity::Warning,
        title: format!("left alone: {refusal}"),
        excerpt: Some(Excerpt::new(name, lines, marks, ContextLines::default())),
        help: None,
    }
}

fn refusal_in_one_line(name: &str, lines: &Lines<'_>, matched: Span, refusal: &Refusal) -> String {
    let place = lines.place(matched.start);
    let line = place.line + 1;
    let column = place.column + 1;
    let mut text = format!("{name}:{line}:{column}: left alone: {refusal}");
    if let Some(cause) = refusal.cause() {
        text += &format!(": `{}`", brief(cause.of(lines.text())));
    }
    error_line("warning", text)
}

fn counted(count: usize, noun: &str) -> String {
    match count {
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}
