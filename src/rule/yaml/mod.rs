//! Reading YAML so that every error can point into its file.
//!
//! [`files_below`] lists the YAML files of a folder. [`read`] and [`parse`] turn a file or a text
//! into its documents. Each is a [`Yaml`] value, which remembers where it stands, and whose accessors
//! fail with an error at that place.

mod files;
mod parser;
mod value;

pub use files::{OWN_CONFIG_NAMES, PEER_CONFIG_NAMES, files_below, read};
pub use parser::parse;
pub use value::Yaml;
