//! What a caller asks for.

use super::edit::Edit;
use super::template::Template;
use crate::pattern::Match;
use crate::tree::Span;

/// One match to rewrite.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub found: &'a Match<'a>,
    pub template: &'a Template,
    /// The name and the text of each hole whose text a rule computed.
    pub texts: &'a [(String, String)],
    /// An edit that a person has written for this match, in place of the template's.
    pub edited: Option<&'a Edit>,
}

impl<'a> Request<'a> {
    pub(super) fn is_deletion(&self) -> bool {
        self.template.text.is_empty() && self.edited.is_none()
    }

    /// The spans of the captures that are not empty.
    pub(super) fn captured(&self) -> impl Iterator<Item = Span> {
        let captures = self.found.captures.iter();
        captures.filter_map(|capture| capture.span)
    }

    pub(super) fn computed_text(&self, hole: &str) -> Option<&'a str> {
        let (_, text) = self.texts.iter().find(|(name, _)| name == hole)?;
        Some(text)
    }
}
