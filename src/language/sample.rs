//! A made-up grammar for the unit tests. It uses what no real language needs yet: it is a second
//! grammar of Python, and its `.cells` files hold code between `«` and `»`.

use super::definition::{Container, Definition};
use super::id::Language;
use super::python;
use crate::tree::Span;

pub const DEFINITION: Definition = Definition {
    name: "Sample",
    aliases: &[],
    extensions: &["sample"],
    interpreters: &[],
    containers: &[Container {
        extensions: &["cells"],
        stretches: cells,
    }],
    variant_of: Some(Language::Python),
    ..python::DEFINITION
};

fn cells(text: &str) -> Vec<Span> {
    let starts = text.match_indices('«').map(|(at, mark)| at + mark.len());
    let ends = text.match_indices('»').map(|(at, _)| at);
    starts
        .zip(ends)
        .map(|(start, end)| Span::new(start, end))
        .collect()
}
