//! Putting a replacement on the line of its match, or on lines of its own.

use super::placed::Placed;
use super::terminator::settle_terminator;
use crate::language::{Node, Role};
use crate::rewrite::compose::{Composed, Grouping, compose};
use crate::rewrite::refusal::Refusal;
use crate::rewrite::request::Request;
use crate::rewrite::template::{Template, TemplateShape};
use crate::rewrite::text::{Change, LINE_ENDS, OriginalFile};
use crate::tree::Span;

/// `inner` holds the changes inside the match, in order.
pub fn place(
    file: &OriginalFile<'_>,
    request: &Request<'_>,
    inner: &[Change],
) -> Result<Placed, Refusal> {
    let template = request.template;
    let mut span = file.code_of(request.found.span);
    if swallows_code(file, template, span) {
        return Err(Refusal::Swallows);
    }
    if leaves_its_statement(file, template, span) {
        return Err(Refusal::LeavesStatement);
    }
    let indentation = file.indentation_at(span.start);
    let mut composed = compose(file, request, inner, indentation)?;
    if needs_lines(template, &composed) && is_body_on_header_line(file, span) {
        let deeper = format!("{indentation}{}", file.indentation_unit);
        composed = compose(file, request, inner, &deeper)?;
        composed.prepend(&format!("\n{deeper}"));
        span.start = file.skip_blanks_backward(span.start);
    }
    if let Some(comments) = composed.moved_comments {
        span.start = comments.start;
    }
    let node = file.node_at(span);
    let keeps_kind = |&node: &Node<'_>| file.profile.rewrite.keeps_kind.select(node);
    let mut placed = Placed {
        span,
        length_without_terminator: composed.fragment.len(),
        composed,
        shape: shape_of(template),
        grouping: Grouping::Impossible,
        replaces_name: false,
        required_kind: node.filter(keeps_kind).map(Node::kind),
    };
    settle_terminator(file, request, &mut placed);
    placed.replaces_name = file.lexicon.is_word(placed.span.of(file.code));
    placed.grouping = grouping_of(file, template, &placed);
    Ok(placed)
}

fn grouping_of(file: &OriginalFile<'_>, template: &Template, placed: &Placed) -> Grouping {
    let rewrite = &file.profile.rewrite;
    let text = &placed.composed.fragment.text;
    let is_statement = placed.shape == TemplateShape::Run
        || text[..placed.length_without_terminator].ends_with(';')
        || (template.is_open_statement(file.profile) && text.ends_with([';', '}']));
    let is_braced = || {
        file.node_at(placed.span)
            .is_some_and(|node| rewrite.braced.select(node))
    };
    // Among other statements braces are never needed, and would hide what is declared in them.
    let takes_braces =
        || rewrite.braces_group_statements && !file.is_block(file.container_of(placed.span));
    // A template that does not parse by itself is nothing that brackets could hold.
    if placed.shape == TemplateShape::Unknown || (is_statement && !takes_braces()) {
        Grouping::Impossible
    } else if is_statement || is_braced() {
        Grouping::Braces
    } else {
        Grouping::Parentheses
    }
}

/// Whether statements take the place of a clause, where they would follow a larger statement than
/// the clause's own. They would leave the loop in `while (a) if (b) c(); else { d(); }`.
fn leaves_its_statement(file: &OriginalFile<'_>, template: &Template, span: Span) -> bool {
    if !file.is_loose_clause(span) {
        return false;
    }
    let continuations = &file.profile.outline.continuations;
    let stays_clause = template.shape == TemplateShape::Node
        && file
            .lexicon
            .begins_with_any(template.text.as_bytes(), continuations);
    let place = file.concrete.around(span).pop().and_then(Node::parent);
    !stays_clause && place.is_some_and(|place| !file.is_block(place))
}

/// A template that is only `$$$XS` parses as one node, but stands for a run.
fn shape_of(template: &Template) -> TemplateShape {
    if template.text.starts_with("$$$") && template.is_only_hole() {
        TemplateShape::Run
    } else {
        template.shape
    }
}

/// Whether the template ends in a line comment, and code follows the match on its line.
fn swallows_code(file: &OriginalFile<'_>, template: &Template, span: Span) -> bool {
    let Some(comment) = template.leaves.comments.last() else {
        return false;
    };
    let comment_text = comment.of(&template.text);
    if comment.end != template.end() || file.lexicon.begins_block_comment(comment_text) {
        return false;
    }
    let Some(next) = file.token_after(span.end) else {
        return false;
    };
    if file.between(span.end, next.start).contains(LINE_ENDS) {
        return false;
    }
    // The statement's terminator may go, if the template has one of its own.
    let restates_terminator = template.text.contains(';') && file.widen_to_statement(span) != span;
    !restates_terminator
}

fn needs_lines(template: &Template, composed: &Composed) -> bool {
    template.has_block || (template.shape == TemplateShape::Run && composed.fragment.is_multiline())
}

/// Whether the span is a whole body as in `if a: old()`, which has no room for more lines.
fn is_body_on_header_line(file: &OriginalFile<'_>, span: Span) -> bool {
    let is_body =
        |node: &Node<'_>| node.has_role(Role::IndentedBlock) && file.code_of(node.span()) == span;
    !file.begins_line(span.start) && file.concrete.around(span).iter().any(is_body)
}
