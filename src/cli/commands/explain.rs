//! `arbo explain`.

use std::path::Path;

use crate::cli::args::{ExplainArguments, MeaningArguments};
use crate::cli::console::Console;
use crate::cli::output::print;
use crate::cli::patterns;
use crate::cli::status::{CommandResult, Status};
use crate::language::Language;
use crate::report::{Message, explain, printable};
use crate::search::{CompiledPatterns, Examined, Query};
use crate::source::{FileError, Input, Lines, Problem, ReadOptions, SourceFile};

pub fn run(arguments: &ExplainArguments, console: &Console) -> CommandResult {
    let mut pattern = Some(arguments.pattern.as_str());
    let mut path = arguments.file.as_deref();
    // A tree needs no pattern, so the only operand is then the file.
    if path.is_none() && (arguments.tree || arguments.notation) {
        path = pattern.take().map(Path::new);
    }
    let mut meaning = arguments.meaning.clone();
    let file = path.map(|path| read(path, meaning.lang)).transpose()?;
    if let Some(file) = &file {
        meaning.lang = Some(file.language);
    }
    let query = compile(pattern, &meaning)?;
    let mut text = String::new();
    if let Some(pattern) = pattern {
        for language in query.languages() {
            text += &on_pattern(arguments, pattern, &query, language);
        }
    }
    if let Some(file) = &file
        && !arguments.dot
    {
        let compiled = query.compiled(file.language);
        text += &on_file(arguments, pattern, compiled, file, console)?;
    }
    print(text)?;
    Ok(Status::Success)
}

fn compile(pattern: Option<&str>, meaning: &MeaningArguments) -> Result<Query, Message> {
    Query::new(pattern, patterns::options(meaning)?).map_err(patterns::in_pattern)
}

fn read(path: &Path, language: Option<Language>) -> Result<SourceFile, Message> {
    read_source(path, language).map_err(|error| {
        Message::error(
            error.to_string(),
            "Name one source file: arbo explain PATTERN FILE",
        )
    })
}

fn read_source(path: &Path, language: Option<Language>) -> Result<SourceFile, FileError> {
    let metadata = std::fs::metadata(path).map_err(|error| FileError::new(path, error))?;
    if !metadata.is_file() {
        return Err(FileError::new(path, Problem::NotRegular));
    }
    let input = Input {
        is_named: true,
        ..Input::found(path.to_owned())
    };
    let language = match language {
        Some(language) => language,
        None => input
            .language(None)?
            .ok_or_else(|| FileError::new(path, Problem::UnknownLanguage))?,
    };
    input.read(language, ReadOptions::GREATEST_SIZE)
}

fn on_pattern(
    arguments: &ExplainArguments,
    pattern: &str,
    query: &Query,
    language: Language,
) -> String {
    let compiled = query.compiled(language);
    if arguments.dot {
        if compiled.readings.is_empty() {
            return String::new();
        }
        return compiled.automaton.dot(language.name(), &compiled.alphabet);
    }
    match query.error_in(language, 0) {
        Some(error) => explain::no_reading(language, &error),
        None => explain::readings(compiled, pattern),
    }
}

fn on_file(
    arguments: &ExplainArguments,
    pattern: Option<&str>,
    compiled: &CompiledPatterns,
    file: &SourceFile,
    console: &Console,
) -> Result<String, Message> {
    let code = file.source.code();
    let lines = Lines::of(file.source.text());
    let name = file.path.display();
    let examined = Examined::new(compiled, &code).map_err(|error| Message {
        title: format!("{name}: {error}"),
        ..Message::default()
    })?;
    let line = arguments.line.map(|number| number as usize - 1);
    if line.is_some_and(|line| line >= lines.count()) {
        return Err(Message::error(
            format!("{name} has {} lines", lines.count()),
            "Give --line a number from 1 up to that.",
        ));
    }
    let mut text = String::new();
    if let Some(pattern) = pattern {
        let painter = console.output;
        let matches = &examined.matches;
        text += &explain::verdict(compiled, &examined, file, &lines);
        if let Some(line) = line {
            let departure = examined.closest(&code, lines.span(line));
            text += &explain::on_line(pattern, file, &lines, line, matches, departure, painter);
        } else if matches.is_empty()
            && let Some(nearest) = examined.nearest(&code)
        {
            text += &explain::nearest_miss(file, &lines, &nearest, painter);
        }
    }
    let syntax = examined.syntax();
    if arguments.tree {
        text += &explain::tree(&syntax.concrete, &lines, line);
    }
    if arguments.notation {
        text += &printable(&syntax.tree.notation(&syntax.alphabet));
        text.push('\n');
    }
    Ok(text)
}
