//! The linear shape of Rust's token trees.
//!
//! Commas stay as tokens, so that a pattern reads the same over parsed arguments and over tokens.
//! Every other token is a word, which a hole can stand for.

use crate::language::concrete::Node;
use crate::language::grammar::Treatment;
use crate::language::shaper::Shaper;
use crate::tree::{Sort, Span};

pub fn token_tree(tree: Node<'_>, shaper: &mut Shaper<'_>) {
    let Some(label) = label_of(tree) else {
        return repetition(tree, shaper);
    };
    shaper.open_as(label, tree, tree.span().start);
    tokens(&inside(tree), shaper);
    shaper.close(tree.span().end);
}

pub fn group(tree: Node<'_>, shaper: &mut Shaper<'_>) {
    match label_of(tree) {
        Some(label) => shaper.macro_group(tree, label),
        None => repetition(tree, shaper),
    }
}

fn label_of(tree: Node<'_>) -> Option<&'static str> {
    match tree.children().next()?.kind() {
        "(" => Some("token_tree()"),
        "[" => Some("token_tree[]"),
        "{" => Some("token_tree{}"),
        _ => None,
    }
}

/// The comma of `(a,)` makes a tuple. Any other comma at the end means nothing.
pub fn inside(tree: Node<'_>) -> Vec<Node<'_>> {
    let mut inner = tree.inside_brackets();
    let may_be_tuple =
        label_of(tree) == Some("token_tree()") && tree.parent().is_some_and(Node::is_token_tree);
    if !may_be_tuple || inner.iter().filter(|token| token.kind() == ",").count() > 1 {
        inner.pop_if(|last| last.kind() == ",");
    }
    inner
}

/// `$( … ) separator *`. The parser makes no node for the separator.
fn repetition(node: Node<'_>, shaper: &mut Shaper<'_>) {
    let parts: Vec<_> = node.code().collect();
    shaper.open(node, node.span().start);
    if let [_dollar, _opening, inner @ .., closing, count] = &parts[..] {
        tokens(inner, shaper);
        let between = Span {
            start: closing.span().end,
            end: count.span().start,
        };
        let separator = between.of(shaper.text).trim();
        shaper.leaf(Sort::Text, separator, node, between);
        shaper.node(*count);
    }
    shaper.close(node.span().end);
}

/// Paths and macro calls among the tokens get the shape that they have in code.
pub fn tokens(tokens: &[Node<'_>], shaper: &mut Shaper<'_>) {
    let mut rest = tokens;
    while !rest.is_empty() {
        let (name, after_name) = rest.split_at(path_length(rest));
        let ends_in_name = name.last().is_some_and(|last| last.kind() == "identifier");
        if let [bang, tree, after_call @ ..] = after_name
            && ends_in_name
            && bang.kind() == "!"
            && tree.kind() == "token_tree"
        {
            macro_call(name, *bang, *tree, shaper);
            rest = after_call;
        } else {
            path(name, shaper);
            rest = after_name;
        }
    }
}

/// How many of the tokens belong to the first: it takes each `::name` after it.
fn path_length(tokens: &[Node<'_>]) -> usize {
    let [first, later @ ..] = tokens else {
        return 0;
    };
    if !first.is_named() || !first.is_leaf() {
        return 1;
    }
    let (pairs, _) = later.as_chunks::<2>();
    let is_segment =
        |[colons, name]: &&[Node<'_>; 2]| colons.kind() == "::" && name.kind() == "identifier";
    1 + 2 * pairs.iter().take_while(is_segment).count()
}

/// `a::b` is one node, so that one hole can stand for it.
fn path(tokens: &[Node<'_>], shaper: &mut Shaper<'_>) {
    let [first, later @ ..] = tokens else { return };
    let (segments, _) = later.as_chunks::<2>();
    let origin = first.parent().unwrap_or(*first);
    for _ in segments {
        shaper.open_as("path", origin, first.span().start);
    }
    token(*first, shaper);
    for &[colons, name] in segments {
        shaper.node(colons);
        shaper.node(name);
        shaper.close(name.span().end);
    }
}

fn token(token: Node<'_>, shaper: &mut Shaper<'_>) {
    if token.kind() == "," {
        shaper.treated_as(token, Treatment::Token);
    } else if token.kind() == "token_binding_pattern" {
        // With a hole for its name, `$x:expr` is three plain tokens.
        for part in token.tokens() {
            shaper.treated_as(part, Treatment::Word);
        }
    } else if token.is_leaf() && !token.span().is_empty() {
        shaper.treated_as(token, Treatment::Word);
    } else {
        shaper.node(token);
    }
}

fn macro_call(name: &[Node<'_>], bang: Node<'_>, tree: Node<'_>, shaper: &mut Shaper<'_>) {
    let call = name.first().unwrap_or(&bang).span().to(tree.span());
    shaper.open_as("macro_invocation", tree, call.start);
    path(name, shaper);
    shaper.node(bang);
    shaper.macro_arguments(tree, call);
    shaper.close(call.end);
}
