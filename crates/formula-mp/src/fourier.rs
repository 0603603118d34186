//! Sums of 1/n² over arithmetic progressions, in terms of Clausen's function.
//!
//! A function of n with period q is a combination of the e^(2πikn/q). So its sum against 1/n² is the same
//! combination of the Li₂(e^(2πik/q)) = π²·B₂(k/q) + i·Cl₂(2πk/q).
//!
//! Stored proofs name the coefficients of these formulas, so their forms must stay as they are.

use rug::{Integer, Rational};

use crate::tree::{Constant, Formula, Function};

/// The largest period, and the furthest that the argument of Hurwitz's function is moved.
const MAX_TERMS: u32 = 10_000;

/// `multiple`·π.
fn angle(multiple: Rational) -> Formula {
    Formula::combination([(multiple, Constant::Pi.into())])
}

/// sin(`multiple`·π), written with an angle from 0 to π/2, so that those of a and of 1 − a cancel at sight.
fn sine(multiple: Rational) -> Formula {
    let (rest, half_turns) = multiple.fract_floor(Integer::new());
    let size = angle(rest.clone().min(1u8 - rest)).apply(Function::Sin);
    if half_turns.is_odd() { -size } else { size }
}

/// Each k with 0 < k < q/2, and Cl₂(2πk/q).
fn clausen_values(q: u32) -> impl Iterator<Item = (u32, Formula)> {
    (1..q.div_ceil(2)).map(move |k| (k, angle((2 * k, q).into()).clausen(2)))
}

/// ζ(2, a), unless a is a pole or is too long. For 0 < a < 1 with the denominator q, it is
///
/// ```text
/// π²/(2 sin² πa) + 2q Σ sin(2πka)·Cl₂(2πk/q),  over 0 < k < q/2
/// ```
pub(crate) fn hurwitz(a: &Rational) -> Option<Formula> {
    let q = a.denom().to_u32().filter(|&q| q <= MAX_TERMS)?;
    let shift = (a.clone().ceil() - 1u8).numer().to_i32()?;
    if shift.unsigned_abs() > MAX_TERMS || q == 1 && shift < 0 {
        return None;
    }
    // ζ(2, a + 1) = ζ(2, a) − 1/a².
    let a = a.clone() - shift;
    let term = |n: i32| (a.clone() + n).recip().square();
    let fraction = (shift..0).map(term).sum::<Rational>() - (0..shift).map(term).sum::<Rational>();
    if q == 1 {
        return Some(Formula::zeta(2) + fraction.into());
    }
    let even = Formula::from(Constant::Pi).pow(2) / sine(a.clone()).pow(2) / 2.into();
    let odd =
        clausen_values(q).map(|(k, clausen)| ((2 * q).into(), sine(a.clone() * 2u8 * k) * clausen));
    Some(even + Formula::combination(odd) + fraction.into())
}

/// L(2, χ) for the Kronecker character χ of a fundamental discriminant D, with q = |D|. By Gauss's sum it is
///
/// ```text
/// 2/√q · Σ χ(k)·Cl₂(2πk/q),  over 0 < k < q/2,  if D < 0
/// π²/(q²√q) · Σ χ(k)·k²,     over 0 < k < q,    if D > 1
/// ```
pub(crate) fn dirichlet(discriminant: i32) -> Formula {
    let q = discriminant.unsigned_abs();
    let character = |k: u32| Integer::from(discriminant).kronecker(&k.into());
    let root = Formula::from(Integer::from(q)).apply(Function::Sqrt);
    match discriminant {
        1 => Formula::zeta(2),
        ..=0 => {
            let terms = clausen_values(q).map(|(k, clausen)| ((2 * character(k)).into(), clausen));
            Formula::combination(terms) / root
        }
        _ => {
            let term = |k: u32| Rational::from((k, q)).square() * character(k);
            let multiple: Rational = (1..q).map(term).sum();
            Formula::combination([(multiple, Formula::from(Constant::Pi).pow(2))]) / root
        }
    }
}
