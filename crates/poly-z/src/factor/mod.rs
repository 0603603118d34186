//! Factoring over Z: factor modulo a small prime, lift, and recombine by lattice reduction.

mod hensel;
mod knapsack;
mod lattice;
mod small;

use malachite::base::num::factorization::traits::Primes;
use malachite::base::num::logic::traits::SignificantBits;

use crate::limits::{Budget, check_size};
use crate::modular::{PrimeField, Residues};
use crate::{LimitError, Polynomial};

/// Word operations allowed for recombining the factors of one polynomial. This only guards against
/// a reduction that does not end.
const RECOMBINATION_WORK: u64 = 10_000_000_000_000;
/// So few modular factors recombine in less time than another prime would take.
const FEW_FACTORS: usize = 12;
const PRIMES_COMPARED: usize = 4;

impl Polynomial {
    /// The irreducible factors of positive degree, each with its multiplicity, by ascending
    /// degree. Each is primitive with a positive leading coefficient, and their product is
    /// [`primitive_part`](Self::primitive_part). A constant, or zero, has none.
    ///
    /// Takes O(d³) word operations modulo a prime, and polynomial time to recombine.
    ///
    /// # Errors
    /// The polynomial is past the [limits](crate::limits) on size or work.
    ///
    /// ```
    /// let product: poly_z::Polynomial = "-2x^5 + 8x^3 - 8x".parse()?;
    /// assert_eq!(product.factor()?, [("x".parse()?, 1), ("x^2 - 2".parse()?, 2)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn factor(&self) -> Result<Vec<(Self, u32)>, LimitError> {
        check_size(self)?;
        let _span = tracing::debug_span!("factor", degree = self.degree()).entered();
        let (mut rest, cyclotomic) = self.primitive_part().remove_cyclotomic_factors();
        let mut factors: Vec<_> = cyclotomic
            .into_iter()
            .map(|(index, multiplicity)| (Self::cyclotomic(index), multiplicity))
            .collect();
        if rest.degree() > 0 {
            let squarefree = rest.div_exact(&rest.gcd(&rest.derivative()));
            for factor in factor_squarefree(squarefree.expect("a gcd divides"))? {
                let multiplicity = rest.remove_factor(&factor);
                factors.push((factor, multiplicity));
            }
        }
        factors.sort_by(|(a, _), (b, _)| (a.degree(), &a.0).cmp(&(b.degree(), &b.0)));
        Ok(factors)
    }
}

fn factor_squarefree(polynomial: Polynomial) -> Result<Vec<Polynomial>, LimitError> {
    let (field, local_factors) = factor_modulo_good_prime(&polynomial);
    if local_factors.len() == 1 {
        return Ok(vec![polynomial]);
    }
    let mut budget = Budget::new(RECOMBINATION_WORK, LimitError::Factoring);
    // Mignotte: a factor, scaled to the leading coefficient of P, has height at most 2^d·L(P).
    // Few are anywhere near that, and few modular factors need few bits to be told apart.
    let spare = polynomial.degree().min(8 * local_factors.len() + 16) as u64;
    let mut bits = polynomial.length().significant_bits() + spare + 40;
    loop {
        budget.spend((polynomial.degree() as u64 * bits / 16).pow(2))?;
        let mut lifted = hensel::lift(&polynomial, field, &local_factors, bits);
        let mut rest = polynomial.clone();
        let small = small::remove_small_factors(&mut rest, &mut lifted);
        let large = match lifted.factors.len() {
            0 => Some(Vec::new()),
            1 => Some(vec![rest]),
            _ => knapsack::recombine(&rest, &lifted, &mut budget)?,
        };
        if let Some(large) = large {
            return Ok([small, large].concat());
        }
        bits *= 2;
    }
}

/// The monic irreducible factors modulo an odd prime that keeps the degree and keeps the
/// polynomial squarefree, and gives few factors.
fn factor_modulo_good_prime(polynomial: &Polynomial) -> (PrimeField, Vec<Residues>) {
    let derivative = polynomial.derivative();
    let splittings = u64::primes().skip(1).filter_map(|prime| {
        let field = PrimeField { prime };
        let reduced = field.reduce(polynomial);
        let good = reduced.len() > polynomial.degree()
            && field.gcd(reduced.clone(), field.reduce(&derivative)).len() == 1;
        good.then(|| (field, field.split_by_degree(field.monic(&reduced))))
    });
    let mut compared = Vec::new();
    for (field, parts) in splittings.take(PRIMES_COMPARED) {
        let count: usize = parts
            .iter()
            .map(|(part, degree)| (part.len() - 1) / degree)
            .sum();
        compared.push((count, field, parts));
        if count <= FEW_FACTORS {
            break;
        }
    }
    let best = compared.into_iter().min_by_key(|&(count, ..)| count);
    let (_, field, parts) = best.expect("all but finitely many primes are good");
    let split = |(part, degree)| field.split_equal_degree(part, degree);
    (field, parts.into_iter().flat_map(split).collect())
}
