//! Finding a file's matches in its stored tree, without a parse.
//!
//! The index's lookup points to subtrees. Each is rebuilt as a linear tree, and goes to the same
//! engine, binder and guards as a parsed file.

use std::cell::{Cell, OnceCell};

use super::compiled::{CompiledPatterns, Coverage};
use super::guards::{self, Inspected};
use super::near::{NearTarget, near_matches};
use super::stats::Stats;
use super::stored::Stored;
use crate::engine::pda::Cache;
use crate::engine::{Binder, Candidate, Prefix};
use crate::index::{GuardMarks, Regions, SegmentView};
use crate::language::Node;
use crate::pattern::{Match, in_order};
use crate::semantics::Imports;
use crate::tree::{LinearTree, Position};

/// One thread's scratch space for the stored trees of one language.
#[derive(Default)]
pub struct StoredSearch {
    subtree: Subtree,
    cache: Cache,
    binder: Binder,
    candidates: Vec<Candidate>,
}

impl StoredSearch {
    /// The file's matches, or none if only its text can tell.
    pub fn matches<'q>(
        &mut self,
        compiled: &'q CompiledPatterns,
        stored: &Stored,
        stats: &mut Stats,
    ) -> Option<Vec<Match<'q>>> {
        let regions = stored.segment.regions.as_ref()?;
        let file = StoredFile {
            compiled,
            stored,
            imports: OnceCell::new(),
            needs_text: Cell::new(false),
        };
        if file.may_rename_a_name() || file.may_import_a_member() {
            return None;
        }
        let nodes = stored.tree.root..stored.tree.root + stored.tree.nodes;
        let mut matches = Vec::new();
        if !regions.touch(nodes.clone()) {
            return Some(Vec::new());
        }
        let view = stored.view();
        let may_be_root =
            |label| compiled.near.is_some() || compiled.automaton.may_begin_with(label);
        for root in regions.roots(view, nodes, may_be_root) {
            if !self.subtree.rebuild(view, regions, root) {
                return None;
            }
            matches.extend(self.search_subtree(compiled, &file, stats)?);
            if file.needs_text.get() {
                return None;
            }
        }
        Some(in_order(matches))
    }

    /// Each match with the index of its reading. None if it is too much work: the error for that
    /// names a line, which takes the text.
    fn search_subtree<'q>(
        &mut self,
        compiled: &'q CompiledPatterns,
        file: &StoredFile<'_>,
        stats: &mut Stats,
    ) -> Option<Vec<(usize, Match<'q>)>> {
        let subtree = &self.subtree;
        let inspected = InspectedSubtree { file, subtree };
        if let Some(near) = &compiled.near {
            let target = NearTarget {
                file: &inspected,
                synonyms: &|_| Vec::new(),
                has_gap: &|_| false,
            };
            return near_matches(compiled, near, &target).ok();
        }
        let tree = &subtree.tree;
        let candidates = &mut self.candidates;
        candidates.clear();
        compiled.scan(tree, Coverage::Whole, &mut self.cache, candidates, stats);
        stats.accepted += candidates.len() as u64;
        let mut matches = Vec::new();
        let mut bindings = Vec::new();
        for &Candidate { node, pattern } in &*candidates {
            let reading = &compiled.readings[pattern];
            let guards = guards::of_reading(reading, &inspected);
            self.binder
                .bind(&reading.pattern, tree, node, &guards, &mut bindings)
                .ok()?;
            for binding in bindings.drain(..) {
                if let Some(found) = compiled.match_in_tree(pattern, &binding, tree) {
                    matches.push((pattern, found));
                }
            }
        }
        Some(matches)
    }
}

/// A part of a stored tree, as a linear tree.
#[derive(Default)]
struct Subtree {
    tree: LinearTree,
    /// By position.
    marks: Vec<GuardMarks>,
}

impl Subtree {
    /// Becomes the stored subtree at `root`. Returns false if that is not a whole tree.
    fn rebuild(&mut self, view: SegmentView<'_>, regions: &Regions, root: usize) -> bool {
        self.tree.clear();
        self.marks.clear();
        // For each open node, the first node after it and the end of its text.
        let mut open = Vec::new();
        for (node, (span, marks)) in (root..view.after(root)).zip(view.places(root)) {
            self.tree.open(regions.symbol(view, node).label, span.start);
            self.marks.resize(self.tree.symbols().len(), marks);
            open.push((view.after(node), span.end));
            while let Some((_, end)) = open.pop_if(|(after, _)| *after <= node + 1) {
                self.tree.close(end);
            }
        }
        open.is_empty()
    }
}

/// What all subtrees of one file share.
struct StoredFile<'a> {
    compiled: &'a CompiledPatterns,
    stored: &'a Stored,
    /// They are read on first use. The value is none if the stored bytes are damaged.
    imports: OnceCell<Option<Imports<'a>>>,
    /// Whether a guard has asked for something that the index does not hold.
    needs_text: Cell<bool>,
}

impl<'a> StoredFile<'a> {
    fn imports(&self) -> Option<&Imports<'a>> {
        let read = || {
            let bytes = self.stored.view().imports(self.stored.tree);
            Imports::from_bytes(self.compiled.language, bytes)
        };
        self.imports.get_or_init(read).as_ref()
    }

    /// The lookup went by qualifiers, so it would miss a member that is imported by itself.
    fn may_import_a_member(&self) -> bool {
        let filters = &self.compiled.filters;
        filters.has_member_holes()
            && self.imports().is_none_or(|imports| {
                imports
                    .qualifiers()
                    .any(|segment| filters.has_hole_after(&segment))
            })
    }

    /// The lookup went by the patterns' own names, so it would miss a match under an alias.
    fn may_rename_a_name(&self) -> bool {
        let filters = &self.compiled.filters;
        if !self.stored.tree.has_aliases || !filters.has_qualified_names() {
            return false;
        }
        self.imports().is_none_or(|imports| {
            let mut aliases = imports.aliases().into_iter();
            aliases.any(|alias| filters.has_segment(&alias.original))
        })
    }
}

struct InspectedSubtree<'a, 'f> {
    file: &'a StoredFile<'f>,
    subtree: &'a Subtree,
}

impl Inspected for InspectedSubtree<'_, '_> {
    fn tree(&self) -> &LinearTree {
        &self.subtree.tree
    }

    fn imports(&self) -> Option<&Imports<'_>> {
        self.file.imports()
    }

    /// A word that no pattern has reads as empty.
    fn word(&self, node: Position) -> &str {
        self.file.compiled.alphabet.text(self.tree().label(node))
    }

    fn is_reference(&self, node: Position) -> bool {
        self.subtree.marks[node.index()].is_reference
    }

    fn is_hidden(&self, node: Position) -> bool {
        self.subtree.marks[node.index()].is_hidden
    }

    fn is_apart(&self, node: Position) -> bool {
        self.subtree.marks[node.index()].is_apart
    }

    fn as_written(&self, _: Position) -> Option<(Node<'_>, &str)> {
        self.file.needs_text.set(true);
        None
    }
}
