//! Choosing the ways in which one node is loosened.

use super::{bodies, import_groups, parentheses, sets};
use crate::language::Role;
use crate::pattern::lower::builder::ReadingBuilder;
use crate::pattern::lower::lowered::Lowered;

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
    parentheses::make_optional(builder, node, children);
    import_groups::allow_groups(builder, node, children);
    bodies::allow_depth(builder, node, children);
}
