//! From the tree of a snippet to a tree pattern, bottom-up in one pass.

mod free;
mod lists;
mod names;

use rustc_hash::FxHashMap;

use super::fit::{Draft, DraftHole, Fit};
use super::layout::{self, Item};
use super::placement::Placement;
use super::requirement::Needs;
use super::{Guard, Hole, Mode, Part, PatternError, Reading, Stated};
use crate::language::profile::{Context, Profile, Wrapper};
use crate::language::{Language, Literal};
use crate::syntax::Syntax;
use crate::tree::{
    Alphabet, GuardId, HoleId, Label, Position, Run, Sort, Span, Term, TermId, TreePattern,
};

/// A profile's layouts, parsed.
#[derive(Debug)]
pub struct Layouts {
    nodes: FxHashMap<Label, Vec<Item>>,
    wrappers: Vec<(&'static Wrapper, Label, Vec<Item>)>,
}

impl Layouts {
    /// Also gives the alphabet every label that lowering may add to a pattern.
    pub fn new(language: Language, alphabet: &mut Alphabet) -> Self {
        let Profile {
            pattern, lexicon, ..
        } = language.profile();
        let strings = &lexicon.strings;
        for label in pattern
            .blocks
            .iter()
            .chain(pattern.lookalikes.iter().flatten())
            .chain(strings.prefixes.values())
        {
            alphabet.intern(Sort::Kind, label);
        }
        alphabet.intern(Sort::Kind, "string");
        let mut parsed = |label: &str, text: &str| {
            (
                alphabet.intern(Sort::Kind, label),
                layout::parse(text, alphabet),
            )
        };
        let nodes = pattern
            .layouts
            .iter()
            .map(|(label, text)| parsed(label, text))
            .collect();
        let wrappers = pattern.wrappers.iter().map(|wrapper| {
            let (label, items) = parsed(&wrapper.label, &wrapper.layout);
            (wrapper, label, items)
        });
        Self {
            nodes,
            wrappers: wrappers.collect(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Source {
    Stated,
    One(Option<HoleId>),
    Many(Option<HoleId>),
    /// The context's completion put it there.
    Supplied,
}

/// A child with its term.
#[derive(Clone, Debug)]
struct Lowered {
    node: Position,
    label: Label,
    span: Span,
    term: TermId,
    source: Source,
    /// Its segments, if it is a name that an import could stand for.
    path: Vec<String>,
}

impl Lowered {
    fn is_many(&self) -> bool {
        matches!(self.source, Source::Many(_))
    }
}

struct Lowering<'a> {
    draft: &'a Draft<'a>,
    placement: &'a Placement,
    syntax: &'a Syntax,
    profile: &'static Profile,
    layouts: &'a Layouts,
    exact: bool,
    is_template: bool,
    pattern: TreePattern,
    holes: Vec<Hole>,
    guards: Vec<Guard>,
    parts: Vec<Part>,
    outline: Vec<Stated>,
    needs: Needs,
    has_inner_macro: bool,
    has_supplied: bool,
}

/// The reading of a fit, or none if it needs a body to be free and `exact` forbids that.
pub fn lower(
    snippet: &str,
    fit: &Fit<'_>,
    context: &'static Context,
    syntax: &Syntax,
    layouts: &Layouts,
    Mode {
        exact, is_template, ..
    }: Mode<'_>,
    root_guard: Option<Guard>,
) -> Result<Option<Reading>, PatternError> {
    let (holes, repeated) = named_holes(snippet, fit)?;
    let Fit { draft, placement } = fit;
    let profile = syntax.language().profile();
    let mut lowering = Lowering {
        draft,
        placement,
        syntax,
        profile,
        layouts,
        exact,
        is_template,
        pattern: TreePattern::new(repeated),
        holes,
        guards: Vec::new(),
        parts: Vec::new(),
        outline: Vec::new(),
        needs: Needs::default(),
        has_inner_macro: false,
        has_supplied: false,
    };
    let roots = lowering.roots();
    if roots.iter().all(Lowered::is_many) {
        let help = "Write `$X` to find every node, or put the hole into code, as in `f($$$ARGS)`.";
        return Err(PatternError::new(
            snippet,
            0..snippet.len(),
            "the pattern says nothing",
            "this stands for any number of anything",
            help,
        ));
    }
    lowering.finish(&roots, root_guard);
    let Lowering {
        pattern,
        holes,
        guards,
        parts,
        outline,
        needs,
        has_inner_macro,
        has_supplied,
        ..
    } = lowering;
    let is_ellipsis = |token| profile.pattern.ellipsis.select(token);
    Ok((!(exact && has_supplied)).then(|| Reading {
        pattern,
        holes,
        snippet: snippet.to_owned(),
        guards,
        parts,
        requirement: needs.into_requirement(
            draft,
            syntax,
            roots[0].span.to(roots[roots.len() - 1].span),
            roots.len() > 1,
        ),
        context: &context.name,
        kind: syntax.origin(roots[0].node).kind(),
        outline,
        has_inner_macro,
        has_ellipsis: syntax.concrete.root().tokens().any(is_ellipsis),
        has_dollar_name: syntax
            .concrete
            .root()
            .tokens()
            .any(|token| !token.is_string() && token.text(&draft.code).contains('$')),
    }))
}

/// The names in the order of their first use, and whether each is used again.
fn named_holes(snippet: &str, fit: &Fit<'_>) -> Result<(Vec<Hole>, Vec<bool>), PatternError> {
    let (mut holes, mut repeated) = (Vec::<Hole>::new(), Vec::new());
    for mark in fit
        .placement
        .holes
        .iter()
        .map(|&(_, index)| fit.draft.holes[index].mark)
    {
        let Some(name) = mark.name else { continue };
        match holes.iter().position(|hole| hole.name == name) {
            Some(known) if holes[known].is_many == mark.is_many => repeated[known] = true,
            Some(_) => {
                let message = format!("the pattern has both `${name}` and `$$${name}`");
                return Err(PatternError::new(
                    snippet,
                    mark.span.range(),
                    message,
                    "the second use",
                    "One name stands for one node or for a run. Rename one of the two.",
                ));
            }
            None => {
                holes.push(Hole {
                    name: name.to_owned(),
                    is_many: mark.is_many,
                });
                repeated.push(false);
            }
        }
    }
    Ok((holes, repeated))
}

impl Lowering<'_> {
    fn roots(&mut self) -> Vec<Lowered> {
        let (tree, placement) = (&self.syntax.tree, self.placement);
        let (mut at, end) = (
            placement.roots[0],
            tree.after(placement.roots[placement.roots.len() - 1]),
        );
        let mut holes = placement.holes.iter().peekable();
        let (mut finished, mut open) = (Vec::new(), Vec::<(usize, usize)>::new());
        while at < end {
            let (lowered, next) =
                if let Some((run, index)) = holes.next_if(|(run, _)| run.start == at) {
                    (self.hole(at, *index, open.len()), run.end)
                } else if !tree.is_node(at) {
                    let (first_child, line) = open.pop().unwrap_or_default();
                    let children: Vec<_> = finished.drain(first_child..).collect();
                    (self.node(tree.jump(at), &children, line), at.next())
                } else if self.is_supplied(at) {
                    (self.supplied(at), tree.after(at))
                } else {
                    let line = self.state(at, open.len(), false);
                    open.push((finished.len(), line));
                    at = at.next();
                    continue;
                };
            finished.push(if placement.roots == [lowered.node] && !self.is_template {
                lowered
            } else {
                self.wrap(lowered)
            });
            at = next;
        }
        finished
    }

    /// A body that the snippet breaks off before is the context's, or empty.
    fn is_supplied(&self, node: Position) -> bool {
        let (label, span) = (self.syntax.tree.label(node), self.syntax.tree.span(node));
        (span.start >= self.draft.snippet.end && !label.is_token())
            || (span.is_empty() && label.sort() == Sort::Kind)
    }

    fn state(&mut self, node: Position, depth: usize, is_hole: bool) -> usize {
        let tree = &self.syntax.tree;
        let span = self.draft.span_in_snippet(tree.span(node));
        self.outline.push(Stated {
            depth,
            label: tree.label(node),
            is_hole,
            span,
            term: self.pattern.root(),
        });
        self.outline.len() - 1
    }

    fn lowered(&self, node: Position, term: TermId, source: Source) -> Lowered {
        Lowered {
            node,
            label: self.syntax.tree.label(node),
            span: self.syntax.tree.span(node),
            term,
            source,
            path: Vec::new(),
        }
    }

    fn hole(&mut self, node: Position, index: usize, depth: usize) -> Lowered {
        let hole = self.draft.holes[index];
        let known = self
            .holes
            .iter()
            .position(|known| Some(known.name.as_str()) == hole.mark.name);
        // A hole with no name is bound too: a rewrite must know that its code is meant to go.
        let id = Some(known.map_or_else(
            || {
                self.holes.push(Hole {
                    name: String::new(),
                    is_many: hole.mark.is_many,
                });
                self.pattern.add_hole()
            },
            HoleId,
        ));
        let (term, source) = if hole.mark.is_many {
            (Term::Many(id), Source::Many(id))
        } else {
            (Term::One(id), Source::One(id))
        };
        let term = self.pattern.add(term);
        let line = self.state(node, depth, true);
        self.outline[line].span = hole.mark.span;
        self.needs.waive(hole.span);
        let is_earlier =
            |other: &DraftHole<'_>| other.mark.name.is_some() && other.mark.name == hole.mark.name;
        let mut earlier = self
            .placement
            .holes
            .iter()
            .map_while(|&(_, other)| self.draft.holes[..index].get(other));
        if !hole.mark.is_many
            && hole.form.is_none()
            && known.is_some_and(|known| self.pattern.is_repeated(HoleId(known)))
            && earlier.any(is_earlier)
        {
            self.needs.echo(hole.span.start);
        }
        self.lowered(node, term, source)
    }

    fn supplied(&mut self, node: Position) -> Lowered {
        let (span, parent) = (self.syntax.tree.span(node), self.parent(node));
        self.has_supplied = true;
        let (part, anything) = (
            self.part(
                self.syntax.tree.label(parent),
                Part::BODY.to_owned(),
                parent,
                span.start,
            ),
            self.pattern.add(Term::One(None)),
        );
        let term = self.pattern.add(Term::Unsaid(part, anything));
        self.lowered(node, term, Source::Supplied)
    }

    fn node(&mut self, node: Position, children: &[Lowered], line: usize) -> Lowered {
        let (syntax, label) = (self.syntax, self.syntax.tree.label(node));
        self.note_needs(node, children);
        self.has_inner_macro |=
            syntax.name(node) == "macro_arguments" && self.placement.roots != [self.parent(node)];
        let mut terms = match self.layouts.nodes.get(&label).filter(|_| !self.exact) {
            Some(layout) => self.align(node, children, layout),
            None => self.list(node, children),
        };
        self.allow_imported_callee(node, children, &mut terms);
        let plain = self.unordered(node, children).unwrap_or_else(|| {
            self.pattern.add(Term::Node {
                label,
                children: terms.clone(),
            })
        });
        self.outline[line].term = plain;
        let term = match label.sort() == Sort::Kind
            && syntax.origin(node).is_string()
            && syntax.name(node) != "interpolated"
        {
            true => self.string(node, children, plain, &terms),
            false => self.list_variants(node, children, plain, &terms),
        };
        let lowered = self.lowered(node, term, Source::Stated);
        self.allow_import(lowered, children)
    }

    fn string(
        &mut self,
        node: Position,
        children: &[Lowered],
        plain: TermId,
        terms: &[TermId],
    ) -> TermId {
        let strings = &self.profile.lexicon.strings;
        if self.exact {
            let literal = Literal::read(
                self.syntax.tree.span(node).of(&self.draft.text),
                &self.profile.lexicon,
            );
            return self.guarded(Guard::Quoted(literal.opening.to_owned()), plain);
        }
        match (self.syntax.name(node), children) {
            (
                "string",
                [
                    Lowered {
                        source: Source::One(_),
                        ..
                    },
                ],
            ) => self.also_as(plain, strings.prefixes.values(), terms),
            ("string", _) => self.also_as(plain, &strings.also_plain, terms),
            _ => plain,
        }
    }

    /// `plain`, or the same children under one of the other labels.
    fn also_as<'l>(
        &mut self,
        plain: TermId,
        labels: impl IntoIterator<Item = &'l String>,
        children: &[TermId],
    ) -> TermId {
        let labels = labels
            .into_iter()
            .filter_map(|label| self.syntax.alphabet.find(Sort::Kind, label));
        let others = labels.map(|label| {
            self.pattern.add(Term::Node {
                label,
                children: children.to_vec(),
            })
        });
        let ways: Vec<_> = [plain].into_iter().chain(others).collect();
        if ways.len() == 1 {
            plain
        } else {
            self.pattern.add(Term::Choice(ways))
        }
    }

    fn note_needs(&mut self, node: Position, children: &[Lowered]) {
        let (syntax, pattern) = (self.syntax, &self.profile.pattern);
        let name = syntax.name(node);
        if syntax.tree.label(node).sort() == Sort::Text && syntax.origin(node).is_string() {
            self.needs.value(syntax.text(node));
        }
        // Outside a list, `$$$` can make punctuation go: `$$$.f()` has the shape of `f()`.
        if pattern.loose_brackets.iter().any(|loose| loose == name)
            || (children.iter().any(Lowered::is_many) && !pattern.is_list(name))
        {
            let punctuation = syntax
                .origin(node)
                .children()
                .filter(|child| matches!(child.kind(), "(" | ")" | "[" | "]" | "{" | "}" | "."));
            punctuation.for_each(|token| self.needs.waive(token.span()));
            children
                .iter()
                .for_each(|child| self.needs.gaps_around(child.span));
        }
    }

    fn finish(&mut self, roots: &[Lowered], root_guard: Option<Guard>) {
        if let [only] = roots {
            match root_guard {
                Some(guard) => self.guarded(guard, only.term),
                None => self.pattern.add(Term::Choice(vec![only.term])),
            };
            return;
        }
        let (parent, blocks) = (self.parent(roots[0].node), &self.profile.pattern.blocks);
        let mut parents = vec![self.syntax.tree.label(parent)];
        if blocks.iter().any(|block| block == self.syntax.name(parent)) {
            // The statements of a broken block may be all that is left of it.
            parents = blocks
                .iter()
                .map(String::as_str)
                .chain(["ERROR"])
                .filter_map(|block| self.syntax.alphabet.find(Sort::Kind, block))
                .collect();
        }
        let body = self
            .pattern
            .add(Term::Sequence(roots.iter().map(|root| root.term).collect()));
        self.pattern.finish_as_run(
            Run {
                body,
                from_first_child: roots[0].is_many(),
                to_last_child: roots[roots.len() - 1].is_many(),
            },
            &parents,
        );
    }

    fn guarded(&mut self, guard: Guard, term: TermId) -> TermId {
        self.guards.push(guard);
        self.pattern
            .add(Term::Guarded(GuardId(self.guards.len() - 1), term))
    }

    fn parent(&self, node: Position) -> Position {
        self.placement.parents[node.index()]
    }
}
