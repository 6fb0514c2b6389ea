//! Parentheses that only group: the code may have more of them than the snippet, or fewer.

use crate::language::Role;
use crate::pattern::lower::builder::ReadingBuilder;
use crate::pattern::lower::lowered::{Lowered, Provenance};
use crate::tree::Sort;

/// How many pairs a match may add round one node.
const MOST_PAIRS: usize = 2;

/// They are not recorded as unsaid, since a rewrite writes those that its result needs.
pub fn allow_parentheses(builder: &mut ReadingBuilder<'_>, child: &mut Lowered) {
    let mut names = builder.profile.roles.names(Role::Parentheses).iter();
    let Some(label) = names.find_map(|name| builder.find(Sort::Kind, name)) else {
        return;
    };
    if !may_be_operand(builder, child) {
        return;
    }
    let bare = child.term;
    for _ in 0..MOST_PAIRS {
        let grouped = builder.node(label, vec![child.term]);
        child.term = builder.either(bare, grouped);
    }
}

/// A wrong yes only adds a branch that no code takes.
fn may_be_operand(builder: &ReadingBuilder<'_>, child: &Lowered) -> bool {
    let origin = builder.syntax.origin(child.node);
    match (child.provenance, child.label.sort()) {
        // Any other hole takes the parentheses along.
        (Provenance::HoleForOne(hole), Sort::Word) => {
            builder.pattern.is_repeated(hole) && origin.is_reference()
        }
        (Provenance::Stated, Sort::Word) => origin.is_reference(),
        (Provenance::Stated, Sort::Kind) => {
            let name = builder.syntax.name(child.node);
            let roles = [
                Role::ArgumentList,
                Role::ParameterList,
                Role::ExpressionStatement,
                Role::Parentheses,
            ];
            let has_role = |role| builder.profile.roles.includes(role, name);
            !builder.profile.pattern.is_block(name) && !roles.into_iter().any(has_role)
        }
        _ => false,
    }
}

/// Those of a root stay, or it would match both them and what they hold. So do those round another
/// pair, which keeps the choices from nesting as deep as the snippet.
pub fn make_optional(builder: &mut ReadingBuilder<'_>, node: &mut Lowered, children: &[Lowered]) {
    let [inner] = children else {
        return;
    };
    let origin = builder.syntax.origin(node.node);
    let is_optional = builder
        .profile
        .roles
        .includes(Role::Parentheses, builder.syntax.name(node.node))
        && !inner.is_many()
        && inner.label != node.label
        && !builder.placement.is_only_root(node.node)
        && !builder.profile.loose.required_parentheses.select(origin);
    if is_optional {
        builder.notes.waive_brackets(origin);
        node.term = builder.either(node.term, inner.term);
    }
}
