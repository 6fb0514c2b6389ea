//! The deletions that must be refused.

use super::cut::Cut;
use crate::language::Node;
use crate::rewrite::check::{LocalChecker, Site};
use crate::rewrite::compose::compose;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::request::Request;
use crate::rewrite::text::OriginalFile;
use crate::tree::Span;

/// Refuses to drop code that the pattern left unsaid, or to leave behind what belongs to the match.
pub fn check_deletable(file: &OriginalFile<'_>, request: &Request<'_>) -> Result<(), Refusal> {
    if request.is_deletion() {
        // The empty template has no place for anything, so composing it finds what would be dropped.
        compose(file, request, &[], "")?;
    }
    let matched = request.found.span;
    if let Some(comment) = file.doc_comments_before(matched).last() {
        return Err(Refusal::DropsComment(comment));
    }
    match file.attribute_before(matched, matched.start) {
        Some(attribute) => Err(Refusal::Drops(attribute)),
        None => Ok(()),
    }
}

/// Refuses a cut of `deleted` that `parent` does not survive.
pub fn check_cut(
    checker: &mut LocalChecker<'_>,
    deleted: Span,
    parent: Node<'_>,
    cut: &Cut,
) -> Result<(), Refusal> {
    let file = checker.file;
    let mut site = Site::new(cut.span, checker.surroundings(cut.span));
    // The parent begins before the cut, or with it.
    let up_to_cut = Span::new(0, site.around.before.len() + 1);
    let old = cut.span.of(file.code);

    checker.tree_faults(&site.around, old)?;
    let parents_before = checker.latest().count_kind(parent.kind(), up_to_cut);
    if site.new_fault(checker, &cut.remainder.text)?.is_some() {
        return Err(Refusal::DeletesRequiredCode);
    }
    let parents_after = checker.latest().count_kind(parent.kind(), up_to_cut);

    // Without `x`, `x + 1` still parses, but is no sum. So the parent's kind must still be there.
    let deleted_kind = file.node_at(deleted).map(Node::kind);
    let parents_deleted = usize::from(deleted_kind == Some(parent.kind()));
    let loses_parent = parents_after + parents_deleted < parents_before;
    let was_element = old.contains(',') || file.is_block(parent) || is_list_of_one(file, parent);
    if loses_parent && !was_element {
        return Err(Refusal::DeletesRequiredCode);
    }
    Ok(())
}

fn is_list_of_one(file: &OriginalFile<'_>, node: Node<'_>) -> bool {
    let mut elements = node.code().filter(|child| child.is_named());
    elements.nth(1).is_none() && file.profile.pattern.is_list(file.label_of(node))
}
