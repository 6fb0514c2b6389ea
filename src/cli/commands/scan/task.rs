//! What a scan does with each file.

use std::io::Write;

use super::baseline::BaselineUse;
use crate::cli::args::ScanArguments;
use crate::cli::fix::{FixMode, Fixed, Fixer};
use crate::cli::tally::Visit;
use crate::driver::FileTask;
use crate::language::Language;
use crate::pattern::Match;
use crate::report::{Finding, Reporter};
use crate::rewrite::Rewriter;
use crate::rule::{Fingerprint, Severity, Violation};
use crate::search::{
    CompiledRules, Indexed, RuleScanner, Settings, Stats, Stored, StoredAnswer, timed,
};
use crate::source::{FileError, Problem, SourceFile};

/// What all threads share.
#[derive(Clone, Copy)]
pub struct Scan<'a> {
    pub arguments: &'a ScanArguments,
    pub linter: &'a CompiledRules,
    pub reporter: &'a Reporter,
    pub fixer: Option<&'a Fixer<'a>>,
    pub baseline: &'a BaselineUse,
}

pub struct ScanTask<'a> {
    scan: Scan<'a>,
    scanner: RuleScanner<'a>,
    rewriter: Rewriter,
}

impl<'a> ScanTask<'a> {
    pub fn new(scan: Scan<'a>) -> Self {
        let speed = &scan.arguments.speed;
        let needs_fingerprints = scan.baseline.needs_fingerprints();
        let mut scanner = RuleScanner::new(scan.linter);
        scanner.settings = Settings {
            no_prefilter: speed.no_prefilter,
            needs_whole_tree: needs_fingerprints,
            counts_active_states: speed.work.stats,
            ..Settings::default()
        };
        scanner.wants_fixes = scan.fixer.is_some();
        Self {
            scan,
            scanner,
            rewriter: Rewriter::default(),
        }
    }

    /// The file's violations that no baseline hides.
    fn violations(
        &mut self,
        file: &SourceFile,
        indexed: Indexed<'_, Vec<Match<'a>>>,
    ) -> Result<Vec<Violation<'a>>, Problem> {
        let SourceFile {
            language, source, ..
        } = file;
        let Scan {
            linter, baseline, ..
        } = self.scan;
        // Finding the path from the project's folder takes a system call.
        let needs_path = baseline.needs_fingerprints() || linter.rules.has_globs(*language);
        let path = needs_path.then(|| linter.config.relative(&file.path));
        let path = path.as_deref();
        let scanner = &mut self.scanner;
        let mut violations = match indexed {
            Indexed::Matches(matches) => scanner.violations(*language, &matches, source, path),
            _ => scanner.scan(*language, source, path, indexed.trees())?,
        };
        if baseline.needs_fingerprints()
            && let Some(path) = path
        {
            baseline.apply(path, self.fingerprints(file, &violations), &mut violations);
        }
        Ok(violations)
    }

    fn fingerprints(&self, file: &SourceFile, violations: &[Violation<'_>]) -> Vec<Fingerprint> {
        let Some(syntax) = self.scanner.syntax(file.language) else {
            return Vec::new();
        };
        let code = file.source.code();
        violations
            .iter()
            .map(|violation| Fingerprint::of(violation, &syntax.concrete, &code))
            .collect()
    }

    /// The outcomes are for those of the violations that have a fix.
    fn fix(
        &mut self,
        file: &SourceFile,
        violations: &[Violation<'_>],
        output: &mut dyn Write,
    ) -> Result<Fixed, Problem> {
        let Some(fixer) = self.scan.fixer else {
            return Ok(Fixed::default());
        };
        let requests: Vec<_> = violations.iter().filter_map(Violation::request).collect();
        let syntax = self.scanner.syntax(file.language);
        let mut fixed = fixer.fix(&mut self.rewriter, file, syntax, &requests, output)?;
        // Nobody asked for these fixes, so one that is impossible is simply not shown.
        if fixer.mode == FixMode::Propose {
            fixed.messages.clear();
        }
        Ok(fixed)
    }
}

impl<'a> FileTask for ScanTask<'a> {
    type Result = Visit;
    type Matches = Vec<Match<'a>>;

    fn wants(&self, language: Language) -> bool {
        self.scan.linter.rules.wants(language)
    }

    fn consult(&mut self, language: Language, stored: &Stored) -> StoredAnswer<Self::Matches> {
        self.scanner.scan_stored(language, stored)
    }

    fn visit(
        &mut self,
        file: &SourceFile,
        indexed: Indexed<'_, Self::Matches>,
        output: &mut dyn Write,
    ) -> Result<Visit, Problem> {
        let arguments = self.scan.arguments;
        let writes = arguments.fix || arguments.interactive;
        let violations = self.violations(file, indexed)?;
        let Fixed { rewrite, messages } = self.fix(file, &violations, output)?;
        let mut edits = rewrite.outcomes.iter().map(|outcome| outcome.as_ref().ok());
        let mut additions = rewrite.additions.as_slice();
        let mut findings = Vec::new();
        let mut hits = 0;
        for violation in &violations {
            let edit = match violation.fix {
                Some(_) => edits.next().flatten(),
                None => None,
            };
            // What was fixed is no longer a finding.
            if writes && edit.is_some() {
                continue;
            }
            if arguments.fail_on != Severity::Off && violation.rule.severity >= arguments.fail_on {
                hits += 1;
            }
            findings.push(Finding {
                found: &violation.found,
                edit,
                additions: Finding::take_additions(edit, &mut additions),
                violation: Some(violation),
            });
        }
        findings.truncate(arguments.output.max_count.unwrap_or(usize::MAX));
        let stats = &mut self.scanner.stats;
        stats.reported += findings.len() as u64;
        stats.files_matched += u64::from(!findings.is_empty());
        let output_is_code = arguments.diff || (writes && file.is_stream);
        if !output_is_code {
            timed(&mut stats.reporting, || {
                self.scan.reporter.write(file, &findings, output)
            })?;
        }
        let lines = self.scanner.syntax_error_lines();
        let syntax_errors = FileError::for_syntax_errors(&file.path, lines);
        Ok(Visit {
            hits,
            shown: findings.len(),
            messages,
            syntax_errors,
            ..Visit::default()
        })
    }

    fn stats(&mut self) -> &mut Stats {
        &mut self.scanner.stats
    }
}
