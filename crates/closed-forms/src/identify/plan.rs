//! Which forms are tried, and in which order. It depends on the digits and on the formula, and never on the value.

use std::rc::Rc;

use formula_mp::Formula;

use super::constants::{Catalogue, MAX_CONSTANTS, products};
use super::families::usual_bases;
use super::form::{Form, Reach, Shape};
use super::transform::Transform;
use Effort::{Again, Always, First};
use Reach::{Brief, Full, Moderate};
use Subject::{Number, Transforms};

/// An algebraic number is sought up to this degree, and with at least this many digits for each.
const MAX_DEGREE: usize = 24;
const DIGITS_PER_DEGREE: usize = 4;
/// With fewer digits for each constant, a whole list shows only tiny integers. Its single
/// constants and its pairs are then tried too, if there are no more than so many.
const DIGITS_PER_CONSTANT: usize = 5;
const MAX_PAIRS: usize = 1000;
/// Transforms, products of powers and quotients are tried for at most this many constants.
const MAX_MULTIPLIERS: usize = 20;
/// The most products in a list from the usual families.
const MAX_USUAL_PRODUCTS: usize = 64;
/// The default factors that are first tried by themselves: π and e.
const COMMON_FACTORS: usize = 2;
pub(super) const PRIMES: [i32; 4] = [2, 3, 5, 7];

/// The forms, in the order in which they are tried. A row gives no shapes where it does not apply.
///
/// With many digits, small integers are tried in every form before large ones in any.
#[rustfmt::skip]
const PLAN: &[(Shapes, Subject, Effort)] = &[
    (fraction,                 Number,     First),
    (products_by_weight,       Number,     Always(Full)),
    (all_given_constants,      Number,     First),
    (quadratic,                Number,     First),
    (each_family,              Number,     Always(Full)),
    (each_constant,            Number,     Always(Full)),
    (powers_of_common_factors, Number,     Always(Brief)),
    (powers_of_all_factors,    Number,     Always(Brief)),
    (linear_or_quadratic,      Transforms, Always(Brief)),
    (fraction,                 Number,     Again),
    (all_given_constants,      Number,     Again),
    (quadratic,                Number,     Again),
    (higher_degree,            Number,     Always(Full)),
    (quotients_in_one,         Number,     Always(Full)),
    (quotient_in_all,          Number,     Always(Full)),
    (all_default_constants,    Number,     Always(Full)),
    (products_of_given,        Number,     Always(Full)),
    (each_pair,                Number,     Always(Brief)),
    (learnt_from_the_formula,  Number,     Always(Moderate)),
    (usual_families,           Number,     Always(Moderate)),
];

type Shapes = fn(&Means<'_>) -> Vec<Shape>;

/// What is to have the shape.
#[derive(Clone, Copy)]
enum Subject {
    Number,
    /// Each [`Transform`] of the number in turn.
    Transforms,
}

#[derive(Clone, Copy)]
enum Effort {
    Always(Reach),
    /// Brief if there are many digits for the shape, and otherwise full.
    First,
    /// Full, if the first search was brief.
    Again,
}

impl Effort {
    fn reach(self, shape: &Shape, digits: usize) -> Option<Reach> {
        let has_many_digits = digits > DIGITS_PER_CONSTANT * shape.dimension();
        match self {
            Always(reach) => Some(reach),
            First if has_many_digits => Some(Brief),
            First => Some(Full),
            Again => has_many_digits.then_some(Full),
        }
    }
}

pub(super) fn forms(catalogue: &Catalogue, digits: usize) -> Vec<Form> {
    let means = Means::new(catalogue, digits);
    let mut forms = Vec::new();
    for &(shapes, subject, effort) in PLAN {
        let shapes = shapes(&means);
        let transforms = match subject {
            Number => vec![Transform::default()],
            Transforms => Transform::all(means.multipliers),
        };
        for transform in transforms {
            // The reciprocal of an algebraic number has the same degree.
            let is_new = |shape: &&Shape| {
                !(transform.is_reciprocal() && matches!(shape, Shape::Algebraic(_)))
            };
            for shape in shapes.iter().filter(is_new) {
                forms.extend(effort.reach(shape, digits).map(|reach| Form {
                    shape: shape.clone(),
                    transform: transform.clone(),
                    reach,
                }));
            }
        }
    }
    forms
}

/// What the shapes are made from.
struct Means<'a> {
    catalogue: &'a Catalogue,
    digits: usize,
    /// The products of the weight if one was given, and otherwise those of every family.
    constants: Vec<Formula>,
    /// Those of the catalogue, or none if they are too many.
    multipliers: &'a [Formula],
}

impl<'a> Means<'a> {
    fn new(catalogue: &'a Catalogue, digits: usize) -> Self {
        let multipliers = &catalogue.multipliers[..];
        Self {
            catalogue,
            digits,
            constants: match &catalogue.weighted {
                Some(weighted) => weighted.exactly.clone(),
                None => catalogue.families.concat(),
            },
            multipliers: if multipliers.len() <= MAX_MULTIPLIERS {
                multipliers
            } else {
                &[]
            },
        }
    }

    /// Whether the digits are too few for all the constants together, with the number and 1.
    fn is_short(&self) -> bool {
        let count = self.constants.len();
        count > 1 && self.digits < DIGITS_PER_CONSTANT * (count + 2)
    }

    /// Whether constants were given, and no weight.
    fn is_plain_list(&self) -> bool {
        self.catalogue.is_given && self.catalogue.weighted.is_none() && !self.constants.is_empty()
    }

    /// The combinations of those bases that have a digit for each constant.
    fn combinations<'b>(&self, bases: impl IntoIterator<Item = &'b Vec<Formula>>) -> Vec<Shape> {
        let bases = bases.into_iter().filter(|basis| basis.len() <= self.digits);
        bases
            .map(|basis| Shape::Combination(basis[..].into()))
            .collect()
    }
}

fn fraction(_: &Means<'_>) -> Vec<Shape> {
    vec![linear([])]
}

fn quadratic(_: &Means<'_>) -> Vec<Shape> {
    vec![Shape::Algebraic(2)]
}

fn higher_degree(means: &Means<'_>) -> Vec<Shape> {
    let degree = highest_degree(means.digits);
    only_if(degree > 2, || [Shape::Algebraic(degree)])
}

fn products_by_weight(means: &Means<'_>) -> Vec<Shape> {
    let Some(weighted) = &means.catalogue.weighted else {
        return Vec::new();
    };
    let bases = [&weighted.exactly].into_iter().chain(&weighted.at_most);
    means.combinations(bases.chain(&weighted.lower))
}

fn all_given_constants(means: &Means<'_>) -> Vec<Shape> {
    only_if(means.is_plain_list(), || [linear(&means.constants)])
}

fn all_default_constants(means: &Means<'_>) -> Vec<Shape> {
    only_if(!means.catalogue.is_given, || [linear(&means.constants)])
}

fn each_family(means: &Means<'_>) -> Vec<Shape> {
    only_if(!means.catalogue.is_given, || {
        means.catalogue.families.iter().map(linear)
    })
}

fn each_constant(means: &Means<'_>) -> Vec<Shape> {
    only_if(means.is_short(), || {
        means.constants.iter().map(|constant| linear([constant]))
    })
}

fn each_pair(means: &Means<'_>) -> Vec<Shape> {
    let (constants, count) = (&means.constants, means.constants.len());
    let pairs_from = |i: usize| (i + 1..count).map(move |j| linear([&constants[i], &constants[j]]));
    let applies = means.is_short() && count > 2 && count * count / 2 <= MAX_PAIRS;
    only_if(applies, || (0..count).flat_map(pairs_from))
}

fn powers_of_common_factors(means: &Means<'_>) -> Vec<Shape> {
    let factors = &means.catalogue.factors;
    only_if(!means.catalogue.is_given, || {
        [powers(&factors[..COMMON_FACTORS])]
    })
}

fn powers_of_all_factors(means: &Means<'_>) -> Vec<Shape> {
    let factors = &means.catalogue.factors;
    only_if(factors.len() <= MAX_MULTIPLIERS, || [powers(factors)])
}

fn linear_or_quadratic(means: &Means<'_>) -> Vec<Shape> {
    vec![linear(means.multipliers), Shape::Algebraic(2)]
}

fn quotients_in_one(means: &Means<'_>) -> Vec<Shape> {
    let quotient = |constant| Shape::Quotient(with_one([constant]));
    only_if(means.is_short() && means.multipliers.len() > 1, || {
        means.multipliers.iter().map(quotient)
    })
}

fn quotient_in_all(means: &Means<'_>) -> Vec<Shape> {
    only_if(!means.multipliers.is_empty(), || {
        [Shape::Quotient(with_one(means.multipliers))]
    })
}

/// The products of up to two, three and four constants, as far as there is a digit for each.
fn products_of_given(means: &Means<'_>) -> Vec<Shape> {
    let mut basis = means.constants.clone();
    let extended = |count| {
        basis.extend(products(
            &means.constants,
            &vec![1; means.constants.len()],
            count,
        )?);
        (basis.len() <= MAX_CONSTANTS.min(means.digits)).then(|| linear(&basis))
    };
    only_if(means.is_plain_list(), || (2..=4).map_while(extended))
}

fn learnt_from_the_formula(means: &Means<'_>) -> Vec<Shape> {
    means.combinations(&means.catalogue.learnt)
}

fn usual_families(means: &Means<'_>) -> Vec<Shape> {
    // Each product needs 2.5 digits, and more in the longer lists, whose integers are larger.
    let most = (means.digits.saturating_sub(4) * 2 / 5)
        .min(20 + means.digits / 10)
        .min(MAX_USUAL_PRODUCTS);
    let bases = usual_bases(means.catalogue.usual_weight, most).into_iter();
    bases
        .map(|basis| Shape::Combination(basis.into()))
        .collect()
}

fn only_if<I: IntoIterator<Item = Shape>>(applies: bool, shapes: impl FnOnce() -> I) -> Vec<Shape> {
    applies.then(shapes).into_iter().flatten().collect()
}

/// A rational combination of 1 and the constants.
fn linear<'a>(constants: impl IntoIterator<Item = &'a Formula>) -> Shape {
    Shape::Combination(with_one(constants))
}

fn with_one<'a>(constants: impl IntoIterator<Item = &'a Formula>) -> Rc<[Formula]> {
    let one = Formula::from(1);
    let others = constants
        .into_iter()
        .filter(|constant| **constant != one)
        .cloned();
    [one.clone()].into_iter().chain(others).collect()
}

fn powers(factors: &[Formula]) -> Shape {
    Shape::Powers(
        PRIMES
            .into_iter()
            .map(Formula::from)
            .chain(factors.iter().cloned())
            .collect(),
    )
}

pub(super) fn highest_degree(digits: usize) -> usize {
    (digits / DIGITS_PER_DEGREE).clamp(2, MAX_DEGREE)
}

/// The digits that a search among so many products usually needs, if there are fewer than one for each, so that it is left out.
pub(super) fn digits_wanted(products: usize, digits: usize) -> Option<usize> {
    (products > digits).then_some(DIGITS_PER_CONSTANT * products)
}
