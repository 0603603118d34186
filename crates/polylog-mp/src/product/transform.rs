//! Number-theoretic transforms modulo four primes at once. Bounds are in units of the prime.

use once_cell::race::OnceBox;
use simd_lanes::Lanes;

use super::moduli::{Moduli, NON_SQUARES, PRIMES, Residues, each, power, splat};

/// Up to this length a transform goes level by level, within the first cache.
const LEAF: usize = 256;

/// Node j of any length 2m holds a polynomial modulo t^2m − w_j², and splits into the nodes 2j and
/// 2j + 1, modulo t^m ∓ w_j. These are the w_j and their inverses.
pub(super) struct Roots([Vec<Residues>; 2]);

impl Roots {
    /// For transforms of up to `length` terms. Each table is kept, and serves shorter ones too.
    #[inline(always)]
    pub(super) fn shared(moduli: Moduli<impl Lanes>, length: usize) -> &'static Self {
        static TABLES: [OnceBox<Roots>; usize::BITS as usize] = [const { OnceBox::new() }; _];
        let count = length.next_power_of_two() / 2;
        let long_enough = &TABLES[count.max(1).ilog2() as usize..];
        if let Some(roots) = long_enough.iter().find_map(OnceBox::get) {
            return roots;
        }
        let roots = Self([table(moduli, count, false), table(moduli, count, true)]);
        long_enough[0].get_or_init(|| Box::new(roots))
    }

    /// Evaluates a polynomial with coefficients within 1 at as many points as `data` is long, with
    /// values within 2.1. That is 2^a or 2^a + 2^b points, with b ≥ 2, which wastes less than powers of two alone.
    #[inline(always)]
    pub(super) fn forward(&self, moduli: Moduli<impl Lanes>, data: &mut [Residues]) {
        let length = 1 << data.len().ilog2();
        let (main, rest) = data.split_at_mut(length);
        if !rest.is_empty() {
            // The main part is taken modulo t^length − 1, and the rest modulo a factor of t^length + 1.
            let node = length / rest.len();
            let folded = self.fold(moduli, main, rest.len());
            for ((main, rest), folded) in main.iter_mut().zip(&mut *rest).zip(&folded) {
                (*main, *rest) = (
                    moduli.add(*main, *rest),
                    moduli.reduce(moduli.sub(*folded, *rest)),
                );
            }
            descend(moduli, rest, node, &self.0[0]);
        }
        descend(moduli, main, 0, &self.0[0]);
    }

    /// The inverse, from values within 1, times the largest power of two in the length. The
    /// coefficients are within 2.
    #[inline(always)]
    pub(super) fn backward(&self, moduli: Moduli<impl Lanes>, data: &mut [Residues]) {
        let length = 1 << data.len().ilog2();
        let (main, rest) = data.split_at_mut(length);
        ascend(moduli, main, 0, &self.0[1]);
        if !rest.is_empty() {
            let node = length / rest.len();
            ascend(moduli, rest, node, &self.0[1]);
            let (scale, half) = (splat(node as f64), each(|i| -((PRIMES[i] / 2) as f64)));
            let folded = self.fold(moduli, main, rest.len());
            for ((main, rest), &folded) in main.iter_mut().zip(rest).zip(&folded) {
                *rest = moduli.times(moduli.sub(folded, moduli.times(*rest, scale)), half);
                *main = moduli.sub(*main, *rest);
            }
        }
    }

    /// A polynomial modulo the factor of t^length + 1 with this `degree`, within 1.7.
    #[inline(always)]
    fn fold(
        &self,
        moduli: Moduli<impl Lanes>,
        polynomial: &[Residues],
        degree: usize,
    ) -> Vec<Residues> {
        let root = self.0[0][polynomial.len() / degree / 2];
        let (lower, top) = polynomial.split_at(polynomial.len() - degree);
        let mut sums = top.to_vec();
        for part in lower.rchunks_exact(degree) {
            for (sum, &x) in sums.iter_mut().zip(part) {
                *sum = moduli.add(moduli.times(*sum, root), x);
            }
        }
        sums
    }
}

#[inline(always)]
fn table(moduli: Moduli<impl Lanes>, count: usize, is_inverse: bool) -> Vec<Residues> {
    let mut roots = vec![splat(1.0)];
    while roots.len() < count {
        let root = each(|i| {
            let exponent = (PRIMES[i] - 1) / (4 * roots.len() as u64);
            power(
                i,
                NON_SQUARES[i],
                if is_inverse {
                    PRIMES[i] - 1 - exponent
                } else {
                    exponent
                },
            )
        });
        for j in 0..roots.len() {
            roots.push(moduli.reduce(moduli.times(roots[j], root)));
        }
    }
    roots
}

/// Runs `$body` on the four quarters of each part of `$data` of `$length`, with the number of its node.
macro_rules! quarters {
    ($data:expr, $length:expr, $first:expr, $roots:expr, |$w:ident, [$a:ident, $b:ident, $c:ident, $d:ident]| $body:block) => {
        let parents = $roots[$first..].iter().zip($roots[2 * $first..].as_chunks::<2>().0);
        for (part, (&parent, &[left, right])) in $data.chunks_exact_mut($length).zip(parents) {
            let $w = [parent, left, right];
            let (front, back) = part.split_at_mut($length / 2);
            let ((first, second), (third, fourth)) = (front.split_at_mut($length / 4), back.split_at_mut($length / 4));
            for ((($a, $b), $c), $d) in first.iter_mut().zip(second).zip(third).zip(fourth) $body
        }
    };
}

/// Two levels, for consecutive nodes of `length` from the `first` on. Residues stay within 2.1.
#[inline(always)]
fn split_twice(
    moduli: Moduli<impl Lanes>,
    data: &mut [Residues],
    length: usize,
    first: usize,
    roots: &[Residues],
) {
    quarters!(data, length, first, roots, |w, [a, b, c, d]| {
        let (even, odd) = (
            moduli.split(moduli.reduce(*a), *c, w[0]),
            moduli.split(*b, *d, w[0]),
        );
        ((*a, *b), (*c, *d)) = (
            moduli.split(even.0, odd.0, w[1]),
            moduli.split(even.1, odd.1, w[2]),
        );
    });
}

/// The inverse, times 4. Residues stay within 1.
#[inline(always)]
fn join_twice(
    moduli: Moduli<impl Lanes>,
    data: &mut [Residues],
    length: usize,
    first: usize,
    roots: &[Residues],
) {
    quarters!(data, length, first, roots, |w, [a, b, c, d]| {
        let (left, right) = (moduli.join(*a, *b, w[1]), moduli.join(*c, *d, w[2]));
        let (even, odd) = (
            moduli.join(left.0, right.0, w[0]),
            moduli.join(left.1, right.1, w[0]),
        );
        (*a, *b, *c, *d) = (moduli.reduce(even.0), moduli.reduce(odd.0), even.1, odd.1);
    });
}

/// A recursion cannot be inlined, so each step enters the instructions anew.
fn descend(moduli: Moduli<impl Lanes>, data: &mut [Residues], node: usize, roots: &[Residues]) {
    moduli.0.enter(
        #[inline(always)]
        || descend_once(moduli, data, node, roots),
    );
}

#[inline(always)]
fn descend_once(
    moduli: Moduli<impl Lanes>,
    data: &mut [Residues],
    node: usize,
    roots: &[Residues],
) {
    let length = data.len();
    if length <= LEAF && length.ilog2().is_multiple_of(2) {
        for level in (1..length.ilog2() / 2).rev() {
            split_twice(
                moduli,
                data,
                4 << (2 * level),
                node * (length >> (2 * level + 2)),
                roots,
            );
        }
        return split_twice(moduli, data, 4, node * length / 4, roots);
    }
    let parts = if length.ilog2() % 2 == 1 {
        let (front, back) = data.split_at_mut(length / 2);
        for (x, y) in front.iter_mut().zip(back) {
            (*x, *y) = moduli.split(moduli.reduce(*x), *y, roots[node]);
        }
        2
    } else {
        split_twice(moduli, data, length, node, roots);
        4
    };
    for (i, part) in data.chunks_exact_mut(length / parts).enumerate() {
        descend(moduli, part, node * parts + i, roots);
    }
}

fn ascend(moduli: Moduli<impl Lanes>, data: &mut [Residues], node: usize, roots: &[Residues]) {
    moduli.0.enter(
        #[inline(always)]
        || ascend_once(moduli, data, node, roots),
    );
}

#[inline(always)]
fn ascend_once(moduli: Moduli<impl Lanes>, data: &mut [Residues], node: usize, roots: &[Residues]) {
    let length = data.len();
    if length <= LEAF && length.ilog2().is_multiple_of(2) {
        join_twice(moduli, data, 4, node * length / 4, roots);
        for level in 1..length.ilog2() / 2 {
            join_twice(
                moduli,
                data,
                4 << (2 * level),
                node * (length >> (2 * level + 2)),
                roots,
            );
        }
        return;
    }
    let parts = if length.ilog2() % 2 == 1 { 2 } else { 4 };
    for (i, part) in data.chunks_exact_mut(length / parts).enumerate() {
        ascend(moduli, part, node * parts + i, roots);
    }
    if parts == 4 {
        return join_twice(moduli, data, length, node, roots);
    }
    let (front, back) = data.split_at_mut(length / 2);
    for (x, y) in front.iter_mut().zip(back) {
        let (sum, difference) = moduli.join(*x, *y, roots[node]);
        (*x, *y) = (moduli.reduce(sum), difference);
    }
}
