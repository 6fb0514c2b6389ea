//! `inside`, `has`, `precedes` and `follows`.
//!
//! Three things keep them from going quadratic. A long search notes its answer at the nodes that it
//! passed, for every later search with the same holes bound. If a bound hole's code has a rare
//! word, only the nodes around that word are tried. And `has` enters no subtree without a match of
//! the patterns that it is after.

use rustc_hash::FxHashMap;

use super::evaluate::{Evaluator, Scope};
use super::program::{Direction, Relation, Stop, TestId};
use crate::language::{Node, NodeId};
use crate::pattern::is_word_character;
use crate::tree::{Label, Sort, Span};

/// Shorter searches are not worth noting.
const LONG: usize = 16;

/// Searches with other holes bound share none, and could fill the memory with them.
const ANSWERS_KEPT: usize = 1 << 21;

/// A relation, and a number for the code of those of its holes that are bound.
type Question = (TestId, usize);

#[derive(Default)]
pub struct Memory<'a> {
    answers: FxHashMap<(Question, NodeId), Option<NodeId>>,
    /// By stop and direction, the node at which a search from each node ends.
    stops: FxHashMap<(TestId, bool, NodeId), Option<NodeId>>,
    bindings: FxHashMap<Vec<(usize, &'a str)>, usize>,
    /// Where each word of the file stands.
    words: Option<FxHashMap<Word<'a>, Vec<Span>>>,
}

#[derive(PartialEq, Eq, Hash)]
enum Word<'a> {
    Written(&'a str),
    /// That of a string, which can be written in many ways.
    Value(Label),
}

impl<'a, 'r, E> Evaluator<'a, 'r, E> {
    /// The nearest node that satisfies the relation, with its captures added to `scope`.
    pub(super) fn related(
        &mut self,
        id: TestId,
        relation: &Relation,
        node: Node<'a>,
        scope: &mut Scope<'r>,
    ) -> Option<Node<'a>> {
        // As in ast-grep, a field with a rule to stop at reaches one level below that field.
        if let (Direction::Has, Some(field), Stop::At(_)) =
            (relation.direction, relation.field, relation.stop)
        {
            let child = node.child(field)?;
            let depth = if self.is_stop(relation, child) {
                0
            } else {
                usize::MAX
            };
            return [child]
                .into_iter()
                .chain(child.children().take(depth))
                .find(|&other| self.passes(relation.test, other.into(), scope));
        }
        if relation.stop == Stop::Neighbor
            && (relation.direction != Direction::Has
                || relation.field.is_some()
                || node.size() < LONG)
        {
            let neighbours: Vec<_> = match relation.direction {
                Direction::Has => self.first_level(relation, node),
                _ => step(relation.direction, node)
                    .filter(|&next| has_field(relation, next, node))
                    .into_iter()
                    .collect(),
            };
            return neighbours
                .into_iter()
                .find(|&other| self.passes(relation.test, other.into(), scope));
        }
        if let Some(places) = self.places_of_rare_word(relation, scope) {
            return self.near_places(relation, node, &places, scope);
        }
        let (question, mark) = ((id, self.binding_number(relation, scope)), scope.mark());
        let found = match relation.direction {
            Direction::Has => self.search_below(question, relation, node, scope),
            _ => self.search_along(question, relation, node, scope),
        }?;
        // An answer from memory has bound nothing.
        let found = self.syntax.concrete.node(found);
        (scope.mark() != mark
            || self
                .program
                .facts
                .names
                .get(&relation.test)
                .is_none_or(Vec::is_empty)
            || self.passes(relation.test, found.into(), scope))
        .then_some(found)
    }

    fn binding_number(&mut self, relation: &Relation, scope: &Scope<'r>) -> usize {
        let names = self
            .program
            .facts
            .names
            .get(&relation.test)
            .into_iter()
            .flatten()
            .enumerate();
        let bound = names.filter_map(|(index, name)| {
            Some((
                index,
                scope.get(name)?.span.unwrap_or_default().of(self.code),
            ))
        });
        let next = self.memory.bindings.len();
        *self.memory.bindings.entry(bound.collect()).or_insert(next)
    }

    fn is_stop(&mut self, relation: &Relation, node: Node<'a>) -> bool {
        match relation.stop {
            Stop::Neighbor => true,
            Stop::End => false,
            Stop::At(test) => self.passes_alone(test, node),
        }
    }

    fn search_along(
        &mut self,
        question: Question,
        relation: &Relation,
        mut node: Node<'a>,
        scope: &mut Scope<'r>,
    ) -> Option<NodeId> {
        let mut passed = Vec::new();
        let answer = loop {
            if let Some(&known) = self.memory.answers.get(&(question, node.id)) {
                break known;
            }
            passed.push(node.id);
            let Some(next) = step(relation.direction, node) else {
                break None;
            };
            if has_field(relation, next, node) && self.passes(relation.test, next.into(), scope) {
                break Some(next.id);
            }
            if self.is_stop(relation, next) {
                break None;
            }
            node = next;
        };
        if passed.len() > LONG && self.memory.answers.len() < ANSWERS_KEPT {
            self.memory
                .answers
                .extend(passed.into_iter().map(|id| ((question, id), answer)));
        }
        answer
    }

    /// The children, or the one with the field. Patterns are also looked for in macro arguments.
    fn first_level(&self, relation: &Relation, node: Node<'a>) -> Vec<Node<'a>> {
        match relation.field {
            Some(field) => node.child(field).into_iter().collect(),
            None => self.children(relation, node),
        }
    }

    fn children(&self, relation: &Relation, node: Node<'a>) -> Vec<Node<'a>> {
        let wants_code = node.is_token_tree() && self.patterns_sought(relation).is_some();
        node.children()
            .chain(node.grafts().filter(|_| wants_code))
            .collect()
    }

    fn patterns_sought(&self, relation: &Relation) -> Option<&'r [usize]> {
        let anchors = self.program.facts.tests[relation.test.0].anchors.as_ref()?;
        anchors.kinds.is_empty().then_some(&anchors.patterns)
    }

    fn may_hold(&self, relation: &Relation, node: Node<'a>) -> bool {
        let span = node.span();
        let has_match = |places: &Vec<(u32, NodeId)>| {
            places
                .get(places.partition_point(|place| place.0 < span.start))
                .is_some_and(|place| place.0 < span.end)
        };
        self.patterns_sought(relation).is_none_or(|patterns| {
            patterns
                .iter()
                .filter_map(|pattern| self.places.get(pattern))
                .any(has_match)
        })
    }

    fn search_below(
        &mut self,
        question: Question,
        relation: &Relation,
        top: Node<'a>,
        scope: &mut Scope<'r>,
    ) -> Option<NodeId> {
        enum Task<'a> {
            Try(Node<'a>),
            Enter(Node<'a>),
            Leave(NodeId),
        }
        let mut tasks = match relation.field {
            Some(field) => vec![Task::Try(top.child(field)?)],
            None => vec![Task::Enter(top)],
        };
        let answer = loop {
            match tasks.pop()? {
                Task::Try(node) if self.passes(relation.test, node.into(), scope) => break node.id,
                Task::Try(node) if node.is_leaf() || self.is_stop(relation, node) => {}
                Task::Try(node) | Task::Enter(node) => {
                    let is_large = node.size() > LONG;
                    match self
                        .memory
                        .answers
                        .get(&(question, node.id))
                        .filter(|_| is_large)
                    {
                        Some(&Some(known)) => break known,
                        Some(None) => {}
                        None if !self.may_hold(relation, node) => {}
                        None => {
                            tasks.extend(is_large.then_some(Task::Leave(node.id)));
                            tasks.extend(
                                self.children(relation, node)
                                    .into_iter()
                                    .rev()
                                    .map(Task::Try),
                            );
                        }
                    }
                }
                Task::Leave(id) => _ = self.memory.answers.insert((question, id), None),
            }
        };
        let entered = tasks.into_iter().filter_map(|task| {
            if let Task::Leave(id) = task {
                Some(id)
            } else {
                None
            }
        });
        self.memory
            .answers
            .extend(entered.map(|id| ((question, id), Some(answer))));
        Some(answer)
    }

    /// Whatever satisfies the relation holds the code of some bound holes, and so each word of it.
    /// If one is rare, where it stands.
    fn places_of_rare_word(&mut self, relation: &Relation, scope: &Scope<'r>) -> Option<Vec<Span>> {
        let (concrete, tree) = (&self.syntax.concrete, &self.syntax.tree);
        let names = &self.program.facts.tests[relation.test.0].inner_names;
        let is_word =
            |text: &&str| text.starts_with(is_word_character) && !text.contains(['"', '\'']);
        let is_code = |capture: &&crate::pattern::Capture<'_>| {
            capture.node.is_some_and(|id| {
                !concrete.node(id).is_string()
                    && !concrete.node(id).is_trivia()
                    && concrete
                        .node(id)
                        .parent()
                        .is_none_or(|parent| !parent.is_string())
            })
        };
        let wanted = names
            .iter()
            .filter_map(|name| scope.get(name))
            .filter(is_code)
            .flat_map(|capture| self.tokens(capture).filter(is_word).take(LONG));
        let runs = names
            .iter()
            .filter_map(|name| scope.get(name)?.run.as_ref());
        let labels = runs.flat_map(|run| {
            tree.symbols()[run.start.index()..run.end.index()]
                .iter()
                .take(4 * LONG)
        });
        let strings = labels.filter(|symbol| !symbol.is_bar() && symbol.label.sort() == Sort::Text);
        let wanted: Vec<_> = wanted
            .map(Word::Written)
            .chain(strings.map(|symbol| Word::Value(symbol.label)))
            .collect();
        if wanted.is_empty() || relation.direction == Direction::Inside {
            return None;
        }
        let words = self.memory.words.get_or_insert_with(|| {
            let mut words = FxHashMap::<_, Vec<_>>::default();
            concrete
                .root()
                .subtree()
                .filter(|node| node.is_leaf())
                .for_each(|leaf| {
                    words
                        .entry(Word::Written(leaf.text(self.code)))
                        .or_default()
                        .push(leaf.span())
                });
            for string in tree
                .nodes()
                .filter(|&node| tree.label(node).sort() == Sort::Text)
            {
                words
                    .entry(Word::Value(tree.label(string)))
                    .or_default()
                    .push(tree.span(string));
            }
            words
        });
        let rarest = wanted
            .iter()
            .map(|word| words.get(word))
            .collect::<Option<Vec<_>>>()?
            .into_iter()
            .min_by_key(|places| places.len())?;
        (rarest.len() <= concrete.root().size().isqrt()).then(|| rarest.clone())
    }

    fn near_places(
        &mut self,
        relation: &Relation,
        node: Node<'a>,
        places: &[Span],
        scope: &mut Scope<'r>,
    ) -> Option<Node<'a>> {
        let (concrete, span) = (&self.syntax.concrete, node.span());
        let parent = if relation.direction == Direction::Has {
            node
        } else {
            node.parent()?
        };
        let is_sought = |place: &&Span| match relation.direction {
            Direction::Precedes => place.start >= span.end,
            Direction::Follows => place.end <= span.start,
            _ => true,
        };
        let mut places: Vec<_> = places
            .iter()
            .filter(|place| parent.span().contains(**place))
            .filter(is_sought)
            .collect();
        if relation.direction == Direction::Follows {
            places.reverse();
        }
        let last = if relation.direction == Direction::Has {
            None
        } else {
            self.last_sibling(relation, node)
        };
        let mut tried = rustc_hash::FxHashSet::default();
        for &place in places {
            let path = concrete.around(place);
            let below = &path[path
                .iter()
                .position(|outer| outer.id == parent.id)
                .map_or(path.len(), |index| index + 1)..];
            for (depth, &other) in below.iter().enumerate() {
                let is_in_reach = match relation.direction {
                    Direction::Has => {
                        depth > 0
                            || relation.field.is_none_or(|field| {
                                node.child(field).is_some_and(|child| child.id == other.id)
                            })
                    }
                    Direction::Precedes => last.is_none_or(|last| other.span().start <= last.start),
                    _ => last.is_none_or(|last| other.span().start >= last.start),
                };
                if is_in_reach
                    && tried.insert(other.id)
                    && self.passes(relation.test, other.into(), scope)
                {
                    return Some(other);
                }
                if !is_in_reach
                    || relation.direction != Direction::Has
                    || self.is_stop(relation, other)
                    || (other.is_token_tree() && self.patterns_sought(relation).is_none())
                {
                    break;
                }
            }
        }
        None
    }

    /// The sibling at which a search from `node` stops, if any.
    fn last_sibling(&mut self, relation: &Relation, mut node: Node<'a>) -> Option<Span> {
        let Stop::At(test) = relation.stop else {
            return None;
        };
        let (forward, mut passed) = (relation.direction == Direction::Precedes, Vec::new());
        let answer = loop {
            if let Some(&known) = self.memory.stops.get(&(test, forward, node.id)) {
                break known;
            }
            passed.push(node.id);
            match if forward {
                node.next_sibling()
            } else {
                node.previous_sibling()
            } {
                Some(next) if !self.passes_alone(test, next) => node = next,
                next => break next.map(|next| next.id),
            }
        };
        self.memory
            .stops
            .extend(passed.into_iter().map(|id| ((test, forward, id), answer)));
        answer.map(|id| self.syntax.concrete.node(id).span())
    }
}

fn step(direction: Direction, node: Node<'_>) -> Option<Node<'_>> {
    match direction {
        Direction::Inside => node.parent(),
        Direction::Precedes => node.next_sibling(),
        _ => node.previous_sibling(),
    }
}

/// As in ast-grep, a field names only its first child.
fn has_field(relation: &Relation, parent: Node<'_>, child: Node<'_>) -> bool {
    relation.field.is_none_or(|field| {
        child.field() == Some(field)
            && parent
                .child(field)
                .is_some_and(|first| first.id == child.id)
    })
}
