//! Drawing messages with miette.

use miette::{GraphicalReportHandler, GraphicalTheme};

use super::ansi;
use super::message::Message;

/// Draws messages for one output stream.
#[derive(Clone, Copy, Debug)]
pub struct Painter {
    pub colour: bool,
    pub width: usize,
}

impl Painter {
    pub fn paint(self, message: &Message) -> String {
        let handler = self.handler(message);
        let mut painted = String::new();
        if handler.render_report(&mut painted, message).is_err() {
            painted = format!("{message}\n");
        }
        painted.trim_start_matches('\n').to_owned()
    }

    /// The text in the style of an escape sequence, if there is colour.
    pub(super) fn styled(self, style: &str, text: &str) -> String {
        if self.colour {
            format!("{style}{text}{}", ansi::RESET)
        } else {
            text.to_owned()
        }
    }

    fn handler(self, message: &Message) -> GraphicalReportHandler {
        let theme = if self.colour {
            GraphicalTheme::unicode()
        } else {
            GraphicalTheme::unicode_nocolor()
        };
        let handler = GraphicalReportHandler::new_themed(theme)
            .with_width(self.width)
            .with_links(false)
            .with_break_words(false)
            .without_syntax_highlighting();
        if self.colour
            && let Some(excerpt) = &message.excerpt
        {
            return handler.with_syntax_highlighting(excerpt.emphasis.clone());
        }
        handler
    }
}
