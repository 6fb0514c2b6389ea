//! What each term does to an alignment. This recurses on the pattern, whose depth is limited, and
//! never on the code.

use super::aligner::{Aligner, Leniency};
use super::alignment::{Alignment, LeastCosts, merge};
use super::measures::is_spelling;
use super::sizes::spells_parent;
use crate::tree::{GuardId, Label, Position, Term, TermId};

/// An alignment with some of the members of an unordered term.
struct MemberAlignment {
    alignment: Alignment,
    /// The children that those members have taken, in order.
    taken: Vec<Position>,
}

impl Aligner<'_> {
    /// Appends to `ends` each alignment within the tolerance that continues `start` with `term`.
    pub fn apply(
        &mut self,
        term: TermId,
        start: Alignment,
        leniency: Leniency,
        ends: &mut Vec<Alignment>,
    ) {
        self.steps += 1;
        if self.is_exhausted() {
            return;
        }
        let pattern = self.pattern;
        match pattern[term] {
            Term::Node { label, .. } => self.node(term, label, start, leniency, ends),
            Term::Unordered { label, .. } => self.unordered(term, label, start, leniency, ends),
            // `Prepared::new` refuses a pattern with such a term.
            Term::Holding { .. } => {}
            Term::One(_) => self.one(term, start, leniency, ends),
            Term::Many(_) => ends.extend(self.many(term, &[start], leniency)),
            Term::Nothing(_) => self.fill_hole(term, start, start.at, leniency, ends),
            Term::Sequence(ref terms) => ends.extend(self.sequence(terms, vec![start], leniency)),
            Term::Choice(ref ways) => {
                for &way in ways {
                    self.apply(way, start, leniency, ends);
                }
            }
            Term::Repeat(inner) => ends.extend(self.repeat(inner, start, leniency)),
            Term::Unsaid(_, inner) => self.apply(inner, start, Leniency::Exact, ends),
            Term::Guarded(guard, inner) => self.guarded(guard, inner, start, leniency, ends),
        }
        // Only a single node can be missing. Any other term is missing by way of its operands.
        if pattern[term].is_one_node() && leniency != Leniency::Exact {
            ends.extend(self.missing(term, start));
        }
    }

    fn one(
        &mut self,
        term: TermId,
        start: Alignment,
        leniency: Leniency,
        ends: &mut Vec<Alignment>,
    ) {
        let tree = self.subject.tree;
        if !tree.is_node(start.at) || leniency == Leniency::Refused {
            return;
        }
        let end = tree.after(start.at);
        if !tree.label(start.at).is_token() {
            self.fill_hole(term, start, end, leniency, ends);
        } else if leniency == Leniency::Edits
            && let Some(relabelled) = self.relabelled(term, start)
        {
            ends.push(relabelled.to(end));
        }
    }

    fn guarded(
        &mut self,
        guard: GuardId,
        inner: TermId,
        start: Alignment,
        leniency: Leniency,
        ends: &mut Vec<Alignment>,
    ) {
        let tree = self.subject.tree;
        let at = start.at;
        let holds = tree.is_node(at) && (self.subject.guard)(guard, at);
        if holds && self.subject.synonyms.contains(&(guard, tree.label(at))) {
            ends.push(start.to(tree.after(at)));
        } else if holds {
            self.apply(inner, start, leniency, ends);
        } else if leniency != Leniency::Exact {
            self.apply(inner, start, Leniency::Refused, ends);
        }
    }

    fn node(
        &mut self,
        term: TermId,
        label: Label,
        start: Alignment,
        leniency: Leniency,
        ends: &mut Vec<Alignment>,
    ) {
        let tree = self.subject.tree;
        let node = start.at;
        let mut children = self.pattern[term].operands();
        if tree.label(node) == label && leniency != Leniency::Refused {
            let inside = start.to(node.next());
            ends.extend(self.children(children, inside, tree.jump(node), leniency));
            return;
        }

        let is_stated = self.prepared.measures[term.index()].is_stated;
        if !tree.is_node(node) || !is_stated || leniency == Leniency::Exact {
            return;
        }
        let Some(relabelled) = self.relabelled(term, start) else {
            return;
        };
        // On either side, a leaf that spells its parent is relabelled with it.
        let bar = tree.jump(node);
        let is_one_word = tree.rank(node) == 1 && spells_parent(tree.label(node.next()));
        let inside = relabelled.to(if is_one_word { bar } else { node.next() });
        if is_spelling(self.pattern, children) {
            children = &[];
        }
        ends.extend(self.children(children, inside, bar, Leniency::Edits));
    }

    /// Aligns `terms` with the siblings from `inside` up to `bar`, and then passes the bar.
    fn children(
        &mut self,
        terms: &[TermId],
        inside: Alignment,
        bar: Position,
        leniency: Leniency,
    ) -> Vec<Alignment> {
        let tree = self.subject.tree;
        let is_block = self.prepared.tolerance.block && leniency == Leniency::Edits;
        let mut alignments = vec![inside];
        if is_block {
            for child in tree.siblings(inside.at..bar) {
                alignments.push(inside.to(tree.after(child)));
            }
        }
        alignments = self.with_extras(alignments, leniency);
        alignments = self.sequence(terms, alignments, leniency);
        alignments = self.with_extras(alignments, leniency);
        if !is_block {
            alignments.retain(|alignment| alignment.at == bar);
        }
        for alignment in &mut alignments {
            alignment.at = bar.next();
        }
        merge(&mut alignments);
        alignments
    }

    fn sequence(
        &mut self,
        terms: &[TermId],
        mut alignments: Vec<Alignment>,
        leniency: Leniency,
    ) -> Vec<Alignment> {
        // An element and its comma are missing in one edit. These alignments lack such a pair, of
        // which the present term is the second, so they pass that term.
        let mut skipping = Vec::new();
        for (index, &term) in terms.iter().enumerate() {
            if alignments.is_empty() && skipping.is_empty() {
                break;
            }
            if index > 0 {
                alignments = self.with_extras(alignments, leniency);
            }
            let mut next = self.apply_to_all(term, &alignments, leniency);
            next.append(&mut skipping);
            if leniency != Leniency::Exact
                && let Some(&following) = terms.get(index + 1)
                && let Some(element) = self.element_of_pair(term, following)
            {
                for &alignment in &alignments {
                    skipping.extend(self.missing(element, alignment));
                }
            }
            merge(&mut next);
            alignments = next;
        }
        alignments
    }

    fn apply_to_all(
        &mut self,
        term: TermId,
        starts: &[Alignment],
        leniency: Leniency,
    ) -> Vec<Alignment> {
        // A run takes all starts at once, so that it passes each sibling once and not once for each.
        if let Term::Many(_) = self.pattern[term] {
            return self.many(term, starts, leniency);
        }
        let mut ends = Vec::new();
        for &start in starts {
            self.apply(term, start, leniency, &mut ends);
        }
        ends
    }

    /// If exactly one of the two terms is a comma, the other.
    fn element_of_pair(&self, first: TermId, second: TermId) -> Option<TermId> {
        if self.is_comma_term(first) == self.is_comma_term(second) {
            None
        } else if self.is_comma_term(first) {
            Some(second)
        } else {
            Some(first)
        }
    }

    fn is_comma_term(&self, term: TermId) -> bool {
        let label = self.pattern.leaf_label(term);
        label.is_some_and(|label| self.is_comma(label))
    }

    fn repeat(&mut self, inner: TermId, start: Alignment, leniency: Leniency) -> Vec<Alignment> {
        let mut least = LeastCosts::new();
        // The list is also the queue: a new alignment may go round again in its turn.
        let mut all = vec![start];
        let mut index = 0;
        while let Some(&alignment) = all.get(index) {
            index += 1;
            let mut once_more = Vec::new();
            self.apply(inner, alignment, Leniency::Exact, &mut once_more);
            for next in self.with_extras(once_more, leniency) {
                if least.lower(next.prospect(), next.cost) {
                    all.push(next);
                }
            }
        }
        all
    }

    /// Each member takes a child of its own, or is missing. The node itself is never relabelled.
    fn unordered(
        &mut self,
        term: TermId,
        label: Label,
        start: Alignment,
        leniency: Leniency,
        ends: &mut Vec<Alignment>,
    ) {
        let tree = self.subject.tree;
        let node = start.at;
        if tree.label(node) != label || leniency == Leniency::Refused {
            return;
        }
        let mut ways = vec![MemberAlignment {
            alignment: start,
            taken: Vec::new(),
        }];
        for &member in self.pattern[term].operands() {
            ways = self.place_member(member, node, ways, leniency);
        }
        for way in ways {
            ends.push(way.alignment.to(tree.after(node)));
        }
    }

    /// Continues each way by giving `member` each free child of `node` in turn, and then none.
    fn place_member(
        &mut self,
        member: TermId,
        node: Position,
        ways: Vec<MemberAlignment>,
        leniency: Leniency,
    ) -> Vec<MemberAlignment> {
        let tree = self.subject.tree;
        let mut next = Vec::new();
        let mut ends = Vec::new();
        for way in ways {
            for child in tree.children(node) {
                if way.taken.contains(&child) {
                    continue;
                }
                self.apply(member, way.alignment.to(child), leniency, &mut ends);
                let mut taken = [&way.taken[..], &[child]].concat();
                taken.sort_unstable();
                // An alignment that has not moved lacks the member, which is dealt with below.
                for alignment in ends.drain(..).filter(|end| end.at > child) {
                    let taken = taken.clone();
                    next.push(MemberAlignment { alignment, taken });
                }
            }
            let at_bar = way.alignment.to(tree.jump(node));
            if let Some(alignment) = self.missing(member, at_bar)
                && leniency != Leniency::Exact
            {
                next.push(MemberAlignment { alignment, ..way });
            }
        }
        let mut least = LeastCosts::new();
        next.retain(|way| {
            let key = (way.alignment.environment, way.taken.clone());
            least.lower(key, way.alignment.cost)
        });
        next
    }
}
