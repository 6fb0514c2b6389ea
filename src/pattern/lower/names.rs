//! Qualified names. Each prefix of `a.b.c` may be written as its last segment alone, which is the
//! pattern expansion of Lahoda and Žďárek's section 3; a guard then asks the file's imports.

use super::builder::ReadingBuilder;
use super::lowered::{Lowered, Provenance};
use crate::pattern::part::{Freedom, PartContent};
use crate::pattern::reading::Guard;
use crate::tree::{Position, Sort, Span, Term, TermId};

/// Real names are far shorter. The limit keeps the guards of an endless chain linear.
const SEGMENT_LIMIT: usize = 32;

/// Gives a name its path. Lets a qualified name, or the head of one, also be a name that is imported.
pub fn allow_import(builder: &mut ReadingBuilder<'_>, name: &mut Lowered, children: &[Lowered]) {
    let last = if name.label.sort() == Sort::Word {
        if !may_be_imported(builder, name.node) {
            return;
        }
        name.path = vec![builder.syntax.text(name.node).to_owned()];
        // A single word has another spelling only if an import renames it.
        if builder.profile.names.rename.is_none() || !is_head_of_path(builder, name.node) {
            return;
        }
        &*name
    } else {
        let Some((qualifier, last)) = parts_of_path(builder, name, children) else {
            return;
        };
        if let Some(member) = imported_member(builder, qualifier, last, false) {
            name.term = builder.either(name.term, member);
        }
        let Some(path) = joined(qualifier, last) else {
            return;
        };
        name.path = path;
        last
    };
    let names = &builder.profile.names;
    builder
        .notes
        .qualified(name.span, &name.path, last.span, names);
    let guard = Guard::Resolves {
        path: name.path.clone(),
        is_callee: false,
    };
    let imported = imported(builder, name.span, last, guard);
    name.term = builder.either(name.term, imported);
}

/// The same for a call whose receiver and name are separate children, followed by the arguments.
/// `terms` are those of the call's children and free parts.
pub fn allow_imported_callee(
    builder: &mut ReadingBuilder<'_>,
    node: Position,
    children: &[Lowered],
    terms: &mut Vec<TermId>,
) {
    let names = &builder.profile.names;
    let [receiver, name, _arguments] = children else {
        return;
    };
    if names.call.as_deref() != Some(builder.syntax.name(node)) {
        return;
    }
    let imported = if let Some(path) = joined(receiver, name) {
        let callee = receiver.span.to(name.span);
        builder.notes.qualified(callee, &path, name.span, names);
        let guard = Guard::Resolves {
            path,
            is_callee: true,
        };
        imported(builder, callee, name, guard)
    } else if let Some(member) = imported_member(builder, receiver, name, true) {
        member
    } else {
        return;
    };
    let before_arguments = terms.drain(..terms.len() - 1).collect();
    let qualified = builder.sequence(before_arguments);
    terms.insert(0, builder.either(qualified, imported));
}

/// The term for a name by itself in place of `a.$X`. It changes no required text, since the filters
/// pass every file that may import from `a`.
fn imported_member(
    builder: &mut ReadingBuilder<'_>,
    qualifier: &Lowered,
    last: &Lowered,
    is_callee: bool,
) -> Option<TermId> {
    if qualifier.path.is_empty() || !last.is_one() {
        return None;
    }
    let whole = qualifier.span.to(last.span);
    let part = builder.part(
        last.label,
        PartContent::MemberSpelling,
        last.node,
        whole.start,
    );
    builder.parts[part.0].node = builder.draft.span_in_snippet(whole);
    let guard = |through_wildcards| Guard::ImportedFrom {
        path: qualifier.path.clone(),
        is_callee,
        through_wildcards,
    };
    let member = builder.guarded(guard(false), last.term);
    let named = builder.pattern.add(Term::Unsaid(part, member));
    if !builder.is_loose {
        return Some(named);
    }
    let guessed = builder.guarded(guard(true), last.term);
    let guessed = builder.immovable(Freedom::Wildcard, last.node, guessed);
    Some(builder.either(named, guessed))
}

/// Whether a word is a name that an import could bind. One that ends in a quote is a literal.
pub fn may_be_imported(builder: &ReadingBuilder<'_>, word: Position) -> bool {
    let text = builder.syntax.text(word);
    let never_imported = &builder.profile.names.never_imported;
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && !text.ends_with('\'')
        && !builder.syntax.origin(word).is_string()
        && !never_imported.iter().any(|never| never == text)
}

/// Whether a word begins a qualified name that is a part of the snippet.
fn is_head_of_path(builder: &ReadingBuilder<'_>, word: Position) -> bool {
    let parent = builder.parent(word);
    builder.syntax.name(parent) == builder.profile.names.path
        && parent.next() == word
        && !builder.placement.is_only_root(word)
}

/// The qualifier and the last segment, if the node is a qualified name.
fn parts_of_path<'c>(
    builder: &ReadingBuilder<'_>,
    node: &Lowered,
    children: &'c [Lowered],
) -> Option<(&'c Lowered, &'c Lowered)> {
    let names = &builder.profile.names;
    let [qualifier, between @ .., last] = children else {
        return None;
    };
    let is_path = node.label.sort() == Sort::Kind
        && builder.syntax.text(node.node) == names.path
        && between.len() == usize::from(names.joiner.is_some());
    is_path.then_some((qualifier, last))
}

/// The path of `qualifier` with one more segment, if both are names.
fn joined(qualifier: &Lowered, last: &Lowered) -> Option<Vec<String>> {
    let is_segment = last.provenance == Provenance::Stated && last.path.len() == 1;
    if !is_segment || qualifier.path.is_empty() || qualifier.path.len() >= SEGMENT_LIMIT {
        return None;
    }
    Some([&qualifier.path[..], &last.path].concat())
}

/// The term for the last segment alone, in place of the `whole` name.
fn imported(builder: &mut ReadingBuilder<'_>, whole: Span, last: &Lowered, guard: Guard) -> TermId {
    let leaf = builder.pattern.leaf(last.label);
    let part = builder.part(last.label, PartContent::Spelling, last.node, whole.start);
    builder.parts[part.0].node = builder.draft.span_in_snippet(whole);
    let resolved = builder.guarded(guard, leaf);
    builder.pattern.add(Term::Unsaid(part, resolved))
}
