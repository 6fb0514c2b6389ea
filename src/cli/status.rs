//! How a command ends.

use std::process::ExitCode;

use crate::report::Message;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Success = 0,
    /// A search found nothing, a scan found something, a test failed, a match was left alone under
    /// `--fail-if-left`, or an editor left without a shutdown.
    Negative = 1,
    Error = 2,
    /// What a shell reports for a program that Ctrl-C has killed.
    Interrupted = 130,
}

impl Status {
    pub fn success_if(is_success: bool) -> Self {
        if is_success {
            Self::Success
        } else {
            Self::Negative
        }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// The message says why the command could not do its work.
pub type CommandResult = Result<Status, Message>;
