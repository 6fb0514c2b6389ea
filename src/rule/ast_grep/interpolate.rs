//! Filling the holes of a message, or of a rewriter's fix, with plain text.

use crate::pattern::{Capture, HoleInText};

/// What the names of holes stand for in one match.
pub struct HoleValues<'v> {
    pub captures: &'v [Capture<'v>],
    /// The results of transformations, by name. They hide captures of the same name.
    pub transformed: &'v [(String, String)],
    /// The text that the captures point into.
    pub text: &'v str,
}

impl<'v> HoleValues<'v> {
    pub fn get(&self, name: &str) -> Option<&'v str> {
        if let Some((_, result)) = self.transformed.iter().rfind(|(known, _)| known == name) {
            return Some(result);
        }
        let capture = capture_named(name, self.captures)?;
        Some(capture.span.unwrap_or_default().of(self.text))
    }

    /// Replaces each hole that has a value. Any other stays as it is written.
    pub fn fill_in(&self, template: &str) -> String {
        let mut result = String::new();
        let mut rest = template;
        while let Some(hole) = HoleInText::first(rest) {
            result.push_str(hole.before);
            result.push_str(self.get(hole.name).unwrap_or(hole.written));
            rest = hole.after;
        }
        result + rest
    }
}

/// Anonymous holes have an empty name, which finds none of them.
pub fn capture_named<'c, 'r>(name: &str, captures: &'c [Capture<'r>]) -> Option<&'c Capture<'r>> {
    if name.is_empty() {
        return None;
    }
    captures.iter().find(|capture| capture.name == name)
}
