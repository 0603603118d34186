//! The minimal polynomial of a number.

use crate::matrix::{self, log2_sum};
use crate::problem::Problem;
use crate::search::check_dimension;
use crate::value::{check_spans, to_rational};
use crate::{Error, Outcome, Relation, Search, Value};
use rug::{Complex, Float, Integer, Rational};
use std::cmp::{Ordering, max_by};

/// Horner's rule in degree d errs by less than 8d units in the last place of the majorant, which
/// this many bits cover up to the degree 8192. Soundness needs it.
const ROUNDING_BITS: f64 = 16.0;

/// A term this many bits below the error of a polynomial's value is within the rounding of that error.
/// Soundness needs it.
const SPARE_BITS: f64 = 40.0;

impl Search<'_> {
    /// Looks for the minimal polynomial of `number`, of at most the given degree.
    ///
    /// The coefficients start with the constant term and end with the positive leading one. The
    /// polynomial is proved to have a root within the error of `number` (for a complex one, within
    /// the sum of the errors of its parts). It is then factored, if [`factoring`](Self::factoring)
    /// was given a way. Otherwise the search goes on in lower degrees, until the digits show no
    /// factor of it with that root. A bound applies to all polynomials up to `degree`. From degree 16 on,
    /// and without a limit on the norm, a palindromic polynomial with a real root needs only half the digits.
    ///
    /// ```
    /// use pslq_engine::{Outcome, Search, Value, rug::Float};
    ///
    /// let sum = Float::with_val(400, 2).sqrt() + Float::with_val(400, 3).sqrt();
    /// let sum = Value::from_float(&Float::with_val(300, sum))?;
    /// let Outcome::Found(polynomial) = Search::new().minimal_polynomial(&sum, 9)? else { panic!() };
    /// assert_eq!(polynomial.coefficients, [1, 0, -10, 0, 1]);
    /// # Ok::<(), pslq_engine::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`find`](Self::find), with `degree + 1` numbers.
    pub fn minimal_polynomial(mut self, number: &Value, degree: usize) -> Result<Outcome, Error> {
        check_dimension(degree.saturating_add(1))?;
        if number.is_exact() {
            let powers = powers(number, degree.min(if number.is_real() { 1 } else { 2 }))?;
            return Ok(match self.find(&powers)? {
                Outcome::Found(relation) => Outcome::Found(as_polynomial(relation)),
                none => none,
            });
        }
        if is_out_of_view(number) {
            return Ok(Outcome::None(self.bound(log_least_norm(number))));
        }
        let in_view = degree.min(degree_in_view(number));
        let powers = powers(number, in_view)?;
        let confirm = |polynomial: &[Integer]| has_root(polynomial, number);
        let mut best = match self.among_powers(&powers, &confirm)? {
            Outcome::Found(relation) => as_polynomial(relation),
            Outcome::None(mut bound) => {
                bound.near_evidence = self.near_evidence;
                if in_view < degree {
                    bound = self.bound(matrix::log2(&bound.norm).min(number.good_bits()));
                }
                let landau = self.bound(log_least_norm(number));
                return Ok(Outcome::None(max_by(landau, bound, |a, b| {
                    a.norm.cmp(&b.norm)
                })));
            }
        };
        if let Some(factors) = self.factor.and_then(|factor| factor(&best.coefficients))
            && let Some(factor) = factors.into_iter().find(|factor| confirm(factor))
        {
            // The factor is no worse supported than its multiple.
            let problem = Problem::new(&powers)?;
            let mut padded = factor.clone();
            padded.resize(powers.len(), Integer::new());
            let evidence = problem.evidence(&padded, problem.log_tolerance(&padded));
            let coefficients = normalised(factor);
            if coefficients != best.coefficients {
                best.coefficients = coefficients;
                best.evidence = evidence.max(best.evidence);
            }
            return Ok(Outcome::Found(best));
        }
        while best.coefficients.len() > 2 {
            let degree = best.coefficients.len() - 1;
            // Mignotte's bound on the norm of a factor.
            self.max_norm = Some((best.norm_squared().sqrt() + 1) << degree);
            match self.find_confirmed(&powers[..degree], &confirm)? {
                Outcome::Found(relation) => best = as_polynomial(relation),
                Outcome::None(_) => break,
            }
        }
        Ok(Outcome::Found(best))
    }
}

/// log2 of a bound on the norm of any polynomial with a root within the error of `number`. By Landau's
/// inequality, the norm is at least the modulus of any root but 0, and at least its reciprocal.
pub(crate) fn log_least_norm(number: &Value) -> f64 {
    if number.good_bits() < 1.0 || number.log_modulus() == f64::NEG_INFINITY {
        return 0.0;
    }
    let log_nearest = number.log_modulus() + (1.0 - (-number.good_bits()).exp2()).log2();
    (log_nearest.max(-log_reach(number)) - 1e-6).max(0.0)
}

/// Whether every polynomial has a coefficient with more bits than the number has good ones, and so no evidence.
pub(crate) fn is_out_of_view(number: &Value) -> bool {
    log_least_norm(number) > number.good_bits().max(0.0) + SPARE_BITS
}

/// The highest degree that the digits can show. With D good bits, a coefficient has at most D, and the
/// value's error is about 2^−D of its largest term. Terms that are 2D bits further off can be left out.
pub(crate) fn degree_in_view(number: &Value) -> usize {
    let bits = 2.0 * number.good_bits().max(0.0) + SPARE_BITS;
    ((bits / log_least_norm(number)) as usize).saturating_add(1)
}

/// 1, x, …, x^degree. The error of x^k is at most k e (|x| + e)^(k−1), and its rounding.
pub(crate) fn powers(number: &Value, degree: usize) -> Result<Vec<Value>, Error> {
    check_dimension(degree.saturating_add(1))?;
    if number.is_exact() {
        return exact_powers(number, degree);
    }
    let (log_radius, log_reach) = (number.log_radius(), log_reach(number));
    check_spans(
        degree + 1,
        log_reach - log_radius + log_reach.abs() * degree as f64,
    )?;
    let base = number.to_complex(working_bits(number));
    let mut power = base.clone();
    let mut powers = vec![Value::exact(1)];
    for k in 1..=degree {
        let log_error = (k as f64).log2() + log_radius + (k - 1) as f64 * log_reach + 1e-6;
        let part = |part: &Float| Ok::<_, Error>(Value::new(to_rational(part)?, log_error));
        powers.push(if number.is_real() {
            part(power.real())?
        } else {
            Value::complex(part(power.real())?, part(power.imag())?)
        });
        power *= &base;
    }
    Ok(powers)
}

fn exact_powers(number: &Value, degree: usize) -> Result<Vec<Value>, Error> {
    let [x, y] = number.parts().map(|part| part.mid);
    let bits = [x.numer(), x.denom(), y.numer(), y.denom()].map(Integer::significant_bits);
    check_spans(
        degree + 1,
        f64::from(bits.into_iter().max().unwrap_or(0)) * degree as f64,
    )?;
    let (mut re, mut im) = (Rational::from(1), Rational::new());
    let mut powers = vec![Value::exact(1)];
    for _ in 0..degree {
        (re, im) = (re.clone() * &x - im.clone() * &y, re * &y + im * &x);
        powers.push(Value::complex(Value::exact(&re), Value::exact(&im)));
    }
    Ok(powers)
}

/// log2(|x| + e).
fn log_reach(number: &Value) -> f64 {
    log2_sum([number.log_modulus(), number.log_radius()].into_iter())
}

/// So many bits that rounding is negligible beside the error of the number, in any degree.
fn working_bits(number: &Value) -> u32 {
    (log_reach(number) - number.log_radius()) as u32 + 64
}

/// log2 Σ |c_k| (|x| + e)^k.
fn log_majorant(polynomial: &[Integer], number: &Value) -> f64 {
    let log_reach = log_reach(number);
    let terms = polynomial.iter().enumerate();
    log2_sum(terms.map(|(k, c)| matrix::log2(c) + k as f64 * log_reach))
}

/// log2 |P| and log2 |P′| at the midpoint, by Horner's rule.
fn log_value_and_slope(polynomial: &[Integer], number: &Value) -> (f64, f64) {
    let point = number.to_complex(working_bits(number));
    let (mut value, mut slope) = (Complex::new(point.prec()), Complex::new(point.prec()));
    for coefficient in polynomial.iter().rev() {
        slope = slope * &point + &value;
        value = value * &point + coefficient;
    }
    let log = |z: Complex| Float::with_val(64, z.abs_ref()).log2().to_f64();
    (log(value), log(slope))
}

/// log2 |P/P′| at the midpoint, which is about the distance to a simple root that is near.
pub(crate) fn newton_distance(polynomial: &[Integer], number: &Value) -> f64 {
    let (value, slope) = log_value_and_slope(polynomial, number);
    if slope.is_finite() {
        value - slope
    } else {
        f64::INFINITY
    }
}

/// Whether the polynomial is proved to have a root within the error of `number`. A small value is
/// not enough: (x − 1)^20 is tiny at 1.001.
pub fn has_root(polynomial: &[Integer], number: &Value) -> bool {
    if number.is_real() {
        let (error, bits) = (number.error(), working_bits(number));
        let noise = log_majorant(polynomial, number) + ROUNDING_BITS - f64::from(bits);
        let sign = |point: Rational| sign_at(polynomial, &point, bits, noise);
        return sign(number.mid.clone() - &error) != sign(error + &number.mid);
    }
    // By Rouché's theorem, P has a root within r of z if |P(z)| + max|P″| r²/2 < |P′(z)| r.
    let (radius, majorant) = (number.log_radius(), log_majorant(polynomial, number));
    let (value, slope) = log_value_and_slope(polynomial, number);
    let curvature =
        majorant + 2.0 * ((polynomial.len() as f64).log2() + radius - log_reach(number));
    let noise = majorant + 2.0 * ROUNDING_BITS - f64::from(working_bits(number));
    log2_sum([value, curvature, noise].into_iter()) + 1e-6 < slope + radius
}

/// The sign of P(`point`). If floats of `bits` bits give a value above 2^`noise`, that settles it.
fn sign_at(polynomial: &[Integer], point: &Rational, bits: u32, noise: f64) -> Ordering {
    let rounded = Float::with_val(bits, point);
    let horner = polynomial.iter().rev();
    let value = horner
        .clone()
        .fold(Float::new(bits), |sum, c| sum * &rounded + c);
    match value.get_exp() {
        Some(exponent) if f64::from(exponent) > noise + 1.0 => {
            value.cmp0().unwrap_or(Ordering::Equal)
        }
        _ => horner
            .fold(Rational::new(), |sum, c| sum * point + c)
            .cmp0(),
    }
}

/// Without zero leading terms or needless factors x, and with a positive leading coefficient.
pub(crate) fn normalised(mut polynomial: Vec<Integer>) -> Vec<Integer> {
    polynomial.truncate(matrix::pivot(&polynomial).map_or(0, |degree| degree + 1));
    let zeros = polynomial.iter().take_while(|c| **c == 0).count();
    // A bare power of x says that the number is zero.
    polynomial.drain(..zeros.min(polynomial.len().saturating_sub(2)));
    if polynomial.last().is_some_and(|leading| *leading < 0) {
        matrix::negate(&mut polynomial);
    }
    polynomial
}

fn as_polynomial(relation: Relation) -> Relation {
    Relation {
        coefficients: normalised(relation.coefficients),
        ..relation
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_root_counts_up_to_the_end_of_the_interval_and_no_further() {
        let (line, unit) = (
            [-1, 1].map(Integer::from),
            Rational::from((1, 10u64.pow(10))),
        );
        let beyond = Rational::from((1, 10u64.pow(19)));
        for (shift, expected) in [(Rational::new(), true), (beyond, false)] {
            let number = Value::within(1 - unit.clone() - shift, &unit).unwrap();
            assert_eq!(has_root(&line, &number), expected);
        }
    }

    #[test]
    fn a_small_value_near_a_complex_root_is_no_root() {
        let part = |mid: f64| Value::within(Rational::try_from(mid).unwrap(), &(1, 1 << 30).into());
        let near_i = |shift| Value::complex(part(shift).unwrap(), part(1.0).unwrap());
        let [simple, repeated] = [&[1, 0, 1][..], &[1, 0, 4, 0, 6, 0, 4, 0, 1]]
            .map(|polynomial| Vec::from_iter(polynomial.iter().map(|&c| Integer::from(c))));
        assert!(has_root(&simple, &near_i(1e-9)) && !has_root(&simple, &near_i(1e-8)));
        assert!(!has_root(&repeated, &near_i(1e-4)));
    }
}
