//! Judging the nodes of one file. A rule is tried only at its anchors: where the automaton found
//! one of its patterns, or at nodes of its kinds, which one walk sorts out for all rules.

use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::program::{Fix, Program, Rule, Test, TestId};
use super::relations::Memory;
use super::{Label, Violation, transform};
use crate::engine::Binding;
use crate::language::{KindId, Node, NodeId};
use crate::limit::{RULE_DEPTH, RULE_STEPS};
use crate::pattern::{Capture, Match};
use crate::source::Lines;
use crate::syntax::Syntax;
use crate::tree::{Position, Span};

#[derive(Clone, Debug)]
pub enum Failure<E> {
    TooDeep,
    TooMuchWork,
    Pattern(E),
}

/// Matches a reading again from a position, with some of its holes bound.
pub type PatternSource<'a, E> =
    &'a dyn Fn(usize, Position, Vec<Option<Range<Position>>>) -> Result<Option<Binding>, E>;

/// A node, or the part of it that a hole stands for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Subject<'a> {
    pub node: Node<'a>,
    pub span: Span,
    /// A hole stands for all the nodes with that text.
    pub is_capture: bool,
}

impl<'a> From<Node<'a>> for Subject<'a> {
    fn from(node: Node<'a>) -> Self {
        Self {
            node,
            span: node.span(),
            is_capture: false,
        }
    }
}

/// What the tests that passed so far have found. A test that fails takes back what it added.
#[derive(Debug, Default)]
pub(super) struct Scope<'r> {
    pub captures: Vec<Capture<'r>>,
    /// The matches of patterns, each with its node.
    pub matches: Vec<(NodeId, Match<'r>)>,
    /// The nodes that satisfied relations.
    pub related: Vec<Span>,
}

impl<'r> Scope<'r> {
    pub fn get(&self, name: &str) -> Option<&Capture<'r>> {
        self.captures
            .iter()
            .find(|capture| capture.name == name && !name.is_empty())
    }

    pub fn mark(&self) -> [usize; 3] {
        [self.captures.len(), self.matches.len(), self.related.len()]
    }

    pub fn restore(&mut self, [captures, matches, related]: [usize; 3]) {
        self.captures.truncate(captures);
        self.matches.truncate(matches);
        self.related.truncate(related);
    }
}

pub struct Evaluator<'a, 'r, E> {
    pub(super) program: &'r Program,
    pub(super) syntax: &'a Syntax,
    pub(super) code: &'a str,
    text: &'a str,
    bind_again: PatternSource<'a, E>,
    /// By pattern and node, each reading that matches there.
    hits: FxHashMap<(usize, NodeId), Vec<&'a (usize, Binding)>>,
    /// By pattern, its nodes in the order of their starts.
    pub(super) places: FxHashMap<usize, Vec<(u32, NodeId)>>,
    by_kind: OnceCell<FxHashMap<KindId, Vec<NodeId>>>,
    lines: OnceCell<Lines<'a>>,
    /// By test and parent, the children that count, in order.
    numbered: FxHashMap<(TestId, NodeId), Vec<NodeId>>,
    pub(super) memory: Memory<'a>,
    depth: usize,
    steps_left: usize,
    pub(super) failure: Option<Failure<E>>,
}

impl<'a, 'r, E> Evaluator<'a, 'r, E> {
    /// `code` is `text` as it was parsed.
    pub fn new(
        program: &'r Program,
        syntax: &'a Syntax,
        (text, code): (&'a str, &'a str),
        found: &'a [(usize, Binding)],
        bind_again: PatternSource<'a, E>,
    ) -> Self {
        let (mut hits, mut places) = (
            FxHashMap::<_, Vec<_>>::default(),
            FxHashMap::<_, Vec<_>>::default(),
        );
        for hit in found {
            let (pattern, reading) = (
                program.readings.owners[hit.0],
                &program.readings.readings[hit.0],
            );
            let origin = syntax.origin(hit.1.run.start);
            // A selector may name a node that the linear tree leaves out, around the one that it has.
            let selected = reading
                .guards
                .iter()
                .rev()
                .take(1)
                .find_map(|guard| match guard {
                    crate::pattern::Guard::Is(kind) => [origin]
                        .into_iter()
                        .chain(origin.ancestors())
                        .take_while(|node| node.span() == origin.span())
                        .find(|node| node.kind() == *kind),
                    _ => None,
                });
            // A run of statements stands at its first statement, not at the expression in it.
            let statement = origin.parent().filter(|outer| {
                reading.pattern.run().is_some()
                    && outer.has_role(crate::language::Role::ExpressionStatement)
            });
            let node = selected.or(statement).unwrap_or(origin);
            hits.entry((pattern, node.id)).or_default().push(hit);
            places
                .entry(pattern)
                .or_default()
                .push((node.span().start, node.id));
        }
        places.values_mut().for_each(|nodes| nodes.sort_unstable());
        let (by_kind, lines, numbered, memory) = Default::default();
        Self {
            program,
            syntax,
            code,
            text,
            bind_again,
            hits,
            places,
            by_kind,
            lines,
            numbered,
            memory,
            depth: 0,
            steps_left: 0,
            failure: None,
        }
    }

    /// The violations of the rule with this index.
    pub fn run(&mut self, index: usize) -> Result<Vec<Violation<'r>>, Failure<E>> {
        let rule = &self.program.rules[index];
        let mut violations = Vec::new();
        self.steps_left = RULE_STEPS.get() + 10 * self.syntax.concrete.root().size();
        for id in self.anchors(rule.matcher.test) {
            let (node, mut scope) = (self.syntax.concrete.node(id), Scope::default());
            if self.passes(rule.matcher.test, node.into(), &mut scope) {
                violations.push(self.violation(rule, node, scope));
            }
            self.failure.take().map_or(Ok(()), Err)?;
        }
        Ok(violations)
    }

    fn anchors(&self, test: TestId) -> Vec<NodeId> {
        let nodes = || self.syntax.concrete.root().subtree();
        let Some(anchors) = &self.program.facts.tests[test.0].anchors else {
            return nodes()
                .filter(|node| node.is_named())
                .map(|node| node.id)
                .collect();
        };
        let mut ids: Vec<_> = anchors
            .patterns
            .iter()
            .filter_map(|pattern| self.places.get(pattern))
            .flatten()
            .map(|&(_, id)| id)
            .collect();
        for kind in &anchors.kinds {
            let by_kind = self.by_kind.get_or_init(|| {
                let mut by_kind = FxHashMap::<_, Vec<_>>::default();
                nodes()
                    .filter(|node| node.is_named())
                    .for_each(|node| by_kind.entry(node.kind_id()).or_default().push(node.id));
                by_kind
            });
            ids.extend(by_kind.get(kind).into_iter().flatten());
        }
        ids.sort_unstable();
        ids.dedup();
        ids
    }

    pub(super) fn passes(
        &mut self,
        test: TestId,
        subject: Subject<'a>,
        scope: &mut Scope<'r>,
    ) -> bool {
        let mark = scope.mark();
        let passes = self.deeper(|this| this.apply(test, subject, scope));
        if !passes {
            scope.restore(mark);
        }
        passes
    }

    /// Does the work, unless something has failed or too much is waiting for it.
    pub(super) fn deeper<T: Default>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        if self.depth >= RULE_DEPTH.get() {
            self.failure = Some(Failure::TooDeep);
        }
        self.steps_left = self.steps_left.saturating_sub(1);
        if self.steps_left == 0 {
            self.failure = Some(Failure::TooMuchWork);
        }
        self.depth += 1;
        let result = if self.failure.is_none() {
            work(self)
        } else {
            T::default()
        };
        self.depth -= 1;
        result
    }

    /// Whether a node passes a test with no hole bound beforehand.
    pub(super) fn passes_alone(&mut self, test: TestId, node: Node<'a>) -> bool {
        self.passes(test, node.into(), &mut Scope::default())
    }

    fn apply(&mut self, test: TestId, subject: Subject<'a>, scope: &mut Scope<'r>) -> bool {
        let (
            program,
            Subject {
                node,
                span,
                is_capture,
            },
        ) = (self.program, subject);
        match &program[test] {
            &Test::Pattern(pattern) => self.matches(pattern, node, scope),
            Test::Hole { name, takes_tokens } => {
                let capture = Capture {
                    name,
                    is_many: false,
                    nodes: vec![span],
                    span: Some(span),
                    run: None,
                    node: Some(node.id),
                };
                (node.is_named() || *takes_tokens) && self.bind(capture, scope)
            }
            Test::Kind(kinds) => {
                kinds.contains(&node.kind_id())
                    || (is_capture
                        && node
                            .ancestors()
                            .take_while(|outer| outer.span() == span)
                            .any(|outer| kinds.contains(&outer.kind_id())))
            }
            Test::Regex(regex) => regex.is_match(span.of(self.code)),
            &Test::NthChild {
                step,
                offset,
                from_end,
                of,
            } => self
                .number(test, of, node, from_end)
                .is_some_and(|number| match step {
                    0 => number == offset,
                    _ => (number - offset) % step == 0 && (number - offset) / step >= 0,
                }),
            Test::Range(start, end) => {
                let lines = self.lines.get_or_init(|| Lines::of(self.text));
                (lines.place(span.start), lines.place(span.end)) == (*start, *end)
            }
            Test::All(parts) => parts.iter().all(|&part| self.passes(part, subject, scope)),
            Test::Any(ways) => ways.iter().any(|&way| self.passes(way, subject, scope)),
            &Test::Not(inner) => !self.passes(inner, subject, scope),
            Test::Constrained(inner, constraints) => {
                self.passes(*inner, subject, scope)
                    && constraints.iter().all(|(name, test)| {
                        match scope
                            .get(name)
                            .filter(|capture| !capture.is_many)
                            .and_then(|capture| capture.node.zip(capture.span))
                        {
                            Some((id, span)) => self.passes(
                                *test,
                                Subject {
                                    node: self.syntax.concrete.node(id),
                                    span,
                                    is_capture: true,
                                },
                                scope,
                            ),
                            None => true,
                        }
                    })
            }
            Test::Relation(relation) => {
                self.related(test, relation, node, scope)
                    .is_some_and(|other| {
                        scope.related.push(other.span());
                        true
                    })
            }
        }
    }

    fn matches(&mut self, pattern: usize, node: Node<'a>, scope: &mut Scope<'r>) -> bool {
        let readings = &self.program.readings.readings;
        for &(index, binding) in self.hits.get(&(pattern, node.id)).into_iter().flatten() {
            let given: Vec<_> = readings[*index]
                .holes
                .iter()
                .map(|hole| {
                    scope
                        .get(&hole.name)
                        .and_then(|capture| capture.run.clone())
                })
                .collect();
            let rebound = match given
                .iter()
                .any(Option::is_some)
                .then(|| (self.bind_again)(*index, binding.run.start, given))
            {
                None => None,
                Some(Ok(None)) => continue,
                Some(Ok(rebound)) => rebound,
                Some(Err(error)) => {
                    self.failure = Some(Failure::Pattern(error));
                    return false;
                }
            };
            let Some(found) = Match::in_syntax(
                pattern,
                &readings[*index],
                rebound.as_ref().unwrap_or(binding),
                self.syntax,
            ) else {
                continue;
            };
            let mark = scope.mark();
            if found
                .captures
                .iter()
                .all(|capture| self.bind(capture.clone(), scope))
            {
                scope.matches.push((node.id, found));
                return true;
            }
            scope.restore(mark);
        }
        false
    }

    fn bind(&self, capture: Capture<'r>, scope: &mut Scope<'r>) -> bool {
        match scope.get(capture.name) {
            Some(Capture {
                run: Some(known), ..
            }) if capture.run.is_some() => capture
                .run
                .is_some_and(|run| self.syntax.tree.equal_runs(known, &run)),
            Some(known) => self.tokens(known).eq(self.tokens(&capture)),
            None => {
                scope
                    .captures
                    .extend((!capture.name.is_empty()).then_some(capture));
                true
            }
        }
    }

    /// A capture's tokens, without separators.
    pub(super) fn tokens(
        &self,
        capture: &Capture<'_>,
    ) -> impl Iterator<Item = &'a str> + use<'a, E> {
        let (code, span) = (self.code, capture.span.unwrap_or_default());
        let first = capture.node.map(|id| self.syntax.concrete.node(id));
        let nodes = std::iter::successors(first, |node| node.next_sibling())
            .take_while(move |node| node.span().start < span.end);
        // A part of a string or a comment is one token.
        let is_prose = first.is_some_and(|node| {
            !span.contains(node.span()) && node.is_string() || node.is_trivia()
        });
        let tokens = nodes
            .filter(move |_| !is_prose)
            .flat_map(Node::tokens)
            .map(Node::span)
            .filter(move |&token| span.contains(token));
        tokens
            .chain(is_prose.then_some(span))
            .map(move |token| token.of(code))
            .filter(|text| !matches!(*text, "," | ";"))
    }

    /// The node's number, from 1, among its named siblings that pass `of`.
    fn number(
        &mut self,
        test: TestId,
        of: Option<TestId>,
        node: Node<'a>,
        from_end: bool,
    ) -> Option<i64> {
        let parent = node.parent()?;
        if !self.numbered.contains_key(&(test, parent.id)) {
            let children = parent.children().filter(|child| child.is_named());
            let counted = children
                .filter(|&child| of.is_none_or(|of| self.passes_alone(of, child)))
                .map(|child| child.id)
                .collect();
            self.numbered.insert((test, parent.id), counted);
        }
        let counted = &self.numbered[&(test, parent.id)];
        let index = counted.binary_search(&node.id).ok()?;
        Some(if from_end {
            counted.len() - index
        } else {
            index + 1
        } as i64)
    }

    /// The match of the node's own pattern if it has one, with the captures of all parts.
    pub(super) fn found(&self, node: Node<'a>, scope: &Scope<'r>) -> Match<'r> {
        let own = scope
            .matches
            .iter()
            .filter(|(id, _)| *id == node.id)
            .map(|(_, found)| found)
            .max_by_key(|found| (found.span.range().len(), found.captures.len()));
        let mut found = own.cloned().unwrap_or(Match::bare(node.span()));
        let others: Vec<_> = scope
            .captures
            .iter()
            .filter(|capture| {
                !found
                    .captures
                    .iter()
                    .any(|known| known.name == capture.name)
            })
            .cloned()
            .collect();
        found.captures.extend(others);
        found
    }

    fn violation(&mut self, rule: &'r Rule, node: Node<'a>, mut scope: Scope<'r>) -> Violation<'r> {
        let found = self.found(node, &scope);
        let texts = self.transform(rule, &rule.matcher, &scope);
        let say = |template: &str| transform::interpolate(template, &scope, &texts, self.text);
        let named = rule
            .labels
            .iter()
            .filter_map(|(name, is_primary, message)| {
                Some(Label {
                    span: scope.get(name)?.span?,
                    message: message.as_deref().map(say),
                    is_primary: *is_primary,
                })
            });
        let related = scope
            .related
            .iter()
            .filter(|_| rule.labels.is_empty())
            .map(|&span| Label {
                span,
                message: None,
                is_primary: false,
            });
        let (message, labels) = (say(&rule.header.message), named.chain(related).collect());
        let fix = rule.matcher.fix.as_ref().map(|fix| {
            let span = self.expanded(fix, node, found.span, &mut scope);
            // A deletion takes its separator anyway.
            let is_separator = |extra: Span| {
                extra
                    .of(self.code)
                    .trim_matches(|c: char| c == ',' || c.is_whitespace())
                    .is_empty()
            };
            let is_plain = span == found.span
                || (fix.template.text.is_empty()
                    && is_separator(Span {
                        end: found.span.start,
                        ..span
                    })
                    && is_separator(Span {
                        start: found.span.end,
                        ..span
                    }));
            (
                &fix.template,
                (!is_plain).then(|| Match {
                    span,
                    reading: None,
                    unsaid: Vec::new(),
                    ..found.clone()
                }),
            )
        });
        Violation {
            rule: &rule.header,
            found,
            message,
            texts,
            labels,
            fix,
        }
    }

    pub(super) fn expanded(
        &mut self,
        fix: &Fix,
        node: Node<'a>,
        span: Span,
        scope: &mut Scope<'r>,
    ) -> Span {
        let [before, after] = fix.expansions.map(|expansion| {
            expansion
                .and_then(|relation| self.related(relation.test, &relation, node, scope))
                .map(Node::span)
        });
        Span {
            start: before.map_or(span.start, |other| other.start.min(span.start)),
            end: after.map_or(span.end, |other| other.end.max(span.end)),
        }
    }

    pub(super) fn text(&self) -> &'a str {
        self.text
    }
}
