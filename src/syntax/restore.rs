//! Putting the real tokens back into the tree of a masked text.

use crate::language::{
    Blanked, Concrete, EMPTY_STATEMENT, EditId, Mask, Masked, Restore, TreeEditor,
};
use crate::tree::Span;

/// Fills in the tree of a small text, and says whether that has no error.
pub type FragmentParser<'a> = &'a mut dyn FnMut(&str, &mut Concrete) -> bool;

pub struct Restorer<'a> {
    pub editor: &'a mut TreeEditor,
    /// The real text.
    pub code: &'a str,
    pub parse: FragmentParser<'a>,
    /// For the tree of each fragment.
    pub scratch: Concrete,
}

impl Restorer<'_> {
    /// Returns false if some mask was not parsed as its dialect meant. An error then stands for it.
    pub fn restore_all(&mut self, masked: &Masked) -> bool {
        let mut is_whole = true;
        // Fragments come first, so that the other masks find their nodes inside them.
        let fragments = masked
            .fragments
            .iter()
            .map(|(mask, text)| (mask, text.as_str()));
        let others = masked.others.iter().map(|mask| (mask, ""));
        for (mask, text) in fragments.chain(others) {
            if self.restore(mask, text).is_none() {
                self.mark_as_error(mask.span);
                is_whole = false;
            }
        }
        is_whole
    }

    /// `text` is that of a fragment.
    fn restore(&mut self, mask: &Mask, text: &str) -> Option<()> {
        let span = mask.span;
        let grammar = self.editor.grammar;
        let new = match mask.restore {
            Restore::Blanked { what, into } => return self.put_back(span, text, what, into),
            Restore::Prefix(kind) => return self.wrap_next(span, kind),
            Restore::Token => self.token(span),
            Restore::Operator(kind) => {
                let is_whole =
                    |&leaf: &EditId| self.editor.span(leaf).range().len() == mask.stand_in.len();
                let operator = self.stand_in(span).filter(is_whole)?;
                let operation = self.editor.nodes[operator].parent?;
                self.editor.nodes[operation].kind = grammar.named(kind);
                self.token(span)
            }
            Restore::Leaf(kind) => self.editor.add(grammar.named(kind), span),
            Restore::Fragment(context) => *self.fragment(span, text, context)?.first()?,
            Restore::Opaque { context, kind } => {
                let tokens = self.fragment(span, text, context)?;
                self.parent_of(&tokens, kind, span)
            }
        };
        let mut old = self.stand_in(span)?;
        if mask.stand_in == EMPTY_STATEMENT {
            let is_within = |&node: &EditId| span.contains(self.editor.span(node));
            let parent = self.editor.nodes[old].parent;
            old = parent.filter(is_within).unwrap_or(old);
        }
        let place = self.editor.place_of(old)?;
        self.editor.cover(old, span);
        self.editor.put(place, new);
        Some(())
    }

    /// The leaf that the parser made of a stand-in.
    fn stand_in(&self, span: Span) -> Option<EditId> {
        let leaf = self.editor.holding(first_byte(span));
        let is_leaf = self.editor.nodes[leaf].children.is_empty();
        (is_leaf && span.contains(self.editor.span(leaf))).then_some(leaf)
    }

    fn token(&mut self, span: Span) -> EditId {
        let kind = self.editor.grammar.token(span.of(self.code));
        self.editor.add(kind, span)
    }

    fn parent_of(&mut self, children: &[EditId], kind: &str, span: Span) -> EditId {
        let parent = self.editor.add(self.editor.grammar.named(kind), span);
        for &child in children {
            self.editor.append(parent, child);
        }
        parent
    }

    /// The nodes that the `text` at `span` is in a context.
    fn fragment(&mut self, span: Span, text: &str, context: &str) -> Option<Vec<EditId>> {
        let (before, after) = context.split_once('§')?;
        let text = [before, text, after].concat();
        if !(self.parse)(&text, &mut self.scratch) {
            return None;
        }
        let inner = Span::new(before.len(), text.len() - after.len());
        let shift = span.start.wrapping_sub(inner.start);
        let nodes = self.scratch.outermost_within(inner);
        Some(nodes.map(|node| self.editor.copy(node, shift)).collect())
    }

    fn put_back(&mut self, span: Span, text: &str, what: Blanked, into: &[&str]) -> Option<()> {
        let mut parent = self.editor.holding(span);
        if let Some(next) = self.beginning_after(span, |kind| into.contains(&kind)) {
            parent = next;
        }
        let nodes = match what {
            Blanked::Token => vec![self.token(span)],
            Blanked::Leaf(kind) => vec![self.editor.add(self.editor.grammar.named(kind), span)],
            Blanked::Fragment(context) => self.fragment(span, text, context)?,
            Blanked::Modifier(list) => {
                let token = self.token(span);
                if let Some(existing) = self.beginning_after(span, |kind| kind == list) {
                    parent = existing;
                }
                if self.editor.kind(parent).name == list {
                    vec![token]
                } else {
                    vec![self.parent_of(&[token], list, span)]
                }
            }
        };
        // The blank fell into a longer token, so the scanner was wrong about the text.
        if self.editor.nodes[parent].children.is_empty() && parent != TreeEditor::ROOT {
            return None;
        }
        for node in nodes {
            self.editor.insert(parent, node);
        }
        Some(())
    }

    /// The innermost node of an accepted kind that begins with the token after `span`.
    fn beginning_after(&self, span: Span, accepts: impl Fn(&str) -> bool) -> Option<EditId> {
        let editor = &*self.editor;
        let token = editor.token_from(span.end)?;
        let start = editor.span(token).start;
        editor
            .outward(token)
            .take_while(|&node| editor.span(node).start == start && node != TreeEditor::ROOT)
            .find(|&node| accepts(&editor.kind(node).name))
    }

    /// The operator gets the smallest operand. Precedence is applied afterwards.
    fn wrap_next(&mut self, span: Span, kind: &str) -> Option<()> {
        let editor = &*self.editor;
        let token = editor.token_from(span.end)?;
        let is_part = |&node: &EditId| {
            let parent = editor.nodes[node].parent;
            !editor.kind(node).is_named || parent.is_some_and(|parent| editor.kind(parent).is_atom)
        };
        let operand = editor.outward(token).find(|node| !is_part(node))?;
        let place = editor.place_of(operand)?;
        let whole = span.to(editor.span(operand));
        self.editor.cover(self.editor.nodes[operand].parent?, whole);
        self.editor.nodes[operand].field = 0;
        let operator = self.token(span);
        let wrapper = self.parent_of(&[operator, operand], kind, whole);
        self.editor.put(place, wrapper);
        Some(())
    }

    fn mark_as_error(&mut self, span: Span) {
        let error = self.editor.add(self.editor.grammar.error, span);
        if let Some(old) = self.stand_in(span) {
            self.editor.cover(old, span);
            self.editor.replace(old, error);
            return;
        }
        let holder = self.editor.holding(span);
        let children = &self.editor.nodes[holder].children;
        let overlaps = |&child: &EditId| self.editor.span(child).overlaps(span);
        if children.is_empty() || children.iter().any(overlaps) {
            self.editor.nodes[holder].kind = self.editor.grammar.error;
        } else {
            self.editor.insert(holder, error);
        }
    }
}

fn first_byte(span: Span) -> Span {
    Span {
        start: span.start,
        end: span.start + 1,
    }
}
