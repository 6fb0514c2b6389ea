//! The definition of a match, as the oracle for tests: list every way, and take the first.
//! It shares no matching code with the engines and compares subtrees symbol by symbol.

use std::ops::Range;

use super::Binding;
use crate::tree::{GuardId, HoleId, LinearTree, Position, Term, TermId, TreePattern};

pub struct Oracle<'a> {
    pub pattern: &'a TreePattern,
    pub tree: &'a LinearTree,
    /// Without guards, only the shape counts: repeated holes are independent too.
    pub guard: Option<&'a dyn Fn(GuardId, Position) -> bool>,
}

impl Oracle<'_> {
    pub fn has_shape(&self, node: Position) -> bool {
        !self
            .ways(self.pattern.root(), self.nothing_at(node))
            .is_empty()
    }

    pub fn matches(&self, node: Position) -> Vec<Binding> {
        let Some(run) = self.pattern.run() else {
            return self
                .ways(self.pattern.root(), self.nothing_at(node))
                .into_iter()
                .take(1)
                .collect();
        };
        let starts = self
            .tree
            .children(node)
            .filter(|&start| !run.from_first_child || start == node.next());
        let ends_well = |way: &Binding| !run.to_last_child || way.run.end == self.tree.jump(node);
        let firsts = starts.filter_map(|start| {
            self.ways(run.body, self.nothing_at(start))
                .into_iter()
                .find(ends_well)
        });
        firsts.filter(|way| !way.run.is_empty()).collect()
    }

    fn nothing_at(&self, at: Position) -> Binding {
        Binding {
            run: at..at,
            captures: vec![None; self.pattern.hole_count()],
            unsaid: Vec::new(),
        }
    }

    /// Every way to continue `so_far` with `term`.
    fn ways(&self, term: TermId, so_far: Binding) -> Vec<Binding> {
        let (tree, at) = (self.tree, so_far.run.end);
        match self.pattern[term] {
            Term::Node { label, .. } | Term::Unordered { label, .. } if tree.label(at) != label => {
                Vec::new()
            }
            Term::Node { ref children, .. } => {
                let inside = self.sequence(children, moved(so_far, at.next()));
                inside
                    .into_iter()
                    .filter(|way| way.run.end == tree.jump(at))
                    .map(|way| moved(way, tree.after(at)))
                    .collect()
            }
            Term::Unordered {
                ref members, rest, ..
            } => {
                let ways = self
                    .members(members, tree.children(at).collect(), so_far)
                    .into_iter();
                ways.map(|(mut way, others)| {
                    way.unsaid.extend(
                        others
                            .into_iter()
                            .map(|other| (rest, other..tree.after(other))),
                    );
                    moved(way, tree.after(at))
                })
                .collect()
            }
            Term::One(hole) if tree.is_node(at) && !tree.label(at).is_token() => {
                self.bound(so_far, hole, at..tree.after(at))
            }
            Term::One(_) => Vec::new(),
            Term::Nothing(hole) => self.bound(so_far, hole, at..at),
            Term::Many(hole) => {
                let ends = std::iter::successors(Some(at), |&end| {
                    tree.is_node(end).then(|| tree.after(end))
                });
                ends.flat_map(|end| self.bound(so_far.clone(), hole, at..end))
                    .collect()
            }
            Term::Sequence(ref terms) => self.sequence(terms, so_far),
            Term::Choice(ref terms) => terms
                .iter()
                .flat_map(|&way| self.ways(way, so_far.clone()))
                .collect(),
            Term::Repeat(inner) => {
                let more = self
                    .ways(inner, so_far.clone())
                    .into_iter()
                    .flat_map(|way| self.ways(term, way));
                [so_far].into_iter().chain(more).collect()
            }
            Term::Guarded(id, _)
                if self
                    .guard
                    .is_some_and(|guard| !tree.is_node(at) || !guard(id, at)) =>
            {
                Vec::new()
            }
            Term::Guarded(_, inner) => self.ways(inner, so_far),
            Term::Unsaid(part, inner) => {
                let mut ways = self.ways(inner, so_far);
                ways.iter_mut()
                    .filter(|way| way.run.end > at)
                    .for_each(|way| way.unsaid.push((part, at..way.run.end)));
                ways
            }
        }
    }

    fn sequence(&self, terms: &[TermId], so_far: Binding) -> Vec<Binding> {
        terms.iter().fold(vec![so_far], |ways, &term| {
            ways.into_iter()
                .flat_map(|way| self.ways(term, way))
                .collect()
        })
    }

    /// Every way to give each member a child, with the children left over.
    fn members(
        &self,
        members: &[TermId],
        children: Vec<Position>,
        so_far: Binding,
    ) -> Vec<(Binding, Vec<Position>)> {
        let Some((&first, later)) = members.split_first() else {
            return vec![(so_far, children)];
        };
        let mut all = Vec::new();
        for &child in &children {
            let others: Vec<_> = children
                .iter()
                .copied()
                .filter(|&other| other != child || self.guard.is_none())
                .collect();
            for way in self.ways(first, moved(so_far.clone(), child)) {
                all.extend(self.members(later, others.clone(), way));
            }
        }
        all
    }

    fn bound(&self, mut way: Binding, hole: Option<HoleId>, run: Range<Position>) -> Vec<Binding> {
        let symbols =
            |run: &Range<Position>| &self.tree.symbols()[run.start.index()..run.end.index()];
        if let Some(hole) = hole.filter(|_| self.guard.is_some())
            && symbols(way.captures[hole.0].get_or_insert(run.clone())) != symbols(&run)
        {
            return Vec::new();
        }
        vec![moved(way, run.end)]
    }
}

fn moved(mut way: Binding, to: Position) -> Binding {
    way.run.end = to;
    way
}
