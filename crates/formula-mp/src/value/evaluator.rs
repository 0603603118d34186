//! The values of many formulas that have parts in common.

use std::collections::HashMap;

use polylog_mp::ComplexBall;

use super::arithmetic::{Value, bits_for, exponents};
use super::driver::{GUARD_BITS, Goal};
use super::pass::{Pass, Spread};
use crate::error::Error;
use crate::tree::Formula;

/// Evaluates formulas at one precision, and remembers the values of their parts. Every decimal
/// counts as exact.
///
/// ```
/// let mut evaluator = formula_mp::Evaluator::new(30)?;
/// let first = evaluator.enclose(&"1 + cos(pi/7)".parse()?)?;
/// let second = evaluator.enclose(&"1 - cos(pi/7)".parse()?)?;
/// assert_eq!((first + &second).re.mid().to_f64(), 2.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Evaluator {
    bits: u32,
    known: HashMap<Formula, Value>,
}

impl Evaluator {
    /// For values that are right to `digits` digits of their modulus.
    ///
    /// # Errors
    /// Past the [limit](crate::limits) on the digits.
    pub fn new(digits: u32) -> Result<Self, Error> {
        Ok(Self {
            bits: bits_for(digits)?,
            known: HashMap::new(),
        })
    }

    /// A rectangle around the value, as from [`Formula::enclose`].
    ///
    /// # Errors
    /// As for [`Formula::enclose`].
    pub fn enclose(&mut self, formula: &Formula) -> Result<ComplexBall, Error> {
        let (bits, exact) = (self.bits + GUARD_BITS, |_: &_| Spread::default());
        let mut pass = Pass::new(bits, &exact);
        std::mem::swap(&mut pass.known, &mut self.known);
        let quick = pass.value(formula).map(|value| value.to_ball(bits));
        self.known = pass.known;
        let is_narrow = |ball: &ComplexBall| {
            let (error, size) = exponents(ball);
            error + i64::from(self.bits) <= size
        };
        if let Some(ball) = quick.ok().filter(is_narrow) {
            return Ok(ball);
        }
        let reached = formula.reach(Goal::Relative(self.bits), &exact)?;
        Ok(reached.value.to_ball(reached.bits))
    }
}
