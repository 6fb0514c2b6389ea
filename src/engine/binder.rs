//! Finds the captures at a node that has a pattern's shape, and checks what a shape cannot:
//! repeated holes and guards.
//!
//! It is a backtracking search with its goals in a linked list, so nothing recurses. Two things
//! keep it polynomial unless holes are repeated: a finished node that holds no repeated hole is
//! never matched another way, and a loop never tries the same position twice for the same future.

use std::cmp::Ordering;
use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::limit::BINDER_STEPS;
use crate::tree::{GuardId, HoleId, LinearTree, PartId, Position, Term, TermId, TreePattern};

/// One match. Every range is a run of siblings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binding {
    pub run: Range<Position>,
    /// By hole, its first occurrence.
    pub captures: Vec<Option<Range<Position>>>,
    pub unsaid: Vec<(PartId, Range<Position>)>,
}

/// A place where the code departs from the pattern.
#[derive(Clone, Copy, Debug)]
pub struct Miss {
    pub at: Position,
    /// The term that does not match there, or none if the node should have ended.
    pub wanted: Option<TermId>,
    agreed: u32,
}

/// Matching repeated holes is NP-complete, so the search at one node has a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooMuchWork;

#[derive(Clone, Copy, Debug)]
enum Goal {
    Match(TermId),
    /// Try the way of a choice that has this index.
    Way(TermId, usize),
    /// End here the run that began at the position, or else lengthen it.
    Lengthen(TermId, Position),
    /// Pass the bar of a node. If it settles, drop the choices made since it was opened.
    Close {
        bar: Position,
        choices: usize,
        settles: bool,
    },
    /// Find a child of `node` for the member with this index.
    Pick {
        term: TermId,
        node: Position,
        member: usize,
        from: Position,
    },
    Record(PartId, Position),
    Finish {
        at_bar: bool,
    },
}

#[derive(Clone, Copy, Debug)]
struct Link {
    goal: Goal,
    next: usize,
    /// Tells apart links that held the same index at different times.
    serial: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Fact {
    Bound(HoleId),
    Unsaid(PartId, Range<Position>),
    Picked(Position),
}

/// Where the search stands.
#[derive(Clone, Copy, Debug, Default)]
struct Cursor {
    link: usize,
    at: Position,
    /// Changes whenever a repeated hole is bound, since that changes what can follow.
    epoch: u64,
    /// Whether a loop was passed in this epoch. If not, there is one way here and no need to note it.
    looped: bool,
    /// How many nodes of the pattern have agreed so far.
    agreed: u32,
}

#[derive(Debug)]
struct ChoicePoint {
    resume: Cursor,
    links: usize,
    facts: usize,
}

/// Scratch space for binding, kept between nodes.
#[derive(Debug, Default)]
pub struct Binder {
    links: Vec<Link>,
    choices: Vec<ChoicePoint>,
    facts: Vec<Fact>,
    captures: Vec<Option<Range<Position>>>,
    given: Vec<Option<Range<Position>>>,
    tried: FxHashSet<(TermId, u64, Position, u64)>,
    /// By term, whether a repeated hole stands in it.
    dependent: Vec<bool>,
    serial: u64,
    steps: usize,
    misses: Vec<Miss>,
}

impl Binder {
    const TRIED_LIMIT: usize = 1 << 21;

    /// Appends the match at `node`, or for a run pattern the match that starts at each child.
    pub fn bind(
        &mut self,
        pattern: &TreePattern,
        tree: &LinearTree,
        node: Position,
        guard: &dyn Fn(GuardId, Position) -> bool,
        bindings: &mut Vec<Binding>,
    ) -> Result<(), TooMuchWork> {
        self.prepare(pattern);
        let mut search = Search {
            binder: self,
            pattern,
            tree,
            guard,
            cursor: Cursor::default(),
        };
        let Some(run) = pattern.run() else {
            let goals = search.goals(pattern.root(), false);
            bindings.extend(search.from(goals, node)?);
            return Ok(());
        };
        let goals = search.goals(run.body, run.to_last_child);
        for start in tree
            .children(node)
            .take(if run.from_first_child { 1 } else { usize::MAX })
        {
            bindings.extend(
                search
                    .from(goals, start)?
                    .filter(|binding| !binding.run.is_empty()),
            );
        }
        Ok(())
    }

    /// The match that begins at `start`, given some of its captures.
    pub fn bind_from(
        &mut self,
        pattern: &TreePattern,
        tree: &LinearTree,
        start: Position,
        guard: &dyn Fn(GuardId, Position) -> bool,
        given: Vec<Option<Range<Position>>>,
    ) -> Result<Option<Binding>, TooMuchWork> {
        self.prepare(pattern);
        self.given = given;
        let mut search = Search {
            binder: self,
            pattern,
            tree,
            guard,
            cursor: Cursor::default(),
        };
        let goals = pattern
            .run()
            .map_or((pattern.root(), false), |run| (run.body, run.to_last_child));
        let goals = search.goals(goals.0, goals.1);
        search.from(goals, start)
    }

    /// Tries the pattern, or its run, from `node` alone. Returns the failures at the furthest
    /// position where it failed, and how many of the pattern's nodes agreed on the way there.
    pub fn misses(
        &mut self,
        pattern: &TreePattern,
        tree: &LinearTree,
        node: Position,
        guard: &dyn Fn(GuardId, Position) -> bool,
    ) -> (Vec<Miss>, u32) {
        self.prepare(pattern);
        let mut search = Search {
            binder: self,
            pattern,
            tree,
            guard,
            cursor: Cursor::default(),
        };
        let goals = search.goals(pattern.run().map_or(pattern.root(), |run| run.body), false);
        match search.from(goals, node) {
            Ok(None) => (
                self.misses.clone(),
                self.misses
                    .iter()
                    .map(|miss| miss.agreed)
                    .max()
                    .unwrap_or(0),
            ),
            _ => (Vec::new(), 0),
        }
    }

    fn note(&mut self, miss: Miss) {
        const ENOUGH: usize = 8;
        match self.misses.first().map(|known| known.at.cmp(&miss.at)) {
            Some(Ordering::Greater) => return,
            Some(Ordering::Less) => self.misses.clear(),
            _ => {}
        }
        if self.misses.len() < ENOUGH {
            self.misses.push(miss);
        }
    }

    fn prepare(&mut self, pattern: &TreePattern) {
        self.steps = 0;
        self.given.clear();
        self.misses.clear();
        self.links.clear();
        self.forget();
        self.dependent.clear();
        if pattern.is_nonlinear() {
            for term in pattern.terms() {
                let itself = term.hole().is_some_and(|hole| pattern.is_repeated(hole));
                self.dependent.push(
                    itself
                        || term
                            .operands()
                            .iter()
                            .any(|operand| self.dependent[operand.index()]),
                );
            }
        }
    }

    /// Clearing a table costs its capacity, which one hard node may have made large.
    fn forget(&mut self) {
        if !self.tried.is_empty() {
            self.tried = FxHashSet::default();
        }
    }

    fn fresh_serial(&mut self) -> u64 {
        self.serial += 1;
        self.serial
    }
}

struct Search<'a> {
    binder: &'a mut Binder,
    pattern: &'a TreePattern,
    tree: &'a LinearTree,
    guard: &'a dyn Fn(GuardId, Position) -> bool,
    cursor: Cursor,
}

impl Search<'_> {
    /// The goals that every start shares, so that what failed from one is not tried from the next.
    fn goals(&mut self, term: TermId, at_bar: bool) -> usize {
        self.push(Goal::Finish { at_bar });
        match &self.pattern[term] {
            Term::Sequence(terms) => self.push_all(terms),
            _ => self.push(Goal::Match(term)),
        }
        self.cursor.link
    }

    fn from(&mut self, goals: usize, start: Position) -> Result<Option<Binding>, TooMuchWork> {
        self.binder.links.truncate(goals + 1);
        self.binder.choices.clear();
        self.binder.facts.clear();
        self.binder.captures.clone_from(&self.binder.given);
        self.binder.captures.resize(self.pattern.hole_count(), None);
        self.cursor = Cursor {
            link: goals,
            at: start,
            epoch: 0,
            looped: self.pattern.run().is_some(),
            agreed: 0,
        };
        loop {
            self.binder.steps += 1;
            if self.binder.steps > BINDER_STEPS.get() {
                return Err(TooMuchWork);
            }
            let Link { goal, next, .. } = self.binder.links[self.cursor.link];
            self.cursor.link = next;
            let Cursor { at, agreed, .. } = self.cursor;
            if !self.pursue(goal) {
                match goal {
                    Goal::Match(term) => self.binder.note(Miss {
                        at,
                        wanted: Some(term),
                        agreed,
                    }),
                    Goal::Close { .. } => self.binder.note(Miss {
                        at,
                        wanted: None,
                        agreed,
                    }),
                    _ => {}
                }
                if !self.backtrack() {
                    return Ok(None);
                }
            } else if let Goal::Finish { .. } = goal {
                // Not all that was tried has failed.
                self.binder.forget();
                return Ok(Some(self.binding(start)));
            }
        }
    }

    fn binding(&self, start: Position) -> Binding {
        let unsaid = self.binder.facts.iter().filter_map(|fact| match fact {
            Fact::Unsaid(part, run) => Some((*part, run.clone())),
            _ => None,
        });
        Binding {
            run: start..self.cursor.at,
            captures: self.binder.captures.clone(),
            unsaid: unsaid.collect(),
        }
    }

    fn pursue(&mut self, goal: Goal) -> bool {
        let at = self.cursor.at;
        match goal {
            Goal::Match(term) => return self.begin(term),
            Goal::Lengthen(term, start) => return self.end_or_lengthen(term, start),
            Goal::Pick {
                term,
                node,
                member,
                from,
            } => return self.pick(term, node, member, from),
            Goal::Finish { at_bar } => return !(at_bar && self.tree.is_node(at)),
            Goal::Way(term, index) => {
                let ways = self.pattern[term].operands();
                let Some(&way) = ways.get(index) else {
                    return false;
                };
                if index + 1 < ways.len() {
                    self.or_else(at, Goal::Way(term, index + 1));
                }
                self.push(Goal::Match(way));
            }
            Goal::Close { bar, .. } if at != bar => return false,
            Goal::Close {
                choices, settles, ..
            } => {
                if settles {
                    self.binder.choices.truncate(choices);
                }
                self.cursor.at = at.next();
            }
            Goal::Record(part, start) if start < at => {
                self.binder.facts.push(Fact::Unsaid(part, start..at))
            }
            Goal::Record(..) => {}
        }
        true
    }

    fn begin(&mut self, term: TermId) -> bool {
        let (tree, at) = (self.tree, self.cursor.at);
        match self.pattern[term] {
            Term::Node { label, .. } | Term::Unordered { label, .. } if tree.label(at) != label => {
                return false;
            }
            Term::Node { ref children, .. } => {
                self.enter(term);
                self.push_all(children);
            }
            Term::Unordered { .. } => {
                self.enter(term);
                self.push(Goal::Pick {
                    term,
                    node: at,
                    member: 0,
                    from: at.next(),
                });
            }
            Term::One(_) if !tree.is_node(at) || tree.label(at).is_token() => return false,
            Term::One(hole) => return self.capture(hole, at..tree.after(at)),
            Term::Nothing(hole) => return self.capture(hole, at..at),
            Term::Many(hole) => {
                let known = hole.and_then(|hole| self.binder.captures[hole.0].as_ref());
                let end = known.map(|known| {
                    Position::at(at.index() + known.end.index() - known.start.index())
                });
                return match (self.binder.links[self.cursor.link].goal, end) {
                    // Equal code has as many symbols, and symbols that are equal to a run's are a run.
                    (_, Some(end)) => end <= tree.end() && self.capture(hole, at..end),
                    (Goal::Close { bar, .. }, None) => self.capture(hole, at..bar),
                    _ => self.end_or_lengthen(term, at),
                };
            }
            Term::Sequence(ref terms) => self.push_all(terms),
            Term::Choice(_) => self.push(Goal::Way(term, 0)),
            Term::Repeat(_) if !self.first_try(term) => return false,
            Term::Repeat(inner) => {
                let rest = self.cursor.link;
                self.push(Goal::Match(term));
                self.or_else(at, Goal::Match(inner));
                self.cursor = Cursor {
                    link: rest,
                    looped: true,
                    ..self.cursor
                };
            }
            Term::Guarded(guard, _) if !tree.is_node(at) || !(self.guard)(guard, at) => {
                return false;
            }
            Term::Guarded(_, inner) => self.push(Goal::Match(inner)),
            Term::Unsaid(part, inner) => {
                self.push(Goal::Record(part, at));
                self.push(Goal::Match(inner));
            }
        }
        true
    }

    fn enter(&mut self, term: TermId) {
        let settles = self.binder.dependent.get(term.index()) != Some(&true);
        self.push(Goal::Close {
            bar: self.tree.jump(self.cursor.at),
            choices: self.binder.choices.len(),
            settles,
        });
        self.cursor.at = self.cursor.at.next();
        self.cursor.agreed += 1;
    }

    fn end_or_lengthen(&mut self, term: TermId, start: Position) -> bool {
        let at = self.cursor.at;
        let hole = self.pattern[term].hole();
        // What can follow a repeated run depends on where it began.
        if !hole.is_some_and(|hole| self.pattern.is_repeated(hole)) && !self.first_try(term) {
            return false;
        }
        if self.tree.is_node(at) {
            self.or_else(self.tree.after(at), Goal::Lengthen(term, start));
        }
        self.cursor.looped = true;
        self.capture(hole, start..at)
    }

    fn pick(&mut self, term: TermId, node: Position, member: usize, from: Position) -> bool {
        let tree = self.tree;
        let Term::Unordered {
            ref members, rest, ..
        } = self.pattern[term]
        else {
            return false;
        };
        let facts = &self.binder.facts;
        let is_free = |&child: &Position| !facts.contains(&Fact::Picked(child));
        let mut free = tree.siblings(from..tree.jump(node)).filter(is_free);
        let Some(&wanted) = members.get(member) else {
            let others: Vec<_> = free
                .map(|child| Fact::Unsaid(rest, child..tree.after(child)))
                .collect();
            self.binder.facts.extend(others);
            self.cursor.at = tree.jump(node);
            return true;
        };
        let Some(child) = free.next() else {
            return false;
        };
        self.or_else(
            child,
            Goal::Pick {
                term,
                node,
                member,
                from: tree.after(child),
            },
        );
        self.binder.facts.push(Fact::Picked(child));
        self.push(Goal::Pick {
            term,
            node,
            member: member + 1,
            from: node.next(),
        });
        self.push(Goal::Match(wanted));
        self.cursor.at = child;
        true
    }

    fn capture(&mut self, hole: Option<HoleId>, run: Range<Position>) -> bool {
        self.cursor.at = run.end;
        let Some(hole) = hole else { return true };
        if let Some(first) = &self.binder.captures[hole.0] {
            return self.tree.equal_runs(first, &run);
        }
        self.binder.captures[hole.0] = Some(run);
        self.binder.facts.push(Fact::Bound(hole));
        if self.pattern.is_repeated(hole) {
            self.cursor = Cursor {
                epoch: self.binder.fresh_serial(),
                looped: false,
                ..self.cursor
            };
        }
        true
    }

    /// Whether this loop has not stood here before, with the same goals and repeated holes.
    fn first_try(&mut self, term: TermId) -> bool {
        let Cursor {
            link,
            at,
            epoch,
            looped,
            ..
        } = self.cursor;
        if self.binder.tried.len() >= Binder::TRIED_LIMIT {
            self.binder.tried.clear();
        }
        !looped
            || self
                .binder
                .tried
                .insert((term, self.binder.links[link].serial, at, epoch))
    }

    fn push(&mut self, goal: Goal) {
        let serial = self.binder.fresh_serial();
        self.binder.links.push(Link {
            goal,
            next: self.cursor.link,
            serial,
        });
        self.cursor.link = self.binder.links.len() - 1;
    }

    fn push_all(&mut self, terms: &[TermId]) {
        terms
            .iter()
            .rev()
            .for_each(|&term| self.push(Goal::Match(term)));
    }

    /// Leaves `goal` at `at`, before the present goals, to be tried if they fail.
    fn or_else(&mut self, at: Position, goal: Goal) {
        let present = self.cursor;
        self.push(goal);
        let resume = Cursor { at, ..self.cursor };
        self.binder.choices.push(ChoicePoint {
            resume,
            links: self.binder.links.len(),
            facts: self.binder.facts.len(),
        });
        self.cursor = present;
    }

    fn backtrack(&mut self) -> bool {
        let binder = &mut *self.binder;
        let Some(choice) = binder.choices.pop() else {
            return false;
        };
        for fact in binder.facts.drain(choice.facts..) {
            if let Fact::Bound(hole) = fact {
                binder.captures[hole.0] = None;
            }
        }
        binder.links.truncate(choice.links);
        self.cursor = choice.resume;
        true
    }
}
