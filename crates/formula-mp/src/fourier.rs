//! Sums of 1/m^n over arithmetic progressions, in terms of polylogarithms at roots of unity.
//!
//! A function of m with period q is a combination of the e^(2πikm/q). So its sum against 1/m^n is the same
//! combination of the Li_n(e^(2πik/q)). At order 2 these are π²·B₂(k/q) + i·Cl₂(2πk/q).
//!
//! Stored proofs name the coefficients of these formulas, so their forms must stay as they are.

use rug::ops::Pow;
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

/// Each k with 0 < k < q/2, and Li_n(e^(2πik/q)).
fn polylog_values(n: i32, q: u32) -> impl Iterator<Item = (u32, Formula)> {
    (1..q.div_ceil(2)).map(move |k| (k, Formula::unity(&(2 * k, q).into()).polylog(n)))
}

/// ζ(n, a), unless a is a pole or is too long. For 0 < a = p/q < 1 and z = e^(2πi/q), it is
///
/// ```text
/// π²/(2 sin² πa) + 2q Σ sin(2πka)·Cl₂(2πk/q)                                   if n = 2
/// q^(n−1)·(ζ(n) + 2 Σ (cos(2πka)·re Li_n(z^k) + sin(2πka)·im Li_n(z^k)))       if n > 2
/// ```
///
/// The sums are over 0 < k < q/2. For an even q, the last bracket also has −Li_n(−1).
pub(crate) fn hurwitz(n: i32, a: &Rational) -> Option<Formula> {
    let q = a.denom().to_u32().filter(|&q| q <= MAX_TERMS)?;
    let shift = (a.clone().ceil() - 1u8).numer().to_i32()?;
    if shift.unsigned_abs() > MAX_TERMS || q == 1 && shift < 0 {
        return None;
    }
    // ζ(n, a + 1) = ζ(n, a) − 1/a^n.
    let a = a.clone() - shift;
    let term = |m: i32| (a.clone() + m).pow(-n);
    let fraction = (shift..0).map(term).sum::<Rational>() - (0..shift).map(term).sum::<Rational>();
    if q == 1 {
        return Some(Formula::zeta(n) + fraction.into());
    }
    if n > 2 {
        let scale = Rational::from(q).pow(n - 1);
        let mut terms = vec![(scale.clone(), Formula::zeta(n))];
        if q.is_multiple_of(2) {
            terms.push((-scale.clone(), Formula::from(-1).polylog(n)));
        }
        for (k, value) in polylog_values(n, q) {
            let multiple = a.clone() * 2u8 * k;
            let cosine = sine(multiple.clone() + Rational::from((1, 2)));
            let term =
                cosine * value.apply(Function::Re) + sine(multiple) * value.apply(Function::Im);
            terms.push((scale.clone() * 2u8, term));
        }
        return Some(Formula::combination(terms) + fraction.into());
    }
    let even = Formula::from(Constant::Pi).pow(2) / sine(a.clone()).pow(2) / 2.into();
    let odd =
        clausen_values(q).map(|(k, clausen)| ((2 * q).into(), sine(a.clone() * 2u8 * k) * clausen));
    Some(even + Formula::combination(odd) + fraction.into())
}

/// L(n, χ) for the Kronecker character χ of a fundamental discriminant D, with q = |D|. By Gauss's sum, at n = 2 it is
///
/// ```text
/// 2/√q · Σ χ(k)·Cl₂(2πk/q),  over 0 < k < q/2,  if D < 0
/// π²/(q²√q) · Σ χ(k)·k²,     over 0 < k < q,    if D > 1
/// ```
///
/// For n > 2 it is the first of these, with im Li_n(e^(2πik/q)) if D < 0, and with the real part if D > 1.
pub(crate) fn dirichlet(discriminant: i32, n: i32) -> Formula {
    let q = discriminant.unsigned_abs();
    let character = |k: u32| Integer::from(discriminant).kronecker(&k.into());
    let root = Formula::from(Integer::from(q)).apply(Function::Sqrt);
    match discriminant {
        1 => Formula::zeta(n),
        _ if n > 2 => {
            let part = if discriminant < 0 {
                Function::Im
            } else {
                Function::Re
            };
            let term = |(k, value): (u32, Formula)| ((2 * character(k)).into(), value.apply(part));
            Formula::combination(polylog_values(n, q).map(term)) / root
        }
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
