//! What a search does with each file.

use std::io::Write;

use super::prepare::Search;
use crate::cli::args::SearchArguments;
use crate::cli::fix::{Fixed, Fixer};
use crate::cli::hints::LooseNote;
use crate::cli::tally::Visit;
use crate::driver::FileTask;
use crate::language::Language;
use crate::pattern::Match;
use crate::report::{Finding, Format, Reporter};
use crate::rewrite::Rewriter;
use crate::search::{Indexed, Searcher, Settings, Stats, Stored, StoredAnswer, timed};
use crate::source::{FileError, Problem, SourceFile};

pub struct SearchTask<'a> {
    search: &'a Search,
    searcher: Searcher<'a>,
    reporter: &'a Reporter,
    rewriter: Rewriter,
    fixer: Option<&'a Fixer<'a>>,
    max_count: usize,
}

impl<'a> SearchTask<'a> {
    pub fn new(
        arguments: &SearchArguments,
        search: &'a Search,
        reporter: &'a Reporter,
        fixer: Option<&'a Fixer<'a>>,
    ) -> Self {
        let mut searcher = Searcher::new(&search.query);
        searcher.settings = Settings {
            no_prefilter: arguments.speed.no_prefilter,
            needs_whole_tree: fixer.is_some(),
            counts_active_states: arguments.speed.work.stats,
            ..Settings::default()
        };
        Self {
            search,
            searcher,
            reporter,
            rewriter: Rewriter::default(),
            fixer,
            max_count: arguments.output.max_count.unwrap_or(usize::MAX),
        }
    }

    fn fix(
        &mut self,
        file: &SourceFile,
        matches: &[Match<'_>],
        output: &mut dyn Write,
    ) -> Result<Fixed, Problem> {
        let Some(fixer) = self.fixer else {
            return Ok(Fixed::default());
        };
        let requests = self.search.templates.requests(file.language, matches);
        let syntax = self.searcher.syntax(file.language);
        fixer.fix(&mut self.rewriter, file, syntax, &requests, output)
    }
}

impl<'a> FileTask for SearchTask<'a> {
    type Result = Visit;
    type Matches = Vec<Match<'a>>;

    fn wants(&self, language: Language) -> bool {
        self.search.query.applies_to(language)
    }

    fn consult(&mut self, language: Language, stored: &Stored) -> StoredAnswer<Self::Matches> {
        self.searcher.search_stored(language, stored)
    }

    fn visit(
        &mut self,
        file: &SourceFile,
        indexed: Indexed<'_, Self::Matches>,
        output: &mut dyn Write,
    ) -> Result<Visit, Problem> {
        let mut matches = self.searcher.search_file(file, indexed)?;
        matches.truncate(self.max_count);
        let Fixed { rewrite, messages } = self.fix(file, &matches, output)?;
        let mut findings = Vec::with_capacity(matches.len());
        let mut additions = rewrite.additions.as_slice();
        for (index, found) in matches.iter().enumerate() {
            let outcome = rewrite.outcomes.get(index);
            let edit = outcome.and_then(|outcome| outcome.as_ref().ok());
            findings.push(Finding {
                found,
                edit,
                additions: Finding::take_additions(edit, &mut additions),
                violation: None,
            });
        }
        let stats = &mut self.searcher.stats;
        stats.reported += matches.len() as u64;
        stats.files_matched += u64::from(!matches.is_empty());
        // In the formats for people, a rewrite shows its changes and not its matches.
        let is_for_people = matches!(self.reporter.format, Format::Pretty | Format::Line);
        if self.fixer.is_none() || !is_for_people {
            timed(&mut stats.reporting, || {
                self.reporter.write(file, &findings, output)
            })?;
        }
        let mut texts = Vec::new();
        if let Some(template) = &self.search.count_by {
            texts.extend(
                matches
                    .iter()
                    .map(|found| template.fill(found, file.source.text())),
            );
        }
        let hits = matches.len();
        let lines = self.searcher.syntax_error_lines();
        let syntax_errors = FileError::for_syntax_errors(&file.path, lines);
        Ok(Visit {
            hits,
            shown: hits,
            language: (hits > 0).then_some(file.language),
            texts,
            loose_note: LooseNote::of(&self.searcher.hints, file),
            messages,
            syntax_errors,
        })
    }

    fn stats(&mut self) -> &mut Stats {
        &mut self.searcher.stats
    }
}
