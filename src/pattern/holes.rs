//! Finding `$X` and `$$$XS` in a snippet.

use crate::tree::Span;

/// A hole. `$_` and `$$$` have an empty name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hole {
    pub name: String,
    pub is_many: bool,
}

/// Text that looks like a hole. Inside a string or a comment it may turn out to be none.
#[derive(Clone, Copy, Debug)]
pub struct Mark<'s> {
    pub span: Span,
    pub is_many: bool,
    /// `$_`, `$$$` and `$$$_` have none.
    pub name: Option<&'s str>,
}

pub fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub fn marks(snippet: &str) -> Vec<Mark<'_>> {
    let mut marks = Vec::new();
    let mut from = 0;
    while let Some(start) = snippet[from..].find('$').map(|offset| from + offset) {
        let after_dollars = snippet[start..].trim_start_matches('$');
        let after_name = after_dollars.trim_start_matches(is_word_character);
        let name = &after_dollars[..after_dollars.len() - after_name.len()];
        let dollars = snippet.len() - start - after_dollars.len();
        from = snippet.len() - after_name.len();
        let is_name = name
            .bytes()
            .all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit() || byte == b'_');
        let is_glued = snippet[..start].ends_with(is_word_character) || after_name.starts_with('$');
        if is_name && !is_glued && (dollars == 3 || dollars == 1 && !name.is_empty()) {
            marks.push(Mark {
                span: Span::new(start, from),
                is_many: dollars == 3,
                name: Some(name).filter(|name| !matches!(*name, "" | "_")),
            });
        }
    }
    marks
}

pub fn all_dollars_are_holes(snippet: &str) -> bool {
    marks(snippet)
        .iter()
        .map(|mark| if mark.is_many { 3 } else { 1 })
        .sum::<usize>()
        == snippet.matches('$').count()
}
