//! The nonlinear tree pattern automaton of sections 4.1 to 4.4 of Trávníček's dissertation.
//!
//! It is built from the subject and reads a pattern. A state of the nondeterministic automaton is a
//! position in the subject: a symbol leads to the next, and a hole along the jump table. Determinised
//! in full it is exponential, so only the sets that a query reaches are made. The fragments are
//! walked as a trie, and those with the same beginning share its sets.

use rustc_hash::FxHashMap;

use super::segment::View;
use crate::engine::{Piece, Prefix};

/// For each run, the node where it began and where it stands.
type State = Vec<(u32, u32)>;

/// Reports each occurrence, with the index of its fragment. A fragment begins with a symbol.
pub fn search(view: View<'_>, fragments: &[&[Piece<u16>]], report: &mut dyn FnMut(usize, usize)) {
    let symbols = view.symbols();
    let mut is_first = vec![false; 1 << u16::BITS];
    for fragment in fragments {
        if let Some(&Piece::Symbol(symbol)) = fragment.first() {
            is_first[usize::from(symbol)] = true;
        }
    }
    let initial = (0..)
        .zip(symbols)
        .filter(|(_, symbol)| is_first[usize::from(**symbol)])
        .map(|(node, _)| (node, node))
        .collect();
    let mut pending: Vec<(usize, Vec<usize>, State)> =
        vec![(0, (0..fragments.len()).collect(), initial)];
    while let Some((read, sharing, state)) = pending.pop() {
        // By the next symbol, or none for a hole.
        let mut branches = FxHashMap::<Option<u16>, (Vec<usize>, State)>::default();
        for index in sharing {
            match fragments[index].get(read) {
                Some(&Piece::Symbol(symbol)) => {
                    branches.entry(Some(symbol)).or_default().0.push(index)
                }
                Some(Piece::Subtree(_)) => branches.entry(None).or_default().0.push(index),
                None => state
                    .iter()
                    .map(|run| run.0 as usize)
                    .filter(|&start| view.repeats_agree(fragments[index], start))
                    .for_each(|start| report(index, start)),
            }
        }
        if let Some((_, next)) = branches.get_mut(&None) {
            next.extend(
                state
                    .iter()
                    .map(|&(start, at)| (start, view.after(at as usize) as u32)),
            );
        }
        for &(start, at) in state.iter().take(if branches.keys().any(Option::is_some) {
            usize::MAX
        } else {
            0
        }) {
            if let Some((_, next)) = symbols
                .get(at as usize)
                .and_then(|&symbol| branches.get_mut(&Some(symbol)))
            {
                next.push((start, at + 1));
            }
        }
        pending.extend(
            branches
                .into_values()
                .filter(|(_, next)| !next.is_empty())
                .map(|(sharing, next)| (read + 1, sharing, next)),
        );
    }
}
