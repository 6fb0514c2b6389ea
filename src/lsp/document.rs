//! A buffer that is open in the editor.

use std::cell::RefCell;
use std::path::PathBuf;

use gen_lsp_types::{TextDocumentContentChangeEvent as ContentChange, TextDocumentItem, Uri};

use super::position::{PositionEncoding, Positions};
use super::uri;
use crate::language::Language;
use crate::rule::Violation;
use crate::search::{CompiledRules, RuleScanner, SearchError, TreeCache};
use crate::source::{ReadOptions, Source};
use crate::syntax::{Reparser, Syntax};

pub struct OpenDocument {
    pub uri: Uri,
    /// A buffer that is no file has no path.
    pub path: Option<PathBuf>,
    pub version: i32,
    pub source: Source,
    /// The language that the editor says the buffer has.
    claimed_language: Option<Language>,
    /// The parser that has the tree of an earlier text, and the language that it parses.
    reparser: RefCell<Option<(Language, Reparser)>>,
}

impl OpenDocument {
    pub fn new(item: TextDocumentItem) -> Self {
        Self {
            path: uri::path(&item.uri),
            uri: item.uri,
            version: item.version,
            source: Source::from_text(item.text),
            claimed_language: item.language_id.as_str().parse().ok(),
            reparser: RefCell::default(),
        }
    }

    /// Each change is about the text that the one before it left.
    pub fn change(
        &mut self,
        version: i32,
        changes: Vec<ContentChange>,
        encoding: PositionEncoding,
    ) {
        let mut text = self.source.text().to_owned();
        for change in changes {
            match change {
                ContentChange::TextDocumentContentChangeWholeDocument(whole) => text = whole.text,
                ContentChange::TextDocumentContentChangePartial(part) => {
                    let span = Positions::of(&text, encoding).span(part.range);
                    text.replace_range(span.range(), &part.text);
                }
            }
        }
        self.source = Source::from_text(text);
        self.version = version;
    }

    /// The language that the buffer would have as a file on disk, or else the one that the editor
    /// claims for it.
    pub fn language(&self, rules: Option<&CompiledRules>) -> Option<Language> {
        self.language_by_path(rules)
            .or_else(|| Language::from_shebang(self.source.text()))
            .or(self.claimed_language)
    }

    fn language_by_path(&self, rules: Option<&CompiledRules>) -> Option<Language> {
        let path = self.path.as_ref()?;
        let configured = rules.and_then(|rules| rules.config.language_of(path));
        configured.or_else(|| Language::from_path(path))
    }

    /// What `arbo scan` would find in the buffer.
    pub fn scan<'r>(
        &self,
        rules: &CompiledRules,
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

impl TreeCache for OpenDocument {
    fn restore(&self, code: &str, syntax: &mut Syntax) -> bool {
        let language = syntax.language();
        let mut kept = self.reparser.borrow_mut();
        // A new configuration or shebang can change the buffer's language.
        kept.take_if(|(earlier, _)| *earlier != language);
        let (_, reparser) = kept.get_or_insert_with(|| (language, Reparser::new(language)));
        reparser.parse_cleanly(code, syntax)
    }
}
