//! From the snippet's tokens and the notes on them to a requirement. `pattern::requirement` argues
//! that every match meets it.

use std::cmp::Reverse;

use super::lowered::Lowered;
use super::text_notes::TextNotes;
use crate::language::{Node, Role};
use crate::pattern::parse::Draft;
use crate::pattern::punctuation::is_separator;
use crate::pattern::requirement::{Clause, Requirement, TokenRun};
use crate::syntax::Syntax;
use crate::tree::Span;

/// More clauses would cost more than they save.
const CLAUSE_LIMIT: usize = 12;

pub fn requirement(
    mut notes: TextNotes,
    draft: &Draft<'_>,
    syntax: &Syntax,
    roots: &[Lowered],
) -> Requirement {
    let whole = roots[0].span.to(roots[roots.len() - 1].span);
    let stated = Span {
        start: whole.start,
        end: whole.end.min(draft.snippet.end),
    };
    let blocks = Blocks::within(syntax, whole);
    notes.sort();

    let mut cutter = RunCutter::new(&notes, &draft.text, &blocks, stated.start);
    for token in syntax.concrete.root().tokens() {
        if stated.contains(token.span()) {
            cutter.read(token);
        }
    }
    let mut clauses = cutter.finish();
    // The noted clauses have no place in the snippet, so they count as lying in its deepest block.
    let floats = !notes.floating.is_empty();
    let depth = if floats {
        Clause::ANY_DEPTH
    } else {
        blocks.greatest_depth()
    };
    for clause in notes.clauses {
        clauses.push(Clause { depth, ..clause });
    }

    // The braces of a body that the context supplied say nothing of its contents. Without braces
    // the contents decide where a match ends.
    let states_block = match blocks.starts.first() {
        Some(&start) => start < draft.snippet.end || has_indented_blocks(syntax),
        None => false,
    };
    let is_run = roots.len() > 1;
    Requirement {
        clauses: rarest(clauses),
        spans_blocks: states_block || is_run || floats,
        is_run,
    }
}

/// The clauses that are worth testing, the rarest first.
fn rarest(mut clauses: Vec<Clause>) -> Vec<Clause> {
    clauses.sort_by_key(|clause| Reverse(clause.rarity()));
    let mut kept: Vec<Clause> = Vec::new();
    for clause in clauses {
        if kept.len() == CLAUSE_LIMIT || clause.rarity() == 0 {
            break;
        }
        if !kept.iter().any(|known| known.implies(&clause)) {
            kept.push(clause);
        }
    }
    kept
}

/// Cuts the snippet's tokens into the runs that stay together in every match.
struct RunCutter<'a> {
    notes: &'a TextNotes,
    /// The text of the draft.
    text: &'a str,
    blocks: &'a Blocks,
    /// The waived spans that begin after the latest token.
    later_waived: &'a [Span],
    /// The furthest end of the other waived spans.
    waived_to: u32,
    previous_end: u32,
    /// The clause whose only run is still growing.
    current: Clause,
    finished: Vec<Clause>,
}

impl<'a> RunCutter<'a> {
    fn new(notes: &'a TextNotes, text: &'a str, blocks: &'a Blocks, start: u32) -> Self {
        Self {
            notes,
            text,
            blocks,
            later_waived: &notes.waived,
            waived_to: 0,
            previous_end: start,
            current: Clause::of(Vec::new()),
            finished: Vec::new(),
        }
    }

    fn read(&mut self, token: Node<'_>) {
        let span = token.span();
        let between = Span {
            start: self.previous_end,
            end: span.start,
        };
        // A comment, or text for which the parser makes no token, may differ in a match.
        let follows_hidden_text = !between.of(self.text).trim().is_empty();
        let gaps = self.notes.count_gaps(between.start, between.end);
        let is_waived = self.is_waived(span.start) || is_spelt_freely(token, self.text);

        // A hole echoes right after the run only if the one gap between them is the hole's own.
        if gaps == 1 && !follows_hidden_text && !token.is_string() && !self.notes.is_reordered {
            self.current.runs[0].has_echo = self.notes.echoes.binary_search(&span.start).is_ok();
        }
        if gaps > 0 || follows_hidden_text || is_waived {
            self.cut();
        }
        if !is_waived && !is_separator(token.text(self.text)) {
            self.append(token);
        }
        self.previous_end = span.end;
    }

    /// The offsets must not decrease from one call to the next.
    fn is_waived(&mut self, offset: u32) -> bool {
        while let [next, later @ ..] = self.later_waived
            && next.start <= offset
        {
            self.waived_to = self.waived_to.max(next.end);
            self.later_waived = later;
        }
        offset < self.waived_to
    }

    fn append(&mut self, token: Node<'_>) {
        let span = token.span();
        let lexicon = token.language().lexicon();
        let text = &*lexicon.plain_spelling(token.text(self.text));
        let clause = &mut self.current;
        clause.runs[0].tokens.extend(pieces(token, text));
        clause.depth = clause.depth.max(self.blocks.depth_at(span.start));
        if self.notes.floating.iter().any(|part| part.contains(span)) {
            clause.depth = Clause::ANY_DEPTH;
        }
        clause.runs[0].allows_parentheses = self.notes.allows_parentheses;
        if let Some(keyword) = &token.language().profile().names.rename
            && self.notes.renamable.binary_search(&span).is_ok()
        {
            let renaming = TokenRun::of(vec![text.to_owned(), keyword.clone()]);
            clause.unless.push(renaming);
        }
    }

    fn cut(&mut self) {
        let clause = std::mem::replace(&mut self.current, Clause::of(Vec::new()));
        if !clause.runs[0].tokens.is_empty() {
            self.finished.push(clause);
        }
    }

    fn finish(mut self) -> Vec<Clause> {
        self.cut();
        self.finished
    }
}

/// Whether a match may spell the token otherwise, so that it cannot be required. That holds of a
/// string, and of a literal of one character where Unicode escapes count.
fn is_spelt_freely(token: Node<'_>, text: &str) -> bool {
    token.is_string()
        || token
            .language()
            .lexicon()
            .is_escapable_character(token.text(text))
}

/// The parts of a token between which a match may have layout.
fn pieces(token: Node<'_>, text: &str) -> Vec<String> {
    // Among a macro's tokens `>>` is one, though as code it may be two.
    let may_be_several = matches!(text, ">>" | "<<" | "&&" | "||" | ">=" | ">>=");
    if may_be_several && token.parent().is_some_and(Node::is_token_tree) {
        return text.chars().map(String::from).collect();
    }
    if token.is_named() {
        return vec![text.to_owned()];
    }
    text.split_whitespace().map(String::from).collect()
}

fn has_indented_blocks(syntax: &Syntax) -> bool {
    let roles = &syntax.language().profile().roles;
    !roles.names(Role::IndentedBlock).is_empty()
}

/// Whatever in a snippet the outline of a file could take for a block.
struct Blocks {
    /// Both lists are in ascending order.
    starts: Vec<u32>,
    ends: Vec<u32>,
}

impl Blocks {
    fn within(syntax: &Syntax, whole: Span) -> Self {
        let is_indented = has_indented_blocks(syntax);
        let mut starts = Vec::new();
        let mut ends = Vec::new();
        for node in syntax.concrete.root().subtree() {
            let is_block = if is_indented {
                node.has_role(Role::IndentedBlock)
            } else {
                node.children().any(|child| child.kind() == "{")
            };
            if is_block && whole.contains(node.span()) {
                starts.push(node.span().start);
                ends.push(node.span().end);
            }
        }
        ends.sort_unstable();
        Self { starts, ends }
    }

    /// How many blocks are around an offset.
    fn depth_at(&self, offset: u32) -> usize {
        let begun = self.starts.partition_point(|&start| start <= offset);
        let ended = self.ends.partition_point(|&end| end <= offset);
        begun - ended
    }

    fn greatest_depth(&self) -> usize {
        let depths = self.starts.iter().map(|&start| self.depth_at(start));
        depths.max().unwrap_or(0)
    }
}
