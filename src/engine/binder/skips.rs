//! What lets a `$$$` in a long list jump to the next sibling at which the term after it matches.
//!
//! Without that, `$A = $B; $$$; f($A)` would walk the rest of a block from each assignment. Only the
//! siblings that hold the code of `$A` are tried, and each only once for the same code.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::engine::binding::Captures;
use crate::tree::{HoleId, LinearTree, Position, RepeatClass, Term, TermId, TreePattern};

/// A term among the children of one node, with the code that its holes are bound to.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct SoughtTerm {
    term: TermId,
    parent: Position,
    bound: Vec<(HoleId, RepeatClass)>,
}

#[derive(Clone, Debug, Default)]
struct TermFacts {
    holes: Vec<HoleId>,
    /// The holes for one node that each match of the term binds.
    required: Vec<HoleId>,
    /// Whether each match is exactly one node.
    is_single: bool,
}

#[derive(Debug, Default)]
pub(super) struct Skips {
    /// By term. It is empty until it is needed.
    facts: Vec<TermFacts>,
    /// The latest stretch of siblings at which a term does not match.
    misses: FxHashMap<SoughtTerm, Range<Position>>,
}

impl Skips {
    /// What is known holds for one pattern and one tree.
    pub fn clear(&mut self) {
        if !self.facts.is_empty() {
            *self = Self::default();
        }
    }

    /// None unless the term matches single nodes, and its bound holes stand for single nodes.
    pub fn sought(
        &mut self,
        term: TermId,
        sibling: Position,
        captures: &Captures,
        pattern: &TreePattern,
        tree: &LinearTree,
    ) -> Option<SoughtTerm> {
        let facts = self.facts(term, pattern);
        if !facts.is_single {
            return None;
        }
        let mut bound = Vec::new();
        for &hole in &facts.holes {
            if let Some(run) = &captures[hole.0] {
                bound.push((hole, class_of_single(run, tree)?));
            }
        }
        Some(SoughtTerm {
            term,
            parent: tree.parent(sibling),
            bound,
        })
    }

    /// The class of some code that each match of the term must hold, since a hole is bound to it.
    pub fn required_class(
        &mut self,
        term: TermId,
        captures: &Captures,
        pattern: &TreePattern,
        tree: &LinearTree,
    ) -> Option<RepeatClass> {
        let mut required = self.facts(term, pattern).required.iter();
        required.find_map(|hole| class_of_single(captures[hole.0].as_ref()?, tree))
    }

    fn facts(&mut self, term: TermId, pattern: &TreePattern) -> &TermFacts {
        if self.facts.is_empty() {
            self.facts = facts_of(pattern);
        }
        &self.facts[term.index()]
    }

    /// The first sibling from `at` on that is not known to fail, or else their parent's bar.
    pub fn next_candidate(
        &self,
        sought: &SoughtTerm,
        mut at: Position,
        tree: &LinearTree,
    ) -> Position {
        if let Some(misses) = self.misses.get(sought)
            && misses.contains(&at)
        {
            at = misses.end;
        }
        let required = &self.facts[sought.term.index()].required;
        for (hole, class) in &sought.bound {
            if tree.is_node(at) && required.contains(hole) {
                at = tree.next_sibling_with(*class, at);
            }
        }
        at
    }

    pub fn note_misses(&mut self, sought: SoughtTerm, misses: Range<Position>) {
        if !misses.is_empty() {
            self.misses.insert(sought, misses);
        }
    }
}

/// The class of a run's node, if it has exactly one.
pub(super) fn class_of_single(run: &Range<Position>, tree: &LinearTree) -> Option<RepeatClass> {
    let is_single = !run.is_empty() && tree.after(run.start) == run.end;
    is_single.then(|| tree.class_of(run.start))
}

/// A term's operands come before it.
fn facts_of(pattern: &TreePattern) -> Vec<TermFacts> {
    let mut all: Vec<TermFacts> = Vec::new();
    for term in pattern.terms() {
        let operands = || term.operands().iter().map(|operand| &all[operand.index()]);
        let mut facts = TermFacts::default();
        for operand in operands() {
            facts.holes.extend(&operand.holes);
            facts.required.extend(&operand.required);
        }
        facts.holes.extend(term.hole());
        match term {
            Term::Node { .. } | Term::Unordered { .. } | Term::Holding { .. } => {
                facts.is_single = true
            }
            Term::One(hole) => {
                facts.required.extend(hole);
                facts.is_single = true;
            }
            Term::Choice(_) | Term::Guarded(..) | Term::Unsaid(..) => {
                let is_in_all = |hole: &HoleId| operands().all(|way| way.required.contains(hole));
                facts.required.retain(is_in_all);
                facts.is_single = operands().all(|way| way.is_single);
            }
            Term::Repeat(_) => facts.required.clear(),
            Term::Many(_) | Term::Nothing(_) | Term::Sequence(_) => {}
        }
        for holes in [&mut facts.holes, &mut facts.required] {
            holes.sort_unstable();
            holes.dedup();
        }
        all.push(facts);
    }
    all
}
