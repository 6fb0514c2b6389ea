//! How many lines are shown around a match.

use crate::source::Lines;
use crate::tree::Span;

/// The numbers of lines to show before and after a match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ContextLines {
    pub before: usize,
    pub after: usize,
}

impl ContextLines {
    pub(super) fn is_empty(self) -> bool {
        self.before == 0 && self.after == 0
    }

    /// The first and the last line to show for a span.
    pub(super) fn around(self, lines: &Lines<'_>, span: Span) -> (usize, usize) {
        let (first, last) = lines.around(span);
        let first_shown = first.saturating_sub(self.before);
        let last_shown = last.saturating_add(self.after).min(lines.count() - 1);
        // An empty span after the final line end stands past the last line that is counted.
        (first_shown, last_shown.max(last))
    }
}
