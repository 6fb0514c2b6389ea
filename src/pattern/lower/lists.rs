//! Lists whose shape depends on how much a hole in them stands for.

use super::{Lowered, Lowering, Source};
use crate::pattern::Guard;
use crate::tree::{Position, Term, TermId};

impl Lowering<'_> {
    /// The children's terms. Where commas are kept, an empty `$$$` takes one with it.
    pub(super) fn list(&mut self, node: Position, children: &[Lowered]) -> Vec<TermId> {
        if !self
            .profile
            .pattern
            .comma_lists
            .iter()
            .any(|list| list == self.syntax.name(node))
        {
            return children.iter().map(|child| child.term).collect();
        }
        let syntax = self.syntax;
        let is_comma = |child: &Lowered| child.label.is_token() && syntax.text(child.node) == ",";
        let (mut terms, mut rest, mut only_runs_so_far) = (Vec::new(), children, true);
        while let [first, later @ ..] = rest {
            let (run, pair) = match later {
                [comma, ..] if only_runs_so_far && first.is_many() && is_comma(comma) => {
                    (first, comma)
                }
                [run, after @ ..]
                    if is_comma(first) && run.is_many() && after.first().is_none_or(is_comma) =>
                {
                    (run, run)
                }
                _ => {
                    terms.push(first.term);
                    (rest, only_runs_so_far) = (later, false);
                    continue;
                }
            };
            let ways = vec![
                self.nothing(run),
                self.pattern
                    .add(Term::Sequence(vec![first.term, pair.term])),
            ];
            terms.push(self.pattern.add(Term::Choice(ways)));
            rest = &later[1..];
        }
        terms
    }

    /// The list itself, or what else the same holes could make of the same text.
    pub(super) fn list_variants(
        &mut self,
        node: Position,
        children: &[Lowered],
        plain: TermId,
        terms: &[TermId],
    ) -> TermId {
        let (Some(first), Some(last)) = (children.first(), children.last()) else {
            return plain;
        };
        let (profile, name) = (&self.profile.pattern, self.syntax.name(node));
        let has_no_brackets = self.syntax.tree.span(node) == first.span.to(last.span);
        match (children, first.source) {
            // A list without brackets is absent when it is empty.
            _ if children.iter().all(Lowered::is_many)
                && has_no_brackets
                && self.placement.roots != [node] =>
            {
                let empties = children.iter().map(|child| self.nothing(child)).collect();
                let absent = self.pattern.add(Term::Sequence(empties));
                self.pattern.add(Term::Choice(vec![plain, absent]))
            }
            _ if children.iter().all(Lowered::is_many) => {
                let alike = profile
                    .lookalikes
                    .iter()
                    .filter(|group| group.iter().any(|label| label == name))
                    .flatten();
                self.also_as(plain, alike.filter(|label| *label != name), terms)
            }
            ([_], Source::One(_))
                if has_no_brackets && profile.wholes.iter().any(|whole| whole == name) =>
            {
                let single = self.pattern.add(Term::Node {
                    label: self.syntax.tree.label(node),
                    children: vec![first.term],
                });
                let whole = self.guarded(Guard::Is(self.syntax.origin(node).kind()), first.term);
                self.pattern.add(Term::Choice(vec![single, whole]))
            }
            _ => plain,
        }
    }

    fn nothing(&mut self, run: &Lowered) -> TermId {
        self.pattern.add(Term::Nothing(match run.source {
            Source::Many(hole) => hole,
            _ => None,
        }))
    }
}
