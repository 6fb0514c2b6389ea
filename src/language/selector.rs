//! How a profile names nodes: `kind`, `'token'`, `parent > child` or `parent.field`, with `*` for any.

use serde::Deserialize;

use super::Node;

#[derive(Debug, Deserialize)]
#[serde(from = "String")]
pub(crate) struct Selector {
    pub parent: Option<String>,
    pub field: Option<String>,
    /// The kind, and whether it is a named one.
    pub kind: Option<(String, bool)>,
}

impl From<String> for Selector {
    fn from(text: String) -> Self {
        let some = |name: &str| (name != "*").then(|| name.to_owned());
        let kind = |name: &str| match name
            .strip_prefix('\'')
            .and_then(|rest| rest.strip_suffix('\''))
        {
            Some(token) => Some((token.to_owned(), false)),
            None => some(name).map(|name| (name, true)),
        };
        if !text.contains(|c: char| c.is_alphabetic() || c == '\'') {
            Self {
                parent: None,
                field: None,
                kind: Some((text, false)),
            }
        } else if let Some((parent, child)) = text.split_once(" > ") {
            Self {
                parent: some(parent),
                field: None,
                kind: kind(child),
            }
        } else if let Some((parent, field)) = text.split_once('.') {
            Self {
                parent: some(parent),
                field: some(field),
                kind: None,
            }
        } else {
            Self {
                parent: None,
                field: None,
                kind: kind(&text),
            }
        }
    }
}

#[derive(Debug, Default, Deserialize)]
pub struct Selectors(pub(crate) Vec<Selector>);

impl Selectors {
    /// Whether some selector is about this named kind.
    pub fn names(&self, kind: &str) -> bool {
        self.0.iter().any(|selector| {
            selector
                .kind
                .as_ref()
                .is_some_and(|(name, named)| *named && name == kind)
        })
    }

    pub fn select(&self, node: Node<'_>) -> bool {
        self.0.iter().any(|selector| {
            selector
                .kind
                .as_ref()
                .is_none_or(|(kind, named)| node.kind() == kind && node.is_named() == *named)
                && selector
                    .field
                    .as_deref()
                    .is_none_or(|field| node.field() == Some(field))
                && selector
                    .parent
                    .as_ref()
                    .is_none_or(|kind| node.parent().is_some_and(|parent| parent.kind() == kind))
        })
    }
}
