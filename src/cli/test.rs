//! `arbo test`.

use super::args::TestArguments;
use super::console::{Console, Output};
use super::{Refusal, Status, scan};
use crate::report::{Frame, Message, printable};
use crate::rewrite::{self, Rewriter};
use crate::rule::{Example, Header, Severity, Violation};
use crate::search::RuleScanner;
use crate::source::Source;

pub fn run(mut arguments: TestArguments, console: &Console) -> Result<Status, Refusal> {
    arguments.rules.rules.append(&mut arguments.paths);
    let (config, linter) = scan::load(&arguments.rules, crate::engine::Engine::Auto, console)?;
    let mut tester = Tester {
        scanner: RuleScanner::new(&linter),
        rewriter: Rewriter::default(),
    };
    tester.scanner.settings.needs_whole_tree = true;
    let (mut text, mut passed, mut failed, mut untested) = (String::new(), 0, 0, 0);
    for all in linter
        .rules
        .examples(&config)?
        .iter()
        .filter(|all| all.rule.severity != Severity::Off)
    {
        let rule = all.rule;
        linter.program(rule.language).map_err(Clone::clone)?;
        let failures: Vec<_> = all
            .examples
            .iter()
            .filter_map(|example| {
                tester
                    .check(rule, example)
                    .err()
                    .map(|(message, help)| example.failure(message, help))
            })
            .collect();
        let (verdict, count) = match (all.examples.len(), failures.len()) {
            (0, _) => ("none", &mut untested),
            (_, 0) => ("ok", &mut passed),
            _ => ("FAIL", &mut failed),
        };
        *count += 1;
        text += &format!(
            "{verdict:<4}  {} ({}, {} examples)\n",
            printable(&rule.id),
            rule.language,
            all.examples.len()
        );
        text.extend(
            failures
                .into_iter()
                .map(|failure| console.output.paint(&failure.into())),
        );
    }
    if passed + failed == 0 {
        return Err(Message::error(
            "no rule has examples",
            "List code under `valid` and `invalid` in a rule's file, or name a folder of tests under `testConfigs`.",
        ));
    }
    text += &format!(
        "rules: {passed} passed, {failed} failed{}\n",
        if untested > 0 {
            format!(", {untested} skipped")
        } else {
            String::new()
        }
    );
    let mut output = Output::new(Frame::default());
    let _ = output.write(text.as_bytes());
    output.close().map(|()| {
        if failed > 0 {
            Status::Negative
        } else {
            Status::Success
        }
    })
}

struct Tester<'r> {
    scanner: RuleScanner<'r>,
    rewriter: Rewriter,
}

impl Tester<'_> {
    /// Fails with a message and its help.
    fn check(&mut self, rule: &Header, example: &Example) -> Result<(), (String, String)> {
        let source = Source::from_text(example.code.clone());
        let mut violations = self
            .scanner
            .scan(rule.language, &source, None, None)
            .map_err(|error| (error.to_string(), String::new()))?;
        violations.retain(|violation| violation.rule.id == rule.id);
        match (example.is_valid, violations.first()) {
            (true, None) => return Ok(()),
            (true, Some(first)) => {
                return Err((
                    format!("`{}` objects to this valid example", rule.id),
                    format!("It matches: {}", first.found.span.of(&example.code)),
                ));
            }
            (false, None) => {
                return Err((
                    format!("`{}` misses this invalid example", rule.id),
                    "`arbo explain PATTERN FILE --line N` says why a pattern does not match."
                        .to_owned(),
                ));
            }
            (false, Some(_)) => {}
        }
        let (Some(wanted), Some(syntax)) = (&example.fixed, self.scanner.syntax(rule.language))
        else {
            return Ok(());
        };
        let requests: Vec<_> = violations.iter().filter_map(Violation::request).collect();
        let mut fixed = |count: usize| {
            let rewrite = self.rewriter.rewrite(
                &source,
                &syntax.concrete,
                &requests[..count.min(requests.len())],
            );
            let refusal = rewrite
                .outcomes
                .iter()
                .find_map(|outcome| outcome.as_ref().err())
                .map(|refusal| format!("\nA match is left alone: {refusal}"));
            (
                String::from_utf8_lossy(&rewrite::apply(&source, &rewrite.edits))
                    .trim_end()
                    .to_owned(),
                refusal.unwrap_or_default(),
            )
        };
        let (got, refusal) = fixed(usize::MAX);
        if got == wanted.trim_end() || (example.is_snapshot && fixed(1).0 == wanted.trim_end()) {
            return Ok(());
        }
        Err((
            format!("`{}` fixes this example differently", rule.id),
            format!("Wanted:\n{}\nGot:\n{got}{refusal}", wanted.trim_end()),
        ))
    }
}
