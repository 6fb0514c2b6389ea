//! `arbo explain`. `run` puts the sections together, with the answer first, and `suggestion` finds a
//! pattern that would match.

mod run;
mod suggestion;

pub use run::run;
