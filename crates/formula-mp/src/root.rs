//! One root of an integer polynomial, singled out by a number near it.

use poly_z::{ComplexRoot, Polynomial};
use polylog_mp::Ball;
use rug::ops::Pow;
use rug::{Float, Rational};

use crate::convert::fraction;
use crate::error::Error;
use crate::location::Location;
use crate::memo::{Memo, remembered};
use crate::tree::{Constant, Formula, Node, Root};

/// Roots are first located to this many places, and then to four times as many, again and again.
const FIRST_PLACES: usize = 30;
/// Roots whose distances agree to this many places count as equally near.
const TIE_PLACES: usize = 400;
/// A root counts as isolated if the others are this many units of its last place away, times the
/// degree. Soundness needs 2 more than the reach in `location.rs`; the rest makes Newton's method converge at once.
const ISOLATION: u32 = 1000;
/// The number that picks a root has at most this many bits before its point, which any decimal fits.
const MAX_NEAR_BITS: i32 = 1 << 23;
/// All the roots of a polynomial take room as the square of its degree, so only up to this are they kept.
const MOST_KEPT_DEGREE: usize = 64;

fn refusal(cause: impl ToString) -> Error {
    Error::Root(cause.to_string())
}

fn parts(root: &ComplexRoot) -> [Rational; 2] {
    [fraction(&root.re()), fraction(&root.im())]
}

/// The midpoint as a fraction, to well beyond `places` places. In full it may have 10^9 bits.
fn to_places(part: &Ball, places: usize) -> Result<Rational, Error> {
    if part.mid().get_exp() > Some(MAX_NEAR_BITS) {
        return Err(refusal(
            "the number that picks a root is too large: the limit is 2^(2^23)",
        ));
    }
    let bits = 4 * places as u32;
    let scaled = (part.mid().clone() << bits).to_integer();
    Ok(Rational::from(scaled.unwrap_or_default()) >> bits)
}

fn distance(first: &[Rational; 2], second: &[Rational; 2], bits: u32) -> Float {
    let part = |i: usize| Float::with_val(bits, Rational::from(&first[i] - &second[i]));
    part(0).hypot(&part(1))
}

impl Formula {
    /// The root of `polynomial`, real or complex, that is nearest to `near`.
    ///
    /// # Errors
    /// If there is no root, two are equally near, or the polynomial is past the limits of `poly-z`.
    pub fn root(polynomial: &Polynomial, near: &Self) -> Result<Self, Error> {
        Ok(Node::Root(Root::nearest(polynomial, near)?).into())
    }
}

impl Root {
    pub(crate) fn nearest(polynomial: &Polynomial, near: &Formula) -> Result<Self, Error> {
        thread_local!(static NEAREST: Memo<(Polynomial, Formula), Root> = Memo::default());
        let key = (polynomial.clone(), near.clone());
        remembered(&NEAREST, key, || Self::find_nearest(polynomial, near))
    }

    fn find_nearest(polynomial: &Polynomial, near: &Formula) -> Result<Self, Error> {
        let factors = polynomial.factor().map_err(refusal)?;
        let mut places = FIRST_PLACES;
        loop {
            let target = near.enclose_to_places(places as u32 + 1)?;
            let target = [
                to_places(&target.re, places)?,
                to_places(&target.im, places)?,
            ];
            let length = target.iter().map(|part| part.numer().significant_bits());
            let bits = 4 * places as u32 + 1100 + length.sum::<u32>();
            let mut roots = Vec::new();
            for (factor, _) in &factors {
                let located = factor.complex_roots(places).map_err(refusal)?;
                roots.extend(located.iter().enumerate().map(|(position, root)| {
                    let (centre, is_real) = (parts(root), root.imaginary.is_none());
                    let gap = distance(&centre, &target, bits);
                    (gap, factor, is_real.then_some(position), centre)
                }));
            }
            roots.sort_by(|a, b| a.0.total_cmp(&b.0));
            let Some(((gap, minimal, position, centre), others)) = roots.split_first() else {
                return Err(refusal("a constant polynomial has no root"));
            };
            let unit = Rational::from(10).pow(-(places as i32));
            let room = unit.clone() * (ISOLATION * minimal.degree() as u32);
            let is_apart = |other: &[Rational; 2]| distance(centre, other, 64) > room;
            let is_isolated = others.iter().all(|other| is_apart(&other.3));
            let is_nearest = others.iter().all(|other| other.0.clone() - gap > room);
            if is_isolated && is_nearest {
                let location = match position {
                    Some(i) => Location::Real(minimal.real_roots().map_err(refusal)?.remove(*i)),
                    None => Location::Complex {
                        centre: centre.clone(),
                        unit,
                    },
                };
                return Ok(Self {
                    polynomial: polynomial.clone(),
                    near: near.clone(),
                    minimal: (*minimal).clone(),
                    location,
                });
            }
            if is_isolated && places > TIE_PLACES {
                return Err(refusal(format!(
                    "two roots are equally near to {}; give a number closer to one of them",
                    near.excerpt()
                )));
            }
            places *= 4;
        }
    }

    /// All roots of an irreducible polynomial, each named by its own decimal.
    pub(crate) fn all(minimal: &Polynomial) -> Result<Vec<Self>, Error> {
        thread_local!(static ALL: Memo<Polynomial, Vec<Root>> = Memo::default());
        if minimal.degree() > MOST_KEPT_DEGREE {
            return Self::find_all(minimal);
        }
        remembered(&ALL, minimal.clone(), || Self::find_all(minimal))
    }

    fn find_all(minimal: &Polynomial) -> Result<Vec<Self>, Error> {
        let mut places = FIRST_PLACES;
        loop {
            let centres = Vec::from_iter(
                minimal
                    .complex_roots(places)
                    .map_err(refusal)?
                    .iter()
                    .map(parts),
            );
            let unit = Rational::from(10).pow(-(places as i32));
            let room = unit.clone() * (ISOLATION * minimal.degree() as u32);
            let is_apart = |i: usize| (0..i).all(|j| distance(&centres[i], &centres[j], 64) > room);
            if (0..centres.len()).all(is_apart) {
                let mut real = minimal.real_roots().map_err(refusal)?.into_iter();
                let root = |centre: [Rational; 2]| Self {
                    polynomial: minimal.clone(),
                    near: Formula::combination(
                        centre
                            .clone()
                            .into_iter()
                            .zip([1.into(), Constant::I.into()]),
                    ),
                    minimal: minimal.clone(),
                    location: real.next().map_or(
                        Location::Complex {
                            centre,
                            unit: unit.clone(),
                        },
                        Location::Real,
                    ),
                };
                return Ok(centres.into_iter().map(root).collect());
            }
            places *= 4;
        }
    }
}
