//! `inside`, `has`, `precedes` and `follows`.
//!
//! Three things keep them from going quadratic. A long search notes its answer at the nodes that it
//! passed, for every later search with the same holes bound. If a bound hole's code has a rare
//! word, only the nodes around that word are tried. And `has` enters no subtree without a match of
//! the patterns that it is after.

use rustc_hash::FxHashSet;

use super::evidence::Evidence;
use super::lookup::FileLookup;
use super::memo::{BoundHole, RelationMemo, RelationQuestion, SiblingWalk};
use crate::language::{Node, NodeId};
use crate::rule::ast_grep::predicate::{Direction, PredicateId, Relation, StopBy};
use crate::tree::Span;

/// A search through fewer nodes than this is not worth noting.
const LONG_SEARCH: usize = 16;

/// Searches with different holes bound share no answers, and could fill the memory with them.
const ANSWERS_KEPT: usize = 1 << 21;

/// What a search needs from the judge that started it.
pub trait Judge<'a, 'r: 'a> {
    fn lookup(&self) -> &FileLookup<'a, 'r>;

    fn memo(&mut self) -> &mut RelationMemo<'a>;

    /// The places of a rare word that every node that passes `target` holds.
    fn places_of_rare_word(
        &mut self,
        target: PredicateId,
        evidence: &Evidence<'r>,
    ) -> Option<Vec<Span>>;

    /// Whether a node passes. If it does, `evidence` gains what the predicate found.
    fn passes(&mut self, id: PredicateId, node: Node<'a>, evidence: &mut Evidence<'r>) -> bool;

    /// Whether a node passes with no hole bound beforehand.
    fn passes_alone(&mut self, id: PredicateId, node: Node<'a>) -> bool {
        self.passes(id, node, &mut Evidence::default())
    }
}

/// One search for a node that satisfies a relation.
pub struct RelationSearch<'s, 'r, J> {
    pub judge: &'s mut J,
    pub relation: &'s Relation,
    /// The id under which the memo keeps this relation's answers.
    pub id: PredicateId,
    pub evidence: &'s mut Evidence<'r>,
}

/// What remains to be done in a search below a node.
enum DescentStep<'a> {
    /// Ask whether the node satisfies the relation, and if not, enter it.
    Try(Node<'a>),
    Enter(Node<'a>),
    /// Note that nothing below the node satisfies the relation.
    Leave(NodeId),
}

/// Choosing a way to search, and what all ways share.
impl<'a, 'r: 'a, J: Judge<'a, 'r>> RelationSearch<'_, 'r, J> {
    /// The nearest node that satisfies the relation from `node`. The evidence gains its captures.
    pub fn find(&mut self, node: Node<'a>) -> Option<Node<'a>> {
        let relation = self.relation;
        match (relation.direction, relation.field, relation.stop) {
            (Direction::Has, Some(field), StopBy::At(_)) => self.in_field_and_below(node, field),
            (Direction::Has, Some(field), StopBy::Neighbor) => self.first_of(node.child(field)),
            (Direction::Has, None, StopBy::Neighbor) if node.size() < LONG_SEARCH => {
                let children = self.children(node);
                self.first_of(children)
            }
            (Direction::Has, ..) => self.far_from(node),
            (direction, _, StopBy::Neighbor) => {
                let next = step(direction, node)?;
                self.is_satisfied_by_step(node, next).then_some(next)
            }
            _ => self.far_from(node),
        }
    }

    /// As in ast-grep, a field with a rule to stop at reaches one level below that field.
    fn in_field_and_below(&mut self, node: Node<'a>, field: &str) -> Option<Node<'a>> {
        let child = node.child(field)?;
        if self.is_stop(child) {
            self.first_of([child])
        } else {
            self.first_of(std::iter::once(child).chain(child.children()))
        }
    }

    /// A search that may pass many nodes.
    fn far_from(&mut self, node: Node<'a>) -> Option<Node<'a>> {
        let Relation {
            direction, target, ..
        } = *self.relation;
        if direction != Direction::Inside
            && let Some(places) = self.judge.places_of_rare_word(target, self.evidence)
        {
            return self.around_places(node, places);
        }
        let question = self.question();
        let mark = self.evidence.mark();
        let found = if direction == Direction::Has {
            self.search_below(question, node)?
        } else {
            self.search_along(question, node)?
        };
        let found = self.judge.lookup().node(found);
        // An answer from the memo has bound no hole, so its node is judged once more.
        let lacks_captures = self.evidence.mark() == mark && !self.target_holes().is_empty();
        if lacks_captures && !self.is_target(found) {
            return None;
        }
        Some(found)
    }

    fn is_target(&mut self, node: Node<'a>) -> bool {
        self.judge.passes(self.relation.target, node, self.evidence)
    }

    fn first_of(&mut self, nodes: impl IntoIterator<Item = Node<'a>>) -> Option<Node<'a>> {
        nodes.into_iter().find(|&node| self.is_target(node))
    }

    /// Whether the step from `node` to its parent or sibling `next` ends the search with success.
    fn is_satisfied_by_step(&mut self, node: Node<'a>, next: Node<'a>) -> bool {
        let fits_field = |field| node.field() == Some(field) && is_in_field(node, next, field);
        self.relation.field.is_none_or(fits_field) && self.is_target(next)
    }

    fn is_stop(&mut self, node: Node<'a>) -> bool {
        match self.relation.stop {
            StopBy::Neighbor => true,
            StopBy::End => false,
            StopBy::At(stop) => self.judge.passes_alone(stop, node),
        }
    }

    fn target_holes(&self) -> &'r [String] {
        let program = self.judge.lookup().program;
        program.facts.holes_of_target(self.relation.target)
    }

    /// The patterns of which the target must match one, if there are such.
    fn patterns_sought(&self) -> Option<&'r [usize]> {
        let program = self.judge.lookup().program;
        let facts = program.facts.of_predicate(self.relation.target);
        let anchors = facts.anchors.as_ref()?;
        anchors.kinds.is_empty().then_some(&anchors.patterns)
    }

    /// A node's children. Patterns are also looked for in the arguments of a macro.
    fn children(&self, node: Node<'a>) -> Vec<Node<'a>> {
        let mut children: Vec<_> = node.children().collect();
        if node.is_token_tree() && self.patterns_sought().is_some() {
            children.extend(node.grafts());
        }
        children
    }
}

/// Searching node by node, with the memo.
impl<'a, 'r: 'a, J: Judge<'a, 'r>> RelationSearch<'_, 'r, J> {
    fn question(&mut self) -> RelationQuestion {
        let file_code = self.judge.lookup().file.code;
        let mut bound = Vec::new();
        for (index, name) in self.target_holes().iter().enumerate() {
            if let Some(capture) = self.evidence.capture(name) {
                let code = capture.span.unwrap_or_default().of(file_code);
                bound.push(BoundHole { index, code });
            }
        }
        self.judge.memo().question(self.id, bound)
    }

    /// Searches the ancestors or the siblings.
    fn search_along(&mut self, question: RelationQuestion, mut node: Node<'a>) -> Option<NodeId> {
        let mut passed = Vec::new();
        let answer = loop {
            if let Some(&known) = self.judge.memo().answers.get(&(question, node.id)) {
                break known;
            }
            passed.push(node.id);
            let Some(next) = step(self.relation.direction, node) else {
                break None;
            };
            if self.is_satisfied_by_step(node, next) {
                break Some(next.id);
            }
            if self.is_stop(next) {
                break None;
            }
            node = next;
        };
        let answers = &mut self.judge.memo().answers;
        if passed.len() > LONG_SEARCH && answers.len() < ANSWERS_KEPT {
            answers.extend(passed.into_iter().map(|id| ((question, id), answer)));
        }
        answer
    }

    /// Searches the descendants in prefix order.
    fn search_below(&mut self, question: RelationQuestion, top: Node<'a>) -> Option<NodeId> {
        let mut steps = match self.relation.field {
            Some(field) => vec![DescentStep::Try(top.child(field)?)],
            None => vec![DescentStep::Enter(top)],
        };
        let answer = loop {
            let node = match steps.pop()? {
                DescentStep::Try(node) if self.is_target(node) => break node.id,
                DescentStep::Try(node) if node.is_leaf() || self.is_stop(node) => continue,
                DescentStep::Try(node) | DescentStep::Enter(node) => node,
                DescentStep::Leave(id) => {
                    self.judge.memo().answers.insert((question, id), None);
                    continue;
                }
            };
            if let Some(known) = self.enter(question, node, &mut steps) {
                break known;
            }
        };
        // The nodes that were entered and not left are those around the answer.
        let answers = &mut self.judge.memo().answers;
        for step in steps {
            if let DescentStep::Leave(id) = step {
                answers.insert((question, id), Some(answer));
            }
        }
        Some(answer)
    }

    /// Gives the answer below a node if the memo has one. Otherwise it plans the search of the node's
    /// children, unless that is known to fail.
    fn enter(
        &mut self,
        question: RelationQuestion,
        node: Node<'a>,
        steps: &mut Vec<DescentStep<'a>>,
    ) -> Option<NodeId> {
        let is_large = node.size() > LONG_SEARCH;
        if is_large && let Some(&known) = self.judge.memo().answers.get(&(question, node.id)) {
            return known;
        }
        if self.may_hold_target(node) {
            if is_large {
                steps.push(DescentStep::Leave(node.id));
            }
            let children = self.children(node);
            steps.extend(children.into_iter().rev().map(DescentStep::Try));
        }
        None
    }

    fn may_hold_target(&self, node: Node<'a>) -> bool {
        let Some(patterns) = self.patterns_sought() else {
            return true;
        };
        let lookup = self.judge.lookup();
        let has_match = |&pattern: &usize| lookup.has_match_in(pattern, node.span());
        patterns.iter().any(has_match)
    }
}

/// Searching only the nodes around the places of a rare word.
impl<'a, 'r: 'a, J: Judge<'a, 'r>> RelationSearch<'_, 'r, J> {
    fn around_places(&mut self, node: Node<'a>, places: Vec<Span>) -> Option<Node<'a>> {
        if self.relation.direction == Direction::Has {
            self.descendant_around(node, places)
        } else {
            self.sibling_around(node, places)
        }
    }

    fn descendant_around(&mut self, top: Node<'a>, mut places: Vec<Span>) -> Option<Node<'a>> {
        places.retain(|&place| top.span().contains(place));
        let mut tried = FxHashSet::default();
        for place in places {
            let path = self.path_down(top, place);
            if let (Some(field), Some(&child)) = (self.relation.field, path.first())
                && !is_in_field(child, top, field)
            {
                continue;
            }
            for node in path {
                if tried.insert(node.id) && self.is_target(node) {
                    return Some(node);
                }
                if self.is_stop(node) {
                    break;
                }
                // Only a search for patterns goes on into the arguments of a macro.
                if node.is_token_tree() && self.patterns_sought().is_none() {
                    break;
                }
            }
        }
        None
    }

    fn sibling_around(&mut self, node: Node<'a>, mut places: Vec<Span>) -> Option<Node<'a>> {
        let parent = node.parent()?;
        let is_forward = self.relation.direction == Direction::Precedes;
        places.retain(|&place| parent.span().contains(place));
        if is_forward {
            places.retain(|place| place.start >= node.span().end);
        } else {
            places.retain(|place| place.end <= node.span().start);
            places.reverse();
        }
        let last = self.last_sibling(node);
        let mut tried = FxHashSet::default();
        for place in places {
            let Some(&sibling) = self.path_down(parent, place).first() else {
                continue;
            };
            let is_in_reach = match last {
                None => true,
                Some(last) if is_forward => sibling.span().start <= last.span().start,
                Some(last) => sibling.span().start >= last.span().start,
            };
            if is_in_reach && tried.insert(sibling.id) && self.is_target(sibling) {
                return Some(sibling);
            }
        }
        None
    }

    /// The nodes around a place that lie below `top`, outermost first.
    fn path_down(&self, top: Node<'a>, place: Span) -> Vec<Node<'a>> {
        let mut path = self.judge.lookup().file.syntax.concrete.around(place);
        let top_index = path.iter().position(|outer| outer.id == top.id);
        let first_below = top_index.map_or(path.len(), |index| index + 1);
        path.drain(..first_below);
        path
    }

    /// The sibling at which a search from `node` stops, if there is one.
    fn last_sibling(&mut self, mut node: Node<'a>) -> Option<Node<'a>> {
        let StopBy::At(stop) = self.relation.stop else {
            return None;
        };
        let direction = self.relation.direction;
        let walk = SiblingWalk { stop, direction };
        let mut passed = Vec::new();
        let answer = loop {
            if let Some(&known) = self.judge.memo().stops.get(&(walk, node.id)) {
                break known;
            }
            passed.push(node.id);
            let Some(next) = step(direction, node) else {
                break None;
            };
            if self.is_stop(next) {
                break Some(next.id);
            }
            node = next;
        };
        let stops = &mut self.judge.memo().stops;
        stops.extend(passed.into_iter().map(|id| ((walk, id), answer)));
        Some(self.judge.lookup().node(answer?))
    }
}

/// The next node in a direction. `has` leads to many nodes, and so has no such step.
fn step(direction: Direction, node: Node<'_>) -> Option<Node<'_>> {
    match direction {
        Direction::Inside => node.parent(),
        Direction::Precedes => node.next_sibling(),
        Direction::Follows => node.previous_sibling(),
        Direction::Has => None,
    }
}

/// As in ast-grep, a field names only its first child.
fn is_in_field(child: Node<'_>, parent: Node<'_>, field: &str) -> bool {
    let first = parent.child(field);
    first.is_some_and(|first| first.id == child.id)
}
