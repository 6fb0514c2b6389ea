//! The definition of a match, as the oracle for tests: list every way, and take the first.
//! It shares no matching code with the engines and compares subtrees symbol by symbol.

use std::ops::Range;

use crate::engine::binding::Binding;
use crate::engine::candidate::Candidate;
use crate::tree::{
    GuardId, HoleId, LinearTree, PartId, Position, Symbol, Term, TermId, TreePattern,
};

/// The nodes at which the oracle finds a match, if every guard holds.
pub fn matching(pattern: &TreePattern, tree: &LinearTree) -> Vec<Position> {
    let oracle = Oracle::with_guard(pattern, tree, &|_, _| true);
    let is_match = |&node: &Position| oracle.has_shape(node) && !oracle.matches(node).is_empty();
    tree.nodes().filter(is_match).collect()
}

/// The nodes that `nodes_of` gives for each pattern, as sorted candidates.
pub fn candidates_by(
    patterns: &[TreePattern],
    nodes_of: impl Fn(&TreePattern) -> Vec<Position>,
) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for (pattern, terms) in patterns.iter().enumerate() {
        for node in nodes_of(terms) {
            candidates.push(Candidate { node, pattern });
        }
    }
    candidates.sort();
    candidates
}

/// The nodes that have the pattern's shape, whatever its guards and repeated holes say.
pub fn with_shape(pattern: &TreePattern, tree: &LinearTree) -> Vec<Position> {
    let oracle = Oracle {
        pattern,
        tree,
        guard: None,
    };
    tree.nodes()
        .filter(|&node| oracle.has_shape(node))
        .collect()
}

pub fn symbols_of<'a>(tree: &'a LinearTree, run: &Range<Position>) -> &'a [Symbol] {
    &tree.symbols()[run.start.index()..run.end.index()]
}

pub struct Oracle<'a> {
    pattern: &'a TreePattern,
    tree: &'a LinearTree,
    /// Without a guard only the shape counts, as it does for the automaton: repeated holes are
    /// independent, and members may stand in any order and share a node.
    guard: Option<&'a dyn Fn(GuardId, Position) -> bool>,
}

impl<'a> Oracle<'a> {
    pub fn with_guard(
        pattern: &'a TreePattern,
        tree: &'a LinearTree,
        guard: &'a dyn Fn(GuardId, Position) -> bool,
    ) -> Self {
        Self {
            pattern,
            tree,
            guard: Some(guard),
        }
    }

    fn has_shape(&self, node: Position) -> bool {
        !self.ways_from(self.pattern.root(), node).is_empty()
    }

    /// The match at `node`, or for a run pattern the match that starts at each child.
    pub fn matches(&self, node: Position) -> Vec<Binding> {
        let firsts = self
            .all_ways(node)
            .into_iter()
            .flat_map(|ways| ways.into_iter().next());
        firsts.filter(|way| !way.run.is_empty()).collect()
    }

    /// For each start of a match at `node`, every way to match.
    pub fn all_ways(&self, node: Position) -> Vec<Vec<Binding>> {
        let Some(run) = self.pattern.run() else {
            return vec![self.ways_from(self.pattern.root(), node)];
        };
        let mut by_start = Vec::new();
        for start in self.tree.children(node) {
            if run.from_first_child && start != node.next() {
                continue;
            }
            let mut ways = self.ways_from(run.body, start);
            ways.retain(|way| !run.to_last_child || way.run.end == self.tree.jump(node));
            by_start.push(ways);
        }
        by_start
    }

    fn ways_from(&self, term: TermId, start: Position) -> Vec<Binding> {
        let nothing = Binding {
            run: start..start,
            captures: vec![None; self.pattern.hole_count()],
            unsaid: Vec::new(),
        };
        self.ways(term, nothing)
    }

    /// Every way to continue `so_far` with `term`.
    fn ways(&self, term: TermId, so_far: Binding) -> Vec<Binding> {
        let tree = self.tree;
        let at = so_far.run.end;
        match self.pattern[term] {
            Term::Node { label, .. } | Term::Unordered { label, .. } if tree.label(at) != label => {
                Vec::new()
            }
            Term::Node { ref children, .. } => self.node(children, so_far),
            Term::Unordered {
                ref terms,
                lead,
                rest,
                ..
            } => {
                let mut ways = Vec::new();
                for led in self.sequence(&terms[..lead], moved(so_far, at.next())) {
                    let mut free: Vec<_> = tree.children(at).collect();
                    free.retain(|&child| child >= led.run.end || self.guard.is_none());
                    ways.extend(self.unordered(at, &terms[lead..], &free, rest, led));
                }
                ways
            }
            Term::Holding { label, .. }
                if !tree.is_node(at) || label.is_some_and(|own| own != tree.label(at)) =>
            {
                Vec::new()
            }
            Term::Holding { ref members, .. } => {
                self.holding(at, members, moved(so_far, at.next()))
            }
            Term::One(_) if !tree.is_node(at) || tree.label(at).is_token() => Vec::new(),
            Term::One(hole) => self.bound(so_far, hole, at..tree.after(at)),
            Term::Nothing(hole) => self.bound(so_far, hole, at..at),
            Term::Many(hole) => self.many(hole, so_far),
            Term::Sequence(ref terms) => self.sequence(terms, so_far),
            Term::Choice(ref terms) => {
                let ways_of = |&way: &TermId| self.ways(way, so_far.clone());
                terms.iter().flat_map(ways_of).collect()
            }
            Term::Repeat(inner) => {
                let mut ways = vec![so_far.clone()];
                for once in self.ways(inner, so_far) {
                    ways.extend(self.ways(term, once));
                }
                ways
            }
            Term::Guarded(guard, _) if self.refuses(guard, at) => Vec::new(),
            Term::Guarded(_, inner) => self.ways(inner, so_far),
            Term::Unsaid(part, inner) => {
                let mut ways = self.ways(inner, so_far);
                for way in &mut ways {
                    if way.run.end > at {
                        way.unsaid.push((part, at..way.run.end));
                    }
                }
                ways
            }
        }
    }

    fn refuses(&self, guard: GuardId, at: Position) -> bool {
        self.guard
            .is_some_and(|holds| !self.tree.is_node(at) || !holds(guard, at))
    }

    fn node(&self, children: &[TermId], so_far: Binding) -> Vec<Binding> {
        let node = so_far.run.end;
        let mut ways = Vec::new();
        for way in self.sequence(children, moved(so_far, node.next())) {
            if way.run.end == self.tree.jump(node) {
                ways.push(moved(way, self.tree.after(node)));
            }
        }
        ways
    }

    fn many(&self, hole: Option<HoleId>, so_far: Binding) -> Vec<Binding> {
        let start = so_far.run.end;
        let mut end = start;
        let mut ways = self.bound(so_far.clone(), hole, start..end);
        while self.tree.is_node(end) {
            end = self.tree.after(end);
            ways.extend(self.bound(so_far.clone(), hole, start..end));
        }
        ways
    }

    fn sequence(&self, terms: &[TermId], so_far: Binding) -> Vec<Binding> {
        let mut ways = vec![so_far];
        for &term in terms {
            let mut longer = Vec::new();
            for way in ways {
                longer.extend(self.ways(term, way));
            }
            ways = longer;
        }
        ways
    }

    /// Every way to give each member one of the `free` children of `node`. The others are `rest`.
    fn unordered(
        &self,
        node: Position,
        members: &[TermId],
        free: &[Position],
        rest: PartId,
        mut so_far: Binding,
    ) -> Vec<Binding> {
        let Some((&first, later)) = members.split_first() else {
            for &child in free {
                so_far.unsaid.push((rest, child..self.tree.after(child)));
            }
            return vec![moved(so_far, self.tree.after(node))];
        };
        let mut ways = Vec::new();
        for &child in free {
            let mut still_free = free.to_vec();
            if self.guard.is_some() {
                still_free.retain(|&other| other != child);
            }
            for way in self.ways(first, moved(so_far.clone(), child)) {
                ways.extend(self.unordered(node, later, &still_free, rest, way));
            }
        }
        ways
    }

    /// Every way to give each member a node below `node`, from the end of `so_far` on.
    fn holding(&self, node: Position, members: &[TermId], so_far: Binding) -> Vec<Binding> {
        let Some((&first, later)) = members.split_first() else {
            return vec![moved(so_far, self.tree.after(node))];
        };
        let mut ways = Vec::new();
        for inner in self.tree.nodes() {
            let is_below = node < inner && inner < self.tree.jump(node);
            if !is_below || (inner < so_far.run.end && self.guard.is_some()) {
                continue;
            }
            for way in self.ways(first, moved(so_far.clone(), inner)) {
                ways.extend(self.holding(node, later, way));
            }
            // Without captures all ways are the same, and there would be very many.
            if self.guard.is_none() && !ways.is_empty() {
                break;
            }
        }
        ways
    }

    /// The one way in which the hole takes `run`, or none if it stands for other code.
    fn bound(&self, mut way: Binding, hole: Option<HoleId>, run: Range<Position>) -> Vec<Binding> {
        if self.guard.is_some()
            && let Some(hole) = hole
        {
            let first = way.captures[hole.0].get_or_insert(run.clone());
            if symbols_of(self.tree, first) != symbols_of(self.tree, &run) {
                return Vec::new();
            }
        }
        vec![moved(way, run.end)]
    }
}

fn moved(mut way: Binding, to: Position) -> Binding {
    way.run.end = to;
    way
}
