//! The text of `arbo explain`.

use std::fmt::Write;

use miette::Severity;

use super::{Context, Excerpt, Mark, Message, Painter, brief, printable};
use crate::language::{Concrete, Node};
use crate::pattern::{Guard, Match, Part, Reading};
use crate::search::{CompiledPatterns, Departure, Examined, Wanted};
use crate::source::{Lines, SourceFile};
use crate::tree::{Span, Term};

/// Deeper lines are indented no further, or a deep tree's text would be quadratic.
const DEPTH_SHOWN: usize = 60;

fn indent(depth: usize) -> String {
    "  ".repeat(depth.min(DEPTH_SHOWN))
}

pub fn readings(compiled: &CompiledPatterns, pattern: &str) -> String {
    let language = compiled.language;
    if let Some(error) = compiled.failure(0) {
        return format!(
            "{language}: no reading. At byte {}, {}.\n\n",
            error.range.start, error.label
        );
    }
    let mut text = String::new();
    for (index, reading) in compiled.readings.iter().enumerate() {
        let run = if reading.pattern.run().is_some() {
            ", a run of siblings"
        } else {
            ""
        };
        let _ = writeln!(
            text,
            "{language}, reading {} of {}: {} ({}){run}",
            index + 1,
            compiled.readings.len(),
            reading.kind,
            reading.context
        );
        for stated in &reading.outline {
            let label = if stated.is_hole {
                stated.span.of(pattern).to_owned()
            } else {
                compiled.alphabet.display(stated.label)
            };
            let _ = writeln!(text, "{}{}", indent(stated.depth + 2), printable(&label));
        }
        let required: Vec<_> = reading
            .requirement
            .clauses
            .iter()
            .map(ToString::to_string)
            .collect();
        for (name, items) in [
            ("free", free_parts(compiled, reading)),
            ("also through imports", imported_names(reading)),
        ] {
            if !items.is_empty() {
                let _ = writeln!(text, "  {name}: {}", printable(&items.join(", ")));
            }
        }
        let _ = writeln!(
            text,
            "  required text: {}",
            if required.is_empty() {
                "none, so every file is parsed".into()
            } else {
                printable(&required.join(", ")).into_owned()
            }
        );
    }
    let _ = writeln!(
        text,
        "  engine: {}; the automaton has {} states\n",
        compiled.engine(),
        compiled.automaton.state_count()
    );
    text
}

fn free_parts(compiled: &CompiledPatterns, reading: &Reading) -> Vec<String> {
    let pattern = &reading.pattern;
    let mut names = Vec::new();
    for term in pattern.terms() {
        let name = match term {
            Term::Unordered { label, .. } => format!("more {}", compiled.alphabet.display(*label)),
            Term::Unsaid(part, inner) if reading.parts[part.0].takes != Part::SPELLING => {
                let first = std::iter::successors(Some(&pattern[*inner]), |term| match term {
                    Term::Sequence(terms) | Term::Choice(terms) => {
                        terms.first().map(|&first| &pattern[first])
                    }
                    _ => None,
                });
                match first.last() {
                    Some(Term::Node { label, .. })
                        if label.is_token() && pattern[*inner].operands().len() > 1 =>
                    {
                        format!("{} …", compiled.alphabet.display(*label))
                    }
                    Some(Term::Node { label, .. }) => compiled.alphabet.display(*label),
                    _ => "any node".to_owned(),
                }
            }
            _ => continue,
        };
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

fn imported_names(reading: &Reading) -> Vec<String> {
    let paths = reading.guards.iter().filter_map(|guard| match guard {
        Guard::Resolves { path, .. } => Some(path.join(".")),
        _ => None,
    });
    paths.collect()
}

pub fn verdict(
    compiled: &CompiledPatterns,
    examined: &Examined<'_>,
    file: &SourceFile,
    lines: &Lines<'_>,
) -> String {
    let name = file.path.to_string_lossy();
    let numbers: Vec<_> = examined
        .matches
        .iter()
        .take(10)
        .map(|found| (lines.line_at(found.span.start) + 1).to_string())
        .collect();
    let mut text = match examined.matches.len() {
        0 if compiled.file_filter.passes(file.source.code().as_bytes()) => {
            format!("{}: no match\n", printable(&name))
        }
        0 => format!(
            "{}: no match; it lacks the required text, so a search does not parse it\n",
            printable(&name)
        ),
        1 => format!("{}: 1 match, on line {}\n", printable(&name), numbers[0]),
        count => format!(
            "{}: {count} matches, on lines {}{}\n",
            printable(&name),
            numbers.join(", "),
            if count > numbers.len() { ", …" } else { "" }
        ),
    };
    if let Some(error) = examined
        .syntax()
        .concrete
        .nodes()
        .find(|node| node.is_error() || node.is_missing())
    {
        let _ = writeln!(
            text,
            "It has syntax errors, the first on line {}. Code near them may not match.",
            lines.line_at(error.span().start) + 1
        );
    }
    text
}

pub fn nearest_miss(
    file: &SourceFile,
    lines: &Lines<'_>,
    found: &Match<'_>,
    painter: Painter,
) -> String {
    let title = format!(
        "the nearest miss is on line {}, {}",
        lines.line_at(found.span.start) + 1,
        super::difference::distance(found)
    );
    let excerpt = super::pretty::excerpt_of(
        found,
        None,
        &file.path.to_string_lossy(),
        lines,
        Context::default(),
    );
    painter
        .paint(&Message {
            severity: Severity::Advice,
            title,
            excerpt: Some(excerpt),
            help: None,
        })
        .trim_end()
        .to_owned()
        + "\n"
}

pub fn on_line(
    pattern: &str,
    file: &SourceFile,
    lines: &Lines<'_>,
    line: usize,
    matches: &[Match<'_>],
    departure: Option<Departure>,
    painter: Painter,
) -> String {
    let (number, name) = (line + 1, file.path.to_string_lossy());
    let excerpt = |span: Span, label: String| {
        Some(Excerpt::new(
            &name,
            lines,
            vec![Mark {
                span,
                label: Some(label),
            }],
            Context::default(),
        ))
    };
    if let Some(found) = matches
        .iter()
        .find(|found| lines.line_at(found.span.start) == line)
    {
        let unsaid = found.unsaid.iter().map(|&(part, span)| {
            let is_name = part.takes == Part::SPELLING;
            Mark {
                span,
                label: Some(
                    if is_name {
                        "through an import"
                    } else {
                        "left unsaid"
                    }
                    .to_owned(),
                ),
            }
        });
        let marks = [Mark {
            span: found.span,
            label: None,
        }]
        .into_iter()
        .chain(unsaid)
        .collect();
        let excerpt = Some(Excerpt::new(&name, lines, marks, Context::default()));
        return painter.paint(&Message {
            severity: Severity::Advice,
            title: format!("line {number} matches"),
            excerpt,
            help: None,
        });
    }
    let Some(Departure {
        fault,
        found,
        wanted,
    }) = departure
    else {
        return match matches
            .iter()
            .find(|found| found.span.overlaps(lines.span(line)))
        {
            Some(found) => format!(
                "Line {number} is inside the match that begins on line {}.\n",
                lines.line_at(found.span.start) + 1
            ),
            None => format!("No code begins on line {number}.\n"),
        };
    };
    let code = brief(fault.of(lines.text()));
    let reason = match (&wanted, found) {
        (Wanted::End, _) => format!("the pattern has nothing for `{code}`"),
        (Wanted::Code(part) | Wanted::Same(part), None) => {
            format!(
                "this has nothing for the pattern's `{}`",
                brief(part.of(pattern))
            )
        }
        (Wanted::Code(part), Some(kind)) => {
            format!(
                "`{code}` ({kind}) where the pattern has `{}`",
                brief(part.of(pattern))
            )
        }
        (Wanted::Same(hole), _) => {
            format!(
                "`{code}` is not what `{}` stands for earlier in the match",
                hole.of(pattern)
            )
        }
        (Wanted::Guard(Guard::Resolves { path, .. }), _) => {
            format!("the imports do not make `{code}` mean `{}`", path.join("."))
        }
        (Wanted::Guard(Guard::Quoted(opening)), _) => {
            format!("--exact wants a string that begins with {opening}")
        }
        (Wanted::Guard(Guard::Is(kind)), _) => format!("`{code}` is no {kind}"),
        (Wanted::Guard(Guard::NotApart), kind) => {
            format!(
                "the pattern is read as an expression; for this, add --as {}",
                kind.unwrap_or_default()
            )
        }
    };
    let help = matches!(wanted, Wanted::End)
        .then(|| "Lists are never free. Write `$$$` where more may follow.".to_owned());
    let first_line = Span {
        end: fault.end.min(lines.span(lines.line_at(fault.start)).end),
        ..fault
    };
    painter.paint(&Message {
        severity: Severity::Warning,
        title: format!("line {number} does not match"),
        excerpt: excerpt(first_line, reason),
        help,
    })
}

/// The parser's tree, or only the nodes that touch one line. Parsed macro arguments stand in place of their tokens.
pub fn tree(concrete: &Concrete, lines: &Lines<'_>, only_line: Option<usize>) -> String {
    let mut grafts = rustc_hash::FxHashMap::<_, Vec<Node<'_>>>::default();
    for root in concrete.grafts() {
        grafts
            .entry(root.parent().map(|tree| tree.id))
            .or_default()
            .push(root);
    }
    let (mut text, mut pending) = (String::new(), vec![(concrete.root(), 0)]);
    while let Some((node, depth)) = pending.pop() {
        let (span, field) = (
            node.span(),
            node.field()
                .map(|field| format!("{field}: "))
                .unwrap_or_default(),
        );
        if only_line.is_some_and(|line| !span.overlaps(lines.span(line))) {
            continue;
        }
        let (start, end) = (lines.place(span.start), lines.place(span.end));
        let kind = if node.is_named() || node.is_missing() {
            node.kind().to_owned()
        } else {
            format!("'{}'", node.kind())
        };
        let code = if node.is_leaf() && node.is_named() {
            format!(" `{}`", brief(span.of(lines.text())))
        } else {
            String::new()
        };
        let _ = writeln!(
            text,
            "{}{field}{kind}{code}  {}:{}-{}:{}",
            indent(depth),
            start.line + 1,
            start.column + 1,
            end.line + 1,
            end.column + 1
        );
        let parsed = grafts.remove(&Some(node.id)).unwrap_or_default();
        let is_replaced = |child: &Node<'_>| {
            parsed
                .get(parsed.partition_point(|root| root.span().end <= child.span().start))
                .is_some_and(|root| root.span().contains(child.span()))
        };
        let mut children: Vec<_> = node
            .children()
            .filter(|child| !is_replaced(child))
            .chain(parsed.iter().copied())
            .collect();
        children.sort_by_key(|child| child.span().start);
        pending.extend(children.into_iter().rev().map(|child| (child, depth + 1)));
    }
    text
}
