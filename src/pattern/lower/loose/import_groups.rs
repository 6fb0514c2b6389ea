//! An imported path whose segments may be spread over groups: `a::b::c` is also `a::{b::{c, d}, e}`.

use crate::language::profile::ImportGroups;
use crate::pattern::lower::builder::ReadingBuilder;
use crate::pattern::lower::lowered::{Lowered, Segment, terms_of};
use crate::pattern::part::{Freedom, PartContent};
use crate::tree::{Label, PartId, Sort, Term, TermId};

/// The ways to split a path grow with the square of its length.
const MOST_SEGMENTS: usize = 12;

/// How many groups that the snippet does not mention may stand around its path.
const MOST_OUTER_GROUPS: usize = 3;

pub fn allow_groups(builder: &mut ReadingBuilder<'_>, node: &mut Lowered, children: &[Lowered]) {
    let Some(groups) = &builder.profile.loose.import_groups else {
        return;
    };
    let is_path = builder.syntax.name(node.node) == builder.profile.names.path;
    if is_path
        && let [qualifier, _, last] = children
        && !qualifier.is_many()
        && !last.is_many()
    {
        node.segments = segments_of(qualifier);
        node.segments.extend(segments_of(last));
        node.segments.truncate(MOST_SEGMENTS + 1);
    }
    if builder.syntax.name(builder.parent(node.node)) != groups.statement {
        return;
    }
    let (segments, ending) = match children {
        _ if is_path => (node.segments.clone(), None),
        [] if node.label.sort() == Sort::Word => (segments_of(node), None),
        [path, rest @ ..] if !path.label.is_token() && !rest.is_empty() => {
            (segments_of(path), Some((node.label, terms_of(rest))))
        }
        _ => return,
    };
    if segments.is_empty() || segments.len() > MOST_SEGMENTS {
        return;
    }
    let freedom = Freedom::Member("imports");
    let others = builder.loose_part(freedom, PartContent::Immovable, node.node, node.span.start);
    if let Some(splitter) = PathSplitter::new(builder, groups, others) {
        let grouped = splitter.in_groups(builder, &segments, ending.as_ref());
        builder.notes.float(node.span);
        for segment in segments {
            builder.notes.gaps_around(segment.span);
        }
        // A group may open before the star of a wildcard too.
        if let Some(last) = children.last() {
            builder.notes.gaps_around(last.span);
        }
        node.term = builder.either(node.term, grouped);
    }
}

fn segments_of(node: &Lowered) -> Vec<Segment> {
    if !node.segments.is_empty() {
        return node.segments.clone();
    }
    vec![Segment {
        term: node.term,
        span: node.span,
    }]
}

/// The label of a node that begins with the path, as a wildcard does, and its other children.
type Ending = (Label, Vec<TermId>);

struct PathSplitter {
    path: Label,
    group: Label,
    list: Label,
    renamed: Label,
    joiner: TermId,
    itself: TermId,
    /// Any start that a group shares, as code that no rewrite carries.
    outer_path: TermId,
    /// The same for a new name.
    new_name: TermId,
    /// The keyword before a new name.
    rename: TermId,
    others: PartId,
}

impl PathSplitter {
    fn new(
        builder: &mut ReadingBuilder<'_>,
        groups: &ImportGroups,
        others: PartId,
    ) -> Option<Self> {
        let names = &builder.profile.names;
        let joiner = builder.find(Sort::Token, names.joiner.as_ref()?)?;
        let rename = builder.find(Sort::Token, names.rename.as_ref()?)?;
        let itself = builder.find(Sort::Word, &groups.itself)?;
        let any = builder.pattern.add(Term::One(None));
        let mut unsaid = |freedom| {
            let mut part = builder.parts[others.0].clone();
            part.freedom = Some(freedom);
            builder.parts.push(part);
            let id = PartId(builder.parts.len() - 1);
            builder.pattern.add(Term::Unsaid(id, any))
        };
        let outer_path = unsaid(Freedom::Qualifier);
        let new_name = unsaid(Freedom::Detail);
        Some(Self {
            path: builder.find(Sort::Kind, &names.path)?,
            group: builder.find(Sort::Kind, &groups.group)?,
            list: builder.find(Sort::Kind, &groups.list)?,
            renamed: builder.find(Sort::Kind, &groups.renamed)?,
            joiner: builder.pattern.leaf(joiner),
            itself: builder.pattern.leaf(itself),
            outer_path,
            new_name,
            rename: builder.pattern.leaf(rename),
            others,
        })
    }

    /// Every way to write the path with at least one group.
    fn in_groups(
        &self,
        builder: &mut ReadingBuilder<'_>,
        segments: &[Segment],
        ending: Option<&Ending>,
    ) -> TermId {
        // By the index of a segment, the lists that import the rest of the path from there.
        let mut lists = vec![None; segments.len() + 1];
        let nothing_more = match ending {
            None => self.or_renamed(builder, self.itself),
            Some((label, rest)) => {
                let after_itself = builder.node(*label, [&[self.itself], &rest[..]].concat());
                let without_joiner = builder.node(*label, rest[1..].to_vec());
                builder.either(after_itself, without_joiner)
            }
        };
        lists[segments.len()] = Some(self.list_with(builder, nothing_more));
        let mut grouped = Vec::new();
        for start in (0..segments.len()).rev() {
            grouped.clear();
            let mut path = segments[start].term;
            for (end, list) in lists.iter().enumerate().skip(start + 1) {
                if let Some(list) = *list {
                    grouped.push(builder.node(self.group, vec![path, self.joiner, list]));
                }
                if let Some(next) = segments.get(end) {
                    path = builder.node(self.path, vec![path, self.joiner, next.term]);
                }
            }
            let whole = match ending {
                Some((label, rest)) => builder.node(*label, [&[path], &rest[..]].concat()),
                None => self.or_renamed(builder, path),
            };
            let any_way = builder
                .pattern
                .add(Term::Choice([&[whole], &grouped[..]].concat()));
            lists[start] = Some(self.list_with(builder, any_way));
        }
        let mut list = lists[0];
        grouped.extend(list);
        for _ in 0..MOST_OUTER_GROUPS {
            let children = [self.outer_path, self.joiner]
                .into_iter()
                .chain(list)
                .collect();
            let outer = builder.node(self.group, children);
            grouped.push(outer);
            list = Some(self.list_with(builder, outer));
        }
        builder.pattern.add(Term::Choice(grouped))
    }

    fn or_renamed(&self, builder: &mut ReadingBuilder<'_>, path: TermId) -> TermId {
        let renamed = builder.node(self.renamed, vec![path, self.rename, self.new_name]);
        builder.either(path, renamed)
    }

    fn list_with(&self, builder: &mut ReadingBuilder<'_>, member: TermId) -> TermId {
        builder.pattern.add(Term::Unordered {
            label: self.list,
            terms: vec![member],
            lead: 0,
            rest: self.others,
        })
    }
}
