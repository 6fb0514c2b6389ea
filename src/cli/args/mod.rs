//! Every command and flag. The help, the manual page and the completions all come from these types.
//!
//! [`Arguments`] is the whole command line. Each [`Command`] has a struct of its own, which takes in
//! the groups of flags that it shares with others.

mod commands;
mod shared;
mod top;
mod values;

pub use commands::{
    ClonesArguments, ExplainArguments, IndexArguments, ScanArguments, SearchArguments,
    TestArguments,
};
pub use shared::{
    ConditionArguments, FileArguments, MeaningArguments, OutputArguments, RuleArguments,
    WorkArguments,
};
pub use top::{ABOUT, Arguments, Command, EXAMPLES, HOLES};
pub use values::{Colour, FormatName, JsonStyle};
