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
    /// It is a member of `owner`, or the result of a call of one. The owner may be a type's name.
    Member {
        owner: Node<'c>,
        name: Node<'c>,
        is_called: bool,
    },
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

/// The clue to a member, if both it and its owner are there.
pub fn member<'c>(
    owner: Option<Node<'c>>,
    name: Option<Node<'c>>,
    is_called: bool,
) -> Vec<TypeClue<'c>> {
    let clue = owner.zip(name).map(|(owner, name)| TypeClue::Member {
        owner,
        name,
        is_called,
    });
    clue.into_iter().collect()
}
