//! Searching stored trees: which files an index vouches for, and their matches without a parse.

use std::cell::{Cell, OnceCell};
use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::near::near_matches;
use super::{CompiledPatterns, Stats, TreeCache};
use crate::engine::pda::Cache;
use crate::engine::{Binder, Candidate, Prefix};
use crate::index::{Entry, IndexError, Marks, Method, Regions, Segment, Stamp, Store, Tree, View};
use crate::language::Language;
use crate::pattern::{Guard, Match, in_order};
use crate::semantics::Imports;
use crate::source::{FileError, Input, ReadOptions};
use crate::syntax::Syntax;
use crate::tree::{GuardId, LinearTree, Position, Sort};

/// A file's tree in an index.
#[derive(Clone)]
pub struct Stored {
    /// With no regions, the patterns alone cannot rule the file out.
    answer: Arc<(Segment, Option<Regions>)>,
    pub tree: Tree,
    /// The hash of the bytes that it was made from.
    pub content: u64,
}

impl Stored {
    pub fn view(&self) -> View<'_> {
        self.answer.0.view()
    }
}

impl TreeCache for Stored {
    fn restore(&self, _: &str, syntax: &mut Syntax) -> bool {
        syntax.concrete.unpack(self.view().concrete(self.tree))
    }
}

/// A file to visit.
pub struct Item {
    pub input: Input,
    pub stored: Option<Stored>,
}

impl From<Input> for Item {
    fn from(input: Input) -> Self {
        Self {
            input,
            stored: None,
        }
    }
}

#[derive(Default)]
pub struct Consulted {
    pub items: Vec<Result<Item, FileError>>,
    /// The source files that no index has as they are now, and all source files.
    pub stale: usize,
    pub sources: usize,
    pub problems: Vec<(Store, IndexError)>,
    pub methods: Vec<Method>,
}

/// Looks every input up, on the current thread pool. `compiled` gives a language's patterns, unless
/// stored trees cannot decide for it.
pub fn consult<'q>(
    stores: &[Store],
    inputs: Vec<Result<Input, FileError>>,
    options: ReadOptions,
    compiled: impl Fn(Language) -> Option<&'q CompiledPatterns> + Sync,
) -> Consulted {
    let mut consulted = Consulted::default();
    let manifests: Vec<_> = stores
        .iter()
        .filter_map(|store| {
            store
                .manifest()
                .map_err(|error| consulted.problems.push((store.clone(), error)))
                .ok()
                .map(|manifest| (store, manifest))
        })
        .collect();
    let entries = manifests
        .iter()
        .enumerate()
        .flat_map(|(index, (_, manifest))| {
            manifest
                .entries
                .iter()
                .map(move |entry| ((entry.stamp, entry.language), (index, entry)))
        });
    let entries: FxHashMap<_, (usize, &Entry)> = entries.collect();
    let look_up = |input: &Result<Input, FileError>| {
        let input = input.as_ref().ok().filter(|input| input.stream.is_none())?;
        let language = input.language(options.language).ok()??;
        let stamp = Stamp::of(&input.path)
            .ok()
            .filter(|stamp| stamp.size <= options.size_limit)?;
        Some((language, entries.get(&(stamp, language as u8)).copied()))
    };
    let found: Vec<_> = inputs.par_iter().with_min_len(256).map(look_up).collect();
    (consulted.sources, consulted.stale) = (
        found.iter().flatten().count(),
        found
            .iter()
            .flatten()
            .filter(|(_, entry)| entry.is_none())
            .count(),
    );
    let needed: BTreeMap<_, _> = found
        .iter()
        .flatten()
        .filter_map(|&(language, entry)| Some(((entry?.0, entry?.1.tree?.segment), language)))
        .collect();
    // Compiling inside the parallel loop would keep the other threads waiting.
    let lookups: BTreeMap<_, _> = Language::ALL
        .iter()
        .filter(|language| needed.values().any(|needed| needed == *language))
        .filter_map(|&language| Some((language, compiled(language)?.lookup())))
        .collect();
    let answers = needed.into_par_iter().map(|((index, number), language)| {
        let (store, manifest) = &manifests[index];
        let answer = store
            .segment(manifest.segments[number as usize])
            .map(|segment| {
                let regions = lookups
                    .get(&language)
                    .map(|lookup| lookup.regions(segment.view(), None));
                Arc::new((segment, regions))
            });
        ((index, number), answer)
    });
    let mut usable = FxHashMap::default();
    for ((index, number), answer) in answers.collect::<Vec<_>>() {
        let (store, manifest) = &manifests[index];
        let is_current = || {
            store.manifest().is_ok_and(|now| {
                now.segments
                    .iter()
                    .any(|record| record.checksum == manifest.segments[number as usize].checksum)
            })
        };
        match answer {
            Ok(answer) => {
                consulted.methods.push(
                    answer
                        .1
                        .as_ref()
                        .map_or(Method::Everything, |regions| regions.method),
                );
                usable.insert((index, number), answer);
            }
            // An update may have replaced it this instant.
            Err(_)
                if consulted.problems.iter().any(|(known, _)| known == *store) || !is_current() => {
            }
            Err(error) => consulted.problems.push(((*store).clone(), error)),
        }
    }
    consulted.methods.sort_unstable();
    consulted.methods.dedup();
    let stored = |(index, entry): (usize, &Entry)| {
        Some(Stored {
            answer: Arc::clone(usable.get(&(index, entry.tree?.segment))?),
            tree: entry.tree?,
            content: entry.content,
        })
    };
    consulted.items = inputs
        .into_iter()
        .zip(found)
        .map(|(input, found)| {
            input.map(|input| Item {
                input,
                stored: found.and_then(|(_, entry)| stored(entry?)),
            })
        })
        .collect();
    consulted
}

/// One thread's scratch space for the stored trees of one language.
#[derive(Default)]
pub struct StoredSearch {
    tree: LinearTree,
    marks: Vec<Marks>,
    cache: Cache,
    binder: Binder,
    candidates: Vec<Candidate>,
}

impl StoredSearch {
    /// The file's matches, or none if only its source can tell.
    pub fn matches<'q>(
        &mut self,
        compiled: &'q CompiledPatterns,
        stored: &Stored,
        stats: &mut Stats,
    ) -> Option<Vec<Match<'q>>> {
        let (regions, nodes) = (
            stored.answer.1.as_ref()?,
            stored.tree.root..stored.tree.root + stored.tree.nodes,
        );
        let (view, imports) = (stored.view(), OnceCell::new());
        let imports = || {
            imports
                .get_or_init(|| Imports::from_bytes(compiled.language, view.imports(stored.tree)))
                .as_ref()
        };
        if compiled.has_qualified_names
            && stored.tree.has_aliases
            && imports()?
                .aliases()
                .iter()
                .any(|alias| compiled.filters.has_segment(alias.original))
        {
            return None;
        }
        let may_be_root =
            |label| compiled.near.is_some() || compiled.automaton.may_begin_with(label);
        let (mut matches, needs_source) = (Vec::new(), Cell::new(false));
        for root in regions
            .touch(nodes.clone())
            .then(|| regions.roots(view, nodes, may_be_root))
            .into_iter()
            .flatten()
        {
            self.rebuild(view, regions, root)?;
            let tree = &self.tree;
            let holds = |guard: &Guard, node: Position| match guard {
                Guard::NotApart => !self.marks[node.index()].is_apart,
                Guard::Resolves { path, is_callee } => path.last().is_some_and(|name| {
                    let is_it = tree.label(node).sort() == Sort::Word
                        && compiled.alphabet.find(Sort::Word, name) == Some(tree.label(node));
                    is_it
                        && (*is_callee || self.marks[node.index()].is_reference)
                        && imports()
                            .is_some_and(|imports| imports.resolves(name, tree.span(node), path))
                }),
                Guard::Is(_) | Guard::Quoted(_) => needs_source.replace(true),
            };
            self.candidates.clear();
            match &compiled.near {
                Some(near) => matches.extend(
                    near_matches((compiled, near), tree, &holds, &|_| Vec::new(), &|_| false)
                        .ok()?,
                ),
                None => compiled.scan(tree, true, &mut self.cache, &mut self.candidates, stats),
            }
            stats.accepted += self.candidates.len() as u64;
            let mut bindings = Vec::new();
            for &Candidate {
                node,
                pattern: index,
            } in &self.candidates
            {
                let reading = &compiled.readings[index];
                let guard = |guard: GuardId, node| holds(&reading.guards[guard.0], node);
                self.binder
                    .bind(&reading.pattern, tree, node, &guard, &mut bindings)
                    .ok()?;
                let found = bindings.drain(..).filter_map(|binding| {
                    Match::new(
                        compiled.owners[index],
                        reading,
                        &binding,
                        (tree, &compiled.alphabet),
                        |_| None,
                    )
                });
                matches.extend(found.map(|found| (index, found)));
            }
            if needs_source.get() {
                return None;
            }
        }
        Some(in_order(matches))
    }

    /// Makes the stored subtree at `root` the present tree.
    fn rebuild(&mut self, view: View<'_>, regions: &Regions, root: usize) -> Option<()> {
        self.tree.clear();
        self.marks.clear();
        let mut open = Vec::new();
        for (node, (span, marks)) in (root..view.after(root)).zip(view.places(root)) {
            self.tree.open(regions.symbol(view, node).label, span.start);
            self.marks.resize(self.tree.symbols().len(), marks);
            open.push((view.after(node), span.end));
            while let Some((_, end)) = open.pop_if(|(after, _)| *after <= node + 1) {
                self.tree.close(end);
            }
        }
        open.is_empty().then_some(())
    }
}

pub enum Known<T> {
    Nothing,
    Matches(T),
    /// It takes the source, or the concrete tree, to tell.
    Unknown,
}

/// What an index has for a file that is read.
pub enum Indexed<'s, T> {
    No,
    Matches(T),
    /// Its trees, from which the task finds the matches.
    Trees(&'s Stored),
}

impl<'s, T> Indexed<'s, T> {
    pub fn trees(&self) -> Option<&'s dyn TreeCache> {
        if let Self::Trees(stored) = self {
            Some(*stored)
        } else {
            None
        }
    }
}
