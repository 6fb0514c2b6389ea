//! The patterns and templates of rules. They all go to one reader, so that they share an alphabet.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::draft::ProgramDraft;
use crate::language::Language;
use crate::pattern::{self, PatternError, Reader, Readings, SnippetOptions};
use crate::rewrite::{NeededImport, Template};
use crate::rule::ast_grep::predicate::Predicate;
use crate::rule::error::{Result, RuleError};
use crate::rule::yaml::Yaml;

const STRICTNESS: [&str; 7] = [
    "cst",
    "smart",
    "ast",
    "relaxed",
    "signature",
    "template",
    "loose",
];

/// The levels that leave more free than any of arbo's modes does.
const UNSUPPORTED_STRICTNESS: [&str; 2] = ["signature", "template"];

pub struct PatternCollector {
    language: Language,
    reader: Reader,
    /// The index of each pattern so far, so that one that is written twice is read and matched once.
    indices: FxHashMap<WrittenPattern, usize>,
}

#[derive(PartialEq, Eq, Hash)]
struct WrittenPattern {
    snippet: String,
    is_exact: bool,
    is_loose: bool,
    selector: Option<String>,
}

impl PatternCollector {
    pub fn new(language: Language) -> Self {
        Self {
            language,
            reader: Reader::new(language),
            indices: FxHashMap::default(),
        }
    }

    /// Compiles the value of `pattern`.
    pub fn pattern(&mut self, value: &Yaml, draft: &mut ProgramDraft) -> Result<Predicate> {
        let snippet = value.short_form("context", &["selector", "strictness"])?;
        let text = snippet.text()?;
        if let Some(level) = value.get("strictness") {
            check_strictness(level, draft)?;
        }
        let selector = value.get("selector");
        if let Some(kind) = selector {
            self.check_kind(kind)?;
        } else if let Some(hole) = lone_hole(text, self.language) {
            return Ok(hole);
        }
        let strictness = value.optional_text("strictness")?;
        let written = WrittenPattern {
            snippet: text.to_owned(),
            is_exact: strictness == Some("cst"),
            is_loose: strictness == Some("loose"),
            selector: selector.map(|kind| kind.as_str().to_owned()),
        };
        if let Some(&index) = self.indices.get(&written) {
            return Ok(Predicate::Pattern(index));
        }
        let index = draft.predicates.pattern_count();
        let holes = self.read(index, &written);
        let holes = holes.map_err(|error| locate(&error, snippet))?;
        draft.predicates.pattern_holes.push(holes);
        self.indices.insert(written, index);
        Ok(Predicate::Pattern(index))
    }

    fn check_kind(&self, kind: &Yaml) -> Result<()> {
        if self.language.kinds().any(|known| known == kind.as_str()) {
            return Ok(());
        }
        Err(kind.unknown("kind", self.language.kinds()))
    }

    /// Reads a new pattern, and gives the names of its holes.
    fn read(
        &mut self,
        index: usize,
        written: &WrittenPattern,
    ) -> std::result::Result<Vec<String>, PatternError> {
        let options = SnippetOptions {
            exact: written.is_exact,
            loose: written.is_loose,
            selector: written.selector.as_deref(),
            underscore_is_anonymous: true,
            ..SnippetOptions::default()
        };
        let mut names = Vec::new();
        for reading in self.reader.add(index, &written.snippet, options)? {
            for hole in &reading.holes {
                if !hole.name.is_empty() {
                    names.push(hole.name.clone());
                }
            }
        }
        Ok(names)
    }

    /// Compiles the template of a fix, which may use the holes in `names`.
    pub fn template(&mut self, written: &Yaml, names: &BTreeSet<String>) -> Result<Template> {
        let names: Vec<_> = names.iter().map(String::as_str).collect();
        Template::new(written.text()?, &names, &mut self.reader, self.language)
            .map_err(|error| locate(&error, written))
    }

    pub fn imports(&self, statements: &[Yaml]) -> Result<Vec<NeededImport>> {
        let mut imports = Vec::new();
        for written in statements {
            let read = NeededImport::read(written.text()?, self.language);
            imports.extend(read.map_err(|error| locate(&error, written))?);
        }
        Ok(imports)
    }

    pub fn finish(self) -> Readings {
        self.reader.finish()
    }
}

fn check_strictness(level: &Yaml, draft: &mut ProgramDraft) -> Result<()> {
    let name = level.as_str();
    if !STRICTNESS.contains(&name) {
        return Err(level.unknown("strictness", STRICTNESS));
    }
    if UNSUPPORTED_STRICTNESS.contains(&name) {
        draft.warnings.push(level.error(
            format!("strictness `{name}` is read as `smart`"),
            "Use holes for the names that do not matter.",
        ));
    }
    Ok(())
}

/// The predicate for a pattern that is one hole and nothing else, which needs no automaton.
fn lone_hole(snippet: &str, language: Language) -> Option<Predicate> {
    // arbo's own patterns have no `$$X`, so it is read as `$X`.
    let takes_tokens = snippet.starts_with("$$") && !snippet.starts_with("$$$");
    let hole = if takes_tokens { &snippet[1..] } else { snippet };
    let hole = hole.trim();
    let [mark] = pattern::written_holes(hole, language.lexicon())[..] else {
        return None;
    };
    if mark.span.range() != (0..hole.len()) {
        return None;
    }
    let name = mark.name.filter(|name| !name.starts_with('_'));
    Some(Predicate::Hole {
        name: name.unwrap_or_default().to_owned(),
        takes_tokens,
    })
}

/// Points a pattern's error into the YAML. The error may be about a trimmed copy of the snippet.
fn locate(error: &PatternError, snippet: &Yaml) -> RuleError {
    let first_line = error.pattern.lines().next().unwrap_or_default();
    let shift = snippet.as_str().find(first_line).unwrap_or(0);
    let part = error.range.start + shift..error.range.end + shift;
    snippet.error_within(part, &error.message, &error.help)
}
