//! An open buffer.

use std::cell::RefCell;
use std::path::PathBuf;

use gen_lsp_types::{TextDocumentContentChangeEvent as Change, TextDocumentItem, Uri};

use super::position::{Encoding, Positions};
use super::project::Rules;
use super::uri;
use crate::language::Language;
use crate::rule::Violation;
use crate::search::{RuleScanner, SearchError, TreeCache};
use crate::source::{ReadOptions, Source};
use crate::syntax::{Reparser, Syntax};

pub struct Document {
    pub uri: Uri,
    pub path: Option<PathBuf>,
    pub version: i32,
    pub source: Source,
    /// The language that the editor says it has.
    claimed: Option<Language>,
    reparser: RefCell<Option<(Language, Reparser)>>,
}

impl Document {
    pub fn new(
        TextDocumentItem {
            uri,
            language_id,
            version,
            text,
        }: TextDocumentItem,
    ) -> Self {
        let (path, claimed) = (uri::path(&uri), language_id.as_str().parse().ok());
        Self {
            uri,
            path,
            version,
            source: Source::from_text(text),
            claimed,
            reparser: RefCell::default(),
        }
    }

    /// Each change is about the text that the one before it left.
    pub fn change(&mut self, version: i32, changes: Vec<Change>, encoding: Encoding) {
        let mut text = self.source.text().to_owned();
        for change in changes {
            match change {
                Change::TextDocumentContentChangeWholeDocument(whole) => text = whole.text,
                Change::TextDocumentContentChangePartial(part) => {
                    let span = Positions::of(&text, encoding).span(part.range);
                    text.replace_range(span.range(), &part.text);
                }
            }
        }
        (self.version, self.source) = (version, Source::from_text(text));
    }

    /// As for a file on disk, and else as the editor says.
    pub fn language(&self, rules: Option<&Rules>) -> Option<Language> {
        let by_path = self.path.as_ref().and_then(|path| {
            rules
                .and_then(|rules| rules.config.language_of(path))
                .or_else(|| Language::from_path(path))
        });
        by_path
            .or_else(|| Language::from_shebang(self.source.text()))
            .or(self.claimed)
    }

    /// What `arbo scan` would find in it.
    pub fn scan<'r>(
        &self,
        rules: &Rules,
        scanner: &mut RuleScanner<'r>,
    ) -> Result<Vec<Violation<'r>>, SearchError> {
        let Some(language) = self.language(Some(rules)) else {
            return Ok(Vec::new());
        };
        if self.source.text().len() as u64 > ReadOptions::DEFAULT_SIZE {
            return Err(SearchError::TooLarge);
        }
        let path = self.path.as_ref().map(|path| rules.config.relative(path));
        scanner.wants_fixes = true;
        scanner.scan(language, &self.source, path.as_deref(), Some(self))
    }
}

impl TreeCache for Document {
    fn restore(&self, code: &str, syntax: &mut Syntax) -> bool {
        let (language, mut reparser) = (syntax.language(), self.reparser.borrow_mut());
        reparser.take_if(|(known, _)| *known != language);
        reparser
            .get_or_insert_with(|| (language, Reparser::new(language)))
            .1
            .parse_cleanly(code, syntax)
    }
}
