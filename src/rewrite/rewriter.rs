//! Rewriting one file: its matches, what they need besides, and the check of the whole.

use super::attempt::Attempt;
use super::check::{Checker, FileChecker, Leniency};
use super::edit::Rewrite;
use super::imports::ImportPlan;
use super::refusal::{Refusal, RuledOut};
use super::renames::rename_in_strings;
use super::request::Request;
use super::text::OriginalFile;
use crate::language::{Concrete, Language};
use crate::source::Source;

/// How often a file is tried before all its matches are left alone.
const MOST_ATTEMPTS: usize = 20;

/// One thread's parsers for checking results.
#[derive(Default)]
pub struct Rewriter {
    checkers: Vec<Checker>,
    /// Whether long edits inside others keep their own text, which takes quadratic memory.
    pub keeps_inner_edits: bool,
}

/// Why the result of an attempt will not do. The reason is for all matches, if no attempt follows.
enum Setback {
    /// The attempt has been changed, so that it may succeed.
    Mended(Refusal),
    Final(Refusal),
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
            leniency: Leniency::AllBut(Vec::new()),
            was_lenient: false,
        };
        attempt.rule_out(&imports.ruled_out);
        let checker = self.checker_for(concrete.language());
        let mut attempts = 0;
        loop {
            attempts += 1;
            let mut rewrite = attempt.run(checker);
            let result = complete(&mut rewrite, &mut attempt, &imports)
                .and_then(|()| check(&rewrite, &mut attempt, checker));
            match result {
                Ok(()) => return rewrite,
                Err(Setback::Mended(_)) if attempts < MOST_ATTEMPTS => {}
                Err(Setback::Mended(refusal) | Setback::Final(refusal)) => {
                    return refuse_all(rewrite, &refusal);
                }
            }
        }
    }

    fn checker_for(&mut self, language: Language) -> &mut Checker {
        let is_for_language = |checker: &Checker| checker.language() == language;
        if let Some(known) = self.checkers.iter().position(is_for_language) {
            return &mut self.checkers[known];
        }
        self.checkers.push_mut(Checker::new(language))
    }
}

/// Adds the edits that belong to no match. A match in whose code one would lie must give way.
fn complete(
    rewrite: &mut Rewrite,
    attempt: &mut Attempt<'_>,
    imports: &ImportPlan<'_>,
) -> Result<(), Setback> {
    let file = attempt.file;
    let (mut additions, mut ruled_out) = rename_in_strings(file, attempt.requests, rewrite);
    additions.extend(imports.edits(file, rewrite));
    let mut in_the_way = Vec::new();
    for addition in &additions {
        file.check_encoding(&addition.text)
            .map_err(Setback::Final)?;
        in_the_way.extend(rewrite.edit_around(addition.span));
    }
    in_the_way.dedup();
    for edit in in_the_way {
        let request = request_behind(rewrite, edit).ok_or(Setback::Final(Refusal::Conflict))?;
        let refusal = Refusal::HoldsAddition;
        ruled_out.push(RuledOut { request, refusal });
    }
    if let Some(first) = ruled_out.first() {
        attempt.rule_out(&ruled_out);
        return Err(Setback::Mended(first.refusal.clone()));
    }
    rewrite.add(additions);
    Ok(())
}

/// Judges the whole file. A misuse that was let pass is the first suspect.
fn check(
    rewrite: &Rewrite,
    attempt: &mut Attempt<'_>,
    checker: &mut Checker,
) -> Result<(), Setback> {
    let mut whole = FileChecker::new(attempt.file, checker);
    let Some(fault) = whole.new_fault(&rewrite.edits) else {
        return Ok(());
    };
    if attempt.was_lenient {
        attempt.leniency.narrow(&fault);
        return Err(Setback::Mended(Refusal::BreaksFile(fault)));
    }
    let refusal = Refusal::BreaksFile(fault);
    let Some(request) = request_behind(rewrite, whole.find_culprit(&rewrite.edits)) else {
        return Err(Setback::Final(refusal));
    };
    attempt.ruled_out[request] = Some(refusal.clone());
    Err(Setback::Mended(refusal))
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
