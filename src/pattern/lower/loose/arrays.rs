//! A declaration whose brackets follow the name: `byte[] b` is also `byte b[]`.

use crate::language::profile::LateDimensions;
use crate::pattern::layout::ChildLabels;
use crate::pattern::lower::builder::ReadingBuilder;
use crate::pattern::lower::lowered::Lowered;
use crate::pattern::part::Freedom;
use crate::tree::{Label, Sort, Term, TermId};

pub fn allow_late_dimensions(
    builder: &mut ReadingBuilder<'_>,
    node: &mut Lowered,
    children: &[Lowered],
) {
    if let Some(labels) = &builder.profile.loose.late_dimensions
        && builder.is_listed(node.node, &labels.declarations)
        && let [.., declared_type, name] = children
        && !name.is_many()
        && let Some(late) = with_late_dimensions(builder, labels, node, declared_type, name)
    {
        builder.notes.gaps_around(name.span);
        node.term = builder.either(node.term, late);
    }
}

fn with_late_dimensions(
    builder: &mut ReadingBuilder<'_>,
    labels: &LateDimensions,
    declaration: &Lowered,
    declared_type: &Lowered,
    name: &Lowered,
) -> Option<TermId> {
    let (label, mut terms) = parts_of(builder, declaration.term)?;
    let type_index = terms.iter().position(|&term| term == declared_type.term)?;
    let name_index = terms.iter().rposition(|&term| term == name.term)?;
    let (element, dimensions) = split_type(builder, labels, declared_type)?;
    let dimensions = builder.immovable(Freedom::LateDimensions, declaration.node, dimensions);
    terms[type_index] = element;
    if !name.is_one() && builder.syntax.name(name.node) == labels.declarator {
        let (declarator, mut own_terms) = parts_of(builder, name.term)?;
        own_terms.insert(own_terms.len().min(1), dimensions);
        terms[name_index] = builder.node(declarator, own_terms);
        let stated_name = builder.syntax.tree.span(name.node.next());
        builder.notes.gaps_around(stated_name);
    } else {
        terms.insert(name_index + 1, dimensions);
    }
    Some(builder.node(label, terms))
}

/// The terms for the type of the elements, and for the brackets. A hole may have any brackets.
fn split_type(
    builder: &mut ReadingBuilder<'_>,
    labels: &LateDimensions,
    declared_type: &Lowered,
) -> Option<(TermId, TermId)> {
    if declared_type.is_one() {
        let dimensions = builder.find(Sort::Kind, &labels.dimensions)?;
        return Some((
            declared_type.term,
            builder.any(&ChildLabels(vec![dimensions])),
        ));
    }
    if builder.syntax.name(declared_type.node) != labels.array {
        return None;
    }
    let (_, terms) = parts_of(builder, declared_type.term)?;
    let [element, dimensions] = terms[..] else {
        return None;
    };
    let tree = &builder.syntax.tree;
    let stated_dimensions = tree.span(tree.after(declared_type.node.next()));
    builder.notes.float(stated_dimensions);
    Some((element, dimensions))
}

/// The label and the children's terms of a node as it is stated, which is the first of its ways.
fn parts_of(builder: &ReadingBuilder<'_>, mut term: TermId) -> Option<(Label, Vec<TermId>)> {
    loop {
        match &builder.pattern[term] {
            Term::Node { label, children } => return Some((*label, children.clone())),
            Term::Choice(ways) => term = *ways.first()?,
            _ => return None,
        }
    }
}
