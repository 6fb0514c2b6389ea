//! Every way of not parsing.

mod outline;
pub mod prefilter;
pub mod reduction;

pub use outline::Outline;
pub use prefilter::Prefilter;
