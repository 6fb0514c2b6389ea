//! The text that every match of a pattern contains.
//!
//! Why nothing is lost: a match has each token of the snippet, in the snippet's order, and two of
//! them that were neighbours stay neighbours but for layout, comments, commas and semicolons. The
//! exceptions are what lowering reports here: holes and strings, which are spelt in any way;
//! places where a free part may come between; brackets that may differ; and qualified names, whose
//! segments may stand in an import.

use std::fmt;

use super::fit::Draft;
use super::holes::is_word_character;
use crate::syntax::profile::NameProfile;
use crate::syntax::{Node, Syntax};
use crate::tree::Span;

/// Tokens that follow one another.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TokenRun {
    pub tokens: Vec<String>,
    /// Whether its words may be parts of longer ones.
    pub in_string: bool,
}

/// At least one of the runs occurs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clause {
    pub runs: Vec<TokenRun>,
    /// Whether it may occur anywhere in the file, rather than in the match.
    pub file_wide: bool,
}

/// Every clause holds. The one that is likely the rarest comes first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Requirement(pub Vec<Clause>);

/// What lowering learns about the snippet's text.
#[derive(Debug, Default)]
pub struct Needs {
    waived: Vec<Span>,
    gaps: Vec<u32>,
    clauses: Vec<Clause>,
}

impl Needs {
    /// The tokens in `span` need not occur as they are written.
    pub fn waive(&mut self, span: Span) {
        self.waived.push(span);
        self.gaps_around(span);
    }

    /// Code may come between the tokens before and after `offset`.
    pub fn gap(&mut self, offset: u32) {
        self.gaps.push(offset);
    }

    pub fn gaps_around(&mut self, span: Span) {
        self.gaps.extend([span.start, span.end]);
    }

    /// A string has this value. Its longest word is then written out, unless an escape spells a
    /// letter by number or a backslash breaks the line.
    pub fn value(&mut self, value: &str) {
        const ESCAPES: &str = "xuU01234567\n\r";
        let words = value.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        if let Some(word) = words.max_by_key(|word| word.len()).filter(|word| word.len() > 1) {
            let spellings = [word.to_owned()].into_iter().chain(ESCAPES.chars().map(|c| format!("\\{c}")));
            self.clauses.push(Clause {
                runs: spellings.map(|text| TokenRun { tokens: vec![text], in_string: true }).collect(),
                file_wide: false,
            });
        }
    }

    /// A qualified name at `span`. Each segment is there or in an import, except those of a package
    /// that needs none. Where imports cannot rename, the segment at `kept` is always in place.
    pub fn qualified(&mut self, span: Span, path: &[String], kept: Option<Span>, profile: &NameProfile) {
        self.waive(Span { start: span.start, end: kept.map_or(span.end, |last| last.start) });
        let is_implicit =
            |segment: &str| profile.implicit.iter().any(|package| package.split('.').any(|part| part == segment));
        for segment in path.iter().filter(|segment| !is_implicit(segment)) {
            self.clauses.push(Clause {
                runs: vec![TokenRun { tokens: vec![segment.clone()], in_string: false }],
                file_wide: true,
            });
        }
    }

    pub fn into_requirement(mut self, draft: &Draft<'_>, syntax: &Syntax, roots: Span) -> Requirement {
        self.gaps.sort_unstable();
        self.waived.sort_unstable();
        let stated = Span { start: roots.start, end: roots.end.min(draft.snippet.end) };
        let mut waived = self.waived.iter().peekable();
        let (mut runs, mut previous_end, mut waived_to) = (vec![Vec::new()], stated.start, 0);
        for token in syntax.concrete.root().tokens().filter(|token| stated.contains(token.span())) {
            let (span, text) = (token.span(), token.text(&draft.text));
            while let Some(next) = waived.next_if(|next| next.start <= span.start) {
                waived_to = next.end.max(waived_to);
            }
            let has_gap = self
                .gaps
                .get(self.gaps.partition_point(|&gap| gap < previous_end))
                .is_some_and(|&gap| gap <= span.start);
            let hides_text = !Span { start: previous_end, end: span.start }.of(&draft.text).trim().is_empty();
            let is_waived = span.start < waived_to || token.is_string();
            if has_gap || hides_text || is_waived {
                runs.push(Vec::new());
            }
            if let Some(run) = runs.last_mut().filter(|_| !is_waived && !matches!(text, "," | ";")) {
                run.extend(pieces(token, text));
            }
            previous_end = span.end;
        }
        let runs = runs.into_iter().filter(|tokens| !tokens.is_empty());
        let mut clauses: Vec<_> = runs
            .map(|tokens| Clause { runs: vec![TokenRun { tokens, in_string: false }], file_wide: false })
            .chain(self.clauses)
            .collect();
        clauses.sort_by_key(|clause| std::cmp::Reverse(clause.rarity()));
        let mut kept: Vec<Clause> = Vec::new();
        for clause in clauses.into_iter().filter(|clause| clause.rarity() > 0) {
            if kept.len() < Requirement::CLAUSE_LIMIT && !kept.iter().any(|known| known.implies(&clause)) {
                kept.push(clause);
            }
        }
        Requirement(kept)
    }
}

/// Among a macro's tokens `>>` is one, though as code it may be two.
fn pieces(token: Node<'_>, text: &str) -> Vec<String> {
    if token.parent().is_some_and(Node::is_token_tree) && matches!(text, ">>" | "<<" | "&&" | "||" | ">=" | ">>=") {
        return text.chars().map(String::from).collect();
    }
    if token.is_named() { vec![text.to_owned()] } else { text.split_whitespace().map(String::from).collect() }
}

impl Requirement {
    /// More clauses would cost more than they save.
    const CLAUSE_LIMIT: usize = 12;
}

impl TokenRun {
    /// A guess at how rare a token is: words by their length, and brackets not at all.
    pub fn rarity_of(token: &str) -> usize {
        match token {
            "(" | ")" | "[" | "]" | "{" | "}" | "." => 0,
            _ if token.starts_with(is_word_character) => 1 + 2 * token.len(),
            _ => token.len(),
        }
    }
}

impl Clause {
    fn rarity(&self) -> usize {
        let Some(run) = self.runs.first() else { return 0 };
        let rarity = run.tokens.iter().map(|token| TokenRun::rarity_of(token)).sum::<usize>() + run.tokens.len() - 1;
        if self.runs.len() > 1 { rarity / 2 } else { rarity }
    }

    fn implies(&self, other: &Self) -> bool {
        match (&self.runs[..], &other.runs[..]) {
            ([own], [theirs]) => {
                (other.file_wide || !self.file_wide)
                    && own.tokens.windows(theirs.tokens.len()).any(|part| part == theirs.tokens)
            }
            _ => self == other,
        }
    }
}

impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(run) = self.runs.first() else { return Ok(()) };
        let remark = match (run.in_string, self.file_wide) {
            (true, _) => " (or an escape that could spell it)",
            (_, true) => " (anywhere in the file)",
            _ => "",
        };
        write!(f, "`{}`{remark}", run.tokens.join(" "))
    }
}
