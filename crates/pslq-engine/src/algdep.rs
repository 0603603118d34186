//! The minimal polynomial of a number.

use crate::matrix::{self, log2_sum};
use crate::search::check_dimension;
use crate::value::check_span;
use crate::{Error, Outcome, Relation, Search, Value};
use rug::{Float, Integer};

impl Search<'_> {
    /// Looks for the minimal polynomial of `number`, of at most the given degree.
    ///
    /// The coefficients start with the constant term and end with the positive leading one. The
    /// polynomial is proved to have a root within the error of `number`, and the search goes on in
    /// lower degrees until the digits show no factor of it with that root. A bound applies to all
    /// polynomials up to `degree`.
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
            let line = [Value::exact(1), number.clone()];
            return Ok(match self.find(&line)? {
                Outcome::Found(relation) => Outcome::Found(normalised(relation)),
                none => none,
            });
        }
        let powers = powers(number, degree)?;
        let confirm = |polynomial: &[Integer]| changes_sign(polynomial, number);
        let mut best = match self.find_confirmed(&powers, &confirm)? {
            Outcome::Found(relation) => normalised(relation),
            none => return Ok(none),
        };
        while best.coefficients.len() > 2 {
            let degree = best.coefficients.len() - 1;
            // Mignotte's bound on the norm of a factor.
            self.max_norm = Some((best.norm_squared().sqrt() + 1) << degree);
            match self.find_confirmed(&powers[..degree], &confirm)? {
                Outcome::Found(relation) => best = normalised(relation),
                Outcome::None(_) => break,
            }
        }
        Ok(Outcome::Found(best))
    }
}

/// 1, x, …, x^degree. The error of x^k is at most k e (|x| + e)^(k−1), and its rounding.
fn powers(number: &Value, degree: usize) -> Result<Vec<Value>, Error> {
    let log_reach = log2_sum([number.log_size(), number.log_error].into_iter());
    let good_bits = log_reach - number.log_error;
    check_span(good_bits + log_reach.abs() * degree as f64)?;
    let base = Float::with_val(good_bits as u32 + 64, &number.mid);
    let mut power = base.clone();
    let mut powers = vec![Value::exact(1)];
    for k in 1..=degree {
        let log_error = (k as f64).log2() + number.log_error + (k - 1) as f64 * log_reach + 1e-6;
        powers.push(Value {
            log_error,
            ..Value::from_float(&power)?
        });
        power *= &base;
    }
    Ok(powers)
}

/// Whether the polynomial has a root within the error of `number`, by its exact signs at both
/// ends. A small value is not enough: (x − 1)^20 is tiny at 1.001.
fn changes_sign(polynomial: &[Integer], number: &Value) -> bool {
    // The interval, rounded outwards to multiples of 2^−shift.
    let shift = (20.0 - number.log_error).max(0.0).ceil();
    let centre = number.scaled(&Integer::from(1), shift as isize);
    let whole = (number.log_error + shift - 20.0).floor();
    let radius =
        Integer::from((number.log_error + shift - whole).exp2() as u64 + 2) << whole as isize;
    let sign = |point: Integer| {
        let mut sum = Integer::new();
        for (k, coefficient) in polynomial.iter().rev().enumerate() {
            sum = sum * &point + Integer::from(coefficient << (k * shift as usize));
        }
        sum.cmp0()
    };
    let (below, above) = rayon::join(
        || sign(centre.clone() - &radius),
        || sign(centre.clone() + &radius),
    );
    below != above
}

/// Without zero leading terms or needless factors x, and with a positive leading coefficient.
fn normalised(mut relation: Relation) -> Relation {
    let polynomial = &mut relation.coefficients;
    polynomial.truncate(matrix::pivot(polynomial).map_or(0, |degree| degree + 1));
    let zeros = polynomial.iter().take_while(|c| **c == 0).count();
    // A bare power of x says that the number is zero.
    polynomial.drain(..zeros.min(polynomial.len().saturating_sub(2)));
    if polynomial.last().is_some_and(|leading| *leading < 0) {
        matrix::negate(polynomial);
    }
    relation
}
