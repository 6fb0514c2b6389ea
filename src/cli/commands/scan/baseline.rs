//! `--baseline` and `--write-baseline`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::cli::args::ScanArguments;
use crate::cli::console::Console;
use crate::report::Message;
use crate::rule::{Baseline, Config, Fingerprint, RuleSet, Violation};
use crate::source::{FileError, create_or_replace};

/// What a scan does with a baseline.
pub enum BaselineUse {
    None,
    Hide(Baseline),
    Record(Recording),
}

pub struct Recording {
    path: PathBuf,
    /// What the file held before.
    previous: Baseline,
    /// By file, the findings of this run.
    found: Mutex<BTreeMap<String, Vec<Fingerprint>>>,
}

impl BaselineUse {
    /// After `--baseline FILE`, a value of `--write-baseline` is a path to scan, and moves there.
    pub fn of(arguments: &mut ScanArguments) -> Result<Self, Message> {
        let path = match (arguments.write_baseline.take(), &arguments.baseline) {
            (None, None) => return Ok(Self::None),
            (None, Some(file)) => return Ok(Self::Hide(Baseline::read(file)?)),
            (Some(value), Some(file)) => {
                arguments.paths.extend(value.filter(|value| value != file));
                file.clone()
            }
            (Some(Some(file)), None) => file,
            (Some(None), None) => {
                return Err(Message::error(
                    "--write-baseline needs a file",
                    "Write: arbo scan --write-baseline arbo-baseline.json",
                ));
            }
        };
        let previous = if path.exists() {
            Baseline::read(&path)?
        } else {
            Baseline::default()
        };
        Ok(Self::Record(Recording {
            path,
            previous,
            found: Mutex::default(),
        }))
    }

    pub fn needs_fingerprints(&self) -> bool {
        !matches!(self, Self::None)
    }

    pub fn records(&self) -> bool {
        matches!(self, Self::Record(_))
    }

    /// `path` is from the project's folder, and `fingerprints` are those of the violations.
    pub fn apply(
        &self,
        path: &Path,
        fingerprints: Vec<Fingerprint>,
        violations: &mut Vec<Violation<'_>>,
    ) {
        let key = Baseline::key(path);
        match self {
            Self::None => {}
            Self::Hide(baseline) => {
                let mut covered = baseline.covers(&key, &fingerprints).into_iter();
                violations.retain(|_| covered.next() != Some(true));
            }
            Self::Record(Recording { found, .. }) => {
                let mut found = found.lock().unwrap_or_else(PoisonError::into_inner);
                found.insert(key, fingerprints);
            }
        }
    }
}

impl Recording {
    /// Entries for files and rules that this run did not look at are kept.
    pub fn write(self, config: &Config, rules: &RuleSet, console: &Console) -> Result<(), Message> {
        let mut baseline = self.previous;
        let found = self.found.into_inner();
        let found = found.unwrap_or_else(PoisonError::into_inner);
        baseline
            .files
            .retain(|file, _| config.root.join(file).exists());
        let mut count = 0;
        for (file, findings) in found {
            count += findings.len();
            let entries = baseline.files.entry(file).or_default();
            entries.retain(|entry| !rules.accounts_for(&entry.rule) && !findings.contains(entry));
            entries.extend(findings);
        }
        let path = &self.path;
        create_or_replace(path, baseline.to_text().as_bytes()).map_err(|problem| {
            Message::error(
                FileError::new(path, problem).to_string(),
                "The baseline is as it was.",
            )
        })?;
        let note = format!("recorded {count} findings in {}", path.display());
        console.say("note", note);
        Ok(())
    }
}
