//! Finding a place in the template for the code that a pattern left unsaid.
//!
//! The pattern and the template both have `Part`s: places where such code, say a modifier or an
//! `else`, could stand. `PartMatcher` finds the part of the template that takes over from one of the
//! pattern, and [`place_unsaid`] makes a splice there. The spelling that an import gives to a name
//! is unsaid too, and `spelling` hands it on. `alternatives` says whether an `else` may move.
//! `members` places what needs a separator: the other members of a set, and qualifiers.

mod alternatives;
mod members;
mod parts;
mod placer;
mod spelling;
mod words;

pub use placer::place_unsaid;
