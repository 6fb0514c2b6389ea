//! Fitting a replacement to the place of its match: its line, and the terminator that it needs there.

use super::compose::{Draft, compose};
use super::document::{Change, Document, within};
use super::fragment::BLANK;
use super::template::{Shape, Template};
use super::{Refusal, Request, delete};
use crate::language::Node;
use crate::rewrite::is_word_character;
use crate::tree::Span;

/// A draft in its place.
pub struct Placed {
    pub span: Span,
    pub draft: Draft,
    /// The length of the text before any terminator that the template left unsaid.
    pub length: usize,
    pub shape: Shape,
    /// Whether the match was a name, which need not be replaced by a node: `x.old()` to `x.a.b()`.
    pub replaces_name: bool,
    /// Whether the match is a part of a statement that a line break would end.
    pub is_in_line: bool,
}

pub fn place(
    document: &Document<'_>,
    request: &Request<'_>,
    inner: &[Change],
) -> Result<Placed, Refusal> {
    let (template, mut span) = (request.template, document.code_of(request.found.span));
    if let Some(attribute) =
        attribute_of(document, request.found.span).filter(|_| template.shape == Shape::Run)
    {
        return Err(Refusal::Drops(attribute));
    }
    if swallows_code(document, template, span) {
        return Err(Refusal::Swallows);
    }
    let base = document.indentation_at(span.start);
    let mut draft = compose(document, request, inner, base)?;
    let needs_lines =
        template.has_block || (template.shape == Shape::Run && draft.text.is_multiline());
    if needs_lines && is_inline_body(document, span) {
        let deeper = format!("{base}{}", document.unit);
        draft = compose(document, request, inner, &deeper)?;
        draft.text.insert(0, &format!("\n{deeper}"));
        draft.operands.iter_mut().for_each(|operand| {
            operand.range =
                operand.range.start + 1 + deeper.len()..operand.range.end + 1 + deeper.len()
        });
        span.start = document
            .between(0, span.start)
            .trim_end_matches(BLANK)
            .len() as u32;
    }
    let is_only_run = template.text.starts_with("$$$") && template.is_only_hole();
    let (shape, length) = (
        if is_only_run {
            Shape::Run
        } else {
            template.shape
        },
        draft.text.text.len(),
    );
    let is_in_line = document.profile.outline.is_indented()
        && draft.text.is_multiline()
        && shape == Shape::Node
        && !template.has_block
        && document.node_at(span).is_some_and(|node| {
            node.parent()
                .is_some_and(|parent| !document.is_block(parent))
                && !node.subtree().any(|inner| document.is_block(inner))
        });
    let mut placed = Placed {
        span,
        draft,
        length,
        shape,
        is_in_line,
        replaces_name: false,
    };
    terminate(document, request, &mut placed);
    placed.replaces_name = placed.span.of(document.code).chars().all(is_word_character);
    Ok(placed)
}

/// An attribute or a decorator that is before the match, and not part of it.
pub fn attribute_of(document: &Document<'_>, matched: Span) -> Option<Span> {
    let before = document
        .concrete
        .around(document.token_before(matched.start)?);
    let is_attribute = |node: &Node<'_>| {
        document
            .profile
            .rewrite
            .attributes
            .iter()
            .any(|kind| kind == node.kind())
    };
    let attribute = before.into_iter().find(|node| {
        is_attribute(node) && node.span().end <= matched.end && !node.span().contains(matched)
    })?;
    Some(attribute.span()).filter(|_| !matched.of(document.code).starts_with(['#', '@']))
}

/// Whether the template ends in a line comment, and code follows the match on its line.
fn swallows_code(document: &Document<'_>, template: &Template, span: Span) -> bool {
    let ends_in_comment = template.leaves.comments.last().is_some_and(|last| {
        last.end as usize == template.text.len() && !last.of(&template.text).starts_with("/*")
    });
    let next_on_line = document.token_after(span.end).is_some_and(|next| {
        !document
            .between(span.end, next.start)
            .contains(['\n', '\r'])
    });
    ends_in_comment
        && next_on_line
        && !(template.text.contains(';') && delete::target(document, span) != span)
}

/// `if a: old()` has no room for more lines.
fn is_inline_body(document: &Document<'_>, span: Span) -> bool {
    let is_body = |node: &Node<'_>| node.kind() == "block" && document.code_of(node.span()) == span;
    document.profile.outline.is_indented()
        && !document.begins_line(span.start)
        && document.concrete.around(span).iter().any(is_body)
}

/// The terminator that the match did without because it ends in a brace. A block's value needs none.
fn spared_by_brace<'a>(document: &Document<'a>, node: Node<'_>) -> Option<&'a str> {
    let terminator = document.profile.rewrite.spared_by_brace.get(node.kind())?;
    let parent = node.parent()?;
    let is_value = parent.kind() == "block"
        && document
            .token_after(node.span().end)
            .is_some_and(|next| next.end == parent.span().end);
    (terminator == "," || (document.is_block(parent) && !is_value)).then_some(terminator)
}

/// Leaves exactly one `;` or `,` where one is needed.
fn terminate(document: &Document<'_>, request: &Request<'_>, placed: &mut Placed) {
    let (template, span, text) = (request.template, placed.span, &mut placed.draft.text);
    if placed.length == 0 {
        return;
    }
    let last = within(&document.leaves.tokens, span)
        .last()
        .map_or("", |last| last.of(document.code));
    let next = document
        .token_after(span.end)
        .filter(|next| document.between(span.end, next.start).trim().is_empty());
    let (node, follower) = (
        document.node_at(span),
        next.map_or("", |next| next.of(document.code)),
    );
    let is_stated = last == ";"
        && request.found.reading.is_none_or(|reading| {
            let mut captures = request
                .found
                .captures
                .iter()
                .filter_map(|capture| capture.span);
            reading.snippet.trim_end().ends_with(';')
                || captures.any(|capture| capture.end == span.end)
        });
    let needed = match last {
        "}" if !text.text.ends_with('}') => node
            .and_then(|node| spared_by_brace(document, node))
            .filter(|&spared| spared != follower),
        ";" | "," if !is_stated => Some(last),
        _ => None,
    };
    if let Some(needed) = needed.filter(|needed| !text.text.ends_with(needed)) {
        return text.push(needed);
    }
    let is_statement = || {
        delete::target(document, span) != span
            || node
                .and_then(Node::parent)
                .is_none_or(|parent| document.is_block(parent))
    };
    if matches!(follower, ";" | ",")
        && last != follower
        && (text.text.ends_with(follower)
            || (follower == ";" && placed.shape == Shape::Run && is_statement()))
    {
        placed.span.end = next.map_or(span.end, |next| next.end);
        let ends_in_block =
            template.has_block && template.text.ends_with('}') && template.shape == Shape::Run;
        text.push(if ends_in_block || text.text.ends_with(follower) {
            ""
        } else {
            follower
        });
    }
}
