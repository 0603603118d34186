//! Complex numbers in fixed point, and tables of their powers.
//!
//! A number on the `scale` s is an integer times 2^-s, which is its unit in the last place, or ulp.

mod quotient;

use std::ops::AddAssign;

use rug::float::Round;
use rug::{Assign, Integer};

use crate::ball::Ball;
use crate::complex::ComplexBall;
use crate::magnitude::Magnitude;
use crate::product::{Multiplier, high_product, wins_by_transforms};
use crate::{cost, threads};

/// One unit in the last place.
pub(crate) fn ulp(scale: u32) -> Magnitude {
    Magnitude::power_of_two(-i64::from(scale))
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Fixed {
    pub re: Integer,
    pub im: Integer,
}

impl From<Integer> for Fixed {
    fn from(re: Integer) -> Self {
        Self {
            re,
            im: Integer::new(),
        }
    }
}

impl AddAssign<&Self> for Fixed {
    fn add_assign(&mut self, other: &Self) {
        self.re += &other.re;
        self.im += &other.im;
    }
}

impl Fixed {
    pub(crate) fn one(scale: u32) -> Self {
        Self {
            re: Integer::from(1) << scale,
            im: Integer::new(),
        }
    }

    /// The midpoint of a finite `value` rounded towards zero, and its distance from any point.
    pub(crate) fn truncate(value: &ComplexBall, scale: u32) -> (Self, Magnitude) {
        let part = |ball: &Ball| {
            let scaled = ball
                .mid()
                .as_shl(scale as i32)
                .to_integer_round(Round::Zero);
            scaled.expect("the argument is finite").0
        };
        (
            Self {
                re: part(&value.re),
                im: part(&value.im),
            },
            value.error() + ulp(scale).shifted(1),
        )
    }

    /// The rectangle of the numbers within `error`, or the interval if the number is `real`.
    pub(crate) fn to_ball(&self, scale: u32, error: Magnitude, real: bool) -> ComplexBall {
        let re = Ball::from_fixed(&self.re, scale, error);
        if real {
            re.into()
        } else {
            ComplexBall {
                re,
                im: Ball::from_fixed(&self.im, scale, error),
            }
        }
    }

    /// At least the modulus.
    pub(crate) fn upper(&self, scale: u32) -> Magnitude {
        Magnitude::above_integer(&self.re).hypot(Magnitude::above_integer(&self.im)) * ulp(scale)
    }

    /// At most the modulus.
    pub(crate) fn lower(&self, scale: u32) -> Magnitude {
        // The bound from above is too large by less than this share.
        let upper = self.upper(scale);
        upper.minus_down(upper.shifted(-40))
    }

    /// The product with 2^`shift`, each part rounded down.
    pub(crate) fn shifted(self, shift: i64) -> Self {
        Self {
            re: self.re << shift as isize,
            im: self.im << shift as isize,
        }
    }

    /// Multiplies exactly and in place, which for short numbers saves most of the time.
    pub(crate) fn multiply(&mut self, factor: &Self, scratch: &mut Integer) {
        scratch.assign(&self.re * &factor.im);
        self.re *= &factor.re;
        self.re -= &self.im * &factor.im;
        self.im *= &factor.re;
        self.im += &*scratch;
    }

    /// `self` · `other` / 2^`drop`, with an error below 8 in modulus, or none if `drop` is 0.
    pub(crate) fn times(&self, other: &Self, drop: u32) -> Self {
        let product = |left, right| high_product(left, right, drop);
        if other.im.is_zero() {
            return Self {
                re: product(&self.re, &other.re),
                im: product(&self.im, &other.re),
            };
        }
        if wins_by_transforms([&self.re, &other.re], drop) {
            // Bits that the other factor cannot raise to 1/8 are cut off first.
            let cut = |z: &Self| (i64::from(drop) - z.upper(0).bits() - 4).max(0);
            let cuts = [cut(other), cut(self)];
            let (left, right) = (
                self.clone().shifted(-cuts[0]),
                other.clone().shifted(-cuts[1]),
            );
            let right = if std::ptr::eq(self, other) {
                &left
            } else {
                &right
            };
            return Multiplier::default()
                .complex_product(&left, right)
                .shifted(cuts[0] + cuts[1] - i64::from(drop));
        }
        let sum = Integer::from(&self.re + &self.im);
        if std::ptr::eq(self, other) {
            let difference = Integer::from(&self.re - &self.im);
            return Self {
                re: product(&sum, &difference),
                im: product(&self.re, &self.im) << 1,
            };
        }
        // Three products, each within 2: the parts are within 4 and 6.
        let (reals, imaginaries) = (product(&self.re, &other.re), product(&self.im, &other.im));
        let mixed = high_product(&sum, &Integer::from(&other.re + &other.im), drop);
        Self {
            im: mixed - &reals - &imaginaries,
            re: reals - imaginaries,
        }
    }

    /// The power with a positive `exponent`, within the same bound as in [`Self::powers`].
    pub(crate) fn pow(&self, exponent: usize, scale: u32) -> Self {
        (0..exponent.ilog2())
            .rev()
            .fold(self.clone(), |power, bit| {
                let square = power.times(&power, scale);
                if exponent >> bit & 1 == 1 {
                    square.times(self, scale)
                } else {
                    square
                }
            })
    }

    /// The powers x^0 to x^`highest`. If |x| ≤ ρ and ρ ≥ 1, x^i is within 9 i ρ^i ulp.
    ///
    /// For x^(a+b) inherits the errors of x^a and x^b, each times the other's modulus, and gains
    /// less than 8 ulp from rounding and 1 from the product of the errors: 9 (i − 1) ρ^i in all,
    /// in whatever order the factors are multiplied.
    pub(crate) fn powers(self, highest: usize, scale: u32, parallel: bool) -> Vec<Self> {
        let mut table = vec![Self::one(scale), self];
        while table.len() <= highest {
            let next = table.len()..(2 * table.len() - 1).min(highest + 1);
            let parallel =
                parallel && cost::worth_threads(40.0 * next.len() as f64 * cost::product(scale));
            let power = |i: usize| table[i / 2].times(&table[i.div_ceil(2)], scale);
            let powers = threads::map(parallel, next, power);
            table.extend(powers);
        }
        table.truncate(highest + 1);
        table
    }
}

impl Multiplier {
    /// Each sum of products of Gaussian integers, exactly. See [`Self::sums_of`].
    pub(crate) fn complex_sums(&self, sums: &[Vec<(&Fixed, &Fixed)>]) -> Vec<Fixed> {
        let mut parts = Vec::with_capacity(2 * sums.len());
        for sum in sums {
            let (mut re, mut im) = (Vec::new(), Vec::new());
            for (a, b) in sum {
                re.extend([(false, &a.re, &b.re), (true, &a.im, &b.im)]);
                im.extend([(false, &a.re, &b.im), (false, &a.im, &b.re)]);
            }
            for part in [&mut re, &mut im] {
                part.retain(|(_, a, b)| !a.is_zero() && !b.is_zero());
            }
            parts.extend([re, im]);
        }
        let mut parts = self.sums(&parts).into_iter();
        let mut results = Vec::with_capacity(sums.len());
        while let (Some(re), Some(im)) = (parts.next(), parts.next()) {
            results.push(Fixed { re, im });
        }
        results
    }

    /// Each of `factors` times `common`.
    pub(crate) fn multiples<'a>(
        &self,
        factors: impl IntoIterator<Item = &'a Fixed>,
        common: &'a Fixed,
    ) -> Vec<Fixed> {
        let sums = factors.into_iter().map(|factor| vec![(factor, common)]);
        self.complex_sums(&Vec::from_iter(sums))
    }

    pub(crate) fn complex_product(&self, left: &Fixed, right: &Fixed) -> Fixed {
        self.multiples([left], right).remove(0)
    }
}
