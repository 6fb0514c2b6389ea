//! The input of the targets that take text: a pattern, a template and code, with NUL between them.

use arbogrep::{Language, Query, QueryOptions};

pub struct Case<'a> {
    pub language: Language,
    pub query: Query,
    pub template: &'a str,
    pub code: &'a str,
}

/// Searches once with a parse whose time runs out. The first byte says how soon, if at all.
pub fn search_in_haste(choice: u8, query: &Query, code: &str) {
    if let Some(readings) = (choice & 127).checked_sub(64) {
        arbogrep::fuzzing::search_in_haste(query, language_of(choice), code, readings.into());
    }
}

pub fn language_of(choice: u8) -> Language {
    Language::ALL[usize::from(choice) % Language::ALL.len()]
}

impl<'a> Case<'a> {
    /// The first byte chooses the language, and whether the pattern is exact.
    pub fn read(bytes: &'a [u8]) -> Option<Self> {
        let (&choice, text) = bytes.split_first()?;
        let mut parts = std::str::from_utf8(text).ok()?.splitn(3, '\0');
        let pattern = parts.next()?;
        let template = parts.next()?;
        let code = parts.next()?;
        let language = language_of(choice);
        let mut options = QueryOptions::default();
        options.language = Some(language);
        options.exact = choice > 127;
        let query = Query::new([pattern], options).ok()?;
        search_in_haste(choice, &query, code);
        Some(Self {
            language,
            query,
            template,
            code,
        })
    }
}
