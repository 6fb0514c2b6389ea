//! Where the snippet and its holes are in the tree of a draft.

use std::ops::Range;

use super::fit::{Draft, DraftHole};
use super::holes::is_word_character;
use crate::language::profile::{Context, PatternProfile};
use crate::syntax::Syntax;
use crate::tree::{Position, Sort, Span};

#[derive(Debug)]
pub struct Placement {
    /// The siblings that make up the snippet.
    pub roots: Vec<Position>,
    /// By position, a node's parent.
    pub parents: Vec<Position>,
    /// The siblings that each real hole replaces, with its index in the draft, in order.
    pub holes: Vec<(Range<Position>, usize)>,
    /// The offset in the snippet of the first hole that stands where it is unlikely to be meant.
    pub doubtful_hole: Option<u32>,
}

/// Fails with the offset in the draft at which the tree stops fitting.
pub fn place(draft: &Draft<'_>, context: &Context, syntax: &Syntax) -> Result<Placement, u32> {
    let parents = syntax.tree.parents();
    let placer = Placer {
        draft,
        syntax,
        profile: &syntax.language().profile().pattern,
        parents: &parents,
        tokens: syntax
            .concrete
            .root()
            .tokens()
            .map(|token| token.span())
            .collect(),
    };
    let (mut holes, mut doubtful_hole) = (Vec::new(), None);
    for (index, hole) in draft.holes.iter().enumerate() {
        if let Some(run) = placer.hole(hole)? {
            doubtful_hole = doubtful_hole.or(placer
                .is_doubtful(hole, &run)
                .then_some(hole.mark.span.start));
            holes.push((run, index));
        }
    }
    let roots = placer.roots(context, &holes)?;
    Ok(Placement {
        roots,
        parents,
        holes,
        doubtful_hole,
    })
}

impl Placement {
    /// Narrows the snippet to its first node of this kind, if it has one.
    pub fn select(&mut self, kind: &str, syntax: &Syntax) -> bool {
        let tree = &syntax.tree;
        let whole = self.roots[0]..tree.after(self.roots[self.roots.len() - 1]);
        let is_in_hole = |node: &Position| {
            self.holes
                .iter()
                .any(|(run, _)| run.contains(node) && run.start != *node)
        };
        let is_it = |&node: &Position| {
            syntax.origin(node).is(kind) && syntax.origin(node).span() == tree.span(node)
        };
        let Some(root) = tree
            .nodes()
            .filter(|node| whole.contains(node) && !is_in_hole(node))
            .find(is_it)
        else {
            return false;
        };
        self.holes
            .retain(|(run, _)| (root..tree.after(root)).contains(&run.start));
        self.roots = vec![root];
        true
    }
}

struct Placer<'a> {
    draft: &'a Draft<'a>,
    syntax: &'a Syntax,
    profile: &'static PatternProfile,
    parents: &'a [Position],
    tokens: Vec<Span>,
}

impl Placer<'_> {
    fn parent(&self, node: Position) -> Position {
        self.parents[node.index()]
    }

    /// The outermost nodes inside `span`, below the root.
    fn nodes_within(&self, span: Span) -> Vec<Position> {
        let tree = &self.syntax.tree;
        let (mut found, mut at) = (Vec::new(), Position::ROOT.next());
        while at < tree.end() {
            let inside = tree.is_node(at) && span.contains(tree.span(at));
            found.extend(inside.then_some(at));
            let may_hold_some = !tree.is_node(at) || (!inside && tree.span(at).overlaps(span));
            at = if may_hold_some {
                at.next()
            } else {
                tree.after(at)
            };
        }
        found
    }

    fn are_siblings(&self, nodes: &[Position]) -> bool {
        nodes
            .windows(2)
            .all(|pair| self.syntax.tree.after(pair[0]) == pair[1])
    }

    /// The only child of a node that has no text of its own.
    fn only_child(&self, node: Position) -> Option<Position> {
        let tree = &self.syntax.tree;
        let child = tree
            .children(node)
            .next()
            .filter(|&child| tree.rank(node) == 1 && !tree.label(child).is_token())?;
        (tree.span(child) == tree.span(node)).then_some(child)
    }

    fn innermost(&self, node: Position) -> Position {
        std::iter::successors(Some(node), |&node| self.only_child(node))
            .last()
            .unwrap_or(node)
    }

    fn hole(&self, hole: &DraftHole<'_>) -> Result<Option<Range<Position>>, u32> {
        let tree = &self.syntax.tree;
        let mut nodes = self.nodes_within(hole.span);
        // A match arm owns the comma after it.
        if let (&[first, _, ..], Some(_)) = (&nodes[..], hole.form) {
            let around = tree.span(self.parent(first));
            if around.start == hole.span.start
                && (Span {
                    start: hole.span.end,
                    end: around.end,
                })
                .of(&self.draft.code)
                .trim()
                    == ","
            {
                nodes = vec![self.parent(first)];
            }
        }
        let mut node = match (&nodes[..], hole.form) {
            (&[first, .., last], Some(form)) if form.loose && self.are_siblings(&nodes) => {
                return Ok(Some(first..tree.after(last)));
            }
            (&[only], form)
                if tree.span(only).contains(hole.span)
                    || form.is_some_and(|form| form.loose || form.text.ends_with(',')) =>
            {
                self.innermost(only)
            }
            // The `;` of a form may be one that marks a place in the parent.
            (&[first, token], Some(_))
                if tree.label(token).is_token() && self.syntax.text(token) == ";" =>
            {
                first
            }
            (_, Some(_)) => return Err(hole.span.start),
            (_, None) => return Ok(None),
        };
        if tree.label(node).sort() == Sort::Text {
            let is_whole_content =
                self.syntax.origin(node).is_string() && tree.rank(self.parent(node)) == 1;
            return Ok((is_whole_content && !hole.mark.is_many).then(|| node..tree.after(node)));
        }
        // `$$$;` stands for statements, not for the expressions of one.
        while hole.mark.is_many && node != Position::ROOT {
            let parent = self.parent(node);
            if tree.rank(parent) > 1
                || tree.span(parent).start != tree.span(node).start
                || self.profile.is_list(self.syntax.name(parent))
            {
                break;
            }
            node = parent;
        }
        Ok(Some(node..tree.after(node)))
    }

    /// `$$$A x = 1;` parses as a declaration of `x`, but is meant as statements and an assignment.
    fn is_doubtful(&self, hole: &DraftHole<'_>, run: &Range<Position>) -> bool {
        let (tree, text) = (&self.syntax.tree, &self.draft.text);
        let parent = self.syntax.name(self.parent(run.start));
        if !self.profile.is_list(parent) {
            let index = self
                .tokens
                .partition_point(|token| token.start < hole.span.start);
            let (previous, next) = (self.tokens[..index].last(), self.tokens.get(index + 1));
            let breaks_line = |start, end| Span { start, end }.of(text).contains('\n');
            let begins_statement = previous.is_some_and(|&token| {
                let ends_one =
                    matches!(token.of(text), "{" | "}" | ";") || token.of(text).starts_with('$');
                ends_one && breaks_line(token.end, hole.span.start)
            });
            let another_follows = next.is_some_and(|&token| {
                let begins_one = token
                    .of(text)
                    .starts_with(|c| is_word_character(c) || matches!(c, '$' | '(' | '*'));
                begins_one
                    && token.start < self.draft.snippet.end
                    && breaks_line(hole.span.end, token.start)
            });
            // In `if (c) $S` the hole is the statement, not an expression that lacks its `;`.
            let around = tree.span(self.parent(run.start));
            let is_completed = around.start == hole.span.start
                && hole.span.end == self.draft.snippet.end
                && around.end > hole.span.end;
            return hole.mark.is_many || is_completed || (begins_statement && another_follows);
        }
        // As a bare name it may be all that keeps a macro's statements from parsing.
        let is_among_tokens = parent == "macro_arguments"
            && matches!(
                self.syntax.origin(run.start).kind(),
                "identifier" | "token_tree"
            );
        hole.mark.is_many
            && is_among_tokens
            && tree.is_node(run.end)
            && !tree.label(run.end).is_token()
    }

    fn roots(
        &self,
        context: &Context,
        holes: &[(Range<Position>, usize)],
    ) -> Result<Vec<Position>, u32> {
        let (tree, snippet) = (&self.syntax.tree, self.draft.snippet);
        let tokens = &self.tokens;
        let first = tokens.partition_point(|token| token.end <= snippet.start);
        let end = tokens.partition_point(|token| token.start < self.draft.completed);
        let room = Span {
            start: tokens[..first].last().map_or(0, |token| token.end),
            end: tokens.get(end).map_or(u32::MAX, |token| token.start),
        };
        let mut roots = self.nodes_within(room);
        while let [only] = roots[..] {
            let is_block = self.profile.is_block(self.syntax.name(only));
            roots = match self.only_child(only) {
                _ if holes.iter().any(|(run, _)| run.start == only) => break,
                Some(child) => vec![child],
                None if is_block
                    && !self
                        .syntax
                        .origin(only)
                        .children()
                        .any(|child| matches!(child.kind(), "{" | "(" | "[")) =>
                {
                    tree.children(only).collect()
                }
                None => break,
            };
        }
        let (Some(&head), Some(&last)) = (roots.first(), roots.last()) else {
            return Err(snippet.start);
        };
        let covered = tree.span(head).to(tree.span(last));
        let may_trail = |token: &Span| {
            (context.runs || context.rank > 1)
                && token.start >= covered.end
                && matches!(token.of(&self.draft.code), "," | ";" | ":")
        };
        if let Some(stray) = tokens
            .get(first..end)
            .unwrap_or_default()
            .iter()
            .find(|token| !covered.contains(**token) && !may_trail(token))
        {
            return Err(stray.start);
        }
        let is_one = roots.len() == 1 && !tree.label(head).is_token();
        let is_run = context.runs
            && self.are_siblings(&roots)
            && roots.iter().all(|&root| !tree.label(root).is_token());
        match (is_one || is_run) && tree.span(last).start < snippet.end {
            true => Ok(roots),
            false => Err(tree.span(head).end),
        }
    }
}
