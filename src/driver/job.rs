//! A file to visit.

use crate::search::Stored;
use crate::source::Input;

pub struct FileJob {
    pub input: Input,
    /// Its tree in an index that has the file as it is now.
    pub stored: Option<Stored>,
}

impl From<Input> for FileJob {
    fn from(input: Input) -> Self {
        Self {
            input,
            stored: None,
        }
    }
}
