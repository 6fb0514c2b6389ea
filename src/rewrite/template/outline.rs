//! The nodes that a template writes out.

use super::slots::SlotParent;
use crate::pattern::Reading;
use crate::tree::{Alphabet, Span};

/// The nodes in prefix order. There are none if the template does not parse by itself.
#[derive(Debug, Default)]
pub struct TemplateOutline(Vec<TemplateNode>);

#[derive(Debug)]
pub struct TemplateNode {
    index: usize,
    pub depth: usize,
    pub label: String,
    pub is_hole: bool,
    pub span: Span,
}

impl TemplateOutline {
    pub(super) fn of(reading: &Reading, alphabet: &Alphabet) -> Self {
        let mut nodes = Vec::new();
        for (index, node) in reading.stated_nodes.iter().enumerate() {
            nodes.push(TemplateNode {
                index,
                depth: node.depth,
                label: alphabet.text(node.label).to_owned(),
                is_hole: node.is_hole,
                span: node.span,
            });
        }
        Self(nodes)
    }

    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = &TemplateNode> {
        self.0.iter()
    }

    pub fn parent(&self, node: &TemplateNode) -> Option<&TemplateNode> {
        let mut earlier = self.0[..node.index].iter();
        earlier.rfind(|outer| outer.depth < node.depth)
    }

    pub fn below(&self, node: &TemplateNode) -> impl Iterator<Item = &TemplateNode> {
        let later = self.0[node.index + 1..].iter();
        later.take_while(|inner| inner.depth > node.depth)
    }

    pub fn children(&self, node: &TemplateNode) -> impl Iterator<Item = &TemplateNode> {
        self.below(node)
            .filter(|inner| inner.depth == node.depth + 1)
    }

    pub(super) fn parent_of_hole(&self, hole: Span) -> Option<SlotParent> {
        let own = self
            .nodes()
            .find(|node| node.is_hole && node.span == hole)?;
        let parent = self.parent(own)?;
        Some(SlotParent {
            label: parent.label.clone(),
            children: self.children(parent).map(|child| child.span).collect(),
        })
    }
}
