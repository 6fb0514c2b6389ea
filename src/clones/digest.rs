//! What is kept of a file in order to compare it with all others.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{Mutex, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Options;
use crate::language::Language;
use crate::semantics::Imports;
use crate::syntax::Syntax;
use crate::tree::{Alphabet, Label, Position, Sort, Span};

/// A node, in prefix order. Equal subtrees are equal slices of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Node {
    /// The same in all files, or `NAME`.
    label: u32,
    /// The nodes of its subtree. For a name, how far back the same name stands, or 0.
    number: u32,
}

impl Node {
    const NAME: u32 = u32::MAX;

    /// As it counts at `index` in a copy: a name that stands only before the copy is new in it. Two
    /// copies then agree just if one renaming turns each into the other, as in Baker's parameterized
    /// matching.
    pub fn within(self, index: usize) -> Self {
        if self.label == Self::NAME && self.number as usize > index {
            Self { number: 0, ..self }
        } else {
            self
        }
    }
}

/// A subtree at which a copy may begin: a statement, a member or an item, or anything large enough.
#[derive(Clone, Copy, Debug)]
pub(super) struct Start {
    /// Of its shape, in which all names that may be renamed are alike.
    pub hash: u64,
    pub span: Span,
    /// Its first node, and the one after its last.
    pub nodes: [u32; 2],
    /// Its nodes outside imports.
    pub weight: u32,
    /// Indices of other starts, or `NONE`. Only the elements of a block have neighbours.
    pub parent: u32,
    pub previous: u32,
    pub next: u32,
}

pub(super) const NONE: u32 = u32::MAX;

#[derive(Debug, Default)]
pub struct Digest {
    pub(super) nodes: Vec<Node>,
    /// Each after those inside it.
    pub(super) starts: Vec<Start>,
}

/// Makes digests with common labels, on any number of threads.
pub struct Digester {
    options: Options,
    labels: Mutex<Alphabet>,
}

/// A node whose bar is still to come.
struct Open {
    first: u32,
    hasher: rustc_hash::FxHasher,
    weight: u32,
    is_block: bool,
    in_import: bool,
    /// Where its children begin among the starts that have no parent yet.
    orphans: usize,
    /// Its latest child, if a run may go on from that.
    latest: u32,
}

impl Digester {
    pub fn new(options: Options) -> Self {
        Self {
            options,
            labels: Mutex::default(),
        }
    }

    /// The common label for each of the tree's own, by index.
    fn common_labels(&self, syntax: &Syntax) -> Vec<Option<Label>> {
        let mut common = vec![None; syntax.alphabet.len()];
        let mut labels = self.labels.lock().unwrap_or_else(PoisonError::into_inner);
        for label in syntax
            .tree
            .symbols()
            .iter()
            .filter(|symbol| !symbol.is_bar())
            .map(|symbol| symbol.label)
        {
            common[label.index()]
                .get_or_insert_with(|| labels.intern(label.sort(), syntax.alphabet.text(label)));
        }
        common
    }

    pub fn digest(&self, syntax: &Syntax, code: &str) -> Digest {
        let (tree, language, common) =
            (&syntax.tree, syntax.language(), self.common_labels(syntax));
        let (imports, profile) = (Imports::of(&syntax.concrete, code), language.profile());
        let blocks: Vec<_> = profile
            .pattern
            .blocks
            .iter()
            .chain(&profile.clones.lists)
            .filter_map(|block| syntax.alphabet.find(Sort::Kind, block))
            .collect();
        let bang = syntax.alphabet.find(Sort::Token, "!");
        let mut digest = Digest {
            nodes: Vec::with_capacity(tree.symbols().len() / 2),
            starts: Vec::new(),
        };
        let (mut open, mut orphans, mut names) =
            (Vec::<Open>::new(), Vec::new(), FxHashMap::default());
        for at in (0..tree.symbols().len()).map(Position::at) {
            let (label, index) = (tree.label(at), digest.nodes.len() as u32);
            if !tree.is_node(at) {
                self.close(
                    &mut digest,
                    &mut open,
                    &mut orphans,
                    (tree.label(tree.jump(at)), tree.span(tree.jump(at))),
                );
                continue;
            }
            let is_name = self.options.renamed
                && label.sort() == Sort::Word
                && profile.pattern.identifiers.select(syntax.origin(at));
            // A variable can be renamed while a member or a macro of its name stays, as in `self.x = x`.
            let is_member =
                |origin| imports.is_member(origin) || profile.clones.members.select(origin);
            let namespace = || {
                (
                    is_member(syntax.origin(at)),
                    Some(tree.label(tree.after(at))) == bang,
                )
            };
            let mut distance = || {
                names
                    .insert((label, namespace()), index)
                    .map_or(0, |earlier| index - earlier)
            };
            let size = (tree.after(at).index() - at.index()) as u32 / 2;
            let node = match common[label.index()] {
                Some(label) if !is_name => Node {
                    label: label.bits(),
                    number: size,
                },
                _ => Node {
                    label: Node::NAME,
                    number: distance(),
                },
            };
            digest.nodes.push(node);
            let in_import = open.last().is_some_and(|outer| outer.in_import)
                || (size > 1 && imports.is_in_import(tree.span(at)));
            open.push(Open {
                first: index,
                hasher: seeded(language, node.label),
                weight: u32::from(!in_import),
                is_block: blocks.contains(&label),
                in_import,
                orphans: orphans.len(),
                latest: NONE,
            });
        }
        digest.starts.shrink_to_fit();
        digest
    }

    fn close(
        &self,
        digest: &mut Digest,
        open: &mut Vec<Open>,
        orphans: &mut Vec<u32>,
        (label, span): (Label, Span),
    ) {
        let (Some(node), Some(outer)) = (open.pop(), open.last_mut()) else {
            return;
        };
        let (hash, index) = (node.hasher.finish(), digest.starts.len() as u32);
        hash.hash(&mut outer.hasher);
        outer.weight += node.weight;
        let is_element = outer.is_block && !node.in_import && !label.is_token() && !span.is_empty();
        let previous = std::mem::replace(&mut outer.latest, if is_element { index } else { NONE });
        let children = orphans.drain(node.orphans..);
        if !is_element && (node.weight < self.options.min_nodes || span.is_empty()) {
            return;
        }
        children.for_each(|child| digest.starts[child as usize].parent = index);
        orphans.push(index);
        let previous = if is_element { previous } else { NONE };
        if let Some(previous) = digest.starts.get_mut(previous as usize) {
            previous.next = index;
        }
        let nodes = [node.first, digest.nodes.len() as u32];
        digest.starts.push(Start {
            hash,
            span,
            nodes,
            weight: node.weight,
            parent: NONE,
            previous,
            next: NONE,
        });
    }
}

fn seeded(language: Language, label: u32) -> rustc_hash::FxHasher {
    let mut hasher = FxBuildHasher.build_hasher();
    (language as u32 + 1, label).hash(&mut hasher);
    hasher
}
