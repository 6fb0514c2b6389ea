//! Where a search failed, for explaining why code does not match.

use crate::tree::{Position, TermId};

/// A place where the code departs from the pattern.
#[derive(Clone, Copy, Debug)]
pub struct Miss {
    pub at: Position,
    /// The term that does not match there, or none if the node should have ended.
    pub wanted: Option<TermId>,
    /// How many of the pattern's nodes agreed on the way there.
    pub(super) agreed: u32,
}

/// The first few misses at the furthest position where a search has failed.
#[derive(Debug, Default)]
pub(super) struct FurthestMisses(Vec<Miss>);

impl FurthestMisses {
    const KEPT: usize = 8;

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn note(&mut self, miss: Miss) {
        if let Some(known) = self.0.first() {
            if known.at > miss.at {
                return;
            }
            if known.at < miss.at {
                self.0.clear();
            }
        }
        if self.0.len() < Self::KEPT {
            self.0.push(miss);
        }
    }

    pub fn to_vec(&self) -> Vec<Miss> {
        self.0.clone()
    }

    pub fn most_agreed(&self) -> u32 {
        self.0.iter().map(|miss| miss.agreed).max().unwrap_or(0)
    }
}
