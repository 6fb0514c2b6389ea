//! Holes among adjacent strings, as in `"$A" "$B"`.
//!
//! Adjacent strings are one node of the linear tree. A pattern that takes them apart matches any
//! string there, under a guard that compares the literals of the concrete tree.

use crate::language::{Literal, Node, Role, labels};
use crate::tree::{HoleId, Span};

/// What a pattern says of one literal, or of a run of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StringPart {
    Stated {
        label: &'static str,
        value: String,
    },
    /// `"$S"`. Its label is that of the pattern's literal.
    Content {
        label: &'static str,
        hole: HoleId,
    },
    One(HoleId),
    Many(HoleId),
}

/// The literals of a match that one hole stands for.
pub struct PartCapture<'c> {
    pub hole: HoleId,
    pub first: Option<Node<'c>>,
    pub spans: Vec<Span>,
}

/// The captures, if the literals of `string` fit the parts. At most one part may be a `$$$`.
pub fn compare<'c>(
    parts: &[StringPart],
    string: Node<'c>,
    code: &str,
) -> Option<Vec<PartCapture<'c>>> {
    if !string.has_role(Role::AdjacentStrings) {
        return None;
    }
    let literals: Vec<_> = string.code().collect();
    let mut rest = &literals[..];
    let mut captures = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        let length = match part {
            StringPart::Many(_) => rest.len().checked_sub(parts.len() - index - 1)?,
            _ => 1,
        };
        let (own, later) = rest.split_at_checked(length)?;
        rest = later;
        let first = own.first().copied();
        let (hole, spans) = match *part {
            StringPart::One(hole) | StringPart::Many(hole) => {
                (hole, own.iter().map(|node| node.span()).collect())
            }
            StringPart::Content { label, hole } => (hole, vec![content(first?, label, code)?]),
            StringPart::Stated { label, ref value } => {
                let written = content(first?, label, code)?.of(code);
                if literal_of(first?, code).value(written) != *value {
                    return None;
                }
                continue;
            }
        };
        captures.push(PartCapture { hole, first, spans });
    }
    rest.is_empty().then_some(captures)
}

pub fn literal_of<'t>(node: Node<'_>, code: &'t str) -> Literal<'t> {
    Literal::read(node.text(code), node.language().lexicon())
}

/// What stands between a literal's quotes, unless it lacks the prefix that gives this label.
fn content(node: Node<'_>, label: &str, code: &str) -> Option<Span> {
    let literal = literal_of(node, code);
    let fits = label == labels::STRING || label == literal.label();
    fits.then(|| literal.content(node.span()))
}
