//! Writing out one replacement, indented to its place.
//!
//! [`compose`] first collects `Splice`s, each of which takes the place of a range of the template.
//! There is one for each hole. `unsaid` adds those for the code that the pattern left unsaid,
//! `comments` for the comments in the match, `documentation` for those that must follow their owner,
//! and `chains` for the match's line breaks. A `TemplateWriter` then copies the template from one
//! splice to the next, and `fill` writes each hole. The result is [`Composed`]: the text, and the
//! [`Operand`]s in it that must stay whole.

mod alignment;
mod chains;
mod comments;
mod composed;
mod composer;
mod documentation;
mod fill;
mod splice;
mod unsaid;
mod writer;

pub use composed::{Composed, Grouping, Operand, OperandShape};
pub use composer::compose;
