//! A pattern that matches a near miss or a loose match: its code, with the holes of the pattern put back.

use std::cmp::Reverse;

use crate::engine::approximate::Change;
use crate::pattern::{Freedom, Match};
use crate::search::{Query, QueryOptions, Searcher};
use crate::source::{Lines, SourceFile};
use crate::syntax::Syntax;
use crate::tree::Span;

const ANY_RUN: &str = "$$$";

/// A longer block that agrees with the pattern is left out.
const LONGEST_BLOCK: usize = 60;

/// Nobody would type a longer pattern.
const LONGEST_PATTERN: usize = 400;

/// Each is tried on the file, so the one that is returned does match.
pub fn matching_pattern(
    near: &Match<'_>,
    file: &SourceFile,
    syntax: &Syntax,
    options: &QueryOptions,
) -> Option<String> {
    // The code of a deep match is no pattern that anybody would want.
    if near
        .unsaid
        .iter()
        .any(|(part, _)| part.freedom == Some(Freedom::Depth))
    {
        return None;
    }
    let text = file.source.text();
    let mut holes = capture_holes(near);
    holes.extend(block_holes(near, syntax));
    let extras = near
        .differences
        .iter()
        .filter(|one| one.change == Change::Extra);
    let members = near
        .unsaid
        .iter()
        .filter(|(part, _)| matches!(part.freedom, Some(Freedom::Member(_))));
    let others = extras
        .map(|extra| extra.span)
        .chain(members.map(|&(_, span)| span));
    let extra_holes = others.map(|span| (span, ANY_RUN.to_owned()));
    let general = holes.iter().cloned().chain(extra_holes).collect();
    let mut patterns = [general, holes]
        .into_iter()
        .map(|holes| with_holes(near.span, holes, text));
    patterns.find(|pattern| {
        let is_there = |found: &Match<'_>| found.span.start == near.span.start;
        pattern.len() <= LONGEST_PATTERN
            && Query::new([pattern], options.clone()).is_ok_and(|query| {
                let matches =
                    Searcher::new(&query).search_source(file.language, &file.source, None);
                matches.is_ok_and(|matches| matches.iter().any(is_there))
            })
    })
}

fn capture_holes(near: &Match<'_>) -> Vec<(Span, String)> {
    let mut holes = Vec::new();
    for capture in &near.captures {
        let hole = match (capture.is_many, capture.name) {
            (true, name) => format!("{ANY_RUN}{name}"),
            (false, "") => "$_".to_owned(),
            (false, name) => format!("${name}"),
        };
        holes.extend(capture.span.map(|span| (span, hole)));
    }
    holes
}

fn block_holes(near: &Match<'_>, syntax: &Syntax) -> Vec<(Span, String)> {
    let tree = &syntax.tree;
    let profile = &syntax.language().profile().pattern;
    let mut told: Vec<_> = near
        .captures
        .iter()
        .filter_map(|capture| capture.span)
        .collect();
    told.extend(near.differences.iter().map(|one| one.span));
    told.extend(
        near.unsaid
            .iter()
            .filter(|(part, _)| part.freedom.is_some())
            .map(|&(_, span)| span),
    );
    let blocks = tree
        .nodes()
        .filter(|&node| near.span.contains(tree.span(node)) && profile.is_block(syntax.name(node)));
    let mut contents: Vec<_> = blocks
        .filter_map(|block| tree.span_of_run(&(block.next()..tree.jump(block))))
        .collect();
    contents.retain(|&inner| {
        inner != near.span
            && inner.range().len() > LONGEST_BLOCK
            && !told.iter().any(|&span| inner.contains(span))
    });
    contents
        .into_iter()
        .map(|inner| (inner, ANY_RUN.to_owned()))
        .collect()
}

/// The code of `whole` without its indentation, and with the outermost of the holes in it.
fn with_holes(whole: Span, mut holes: Vec<(Span, String)>, text: &str) -> String {
    holes.sort_by_key(|(span, _)| (span.start, Reverse(span.end)));
    let mut pattern = String::new();
    let mut copied = whole.start;
    for (span, hole) in holes {
        if span.start >= copied && whole.contains(span) {
            let between = Span {
                start: copied,
                end: span.start,
            }
            .of(text);
            let goes_on_run =
                hole == ANY_RUN && pattern.ends_with(ANY_RUN) && between.trim() == ",";
            if !goes_on_run {
                pattern += between;
                pattern += &hole;
            }
            copied = span.end;
        }
    }
    pattern += Span {
        start: copied,
        ..whole
    }
    .of(text);
    let lines = Lines::of(text);
    let first_line = lines.span(lines.line_at(whole.start)).of(text);
    let indentation = &first_line[..first_line.len() - first_line.trim_start().len()];
    pattern.replace(&format!("\n{indentation}"), "\n")
}
