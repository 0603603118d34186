//! The gamma function: MPFR's for a short real result, and otherwise a series.

use polylog_mp::{Ball, ComplexBall};
use rug::{Float, Integer, Rational};

use super::arithmetic::{Fault, Outcome, Precision, Value, bits_for};
use super::functions::{MAX_EXACT_BITS, rounded};
use crate::limits::{MAX_GAMMA_ARGUMENT, MAX_GAMMA_DIGITS};

/// Beyond this, Γ is outside the range of MPFR.
const MAX_REAL_ARGUMENT: f64 = 4.4e7;
/// Up to this many bits MPFR's function is quicker than the series. At ten times as many it takes a
/// thousand times as long.
const MPFR_BITS: u32 = 1000;
/// The same at a large argument, for which the series is longer.
const MPFR_LARGE_BITS: u32 = 24_000;
/// A fraction of at most this many bits keeps the terms of the series short.
const SHORT_BITS: u32 = 128;
/// A pass may have so many times the bits of the limit, for what cancels around Γ.
const MOST_EXCESS: u32 = 2;
/// At a long argument, so many terms of the series share their long products.
const BLOCK: u32 = 48;

fn is_short(z: &Value) -> bool {
    matches!(z, Value::Exact(x) if !x.times_pi && z.length() <= SHORT_BITS)
}

impl Precision {
    /// The limits apply to the `wanted` bits of the whole formula.
    pub(super) fn gamma(self, z: &Value, wanted: u32) -> Outcome {
        let integer = z.rational().filter(|x| x.is_integer()).map(Rational::numer);
        if z.is_zero() || integer.is_some_and(Integer::is_negative) {
            return Err(Fault::Pole);
        }
        if let Some(n) = integer.and_then(Integer::to_u32)
            && u64::from(n) * u64::from(n.ilog2()) <= MAX_EXACT_BITS
        {
            return Ok(Value::real(Integer::from(Integer::factorial(n - 1))));
        }
        let (given, z) = (z, self.ball(z));
        if z.re.mid().to_f64().abs() > MAX_REAL_ARGUMENT {
            return Err(Fault::TooLarge);
        }
        let is_large = z.abs().mid().to_f64() > f64::from(MAX_GAMMA_ARGUMENT);
        let most_digits = MAX_GAMMA_DIGITS * if is_short(given) && !is_large { 50 } else { 1 };
        let most = bits_for(most_digits).map_err(|_| Fault::Gamma)?;
        if wanted > most || self.0 > MOST_EXCESS * most || is_large && !z.is_real() {
            return Err(Fault::Gamma);
        }
        let pole =
            z.re.mid()
                .to_integer()
                .unwrap_or_default()
                .min(Integer::new());
        let from_pole = &z - pole;
        if from_pole.contains_zero() {
            return Err(Fault::Near("a pole"));
        }
        if z.re.rad().max(&z.im.rad()) > 0.125 {
            return Err(Fault::Wide);
        }
        let is_long_beside_z =
            self.0 > MPFR_LARGE_BITS && z.re.is_positive() && *z.re.mid() < 4 * self.0;
        let is_for_mpfr = self.0 <= MPFR_BITS || is_large && !is_long_beside_z;
        Ok(if z.is_real() && is_for_mpfr {
            self.real_gamma(&z.re, &from_pole.re).into()
        } else {
            self.gamma_by_series(given)?
        })
    }

    /// For x > 0, log x − 1/x ≤ ψ(x) ≤ log x, and the reflection formula adds at most 1/δ at the
    /// distance δ from the poles. So |ψ| ≤ B = 2/δ + |x| + 8, where the 8 also covers a second
    /// pole that is 3/8 away, and Γ moves by a factor within e^(±Br).
    fn real_gamma(self, x: &Ball, from_pole: &Ball) -> Ball {
        let slope = 2 / from_pole.abs() + x.abs() + 8;
        let change = Ball::new(Float::new(self.0), x.rad()) * &slope;
        rounded(Float::with_val(self.0, x.mid().gamma_ref())) * &change.exp()
    }

    /// Γ(z) = N^z e^−N Σ_k N^k / (z (z+1) ⋯ (z+k)) + ∫_N^∞ t^(z−1) e^−t dt (DLMF 8.7.1).
    ///
    /// With N ≥ 2|z| + 2 the integral is at most 2 N^(Re z − 1) e^−N ≤ |N^z e^−N|. From k = 3N on
    /// each term is under half the one before, so the last one bounds the rest.
    fn gamma_by_series(self, z: &Value) -> Outcome {
        let point = self.ball(z);
        let cut = self.0 * 7 / 10 + 5 * point.abs().abs_bound().to_f64().ceil() as u32 + 16;
        let denominator = match z {
            Value::Exact(z) => z.re.denom().clone().lcm(z.im.denom()),
            Value::Ball(_) => 1.into(),
        };
        let scaled = self.multiply(z, &Value::real(&denominator));
        let mut powers = Vec::new();
        if !is_short(z) {
            let z = self.ball(&scaled);
            let next = |power: &ComplexBall| Some(power * &z);
            let one = self.ball(&Value::real(1));
            powers.extend(std::iter::successors(Some(one), next).take(BLOCK as usize + 1));
        }
        let series = Series {
            powers,
            // Nearer to −z, the terms of a polynomial in z would cancel.
            first_block: if z.is_real() && point.re.is_positive() {
                0
            } else {
                8 * point.abs().abs_bound().to_f64() as u32
            },
            precision: self,
            cut: denominator.clone() * cut,
            z: scaled,
            denominator,
        };
        let [power, product, sum] = series.split(1, 3 * cut + 1).map(|part| self.ball(&part));
        let scale = (product.clone() * &point).recip();
        let tail = (power * &scale).abs() + 1;
        let error = Ball::new(Float::new(self.0), tail.abs_bound());
        let error = if z.is_real() {
            error.into()
        } else {
            ComplexBall {
                re: error.clone(),
                im: error,
            }
        };
        let n = self.ball(&Value::real(cut));
        Ok(Value::Ball(
            ((sum + &product) * &scale + &error) * &(point * n.ln() - n).exp(),
        ))
    }
}

/// N and z, both times the denominator of z.
struct Series {
    precision: Precision,
    cut: Integer,
    z: Value,
    denominator: Integer,
    /// Those of z up to the [`BLOCK`]-th, if z is long.
    powers: Vec<ComplexBall>,
    /// The first term that may be in a block.
    first_block: u32,
}

impl Series {
    /// Binary splitting, which is nearly linear for a fraction, and keeps rectangles from growing
    /// with every factor. For k from `first` to below `end`: P = ∏ N, Q = ∏ (z + k), and Q times
    /// the sum of the partial quotients.
    fn split(&self, first: u32, end: u32) -> [Value; 3] {
        let at = self.precision;
        if end == first + 1 {
            let factor = at.add(&self.z, &Value::real(self.denominator.clone() * first));
            return [Value::real(&self.cut), factor, Value::real(&self.cut)];
        }
        if !self.powers.is_empty() && first >= self.first_block && end - first <= BLOCK {
            return self.block(first, end);
        }
        let middle = first.midpoint(end);
        let ([p, q, t], [next_p, next_q, next_t]) =
            (self.split(first, middle), self.split(middle, end));
        let sum = at.add(&at.multiply(&t, &next_q), &at.multiply(&p, &next_t));
        [at.multiply(&p, &next_p), at.multiply(&q, &next_q), sum].map(|part| {
            if part.length() > at.0 {
                Value::Ball(at.ball(&part))
            } else {
                part
            }
        })
    }

    /// The same by rectangular splitting: Q and the sum are polynomials in z with short coefficients.
    fn block(&self, first: u32, end: u32) -> [Value; 3] {
        let (mut power, mut product) = (Integer::from(1), vec![Integer::from(1)]);
        let mut sum = Vec::new();
        for k in first..end {
            let constant = self.denominator.clone() * k;
            for polynomial in [&mut product, &mut sum] {
                polynomial.insert(0, Integer::new());
                for degree in 1..polynomial.len() {
                    let (lower, higher) = polynomial.split_at_mut(degree);
                    lower[degree - 1] += &higher[0] * &constant;
                }
            }
            power *= &self.cut;
            sum[0] += &power;
        }
        let value = |polynomial: Vec<Integer>| {
            let terms = polynomial
                .into_iter()
                .zip(&self.powers)
                .map(|(c, power)| power * c);
            let total = terms.reduce(|total, term| total + &term);
            total.map_or(Value::real(0), Value::Ball)
        };
        [Value::real(power), value(product), value(sum)]
    }
}
