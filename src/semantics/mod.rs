//! What a name stands for in one file.
//!
//! [`Imports`] collects what the dialect reports of a file's import statements, each with the scope
//! in which it holds. It then tells whether a name at some place stands for a qualified name.
//! [`Scopes`] leads from a name to its declarations, which may hide an import, and [`Types`] follows
//! those to a type. [`Meanings`] lists all that one name is used for.
//!
//! This module knows nothing of patterns or rules.

mod imports;
mod meanings;
mod scoped;
mod scopes;
mod types;

pub use imports::{Alias, Imports, package_of_class};
pub use meanings::{Declaration, Meanings};
pub use scopes::Scopes;
pub use types::Types;
