//! Giving operators the operands that the language gives them.
//!
//! The grammars get some precedences wrong: `-a++` comes out as `(-a)++`. The profile has the true
//! table. An operator is *open* on each side on which it takes an operand, and pulls on that operand
//! with some power. A tree is right if each operand belongs to the stronger of its two neighbours.
//!
//! Where it is not, the operators are listed in the order of the text, and the shunting-yard
//! algorithm hands out the operands anew. The same nodes are used, with all their other children.

use super::editor::{ChildPlace, EditId, TreeEditor};
use super::node::Node;
use super::store::Concrete;
use crate::language::grammar::Pull;

impl Concrete {
    /// Whether some operator has an operand that is not its own.
    pub fn has_misplaced_operand(&self) -> bool {
        let is_operator = |node: &Node<'_>| !node.kind_info().pulls.is_empty();
        self.nodes().filter(is_operator).any(takes_too_much)
    }
}

#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
}

/// An operator's power on one side, and its operand there.
fn open_side(node: Node<'_>, side: Side) -> Option<(u8, Node<'_>)> {
    let pull = node.kind_info().pull(node.children().map(Node::kind_id))?;
    let (power, mut operand) = match side {
        Side::Left => (pull.left?, node.code().next()?),
        Side::Right => (pull.right?, node.code().last()?),
    };
    if !operand.kind_info().can_be_operand {
        return None;
    }
    if operand.kind_info().is_see_through {
        operand = operand.code().next().unwrap_or(operand);
    }
    Some((power, operand))
}

/// Whether an operand of the node has, on the edge that faces it, an operator that is weaker.
fn takes_too_much(node: Node<'_>) -> bool {
    [(Side::Left, Side::Right), (Side::Right, Side::Left)]
        .into_iter()
        .any(|(side, facing)| {
            let Some((power, mut edge)) = open_side(node, side) else {
                return false;
            };
            while let Some((inner_power, inner)) = open_side(edge, facing) {
                if inner_power < power {
                    return true;
                }
                edge = inner;
            }
            false
        })
}

/// An operator, taken out of its tree.
#[derive(Clone, Copy)]
struct Operator {
    node: EditId,
    left: Option<OpenSide>,
    right: Option<OpenSide>,
}

#[derive(Clone, Copy)]
struct OpenSide {
    power: u8,
    place: ChildPlace,
    /// What stood in that place.
    operand: EditId,
}

enum Element {
    Operand(EditId),
    Operator(Operator),
}

impl TreeEditor {
    /// Rearranges every expression by the profile's precedences.
    pub fn apply_precedence(&mut self) {
        let mut pending = vec![Self::ROOT];
        while let Some(id) = pending.pop() {
            let place = self.place_of(id);
            let (Some(place), Some(_)) = (place, self.operator(id)) else {
                pending.extend(&self.nodes[id].children);
                continue;
            };
            let elements = self.in_text_order(id);
            for element in &elements {
                pending.extend(self.inner_expressions(element));
            }
            if let Some(root) = self.shunt(&elements) {
                self.put(place, root);
            }
        }
    }

    fn operator(&self, node: EditId) -> Option<Operator> {
        let pull = self.pull(node)?;
        let open_side = |power: Option<u8>, operand: Option<EditId>| {
            let operand = operand.filter(|&child| self.kind(child).can_be_operand)?;
            Some(OpenSide {
                power: power?,
                place: self.place_of(operand)?,
                operand,
            })
        };
        let left = open_side(pull.left, self.code(node).next());
        let right = open_side(pull.right, self.code(node).next_back());
        let is_open = left.is_some() || right.is_some();
        let has_own_token = self.code(node).nth(1).is_some();
        (is_open && has_own_token).then_some(Operator { node, left, right })
    }

    fn pull(&self, node: EditId) -> Option<Pull> {
        let children = self.nodes[node].children.iter();
        self.kind(node)
            .pull(children.map(|&child| self.nodes[child].kind))
    }

    /// The operators and operands of the expression at `top`.
    fn in_text_order(&self, top: EditId) -> Vec<Element> {
        let mut elements = Vec::new();
        let mut pending = vec![Element::Operand(top)];
        while let Some(element) = pending.pop() {
            let operator = match element {
                Element::Operand(id) => self.operator(self.seen_through(id)),
                Element::Operator(_) => None,
            };
            let Some(operator) = operator else {
                elements.push(element);
                continue;
            };
            pending.extend(operator.right.map(|side| Element::Operand(side.operand)));
            pending.push(Element::Operator(operator));
            pending.extend(operator.left.map(|side| Element::Operand(side.operand)));
        }
        elements
    }

    fn seen_through(&self, id: EditId) -> EditId {
        if self.kind(id).is_see_through {
            self.code(id).next().unwrap_or(id)
        } else {
            id
        }
    }

    /// The nodes of an element that begin expressions of their own.
    fn inner_expressions(&self, element: &Element) -> Vec<EditId> {
        match *element {
            Element::Operand(id) => self.nodes[id].children.clone(),
            Element::Operator(Operator { node, left, right }) => {
                let is_operand = |id| {
                    [left, right]
                        .iter()
                        .flatten()
                        .any(|side| side.operand == id)
                };
                let children = self.nodes[node].children.iter().copied();
                children.filter(|&child| !is_operand(child)).collect()
            }
        }
    }

    /// Builds the expression again, and returns its root.
    fn shunt(&mut self, elements: &[Element]) -> Option<EditId> {
        // The operators that still lack their right operand, and the latest complete operand.
        let mut waiting: Vec<(EditId, OpenSide)> = Vec::new();
        let mut latest = None;
        for element in elements {
            let operator = match *element {
                Element::Operand(id) => {
                    latest = Some(id);
                    continue;
                }
                Element::Operator(operator) => operator,
            };
            if let Some(left) = operator.left {
                while let Some((node, right)) = waiting.pop_if(|(_, it)| it.power > left.power) {
                    latest = Some(self.complete(node, right, latest?));
                }
                self.complete(operator.node, left, latest?);
            }
            match operator.right {
                Some(right) => waiting.push((operator.node, right)),
                None => latest = Some(operator.node),
            }
        }
        while let Some((node, right)) = waiting.pop() {
            latest = Some(self.complete(node, right, latest?));
        }
        latest
    }

    fn complete(&mut self, operator: EditId, side: OpenSide, operand: EditId) -> EditId {
        self.put(side.place, operand);
        self.refit(operator);
        operator
    }
}
