//! The parser's full tree, comments and punctuation included, as one flat array in prefix order.
//!
//! A [`Concrete`] owns the array, and a [`Node`] is a handle on one of its entries. The arguments of
//! a macro call may be parsed later. Their trees are *grafts*: they follow the file's own tree in
//! the array, and each has the call's token tree as its parent.
//!
//! Where the parser is wrong, a [`TreeEditor`] rearranges its tree.

mod edit;
mod editor;
mod names;
mod node;
mod packed;
mod places;
mod precedence;
mod store;

pub use edit::Piece;
pub use editor::{EditId, TreeEditor};
pub use node::Node;
pub use store::{Concrete, NodeId};
