//! From the tree of a snippet to a tree pattern, bottom-up in one pass.
//!
//! [`lower`] walks the tree and turns each node into a `Lowered`: the node with its term. All terms
//! go into one `ReadingBuilder`. Each way in which code may differ from the snippet has a file that
//! adds its branches: `free` and `wrappers` follow the profile's [`Layouts`], and the others are
//! `lists`, `strings`, `adjacent`, `names`, `paths`, `shorthands` and those in `loose`. Each says in
//! the `TextNotes` what text a match then need not have, and `required_text` makes the requirement
//! of the rest.

mod adjacent;
mod builder;
mod free;
mod layouts;
mod lists;
mod loose;
mod lowered;
mod names;
mod paths;
mod required_text;
mod shorthands;
mod strings;
mod text_notes;
mod walk;
mod wrappers;

pub use layouts::Layouts;
pub use walk::lower;
