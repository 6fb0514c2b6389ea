//! A choice of brackets, and the text that it gives.

use std::ops::Range;

use crate::language::Lexicon;
use crate::rewrite::check::Surroundings;
use crate::rewrite::compose::Grouping;
use crate::rewrite::place::Placed;
use crate::rewrite::text::NewCode;

/// Whether each place gets brackets. The places are the operands in order, and then the whole.
#[derive(Clone, Debug)]
pub struct BracketChoice(Vec<bool>);

impl BracketChoice {
    pub fn none(placed: &Placed) -> Self {
        Self(vec![false; placed.composed.operands.len() + 1])
    }

    /// The choices to try after the one without brackets has failed. The first has brackets wherever
    /// they can stand. They are an error in some places, so the next choices leave out one place
    /// each. The others have them in only a few of the last places, the fewest first.
    pub fn candidates(placed: &Placed) -> Vec<Self> {
        const LAST_PLACES: usize = 6;
        let none = Self::none(placed);
        let mut open: Vec<_> = (0..none.places()).rev().collect();
        open.retain(|&place| grouping_of(placed, place) != Grouping::Impossible);
        let mut everywhere = none.clone();
        for &place in &open {
            everywhere.add(place);
        }
        let mut candidates = vec![everywhere.clone()];
        for &place in open.iter().take(LAST_PLACES) {
            let mut all_but_one = everywhere.clone();
            all_but_one.remove(place);
            candidates.push(all_but_one);
        }
        let mut sets: Vec<u32> = (1..1 << open.len().min(LAST_PLACES)).collect();
        sets.retain(|set| set.count_ones() as usize + 1 < open.len());
        sets.sort_by_key(|set| set.count_ones());
        for set in sets {
            let mut few = none.clone();
            for (bit, &place) in open.iter().enumerate().take(LAST_PLACES) {
                few.0[place] = set >> bit & 1 == 1;
            }
            candidates.push(few);
        }
        candidates.retain(|candidate| candidate.0.contains(&true));
        candidates
    }

    pub fn places(&self) -> usize {
        self.0.len()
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
        self.remove(self.places() - 1);
        self
    }
}

fn grouping_of(placed: &Placed, place: usize) -> Grouping {
    match placed.composed.operands.get(place) {
        Some(operand) => operand.grouping,
        None => placed.grouping,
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
        places.push(placed.whole_range());
        let mut text = Self {
            fragment: placed.composed.fragment.clone(),
            places,
        };
        for place in (0..choice.places()).filter(|&place| choice.has(place)) {
            match grouping_of(placed, place) {
                Grouping::Parentheses => text.enclose(place, "(", ")"),
                Grouping::Braces => text.enclose(place, "{ ", " }"),
                Grouping::Impossible => {}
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

fn shift(range: &mut Range<usize>, distance: usize) {
    range.start += distance;
    range.end += distance;
}
