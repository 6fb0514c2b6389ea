//! The text that every match of a pattern contains.
//!
//! Why nothing is lost: a match has each token of the snippet, in the snippet's order, and two of
//! them that were neighbours stay neighbours but for layout, comments, commas and semicolons. The
//! exceptions are those that lowering notes: holes and strings, which are spelt in any way;
//! places where a free part may come between; brackets that may differ; and qualified names, whose
//! segments may stand in an import. Words are in their plain spelling; `filter` sees to the others.
//!
//! A loose match may also have parentheses between any two tokens, and the members of a set in
//! another order. Each member is cut off from its neighbours, and clauses have no order.

use std::fmt;

use crate::language::profile::NameProfile;

/// Every clause holds. The one that is likely the rarest comes first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Requirement {
    pub clauses: Vec<Clause>,
    /// Whether the snippet says anything of what a block holds.
    pub(super) spans_blocks: bool,
    /// Whether the snippet is several siblings.
    pub(super) is_run: bool,
}

/// At least one of the runs occurs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clause {
    pub runs: Vec<TokenRun>,
    /// Whether it may occur anywhere in the file, rather than in the match.
    pub file_wide: bool,
    /// The imports that would make it void, wherever they stand.
    pub unless: Vec<TokenRun>,
    /// How many blocks of a match it is inside, at most.
    pub(super) depth: usize,
}

/// Tokens that follow one another.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TokenRun {
    pub tokens: Vec<String>,
    /// Whether it is a part of a string. A lone backslash then stands for the escapes that could
    /// spell the clause's first run, and a lone quote for an end of the string that could split it.
    pub in_string: bool,
    /// Whether it is followed by a hole that repeats an earlier one. The first word of that hole's
    /// code then occurs earlier in the match too.
    pub has_echo: bool,
    /// Whether parentheses may stand between its tokens.
    pub allows_parentheses: bool,
}

impl Requirement {
    /// One of these texts occurs somewhere.
    pub fn any_text(texts: Vec<String>) -> Self {
        Self {
            clauses: vec![Clause::any_text(texts)],
            ..Self::default()
        }
    }

    /// A guess at how few files meet it.
    pub fn rarity(&self) -> usize {
        self.clauses.first().map_or(0, Clause::rarity)
    }

    /// The clauses that hold within a match. The first is the rarest of those whose depth is known,
    /// since that tells where the match is.
    pub fn local(&self) -> impl Iterator<Item = &Clause> {
        let local = self.clauses.iter().filter(|clause| !clause.file_wide);
        let is_placed = |clause: &&Clause| clause.depth != Clause::ANY_DEPTH;
        let floating = local.clone().filter(move |clause| !is_placed(clause));
        local.filter(is_placed).chain(floating)
    }

    /// If the contents of blocks matter: how many blocks out from the first local clause a match ends.
    pub fn reach(&self) -> Option<usize> {
        if !self.spans_blocks {
            return None;
        }
        let depth = self.local().next().map_or(0, |clause| clause.depth);
        Some(depth.saturating_add(usize::from(self.is_run)))
    }
}

impl Clause {
    /// The depth of text that a match may have inside any number of blocks.
    pub(super) const ANY_DEPTH: usize = usize::MAX;

    /// These tokens follow one another in the match.
    pub(super) fn of(tokens: Vec<String>) -> Self {
        Self::any_run(vec![TokenRun::of(tokens)])
    }

    /// One of these texts occurs in the match, perhaps inside a string.
    pub(super) fn any_text(texts: Vec<String>) -> Self {
        let mut runs = Vec::new();
        for text in texts {
            runs.push(TokenRun {
                in_string: true,
                ..TokenRun::of(vec![text])
            });
        }
        Self::any_run(runs)
    }

    fn any_run(runs: Vec<TokenRun>) -> Self {
        Self {
            runs,
            file_wide: false,
            unless: Vec::new(),
            depth: 0,
        }
    }

    /// A guess at how few files meet it. A clause with a choice of runs counts for half.
    pub(super) fn rarity(&self) -> usize {
        match &self.runs[..] {
            [] => 0,
            [only] => only.rarity(),
            [first, ..] => first.rarity() / 2,
        }
    }

    /// Whether every text that meets this clause meets `other` too.
    pub(super) fn implies(&self, other: &Self) -> bool {
        let ([own], [theirs]) = (&self.runs[..], &other.runs[..]) else {
            return self == other;
        };
        let is_as_local = other.file_wide || !self.file_wide;
        let is_as_sure = self.unless.is_empty() || self.unless == other.unless;
        is_as_local && is_as_sure && own.contains(theirs)
    }
}

impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(run) = self.runs.first() else {
            return Ok(());
        };
        let remark = if run.in_string {
            " (or an escape that could spell it)"
        } else if self.file_wide {
            " (anywhere in the file)"
        } else if !self.unless.is_empty() {
            " (unless an import renames it)"
        } else {
            ""
        };
        write!(f, "`{}`{remark}", run.tokens.join(" "))
    }
}

impl TokenRun {
    /// What an echo adds to the rarity of a run.
    const ECHO_RARITY: usize = 3;

    pub fn of(tokens: Vec<String>) -> Self {
        Self {
            tokens,
            in_string: false,
            has_echo: false,
            allows_parentheses: false,
        }
    }

    /// A guess at how rare a token is: words by their length, and brackets not at all. It only
    /// orders tokens, so one notion of a word serves every language.
    pub fn rarity_of(token: &str) -> usize {
        if matches!(token, "(" | ")" | "[" | "]" | "{" | "}" | ".") {
            0
        } else if token.starts_with(|c: char| c.is_alphanumeric() || c == '_') {
            1 + 2 * token.len()
        } else {
            token.len()
        }
    }

    fn rarity(&self) -> usize {
        // Each pair of neighbours adds one.
        let mut rarity = self.tokens.len().saturating_sub(1);
        for token in &self.tokens {
            rarity += Self::rarity_of(token);
        }
        if self.has_echo {
            rarity += Self::ECHO_RARITY;
        }
        rarity
    }

    fn contains(&self, other: &Self) -> bool {
        let mut stretches = self.tokens.windows(other.tokens.len());
        stretches.any(|stretch| stretch == other.tokens)
    }
}

/// Whether `segment` is in the name of a package that every file imports. A match then need not
/// spell it anywhere.
pub fn needs_no_import(segment: &str, names: &NameProfile) -> bool {
    let mut segments = names.implicit.iter().flat_map(|package| package.split('.'));
    segments.any(|implicit| implicit == segment)
}
