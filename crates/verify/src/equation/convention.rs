//! The other meanings that books give to Rogers' function.

use formula_mp::{Constant, Equation, Formula, Function};
use serde::Serialize;

use super::check::{GLANCE_DIGITS, verify_as_written};

/// A meaning of Rogers' L that is not ours.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Convention {
    /// The real part of ours.
    RealPart,
    /// At order 2, ours times 6/π², so that L(1) = 1.
    Normalised,
    /// Both.
    NormalisedRealPart,
}

impl Convention {
    /// The first convention under which an equation holds numerically, if it is plainly false under ours.
    ///
    /// ```
    /// use verify::Convention;
    ///
    /// let equation = "L(1/5) + L(4/5) = 1".parse()?;
    /// assert_eq!(Convention::that_mends(&equation), Some(Convention::Normalised));
    /// # Ok::<(), formula_mp::ReadError>(())
    /// ```
    pub fn that_mends(equation: &Equation) -> Option<Self> {
        let glance = |equation: &Equation| equation.difference().enclose_to_places(GLANCE_DIGITS);
        let is_plainly_false =
            |equation: &Equation| glance(equation).is_ok_and(|gap| !gap.contains_zero());
        let mends = |convention: &Self| {
            let other = convention.applied_to(equation);
            other != *equation
                && !is_plainly_false(&other)
                && is_plainly_false(equation)
                && verify_as_written(&other).is_ok_and(|verdict| verdict.holds())
        };
        [Self::RealPart, Self::Normalised, Self::NormalisedRealPart]
            .into_iter()
            .find(mends)
    }

    /// What L is under it, as words that can follow "with".
    pub fn description(self) -> &'static str {
        match self {
            Self::RealPart => "the real part of L, re(L(z))",
            Self::Normalised => "L normalised by 6/pi^2, so that L(1) = 1",
            Self::NormalisedRealPart => "the real part of L, normalised by 6/pi^2",
        }
    }

    fn applied_to(self, equation: &Equation) -> Equation {
        let replace = |mut value: Formula, order: i32| {
            if self != Self::Normalised {
                value = value.apply(Function::Re);
            }
            if self != Self::RealPart && order == 2 {
                value = value * 6.into() / Formula::from(Constant::Pi).pow(2);
            }
            value
        };
        Equation {
            left: equation.left.with_rogers_replaced(&replace),
            right: equation.right.with_rogers_replaced(&replace),
        }
    }
}
