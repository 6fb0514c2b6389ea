//! Lists of which the snippet names some members, in any order.
//!
//! A set has two ways to match. The first keeps the snippet's order and has a part before each
//! member and after the last, so a rewrite can keep every member in its place. The second takes any
//! order, and cannot be rewritten.

use crate::language::profile::MemberSet;
use crate::pattern::layout::ChildLabels;
use crate::pattern::lower::builder::ReadingBuilder;
use crate::pattern::lower::lowered::{Lowered, Provenance, terms_of};
use crate::pattern::part::{Freedom, PartContent};
use crate::pattern::reading::Guard;
use crate::tree::{Label, PartId, Position, Sort, Span, Term, TermId};

/// The term for the list, if it is a set.
pub fn open(
    builder: &mut ReadingBuilder<'_>,
    list: &Lowered,
    children: &[Lowered],
    is_template: bool,
) -> Option<TermId> {
    let name = builder.syntax.name(list.node);
    let mut sets = builder.profile.loose.sets.iter();
    let set = sets.find(|set| {
        set.label == name && (set.within.is_empty() || is_within(builder, list.node, set))
    })?;
    let stated = StatedSet::of(builder, set, list, children, is_template);
    if !stated.is_open(builder, list) {
        return None;
    }
    let in_order = stated.in_order(builder)?;
    Some(match stated.in_any_order(builder) {
        Some(reordered) => builder.either(in_order, reordered),
        None => in_order,
    })
}

/// Lets a node be one member of a list that the snippet need not write for it alone.
pub fn allow_implied_set(builder: &mut ReadingBuilder<'_>, member: &mut Lowered) {
    let name = builder.syntax.name(member.node);
    if member.provenance != Provenance::Stated
        || member.label.is_token()
        || builder.profile.pattern.is_block(name)
    {
        return;
    }
    for set in &builder.profile.loose.sets {
        if !set.is_implied || set.label == name || !is_within(builder, member.node, set) {
            continue;
        }
        let Some(label) = builder.find(Sort::Kind, &set.label) else {
            continue;
        };
        let stated = StatedSet {
            set,
            label,
            owner: builder.parent(member.node),
            // A template would lack the brackets for more members.
            takes: if set.keeps_separators {
                content_of(set, String::new())
            } else {
                PartContent::Immovable
            },
            lead: &[],
            members: std::slice::from_ref(&*member),
            tail: &[],
            end: member.span.end,
            is_template: false,
        };
        if let Some(among_others) = stated.in_order(builder) {
            builder.notes.float(member.span);
            member.term = builder.either(member.term, among_others);
        }
    }
}

/// Whether the labels above the node are those of one of the set's places.
fn is_within(builder: &ReadingBuilder<'_>, node: Position, set: &MemberSet) -> bool {
    set.within.iter().any(|place| {
        let mut outer = node;
        place.rsplit(" > ").all(|label| {
            outer = builder.parent(outer);
            builder.syntax.name(outer) == label
        })
    })
}

fn content_of(set: &'static MemberSet, header: String) -> PartContent {
    if set.separator.is_empty() || !set.is_carried {
        return PartContent::Immovable;
    }
    PartContent::Members {
        separator: &set.separator,
        header,
    }
}

/// What the snippet states of a set.
struct StatedSet<'c> {
    set: &'static MemberSet,
    label: Label,
    /// The node to which the list belongs.
    owner: Position,
    takes: PartContent,
    lead: &'c [Lowered],
    /// With the separators between them, where those are tokens.
    members: &'c [Lowered],
    tail: &'c [Lowered],
    /// The offset at which a further member would be written.
    end: u32,
    is_template: bool,
}

impl<'c> StatedSet<'c> {
    fn of(
        builder: &ReadingBuilder<'_>,
        set: &'static MemberSet,
        list: &Lowered,
        children: &'c [Lowered],
        is_template: bool,
    ) -> Self {
        let position_of = |token: &Option<String>| {
            let label = builder.find(Sort::Token, token.as_ref()?)?;
            children.iter().position(|child| child.label == label)
        };
        let (before_tail, tail) =
            children.split_at(position_of(&set.until).unwrap_or(children.len()));
        let is_in_lead = |child: &&Lowered| {
            if set.keyed.is_empty() {
                child.label.is_token()
            } else {
                child.provenance != Provenance::Stated || !builder.is_listed(child.node, &set.keyed)
            }
        };
        let lead_length = match position_of(&set.after) {
            Some(last) => last + 1,
            None => before_tail.iter().take_while(is_in_lead).count(),
        };
        let (lead, members) = before_tail.split_at(lead_length.min(before_tail.len()));
        let owner = builder.parent(list.node);
        let end = before_tail
            .last()
            .map_or(list.span.start + 1, |last| last.span.end);
        let mut header = String::new();
        if set.has_header {
            let header_span = Span {
                start: lead
                    .first()
                    .map_or(builder.syntax.tree.span(owner).start, |first| {
                        first.span.start
                    }),
                end: lead.last().map_or(list.span.start, |last| last.span.end),
            };
            header = header_span
                .of(&builder.draft.text)
                .split_whitespace()
                .collect();
        }
        Self {
            set,
            label: list.label,
            owner,
            takes: content_of(set, header),
            lead,
            members,
            tail,
            end,
            is_template,
        }
    }

    /// An empty list stays empty, and one of holes alone says all that there is to say.
    fn is_open(&self, builder: &ReadingBuilder<'_>, list: &Lowered) -> bool {
        let is_stated = |member: &&Lowered| member.provenance == Provenance::Stated;
        if let Some(only) = &self.set.only {
            let mut stated = self.members.iter().filter(is_stated);
            let has_hole = only.is_empty() && !self.members.is_empty();
            if has_hole || !stated.all(|member| builder.is_listed(member.node, only)) {
                return false;
            }
        }
        let is_whole = matches!(self.members, [only] if only.is_one())
            && builder.is_listed(list.node, &builder.profile.pattern.wholes);
        let names_member = self
            .members
            .iter()
            .any(|member| !member.is_many() && !member.label.is_token());
        let ends_in_many = self
            .members
            .last()
            .or(self.lead.last())
            .is_some_and(Lowered::is_many);
        !is_whole
            && (names_member || (self.set.may_be_empty && (!ends_in_many || self.is_template)))
    }

    fn in_order(&self, builder: &mut ReadingBuilder<'_>) -> Option<TermId> {
        let mut terms = terms_of(self.lead);
        if self.set.keeps_separators {
            terms.extend(self.between_separators(builder)?);
        } else {
            terms.extend(self.side_by_side(builder));
        }
        terms.extend(terms_of(self.tail));
        Some(builder.node(self.label, terms))
    }

    /// A `$$$` takes the other members next to it, so no part stands there.
    fn side_by_side(&self, builder: &mut ReadingBuilder<'_>) -> Vec<TermId> {
        let mut terms = Vec::new();
        let mut follows_many = self.lead.last().is_some_and(Lowered::is_many);
        for member in self.members {
            if !follows_many && !member.is_many() {
                terms.push(self.others(builder, member.span.start));
            }
            terms.push(member.term);
            follows_many = member.is_many();
        }
        if !follows_many || self.is_template {
            terms.push(self.others(builder, self.end));
        }
        terms
    }

    fn others(&self, builder: &mut ReadingBuilder<'_>, offset: u32) -> TermId {
        let part = self.part(builder, offset);
        // The binder passes a long body faster as one run.
        if self.set.separator.is_empty() {
            let any_run = builder.pattern.add(Term::Many(None));
            return builder.pattern.add(Term::Unsaid(part, any_run));
        }
        // A `$$$` in the lead also stands for what the language allows of that after a keyed member.
        let follows_member = self
            .members
            .first()
            .is_some_and(|first| first.span.start < offset);
        if follows_member && self.lead.iter().any(Lowered::is_many) {
            return builder.repeated(part, &ChildLabels::default());
        }
        builder.repeated(part, &self.keyed_labels(builder))
    }

    /// A member may be several nodes here, so the others end and begin at separators.
    fn between_separators(&self, builder: &mut ReadingBuilder<'_>) -> Option<Vec<TermId>> {
        let mut terms = builder.emptied(self.members)?;
        let separator = builder.find(Sort::Token, self.set.separator.trim())?;
        let separator = builder.pattern.leaf(separator);
        let any_run = builder.pattern.add(Term::Many(None));
        for (index, nodes) in self.separated(builder).into_iter().enumerate() {
            if index > 0 {
                terms.push(separator);
            }
            let part = self.part(builder, nodes[0].span.start);
            let others = builder.pattern.add(Term::Unsaid(part, any_run));
            let earlier = builder.sequence(vec![others, separator]);
            terms.push(builder.or_nothing(earlier));
            terms.extend(terms_of(nodes));
            builder.notes.gap(nodes[nodes.len() - 1].span.end);
        }
        let part = self.part(builder, self.end);
        let others = builder.pattern.add(Term::Unsaid(part, any_run));
        let later = builder.sequence(vec![separator, others]);
        terms.push(builder.or_nothing(later));
        Some(terms)
    }

    /// The nodes of each member that is more than a `$$$`.
    fn separated(&self, builder: &ReadingBuilder<'_>) -> Vec<&'c [Lowered]> {
        let mut all: Vec<_> = if self.set.keeps_separators {
            let separator = builder.find(Sort::Token, self.set.separator.trim());
            self.members
                .split(|node| Some(node.label) == separator)
                .collect()
        } else {
            self.members.chunks(1).collect()
        };
        all.retain(|nodes| !nodes.iter().all(Lowered::is_many));
        all
    }

    fn in_any_order(&self, builder: &mut ReadingBuilder<'_>) -> Option<TermId> {
        let members = self.separated(builder);
        if members.len() < 2 || !self.tail.is_empty() {
            return None;
        }
        let mut terms = terms_of(self.lead);
        if !self.set.keyed.is_empty() {
            let nothing = builder.pattern.add(Term::Nothing(None));
            let keyed = Guard::Labelled(self.keyed_labels(builder).0);
            terms.push(builder.guarded(keyed, nothing));
        }
        terms.extend(builder.emptied(self.members)?);
        let lead = terms.len();
        for nodes in members {
            let [member] = nodes else {
                return None;
            };
            builder.notes.gaps_around(member.span);
            terms.push(member.term);
        }
        builder.notes.is_reordered = true;
        let freedom = Freedom::Member(&self.set.verb);
        let rest = builder.loose_part(freedom, PartContent::Immovable, self.owner, self.end);
        let reordered = builder.pattern.add(Term::Unordered {
            label: self.label,
            terms,
            lead,
            rest,
        });
        Some(builder.immovable(Freedom::Order, self.members[0].node, reordered))
    }

    fn keyed_labels(&self, builder: &ReadingBuilder<'_>) -> ChildLabels {
        let keyed = self.set.keyed.iter();
        ChildLabels(
            keyed
                .filter_map(|label| builder.find(Sort::Kind, label))
                .collect(),
        )
    }

    fn part(&self, builder: &mut ReadingBuilder<'_>, offset: u32) -> PartId {
        let freedom = Freedom::Member(&self.set.verb);
        let part = builder.loose_part(freedom, self.takes.clone(), self.owner, offset);
        let stated = self
            .lead
            .iter()
            .chain(self.members)
            .filter(|node| !node.label.is_token());
        let members = stated
            .map(|node| builder.draft.span_in_snippet(node.span))
            .collect();
        builder.parts[part.0].members = members;
        builder.parts[part.0].owner.clone_from(&self.set.label);
        part
    }
}
