//! Layouts: a profile's notation for the children of a node, with the free ones marked.
//!
//! | item | meaning |
//! |---|---|
//! | `block`, `'fn'`, `a\|b` | a child with this label |
//! | `` `value` `` | a child that is this name |
//! | `_` | any one child |
//! | `*` | the children up to the next item that fits |
//! | `( … )` | children that may be absent |
//! | `[ … ]` | children that are free where the pattern leaves them out |
//! | `< … >` | a body: free where the pattern breaks off before it |
//! | `{ … }` | any number, free before, between and after those that the pattern states |
//! | `{ … }$` | the same, but free only at the very end |
//! | `@` | in a wrapper, the wrapped node |

use crate::tree::{Alphabet, Label, Sort};

/// The labels that one child may have. If there are none, it may have any.
#[derive(Clone, Debug, Default)]
pub struct ChildLabels(pub Vec<Label>);

impl ChildLabels {
    pub fn admits(&self, label: Label) -> bool {
        self.0.is_empty() || self.0.contains(&label)
    }

    fn parse(word: &str, alphabet: &mut Alphabet) -> Self {
        let quoted = word.strip_prefix('\'');
        if let Some(token) = quoted.and_then(|rest| rest.strip_suffix('\'')) {
            return Self(vec![alphabet.intern(Sort::Token, token)]);
        }
        if let Some(name) = word.strip_prefix('`') {
            return Self(vec![
                alphabet.intern(Sort::Word, name.trim_end_matches('`')),
            ]);
        }
        let mut labels = Vec::new();
        if word != "_" {
            for kind in word.split('|') {
                labels.push(alphabet.intern(Sort::Kind, kind));
            }
        }
        Self(labels)
    }
}

#[derive(Clone, Debug)]
pub enum LayoutItem {
    /// A label, or `_`.
    Child(ChildLabels),
    /// `*`
    Rest,
    /// `@`
    Wrapped,
    /// `( … )`
    Optional(Vec<ChildLabels>),
    /// `[ … ]`
    Free(Vec<ChildLabels>),
    /// `< … >`
    Body(Vec<ChildLabels>),
    /// `{ … }` or `{ … }$`
    Repeated {
        child: ChildLabels,
        only_at_end: bool,
    },
}

impl LayoutItem {
    /// What its first child may be.
    pub fn first(&self) -> Option<&ChildLabels> {
        match self {
            Self::Child(child) | Self::Repeated { child, .. } => Some(child),
            Self::Optional(group) | Self::Free(group) | Self::Body(group) => group.first(),
            Self::Rest | Self::Wrapped => None,
        }
    }

    /// Whether a child with this label would be taken by this item in particular.
    pub fn names(&self, label: Label) -> bool {
        self.first().is_some_and(|child| child.0.contains(&label))
    }
}

pub fn parse(layout: &str, alphabet: &mut Alphabet) -> Vec<LayoutItem> {
    let mut items = Vec::new();
    let mut group = Vec::new();
    let mut is_in_brackets = false;
    for word in layout.split_whitespace() {
        let after_opening = word.trim_start_matches(['(', '[', '<', '{']);
        let name = after_opening.trim_end_matches([')', ']', '>', '}', '$']);
        let closing = &after_opening[name.len()..];
        is_in_brackets |= after_opening.len() < word.len();
        let item = match (name, closing) {
            ("*", _) => LayoutItem::Rest,
            ("@", _) => LayoutItem::Wrapped,
            (_, "") if !is_in_brackets => LayoutItem::Child(ChildLabels::parse(name, alphabet)),
            (_, "}" | "}$") => LayoutItem::Repeated {
                child: ChildLabels::parse(name, alphabet),
                only_at_end: closing == "}$",
            },
            _ => {
                group.push(ChildLabels::parse(name, alphabet));
                match closing {
                    ")" => LayoutItem::Optional(std::mem::take(&mut group)),
                    "]" => LayoutItem::Free(std::mem::take(&mut group)),
                    ">" => LayoutItem::Body(std::mem::take(&mut group)),
                    _ => continue,
                }
            }
        };
        items.push(item);
        is_in_brackets = false;
    }
    items
}
