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
use crate::language::profile::NameProfile;
use crate::language::{Node, Role};
use crate::syntax::Syntax;
use crate::tree::Span;

/// Tokens that follow one another.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TokenRun {
    pub tokens: Vec<String>,
    /// Whether it is a part of a string. A backslash then stands for those escapes.
    pub in_string: bool,
    /// Whether a hole follows it that has stood before. Its code's first word has then stood before too.
    pub has_echo: bool,
}

/// At least one of the runs occurs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clause {
    pub runs: Vec<TokenRun>,
    /// Whether it may occur anywhere in the file, rather than in the match.
    pub file_wide: bool,
    /// The imports that would make it void, wherever they stand.
    pub unless: Vec<TokenRun>,
    /// How many of the snippet's blocks it is inside, at most.
    depth: usize,
}

/// Every clause holds. The one that is likely the rarest comes first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Requirement {
    pub clauses: Vec<Clause>,
    /// Whether the snippet says anything of what a block holds.
    spans_blocks: bool,
    is_run: bool,
}

/// What lowering learns about the snippet's text.
#[derive(Debug, Default)]
pub struct Needs {
    waived: Vec<Span>,
    gaps: Vec<u32>,
    renamable: Vec<Span>,
    echoes: Vec<u32>,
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

    /// The hole at `offset` repeats an earlier one.
    pub fn echo(&mut self, offset: u32) {
        self.echoes.push(offset);
    }

    pub fn gaps_around(&mut self, span: Span) {
        self.gaps.extend([span.start, span.end]);
    }

    /// A string has this value. Its longest word is then written out, unless an escape spells a
    /// letter by number or a backslash breaks the line.
    pub fn value(&mut self, value: &str) {
        let words = value.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        if let Some(word) = words
            .max_by_key(|word| word.len())
            .filter(|word| word.len() > 1)
        {
            let spellings = [word, "\\"].into_iter().map(str::to_owned);
            self.clauses.push(Clause {
                runs: spellings
                    .map(|text| TokenRun {
                        in_string: true,
                        ..TokenRun::of(vec![text])
                    })
                    .collect(),
                ..Clause::of(Vec::new())
            });
        }
    }

    /// A qualified name at `span`. Each segment is there or in an import, except those of a package
    /// that needs none. The one at `last` is in place, unless an import renames it.
    pub fn qualified(&mut self, span: Span, path: &[String], last: Span, profile: &NameProfile) {
        self.waive(Span {
            start: span.start,
            end: last.start,
        });
        self.renamable.extend(profile.rename.iter().map(|_| last));
        let is_implicit = |segment: &str| {
            profile
                .implicit
                .iter()
                .any(|package| package.split('.').any(|part| part == segment))
        };
        for segment in path.iter().filter(|segment| !is_implicit(segment)) {
            self.clauses.push(Clause {
                file_wide: true,
                ..Clause::of(vec![segment.clone()])
            });
        }
    }

    pub fn into_requirement(
        mut self,
        draft: &Draft<'_>,
        syntax: &Syntax,
        roots: Span,
        is_run: bool,
    ) -> Requirement {
        let blocks = Blocks::within(syntax, roots);
        let mut clauses = self.token_runs(draft, syntax, roots, &blocks);
        let deepest = blocks
            .starts
            .iter()
            .map(|&start| blocks.around(start))
            .max();
        clauses.extend(self.clauses.into_iter().map(|clause| Clause {
            depth: deepest.unwrap_or(0),
            ..clause
        }));
        clauses.sort_by_key(|clause| std::cmp::Reverse(clause.rarity()));
        let mut kept: Vec<Clause> = Vec::new();
        for clause in clauses.into_iter().filter(|clause| clause.rarity() > 0) {
            if kept.len() < Requirement::CLAUSE_LIMIT
                && !kept.iter().any(|known| known.implies(&clause))
            {
                kept.push(clause);
            }
        }
        // The braces of a body that the context supplied say nothing of its contents; without braces
        // the contents decide where a match ends.
        let states_block = blocks
            .starts
            .first()
            .is_some_and(|&start| start < draft.snippet.end || has_indented_blocks(syntax));
        Requirement {
            clauses: kept,
            spans_blocks: states_block || is_run,
            is_run,
        }
    }

    fn token_runs(
        &mut self,
        draft: &Draft<'_>,
        syntax: &Syntax,
        roots: Span,
        blocks: &Blocks,
    ) -> Vec<Clause> {
        self.gaps.sort_unstable();
        self.waived.sort_unstable();
        self.renamable.sort_unstable();
        let stated = Span {
            start: roots.start,
            end: roots.end.min(draft.snippet.end),
        };
        let rename = &syntax.language().profile().names.rename;
        let mut waived = self.waived.iter().peekable();
        let (mut clauses, mut previous_end, mut waived_to) =
            (vec![Clause::of(Vec::new())], stated.start, 0);
        for token in syntax
            .concrete
            .root()
            .tokens()
            .filter(|token| stated.contains(token.span()))
        {
            let (span, text) = (token.span(), token.text(&draft.text));
            while let Some(next) = waived.next_if(|next| next.start <= span.start) {
                waived_to = next.end.max(waived_to);
            }
            let hides_text = !Span {
                start: previous_end,
                end: span.start,
            }
            .of(&draft.text)
            .trim()
            .is_empty();
            let is_waived = span.start < waived_to || token.is_string();
            // The only gap may be the hole's own.
            let gaps = self.gaps.partition_point(|&gap| gap <= span.start)
                - self.gaps.partition_point(|&gap| gap < previous_end);
            if let Some(clause) = clauses
                .last_mut()
                .filter(|_| gaps == 1 && !hides_text && !token.is_string())
            {
                clause.runs[0].has_echo = self.echoes.binary_search(&span.start).is_ok();
            }
            if gaps > 0 || hides_text || is_waived {
                clauses.push(Clause::of(Vec::new()));
            }
            if let Some(clause) = clauses
                .last_mut()
                .filter(|_| !is_waived && !matches!(text, "," | ";"))
            {
                clause.runs[0].tokens.extend(pieces(token, text));
                clause.depth = clause.depth.max(blocks.around(span.start));
                if let Some(keyword) = rename
                    .as_ref()
                    .filter(|_| self.renamable.binary_search(&span).is_ok())
                {
                    clause
                        .unless
                        .push(TokenRun::of(vec![text.to_owned(), keyword.clone()]));
                }
            }
            previous_end = span.end;
        }
        clauses.retain(|clause| !clause.runs[0].tokens.is_empty());
        clauses
    }
}

fn has_indented_blocks(syntax: &Syntax) -> bool {
    let roles = &syntax.language().profile().roles;
    !roles.names(Role::IndentedBlock).is_empty()
}

/// Whatever in a snippet an outline could take for a block.
struct Blocks {
    starts: Vec<u32>,
    ends: Vec<u32>,
}

impl Blocks {
    fn within(syntax: &Syntax, roots: Span) -> Self {
        let is_block = |node: &Node<'_>| {
            node.has_role(Role::IndentedBlock)
                || (!has_indented_blocks(syntax)
                    && node.children().any(|child| child.kind() == "{"))
        };
        let spans = syntax
            .concrete
            .root()
            .subtree()
            .filter(|node| roots.contains(node.span()))
            .filter(is_block)
            .map(Node::span);
        let (starts, mut ends): (Vec<_>, Vec<_>) = spans.map(|span| (span.start, span.end)).unzip();
        ends.sort_unstable();
        Self { starts, ends }
    }

    fn around(&self, offset: u32) -> usize {
        self.starts.partition_point(|&start| start <= offset)
            - self.ends.partition_point(|&end| end <= offset)
    }
}

/// Among a macro's tokens `>>` is one, though as code it may be two.
fn pieces(token: Node<'_>, text: &str) -> Vec<String> {
    if token.parent().is_some_and(Node::is_token_tree)
        && matches!(text, ">>" | "<<" | "&&" | "||" | ">=" | ">>=")
    {
        return text.chars().map(String::from).collect();
    }
    if token.is_named() {
        vec![text.to_owned()]
    } else {
        text.split_whitespace().map(String::from).collect()
    }
}

impl Requirement {
    /// More clauses would cost more than they save.
    const CLAUSE_LIMIT: usize = 12;

    /// One of these texts occurs somewhere.
    pub fn any_text(texts: Vec<String>) -> Self {
        let runs = texts
            .into_iter()
            .map(|text| TokenRun {
                in_string: true,
                ..TokenRun::of(vec![text])
            })
            .collect();
        Self {
            clauses: vec![Clause {
                runs,
                ..Clause::of(Vec::new())
            }],
            ..Self::default()
        }
    }

    /// A guess at how few files meet it.
    pub fn rarity(&self) -> usize {
        self.clauses.first().map_or(0, Clause::rarity)
    }

    /// The clauses that hold within a match.
    pub fn local(&self) -> impl Iterator<Item = &Clause> {
        self.clauses.iter().filter(|clause| !clause.file_wide)
    }

    /// If the contents of blocks matter: how many blocks out from the first local clause a match ends.
    pub fn reach(&self) -> Option<usize> {
        self.spans_blocks.then(|| {
            self.local().next().map_or(0, |clause| clause.depth) + usize::from(self.is_run)
        })
    }
}

impl TokenRun {
    fn of(tokens: Vec<String>) -> Self {
        Self {
            tokens,
            in_string: false,
            has_echo: false,
        }
    }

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
    fn of(tokens: Vec<String>) -> Self {
        Self {
            runs: vec![TokenRun::of(tokens)],
            file_wide: false,
            unless: Vec::new(),
            depth: 0,
        }
    }

    fn rarity(&self) -> usize {
        let Some(run) = self.runs.first() else {
            return 0;
        };
        let rarity = run
            .tokens
            .iter()
            .map(|token| TokenRun::rarity_of(token))
            .sum::<usize>()
            + run.tokens.len()
            - 1
            + 3 * usize::from(run.has_echo);
        if self.runs.len() > 1 {
            rarity / 2
        } else {
            rarity
        }
    }

    fn implies(&self, other: &Self) -> bool {
        match (&self.runs[..], &other.runs[..]) {
            ([own], [theirs]) => {
                (other.file_wide || !self.file_wide)
                    && (self.unless.is_empty() || self.unless == other.unless)
                    && own
                        .tokens
                        .windows(theirs.tokens.len())
                        .any(|part| part == theirs.tokens)
            }
            _ => self == other,
        }
    }
}

impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(run) = self.runs.first() else {
            return Ok(());
        };
        let remark = match (run.in_string, self.file_wide) {
            (true, _) => " (or an escape that could spell it)",
            (_, true) => " (anywhere in the file)",
            _ if !self.unless.is_empty() => " (unless an import renames it)",
            _ => "",
        };
        write!(f, "`{}`{remark}", run.tokens.join(" "))
    }
}
