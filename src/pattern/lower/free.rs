//! The parts that are free where a pattern leaves them out. Each becomes a branch or a loop.

use super::{Lowered, Lowering, Source};
use crate::pattern::Part;
use crate::pattern::layout::{Atom, Item};
use crate::tree::{Label, PartId, Position, Term, TermId};

impl Lowering<'_> {
    /// The children's terms, with the layout's free parts where the snippet has none.
    pub(super) fn align(
        &mut self,
        node: Position,
        children: &[Lowered],
        layout: &[Item],
    ) -> Vec<TermId> {
        // A part at the end goes before any terminator.
        let (label, end) = (
            self.syntax.tree.label(node),
            children.last().map_or(0, |last| last.span.end),
        );
        let breaks_off = children
            .iter()
            .any(|child| child.source == Source::Supplied);
        let (mut terms, mut rest) = (Vec::new(), children);
        for (slot, item) in layout.iter().enumerate() {
            let offset = rest.first().map_or(end, |next| next.span.start);
            let next_fits = |atom: &Atom| rest.first().is_some_and(|next| atom.admits(next.label));
            let taken = match item {
                Item::Child(atom) => usize::from(next_fits(atom)),
                Item::Wrapped => 0,
                Item::Rest => {
                    let later = &layout[slot + 1..];
                    let spare = rest.len().saturating_sub(
                        later
                            .iter()
                            .filter(|item| matches!(item, Item::Child(_)))
                            .count(),
                    );
                    rest[..spare]
                        .iter()
                        .take_while(|child| !later.iter().any(|item| item.names(child.label)))
                        .count()
                }
                Item::Optional(atoms) | Item::Free(atoms) | Item::Body(atoms) => {
                    let stated = if atoms.first().is_some_and(next_fits) {
                        atoms.len().min(rest.len())
                    } else {
                        0
                    };
                    let is_left_out = rest[..stated]
                        .iter()
                        .all(|child| child.source == Source::Supplied);
                    if is_left_out
                        && (matches!(item, Item::Free(_))
                            || (breaks_off && matches!(item, Item::Body(_))))
                    {
                        let part = self.part(label, self.first_label(item), node, offset);
                        terms.push(self.optional(part, atoms));
                        rest = &rest[stated..];
                        continue;
                    }
                    stated
                }
                Item::Repeated { atom, only_at_end } => {
                    let stated;
                    (stated, rest) = rest.split_at(
                        rest.iter()
                            .take_while(|child| atom.admits(child.label))
                            .count(),
                    );
                    let is_open = !stated.iter().any(Lowered::is_many);
                    for child in stated {
                        if is_open && !only_at_end {
                            let part =
                                self.part(label, self.first_label(item), node, child.span.start);
                            terms.push(self.repeated(part, atom));
                        }
                        terms.push(child.term);
                    }
                    if is_open && (!only_at_end || rest.is_empty()) {
                        let part = self.part(
                            label,
                            self.first_label(item),
                            node,
                            rest.first().map_or(end, |next| next.span.start),
                        );
                        terms.push(self.repeated(part, atom));
                    }
                    continue;
                }
            };
            terms.extend(rest[..taken].iter().map(|child| child.term));
            rest = &rest[taken..];
        }
        terms.extend(rest.iter().map(|child| child.term));
        terms
    }

    /// Lets the node also stand inside each wrapper that only adds free parts to it.
    pub(super) fn wrap(&mut self, mut child: Lowered) -> Lowered {
        let is_repeated_hole =
            matches!(child.source, Source::One(Some(hole)) if self.pattern.is_repeated(hole));
        if self.exact
            || child.label.is_token()
            || !(child.source == Source::Stated || is_repeated_hole)
        {
            return child;
        }
        let (origin, parent) = (self.syntax.origin(child.node), self.parent(child.node));
        let parent_name = self.syntax.name(parent);
        // A node that was made up shares its origin with its first child, and has no place of its own.
        let is_real = origin.span() == child.span;
        for (wrapper, label, layout) in &self.layouts.wrappers {
            let applies = wrapper.within.iter().any(|list| list == parent_name)
                || (is_real && wrapper.around.select(origin) && !wrapper.except.select(origin));
            let is_wrapped = child.label == *label
                || (self.syntax.tree.label(parent) == *label && wrapper.holes);
            if !applies || is_wrapped || (is_repeated_hole && !wrapper.holes) {
                continue;
            }
            // All on one side of the node is one part.
            let (mut offset, mut side) = (child.span.start, None);
            let mut children = Vec::new();
            for item in layout {
                if let Item::Wrapped = item {
                    (offset, side) = (child.span.end, None);
                    children.push(child.term);
                    continue;
                }
                let part = *side.get_or_insert_with(|| {
                    self.part(*label, self.first_label(item), child.node, offset)
                });
                children.extend(match item {
                    Item::Child(atom) => Some(self.unsaid(part, std::slice::from_ref(atom))),
                    Item::Optional(atoms) | Item::Free(atoms) | Item::Body(atoms) => {
                        Some(self.optional(part, atoms))
                    }
                    Item::Repeated { atom, .. } => Some(self.repeated(part, atom)),
                    Item::Rest | Item::Wrapped => None,
                });
            }
            let wrapped = self.pattern.add(Term::Node {
                label: *label,
                children,
            });
            child.term = self.pattern.add(Term::Choice(vec![child.term, wrapped]));
        }
        child
    }

    /// Modifiers and the like, which may come in any order and among others.
    pub(super) fn unordered(&mut self, node: Position, children: &[Lowered]) -> Option<TermId> {
        let is_unordered = self
            .profile
            .pattern
            .unordered
            .iter()
            .any(|label| label == self.syntax.name(node));
        if self.exact || !is_unordered || children.iter().any(Lowered::is_many) {
            return None;
        }
        children
            .iter()
            .for_each(|child| self.needs.gaps_around(child.span));
        let label = self.syntax.tree.label(node);
        let (tree, parent) = (&self.syntax.tree, self.parent(node));
        let rest = self.part(
            tree.label(parent),
            self.syntax.name(node).to_owned(),
            parent,
            tree.span(node).start,
        );
        self.parts[rest.0].members = children
            .iter()
            .map(|child| self.draft.span_in_snippet(child.span))
            .collect();
        Some(self.pattern.add(Term::Unordered {
            label,
            members: children.iter().map(|child| child.term).collect(),
            rest,
        }))
    }

    fn first_label(&self, item: &Item) -> String {
        item.first()
            .and_then(|atom| atom.0.first())
            .map_or("", |&label| self.syntax.alphabet.text(label))
            .to_owned()
    }

    pub(super) fn part(
        &mut self,
        owner: Label,
        takes: String,
        node: Position,
        offset: u32,
    ) -> PartId {
        if takes != Part::SPELLING {
            self.needs.gap(offset);
        }
        self.parts.push(Part {
            owner: self.syntax.alphabet.text(owner).to_owned(),
            takes,
            members: Vec::new(),
            node: self.draft.span_in_snippet(self.syntax.tree.span(node)),
            offset: self.draft.in_snippet(offset),
        });
        PartId(self.parts.len() - 1)
    }

    fn optional(&mut self, part: PartId, atoms: &[Atom]) -> TermId {
        let ways = vec![
            self.unsaid(part, atoms),
            self.pattern.add(Term::Nothing(None)),
        ];
        self.pattern.add(Term::Choice(ways))
    }

    fn repeated(&mut self, part: PartId, atom: &Atom) -> TermId {
        let one = self.unsaid(part, std::slice::from_ref(atom));
        self.pattern.add(Term::Repeat(one))
    }

    fn unsaid(&mut self, part: PartId, atoms: &[Atom]) -> TermId {
        let terms = atoms.iter().map(|atom| self.any(atom)).collect();
        let all = self.pattern.add(Term::Sequence(terms));
        self.pattern.add(Term::Unsaid(part, all))
    }

    fn any(&mut self, atom: &Atom) -> TermId {
        if atom.0.is_empty() {
            return self.pattern.add(Term::One(None));
        }
        let contents = self.pattern.add(Term::Many(None));
        let ways = atom
            .0
            .iter()
            .map(|&label| {
                self.pattern.add(Term::Node {
                    label,
                    children: vec![contents],
                })
            })
            .collect();
        self.pattern.add(Term::Choice(ways))
    }
}
