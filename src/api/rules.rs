//! Linting a text.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::Rewritten;
use crate::engine::Engine;
use crate::language::Language;
use crate::rule::{Config, RuleError, RuleSet, Severity, Violation};
use crate::search::{CompiledRules, RuleScanner, SearchError, source_of};

/// Lint rules, ready for any number of texts and threads.
///
/// ```
/// use arbogrep::{Language, Rules, Severity};
///
/// let rules = Rules::from_yaml(
///     "{id: no-old, language: python, severity: error, message: Drop $X., rule: {pattern: old($X)}, fix: new($X)}",
/// )?;
/// let findings = rules.scan(Language::Python, "y = old(x)", None)?;
/// assert_eq!((findings[0].rule_id(), findings[0].message()), ("no-old", "Drop x."));
/// assert_eq!((findings[0].severity(), findings[0].range()), (Severity::Error, 4..10));
/// assert_eq!(rules.fix(Language::Python, "y = old(x)", None)?.text(), "y = new(x)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Rules {
    compiled: CompiledRules,
}

impl Rules {
    /// The rules that `load` gives, under no configuration.
    fn without_config(
        load: impl FnOnce(&Config) -> Result<RuleSet, RuleError>,
    ) -> Result<Self, RuleError> {
        let config = Config::none(&std::env::current_dir().unwrap_or_default());
        let rules = load(&config)?;
        let compiled = CompiledRules::new(config, rules, Engine::Auto)?;
        Ok(Self { compiled })
    }

    /// The rules that `arbo scan` would run in this folder: those of the nearest configuration, or
    /// else the built-in ones.
    ///
    /// ```
    /// use arbogrep::{Language, Rules};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// let findings = Rules::of_folder(&folder)?.scan(Language::Python, "assert (ok, 'why')", None)?;
    /// assert_eq!(findings[0].rule_id(), "assert-tuple");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_folder(folder: impl AsRef<Path>) -> Result<Self, RuleError> {
        let folder = std::path::absolute(&folder).unwrap_or_else(|_| folder.as_ref().to_owned());
        let compiled = CompiledRules::of_project(Config::find(&folder)?)?;
        Ok(Self { compiled })
    }

    /// Only the rules in this YAML file, or in those below this folder.
    ///
    /// ```
    /// let error = arbogrep::Rules::from_path("no/such/rules.yml").unwrap_err();
    /// assert!(error.to_string().contains("rules.yml"));
    /// ```
    pub fn from_path(path: impl Into<PathBuf>) -> Result<Self, RuleError> {
        Self::without_config(|config| RuleSet::load(config, &[path.into()]))
    }

    /// Only the rules in this text, with `---` between them.
    pub fn from_yaml(yaml: &str) -> Result<Self, RuleError> {
        Self::without_config(|config| RuleSet::from_text(config, yaml))
    }

    /// What is amiss in the rules but does not keep them from running, such as an unknown key.
    pub fn warnings(&self) -> impl Iterator<Item = &RuleError> {
        self.compiled.warnings()
    }

    /// The findings, by their start. `path` is the text's file, if a rule's `files` and `ignores` are to count.
    pub fn scan(
        &self,
        language: Language,
        text: &str,
        path: Option<&Path>,
    ) -> Result<Vec<Finding>, SearchError> {
        let source = source_of(text)?;
        let path = path.map(|path| self.compiled.config.relative(path));
        let violations =
            RuleScanner::new(&self.compiled).scan(language, &source, path.as_deref(), None)?;
        let finding = |violation: &Violation<'_>| Finding {
            rule_id: violation.rule.id.clone(),
            severity: violation.rule.severity,
            message: violation.text().to_owned(),
            range: violation.found.range(),
        };
        Ok(violations.iter().map(finding).collect())
    }

    /// The text with the fixes of its findings made.
    pub fn fix(
        &self,
        language: Language,
        text: &str,
        path: Option<&Path>,
    ) -> Result<Rewritten, SearchError> {
        let source = source_of(text)?;
        let path = path.map(|path| self.compiled.config.relative(path));
        let mut scanner = RuleScanner::new(&self.compiled);
        scanner.wants_fixes = true;
        let violations = scanner.scan(language, &source, path.as_deref(), None)?;
        let requests: Vec<_> = violations.iter().filter_map(Violation::request).collect();
        let syntax = scanner.syntax(language);
        let lines = scanner.syntax_error_lines();
        Ok(Rewritten::new(&source, syntax, &requests, lines))
    }

    /// The lines of `text`, counted from 1, on which a syntax error may hide a finding of
    /// [`scan`](Self::scan).
    pub fn syntax_error_lines(
        &self,
        language: Language,
        text: &str,
        path: Option<&Path>,
    ) -> Result<Vec<usize>, SearchError> {
        let path = path.map(|path| self.compiled.config.relative(path));
        let mut scanner = RuleScanner::new(&self.compiled);
        scanner.scan(language, &source_of(text)?, path.as_deref(), None)?;
        Ok(scanner.syntax_error_lines().to_vec())
    }
}

/// A place that a rule objects to. [`Rules`] has an example.
#[derive(Clone, Debug)]
pub struct Finding {
    rule_id: String,
    severity: Severity,
    message: String,
    range: Range<usize>,
}

impl Finding {
    /// The rule's `id`.
    pub fn rule_id(&self) -> &str {
        &self.rule_id
    }

    /// The rule's severity, as the configuration has it.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The rule's message with its holes filled in, or its id if it has none.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The bytes of the text.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }
}
