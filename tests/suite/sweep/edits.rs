//! Making patterns from a node's text.

use std::collections::BTreeSet;
use std::ops::Range;

use tree_sitter::Node;

use super::sample::below;

fn is_string(node: Node<'_>) -> bool {
    matches!(
        node.kind(),
        "string" | "string_literal" | "raw_string_literal"
    )
}

fn replaced(node: Node<'_>, text: &str, mut edits: Vec<(Range<usize>, String)>) -> String {
    let mut pattern = text[node.byte_range()].to_owned();
    edits.sort_by_key(|(range, _)| std::cmp::Reverse(range.start));
    for (range, new) in edits {
        pattern.replace_range(
            range.start - node.start_byte()..range.end - node.start_byte(),
            &new,
        );
    }
    pattern
}

/// Up to three names, expressions, types, statements, declarations or fragments become holes.
pub fn with_holes(
    node: Node<'_>,
    text: &str,
    promised: &BTreeSet<String>,
    random: &mut fastrand::Rng,
) -> Option<String> {
    let could_be_hole = |inner: &Node<'_>| {
        inner.is_named()
            && (promised.contains(inner.kind())
                || inner.kind().ends_with("identifier")
                || inner.kind() == "block")
    };
    let inner = below(node, |outer| !is_string(outer))
        .into_iter()
        .filter(|inner| inner.byte_range() != node.byte_range() && !inner.byte_range().is_empty());
    let mut edits: Vec<(Range<usize>, String)> = Vec::new();
    let count = random.usize(1..=3);
    for chosen in random.choose_multiple(inner.filter(could_be_hole), count) {
        let range = chosen.byte_range();
        if edits
            .iter()
            .all(|(other, _)| other.end < range.start || range.end < other.start)
        {
            let is_word = |c: char| c.is_alphanumeric() || c == '_';
            let space = |glued: bool| if glued { " " } else { "" };
            let (before, after) = (
                space(text[..range.start].ends_with(is_word)),
                space(text[range.end..].starts_with(is_word)),
            );
            edits.push((range, format!("{before}$H{}{after}", edits.len())));
        }
    }
    (!edits.is_empty()).then(|| replaced(node, text, edits))
}

/// The text with one token changed, with one removed, and with two neighbours swapped.
pub fn changed(node: Node<'_>, text: &str, random: &mut fastrand::Rng) -> Vec<String> {
    let is_token = |inner: &Node<'_>| {
        (inner.child_count() == 0 || is_string(*inner)) && !inner.byte_range().is_empty()
    };
    let tokens: Vec<_> = [node]
        .into_iter()
        .chain(below(node, |outer| !is_string(outer)))
        .filter(is_token)
        .collect();
    let of = |index: usize| &text[tokens[index].byte_range()];
    // `$X` in a macro's definition would be a hole, which stands for the changed token too.
    if (0..tokens.len()).any(|index| of(index).contains('$')) {
        return Vec::new();
    }
    let meaningful: Vec<_> = (0..tokens.len())
        .filter(|&index| carries_meaning(&tokens, index, text))
        .collect();
    let mut pick = || random.choice(&meaningful).copied();
    let (Some(change), Some(remove), Some(shift)) = (pick(), pick(), pick()) else {
        return Vec::new();
    };
    let edit = |index: usize, new: &str| (tokens[index].byte_range(), format!(" {new} "));
    let mut edits = vec![
        vec![edit(change, &other_than(of(change)))],
        vec![edit(remove, "")],
    ];
    if meaningful.contains(&(shift + 1)) && of(shift) != of(shift + 1) {
        edits.push(vec![edit(shift, of(shift + 1)), edit(shift + 1, of(shift))]);
    }
    edits
        .into_iter()
        .map(|edits| {
            replaced(node, text, edits)
                .trim_start_matches(' ')
                .to_owned()
        })
        .collect()
}

/// All tokens do, but separators at the end of a list or a snippet, and Python's `;`.
fn carries_meaning(tokens: &[Node<'_>], index: usize, text: &str) -> bool {
    let (token, next) = (
        tokens[index],
        tokens.get(index + 1).map(|next| &text[next.byte_range()]),
    );
    let parent = token.parent().unwrap();
    let is_lone = || {
        parent
            .children(&mut parent.walk())
            .filter(|sibling| sibling.kind() == ",")
            .count()
            == 1
    };
    match token.kind() {
        "," if is_lone()
            && matches!(
                parent.kind(),
                "tuple" | "tuple_expression" | "tuple_type" | "tuple_pattern" | "subscript"
            ) =>
        {
            true
        }
        "," => {
            parent.kind() != "match_arm"
                && next.is_some_and(|next| {
                    !matches!(
                        next,
                        ")" | "]" | "}" | ">" | "{" | ";" | ":" | "=" | "|" | "in"
                    )
                })
        }
        ";" => {
            next.is_some()
                && !matches!(
                    parent.kind(),
                    "block"
                        | "module"
                        | "class_body"
                        | "interface_body"
                        | "annotation_type_body"
                        | "enum_body_declarations"
                        | "macro_definition"
                        | "resource_specification"
                )
        }
        _ => true,
    }
}

fn other_than(token: &str) -> String {
    const SWAPS: &[(&str, &str)] = &[
        ("+", "-"),
        ("%", "/"),
        ("*", "&"),
        ("==", "!="),
        ("<", "<="),
        (">", ">="),
        ("&&", "||"),
        ("and", "or"),
        ("=", "+="),
        ("..", "..="),
        (",", ";"),
        (".", "::"),
        ("++", "--"),
        ("if", "while"),
        ("public", "private"),
        ("static", "final"),
        ("int", "long"),
        ("class", "interface"),
        ("struct", "union"),
        ("break", "continue"),
        ("return", "yield"),
        ("true", "false"),
        ("!", "~"),
        ("is", "in"),
        ("extends", "implements"),
        ("mut", "const"),
    ];
    let swapped = SWAPS.iter().find_map(|&(one, other)| {
        [(one, other), (other, one)]
            .into_iter()
            .find(|pair| pair.0 == token)
    });
    match (swapped, token.rfind(['"', '\''])) {
        (Some((_, other)), _) => other.to_owned(),
        (_, Some(_)) if token.len() > 1 => {
            let content_end = token
                .trim_end_matches('#')
                .trim_end_matches(['"', '\''])
                .len()
                .max(token.find(['"', '\'']).unwrap() + 1);
            format!("{}z{}", &token[..content_end], &token[content_end..])
        }
        _ if token.starts_with(|c: char| c.is_ascii_digit()) => format!("1{token}"),
        _ if token.starts_with(|c: char| c.is_alphabetic() || c == '_') => format!("{token}z"),
        _ => "%".to_owned(),
    }
}
