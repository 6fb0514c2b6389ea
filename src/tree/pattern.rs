//! Tree patterns: trees with holes, branches and loops.

use std::ops::Index;

use super::symbol::Label;
use super::term::{GuardId, HoleId, Term, TermId};

/// What a pattern reports when it is about consecutive children of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Run {
    /// The term that matches those children.
    pub body: TermId,
    pub from_first_child: bool,
    pub to_last_child: bool,
}

/// Terms in an arena, each after its operands, so that one loop visits them bottom-up. A term may
/// be the operand of several: that is why optional parts never multiply a pattern's size.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct TreePattern {
    terms: Vec<Term>,
    run: Option<Run>,
    repeated: Vec<bool>,
}

impl TreePattern {
    /// An empty pattern. `repeated` says of each hole whether it stands more than once.
    pub fn new(repeated: Vec<bool>) -> Self {
        Self {
            repeated,
            ..Self::default()
        }
    }

    /// Adds a term. The one added last is the root, and must match single nodes.
    pub fn add(&mut self, term: Term) -> TermId {
        self.terms.push(term);
        self.root()
    }

    /// Adds a hole that stands once.
    pub fn add_hole(&mut self) -> HoleId {
        self.repeated.push(false);
        HoleId(self.repeated.len() - 1)
    }

    /// Adds a hole that stands as often as another.
    pub fn add_hole_like(&mut self, model: HoleId) -> HoleId {
        self.repeated.push(self.is_repeated(model));
        HoleId(self.repeated.len() - 1)
    }

    /// Has the binder tell apart all bindings of a hole, as it does for one that stands twice.
    pub fn treat_as_repeated(&mut self, hole: HoleId) {
        self.repeated[hole.0] = true;
    }

    /// Adds a node with no children.
    pub fn leaf(&mut self, label: Label) -> TermId {
        self.add(Term::Node {
            label,
            children: Vec::new(),
        })
    }

    /// Completes the pattern as a run among the children of a node with one of these labels.
    pub fn finish_as_run(&mut self, run: Run, parents: &[Label]) {
        let other_children = self.add(Term::Many(None));
        let mut children = Vec::new();
        if !run.from_first_child {
            children.push(other_children);
        }
        children.push(run.body);
        if !run.to_last_child {
            children.push(other_children);
        }

        let mut ways = Vec::with_capacity(parents.len());
        for &label in parents {
            let children = children.clone();
            ways.push(self.add(Term::Node { label, children }));
        }
        self.add(Term::Choice(ways));
        self.run = Some(run);
    }

    /// A copy in which each guarded leaf may also be one of the labels given for its guard.
    pub fn with_synonyms(&self, synonyms: impl Fn(GuardId) -> Vec<Label>) -> Self {
        let mut copy = Self::new(self.repeated.clone());
        let mut new_ids: Vec<TermId> = Vec::with_capacity(self.terms.len());
        for term in &self.terms {
            let mut term = term.clone();
            for operand in term.operands_mut() {
                *operand = new_ids[operand.index()];
            }
            if let Term::Guarded(guard, inner) = &mut term {
                let mut ways = vec![*inner];
                for label in synonyms(*guard) {
                    ways.push(copy.leaf(label));
                }
                *inner = copy.add(Term::Choice(ways));
            }
            new_ids.push(copy.add(term));
        }
        copy.run = self.run.map(|run| Run {
            body: new_ids[run.body.index()],
            ..run
        });
        copy
    }

    /// A copy in which the terms with these guards match nothing.
    pub fn without_guarded(&self, is_dropped: impl Fn(GuardId) -> bool) -> Self {
        let mut copy = self.clone();
        for term in &mut copy.terms {
            if let Term::Guarded(guard, _) = *term
                && is_dropped(guard)
            {
                *term = Term::Choice(Vec::new());
            }
        }
        copy
    }

    pub fn root(&self) -> TermId {
        TermId::at(self.terms.len().saturating_sub(1))
    }

    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The term's label, if it is a node with no children.
    pub fn leaf_label(&self, term: TermId) -> Option<Label> {
        match &self[term] {
            Term::Node { label, children } if children.is_empty() => Some(*label),
            _ => None,
        }
    }

    pub fn ids(&self) -> impl Iterator<Item = TermId> + use<> {
        (0..self.terms.len()).map(TermId::at)
    }

    /// The run that this pattern reports, or none if it reports the node at its root.
    pub fn run(&self) -> Option<Run> {
        self.run
    }

    pub fn hole_count(&self) -> usize {
        self.repeated.len()
    }

    pub fn is_repeated(&self, hole: HoleId) -> bool {
        self.repeated[hole.0]
    }

    /// The term's hole, if it has one that stands more than once.
    pub fn repeated_hole(&self, term: TermId) -> Option<HoleId> {
        self[term].hole().filter(|&hole| self.is_repeated(hole))
    }

    /// Whether any hole stands more than once.
    pub fn is_nonlinear(&self) -> bool {
        self.repeated.contains(&true)
    }
}

impl Index<TermId> for TreePattern {
    type Output = Term;

    fn index(&self, term: TermId) -> &Term {
        &self.terms[term.index()]
    }
}
