//! From a name or a file to its language, and from a language to its parts.

use std::fmt;
use std::path::Path;
use std::str::FromStr;
use std::sync::OnceLock;

use super::concrete::Concrete;
use super::definition::Definition;
use super::dialect::Dialect;
use super::grammar::{Grammar, KindId};
use super::id::Language;
use super::lexicon::Lexicon;
use super::profile::Profile;
use super::{java, python, rust};
use crate::tree::{Alphabet, Sort, Span};

const COUNT: usize = Language::ALL.len();

static PROFILES: [OnceLock<Profile>; COUNT] = [const { OnceLock::new() }; COUNT];
static GRAMMARS: [OnceLock<Grammar>; COUNT] = [const { OnceLock::new() }; COUNT];

/// Recognising languages. None of this reads a profile.
impl Language {
    fn definition(self) -> &'static Definition {
        match self {
            Self::Rust => &rust::DEFINITION,
            Self::Java => &java::DEFINITION,
            Self::Python => &python::DEFINITION,
            #[cfg(test)]
            Self::Sample => &super::sample::DEFINITION,
        }
    }

    fn find(is_it: impl Fn(&Definition) -> bool) -> Option<Self> {
        let mut all = Self::ALL.iter().copied();
        all.find(|language| is_it(language.definition()))
    }

    /// The name as people write it, such as `Rust`.
    pub fn name(self) -> &'static str {
        self.definition().name
    }

    /// The language that a file's extension stands for, in either case.
    pub fn from_path(path: &Path) -> Option<Self> {
        Self::find(|definition| {
            let mut containers = definition.containers.iter();
            has_extension(path, definition.extensions)
                || containers.any(|container| has_extension(path, container.extensions))
        })
    }

    /// The language of a script that begins with `start`, by its `#!` line.
    pub(crate) fn from_shebang(start: &str) -> Option<Self> {
        let line = start.strip_prefix("#!")?.split(['\n', '\r']).next()?;
        let program = line
            .split_whitespace()
            .filter_map(|word| word.rsplit('/').next())
            .find(|word| *word != "env" && !word.starts_with('-') && !word.contains('='))?;
        let unversioned = program.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
        Self::find(|definition| definition.interpreters.contains(&unversioned))
    }

    /// Whether asking for this language includes the files of `other`.
    pub(crate) fn includes(self, other: Self) -> bool {
        self == other || other.definition().variant_of == Some(self)
    }

    /// This language and its further grammars.
    pub(crate) fn grammars(self) -> impl Iterator<Item = Self> {
        Self::chosen(Some(self))
    }

    /// The grammars of one language, or of all.
    pub(crate) fn chosen(only: Option<Self>) -> impl Iterator<Item = Self> {
        let all = Self::ALL.iter().copied();
        all.filter(move |&language| only.is_none_or(|only| only.includes(language)))
    }

    /// The stretches of code in a file, or none if the whole file is code.
    pub(crate) fn stretches(self, path: &Path, text: &str) -> Option<Vec<Span>> {
        let mut containers = self.definition().containers.iter();
        let container = containers.find(|container| has_extension(path, container.extensions))?;
        Some((container.stretches)(text))
    }

    /// Hands `take` all that this language's trees depend on: the profile, and what tells one
    /// version of the parser from another.
    pub(crate) fn describe(self, take: &mut dyn FnMut(&[u8])) {
        let parser = self.parser();
        take(self.definition().profile.as_bytes());
        take(&parser.parse_state_count().to_le_bytes());
        for id in 0..parser.node_kind_count() as u16 {
            take(parser.node_kind_for_id(id).unwrap_or_default().as_bytes());
        }
    }

    pub(crate) fn parser(self) -> tree_sitter::Language {
        (self.definition().parser)()
    }

    pub(crate) fn dialect(self) -> &'static dyn Dialect {
        self.definition().dialect
    }
}

/// The parts that are made on first use.
impl Language {
    pub(crate) fn profile(self) -> &'static Profile {
        PROFILES[self as usize].get_or_init(|| {
            let text = self.definition().profile;
            toml::from_str(text).expect("the profiles are built in, and tested")
        })
    }

    pub(crate) fn lexicon(self) -> &'static Lexicon {
        &self.profile().lexicon
    }

    fn grammar(self) -> &'static Grammar {
        GRAMMARS[self as usize].get_or_init(|| Grammar::new(self.parser(), self.profile()))
    }

    /// A concrete tree with no nodes, for a parser to fill in.
    pub(crate) fn empty_tree(self) -> Concrete {
        Concrete::new(self, self.grammar())
    }

    /// The labels that the grammar fixes. Every alphabet for this language grows out of them.
    pub(crate) fn alphabet(self) -> Alphabet {
        self.grammar().alphabet.clone()
    }

    /// The label of an inner node of this kind.
    pub(crate) fn label_of(self, kind: &str) -> &str {
        self.profile().tree.label_of(kind)
    }

    /// Whether the grammar may treat this word as anything but a name.
    pub(crate) fn is_keyword(self, word: &str) -> bool {
        let alphabet = &self.grammar().alphabet;
        let lower_case = word.to_ascii_lowercase();
        let is_label = |sort| {
            alphabet.find(sort, word).is_some() || alphabet.find(sort, &lower_case).is_some()
        };
        let profile = &self.profile().pattern;
        let mut listed = profile.reserved.iter().chain(&profile.built_in_names);
        is_label(Sort::Token)
            || is_label(Sort::Kind)
            || listed.any(|known| known == word)
            // Types such as `u8` are keywords that the grammar does not list.
            || word.contains(|c: char| c.is_ascii_digit())
    }

    /// The names of the fields that a node can have in its parent.
    pub(crate) fn fields(self) -> impl Iterator<Item = &'static str> {
        let parser = &self.grammar().parser;
        (1..=parser.field_count() as u16).filter_map(|id| parser.field_name_for_id(id))
    }

    /// The grammar's names for groups of kinds. No node has such a kind itself.
    pub(crate) fn supertypes(self) -> impl Iterator<Item = &'static str> {
        let parser = &self.grammar().parser;
        (0..parser.node_kind_count() as u16)
            .filter(|&id| parser.node_kind_is_supertype(id))
            .filter_map(|id| parser.node_kind_for_id(id))
    }

    /// The numbers of this named kind. A grammar can give one name to several.
    pub(crate) fn kind_ids(self, name: &str) -> impl Iterator<Item = KindId> {
        (0..)
            .zip(&self.grammar().kinds)
            .filter(move |(_, kind)| kind.is_named && kind.name == name)
            .map(|(id, _)| KindId(id))
    }

    /// The kinds of named node.
    pub(crate) fn kinds(self) -> impl Iterator<Item = &'static str> {
        let named = self.grammar().kinds.iter().filter(|kind| kind.is_named);
        named.map(|kind| kind.name.as_str())
    }
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    let Some(own) = path.extension() else {
        return false;
    };
    extensions
        .iter()
        .any(|known| own.eq_ignore_ascii_case(known))
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A name that is no [`Language`].
#[derive(Clone, Debug, thiserror::Error)]
#[error("unknown language `{0}`: choose from {names}", names = all_names())]
pub struct UnknownLanguage(String);

fn all_names() -> String {
    let names = Language::ALL.iter().map(|language| language.name());
    names.collect::<Vec<_>>().join(", ").to_lowercase()
}

impl FromStr for Language {
    type Err = UnknownLanguage;

    fn from_str(name: &str) -> Result<Self, UnknownLanguage> {
        let found = Self::find(|definition| {
            let mut names = definition.aliases.iter().chain([&definition.name]);
            names.any(|known| known.eq_ignore_ascii_case(name))
        });
        found.ok_or_else(|| UnknownLanguage(name.to_owned()))
    }
}
