//! Two formulas that are claimed to be equal.

use crate::naming;
use crate::tree::{Formula, Node};

/// `LEFT = RIGHT`. Names get their values before it or after it: `a = sqrt(2); a^2 = 2`, or
/// `a^2 = 2 where a = sqrt(2)`.
///
/// ```
/// let equation: formula_mp::Equation = "a = Sqrt[2]; a^2 == 2".parse()?;
/// assert_eq!(equation.to_string(), "a^2 = 2, where a = sqrt(2)");
/// # Ok::<(), formula_mp::ReadError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equation {
    /// The left side.
    pub left: Formula,
    /// The right side.
    pub right: Formula,
}

impl Equation {
    /// The right side minus the left side.
    pub fn difference(&self) -> Formula {
        Node::Sum(vec![(false, self.right.clone()), (true, self.left.clone())]).into()
    }

    /// The same equation with the value of each name in its place.
    pub fn without_names(&self) -> Self {
        Self {
            left: self.left.without_names(),
            right: self.right.without_names(),
        }
    }

    /// The names in the equation with their values, each after those that it uses.
    pub fn definitions(&self) -> Vec<(&str, &Formula)> {
        naming::definitions(&[&self.left, &self.right])
    }
}
