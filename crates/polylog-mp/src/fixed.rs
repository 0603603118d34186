//! Complex numbers in fixed point, and tables of their powers.
//!
//! A number of `limbs` limbs is an integer times B^-limbs, which is its unit in the last place, or
//! ulp.

use rug::Integer;
use rug::float::Round;

use crate::ball::Ball;
use crate::complex::ComplexBall;
use crate::limbs::{LIMB_BITS, high_product};
use crate::magnitude::Magnitude;
use crate::{cost, threads};

/// One unit in the last place.
pub(crate) fn ulp(limbs: usize) -> Magnitude {
    Magnitude::power_of_two(-i64::from(scale(limbs)))
}

/// The number of bits after the point.
pub(crate) fn scale(limbs: usize) -> u32 {
    limbs as u32 * LIMB_BITS
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Fixed {
    pub re: Integer,
    pub im: Integer,
}

impl Fixed {
    /// The midpoint of a finite `value` rounded towards zero, and its distance from any point.
    pub fn truncate(value: &ComplexBall, limbs: usize) -> (Self, Magnitude) {
        let part = |ball: &Ball| {
            let scaled = (ball.mid().clone() << scale(limbs)).to_integer_round(Round::Zero);
            scaled.expect("the argument is finite").0
        };
        (
            Self {
                re: part(&value.re),
                im: part(&value.im),
            },
            value.error() + ulp(limbs).shifted(1),
        )
    }

    /// At least the modulus.
    pub fn upper(&self, limbs: usize) -> Magnitude {
        Magnitude::above_integer(&self.re).hypot(Magnitude::above_integer(&self.im)) * ulp(limbs)
    }

    /// `self` · `other` / B^`drop`, with an error below 11 in modulus.
    pub fn times(&self, other: &Self, drop: usize) -> Self {
        let product = |left, right| high_product(left, right, drop);
        if other.im.is_zero() {
            return Self {
                re: product(&self.re, &other.re),
                im: product(&self.im, &other.re),
            };
        }
        let sum = Integer::from(&self.re + &self.im);
        if std::ptr::eq(self, other) {
            let difference = Integer::from(&self.re - &self.im);
            return Self {
                re: product(&sum, &difference),
                im: product(&self.re, &self.im) << 1,
            };
        }
        // Three products, each within 3: the parts are within 6 and 9.
        let (reals, imaginaries) = (product(&self.re, &other.re), product(&self.im, &other.im));
        let mixed = high_product(&sum, &Integer::from(&other.re + &other.im), drop);
        Self {
            im: mixed - &reals - &imaginaries,
            re: reals - imaginaries,
        }
    }

    /// The power with a positive `exponent`, within the same bound as in [`Self::powers`].
    pub fn pow(&self, exponent: usize, limbs: usize) -> Self {
        (0..exponent.ilog2())
            .rev()
            .fold(self.clone(), |power, bit| {
                let square = power.times(&power, limbs);
                if exponent >> bit & 1 == 1 {
                    square.times(self, limbs)
                } else {
                    square
                }
            })
    }

    /// The powers x^0 to x^`highest`. If |x| ≤ ρ and ρ ≥ 1, x^i is within 12 i ρ^i ulp.
    ///
    /// For x^(a+b) inherits the errors of x^a and x^b, each times the other's modulus, and gains
    /// less than 11 ulp from rounding and 1 from the product of the errors: 12 (i − 1) ρ^i in all.
    pub fn powers(self, highest: usize, limbs: usize) -> Vec<Self> {
        let one = Self {
            re: Integer::from(1) << scale(limbs),
            im: Integer::new(),
        };
        let mut table = vec![one, self];
        while table.len() <= highest {
            let next = table.len()..(2 * table.len() - 1).min(highest + 1);
            let parallel = cost::worth_threads(next.len() as f64 * cost::product(limbs));
            let power = |i: usize| table[i / 2].times(&table[i.div_ceil(2)], limbs);
            let powers = threads::map(parallel, next, power);
            table.extend(powers);
        }
        table
    }
}
