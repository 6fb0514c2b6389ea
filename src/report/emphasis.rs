//! Colouring the code of an excerpt's first mark, which underlines alone may not show whole.

use std::ops::Range;

use miette::SpanContents;
use miette::highlighters::{Highlighter, HighlighterState};
use owo_colors::{Style, Styled};

/// Miette takes this for a syntax highlighter, and hands it the lines of an excerpt in order.
#[derive(Clone, Debug)]
pub struct Emphasis {
    /// The bytes to colour, counted from the start of the next line.
    range: Range<usize>,
}

impl Emphasis {
    pub fn new(range: Range<usize>) -> Self {
        Self { range }
    }
}

impl Highlighter for Emphasis {
    fn start_highlighter_state<'h>(
        &'h self,
        _: &dyn SpanContents<'_>,
    ) -> Box<dyn HighlighterState + 'h> {
        Box::new(self.clone())
    }
}

impl HighlighterState for Emphasis {
    fn highlight_line<'s>(&mut self, line: &'s str) -> Vec<Styled<&'s str>> {
        let Range { start, end } = self.range;
        let passed = line.len() + "\n".len();
        self.range = start.saturating_sub(passed)..end.saturating_sub(passed);

        let (rest, after) = line.split_at_checked(end).unwrap_or((line, ""));
        let (before, inside) = rest.split_at_checked(start).unwrap_or((rest, ""));
        vec![
            Style::new().style(before),
            Style::new().red().bold().style(inside),
            Style::new().style(after),
        ]
    }
}
