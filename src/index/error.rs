//! Why an index cannot be used or built.

use std::io;

#[derive(Debug, thiserror::Error)]
pub enum IndexError {
    #[error("it is damaged")]
    Damaged,
    #[error("it is from another version of arbo")]
    OtherVersion,
    #[error("there is no cache folder; set ARBO_CACHE_DIR")]
    NoCacheFolder,
    #[error("{0}")]
    Io(#[from] io::Error),
}
