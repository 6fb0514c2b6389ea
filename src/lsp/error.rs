//! Why a message of the client was not carried out.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use lsp_server::ErrorCode;

use crate::driver::OWN_FAULT;
use crate::language::UnknownLanguage;
use crate::pattern::PatternError;

/// A request or a notification that was understood as one, but failed.
#[derive(Debug, thiserror::Error)]
pub enum RequestError {
    #[error("send `initialize` first")]
    NotInitialised,
    #[error("the server is initialised already")]
    InitialisedAlready,
    #[error("the server has been shut down")]
    ShutDown,
    #[error("arbo has no method `{0}`")]
    UnknownMethod(String),
    #[error("arbo has no command `{command}`; it has `{known}`")]
    UnknownCommand {
        command: String,
        known: &'static str,
    },
    #[error(transparent)]
    BadParameters(serde_json::Error),
    #[error("give a pattern, or an object with `pattern`: {0}")]
    BadSearchArgument(serde_json::Error),
    #[error(transparent)]
    UnknownLanguage(#[from] UnknownLanguage),
    #[error("{0}. {help}", help = .0.help())]
    BadPattern(Box<PatternError>),
    #[error("`loose` cannot be used with `fuzzy` or `block`")]
    LooseAndNear,
    #[error("the search was cancelled")]
    Cancelled,
    #[error(transparent)]
    NoThread(io::Error),
    #[error("{}", OWN_FAULT)]
    Panicked,
}

impl RequestError {
    pub fn code(&self) -> ErrorCode {
        match self {
            Self::NotInitialised => ErrorCode::ServerNotInitialized,
            Self::InitialisedAlready | Self::ShutDown => ErrorCode::InvalidRequest,
            Self::UnknownMethod(_) => ErrorCode::MethodNotFound,
            Self::UnknownCommand { .. }
            | Self::BadParameters(_)
            | Self::BadSearchArgument(_)
            | Self::UnknownLanguage(_)
            | Self::LooseAndNear
            | Self::BadPattern(_) => ErrorCode::InvalidParams,
            Self::Cancelled => ErrorCode::RequestCanceled,
            Self::NoThread(_) | Self::Panicked => ErrorCode::InternalError,
        }
    }
}

/// Turns a panic into an error, since a fault of ours on one message must not end the server.
pub fn catch_panic<T>(work: impl FnOnce() -> Result<T, RequestError>) -> Result<T, RequestError> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or(Err(RequestError::Panicked))
}
