//! Python that the parser reads wrongly.

use crate::language::concrete::{Concrete, Node};

/// The parser takes `type(x).y = 1` for a type alias, so the keyword is masked. It binds `^` tighter
/// than `&`, so where the two meet, all of them swap.
pub fn mask_misread(code: &str, concrete: &Concrete) -> Option<String> {
    let mut masks = Vec::new();
    let mut swaps = Vec::new();
    let mut mixes_bit_operators = false;
    for node in concrete.nodes().filter(|node| !node.is_leaf()) {
        if is_call_of_type(node, code) {
            masks.push((node.span(), "_"));
        } else if let Some(sign) = bit_operator(node) {
            let other = if sign.kind() == "&" { "^" } else { "&" };
            swaps.push((sign.span(), other));
            let outer = node.parent().and_then(bit_operator);
            mixes_bit_operators |= outer.is_some_and(|outer| outer.kind() == other);
        }
    }
    if mixes_bit_operators {
        masks.extend(swaps);
    }
    if masks.is_empty() {
        return None;
    }
    let mut masked = code.to_owned();
    for (span, mask) in masks {
        if span.of(code).starts_with(|c: char| c.is_ascii()) {
            let start = span.start as usize;
            masked.replace_range(start..=start, mask);
        }
    }
    Some(masked)
}

fn is_call_of_type(node: Node<'_>, code: &str) -> bool {
    let is_bracketed = |name: Node<'_>| name.text(code).starts_with(['(', '[']);
    node.kind() == "type_alias_statement" && node.code().nth(1).is_some_and(is_bracketed)
}

fn bit_operator(node: Node<'_>) -> Option<Node<'_>> {
    if node.kind() != "binary_operator" {
        return None;
    }
    let sign = node.code().nth(1)?;
    matches!(sign.kind(), "&" | "^").then_some(sign)
}

/// Outside brackets the parser takes `*a.b()` for `(*a).b()`.
pub fn loosen_stars(concrete: &mut Concrete) {
    let mut misread = Vec::new();
    for star in concrete.nodes() {
        if star.kind() != "list_splat" || star.children().count() != 2 {
            continue;
        }
        let binds_tighter = |outer: &Node<'_>| {
            outer.span().start == star.span().start
                && matches!(
                    outer.kind(),
                    "attribute" | "binary_operator" | "call" | "subscript"
                )
        };
        if let Some(top) = star.ancestors().take_while(binds_tighter).last() {
            misread.push((star.id, top.id));
        }
    }
    for (star, top) in misread {
        concrete.hoist_prefix(star, top);
    }
}
