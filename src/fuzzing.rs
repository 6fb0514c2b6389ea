//! What the targets in `fuzz/` need besides the library. It exists only in their builds.
#![allow(missing_docs)]

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::index::{Store, UpdateOptions, update};
use crate::source::{ReadOptions, Source, WalkBudget, WalkOptions, WalkRoot, walk};
use crate::syntax::{Parser, READINGS_LEFT, Syntax};
use crate::{Language, Match, Query, Searcher};

/// Whether there are any. None if the parser gives up.
pub fn syntax_errors(language: Language, text: &str) -> Option<bool> {
    let mut syntax = Syntax::new(language, Arc::new(language.alphabet()));
    let source = Source::from_text(text.to_owned());
    Parser::new(language)
        .parse(&source.code(), &mut syntax)
        .ok()?;
    Some(syntax.concrete.has_errors)
}

pub fn search_unfiltered<'q>(query: &'q Query, language: Language, text: &str) -> Vec<Match<'q>> {
    let mut searcher = Searcher::new(query);
    searcher.settings.no_prefilter = true;
    searcher.search(language, text).unwrap_or_default()
}

/// Searches while the parser's clock can be read only so many times.
pub fn search_in_haste(query: &Query, language: Language, text: &str, readings: usize) {
    READINGS_LEFT.set(Some(readings));
    search_unfiltered(query, language, text);
    READINGS_LEFT.set(None);
}

/// Indexes a folder of Python, and returns where the index is.
pub fn index(folder: &Path) -> PathBuf {
    let store = Store::of(&folder.canonicalize().unwrap()).unwrap();
    let walking = WalkOptions::default();
    let roots = vec![WalkRoot::named(folder.to_owned())];
    let files = walk(roots, &walking, WalkBudget::whole(1));
    let options = UpdateOptions {
        size_limit: ReadOptions::GREATEST_SIZE,
        has_suppressions: |_| false,
        progress: &|_, _| {},
    };
    update(
        &store,
        files.map(|input| Ok((input?, Language::Python))),
        options,
    )
    .unwrap();
    store.folder
}
