//! Functional equations over Q(T, s). Each is tested once, and then gives one over F(T) for each value of s.
//!
//! Putting in a value for s is a homomorphism on the products of the factors, as long as none of these
//! becomes 0. So f + (1 − f) stays 1, and the symbol stays zero.

use polylog_mp::rug::ops::Pow;

use super::*;
use crate::limits::MAX_PROOF_WEIGHT;
use crate::proof::RationalEquation;

/// A polynomial q, in which `q[i][k]` is the coefficient of T^i·s^k.
type Bivariate = Vec<Vec<i64>>;

/// A rational equation that has passed the test.
pub(in crate::proof) struct Family<'b> {
    pub order: u32,
    factors: &'b [Bivariate],
    terms: Terms<'b>,
}

impl<'b> Family<'b> {
    /// Checks that each f and 1 − f add up to 1, and that the symbol is zero. Only ±1 is left out of it.
    pub(in crate::proof) fn new(
        equation: &'b RationalEquation,
        arithmetic: &Arithmetic<'_>,
    ) -> Result<Self, ProofError> {
        let RationalEquation { order, factors, .. } = equation;
        require(
            (2..=MAX_PROOF_WEIGHT).contains(order),
            "a functional equation has no such order",
        )?;
        let is_zero = |factor: &Bivariate| factor.iter().flatten().all(|&c| c == 0);
        require(!factors.iter().any(is_zero), "a factor is 0")?;
        for (_, f, complement) in &equation.terms {
            require(
                add_up_to_one(factors, [f, complement], arithmetic)?,
                NO_COMPLEMENT,
            )?;
        }
        let counts = Vec::from_iter(factors.iter().map(|q| *q != [[1]] && *q != [[-1]]));
        let terms = with_zero_symbol(&equation.terms, *order, &counts, arithmetic)?;
        Ok(Self {
            order: *order,
            factors,
            terms,
        })
    }

    /// The functional equation in T at this value of the parameter.
    pub(in crate::proof) fn at<'a>(
        &self,
        s: &FieldElement<'a>,
        arithmetic: &'b Arithmetic<'a>,
    ) -> Result<Functional<'a, 'b>, ProofError> {
        let mut factors = Vec::new();
        for factor in self.factors {
            arithmetic.spend(LEAST_WORK * factor.len() as u64)?;
            let mut coefficients = Vec::new();
            for in_s in factor {
                let mut value = arithmetic.field.integer(0);
                for &c in in_s.iter().rev() {
                    value = &arithmetic.product(&value, s)? + &arithmetic.field.integer(c);
                }
                coefficients.push(value);
            }
            while coefficients.pop_if(|leading| leading.is_zero()).is_some() {}
            require(
                !coefficients.is_empty(),
                "a functional equation degenerates at its parameter",
            )?;
            factors.push(coefficients);
        }
        Ok(Functional::of(factors, self.terms.clone(), arithmetic))
    }
}

/// Whether two products of powers a/b and p/q add up to 1, by Kronecker's substitution.
///
/// Let ‖·‖ be the sum of the sizes of the coefficients. Those of aq + pb − bq are at most 3‖a‖‖b‖‖p‖‖q‖, which is
/// below 2^B, and its degree in T is below D. So it is 0 if its value at T = 2^B and s = 2^(BD) is.
fn add_up_to_one(
    factors: &[Bivariate],
    functions: [&Powers; 2],
    arithmetic: &Arithmetic<'_>,
) -> Result<bool, ProofError> {
    let (mut bits, mut in_t, mut in_s, mut entries) = (2u64, 1u64, 1u64, 0);
    for &(position, exponent) in functions.into_iter().flatten() {
        let factor = factors.get(position).ok_or(NO_FACTOR)?;
        let length = factor.iter().map(|row| 1 + row.len() as u64).sum::<u64>();
        arithmetic.spend(LEAST_WORK * length)?;
        let norm: u128 = factor
            .iter()
            .flatten()
            .map(|c| u128::from(c.unsigned_abs()))
            .sum();
        let longest = factor.iter().map(Vec::len).max().unwrap_or(1);
        let power = u64::from(exponent.unsigned_abs().max(1));
        bits = bits.saturating_add(power * u64::from(norm.ilog2() + 1));
        in_t = in_t.saturating_add(power * (factor.len() as u64 - 1));
        in_s = in_s.saturating_add(power * (longest as u64 - 1));
        entries += length;
    }
    // No number below is longer than this. The limit on work keeps it below 2^16 words.
    let words = bits.saturating_mul(in_t).saturating_mul(in_s) / 64 + 1;
    arithmetic.spend(words.saturating_mul(words + entries))?;

    let (t_shift, s_shift) = (bits as u32, (bits * in_t) as u32);
    let value = |factor: &Bivariate| {
        let row = |row: &Vec<i64>| {
            row.iter()
                .rev()
                .fold(Integer::new(), |sum, c| (sum << s_shift) + c)
        };
        factor
            .iter()
            .rev()
            .fold(Integer::new(), |sum, one| (sum << t_shift) + row(one))
    };
    let [[a, b], [p, q]] = functions.map(|powers| {
        let mut sides = [Integer::from(1), Integer::from(1)];
        for &(position, exponent) in powers {
            sides[usize::from(exponent < 0)] *=
                value(&factors[position]).pow(exponent.unsigned_abs());
        }
        sides
    });
    Ok(a * &q + p * &b == b * q)
}
