//! Finding where a text stops making sense. Recovery blurs that place in the tree, so it is taken
//! from the parser's log.

use std::cell::Cell;
use std::sync::{Arc, OnceLock};

use tree_sitter::{LogType, Parser, Point};

/// The place of the first error, once a parser that is being watched has met one.
#[derive(Default)]
pub struct FirstError(Arc<OnceLock<Point>>);

impl FirstError {
    /// Sets the parser's logger, which makes it much slower.
    pub fn watch(&self, parser: &mut Parser) {
        let first_error = Arc::clone(&self.0);
        let furthest = Cell::new(Point::default());
        parser.set_logger(Some(Box::new(move |source, line| {
            if source != LogType::Parse {
                return;
            }
            // `lex_internal` and `lex_external` give the place of the token that is being read.
            if line.starts_with("lex_") {
                furthest.set(furthest.get().max(logged_point(line)));
            }
            // The parser resumes a paused version only when no other can take the next token.
            if line.starts_with("resume version") {
                first_error.get_or_init(|| furthest.get());
            }
        })));
    }

    /// The offset of the token at fault, or the end of `code` if none is known.
    pub fn offset_in(&self, code: &str) -> usize {
        let Some(point) = self.0.get() else {
            return code.len();
        };
        let earlier_lines = code.split_inclusive('\n').take(point.row);
        let line_start: usize = earlier_lines.map(str::len).sum();
        let rest = code.get(line_start + point.column..).unwrap_or_default();
        code.len() - rest.trim_start().len()
    }
}

/// The line ends in `row:1, column:2`.
fn logged_point(line: &str) -> Point {
    let mut numbers = line.rsplit(", ").map(|part| {
        let digits = part.rsplit(':').next().unwrap_or_default();
        digits.parse().unwrap_or(0)
    });
    let column = numbers.next().unwrap_or(0);
    let row = numbers.next().unwrap_or(0);
    Point { row, column }
}
