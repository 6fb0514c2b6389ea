//! Making the digest of a file, in one pass over its linear tree.

use std::hash::{Hash, Hasher};
use std::sync::{Mutex, PoisonError};

use rustc_hash::{FxHashMap, FxHasher};

use super::digest::{CloneUnit, Digest, DigestNode, NO_UNIT};
use super::options::CloneOptions;
use crate::language::Language;
use crate::language::profile::Profile;
use crate::semantics::Imports;
use crate::syntax::Syntax;
use crate::tree::{Alphabet, Label, Position, Sort};

/// Makes digests with common labels, on any number of threads.
pub struct Digester {
    options: CloneOptions,
    labels: Mutex<Alphabet>,
}

impl Digester {
    pub fn new(options: CloneOptions) -> Self {
        Self {
            options,
            labels: Mutex::default(),
        }
    }

    pub fn digest(&self, syntax: &Syntax, code: &str) -> Digest {
        let tree = &syntax.tree;
        let common_labels = self.common_labels(syntax);
        let mut builder = DigestBuilder::new(syntax, code, common_labels, self.options);
        for at in (0..tree.symbols().len()).map(Position::at) {
            if tree.is_node(at) {
                builder.open(at);
            } else {
                builder.close(tree.jump(at));
            }
        }
        let mut digest = builder.digest;
        digest.units.shrink_to_fit();
        digest
    }

    /// The common label for each of the tree's own, by index.
    fn common_labels(&self, syntax: &Syntax) -> Vec<Option<Label>> {
        let mut common = vec![None; syntax.alphabet.len()];
        let mut labels = self.labels.lock().unwrap_or_else(PoisonError::into_inner);
        for symbol in syntax.tree.symbols() {
            let own = symbol.label;
            if !symbol.is_bar() && common[own.index()].is_none() {
                common[own.index()] = Some(labels.intern(own.sort(), syntax.alphabet.text(own)));
            }
        }
        common
    }
}

/// A word in one of its roles. A variable can be renamed while a member or a macro of its name
/// stays, as in `self.x = x`.
#[derive(PartialEq, Eq, Hash)]
struct NameInRole {
    word: Label,
    is_member: bool,
    is_macro: bool,
}

/// A node whose bar is still to come.
struct UnfinishedNode {
    /// Its index in the digest.
    index: u32,
    /// This has been given its label, and the hashes of its children so far.
    hasher: FxHasher,
    /// Its nodes outside imports, so far.
    weight: u32,
    is_block: bool,
    is_in_import: bool,
    /// Where its children begin among the orphans.
    first_orphan: usize,
    /// The unit of its latest child if a run may go on from that, and else `NO_UNIT`.
    latest_element: u32,
}

struct DigestBuilder<'a> {
    syntax: &'a Syntax,
    profile: &'a Profile,
    options: CloneOptions,
    imports: Imports<'a>,
    common_labels: Vec<Option<Label>>,
    /// The labels of the nodes whose children can form runs.
    blocks: Vec<Label>,
    /// The label of the token that follows the name of a macro.
    macro_mark: Option<Label>,
    digest: Digest,
    unfinished: Vec<UnfinishedNode>,
    /// The units whose parent has not been closed yet.
    orphans: Vec<u32>,
    /// The node at which each name stood last.
    latest_uses: FxHashMap<NameInRole, u32>,
}

impl<'a> DigestBuilder<'a> {
    fn new(
        syntax: &'a Syntax,
        code: &'a str,
        common_labels: Vec<Option<Label>>,
        options: CloneOptions,
    ) -> Self {
        let profile = syntax.language().profile();
        let block_kinds = profile.pattern.blocks.iter().chain(&profile.clones.lists);
        let blocks = block_kinds.filter_map(|kind| syntax.alphabet.find(Sort::Kind, kind));
        let macro_mark = profile.macros.mark.as_deref();
        let node_count = syntax.tree.symbols().len() / 2;
        Self {
            syntax,
            profile,
            options,
            imports: Imports::of(&syntax.concrete, code),
            common_labels,
            blocks: blocks.collect(),
            macro_mark: macro_mark.and_then(|mark| syntax.alphabet.find(Sort::Token, mark)),
            digest: Digest {
                nodes: Vec::with_capacity(node_count),
                units: Vec::new(),
            },
            unfinished: Vec::new(),
            orphans: Vec::new(),
            latest_uses: FxHashMap::default(),
        }
    }

    fn open(&mut self, at: Position) {
        let tree = &self.syntax.tree;
        let label = tree.label(at);
        let index = self.digest.nodes.len() as u32;
        // Each node of a linear tree has a bar too.
        let size = (tree.after(at).index() - at.index()) as u32 / 2;
        let node = match self.common_labels[label.index()] {
            Some(common) if !self.may_be_renamed(at) => DigestNode::fixed(common, size),
            _ => DigestNode::name(self.note_name(at, index)),
        };
        self.digest.nodes.push(node);

        let parent = self.unfinished.last();
        let is_in_import = parent.is_some_and(|parent| parent.is_in_import)
            || (size > 1 && self.imports.is_in_import(tree.span(at)));
        self.unfinished.push(UnfinishedNode {
            index,
            hasher: hasher_for(self.syntax.language(), node),
            weight: u32::from(!is_in_import),
            is_block: self.blocks.contains(&label),
            is_in_import,
            first_orphan: self.orphans.len(),
            latest_element: NO_UNIT,
        });
    }

    fn may_be_renamed(&self, at: Position) -> bool {
        let syntax = self.syntax;
        let profile = self.profile;
        self.options.renamed
            && syntax.tree.label(at).sort() == Sort::Word
            && profile.pattern.identifiers.select(syntax.origin(at))
    }

    /// Notes that the name at `at` is the node with this index. Returns how far back it stood last,
    /// or 0 if it is new.
    fn note_name(&mut self, at: Position, index: u32) -> u32 {
        let tree = &self.syntax.tree;
        let profile = self.profile;
        let origin = self.syntax.origin(at);
        let name = NameInRole {
            word: tree.label(at),
            is_member: origin.is_member() || profile.clones.members.select(origin),
            is_macro: Some(tree.label(tree.after(at))) == self.macro_mark,
        };
        match self.latest_uses.insert(name, index) {
            Some(earlier) => index - earlier,
            None => 0,
        }
    }

    /// Ends the node that began at `at`, and makes it a unit if a copy may begin there. The root is
    /// never one.
    fn close(&mut self, at: Position) {
        let Some(node) = self.unfinished.pop() else {
            return;
        };
        let Some(parent) = self.unfinished.last_mut() else {
            return;
        };
        let hash = node.hasher.finish();
        hash.hash(&mut parent.hasher);
        parent.weight += node.weight;

        let tree = &self.syntax.tree;
        let span = tree.span(at);
        let is_element =
            parent.is_block && !node.is_in_import && !tree.label(at).is_token() && !span.is_empty();
        let is_large = node.weight >= self.options.min_nodes && !span.is_empty();
        let mut previous = NO_UNIT;
        if is_element {
            previous = parent.latest_element;
            parent.latest_element = self.digest.units.len() as u32;
        } else {
            parent.latest_element = NO_UNIT;
        }
        if !is_element && !is_large {
            self.orphans.truncate(node.first_orphan);
            return;
        }
        let unit = CloneUnit {
            hash,
            span,
            first_node: node.index,
            end_node: self.digest.nodes.len() as u32,
            weight: node.weight,
            parent: NO_UNIT,
            previous,
            next: NO_UNIT,
        };
        self.add_unit(unit, node.first_orphan);
    }

    /// Adds a unit, and links its children and the unit before it to it.
    fn add_unit(&mut self, unit: CloneUnit, first_orphan: usize) {
        let units = &mut self.digest.units;
        let index = units.len() as u32;
        for child in self.orphans.drain(first_orphan..) {
            units[child as usize].parent = index;
        }
        if unit.previous != NO_UNIT {
            units[unit.previous as usize].next = index;
        }
        units.push(unit);
        self.orphans.push(index);
    }
}

/// Begins the hash of a subtree. It includes the language, so that copies are all of one. That is
/// counted from 1, since a fresh `FxHasher` is not changed by a zero.
fn hasher_for(language: Language, node: DigestNode) -> FxHasher {
    let mut hasher = FxHasher::default();
    (language as u32 + 1, node.label).hash(&mut hasher);
    hasher
}
