//! Qualified names. Each prefix of `a.b.c` may be written as its last segment alone, which is the
//! pattern expansion of Lahoda and Žďárek's section 3; a guard then asks the file's imports.

use super::{Lowered, Lowering, Source};
use crate::pattern::{Guard, Part};
use crate::tree::{Position, Sort, Span, Term, TermId};

/// Real names are far shorter. The limit keeps the guards of an endless chain linear.
const SEGMENT_LIMIT: usize = 32;

impl Lowering<'_> {
    /// Lets a qualified name, or the head of one, also be a name that is imported.
    pub(super) fn allow_import(&mut self, mut name: Lowered, children: &[Lowered]) -> Lowered {
        let (syntax, profile) = (self.syntax, &self.profile.names);
        let text = syntax.text(name.node);
        if self.exact {
            return name;
        }
        let last = match (name.label.sort(), children) {
            (Sort::Word, _)
                if text.starts_with(|c: char| c.is_alphabetic() || c == '_')
                    && !syntax.origin(name.node).is_string() =>
            {
                if !profile.never_imported.iter().any(|never| never == text)
                    && !text.ends_with('\'')
                {
                    name.path = vec![text.to_owned()];
                }
                let parent = self.parent(name.node);
                let is_head = syntax.name(parent) == profile.path
                    && parent.next() == name.node
                    && self.placement.roots != [name.node];
                if !(profile.rename.is_some() && is_head) || name.path.is_empty() {
                    return name;
                }
                name.clone()
            }
            (Sort::Kind, [qualifier, between @ .., last])
                if text == profile.path
                    && between.len() == usize::from(profile.joiner.is_some()) =>
            {
                name.path = self.extended(qualifier, last);
                last.clone()
            }
            _ => return name,
        };
        if !name.path.is_empty() {
            self.needs
                .qualified(name.span, &name.path, last.span, profile);
            let imported = self.imported(name.span, &last, name.path.clone(), false);
            name.term = self.pattern.add(Term::Choice(vec![name.term, imported]));
        }
        name
    }

    /// The same for a call whose receiver and name are separate children, followed by the arguments.
    pub(super) fn allow_imported_callee(
        &mut self,
        node: Position,
        children: &[Lowered],
        terms: &mut Vec<TermId>,
    ) {
        let profile = &self.profile.names;
        let [receiver, name, _arguments] = children else {
            return;
        };
        let path = if profile.call.as_deref() == Some(self.syntax.name(node)) {
            self.extended(receiver, name)
        } else {
            Vec::new()
        };
        if !path.is_empty() {
            self.needs
                .qualified(receiver.span.to(name.span), &path, name.span, profile);
            let qualified = Term::Sequence(terms.drain(..terms.len() - 1).collect());
            let ways = vec![
                self.pattern.add(qualified),
                self.imported(receiver.span.to(name.span), name, path, true),
            ];
            terms.insert(0, self.pattern.add(Term::Choice(ways)));
        }
    }

    fn extended(&self, qualifier: &Lowered, last: &Lowered) -> Vec<String> {
        let both_are_names =
            !qualifier.path.is_empty() && last.source == Source::Stated && last.path.len() == 1;
        if both_are_names && qualifier.path.len() < SEGMENT_LIMIT {
            [&qualifier.path[..], &last.path].concat()
        } else {
            Vec::new()
        }
    }

    fn imported(
        &mut self,
        whole: Span,
        last: &Lowered,
        path: Vec<String>,
        is_callee: bool,
    ) -> TermId {
        let leaf = self.pattern.leaf(last.label);
        let part = self.part(
            last.label,
            Part::SPELLING.to_owned(),
            last.node,
            whole.start,
        );
        self.parts[part.0].node = self.draft.span_in_snippet(whole);
        let resolved = self.guarded(Guard::Resolves { path, is_callee }, leaf);
        self.pattern.add(Term::Unsaid(part, resolved))
    }
}
