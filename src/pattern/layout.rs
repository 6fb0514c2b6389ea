//! Layouts: a profile's notation for the children of a node, with the free ones marked.
//!
//! | item | meaning |
//! |---|---|
//! | `block`, `'fn'`, `a\|b` | a child with this label |
//! | `_` | any one child |
//! | `*` | the children up to the next item that fits |
//! | `( … )` | children that may be absent |
//! | `[ … ]` | children that are free where the pattern leaves them out |
//! | `< … >` | a body: free where the pattern breaks off before it |
//! | `{ … }` | any number, free before, between and after those that the pattern states |
//! | `{ … }$` | the same, but free only at the very end |
//! | `@` | in a wrapper, the wrapped node |

use crate::tree::{Alphabet, Label, Sort};

/// The labels that one child may have. None at all means any.
#[derive(Clone, Debug, Default)]
pub struct Atom(pub Vec<Label>);

impl Atom {
    pub fn admits(&self, label: Label) -> bool {
        self.0.is_empty() || self.0.contains(&label)
    }
}

#[derive(Clone, Debug)]
pub enum Item {
    Child(Atom),
    Rest,
    Wrapped,
    Optional(Vec<Atom>),
    Free(Vec<Atom>),
    Body(Vec<Atom>),
    Repeated { atom: Atom, only_at_end: bool },
}

impl Item {
    /// What its first child may be.
    pub fn first(&self) -> Option<&Atom> {
        match self {
            Self::Child(atom) | Self::Repeated { atom, .. } => Some(atom),
            Self::Optional(atoms) | Self::Free(atoms) | Self::Body(atoms) => atoms.first(),
            Self::Rest | Self::Wrapped => None,
        }
    }

    /// Whether a child with this label would be taken by this item in particular.
    pub fn names(&self, label: Label) -> bool {
        self.first().is_some_and(|atom| atom.0.contains(&label))
    }
}

pub fn parse(layout: &str, alphabet: &mut Alphabet) -> Vec<Item> {
    let mut atom = |word: &str| match word
        .strip_prefix('\'')
        .and_then(|rest| rest.strip_suffix('\''))
    {
        Some(token) => Atom(vec![alphabet.intern(Sort::Token, token)]),
        None if word == "_" => Atom::default(),
        None => Atom(
            word.split('|')
                .map(|kind| alphabet.intern(Sort::Kind, kind))
                .collect(),
        ),
    };
    let (mut items, mut group, mut is_open) = (Vec::new(), Vec::new(), false);
    for word in layout.split_whitespace() {
        let opened = word.trim_start_matches(['(', '[', '<', '{']);
        let inner = opened.trim_end_matches([')', ']', '>', '}', '$']);
        is_open |= opened.len() < word.len();
        let item = match (inner, &opened[inner.len()..]) {
            ("*", _) => Item::Rest,
            ("@", _) => Item::Wrapped,
            (_, "") if !is_open => Item::Child(atom(inner)),
            (_, closing @ ("}" | "}$")) => Item::Repeated {
                atom: atom(inner),
                only_at_end: closing == "}$",
            },
            (_, closing) => {
                group.push(atom(inner));
                match closing {
                    ")" => Item::Optional(std::mem::take(&mut group)),
                    "]" => Item::Free(std::mem::take(&mut group)),
                    ">" => Item::Body(std::mem::take(&mut group)),
                    _ => continue,
                }
            }
        };
        items.push(item);
        is_open = false;
    }
    items
}
