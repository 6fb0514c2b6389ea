//! Strings by value. In the linear tree a string has one child, its content. That is a leaf with the
//! value, or a node with the pieces of text and the code between them. Adjacent strings are one.

use std::borrow::Cow;

use crate::language::{Lexicon, Literal, Node, Role, Shaper, Translation, labels};
use crate::tree::{Sort, Span};

pub fn shape(node: Node<'_>, shaper: &mut Shaper<'_>) {
    let text = shaper.text;
    let lexicon = shaper.lexicon;
    let whole = node.span();
    if let Some(translation) = lexicon.translation_of_token(whole.of(text)) {
        return shape_translated(node, &translation, shaper);
    }
    let is_joined = node.has_role(Role::AdjacentStrings);
    if is_joined && !node.code().all(Node::is_string) {
        return shaper.plain(node);
    }
    let alone = (!is_joined).then_some(node);
    let joined = node.children().filter(|child| child.is_string());
    let parts = alone.into_iter().chain(joined);
    let parts = parts.map(|part| Part::read(part, text, lexicon));
    let (Some(first), Some(last)) = (parts.clone().next(), parts.clone().last()) else {
        return;
    };
    let content = first.content.to(last.content);
    let mut prefixed = parts.clone().map(|part| part.literal.label());
    let label = prefixed.find(|&label| label != labels::STRING);
    shaper.open_as(label.unwrap_or(labels::STRING), node, whole.start);
    if parts.clone().any(|part| part.code().next().is_some()) {
        shaper.open_as(labels::INTERPOLATED, node, content.start);
        pieces(node, parts, shaper);
        shaper.close(content.end);
    } else if is_joined {
        let value: String = parts.map(|part| part.value(part.content)).collect();
        shaper.leaf(Sort::Text, &value, node, content);
    } else {
        shaper.leaf(Sort::Text, &first.value(content), node, content);
    }
    shaper.close(whole.end);
}

/// One literal.
#[derive(Clone, Copy)]
struct Part<'a> {
    node: Node<'a>,
    text: &'a str,
    literal: Literal<'a>,
    /// What stands between its quotes.
    content: Span,
}

impl<'a> Part<'a> {
    fn read(node: Node<'a>, text: &'a str, lexicon: &'static Lexicon) -> Self {
        let literal = Literal::read(node.text(text), lexicon);
        Self {
            node,
            text,
            literal,
            content: literal.content(node.span()),
        }
    }

    fn code(self) -> impl Iterator<Item = Node<'a>> {
        let children = self.node.children();
        children.filter(|child| child.has_role(Role::Interpolation))
    }

    fn value(self, piece: Span) -> Cow<'a, str> {
        self.literal.value(piece.of(self.text))
    }
}

/// Adds the code, and a leaf for each stretch of text before, between and after it.
fn pieces<'a>(origin: Node<'_>, parts: impl Iterator<Item = Part<'a>>, shaper: &mut Shaper<'_>) {
    let mut value = String::new();
    let mut stretch: Option<Span> = None;
    for part in parts {
        let mut start = part.content.start;
        for code in part.code().map(Some).chain([None]) {
            let end = code.map_or(part.content.end, |code| code.span().start);
            if start < end {
                let piece = Span { start, end };
                value.push_str(&part.value(piece));
                stretch = Some(stretch.unwrap_or(piece).to(piece));
            }
            let Some(code) = code else { break };
            if let Some(span) = stretch.take() {
                shaper.leaf(Sort::Text, &std::mem::take(&mut value), origin, span);
            }
            shaper.node(code);
            start = code.span().end;
        }
    }
    if let Some(span) = stretch {
        shaper.leaf(Sort::Text, &value, origin, span);
    }
}

/// A string with Unicode escapes, which may spell even its quotes.
fn shape_translated(node: Node<'_>, translation: &Translation, shaper: &mut Shaper<'_>) {
    let translated = &translation.text;
    let whole = node.span();
    let literal = Literal::read(translated, shaper.lexicon);
    let inner = literal.content(Span::new(0, translated.len()));
    let content = Span {
        start: whole.start + translation.original_offset(inner.start),
        end: whole.start + translation.original_offset(inner.end),
    };
    shaper.open_as(literal.label(), node, whole.start);
    shaper.leaf(
        Sort::Text,
        &literal.value(inner.of(translated)),
        node,
        content,
    );
    shaper.close(whole.end);
}
