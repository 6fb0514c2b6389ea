//! The other meanings of a name, with which its import would clash.

use super::names::FileNames;
use super::need::Need;
use crate::language::Node;
use crate::rewrite::template::Template;
use crate::semantics::{Declaration, Meanings};
use crate::tree::Span;

/// How the file has a name already, be it everywhere or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    None,
    /// Through a wildcard or the like.
    Indirect,
    ByName,
}

impl<'a> FileNames<'a> {
    /// A declaration that hides the import, or a use of the name that the import would capture.
    pub fn rival_meaning(&self, need: &Need<'_>, name: &str, presence: Presence) -> Option<Span> {
        let file = self.file;
        let meanings = Meanings::of(&self.occurrences(name, need.home), &file.imports, file.code);
        let may_be_value = self.may_be_value(name, need.template);
        let hides = |declaration: &&Declaration| {
            // The file has its reasons to bind a name that it imports, such as a fallback.
            let is_beside_import =
                presence == Presence::ByName && declaration.scope == need.home.span();
            (may_be_value || !declaration.is_value)
                && !is_beside_import
                && !need.places_in(declaration.scope).is_empty()
        };
        if let Some(declaration) = meanings.declarations.iter().find(hides) {
            return Some(declaration.name);
        }
        if presence != Presence::None || !self.may_come_from_elsewhere(name, need.home) {
            return None;
        }
        let mut uses = meanings.undeclared.into_iter();
        uses.find(|&used| !self.replaced_tokens.contains(&used) && !file.imports.binds(name, used))
    }

    fn occurrences(&self, name: &str, home: Node<'_>) -> Vec<Node<'a>> {
        let file = self.file;
        let mut nodes = Vec::new();
        for leaf in file
            .concrete
            .node(home.id)
            .subtree()
            .filter(|node| node.is_leaf())
        {
            if leaf.text(file.code) == name
                && self.home_of(leaf.span()).id == home.id
                && let Some(innermost) = file.concrete.around(leaf.span()).pop()
            {
                nodes.push(innermost);
            }
        }
        nodes
    }

    /// Whether a name that the file neither declares nor imports by name can mean anything.
    fn may_come_from_elsewhere(&self, name: &str, home: Node<'_>) -> bool {
        let profile = &self.file.profile.rewrite.imports;
        profile.sees_other_files
            || profile.predeclared.iter().any(|known| known == name)
            || self
                .imports_of(home)
                .iter()
                .any(|one| one.import.name.is_none())
    }

    /// Whether a variable of that name could be mistaken for what the template means.
    fn may_be_value(&self, name: &str, template: &Template) -> bool {
        let marks = &self.file.profile.rewrite.imports.no_value_before;
        let is_no_value = |rest: &str| marks.iter().any(|mark| rest.starts_with(mark));
        let mut uses = self.text_after_each(name, template).peekable();
        uses.peek().is_none() || !uses.all(is_no_value)
    }

    /// What follows each token of the template that is the name.
    fn text_after_each<'t>(
        &self,
        name: &str,
        template: &'t Template,
    ) -> impl Iterator<Item = &'t str> {
        let tokens = template.leaves.tokens.iter();
        let uses = tokens.filter(move |token| token.of(&template.text) == name);
        uses.map(|token| template.after(token.end))
    }
}
