//! Naming points by their residues modulo two prime ideals of degree 1.
//!
//! Two points share a name with a chance of about 2^−64, or 2^−32 if both are their own images under the mirror. A certificate that rested on such an accident
//! would fail the exact check.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{Mod, ModInverse};
use malachite::base::num::conversion::traits::WrappingFrom;
use malachite::base::num::factorization::traits::IsPrime;
use poly_z::{FieldElement, Polynomial};

use super::forms::{Forms, Point};

/// A point's residues, each with its prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name([(u32, u32); 2]);

impl Name {
    /// That of x, for two primes of 32 bits at which the field's polynomial has a root, and which `is_usable`
    /// accepts. Each `attempt` has others.
    pub(super) fn of_generator(
        polynomial: &Polynomial,
        attempt: u32,
        is_usable: impl Fn(&Self) -> bool,
    ) -> Self {
        let with_root = |prime: u32| Some((*polynomial.roots_modulo(prime)?.first()?, prime));
        let ideals = (3..=u32::MAX - (attempt % 1024) * (1 << 16))
            .rev()
            .filter(u32::is_prime)
            .filter_map(with_root);
        let mut ideals = ideals.filter(|&ideal| is_usable(&Self([ideal; 2])));
        Self([(); 2].map(|()| {
            ideals
                .next()
                .expect("primes of degree 1 have a positive density")
        }))
    }

    /// The name of x at the first of these ideals and at its image under x → 1/x, which then exchanges the residues of
    /// every name.
    pub(super) fn mirrored(&self) -> Self {
        Self([self.0[0], self.reciprocal().0[0]])
    }

    fn is_mirrored(&self) -> bool {
        self.0[0].1 == self.0[1].1
    }

    /// The residues of `z`, if this is the name of x. They are 0 where it has a pole.
    pub fn residues_of(&self, z: &FieldElement<'_>) -> Self {
        let value = |polynomial: &Polynomial| {
            self.map(|x, p| {
                let modulus = Integer::from(p);
                let step =
                    |sum, c: &Integer| (sum * x + u64::wrapping_from(&c.mod_op(&modulus))) % p;
                polynomial.coefficients().iter().rev().fold(0, step)
            })
        };
        let below = value(&Polynomial::monomial(z.denominator().clone(), 0));
        value(z.numerator()).times(&below.reciprocal())
    }

    /// The name of `z`, if this is that of x. `None` if it looks like 0, 1 or ∞.
    pub(super) fn of(&self, z: &FieldElement<'_>) -> Option<Self> {
        Some(self.residues_of(z)).filter(Self::is_point)
    }

    /// Σ multiples\[k\]·names\[k\].
    pub(super) fn combination(multiples: &[i64], names: &[Self]) -> Self {
        let residue = |k: usize| {
            let prime = names[0].0[k].1;
            let term = |(c, name): (&i64, &Self)| i128::from(*c) * i128::from(name.0[k].0);
            let sum: i128 = multiples.iter().zip(names).map(term).sum();
            (sum.rem_euclid(prime.into()) as u32, prime)
        };
        Self([0, 1].map(residue))
    }

    /// The residues of an integer at the same primes.
    #[inline]
    pub fn integer(&self, n: i64) -> Self {
        self.map(|_, p| n.rem_euclid(p as i64) as u64)
    }

    /// The sum.
    #[inline]
    pub fn plus(&self, other: &Self) -> Self {
        let sum = |k: usize| {
            let ((a, prime), (b, _)) = (self.0[k], other.0[k]);
            (a.checked_sub(prime - b).unwrap_or_else(|| a + b), prime)
        };
        Self([0, 1].map(sum))
    }

    /// Both residues in one word.
    #[inline]
    pub fn key(&self) -> u64 {
        u64::from(self.0[0].0) << 32 | u64::from(self.0[1].0)
    }

    pub(super) fn is_point(&self) -> bool {
        self.0.iter().all(|&(residue, _)| residue > 1)
    }

    pub(super) fn orbit(&self) -> Orbit {
        Orbit::of(&self.forms())
    }

    /// The orbit of each of some points, with one division for all of them.
    pub(super) fn orbits(points: &[Self]) -> Vec<Orbit> {
        let Some(first) = points.first() else {
            return Vec::new();
        };
        let both = |z: &Self| z.times(&z.complement());
        let mut products = vec![first.map(|_, _| 1)];
        for z in points {
            products.push(products[products.len() - 1].times(&both(z)));
        }
        let mut reciprocal = products[points.len()].reciprocal();
        let mut orbits = Vec::from_iter(points.iter().zip(&products).rev().map(|(z, before)| {
            let orbit = Orbit::of(&z.forms_with(&reciprocal.times(before)));
            reciprocal = reciprocal.times(&both(z));
            orbit
        }));
        orbits.reverse();
        orbits
    }

    fn map(&self, change: impl Fn(u64, u64) -> u64) -> Self {
        Self(
            self.0
                .map(|(residue, prime)| (change(residue.into(), prime.into()) as u32, prime)),
        )
    }
}

/// A number for an orbit, and the sign of a point in it. That is 0 in an orbit that is its own negative, as that of 1/2 is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Orbit {
    pub key: u64,
    pub sign: i8,
}

impl Orbit {
    pub(super) fn of(forms: &Forms<Name>) -> Self {
        let keys = forms.map(|form| form.key());
        let least = |keys: &[u64]| keys[0].min(keys[1]).min(keys[2]);
        let (mut even, mut odd) = (least(&keys[..3]), least(&keys[3..]));
        if forms[0].is_mirrored() {
            let images = keys.map(|key| key.rotate_left(32));
            (even, odd) = (even.min(least(&images[3..])), odd.min(least(&images[..3])));
        }
        Self {
            key: even.min(odd),
            sign: odd.cmp(&even) as i8,
        }
    }

    /// The same for a point whose sign, beside this one's, is `sign`.
    pub(super) fn times(self, sign: i8) -> Self {
        let sign = self.sign * sign;
        Self { sign, ..self }
    }
}

impl Point for Name {
    fn complement(&self) -> Self {
        self.map(|z, p| if z <= 1 { 1 - z } else { p + 1 - z })
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        let product = |k: usize| {
            let ((a, prime), (b, _)) = (self.0[k], other.0[k]);
            (
                (u64::from(a) * u64::from(b) % u64::from(prime)) as u32,
                prime,
            )
        };
        Self([0, 1].map(product))
    }

    /// That of 0 is 0.
    fn reciprocal(&self) -> Self {
        self.map(|z, p| {
            if z == 0 {
                0
            } else {
                (z as u32).mod_inverse(p as u32).unwrap_or(0).into()
            }
        })
    }
}
