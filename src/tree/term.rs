//! Tree patterns: trees with holes, branches and loops.

use std::ops::Index;

use super::Label;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TermId(u32);

impl TermId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A named hole. All its occurrences stand for equal code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct HoleId(pub usize);

/// A condition that a tree alone cannot decide. The binder asks its caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GuardId(pub usize);

/// A place where the pattern allows code that it does not mention.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PartId(pub usize);

/// A term matches a run of siblings. Where it has a choice, the first way that leads to a match
/// gives the captures.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// A node whose children are exactly these.
    Node {
        label: Label,
        children: Vec<TermId>,
    },
    /// A node with a different child for each member, in any order. Its other children are `rest`.
    /// Each member matches single nodes.
    Unordered {
        label: Label,
        members: Vec<TermId>,
        rest: PartId,
    },
    /// Any one subtree that is not a token.
    One(Option<HoleId>),
    /// Any run, the shortest first.
    Many(Option<HoleId>),
    /// The empty run.
    Nothing(Option<HoleId>),
    Sequence(Vec<TermId>),
    Choice(Vec<TermId>),
    /// Any number of single nodes that match the term, the fewest first.
    Repeat(TermId),
    /// The term, if the guard holds for its first node.
    Guarded(GuardId, TermId),
    /// The term. What it matches is recorded as left unsaid.
    Unsaid(PartId, TermId),
}

impl Term {
    pub fn operands(&self) -> &[TermId] {
        match self {
            Self::Node {
                children: terms, ..
            }
            | Self::Unordered { members: terms, .. }
            | Self::Sequence(terms)
            | Self::Choice(terms) => terms,
            Self::Repeat(term) | Self::Guarded(_, term) | Self::Unsaid(_, term) => {
                std::slice::from_ref(term)
            }
            Self::One(_) | Self::Many(_) | Self::Nothing(_) => &[],
        }
    }

    pub fn hole(&self) -> Option<HoleId> {
        match self {
            Self::One(hole) | Self::Many(hole) | Self::Nothing(hole) => *hole,
            _ => None,
        }
    }
}

/// What a pattern reports when it is about consecutive children of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Run {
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

    /// The term added last is the root. It must match single nodes.
    pub fn add(&mut self, term: Term) -> TermId {
        self.terms.push(term);
        self.root()
    }

    /// Adds a hole that stands once.
    pub fn add_hole(&mut self) -> HoleId {
        self.repeated.push(false);
        HoleId(self.repeated.len() - 1)
    }

    pub fn leaf(&mut self, label: Label) -> TermId {
        self.add(Term::Node {
            label,
            children: Vec::new(),
        })
    }

    /// Completes the pattern as a run among the children of a node with one of these labels.
    pub fn finish_as_run(&mut self, run: Run, parents: &[Label]) {
        let others = self.add(Term::Many(None));
        let around = |anchored: bool| (!anchored).then_some(others);
        let children: Vec<_> = [
            around(run.from_first_child),
            Some(run.body),
            around(run.to_last_child),
        ]
        .into_iter()
        .flatten()
        .collect();
        let nodes = parents
            .iter()
            .map(|&label| {
                self.add(Term::Node {
                    label,
                    children: children.clone(),
                })
            })
            .collect();
        self.add(Term::Choice(nodes));
        self.run = Some(run);
    }

    /// A copy in which each guarded leaf may also be one of the labels given for its guard.
    pub fn with_synonyms(&self, synonyms: impl Fn(GuardId) -> Vec<Label>) -> Self {
        let mut copy = Self::new(self.repeated.clone());
        let mut moved: Vec<TermId> = Vec::with_capacity(self.terms.len());
        for term in &self.terms {
            let all = |terms: &[TermId]| terms.iter().map(|term| moved[term.index()]).collect();
            let term = match *term {
                Term::Node {
                    label,
                    ref children,
                } => Term::Node {
                    label,
                    children: all(children),
                },
                Term::Unordered {
                    label,
                    ref members,
                    rest,
                } => Term::Unordered {
                    label,
                    members: all(members),
                    rest,
                },
                Term::Sequence(ref terms) => Term::Sequence(all(terms)),
                Term::Choice(ref terms) => Term::Choice(all(terms)),
                Term::Repeat(inner) => Term::Repeat(moved[inner.index()]),
                Term::Unsaid(part, inner) => Term::Unsaid(part, moved[inner.index()]),
                Term::Guarded(guard, inner) => {
                    let mut ways = vec![moved[inner.index()]];
                    ways.extend(synonyms(guard).into_iter().map(|label| copy.leaf(label)));
                    Term::Guarded(guard, copy.add(Term::Choice(ways)))
                }
                Term::One(_) | Term::Many(_) | Term::Nothing(_) => term.clone(),
            };
            moved.push(copy.add(term));
        }
        copy.run = self.run.map(|run| Run {
            body: moved[run.body.index()],
            ..run
        });
        copy
    }

    pub fn root(&self) -> TermId {
        TermId(self.terms.len().saturating_sub(1) as u32)
    }

    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The term's label, if it is a node with no children.
    pub fn leaf_label(&self, term: TermId) -> Option<Label> {
        if let Term::Node { label, children } = &self[term] {
            children.is_empty().then_some(*label)
        } else {
            None
        }
    }

    pub fn ids(&self) -> impl Iterator<Item = TermId> + use<> {
        (0..self.terms.len() as u32).map(TermId)
    }

    pub fn run(&self) -> Option<Run> {
        self.run
    }

    pub fn hole_count(&self) -> usize {
        self.repeated.len()
    }

    pub fn is_repeated(&self, hole: HoleId) -> bool {
        self.repeated[hole.0]
    }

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
