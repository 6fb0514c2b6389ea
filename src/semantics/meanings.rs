//! What a name already means in a file, apart from its imports.

use super::imports::Imports;
use crate::language::{NameUse, Node};
use crate::tree::Span;

/// The occurrences of one name, sorted by what they do.
#[derive(Debug, Default)]
pub struct Meanings {
    pub declarations: Vec<Declaration>,
    /// The references that none of the declarations accounts for.
    pub undeclared: Vec<Span>,
}

#[derive(Clone, Copy, Debug)]
pub struct Declaration {
    pub name: Span,
    /// A part of the file in which it may hold.
    pub scope: Span,
    pub is_value: bool,
}

impl Meanings {
    /// `occurrences` are the identifiers with the name, in the order of the file.
    pub fn of(occurrences: &[Node<'_>], imports: &Imports<'_>, code: &str) -> Self {
        let mut meanings = Self::default();
        for &node in occurrences {
            let name = node.span();
            if imports.is_in_import(name) || node.is_member() {
                continue;
            }
            match node.language().dialect().use_of_name(node, code) {
                NameUse::DeclaresItem(scope) => meanings.declare(name, &[scope], false),
                NameUse::DeclaresValue(scopes) => meanings.declare(name, &scopes, true),
                NameUse::DeclaresGlobal { whole, .. } => meanings.declare(name, &[whole], true),
                NameUse::Refers => meanings.undeclared.push(name),
                NameUse::Other => {}
            }
        }
        let mut scopes: Vec<_> = meanings.declarations.iter().map(|one| one.scope).collect();
        scopes.sort_by_key(|scope| (scope.start, std::cmp::Reverse(scope.end)));
        scopes.dedup_by(|inner, outer| outer.contains(*inner));
        meanings.undeclared.retain(|&name| {
            let begun = &scopes[..scopes.partition_point(|scope| scope.start <= name.start)];
            begun.last().is_none_or(|scope| !scope.contains(name))
        });
        meanings
    }

    fn declare(&mut self, name: Span, scopes: &[Span], is_value: bool) {
        for &scope in scopes {
            self.declarations.push(Declaration {
                name,
                scope,
                is_value,
            });
        }
    }
}
