//! A condition that may stand among others: `if let P = x` is also `if let P = x && y`.

use crate::pattern::lower::builder::ReadingBuilder;
use crate::pattern::lower::lowered::Lowered;
use crate::pattern::part::Freedom;
use crate::tree::{Sort, Term};

/// How many conditions may follow the stated one. Any number may come before it.
const MOST_FOLLOWERS: usize = 8;

pub fn allow_conjunction(builder: &mut ReadingBuilder<'_>, child: &mut Lowered) {
    let Some(conjunction) = &builder.profile.loose.conjunction else {
        return;
    };
    if builder.syntax.name(child.node) != conjunction.member || child.is_one() {
        return;
    }
    let Some(label) = builder.find(Sort::Kind, &conjunction.label) else {
        return;
    };
    let Some(operator) = builder.find(Sort::Token, &conjunction.operator) else {
        return;
    };
    let operator = builder.pattern.leaf(operator);
    let any = builder.pattern.add(Term::One(None));
    let other = builder.immovable(Freedom::Member("tests"), child.node, any);
    let after_others = builder.node(label, vec![other, operator, child.term]);
    let innermost = builder.either(child.term, after_others);
    child.term = innermost;
    for _ in 0..MOST_FOLLOWERS {
        let before_other = builder.node(label, vec![child.term, operator, other]);
        child.term = builder.either(innermost, before_other);
    }
    builder.notes.gaps_around(child.span);
}
