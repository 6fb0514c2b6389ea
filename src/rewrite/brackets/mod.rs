//! Finding the fewest brackets that keep a replacement and its operands whole.
//!
//! No table of precedence is used. A `BracketChoice` says which operands get brackets, and a
//! `BracketJudge` parses the result, and asks of each `ParsedPlace` whether it is still one node. The
//! [`BracketFinder`] tries choices until the `Judgement` is right. In very large expressions it
//! reuses the choice of an earlier match with the same [`Signature`].

mod catch_alls;
mod choice;
mod finder;
mod judge;
mod judgement;
mod place;
mod signature;

pub use finder::BracketFinder;
pub use signature::Signature;
