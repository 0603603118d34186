//! A lower bound on multiplicative rank, from power residue characters.

use std::collections::BTreeSet;

use malachite::base::num::factorization::traits::IsPrime;
use poly_z::Base;

use crate::CyclotomicProduct;
use crate::modulus::{Modulus, Residue};

/// The order ℓ of the characters is one of the first `ORDERS` primes above `LEAST_ORDER`.
const LEAST_ORDER: u64 = 256;
const ORDERS: u32 = 1024;
/// Far above every index, so that few primes divide some α^j − 1.
const LEAST_PRIME: u64 = 1 << 24;
/// The search ends after this many primes in a row add nothing. While the rank is short, each
/// does so with probability 1/ℓ at most.
const PATIENCE: usize = 3;

/// A proven lower bound on the rank of the multiplicative group that `products` generate.
///
/// A root r of P modulo a prime p ≡ 1 (mod ℓ) gives the character γ ↦ γ(r)^((p − 1)/ℓ), with
/// values in Z/ℓ. The products are positive reals, so their group has no torsion, and the rank
/// of the matrix of characters over F_ℓ is at most its rank. The two are equal unless the group
/// misses an ℓ-th root that the field has, or by a chance of about ℓ^−3. Attempts 0 to 1023 each
/// use a different prime ℓ > 256; later ones repeat them.
///
/// If n products satisfy m independent relations and this returns n − m, they satisfy no others.
///
/// Each unit of rank takes a few root findings modulo p, and a modular power for each index.
///
/// ```
/// use cyclo_norms::{CyclotomicProduct, independent_rank};
///
/// let two = poly_z::Base::new(&"x - 2".parse()?, None)?;
/// // 1/2, 3/4, 7/8 and 63/64.
/// let products = [1, 2, 3, 6].map(|j| CyclotomicProduct::new(0, [(j, 1)]).unwrap());
/// assert_eq!(independent_rank(&two, &products, 0), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn independent_rank(base: &Base, products: &[CyclotomicProduct], attempt: u32) -> usize {
    let _span = tracing::debug_span!("independent_rank", attempt).entered();
    let order = (LEAST_ORDER..)
        .filter(IsPrime::is_prime)
        .nth((attempt % ORDERS) as usize);
    let order = order.expect("the primes do not end");
    let indices: BTreeSet<u32> = products
        .iter()
        .flat_map(CyclotomicProduct::indices)
        .collect();
    let indices = Vec::from_iter(indices);
    let mut echelon = Echelon {
        modulus: Modulus::new(order),
        rows: Vec::new(),
    };
    let mut idle = 0;
    let first = LEAST_PRIME.next_multiple_of(2 * order) + 1;
    for prime in (first as u32..=u32::MAX).step_by(2 * order as usize) {
        if idle == PATIENCE || echelon.rows.len() == products.len() {
            break;
        }
        let roots = base
            .minimal_polynomial()
            .roots_modulo(prime)
            .unwrap_or_default();
        if roots.is_empty() {
            continue;
        }
        let character = Character::new(prime.into(), order);
        let rows = roots
            .iter()
            .filter_map(|&root| character.row(root, &indices, products));
        if let Some(grew) = rows.map(|row| echelon.insert(&row)).reduce(|a, b| a || b) {
            idle = if grew { 0 } else { idle + 1 };
        }
    }
    echelon.rows.len()
}

/// A homomorphism from the units of F_p onto Z/ℓ.
struct Character {
    modulus: Modulus,
    order: u64,
    /// The ℓ-th roots of unity with their logarithms, sorted.
    logarithms: Vec<(Residue, u64)>,
}

impl Character {
    fn new(prime: u64, order: u64) -> Self {
        let modulus = Modulus::new(prime);
        let mut roots = (2..).map(|value| modulus.pow(modulus.residue(value), (prime - 1) / order));
        let generator = roots
            .find(|&root| root != modulus.one)
            .expect("the units are cyclic");
        let powers = std::iter::successors(Some(modulus.one), |&p| Some(modulus.mul(p, generator)));
        let mut logarithms: Vec<_> = powers.zip(0..order).collect();
        logarithms.sort_unstable();
        Self {
            modulus,
            order,
            logarithms,
        }
    }

    /// `None` at 0.
    fn at(&self, value: Residue) -> Option<i128> {
        let root = self
            .modulus
            .pow(value, (self.modulus.prime - 1) / self.order);
        let position = self
            .logarithms
            .binary_search_by_key(&root, |&(root, _)| root)
            .ok()?;
        Some(self.logarithms[position].1.into())
    }

    /// The values at `products` under α ↦ `root`, or `None` if that sends a factor to 0.
    fn row(&self, root: u32, indices: &[u32], products: &[CyclotomicProduct]) -> Option<Vec<u64>> {
        let modulus = self.modulus;
        let root = modulus.residue(root.into());
        let at_root = self.at(root)?;
        let at_binomial = |&j: &u32| self.at(modulus.sub(modulus.pow(root, j.into()), modulus.one));
        let at_binomials: Vec<_> = indices.iter().map(at_binomial).collect::<Option<_>>()?;
        let at_product = |product: &CyclotomicProduct| {
            let terms = product.exponents().iter().map(|&(index, exponent)| {
                at_binomials[indices.partition_point(|&j| j < index)] * i128::from(exponent)
            });
            let sum = at_root * product.cleared_power() + terms.sum::<i128>();
            sum.rem_euclid(self.order.into()) as u64
        };
        Some(products.iter().map(at_product).collect())
    }
}

/// Independent rows over F_ℓ, each with a column where it has 1 and the later rows have 0.
struct Echelon {
    modulus: Modulus,
    rows: Vec<(usize, Vec<Residue>)>,
}

impl Echelon {
    /// Whether `row` raises the rank.
    fn insert(&mut self, row: &[u64]) -> bool {
        let modulus = self.modulus;
        let mut row: Vec<_> = row.iter().map(|&value| modulus.residue(value)).collect();
        for (column, pivot) in &self.rows {
            let multiple = row[*column];
            for (target, &entry) in row.iter_mut().zip(pivot) {
                *target = modulus.sub(*target, modulus.mul(multiple, entry));
            }
        }
        let Some(column) = row.iter().position(|&entry| entry != Residue::ZERO) else {
            return false;
        };
        let inverse = modulus.invert(row[column]);
        self.rows.push((
            column,
            row.iter()
                .map(|&entry| modulus.mul(entry, inverse))
                .collect(),
        ));
        true
    }
}
