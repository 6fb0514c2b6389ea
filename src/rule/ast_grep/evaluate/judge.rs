//! Deciding whether one node passes one predicate.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::evidence::Evidence;
use super::lookup::FileLookup;
use super::memo::RelationMemo;
use super::regexes::RegexMemo;
use super::relations::{Judge, RelationSearch};
use super::words::WordIndex;
use crate::engine::Binding;
use crate::language::{KindId, Node, NodeId};
use crate::limit::{RULE_DEPTH, RULE_STEPS};
use crate::pattern::{Capture, Match};
use crate::rule::ast_grep::compiled_rule::RuleFix;
use crate::rule::ast_grep::predicate::{
    HoleConstraint, NthChild, Predicate, PredicateId, Relation,
};
use crate::tree::{Position, Span};

/// How many predicates a rule may try for each node of a file, on top of `RULE_STEPS`.
const STEPS_PER_NODE: usize = 10;

/// Why a rule could not be run to its end.
#[derive(Clone, Debug)]
pub enum EvaluationError<E> {
    TooDeep,
    TooMuchWork,
    /// Matching a pattern again, with some holes bound, has failed.
    Pattern(E),
}

/// By hole, the code that it is bound to already.
type GivenHoles = Vec<Option<Range<Position>>>;

/// Matches the reading with this index again from a position, with some of its holes bound.
pub type BindAgain<'a, E> = &'a dyn Fn(usize, Position, GivenHoles) -> Result<Option<Binding>, E>;

/// What a predicate is asked of: a node, or the part of it that a hole stands for.
#[derive(Clone, Copy, Debug)]
struct Subject<'a> {
    node: Node<'a>,
    span: Span,
    is_capture: bool,
}

impl Subject<'_> {
    /// A hole stands for all the nodes that have its text, so any of their kinds counts.
    fn has_kind(self, kinds: &[KindId]) -> bool {
        let is_listed = |node: Node<'_>| kinds.contains(&node.kind_id());
        if is_listed(self.node) {
            return true;
        }
        if !self.is_capture {
            return false;
        }
        self.node
            .ancestors()
            .take_while(|outer| outer.span() == self.span)
            .any(is_listed)
    }
}

pub struct NodeJudge<'a, 'r, E> {
    pub lookup: FileLookup<'a, 'r>,
    bind_again: BindAgain<'a, E>,
    /// By `nthChild` predicate and parent, the children that count, in order.
    counted_children: FxHashMap<(PredicateId, NodeId), Vec<NodeId>>,
    memo: RelationMemo<'a>,
    regexes: RegexMemo,
    words: WordIndex<'a>,
    depth: usize,
    steps_left: usize,
    /// While this is set, no node passes anything, so that the recursion unwinds quickly.
    error: Option<EvaluationError<E>>,
}

impl<'a, 'r: 'a, E> Judge<'a, 'r> for NodeJudge<'a, 'r, E> {
    fn lookup(&self) -> &FileLookup<'a, 'r> {
        &self.lookup
    }

    fn memo(&mut self) -> &mut RelationMemo<'a> {
        &mut self.memo
    }

    fn places_of_rare_word(
        &mut self,
        target: PredicateId,
        evidence: &Evidence<'r>,
    ) -> Option<Vec<Span>> {
        self.words
            .places_of_rare_word(target, evidence, &self.lookup)
    }

    fn passes(&mut self, id: PredicateId, node: Node<'a>, evidence: &mut Evidence<'r>) -> bool {
        let subject = Subject {
            node,
            span: node.span(),
            is_capture: false,
        };
        self.holds(id, subject, evidence)
    }
}

/// The limits on depth and work.
impl<'a, 'r: 'a, E> NodeJudge<'a, 'r, E> {
    pub fn new(lookup: FileLookup<'a, 'r>, bind_again: BindAgain<'a, E>) -> Self {
        Self {
            lookup,
            bind_again,
            counted_children: FxHashMap::default(),
            memo: RelationMemo::default(),
            regexes: RegexMemo::default(),
            words: WordIndex::default(),
            depth: 0,
            steps_left: 0,
            error: None,
        }
    }

    /// Gives the next rule its full allowance of work.
    pub fn begin_rule(&mut self) {
        self.steps_left = RULE_STEPS.get() + STEPS_PER_NODE * self.lookup.root().size();
    }

    /// No verdict since the last call can be trusted if this gives an error.
    pub fn take_error(&mut self) -> Option<EvaluationError<E>> {
        self.error.take()
    }

    /// Does one step of work one level deeper. After an error it gives the default instead.
    pub fn deeper<T: Default>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        if self.depth >= RULE_DEPTH.get() {
            self.error = Some(EvaluationError::TooDeep);
        }
        self.steps_left = self.steps_left.saturating_sub(1);
        if self.steps_left == 0 {
            self.error = Some(EvaluationError::TooMuchWork);
        }
        if self.error.is_some() {
            return T::default();
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }
}

/// The meaning of each predicate.
impl<'a, 'r: 'a, E> NodeJudge<'a, 'r, E> {
    /// Judges a subject, and leaves the evidence as it was if the subject fails.
    fn holds(
        &mut self,
        id: PredicateId,
        subject: Subject<'a>,
        evidence: &mut Evidence<'r>,
    ) -> bool {
        let mark = evidence.mark();
        let holds = self.deeper(|judge| judge.decide(id, subject, evidence));
        if !holds {
            evidence.restore(mark);
        }
        holds
    }

    fn decide(
        &mut self,
        id: PredicateId,
        subject: Subject<'a>,
        evidence: &mut Evidence<'r>,
    ) -> bool {
        let program = self.lookup.program;
        let Subject { node, span, .. } = subject;
        match &program.predicates[id] {
            Predicate::Pattern(pattern) => self.matches(*pattern, node, evidence),
            Predicate::Hole { name, takes_tokens } => {
                (node.is_named() || *takes_tokens) && self.bind(capture(name, subject), evidence)
            }
            Predicate::Kind(kinds) => subject.has_kind(kinds),
            Predicate::Regex(regex) => {
                self.regexes
                    .is_match(id, regex, span, self.lookup.file.code)
            }
            Predicate::NthChild(nth) => {
                let number = self.number_among_siblings(id, nth, node);
                number.is_some_and(|number| nth.formula.includes(number))
            }
            Predicate::Range { start, end } => {
                let lines = self.lookup.lines();
                lines.place(span.start) == *start && lines.place(span.end) == *end
            }
            Predicate::All(parts) => parts.iter().all(|&id| self.holds(id, subject, evidence)),
            Predicate::Any(ways) => ways.iter().any(|&id| self.holds(id, subject, evidence)),
            Predicate::Not(inner) => !self.holds(*inner, subject, evidence),
            Predicate::Constrained(inner, constraints) => {
                self.holds(*inner, subject, evidence)
                    && constraints.iter().all(|one| self.meets(one, evidence))
            }
            Predicate::Relation(relation) => {
                let Some(other) = self.related(id, relation, node, evidence) else {
                    return false;
                };
                evidence.related.push(other.span());
                true
            }
        }
    }

    /// A constraint says nothing of a hole that is unbound, or that stands for many nodes.
    fn meets(&mut self, constraint: &HoleConstraint, evidence: &mut Evidence<'r>) -> bool {
        let Some(&Capture {
            is_many: false,
            node: Some(id),
            span: Some(span),
            ..
        }) = evidence.capture(&constraint.hole)
        else {
            return true;
        };
        let subject = Subject {
            node: self.lookup.node(id),
            span,
            is_capture: true,
        };
        self.holds(constraint.predicate, subject, evidence)
    }

    /// Whether a reading of the pattern matches at the node and agrees with the holes bound so far.
    fn matches(&mut self, pattern: usize, node: Node<'a>, evidence: &mut Evidence<'r>) -> bool {
        for &(reading, binding) in self.lookup.hits_at(pattern, node.id) {
            let found = match self.match_given(pattern, *reading, binding, evidence) {
                Ok(Some(found)) => found,
                Ok(None) => continue,
                Err(error) => {
                    self.error = Some(EvaluationError::Pattern(error));
                    return false;
                }
            };
            let mark = evidence.mark();
            let mut captures = found.captures.iter().cloned();
            if captures.all(|capture| self.bind(capture, evidence)) {
                evidence.matches.push((node.id, found));
                return true;
            }
            evidence.restore(mark);
        }
        false
    }

    /// The match for a hit. The hit shows only one way to fill the holes, so if some are bound already,
    /// the reading is matched again with those given.
    fn match_given(
        &self,
        pattern: usize,
        index: usize,
        binding: &Binding,
        evidence: &Evidence<'r>,
    ) -> Result<Option<Match<'r>>, E> {
        let program = self.lookup.program;
        let syntax = self.lookup.file.syntax;
        let code = self.lookup.file.code;
        let reading = &program.readings.readings[index];
        let mut given = Vec::with_capacity(reading.holes.len());
        for hole in &reading.holes {
            let capture = evidence.capture(&hole.name);
            given.push(capture.and_then(|capture| capture.run.clone()));
        }
        if given.iter().all(Option::is_none) {
            return Ok(Match::in_syntax(pattern, reading, binding, syntax, code));
        }
        let Some(rebound) = (self.bind_again)(index, binding.run.start, given)? else {
            return Ok(None);
        };
        Ok(Match::in_syntax(pattern, reading, &rebound, syntax, code))
    }

    /// Binds a hole. If it is bound already, this says whether it is bound to equal code.
    fn bind(&self, capture: Capture<'r>, evidence: &mut Evidence<'r>) -> bool {
        if let Some(known) = evidence.capture(capture.name) {
            return self.lookup.are_equal(known, &capture);
        }
        if !capture.name.is_empty() {
            evidence.captures.push(capture);
        }
        true
    }

    /// The node's number, from 1, among the siblings that count. It has none if it does not count itself.
    fn number_among_siblings(
        &mut self,
        id: PredicateId,
        nth: &NthChild,
        node: Node<'a>,
    ) -> Option<usize> {
        let parent = node.parent()?;
        let key = (id, parent.id);
        if !self.counted_children.contains_key(&key) {
            let counted = self.children_that_count(parent, nth.among);
            self.counted_children.insert(key, counted);
        }
        let counted = &self.counted_children[&key];
        let index = counted.binary_search(&node.id).ok()?;
        if nth.from_end {
            Some(counted.len() - index)
        } else {
            Some(index + 1)
        }
    }

    fn children_that_count(&mut self, parent: Node<'a>, among: Option<PredicateId>) -> Vec<NodeId> {
        let mut counted = Vec::new();
        for child in parent.children() {
            if child.is_named() && among.is_none_or(|among| self.passes_alone(among, child)) {
                counted.push(child.id);
            }
        }
        counted
    }

    fn related(
        &mut self,
        id: PredicateId,
        relation: &Relation,
        node: Node<'a>,
        evidence: &mut Evidence<'r>,
    ) -> Option<Node<'a>> {
        let mut search = RelationSearch {
            judge: self,
            relation,
            id,
            evidence,
        };
        search.find(node)
    }

    /// Widens the `span` of a match at `node` over the siblings that a fix replaces too.
    pub fn expand(
        &mut self,
        fix: &RuleFix,
        node: Node<'a>,
        mut span: Span,
        evidence: &mut Evidence<'r>,
    ) -> Span {
        // An expansion is no predicate itself, so the memo knows it by its target.
        if let Some(relation) = &fix.expand_start
            && let Some(before) = self.related(relation.target, relation, node, evidence)
        {
            span.start = span.start.min(before.span().start);
        }
        if let Some(relation) = &fix.expand_end
            && let Some(after) = self.related(relation.target, relation, node, evidence)
        {
            span.end = span.end.max(after.span().end);
        }
        span
    }
}

/// What a pattern that is one hole captures.
fn capture<'r>(name: &'r str, subject: Subject<'_>) -> Capture<'r> {
    Capture {
        name,
        is_many: false,
        nodes: vec![subject.span],
        span: Some(subject.span),
        run: None,
        node: Some(subject.node.id),
    }
}
