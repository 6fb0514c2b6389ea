//! Finding the fewest brackets that keep a replacement and its operands whole.
//!
//! No table of precedence is used. A `BracketChoice` says which operands get brackets, and a
//! `BracketJudge` parses the result to see whether each is still one node. The [`BracketFinder`]
//! tries choices until one is right. In very large expressions it reuses the choice of an earlier
//! match with the same [`Signature`].

mod choice;
mod finder;
mod judge;
mod signature;

pub use finder::BracketFinder;
pub use signature::Signature;
