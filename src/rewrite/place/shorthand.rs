//! A name that stands for a field and a variable at once, as in `P { count }`.

use rustc_hash::FxHashSet;

use super::placed::Placed;
use crate::language::Node;
use crate::rewrite::request::Request;
use crate::rewrite::template::TemplateShape;
use crate::rewrite::text::OriginalFile;

/// The names of the fields that are themselves rewritten somewhere in the file.
pub struct RenamedFields<'a>(FxHashSet<&'a str>);

impl<'a> RenamedFields<'a> {
    pub fn of(file: &OriginalFile<'a>, requests: impl Iterator<Item = &'a Request<'a>>) -> Self {
        let rewrite = &file.profile.rewrite;
        let is_called = |name: Node<'_>| {
            name.parent()
                .is_some_and(|access| rewrite.callees.select(access))
        };
        let mut names = FxHashSet::default();
        for request in requests {
            let span = request.found.span;
            if file.tokens_in(span).len() == 1
                && let Some(name) = file.concrete.around(span).pop()
                && rewrite.field_names.select(name)
                && !is_called(name)
            {
                names.insert(span.of(file.code));
            }
        }
        Self(names)
    }

    /// Keeps the field's name before the replacement of a variable, unless the field is renamed too.
    pub fn spell_out_shorthand(&self, file: &OriginalFile<'_>, placed: &mut Placed) {
        let name = placed.span.of(file.code);
        let replacement = &placed.composed.fragment.text;
        let is_name = file.lexicon.is_word(replacement);
        if name == replacement || (is_name && self.0.contains(name)) {
            return;
        }
        let innermost = file.concrete.around(placed.span).pop();
        let Some(field) = innermost.and_then(|node| file.dialect.shorthand_around(node)) else {
            return;
        };
        // A template may spell the field out by itself, or put several in its place.
        if placed.shape != TemplateShape::Node || begins_with_field(replacement, file) {
            return;
        }
        let modifiers = file.between(field.span().start, placed.span.start);
        let start = format!("{name}: {modifiers}");
        placed.composed.prepend(&start);
        placed.length_without_terminator += start.len();
        placed.span.start = field.span().start;
    }
}

/// Whether code begins with a name and a colon.
fn begins_with_field(code: &str, file: &OriginalFile<'_>) -> bool {
    let rest = code.trim_start_matches(|c| file.lexicon.is_word_character(c));
    let rest = rest.trim_start();
    rest.starts_with(':') && !rest.starts_with("::")
}
