//! `arbo test`.

use crate::cli::args::TestArguments;
use crate::cli::console::Console;
use crate::cli::output::print;
use crate::cli::rules;
use crate::cli::status::{CommandResult, Status};
use crate::engine::Engine;
use crate::language::Concrete;
use crate::report::{Message, printable};
use crate::rewrite::{self, Refusal, Request, Rewriter};
use crate::rule::{Example, Header, RuleError, Severity, Violation};
use crate::search::RuleScanner;
use crate::source::Source;

pub fn run(mut arguments: TestArguments, console: &Console) -> CommandResult {
    arguments.rules.rules.append(&mut arguments.paths);
    let linter = rules::load(&arguments.rules, Engine::Auto, console)?;
    let mut scanner = RuleScanner::new(&linter);
    scanner.settings.needs_whole_tree = true;
    let mut tester = Tester {
        scanner,
        rewriter: Rewriter::default(),
    };
    let mut results = Results::default();
    for all in linter.rules.examples(&linter.config)? {
        let rule = all.rule;
        if rule.severity == Severity::Off {
            continue;
        }
        linter
            .for_language(rule.main_language())
            .map_err(Clone::clone)?;
        let examples = all.examples.iter();
        let failures = examples.filter_map(|example| tester.check(rule, example).err());
        results.add(rule, all.examples.len(), failures.collect(), console);
    }
    results.finish()
}

/// The report so far, and its numbers of rules.
#[derive(Default)]
struct Results {
    text: String,
    passed: usize,
    failed: usize,
    untested: usize,
}

impl Results {
    fn add(&mut self, rule: &Header, examples: usize, failures: Vec<RuleError>, console: &Console) {
        let verdict = if examples == 0 {
            self.untested += 1;
            "none"
        } else if failures.is_empty() {
            self.passed += 1;
            "ok"
        } else {
            self.failed += 1;
            "FAIL"
        };
        let id = printable(&rule.id);
        let language = rule.main_language();
        self.text += &format!("{verdict:<4}  {id} ({language}, {examples} examples)\n");
        for failure in failures {
            self.text += &console.output.paint(&failure.into());
        }
    }

    fn finish(mut self) -> CommandResult {
        if self.passed + self.failed == 0 {
            return Err(Message::error(
                "no rule has examples",
                "List code under `valid` and `invalid` in a rule's file, or name a folder of tests \
                 under `testConfigs`.",
            ));
        }
        self.text += &format!("rules: {} passed, {} failed", self.passed, self.failed);
        if self.untested > 0 {
            self.text += &format!(", {} skipped", self.untested);
        }
        print(self.text + "\n")?;
        Ok(Status::success_if(self.failed == 0))
    }
}

struct Tester<'r> {
    scanner: RuleScanner<'r>,
    rewriter: Rewriter,
}

impl Tester<'_> {
    fn check(&mut self, rule: &Header, example: &Example) -> Result<(), RuleError> {
        let id = &rule.id;
        let source = Source::from_text(example.code.clone());
        let scanned = self.scanner.scan(rule.main_language(), &source, None, None);
        let mut violations =
            scanned.map_err(|error| example.failure(error.to_string(), String::new()))?;
        violations.retain(|violation| violation.rule.id == *id);
        match violations.first() {
            None if example.is_valid => Ok(()),
            None => Err(example.failure(
                format!("`{id}` misses this invalid example"),
                "`arbo explain PATTERN FILE --line N` says why a pattern does not match."
                    .to_owned(),
            )),
            Some(first) if example.is_valid => Err(example.failure(
                format!("`{id}` objects to this valid example"),
                format!("It matches: {}", first.found.span.of(&example.code)),
            )),
            Some(_) => self.check_fix(rule, example, &source, &violations),
        }
    }

    fn check_fix(
        &mut self,
        rule: &Header,
        example: &Example,
        source: &Source,
        violations: &[Violation<'_>],
    ) -> Result<(), RuleError> {
        let Some(wanted) = example.fixed.as_deref().map(str::trim_end) else {
            return Ok(());
        };
        let Some(syntax) = self.scanner.syntax(rule.main_language()) else {
            return Ok(());
        };
        let requests: Vec<_> = violations.iter().filter_map(Violation::request).collect();
        let mut fix = |requests| fixed(&mut self.rewriter, source, &syntax.concrete, requests);
        let (got, refusal) = fix(&requests);
        if got == wanted {
            return Ok(());
        }
        if example.is_snapshot {
            let (with_first_fix, _) = fix(requests.get(..1).unwrap_or_default());
            if with_first_fix == wanted {
                return Ok(());
            }
        }
        let mut help = format!("Wanted:\n{wanted}\nGot:\n{got}");
        if let Some(refusal) = refusal {
            help += &format!("\nA match is left alone: {refusal}");
        }
        let message = format!("`{}` fixes this example differently", rule.id);
        Err(example.failure(message, help))
    }
}

/// The text with the fixes made, and the first reason why one was not.
fn fixed(
    rewriter: &mut Rewriter,
    source: &Source,
    concrete: &Concrete,
    requests: &[Request<'_>],
) -> (String, Option<Refusal>) {
    let rewrite = rewriter.rewrite(source, concrete, requests);
    let bytes = rewrite::apply(source, &rewrite.edits);
    let text = String::from_utf8_lossy(&bytes).trim_end().to_owned();
    (text, rewrite.outcomes.into_iter().find_map(Result::err))
}
