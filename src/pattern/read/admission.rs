//! Whether a snippet that parsed is the sort of node that the user asked for.

use crate::language::profile::Context;
use crate::language::{Language, Node};
use crate::pattern::options::SnippetOptions;
use crate::pattern::parse::Placement;
use crate::pattern::reading::Guard;
use crate::syntax::Syntax;
use crate::tree::Position;

pub enum Admission {
    Refused,
    /// The guard is what the root of a match must pass.
    Granted(Option<Guard>),
}

/// What `SnippetOptions::kind` calls a context.
pub fn kind_name(context: &Context) -> String {
    context.name.replace(' ', "_")
}

pub fn admit(
    placement: &Placement,
    context: &Context,
    syntax: &Syntax,
    options: SnippetOptions<'_>,
) -> Admission {
    let language = syntax.language();
    if let Some(selector) = options.selector {
        return Admission::Granted(find_kind(language, selector).map(Guard::Is));
    }
    let Some(wanted) = options.kind else {
        return admit_as_anything(placement.roots[0], syntax);
    };
    match find_kind(language, wanted) {
        Some(kind) => admit_as_kind(kind, placement, syntax),
        None if kind_name(context) == wanted => admit_as_context(placement, syntax),
        None => Admission::Refused,
    }
}

fn find_kind(language: Language, name: &str) -> Option<&'static str> {
    language.kinds().find(|&kind| kind == name)
}

fn admit_as_anything(root: Position, syntax: &Syntax) -> Admission {
    let profile = &syntax.language().profile().pattern;
    let origin = syntax.origin(root);
    if profile.tight.select(origin) && has_space_before_sign(origin) {
        return Admission::Refused;
    }
    if origin.is_apart() {
        return Admission::Granted(Some(Guard::Is(origin.kind())));
    }
    let mut shared_labels = profile.apart_labels.iter();
    if shared_labels.any(|label| label == syntax.name(root)) {
        return Admission::Granted(Some(Guard::NotApart));
    }
    Admission::Granted(None)
}

/// `a = 1` is meant as an assignment, and only `a=1` as a keyword argument too.
fn has_space_before_sign(node: Node<'_>) -> bool {
    let mut children = node.code();
    match (children.next(), children.next()) {
        (Some(name), Some(sign)) => name.span().end < sign.span().start,
        _ => false,
    }
}

fn admit_as_kind(kind: &'static str, placement: &Placement, syntax: &Syntax) -> Admission {
    let [root] = placement.roots[..] else {
        return Admission::Refused;
    };
    let language = syntax.language();
    let origin = syntax.origin(root);
    let identifiers = &language.profile().pattern.identifiers;
    let has_same_label = language.label_of(kind) == syntax.name(root);
    let both_are_names = identifiers.select(origin) && identifiers.names(kind);
    if begins_with_hole(placement) || origin.is(kind) || has_same_label || both_are_names {
        Admission::Granted(Some(Guard::Is(kind)))
    } else {
        Admission::Refused
    }
}

fn admit_as_context(placement: &Placement, syntax: &Syntax) -> Admission {
    if begins_with_hole(placement) {
        return Admission::Granted(None);
    }
    let kind = syntax.origin(placement.roots[0]).kind();
    Admission::Granted(Some(Guard::Is(kind)))
}

/// Whether the first root is a hole.
fn begins_with_hole(placement: &Placement) -> bool {
    let mut holes = placement.holes.iter();
    holes.any(|hole| hole.run.start == placement.roots[0])
}
