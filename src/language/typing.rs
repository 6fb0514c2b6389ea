//! What the code itself says about a type.

use super::concrete::Node;

/// One clue to the type of an expression or of a declared name.
#[derive(Clone, Debug)]
pub enum TypeClue<'c> {
    /// The type, as it is or would be written.
    Is(String),
    /// The name is that of a function which returns this type.
    Returns(String),
    /// It has the type of this expression.
    LikeValue(Node<'c>),
    /// It has the type of this name, where that is declared.
    LikeDeclared(Node<'c>),
    /// It has the type of what this name refers to.
    LikeName(Node<'c>),
    /// It is the result of the function that this name refers to.
    ResultOf(Node<'c>),
}

impl TypeClue<'_> {
    pub fn is(name: &str) -> Vec<Self> {
        vec![Self::Is(name.to_owned())]
    }

    /// The type that stands at a node, if there is one.
    pub fn written(node: Option<Node<'_>>, code: &str) -> Vec<Self> {
        node.map_or(Vec::new(), |node| Self::is(node.text(code)))
    }
}

/// The clue that an expression gives, if there is one.
pub fn like_value(value: Option<Node<'_>>) -> Vec<TypeClue<'_>> {
    value.map(TypeClue::LikeValue).into_iter().collect()
}
