//! What a strict parser is asked, and what it answers.

use rustc_hash::FxHashMap;

pub trait StrictParser: Sync {
    fn check(&self, code: &str) -> StrictReport;

    /// Whether `code` is anything that a macro could take as one argument.
    fn accepts_macro_argument(&self, _code: &str) -> bool {
        true
    }

    /// Whether this token begins a construct that holds commas without brackets around them.
    fn nests_across_commas(&self, token: &str) -> bool;
}

/// The faults of a text, each in the words of the parser.
#[derive(Debug, Default)]
pub struct StrictReport {
    /// The faults against the grammar. One may hide others.
    pub errors: Vec<String>,
    /// Code that parses but may not stand where it does, such as a `return` outside a
    /// function.
    pub misuses: Vec<String>,
}

impl StrictReport {
    pub fn is_clean(&self) -> bool {
        self.errors.is_empty() && self.misuses.is_empty()
    }

    /// An error, if this text has more of them than the old one.
    pub fn error_beyond(&self, old: &Self) -> Option<&str> {
        if self.errors.len() <= old.errors.len() {
            return None;
        }
        surplus(&self.errors, &old.errors).first().copied()
    }

    pub fn misuses_beyond(&self, old: &Self) -> Vec<&str> {
        surplus(&self.misuses, &old.misuses)
    }

    /// For what a text may have any number of once it has one, such as syntax of a later version.
    pub fn add_misuse_once(&mut self, misuse: String) {
        if !self.misuses.contains(&misuse) {
            self.misuses.push(misuse);
        }
    }
}

/// The messages that `new` has more often than `old`.
pub fn surplus<'a, T: AsRef<str>>(new: &'a [T], old: &[T]) -> Vec<&'a str> {
    let mut unmatched = FxHashMap::<&str, usize>::default();
    for message in old {
        *unmatched.entry(message.as_ref()).or_default() += 1;
    }
    let mut surplus = Vec::new();
    for message in new.iter().map(T::as_ref) {
        match unmatched.get_mut(message) {
            Some(count) if *count > 0 => *count -= 1,
            _ => surplus.push(message),
        }
    }
    surplus
}
