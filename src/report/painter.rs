//! Drawing messages with miette.

use miette::{GraphicalReportHandler, GraphicalTheme};

use super::excerpt::Excerpt;
use super::message::Message;

/// Miette begins the frame around an excerpt with this character.
const FRAME_CORNER: char = '╭';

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

    /// An excerpt with no title above it. Miette always draws a title, so that is cut off.
    pub fn paint_excerpt(self, excerpt: Box<Excerpt>) -> String {
        let painted = self.paint(&Message {
            excerpt: Some(excerpt),
            ..Message::default()
        });
        if let Some(corner) = painted.find(FRAME_CORNER)
            && let Some(title_end) = painted[..corner].rfind('\n')
        {
            return painted[title_end + 1..].to_owned();
        }
        painted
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
