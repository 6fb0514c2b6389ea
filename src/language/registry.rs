//! The languages, and how a file shows which it is in.

use std::fmt;
use std::path::Path;
use std::str::FromStr;
use std::sync::OnceLock;

use super::dialect::Dialect;
use super::grammar::{Grammar, KindId};
use super::profile::Profile;
use super::{java, python, rust};
use crate::tree::{Alphabet, Sort};

/// A language that can be searched.
///
/// ```
/// use arbogrep::Language;
///
/// assert_eq!(Language::from_path("stubs.PYI".as_ref()), Some(Language::Python));
/// assert_eq!("rs".parse::<Language>()?.name(), "Rust");
/// assert!("cobol".parse::<Language>().is_err());
/// # Ok::<(), arbogrep::UnknownLanguage>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Language {
    /// Rust.
    Rust,
    /// Java.
    Java,
    /// Python.
    Python,
}

struct Parts {
    profile: &'static str,
    parser: fn() -> tree_sitter::Language,
    dialect: &'static dyn Dialect,
}

const COUNT: usize = Language::ALL.len();

impl Language {
    /// Every language.
    pub const ALL: &[Self] = &[Self::Rust, Self::Java, Self::Python];

    fn parts(self) -> Parts {
        match self {
            Self::Rust => Parts {
                profile: include_str!("../../grammars/rust.toml"),
                parser: || tree_sitter_rust::LANGUAGE.into(),
                dialect: &rust::Rust,
            },
            Self::Java => Parts {
                profile: include_str!("../../grammars/java.toml"),
                parser: || tree_sitter_java::LANGUAGE.into(),
                dialect: &java::Java,
            },
            Self::Python => Parts {
                profile: include_str!("../../grammars/python.toml"),
                parser: || tree_sitter_python::LANGUAGE.into(),
                dialect: &python::Python,
            },
        }
    }

    /// The name as people write it, such as `Rust`.
    pub fn name(self) -> &'static str {
        &self.profile().name
    }

    /// The language that a file's extension stands for, in either case.
    pub fn from_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::find(|profile| {
            profile
                .extensions
                .iter()
                .any(|known| extension.eq_ignore_ascii_case(known))
        })
    }

    /// The language of a script that begins with `start`, by its `#!` line.
    pub(crate) fn from_shebang(start: &str) -> Option<Self> {
        let line = start.strip_prefix("#!")?.split(['\n', '\r']).next()?;
        let programs = line
            .split_whitespace()
            .filter_map(|word| word.rsplit('/').next());
        let program = programs
            .into_iter()
            .find(|word| *word != "env" && !word.starts_with('-') && !word.contains('='))?;
        let program = program.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
        Self::find(|profile| profile.interpreters.iter().any(|known| known == program))
    }

    fn find(is_it: impl Fn(&Profile) -> bool) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|language| is_it(language.profile()))
    }

    pub(crate) fn profile(self) -> &'static Profile {
        static PROFILES: [OnceLock<Profile>; COUNT] = [const { OnceLock::new() }; COUNT];
        PROFILES[self as usize].get_or_init(|| {
            toml::from_str(self.parts().profile).expect("the profiles are built in, and tested")
        })
    }

    pub(crate) fn grammar(self) -> &'static Grammar {
        static GRAMMARS: [OnceLock<Grammar>; COUNT] = [const { OnceLock::new() }; COUNT];
        GRAMMARS[self as usize]
            .get_or_init(|| Grammar::new((self.parts().parser)(), self.profile()))
    }

    pub(crate) fn dialect(self) -> &'static dyn Dialect {
        self.parts().dialect
    }

    /// Gives out what its trees depend on: the profile, and what tells one parser from another.
    pub(crate) fn describe(self, take: &mut dyn FnMut(&[u8])) {
        let Parts {
            profile, parser, ..
        } = self.parts();
        let parser = parser();
        take(profile.as_bytes());
        take(&parser.parse_state_count().to_le_bytes());
        (0..parser.node_kind_count() as u16)
            .for_each(|id| take(parser.node_kind_for_id(id).unwrap_or_default().as_bytes()));
    }

    /// The labels that the grammar fixes. Every alphabet for this language grows out of them.
    pub(crate) fn alphabet(self) -> Alphabet {
        self.grammar().alphabet.clone()
    }

    /// The label of an inner node of this kind.
    pub(crate) fn label_of(self, kind: &str) -> &str {
        let shared = self
            .profile()
            .tree
            .labels
            .iter()
            .find(|(_, kinds)| kinds.iter().any(|listed| listed == kind));
        shared.map_or(kind, |(label, _)| label)
    }

    /// Whether the grammar may treat this word as anything but a name.
    pub(crate) fn is_keyword(self, word: &str) -> bool {
        let alphabet = &self.grammar().alphabet;
        let is_listed = |sort| {
            alphabet
                .find(sort, word)
                .or_else(|| alphabet.find(sort, &word.to_ascii_lowercase()))
                .is_some()
        };
        is_listed(Sort::Token)
            || is_listed(Sort::Kind)
            || self
                .profile()
                .pattern
                .reserved
                .iter()
                .any(|reserved| reserved == word)
            || word.contains(|c: char| c.is_ascii_digit())
            || matches!(word, "null" | "bool" | "str" | "usize" | "isize")
    }

    pub(crate) fn fields(self) -> impl Iterator<Item = &'static str> {
        let parser = &self.grammar().parser;
        (1..=parser.field_count() as u16).filter_map(|id| parser.field_name_for_id(id))
    }

    /// The grammar's names for groups of kinds, which no node has.
    pub(crate) fn supertypes(self) -> impl Iterator<Item = &'static str> {
        let parser = &self.grammar().parser;
        (0..parser.node_kind_count() as u16)
            .filter(|&id| parser.node_kind_is_supertype(id))
            .filter_map(|id| parser.node_kind_for_id(id))
    }

    /// The numbers that nodes of this named kind have.
    pub(crate) fn kind_ids(self, name: &str) -> impl Iterator<Item = KindId> {
        (0..)
            .zip(&self.grammar().kinds)
            .filter(move |(_, kind)| kind.named && kind.name == name)
            .map(|(id, _)| KindId(id))
    }

    /// The kinds of named node.
    pub(crate) fn kinds(self) -> impl Iterator<Item = &'static str> {
        self.grammar()
            .kinds
            .iter()
            .filter(|kind| kind.named)
            .map(|kind| kind.name.as_str())
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A name that is no [`Language`].
#[derive(Clone, Debug, thiserror::Error)]
#[error("unknown language `{0}`: choose from {names}", names = Language::ALL.iter().map(|language| language.name().to_lowercase()).collect::<Vec<_>>().join(", "))]
pub struct UnknownLanguage(String);

impl FromStr for Language {
    type Err = UnknownLanguage;

    fn from_str(name: &str) -> Result<Self, UnknownLanguage> {
        Self::find(|profile| {
            profile
                .aliases
                .iter()
                .chain([&profile.name])
                .any(|known| known.eq_ignore_ascii_case(name))
        })
        .ok_or_else(|| UnknownLanguage(name.to_owned()))
    }
}
