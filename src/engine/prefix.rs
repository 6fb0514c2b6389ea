//! Comparing a fragment with a tree in prefix notation, for the forward engine and the index.

use super::fragments::Piece;

/// `repeats_agree` compares only this many holes, so that it need not allocate. The binder compares
/// any further ones.
const HOLES_COMPARED: usize = 8;

/// A tree in prefix notation, with its jump table.
pub trait Prefix {
    type Symbol: Copy + PartialEq;

    fn symbols(&self) -> &[Self::Symbol];

    /// The index just after the subtree at `index`.
    fn after(&self, index: usize) -> usize;

    /// Compares pieces from `at` on, jumping over a subtree for each wildcard. Returns how many
    /// agree.
    fn agreeing(&self, pieces: &[Piece<Self::Symbol>], mut at: usize) -> usize {
        for (agreed, &piece) in pieces.iter().enumerate() {
            let Some(&symbol) = self.symbols().get(at) else {
                return agreed;
            };
            match piece {
                Piece::Subtree(_) => at = self.after(at),
                Piece::Symbol(wanted) if wanted == symbol => at += 1,
                Piece::Symbol(_) => return agreed,
            }
        }
        pieces.len()
    }

    /// For pieces that agree at `at`, whether those with the same hole stand for equal subtrees.
    fn repeats_agree(&self, pieces: &[Piece<Self::Symbol>], mut at: usize) -> bool {
        let mut first_subtrees = [None; HOLES_COMPARED];
        for &piece in pieces {
            let Piece::Subtree(hole) = piece else {
                at += 1;
                continue;
            };
            let end = self.after(at);
            if let Some(hole) = hole
                && let Some(first) = first_subtrees.get_mut(hole.0)
            {
                let subtree = &self.symbols()[at..end];
                if *first.get_or_insert(subtree) != subtree {
                    return false;
                }
            }
            at = end;
        }
        true
    }
}
