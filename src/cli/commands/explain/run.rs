//! One `arbo explain`, from its arguments to its text.

use std::path::Path;
use std::sync::Arc;

use super::suggestion::matching_pattern;
use crate::cli::args::ExplainArguments;
use crate::cli::console::Console;
use crate::cli::output::print;
use crate::cli::patterns;
use crate::cli::status::{CommandResult, Status};
use crate::language::Language;
use crate::report::{Message, explain, printable};
use crate::search::{CompiledPatterns, Examined, Query, QueryOptions};
use crate::source::{FileError, Input, Lines, Problem, ReadOptions, SourceFile};
use crate::tree::Span;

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
    let patterns = Vec::from_iter(pattern.map(str::to_owned));
    let options = patterns::options(&patterns, &meaning, &arguments.conditions)?;
    let query = Query::new(pattern, options.clone())
        .map_err(|error| patterns::in_pattern(error, options.language))?;
    let mut readings = String::new();
    if pattern.is_some() {
        for language in query.languages() {
            readings += &on_pattern(arguments, &query, language);
        }
    }
    match &file {
        Some(file) if !arguments.dot => {
            let hinted = Query::unchecked(
                patterns,
                QueryOptions {
                    hints: true,
                    ..options.clone()
                },
            );
            let subject = Subject {
                arguments,
                file,
                lines: Lines::of(file.source.text()),
                options,
                console,
            };
            print(subject.explain(pattern, hinted.compiled(file.language), &readings)?)?;
        }
        _ => print(readings)?,
    }
    Ok(Status::Success)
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

fn on_pattern(arguments: &ExplainArguments, query: &Query, language: Language) -> String {
    let compiled = query.compiled(language);
    if arguments.dot {
        if compiled.readings.is_empty() {
            return String::new();
        }
        return compiled.automaton.dot(language.name(), &compiled.alphabet);
    }
    match query.error_in(language, 0) {
        Some(error) => explain::no_reading(language, &error),
        None => explain::readings(compiled, arguments.meaning.loose),
    }
}

/// The file on which a pattern is tried.
struct Subject<'a> {
    arguments: &'a ExplainArguments,
    file: &'a SourceFile,
    lines: Lines<'a>,
    options: QueryOptions,
    console: &'a Console,
}

impl Subject<'_> {
    fn explain(
        &self,
        pattern: Option<&str>,
        compiled: &CompiledPatterns,
        readings: &str,
    ) -> Result<String, Message> {
        let lines = &self.lines;
        let name = self.file.path.display();
        let examined =
            Examined::new(compiled, &self.file.source.code()).map_err(|error| Message {
                title: format!("{name}: {error}"),
                ..Message::default()
            })?;
        let line = self.arguments.line.map(|number| number as usize - 1);
        if line.is_some_and(|line| line >= lines.count()) {
            return Err(Message::error(
                format!("{name} has {} lines", lines.count()),
                "Give --line a number from 1 up to that.",
            ));
        }
        let mut text = String::new();
        if let Some(pattern) = pattern {
            text += &explain::verdict(compiled, &examined, self.file, lines);
            text += &self.answer(pattern, &examined, line);
            text += &format!("\n{}\n", readings.trim_end());
        }
        let syntax = examined.syntax();
        if self.arguments.tree {
            text += &explain::tree(&syntax.concrete, lines, line);
        }
        if self.arguments.notation {
            text += &printable(&syntax.tree.notation(&syntax.alphabet));
            text.push('\n');
        }
        Ok(text)
    }

    /// What fails on the line, or in the whole file, and what would match there.
    fn answer(&self, pattern: &str, examined: &Examined<'_>, line: Option<usize>) -> String {
        let Self { file, lines, .. } = self;
        let code = file.source.code();
        let painter = self.console.output;
        let part = line.map_or(Span::new(0, code.len()), |line| lines.span(line));
        let is_asked = |span: Span| part.contains(Span::empty_at(span.start));
        let rejections: Vec<_> = examined
            .rejections
            .iter()
            .filter(|one| is_asked(one.span))
            .collect();
        let mut text = explain::rejections(&rejections, lines);
        let loose = examined
            .loose_matches
            .iter()
            .find(|found| is_asked(found.span));
        if let Some(found) = loose {
            text += &explain::loose_match(found, lines);
        }
        let has_match = examined.matches.iter().any(|found| is_asked(found.span));
        if !has_match && !rejections.is_empty() {
            return text;
        }
        let nearest = if has_match || loose.is_some() {
            None
        } else {
            examined.nearest(&code, part)
        };
        let options = QueryOptions {
            conditions: Arc::default(),
            loose: false,
            ..self.options.clone()
        };
        if !has_match
            && let Some(near) = loose.or(nearest.as_ref())
            && let Some(suggested) = matching_pattern(near, file, examined.syntax(), &options)
        {
            text += &explain::suggestion(&suggested, near, lines);
        }
        if let Some(line) = line {
            let departure = examined.closest(&code, part);
            text += &explain::on_line(
                pattern,
                file,
                lines,
                line,
                &examined.matches,
                departure,
                painter,
            );
        } else if let Some(near) = &nearest {
            text += &explain::nearest_miss(file, lines, near, painter);
        }
        text
    }
}
