//! From the events of a YAML parser to values.

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::Arc;

use saphyr_parser::{Event, Parser, ScalarStyle, ScanError};

use super::value::{Content, Yaml};
use crate::limit::{ADVICE, YAML_DEPTH, YAML_VALUES};
use crate::rule::error::{Result, RuleError, YamlFile};
use crate::tree::Span;

/// The parser's number for the anchor of a value that has none.
const NO_ANCHOR: usize = 0;

/// The documents of a text that are not empty.
pub fn parse(path: &Path, text: String) -> Result<Vec<Yaml>> {
    let path = path.to_owned();
    let file = Arc::new(YamlFile { path, text });
    let offsets = ByteOffsets::new(&file.text);
    let mut builder = DocumentBuilder {
        file: &file,
        documents: Vec::new(),
        anchors: HashMap::new(),
        open: Vec::new(),
    };
    for event in Parser::new_from_str(&file.text) {
        let (event, marks) = event.map_err(|error| syntax_error(&error, &file, &offsets))?;
        let start = offsets.of(marks.start.index());
        let end = offsets.of(marks.end.index());
        builder.take(event, Span::new(start, end))?;
    }
    Ok(builder.documents)
}

fn syntax_error(error: &ScanError, file: &Arc<YamlFile>, offsets: &ByteOffsets) -> RuleError {
    let message = format!("this is not YAML: {}", error.info());
    let help =
        "Check the indentation, and quote a value that holds `: ` or begins with punctuation.";
    let offset = offsets.of(error.marker().index());
    RuleError::new(message, help).at(file, Span::empty_at(offset as u32))
}

/// The parser counts characters, and spans count bytes.
struct ByteOffsets {
    /// The offset of each character. It is empty for ASCII, where the two counts agree.
    starts: Vec<usize>,
    length: usize,
}

impl ByteOffsets {
    fn new(text: &str) -> Self {
        let starts = if text.is_ascii() {
            Vec::new()
        } else {
            text.char_indices().map(|(offset, _)| offset).collect()
        };
        let length = text.len();
        Self { starts, length }
    }

    fn of(&self, character: usize) -> usize {
        if self.starts.is_empty() {
            return character.min(self.length);
        }
        self.starts.get(character).copied().unwrap_or(self.length)
    }
}

/// A list or a map whose end has not come yet.
struct OpenCollection {
    start: Span,
    anchor: usize,
    /// In a map, keys and values alternate.
    items: Vec<Yaml>,
}

struct DocumentBuilder<'f> {
    file: &'f Arc<YamlFile>,
    documents: Vec<Yaml>,
    anchors: HashMap<usize, Yaml>,
    /// The collections around the next value, outermost first.
    open: Vec<OpenCollection>,
}

impl DocumentBuilder<'_> {
    fn take(&mut self, event: Event<'_>, span: Span) -> Result<()> {
        match event {
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                self.open_collection(span, anchor)
            }
            Event::SequenceEnd => self.close_collection(|items| Ok(Content::List(items))),
            Event::MappingEnd => self.close_collection(map_of),
            Event::Scalar(text, style, anchor, _) => {
                let content = self.scalar(text.into_owned(), style, span);
                self.add(Yaml::new(self.file, span, content), anchor)
            }
            Event::Alias(anchor) => self.add_alias(anchor, span),
            _ => Ok(()),
        }
    }

    /// A written `null` stays text, since it may be a pattern. [`Yaml::get`] decides.
    fn scalar(&self, text: String, style: ScalarStyle, span: Span) -> Content {
        let is_plain = style == ScalarStyle::Plain;
        let means_null = is_plain && matches!(text.as_str(), "" | "~" | "null");
        if means_null && span.of(&self.file.text) != "null" {
            Content::Null
        } else {
            Content::Text { text, is_plain }
        }
    }

    fn open_collection(&mut self, start: Span, anchor: usize) -> Result<()> {
        self.open.push(OpenCollection {
            start,
            anchor,
            items: Vec::new(),
        });
        if self.open.len() > YAML_DEPTH.get() {
            return Err(too_deep().at(self.file, start));
        }
        Ok(())
    }

    fn close_collection(&mut self, content_of: fn(Vec<Yaml>) -> Result<Content>) -> Result<()> {
        let Some(collection) = self.open.pop() else {
            return Ok(());
        };
        let items = collection.items;
        let size: usize = items.iter().map(|item| item.size).sum();
        let depth = items.iter().map(|item| item.depth).max().unwrap_or(0);
        // An error about a collection points at no more than its first item.
        let mut span = collection.start;
        if let Some(first) = items.first() {
            span.end = span.end.max(first.span.end);
        }
        let mut value = Yaml::new(self.file, span, content_of(items)?);
        value.size += size;
        value.depth += depth;
        self.add(value, collection.anchor)
    }

    fn add_alias(&mut self, anchor: usize, span: Span) -> Result<()> {
        let Some(value) = self.anchors.get(&anchor) else {
            let error = RuleError::new(
                "an alias inside its own anchor",
                "For a rule that refers to itself, use `matches`.",
            );
            return Err(error.at(self.file, span));
        };
        self.add(value.clone(), NO_ANCHOR)
    }

    /// Adds a finished value to the collection around it, or else to the documents.
    fn add(&mut self, value: Yaml, anchor: usize) -> Result<()> {
        if value.depth > YAML_DEPTH.get() {
            return Err(too_deep().at(self.file, value.span));
        }
        if value.size > YAML_VALUES.get() {
            return Err(too_large().at(self.file, value.span));
        }
        if anchor != NO_ANCHOR {
            self.anchors.insert(anchor, value.clone());
        }
        if let Some(collection) = self.open.last_mut() {
            collection.items.push(value);
        } else if !value.is_null() {
            self.documents.push(value);
        }
        Ok(())
    }
}

fn too_deep() -> RuleError {
    RuleError::new(
        format!("this YAML nests more than {YAML_DEPTH} deep"),
        format!("Move the inner parts to `utils`, or: {ADVICE}."),
    )
}

fn too_large() -> RuleError {
    RuleError::new(
        format!("this YAML has more than {YAML_VALUES} values once its aliases are expanded"),
        format!("Share parts through `utils` and `matches` instead, or: {ADVICE}."),
    )
}

/// Pairs keys with values. The maps under `<<` supply the keys that the map itself lacks.
fn map_of(items: Vec<Yaml>) -> Result<Content> {
    let mut entries = Vec::new();
    let mut inherited = Vec::new();
    let mut seen = HashSet::new();
    let mut items = items.into_iter();
    while let (Some(key), Some(value)) = (items.next(), items.next()) {
        if key.as_str() == "<<" {
            for map in value.one_or_many() {
                inherited.extend_from_slice(map.entries()?);
            }
        } else if seen.insert(key.as_str().to_owned()) {
            entries.push((key, value));
        } else {
            return Err(key.error(
                format!("`{}` is given twice", key.as_str()),
                "Keep one. For two conditions of the same sort, list them under `all`.",
            ));
        }
    }
    for (key, value) in inherited {
        if seen.insert(key.as_str().to_owned()) {
            entries.push((key, value));
        }
    }
    Ok(Content::Map(entries))
}
