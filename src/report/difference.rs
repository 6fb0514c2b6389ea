//! How a near match differs from its pattern, in words.

use super::text::brief;
use crate::engine::approximate::Change;
use crate::pattern::{Difference, Match};

/// What JSON calls this kind of difference.
pub fn name(difference: &Difference<'_>) -> &'static str {
    match difference.change {
        Change::Relabelled(_) => "relabel",
        Change::Extra => "extra",
        Change::Missing(_) => "missing",
        Change::Unequal(_) => "unequal",
    }
}

/// The part of the pattern that the difference is about.
pub fn stated<'a>(found: &Match<'a>, difference: &Difference<'_>) -> &'a str {
    match found.reading {
        Some(reading) => difference.stated.of(&reading.snippet),
        None => "",
    }
}

/// A phrase such as "extra argument". `text` is that of the match's file.
pub fn describe(found: &Match<'_>, difference: &Difference<'_>, text: &str) -> String {
    let code = brief(difference.span.of(text));
    let stated = brief(stated(found, difference));
    match difference.change {
        Change::Relabelled(_) => describe_relabelling(difference, &code, &stated),
        Change::Extra => match difference.element {
            Some(element) => format!("extra {element}"),
            None => format!("extra `{code}`"),
        },
        Change::Missing(_) => match difference.element {
            Some(element) => format!("missing {element} `{stated}`"),
            None => format!("missing `{stated}`"),
        },
        Change::Unequal(_) => format!("`{code}` is not what `{stated}` stands for elsewhere"),
    }
}

fn describe_relabelling(difference: &Difference<'_>, code: &str, stated: &str) -> String {
    if let Some(code_kind) = difference.code_kind
        && let Some(stated_kind) = difference.stated_kind
        && code_kind != stated_kind
    {
        let code_kind = code_kind.replace('_', " ");
        let stated_kind = stated_kind.replace('_', " ");
        return format!("{code_kind} where the pattern has {stated_kind}");
    }
    if code.is_empty() {
        return format!("nothing where the pattern has `{stated}`");
    }
    format!("`{code}` where the pattern has `{stated}`")
}

/// Whether other code stands where the pattern has a leaf, such as a name.
pub fn replaces_leaf(difference: &Difference<'_>) -> bool {
    matches!(difference.change, Change::Relabelled(_)) && difference.stated_kind.is_none()
}

/// A phrase such as "2 edits away".
pub fn distance(found: &Match<'_>) -> String {
    match found.distance() {
        1 => "1 edit away".to_owned(),
        distance => format!("{distance} edits away"),
    }
}
