//! What a node is for, in words that fit every language.

use std::collections::BTreeMap;

use serde::Deserialize;

/// Code outside a language's folder asks whether a node has a role, and never what its kind is.
/// The `[roles]` of a profile list the kinds and labels that have each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    /// A statement that imports names.
    Import,
    /// A statement or an expression that repeats its body.
    Loop,
    /// A function, a method, a constructor or a closure.
    Function,
    /// The definition of a type, or a block of its methods.
    Class,
    /// A call of a function, a method, a constructor or a macro.
    Call,
    /// Text for people.
    Comment,
    /// A statement that is an expression and perhaps a terminator.
    ExpressionStatement,
    /// A block that indentation delimits.
    IndentedBlock,
    /// Strings that follow one another, and so are one string.
    AdjacentStrings,
    /// Operands that the parser lists side by side, though the linear tree nests them.
    FlatChain,
    /// Code inside a string.
    Interpolation,
    /// A node whose name may be a reserved word, as in Rust's `'static`.
    TakesAnyWord,
    /// A list of arguments, or one argument that has parts.
    ArgumentList,
    /// A list of parameters, or one parameter that has parts.
    ParameterList,
    /// The body of a class or the like.
    MemberList,
    /// An attribute or a decorator, which stands before an item and belongs to it.
    Attribute,
    /// The statements after the label of a case, with no braces of their own.
    CaseGroup,
    /// A module inside a file, which has imports of its own.
    Module,
    /// The arms of a `match`.
    ArmList,
    /// The name of a block or a loop.
    BlockLabel,
    /// A block whose last expression is its value.
    BlockWithValue,
    /// A statement that cannot do without a child that ends in `;` or `}`, as in `if (a) b();`.
    NeedsInnerStatement,
    /// A node in which a `;` stays though the code before it goes.
    KeepsSemicolons,
    /// Parentheses that only group.
    Parentheses,
    /// A list that needs a comma after its only element.
    Tuple,
    /// A list in which a comma after the only element would make a tuple.
    CommaMakesTuple,
    /// A node in which elements without brackets around them are a tuple, as after `return`.
    TakesBareTuple,
    /// A list whose elements must not stand in parentheses together, as after `assert`.
    TakesNoParentheses,
    /// A clause that runs if the condition before it fails.
    Alternative,
    /// A node that tests a value against a pattern.
    Case,
    /// A list that is something else when it is empty.
    NeverEmpty,
    /// A node whose text is another kind of node in another place, as `a = 1` is.
    Lookalike,
}

/// The names that have each role.
#[derive(Debug, Default, Deserialize)]
pub struct Roles(BTreeMap<Role, Vec<String>>);

impl Roles {
    /// Whether the kind or label `name` has the role.
    pub fn includes(&self, role: Role, name: &str) -> bool {
        self.names(role).iter().any(|listed| listed == name)
    }

    /// The kinds and labels that have the role.
    pub fn names(&self, role: Role) -> &[String] {
        self.0.get(&role).map_or(&[], Vec::as_slice)
    }

    pub(super) fn of(&self, name: &str) -> RoleSet {
        let mut set = RoleSet::default();
        for &role in self.0.keys() {
            if self.includes(role, name) {
                set.0 |= 1 << role as u32;
            }
        }
        set
    }
}

/// The roles of one kind, as bits.
#[derive(Clone, Copy, Debug, Default)]
pub struct RoleSet(u64);

impl RoleSet {
    pub fn contains(self, role: Role) -> bool {
        self.0 & (1 << role as u32) != 0
    }
}
