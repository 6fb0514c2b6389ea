//! One name that one home needs.

use crate::language::Node;
use crate::rewrite::template::{NeededName, Template};
use crate::tree::Span;

/// A name that the replacements at some places of one home use.
pub struct Need<'n> {
    pub name: &'n NeededName,
    pub template: &'n Template,
    pub home: Node<'n>,
    /// They are in order.
    pub places: &'n [Span],
}

impl Need<'_> {
    /// The places that begin in a scope. Places may nest, so their ends are not in order.
    pub fn places_in(&self, scope: Span) -> &[Span] {
        let earlier = self
            .places
            .partition_point(|place| place.start < scope.start);
        let later = &self.places[earlier..];
        &later[..later.partition_point(|place| place.start < scope.end)]
    }
}
