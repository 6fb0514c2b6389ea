//! Decides from a text alone that no pattern can match in it.
//!
//! Why nothing is lost: `requirement` argues that a match contains its runs of tokens with only
//! layout, comments, commas and semicolons between them. Every occurrence of one token of a run is
//! examined. Wherever a comment, a backslash or a character outside ASCII might lie between two
//! tokens, the run counts as found.

use std::ops::Range;

use aho_corasick::{AhoCorasick, AhoCorasickKind};
use memchr::memmem::{self, Finder};
use rustc_hash::FxHashSet;

use crate::language::Language;
use crate::pattern::requirement::{Clause, Requirement, TokenRun};

/// A run, with the token that is searched for first.
#[derive(Debug)]
struct Probe {
    run: TokenRun,
    anchor: usize,
    finder: Finder<'static>,
}

/// A place where a requirement's first clause occurs.
pub struct Occurrence<'p> {
    /// Its index.
    pub requirement: usize,
    /// Somewhere in the run.
    pub offset: usize,
    probe: &'p Probe,
}

/// Clauses, each of which is some probes.
type Probes = Vec<Vec<Probe>>;

#[derive(Debug)]
pub struct Prefilter {
    comments: &'static [String],
    requirements: Vec<Probes>,
    /// Finds the anchors of every first clause in one pass, and says whose each is.
    combined: Option<(AhoCorasick, Vec<(usize, usize)>)>,
}

impl Prefilter {
    /// Up to here, a vector search for each pattern beats one pass for all.
    const FEW: usize = 8;

    pub fn for_files<'r>(
        language: Language,
        requirements: impl Iterator<Item = &'r Requirement>,
    ) -> Self {
        let probes = |clause: &Clause| {
            clause
                .runs
                .iter()
                .chain(&clause.unless)
                .map(Probe::new)
                .collect()
        };
        Self::new(
            language,
            requirements
                .map(|requirement| requirement.clauses.iter().map(probes).collect())
                .collect(),
        )
    }

    /// A filter for parts of files, where no import renames a pattern's name.
    pub fn for_regions<'r>(
        language: Language,
        requirements: impl Iterator<Item = &'r Requirement>,
    ) -> Self {
        let probes = |clause: &Clause| clause.runs.iter().map(Probe::new).collect();
        Self::new(
            language,
            requirements
                .map(|requirement| requirement.local().map(probes).collect())
                .collect(),
        )
    }

    /// A filter that passes the files in which one might.
    pub fn for_renames<'r>(
        language: Language,
        requirements: impl Iterator<Item = &'r Requirement>,
    ) -> Self {
        let runs: FxHashSet<_> = requirements
            .flat_map(Requirement::local)
            .flat_map(|clause| &clause.unless)
            .collect();
        Self::new(
            language,
            runs.into_iter()
                .map(|run| vec![vec![Probe::new(run)]])
                .collect(),
        )
    }

    fn new(language: Language, mut requirements: Vec<Probes>) -> Self {
        if requirements.iter().any(Vec::is_empty) {
            requirements = vec![Vec::new()];
        }
        let combined = (requirements.len() > Self::FEW).then(|| {
            let probes = |(index, clauses): (usize, &Probes)| {
                (0..clauses[0].len()).map(move |probe| (index, probe))
            };
            let owners: Vec<_> = requirements.iter().enumerate().flat_map(probes).collect();
            let anchors = owners
                .iter()
                .map(|&(index, probe)| requirements[index][0][probe].finder.needle());
            Some((
                AhoCorasick::builder()
                    .kind(Some(AhoCorasickKind::DFA))
                    .build(anchors)
                    .ok()?,
                owners,
            ))
        });
        Self {
            comments: &language.profile().tree.comments,
            combined: combined.flatten(),
            requirements,
        }
    }

    /// Whether some pattern requires no text at all.
    pub fn passes_all(&self) -> bool {
        self.requirements.first().is_some_and(Vec::is_empty)
    }

    pub fn passes(&self, text: &[u8]) -> bool {
        let holds = |clauses: &[Vec<Probe>]| self.hold(clauses, text, 0..text.len(), &|_, _| true);
        if self.combined.is_none() {
            return self.requirements.iter().any(|clauses| holds(clauses));
        }
        let mut examined = FxHashSet::default();
        let go_on = |Occurrence {
                         requirement: index, ..
                     }: Occurrence<'_>| {
            (!examined.insert(index) || !holds(&self.requirements[index][1..])).then_some(())
        };
        self.try_for_each_hit(text, go_on).is_none()
    }

    /// Visits each occurrence of each requirement's first clause, until `visit` gives nothing.
    pub fn try_for_each_hit(
        &self,
        text: &[u8],
        mut visit: impl FnMut(Occurrence<'_>) -> Option<()>,
    ) -> Option<()> {
        if let Some((anchors, owners)) = &self.combined {
            return anchors.find_overlapping_iter(text).try_for_each(|hit| {
                let (index, probe) = owners[hit.pattern().as_usize()];
                let probe = &self.requirements[index][0][probe];
                if self.occurs_at(probe, text, hit.start()) {
                    visit(Occurrence {
                        requirement: index,
                        offset: hit.start(),
                        probe,
                    })
                } else {
                    Some(())
                }
            });
        }
        for (index, clauses) in self.requirements.iter().enumerate() {
            for probe in clauses.first()? {
                self.occurrences(probe, text, 0..text.len())
                    .try_for_each(|start| {
                        visit(Occurrence {
                            requirement: index,
                            offset: start,
                            probe,
                        })
                    })?;
            }
        }
        Some(())
    }

    /// Whether a requirement's other clauses occur in `range`, at offsets that `counts` accepts.
    pub fn rest_holds(
        &self,
        index: usize,
        text: &[u8],
        range: Range<usize>,
        counts: &dyn Fn(usize, bool) -> bool,
    ) -> bool {
        self.hold(&self.requirements[index][1..], text, range, counts)
    }

    fn hold(
        &self,
        clauses: &[Vec<Probe>],
        text: &[u8],
        range: Range<usize>,
        counts: &dyn Fn(usize, bool) -> bool,
    ) -> bool {
        let occurs = |probe: &Probe| {
            self.occurrences(probe, text, range.clone())
                .any(|start| counts(start, probe.run.in_string))
        };
        clauses.iter().all(|probes| probes.iter().any(occurs))
    }

    /// They may overlap: `===` holds `==` twice.
    fn occurrences(
        &self,
        probe: &Probe,
        text: &[u8],
        range: Range<usize>,
    ) -> impl Iterator<Item = usize> {
        let mut from = range.start;
        let anchors = std::iter::from_fn(move || {
            from += probe.finder.find(text.get(from..range.end)?)? + 1;
            Some(from - 1)
        });
        anchors.filter(move |&start| self.occurs_at(probe, text, start))
    }

    fn occurs_at(&self, probe: &Probe, text: &[u8], start: usize) -> bool {
        let (earlier, later) = probe.run.tokens.split_at(probe.anchor);
        if probe.run.in_string {
            return probe.run.tokens[0] != "\\"
                || text
                    .get(start + 1)
                    .is_some_and(|next| b"xuU01234567\n\r".contains(next));
        }
        self.follow(later, text, start) && self.precede(earlier, text, start)
    }

    fn follow(&self, tokens: &[String], text: &[u8], mut at: usize) -> bool {
        for token in tokens.iter().map(String::as_bytes) {
            at += text[at..]
                .iter()
                .take_while(|&&byte| is_filler(byte))
                .count();
            let rest = &text[at..];
            if self
                .comments
                .iter()
                .any(|comment| rest.starts_with(comment.as_bytes()))
            {
                return true;
            }
            if !stands_at(token, text, at) {
                return rest.first().copied().is_some_and(is_unsure);
            }
            at += token.len();
        }
        true
    }

    fn precede(&self, tokens: &[String], text: &[u8], mut at: usize) -> bool {
        for token in tokens.iter().rev().map(String::as_bytes) {
            let end = at
                - text[..at]
                    .iter()
                    .rev()
                    .take_while(|&&byte| is_filler(byte))
                    .count();
            let before = &text[..end];
            let line = || &before[memchr::memrchr(b'\n', before).unwrap_or(0)..];
            let may_end_comment = text[end..at].contains(&b'\n')
                && self
                    .comments
                    .iter()
                    .any(|comment| memmem::find(line(), comment.as_bytes()).is_some());
            if may_end_comment || before.ends_with(b"*/") {
                return true;
            }
            match end.checked_sub(token.len()) {
                Some(start) if stands_at(token, text, start) => at = start,
                _ => return before.last().copied().is_some_and(is_unsure),
            }
        }
        true
    }
}

impl Occurrence<'_> {
    pub fn is_in_string(&self) -> bool {
        self.probe.run.in_string
    }

    /// Whether a repeated hole after the run can be code that has stood before, from `start` on.
    /// Equal code begins with the same word, or both times with a string.
    pub fn may_echo(&self, text: &[u8], start: usize) -> bool {
        const LOOK_BACK: usize = 2048;
        let blanks = |rest: &[u8], also: &[u8]| {
            rest.iter()
                .take_while(|byte| **byte == b' ' || also.contains(byte))
                .count()
        };
        if !self.probe.run.has_echo || self.offset - start > LOOK_BACK {
            return true;
        }
        let mut later = self.probe.run.tokens[self.probe.anchor..].iter();
        let after = later.try_fold(&text[self.offset..], |rest, token| {
            rest[blanks(rest, b"")..].strip_prefix(token.as_bytes())
        });
        let Some(code) = after.map(|rest| &rest[blanks(rest, b"([")..]) else {
            return true;
        };
        let (word, rest) =
            code.split_at(code.iter().take_while(|&&byte| is_word_byte(byte)).count());
        let before = &text[start..self.offset];
        match (word, rest) {
            ([], [b'"' | b'\'', ..]) => memchr::memchr2(b'"', b'\'', before).is_some(),
            ([], _) | (_, [b'"' | b'\'' | b'#', ..]) => true,
            ([digit @ b'0'..=b'9', ..], _) => before.contains(digit),
            _ => memchr::memchr_iter(word[0], before).any(|at| stands_at(word, text, start + at)),
        }
    }
}

impl Probe {
    fn new(run: &TokenRun) -> Self {
        let anchor = (0..run.tokens.len())
            .max_by_key(|&index| TokenRun::rarity_of(&run.tokens[index]))
            .unwrap_or(0);
        Self {
            finder: Finder::new(run.tokens.get(anchor).map_or("", String::as_str)).into_owned(),
            run: run.clone(),
            anchor,
        }
    }
}

fn is_filler(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r' | b',' | b';')
}

fn is_unsure(byte: u8) -> bool {
    byte == b'\\' || !byte.is_ascii()
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// Whether the token is at `start`, and is not just a part of a longer name.
pub fn stands_at(token: &[u8], text: &[u8], start: usize) -> bool {
    const LOOK_BACK: usize = 64;
    let Some(after) = text[start..].strip_prefix(token) else {
        return false;
    };
    if !token.iter().all(|&byte| is_word_byte(byte))
        || token.first().is_some_and(u8::is_ascii_digit)
    {
        return true;
    }
    // A name can follow a number or an escape without a space, as in `1if` and `\nif`.
    let glued = text[..start]
        .iter()
        .rev()
        .take(LOOK_BACK)
        .take_while(|&&byte| is_word_byte(byte))
        .count();
    let begins = glued == 0
        || glued == LOOK_BACK
        || text[start - glued].is_ascii_digit()
        || text[..start - glued].ends_with(b"\\")
        || text[..start - glued].ends_with(b".")
            && text[..start - glued - 1]
                .last()
                .is_some_and(u8::is_ascii_digit);
    begins && !after.first().copied().is_some_and(is_word_byte)
}
