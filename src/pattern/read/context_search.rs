//! One pass of a snippet through the contexts of its language.

use super::admission::{Admission, admit};
use super::glance::{Glance, Prospect};
use super::misfits::{Misfits, Skeleton};
use crate::language::Language;
use crate::language::profile::{Context, Profile};
use crate::pattern::error::{ELLIPSIS, PatternError};
use crate::pattern::holes::WrittenHole;
use crate::pattern::lower::{Layouts, lower};
use crate::pattern::options::SnippetOptions;
use crate::pattern::parse::{ErrorPlace, FormSearch, HoleSpelling, ParsedDraft};
use crate::pattern::reading::Reading;
use crate::syntax::{Parser, Syntax};

/// The last rank of contexts that people often mean.
const LAST_COMMON_RANK: u8 = 2;

/// What the searches for all snippets of one language share.
pub struct Workbench {
    parser: Parser,
    /// The trees of the latest draft, and the labels of all drafts.
    pub syntax: Syntax,
    layouts: Layouts,
    misfits: Misfits,
}

impl Workbench {
    pub fn new(language: Language) -> Self {
        let mut alphabet = language.alphabet();
        let layouts = Layouts::new(language, &mut alphabet);
        Self {
            parser: Parser::new(language),
            syntax: Syntax::with_alphabet(language, alphabet),
            layouts,
            misfits: Misfits::default(),
        }
    }
}

/// The contexts that a search tries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contexts {
    Likely,
    Unlikely,
    /// Both sorts. Only this search finds the true place of a syntax error.
    All,
}

/// The readings that one rank of contexts gives.
#[derive(Default)]
struct RankReadings {
    sure: Vec<Reading>,
    /// The snippet parses in these ways, but was probably meant as something else.
    doubtful: Vec<Reading>,
}

pub struct ContextSearch<'a> {
    bench: &'a mut Workbench,
    profile: &'static Profile,
    snippet: &'a str,
    options: SnippetOptions<'a>,
    contexts: Contexts,
    holes: Vec<WrittenHole<'a>>,
    glance: Glance<'a>,
    skeleton: Skeleton,
    /// The doubtful readings of the best rank. They count if no rank has others.
    fallback: Vec<Reading>,
    /// Readings with an unusual token. They count, but the other common ranks still get their turn.
    unusual: Vec<Reading>,
    /// The furthest offset at which the snippet stopped making sense.
    furthest: u32,
    /// Why a draft that parsed gave no reading. It says more than a syntax error elsewhere.
    refusal: Option<PatternError>,
}

impl<'a> ContextSearch<'a> {
    pub fn new(
        bench: &'a mut Workbench,
        snippet: &'a str,
        holes: Vec<WrittenHole<'a>>,
        options: SnippetOptions<'a>,
        contexts: Contexts,
    ) -> Self {
        let language = bench.syntax.language();
        let profile = language.profile();
        Self {
            bench,
            profile,
            snippet,
            options,
            contexts,
            holes,
            glance: Glance::new(snippet, profile),
            skeleton: Skeleton::of(snippet, language),
            fallback: Vec::new(),
            unusual: Vec::new(),
            furthest: 0,
            refusal: None,
        }
    }

    pub fn run(mut self) -> Result<Vec<Reading>, PatternError> {
        let contexts = &self.profile.pattern.contexts;
        let ranks = contexts.chunk_by(|one, other| one.rank == other.rank);
        // With forms, holes can be made to fit almost anywhere: `$A: $B` as a label and a block. So
        // the common contexts get a turn without them first.
        if !self.holes.is_empty() {
            for rank in ranks.clone().filter(|rank| is_common(&rank[0])) {
                let found = self.read_rank(rank, HoleSpelling::BareNames)?;
                if self.ends_at(rank, &found) {
                    return Ok(self.finish(found));
                }
            }
        }
        for rank in ranks {
            let found = self.read_rank(rank, HoleSpelling::WithForms)?;
            if self.ends_at(rank, &found) {
                return Ok(self.finish(found));
            }
            if self.fallback.is_empty() {
                self.fallback = found.doubtful;
            }
        }
        if !self.fallback.is_empty() {
            return Ok(self.fallback);
        }
        if let Some(refusal) = self.refusal {
            return Err(refusal);
        }
        let language = self.bench.syntax.language();
        let offset = self.furthest as usize;
        Err(PatternError::syntax(self.snippet, language, offset))
    }

    fn ends_at(&self, rank: &[Context], found: &RankReadings) -> bool {
        let common_ranks_are_done = rank[0].rank >= LAST_COMMON_RANK;
        !found.sure.is_empty() || (common_ranks_are_done && !self.unusual.is_empty())
    }

    fn finish(self, found: RankReadings) -> Vec<Reading> {
        let mut readings = self.unusual;
        readings.extend(found.sure);
        readings
    }

    /// An error is a fault that no other context can mend.
    fn read_rank(
        &mut self,
        rank: &'static [Context],
        spelling: HoleSpelling,
    ) -> Result<RankReadings, PatternError> {
        let mut found = RankReadings::default();
        for context in rank {
            if !self.is_worth_trying(context, spelling) {
                continue;
            }
            let Some(mut parsed) = self.parse_in(context, spelling) else {
                continue;
            };
            let Some(reading) = self.reading_of(&mut parsed, context)? else {
                continue;
            };
            if self.ellipsis_must_be_hole(&reading) {
                let offset = self.snippet.find(ELLIPSIS).unwrap_or(0);
                self.furthest = self.furthest.max(offset as u32);
            } else if self.is_doubtful(&parsed) {
                add_if_new(&mut found.doubtful, reading);
            } else if context.rank < LAST_COMMON_RANK && self.has_unusual_token(&parsed) {
                add_if_new(&mut self.unusual, reading);
            } else {
                add_if_new(&mut found.sure, reading);
            }
        }
        Ok(found)
    }

    fn is_worth_trying(&self, context: &Context, spelling: HoleSpelling) -> bool {
        let may_be_complete = spelling == HoleSpelling::BareNames || !self.unusual.is_empty();
        if may_be_complete && self.glance.is_completed_needlessly(context) {
            return false;
        }
        // A kind that the user asks for may be in any context.
        let prospect = match self.options.kind {
            Some(_) => Prospect::Likely,
            None => self.glance.prospect(context, spelling),
        };
        match self.contexts {
            Contexts::Likely => prospect == Prospect::Likely,
            Contexts::Unlikely => prospect == Prospect::Unlikely,
            Contexts::All => prospect != Prospect::Excluded,
        }
    }

    fn parse_in(
        &mut self,
        context: &'static Context,
        mut spelling: HoleSpelling,
    ) -> Option<ParsedDraft<'a>> {
        if context.always_forms {
            spelling = HoleSpelling::WithForms;
        }
        let has_fixed_form = self.holes.iter().any(|hole| hole.fixed_form.is_some());
        let is_bare = spelling == HoleSpelling::BareNames && !has_fixed_form;
        if is_bare && self.bench.misfits.contains(&self.skeleton, context) {
            return None;
        }
        let error_place = match self.contexts {
            Contexts::All => ErrorPlace::Wanted,
            Contexts::Likely | Contexts::Unlikely => ErrorPlace::Unwanted,
        };
        let mut search = FormSearch {
            snippet: self.snippet,
            holes: &self.holes,
            context,
            spelling,
            error_place,
            parser: &mut self.bench.parser,
            syntax: &mut self.bench.syntax,
        };
        let misfit = match search.run() {
            Ok(parsed) => return Some(parsed),
            Err(misfit) => misfit,
        };
        self.furthest = self.furthest.max(misfit.offset);
        if is_bare {
            self.bench.misfits.insert(&self.skeleton, context);
        }
        None
    }

    /// The reading of a draft that parsed. There is none if the options refuse it.
    fn reading_of(
        &mut self,
        parsed: &mut ParsedDraft<'_>,
        context: &'static Context,
    ) -> Result<Option<Reading>, PatternError> {
        let snippet = self.snippet;
        let options = self.options;
        let syntax = &self.bench.syntax;
        if let Some(selector) = options.selector {
            let Some(root) = parsed.placement.find(selector, syntax) else {
                self.refusal = Some(PatternError::nothing_selected(snippet, selector));
                return Ok(None);
            };
            parsed.placement.narrow_to(root, &syntax.tree);
        }
        let Admission::Granted(guard) = admit(&parsed.placement, context, syntax, options) else {
            if self.refusal.is_none()
                && let Some(wanted) = options.kind
            {
                let found = syntax.origin(parsed.placement.roots[0]).kind();
                let error = PatternError::wrong_kind(snippet, syntax.language(), wanted, found);
                self.refusal = Some(error);
            }
            return Ok(None);
        };
        let layouts = &self.bench.layouts;
        let lower_as = |loose, guard| {
            let options = SnippetOptions { loose, ..options };
            lower(snippet, parsed, context, syntax, layouts, options, guard)
        };
        match lower_as(false, guard.clone()) {
            Ok(mut reading) => {
                if options.loose {
                    reading.set_looser(lower_as(true, guard)?);
                }
                Ok(Some(reading))
            }
            Err(error) if error.ends_search() => Err(error),
            Err(refusal) => {
                self.refusal = Some(refusal);
                Ok(None)
            }
        }
    }

    /// Whether the reading takes a `...` for code, though it can only have been meant as a hole.
    fn ellipsis_must_be_hole(&self, reading: &Reading) -> bool {
        let needed = &self.profile.pattern.ellipsis_needs;
        reading.has_ellipsis && !self.snippet.contains(needed)
    }

    fn is_doubtful(&self, parsed: &ParsedDraft<'_>) -> bool {
        parsed.placement.doubtful_hole.is_some() || self.first_hole_leads_its_line(parsed)
    }

    /// Whether the first root is a hole for one node, with a word after it on its line. `$T f();`
    /// is a method before it is some statement and a call.
    fn first_hole_leads_its_line(&self, parsed: &ParsedDraft<'_>) -> bool {
        let ParsedDraft { draft, placement } = parsed;
        let begins_word = |c| self.profile.lexicon.is_word_character(c) || c == '$';
        for placed in &placement.holes {
            let hole = &draft.holes[placed.index];
            if placed.run.start != placement.roots[0]
                || hole.written.is_many
                || hole.written.fixed_form.is_some()
            {
                continue;
            }
            let after = draft.text[hole.span.end as usize..].trim_start_matches(' ');
            if after.starts_with(begins_word) {
                return true;
            }
        }
        false
    }

    fn has_unusual_token(&self, parsed: &ParsedDraft<'_>) -> bool {
        let draft = &parsed.draft;
        let unusual = &self.profile.pattern.unusual;
        for token in self.bench.syntax.concrete.root().tokens() {
            let text = token.text(&draft.code);
            if draft.snippet.contains(token.span()) && unusual.iter().any(|word| word == text) {
                return true;
            }
        }
        false
    }
}

fn is_common(context: &Context) -> bool {
    context.rank <= LAST_COMMON_RANK
}

pub fn add_if_new(readings: &mut Vec<Reading>, new: Reading) {
    let is_same = |known: &Reading| known.pattern == new.pattern && known.guards == new.guards;
    if !readings.iter().any(is_same) {
        readings.push(new);
    }
}
