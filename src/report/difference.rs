//! How a near match differs from its pattern, in words.

use super::brief;
use crate::engine::approximate::Change;
use crate::pattern::{Difference, Match};

/// Its name in JSON.
pub fn name(difference: &Difference<'_>) -> &'static str {
    match difference.change {
        Change::Relabelled(_) => "relabel",
        Change::Extra => "extra",
        Change::Missing(_) => "missing",
        Change::Unequal(_) => "unequal",
    }
}

/// The part of the pattern that it is about.
pub fn stated<'a>(found: &Match<'a>, difference: &Difference<'_>) -> &'a str {
    found
        .reading
        .map_or("", |reading| difference.stated.of(&reading.snippet))
}

pub fn describe(found: &Match<'_>, difference: &Difference<'_>, text: &str) -> String {
    let (code, stated) = (
        brief(difference.span.of(text)),
        brief(stated(found, difference)),
    );
    let kind = |kind: &str| kind.replace('_', " ");
    match (difference.change, difference.kinds, difference.element) {
        (Change::Relabelled(_), [Some(own), Some(wanted)], _) if own != wanted => {
            format!("{} where the pattern has {}", kind(own), kind(wanted))
        }
        (Change::Relabelled(_), ..) if code.is_empty() => {
            format!("nothing where the pattern has `{stated}`")
        }
        (Change::Relabelled(_), ..) => format!("`{code}` where the pattern has `{stated}`"),
        (Change::Extra, _, Some(element)) => format!("extra {element}"),
        (Change::Extra, _, None) => format!("extra `{code}`"),
        (Change::Missing(_), _, Some(element)) => format!("missing {element} `{stated}`"),
        (Change::Missing(_), _, None) => format!("missing `{stated}`"),
        (Change::Unequal(_), ..) => format!("`{code}` is not what `{stated}` stands for elsewhere"),
    }
}

/// Such as "2 edits away".
pub fn distance(found: &Match<'_>) -> String {
    match found.distance() {
        1 => "1 edit away".to_owned(),
        distance => format!("{distance} edits away"),
    }
}
