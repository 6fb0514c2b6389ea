//! How a profile names nodes: `kind`, `'token'`, `parent > child` or `parent.field`. A `*` stands
//! for any name, and punctuation needs no quotes.

use serde::Deserialize;

/// A kind of node. The keyword `type` and a node called `type` are different kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KindName<'a> {
    pub name: &'a str,
    pub is_named: bool,
}

/// Each part that is there must agree with the node.
#[derive(Debug, Default, Deserialize)]
#[serde(from = "String")]
pub struct Selector {
    pub parent: Option<String>,
    pub field: Option<String>,
    name: Option<String>,
    is_token: bool,
}

impl Selector {
    pub fn kind(&self) -> Option<KindName<'_>> {
        Some(KindName {
            name: self.name.as_deref()?,
            is_named: !self.is_token,
        })
    }

    fn of_token(token: &str) -> Self {
        Self {
            name: Some(token.to_owned()),
            is_token: true,
            ..Self::default()
        }
    }

    fn of_kind(written: &str) -> Self {
        let quoted = written.strip_prefix('\'');
        match quoted.and_then(|rest| rest.strip_suffix('\'')) {
            Some(token) => Self::of_token(token),
            None => Self {
                name: unless_any(written),
                ..Self::default()
            },
        }
    }
}

fn unless_any(name: &str) -> Option<String> {
    (name != "*").then(|| name.to_owned())
}

impl From<String> for Selector {
    fn from(text: String) -> Self {
        let is_punctuation = !text.contains(|c: char| c.is_alphabetic() || c == '\'');
        if is_punctuation {
            return Self::of_token(&text);
        }
        if let Some((parent, child)) = text.split_once(" > ") {
            return Self {
                parent: unless_any(parent),
                ..Self::of_kind(child)
            };
        }
        if let Some((parent, field)) = text.split_once('.') {
            return Self {
                parent: unless_any(parent),
                field: unless_any(field),
                ..Self::default()
            };
        }
        Self::of_kind(&text)
    }
}

/// Selects the nodes that any one of its selectors does.
#[derive(Debug, Default, Deserialize)]
pub struct Selectors(Vec<Selector>);

impl Selectors {
    pub(super) fn iter(&self) -> impl Iterator<Item = &Selector> {
        self.0.iter()
    }

    /// Whether some selector is about this named kind.
    pub fn names(&self, name: &str) -> bool {
        self.mention(KindName {
            name,
            is_named: true,
        })
    }

    /// Whether some selector is about this kind, under whatever parent.
    pub(super) fn mention(&self, kind: KindName<'_>) -> bool {
        self.iter().any(|selector| selector.kind() == Some(kind))
    }
}
