//! The declaration that a name refers to.

use std::borrow::Cow;
use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::imports::Imports;
use super::scoped::{ScopeTable, Scoped};
use crate::language::{Concrete, NameUse, Namespace, Node, Role};

/// The declarations of one file. Those of a name are worked out when it is first asked for.
pub struct Scopes<'a> {
    code: &'a str,
    /// By their plain spelling.
    names: FxHashMap<Cow<'a, str>, Occurrences<'a>>,
}

#[derive(Default)]
struct Occurrences<'a> {
    nodes: Vec<Node<'a>>,
    /// By plain namespace, those of the nodes that declare the name.
    declarations: OnceCell<[ScopeTable<Node<'a>>; 3]>,
}

impl<'a> Scopes<'a> {
    pub fn of(concrete: &'a Concrete, code: &'a str) -> Self {
        let lexicon = concrete.language().lexicon();
        let mut names = FxHashMap::<_, Occurrences<'a>>::default();
        let mut is_identifier_by_kind = FxHashMap::default();
        for node in concrete.nodes().filter(|node| node.is_leaf()) {
            if *is_identifier_by_kind
                .entry(node.kind_id())
                .or_insert_with(|| node.is_identifier())
            {
                let name = lexicon.plain_spelling(node.text(code));
                names.entry(name).or_default().nodes.push(node);
            }
        }
        Self { code, names }
    }

    /// The declarations of the name in the innermost scope that has any, in the order of the file.
    pub fn declarations_of(&self, name: Node<'_>) -> &[Scoped<Node<'a>>] {
        let language = name.language();
        let Some(occurrences) = self
            .names
            .get(&*language.lexicon().plain_spelling(name.text(self.code)))
        else {
            return &[];
        };
        let tables = occurrences
            .declarations
            .get_or_init(|| self.tables(&occurrences.nodes));
        let namespace = language.dialect().namespace_of(name);
        for (plain, table) in Namespace::PLAIN.into_iter().zip(tables) {
            let visible = table.visible_at(name.span());
            if namespace.includes(plain) && !visible.is_empty() {
                return visible;
            }
        }
        &[]
    }

    /// Whether the name refers to something of the file's own, whatever its imports make of it.
    pub fn hides_imports(&self, name: Node<'_>, imports: &Imports<'_>) -> bool {
        let text = name.text(self.code);
        if !imports.may_bind(text) {
            return false;
        }
        let Some(declaration) = self.declarations_of(name).first() else {
            return false;
        };
        let is_top_class = declaration
            .item
            .parent()
            .is_some_and(|owner| owner.has_role(Role::Class) && owner.ancestors().nth(1).is_none());
        imports.yield_to(declaration.scope, is_top_class, text, name.span())
    }

    fn tables(&self, occurrences: &[Node<'a>]) -> [ScopeTable<Node<'a>>; 3] {
        let mut by_namespace = [Vec::new(), Vec::new(), Vec::new()];
        for &item in occurrences.iter().filter(|node| !node.is_member()) {
            let dialect = item.language().dialect();
            let scopes = match dialect.use_of_name(item, self.code) {
                NameUse::DeclaresItem(scope) => vec![scope],
                NameUse::DeclaresValue(scopes) => scopes,
                NameUse::Refers | NameUse::Other => continue,
            };
            let namespace = dialect.namespace_of(item);
            for (plain, list) in Namespace::PLAIN.into_iter().zip(&mut by_namespace) {
                if namespace.includes(plain) {
                    list.extend(scopes.iter().map(|&scope| Scoped { scope, item }));
                }
            }
        }
        by_namespace.map(ScopeTable::new)
    }
}
