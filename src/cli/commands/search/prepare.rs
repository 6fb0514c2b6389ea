//! From the operands and flags of a search to its query, templates and files.

use std::collections::BTreeSet;
use std::path::PathBuf;

use crate::cli::args::SearchArguments;
use crate::cli::inputs::Inputs;
use crate::cli::output;
use crate::cli::patterns::{self, in_import, in_pattern, in_template};
use crate::engine::approximate::Tolerance;
use crate::language::Language;
use crate::report::{LineTemplate, Message};
use crate::search::{CompiledPatterns, Query, QueryOptions, Templates};
use crate::source::read_text;

/// How many files are looked at for a language in which the patterns parse. A faulty pattern parses
/// in none, and must not wait for a walk of the whole tree.
const FILES_AHEAD: usize = 1000;

pub struct Search {
    pub query: Query,
    pub templates: Templates,
    pub inputs: Inputs,
    pub only: Option<LineTemplate>,
    pub count_by: Option<LineTemplate>,
}

/// Every fault of the patterns and the template shows here, before any output.
pub fn prepare(arguments: &SearchArguments) -> Result<Search, Message> {
    let (snippets, paths) = operands(arguments)?;
    let inputs = Inputs::new(paths, &arguments.files, arguments.meaning.lang)?;
    refuse_near_rewrite(arguments)?;
    let options = QueryOptions {
        engine: arguments.speed.engine,
        tolerance: Tolerance {
            distance: arguments.fuzzy.map_or(0, u32::from),
            block: arguments.block,
        },
        hints: wants_hints(arguments),
        ..patterns::options(&snippets, &arguments.meaning, &arguments.conditions)?
    };
    let in_pattern = |error| in_pattern(error, arguments.meaning.lang);
    let query = Query::unchecked(snippets, options);
    query
        .check(inputs.named_language(), inputs.languages(FILES_AHEAD))
        .map_err(in_pattern)?;
    // A distance or a template can be at fault in one language alone.
    if is_near(arguments) || arguments.rewrite.is_some() {
        for language in languages_to_come(&inputs) {
            query.compiled(language);
        }
    }
    query.check_tolerance().map_err(in_pattern)?;
    if is_near(arguments)
        && query
            .compiled_so_far()
            .any(|compiled| compiled.question.has_main_selection())
    {
        return Err(Message::error(
            "a role, a kind or a comment has no near matches",
            "Search without --fuzzy and --block.",
        ));
    }
    let read = |written: &Option<String>| {
        written
            .as_deref()
            .map(|written| line_template(written, &query))
            .transpose()
    };
    let only = read(&arguments.only)?;
    let count_by = read(&arguments.count_by)?;
    let mut templates = match &arguments.rewrite {
        Some(template) => Templates::new(template, query.compiled_so_far()).map_err(in_template)?,
        None => Templates::default(),
    };
    templates
        .add_imports(&arguments.imports)
        .map_err(in_import)?;
    Ok(Search {
        query,
        templates,
        inputs,
        only,
        count_by,
    })
}

fn wants_hints(arguments: &SearchArguments) -> bool {
    let meaning = &arguments.meaning;
    let is_for_programs = output::format(&arguments.output, false).is_for_programs();
    !(arguments.no_hints || is_for_programs || meaning.exact || meaning.loose || is_near(arguments))
}

/// It may use only what every match captures, in some language.
fn line_template(written: &str, query: &Query) -> Result<LineTemplate, Message> {
    let template = LineTemplate::read(written);
    let names: Vec<_> = query
        .compiled_so_far()
        .flat_map(CompiledPatterns::captured_holes)
        .collect();
    if let Some(unknown) = template.holes().find(|name| !names.contains(name)) {
        return Err(Message::error(
            format!("the template has `${unknown}`, which not every match captures"),
            "Use the holes of the pattern, of --inside and of --has. `$_` is the whole match.",
        ));
    }
    Ok(template)
}

pub fn is_near(arguments: &SearchArguments) -> bool {
    arguments.fuzzy.is_some() || arguments.block
}

fn languages_to_come(inputs: &Inputs) -> BTreeSet<Language> {
    match inputs.read.language {
        Some(only) => only.grammars().collect(),
        None => inputs.languages(usize::MAX).collect(),
    }
}

fn refuse_near_rewrite(arguments: &SearchArguments) -> Result<(), Message> {
    if !is_near(arguments) || arguments.rewrite.is_none() {
        return Ok(());
    }
    let flag = if arguments.block {
        "--block"
    } else {
        "--fuzzy"
    };
    Err(Message::error(
        format!("{flag} cannot be used with a rewrite"),
        "The code that the pattern does not name would be lost. Find the variants first, and then \
         rewrite each with a pattern of its own.",
    ))
}

/// The patterns and the paths.
fn operands(arguments: &SearchArguments) -> Result<(Vec<String>, Vec<PathBuf>), Message> {
    let mut patterns = arguments.patterns.clone();
    for file in &arguments.pattern_files {
        let text = read_text(file).map_err(|error| {
            Message::error(
                error.to_string(),
                "-f takes a file with one pattern on each line.",
            )
        })?;
        let lines = text.lines().filter(|line| !line.trim().is_empty());
        patterns.extend(lines.map(str::to_owned));
    }
    let mut operands = arguments.operands.iter();
    let has_pattern_flag = !patterns.is_empty() || !arguments.pattern_files.is_empty();
    if !has_pattern_flag && let Some(first) = operands.next() {
        let pattern = first.to_str().ok_or_else(|| {
            Message::error(
                "the pattern is not UTF-8",
                "Put it into a file, and give that to -f.",
            )
        })?;
        patterns.push(pattern.to_owned());
    }
    if patterns.is_empty() {
        return Err(Message::error(
            "there is no pattern",
            "Write one in single quotes, such as: arbo '$X.unwrap()' src",
        ));
    }
    Ok((patterns, operands.map(PathBuf::from).collect()))
}
