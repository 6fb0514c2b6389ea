//! The declaration that a name refers to.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};

use rustc_hash::FxHashMap;

use super::imports::Imports;
use super::scoped::{ScopeTable, Scoped};
use crate::language::{Concrete, NameUse, Namespace, Node, NodeId, Role};
use crate::tree::Span;

/// The declarations of one file. Those of a name are worked out when it is first asked for.
pub struct Scopes<'a> {
    code: &'a str,
    whole: Span,
    /// By their plain spelling.
    names: FxHashMap<Cow<'a, str>, Occurrences<'a>>,
    /// By a class or the like and then by name, the declarations of its members.
    members: RefCell<FxHashMap<NodeId, Members<'a>>>,
}

type Members<'a> = FxHashMap<&'a str, Vec<Node<'a>>>;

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
        Self {
            code,
            whole: concrete.root().span(),
            names,
            members: RefCell::default(),
        }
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

    /// The first `most` declarations of a member of `owner`.
    pub fn members_named(&self, owner: Node<'a>, name: &str, most: usize) -> Vec<Node<'a>> {
        let mut by_owner = self.members.borrow_mut();
        let members = by_owner.entry(owner.id).or_insert_with(|| {
            let mut members = Members::default();
            for member in owner.language().dialect().members_of(owner, self.code) {
                members
                    .entry(member.text(self.code))
                    .or_default()
                    .push(member);
            }
            members
        });
        members
            .get(name)
            .into_iter()
            .flatten()
            .take(most)
            .copied()
            .collect()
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
        let declared = declaration.item;
        if let NameUse::DeclaresGlobal { .. } =
            name.language().dialect().use_of_name(declared, self.code)
        {
            return false;
        }
        let owner = declared.parent().unwrap_or(declared);
        let is_definition = owner.has_role(Role::Class) || owner.has_role(Role::Function);
        // A later assignment at the top of the file may only wrap what was imported.
        let is_in_whole_file = self.whole == declaration.scope;
        if is_in_whole_file && !is_definition && declared.span().start > name.span().start {
            return false;
        }
        let is_top_class = is_in_whole_file && owner.has_role(Role::Class);
        imports.yield_to(declaration.scope, is_top_class, text, name.span())
    }

    fn tables(&self, occurrences: &[Node<'a>]) -> [ScopeTable<Node<'a>>; 3] {
        let mut by_namespace = [Vec::new(), Vec::new(), Vec::new()];
        for &item in occurrences.iter().filter(|node| !node.is_member()) {
            let dialect = item.language().dialect();
            let scopes = match dialect.use_of_name(item, self.code) {
                NameUse::DeclaresItem(scope) | NameUse::DeclaresGlobal { inner: scope, .. } => {
                    vec![scope]
                }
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
