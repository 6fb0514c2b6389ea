//! Adding the imports that templates need.
//!
//! A match's *home* is the file, or the module around it if modules have imports of their own.
//! Before any match is rewritten, an [`ImportPlan`] asks the file's `names` for the `availability` of
//! each `need`: the home has the name, or lacks it, or has `rivals` for it. Afterwards the plan has
//! `header` place the imports in the homes that have changed.

mod availability;
mod header;
mod names;
mod need;
mod plan;
mod rivals;

pub use plan::ImportPlan;
