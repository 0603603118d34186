//! Power series and the logarithm, to about 70 bits and with their errors.

use once_cell::race::OnceBox;

use super::wide::{Complex, Real};
use crate::ball::Ball;

/// The bits with which the tables are made.
pub(super) const TABLE_BITS: u32 = 128;

/// Terms that add up to less than the first are summed in plain doubles, and those below the second
/// are left out. They only choose how often a value must be computed again.
const PLAIN: f64 = 1.0 / (1u128 << 24) as f64;
const NEGLIGIBLE: f64 = 1.0 / (1u128 << 72) as f64;

/// Σ c_k x^k, with real coefficients and a value of about 1, for |x| up to `reach`.
pub(super) struct Series {
    coefficients: Vec<Real>,
    /// For each k up to the number of coefficients, a bound on Σ_(j≥k) |c_j| reach^(j−k).
    tails: Vec<f64>,
    reach: f64,
}

impl Series {
    /// `tail` is that bound for the first coefficient that is left out.
    pub(super) fn new(coefficients: Vec<Real>, reach: f64, tail: f64) -> Self {
        let mut tails = vec![tail];
        for coefficient in coefficients.iter().rev() {
            tails.push(
                tails[tails.len() - 1] * reach + coefficient.high.abs() + coefficient.slack(),
            );
        }
        tails.reverse();
        Self {
            coefficients,
            tails,
            reach,
        }
    }

    /// `None` if x is out of reach.
    pub(super) fn at(&self, x: Complex) -> Option<Complex> {
        let (re, im, slack) = (x.re.high, x.im.high, x.re.slack() + x.im.slack());
        let size = ((re * re + im * im).sqrt() + slack) * (1.0 + 1e-12);
        if size.is_nan() || size > self.reach {
            return None;
        }
        // The terms before `split` are summed in full, and those from there to `end` in doubles.
        let (mut end, mut power) = (1, size);
        let mut advance = |end: &mut usize, threshold: f64| {
            while *end < self.coefficients.len() && self.tails[*end] * power > threshold {
                (*end, power) = (*end + 1, power * size);
            }
        };
        advance(&mut end, PLAIN);
        let split = end;
        advance(&mut end, NEGLIGIBLE);
        let (mut sum_re, mut sum_im, mut bound, mut slope) = (0.0, 0.0, 0.0, 0.0);
        let mut left_out = self.tails[end];
        for coefficient in self.coefficients[split..end].iter().rev() {
            let product = (sum_re * re - sum_im * im, sum_re * im + sum_im * re);
            (sum_re, sum_im) = (product.0 + coefficient.high, product.1);
            slope = slope * size + bound;
            bound = bound * size + coefficient.high.abs();
            left_out = left_out * size + coefficient.slack();
        }
        // A step of Horner's rule errs by less than 4 · 2^−53 times the sum so far. Carried on to the
        // end, those sums add up to bound + size · slope.
        let error = left_out + slope * slack + 2.0 * f64::EPSILON * (bound + size * slope);
        let mut sum = Complex::from(Real::within(sum_re, error));
        if !x.im.is_zero() {
            sum.im = Real::within(sum_im, error);
        }
        for &coefficient in self.coefficients[..split].iter().rev() {
            sum = (sum * x).plus(coefficient);
        }
        Some(sum)
    }
}

/// A number is brought near 1 by a power of two, a factor STEPS/j and a turn by k/STEPS.
const STEPS: i32 = 64;
const FACTORS: std::ops::RangeInclusive<i32> = 45..=91;
const MOST_TURNS: i32 = 202;

struct Tables {
    pi: Real,
    log_two: Real,
    /// Each factor as a double, and the logarithm of its reciprocal.
    factors: Vec<(f64, Real)>,
    /// e^(−ik/STEPS) for k from 0.
    turns: Vec<Complex>,
    /// 2 atanh(s)/s, in s².
    atanh: Series,
}

fn tables() -> &'static Tables {
    static TABLES: OnceBox<Tables> = OnceBox::new();
    TABLES.get_or_init(|| {
        let number = |x: f64| Ball::rounded(TABLE_BITS, x);
        let factor = |j: i32| {
            let factor = f64::from(STEPS) / f64::from(j);
            (factor, -Real::from(&number(factor).ln()))
        };
        let turn = |k: i32| {
            let angle = number(f64::from(k) / f64::from(STEPS));
            let (re, im) = (Real::from(&angle.cos()), -Real::from(&angle.sin()));
            Complex { re, im }
        };
        let coefficients = (0..8).map(|k| Real::from(&(number(2.0) / (2 * k + 1))));
        Box::new(Tables {
            pi: Real::from(&Ball::pi(TABLE_BITS)),
            log_two: Real::from(&number(2.0).ln()),
            factors: FACTORS.map(factor).collect(),
            turns: (0..=MOST_TURNS).map(turn).collect(),
            atanh: Series::new(coefficients.collect(), 0.001, 1.0),
        })
    })
}

/// The principal logarithm. `None` near zero, and for a ball that straddles the cut.
pub(super) fn log(z: Complex) -> Option<Complex> {
    let (tables, is_real) = (tables(), z.im.is_zero());
    if z.re.high < 0.0 && is_real {
        let re = log(-z)?.re;
        return Some(Complex { re, im: tables.pi });
    }
    let size = (z.re.high * z.re.high + z.im.high * z.im.high).sqrt();
    let may_straddle = z.re.high <= 0.0 && z.im.high.abs() <= 2.0 * z.im.slack();
    if may_straddle || !(1e-100..1e100).contains(&size) {
        return None;
    }
    let exponent = ((size * std::f64::consts::SQRT_2).to_bits() >> 52) as i64 - 1023;
    let power = f64::from_bits(((1023 - exponent) as u64) << 52);
    let j = (size * power * f64::from(STEPS) + 0.5) as i32;
    let &(factor, log_size) = tables
        .factors
        .get(usize::try_from(j - FACTORS.start()).ok()?)?;
    let mut near_one = Complex {
        re: z.re.scaled(power),
        im: z.im.scaled(power),
    };
    let mut sum = Complex::from(tables.log_two * (exponent as f64).into());
    if j != STEPS {
        near_one = near_one * Real::from(factor).into();
        sum = sum.plus(log_size);
    }
    let k = if is_real {
        0.0
    } else {
        (z.im.high.atan2(z.re.high) * f64::from(STEPS)).round()
    };
    if k != 0.0 {
        let mut turn = *tables.turns.get(k.abs() as usize)?;
        turn.im = if k < 0.0 { -turn.im } else { turn.im };
        near_one = near_one * turn;
        sum.im = (k / f64::from(STEPS)).into();
    }
    let s = near_one.plus(-1.0) * near_one.plus(1.0).recip();
    Some(sum + s * tables.atanh.at(s * s)?)
}
