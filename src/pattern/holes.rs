//! Finding `$X` and `$$$XS` in a snippet.

use crate::language::Lexicon;
use crate::language::profile::Form;
use crate::tree::Span;

/// The number of dollar signs that begin a hole for one node.
const DOLLARS_OF_ONE: usize = 1;
/// The number of dollar signs that begin a hole for any number of nodes.
const DOLLARS_OF_MANY: usize = 3;

/// Text that looks like a hole. Inside a string or a comment it may turn out to be none.
#[derive(Clone, Copy, Debug)]
pub struct WrittenHole<'s> {
    pub span: Span,
    pub is_many: bool,
    /// `$_`, `$$$` and `$$$_` have no name.
    pub name: Option<&'s str>,
    /// The only form that it may take, if a reading has settled that.
    pub fixed_form: Option<&'static Form>,
}

pub fn written_holes<'s>(snippet: &'s str, lexicon: &Lexicon) -> Vec<WrittenHole<'s>> {
    let is_in_word = |c| lexicon.is_word_character(c);
    let mut holes = Vec::new();
    let mut end = 0;
    while let Some(distance) = snippet[end..].find('$') {
        let start = end + distance;
        let after_dollars = snippet[start..].trim_start_matches('$');
        let after_name = after_dollars.trim_start_matches(is_in_word);
        let name_start = snippet.len() - after_dollars.len();
        end = snippet.len() - after_name.len();

        let name = &snippet[name_start..end];
        let dollars = name_start - start;
        let is_many = dollars == DOLLARS_OF_MANY;
        let is_one = dollars == DOLLARS_OF_ONE && !name.is_empty();
        let is_glued = snippet[..start].ends_with(is_in_word) || after_name.starts_with('$');
        if (is_one || is_many) && is_hole_name(name) && !is_glued {
            let has_name = !matches!(name, "" | "_");
            holes.push(WrittenHole {
                span: Span::new(start, end),
                is_many,
                name: has_name.then_some(name),
                fixed_form: None,
            });
        }
    }
    holes
}

fn is_hole_name(name: &str) -> bool {
    name.chars().all(is_hole_character)
}

pub fn is_hole_character(c: char) -> bool {
    c.is_ascii_uppercase() || c.is_ascii_digit() || c == '_'
}

/// Plain text, cut at its first dollar signs and the name after them.
pub struct HoleInText<'t> {
    pub before: &'t str,
    /// The dollar signs and the name.
    pub written: &'t str,
    /// It may be empty.
    pub name: &'t str,
    pub after: &'t str,
}

impl<'t> HoleInText<'t> {
    pub fn first(text: &'t str) -> Option<Self> {
        let (before, from_hole) = text.split_at(text.find('$')?);
        let from_name = from_hole.trim_start_matches('$');
        let after = from_name.trim_start_matches(is_hole_character);
        Some(Self {
            before,
            written: &from_hole[..from_hole.len() - after.len()],
            name: &from_name[..from_name.len() - after.len()],
            after,
        })
    }
}

pub fn all_dollars_are_holes(snippet: &str, lexicon: &Lexicon) -> bool {
    let mut dollars_in_holes = 0;
    for hole in written_holes(snippet, lexicon) {
        dollars_in_holes += hole.span.of(snippet).matches('$').count();
    }
    dollars_in_holes == snippet.matches('$').count()
}
