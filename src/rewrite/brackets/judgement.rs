//! What can be said of one choice of brackets.

use crate::rewrite::refusal::SyntaxFault;

/// The variants go from the best to the worst.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Judgement {
    Right,
    /// There are whole siblings where a node was wanted. It will do if brackets are impossible.
    Passable,
    /// The text parses, but an operand, the whole or the code around it is torn apart.
    Misread,
    /// A name stands where the pattern of a case takes it for a new variable.
    CatchAll,
    /// The text has a syntax error that the old code did not have.
    Faulty(SyntaxFault),
}
