//! The pass over the snippet's tree.

use super::builder::ReadingBuilder;
use super::layouts::Layouts;
use super::lowered::{Lowered, Provenance, terms_of};
use super::{
    adjacent, free, lists, loose, names, paths, required_text, shorthands, strings, wrappers,
};
use crate::language::profile::Context;
use crate::language::{Role, labels};
use crate::pattern::error::PatternError;
use crate::pattern::holes::WrittenHole;
use crate::pattern::options::SnippetOptions;
use crate::pattern::parse::{ParsedDraft, PlacedHole};
use crate::pattern::part::{Freedom, PartContent};
use crate::pattern::reading::{Guard, Hole, Reading, StatedNode};
use crate::syntax::Syntax;
use crate::tree::{HoleId, Label, Position, Run, Sort, Term, TermId, TreePattern};

/// The reading of a draft whose trees are in `syntax`. A root that is one node gets `root_guard`.
pub fn lower(
    snippet: &str,
    parsed: &ParsedDraft<'_>,
    context: &'static Context,
    syntax: &Syntax,
    layouts: &Layouts,
    options: SnippetOptions<'_>,
    root_guard: Option<Guard>,
) -> Result<Reading, PatternError> {
    let (holes, pattern) = named_holes(snippet, parsed, options.shared_holes)?;
    let mut lowering = Lowering {
        builder: ReadingBuilder::new(parsed, syntax, pattern, options.loose),
        layouts,
        options,
        holes,
        stated_nodes: Vec::new(),
        has_inner_macro: false,
        has_supplied_body: false,
        has_too_many_path_holes: false,
        misplaced_hole: None,
    };
    let roots = lowering.walk();
    if roots.iter().all(Lowered::is_many) {
        return Err(PatternError::says_nothing(snippet));
    }
    if lowering.has_too_many_path_holes {
        let most = paths::MOST_HOLES_IN_PATH;
        return Err(PatternError::too_many_path_holes(snippet, most));
    }
    if let Some(hole) = lowering.misplaced_hole {
        return Err(PatternError::hole_among_strings(snippet, hole));
    }
    if options.exact && lowering.has_supplied_body {
        return Err(PatternError::needs_body(snippet));
    }
    match &roots[..] {
        [only] => lowering.finish_as_node(only, root_guard),
        _ => lowering.finish_as_run(&roots),
    }
    Ok(lowering.into_reading(snippet, context, &roots))
}

/// The named holes in the order of their first use, and an empty pattern that knows which of them
/// are used again, here or in another pattern.
fn named_holes(
    snippet: &str,
    parsed: &ParsedDraft<'_>,
    shared: &[String],
) -> Result<(Vec<Hole>, TreePattern), PatternError> {
    let mut holes: Vec<Hole> = Vec::new();
    let mut is_repeated = Vec::new();
    for placed in &parsed.placement.holes {
        let written = parsed.draft.holes[placed.index].written;
        let Some(name) = written.name else {
            continue;
        };
        let Some(known) = holes.iter().position(|hole| hole.name == name) else {
            holes.push(Hole {
                name: name.to_owned(),
                is_many: written.is_many,
            });
            is_repeated.push(shared.iter().any(|other| other == name));
            continue;
        };
        if holes[known].is_many != written.is_many {
            return Err(PatternError::name_clash(snippet, written));
        }
        is_repeated[known] = true;
    }
    Ok((holes, TreePattern::new(is_repeated)))
}

struct Lowering<'a> {
    builder: ReadingBuilder<'a>,
    layouts: &'a Layouts,
    options: SnippetOptions<'a>,
    /// By `HoleId`.
    holes: Vec<Hole>,
    stated_nodes: Vec<StatedNode>,
    has_inner_macro: bool,
    has_supplied_body: bool,
    has_too_many_path_holes: bool,
    misplaced_hole: Option<WrittenHole<'a>>,
}

/// A node whose children are being lowered.
#[derive(Default)]
struct OpenNode {
    /// The index of its first child among the finished nodes.
    first_child: usize,
    /// Its index among the stated nodes.
    stated: usize,
}

impl Lowering<'_> {
    /// Lowers every node of the snippet, and returns the roots.
    fn walk(&mut self) -> Vec<Lowered> {
        let tree = &self.builder.syntax.tree;
        let placement = self.builder.placement;
        let extent = placement.extent(tree);
        let mut holes = placement.holes.iter().peekable();
        let mut open: Vec<OpenNode> = Vec::new();
        // The nodes that are lowered, and whose parent is not.
        let mut finished = Vec::new();
        let mut at = extent.start;
        while at < extent.end {
            let mut lowered;
            if let Some(hole) = holes.next_if(|hole| hole.run.start == at) {
                lowered = self.hole(hole, open.len());
                at = hole.run.end;
            } else if !tree.is_node(at) {
                let closed = open.pop().unwrap_or_default();
                let children = finished.split_off(closed.first_child);
                lowered = self.node(tree.jump(at), &children, closed.stated);
                at = at.next();
            } else if adjacent::has_holes(self.builder.syntax.origin(at), self.builder.draft) {
                lowered = self.adjacent_strings(at);
                at = tree.after(at);
            } else if self.is_supplied(at) {
                lowered = self.supplied_body(at);
                at = tree.after(at);
            } else {
                let stated = self.stated_node(at, open.len());
                open.push(OpenNode {
                    first_child: finished.len(),
                    stated: self.stated_nodes.len(),
                });
                self.stated_nodes.push(stated);
                at = at.next();
                continue;
            }
            self.allow_wrappers(&mut lowered);
            finished.push(lowered);
        }
        finished
    }

    /// A match of a single root does not include the wrappers around it.
    fn allow_wrappers(&mut self, lowered: &mut Lowered) {
        let is_only_root = self.builder.placement.is_only_root(lowered.node);
        if self.options.exact || (is_only_root && !self.options.is_template) {
            return;
        }
        let builder = &mut self.builder;
        if builder.is_loose && !is_only_root {
            loose::allow_qualifier(builder, lowered);
            loose::allow_parentheses(builder, lowered);
            loose::allow_conjunction(builder, lowered);
        }
        wrappers::allow_wrappers(builder, lowered, &self.layouts.usual.wrappers);
        if builder.is_loose && !is_only_root {
            loose::allow_implied_set(builder, lowered);
            wrappers::allow_wrappers(builder, lowered, &self.layouts.loose.wrappers);
        }
    }

    /// Its term is a placeholder, since the children's terms must come first.
    fn stated_node(&self, node: Position, depth: usize) -> StatedNode {
        let tree = &self.builder.syntax.tree;
        StatedNode {
            depth,
            label: tree.label(node),
            is_hole: false,
            span: self.builder.draft.span_in_snippet(tree.span(node)),
            term: self.builder.pattern.root(),
        }
    }

    fn lowered(&self, node: Position, term: TermId, provenance: Provenance) -> Lowered {
        Lowered {
            node,
            label: self.builder.label(node),
            span: self.builder.syntax.tree.span(node),
            term,
            provenance,
            path: Vec::new(),
            vanishing_holes: None,
            holes_in_path: 0,
            expression: None,
            segments: Vec::new(),
        }
    }
}

/// Holes and supplied bodies.
impl Lowering<'_> {
    fn hole(&mut self, placed: &PlacedHole, depth: usize) -> Lowered {
        let node = placed.run.start;
        let hole = self.builder.draft.holes[placed.index];
        let written = hole.written;
        let id = self.hole_id(written);
        let (term, provenance) = if hole.is_operator() {
            // No term stands for one token, so the guard leaves room for no more than that.
            (Term::Many(Some(id)), Provenance::HoleForOperator)
        } else if written.is_many {
            (Term::Many(Some(id)), Provenance::HoleForMany(id))
        } else {
            (Term::One(Some(id)), Provenance::HoleForOne(id))
        };
        let term = self.builder.pattern.add(term);
        self.stated_nodes.push(StatedNode {
            depth,
            label: self.builder.label(node),
            is_hole: true,
            span: written.span,
            term,
        });
        self.builder.notes.waive(hole.span);
        if !written.is_many && hole.form.is_none() && self.repeats_earlier(placed, id) {
            self.builder.notes.echoes.push(hole.span.start);
        }
        if hole.is_operator() {
            let guarded = self.builder.guarded(Guard::Operator, term);
            return self.lowered(node, guarded, provenance);
        }
        self.lowered(node, term, provenance)
    }

    fn adjacent_strings(&mut self, node: Position) -> Lowered {
        let string = self.builder.syntax.origin(node);
        let term = adjacent::lower(&mut self.builder, string, &mut self.holes);
        self.misplaced_hole = self.misplaced_hole.or(term.err());
        let term = term.unwrap_or(self.builder.pattern.root());
        self.lowered(node, term, Provenance::Stated)
    }

    fn hole_id(&mut self, written: WrittenHole<'_>) -> HoleId {
        if let Some(name) = written.name
            && let Some(known) = self.holes.iter().position(|hole| hole.name == name)
        {
            return HoleId(known);
        }
        // A hole with no name is bound too: a rewrite must know that its code is meant to go.
        self.holes.push(Hole {
            name: String::new(),
            is_many: written.is_many,
        });
        self.builder.pattern.add_hole()
    }

    fn repeats_earlier(&self, placed: &PlacedHole, id: HoleId) -> bool {
        if !self.builder.pattern.is_repeated(id) {
            return false;
        }
        let name_of = |hole: &PlacedHole| self.builder.draft.holes[hole.index].written.name;
        let all = self.builder.placement.holes.iter();
        let mut earlier = all.take_while(|other| other.index < placed.index);
        earlier.any(|other| name_of(other) == name_of(placed))
    }

    /// Whether the node is a body that the snippet breaks off before. Such a body is the context's,
    /// or empty.
    fn is_supplied(&self, node: Position) -> bool {
        let label = self.builder.label(node);
        let span = self.builder.syntax.tree.span(node);
        let is_after_snippet = span.start >= self.builder.draft.snippet.end;
        (is_after_snippet && !label.is_token()) || (span.is_empty() && label.sort() == Sort::Kind)
    }

    fn supplied_body(&mut self, node: Position) -> Lowered {
        self.has_supplied_body = true;
        let builder = &mut self.builder;
        let parent = builder.parent(node);
        let offset = builder.syntax.tree.span(node).start;
        let part = builder.part(builder.label(parent), PartContent::Body, parent, offset);
        let anything = builder.pattern.add(Term::One(None));
        let term = builder.pattern.add(Term::Unsaid(part, anything));
        self.lowered(node, term, Provenance::Supplied)
    }
}

/// Stated nodes.
impl Lowering<'_> {
    /// `stated` is the node's index among the stated nodes.
    fn node(&mut self, node: Position, children: &[Lowered], stated: usize) -> Lowered {
        self.note_text(node, children);
        self.has_inner_macro |= self.is_inner_macro(node);
        let terms = self.child_terms(node, children);
        let plain = self.plain_term(node, children, &terms);
        self.stated_nodes[stated].term = plain;

        let mut lowered = self.lowered(node, plain, Provenance::Stated);
        lowered.vanishing_holes = children.iter().map(Lowered::hole_for_many).collect();
        lowered.holes_in_path = children.first().map_or(0, |first| first.holes_in_path);
        if let Some(hole) = paths::final_hole(&self.builder, node, children) {
            lowered.holes_in_path += 1;
            self.has_too_many_path_holes |= lowered.holes_in_path > paths::MOST_HOLES_IN_PATH;
            lowered.term =
                paths::any_length(&mut self.builder, node, children, hole, &mut self.holes);
        } else {
            lowered.term = self.variants(node, children, plain, &terms);
        }
        if !self.options.exact {
            let builder = &mut self.builder;
            lowered.term = shorthands::or_other_spelling(builder, node, children, lowered.term);
            names::allow_import(builder, &mut lowered, children);
        }
        if self.builder.is_loose {
            loose::loosen(
                &mut self.builder,
                &mut lowered,
                children,
                self.options.is_template,
            );
        }
        lowered
    }

    /// The node's `plain` term, or the same `terms` under another label.
    fn variants(
        &mut self,
        node: Position,
        children: &[Lowered],
        plain: TermId,
        terms: &[TermId],
    ) -> TermId {
        let builder = &mut self.builder;
        let is_operator = |child: &Lowered| child.provenance == Provenance::HoleForOperator;
        if children.iter().any(is_operator) {
            let operations = builder.profile.pattern.operator_holes.iter();
            builder.also_as(plain, operations.flat_map(|holes| &holes.labels), terms)
        } else if !strings::is_literal(builder.syntax, node) {
            lists::list_variants(builder, node, children, plain, terms)
        } else if self.options.exact {
            strings::as_quoted(builder, node, plain)
        } else {
            strings::or_prefixed(builder, node, children, plain, terms)
        }
    }

    fn is_inner_macro(&self, node: Position) -> bool {
        let builder = &self.builder;
        builder.syntax.name(node) == labels::MACRO_ARGUMENTS
            && !builder.placement.is_only_root(builder.parent(node))
    }

    fn child_terms(&mut self, node: Position, children: &[Lowered]) -> Vec<TermId> {
        let builder = &mut self.builder;
        if self.options.exact {
            return lists::element_terms(builder, node, children);
        }
        let label = builder.label(node);
        let mut layout = self.layouts.usual.nodes.get(&label);
        if builder.is_loose {
            layout = self.layouts.loose.nodes.get(&label).or(layout);
        }
        let mut terms = match layout {
            Some(layout) => free::with_free_parts(builder, node, children, layout),
            None => lists::element_terms(builder, node, children),
        };
        names::allow_imported_callee(builder, node, children, &mut terms);
        if builder.is_loose {
            loose::allow_receiver(builder, node, children, &mut terms);
        }
        terms
    }

    /// The term for the node under its own label.
    fn plain_term(&mut self, node: Position, children: &[Lowered], terms: &[TermId]) -> TermId {
        let builder = &mut self.builder;
        if !self.options.exact
            && let Some(unordered) = free::in_any_order(builder, node, children)
        {
            return unordered;
        }
        builder.node(builder.label(node), terms.to_vec())
    }

    /// Notes the value of a string, and the brackets that a match need not have.
    fn note_text(&mut self, node: Position, children: &[Lowered]) {
        let builder = &mut self.builder;
        let syntax = builder.syntax;
        let profile = &builder.profile.pattern;
        let origin = syntax.origin(node);
        if builder.label(node).sort() == Sort::Text && origin.is_joined_string() {
            builder
                .notes
                .string_value(syntax.text(node), builder.profile);
        }
        // Outside a list, `$$$` can make punctuation go: `$$$.f()` has the shape of `f()`.
        let may_lose_punctuation =
            children.iter().any(Lowered::is_many) && !profile.is_list(syntax.name(node));
        if !may_lose_punctuation && !builder.is_listed(node, &profile.loose_brackets) {
            return;
        }
        builder.notes.waive_brackets(origin);
        for child in children {
            builder.notes.gaps_around(child.span);
        }
    }
}

/// The root of the pattern, and the reading.
impl Lowering<'_> {
    /// The root of a pattern is the term that was added last, so this always adds one.
    fn finish_as_node(&mut self, root: &Lowered, guard: Option<Guard>) {
        let builder = &mut self.builder;
        let Some(guard) = guard else {
            builder.pattern.add(Term::Choice(vec![root.term]));
            return;
        };
        let guarded = builder.guarded(guard, root.term);
        // Unless a kind was asked for, the guard tells expressions from destructuring.
        if builder.is_loose && self.options.kind.is_none() && self.options.selector.is_none() {
            let other = builder.immovable(Freedom::Destructuring, root.node, root.term);
            builder.either(guarded, other);
        }
    }

    fn finish_as_run(&mut self, roots: &[Lowered]) {
        let parents = self.parents_of_run(&roots[0]);
        let pattern = &mut self.builder.pattern;
        let run = Run {
            body: pattern.add(Term::Sequence(terms_of(roots))),
            from_first_child: roots[0].is_many(),
            to_last_child: roots[roots.len() - 1].is_many(),
        };
        pattern.finish_as_run(run, &parents);
    }

    /// The labels of the nodes among whose children a run is looked for.
    fn parents_of_run(&self, first: &Lowered) -> Vec<Label> {
        let builder = &self.builder;
        let parent = builder.parent(first.node);
        let blocks = &builder.profile.pattern.blocks;
        if !builder.is_listed(parent, blocks) {
            return vec![builder.label(parent)];
        }
        // The statements of a broken block may be all that is left of it.
        let names = blocks.iter().map(String::as_str).chain([labels::ERROR]);
        let find = |name| builder.syntax.alphabet.find(Sort::Kind, name);
        names.filter_map(find).collect()
    }

    fn into_reading(self, snippet: &str, context: &'static Context, roots: &[Lowered]) -> Reading {
        let mut builder = self.builder;
        let compares_code = builder.pattern.is_nonlinear();
        for (index, hole) in self.holes.iter().enumerate() {
            if self.options.tested_holes.contains(&hole.name) {
                builder.pattern.treat_as_repeated(HoleId(index));
            }
        }
        let syntax = builder.syntax;
        let draft = builder.draft;
        let mut has_ellipsis = false;
        let mut has_dollar_name = false;
        for token in syntax.concrete.root().tokens() {
            has_ellipsis |= builder.profile.pattern.ellipsis.select(token);
            has_dollar_name |= !token.is_string() && token.text(&draft.code).contains('$');
        }
        // Code at any depth may stand in a macro call that lacks the pattern's other words.
        let has_inner_macro = self.has_inner_macro || !builder.notes.floating.is_empty();
        let has_comment = syntax
            .concrete
            .nodes()
            .any(|node| node.has_role(Role::Comment));
        Reading {
            pattern: builder.pattern,
            holes: self.holes,
            snippet: snippet.to_owned(),
            path_holes: builder.path_holes,
            guards: builder.guards,
            parts: builder.parts,
            requirement: required_text::requirement(builder.notes, draft, syntax, roots),
            context: &context.name,
            kind: syntax.origin(roots[0].node).kind(),
            stated_nodes: self.stated_nodes,
            has_inner_macro,
            has_ellipsis,
            has_dollar_name,
            has_comment,
            is_loose: builder.is_loose,
            compares_code,
            looser: None,
        }
    }
}
