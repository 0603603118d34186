//! Integer vectors that come within a tolerance, whatever their evidence.

use crate::Error;
use crate::lattice::Region;
use crate::matrix::{self, log2};
use crate::reduction::Lattice;
use crate::search::check_dimension;
use crate::value::check_spans;
use rug::{Integer, Rational};
use work_observer::Observer;

/// A short vector m with |Σ m_i x_i| ≤ `tolerance` · ‖x‖, as mpmath's `pslq` seeks one: the first to
/// show as the lattice is refined. Its first nonzero entry is positive. It is no finding, since any
/// numbers have such a vector. With a `height`, no entry is larger, and `None` means that there is
/// no such vector. After each step, `observer` may cancel.
///
/// ```
/// let numbers = [(-1).into(), (314159265, 100000000).into()];
/// let found = pslq_engine::within_tolerance(&numbers, &(1, 100).into(), None, &())?;
/// assert_eq!(found.unwrap(), [22, 7]);
/// # Ok::<(), pslq_engine::Error>(())
/// ```
///
/// # Errors
/// Fewer than two numbers or more than [`MAX_DIMENSION`](crate::MAX_DIMENSION), a tolerance that is not positive
/// or has more than [`MAX_DIGITS`](crate::MAX_DIGITS) places, [`Error::TooManyVectors`] and [`Error::Cancelled`].
pub fn within_tolerance(
    numbers: &[Rational],
    tolerance: &Rational,
    height: Option<&Integer>,
    observer: &dyn Observer,
) -> Result<Option<Vec<Integer>>, Error> {
    let n = numbers.len();
    check_dimension(n)?;
    if *tolerance <= 0 {
        return Err(Error::Tolerance);
    }
    check_spans(n, log2(tolerance.denom()) - log2(tolerance.numer()))?;
    if height.is_some_and(|height| *height < 1) {
        return Ok(None);
    }
    let fineness = tolerance.denom().clone() / tolerance.numer();
    // The rows are first read where the largest number counts with this factor. Rounding the numbers
    // so many bits below it moves no sum by a noticeable share of the tolerance.
    let spare_bits = fineness.significant_bits() as usize + 5 * n + 64;
    let first_scale = (fineness >> n).max(1.into());
    let first_level = i64::from(first_scale.significant_bits());
    let column = as_integers(numbers, &(first_scale << spare_bits));
    let allowed = (tolerance.clone().square() * matrix::dot(&column, &column)).floor();
    let allowed = allowed.into_numer_denom().0.sqrt();
    // Rounding moves a sum by less than Σ |m_i|, and the norm by less than n.
    let rounding = |height: Integer| (tolerance.clone().ceil().numer() + height) * n;
    let is_close = |m: &[Integer], sum: &Integer| {
        let excess = sum.clone().abs() - &allowed;
        match excess.cmp_abs(&rounding(matrix::height(m))).is_gt() {
            true => excess < 0,
            false => is_within(m, numbers, tolerance),
        }
    };
    let everywhere = Vec::from_iter(0..n);
    let region = height.map(|height| Region {
        height,
        log_sum: log2(&(rounding(height.clone()) + &allowed)),
        needed: &everywhere,
        accept: &is_close,
    });
    let exponent = -first_level - spare_bits as i64;
    let mut lattice = Lattice::knapsack(column, exponent);
    let last_level = region
        .as_ref()
        .map_or(i64::MAX, |region| region.balance() - exponent);
    let mut level = first_level;
    // The sums fall as the level rises, since the lengths grow only as its n-th root.
    loop {
        lattice.reduce_up_to(level.min(last_level), observer)?;
        let close = lattice
            .rows
            .iter()
            .filter(|row| is_close(&row[..n], &row[n]));
        let best = close.map(|row| &row[..n]).min_by_key(|m| matrix::height(m));
        if let Some(best) = best.filter(|m| height.is_none_or(|most| matrix::height(m) <= *most)) {
            let mut best = best.to_vec();
            matrix::make_first_positive(&mut best);
            return Ok(Some(best));
        }
        if let Some(region) = region.as_ref().filter(|_| level >= last_level) {
            return region.find(&lattice, observer);
        }
        level += (n as i64 - 1).max(level / (4 * n as i64));
    }
}

/// The test itself, without rounding.
fn is_within(m: &[Integer], numbers: &[Rational], tolerance: &Rational) -> bool {
    let sum: Rational = numbers.iter().zip(m).map(|(x, m)| x.clone() * m).sum();
    let square: Rational = numbers.iter().map(|x| x.clone().square()).sum();
    sum.square() <= tolerance.clone().square() * square
}

/// The numbers, scaled so that the largest is `unit`, and rounded.
fn as_integers(numbers: &[Rational], unit: &Integer) -> Vec<Integer> {
    let largest = numbers.iter().map(|x| x.clone().abs()).max();
    let factor = Rational::from(unit) / largest.filter(|x| *x != 0).unwrap_or(1.into());
    let rounded = |x: &Rational| (x.clone() * &factor).round().into_numer_denom().0;
    numbers.iter().map(rounded).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng, rngs::SmallRng};

    fn random_numbers(n: usize, rng: &mut SmallRng) -> Vec<Rational> {
        let mut long = || (0..20).fold(Integer::new(), |x, _| (x << 64) + rng.random::<u64>());
        (0..n).map(|_| Rational::from(long()) >> 1280).collect()
    }

    fn find(numbers: &[Rational], tolerance: &Rational) -> Result<Vec<Integer>, Error> {
        within_tolerance(numbers, tolerance, None, &()).map(Option::unwrap)
    }

    #[test]
    fn any_numbers_have_a_short_vector_within_the_tolerance() {
        let mut rng = SmallRng::seed_from_u64(1);
        for (n, bits) in [(2, 0), (2, 600), (3, 50), (9, 100), (40, 400)] {
            let numbers = random_numbers(n, &mut rng);
            let tolerance = Rational::from((3, 7)) >> bits;
            let found = find(&numbers, &tolerance).unwrap();
            let sum: Rational = numbers.iter().zip(&found).map(|(x, m)| x.clone() * m).sum();
            let square: Rational = numbers.iter().map(|x| x.clone().square()).sum();
            assert!(sum.square() <= tolerance.square() * square);
            // By Dirichlet's principle, some such vector has entries of bits/(n − 1) bits.
            let height = found.iter().map(Integer::significant_bits).max().unwrap();
            assert!((1..=bits / (n as u32 - 1) + 4).contains(&height));
        }
    }

    #[test]
    fn a_relation_among_many_numbers_is_the_first_to_show() {
        let mut rng = SmallRng::seed_from_u64(2);
        let mut numbers = random_numbers(109, &mut rng);
        let mut planted = Vec::from_iter((0..109).map(|_| rng.random_range(1..9)));
        let terms = numbers.iter().zip(&planted).map(|(x, m)| x.clone() * m);
        numbers.push(terms.sum());
        planted.push(-1);
        let tolerance = Rational::from(1) >> 1000;
        assert_eq!(find(&numbers, &tolerance).unwrap(), planted);
        let cancelled = within_tolerance(
            &numbers,
            &tolerance,
            None,
            &std::sync::atomic::AtomicBool::new(true),
        );
        assert_eq!(cancelled, Err(work_observer::Cancelled.into()));
    }

    #[test]
    fn zeros_are_relations_and_no_tolerance() {
        let zero = Rational::new;
        let found = find(&[1.into(), zero()], &(1, 10).into());
        assert_eq!(found.unwrap(), [0, 1]);
        assert_eq!(find(&[zero(), zero()], &(1, 10).into()).unwrap(), [1, 0]);
        let refused = find(&[1.into(), 2.into()], &zero());
        assert_eq!(refused, Err(Error::Tolerance));
    }
}
