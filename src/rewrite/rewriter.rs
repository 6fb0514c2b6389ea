//! Rewriting one file: its matches, what they need besides, and the check of the whole.

use super::attempt::Attempt;
use super::check::{Checker, Culprit, FileChecker};
use super::edit::Rewrite;
use super::imports::ImportPlan;
use super::refusal::Refusal;
use super::renames::rename_in_strings;
use super::request::Request;
use super::text::OriginalFile;
use crate::language::{Concrete, Language};
use crate::source::Source;

/// How often a file is tried again without a match that broke it. Each time costs a pass.
const MOST_CULPRITS: usize = 16;

/// One thread's parsers for checking results.
#[derive(Default)]
pub struct Rewriter {
    checkers: Vec<Checker>,
    /// Whether long edits inside others keep their own text, which takes quadratic memory.
    pub keeps_inner_edits: bool,
}

impl Rewriter {
    /// `concrete` is the whole tree of `source`, with fields.
    pub fn rewrite(
        &mut self,
        source: &Source,
        concrete: &Concrete,
        requests: &[Request<'_>],
    ) -> Rewrite {
        let code = source.code();
        let file = OriginalFile::new(source, &code, concrete);
        let imports = ImportPlan::new(&file, requests);
        let mut attempt = Attempt {
            file: &file,
            requests,
            keeps_inner_edits: self.keeps_inner_edits,
            ruled_out: vec![None; requests.len()],
        };
        for (index, refusal) in &imports.refusals {
            attempt.ruled_out[*index] = Some(refusal.clone());
        }
        let checker = self.checker_for(concrete.language());
        let mut culprits = 0;
        loop {
            let mut rewrite = attempt.run(checker);
            rewrite.add(rename_in_strings(&file, requests, &rewrite));
            rewrite.add(imports.edits(&file, &rewrite));
            for addition in &rewrite.additions {
                if let Err(refusal) = file.check_encoding(&addition.text) {
                    return refuse_all(rewrite, &refusal);
                }
            }
            let mut whole = FileChecker::new(&file, checker);
            let Some(Culprit { index, fault }) = whole.find_culprit(&rewrite.edits) else {
                return rewrite;
            };
            let refusal = Refusal::BreaksFile(fault);
            culprits += 1;
            match request_behind(&rewrite, index) {
                Some(request) if culprits <= MOST_CULPRITS => {
                    attempt.ruled_out[request] = Some(refusal)
                }
                _ => return refuse_all(rewrite, &refusal),
            }
        }
    }

    fn checker_for(&mut self, language: Language) -> &mut Checker {
        let is_for_language = |checker: &Checker| checker.language() == language;
        let known = self.checkers.iter().position(is_for_language);
        let index = known.unwrap_or(self.checkers.len());
        if known.is_none() {
            self.checkers.push(Checker::new(language));
        }
        &mut self.checkers[index]
    }
}

/// The outermost request whose edit is the one at `index`. An addition has none.
fn request_behind(rewrite: &Rewrite, index: usize) -> Option<usize> {
    let culprit = &rewrite.edits[index];
    if rewrite.additions.contains(culprit) {
        return None;
    }
    rewrite.outcomes.iter().position(|outcome| {
        let edit = outcome.as_ref();
        edit.is_ok_and(|edit| edit.span.contains(culprit.span) && edit.text == culprit.text)
    })
}

fn refuse_all(mut rewrite: Rewrite, refusal: &Refusal) -> Rewrite {
    rewrite.edits.clear();
    rewrite.additions.clear();
    for outcome in &mut rewrite.outcomes {
        if outcome.is_ok() {
            *outcome = Err(refusal.clone());
        }
    }
    rewrite
}
