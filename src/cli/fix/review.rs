//! Asking for each change of a run.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use super::counts::Counter;
use super::editor;
use super::prompt::{self, Answer};
use crate::cli::console::Console;
use crate::language::Concrete;
use crate::report::{DiffStyle, write_diff};
use crate::rewrite::{Edit, Refusal, Request, Rewrite, Rewriter};
use crate::source::SourceFile;
use crate::tree::Span;

/// The state of the questions, for a whole run.
#[derive(Default)]
pub struct Review {
    /// How many changes the run has.
    pub total: Counter,
    asked: Counter,
    /// An answer that stands for the rest of the run.
    standing: OnceLock<Answer>,
    is_interrupted: Arc<AtomicBool>,
}

impl Review {
    /// From now on Ctrl-C ends the run between two files, also while no question is open.
    pub fn catch_interrupts(&self) -> io::Result<()> {
        let flag = Arc::clone(&self.is_interrupted);
        signal_hook::flag::register(signal_hook::consts::SIGINT, flag)?;
        Ok(())
    }

    pub fn is_interrupted(&self) -> bool {
        self.is_interrupted.load(Ordering::Relaxed)
    }

    pub fn has_ended(&self) -> bool {
        self.is_interrupted() || self.standing.get() == Some(&Answer::Quit)
    }
}

/// A change that the user wants.
pub struct Accepted {
    request: usize,
    /// The user's own text for it.
    edited: Option<Edit>,
}

/// The questions for one file.
pub struct FileReview<'a> {
    pub review: &'a Review,
    pub console: &'a Console,
    pub style: DiffStyle,
    pub rewriter: &'a mut Rewriter,
    pub file: &'a SourceFile,
    pub concrete: &'a Concrete,
    pub requests: &'a [Request<'a>],
    pub declined: usize,
}

impl FileReview<'_> {
    /// Each change is shown as if it were the only one. `all` has them all made.
    pub fn ask(&mut self, all: &Rewrite) -> io::Result<Vec<Accepted>> {
        let mut accepted: Vec<Accepted> = Vec::new();
        let mut last_edited: Option<Span> = None;
        for index in all.changing(self.file.source.text()) {
            if self.review.has_ended() {
                break;
            }
            self.review.asked.add(1);
            let matched = self.requests[index].found.span;
            if last_edited.is_some_and(|outer| outer.contains(matched)) {
                continue;
            }
            if let Some(change) = self.decide(index, all)? {
                if change.edited.is_some() {
                    last_edited = Some(matched);
                }
                accepted.push(change);
            }
        }
        Ok(accepted)
    }

    fn decide(&mut self, request: usize, all: &Rewrite) -> io::Result<Option<Accepted>> {
        let mut change = Accepted {
            request,
            edited: None,
        };
        if self.review.standing.get() == Some(&Answer::All) {
            return Ok(Some(change));
        }
        // An edit that was refused is offered again, so that it is not lost.
        let mut draft = None;
        loop {
            let mut preview = self.rewrite(std::slice::from_ref(&change));
            // Some changes are valid only together with others.
            if preview.outcomes[request].is_err() {
                preview.outcomes[request] = all.outcomes[request].clone();
                preview.edits = all.outcomes[request].iter().cloned().collect();
            }
            let Ok(edit) = &preview.outcomes[request] else {
                return Ok(None);
            };
            let source = &self.file.source;
            write_diff(
                &self.file.path,
                source,
                &preview.edits,
                self.style,
                &mut io::stdout(),
            )?;
            let position = self.review.asked.get();
            match prompt::ask(position, self.review.total.get().max(position))? {
                Answer::Edit => self.edit(&mut change, edit, &mut draft),
                answer => return Ok(self.note(answer).then_some(change)),
            }
        }
    }

    /// Returns whether the answer accepts the change.
    fn note(&mut self, answer: Answer) -> bool {
        match answer {
            Answer::No => self.declined += 1,
            Answer::All | Answer::Quit => {
                self.review.standing.get_or_init(|| answer);
            }
            Answer::Interrupt => self.review.is_interrupted.store(true, Ordering::Relaxed),
            Answer::Yes | Answer::Edit => {}
        }
        matches!(answer, Answer::Yes | Answer::All)
    }

    /// Gives the change the user's text, if that is valid code in its place.
    fn edit(&mut self, change: &mut Accepted, current: &Edit, draft: &mut Option<String>) {
        let saved = editor::edit(draft.as_ref().unwrap_or(&current.text), &self.file.path);
        // Ctrl-C was meant for the editor.
        self.review.is_interrupted.store(false, Ordering::Relaxed);
        let text = match saved {
            Ok(text) => text,
            Err(error) => return self.console.say("warning", error),
        };
        *draft = Some(text.clone());
        let edited = Accepted {
            request: change.request,
            edited: Some(Edit {
                span: current.span,
                text,
            }),
        };
        match &self.rewrite(std::slice::from_ref(&edited)).outcomes[change.request] {
            Ok(_) => *change = edited,
            Err(refusal) => {
                let text = format!("the edit is not taken, and `e` opens it again: {refusal}");
                self.console.say("warning", text);
            }
        }
    }

    /// Makes only these changes. The outcomes are still by request.
    pub fn rewrite(&mut self, accepted: &[Accepted]) -> Rewrite {
        let mut chosen = Vec::new();
        for change in accepted {
            chosen.push(Request {
                edited: change.edited.as_ref(),
                ..self.requests[change.request]
            });
        }
        let mut made = self
            .rewriter
            .rewrite(&self.file.source, self.concrete, &chosen);
        let mut outcomes = vec![Err(Refusal::Declined); self.requests.len()];
        for (change, outcome) in accepted.iter().zip(made.outcomes) {
            outcomes[change.request] = outcome;
        }
        made.outcomes = outcomes;
        made
    }
}
