//! YAML values that remember where they stand, so that every error can point into the file.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use saphyr_parser::{Event, Parser, ScalarStyle};

use super::RuleError;
use super::error::{YamlFile, nearest};
use crate::limit::{ADVICE, YAML_DEPTH, YAML_VALUES};
use crate::source::read_text;
use crate::tree::Span;

#[derive(Clone, Debug)]
pub struct Yaml {
    file: Arc<YamlFile>,
    span: Span,
    value: Arc<Value>,
    /// With aliases expanded: how many values it holds, and how deep they nest.
    size: usize,
    depth: usize,
}

#[derive(Debug)]
enum Value {
    Null,
    Text { text: String, is_plain: bool },
    List(Vec<Yaml>),
    Map(Vec<(Yaml, Yaml)>),
}

pub type Result<T> = std::result::Result<T, RuleError>;

pub fn read(path: &Path) -> Result<Vec<Yaml>> {
    parse(path, read_text(path).map_err(RuleError::unreadable)?)
}

/// The documents that are not empty.
pub fn parse(path: &Path, text: String) -> Result<Vec<Yaml>> {
    let file = Arc::new(YamlFile {
        path: path.to_owned(),
        text,
    });
    // The parser counts characters.
    let starts: Vec<_> = if file.text.is_ascii() {
        Vec::new()
    } else {
        file.text.char_indices().map(|(offset, _)| offset).collect()
    };
    let offset = |index: usize| {
        if starts.is_empty() {
            index.min(file.text.len())
        } else {
            starts.get(index).copied().unwrap_or(file.text.len())
        }
    };
    let leaf = |span, value| Yaml {
        file: Arc::clone(&file),
        span,
        value: Arc::new(value),
        size: 1,
        depth: 1,
    };
    let (mut documents, mut anchors, mut open) = (
        Vec::new(),
        HashMap::new(),
        Vec::<(Span, usize, Vec<Yaml>)>::new(),
    );
    for event in Parser::new_from_str(&file.text) {
        let (event, marks) = event.map_err(|error| {
            let help = "Check the indentation, and quote a value that holds `: ` or begins with punctuation.";
            leaf(Span::empty_at(offset(error.marker().index()) as u32), Value::Null)
                .error(format!("this is not YAML: {}", error.info()), help)
        })?;
        let span = Span::new(offset(marks.start.index()), offset(marks.end.index()));
        let (node, anchor) = match event {
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                open.push((span, anchor, Vec::new()));
                (Yaml {
                    depth: open.len(),
                    ..leaf(span, Value::Null)
                })
                .check_limits()?;
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some((start, anchor, items)) = open.pop() else {
                    continue;
                };
                let (size, depth) = (
                    1 + items.iter().map(|item| item.size).sum::<usize>(),
                    1 + items.iter().map(|item| item.depth).max().unwrap_or(0),
                );
                let span = items.first().map_or(start, |first| Span {
                    start: start.start,
                    end: first.span.end.max(start.end),
                });
                (
                    Yaml {
                        size,
                        depth,
                        ..leaf(
                            span,
                            if event == Event::SequenceEnd {
                                Value::List(items)
                            } else {
                                entries(items)?
                            },
                        )
                    },
                    anchor,
                )
            }
            Event::Scalar(text, ScalarStyle::Plain, anchor, _)
                if matches!(&*text, "" | "~" | "null") && span.of(&file.text) != "null" =>
            {
                (leaf(span, Value::Null), anchor)
            }
            Event::Scalar(text, style, anchor, _) => (
                leaf(
                    span,
                    Value::Text {
                        text: text.into_owned(),
                        is_plain: style == ScalarStyle::Plain,
                    },
                ),
                anchor,
            ),
            Event::Alias(anchor) => (
                anchors.get(&anchor).cloned().ok_or_else(|| {
                    leaf(span, Value::Null).error(
                        "an alias inside its own anchor",
                        "For a rule that refers to itself, use `matches`.",
                    )
                })?,
                0,
            ),
            _ => continue,
        };
        node.check_limits()?;
        anchors.extend((anchor > 0).then(|| (anchor, node.clone())));
        match open.last_mut() {
            Some((_, _, items)) => items.push(node),
            None => documents.extend((!node.is_null()).then_some(node)),
        }
    }
    Ok(documents)
}

fn entries(items: Vec<Yaml>) -> Result<Value> {
    let (mut entries, mut merged, mut seen) =
        (Vec::new(), Vec::new(), std::collections::HashSet::new());
    for pair in items.chunks_exact(2) {
        match pair[0].key() {
            "<<" => pair[1].one_or_many().iter().try_for_each(|map| {
                map.entries()
                    .map(|inherited| merged.extend_from_slice(inherited))
            })?,
            key if !seen.insert(key.to_owned()) => {
                return Err(pair[0].error(
                    format!("`{key}` is given twice"),
                    "Keep one. For two conditions of the same sort, list them under `all`.",
                ));
            }
            _ => entries.push((pair[0].clone(), pair[1].clone())),
        }
    }
    entries.extend(
        merged
            .into_iter()
            .filter(|(key, _)| seen.insert(key.key().to_owned())),
    );
    Ok(Value::Map(entries))
}

impl Yaml {
    fn check_limits(&self) -> Result<()> {
        let (limit, help) = match (self.depth > YAML_DEPTH.get(), self.size > YAML_VALUES.get()) {
            (true, _) => (
                format!("nests more than {YAML_DEPTH} deep"),
                "Move the inner parts to `utils`",
            ),
            (_, true) => (
                format!("has more than {YAML_VALUES} values once its aliases are expanded"),
                "Share parts through `utils` and `matches` instead",
            ),
            _ => return Ok(()),
        };
        Err(self.error(
            format!("this YAML {limit}"),
            format!("{help}, or: {ADVICE}."),
        ))
    }

    pub fn path(&self) -> &Path {
        &self.file.path
    }

    pub fn error(&self, message: impl Into<String>, help: impl Into<String>) -> RuleError {
        RuleError {
            place: Some((Arc::clone(&self.file), self.span)),
            ..RuleError::new(message, help)
        }
    }

    /// An error in a part of this text. Escapes or folding may hide the part; then it points at the whole.
    pub fn error_within(
        &self,
        part: std::ops::Range<usize>,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> RuleError {
        let (text, written) = (self.key(), self.span.of(&self.file.text));
        let line_start = text
            .get(..part.start)
            .and_then(|before| before.rfind('\n'))
            .map_or(0, |end| end + 1);
        let line = text[line_start..].lines().next().unwrap_or_default();
        let start = written
            .find(line)
            .filter(|_| !line.is_empty())
            .map(|offset| self.span.start as usize + offset);
        let span = start.map_or(self.span, |start| {
            Span::new(
                start + (part.start - line_start).min(line.len()),
                start + (part.end - line_start).min(line.len()),
            )
        });
        Self {
            span,
            ..self.clone()
        }
        .error(message, help)
    }

    pub fn unknown<'a>(&self, what: &str, known: impl IntoIterator<Item = &'a str>) -> RuleError {
        self.error(
            format!("unknown {what} `{}`", self.key()),
            nearest(self.key(), known),
        )
    }

    fn is_null(&self) -> bool {
        matches!(&*self.value, Value::Null)
    }

    /// The text of a scalar, and otherwise nothing.
    pub fn key(&self) -> &str {
        self.text().unwrap_or_default()
    }

    pub fn text(&self) -> Result<&str> {
        match &*self.value {
            Value::Text { text, .. } => Ok(text),
            _ => Err(self.error(
                "this must be text",
                "Put it in quotes if it holds `: `, or begins with a bracket or `#`.",
            )),
        }
    }

    pub fn is_map(&self) -> bool {
        matches!(&*self.value, Value::Map(_))
    }

    pub fn number(&self) -> Result<i64> {
        self.key()
            .parse()
            .map_err(|_| self.error("this must be a whole number", "Write one, such as 2."))
    }

    pub fn flag(&self) -> Result<bool> {
        match self.key().to_ascii_lowercase().as_str() {
            "true" | "yes" | "on" => Ok(true),
            "false" | "no" | "off" => Ok(false),
            _ => Err(self.error("this must be true or false", "Write one of the two.")),
        }
    }

    pub fn list(&self) -> Result<&[Self]> {
        match &*self.value {
            Value::List(items) => Ok(items),
            _ => Err(self.error("this must be a list", "Begin each item with `- `.")),
        }
    }

    pub fn one_or_many(&self) -> &[Self] {
        self.list().unwrap_or(std::slice::from_ref(self))
    }

    pub fn entries(&self) -> Result<&[(Self, Self)]> {
        match &*self.value {
            Value::Map(entries) => Ok(entries),
            _ => Err(self.error(
                "this must be keys with values",
                "Write `key: value` lines, indented alike.",
            )),
        }
    }

    /// The value of a key, unless it is empty or null.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let Value::Map(entries) = &*self.value else {
            return None;
        };
        let is_null = |value: &Self| {
            value.is_null()
                || (key != "pattern"
                    && matches!(&*value.value, Value::Text { text, is_plain: true } if text == "null"))
        };
        entries
            .iter()
            .find(|(known, _)| known.key() == key)
            .map(|(_, value)| value)
            .filter(|value| !is_null(value))
    }

    pub fn require(&self, key: &str) -> Result<&Self> {
        self.entries()?;
        self.get(key).ok_or_else(|| {
            self.error(
                format!("`{key}` is missing or empty"),
                format!("Add `{key}:` with a value."),
            )
        })
    }

    pub fn optional_text(&self, key: &str) -> Result<Option<&str>> {
        self.get(key).map(Self::text).transpose()
    }

    /// The entries under a key that may be absent.
    pub fn entries_of(&self, key: &str) -> Result<&[(Self, Self)]> {
        self.get(key).map_or(Ok(&[]), Self::entries)
    }

    pub fn items_of(&self, key: &str) -> &[Self] {
        self.get(key).map_or(&[], Self::one_or_many)
    }

    pub fn allow_only(&self, keys: &[&str]) -> Result<()> {
        match self
            .entries()?
            .iter()
            .find(|(key, _)| !keys.contains(&key.key()))
        {
            Some((key, _)) => Err(key.unknown("key", keys.iter().copied())),
            None => Ok(()),
        }
    }

    pub fn to_json(&self) -> serde_json::Value {
        match &*self.value {
            Value::Null => serde_json::Value::Null,
            Value::Text { text, is_plain } => serde_json::from_str(text)
                .ok()
                .filter(|_| *is_plain)
                .unwrap_or_else(|| text.as_str().into()),
            Value::List(items) => items.iter().map(Self::to_json).collect(),
            Value::Map(entries) => entries
                .iter()
                .map(|(key, value)| (key.key(), value.to_json()))
                .collect(),
        }
    }
}
