//! Everything that is particular to a language, and the terms in which a language is described.
//!
//! A [`Language`] is a name for one grammar. The registry gives it three things:
//!
//! - a [`Profile`](profile::Profile): data, read from `grammars/<language>.toml` on first use. It
//!   holds the [`Lexicon`], which describes words, comments and strings, and gives [`Role`]s to
//!   node kinds.
//! - a `Grammar`: the profile, resolved against the parser's numbers for the kinds.
//! - a [`Dialect`](dialect::Dialect): code for what the profile cannot say. It lives in the language's own folder.
//!
//! A dialect reads the parser's tree as a [`Concrete`] tree of [`Node`]s. It tells a [`Shaper`] what
//! linear tree to make of them, and reports each [`Import`].
//!
//! Only the profiles and the languages' folders name node kinds. Other code asks for a role, or
//! calls the dialect. This module knows nothing of patterns, rules or files.

mod concrete;
mod definition;
mod dialect;
mod grammar;
mod id;
mod import;
mod java;
pub mod labels;
mod lexicon;
mod name_use;
pub mod profile;
mod python;
mod registry;
mod repair;
mod rewriting;
mod role;
mod rust;
#[cfg(test)]
mod sample;
mod selector;
mod shaper;
mod strict;
#[cfg(test)]
mod tests;
mod typing;
mod validity;

pub use concrete::{Concrete, EditId, Node, NodeId, Piece, TreeEditor};
pub use dialect::TokenGap;
pub use grammar::{KindId, Treatment};
pub use id::Language;
pub use import::Import;
pub use lexicon::{Lexeme, Lexicon, Literal, Spelt, Translation, Unsure};
pub use name_use::{NameUse, Namespace};
pub use registry::UnknownLanguage;
pub use repair::{Blanked, EMPTY_STATEMENT, Mask, Masked, Repair, Restore};
pub use rewriting::{Braces, ImportEffect, RewriteDialect};
pub use role::Role;
pub use shaper::{ShapeStep, Shaper};
pub use strict::{StrictJudge, StrictReport, surplus};
pub use typing::TypeClue;
