//! Searching one text: prefilter, parse, automaton, binder.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::sync::Arc;

use super::skip::{Reduction, Verdict};
use super::stats::timed;
use super::{Compiled, Match, Query, Stats};
use crate::engine::pda::{Automaton, Cache};
use crate::engine::{Binder, Binding, Candidate, Miss, TooMuchWork};
use crate::pattern::{Guard, Prefilter};
use crate::source::{Lines, Source};
use crate::syntax::{Imports, Language, Literal, MACRO_DEPTH_LIMIT, NoTree, Parser, Syntax};
use crate::tree::{GuardId, Position, Sort, Span, TreePattern};

/// Why a text could not be searched to the end.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SearchError {
    /// The parser gave no tree.
    #[error("not searched: the parser gave up")]
    Parse,
    /// The text has a gigabyte or more.
    #[error("not searched: it is too large")]
    TooLarge,
    /// Repeated holes could be bound in too many ways at this line, counted from 1.
    #[error(
        "not searched: on line {0} the pattern's repeated holes can be bound in too many ways; use fewer `$$$` between them"
    )]
    TooMuchWork(usize),
    /// Macro calls nest too deeply.
    #[error("not searched: its macro calls nest more than {MACRO_DEPTH_LIMIT} deep")]
    MacrosTooDeep,
}

impl From<NoTree> for SearchError {
    fn from(NoTree: NoTree) -> Self {
        Self::Parse
    }
}

/// One thread's parsers and scratch space for a query.
pub struct Searcher<'q> {
    query: &'q Query,
    workers: Vec<Option<Worker<'q>>>,
    pub(crate) settings: Settings,
    pub(crate) stats: Stats,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// Parse every file and every macro call.
    pub no_prefilter: bool,
    /// Leave no part of a file out, because the caller goes on to use its tree.
    pub needs_whole_tree: bool,
    pub counts_active_states: bool,
}

impl<'q> Searcher<'q> {
    /// A searcher for `query`. Keep it for many texts: it gets faster with use.
    pub fn new(query: &'q Query) -> Self {
        Self {
            query,
            workers: Language::ALL.iter().map(|_| None).collect(),
            settings: Settings::default(),
            stats: Stats::default(),
        }
    }

    /// Every match in `text`: by start, outer before inner, and then by pattern.
    pub fn search(&mut self, language: Language, text: &str) -> Result<Vec<Match<'q>>, SearchError> {
        if text.len() as u64 >= crate::source::ReadOptions::GREATEST_SIZE {
            return Err(SearchError::TooLarge);
        }
        self.search_source(language, &Source::from_text(text.to_owned()))
    }

    pub(crate) fn search_source(&mut self, language: Language, source: &Source) -> Result<Vec<Match<'q>>, SearchError> {
        let (compiled, code) = (self.query.compiled(language), source.code());
        if !self.settings.no_prefilter
            && !timed(&mut self.stats.filtering, || compiled.file_filter.passes(code.as_bytes()))
        {
            self.stats.files_filtered += 1;
            return Ok(Vec::new());
        }
        let worker = self.workers[language as usize].get_or_insert_with(|| Worker::new(compiled));
        worker.search(&code, self.settings, &mut self.stats)
    }

    /// The trees of the latest text of this language in which something matched.
    pub(crate) fn syntax(&self, language: Language) -> Option<&Syntax> {
        self.workers[language as usize].as_ref().map(|worker| &worker.syntax)
    }
}

/// The state for one language.
pub(super) struct Worker<'q> {
    compiled: &'q Compiled,
    parser: Parser,
    pub syntax: Syntax,
    cache: Cache,
    reduction: Reduction,
    binder: Binder,
    candidates: Vec<Candidate>,
    /// The patterns that this file's imports add names to, by reading.
    renamed: Vec<(usize, TreePattern)>,
}

impl<'q> Worker<'q> {
    pub fn new(compiled: &'q Compiled) -> Self {
        let syntax = Syntax::new(compiled.language, Arc::clone(&compiled.alphabet));
        Self {
            compiled,
            parser: Parser::new(compiled.language),
            syntax,
            cache: Cache::default(),
            reduction: Reduction::default(),
            binder: Binder::default(),
            candidates: Vec::new(),
            renamed: Vec::new(),
        }
    }

    pub fn search(&mut self, code: &str, settings: Settings, stats: &mut Stats) -> Result<Vec<Match<'q>>, SearchError> {
        let filter = timed(&mut stats.filtering, || {
            (!settings.no_prefilter).then(|| self.compiled.region_filter(code)).flatten()
        });
        let verdict = match filter.filter(|_| !settings.needs_whole_tree) {
            Some(filter) => timed(&mut stats.outlining, || self.reduction.reduce(self.compiled, filter, code)),
            None => Verdict::ParseWhole,
        };
        self.syntax.concrete.wants_fields = settings.needs_whole_tree || self.compiled.has_qualified_names;
        let is_done = match verdict {
            Verdict::NoMatch => {
                stats.files_filtered += 1;
                return Ok(Vec::new());
            }
            Verdict::Reduced => self.search_reduced(code, filter, settings, stats)?,
            Verdict::ParseWhole => false,
        };
        stats.files_parsed += 1;
        stats.files_reduced += u64::from(is_done);
        if !is_done {
            timed(&mut stats.parsing, || self.parser.parse(code, &mut self.syntax))?;
            stats.bytes_parsed += code.len() as u64;
            stats.files_with_errors += u64::from(self.syntax.concrete.has_errors);
            self.find_candidates(code, filter, settings, stats);
        }
        if self.compares_unparsed_macro() {
            self.find_candidates(code, None, settings, stats);
        }
        if self.syntax.macros_too_deep {
            return Err(SearchError::MacrosTooDeep);
        }
        stats.accepted += self.candidates.len() as u64;
        timed(&mut stats.binding, || self.bind(code))
    }

    /// Finds the candidates in what is left of the file. Returns whether they can be trusted.
    fn search_reduced(
        &mut self,
        code: &str,
        filter: Option<&Prefilter>,
        settings: Settings,
        stats: &mut Stats,
    ) -> Result<bool, SearchError> {
        timed(&mut stats.parsing, || self.parser.parse(&self.reduction.code, &mut self.syntax))?;
        stats.bytes_parsed += self.reduction.code.len() as u64;
        if self.syntax.concrete.has_errors {
            return Ok(false);
        }
        self.syntax.concrete.restore_offsets(&self.reduction.pieces);
        self.find_candidates(code, filter, settings, stats);
        Ok(!self.compared_spans().any(|span| self.reduction.has_gap_in(span)))
    }

    /// The candidates in which a repeated hole may compare code.
    fn compared_spans(&self) -> impl Iterator<Item = Span> {
        let nonlinear =
            self.candidates.iter().filter(|candidate| self.compiled.readings[candidate.pattern].pattern.is_nonlinear());
        nonlinear.map(|candidate| self.syntax.tree.span(candidate.node))
    }

    /// The arguments of a macro call are parsed if its text passes `filter`.
    fn find_candidates(&mut self, code: &str, filter: Option<&Prefilter>, settings: Settings, stats: &mut Stats) {
        let compiled = self.compiled;
        timed(&mut stats.normalising, || {
            self.syntax.alphabet.reset();
            self.parser.normalise(code, code, &mut self.syntax, &mut |call| {
                compiled.has_inner_macro || filter.is_none_or(|filter| filter.passes(call.of(code).as_bytes()))
            });
        });
        let tree = &self.syntax.tree;
        self.candidates.clear();
        let sufficed = timed(&mut stats.matching, || self.cache.scan(&compiled.automaton, tree, &mut self.candidates));
        stats.cache_overflows += u64::from(!sufficed);
        stats.cached_sets = stats.cached_sets.max(self.cache.set_count());
        stats.symbols += tree.symbols().len() as u64;
        if settings.counts_active_states {
            stats.activity.merge(self.cache.measure(&compiled.automaton, tree));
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
        for (index, reading) in self.compiled.readings.iter().enumerate().filter(|_| !aliases.is_empty()) {
            let synonyms = |guard: GuardId| match &reading.guards[guard.0] {
                Guard::Resolves { path, .. } => {
                    let fitting = aliases.iter().filter(|(alias, original)| {
                        path.last().is_some_and(|last| last == original) && imports.may_resolve(alias, path)
                    });
                    fitting.filter_map(|(alias, _)| self.syntax.alphabet.find(Sort::Word, alias)).collect()
                }
                _ => Vec::new(),
            };
            if (0..reading.guards.len()).any(|guard| !synonyms(GuardId(guard)).is_empty()) {
                self.renamed.push((index, reading.pattern.with_synonyms(synonyms)));
            }
        }
        if !self.renamed.is_empty() {
            let mut found = Vec::new();
            Cache::default().scan(
                &Automaton::new(self.renamed.iter().map(|(_, pattern)| pattern)),
                &self.syntax.tree,
                &mut found,
            );
            self.candidates.extend(
                found
                    .into_iter()
                    .map(|candidate| Candidate { pattern: self.renamed[candidate.pattern].0, ..candidate }),
            );
            self.candidates.sort_unstable();
            self.candidates.dedup();
        }
    }

    /// Whether a repeated hole might stand for a macro call that is still tokens. Equal code can
    /// differ as tokens, and need not be parsed in both places.
    fn compares_unparsed_macro(&self) -> bool {
        let calls = &self.syntax.unparsed_macros;
        let holds_call = |span: Span| {
            calls.get(calls.partition_point(|call| call.start < span.start)).is_some_and(|call| call.start < span.end)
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
        self.binder.misses(&reading.pattern, &syntax.tree, node, &|guard, node| {
            holds(&reading.guards[guard.0], node, syntax, code, imports)
        })
    }

    /// Appends what a reading matches at `node`.
    fn bind_at<'t>(
        &mut self,
        index: usize,
        node: Position,
        code: &'t str,
        imports: &OnceCell<Imports<'t>>,
        bindings: &mut Vec<Binding>,
    ) -> Result<(), SearchError> {
        let (reading, syntax) = (&self.compiled.readings[index], &self.syntax);
        let pattern =
            self.renamed.iter().find(|(renamed, _)| *renamed == index).map_or(&reading.pattern, |(_, pattern)| pattern);
        let guard = |guard: GuardId, node: Position| holds(&reading.guards[guard.0], node, syntax, code, imports);
        let line = || Lines::of(code).line_at(syntax.tree.span(node).start) + 1;
        self.binder
            .bind(pattern, &syntax.tree, node, &guard, bindings)
            .map_err(|TooMuchWork| SearchError::TooMuchWork(line()))
    }

    fn bind(&mut self, code: &str) -> Result<Vec<Match<'q>>, SearchError> {
        let (imports, mut bindings, mut matches) = (OnceCell::new(), Vec::new(), Vec::new());
        let compiled = self.compiled;
        for index in 0..self.candidates.len() {
            let Candidate { node, pattern: reading } = self.candidates[index];
            self.bind_at(reading, node, code, &imports, &mut bindings)?;
            let found = bindings.drain(..).filter_map(|binding| {
                Match::new(compiled.owners[reading], &compiled.readings[reading], &binding, &self.syntax)
            });
            matches.extend(found.map(|found| (reading, found)));
        }
        matches.sort_by_key(|(reading, found)| (found.span.start, Reverse(found.span.end), *reading));
        matches.dedup_by_key(|(_, found)| (found.span, found.pattern));
        Ok(matches.into_iter().map(|(_, found)| found).collect())
    }
}

fn holds<'t>(guard: &Guard, node: Position, syntax: &Syntax, code: &'t str, imports: &OnceCell<Imports<'t>>) -> bool {
    let (origin, span, profile) = (syntax.origin(node), syntax.tree.span(node), syntax.language().profile());
    match guard {
        Guard::Resolves { path, is_callee } => {
            syntax.tree.label(node).sort() == Sort::Word && {
                let imports = imports.get_or_init(|| Imports::of(&syntax.concrete, code));
                imports.resolves(span.of(code), span, path) && (*is_callee || imports.is_reference(origin))
            }
        }
        Guard::Quoted(opening) => Literal::read(span.of(code), &profile.strings).opening == opening,
        Guard::Is(kind) => origin.is(kind),
        Guard::NotApart => !profile.pattern.apart.select(origin),
    }
}
