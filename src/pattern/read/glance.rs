//! What the text of a snippet says of the contexts that it may fit, without a parse.

use crate::language::profile::{Context, PatternProfile, Profile};
use crate::pattern::parse::HoleSpelling;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prospect {
    Likely,
    /// The profile advises against the context, but can be wrong. The Java parameter
    /// `synchronized int... x` begins like a statement.
    Unlikely,
    /// The context is not meant for such a snippet.
    Excluded,
}

pub struct Glance<'a> {
    snippet: &'a str,
    has_comment: bool,
    /// Whether the last word may be a hole, whose form could supply the right ending.
    ends_in_hole: bool,
    /// The names of the contexts that list the snippet's first word as one of their openers.
    opened: Vec<&'static str>,
}

impl<'a> Glance<'a> {
    pub fn new(snippet: &'a str, profile: &'static Profile) -> Self {
        let lexicon = &profile.lexicon;
        let is_in_word = |c| lexicon.is_word_character(c);
        let mut words = snippet.trim_start().split(|c| !is_in_word(c) && c != '$');
        let first_word = words.next().unwrap_or_default();
        let before_last_word = snippet.trim_end().trim_end_matches(is_in_word);
        Self {
            snippet,
            has_comment: lexicon.comment_marks().any(|mark| snippet.contains(mark)),
            ends_in_hole: before_last_word.ends_with('$'),
            opened: opened_by(first_word, &profile.pattern),
        }
    }

    pub fn prospect(&self, context: &Context, spelling: HoleSpelling) -> Prospect {
        if !self.has_needed_text(context) {
            return Prospect::Excluded;
        }
        // A comment can hold any text, so the other tests say nothing of a snippet with one.
        if self.has_comment {
            return Prospect::Likely;
        }
        if self.begins_well(context)
            && self.has_no_foreign_character(context)
            && self.ends_well(context, spelling)
        {
            Prospect::Likely
        } else {
            Prospect::Unlikely
        }
    }

    /// Whether the context would add a body to a snippet that ends with one. With one added,
    /// `match $X { $$$ }` would be read as a `match` on the struct `$X { $$$ }`.
    pub fn is_completed_needlessly(&self, context: &Context) -> bool {
        context.text.contains('«') && self.snippet.trim_end().ends_with('}')
    }

    fn has_needed_text(&self, context: &Context) -> bool {
        let needs = &context.needs;
        needs.is_empty() || needs.iter().any(|text| self.snippet.contains(text))
    }

    fn begins_well(&self, context: &Context) -> bool {
        self.opened.is_empty() || self.opened.contains(&context.name.as_str())
    }

    /// A snippet with a string passes, since the string can hold any character.
    fn has_no_foreign_character(&self, context: &Context) -> bool {
        !self.has_any(&context.lacks) || self.has_any(&context.unless) || self.has_any("\"'")
    }

    fn ends_well(&self, context: &Context, spelling: HoleSpelling) -> bool {
        let ends_in_form = self.ends_in_hole && spelling == HoleSpelling::WithForms;
        let is_ending = |c| context.ends.contains(c);
        context.ends.is_empty() || ends_in_form || self.snippet.trim_end().ends_with(is_ending)
    }

    fn has_any(&self, characters: &str) -> bool {
        self.snippet.contains(|c| characters.contains(c))
    }
}

fn opened_by(word: &str, profile: &'static PatternProfile) -> Vec<&'static str> {
    let mut contexts = Vec::new();
    for (context, openers) in &profile.openers {
        if openers.iter().any(|opener| opener == word) {
            contexts.push(context.as_str());
        }
    }
    contexts
}
