//! The reading that is being built, and the terms that several steps add to it.

use super::lowered::Lowered;
use super::text_notes::TextNotes;
use crate::language::profile::Profile;
use crate::pattern::layout::{ChildLabels, LayoutItem};
use crate::pattern::parse::{Draft, ParsedDraft, Placement};
use crate::pattern::part::{Freedom, Part, PartContent};
use crate::pattern::reading::{Guard, PathHole};
use crate::syntax::Syntax;
use crate::tree::{GuardId, Label, PartId, Position, Sort, Term, TermId, TreePattern};

pub struct ReadingBuilder<'a> {
    pub draft: &'a Draft<'a>,
    pub placement: &'a Placement,
    pub syntax: &'a Syntax,
    pub profile: &'static Profile,
    pub pattern: TreePattern,
    pub guards: Vec<Guard>,
    pub parts: Vec<Part>,
    pub path_holes: Vec<PathHole>,
    pub notes: TextNotes,
    pub is_loose: bool,
}

impl<'a> ReadingBuilder<'a> {
    pub fn new(
        parsed: &'a ParsedDraft<'a>,
        syntax: &'a Syntax,
        pattern: TreePattern,
        is_loose: bool,
    ) -> Self {
        Self {
            draft: &parsed.draft,
            placement: &parsed.placement,
            syntax,
            profile: syntax.language().profile(),
            pattern,
            guards: Vec::new(),
            parts: Vec::new(),
            path_holes: Vec::new(),
            notes: TextNotes {
                allows_parentheses: is_loose,
                ..TextNotes::default()
            },
            is_loose,
        }
    }

    pub fn parent(&self, node: Position) -> Position {
        self.placement.parents[node.index()]
    }

    pub fn label(&self, node: Position) -> Label {
        self.syntax.tree.label(node)
    }

    /// Whether a list in the profile has the label of an inner node.
    pub fn is_listed(&self, node: Position, labels: &[String]) -> bool {
        let name = self.syntax.name(node);
        labels.iter().any(|label| label == name)
    }

    pub fn node(&mut self, label: Label, children: Vec<TermId>) -> TermId {
        self.pattern.add(Term::Node { label, children })
    }

    pub fn either(&mut self, first: TermId, second: TermId) -> TermId {
        self.pattern.add(Term::Choice(vec![first, second]))
    }

    /// The term, or nothing.
    pub fn or_nothing(&mut self, term: TermId) -> TermId {
        let nothing = self.pattern.add(Term::Nothing(None));
        self.either(nothing, term)
    }

    pub fn sequence(&mut self, terms: Vec<TermId>) -> TermId {
        self.pattern.add(Term::Sequence(terms))
    }

    /// The terms that bind each `$$$` among the nodes to nothing. None if one is used elsewhere too.
    pub fn emptied(&mut self, nodes: &[Lowered]) -> Option<Vec<TermId>> {
        let mut terms = Vec::new();
        for hole in nodes.iter().filter_map(Lowered::hole_for_many) {
            if self.pattern.is_repeated(hole) {
                return None;
            }
            terms.push(self.pattern.add(Term::Nothing(Some(hole))));
        }
        Some(terms)
    }

    /// A label that `Layouts` has put into the alphabet.
    pub fn find(&self, sort: Sort, text: &str) -> Option<Label> {
        self.syntax.alphabet.find(sort, text)
    }

    pub fn guarded(&mut self, guard: Guard, term: TermId) -> TermId {
        let id = GuardId(self.guards.len());
        self.guards.push(guard);
        self.pattern.add(Term::Guarded(id, term))
    }

    /// `plain`, or the same children under one of the other labels.
    pub fn also_as<'l>(
        &mut self,
        plain: TermId,
        labels: impl IntoIterator<Item = &'l String>,
        children: &[TermId],
    ) -> TermId {
        let mut ways = vec![plain];
        for label in labels {
            if let Some(label) = self.syntax.alphabet.find(Sort::Kind, label) {
                ways.push(self.node(label, children.to_vec()));
            }
        }
        if ways.len() == 1 {
            return plain;
        }
        self.pattern.add(Term::Choice(ways))
    }
}

/// Free parts. Each becomes a branch or a loop.
impl ReadingBuilder<'_> {
    /// Adds a place for unsaid code at `offset` in the draft. [`Part`] explains the arguments.
    pub fn part(
        &mut self,
        owner: Label,
        takes: PartContent,
        node: Position,
        offset: u32,
    ) -> PartId {
        if !takes.is_imported() {
            self.notes.gap(offset);
        }
        self.parts.push(Part {
            owner: self.syntax.alphabet.text(owner).to_owned(),
            takes,
            members: Vec::new(),
            freedom: None,
            node: self.draft.span_in_snippet(self.syntax.tree.span(node)),
            offset: self.draft.in_snippet(offset),
        });
        PartId(self.parts.len() - 1)
    }

    /// The same for code that only a loose reading leaves free. The node is its own owner.
    pub fn loose_part(
        &mut self,
        freedom: Freedom,
        takes: PartContent,
        node: Position,
        offset: u32,
    ) -> PartId {
        let part = self.part(self.label(node), takes, node, offset);
        self.parts[part.0].freedom = Some(freedom);
        part
    }

    /// The term, as code that keeps a rewrite from changing the match.
    pub fn immovable(&mut self, freedom: Freedom, node: Position, term: TermId) -> TermId {
        let offset = self.syntax.tree.span(node).start;
        let part = self.loose_part(freedom, PartContent::Immovable, node, offset);
        self.pattern.add(Term::Unsaid(part, term))
    }

    /// The code that an item of a layout stands for.
    pub fn content_of(&self, item: &LayoutItem) -> PartContent {
        let first = item.first().and_then(|child| child.0.first());
        let label = first.map_or("", |&label| self.syntax.alphabet.text(label));
        PartContent::Labelled(label.to_owned())
    }

    /// These children, as the code of `part`.
    pub fn unsaid(&mut self, part: PartId, children: &[ChildLabels]) -> TermId {
        let terms = children.iter().map(|child| self.any(child)).collect();
        let all = self.pattern.add(Term::Sequence(terms));
        self.pattern.add(Term::Unsaid(part, all))
    }

    /// These children or nothing, as the code of `part`.
    pub fn optional(&mut self, part: PartId, children: &[ChildLabels]) -> TermId {
        let present = self.unsaid(part, children);
        let absent = self.pattern.add(Term::Nothing(None));
        self.either(present, absent)
    }

    /// Any number of such children, as the code of `part`.
    pub fn repeated(&mut self, part: PartId, child: &ChildLabels) -> TermId {
        let one = self.unsaid(part, std::slice::from_ref(child));
        self.pattern.add(Term::Repeat(one))
    }

    /// One node with one of the labels, whatever its children are.
    pub fn any(&mut self, labels: &ChildLabels) -> TermId {
        if labels.0.is_empty() {
            return self.pattern.add(Term::One(None));
        }
        let contents = self.pattern.add(Term::Many(None));
        let mut ways = Vec::new();
        for &label in &labels.0 {
            ways.push(self.node(label, vec![contents]));
        }
        self.pattern.add(Term::Choice(ways))
    }
}
