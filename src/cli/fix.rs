//! What `search -r` and `scan --fix` share: showing, asking for and writing changes.

use std::collections::HashSet;
use std::io::{self, BufRead, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicU8, AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use miette::Severity;

use super::console::{Console, write_error};
use crate::language::Concrete;
use crate::report::{ContextLines, DiffStyle, Excerpt, Mark, Message, printable, write_diff};
use crate::rewrite::{self, Refusal, Request, Rewrite, Rewriter};
use crate::source::{Lines, Problem, SourceFile, replace_file};
use crate::tree::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Work the changes out, for a format that shows them.
    Propose,
    Diff,
    Write,
    Ask,
}

const ASKING: u8 = 0;
const ALL: u8 = 1;
const QUIT: u8 = 2;

/// The state of one run, for all threads.
pub struct Fixer<'a> {
    pub mode: Mode,
    console: &'a Console,
    context: usize,
    /// The real paths so far: a file that links lead to twice is rewritten once.
    seen: Mutex<HashSet<PathBuf>>,
    answer: AtomicU8,
    changes: AtomicUsize,
    files: AtomicUsize,
    refusals: AtomicUsize,
}

/// What became of one file's requests.
pub struct Fixed {
    pub rewrite: Rewrite,
    /// For standard error.
    pub messages: String,
}

impl<'a> Fixer<'a> {
    pub fn new(mode: Mode, context: Option<usize>, console: &'a Console) -> Result<Self, Message> {
        if mode == Mode::Ask && !io::stdin().is_terminal() {
            return Err(Message::error(
                "--interactive needs a terminal to ask on",
                "Leave it out for a diff, or use -U to write every change.",
            ));
        }
        let (seen, answer, changes, files, refusals) = Default::default();
        Ok(Self {
            mode,
            console,
            context: context.unwrap_or(3),
            seen,
            answer,
            changes,
            files,
            refusals,
        })
    }

    pub fn has_quit(&self) -> bool {
        self.answer.load(Ordering::Relaxed) == QUIT
    }

    pub fn fix(
        &self,
        rewriter: &mut Rewriter,
        file: &SourceFile,
        concrete: &Concrete,
        requests: &[Request<'_>],
        output: &mut dyn Write,
    ) -> Result<Fixed, Problem> {
        let is_new = || {
            file.path.canonicalize().is_ok_and(|real| {
                self.seen
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .insert(real)
            })
        };
        if self.mode != Mode::Propose && !file.is_stream && !is_new() {
            return Ok(Fixed {
                rewrite: Rewrite::default(),
                messages: String::new(),
            });
        }
        rewriter.keeps_inner_edits = self.mode == Mode::Propose;
        let mut rewrite = rewriter.rewrite(&file.source, concrete, requests);
        let lines = Lines::of(file.source.text());
        let refused = requests
            .iter()
            .zip(&rewrite.outcomes)
            .filter_map(|(request, outcome)| Some((request.found.span, outcome.as_ref().err()?)));
        self.refusals
            .fetch_add(refused.clone().count(), Ordering::Relaxed);
        let messages = refused
            .map(|(span, refusal)| self.describe(file, &lines, span, refusal))
            .collect();
        if self.mode == Mode::Ask {
            let accepted = self.ask(rewriter, file, concrete, requests, &rewrite)?;
            let chosen: Vec<_> = accepted.iter().map(|&index| requests[index]).collect();
            let outcomes = std::mem::replace(
                &mut rewrite,
                rewriter.rewrite(&file.source, concrete, &chosen),
            )
            .outcomes;
            let made = std::mem::replace(
                &mut rewrite.outcomes,
                outcomes.iter().map(|_| Err(Refusal::Declined)).collect(),
            );
            accepted
                .into_iter()
                .zip(made)
                .for_each(|(index, outcome)| rewrite.outcomes[index] = outcome);
        }
        match self.mode {
            Mode::Propose => {}
            Mode::Diff => write_diff(
                &file.path,
                &file.source,
                &rewrite.edits,
                self.style(),
                output,
            )?,
            Mode::Write | Mode::Ask if file.is_stream => {
                output.write_all(&rewrite::apply(&file.source, &rewrite.edits))?
            }
            Mode::Write | Mode::Ask if rewrite.edits.is_empty() => {}
            Mode::Write | Mode::Ask => {
                replace_file(
                    &file.path,
                    file.source.stored(),
                    &rewrite::apply(&file.source, &rewrite.edits),
                )?;
                let is_change =
                    |edit: &&rewrite::Edit| edit.text != edit.span.of(file.source.text());
                self.changes.fetch_add(
                    rewrite.outcomes.iter().flatten().filter(is_change).count(),
                    Ordering::Relaxed,
                );
                self.files.fetch_add(1, Ordering::Relaxed);
            }
        }
        Ok(Fixed { rewrite, messages })
    }

    fn style(&self) -> DiffStyle {
        DiffStyle {
            context: self.context,
            colour: self.console.output.colour,
            is_for_people: io::stdout().is_terminal(),
        }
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
        for (index, request) in requests
            .iter()
            .enumerate()
            .filter(|(index, _)| all.outcomes[*index].is_ok())
        {
            match self.answer.load(Ordering::Relaxed) {
                QUIT => break,
                ALL => accepted.push(index),
                _ => {
                    let edits = rewriter
                        .rewrite(&file.source, concrete, std::slice::from_ref(request))
                        .edits;
                    write_diff(
                        &file.path,
                        &file.source,
                        &edits,
                        self.style(),
                        &mut io::stdout(),
                    )?;
                    accepted.extend((!edits.is_empty() && self.confirm()?).then_some(index));
                }
            }
        }
        Ok(accepted)
    }

    fn confirm(&self) -> io::Result<bool> {
        loop {
            io::stdout().flush()?;
            write_error("Make this change? [y]es, [n]o, [a]ll the rest, [q]uit: ");
            let line = io::stdin()
                .lock()
                .lines()
                .next()
                .transpose()?
                .unwrap_or_else(|| "q".to_owned());
            let (is_accepted, answer) = match line.trim().to_ascii_lowercase().as_str() {
                "y" | "yes" => (true, ASKING),
                "n" | "no" => (false, ASKING),
                "a" | "all" => (true, ALL),
                "q" | "quit" => (false, QUIT),
                _ => continue,
            };
            self.answer.store(answer, Ordering::Relaxed);
            return Ok(is_accepted);
        }
    }

    fn describe(
        &self,
        file: &SourceFile,
        lines: &Lines<'_>,
        matched: Span,
        refusal: &Refusal,
    ) -> String {
        let (name, cause) = (
            file.path.to_string_lossy(),
            refusal.cause().unwrap_or(matched),
        );
        if io::stderr().is_terminal() {
            let first_line = Span {
                end: cause.end.min(lines.span(lines.line_at(cause.start)).end),
                ..cause
            };
            let excerpt = Excerpt::new(
                &name,
                lines,
                vec![Mark {
                    span: first_line,
                    label: None,
                }],
                ContextLines::default(),
            );
            return self.console.errors.paint(&Message {
                severity: Severity::Warning,
                title: format!("left alone: {refusal}"),
                excerpt: Some(excerpt),
                help: None,
            });
        }
        let place = lines.place(matched.start);
        let code = refusal
            .cause()
            .map(|cause| format!(": `{}`", crate::report::brief(cause.of(lines.text()))))
            .unwrap_or_default();
        printable(&format!(
            "arbo: warning: {name}:{}:{}: left alone: {refusal}{code}",
            place.line + 1,
            place.column + 1
        ))
        .into_owned()
            + "\n"
    }

    /// Says what was written, if that was the point.
    pub fn summarise(&self) {
        let [changes, files, refusals] =
            [&self.changes, &self.files, &self.refusals].map(|count| count.load(Ordering::Relaxed));
        let plural = |count: usize, noun: &str| {
            format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
        };
        if matches!(self.mode, Mode::Write | Mode::Ask) && files + refusals > 0 {
            let left = if refusals > 0 {
                format!("; {refusals} left alone")
            } else {
                String::new()
            };
            write_error(&format!(
                "arbo: made {} in {}{left}\n",
                plural(changes, "change"),
                plural(files, "file")
            ));
        }
    }
}
