//! Choosing the lines of a file to show, and drawing them.

use std::collections::BTreeSet;

use super::highlight::{Highlight, Purpose};
use super::labels;
use super::line::ShownLine;
use crate::report::ansi;
use crate::report::context::ContextLines;
use crate::report::painter::Painter;
use crate::report::text::{counted, printable};
use crate::source::Lines;
use crate::tree::Span;

/// Of a longer result, only the lines at its ends are shown.
const MOST_LINES: usize = 7;
const LINES_AT_START: usize = 3;
const LINES_AT_END: usize = 2;

/// The columns of the gutter, besides the digits of the line numbers.
const GUTTER: usize = 4;

pub struct Listing<'a> {
    pub name: &'a str,
    pub lines: &'a Lines<'a>,
    pub context: ContextLines,
    pub painter: Painter,
}

impl Listing<'_> {
    /// The heading names the place of the first highlight.
    pub fn draw(&self, mut highlights: Vec<Highlight>) -> String {
        let place = self
            .lines
            .place(highlights.first().map_or(0, |first| first.span.start));
        highlights.sort_by_key(|one| (one.span.start, one.purpose));
        let shown = self.shown_lines(&highlights);
        let digits = shown.last().map_or(1, |last| (last + 1).to_string().len());
        let painter = Painter {
            width: self.painter.width.saturating_sub(digits + GUTTER),
            ..self.painter
        };
        let place = format!(
            "{}:{}:{}",
            printable(self.name),
            place.line + 1,
            place.column + 1
        );
        let mut text = format!(
            " {:digits$} ╭─[{}]\n",
            "",
            self.painter.styled(ansi::BOLD_CYAN, &place)
        );

        let mut later = highlights.iter().peekable();
        // The highlights that have begun, and have not ended before the present line.
        let mut open: Vec<&Highlight> = Vec::new();
        let mut previous = None;
        let mut was_in_long_result = false;
        for number in shown {
            let line = self.lines.span(number);
            open.retain(|one| one.span.end > line.start);
            let skipped = previous.map_or(0, |previous| number - previous - 1);
            if skipped > 0 && open.iter().any(is_result) {
                text += &format!(
                    " {:digits$} ┋ {}\n",
                    "",
                    self.painter
                        .styled(ansi::DIM, &counted(skipped, "more line", "more lines"))
                );
            } else if skipped > 0 && (was_in_long_result || !self.context.is_empty()) {
                text += &format!(" {:digits$} ┆\n", "");
            }
            previous = Some(number);

            let earlier_count = open.len();
            open.extend(std::iter::from_fn(|| {
                later.next_if(|one| self.lines.line_at(one.span.start) <= number)
            }));
            let begun = &open[earlier_count..];
            let focus = begun
                .first()
                .map_or(Span::empty_at(line.start), |first| first.span);
            let code = ShownLine::new(self.lines.text(), line, focus, painter.width);
            let is_in_long_result = open
                .iter()
                .any(|one| is_result(one) && !line.contains(one.span));
            was_in_long_result = is_in_long_result;
            let bar = if is_in_long_result { '┃' } else { '│' };
            let label = self
                .painter
                .styled(ansi::DIM, &format!("{:>digits$}", number + 1));
            let painted = code.paint(if painter.colour {
                visible(&open, line)
            } else {
                &[]
            });
            text += format!(" {label} {bar} {painted}").trim_end();
            text.push('\n');
            for row in labels::rows(&code, begun, painter) {
                text += &format!(" {:digits$} · {row}\n", "");
            }
        }
        text
    }

    fn shown_lines(&self, highlights: &[Highlight]) -> BTreeSet<usize> {
        let mut shown = BTreeSet::new();
        let mut context_shown_to = 0;
        for highlight in highlights {
            let (first, last) = self.lines.around(highlight.span);
            shown.insert(first);
            if !is_result(&highlight) {
                continue;
            }
            let (first_shown, last_shown) = self.context.around(self.lines, highlight.span);
            shown.extend(first_shown.max(context_shown_to)..first);
            context_shown_to = first;
            if last - first < MOST_LINES {
                shown.extend(first..=last_shown);
            } else {
                shown.extend(first..first + LINES_AT_START);
                shown.extend(last + 1 - LINES_AT_END..=last_shown);
            }
        }
        shown
    }
}

/// The innermost of the open highlights that covers the whole line hides those around it.
fn visible<'h>(open: &'h [&'h Highlight], line: Span) -> &'h [&'h Highlight] {
    let covering = open.iter().rposition(|one| one.span.contains(line));
    &open[covering.unwrap_or(0)..]
}

fn is_result(highlight: &&Highlight) -> bool {
    highlight.purpose == Purpose::Result
}
