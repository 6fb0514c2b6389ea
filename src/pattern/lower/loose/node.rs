//! Choosing the ways in which one node is loosened.

use super::{arrays, bodies, import_groups, parentheses, sets};
use crate::language::Role;
use crate::pattern::lower::builder::ReadingBuilder;
use crate::pattern::lower::lowered::Lowered;
use crate::pattern::part::Freedom;
use crate::tree::{Sort, Term};

pub fn loosen(
    builder: &mut ReadingBuilder<'_>,
    node: &mut Lowered,
    children: &[Lowered],
    is_template: bool,
) {
    let name = builder.syntax.name(node.node);
    if let [only] = children
        && builder
            .profile
            .roles
            .includes(Role::ExpressionStatement, name)
    {
        node.expression = Some((only.provenance, only.term));
    }
    if let Some(set) = sets::open(builder, node, children, is_template) {
        node.term = set;
        return;
    }
    allow_variant(builder, node);
    arrays::allow_late_dimensions(builder, node, children);
    parentheses::make_optional(builder, node, children);
    import_groups::allow_groups(builder, node, children);
    bodies::allow_depth(builder, node, children);
}

fn allow_variant(builder: &mut ReadingBuilder<'_>, node: &mut Lowered) {
    let name = builder.syntax.name(node.node);
    let mut variants = builder.profile.loose.variants.iter();
    if let Some(variant) = variants.find(|variant| variant.label == name)
        && let Some(longer) = builder.find(Sort::Kind, &variant.longer)
        && let Term::Node { children, .. } = &builder.pattern[node.term]
        && !children.is_empty()
    {
        let mut terms = children.clone();
        let any = builder.pattern.add(Term::One(None));
        terms.insert(1, builder.immovable(Freedom::Detail, node.node, any));
        builder
            .notes
            .gap(builder.syntax.tree.span(node.node.next()).end);
        let with_more = builder.node(longer, terms);
        node.term = builder.either(node.term, with_more);
    }
}
