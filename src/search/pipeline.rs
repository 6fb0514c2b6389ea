//! One thread's work on the texts of one language: parse, automaton, binder.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use super::near::near_matches;
use super::stats::timed;
use super::{CompiledPatterns, SearchError, Stats, TreeCache, linearise, load_concrete};
use crate::engine::pda::{Automaton, Cache};
use crate::engine::{Binder, Binding, Candidate, Miss, TooMuchWork};
use crate::filter::{Prefilter, Reduction, Verdict};
use crate::language::Literal;
use crate::pattern::{Guard, Match, NearReading, Reading, in_order};
use crate::semantics::Imports;
use crate::source::Lines;
use crate::syntax::{Parser, Syntax};
use crate::tree::{GuardId, Label, Position, Sort, Span, TreePattern};

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// Parse every file and every macro call.
    pub no_prefilter: bool,
    /// Leave no part of a file out, because the caller goes on to use its tree.
    pub needs_whole_tree: bool,
    pub needs_fields: bool,
    /// Gather what only `--stats` shows.
    pub counts_active_states: bool,
}

/// Searching a stored concrete tree costs as much as parsing and searching this part of its file.
const UNPACKING_GAIN: usize = 8;

const SMALL_FILE: usize = 2048;

/// A match of the reading with this index.
pub type Hit = (usize, Binding);

/// The state for one language.
pub(super) struct Pipeline<'q> {
    compiled: &'q CompiledPatterns,
    parser: Parser,
    pub syntax: Syntax,
    cache: Cache,
    reduction: Reduction,
    /// Whether the trees lack parts of the latest text.
    pub is_reduced: bool,
    binder: Binder,
    candidates: Vec<Candidate>,
    /// The patterns that this file's imports add names to, by reading.
    renamed: Vec<(usize, TreePattern)>,
}

impl<'q> Pipeline<'q> {
    pub fn new(compiled: &'q CompiledPatterns) -> Self {
        let syntax = Syntax::new(compiled.language, Arc::clone(&compiled.alphabet));
        Self {
            compiled,
            parser: Parser::new(compiled.language),
            syntax,
            cache: Cache::default(),
            reduction: Reduction::default(),
            is_reduced: false,
            binder: Binder::default(),
            candidates: Vec::new(),
            renamed: Vec::new(),
        }
    }

    pub fn find(
        &mut self,
        code: &str,
        prior: Option<&dyn TreeCache>,
        settings: Settings,
        stats: &mut Stats,
    ) -> Result<Vec<Hit>, SearchError> {
        let filter = timed(&mut stats.filtering, || {
            (!settings.no_prefilter)
                .then(|| self.compiled.filters.for_regions_of(code))
                .flatten()
        });
        let verdict = match filter.filter(|_| !settings.needs_whole_tree) {
            Some(_) => timed(&mut stats.outlining, || {
                self.reduction.reduce(&self.compiled.filters, code)
            }),
            None => Verdict::ParseWhole,
        };
        self.syntax.concrete.wants_fields =
            settings.needs_whole_tree || settings.needs_fields || self.compiled.has_qualified_names;
        let is_done = match verdict {
            Verdict::NoMatch => {
                stats.files_filtered += 1;
                self.is_reduced = false;
                return Ok(Vec::new());
            }
            // Little would be saved, and the whole may yet be needed.
            Verdict::Reduced
                if 4 * self.reduction.code.len() > 3 * code.len() && code.len() > SMALL_FILE =>
            {
                false
            }
            Verdict::Reduced
                if prior.is_some() && self.reduction.code.len() * UNPACKING_GAIN > code.len() =>
            {
                false
            }
            Verdict::Reduced => self.search_reduced(code, filter, settings, stats)?,
            Verdict::ParseWhole => false,
        };
        self.is_reduced = is_done;
        stats.count_reduced(is_done);
        if !is_done {
            load_concrete(&mut self.parser, &mut self.syntax, code, prior, stats)?;
            self.find_candidates(code, filter, true, settings, stats);
        }
        if self.compares_unparsed_macro() {
            self.find_candidates(code, None, !is_done, settings, stats);
        }
        if self.syntax.macros_too_deep {
            return Err(SearchError::MacrosTooDeep);
        }
        stats.accepted += self.candidates.len() as u64;
        timed(&mut stats.binding, || self.bind(code))
    }

    pub fn find_near(
        &mut self,
        near: &[NearReading],
        code: &str,
        prior: Option<&dyn TreeCache>,
        settings: Settings,
        stats: &mut Stats,
    ) -> Result<Vec<Match<'q>>, SearchError> {
        self.syntax.concrete.wants_fields = self.compiled.has_qualified_names;
        let verdict = match settings.no_prefilter || prior.is_some() {
            true => Verdict::ParseWhole,
            false => timed(&mut stats.outlining, || {
                self.reduction
                    .reduce_for_near(&self.compiled.filters, near, code)
            }),
        };
        if let Verdict::NoMatch = verdict {
            stats.files_filtered += 1;
            return Ok(Vec::new());
        }
        self.is_reduced = matches!(verdict, Verdict::Reduced) && self.load_reduced(stats)?;
        loop {
            if !self.is_reduced {
                load_concrete(&mut self.parser, &mut self.syntax, code, prior, stats)?;
            }
            linearise(&mut self.parser, &mut self.syntax, code, stats)?;
            let matches = timed(&mut stats.matching, || self.near_matches(near, code))?;
            if !matches.iter().any(|found| self.has_gap_in(found.span)) {
                stats.count_reduced(self.is_reduced);
                return Ok(matches);
            }
            self.is_reduced = false;
        }
    }

    fn has_gap_in(&self, span: Span) -> bool {
        self.is_reduced && self.reduction.has_gap_in(span)
    }

    /// Parses what is left of the file. Returns whether it has no error.
    fn load_reduced(&mut self, stats: &mut Stats) -> Result<bool, SearchError> {
        timed(&mut stats.parsing, || {
            self.parser.parse(&self.reduction.code, &mut self.syntax)
        })?;
        stats.bytes_parsed += self.reduction.code.len() as u64;
        if self.syntax.concrete.has_errors {
            return Ok(false);
        }
        self.syntax.concrete.restore_offsets(&self.reduction.pieces);
        Ok(true)
    }

    /// The near matches in the trees of the latest text.
    pub fn near_matches(
        &self,
        near: &[NearReading],
        code: &str,
    ) -> Result<Vec<Match<'q>>, SearchError> {
        let (compiled, syntax, imports) = (self.compiled, &self.syntax, OnceCell::new());
        let synonyms = |index: usize| match compiled.has_qualified_names {
            true => {
                let imports = imports.get_or_init(|| Imports::of(&syntax.concrete, code));
                synonyms(
                    &compiled.readings[index],
                    imports,
                    &imports.aliases(),
                    syntax,
                )
            }
            false => Vec::new(),
        };
        let holds = |guard: &Guard, node| holds(guard, node, syntax, code, &imports);
        near_matches((compiled, near), &syntax.tree, &holds, &synonyms, &|span| {
            self.has_gap_in(span)
        })
        .map(in_order)
        .map_err(|node| self.too_much_work(node, code))
    }

    /// Finds the candidates in what is left of the file. Returns whether they can be trusted.
    fn search_reduced(
        &mut self,
        code: &str,
        filter: Option<&Prefilter>,
        settings: Settings,
        stats: &mut Stats,
    ) -> Result<bool, SearchError> {
        if !self.load_reduced(stats)? {
            return Ok(false);
        }
        self.find_candidates(code, filter, false, settings, stats);
        Ok(!self
            .compared_spans()
            .any(|span| self.reduction.has_gap_in(span)))
    }

    /// The candidates in which a repeated hole may compare code.
    fn compared_spans(&self) -> impl Iterator<Item = Span> {
        let nonlinear = self
            .candidates
            .iter()
            .filter(|candidate| self.compiled.is_compared(candidate.pattern));
        nonlinear.map(|candidate| self.syntax.tree.span(candidate.node))
    }

    /// The arguments of a macro call are parsed if its text passes `filter`.
    fn find_candidates(
        &mut self,
        code: &str,
        filter: Option<&Prefilter>,
        is_whole_file: bool,
        settings: Settings,
        stats: &mut Stats,
    ) {
        let compiled = self.compiled;
        timed(&mut stats.normalising, || {
            self.syntax.alphabet.reset();
            self.parser
                .normalise(code, code, &mut self.syntax, &mut |call| {
                    compiled.has_inner_macro
                        || filter.is_none_or(|filter| filter.passes(call.of(code).as_bytes()))
                });
        });
        let tree = &self.syntax.tree;
        self.candidates.clear();
        let is_whole = is_whole_file && self.syntax.unparsed_macros.is_empty();
        let mut matching = std::time::Duration::ZERO;
        timed(&mut matching, || {
            compiled.scan(tree, is_whole, &mut self.cache, &mut self.candidates, stats)
        });
        stats.matching += matching;
        if settings.counts_active_states && compiled.engine() == crate::engine::Engine::Pda {
            stats
                .activity
                .merge(self.cache.measure(&compiled.automaton, tree));
        }
        self.renamed.clear();
        if compiled.has_qualified_names && compiled.language.profile().names.rename.is_some() {
            timed(&mut stats.binding, || self.find_renamed(code));
        }
    }

    /// The shared automaton cannot know the names that one file's `as` clauses invent. The few
    /// patterns that they concern get those names, and an automaton of their own.
    fn find_renamed(&mut self, code: &str) {
        let imports = Imports::of(&self.syntax.concrete, code);
        let aliases = imports.aliases();
        for (index, reading) in self
            .compiled
            .readings
            .iter()
            .enumerate()
            .filter(|_| !aliases.is_empty())
        {
            let synonyms = synonyms(reading, &imports, &aliases, &self.syntax);
            let of = |wanted| {
                synonyms
                    .iter()
                    .filter(|(guard, _)| *guard == wanted)
                    .map(|&(_, label)| label)
                    .collect()
            };
            if !synonyms.is_empty() {
                self.renamed
                    .push((index, reading.pattern.with_synonyms(of)));
            }
        }
        if !self.renamed.is_empty() {
            let mut found = Vec::new();
            Cache::default().scan(
                &Automaton::new(self.renamed.iter().map(|(_, pattern)| pattern)),
                &self.syntax.tree,
                &mut found,
            );
            self.candidates
                .extend(found.into_iter().map(|candidate| Candidate {
                    pattern: self.renamed[candidate.pattern].0,
                    ..candidate
                }));
            self.candidates.sort_unstable();
            self.candidates.dedup();
        }
    }

    /// Whether a repeated hole might stand for a macro call that is still tokens. Equal code can
    /// differ as tokens, and need not be parsed in both places.
    fn compares_unparsed_macro(&self) -> bool {
        let calls = &self.syntax.unparsed_macros;
        let holds_call = |span: Span| {
            calls
                .get(calls.partition_point(|call| call.start < span.start))
                .is_some_and(|call| call.start < span.end)
        };
        !calls.is_empty() && self.compared_spans().any(holds_call)
    }

    /// Where a reading fails at `node`, and how many of its nodes agreed before.
    pub fn misses_at<'t>(
        &mut self,
        index: usize,
        node: Position,
        code: &'t str,
        imports: &OnceCell<Imports<'t>>,
    ) -> (Vec<Miss>, u32) {
        let (reading, syntax) = (&self.compiled.readings[index], &self.syntax);
        self.binder
            .misses(&reading.pattern, &syntax.tree, node, &|guard, node| {
                holds(&reading.guards[guard.0], node, syntax, code, imports)
            })
    }

    fn pattern(&self, reading: usize) -> &TreePattern {
        self.renamed
            .iter()
            .find(|(renamed, _)| *renamed == reading)
            .map_or(&self.compiled.readings[reading].pattern, |(_, pattern)| {
                pattern
            })
    }

    fn bind(&mut self, code: &str) -> Result<Vec<Hit>, SearchError> {
        let (imports, mut binder, mut bindings, mut hits) = (
            OnceCell::new(),
            std::mem::take(&mut self.binder),
            Vec::new(),
            Vec::new(),
        );
        for &Candidate {
            node,
            pattern: index,
        } in &self.candidates
        {
            let guard = |guard: GuardId, node| {
                holds(
                    &self.compiled.readings[index].guards[guard.0],
                    node,
                    &self.syntax,
                    code,
                    &imports,
                )
            };
            binder
                .bind(
                    self.pattern(index),
                    &self.syntax.tree,
                    node,
                    &guard,
                    &mut bindings,
                )
                .map_err(|TooMuchWork| self.too_much_work(node, code))?;
            hits.extend(bindings.drain(..).map(|binding| (index, binding)));
        }
        self.binder = binder;
        Ok(hits)
    }

    /// Matches a reading again from `start`, with some holes already bound.
    pub fn bind_again<'t>(
        &self,
        index: usize,
        start: Position,
        bound: Vec<Option<Range<Position>>>,
        code: &'t str,
        imports: &OnceCell<Imports<'t>>,
    ) -> Result<Option<Binding>, SearchError> {
        let guard = |guard: GuardId, node| {
            holds(
                &self.compiled.readings[index].guards[guard.0],
                node,
                &self.syntax,
                code,
                imports,
            )
        };
        Binder::default()
            .bind_from(self.pattern(index), &self.syntax.tree, start, &guard, bound)
            .map_err(|TooMuchWork| self.too_much_work(start, code))
    }

    fn too_much_work(&self, node: Position, code: &str) -> SearchError {
        SearchError::TooMuchWork(Lines::of(code).line_at(self.syntax.tree.span(node).start) + 1)
    }

    pub fn matches(&self, hits: &[Hit]) -> Vec<Match<'q>> {
        let compiled = self.compiled;
        let to_match = |(index, binding): &Hit| {
            Some((
                *index,
                Match::in_syntax(
                    compiled.owners[*index],
                    &compiled.readings[*index],
                    binding,
                    &self.syntax,
                )?,
            ))
        };
        in_order(hits.iter().filter_map(to_match).collect())
    }
}

/// The names that a file's imports invent for those of a reading.
fn synonyms<'t>(
    reading: &Reading,
    imports: &Imports<'t>,
    aliases: &[crate::semantics::Alias<'t>],
    syntax: &Syntax,
) -> Vec<(GuardId, Label)> {
    let mut synonyms = Vec::new();
    for (index, guard) in reading.guards.iter().enumerate() {
        let Guard::Resolves { path, .. } = guard else {
            continue;
        };
        let fitting = aliases.iter().filter(
            |crate::semantics::Alias {
                 name: alias,
                 original,
             }| {
                path.last().is_some_and(|last| last == original) && imports.may_resolve(alias, path)
            },
        );
        synonyms.extend(
            fitting.filter_map(|crate::semantics::Alias { name: alias, .. }| {
                Some((GuardId(index), syntax.alphabet.find(Sort::Word, alias)?))
            }),
        );
    }
    synonyms
}

fn holds<'t>(
    guard: &Guard,
    node: Position,
    syntax: &Syntax,
    code: &'t str,
    imports: &OnceCell<Imports<'t>>,
) -> bool {
    let (origin, span, profile) = (
        syntax.origin(node),
        syntax.tree.span(node),
        syntax.language().profile(),
    );
    match guard {
        Guard::Resolves { path, is_callee } => {
            syntax.tree.label(node).sort() == Sort::Word && {
                let imports = imports.get_or_init(|| Imports::of(&syntax.concrete, code));
                imports.resolves(span.of(code), span, path)
                    && (*is_callee || imports.is_reference(origin))
            }
        }
        Guard::Quoted(opening) => Literal::read(span.of(code), &profile.lexicon).opening == opening,
        Guard::Is(kind) => origin.is(kind),
        Guard::NotApart => !origin.is_apart(),
    }
}
