//! From matches and templates to edits that break nothing. It knows nothing of flags or formats,
//! and learns of a language only through its profile and its dialect.
//!
//! A [`Rewriter`] takes one [`Request`] for each match of a file: the match and its [`Template`].
//! It returns a [`Rewrite`], which has an [`Edit`] or a [`Refusal`] for each. [`apply`] makes the edits.
//!
//! An `attempt` rewrites inner matches first, and takes each through these steps:
//!
//! 1. `compose` writes the replacement from the template, the captures, the comments, and whatever
//!    the pattern left unsaid.
//! 2. `place` fits it to the line of the match, and settles its terminator.
//! 3. `brackets` finds where it needs brackets, by having `check` parse it in its surroundings.
//!    That also finds syntax errors.
//!
//! An empty replacement goes to `delete` instead. All steps read the file through `text`.
//!
//! Then `renames` and `imports` add the edits that belong to no match, and `check` judges the whole
//! file. If an edit breaks it, there is another attempt without that one.

mod attempt;
mod brackets;
mod change_maker;
mod check;
mod compose;
mod delete;
mod edit;
mod imports;
mod place;
mod refusal;
mod renames;
mod request;
mod rewriter;
mod template;
mod text;

pub use edit::{Edit, Rewrite, apply};
pub use refusal::Refusal;
pub use request::Request;
pub use rewriter::Rewriter;
pub use template::{NeededImport, Template};
