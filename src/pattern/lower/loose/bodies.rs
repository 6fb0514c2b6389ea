//! A body that holds the snippet's statements anywhere below it, with braces or without.

use crate::language::Role;
use crate::pattern::lower::builder::ReadingBuilder;
use crate::pattern::lower::lowered::{Lowered, Provenance};
use crate::pattern::part::Freedom;
use crate::pattern::reading::Guard;
use crate::tree::{Sort, Term, TermId};

pub fn allow_depth(builder: &mut ReadingBuilder<'_>, body: &mut Lowered, children: &[Lowered]) {
    let profile = &builder.profile.loose;
    let origin = builder.syntax.origin(body.node);
    // A node that was made up shares its origin with another.
    let is_braceless = profile.braceless.select(origin)
        && origin.span() == body.span
        && !builder.placement.is_only_root(body.node);
    let is_block = builder.is_listed(body.node, &profile.bodies);
    if !is_block && !is_braceless {
        return;
    }
    let statements = if is_block {
        children
    } else {
        std::slice::from_ref(&*body)
    };
    let other = if statements
        .iter()
        .any(|statement| names_code(builder, statement))
    {
        deeper(builder, body, statements, is_braceless)
    } else if is_block && is_braceless {
        without_braces(builder, body, children)
    } else {
        None
    };
    let Some(other) = other else {
        return;
    };
    builder.notes.float(body.span);
    if is_block {
        builder.notes.waive_brackets(origin);
    }
    body.term = builder.either(body.term, other);
}

/// A hole names nothing, and `pass` says that there is nothing.
fn names_code(builder: &ReadingBuilder<'_>, statement: &Lowered) -> bool {
    let (provenance, _) = as_member(statement);
    let origin = builder.syntax.origin(statement.node);
    provenance == Provenance::Stated
        && origin.is_named()
        && !builder.profile.loose.fillers.select(origin)
}

/// A statement of one expression stands for that expression, wherever it is.
fn as_member(statement: &Lowered) -> (Provenance, TermId) {
    match statement.expression {
        Some(expression @ (Provenance::Stated, _)) => expression,
        Some((hole, _)) => (hole, statement.term),
        None => (statement.provenance, statement.term),
    }
}

fn deeper(
    builder: &mut ReadingBuilder<'_>,
    body: &Lowered,
    statements: &[Lowered],
    is_braceless: bool,
) -> Option<TermId> {
    let mut terms = builder.emptied(statements)?;
    let mut members = Vec::new();
    for statement in statements.iter().filter(|statement| !statement.is_many()) {
        builder.notes.gaps_around(statement.span);
        members.push(as_member(statement).1);
    }
    let mut ways = Vec::new();
    let is_block = builder.is_listed(body.node, &builder.profile.loose.bodies);
    if is_braceless
        && is_block
        && let [only] = members[..]
    {
        let whole = statements
            .iter()
            .filter(|one| !one.is_many())
            .map(|one| one.term);
        let bare = builder
            .pattern
            .add(Term::Choice(whole.chain([only]).collect()));
        ways.push(builder.immovable(Freedom::Braces, body.node, bare));
    }
    if !is_block {
        ways.extend(in_braces(builder, body));
    }
    let label = (!is_braceless).then_some(body.label);
    let holding = builder.pattern.add(Term::Holding { label, members });
    ways.push(builder.immovable(Freedom::Depth, body.node, holding));
    terms.push(builder.pattern.add(Term::Choice(ways)));
    Some(builder.sequence(terms))
}

/// A block that holds the body and nothing else. Depth would find it too, but not say so.
fn in_braces(builder: &mut ReadingBuilder<'_>, body: &Lowered) -> Option<TermId> {
    let block = builder.find(Sort::Kind, builder.profile.loose.bodies.first()?)?;
    let statement = builder
        .profile
        .roles
        .names(Role::ExpressionStatement)
        .first()?;
    let statement = builder.find(Sort::Kind, statement)?;
    let terminated = builder.node(statement, vec![body.term]);
    let content = builder.either(body.term, terminated);
    let braced = builder.node(block, vec![content]);
    Some(builder.immovable(Freedom::Braces, body.node, braced))
}

/// The one hole of a block also stands for a body that has no braces.
fn without_braces(
    builder: &mut ReadingBuilder<'_>,
    block: &Lowered,
    children: &[Lowered],
) -> Option<TermId> {
    let [only] = children else {
        return None;
    };
    let bare = builder.guarded(Guard::NotLabelled(block.label), only.term);
    Some(builder.immovable(Freedom::Braces, block.node, bare))
}
