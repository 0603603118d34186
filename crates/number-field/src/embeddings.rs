//! The number field of some formulas, as the list of its embeddings in C.
//!
//! No arithmetic is done in the field itself. An embedding turns a formula into the formula of its
//! conjugate, and norms and heights come from the values of those. The field starts as a
//! cyclotomic one, and takes in each root and radical, an *atom*, in turn: all choices for the
//! atom's image are tried, the polynomial of a primitive element over all of them is factored, and
//! the choices that belong to our own factor are kept. The complex conjugate of each atom may be taken
//! in too. A root that is shown to be [`Cyclotomic`] needs none of that.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use formula_mp::convert::to_rug;
use formula_mp::{ComplexBall, Evaluator, Formula, Function, Step};
use poly_z::limits::MAX_DEGREE;
use rug::ops::Pow;
use rug::{Integer, Rational};

use crate::balls::{evaluator, log2_above, value};
use crate::cyclotomic::{Cyclotomic, units};
use crate::rounding::{MAX_NORM_BITS, ROUGH_BITS, numerator, own_factor};
use crate::{Conjugates, Error};

/// So many multiples of an atom are tried for a primitive element. All but a few must work.
const MAX_MULTIPLE: i32 = 50;

/// A formula, or with `true` its complex conjugate.
pub(crate) type Element = (Formula, bool);

#[derive(Clone)]
struct Embedding {
    /// It raises each root of unity to this power.
    power: u32,
    /// The images of the atoms, and of whatever else has been asked for.
    images: HashMap<Element, Formula>,
}

/// A number field, as the list of its embeddings.
pub struct Embeddings {
    embeddings: Vec<Embedding>,
    steps: HashMap<Formula, Step>,
    /// A primitive element: a root of unity, plus these multiples of atoms.
    unity: Rational,
    multiples: Vec<(i32, Element)>,
    /// For each element that was asked for, a multiple of the norm of its denominator.
    denominators: HashMap<Element, Integer>,
    conjugates: HashMap<Formula, Arc<Conjugates>>,
    /// For sizes.
    pub rough: Evaluator,
}

/// Whether a number is told from zero, and its size is known as well as [`Conjugates`] needs.
fn is_sharp(z: &ComplexBall) -> bool {
    let radius: rug::Float = z.re.rad().max(&z.im.rad()) << 32;
    *z.re.mid().as_abs() > radius || *z.im.mid().as_abs() > radius
}

impl Embeddings {
    /// A field that holds the `formulas` and their complex conjugates.
    pub fn new(formulas: &[Formula]) -> Result<Self, Error> {
        Ok(Self::with_parts(formulas, &[false, true])?.0)
    }

    /// A field that holds the `formulas`, conjugated in each of these `ways`; and all their parts.
    pub(crate) fn with_parts(
        formulas: &[Formula],
        ways: &[bool],
    ) -> Result<(Self, HashSet<Element>), Error> {
        let mut steps = HashMap::new();
        for formula in formulas {
            let refuse = |part: Formula| Error::NotAlgebraic(formula.excerpt(), part.excerpt());
            collect_steps(formula, &mut steps).map_err(refuse)?;
        }
        let orders = steps.values().filter_map(|step| match step {
            Step::Unity(t) => Some((t.clone() / 2u8).into_numer_denom().1),
            _ => None,
        });
        let order = orders.fold(Integer::from(1), |lcm, order| lcm.lcm(&order));
        // φ(n) > n/7 for all n that could matter.
        let order = order
            .to_u32()
            .filter(|&order| order <= 7 * MAX_DEGREE as u32);
        let order = order.ok_or(Error::FieldTooLarge)?;
        let (order, embeddings) = cyclotomic_start(order, &steps)?;
        let mut field = Self {
            embeddings,
            steps,
            unity: (2, order).into(),
            multiples: Vec::new(),
            denominators: HashMap::new(),
            conjugates: HashMap::new(),
            rough: evaluator(ROUGH_BITS)?,
        };
        if field.degree() > MAX_DEGREE {
            return Err(Error::FieldTooLarge);
        }
        let mut seen = HashSet::new();
        for &conjugated in ways {
            for formula in formulas {
                field.take_in(&(formula.clone(), conjugated), &mut seen)?;
            }
        }
        for order in (3..=order).filter(|&divisor| order.is_multiple_of(divisor)) {
            seen.insert((Formula::unity(&(2, order).into()), false));
        }
        Ok((field, seen))
    }

    /// The number of embeddings.
    pub fn degree(&self) -> usize {
        self.embeddings.len()
    }

    /// The number of different parts in the formulas, each of which has an image under each embedding.
    pub fn parts(&self) -> usize {
        self.steps.len()
    }

    /// The images of a formula that is built from the atoms of the field.
    pub fn conjugates(&mut self, formula: &Formula) -> Result<Arc<Conjugates>, Error> {
        if let Some(known) = self.conjugates.get(formula) {
            return Ok(known.clone());
        }
        collect_steps(formula, &mut self.steps)
            .map_err(|part| Error::NotAlgebraic(formula.excerpt(), part.excerpt()))?;
        let element = (formula.clone(), false);
        let images = self.images(&element);
        let rough = self.rough_values(&images)?;
        if !rough.iter().all(is_sharp) {
            return Err(Error::ZeroPoint(formula.excerpt()));
        }
        let denominator = self.denominator(&element)?;
        let conjugates = Arc::new(Conjugates {
            numerator: numerator(&denominator, &images, &rough)?,
            denominator,
            sizes: rough.iter().map(log2_above).collect(),
            images,
        });
        self.conjugates.insert(formula.clone(), conjugates.clone());
        Ok(conjugates)
    }

    fn rough_values(&mut self, formulas: &[Formula]) -> Result<Vec<ComplexBall>, Error> {
        let value = |formula| Ok(self.rough.enclose(formula)?);
        formulas.iter().map(value).collect()
    }

    /// The images of an element that is built from the atoms, and a multiple of the norm of its
    /// denominator. It may be zero.
    pub(crate) fn images_over(
        &mut self,
        element: &Element,
    ) -> Result<(Vec<Formula>, Integer), Error> {
        collect_steps(&element.0, &mut self.steps)
            .map_err(|part| Error::NotAlgebraic(element.0.excerpt(), part.excerpt()))?;
        Ok((self.images(element), self.denominator(element)?))
    }

    fn images(&mut self, element: &Element) -> Vec<Formula> {
        let image = |embedding: &mut Embedding| embedding.image(&self.steps, element);
        self.embeddings.iter_mut().map(image).collect()
    }

    /// Makes sure that every atom in `element` has its images.
    fn take_in(&mut self, element: &Element, seen: &mut HashSet<Element>) -> Result<(), Error> {
        if !seen.insert(element.clone()) {
            return Ok(());
        }
        let (formula, conjugated) = element;
        let step = self.steps[formula].clone();
        let flipped = conjugated ^ matches!(step, Step::Conjugate(_));
        for part in step.parts() {
            self.take_in(&(part.clone(), flipped), seen)?;
        }
        let is_atom = matches!(step, Step::Root(_) | Step::Radical(..));
        if !is_atom || self.embeddings[0].images.contains_key(element) {
            return Ok(());
        }
        let own = self.rough.enclose(formula)?;
        if own.contains_zero() {
            return Err(Error::ZeroPoint(formula.excerpt()));
        }
        let twin = (formula.clone(), !conjugated);
        if own.is_real() && self.embeddings[0].images.contains_key(&twin) {
            for embedding in &mut self.embeddings {
                embedding
                    .images
                    .insert(element.clone(), embedding.images[&twin].clone());
            }
            return Ok(());
        }
        let (choices, denominator) = match step {
            Step::Radical(radicand, degree) => {
                if degree as usize * self.degree() > MAX_DEGREE {
                    return Err(Error::FieldTooLarge);
                }
                let radicand = (radicand, *conjugated);
                let roots = |image: Formula| radicals(&image, degree);
                let choices = self.images(&radicand).into_iter().map(roots);
                (
                    choices.collect::<Result<_, _>>()?,
                    self.denominator(&radicand)?,
                )
            }
            Step::Root(polynomial) if polynomial.degree() * self.degree() <= MAX_DEGREE => (
                vec![Formula::roots(&polynomial)?; self.degree()],
                to_rug(polynomial.leading_coefficient()).pow(self.degree() as u32),
            ),
            _ => return Err(Error::FieldTooLarge),
        };
        self.extend(element, choices, denominator)
    }

    /// Keeps those of each embedding's `choices` for the image of `atom` that are embeddings of the
    /// larger field. `denominator` makes the product of all the choices, or of any of them, integral.
    fn extend(
        &mut self,
        atom: &Element,
        choices: Vec<Vec<Formula>>,
        mut denominator: Integer,
    ) -> Result<(), Error> {
        for (_, element) in self.multiples.clone() {
            denominator *= self.denominator(&element)?.pow(choices[0].len() as u32);
        }
        let mut larger = Vec::new();
        for (embedding, choices) in self.embeddings.iter().zip(choices) {
            larger.extend(choices.into_iter().map(|choice| {
                let mut embedding = embedding.clone();
                embedding.images.insert(atom.clone(), choice.named("atom"));
                embedding
            }));
        }
        let own = |(formula, conjugated): &Element| {
            if *conjugated {
                formula.apply(Function::Conj)
            } else {
                formula.clone()
            }
        };
        let is_irreducible = self.degree() == 1 && matches!(self.steps[&atom.0], Step::Root(_));
        for multiple in 1..=MAX_MULTIPLE {
            let multiples = [&self.multiples[..], &[(multiple, atom.clone())]].concat();
            let primitive = |power: u32, image: &dyn Fn(&Element) -> Formula| {
                let terms = multiples
                    .iter()
                    .map(|(c, element)| ((*c).into(), image(element)));
                Formula::unity(&(self.unity.clone() * power)) + Formula::combination(terms)
            };
            let images = larger
                .iter()
                .map(|e| primitive(e.power, &|element| e.images[element].clone()));
            let kept = if is_irreducible {
                Some(vec![true; larger.len()])
            } else {
                own_factor(&primitive(1, &own), &Vec::from_iter(images), &denominator)?
            };
            if let Some(kept) = kept {
                let degree = self.degree();
                let larger = larger.into_iter().zip(kept).filter(|(_, is_kept)| *is_kept);
                self.embeddings = larger.map(|(embedding, _)| embedding).collect();
                if self.degree() > degree {
                    self.multiples = multiples;
                }
                self.denominators.clear();
                return Ok(());
            }
        }
        Err(Error::FieldTooLarge)
    }

    /// A multiple of the norm of the ideal that is the denominator of `element`. Times the product
    /// of any of its images, it is an algebraic integer.
    fn denominator(&mut self, element: &Element) -> Result<Integer, Error> {
        if let Some(known) = self.denominators.get(element) {
            return Ok(known.clone());
        }
        let (degree, conjugated) = (self.degree() as u32, element.1);
        let power = |base: Integer, exponent: u32| {
            let bits = f64::from(base.significant_bits() - 1) * f64::from(exponent);
            (bits < MAX_NORM_BITS)
                .then(|| base.pow(exponent))
                .ok_or(Error::FieldTooLarge)
        };
        let mut result = Integer::from(1);
        match self.steps[&element.0].clone() {
            Step::Rational(fraction) => result = power(fraction.into_numer_denom().1, degree)?,
            Step::Unity(_) => {}
            Step::Root(polynomial) => {
                let leading = to_rug(polynomial.leading_coefficient());
                result = power(leading, degree / polynomial.degree() as u32)?;
            }
            Step::Radical(radicand, n) => {
                result = self.denominator(&(radicand, conjugated))?;
                let (root, rest) = result.clone().root_rem(Integer::new(), n);
                result = if rest == 0 { root } else { result };
            }
            Step::Conjugate(part) => result = self.denominator(&(part, !conjugated))?,
            Step::Sum(terms) => {
                for term in terms {
                    result *= self.denominator(&(term, conjugated))?;
                }
            }
            Step::Product(factors) => {
                for (factor, exponent) in factors {
                    let factor = (factor, conjugated);
                    let mut own = self.denominator(&factor)?;
                    if exponent < 0 {
                        let images = self.images(&factor);
                        own = numerator(&own, &images, &self.rough_values(&images)?)?;
                    }
                    result *= power(own, exponent.unsigned_abs())?;
                }
            }
        }
        self.denominators.insert(element.clone(), result.clone());
        Ok(result)
    }
}

/// The order and the embeddings of a cyclotomic field, with the images of the roots that it holds. The
/// `order` is doubled if that takes in a root, as it does 2 sin(π/n).
fn cyclotomic_start(
    order: u32,
    steps: &HashMap<Formula, Step>,
) -> Result<(u32, Vec<Embedding>), Error> {
    let even = order << (order % 2);
    let mut roots = Vec::new();
    for (formula, step) in steps {
        roots.extend(Cyclotomic::find(formula, step, 2 * even)?.map(|root| (formula, root)));
    }
    let order = if roots.is_empty() {
        order
    } else if roots.iter().all(|(_, root)| root.lies_in_half()) {
        even
    } else {
        2 * even
    };
    let embedding = |power| {
        let mut images = HashMap::new();
        for (formula, root) in &roots {
            images.extend([false, true].map(|c| (((*formula).clone(), c), root.image(power, c))));
        }
        Embedding { power, images }
    };
    Ok((order, units(order).map(embedding).collect()))
}

impl Embedding {
    fn image(&mut self, steps: &HashMap<Formula, Step>, element: &Element) -> Formula {
        if let Some(image) = self.images.get(element) {
            return image.clone();
        }
        let conjugated = element.1;
        let mut of = |part: &Formula| self.image(steps, &(part.clone(), conjugated));
        let image = match &steps[&element.0] {
            Step::Rational(_) => return element.0.clone(),
            Step::Sum(terms) => terms
                .iter()
                .map(of)
                .fold(0.into(), |sum: Formula, term| sum + term),
            Step::Product(factors) => Formula::product(Vec::from_iter(
                factors.iter().map(|(base, power)| of(base).pow(*power)),
            )),
            Step::Conjugate(part) => self.image(steps, &(part.clone(), !conjugated)),
            Step::Unity(t) => {
                Formula::unity(&(t.clone() * self.power * if conjugated { -1 } else { 1 }))
            }
            Step::Root(_) | Step::Radical(..) => {
                unreachable!("each atom is taken in before it is used")
            }
        };
        // A name keeps the tree from being copied into each formula that uses it.
        let image = image.named("image");
        self.images.insert(element.clone(), image.clone());
        image
    }
}

/// The error is the part that is not built algebraically.
fn collect_steps(formula: &Formula, steps: &mut HashMap<Formula, Step>) -> Result<(), Formula> {
    if !steps.contains_key(formula) {
        let step = formula.step().ok_or_else(|| formula.clone())?;
        step.parts()
            .into_iter()
            .try_for_each(|part| collect_steps(part, steps))?;
        steps.insert(formula.clone(), step);
    }
    Ok(())
}

/// All roots of a number, from the principal root of whichever of ±z is far from the cut.
fn radicals(z: &Formula, degree: u32) -> Result<Vec<Formula>, Error> {
    let is_turned = value(z, ROUGH_BITS)?.re.mid().is_sign_negative();
    let root = if is_turned { -z.clone() } else { z.clone() }.pow((1, degree));
    let turn = |k: u32| Formula::unity(&(2 * k + u32::from(is_turned), degree).into());
    Ok((0..degree).map(|k| turn(k) * root.clone()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    const SINE: &str = "root(x^6 - 7*x^4 + 14*x^2 - 7, 0.87)";

    /// The degrees and the norms are PARI's.
    #[test]
    fn fields_have_their_degrees_and_elements_their_norms() {
        for (texts, degree, norms) in [
            (&["-3/8"][..], 1, (3u128, 8)),
            (&["1 - exp(i*pi/4)/sqrt(2)"], 4, (1, 4)),
            (&["phi + 3", "exp(2*pi*i/5)", "sqrt(5)"], 4, (121, 1)),
            (&["sqrt(3 + 2*sqrt(2))", "2^(1/2)"], 2, (1, 1)),
            (&["1/root(x^3 - x - 3, i)"], 6, (1, 9)),
            (&["cbrt(-2)", "cbrt(2)"], 6, (4, 1)),
            (&["abs(2 + i)", "cos(pi/5)"], 8, (625, 1)),
            // 2 sin(π/7), which needs twice the order, and roots that are no sums of these roots of unity.
            (&[SINE, "exp(pi*i/91)"], 144, (191581231380566414401, 1)),
            (&["root(x^2 - 2, 1)", "exp(pi*i/37)"], 72, (1 << 36, 1)),
            (&["root(x^3 - 2, 1)", "exp(pi*i/23)"], 66, (1 << 22, 1)),
            (&["sqrt(-3/4) + 1", "i", "sqrt(4)"], 4, (49, 16)),
        ] {
            let formulas = Vec::from_iter(texts.iter().map(|text| text.parse().unwrap()));
            let mut field = Embeddings::new(&formulas).unwrap();
            let first = field.conjugates(&formulas[0]).unwrap();
            let norm = Rational::from((&first.numerator, &first.denominator));
            assert_eq!((field.degree(), norm), (degree, norms.into()), "{texts:?}");
        }
    }
}
