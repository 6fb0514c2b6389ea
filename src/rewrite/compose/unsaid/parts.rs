//! Finding the part of the template that takes over from a part of the pattern.

use std::cmp::Reverse;

use super::alternatives::AlternativeMove;
use super::words::{callee, is_word, words};
use crate::language::Role;
use crate::pattern::{Part, PartContent, Reading};
use crate::rewrite::template::Template;
use crate::rewrite::text::OriginalFile;
use crate::tree::Span;

pub struct PartMatcher<'a> {
    pub file: &'a OriginalFile<'a>,
    pub reading: &'a Reading,
    pub template: &'a Template,
}

/// How much a node of the template is like one of the pattern. The first field counts most.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Closeness {
    has_same_callee: bool,
    shared_words_per_mille: usize,
}

/// The owner of a set in a pattern or a template.
struct WrittenSet<'t> {
    node: Span,
    /// The last word before its members.
    head: Option<&'t str>,
    /// The words before the node, and those after it.
    around: [Vec<&'t str>; 2],
}

impl<'a> PartMatcher<'a> {
    /// The part of the template for the code that `part` of the pattern took.
    pub fn place_for(&self, part: &Part) -> Option<&'a Part> {
        let places = self.places_for(part);
        // Repeated clauses have a place before each one that is stated, and one at the end.
        let is_in_same_node = |other: &&Part| are_alike(other, part) && other.node == part.node;
        let own: Vec<_> = self.reading.parts.iter().filter(is_in_same_node).collect();
        if let Some(index) = own.iter().position(|&other| other == part)
            && index + 1 < own.len()
            && let Some(&place) = places.get(index)
        {
            return Some(place);
        }
        places.last().copied()
    }

    fn places_for(&self, part: &Part) -> Vec<&'a Part> {
        let dialect = self.file.dialect;
        let counterpart = match part.takes {
            PartContent::Members { .. } => self.counterpart_of_set(part),
            _ if part.freedom.is_some() && self.template_has_more(part) => None,
            _ => self.counterpart(part),
        };
        let old = part.node.of(&self.reading.snippet);
        let mut places = Vec::new();
        for place in self.template.parts_for(self.reading) {
            let fits = match counterpart {
                Some(node) => are_alike(place, part) && place.node == node,
                None => self.fits_across_kinds(part, place),
            };
            let new = place.node.of(&self.template.text);
            if fits
                && dialect.can_take_over_unsaid(&part.owner, old, new)
                && self.keeps_meaning(part, place)
            {
                places.push(place);
            }
        }
        places
    }

    fn keeps_meaning(&self, part: &Part, place: &Part) -> bool {
        let roles = &self.file.profile.roles;
        let label = part.takes.label().unwrap_or_default();
        if !roles.includes(Role::Alternative, label) {
            return true;
        }
        let alternative = AlternativeMove {
            file: self.file,
            reading: self.reading,
            template: self.template,
            from: part.node,
            to: place.node,
        };
        let old_count = nodes_with_part_like(&self.reading.parts, part).len();
        let new_count = nodes_with_part_like(self.template.parts_for(self.reading), part).len();
        alternative.keeps_meaning(new_count > old_count)
    }

    /// A modifier may go from one kind of declaration to another, but only from the whole pattern to
    /// the whole template.
    fn fits_across_kinds(&self, part: &Part, place: &Part) -> bool {
        place.takes == part.takes
            && part.freedom.is_none()
            && place.owner != part.owner
            && self.is_whole(part.node, &self.reading.snippet)
            && self.is_whole(place.node, &self.template.text)
    }

    fn is_whole(&self, node: Span, text: &str) -> bool {
        let lexicon = self.file.lexicon;
        words(node.of(text), lexicon).len() == words(text, lexicon).len()
    }

    fn template_has_more(&self, part: &Part) -> bool {
        let in_template = nodes_with_part_like(self.template.parts_for(self.reading), part);
        in_template.len() > nodes_with_part_like(&self.reading.parts, part).len()
    }

    /// The other members of a set stay with the name that heads it. They follow a new name only if
    /// there is no other set that they could belong to, and the code around it stays.
    fn counterpart_of_set(&self, part: &Part) -> Option<Span> {
        let old = self.sets_like(part, &self.reading.parts, &self.reading.snippet);
        let new = self.sets_like(
            part,
            self.template.parts_for(self.reading),
            &self.template.text,
        );
        let own = old.iter().find(|set| set.node == part.node)?;
        let has_same_head = |set: &&WrittenSet<'_>| set.head == own.head;
        let namesakes: Vec<_> = new.iter().filter(has_same_head).collect();
        if let [only] = namesakes[..]
            && old.iter().filter(has_same_head).count() == 1
        {
            return Some(only.node);
        }
        let ([_], [renamed]) = (&old[..], &new[..]) else {
            return None;
        };
        let keeps_old_head = own
            .head
            .is_some_and(|head| self.template_words(renamed.node).contains(&head));
        (renamed.around == own.around && !keeps_old_head).then_some(renamed.node)
    }

    fn sets_like<'t>(&self, model: &Part, parts: &[Part], text: &'t str) -> Vec<WrittenSet<'t>> {
        let lexicon = self.file.lexicon;
        let mut sets: Vec<WrittenSet<'t>> = Vec::new();
        for part in parts.iter().filter(|part| are_alike(part, model)) {
            if sets.iter().any(|set| set.node == part.node) {
                continue;
            }
            let end = part
                .members
                .first()
                .map_or(part.offset, |first| first.start);
            let before_members = words(Span { end, ..part.node }.of(text), lexicon);
            let outside = [
                Span {
                    start: 0,
                    end: part.node.start,
                },
                Span::new(part.node.end as usize, text.len()),
            ];
            sets.push(WrittenSet {
                node: part.node,
                head: before_members
                    .into_iter()
                    .rfind(|word| is_word(word, lexicon)),
                around: outside.map(|span| words(span.of(text), lexicon)),
            });
        }
        sets
    }

    /// The node of the template that takes over from the pattern's node with this part.
    ///
    /// Nodes with the same text are paired first. If pattern and template have equally many left,
    /// those are paired in order. If the template has more, one must be clearly closest. If it has
    /// fewer, none takes over: an `else` must not move to another `if`.
    fn counterpart(&self, part: &Part) -> Option<Span> {
        let mut candidates = nodes_with_part_like(self.template.parts_for(self.reading), part);
        let mut unpaired = Vec::new();
        for node in nodes_with_part_like(&self.reading.parts, part) {
            let wanted = self.pattern_words(node);
            let reads_the_same = |&other: &Span| self.template_words(other) == wanted;
            let Some(index) = candidates.iter().position(reads_the_same) else {
                unpaired.push(node);
                continue;
            };
            let same = candidates.remove(index);
            if node == part.node {
                return Some(same);
            }
        }
        if candidates.len() > unpaired.len() {
            return self.clearly_closest(part.node, candidates);
        }
        if candidates.len() < unpaired.len() {
            return None;
        }
        let index = unpaired.iter().position(|&node| node == part.node)?;
        Some(candidates[index])
    }

    fn clearly_closest(&self, node: Span, mut candidates: Vec<Span>) -> Option<Span> {
        let wanted = self.pattern_words(node);
        candidates.sort_by_key(|&other| Reverse(self.closeness(&wanted, other)));
        let [best, second, ..] = candidates[..] else {
            return None;
        };
        (self.closeness(&wanted, best) > self.closeness(&wanted, second)).then_some(best)
    }

    fn closeness(&self, wanted: &[&str], candidate: Span) -> Closeness {
        let lexicon = self.file.lexicon;
        let offered = self.template_words(candidate);
        let shared = wanted.iter().filter(|word| offered.contains(word)).count();
        let longest = wanted.len().max(offered.len()).max(1);
        Closeness {
            has_same_callee: callee(&offered, lexicon) == callee(wanted, lexicon),
            shared_words_per_mille: 1000 * shared / longest,
        }
    }

    fn pattern_words(&self, node: Span) -> Vec<&'a str> {
        words(node.of(&self.reading.snippet), self.file.lexicon)
    }

    fn template_words(&self, node: Span) -> Vec<&'a str> {
        words(node.of(&self.template.text), self.file.lexicon)
    }
}

fn are_alike(one: &Part, other: &Part) -> bool {
    one.takes == other.takes && one.owner == other.owner
}

/// The nodes that have a part like `model`, in order, with outer ones first.
fn nodes_with_part_like(parts: &[Part], model: &Part) -> Vec<Span> {
    let alike = parts.iter().filter(|part| are_alike(part, model));
    let mut nodes: Vec<_> = alike.map(|part| part.node).collect();
    nodes.sort_by_key(|node| (node.start, Reverse(node.end)));
    nodes.dedup();
    nodes
}
