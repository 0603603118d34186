//! Which forms are tried, and in which order. It depends on the digits and on the formula, and never on the value.

use std::rc::Rc;

use formula_mp::Formula;

use super::constants::{Catalogue, MAX_CONSTANTS, products};
use super::families::usual_bases;
use super::form::{Form, Reach, Shape};
use super::transform::Transform;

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
pub(super) const PRIMES: [i32; 4] = [2, 3, 5, 7];

#[derive(Default)]
struct Plan(Vec<Form>);

impl Plan {
    fn full(&mut self, shape: Shape) {
        self.add(shape, Transform::default(), Reach::Full);
    }

    fn brief(&mut self, shape: Shape) {
        self.add(shape, Transform::default(), Reach::Brief);
    }

    fn add(&mut self, shape: Shape, transform: Transform, reach: Reach) {
        self.0.push(Form {
            shape,
            transform,
            reach,
        });
    }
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

pub(super) fn forms(catalogue: &Catalogue, digits: usize) -> Vec<Form> {
    let mut plan = Plan::default();
    let mut all = catalogue.families.concat();
    // With many digits, small integers are tried in every form before large ones in any.
    let mut later = Plan::default();
    let mut first = |plan: &mut Plan, shape: Shape| {
        let is_long = digits > DIGITS_PER_CONSTANT * shape.dimension();
        if is_long {
            later.full(shape.clone());
            plan.brief(shape);
        } else {
            plan.full(shape);
        }
    };
    first(&mut plan, Shape::Combination(with_one([])));
    if let Some(weighted) = &catalogue.weighted {
        let bases = [&weighted.exactly]
            .into_iter()
            .chain(&weighted.at_most)
            .chain(&weighted.lower);
        for basis in bases.filter(|basis| basis.len() <= digits) {
            plan.full(Shape::Combination(basis[..].into()));
        }
        all.clone_from(&weighted.exactly);
    } else if catalogue.is_given && !all.is_empty() {
        first(&mut plan, Shape::Combination(with_one(&all)));
    }
    first(&mut plan, Shape::Algebraic(2));
    let is_short = digits < DIGITS_PER_CONSTANT * (all.len() + 2) && all.len() > 1;
    if !catalogue.is_given {
        for family in &catalogue.families {
            plan.full(Shape::Combination(with_one(family)));
        }
    }
    if is_short {
        all.iter()
            .for_each(|constant| plan.full(Shape::Combination(with_one([constant]))));
    }
    if !catalogue.is_given {
        plan.brief(powers(&catalogue.factors[..2]));
    }
    let multipliers = Some(&catalogue.multipliers[..]).filter(|list| list.len() <= MAX_MULTIPLIERS);
    let multipliers = multipliers.unwrap_or_default();
    if catalogue.factors.len() <= MAX_MULTIPLIERS {
        plan.brief(powers(&catalogue.factors));
    }
    let basis = with_one(multipliers);
    for transform in Transform::all(multipliers) {
        plan.add(
            Shape::Combination(basis.clone()),
            transform.clone(),
            Reach::Brief,
        );
        if !transform.is_reciprocal() {
            plan.add(Shape::Algebraic(2), transform, Reach::Brief);
        }
    }
    plan.0.append(&mut later.0);
    if highest_degree(digits) > 2 {
        plan.full(Shape::Algebraic(highest_degree(digits)));
    }
    if is_short && multipliers.len() > 1 {
        multipliers
            .iter()
            .for_each(|constant| plan.full(Shape::Quotient(with_one([constant]))));
    }
    if !multipliers.is_empty() {
        plan.full(Shape::Quotient(basis));
    }
    if !catalogue.is_given {
        plan.full(Shape::Combination(with_one(&all)));
    } else if catalogue.weighted.is_none() && !all.is_empty() {
        add_products(&mut plan, &all, digits);
    }
    if is_short && all.len() > 2 && all.len().pow(2) / 2 <= MAX_PAIRS {
        for (position, first) in all.iter().enumerate() {
            for second in &all[position + 1..] {
                plan.brief(Shape::Combination(with_one([first, second])));
            }
        }
    }
    // Each product needs 2.5 digits, and more in the longer lists, whose integers are larger.
    let most = (digits.saturating_sub(4) * 2 / 5)
        .min(20 + digits / 10)
        .min(MAX_USUAL_PRODUCTS);
    let learnt = catalogue
        .learnt
        .iter()
        .filter(|basis| basis.len() <= digits)
        .cloned();
    for basis in learnt.chain(usual_bases(catalogue.usual_weight, most)) {
        plan.add(
            Shape::Combination(basis.into()),
            Transform::default(),
            Reach::Moderate,
        );
    }
    plan.0
}

/// The digits that a search among so many products usually needs, if there are fewer than one for each, so that it is left out.
pub(super) fn digits_wanted(products: usize, digits: usize) -> Option<usize> {
    (products > digits).then_some(DIGITS_PER_CONSTANT * products)
}

/// The products of up to two, three and four constants, as far as there is a digit for each.
fn add_products(plan: &mut Plan, constants: &[Formula], digits: usize) {
    let mut basis = constants.to_vec();
    for count in 2..=4 {
        match products(constants, &vec![1; constants.len()], count) {
            Some(longer) if basis.len() + longer.len() <= MAX_CONSTANTS.min(digits) => {
                basis.extend(longer);
                plan.full(Shape::Combination(with_one(&basis)));
            }
            _ => return,
        }
    }
}
