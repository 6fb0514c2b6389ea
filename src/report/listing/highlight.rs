//! Code that a listing points out.

use crate::report::ansi;
use crate::tree::Span;

#[derive(Clone, Debug)]
pub struct Highlight {
    pub span: Span,
    pub purpose: Purpose,
    pub colour: &'static str,
    /// What stands beside its underline. That of a capture is drawn only without colour.
    pub label: Option<String>,
    /// The paragraphs below the label.
    pub notes: Vec<String>,
}

/// Later ones are coloured over earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    /// A match or a finding. Both of its ends are shown, with their context.
    Result,
    Capture,
    /// A place about which a result has something to say.
    Remark,
}

impl Highlight {
    pub fn result(span: Span) -> Self {
        Self {
            span,
            purpose: Purpose::Result,
            colour: ansi::BOLD_RED,
            label: None,
            notes: Vec::new(),
        }
    }

    /// `number` is the capture's among those of its match.
    pub fn capture(span: Span, number: usize, name: Option<String>) -> Self {
        const COLOURS: [&str; 4] = [
            ansi::BOLD_CYAN,
            ansi::BOLD_GREEN,
            ansi::BOLD_YELLOW,
            ansi::BOLD_BLUE,
        ];
        Self {
            purpose: Purpose::Capture,
            colour: COLOURS[number % COLOURS.len()],
            label: name,
            ..Self::result(span)
        }
    }

    pub fn remark(span: Span, label: Option<String>) -> Self {
        Self {
            purpose: Purpose::Remark,
            colour: ansi::BOLD_MAGENTA,
            label,
            ..Self::result(span)
        }
    }
}
