//! Every way of not parsing. Each filter carries the argument that it loses no match.
//!
//! [`Filters`] holds those of one language's patterns. A [`Prefilter`] looks for the text that
//! patterns require, in a whole file or in a part of one. The `outline` finds a file's statements
//! without parsing it, and a [`Reduction`] uses both to leave out those that cannot bear on a match.
//! A [`NearFilter`] counts the words that a near match needs. This module knows nothing of output.

mod filters;
mod imports;
mod near;
mod outline;
mod prefilter;
mod probe;
mod reduction;

pub use filters::Filters;
pub use near::NearFilter;
pub use prefilter::Prefilter;
pub use reduction::{Reduction, Verdict};
