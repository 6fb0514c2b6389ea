//! The type of an expression, as far as its own file shows it.

use rustc_hash::FxHashSet;

use super::imports::Imports;
use super::scopes::Scopes;
use crate::language::{Language, Namespace, Node, Role, TypeClue};
use crate::tree::Span;

/// How many assignments before a use may give a name its type.
const MOST_ASSIGNMENTS: usize = 64;

/// How many clues are followed from one expression. Real code needs a handful.
const MOST_CLUES: usize = 1024;

pub struct Types<'s, 'a> {
    pub scopes: &'s Scopes<'a>,
    pub imports: &'s Imports<'a>,
    pub code: &'a str,
}

impl<'a> Types<'_, 'a> {
    /// Whether one of the types that the file gives to an expression or a declared name is `wanted`.
    pub fn has_type(&self, node: Node<'a>, wanted: &str) -> bool {
        let language = node.language();
        let dialect = language.dialect();
        let wanted = TypeName::read(wanted, language);
        let mut pending = vec![TypeClue::LikeValue(node)];
        let mut values_seen = FxHashSet::default();
        for _ in 0..MOST_CLUES {
            let Some(clue) = pending.pop() else {
                break;
            };
            match clue {
                TypeClue::Is(written) => {
                    if self.agrees(&TypeName::read(&written, language), &wanted, node.span()) {
                        return true;
                    }
                }
                TypeClue::Returns(_) => {}
                TypeClue::LikeValue(value) => {
                    if values_seen.insert(value.id) {
                        pending.extend(dialect.type_of_value(value, self.code));
                    }
                }
                TypeClue::Member {
                    owner,
                    name,
                    is_called,
                } => {
                    let clues = self.clues_of_member(owner, name);
                    pending.extend(if is_called { results(clues) } else { clues });
                }
                TypeClue::LikeName(name) => pending.extend(self.clues_of_name(name)),
                TypeClue::ResultOf(name) => pending.extend(results(self.clues_of_name(name))),
            }
        }
        false
    }

    fn clues_of_member(&self, mut owner: Node<'a>, name: Node<'a>) -> Vec<TypeClue<'a>> {
        if owner.is_identifier() {
            let declared = self.scopes.declarations_of(owner).first();
            let Some(definition) = declared.and_then(|first| first.item.parent()) else {
                return Vec::new();
            };
            owner = definition;
        }
        let dialect = name.language().dialect();
        let members = self
            .scopes
            .members_named(owner, name.text(self.code), MOST_ASSIGNMENTS);
        members
            .into_iter()
            .flat_map(|member| dialect.type_of_declared(member, self.code))
            .collect()
    }

    /// A type that is written at the first declaration holds throughout. A value holds until an
    /// assignment that has surely run.
    fn clues_of_name(&self, name: Node<'a>) -> Vec<TypeClue<'a>> {
        let dialect = name.language().dialect();
        let clues_of = |declared| dialect.type_of_declared(declared, self.code);
        if dialect.use_of_name(name, self.code).is_declaration() {
            return clues_of(name);
        }
        let declarations = self.scopes.declarations_of(name);
        let mut clues = declarations
            .first()
            .map_or(Vec::new(), |first| clues_of(first.item));
        let earlier = declarations.partition_point(|one| one.item.span().start < name.span().start);
        if earlier == 0 || dialect.namespace_of(name) == Namespace::Callables {
            let later = declarations.iter().skip(1).take(MOST_ASSIGNMENTS);
            clues.extend(later.flat_map(|one| clues_of(one.item)));
            return clues;
        }
        clues.retain(|clue| !matches!(clue, TypeClue::LikeValue(_)));
        let mut surely_assigned = Span::default();
        for one in declarations[..earlier].iter().rev().take(MOST_ASSIGNMENTS) {
            let is_under_way = one
                .item
                .parent()
                .is_some_and(|assignment| assignment.span().contains(name.span()));
            if is_under_way {
                continue;
            }
            clues.extend(clues_of(one.item));
            if block_around(one.item).is_none_or(|block| block.contains(name.span())) {
                surely_assigned = one.item.span();
                break;
            }
        }
        // The previous round of a loop may have assigned it later on.
        let loops = name
            .ancestors()
            .filter(|outer| outer.has_role(Role::Loop))
            .map(Node::span);
        if let Some(round) = loops
            .take_while(|round| !round.contains(surely_assigned))
            .last()
        {
            let later = declarations[earlier..].iter().take(MOST_ASSIGNMENTS);
            let in_round = later.take_while(|one| round.contains(one.item.span()));
            clues.extend(in_round.flat_map(|one| clues_of(one.item)));
        }
        clues
    }

    /// A type agrees with the end of its path, with the path that its import has, and with itself
    /// without its arguments.
    fn agrees(&self, written: &TypeName, wanted: &TypeName, place: Span) -> bool {
        let is_generic = written.rest.starts_with(['<', '[']) && !written.rest.ends_with("[]");
        if written.rest != wanted.rest && !(wanted.rest.is_empty() && is_generic) {
            return false;
        }
        let Some((head, tail)) = written.path.split_first() else {
            return wanted.path.is_empty();
        };
        let imported = wanted
            .path
            .strip_suffix(tail)
            .filter(|path| !path.is_empty());
        (!wanted.path.is_empty() && written.path.ends_with(&wanted.path))
            || imported.is_some_and(|path| self.imports.resolves(head, place, path))
    }
}

/// The types that the functions among the clues return.
fn results(clues: Vec<TypeClue<'_>>) -> Vec<TypeClue<'_>> {
    let mut results = Vec::new();
    for clue in clues {
        if let TypeClue::Returns(written) = clue {
            results.push(TypeClue::Is(written));
        }
    }
    results
}

fn block_around(node: Node<'_>) -> Option<Span> {
    let profile = &node.language().profile().pattern;
    node.ancestors()
        .find(|outer| profile.is_block(outer.kind()))
        .map(Node::span)
}

/// A type without its white space.
struct TypeName {
    /// The qualified name with which it begins.
    path: Vec<String>,
    rest: String,
}

impl TypeName {
    fn read(written: &str, language: Language) -> Self {
        let lexicon = language.lexicon();
        let text: String = written.split_whitespace().collect();
        let is_separator = |c| matches!(c, '.' | ':');
        let rest = text.trim_start_matches(|c| lexicon.is_word_character(c) || is_separator(c));
        let segments = text[..text.len() - rest.len()].split(is_separator);
        Self {
            path: segments
                .filter(|segment| !segment.is_empty())
                .map(str::to_owned)
                .collect(),
            rest: rest.to_owned(),
        }
    }
}
