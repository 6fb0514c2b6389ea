//! Reading a snippet: every clean reading in the best rank of contexts that has one.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::fit::{Fit, Fitter};
use super::lower::{self, Layouts};
use super::{Guard, Mode, PatternError, Reading, holes};
use crate::language::profile::{Context, Profile};
use crate::language::{Language, Node};
use crate::limit::{ADVICE, PATTERN_BYTES};
use crate::syntax::{Parser, Syntax};
use crate::tree::{Alphabet, Position};

/// The last rank of contexts that people often mean.
const COMMON: u8 = 2;

/// Reads snippets of one language, and collects the labels that they use.
pub struct Reader {
    parser: Parser,
    syntax: Syntax,
    layouts: Layouts,
    readings: Vec<Reading>,
    owners: Vec<usize>,
    failures: usize,
    /// By the skeleton of a snippet, the contexts in which it does not parse with bare holes.
    misfits: FxHashMap<String, Vec<&'static str>>,
}

/// Every reading of some patterns of one language.
#[derive(Clone, Debug)]
pub struct Readings {
    pub language: Language,
    pub alphabet: Arc<Alphabet>,
    pub readings: Arc<[Reading]>,
    /// By reading, the index of its pattern.
    pub owners: Vec<usize>,
}

/// One snippet, and what is known of it so far.
struct Search<'a> {
    snippet: &'a str,
    marks: Vec<holes::Mark<'a>>,
    mode: Mode<'a>,
    /// The doubtful readings of the best rank.
    fallback: Vec<Reading>,
    /// Readings that count, but do not end the search.
    besides: Vec<Reading>,
    furthest: u32,
    /// Whether to pass over the contexts that cannot fit. Only the place of an error depends on it.
    is_hurried: bool,
    refusal: Option<PatternError>,
}

/// What a reading needs to be what the user asked for.
enum Admission {
    Refused,
    Granted(Option<Guard>),
}

impl Reader {
    pub fn new(language: Language) -> Self {
        let mut alphabet = language.alphabet();
        let layouts = Layouts::new(language, &mut alphabet);
        Self {
            parser: Parser::new(language),
            syntax: Syntax::with_alphabet(language, alphabet),
            layouts,
            readings: Vec::new(),
            owners: Vec::new(),
            failures: 0,
            misfits: FxHashMap::default(),
        }
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.syntax.alphabet
    }

    /// Reads the pattern with this index, and keeps its readings.
    pub fn add(
        &mut self,
        index: usize,
        snippet: &str,
        mode: Mode<'_>,
    ) -> Result<&[Reading], PatternError> {
        let (first, readings) = (self.readings.len(), self.read(snippet, mode)?);
        self.readings.extend(readings);
        self.owners.resize(self.readings.len(), index);
        Ok(&self.readings[first..])
    }

    pub fn finish(self) -> Readings {
        Readings {
            language: self.syntax.language(),
            alphabet: self.syntax.alphabet.into(),
            readings: self.readings.into(),
            owners: self.owners,
        }
    }

    /// The names that `Mode::kind` can have.
    pub fn kinds(language: Language) -> impl Iterator<Item = String> {
        let contexts = language
            .profile()
            .pattern
            .contexts
            .iter()
            .map(|context| context.name.replace(' ', "_"));
        language.kinds().map(str::to_owned).chain(contexts)
    }

    pub fn read(&mut self, snippet: &str, mode: Mode<'_>) -> Result<Vec<Reading>, PatternError> {
        check_size(snippet)?;
        self.search(snippet, mode, true).or_else(|error| {
            // Patterns that are meant for another language all fail, and nobody reads those errors.
            const EXPLAINED: usize = 8;
            self.failures += 1;
            if self.failures > EXPLAINED {
                Err(error)
            } else {
                self.search(snippet, mode, false)
            }
        })
    }

    fn search(
        &mut self,
        snippet: &str,
        mode: Mode<'_>,
        is_hurried: bool,
    ) -> Result<Vec<Reading>, PatternError> {
        let language = self.syntax.language();
        let ranks = language
            .profile()
            .pattern
            .contexts
            .chunk_by(|one, other| one.rank == other.rank);
        let mut search = Search {
            snippet,
            marks: holes::marks(snippet),
            mode,
            fallback: Vec::new(),
            besides: Vec::new(),
            furthest: 0,
            is_hurried,
            refusal: None,
        };
        for mark in search
            .marks
            .iter_mut()
            .filter(|_| mode.underscore_is_anonymous)
        {
            mark.name = mark.name.filter(|name| !name.starts_with('_'));
        }
        // With forms, holes can be made to fit almost anywhere: `$A: $B` as a label and a block. So
        // the common contexts get a turn without them first.
        let has_holes = !search.marks.is_empty();
        let plain = ranks
            .clone()
            .filter(|rank| has_holes && rank[0].rank <= COMMON)
            .map(|rank| (rank, false));
        for (rank, uses_forms) in plain.chain(ranks.map(|rank| (rank, true))) {
            let readings = self.read_rank(&mut search, rank, uses_forms)?;
            if !readings.is_empty() || (rank[0].rank >= COMMON && !search.besides.is_empty()) {
                return Ok([search.besides, readings].concat());
            }
        }
        match search.fallback.is_empty() {
            true => Err(search.refusal.unwrap_or_else(|| {
                PatternError::syntax(snippet, language, search.furthest as usize)
            })),
            false => Ok(search.fallback),
        }
    }

    /// The readings that are not in doubt.
    fn read_rank(
        &mut self,
        search: &mut Search<'_>,
        rank: &'static [Context],
        uses_forms: bool,
    ) -> Result<Vec<Reading>, PatternError> {
        let Search {
            snippet,
            mode,
            is_hurried,
            ..
        } = *search;
        let profile = self.syntax.language().profile();
        let is_worth_trying = |context: &&Context| {
            // `match $X { $$$ }` is no `match` on a struct, in need of a body.
            let is_completed_needlessly =
                !uses_forms && context.text.contains('«') && snippet.trim_end().ends_with('}');
            !is_completed_needlessly
                && (mode.kind.is_some()
                    || may_fit(snippet, context, profile, is_hurried, uses_forms))
        };
        let skeleton = self.skeleton(snippet);
        let (mut sure, mut doubtful) = (Vec::<Reading>::new(), Vec::new());
        for context in rank.iter().filter(is_worth_trying) {
            let is_plain = !uses_forms && !context.always_forms;
            if is_plain
                && self
                    .misfits
                    .get(&skeleton)
                    .is_some_and(|misfits| misfits.contains(&context.text.as_str()))
            {
                continue;
            }
            let mut fitter = Fitter {
                snippet,
                marks: &search.marks,
                context,
                uses_forms: uses_forms || context.always_forms,
                finds_errors: !is_hurried || !(is_plain || search.marks.is_empty()),
                parser: &mut self.parser,
                syntax: &mut self.syntax,
            };
            let Ok(mut fit) = fitter
                .fit()
                .map_err(|offset| search.furthest = search.furthest.max(offset))
            else {
                self.misfits
                    .entry(skeleton.clone())
                    .or_default()
                    .extend(is_plain.then_some(context.text.as_str()));
                continue;
            };
            if let Some(kind) = mode.selector
                && !fit.placement.select(kind, &self.syntax)
            {
                let help = "`arbo explain PATTERN` shows the nodes of a pattern.";
                search.refusal = Some(PatternError::new(
                    snippet,
                    0..snippet.len(),
                    format!("the context has no `{kind}`"),
                    "nothing here has the selector's kind",
                    help,
                ));
                continue;
            }
            let Admission::Granted(guard) = self.admit(&fit, context, mode) else {
                search.refusal = search.refusal.take().or_else(|| {
                    mode.kind
                        .map(|kind| self.not_that_kind(snippet, &fit, kind))
                });
                continue;
            };
            let Some(reading) = lower::lower(
                snippet,
                &fit,
                context,
                &self.syntax,
                &self.layouts,
                mode,
                guard,
            )?
            else {
                search.refusal = Some(needs_body(snippet));
                continue;
            };
            let unusual = &self.syntax.language().profile().pattern.unusual;
            let is_unusual = |token: Node<'_>| {
                fit.draft.snippet.contains(token.span())
                    && unusual
                        .iter()
                        .any(|word| word == token.text(&fit.draft.code))
            };
            let readings = match self.is_doubtful(&fit) {
                true => &mut doubtful,
                false
                    if context.rank < COMMON
                        && self.syntax.concrete.root().tokens().any(is_unusual) =>
                {
                    &mut search.besides
                }
                false => &mut sure,
            };
            if reading.has_ellipsis
                && !snippet.contains(&self.syntax.language().profile().pattern.ellipsis_needs)
            {
                search.furthest = search.furthest.max(snippet.find("...").unwrap_or(0) as u32);
            } else if !readings
                .iter()
                .any(|known| known.pattern == reading.pattern && known.guards == reading.guards)
            {
                readings.push(reading);
            }
        }
        if uses_forms && search.fallback.is_empty() {
            search.fallback = doubtful;
        }
        Ok(sure)
    }

    /// The snippet with one name for all names. Large sets of patterns have few skeletons, and
    /// failing to parse is slow.
    fn skeleton(&self, snippet: &str) -> String {
        let language = self.syntax.language();
        let is_name = |word: &str| {
            word.starts_with(|c: char| c.is_ascii_alphabetic())
                && word.is_ascii()
                && !language.is_keyword(word)
        };
        let pieces = snippet
            .split_inclusive(|c| !holes::is_word_character(c))
            .flat_map(|piece| {
                let word = piece.trim_end_matches(|c| !holes::is_word_character(c));
                let is_followed_plainly = piece[word.len()..].starts_with(['(', '.']);
                [
                    if is_followed_plainly
                        && is_name(word)
                        && word.contains(|c: char| c.is_ascii_lowercase())
                    {
                        "name"
                    } else {
                        word
                    },
                    &piece[word.len()..],
                ]
            });
        pieces.collect()
    }

    /// Whether the snippet parses here, but was probably meant as something else.
    fn is_doubtful(&self, fit: &Fit<'_>) -> bool {
        let Fit { draft, placement } = fit;
        // `$T f();` is a method before it is some statement and a call.
        let leads_its_line = |(run, index): &(Range<Position>, usize)| {
            let hole = draft.holes[*index];
            let goes_on = draft.text[hole.span.end as usize..]
                .trim_start_matches(' ')
                .starts_with(|c| holes::is_word_character(c) || c == '$');
            run.start == placement.roots[0] && !hole.mark.is_many && goes_on
        };
        placement.doubtful_hole.is_some() || placement.holes.iter().any(leads_its_line)
    }

    fn admit(&self, fit: &Fit<'_>, context: &Context, mode: Mode<'_>) -> Admission {
        let (syntax, language) = (&self.syntax, self.syntax.language());
        let (profile, root) = (&language.profile().pattern, fit.placement.roots[0]);
        let (origin, is_run) = (syntax.origin(root), fit.placement.roots.len() > 1);
        let is_hole = fit.placement.holes.iter().any(|(run, _)| run.start == root);
        if mode.selector.is_some() {
            return Admission::Granted(
                mode.selector
                    .and_then(|wanted| language.kinds().find(|kind| *kind == wanted))
                    .map(Guard::Is),
            );
        }
        let Some(wanted) = mode.kind else {
            let is_spaced = || {
                origin
                    .code()
                    .zip(origin.code().nth(1))
                    .next()
                    .is_some_and(|(name, sign)| name.span().end < sign.span().start)
            };
            if profile.tight.select(origin) && is_spaced() {
                return Admission::Refused;
            }
            let could_be_apart = profile
                .apart_labels
                .iter()
                .any(|label| label == syntax.name(root));
            return Admission::Granted(match origin.is_apart() {
                true => Some(Guard::Is(origin.kind())),
                false => could_be_apart.then_some(Guard::NotApart),
            });
        };
        match language.kinds().find(|kind| *kind == wanted) {
            Some(kind)
                if !is_run
                    && (is_hole
                        || origin.is(kind)
                        || language.label_of(kind) == syntax.name(root)
                        || profile.identifiers.select(origin)
                            && profile.identifiers.names(kind)) =>
            {
                Admission::Granted(Some(Guard::Is(kind)))
            }
            None if context.name.replace(' ', "_") == wanted => {
                Admission::Granted((!is_hole).then_some(Guard::Is(origin.kind())))
            }
            _ => Admission::Refused,
        }
    }

    fn not_that_kind(&self, snippet: &str, fit: &Fit<'_>, wanted: &str) -> PatternError {
        let (language, found) = (
            self.syntax.language(),
            self.syntax.origin(fit.placement.roots[0]).kind(),
        );
        let message = format!("the pattern is no `{wanted}` in {language}");
        let help = "`arbo explain PATTERN FILE --tree` shows the kinds of node in a file.";
        PatternError {
            is_syntax: true,
            ..PatternError::new(
                snippet,
                0..snippet.len(),
                message,
                format!("this reads as `{found}`"),
                help,
            )
        }
    }
}

/// A parse that fails is slow, so a glance at the text rules out what it can.
fn may_fit(
    snippet: &str,
    context: &Context,
    profile: &Profile,
    is_hurried: bool,
    uses_forms: bool,
) -> bool {
    let is_needed =
        context.needs.is_empty() || context.needs.iter().any(|text| snippet.contains(text));
    let has_any = |characters: &str| snippet.contains(|c| characters.contains(c));
    let has_comment = profile
        .lexicon
        .comment_marks()
        .any(|comment| snippet.contains(comment));
    if !is_hurried || has_comment {
        return is_needed;
    }
    let first = snippet
        .trim_start()
        .split(|c| !holes::is_word_character(c) && c != '$')
        .next()
        .unwrap_or_default();
    let mut openers = profile
        .pattern
        .openers
        .iter()
        .filter(|(_, words)| words.iter().any(|word| word == first))
        .peekable();
    let ends_in_form = uses_forms
        && snippet
            .trim_end()
            .trim_end_matches(holes::is_word_character)
            .ends_with('$');
    is_needed
        && (openers.peek().is_none() || openers.any(|(name, _)| *name == context.name))
        && (!has_any(&context.lacks) || has_any(&context.unless) || has_any("\"'"))
        && (context.ends.is_empty()
            || ends_in_form
            || snippet.trim_end().ends_with(|c| context.ends.contains(c)))
}

fn check_size(snippet: &str) -> Result<(), PatternError> {
    if snippet.trim().is_empty() {
        let help = "Write a piece of code, in single quotes: in double quotes the shell takes `$X` for a variable of its own.";
        return Err(PatternError::new(
            snippet,
            0..0,
            "the pattern is empty",
            "",
            help,
        ));
    }
    if snippet.len() > PATTERN_BYTES.get() {
        let message = format!(
            "the pattern has {} bytes, and the limit is {PATTERN_BYTES}",
            snippet.len()
        );
        return Err(PatternError::new(
            "",
            0..0,
            message,
            "",
            format!("Replace the parts that do not matter with `$$$`, or: {ADVICE}."),
        ));
    }
    Ok(())
}

fn needs_body(snippet: &str) -> PatternError {
    let help = "With --exact nothing is free. Write the body, with `$$$` for its contents.";
    PatternError {
        is_syntax: true,
        ..PatternError::new(
            snippet,
            0..snippet.len(),
            "the pattern breaks off before a body",
            "this has none",
            help,
        )
    }
}
