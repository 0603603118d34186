//! The field in which the formal sums of an equation are written.
//!
//! With `re`, `im` or `conj`, an equation has points of a field F and of its complex conjugate. Together
//! these may generate a field of degree d(d − 1), where F has the degree d. So F alone is taken if it is
//! its own conjugate, or if each sum is one over F plus the conjugate of another, and both can vanish.

use std::collections::{HashMap, HashSet};

use formula_mp::convert::{to_malachite, to_rug};
use formula_mp::{Evaluator, Formula, Step};
use number_field::Presentation;
use poly_z::{FieldElement, Polynomial, StemField};
use rug::{Integer, Rational};

use super::relations::{self, DIGITS_EACH, LEAST_DIGITS};
use super::vanishing::completion;
use crate::Error;

/// Enough to tell a real number from a complex one.
pub(super) const ROUGH_DIGITS: u32 = 30;
/// If the points of the equation do not make two sums vanish, the fractions up to this denominator are tried.
const MOST_DENOMINATOR: u32 = 12;

/// Σ c·\[z\], where each z is a formula.
pub(super) type Terms = [(Rational, Formula)];
/// Σ c·\[z\] in a field.
pub(super) type Sum<'a> = Vec<(Rational, FieldElement<'a>)>;

/// A formal sum over F, plus the complex conjugate of another.
pub(super) struct Placed<'a> {
    pub order: u32,
    pub own: Sum<'a>,
    pub conjugate: Sum<'a>,
}

/// Which of F and its conjugate has a point, as far as its formula shows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    /// It is built from real numbers and roots of unity.
    Both,
    Own,
    Conjugate,
    /// It is built from complex roots and from their conjugates.
    Neither,
}

/// Finds a field for the `sums`, and gives what `finish` makes of it and of them. `others` are the points
/// that cancel in the equation: in im(…) the real ones do, and yet each of the two sums needs them.
pub(super) fn place<T>(
    sums: &[(u32, &Terms)],
    others: &[Formula],
    finish: impl for<'a> Fn(&'a Presentation, Vec<Placed<'a>>) -> T,
) -> Result<(Presentation, T), Error> {
    let points = Vec::from_iter(sums.iter().flat_map(|sum| sum.1).map(|term| term.1.clone()));
    if let Some(halved) = Halved::new(&points, others)?
        && let Some(placed) = halved.place(sums)?
    {
        let finished = finish(&halved.presentation, placed);
        return Ok((halved.presentation, finished));
    }
    let presentation = Presentation::new(&points)?;
    let mut elements = presentation.elements().into_iter();
    let whole = |&(order, terms): &(u32, &Terms)| Placed {
        order,
        own: Vec::from_iter(terms.iter().map(|term| term.0.clone()).zip(&mut elements)),
        conjugate: Vec::new(),
    };
    let finished = finish(&presentation, sums.iter().map(whole).collect());
    Ok((presentation, finished))
}

/// The field of some points, once those of the conjugate side are conjugated.
struct Halved {
    presentation: Presentation,
    /// The points of the presentation.
    points: Vec<Formula>,
    sides: HashMap<Formula, Side>,
    /// The points that both sides have.
    shared: Vec<Formula>,
}

impl Halved {
    /// `None` unless there are points on each side, and none on neither.
    fn new(points: &[Formula], others: &[Formula]) -> Result<Option<Self>, Error> {
        let (mut sides, mut rough) = (HashMap::new(), Evaluator::new(ROUGH_DIGITS)?);
        for point in points {
            sides.insert(point.clone(), side(point, &mut rough)?);
        }
        let has = |wanted| sides.values().any(|side| *side == wanted);
        if !has(Side::Own) || !has(Side::Conjugate) || has(Side::Neither) {
            return Ok(None);
        }
        let (mut own, mut shared) = (Vec::new(), Vec::new());
        for point in points.iter().chain(others) {
            match side(point, &mut rough)? {
                Side::Both if !shared.contains(point) => shared.push(point.clone()),
                Side::Own if sides.contains_key(point) => own.push(point.clone()),
                Side::Conjugate if sides.contains_key(point) => own.push(point.conjugate()),
                _ => {}
            }
        }
        own.extend(shared.iter().flat_map(|z| [z.clone(), z.conjugate()]));
        let mut seen = HashSet::new();
        own.retain(|point| seen.insert(point.clone()));
        // If two roots are each other's conjugates, it is this field that may be too large.
        Ok(Presentation::new(&own).ok().map(|presentation| Self {
            presentation,
            points: own,
            sides,
            shared,
        }))
    }

    fn place(&self, sums: &[(u32, &Terms)]) -> Result<Option<Vec<Placed<'_>>>, Error> {
        let field = self.presentation.field();
        let mut elements: HashMap<_, _> = (self
            .points
            .iter()
            .cloned()
            .zip(self.presentation.elements()))
        .collect();
        let fractions = Vec::from_iter(fractions());
        for fraction in fractions.iter().chain([&Formula::from(1)]) {
            let element = field.read(&fraction.to_string()).expect("it is a fraction");
            elements.entry(fraction.clone()).or_insert(element);
        }
        let conjugation = self.conjugation()?;
        let in_field = |terms: &Terms| {
            let term = |(c, z): &(Rational, Formula)| (c.clone(), elements[z].clone());
            Vec::from_iter(terms.iter().map(term))
        };

        let mut placed = Vec::new();
        for &(order, terms) in sums {
            let (mut own, mut conjugate) = (Vec::new(), Vec::new());
            for (c, z) in terms.iter().cloned() {
                match self.sides[&z] {
                    Side::Conjugate => conjugate.push((c, z.conjugate())),
                    _ => own.push((c, z)),
                }
            }
            if let Some(image) = &conjugation {
                let moved = in_field(&conjugate).into_iter();
                let moved = moved.map(|(c, z)| (c, substitute(field, &z, image)));
                let own = in_field(&own).into_iter().chain(moved).collect();
                let conjugate = Vec::new();
                placed.push(Placed {
                    order,
                    own,
                    conjugate,
                });
                continue;
            }
            let mut shared = self.shared.clone();
            shared.retain(|z| *z != 1.into());
            shared.extend((order % 2 == 1).then(|| 1.into()));
            let mut moved = completion(order, &own, &shared, field, &elements)?;
            if moved.is_none() {
                let candidates = [&shared[..], &fractions].concat();
                moved = completion(order, &own, &candidates, field, &elements)?;
            }
            let Some(moved) = moved else { return Ok(None) };
            for (c, z) in moved {
                conjugate.push((-c.clone(), z.conjugate()));
                own.push((c, z));
            }
            placed.push(Placed {
                order,
                own: merged(in_field(&own)),
                conjugate: merged(in_field(&conjugate)),
            });
        }
        Ok(Some(placed))
    }

    /// The complex conjugate of the generator γ, if the field has it. Times P′(γ), it is then in Z\[γ\].
    fn conjugation(&self) -> Result<Option<FieldElement<'_>>, Error> {
        let (field, generator) = (self.presentation.field(), self.presentation.generator());
        let (polynomial, degree) = (field.polynomial(), field.polynomial().degree());
        if Evaluator::new(ROUGH_DIGITS)?
            .enclose(generator)?
            .im
            .contains_zero()
        {
            return Ok(Some(field.element(&Polynomial::monomial(1, 1))));
        }
        if degree % 2 == 1 {
            return Ok(None);
        }
        let slope = polynomial.derivative();
        let mut numbers = Vec::from_iter((0..degree).map(|k| generator.pow(k)));
        numbers.push(generator.conjugate() * Formula::polynomial(&slope, generator));
        let sizes = polynomial.coefficients().iter();
        let bits = sizes.map(|c| to_rug(c).significant_bits()).max();
        let digits = LEAST_DIGITS + degree as u32 * (DIGITS_EACH + bits.unwrap_or(0) / 3);
        let image = |relation: &Vec<Integer>| {
            let numerator =
                Polynomial::from_coefficients(relation[..degree].iter().map(to_malachite));
            let denominator =
                &field.element(&slope) * &field.integer(-to_malachite(&relation[degree]));
            let image = &field.element(&numerator) * &denominator.inverse()?;
            value_at(field, polynomial, &image)
                .is_zero()
                .then_some(image)
        };
        Ok(relations::among(&numbers, digits)?.iter().find_map(image))
    }
}

fn side(point: &Formula, rough: &mut Evaluator) -> Result<Side, Error> {
    let (mut seen, mut pending) = (HashSet::new(), vec![(point.clone(), false)]);
    let mut has_root = [false; 2];
    while let Some((formula, is_conjugate)) = pending.pop() {
        let is_new = seen.insert((formula.clone(), is_conjugate));
        let Some(step) = is_new.then(|| formula.step()).flatten() else {
            continue;
        };
        if matches!(step, Step::Root(_) | Step::Radical(..)) && !rough.enclose(&formula)?.is_real()
        {
            has_root[usize::from(is_conjugate)] = true;
        }
        let is_conjugate = is_conjugate ^ matches!(step, Step::Conjugate(_));
        pending.extend(
            step.parts()
                .into_iter()
                .map(|part| (part.clone(), is_conjugate)),
        );
    }
    Ok(match has_root {
        [false, false] => Side::Both,
        [true, false] => Side::Own,
        [false, true] => Side::Conjugate,
        [true, true] => Side::Neither,
    })
}

/// One fraction from each of the simplest orbits.
fn fractions() -> impl Iterator<Item = Formula> {
    let pairs = (3..=MOST_DENOMINATOR).flat_map(|q| (1..q.div_ceil(2)).map(move |p| (p, q)));
    let reduced = pairs.filter(|&(p, q)| Integer::from(p).gcd_u(q) == 1);
    reduced.map(|pair| Rational::from(pair).into())
}

/// The number that `z` is, if x stands for `root`.
pub(super) fn value(z: &FieldElement<'_>, root: &Formula) -> Formula {
    Formula::polynomial(z.numerator(), root) / to_rug(&z.denominator().into()).into()
}

fn value_at<'a>(
    field: &'a StemField,
    polynomial: &Polynomial,
    x: &FieldElement<'a>,
) -> FieldElement<'a> {
    let coefficients = polynomial.coefficients().iter().rev();
    coefficients.fold(field.integer(0), |sum, c| {
        &(&sum * x) + &field.integer(c.clone())
    })
}

/// `z` with `image` in the place of x.
fn substitute<'a>(
    field: &'a StemField,
    z: &FieldElement<'a>,
    image: &FieldElement<'a>,
) -> FieldElement<'a> {
    let reciprocal = field.integer(z.denominator().clone()).inverse();
    &value_at(field, z.numerator(), image) * &reciprocal.expect("a denominator is not 0")
}

/// The same sum with each point once. A point that cancels stays, as the check wants to see it.
pub(super) fn merged(sum: Sum<'_>) -> Sum<'_> {
    let mut merged: Sum<'_> = Vec::new();
    for (c, z) in sum {
        match merged.iter_mut().find(|term| term.1 == z) {
            Some(term) => term.0 += c,
            None => merged.push((c, z)),
        }
    }
    merged
}
