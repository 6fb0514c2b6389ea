//! The search for near matches. Each term takes a run to the runs that can follow it within the
//! tolerance. It recurses on the pattern, whose depth is limited, and never on the code.

use std::hash::Hash;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::bounds::spells_parent;
use super::runs::{Memory, Run, merge};
use super::{Change, Edit, NearMatch, Prepared, Sizes};
use crate::limit::NEAR_STEPS;
use crate::tree::{GuardId, HoleId, Label, LinearTree, Position, Span, Term, TermId, TreePattern};

/// A tree to search.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub tree: &'a LinearTree,
    pub sizes: &'a Sizes,
    pub guard: &'a dyn Fn(GuardId, Position) -> bool,
    /// The other labels that a guarded leaf may have.
    pub synonyms: &'a [(GuardId, Label)],
    /// Whether code was left out of these bytes. It then counts as equal to any other.
    pub has_gap: &'a dyn Fn(Span) -> bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Edits,
    /// A guard has failed, which counts as another label.
    Refused,
    /// A free part is there as the language has it, or not at all.
    Exact,
}

pub struct NearSearch<'a> {
    pattern: &'a TreePattern,
    prepared: &'a Prepared,
    subject: Subject<'a>,
    memory: Memory,
    /// At the present node, and how many it may take.
    steps: usize,
    allowed: usize,
}

impl<'a> NearSearch<'a> {
    pub fn new(pattern: &'a TreePattern, prepared: &'a Prepared, subject: Subject<'a>) -> Self {
        Self {
            pattern,
            prepared,
            subject,
            memory: Memory::default(),
            steps: 0,
            allowed: 0,
        }
    }

    /// Every near match, or the place that is too much work.
    pub fn all(&mut self) -> Result<Vec<NearMatch>, Position> {
        let (
            Subject {
                tree,
                sizes,
                synonyms,
                ..
            },
            root,
        ) = (self.subject, self.pattern.root());
        let leaves = self
            .prepared
            .leaves_before(tree)
            .filter(|_| synonyms.is_empty());
        let mut found = Vec::new();
        for node in tree.nodes() {
            if !self.prepared.admits(
                root,
                sizes,
                leaves.as_deref(),
                [node.index(), tree.after(node).index()],
            ) {
                continue;
            }
            // Work that is linear in the children is never too much.
            (self.steps, self.allowed) = (
                0,
                NEAR_STEPS.get() + 4 * self.pattern.terms().len() * tree.rank(node) as usize,
            );
            match self.pattern.run() {
                Some(run) => found.extend(self.among_children(node, run)?),
                None => found.extend(self.best(node, |this, run, ends| {
                    this.apply(root, run, Mode::Edits, ends);
                    ends.retain(|end| end.at == tree.after(node));
                })?),
            }
        }
        Ok(found)
    }

    fn best(
        &mut self,
        start: Position,
        go: impl Fn(&mut Self, Run, &mut Vec<Run>),
    ) -> Result<Option<NearMatch>, Position> {
        let mut ends = Vec::new();
        self.memory.clear();
        go(self, Run::starting(start), &mut ends);
        if self.is_exhausted() {
            return Err(start);
        }
        let best = ends
            .into_iter()
            .min_by_key(|end| end.cost)
            .filter(|end| end.at > start);
        Ok(best.map(|end| self.memory.result(start, end, self.pattern.hole_count())))
    }

    fn is_exhausted(&self) -> bool {
        self.steps + self.memory.len() > self.allowed
    }

    /// The best run of siblings from each child. One that overlaps a nearer one is only its echo.
    fn among_children(
        &mut self,
        node: Position,
        run: crate::tree::Run,
    ) -> Result<Vec<NearMatch>, Position> {
        let (tree, pattern) = (self.subject.tree, self.pattern);
        let is_parent = |&way: &TermId| matches!(pattern[way], Term::Node { label, .. } if label == tree.label(node));
        let starts = if !pattern[pattern.root()].operands().iter().any(is_parent) {
            0
        } else if run.from_first_child {
            1
        } else {
            usize::MAX
        };
        let mut found = Vec::new();
        for start in tree.children(node).take(starts) {
            found.extend(self.best(start, |this, first, ends| {
                this.apply(run.body, first, Mode::Edits, ends);
                ends.retain(|end| !run.to_last_child || end.at == tree.jump(node));
            })?);
        }
        found.sort_by_key(NearMatch::distance);
        let (mut kept, mut taken) = (Vec::new(), std::collections::BTreeSet::new());
        for equally_near in found.chunk_by(|one, other| one.distance() == other.distance()) {
            let first = kept.len();
            kept.extend(
                equally_near
                    .iter()
                    .filter(|near| taken.range(near.binding.run.clone()).next().is_none())
                    .cloned(),
            );
            let mut covered = Position::ROOT;
            for run in kept[first..]
                .iter()
                .map(|near: &NearMatch| &near.binding.run)
            {
                taken.extend(tree.siblings(run.start.max(covered)..run.end));
                covered = covered.max(run.end);
            }
        }
        Ok(kept)
    }

    fn edit(&mut self, run: Run, change: Change, cost: u32, code: Range<Position>) -> Option<Run> {
        (run.cost + cost <= self.prepared.tolerance.distance).then(|| {
            self.memory.edited(
                run,
                Edit {
                    change,
                    cost,
                    run: code,
                },
            )
        })
    }

    fn apply(&mut self, term: TermId, run: Run, mode: Mode, ends: &mut Vec<Run>) {
        self.steps += 1;
        let (pattern, tree, at) = (self.pattern, self.subject.tree, run.at);
        match pattern[term] {
            _ if self.is_exhausted() => return,
            Term::Node {
                label,
                ref children,
            } => self.node(term, label, children, run, mode, ends),
            Term::Unordered {
                label, ref members, ..
            } if tree.label(at) == label && mode != Mode::Refused => {
                self.unordered(members, run, mode, ends)
            }
            Term::Unordered { .. } => {}
            Term::One(_) if !tree.is_node(at) || mode == Mode::Refused => {}
            Term::One(hole) if !tree.label(at).is_token() => {
                self.bind(term, hole, run, tree.after(at), mode, ends)
            }
            Term::One(_) if mode == Mode::Edits => {
                ends.extend(self.edit(
                    run.to(tree.after(at)),
                    Change::Relabelled(term),
                    1,
                    at..tree.after(at),
                ));
            }
            Term::One(_) => {}
            Term::Many(hole) => return ends.extend(self.many(term, hole, &[run], mode)),
            Term::Nothing(hole) => return self.bind(term, hole, run, at, mode, ends),
            Term::Sequence(ref terms) => return ends.extend(self.sequence(terms, vec![run], mode)),
            Term::Choice(ref ways) => {
                return ways
                    .iter()
                    .for_each(|&way| self.apply(way, run, mode, ends));
            }
            Term::Repeat(inner) => return ends.extend(self.repeat(inner, run, mode)),
            Term::Unsaid(_, inner) => return self.apply(inner, run, Mode::Exact, ends),
            Term::Guarded(guard, inner) => {
                let holds = tree.is_node(at) && (self.subject.guard)(guard, at);
                return match mode {
                    _ if holds && self.subject.synonyms.contains(&(guard, tree.label(at))) => {
                        ends.push(run.to(tree.after(at)))
                    }
                    _ if holds => self.apply(inner, run, mode, ends),
                    Mode::Exact => {}
                    _ => self.apply(inner, run, Mode::Refused, ends),
                };
            }
        }
        if mode != Mode::Exact {
            ends.extend(self.missing(term, run));
        }
    }

    fn missing(&mut self, term: TermId, run: Run) -> Option<Run> {
        self.edit(
            run,
            Change::Missing(term),
            self.prepared.facts[term.index()].stated_size.max(1),
            run.at..run.at,
        )
    }

    fn node(
        &mut self,
        term: TermId,
        label: Label,
        mut children: &[TermId],
        run: Run,
        mode: Mode,
        ends: &mut Vec<Run>,
    ) {
        let (tree, node, is_stated) = (
            self.subject.tree,
            run.at,
            self.prepared.facts[term.index()].is_stated,
        );
        let mut inside = run.to(node.next());
        if tree.label(node) != label || mode == Mode::Refused {
            if !tree.is_node(node) || !is_stated || mode == Mode::Exact {
                return;
            }
            let Some(relabelled) =
                self.edit(inside, Change::Relabelled(term), 1, node..tree.after(node))
            else {
                return;
            };
            let is_one_word = tree.rank(node) == 1 && spells_parent(tree.label(node.next()));
            inside = if is_one_word {
                relabelled.to(tree.jump(node))
            } else {
                relabelled
            };
            if matches!(children, &[only] if self.pattern.leaf_label(only).is_some_and(spells_parent))
            {
                children = &[];
            }
        }
        let (mode, bar) = (
            if mode == Mode::Exact {
                mode
            } else {
                Mode::Edits
            },
            tree.jump(node),
        );
        let is_block = self.prepared.tolerance.block && mode == Mode::Edits;
        let mut runs = vec![inside];
        if is_block {
            runs.extend(
                tree.siblings(inside.at..bar)
                    .map(|child| inside.to(tree.after(child))),
            );
        }
        runs = self.with_extras(runs, mode);
        runs = self.sequence(children, runs, mode);
        runs = self.with_extras(runs, mode);
        runs.retain(|run| is_block || run.at == bar);
        runs.iter_mut().for_each(|run| run.at = bar.next());
        merge(&mut runs);
        ends.extend(runs);
    }

    fn sequence(&mut self, terms: &[TermId], mut runs: Vec<Run>, mode: Mode) -> Vec<Run> {
        // The runs that lack the previous term and pass this one too, as one of the two is a comma.
        let mut skipping = Vec::new();
        for (index, &term) in terms.iter().enumerate() {
            if runs.is_empty() && skipping.is_empty() {
                break;
            }
            if index > 0 {
                runs = self.with_extras(runs, mode);
            }
            let mut next = match self.pattern[term] {
                Term::Many(hole) => self.many(term, hole, &runs, mode),
                _ => {
                    let mut next = Vec::new();
                    runs.iter()
                        .for_each(|&run| self.apply(term, run, mode, &mut next));
                    next
                }
            };
            next.append(&mut skipping);
            let is_comma = |term| {
                self.pattern
                    .leaf_label(term)
                    .is_some_and(|label| Some(label) == self.prepared.separator)
            };
            if let Some(&later) = terms
                .get(index + 1)
                .filter(|&&later| mode != Mode::Exact && is_comma(term) != is_comma(later))
            {
                let element = if is_comma(term) { later } else { term };
                skipping.extend(runs.iter().filter_map(|&run| self.missing(element, run)));
            }
            merge(&mut next);
            runs = next;
        }
        runs
    }

    /// The runs, and those that take further siblings as extra.
    fn with_extras(&mut self, runs: Vec<Run>, mode: Mode) -> Vec<Run> {
        let (tree, distance) = (self.subject.tree, self.prepared.tolerance.distance);
        if mode == Mode::Exact
            || runs
                .iter()
                .all(|run| run.cost == distance || !tree.is_node(run.at))
        {
            return runs;
        }
        let (mut all, mut least) = (runs, FxHashMap::default());
        let is_comma = |at| Some(tree.label(at)) == self.prepared.separator;
        let mut index = 0;
        while let Some(&run) = all.get(index) {
            index += 1;
            if !tree.is_node(run.at) {
                continue;
            }
            let next = tree.after(run.at);
            let pair = (tree.is_node(next) && is_comma(run.at) != is_comma(next))
                .then(|| tree.after(next));
            for end in [next].into_iter().chain(pair) {
                let cost = self.subject.sizes.cost(run.at, end);
                if run.cost + cost <= distance
                    && improves(&mut least, run.to(end).state(), run.cost + cost)
                {
                    all.push(self.memory.edited(
                        run.to(end),
                        Edit {
                            change: Change::Extra,
                            cost,
                            run: run.at..end,
                        },
                    ));
                }
            }
        }
        merge(&mut all);
        all
    }

    fn many(&mut self, term: TermId, hole: Option<HoleId>, runs: &[Run], mode: Mode) -> Vec<Run> {
        let (tree, mut ends, mut least) = (self.subject.tree, Vec::new(), FxHashMap::default());
        // What can follow a repeated run depends on where it began.
        let may_merge = runs.len() > 1 && !hole.is_some_and(|hole| self.pattern.is_repeated(hole));
        for &run in runs {
            for end in std::iter::successors(Some(run.at), |&end| {
                tree.is_node(end).then(|| tree.after(end))
            }) {
                self.steps += 1;
                if self.is_exhausted()
                    || (may_merge && !improves(&mut least, run.to(end).state(), run.cost))
                {
                    break;
                }
                self.bind(term, hole, run, end, mode, &mut ends);
            }
        }
        ends
    }

    fn repeat(&mut self, inner: TermId, first: Run, mode: Mode) -> Vec<Run> {
        let (mut all, mut least, mut index) = (vec![first], FxHashMap::default(), 0);
        while let Some(&run) = all.get(index) {
            let mut next = Vec::new();
            self.apply(inner, run, Mode::Exact, &mut next);
            let next = self.with_extras(next, mode);
            all.extend(
                next.into_iter()
                    .filter(|&run| improves(&mut least, run.state(), run.cost)),
            );
            index += 1;
        }
        all
    }

    /// Each member takes a child of its own, or is missing.
    fn unordered(&mut self, members: &[TermId], run: Run, mode: Mode, ends: &mut Vec<Run>) {
        let (tree, node) = (self.subject.tree, run.at);
        let mut ways = vec![(run, Vec::new())];
        for &member in members {
            let (mut next, mut least, mut taken) = (Vec::new(), FxHashMap::default(), Vec::new());
            for (run, picked) in ways {
                for child in tree.children(node).filter(|child| !picked.contains(child)) {
                    self.apply(member, run.to(child), mode, &mut taken);
                    let mut picked = [&picked[..], &[child]].concat();
                    picked.sort_unstable();
                    next.extend(
                        taken
                            .drain(..)
                            .filter(|run| run.at > child)
                            .map(|run| (run, picked.clone())),
                    );
                }
                next.extend(
                    self.missing(member, run.to(tree.jump(node)))
                        .filter(|_| mode != Mode::Exact)
                        .map(|run| (run, picked)),
                );
            }
            next.retain(|(run, picked)| {
                improves(&mut least, (run.environment, picked.clone()), run.cost)
            });
            ways = next;
        }
        ends.extend(ways.into_iter().map(|(run, _)| run.to(tree.after(node))));
    }

    /// Gives the hole the code from the run up to `end`.
    fn bind(
        &mut self,
        term: TermId,
        hole: Option<HoleId>,
        run: Run,
        end: Position,
        mode: Mode,
        ends: &mut Vec<Run>,
    ) {
        let (code, run) = (run.at..end, run.to(end));
        let Some(hole) = hole else {
            return ends.push(run);
        };
        if !self.pattern.is_repeated(hole) {
            return ends.push(self.memory.captured(run, hole, code));
        }
        let (known, is_last) = (
            self.memory.code_of(run, hole),
            self.prepared.last_use[hole.0] == Some(term),
        );
        let run = if is_last && known.is_some() {
            self.memory.bound(run, hole, None)
        } else {
            run
        };
        let Subject { tree, has_gap, .. } = self.subject;
        let is_partial = |code| tree.span_of_run(code).is_some_and(has_gap);
        match known {
            Some(known)
                if tree.equal_runs(&known, &code) || is_partial(&known) || is_partial(&code) =>
            {
                return ends.push(run);
            }
            Some(_) => {}
            None if is_last => return ends.push(self.memory.captured(run, hole, code)),
            None => {
                let bound = self.memory.bound(run, hole, Some(code.clone()));
                ends.push(self.memory.captured(bound, hole, code.clone()));
            }
        }
        // If the hole is still free, this is the odd one out and a later one decides.
        if mode != Mode::Exact {
            ends.extend(self.edit(run, Change::Unequal(term), 1, code));
        }
    }
}

/// Whether no run in this state has been as cheap.
fn improves<State: Eq + Hash>(least: &mut FxHashMap<State, u32>, state: State, cost: u32) -> bool {
    let known = least.entry(state).or_insert(u32::MAX);
    std::mem::replace(known, cost.min(*known)) > cost
}
