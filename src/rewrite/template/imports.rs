//! The imports that a template's code needs.

use crate::language::{Import, Language, Node};
use crate::pattern::PatternError;
use crate::syntax::{Parser, Syntax};

/// One import statement.
#[derive(Clone, Debug)]
pub struct NeededImport {
    pub(in crate::rewrite) statement: String,
    pub(in crate::rewrite) names: Vec<NeededName>,
    pub(in crate::rewrite) rank: ImportRank,
}

/// Where an import must stand among the others. The variants are in the order of the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ImportRank {
    First,
    Ordinary,
}

/// One name or wildcard of such a statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NeededName {
    pub name: Option<String>,
    pub path: Vec<String>,
    submodules: Vec<String>,
    /// A statement that imports nothing else.
    pub alone: String,
}

impl NeededImport {
    /// It is an error if `written` is anything but import statements. The last `;` may be left out.
    pub fn read(written: &str, language: Language) -> Result<Vec<Self>, PatternError> {
        let written = written.trim();
        let with_terminator = || statements_of(&format!("{written};"), language);
        let imports = statements_of(written, language).or_else(with_terminator);
        imports.ok_or_else(|| PatternError::no_import(written, language))
    }

    fn of(statement: Node<'_>, code: &str) -> Option<Self> {
        let dialect = statement.language().dialect();
        let profile = &statement.language().profile().rewrite.imports;
        if profile.preamble.select(statement) {
            return None;
        }
        let text = statement.text(code);
        let mut names = Vec::new();
        for import in dialect.imports(statement, code)? {
            let alone = dialect.rewriting().import_statement(&import);
            names.push(NeededName {
                name: import.name.map(str::to_owned),
                path: owned(&import.path),
                submodules: owned(&import.submodules),
                alone: alone.unwrap_or_else(|| text.to_owned()),
            });
        }
        let rank = if profile.first.select(statement) {
            ImportRank::First
        } else {
            ImportRank::Ordinary
        };
        Some(Self {
            statement: text.to_owned(),
            names,
            rank,
        })
    }
}

impl NeededName {
    /// Whether `import` gives this name this meaning, by itself or as one of a wildcard's.
    pub fn is_given_by(&self, import: &Import<'_>) -> bool {
        let has_same_path = import.path == self.path;
        match (self.name.as_deref(), import.name) {
            (Some(name), None) => match self.path.split_last() {
                Some((last, module)) => last == name && import.path == module,
                None => false,
            },
            (Some("_"), Some(_)) => has_same_path,
            (own, other) => {
                let submodules = import.submodules.iter().take(self.submodules.len());
                own == other && has_same_path && submodules.eq(&self.submodules)
            }
        }
    }
}

fn statements_of(code: &str, language: Language) -> Option<Vec<NeededImport>> {
    let mut syntax = Syntax::with_alphabet(language, language.alphabet());
    syntax.concrete.wants_fields = true;
    Parser::new(language).parse(code, &mut syntax).ok()?;
    let root = syntax.concrete.root();
    let is_faulty = |node: Node<'_>| node.is_fault() || node.fault(code).is_some();
    if syntax.concrete.has_errors || root.subtree().any(is_faulty) {
        return None;
    }
    let statements = root.code().filter(|statement| statement.is_named());
    let imports = statements.map(|statement| NeededImport::of(statement, code));
    imports
        .collect::<Option<Vec<_>>>()
        .filter(|all| !all.is_empty())
}

fn owned(segments: &[&str]) -> Vec<String> {
    segments.iter().map(|&segment| segment.to_owned()).collect()
}
