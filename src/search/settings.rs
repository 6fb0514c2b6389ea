//! What a caller asks of a search besides its matches. None of it changes them.

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// Parse every file and every macro call.
    pub no_prefilter: bool,
    /// Leave no part of a file out, because the caller goes on to use its tree.
    pub needs_whole_tree: bool,
    /// Copy the fields of the nodes, even if no pattern needs them.
    pub needs_fields: bool,
    /// Gather what only `--stats` shows.
    pub counts_active_states: bool,
}
