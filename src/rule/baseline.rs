//! Findings that a team has accepted for now. `docs/ci.md` describes the format.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::Xxh3Default;

use super::{RuleError, Violation};
use crate::language::{Concrete, Literal, Node};
use crate::source::read_text;

const VERSION: u64 = 1;

/// What tells a finding from others in its file, wherever it moves and however it is formatted.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Fingerprint {
    pub rule: String,
    /// The hash of its tokens.
    #[serde(rename = "fingerprint")]
    pub code: String,
    /// The name of the declaration around it. It only decides which of equal findings is the new one.
    #[serde(default)]
    pub scope: String,
}

impl Fingerprint {
    /// Formatters add and remove separators and parentheses, and change quotes.
    pub fn of(violation: &Violation<'_>, concrete: &Concrete, code: &str) -> Self {
        let (span, mut hasher) = (violation.found.span, Xxh3Default::new());
        let around = concrete.around(span);
        let inner = around.last().copied().unwrap_or(concrete.root());
        let first = if inner.span() == span {
            Some(inner)
        } else {
            concrete
                .around(crate::tree::Span {
                    end: span.start + 1,
                    ..span
                })
                .into_iter()
                .find(|node| span.contains(node.span()))
        };
        let nodes = std::iter::successors(first, |node| node.next_sibling())
            .take_while(|node| node.span().start < span.end);
        let mut tokens = nodes.flat_map(Node::tokens).peekable();
        if tokens.peek().is_none() {
            span.of(code)
                .split_whitespace()
                .for_each(|word| hasher.update(word.as_bytes()));
        }
        for token in tokens {
            let text = token.text(code);
            let literal = token
                .is_string()
                .then(|| Literal::read(text, &concrete.language().profile().lexicon));
            let text = literal
                .and_then(|literal| {
                    text.get(literal.opening.len()..text.len() - literal.closing().len())
                })
                .unwrap_or(text);
            if token.is_string() || !matches!(text, "," | ";" | "(" | ")") {
                text.split_whitespace()
                    .for_each(|word| hasher.update(word.as_bytes()));
                hasher.update(b"\0");
            }
        }
        let declarations = around
            .iter()
            .rev()
            .filter(|node| node.span() != span && node.child("body").is_some());
        let scope = declarations
            .into_iter()
            .find_map(|node| node.child("name"))
            .map_or("", |name| name.text(code));
        Self {
            rule: violation.rule.id.clone(),
            code: format!("{:016x}", hasher.digest()),
            scope: scope.to_owned(),
        }
    }
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Baseline {
    version: u64,
    /// By path from the project's folder, with `/` between its parts.
    pub files: BTreeMap<String, Vec<Fingerprint>>,
}

impl Baseline {
    pub fn read(path: &Path) -> Result<Self, RuleError> {
        let help = "Create it with: arbo scan --write-baseline FILE";
        let text = read_text(path).map_err(|error| RuleError::new(error.to_string(), help))?;
        let unreadable = |error: serde_json::Error| {
            RuleError::new(
                format!("{} is no baseline: {error}", path.display()),
                "Mend it, or remove it and write it again with --write-baseline.",
            )
        };
        let value: serde_json::Value = serde_json::from_str(&text).map_err(unreadable)?;
        if let Some(version) = value["version"]
            .as_u64()
            .filter(|&version| version > VERSION)
        {
            return Err(RuleError::new(
                format!("{} is a baseline of version {version}", path.display()),
                format!("Upgrade arbo. This release reads version {VERSION}."),
            ));
        }
        serde_json::from_value(value).map_err(unreadable)
    }

    pub fn key(relative: &Path) -> String {
        relative
            .to_string_lossy()
            .replace(std::path::MAIN_SEPARATOR, "/")
    }

    /// One finding on each line and in order, so that changes to it read well.
    pub fn to_text(&self) -> String {
        let files = self
            .files
            .iter()
            .filter(|(_, findings)| !findings.is_empty())
            .map(|(path, findings)| {
                let mut lines: Vec<_> = findings
                    .iter()
                    .map(|finding| {
                        format!(
                            "      {}",
                            serde_json::to_string(finding).unwrap_or_default()
                        )
                    })
                    .collect();
                lines.sort();
                format!(
                    "\n    {}: [\n{}\n    ]",
                    serde_json::Value::from(path.as_str()),
                    lines.join(",\n")
                )
            });
        format!(
            "{{\n  \"version\": {VERSION},\n  \"files\": {{{}\n  }}\n}}\n",
            files.collect::<Vec<_>>().join(",")
        )
    }

    /// For each finding of a file, whether the baseline has it. Each entry covers one finding.
    pub fn covers(&self, file: &str, findings: &[Fingerprint]) -> Vec<bool> {
        let mut known = BTreeMap::<_, Vec<&str>>::new();
        self.files
            .get(file)
            .into_iter()
            .flatten()
            .for_each(|entry| {
                known
                    .entry((&entry.rule, &entry.code))
                    .or_default()
                    .push(&entry.scope)
            });
        let mut covered = vec![false; findings.len()];
        for needs_scope in [true, false] {
            for (finding, is_covered) in findings
                .iter()
                .zip(&mut covered)
                .filter(|(_, is_covered)| !**is_covered)
            {
                let Some(scopes) = known.get_mut(&(&finding.rule, &finding.code)) else {
                    continue;
                };
                *is_covered = scopes
                    .iter()
                    .rposition(|scope| !needs_scope || *scope == finding.scope)
                    .map(|index| scopes.swap_remove(index))
                    .is_some();
            }
        }
        covered
    }
}
