//! Formulas whose decimals stand for numbers that they only come near.

use std::collections::HashSet;
use std::f64::consts::LOG10_2;

use poly_z::decimal::{Accuracy, Decimal};
use polylog_mp::ComplexBall;
use polylog_mp::rug::Float;

use super::arithmetic::bits_for;
use super::driver::{Goal, marked_error};
use super::pass::Spread;
use crate::convert::decimal_error;
use crate::error::Error;
use crate::tree::{Formula, Node};

impl Formula {
    /// Whether a number in the formula is marked as inexact, by `...`, `?` or `+/-`.
    pub fn is_inexact(&self) -> bool {
        let (mut seen, mut pending) = (HashSet::new(), vec![self]);
        while let Some(formula) = pending.pop() {
            if !seen.insert(formula) {
                continue;
            }
            match formula.node() {
                Node::Interval(..) => return true,
                Node::Decimal(decimal) if matches!(decimal.accuracy(), Accuracy::Units(_)) => {
                    return true;
                }
                node => pending.extend(node.parts()),
            }
        }
        false
    }

    /// The most significant digits of any decimal or number with `+/-`; `None` if there is none.
    /// The latter has those that are written, or those down to its error if they are more.
    ///
    /// ```
    /// let digits = |text: &str| text.parse::<formula_mp::Formula>().unwrap().written_digits();
    /// assert_eq!(digits("1.25*pi"), Some(3));
    /// assert_eq!(digits("0.5 +/- 2e-30"), Some(29));
    /// ```
    pub fn written_digits(&self) -> Option<usize> {
        let digits = |node: &Node| match node {
            Node::Decimal(decimal) => match decimal.accuracy() {
                Accuracy::Significant(digits) => digits as usize,
                _ => decimal.digits().len(),
            },
            interval => {
                let parts = interval.parts();
                let written = parts[0].written_digits().unwrap_or(1);
                written.max(digits_above(parts[0], parts[1]).unwrap_or(0))
            }
        };
        self.measurements().into_iter().map(digits).max()
    }

    /// As [`enclose_to_places`](Self::enclose_to_places), where each plain decimal that `is_rounded`
    /// stands for any number that can be rounded or truncated to it.
    ///
    /// ```
    /// let holds = |text: &str| {
    ///     let difference: formula_mp::Formula = text.parse().unwrap();
    ///     difference.enclose_rounded(20, &|_| true).unwrap().contains_zero()
    /// };
    /// assert!(holds("pi - 3.142") && holds("pi - 3.141") && !holds("pi - 3.15"));
    /// ```
    ///
    /// # Errors
    /// As for [`enclose`](Self::enclose).
    pub fn enclose_rounded(
        &self,
        places: u32,
        is_rounded: &dyn Fn(&Decimal) -> bool,
    ) -> Result<ComplexBall, Error> {
        let errors = |decimal: &Decimal| match decimal.accuracy() {
            // From half a unit below to a whole unit above. No decimal in a tree is negative.
            Accuracy::LastPlace if is_rounded(decimal) => Spread {
                shift: decimal_error(decimal) / 4,
                radius: decimal_error(decimal) * 3 / 4,
            },
            Accuracy::Significant(_) | Accuracy::Places(_) => {
                Spread::within(decimal_error(decimal))
            }
            _ => marked_error(decimal),
        };
        let reached = self.reach(Goal::Absolute(bits_for(places)?), &errors)?;
        Ok(reached.value.to_ball(reached.bits))
    }
}

/// About the decimal digits of `mid` over `error`, if both are fractions and not zero.
fn digits_above(mid: &Formula, error: &Formula) -> Option<usize> {
    let exponent = |formula: &Formula| Float::with_val(2, formula.rational()?).get_exp();
    let bits = f64::from(exponent(mid)?) - f64::from(exponent(error)?);
    Some((bits * LOG10_2) as usize)
}
