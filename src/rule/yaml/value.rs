//! YAML values that remember where they stand.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use crate::rule::error::{Result, RuleError, YamlFile, nearest};
use crate::tree::Span;

/// A value and its place. Clones share the content, so an alias costs no copy.
#[derive(Clone, Debug)]
pub struct Yaml {
    file: Arc<YamlFile>,
    pub(super) span: Span,
    content: Arc<Content>,
    /// How many values it holds once aliases are expanded, counting itself.
    pub(super) size: usize,
    /// How deep those values nest.
    pub(super) depth: usize,
}

#[derive(Debug)]
pub(super) enum Content {
    Null,
    /// A scalar. It is plain if it has no quotes and is no block.
    Text {
        text: String,
        is_plain: bool,
    },
    List(Vec<Yaml>),
    Map(Vec<(Yaml, Yaml)>),
}

/// The place of a value, and errors that point at it.
impl Yaml {
    pub(super) fn new(file: &Arc<YamlFile>, span: Span, content: Content) -> Self {
        Self {
            file: Arc::clone(file),
            span,
            content: Arc::new(content),
            size: 1,
            depth: 1,
        }
    }

    pub fn path(&self) -> &Path {
        &self.file.path
    }

    pub fn error(&self, message: impl Into<String>, help: impl Into<String>) -> RuleError {
        RuleError::new(message, help).at(&self.file, self.span)
    }

    /// An error in a part of this text. If escapes or folding hide the part, the error points at the
    /// whole.
    pub fn error_within(
        &self,
        part: Range<usize>,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> RuleError {
        let span = self.span_of(part).unwrap_or(self.span);
        RuleError::new(message, help).at(&self.file, span)
    }

    /// Where the file has a part of this text, up to the end of the part's first line.
    fn span_of(&self, part: Range<usize>) -> Option<Span> {
        let text = self.as_str();
        let before = text.get(..part.start).unwrap_or_default();
        let line_start = before.rfind('\n').map_or(0, |end| end + 1);
        let line = text[line_start..].lines().next()?;
        if line.is_empty() {
            return None;
        }
        let written = self.span.of(&self.file.text);
        let line_in_file = self.span.start as usize + written.find(line)?;
        let in_file = |offset: usize| line_in_file + (offset - line_start).min(line.len());
        Some(Span::new(in_file(part.start), in_file(part.end)))
    }

    /// The error for a name that is none of the `known` ones. `what` says what it should name.
    pub fn unknown<'a>(&self, what: &str, known: impl IntoIterator<Item = &'a str>) -> RuleError {
        let name = self.as_str();
        self.error(format!("unknown {what} `{name}`"), nearest(name, known))
    }
}

/// Reading the value itself.
impl Yaml {
    pub(super) fn is_null(&self) -> bool {
        matches!(&*self.content, Content::Null)
    }

    fn is_written_null(&self) -> bool {
        matches!(&*self.content, Content::Text { text, is_plain: true } if text == "null")
    }

    pub fn is_map(&self) -> bool {
        matches!(&*self.content, Content::Map(_))
    }

    /// The text of a scalar. Any other value reads as empty.
    pub fn as_str(&self) -> &str {
        match &*self.content {
            Content::Text { text, .. } => text,
            _ => "",
        }
    }

    pub fn text(&self) -> Result<&str> {
        match &*self.content {
            Content::Text { text, .. } => Ok(text),
            _ => Err(self.error(
                "this must be text",
                "Put it in quotes if it holds `: `, or begins with a bracket or `#`.",
            )),
        }
    }

    pub fn number(&self) -> Result<i64> {
        self.as_str()
            .parse()
            .map_err(|_| self.error("this must be a whole number", "Write one, such as 2."))
    }

    fn flag(&self) -> Result<bool> {
        match self.as_str().to_ascii_lowercase().as_str() {
            "true" | "yes" | "on" => Ok(true),
            "false" | "no" | "off" => Ok(false),
            _ => Err(self.error("this must be true or false", "Write one of the two.")),
        }
    }

    pub fn list(&self) -> Result<&[Self]> {
        match &*self.content {
            Content::List(items) => Ok(items),
            _ => Err(self.error("this must be a list", "Begin each item with `- `.")),
        }
    }

    /// The items of a list. Any other value is a list of one.
    pub fn one_or_many(&self) -> &[Self] {
        match &*self.content {
            Content::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn entries(&self) -> Result<&[(Self, Self)]> {
        match &*self.content {
            Content::Map(entries) => Ok(entries),
            _ => Err(self.error(
                "this must be keys with values",
                "Write `key: value` lines, indented alike.",
            )),
        }
    }

    pub fn to_json(&self) -> serde_json::Value {
        match &*self.content {
            Content::Null => serde_json::Value::Null,
            Content::Text { text, is_plain } => {
                if *is_plain && let Ok(value) = serde_json::from_str(text) {
                    return value;
                }
                text.as_str().into()
            }
            Content::List(items) => items.iter().map(Self::to_json).collect(),
            Content::Map(entries) => entries
                .iter()
                .map(|(key, value)| (key.as_str(), value.to_json()))
                .collect(),
        }
    }
}

/// Reading the keys of a map.
impl Yaml {
    fn value_of(&self, key: &str) -> Option<&Self> {
        let Content::Map(entries) = &*self.content else {
            return None;
        };
        let (_, value) = entries.iter().find(|(known, _)| known.as_str() == key)?;
        Some(value)
    }

    /// Whether the key is written, even if it has no value.
    pub fn has_key(&self, key: &str) -> bool {
        self.value_of(key).is_some()
    }

    /// The value of a key, unless it is empty or null. As a `pattern`, the word `null` is code.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let value = self.value_of(key)?;
        if value.is_null() || (value.is_written_null() && key != "pattern") {
            return None;
        }
        Some(value)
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

    pub fn optional_string(&self, key: &str) -> Result<Option<String>> {
        Ok(self.optional_text(key)?.map(str::to_owned))
    }

    pub fn optional_number(&self, key: &str) -> Result<Option<i64>> {
        self.get(key).map(Self::number).transpose()
    }

    pub fn optional_flag(&self, key: &str) -> Result<Option<bool>> {
        self.get(key).map(Self::flag).transpose()
    }

    /// The entries under a key that may be absent.
    pub fn entries_of(&self, key: &str) -> Result<&[(Self, Self)]> {
        self.get(key).map_or(Ok(&[]), Self::entries)
    }

    /// The items under a key that may be absent.
    pub fn items_of(&self, key: &str) -> &[Self] {
        self.get(key).map_or(&[], Self::one_or_many)
    }

    /// The keys that are not among the `known` ones.
    pub fn keys_outside(&self, known: &[&str]) -> Result<Vec<&Self>> {
        let keys = self.entries()?.iter().map(|(key, _)| key);
        Ok(keys.filter(|key| !known.contains(&key.as_str())).collect())
    }

    pub fn allow_only(&self, known: &[&str]) -> Result<()> {
        match self.keys_outside(known)?.first() {
            Some(key) => Err(key.unknown("key", known.iter().copied())),
            None => Ok(()),
        }
    }

    /// Some values have a short form, and a long one that is a map with the short form under `main`
    /// and perhaps some `options`. This gives the short form of either.
    pub fn short_form(&self, main: &str, options: &[&str]) -> Result<&Self> {
        if !self.is_map() {
            return Ok(self);
        }
        self.allow_only(&[&[main], options].concat())?;
        self.require(main)
    }
}
