//! What counts as a clone.

#[derive(Clone, Copy, Debug)]
pub struct CloneOptions {
    /// The least size of a copy, without the nodes of imports.
    pub min_nodes: u32,
    /// Whether copies may differ by a consistent renaming.
    pub renamed: bool,
}
