//! The table of cases: `tests/cases/TOPIC.LANGUAGE.txt`, and the examples in the docs.
//!
//! A case is a command and a source text with each match in `«»`. Lines of a command after the
//! first begin with `> `, and `## ` begins a remark. `--- captures` lists those of the first match.
//! `--- edits` has a line for each near match: its distance, and the messages of its edits.
//! With `-r`, `--- becomes` is the file after `-U`, and `--- left alone` is part of the warning.
//! `␍` is a carriage return and `⟨BOM⟩` a byte-order mark. The cases are model-written.

use std::cmp::Reverse;
use std::fs;
use std::ops::Range;

use rayon::prelude::*;
use serde_json::Value;

use crate::project::{Project, Run, repository};

/// A way to run a case. Every configuration must give the same result.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Configuration {
    Plain,
    NoPrefilter,
    Engine(&'static str),
    Indexed,
}

/// Each configuration, with the least percentage of the cases that it must decide itself. Some are
/// below 100 because an engine leaves a pattern with no fixed part to `pda`, and an index leaves
/// rewrites and broken files to the parser.
const CONFIGURATIONS: [(Configuration, usize); 7] = [
    (Configuration::Plain, 100),
    (Configuration::NoPrefilter, 100),
    (Configuration::Engine("pda"), 100),
    (Configuration::Engine("subtree"), 90),
    (Configuration::Engine("forward"), 90),
    (Configuration::Engine("backward"), 90),
    (Configuration::Indexed, 60),
];

impl Configuration {
    fn flags(self) -> Vec<&'static str> {
        match self {
            Self::Plain => vec![],
            Self::NoPrefilter => vec!["--no-prefilter", "--stats"],
            Self::Engine(name) => vec!["--engine", name, "--stats"],
            Self::Indexed => vec!["--stats"],
        }
    }

    fn decided(self, run: &Run) -> bool {
        match self {
            Self::Plain => true,
            Self::NoPrefilter => run.row("files filtered") == "0",
            // A role or a comment needs no engine.
            Self::Engine(name) => [name, "approximate", "none"].contains(&run.row("engine")),
            Self::Indexed => {
                run.row("files from the index") == "1" && run.row("files parsed") == "0"
            }
        }
    }
}

/// How a run differs from its case.
#[derive(Debug, thiserror::Error)]
enum Mismatch {
    #[error("wanted {wanted:?}\n  got    {got:?}, exit {} {}", run.code, run.err)]
    Matches {
        wanted: Vec<String>,
        got: Vec<String>,
        run: Run,
    },
    #[error("wanted {wanted:?}\n  got    {got:?}, exit {} {}", run.code, run.err)]
    Rewrite {
        wanted: String,
        got: String,
        run: Run,
    },
    #[error("{name}:\n  wanted {wanted:?}\n  got    {got:?}")]
    Section {
        name: &'static str,
        wanted: String,
        got: String,
    },
}

pub struct Case {
    origin: String,
    pub language: String,
    pub arguments: Vec<String>,
    source: String,
    sections: Vec<(String, String)>,
}

fn parse(origin: &str, language: &str, text: &str) -> Vec<Case> {
    let text = format!("\n{text}")
        .replace('␍', "\r")
        .replace("⟨BOM⟩", "\u{feff}");
    let cases = text.split("\n$ arbo ").skip(1);
    cases
        .map(|case| parse_case(origin, language, case))
        .collect()
}

fn parse_case(origin: &str, language: &str, case: &str) -> Case {
    let mut lines = case
        .split('\n')
        .filter(|line| !line.starts_with("## "))
        .peekable();
    let mut command = lines.next().unwrap().to_owned();
    while let Some(more) = lines.next_if(|line| line.starts_with('>')) {
        command = format!("{command}\n{}", more.get(2..).unwrap_or_default());
    }
    let body = lines.collect::<Vec<_>>().join("\n");
    let mut parts = body
        .split("\n--- ")
        .map(|part| format!("{}\n", part.trim_end_matches('\n')));
    let source = parts.next().unwrap();
    let mut sections = Vec::new();
    for part in parts {
        let (name, text) = part.split_once('\n').unwrap();
        sections.push((name.to_owned(), text.to_owned()));
    }
    let arguments =
        shlex::split(&command).unwrap_or_else(|| panic!("{origin}: bad quotes in {command}"));
    Case {
        origin: origin.to_owned(),
        language: language.to_owned(),
        arguments,
        source,
        sections,
    }
}

fn files_in(folder: &str) -> impl Iterator<Item = (String, String)> {
    let paths = fs::read_dir(repository().join(folder))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths.filter_map(|path| {
        Some((
            path.file_name()?.to_str()?.to_owned(),
            fs::read_to_string(&path).ok()?,
        ))
    })
}

pub fn table() -> Vec<Case> {
    files_in("tests/cases")
        .flat_map(|(name, text)| parse(&name, name.split('.').nth(1).unwrap(), &text))
        .collect()
}

impl Case {
    pub fn file(&self) -> String {
        let ending = match self.language.as_str() {
            "rust" => "rs",
            "python" => "py",
            "java" => "java",
            other => panic!("no cases are written in {other}"),
        };
        format!("case.{ending}")
    }

    /// The source without its marks, and the ranges that they enclose.
    pub fn unmarked(&self) -> (String, Vec<Range<usize>>) {
        let mut text = String::new();
        let mut open = Vec::new();
        let mut ranges = Vec::new();
        for c in self.source.chars() {
            match c {
                '«' => open.push(text.len()),
                '»' => ranges.push(open.pop().unwrap()..text.len()),
                _ => text.push(c),
            }
        }
        ranges.sort_by_key(|range| (range.start, Reverse(range.end)));
        (text, ranges)
    }

    fn section(&self, name: &str) -> Option<&str> {
        let (_, text) = self.sections.iter().find(|(own, _)| own == name)?;
        Some(text)
    }

    /// Runs the case's command on its file. `mode` is the flag that says what to do with a match.
    fn run(&self, project: &Project, mode: &str, configuration: Configuration) -> Run {
        let file = self.file();
        let mut arguments: Vec<_> = self.arguments.iter().map(String::as_str).collect();
        arguments.extend(["-l", &self.language, mode, &file]);
        arguments.extend(configuration.flags());
        project.run(&arguments)
    }

    fn check_rewrite(&self, project: &Project, text: &str, run: Run) -> Result<Run, Mismatch> {
        let wanted = self.section("becomes").unwrap_or(text);
        let got = project.read(&self.file());
        let is_explained = match self.section("left alone") {
            Some(reason) => run.err.contains(reason.trim()),
            None => !run.err.contains("left alone:"),
        };
        if wanted == got && is_explained && run.code == i32::from(self.sections.is_empty()) {
            return Ok(run);
        }
        Err(Mismatch::Rewrite {
            wanted: wanted.to_owned(),
            got,
            run,
        })
    }

    fn check(&self, configuration: Configuration) -> Result<Run, Mismatch> {
        let (text, expected) = self.unmarked();
        let file = self.file();
        let project = Project::with(&[(&file, &text)]);
        if configuration == Configuration::Indexed {
            project
                .run(&["index"])
                .says(0, &["1 files, 1 of them parsed"]);
        }
        if self.arguments.iter().any(|argument| argument == "-r") {
            let run = self.run(&project, "-U", configuration);
            return self.check_rewrite(&project, &text, run);
        }
        let run = self.run(&project, "--json", configuration);
        let records = run.records();
        let found: Vec<_> = records.iter().map(byte_range).collect();
        if found != expected || run.code != i32::from(expected.is_empty()) {
            return Err(Mismatch::Matches {
                wanted: texts_at(&text, &expected),
                got: texts_at(&text, &found),
                run,
            });
        }
        self.check_section("edits", || records.iter().map(edits).collect())?;
        self.check_section("captures", || captures(&records[0]))?;
        Ok(run)
    }

    fn check_section(
        &self,
        name: &'static str,
        describe: impl Fn() -> String,
    ) -> Result<(), Mismatch> {
        let Some(wanted) = self.section(name) else {
            return Ok(());
        };
        let got = describe();
        if wanted == got {
            return Ok(());
        }
        Err(Mismatch::Section {
            name,
            wanted: wanted.to_owned(),
            got,
        })
    }
}

fn byte_range(record: &Value) -> Range<usize> {
    let offset = |end: &str| record["range"]["byteOffset"][end].as_u64().unwrap() as usize;
    offset("start")..offset("end")
}

fn texts_at(text: &str, ranges: &[Range<usize>]) -> Vec<String> {
    let texts = ranges.iter().map(|range| text[range.clone()].to_owned());
    texts.collect()
}

fn edits(record: &Value) -> String {
    let messages: Vec<_> = record["edits"]
        .as_array()
        .unwrap()
        .iter()
        .map(|edit| edit["message"].as_str().unwrap())
        .collect();
    format!("{} {}", record["distance"], messages.join("; "))
        .trim_end()
        .to_owned()
        + "\n"
}

fn captures(record: &Value) -> String {
    let holes = &record["metaVariables"];
    let text = |node: &Value| node["text"].as_str().unwrap().to_owned();
    let mut listed = String::new();
    for (name, node) in holes["single"].as_object().unwrap() {
        listed += &format!("${name} = {}\n", text(node));
    }
    for (name, nodes) in holes["multi"].as_object().unwrap() {
        let texts: Vec<_> = nodes.as_array().unwrap().iter().map(text).collect();
        listed += &format!("$$${name} = [{}]\n", texts.join(" | "));
    }
    listed
}

fn check_all(cases: &[Case]) {
    for (configuration, least_share) in CONFIGURATIONS {
        let results: Vec<_> = cases
            .par_iter()
            .map(|case| case.check(configuration))
            .collect();
        let mut failures = Vec::new();
        for (case, result) in cases.iter().zip(&results) {
            if let Err(reason) = result {
                failures.push(format!("{}: {:?}\n  {reason}", case.origin, case.arguments));
            }
        }
        let count = failures.len();
        let all = cases.len();
        assert!(
            failures.is_empty(),
            "{configuration:?}: {count} of {all} cases fail:\n{}",
            failures.join("\n")
        );
        let decided = results
            .iter()
            .flatten()
            .filter(|run| configuration.decided(run))
            .count();
        println!("{configuration:?} decided {decided} of {all} cases");
        assert!(
            100 * decided >= least_share * all,
            "{configuration:?} decided too few cases"
        );
    }
}

#[test]
fn every_case_holds_in_every_configuration() {
    let cases = table();
    assert!(cases.len() > 200);
    check_all(&cases);
}

#[test]
fn the_examples_in_the_docs_hold() {
    let mut cases = Vec::new();
    for (name, text) in files_in("docs") {
        for (language, block) in text
            .split("```")
            .skip(1)
            .step_by(2)
            .filter_map(|block| block.split_once('\n'))
        {
            if ["rust", "java", "python"].contains(&language) {
                cases.extend(parse(&name, language, block));
            }
        }
    }
    assert!(cases.len() > 20);
    check_all(&cases);
}

/// With many patterns the prefilter searches another way, and the automaton shares states.
#[test]
fn all_patterns_at_once_find_what_each_finds_alone() {
    for language in ["rust", "java", "python"] {
        let cases: Vec<_> = table()
            .into_iter()
            .filter(|case| case.language == language && case.arguments.len() == 1)
            .collect();
        let mut options = arbogrep::QueryOptions::default();
        options.language = language.parse().ok();
        let query =
            arbogrep::Query::new(cases.iter().map(|case| &case.arguments[0]), options.clone())
                .unwrap();
        let mut searcher = arbogrep::Searcher::new(&query);
        for (index, case) in cases.iter().enumerate() {
            if case.source.starts_with('\u{feff}') {
                continue;
            }
            let (text, expected) = case.unmarked();
            let matches = searcher.search(options.language.unwrap(), &text).unwrap();
            let own = matches
                .iter()
                .filter(|found| found.pattern_index() == index)
                .map(arbogrep::Match::range);
            assert_eq!(own.collect::<Vec<_>>(), expected, "{:?}", case.arguments);
        }
    }
}
