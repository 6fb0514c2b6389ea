//! What the caller tells an update.

#[derive(Clone, Copy)]
pub struct UpdateOptions<'a> {
    pub size_limit: u64,
    /// Says whether a text may have a comment that suppresses findings.
    pub has_suppressions: fn(&str) -> bool,
    /// Is called for each file to parse, with its bytes and with the bytes of all such files.
    pub progress: &'a (dyn Fn(u64, u64) + Sync),
}
