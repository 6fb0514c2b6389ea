//! Adding the imports that templates need.
//!
//! A match's *home* is the file, or the module around it if modules have imports of their own.
//! Before any match is rewritten, an [`ImportPlan`] asks `names` what each home lacks, and whether a
//! name is taken there. Afterwards it has `header` place the imports in the homes that have changed.

mod header;
mod names;
mod plan;

pub use plan::ImportPlan;
