//! The least field that holds some points, with a small generator.
//!
//! The formulas of the points lie in a larger field, whose embeddings are known. Those that agree on
//! every point restrict to one embedding of the least field. A generator γ is a number that takes one
//! value on each such class, and different values on different classes. With P its polynomial,
//! z·P′(γ) = R(γ) for R(X) = Σ z_i P(X)/(X − γ_i), whose coefficients are traces and so are rational.
//!
//! The classes are told apart numerically, so a result is for a checker to confirm.
//!
//! Points that are rational functions of one root, and generate its field, need none of that. Nor do those that
//! generate the field of a cosine.

use formula_mp::convert::{to_malachite, to_rug};
use formula_mp::{ComplexBall, Evaluator, Formula, Function, InField, SimpleFields, Step};
use poly_z::{FieldElement, Polynomial, StemField, malachite};
use rug::Integer;
use rug::ops::Pow;

use crate::balls::{evaluator, horner, log2_above, number, values};
use crate::cosines::in_cosine;
use crate::embeddings::Element;
use crate::rounding::{bits_for, from_roots, only_polynomial};
use crate::{Embeddings, Error};

/// Images that agree to this many bits are taken to be equal.
const CLASS_BITS: u32 = 256;
/// Images that differ by this fraction, as doubles, are different.
const FAR: f64 = 1e-9;
/// So many generators have their polynomials compared.
const FINALISTS: usize = 12;
/// So many multiples are tried in a sum of two numbers, and to make a number integral.
const MAX_MULTIPLE: i32 = 1000;
/// Below this degree it costs little to look for a smaller generator than the root that is given.
const LEAST_PLAIN_DEGREE: usize = 5;

/// A field Q\[x\]/P, the number that x stands for, and some points as polynomials in x.
#[derive(Clone, Debug)]
pub struct Presentation {
    field: StemField,
    generator: Formula,
    /// For each point z, the polynomial A and the integer n with z = A(x)/n.
    points: Vec<(Polynomial, malachite::Integer)>,
}

/// A number of the larger field.
#[derive(Clone)]
struct Number {
    formula: Formula,
    images: Vec<Formula>,
    /// Times any product of the images it gives an algebraic integer.
    denominator: Integer,
    values: Vec<ComplexBall>,
}

impl Presentation {
    /// The least field that holds the `points`.
    ///
    /// # Errors
    /// If a point is not [algebraic](Formula::is_algebraic), or the field of all their roots and
    /// radicals is past the limits of `poly-z`.
    pub fn new(points: &[Formula]) -> Result<Self, Error> {
        let exact = in_cosine(points).or_else(|| Self::in_given_root(points));
        (exact.and_then(Self::if_least)).map_or_else(|| Self::from_embeddings(points), Ok)
    }

    /// By exact arithmetic, if the points are written in one root.
    fn in_given_root(points: &[Formula]) -> Option<InField> {
        let exact = SimpleFields::default().express(points)?;
        let is_root = matches!(exact.generator.step(), Some(Step::Root(_)));
        (is_root && exact.field.polynomial().degree() >= LEAST_PLAIN_DEGREE).then_some(exact)
    }

    /// `None` unless the points are seen to generate their field.
    fn if_least(exact: InField) -> Option<Self> {
        let polynomial = exact.field.polynomial();
        // In a proper subfield, each embedding agrees with another one.
        let mut alike = values(&Formula::roots(polynomial).ok()?, CLASS_BITS).ok()?;
        let first = alike.pop()?;
        let mut numerators = Vec::from_iter(exact.fractions.iter().map(|point| &point.0));
        numerators.sort_by_key(|numerator| numerator.degree());
        for numerator in numerators {
            let own = horner(numerator, &first, CLASS_BITS);
            alike.retain(|root| (horner(numerator, root, CLASS_BITS) - &own).contains_zero());
            if alike.is_empty() {
                break;
            }
        }
        alike.is_empty().then(|| Self {
            field: exact.field,
            generator: exact.generator.without_names(),
            points: exact.fractions,
        })
    }

    fn from_embeddings(points: &[Formula]) -> Result<Self, Error> {
        let (larger, parts) = Embeddings::with_parts(points, &[false])?;
        let mut numbers = Numbers {
            larger,
            evaluator: evaluator(CLASS_BITS)?,
        };
        let points = points
            .iter()
            .map(|point| numbers.number(&(point.clone(), false)));
        let points = points.collect::<Result<Vec<_>, _>>()?;
        let classes = classes(&Vec::from_iter(&points), numbers.larger.degree());
        let firsts = Vec::from_iter((0..classes.len()).filter(|&i| classes[i] == i));
        let (polynomial, generator) = if firsts.len() == 1 {
            (
                Polynomial::monomial(1, 1),
                numbers.number(&(0.into(), false))?,
            )
        } else {
            numbers.generator(parts, &classes, &firsts)?
        };
        let field = StemField::new(&polynomial).ok().flatten();
        let field = field.ok_or(Error::FieldTooLarge)?;
        let slope = field.element(&polynomial.derivative());
        let over_slope = slope.inverse().expect("P has no repeated root");
        let fraction = |(numerator, n): &(Polynomial, Integer)| {
            let z = &field.fraction(numerator, to_malachite(n)) * &over_slope;
            (z.numerator().clone(), z.denominator().into())
        };
        let points = interpolate(&points, &generator, &polynomial, &firsts)?;
        Ok(Self {
            points: points.iter().map(fraction).collect(),
            field,
            generator: generator.formula.without_names(),
        })
    }

    /// The field. That of the fractions has the polynomial x.
    pub fn field(&self) -> &StemField {
        &self.field
    }

    /// The root of the field's polynomial that x stands for.
    pub fn generator(&self) -> &Formula {
        &self.generator
    }

    /// The points, in order.
    pub fn elements(&self) -> Vec<FieldElement<'_>> {
        let element =
            |(numerator, n): &(_, malachite::Integer)| self.field.fraction(numerator, n.clone());
        self.points.iter().map(element).collect()
    }
}

struct Numbers {
    larger: Embeddings,
    evaluator: Evaluator,
}

impl Numbers {
    fn number(&mut self, element: &Element) -> Result<Number, Error> {
        let (images, denominator) = self.larger.images_over(element)?;
        let values = images.iter().map(|image| self.evaluator.enclose(image));
        let (formula, conjugated) = element.clone();
        Ok(Number {
            formula: if conjugated {
                formula.apply(Function::Conj)
            } else {
                formula
            },
            values: values.collect::<Result<_, _>>()?,
            images,
            denominator,
        })
    }

    /// An integral generator with small conjugates, and its polynomial. It is a multiple of one of the
    /// `parts`, or else of a sum of them.
    fn generator(
        &mut self,
        parts: impl IntoIterator<Item = Element>,
        wanted: &[usize],
        firsts: &[usize],
    ) -> Result<(Polynomial, Number), Error> {
        let mut members = Vec::new();
        for part in parts {
            let number = self.number(&part)?;
            let own = classes(&[&number], wanted.len());
            if (0..own.len()).all(|i| own[i] == own[wanted[i]]) && own.iter().any(|&i| i > 0) {
                let spread: f64 = number.values.iter().map(|z| log2_above(z).abs()).sum();
                let text = number.formula.without_names().to_string();
                let size = spread + f64::from(number.denominator.significant_bits());
                members.push(((size.round() as u64, text.len(), text), own, number));
            }
        }
        members.sort_by(|a, b| a.0.cmp(&b.0));
        let generators = members.iter().filter(|member| member.1 == wanted);
        let mut finalists =
            Vec::from_iter(generators.take(FINALISTS).map(|member| member.2.clone()));
        if finalists.is_empty() {
            finalists.push(self.sum_of(members.into_iter().map(|member| member.2))?);
        }
        let mut best = None;
        for finalist in finalists {
            let (polynomial, number) = self.integral(finalist, firsts)?;
            let squares = number.values.iter().map(|z| (2.0 * log2_above(z)).exp2());
            let length = number.formula.without_names().to_string().len();
            let score = ((16.0 * squares.sum::<f64>().log2()).round() as i64, length);
            if best.as_ref().is_none_or(|(least, _)| score < *least) {
                best = Some((score, (polynomial, number)));
            }
        }
        best.map(|(_, best)| best).ok_or(Error::FieldTooLarge)
    }

    /// A sum of multiples of the `members` that generates the field of them all.
    fn sum_of(&mut self, mut members: impl Iterator<Item = Number>) -> Result<Number, Error> {
        let mut sum = members.next().ok_or(Error::FieldTooLarge)?;
        let count = sum.values.len();
        for member in members {
            let (both, before) = (classes(&[&sum, &member], count), sum.formula.clone());
            let mut multiples = 1..=MAX_MULTIPLE;
            while classes(&[&sum], count) != both {
                let multiple = Formula::from(multiples.next().ok_or(Error::FieldTooLarge)?);
                sum = self.number(&(before.clone() + multiple * member.formula.clone(), false))?;
            }
        }
        Ok(sum)
    }

    /// A small multiple of a generator that is an algebraic integer, with its polynomial.
    fn integral(
        &mut self,
        number: Number,
        firsts: &[usize],
    ) -> Result<(Polynomial, Number), Error> {
        let bits = bits_for(&number.denominator, &number.values)?;
        let roots = values(firsts.iter().map(|&i| &number.images[i]), bits)?;
        let leading = crate::balls::number(&number.denominator, bits);
        let polynomial = only_polynomial(&from_roots(leading, &roots, bits))?.primitive_part();
        let leading = to_rug(polynomial.leading_coefficient());
        let scaled = |multiple: Integer| {
            let coefficient = |(power, c)| {
                let c = to_rug(c) * multiple.clone().pow((firsts.len() - power) as u32);
                c.is_divisible(&leading)
                    .then(|| to_malachite(&(c / &leading)))
            };
            let coefficients = polynomial
                .coefficients()
                .iter()
                .enumerate()
                .map(coefficient);
            let coefficients: Vec<_> = coefficients.collect::<Option<_>>()?;
            Some((Polynomial::from_coefficients(coefficients), multiple))
        };
        let mut multiples = (1..=MAX_MULTIPLE)
            .map(Integer::from)
            .chain([leading.clone()]);
        let (polynomial, multiple) = multiples.find_map(scaled).ok_or(Error::FieldTooLarge)?;
        let formula = Formula::combination([(multiple.into(), number.formula)]);
        Ok((polynomial, self.number(&(formula, false))?))
    }
}

/// For each of `count` embeddings, the first that agrees with it on all the `numbers`.
fn classes(numbers: &[&Number], count: usize) -> Vec<usize> {
    // Doubles tell most values apart, far sooner than balls do.
    let doubles = |z: &ComplexBall| [z.re.mid().to_f64(), z.im.mid().to_f64()];
    let rough = |number: &&Number| Vec::from_iter(number.values.iter().map(doubles));
    let rough = Vec::from_iter(numbers.iter().map(rough));
    let are_far = |[a, b]: [f64; 2], [c, d]: [f64; 2]| {
        (a - c).abs() + (b - d).abs() > FAR * (1.0 + a.abs() + b.abs())
    };
    let agree = |i: usize, j: usize| {
        let overlap = |number: &&Number| (&number.values[i] - &number.values[j]).contains_zero();
        !rough.iter().any(|values| are_far(values[i], values[j])) && numbers.iter().all(overlap)
    };
    let first = |i| (0..i).find(|&j| agree(i, j)).unwrap_or(i);
    (0..count).map(first).collect()
}

/// n·R(X) and n, for the denominator n of the `point`.
fn interpolate(
    points: &[Number],
    generator: &Number,
    polynomial: &Polynomial,
    firsts: &[usize],
) -> Result<Vec<(Polynomial, Integer)>, Error> {
    let length = |point: &Number| {
        let largest = point.values.iter().map(log2_above).fold(0.0, f64::max);
        point.denominator.significant_bits() + largest as u32
    };
    let bits =
        2 * bits_for(&1.into(), &generator.values)? + points.iter().map(length).max().unwrap_or(0);
    let mut evaluator = evaluator(bits)?;
    // The coefficients of each P(X)/(X − γ_i).
    let mut quotients = Vec::new();
    for &embedding in firsts {
        let root = evaluator.enclose(&generator.images[embedding])?;
        let mut quotient = vec![ComplexBall::from(number(1, bits)); firsts.len()];
        for power in (1..firsts.len()).rev() {
            let coefficient = number(to_rug(polynomial.coefficient(power)), bits);
            quotient[power - 1] = &quotient[power] * &root + coefficient;
        }
        quotients.push(quotient);
    }
    let mut numerator = |point: &Number| {
        let mut sums = vec![ComplexBall::from(number(0, bits)); firsts.len()];
        for (&embedding, quotient) in firsts.iter().zip(&quotients) {
            let z = evaluator.enclose(&point.images[embedding])? * number(&point.denominator, bits);
            for (sum, coefficient) in sums.iter_mut().zip(quotient) {
                *sum += coefficient * &z;
            }
        }
        only_polynomial(&sums)
    };
    points
        .iter()
        .map(|point| Ok((numerator(point)?, point.denominator.clone())))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The degrees are PARI's.
    #[test]
    fn the_field_is_the_least_and_each_point_is_its_polynomial() {
        for (texts, degree) in [
            (&["1/2", "-8"][..], 1),
            (&["sqrt(2)*sqrt(8)", "cos(pi/3)"], 1),
            (&["1/2 + i/6", "conj(1/2 + i/6)"], 2),
            (&["(sqrt(5) - 1)/2", "phi^-24"], 2),
            (&["sqrt(2)/3", "sqrt(3)", "sqrt(6) + 1"], 4),
            (&["sin(pi/7)^2/sin(3*pi/7)^2"], 3),
            (&["exp(2*i*atan(sqrt(7)))", "exp(2*pi*i/7)"], 6),
            (&["1/2", "(1 - root(x^7 - x - 1, i)^-40)/3"], 7),
            (&["root(x^6 - 2, 1)^2", "1/(1 + root(x^6 - 2, 1)^4)"], 3),
            (&["root(x^6 - 2, 1)^2", "root(x^6 - 2, 1)^3"], 6),
            (&["conj(root(2*x^3 - x - 3, i))"], 3),
            (&["root(x^3 - x - 1, i)", "conj(root(x^3 - x - 1, i))"], 6),
        ] {
            let points = Vec::from_iter(texts.iter().map(|text| text.parse::<Formula>().unwrap()));
            presented(&points, degree);
        }
    }

    #[test]
    fn many_sines_are_written_in_a_cosine_if_they_generate_its_field() {
        for (text, degree, cosine) in [
            ("sin(pi/29)^2/sin(K*pi/29)^2", 14, Some("2*cos(2*pi/29)")),
            ("1/(3 + cos(K*pi/45))", 12, Some("2*cos(2*pi/45)")),
            ("sin(K*pi/32)^2/5", 8, Some("2*cos(pi/16)")),
            ("sin(K*pi/29)^2 + cos(K*pi/29)^2 + cos(pi/3)", 1, None),
            ("cos(2*K*pi/29) + cos(24*K*pi/29)", 7, None),
            ("exp(2*K*pi*i/29) - 2*exp(-2*K*pi*i/29)", 28, None),
        ] {
            let point = |k: u32| text.replace('K', &k.to_string()).parse().unwrap();
            let presentation = presented(&Vec::from_iter((2..=14).map(point)), degree);
            if let Some(cosine) = cosine {
                assert_eq!(presentation.generator().to_string(), cosine);
            }
        }
    }

    /// Checks the degree, and that each point is its element.
    fn presented(points: &[Formula], degree: usize) -> Presentation {
        let presentation = Presentation::new(points).unwrap();
        let own = presentation.field().polynomial().degree();
        assert_eq!(own, degree, "{}", points[0]);
        for (point, element) in points.iter().zip(presentation.elements()) {
            let value = Formula::polynomial(element.numerator(), presentation.generator())
                / to_rug(&element.denominator().into()).into();
            let difference = (value - point.clone()).enclose_to_places(100).unwrap();
            assert!(difference.contains_zero(), "{point}");
        }
        presentation
    }
}
