//! Drawing nodes: most of them uniformly, and some of every kind that occurs.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::Path;

use arbogrep::Language;
use rayon::prelude::*;
use tree_sitter::{Node, Parser, Tree};

use super::edits;
use super::walk::below;

pub struct Sample {
    pub kind: String,
    /// Whether the node is promised to work as a pattern: it is an expression, a statement, a
    /// declaration, a type or one of `FRAGMENTS`.
    pub is_promised: bool,
    pub with_holes: Option<String>,
    pub changed: Vec<String>,
    range: Range<usize>,
    /// The top-level item around the node. Only this item has to be searched.
    item: Range<usize>,
}

impl Sample {
    /// The text of the top-level item, and the node's range in that text.
    pub fn surroundings(&self, text: &str) -> (String, Range<usize>) {
        (
            text[self.item.clone()].to_owned(),
            self.range.start - self.item.start..self.range.end - self.item.start,
        )
    }
}

/// For this many nodes that are drawn uniformly, one more of each kind is drawn.
const UNIFORM_NODES_PER_EXTRA: usize = 500;

const SUPERTYPES: &[&str] = &[
    "expression",
    "primary_expression",
    "statement",
    "declaration",
    "declaration_statement",
    "simple_statement",
    "compound_statement",
    "literal",
    "type",
    "simple_type",
    "unannotated_type",
    "parameter",
];
const FRAGMENTS: &[&str] = &[
    "annotation",
    "annotation_type_element_declaration",
    "assignment",
    "attribute_item",
    "augmented_assignment",
    "catch_clause",
    "compact_constructor_declaration",
    "constant_declaration",
    "constructor_declaration",
    "decorator",
    "except_clause",
    "explicit_constructor_invocation",
    "expression_statement",
    "field_declaration",
    "finally_clause",
    "formal_parameter",
    "generic_type",
    "keyword_argument",
    "marker_annotation",
    "match_arm",
    "method_declaration",
    "parameter",
    "self_parameter",
    "spread_parameter",
    "static_initializer",
    "type",
    "union_type",
    "yield",
];

fn grammar(language: Language) -> (tree_sitter::Language, &'static str) {
    match language {
        Language::Rust => (
            tree_sitter_rust::LANGUAGE.into(),
            tree_sitter_rust::NODE_TYPES,
        ),
        Language::Java => (
            tree_sitter_java::LANGUAGE.into(),
            tree_sitter_java::NODE_TYPES,
        ),
        _ => (
            tree_sitter_python::LANGUAGE.into(),
            tree_sitter_python::NODE_TYPES,
        ),
    }
}

/// The kinds below the grammar's supertypes.
fn subtypes(language: Language, supertypes: &[&str]) -> BTreeSet<String> {
    let types: Vec<serde_json::Value> = serde_json::from_str(grammar(language).1).unwrap();
    let listed = types.iter().filter(|kind| {
        supertypes.contains(&kind["type"].as_str().unwrap().trim_start_matches('_'))
    });
    listed
        .filter_map(|kind| kind["subtypes"].as_array())
        .flatten()
        .map(|kind| kind["type"].as_str().unwrap().to_owned())
        .collect()
}

fn parse(language: Language, text: &str) -> Tree {
    let mut parser = Parser::new();
    parser.set_language(&grammar(language).0).unwrap();
    parser.parse(text, None).unwrap()
}

fn eligible(tree: &Tree) -> Vec<Node<'_>> {
    const LONGEST: usize = 20_000;
    if tree.root_node().has_error() {
        return Vec::new();
    }
    let nodes = below(tree.root_node(), |_| true);
    nodes
        .into_iter()
        .filter(|node| node.is_named() && (1..LONGEST).contains(&node.byte_range().len()))
        .collect()
}

pub fn draw(
    language: Language,
    folder: &Path,
    count: usize,
    seed: u64,
) -> Vec<(String, Vec<Sample>)> {
    let paths = ignore::WalkBuilder::new(folder)
        .sort_by_file_path(Path::cmp)
        .build()
        .map(|entry| entry.unwrap().into_path());
    let texts: Vec<_> = paths
        .filter(|path| Language::from_path(path) == Some(language))
        .filter_map(|path| std::fs::read_to_string(path).ok())
        .collect();
    let chosen = choose(language, &texts, count, seed);
    let mut promised = subtypes(language, SUPERTYPES);
    promised.extend(FRAGMENTS.iter().map(|kind| kind.to_string()));
    let files = texts
        .into_par_iter()
        .enumerate()
        .filter_map(|(file, text)| {
            let indices = chosen.get(&(file as u32))?;
            let tree = parse(language, &text);
            let nodes = eligible(&tree);
            let mut random = fastrand::Rng::with_seed(seed ^ (file as u64) << 20);
            let mut samples = Vec::new();
            for &index in indices {
                samples.push(describe(
                    nodes[index as usize],
                    &text,
                    &promised,
                    &mut random,
                ));
            }
            Some((text, samples))
        });
    files.collect()
}

fn eligible_kinds(language: Language, text: &str) -> Vec<u16> {
    let tree = parse(language, text);
    eligible(&tree).iter().map(Node::kind_id).collect()
}

/// Chooses `count` nodes uniformly, and a few more of each kind. The result has, for each file's
/// number, the positions of the chosen nodes among its eligible ones.
fn choose(
    language: Language,
    texts: &[String],
    count: usize,
    seed: u64,
) -> BTreeMap<u32, BTreeSet<u32>> {
    let kinds: Vec<_> = texts
        .par_iter()
        .map(|text| eligible_kinds(language, text))
        .collect();
    let mut by_kind = BTreeMap::<u16, Vec<(u32, u32)>>::new();
    for (file, kinds) in (0..).zip(&kinds) {
        for (index, kind) in (0..).zip(kinds) {
            by_kind.entry(*kind).or_default().push((file, index));
        }
    }
    let mut random = fastrand::Rng::with_seed(seed);
    let mut chosen = random.choose_multiple(by_kind.values().flatten().copied(), count);
    let count_per_kind = count.div_ceil(UNIFORM_NODES_PER_EXTRA);
    for nodes in by_kind.values() {
        chosen.extend(random.choose_multiple(nodes.iter().copied(), count_per_kind));
    }
    let mut by_file = BTreeMap::<u32, BTreeSet<u32>>::new();
    for (file, index) in chosen {
        by_file.entry(file).or_default().insert(index);
    }
    by_file
}

fn describe(
    node: Node<'_>,
    text: &str,
    promised: &BTreeSet<String>,
    random: &mut fastrand::Rng,
) -> Sample {
    let item = std::iter::successors(Some(node), Node::parent)
        .take_while(|outer| outer.parent().is_some())
        .last()
        .unwrap();
    // Adjacent strings are one expression, and each of them is only a piece.
    let is_piece = node
        .parent()
        .is_some_and(|outer| outer.kind() == "concatenated_string");
    Sample {
        kind: node.kind().to_owned(),
        is_promised: promised.contains(node.kind()) && !is_piece,
        with_holes: edits::with_holes(node, text, promised, random),
        changed: edits::changed(node, text, random),
        range: node.byte_range(),
        item: item.byte_range(),
    }
}
