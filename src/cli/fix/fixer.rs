//! Doing with each file's changes what the flags say.

use std::collections::HashSet;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use super::counts::RewriteCounts;
use super::refusals::warnings;
use super::review::{FileReview, Review};
use crate::cli::console::{Console, write_error};
use crate::cli::status::Status;
use crate::language::Concrete;
use crate::report::counted;
use crate::report::{DiffStyle, Message, write_diff};
use crate::rewrite::{self, Request, Rewrite, Rewriter};
use crate::source::{Problem, SourceFile, replace_file};
use crate::syntax::Syntax;

const DEFAULT_DIFF_CONTEXT: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FixMode {
    /// Work the changes out, for a format that shows them.
    Propose,
    /// Only count the changes, before they are asked for.
    Count,
    Diff,
    Write,
    Ask,
}

/// The state of one run, for all threads.
pub struct Fixer<'a> {
    pub mode: FixMode,
    console: &'a Console,
    diff_context: usize,
    review: Review,
    /// The real paths so far. A file that links lead to twice is rewritten once.
    seen: Mutex<HashSet<PathBuf>>,
    counts: RewriteCounts,
}

/// What became of one file's requests.
#[derive(Default)]
pub struct Fixed {
    /// It has no outcomes if the file was not looked at.
    pub rewrite: Rewrite,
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
            review: Review::default(),
            seen: Mutex::default(),
            counts: RewriteCounts::default(),
        })
    }

    /// If questions are to be asked, finds out how many. `visit_all` must run the whole search with
    /// the fixer that it gets, and show nothing.
    pub fn prepare_questions(&self, visit_all: impl FnOnce(&Self)) -> Result<(), Message> {
        if self.mode != FixMode::Ask {
            return Ok(());
        }
        let counter = Self::new(FixMode::Count, None, self.console)?;
        visit_all(&counter);
        self.review.total.add(counter.counts.rewritten.get());
        self.review.catch_interrupts().map_err(|error| {
            Message::error(
                format!("Ctrl-C cannot be caught: {error}"),
                "Leave --interactive out for a diff, or use -U to write every change.",
            )
        })
    }

    pub fn has_quit(&self) -> bool {
        self.review.has_ended()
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
        let mut messages = self.note_refusals(file, requests, &rewrite);
        if self.mode == FixMode::Ask {
            rewrite = self.ask(rewriter, file, concrete, requests, &rewrite)?;
            messages += &self.note_refusals(file, requests, &rewrite);
        }
        match self.mode {
            FixMode::Propose | FixMode::Count => {}
            FixMode::Diff => write_diff(
                &file.path,
                &file.source,
                &rewrite.edits,
                self.diff_style(),
                output,
            )?,
            FixMode::Write | FixMode::Ask => write(file, &rewrite, output)?,
        }
        if !rewrite.edits.is_empty() {
            self.counts.files.add(1);
            self.counts
                .rewritten
                .add(rewrite.changing(file.source.text()).count());
        }
        Ok(Fixed { rewrite, messages })
    }

    fn is_first_visit(&self, file: &SourceFile) -> bool {
        let Ok(real_path) = file.path.canonicalize() else {
            return false;
        };
        let mut seen = self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        seen.insert(real_path)
    }

    fn diff_style(&self) -> DiffStyle {
        DiffStyle {
            context: self.diff_context,
            colour: self.console.output.colour,
            is_for_people: io::stdout().is_terminal(),
        }
    }

    /// The rewrite with only the changes that the user accepts. After Ctrl-C it has none.
    fn ask(
        &self,
        rewriter: &mut Rewriter,
        file: &SourceFile,
        concrete: &Concrete,
        requests: &[Request<'_>],
        all: &Rewrite,
    ) -> io::Result<Rewrite> {
        let mut review = FileReview {
            review: &self.review,
            console: self.console,
            style: self.diff_style(),
            rewriter,
            file,
            concrete,
            requests,
            declined: 0,
        };
        let mut accepted = review.ask(all)?;
        self.counts.declined.add(review.declined);
        if self.review.is_interrupted() && !accepted.is_empty() {
            let changes = counted(accepted.len(), "accepted change", "accepted changes");
            let text = format!(
                "{}: not written: {changes}; `q` would have kept them",
                file.path.display()
            );
            self.console.say("interrupted", text);
            accepted.clear();
        }
        Ok(review.rewrite(&accepted))
    }

    /// Counts the matches that are left alone, and returns the warnings for them.
    fn note_refusals(&self, file: &SourceFile, requests: &[Request<'_>], all: &Rewrite) -> String {
        let warnings = warnings(file, requests, all, self.console);
        self.counts.left_alone.add(warnings.len());
        warnings.concat()
    }

    /// Writes the last line of a rewrite.
    pub fn summarise(&self) {
        let counts = self.counts.describe();
        let line = if self.review.is_interrupted() {
            format!("interrupted; the changes accepted in earlier files are written: {counts}")
        } else if matches!(self.mode, FixMode::Write | FixMode::Ask) {
            counts
        } else {
            format!("{counts}; only -U writes them")
        };
        write_error(&format!("arbo: {line}\n"));
    }

    /// How the run ends, if the rewrite has a say in that.
    pub fn status(&self, fails_if_left: bool) -> Option<Status> {
        if self.review.is_interrupted() {
            return Some(Status::Interrupted);
        }
        (fails_if_left && self.counts.left_alone.get() > 0).then_some(Status::Negative)
    }
}

fn write(file: &SourceFile, rewrite: &Rewrite, output: &mut dyn Write) -> Result<(), Problem> {
    let source = &file.source;
    let new_bytes = || rewrite::apply(source, &rewrite.edits);
    if file.is_stream {
        output.write_all(&new_bytes())?;
    } else if !rewrite.edits.is_empty() {
        replace_file(&file.path, source.stored(), &new_bytes())?;
    }
    Ok(())
}
