//! A qualifier before a name, as the `fmt::` of `fmt::Display`.

use crate::pattern::lower::builder::ReadingBuilder;
use crate::pattern::lower::lowered::{Lowered, Provenance};
use crate::pattern::lower::names::may_be_imported;
use crate::pattern::part::{Freedom, PartContent};
use crate::pattern::reading::Guard;
use crate::tree::{Label, Position, Sort, Term, TermId};

pub fn allow_qualifier(builder: &mut ReadingBuilder<'_>, name: &mut Lowered) {
    if !is_name(builder, name) || !builder.syntax.origin(name.node).is_reference() {
        return;
    }
    let names = &builder.profile.names;
    let Some(path) = builder.find(Sort::Kind, &names.path) else {
        return;
    };
    let mut terms = vec![qualifier(builder, name, path)];
    if let Some(joiner) = &names.joiner
        && let Some(joiner) = builder.find(Sort::Token, joiner)
    {
        terms.push(builder.pattern.leaf(joiner));
    }
    terms.push(builder.pattern.leaf(name.label));
    let qualified = builder.node(path, terms);
    name.term = builder.either(name.term, qualified);
}

/// The same for a call whose receiver would be a child of its own. `terms` are its children.
pub fn allow_receiver(
    builder: &mut ReadingBuilder<'_>,
    node: Position,
    children: &[Lowered],
    terms: &mut Vec<TermId>,
) {
    let names = &builder.profile.names;
    if let [name, _arguments] = children
        && names.call.as_deref() == Some(builder.syntax.name(node))
        && is_name(builder, name)
        && let Some(path) = builder.find(Sort::Kind, &names.path)
    {
        let receiver = qualifier(builder, name, path);
        terms.insert(0, builder.or_nothing(receiver));
    }
}

fn is_name(builder: &ReadingBuilder<'_>, word: &Lowered) -> bool {
    word.provenance == Provenance::Stated
        && word.label.sort() == Sort::Word
        && builder.syntax.origin(word.node).is_identifier()
        && may_be_imported(builder, word.node)
}

fn qualifier(builder: &mut ReadingBuilder<'_>, name: &Lowered, path: Label) -> TermId {
    let takes = PartContent::Qualifier(builder.syntax.text(name.node).to_owned());
    let part = builder.loose_part(Freedom::Qualifier, takes, name.node, name.span.start);
    let mut any = builder.pattern.add(Term::One(None));
    // Without a joiner of their own, paths look like the members of any value.
    if builder.profile.names.joiner.is_none() {
        any = builder.guarded(Guard::NamePath(path), any);
    }
    builder.pattern.add(Term::Unsaid(part, any))
}
