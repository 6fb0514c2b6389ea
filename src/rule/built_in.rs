//! The rules in `queries/`, which are built into the binary.

use crate::language::Language;

/// A file of rules for one language. The language is named here too, so that it is known without
/// parsing the file.
#[derive(Debug)]
pub struct BuiltInFile {
    pub language: Language,
    pub path: &'static str,
    pub text: &'static str,
}

macro_rules! built_in {
    ($language:ident, $path:literal) => {
        BuiltInFile {
            language: Language::$language,
            path: concat!("queries/", $path),
            text: include_str!(concat!("../../queries/", $path)),
        }
    };
}

pub const BUILT_IN: &[BuiltInFile] = &[
    built_in!(Rust, "rust/repeats.yml"),
    built_in!(Rust, "rust/pitfalls.yml"),
    built_in!(Java, "java/repeats.yml"),
    built_in!(Java, "java/pitfalls.yml"),
    built_in!(Python, "python/repeats.yml"),
    built_in!(Python, "python/pitfalls.yml"),
];
