//! A choice of brackets, and the text that it gives.

use std::ops::Range;

use crate::language::Lexicon;
use crate::rewrite::check::Surroundings;
use crate::rewrite::place::Placed;
use crate::rewrite::template::TemplateShape;
use crate::rewrite::text::NewCode;

/// Whether each place gets brackets. The places are the operands in order, and then the whole.
#[derive(Clone, Debug)]
pub struct BracketChoice(Vec<bool>);

impl BracketChoice {
    pub fn none(placed: &Placed) -> Self {
        Self(vec![false; placed.composed.operands.len() + 1])
    }

    /// The choices to try after the one without brackets has failed. The first has brackets in every
    /// place. Brackets are an error in some places, so the others have them in only a few of the last
    /// places, the fewest first.
    pub fn candidates(places: usize) -> impl Iterator<Item = Self> {
        const LAST_PLACES: usize = 6;
        let everywhere = Self(vec![true; places]);
        let around_operands = everywhere.clone().without_whole();
        let mut sets: Vec<u32> = (1..1 << places.min(LAST_PLACES)).collect();
        sets.sort_by_key(|set| set.count_ones());
        let few = sets.into_iter().map(move |set| Self::of_set(set, places));
        [everywhere, around_operands].into_iter().chain(few)
    }

    /// The lowest bit of `set` stands for the last place.
    fn of_set(mut set: u32, places: usize) -> Self {
        let mut flags = vec![false; places];
        for flag in flags.iter_mut().rev() {
            *flag = set & 1 == 1;
            set >>= 1;
        }
        Self(flags)
    }

    pub fn places(&self) -> usize {
        self.0.len()
    }

    /// The place of the whole replacement.
    pub fn whole(&self) -> usize {
        self.places() - 1
    }

    pub fn has(&self, place: usize) -> bool {
        self.0[place]
    }

    pub fn add(&mut self, place: usize) {
        self.0[place] = true;
    }

    pub fn remove(&mut self, place: usize) {
        self.0[place] = false;
    }

    pub fn without_whole(mut self) -> Self {
        self.remove(self.whole());
        self
    }
}

/// A replacement with the brackets of one choice.
pub struct BracketedText {
    pub fragment: NewCode,
    /// Where each place is, with its brackets.
    pub places: Vec<Range<usize>>,
}

impl BracketedText {
    pub fn new(placed: &Placed, choice: &BracketChoice) -> Self {
        let mut places = Vec::new();
        for operand in &placed.composed.operands {
            places.push(operand.range.clone());
        }
        places.push(whole_range(placed));
        let mut text = Self {
            fragment: placed.composed.fragment.clone(),
            places,
        };
        for place in 0..choice.places() {
            if !choice.has(place) {
                continue;
            }
            let code = &text.fragment.text[text.places[place].clone()];
            let is_run = place == choice.whole() && placed.shape == TemplateShape::Run;
            if is_run || code.ends_with(';') {
                text.enclose(place, "{ ", " }");
            } else {
                text.enclose(place, "(", ")");
            }
        }
        text
    }

    fn enclose(&mut self, place: usize, opening: &str, closing: &str) {
        let enclosed = self.places[place].clone();
        self.fragment.insert(enclosed.end, closing);
        self.fragment.insert(enclosed.start, opening);
        let added = opening.len() + closing.len();
        let whole = self.places.len() - 1;
        for (other, range) in self.places.iter_mut().enumerate() {
            if other == place || other == whole {
                range.end += added;
            } else if range.start >= enclosed.end {
                shift(range, added);
            } else if place == whole {
                shift(range, opening.len());
            }
        }
    }

    /// Adds a space at each end where two words would join: `not(a)` must not become `notb`.
    pub fn keep_apart_from(&mut self, around: &Surroundings, lexicon: &Lexicon) {
        let is_word = |c| lexicon.is_word_character(c);
        if around.before.ends_with(is_word) && self.fragment.text.starts_with(is_word) {
            self.fragment.insert(0, " ");
            for range in &mut self.places {
                shift(range, 1);
            }
        }
        if around.after.starts_with(is_word) && self.fragment.text.ends_with(is_word) {
            self.fragment.push(" ");
        }
    }
}

/// A terminator that was added to an expression stays outside its brackets.
fn whole_range(placed: &Placed) -> Range<usize> {
    let text = &placed.composed.fragment.text;
    let own_text = &text[..placed.length_without_terminator];
    if placed.shape == TemplateShape::Run || own_text.ends_with(';') {
        0..text.len()
    } else {
        0..own_text.len()
    }
}

fn shift(range: &mut Range<usize>, distance: usize) {
    range.start += distance;
    range.end += distance;
}
