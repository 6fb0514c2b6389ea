//! JSON with ast-grep's field names and units. `docs/json.md` is the reference.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::Serialize;

use super::text::window;
use super::{Finding, Format, Reporter, difference};
use crate::rule::Violation;
use crate::source::{Lines, Place, SourceFile};
use crate::tree::Span;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Record<'a> {
    #[serde(flatten)]
    node: Node<'a>,
    file: Cow<'a, str>,
    lines: &'a str,
    char_count: CharCount,
    #[serde(skip_serializing_if = "Option::is_none")]
    replacement: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    replacement_offsets: Option<std::ops::Range<usize>>,
    language: &'static str,
    meta_variables: Captures<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pattern_index: Option<usize>,
    #[serde(flatten)]
    near: Option<Near<'a>>,
    #[serde(flatten)]
    rule: Option<RuleFields<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct RuleFields<'a> {
    rule_id: &'a str,
    severity: &'static str,
    note: Option<&'a str>,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    url: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    metadata: Option<&'a serde_json::Value>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    labels: Vec<Label<'a>>,
}

#[derive(Serialize)]
struct Near<'a> {
    distance: u32,
    edits: Vec<Edit<'a>>,
}

#[derive(Serialize)]
struct Edit<'a> {
    kind: &'static str,
    cost: u32,
    #[serde(flatten)]
    node: Node<'a>,
    pattern: &'a str,
    message: String,
}

#[derive(Serialize)]
struct Label<'a> {
    #[serde(flatten)]
    node: Node<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<&'a str>,
    style: &'static str,
}

#[derive(Serialize)]
struct Node<'a> {
    text: &'a str,
    range: Range,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Range {
    byte_offset: std::ops::Range<usize>,
    start: Place,
    end: Place,
}

impl Range {
    pub fn of(file: &SourceFile, lines: &Lines<'_>, span: Span) -> Self {
        Self {
            byte_offset: file.source.stored_range(span),
            start: lines.place(span.start),
            end: lines.place(span.end),
        }
    }
}

/// The characters of `lines` before and after the match.
#[derive(Serialize)]
struct CharCount {
    leading: usize,
    trailing: usize,
}

#[derive(Default, Serialize)]
struct Captures<'a> {
    single: BTreeMap<&'a str, Node<'a>>,
    multi: BTreeMap<&'a str, Vec<Node<'a>>>,
    transformed: BTreeMap<&'a str, &'a str>,
}

pub fn write(
    reporter: &Reporter,
    file: &SourceFile,
    lines: &Lines<'_>,
    matches: &[Finding<'_>],
    output: &mut dyn Write,
) -> io::Result<()> {
    let (mut buffer, separator) = (Vec::new(), reporter.frame().separator);
    for (index, found) in matches.iter().enumerate() {
        buffer.clear();
        if index > 0 {
            buffer.extend(separator.bytes());
        }
        serialise(
            reporter.format,
            &record(reporter, file, lines, found),
            &mut buffer,
        )?;
        output.write_all(&buffer)?;
    }
    Ok(())
}

pub(super) fn serialise(
    format: Format,
    record: &impl Serialize,
    buffer: &mut Vec<u8>,
) -> io::Result<()> {
    match format {
        Format::JsonPretty => serde_json::to_writer_pretty(&mut *buffer, record)?,
        _ => serde_json::to_writer(&mut *buffer, record)?,
    }
    buffer.extend((format == Format::JsonStream).then_some(b'\n'));
    Ok(())
}

fn record<'a>(
    reporter: &Reporter,
    file: &'a SourceFile,
    lines: &Lines<'a>,
    &Finding {
        found,
        edit,
        violation,
    }: &Finding<'a>,
) -> Record<'a> {
    let (text, span) = (lines.text(), found.span);
    let node = |span: Span| Node {
        text: span.of(text),
        range: Range::of(file, lines, span),
    };
    let mut captures = Captures::default();
    for capture in found.named_captures() {
        if capture.is_many {
            captures.multi.insert(
                capture.name,
                capture.nodes.iter().copied().map(node).collect(),
            );
        } else {
            captures
                .single
                .extend(capture.span.map(|span| (capture.name, node(span))));
        }
    }
    captures.transformed.extend(
        violation
            .iter()
            .flat_map(|violation| &violation.texts)
            .map(|(name, text)| (name.as_str(), text.as_str())),
    );
    let rule = violation.map(
        |Violation {
             rule,
             message,
             labels,
             ..
         }| {
            let labels = labels.iter().map(|label| {
                // A relation may name a whole class for each of its members.
                let text = window(text, label.span, Span::empty_at(label.span.start)).of(text);
                Label {
                    node: Node {
                        text,
                        ..node(label.span)
                    },
                    message: label.message.as_deref(),
                    style: if label.is_primary {
                        "primary"
                    } else {
                        "secondary"
                    },
                }
            });
            let (note, url, metadata) = (
                rule.note.as_deref(),
                rule.url.as_deref(),
                rule.metadata.as_ref(),
            );
            RuleFields {
                rule_id: &rule.id,
                severity: rule.severity.name(),
                note,
                message,
                url,
                metadata,
                labels: labels.collect(),
            }
        },
    );
    let ((first, last), (own_first, own_last)) =
        (reporter.context.around(lines, span), lines.around(span));
    // A long line is cut short, and then the context beyond it is left out too.
    let (head, tail) = (
        window(text, lines.span(own_first), span),
        window(text, lines.span(own_last), span),
    );
    let start = if head.start == lines.span(own_first).start {
        lines.span(first).start
    } else {
        head.start
    };
    let end = if tail.end == lines.span(own_last).end {
        lines.span(last).end
    } else {
        tail.end
    }
    .max(span.end);
    let char_count = CharCount {
        leading: lines.characters(Span {
            start,
            end: span.start,
        }),
        trailing: lines.characters(Span {
            start: span.end,
            end,
        }),
    };
    let edits = found.differences.iter().map(|one| Edit {
        kind: difference::name(one),
        cost: one.cost,
        node: node(one.span),
        pattern: difference::stated(found, one),
        message: difference::describe(found, one, text),
    });
    Record {
        near: reporter.is_near.then(|| Near {
            distance: found.distance(),
            edits: edits.collect(),
        }),
        node: node(span),
        file: file.path.to_string_lossy(),
        lines: Span { start, end }.of(text),
        char_count,
        replacement: edit.map(|edit| edit.text.as_str()),
        replacement_offsets: edit.map(|edit| file.source.stored_range(edit.span)),
        language: file.language.name(),
        meta_variables: captures,
        pattern_index: violation.is_none().then_some(found.pattern),
        rule,
    }
}
