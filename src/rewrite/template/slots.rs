//! Finding the holes of a template.

use crate::language::{Braces, Lexicon};
use crate::pattern::{self, PatternError};
use crate::tree::Span;

/// A hole in a template.
#[derive(Clone, Debug)]
pub struct Slot {
    pub span: Span,
    pub name: String,
    /// Whether it is written with `$$$`.
    pub is_many: bool,
    /// Whether it is only text: in a string or a comment, or a part of a name.
    pub is_text: bool,
    /// The string that it is in, unless it is in code that the string interpolates.
    pub string: Option<Span>,
    /// What braces are in that string, or would be in a string that took its place.
    pub braces: Braces,
    /// There is none if the slot is text or the root, or if the template does not parse.
    pub parent: Option<SlotParent>,
}

/// The node of the template of which a slot is a child.
#[derive(Clone, Debug)]
pub struct SlotParent {
    pub label: String,
    pub children: Vec<Span>,
}

impl Slot {
    fn new(template: &str, span: Span, name: &str) -> Self {
        Self {
            span,
            name: name.to_owned(),
            is_many: span.of(template).starts_with("$$$"),
            is_text: false,
            string: None,
            braces: Braces::Text,
            parent: None,
        }
    }

    /// The label of its parent, which is empty if it has none.
    pub fn parent_label(&self) -> &str {
        self.parent.as_ref().map_or("", |parent| &parent.label)
    }

    /// The children of its parent, the slot included.
    pub fn siblings(&self) -> &[Span] {
        self.parent.as_ref().map_or(&[], |parent| &parent.children)
    }
}

/// What a pattern would take for holes, and known names that are a part of a word, as in `get$NAME`.
pub fn find_slots(text: &str, names: &[&str], lexicon: &Lexicon) -> Vec<Slot> {
    let mut slots = Vec::new();
    for mark in pattern::written_holes(text, lexicon) {
        slots.push(Slot::new(text, mark.span, mark.name.unwrap_or_default()));
    }
    for (start, _) in text.match_indices('$') {
        let is_found = slots.iter().any(|slot| slot.span.start as usize == start);
        if is_found || text[..start].ends_with('$') {
            continue;
        }
        let rest = text[start..].trim_start_matches('$');
        let Some(name) = known_name_at(rest, names, lexicon) else {
            continue;
        };
        let end = text.len() - rest.len() + name.len();
        slots.push(Slot {
            is_text: true,
            ..Slot::new(text, Span::new(start, end), name)
        });
    }
    slots.sort_by_key(|slot| slot.span);
    slots
}

/// The one of `names` with which `text` begins.
fn known_name_at<'t>(text: &'t str, names: &[&str], lexicon: &Lexicon) -> Option<&'t str> {
    let after_name = text.trim_start_matches(pattern::is_hole_character);
    let name = &text[..text.len() - after_name.len()];
    if names.contains(&name) {
        return Some(name);
    }
    // In `$NAME_suffix`, the underscore belongs to the suffix.
    let word_goes_on = after_name.starts_with(|c| lexicon.is_word_character(c));
    let shorter = name.trim_end_matches('_');
    (word_goes_on && names.contains(&shorter)).then_some(shorter)
}

pub fn unknown_hole(text: &str, span: Span, names: &[&str]) -> PatternError {
    let known: Vec<_> = names.iter().map(|name| format!("`{name}`")).collect();
    let help = if known.is_empty() {
        "Nothing is captured. Give a hole a name, as in `$X` or `$$$XS`, and use that name here."
            .to_owned()
    } else {
        format!("These names are captured: {}.", known.join(", "))
    };
    let hole = span.of(text);
    let message = format!("the template has `{hole}`, which is not captured");
    PatternError::unknown_hole(text, span.range(), message, help)
}
