//! Which forms are tried, and in which order. It depends on the digits and on the formula, and never on the value.

use std::sync::Arc;

use formula_mp::{Constant, Formula};

use super::constants::{Catalogue, MAX_CONSTANTS, products};
use super::families::usual_bases;
use super::form::{Form, Reach, Shape};
use super::pools;
use super::transform::Transform;
use Effort::{Again, Always, First};
use Reach::{Brief, Full, Moderate, Sweep};
use Subject::{Number, Transforms, Unscaled};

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
/// A sweep of a long list takes at most so many constants at once, beside the number and 1. With
/// more, a search is slower than the several smaller ones that it replaces.
const MAX_SWEPT: usize = 12;
const MIN_GROUP: usize = 3;
/// Square roots are taken of integers up to the first in a sum of two, and the second in a sum of three.
const MAX_RADICAND_OF_TWO: i32 = 100;
const MAX_RADICAND_OF_THREE: i32 = 50;
const MAX_LOGARITHM: i32 = 50;
/// A multiple of an L-value has a power of π up to this, above or below.
const MAX_POWER_OF_PI: i32 = 5;
/// Degrees that are also sought by themselves, which shows larger coefficients.
const LOW_DEGREES: [usize; 4] = [3, 4, 6, 8];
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

/// What is tried after the [`PLAN`] if no constants were given, and the fewest digits for each row.
/// With fewer, hardly any of its forms could have the evidence of a finding.
#[rustfmt::skip]
const SWEEPS: &[(Shapes, Subject, usize)] = &[
    (low_degrees,           Number,   20),
    (one_constant,          Number,   15),
    (multiples_of_l_values, Number,   15),
    (one_constant,          Unscaled, 18),
    (products_of_two,       Number,   18),
    (each_company,          Number,   20),
    (powers_of_rarer,       Number,   20),
    (quotients_in_any,      Number,   20),
    (quotient_of_logs,      Number,   20),
    (two_square_roots,      Number,   24),
    (two_constants,         Number,   24),
    (three_square_roots,    Number,   30),
    (three_logarithms,      Number,   30),
    (three_constants,       Number,   30),
    (quotients_in_two,      Number,   30),
];

type Shapes = fn(&Means<'_>) -> Vec<Shape>;

/// What is to have the shape.
#[derive(Clone, Copy)]
enum Subject {
    Number,
    /// Each [`Transform`] of the number in turn.
    Transforms,
    /// Only its logarithm, its square and its exponential.
    Unscaled,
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
    let row = |&(shapes, subject, effort): &(Shapes, _, _)| means.forms(shapes, subject, effort);
    PLAN.iter().flat_map(row).collect()
}

/// The rows of [`SWEEPS`] that apply. Each gives its forms when it is called, since most numbers need none.
pub(super) fn sweeps(catalogue: &Catalogue, digits: usize) -> Vec<impl Fn() -> Vec<Form>> {
    let applies = |fewest: usize| !catalogue.is_given && digits >= fewest;
    (SWEEPS.iter().filter(|row| applies(row.2)))
        .map(|&(shapes, subject, _)| {
            move || Means::new(catalogue, digits).forms(shapes, subject, Always(Sweep))
        })
        .collect()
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

    /// The forms of one row of a table.
    fn forms(&self, shapes: Shapes, subject: Subject, effort: Effort) -> Vec<Form> {
        let shapes = shapes(self);
        let transforms = match subject {
            Number => vec![Transform::default()],
            Transforms => Transform::all(self.multipliers),
            Unscaled => Transform::unscaled(),
        };
        let mut forms = Vec::new();
        for transform in transforms {
            // The reciprocal of an algebraic number has the same degree.
            let is_new = |shape: &&Shape| {
                !(transform.is_reciprocal() && matches!(shape, Shape::Algebraic(_)))
            };
            for shape in shapes.iter().filter(is_new) {
                forms.extend(effort.reach(shape, self.digits).map(|reach| Form {
                    shape: shape.clone(),
                    transform: transform.clone(),
                    reach,
                }));
            }
        }
        forms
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

    /// Combinations that cover 1 with any `terms` of the `pool`, with about `digits_each` for each number.
    fn any_of(&self, terms: usize, pool: &[Formula], digits_each: f64) -> Vec<Shape> {
        let numbers = (self.digits as f64 / digits_each) as usize;
        // Smaller groups would be too many.
        let size = numbers
            .saturating_sub(2)
            .clamp(MIN_GROUP * terms, MAX_SWEPT);
        let lists = pools::covering(pool, terms, size);
        lists.iter().map(linear).collect()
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

fn low_degrees(means: &Means<'_>) -> Vec<Shape> {
    let degrees = LOW_DEGREES.into_iter();
    let lower = degrees.filter(|&degree| degree < highest_degree(means.digits));
    lower.map(Shape::Algebraic).collect()
}

fn one_constant(_: &Means<'_>) -> Vec<Shape> {
    let constants = [pools::all(), pools::l_values()].concat();
    constants.iter().map(|one| linear([one])).collect()
}

fn two_constants(means: &Means<'_>) -> Vec<Shape> {
    means.any_of(2, &pools::all(), 4.0)
}

fn three_constants(means: &Means<'_>) -> Vec<Shape> {
    means.any_of(3, &pools::common(), 4.5)
}

fn two_square_roots(means: &Means<'_>) -> Vec<Shape> {
    means.any_of(2, &pools::square_roots(MAX_RADICAND_OF_TWO), 5.0)
}

fn three_square_roots(means: &Means<'_>) -> Vec<Shape> {
    means.any_of(3, &pools::square_roots(MAX_RADICAND_OF_THREE), 4.5)
}

fn three_logarithms(means: &Means<'_>) -> Vec<Shape> {
    let pool = [vec![Constant::Pi.into()], pools::logarithms(MAX_LOGARITHM)].concat();
    means.any_of(3, &pool, 4.5)
}

fn multiples_of_l_values(_: &Means<'_>) -> Vec<Shape> {
    let (pi, values) = (Formula::from(Constant::Pi), pools::l_values());
    let mut powers = vec![Formula::from(1)];
    for exponent in 1..=MAX_POWER_OF_PI {
        powers.extend([Formula::from(1) / pi.pow(exponent), pi.pow(exponent)]);
    }
    let mut shapes = Vec::new();
    for power in &powers {
        let multiple = |value: &Formula| Shape::Multiple([power.clone(), value.clone()].into());
        shapes.extend(values.iter().map(multiple));
    }
    shapes
}

fn products_of_two(_: &Means<'_>) -> Vec<Shape> {
    let pairs = pools::covering(&pools::plain_factors(), 2, 2);
    let multiple = |pair: Vec<Formula>| Shape::Multiple(pair.into());
    pairs.into_iter().map(multiple).collect()
}

fn each_company(_: &Means<'_>) -> Vec<Shape> {
    pools::companies().map(|list| linear(&list)).collect()
}

/// As the dimension of a fractal is.
fn quotient_of_logs(_: &Means<'_>) -> Vec<Shape> {
    let quotient = |most| Shape::Quotient(pools::logarithms(most).into());
    vec![quotient(5), quotient(13)]
}

fn powers_of_rarer(_: &Means<'_>) -> Vec<Shape> {
    pools::factor_lists().map(|list| powers(&list)).collect()
}

fn quotients_in_any(_: &Means<'_>) -> Vec<Shape> {
    let quotient = |constant| Shape::Quotient(with_one([constant]));
    pools::all().iter().map(quotient).collect()
}

fn quotients_in_two(_: &Means<'_>) -> Vec<Shape> {
    let pairs = pools::covering(&pools::simplest(), 2, 2);
    let quotient = |pair| Shape::Quotient(with_one(pair));
    pairs.iter().map(quotient).collect()
}

fn only_if<I: IntoIterator<Item = Shape>>(applies: bool, shapes: impl FnOnce() -> I) -> Vec<Shape> {
    applies.then(shapes).into_iter().flatten().collect()
}

/// A rational combination of 1 and the constants.
fn linear<'a>(constants: impl IntoIterator<Item = &'a Formula>) -> Shape {
    Shape::Combination(with_one(constants))
}

fn with_one<'a>(constants: impl IntoIterator<Item = &'a Formula>) -> Arc<[Formula]> {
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
