//! `arbo explain`.

use std::path::Path;

use super::args::ExplainArguments;
use super::console::{Console, print};
use super::{Refusal, Status, patterns};
use crate::language::Language;
use crate::report::{self, Message};
use crate::search::{CompiledPatterns, Examined};
use crate::source::{FileError, Input, Lines, Problem, ReadOptions, SourceFile};

pub fn run(arguments: &ExplainArguments, console: &Console) -> Result<Status, Refusal> {
    let wants_file = arguments.tree || arguments.notation;
    let (pattern, path) = match &arguments.file {
        None if wants_file => (None, Some(Path::new(&arguments.pattern))),
        file => (Some(&arguments.pattern), file.as_deref()),
    };
    let file = path
        .map(|path| read(path, arguments.meaning.lang))
        .transpose()?;
    let meaning = super::args::MeaningArguments {
        lang: file
            .as_ref()
            .map(|file| file.language)
            .or(arguments.meaning.lang),
        ..arguments.meaning.clone()
    };
    let query = patterns::compile(
        pattern.into_iter().cloned().collect(),
        &meaning,
        Default::default(),
        None,
    )?;
    let mut text = String::new();
    for compiled in query.languages().map(|language| query.compiled(language)) {
        match pattern {
            Some(_) if arguments.dot && compiled.readings.is_empty() => {}
            Some(_) if arguments.dot => {
                text += &compiled
                    .automaton
                    .dot(compiled.language.name(), &compiled.alphabet)
            }
            Some(pattern) => text += &report::explain::readings(compiled, pattern),
            None => {}
        }
    }
    if let Some(file) = file.as_ref().filter(|_| !arguments.dot) {
        text += &on_file(
            arguments,
            pattern,
            query.compiled(file.language),
            file,
            console,
        )?;
    }
    print(text.as_bytes()).map(|()| Status::Success)
}

fn read(path: &Path, language: Option<Language>) -> Result<SourceFile, Refusal> {
    let input = Input {
        path: path.to_owned(),
        is_named: true,
        assigned: None,
        stream: None,
    };
    let language = match std::fs::metadata(path) {
        Ok(metadata) if metadata.is_file() => {
            language.map_or_else(|| input.language(None), |language| Ok(Some(language)))
        }
        Ok(_) => Err(FileError::new(path, Problem::NotRegular)),
        Err(error) => Err(FileError::new(path, error)),
    };
    let file = language.and_then(|language| {
        input.read(
            language.ok_or_else(|| FileError::new(path, Problem::UnknownLanguage))?,
            ReadOptions::GREATEST_SIZE,
        )
    });
    file.map_err(|error| {
        Message::error(
            error.to_string(),
            "Name one source file: arbo explain PATTERN FILE",
        )
    })
}

fn on_file(
    arguments: &ExplainArguments,
    pattern: Option<&String>,
    compiled: &CompiledPatterns,
    file: &SourceFile,
    console: &Console,
) -> Result<String, Refusal> {
    let (code, lines) = (file.source.code(), Lines::of(file.source.text()));
    let examined = Examined::new(compiled, &code).map_err(|error| Message {
        title: format!("{}: {error}", file.path.display()),
        ..Message::default()
    })?;
    let line = arguments.line.map(|number| number as usize - 1);
    if line.is_some_and(|line| line >= lines.count()) {
        return Err(Message::error(
            format!("{} has {} lines", file.path.display(), lines.count()),
            "Give --line a number from 1 up to that.",
        ));
    }
    let mut text = String::new();
    if let Some(pattern) = pattern {
        text += &report::explain::verdict(compiled, &examined, file, &lines);
        if let Some(line) = line {
            let departure = examined.closest(&code, lines.span(line));
            text += &report::explain::on_line(
                pattern,
                file,
                &lines,
                line,
                &examined.matches,
                departure,
                console.output,
            );
        } else if let Some(nearest) = examined
            .matches
            .is_empty()
            .then(|| examined.nearest(&code))
            .flatten()
        {
            text += &report::explain::nearest_miss(file, &lines, &nearest, console.output);
        }
    }
    if arguments.tree {
        text += &report::explain::tree(&examined.syntax().concrete, &lines, line);
    }
    if arguments.notation {
        text += &report::printable(&examined.syntax().tree.notation(&examined.syntax().alphabet));
        text.push('\n');
    }
    Ok(text)
}
