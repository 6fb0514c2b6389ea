//! SARIF 2.1.0. The rules are known beforehand, so the results can stream.
//!
//! `log` makes the frame, which describes the tool and its rules, and `results` writes what stands
//! inside it. `objects` has the parts of the standard's schema that both use.

mod log;
mod objects;
mod results;

pub use log::{frame, frame_for_one_rule};
pub use results::{write, write_copies};
