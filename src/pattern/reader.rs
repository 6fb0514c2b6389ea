//! Reading a snippet: every clean reading in the best rank of contexts that has one.

use super::fit::{Fit, Fitter};
use super::lower::{self, Layouts};
use super::{Guard, Mode, PatternError, Reading, holes};
use crate::syntax::profile::Context;
use crate::syntax::{Language, Parser, Syntax};
use crate::tree::{Alphabet, Sort};

/// Reads snippets of one language, and collects the labels that they use.
pub struct Reader {
    parser: Parser,
    syntax: Syntax,
    layouts: Layouts,
}

/// What a reading needs to be what the user asked for.
enum Admission {
    Refused,
    Granted(Option<Guard>),
}

impl Reader {
    pub const SIZE_LIMIT: usize = 1 << 20;

    pub fn new(language: Language) -> Self {
        let mut alphabet = language.alphabet();
        let layouts = Layouts::new(language, &mut alphabet);
        Self { parser: Parser::new(language), syntax: Syntax::with_alphabet(language, alphabet), layouts }
    }

    pub fn into_alphabet(self) -> Alphabet {
        self.syntax.alphabet
    }

    /// The names that `Mode::kind` can have.
    pub fn kinds(language: Language) -> impl Iterator<Item = String> {
        let contexts = language.profile().pattern.contexts.iter().map(|context| context.name.replace(' ', "_"));
        language.kinds().map(str::to_owned).chain(contexts)
    }

    pub fn read(&mut self, snippet: &str, mode: Mode<'_>) -> Result<Vec<Reading>, PatternError> {
        check_size(snippet)?;
        let language = self.syntax.language();
        let profile = &language.profile().pattern;
        let marks = holes::marks(snippet);
        let (mut fallback, mut furthest, mut refusal) = (Vec::new(), 0, None);
        for rank in profile.contexts.chunk_by(|one, other| one.rank == other.rank) {
            let (mut sure, mut doubtful) = (Vec::<Reading>::new(), Vec::new());
            for context in rank.iter().filter(|context| mode.kind.is_some() || snippet.contains(&context.needs)) {
                let mut fitter =
                    Fitter { snippet, marks: &marks, context, parser: &mut self.parser, syntax: &mut self.syntax };
                let Ok(fit) = fitter.fit().map_err(|offset| furthest = furthest.max(offset)) else { continue };
                let Admission::Granted(guard) = self.admit(&fit, context, mode) else {
                    refusal = refusal.or_else(|| mode.kind.map(|kind| self.not_that_kind(snippet, &fit, kind)));
                    continue;
                };
                let Some(reading) =
                    lower::lower(snippet, &fit, context, &self.syntax, &self.layouts, mode.exact, guard)?
                else {
                    refusal = Some(needs_body(snippet));
                    continue;
                };
                let readings = if self.is_doubtful(&fit) { &mut doubtful } else { &mut sure };
                if reading.has_ellipsis && !snippet.contains(&profile.ellipsis_needs) {
                    furthest = furthest.max(snippet.find("...").unwrap_or(0) as u32);
                } else if !readings
                    .iter()
                    .any(|known| known.pattern == reading.pattern && known.guards == reading.guards)
                {
                    readings.push(reading);
                }
            }
            if !sure.is_empty() {
                return Ok(sure);
            }
            if fallback.is_empty() {
                fallback = doubtful;
            }
        }
        match fallback.is_empty() {
            true => Err(refusal.unwrap_or_else(|| PatternError::syntax(snippet, language, furthest as usize))),
            false => Ok(fallback),
        }
    }

    /// Whether the snippet parses here, but was probably meant as something else.
    fn is_doubtful(&self, fit: &Fit<'_>) -> bool {
        let Fit { draft, placement } = fit;
        let doubtful_names = &self.syntax.language().profile().pattern.doubtful;
        let is_bare_hole = |root| placement.holes.iter().any(|(run, _)| run.start == root);
        placement.doubtful_hole.is_some()
            || (placement.roots.len() > 1 && placement.roots.iter().copied().all(is_bare_hole))
            || placement
                .roots
                .iter()
                .any(|&root| self.syntax.origin(root).name_among(doubtful_names, &draft.code).is_some())
    }

    fn admit(&self, fit: &Fit<'_>, context: &Context, mode: Mode<'_>) -> Admission {
        let (syntax, language) = (&self.syntax, self.syntax.language());
        let (profile, root) = (&language.profile().pattern, fit.placement.roots[0]);
        let (origin, is_run) = (syntax.origin(root), fit.placement.roots.len() > 1);
        let is_hole = fit.placement.holes.iter().any(|(run, _)| run.start == root);
        let Some(wanted) = mode.kind else {
            let is_spaced =
                || origin.code().zip(origin.code().skip(1)).any(|(one, next)| one.span().end < next.span().start);
            if profile.tight.select(origin) && is_spaced() {
                return Admission::Refused;
            }
            let could_be_apart = syntax.tree.label(root).sort() == Sort::Kind
                && profile.apart_labels.iter().any(|label| label == syntax.name(root));
            return Admission::Granted(match profile.apart.select(origin) {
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
                        || profile.identifiers.select(origin) && profile.identifiers.names(kind)) =>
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
        let (language, found) = (self.syntax.language(), self.syntax.origin(fit.placement.roots[0]).kind());
        let message = format!("the pattern is no `{wanted}` in {language}");
        let help = "`arbo explain PATTERN FILE --tree` shows the kinds of node in a file.";
        PatternError {
            is_syntax: true,
            ..PatternError::new(snippet, 0..snippet.len(), message, format!("this reads as `{found}`"), help)
        }
    }
}

fn check_size(snippet: &str) -> Result<(), PatternError> {
    if snippet.trim().is_empty() {
        let help =
            "Write a piece of code, in single quotes: in double quotes the shell takes `$X` for a variable of its own.";
        return Err(PatternError::new(snippet, 0..0, "the pattern is empty", "", help));
    }
    if snippet.len() > Reader::SIZE_LIMIT {
        let message = format!("the pattern has {} bytes, and the limit is {}", snippet.len(), Reader::SIZE_LIMIT);
        return Err(PatternError::new("", 0..0, message, "", "Replace the parts that do not matter with `$$$`."));
    }
    Ok(())
}

fn needs_body(snippet: &str) -> PatternError {
    let help = "With --exact nothing is free. Write the body, with `$$$` for its contents.";
    PatternError {
        is_syntax: true,
        ..PatternError::new(snippet, 0..snippet.len(), "the pattern breaks off before a body", "this has none", help)
    }
}
