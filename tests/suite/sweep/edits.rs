//! Making patterns from a node's text.

use std::collections::BTreeSet;
use std::ops::Range;

use tree_sitter::Node;

use super::walk::below;

/// A hole for the generator in `sum(x for x in xs)` would leave `sum $H`, which is no code.
fn holds_parentheses_of_call(node: Node<'_>) -> bool {
    let arguments = node
        .parent()
        .and_then(|call| call.child_by_field_name("arguments"));
    node.kind() == "generator_expression" && arguments == Some(node)
}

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

/// The node's text, with holes for up to three names, expressions, types, statements, declarations
/// or fragments.
pub fn with_holes(
    node: Node<'_>,
    text: &str,
    promised: &BTreeSet<String>,
    random: &mut fastrand::Rng,
) -> Option<String> {
    let could_be_hole = |inner: &Node<'_>| {
        inner.is_named()
            && !holds_parentheses_of_call(*inner)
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
        let is_apart = edits
            .iter()
            .all(|(other, _)| other.end < range.start || range.end < other.start);
        if !is_apart {
            continue;
        }
        // A space keeps the hole's name from merging with a word next to it.
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let mut hole = format!("$H{}", edits.len());
        if text[..range.start].ends_with(is_word) {
            hole.insert(0, ' ');
        }
        if text[range.end..].starts_with(is_word) {
            hole.push(' ');
        }
        edits.push((range, hole));
    }
    if edits.is_empty() {
        return None;
    }
    Some(replaced(node, text, edits))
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
    if meaningful.is_empty() {
        return Vec::new();
    }
    let mut pick = || *random.choice(&meaningful).unwrap();
    let change = pick();
    let remove = pick();
    let shift = pick();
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

/// Whether a token affects what the code means. Every token does, except a separator at the end of
/// a list or a snippet, and Python's `;`.
fn carries_meaning(tokens: &[Node<'_>], index: usize, text: &str) -> bool {
    let token = tokens[index];
    let next = tokens.get(index + 1).map(|next| &text[next.byte_range()]);
    let parent = token.parent().unwrap();
    let is_lone_tuple_comma = || {
        let is_tuple = matches!(
            parent.kind(),
            "tuple" | "tuple_expression" | "tuple_type" | "tuple_pattern" | "subscript"
        );
        is_tuple && count_commas(parent) == 1
    };
    match token.kind() {
        "," if is_lone_tuple_comma() => true,
        "," => {
            const LIST_ENDS: &[&str] = &[")", "]", "}", ">", "{", ";", ":", "=", "|", "in"];
            parent.kind() != "match_arm" && next.is_some_and(|next| !LIST_ENDS.contains(&next))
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

fn count_commas(parent: Node<'_>) -> usize {
    parent
        .children(&mut parent.walk())
        .filter(|child| child.kind() == ",")
        .count()
}

/// A different token, which is likely to parse in the same place.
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
    for &(one, other) in SWAPS {
        if token == one {
            return other.to_owned();
        }
        if token == other {
            return one.to_owned();
        }
    }
    if let Some(first_quote) = token.find(['"', '\''])
        && token.len() > 1
    {
        let unclosed = token.trim_end_matches('#').trim_end_matches(['"', '\'']);
        let content_end = unclosed.len().max(first_quote + 1);
        return format!("{}z{}", &token[..content_end], &token[content_end..]);
    }
    if token.starts_with(|c: char| c.is_ascii_digit()) {
        format!("1{token}")
    } else if token.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        format!("{token}z")
    } else {
        "%".to_owned()
    }
}
