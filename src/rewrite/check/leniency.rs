//! The misuses that a check of one edit leaves to the check of the whole file.
//!
//! Some changes are valid only together, as are the renaming of a class and that of its constructor.

use crate::language::StrictReport;
use crate::rewrite::refusal::SyntaxFault;

/// After so many misuses that no other change mended, no more are let pass. Each costs an attempt.
const MOST_CONFIRMED: usize = 4;

#[derive(Clone, Debug, Default)]
pub enum Leniency {
    #[default]
    None,
    /// Every misuse but these, which the whole file has turned out to have.
    AllBut(Vec<String>),
}

impl Leniency {
    pub fn lets_pass(&self, misuse: &str) -> bool {
        match self {
            Self::None => false,
            Self::AllBut(confirmed) => !confirmed.iter().any(|known| known == misuse),
        }
    }

    /// Takes note that the whole file has this fault.
    pub fn narrow(&mut self, fault: &SyntaxFault) {
        match (&mut *self, fault) {
            (Self::AllBut(confirmed), SyntaxFault::Misuse(misuse))
                if confirmed.len() < MOST_CONFIRMED && !confirmed.contains(misuse) =>
            {
                confirmed.push(misuse.clone());
            }
            _ => *self = Self::None,
        }
    }

    pub(super) fn first_refused(&self, misuses: Vec<&str>) -> Option<SyntaxFault> {
        let refused = misuses.into_iter().find(|misuse| !self.lets_pass(misuse))?;
        Some(SyntaxFault::Misuse(refused.to_owned()))
    }

    /// A fault of `new` that `old` lacks, and that is not let pass.
    pub(super) fn new_fault(&self, new: &StrictReport, old: &StrictReport) -> Option<SyntaxFault> {
        match new.error_beyond(old) {
            Some(error) => Some(SyntaxFault::Grammar(error.to_owned())),
            None => self.first_refused(new.misuses_beyond(old)),
        }
    }
}
