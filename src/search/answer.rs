//! From the matches of all of a question's patterns in one text to those that answer it.

use std::iter::successors;

use rustc_hash::FxHashMap;

use super::compiled::CompiledPatterns;
use super::error::SearchError;
use super::guards::ParsedText;
use super::hints::Hints;
use super::question::Looseness;
use crate::condition::{
    CodeId, Condition, Constraint, Extent, HoleTest, Join, Place, Relation, TooManyPlaces,
};
use crate::engine::Binding;
use crate::language::{Node, Role};
use crate::pattern::{Capture, Match, in_order};
use crate::tree::{RepeatClass, Span};

/// A match of any of the patterns, with one binding.
struct Occurrence<'q> {
    found: Match<'q>,
    /// The index of its reading. Of two at one place the lower counts.
    rank: usize,
    place: Place,
}

/// What equal code has in common.
#[derive(PartialEq, Eq, Hash)]
enum CodeKey<'a> {
    Nodes(Vec<RepeatClass>),
    /// Some holes stand for text that is no run of nodes.
    Text(&'a str),
}

pub struct Answerer<'q, 'f, 'a> {
    compiled: &'q CompiledPatterns,
    file: &'f ParsedText<'a>,
    occurrences: Vec<Occurrence<'q>>,
    code_ids: FxHashMap<CodeKey<'a>, CodeId>,
}

impl<'q, 'f, 'a> Answerer<'q, 'f, 'a> {
    /// Each hit has the index of its reading.
    pub fn new(
        compiled: &'q CompiledPatterns,
        file: &'f ParsedText<'a>,
        hits: &[(usize, Binding)],
    ) -> Self {
        let mut answerer = Self {
            compiled,
            file,
            occurrences: Vec::new(),
            code_ids: FxHashMap::default(),
        };
        for &(index, ref binding) in hits {
            let reading = &compiled.readings[index];
            if let Some(found) = Match::in_syntax(
                compiled.owners[index],
                reading,
                binding,
                file.syntax,
                file.code,
            ) {
                answerer.add(found, index, file.syntax.origin(binding.run.start));
            }
        }
        answerer.add_selected();
        answerer
    }

    fn add_selected(&mut self) {
        let question = &self.compiled.question;
        let code = self.file.code;
        for (pattern, selection) in &question.selections {
            for node in self.file.syntax.concrete.nodes() {
                let is_loose = !selection.selects(node, code);
                if is_loose
                    && (question.looseness == Looseness::Off
                        || !selection.selects_loosely(node, code))
                {
                    continue;
                }
                // A parser may count the line end among a comment.
                let start = node.span().start as usize;
                let span = Span::new(start, start + node.text(code).trim_end().len());
                if !span.is_empty() {
                    self.add(
                        Match {
                            pattern: *pattern,
                            is_loose,
                            ..Match::bare(span)
                        },
                        0,
                        node,
                    );
                }
            }
        }
    }

    fn add(&mut self, found: Match<'q>, rank: usize, first_node: Node<'_>) {
        let mut bindings = Vec::new();
        for name in &self.compiled.question.shared_holes {
            bindings.push(
                found
                    .capture_named(name)
                    .map(|capture| self.code_id(capture, &found)),
            );
        }
        let extent = extent_of(found.span, first_node);
        self.occurrences.push(Occurrence {
            found,
            rank,
            place: Place { extent, bindings },
        });
    }

    fn code_id(&mut self, capture: &Capture<'_>, found: &Match<'_>) -> CodeId {
        let tree = &self.file.syntax.tree;
        let has_path_holes = found
            .reading
            .is_some_and(|reading| !reading.path_holes.is_empty());
        let key = match &capture.run {
            Some(run) if !(capture.is_many && has_path_holes) => CodeKey::Nodes(
                tree.siblings(run.clone())
                    .map(|node| tree.class_of(node))
                    .collect(),
            ),
            _ => CodeKey::Text(self.text_of(capture)),
        };
        let next = CodeId(self.code_ids.len());
        *self.code_ids.entry(key).or_insert(next)
    }

    fn text_of(&self, capture: &Capture<'_>) -> &'a str {
        capture.span.map_or("", |span| span.of(self.file.code))
    }

    /// The matches that meet all conditions, and the hints if the question wants them.
    pub fn answer(&self) -> Result<(Vec<Match<'q>>, Hints<'q>), SearchError> {
        let matches = self.matches_under(&|_| true)?;
        let hints = match self.compiled.question.looseness {
            Looseness::Hinted => Hints::between(&matches, &self.matches(true, &|_| true)?),
            Looseness::Off | Looseness::On => Hints::default(),
        };
        Ok((matches, hints))
    }

    /// The matches that there would be if only some of the conditions were asked.
    pub fn matches_under(
        &self,
        is_asked: &dyn Fn(usize) -> bool,
    ) -> Result<Vec<Match<'q>>, SearchError> {
        self.matches(self.compiled.question.looseness == Looseness::On, is_asked)
    }

    /// The matches of the main patterns that meet the conditions that `is_asked` accepts, by their
    /// index. Each also has the captures of the patterns that it needed.
    fn matches(
        &self,
        with_loose: bool,
        is_asked: &dyn Fn(usize) -> bool,
    ) -> Result<Vec<Match<'q>>, SearchError> {
        let question = &self.compiled.question;
        let mut asked: Vec<_> = question.numbered_conditions().collect();
        asked.retain(|(pattern, _)| is_asked(pattern - question.main_count));
        let mut admitted: Vec<_> = self
            .occurrences
            .iter()
            .filter(|one| with_loose || !one.found.is_loose)
            .collect();
        admitted.retain(|one| {
            asked
                .iter()
                .all(|(_, condition)| self.passes(&one.found, condition))
        });
        admitted.sort_by_key(|one| one.rank);

        let mut constraints = Vec::new();
        let mut sources = Vec::new();
        for (pattern, condition) in asked {
            if let Condition::Related {
                relation,
                is_negated,
                ..
            } = *condition
            {
                let own: Vec<_> = admitted
                    .iter()
                    .filter(|one| one.found.pattern == pattern)
                    .collect();
                let places = own
                    .iter()
                    .flat_map(|one| self.places_of(one, relation))
                    .collect();
                constraints.push(Constraint {
                    relation,
                    is_negated,
                    places,
                });
                sources.push(own);
            }
        }
        let mut join = Join::new(&constraints);
        let mut matches = Vec::new();
        for main in admitted
            .iter()
            .filter(|one| one.found.pattern < question.main_count)
        {
            let witnesses = join
                .witnesses(&main.place)
                .map_err(|TooManyPlaces| SearchError::ConditionsTooSlow)?;
            let Some(witnesses) = witnesses else {
                continue;
            };
            let mut found = main.found.clone();
            for (source, witness) in sources.iter().zip(witnesses) {
                for capture in witness
                    .into_iter()
                    .flat_map(|index| source[index].found.named_captures())
                {
                    if found.capture_named(capture.name).is_none() {
                        found.captures.push(capture.clone());
                    }
                }
            }
            matches.push((main.rank, found));
        }
        Ok(in_order(matches))
    }

    /// A statement is at the same place with its `;` and without. Only a negated constraint has two
    /// places for one match, so the index of a witness is that of its match.
    fn places_of(&self, occurrence: &Occurrence<'_>, relation: Relation) -> Vec<Place> {
        let span = occurrence.place.extent.span;
        let mut places = vec![occurrence.place.clone()];
        if relation == Relation::Same {
            let code = self.file.code;
            let end = match span.of(code).strip_suffix(';') {
                Some(rest) => span.start + rest.trim_end().len() as u32,
                None => {
                    span.end
                        + u32::from(
                            code.get(span.end as usize..)
                                .is_some_and(|rest| rest.starts_with(';')),
                        )
                }
            };
            let mut other = occurrence.place.clone();
            other.extent.span.end = end;
            places.push(other);
        }
        places
    }

    /// Whether the match passes a condition that needs no other pattern.
    fn passes(&self, found: &Match<'_>, condition: &Condition) -> bool {
        match condition {
            Condition::Related { .. } => true,
            Condition::Text(regex) => {
                found.pattern >= self.compiled.question.main_count
                    || regex.is_match(found.span.of(self.file.code))
            }
            Condition::OnHole(name, test) => {
                found.capture_named(name).is_none_or(|capture| match test {
                    HoleTest::Matches(regex) => regex.is_match(self.text_of(capture)),
                    HoleTest::Differs(regex) => !regex.is_match(self.text_of(capture)),
                    HoleTest::HasType(wanted) => self.has_type(capture, wanted),
                })
            }
        }
    }

    fn has_type(&self, capture: &Capture<'_>, wanted: &str) -> bool {
        let has_it = |node| {
            self.file
                .types()
                .has_type(self.file.syntax.concrete.node(node), wanted)
        };
        capture.nodes.len() == 1 && capture.node.is_some_and(has_it)
    }
}

fn extent_of(matched: Span, first_node: Node<'_>) -> Extent {
    let span = with_attributes(matched, first_node);
    // The parser may have a node for the item with its attributes, which is then the same place.
    let whole = first_node
        .parent()
        .filter(|outer| span != matched && outer.span() == span);
    let is_wrapper = |outer: &Node<'_>| outer.parent().is_some();
    Extent {
        span,
        nesting: whole.filter(is_wrapper).unwrap_or(first_node).id.index(),
    }
}

/// The attributes and decorators of an item belong to its place, whether its pattern states any or not.
fn with_attributes(span: Span, first_node: Node<'_>) -> Span {
    if first_node.span().start != span.start
        || first_node.has_role(Role::Attribute)
        || first_node.is_trivia()
    {
        return span;
    }
    let statement = first_node
        .parent()
        .filter(|outer| outer.has_role(Role::ExpressionStatement));
    let item = statement
        .filter(|outer| outer.span().start == span.start)
        .unwrap_or(first_node);
    let earlier = successors(item.previous_code(), |node| node.previous_code());
    let first = earlier
        .take_while(|node| node.has_role(Role::Attribute))
        .last();
    first.map_or(span, |first| first.span().to(span))
}
