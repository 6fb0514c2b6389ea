//! Findings that a team has accepted for now. `docs/ci.md` describes the format.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::error::{Result, RuleError};
use super::fingerprint::Fingerprint;
use crate::source::read_text;

const VERSION: u64 = 1;

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Baseline {
    version: u64,
    /// The findings by their file's [`key`](Self::key).
    pub files: BTreeMap<String, Vec<Fingerprint>>,
}

impl Baseline {
    pub fn read(path: &Path) -> Result<Self> {
        let help = "Create it with: arbo scan --write-baseline FILE";
        let text = read_text(path).map_err(|error| RuleError::new(error.to_string(), help))?;
        let malformed = |error: serde_json::Error| {
            RuleError::new(
                format!("{} is no baseline: {error}", path.display()),
                "Mend it, or remove it and write it again with --write-baseline.",
            )
        };
        let value: serde_json::Value = serde_json::from_str(&text).map_err(malformed)?;
        if let Some(version) = value["version"].as_u64()
            && version > VERSION
        {
            return Err(RuleError::new(
                format!("{} is a baseline of version {version}", path.display()),
                format!("Upgrade arbo. This release reads version {VERSION}."),
            ));
        }
        serde_json::from_value(value).map_err(malformed)
    }

    /// A path from the project's folder, with `/` between its parts on every system.
    pub fn key(relative: &Path) -> String {
        relative
            .to_string_lossy()
            .replace(std::path::MAIN_SEPARATOR, "/")
    }

    /// The file's text. It has one finding on each line, in order, so that changes to it read well.
    pub fn to_text(&self) -> String {
        let mut files = Vec::new();
        for (path, findings) in &self.files {
            if !findings.is_empty() {
                files.push(file_to_text(path, findings));
            }
        }
        let files = files.join(",");
        format!("{{\n  \"version\": {VERSION},\n  \"files\": {{{files}\n  }}\n}}\n")
    }

    /// For each finding of a file, whether the baseline has it. Each entry covers one finding.
    pub fn covers(&self, file: &str, findings: &[Fingerprint]) -> Vec<bool> {
        let entries = self.files.get(file).map_or(&[][..], Vec::as_slice);
        let mut unclaimed = UnclaimedEntries::new(entries);
        // The findings that are still in their old scope choose first, so that of several equal
        // findings it is the one in a new scope that is left over.
        let mut covered = Vec::with_capacity(findings.len());
        for finding in findings {
            covered.push(unclaimed.claim(finding, |scope| scope == finding.scope));
        }
        for (finding, is_covered) in findings.iter().zip(&mut covered) {
            if !*is_covered {
                *is_covered = unclaimed.claim(finding, |_| true);
            }
        }
        covered
    }
}

fn file_to_text(path: &str, findings: &[Fingerprint]) -> String {
    let mut lines = Vec::new();
    for finding in findings {
        let json = serde_json::to_string(finding).unwrap_or_default();
        lines.push(format!("      {json}"));
    }
    lines.sort();
    let quoted_path = serde_json::Value::from(path);
    format!("\n    {quoted_path}: [\n{}\n    ]", lines.join(",\n"))
}

/// The entries of one file that cover no finding yet.
struct UnclaimedEntries<'a> {
    /// By rule and hash, the scope of each entry.
    scopes: BTreeMap<(&'a str, &'a str), Vec<&'a str>>,
}

impl<'a> UnclaimedEntries<'a> {
    fn new(entries: &'a [Fingerprint]) -> Self {
        let mut scopes = BTreeMap::<_, Vec<_>>::new();
        for entry in entries {
            let key = (entry.rule.as_str(), entry.code.as_str());
            scopes.entry(key).or_default().push(entry.scope.as_str());
        }
        Self { scopes }
    }

    /// Uses up an entry for this finding whose scope `fits`, and says whether there was one.
    fn claim(&mut self, finding: &'a Fingerprint, fits: impl Fn(&str) -> bool) -> bool {
        let key = (finding.rule.as_str(), finding.code.as_str());
        let Some(scopes) = self.scopes.get_mut(&key) else {
            return false;
        };
        let Some(index) = scopes.iter().rposition(|scope| fits(scope)) else {
            return false;
        };
        scopes.swap_remove(index);
        true
    }
}
