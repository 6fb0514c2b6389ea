//! `transform`: new text from what a rule captured.

use regex::Regex;

#[derive(Debug)]
pub struct Transform {
    pub name: String,
    /// The hole or the earlier transformation whose text this one takes.
    pub source: String,
    pub operation: TextOperation,
}

#[derive(Debug)]
pub enum TextOperation {
    Replace { regex: Regex, by: String },
    Substring(Substring),
    Convert(CaseConversion),
    Rewrite(NestedRewrite),
}

/// A range of characters. A negative index counts from the end.
#[derive(Debug)]
pub struct Substring {
    pub start: Option<i64>,
    pub end: Option<i64>,
}

impl Substring {
    pub fn apply(&self, text: &str) -> String {
        let length = text.chars().count() as i64;
        let start = resolve_index(self.start.unwrap_or(0), length);
        let end = resolve_index(self.end.unwrap_or(length), length);
        text.chars().take(end).skip(start).collect()
    }
}

fn resolve_index(index: i64, length: i64) -> usize {
    let from_start = if index < 0 {
        length.saturating_add(index)
    } else {
        index
    };
    from_start.clamp(0, length) as usize
}

/// Runs some of the rule's rewriters on the nodes of a capture.
#[derive(Debug)]
pub struct NestedRewrite {
    /// Indices among the rule's rewriters.
    pub rewriters: Vec<usize>,
    /// What to join the results with. Without it they stay in place, amid the other code.
    pub join_by: Option<String>,
}

#[derive(Debug)]
pub struct CaseConversion {
    pub case: LetterCase,
    pub separators: Vec<WordSeparator>,
}

#[derive(Clone, Copy, Debug)]
pub enum LetterCase {
    Lower,
    Upper,
    Capitalized,
    Camel,
    Snake,
    Kebab,
    Pascal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordSeparator {
    Character(char),
    /// A capital next to a small letter begins a word.
    CaseChange,
}

impl CaseConversion {
    pub fn apply(&self, text: &str) -> String {
        match self.case {
            LetterCase::Lower => text.to_lowercase(),
            LetterCase::Upper => text.to_uppercase(),
            LetterCase::Capitalized => capitalised(text),
            LetterCase::Snake => self.words(text).join("_").to_lowercase(),
            LetterCase::Kebab => self.words(text).join("-").to_lowercase(),
            LetterCase::Pascal => all_capitalised(&self.words(text)),
            LetterCase::Camel => match self.words(text).split_first() {
                Some((first, rest)) => first.to_lowercase() + &all_capitalised(rest),
                None => String::new(),
            },
        }
    }

    fn words(&self, text: &str) -> Vec<String> {
        let splits_at_case = self.separators.contains(&WordSeparator::CaseChange);
        let characters: Vec<_> = text.chars().collect();
        let mut words = Vec::new();
        let mut word = String::new();
        for (index, &c) in characters.iter().enumerate() {
            let is_separator = self.separators.contains(&WordSeparator::Character(c));
            if is_separator || (splits_at_case && changes_case(&characters, index)) {
                words.push(std::mem::take(&mut word));
            }
            if !is_separator {
                word.push(c);
            }
        }
        words.push(word);
        words.retain(|word| !word.is_empty());
        words
    }
}

fn changes_case(characters: &[char], index: usize) -> bool {
    let is_small = |c: &char| c.is_lowercase();
    let previous = characters[..index].last();
    let next = characters.get(index + 1);
    characters[index].is_uppercase()
        && (previous.is_some_and(is_small) || next.is_some_and(is_small))
}

fn capitalised(word: &str) -> String {
    let mut characters = word.chars();
    match characters.next() {
        Some(first) => first.to_uppercase().chain(characters).collect(),
        None => String::new(),
    }
}

fn all_capitalised(words: &[String]) -> String {
    words.iter().map(|word| capitalised(word)).collect()
}
