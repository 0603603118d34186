//! The three ways of asking for points: a list, generators, and a base with a twist.

use std::collections::{BTreeSet, HashSet};

use formula_mp::convert::to_rug;
use formula_mp::{Constant, Formula, Function};
use number_field::balls::value;
use number_field::{Conjugates, MAX_NORM_BITS};
use poly_z::Base;

use super::decimals::check_exact;
use super::generators::{Exponents, common_factors};
use super::group::{Group, Place};
use super::point::Point;
use super::sieve::Norms;
use super::{Listed, Points, tidied, twist};
use crate::Error;
use crate::identities::limits::{MAX_POINTS, MAX_TWIST, check_list};
use crate::identities::logarithms::Logarithm;

/// A twist looks by default as far as the index k with k·log(Mahler measure) = this. The last
/// relation of Lehmer's field is at 102, and that of every other field of the atlas much earlier.
const DEFAULT_REACH: f64 = 120.0;
const MOST_DEFAULT_INDEX: f64 = 1800.0;
/// The most work for the norms of a twist, in products of words. That takes a few minutes.
const MAX_TWIST_WORK: f64 = 3e10;
/// The most points that a note names.
const MAX_NAMED: usize = 4;

/// The `opening` and the first few `points`, if there are any.
fn note((opening, points): (&str, &[Formula])) -> Option<String> {
    let name = |point: &Formula| tidied(point).excerpt();
    let mut names = Vec::from_iter(points.iter().take(MAX_NAMED).map(name));
    if points.len() > MAX_NAMED {
        names.push(format!("and {} more", points.len() - MAX_NAMED));
    }
    (!points.is_empty()).then(|| format!("{opening}: {}", names.join(", ")))
}

fn formulas_of(points: &[Point], wanted: impl Fn(&Point) -> bool) -> Vec<Formula> {
    let wanted = points.iter().filter(|point| wanted(point));
    wanted.map(|point| point.formula.clone()).collect()
}

/// Leaves out the points that cannot occur or add nothing.
fn sifted(group: Group, points: Vec<Point>) -> Result<Points, Error> {
    let height = points.iter().map(|point| point.height).fold(0.0, f64::max);
    let finished = group.finish(points, Some(Norms::new(&group.conjugates, 2.0 * height)?))?;
    Ok(Points::of_group(group, finished))
}

fn check_twist(twist: u32) -> Result<Formula, Error> {
    if !(1..=MAX_TWIST).contains(&twist) {
        return Err(Error::Twist);
    }
    Ok(Formula::unity(&(2, twist).into()))
}

/// ζ^`residue` times the powers of the generators after the first, which is ζ.
fn twisted_point(group: &Group, twist: u32, residue: u32, powers: &[i32]) -> Point {
    let unit = |residue: i64| Formula::unity(&(2 * residue, twist).into());
    let factor = |(generator, &power): (&Formula, &i32)| match power {
        0.. => generator.pow(power),
        _ => Formula::from(1) / generator.pow(-power),
    };
    let mut size = Formula::product(group.generators[1..].iter().zip(powers).map(factor));
    if let Some(fraction) = size.rational() {
        size = fraction.into();
    }
    let exponents = [residue as i32]
        .into_iter()
        .chain(powers.iter().copied())
        .enumerate();
    let exponents = exponents.filter(|(_, power)| *power != 0).collect();
    let mut point = group.point(unit(residue.into()) * size.clone(), exponents);
    if value(&size, 64).is_ok_and(|size| size.is_real()) {
        point.conjugate = Some(unit(-i64::from(residue)) * size);
    }
    point
}

/// A group that holds the points, and their exponents in it.
fn group_of(points: &[Formula]) -> Result<(Group, Vec<Exponents>), Error> {
    // If this fails, the second way names the point that is at fault.
    if let Some((generators, products)) = common_factors(points)
        && let Ok(group) = Group::new(generators, false)
        && (products.iter()).all(|exponents| group.height(exponents) < MAX_NORM_BITS / 2.0)
    {
        return Ok((group, products));
    }
    let products = (0..points.len()).map(|position| vec![(position, 1)]);
    Ok((Group::new(points.to_vec(), false)?, products.collect()))
}

impl Points {
    /// The given points. Conjugates are added, and a point outside the unit circle is inverted.
    ///
    /// A point is built from fractions, `i`, `phi`, `root` and roots of unity, by sums, products
    /// and rational powers; see [`Formula::step`].
    ///
    /// # Errors
    /// A point that is zero, has no value or is not built so; too many points, or too large a field.
    pub fn new(formulas: &[Formula]) -> Result<Self, Error> {
        if formulas.len() > MAX_POINTS {
            return Err(Error::TooManyPoints);
        }
        check_exact(formulas)?;
        let (group, products) = group_of(formulas)?;
        let (mut points, mut roots) = (Vec::new(), Vec::new());
        let (mut inverted, mut values) = (Vec::new(), Vec::new());
        for (formula, exponents) in formulas.iter().zip(products) {
            let height = Conjugates::height_of(&group.conjugates, &exponents);
            let make = |formula: Formula, sign: i32| {
                let powers = exponents.iter().map(|&(g, e)| (g, e * sign));
                let point = group.point(formula, powers.collect());
                Point { height, ..point }
            };
            let point = make(formula.clone(), 1);
            match group.place(&point.logarithm, &mut values)? {
                Place::RootOfUnity => roots.push(point),
                Place::Outside => {
                    inverted.push(formula.clone());
                    points.push(make(formula.recip(), -1));
                }
                // On the circle, the conjugate is the inverse. Each ray is taken in one direction.
                Place::Circle if point.logarithm.is_backward() => {
                    points.extend([make(formula.conjugate(), -1), point]);
                }
                _ => points.push(point),
            }
        }
        let (points, roots) = (group.distinct(points), group.distinct(roots));
        let lone = formulas_of(&points, |x| !x.is_real && x.conjugate.is_none());
        let finished = group.finish(points.clone(), None)?;
        let mut result = Self::of_group(group, finished);
        let kept: HashSet<&Formula> = result.points.iter().map(|x| &x.formula).collect();
        let redundant = formulas_of(&points, |x| !kept.contains(&x.formula));
        let constants = formulas_of(&roots, |_| true);
        let openings = [
            "these points lie outside the unit circle, and are inverted",
            "the conjugates of these points are added",
            "these points follow from others at every order, and are left out",
            "these roots of unity give constants, like zeta(n)",
        ];
        let lists = [&inverted[..], &lone, &redundant, &constants];
        result.notes = openings.into_iter().zip(lists).filter_map(note).collect();
        result.roots_of_unity = formulas_of(&roots, |root| !root.is_real);
        result.listed = Listed {
            points,
            roots,
            inverted,
        };
        Ok(result)
    }

    /// The products of powers of `generators`, with exponents from −`exponents` to `exponents`, that
    /// lie on or inside the unit circle, each times every root of unity of order `twist`. A point is
    /// left out only if it is proved not to occur in any identity, or adds nothing. The roots of unity
    /// among them give constants, as in a list.
    ///
    /// # Errors
    /// As for [`new`](Self::new), and a twist that is 0 or past [`MAX_TWIST`].
    pub fn generated(generators: &[Formula], exponents: u32, twist: u32) -> Result<Self, Error> {
        let (unit, side) = (check_twist(twist)?, 2 * exponents as usize + 1);
        let count = u32::try_from(generators.len())
            .ok()
            .and_then(|rank| side.checked_pow(rank));
        let count = count.filter(|count| (count / 2).saturating_mul(twist as usize) <= MAX_POINTS);
        let count = count.ok_or(Error::TooManyPoints)?;
        check_exact(generators)?;
        let group = Group::new([&[unit], generators].concat(), true)?;
        let corner = Vec::from_iter((1..=generators.len()).map(|g| (g, exponents as i32)));
        let height = group.height(&corner);
        if height > MAX_NORM_BITS {
            return Err(Error::FieldTooLarge);
        }
        check_list(
            "the norms of the points",
            count / 2 * twist as usize,
            height,
        )?;
        let (mut points, mut roots, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for number in 0..count {
            let digit = |place| (number / side.pow(place as u32) % side) as i32 - exponents as i32;
            let powers: Vec<i32> = (0..generators.len()).map(digit).collect();
            let factors = Vec::from_iter((1..).zip(powers.iter().copied()));
            let logarithm = Logarithm::of_product(&group.logarithms, &factors);
            let place = group.place(&logarithm, &mut values)?;
            // On the circle, the conjugate is the inverse. Each ray is taken in one direction.
            if place == Place::Outside || (place == Place::Circle && logarithm.is_backward()) {
                continue;
            }
            for residue in (0..twist).filter(|&a| !twist::is_power(a, &powers, twist)) {
                let mut point = twisted_point(&group, twist, residue, &powers);
                if place == Place::Circle {
                    let inverse = Vec::from_iter(powers.iter().map(|power| -power));
                    let inverse = twisted_point(&group, twist, (twist - residue) % twist, &inverse);
                    point.conjugate = Some(inverse.formula);
                }
                match place {
                    Place::RootOfUnity => roots.push(point),
                    _ => points.push(point),
                }
            }
        }
        // Of equal points, the one with the simplest formula is to be kept.
        let [points, roots] = [points, roots].map(|mut list| {
            list.sort_by(|a, b| a.height.total_cmp(&b.height));
            group.distinct(list)
        });
        let total: usize = points.iter().map(Point::count).sum();
        let mut result = sifted(group, points)?.with_total(total);
        result.roots_of_unity = formulas_of(&roots, |root| !root.is_real);
        Ok(result)
    }

    /// The points ζ α^−k for the base α, every root of unity ζ of order `twist`, and k up to
    /// `max_index`. Points are left out as in [`generated`](Self::generated).
    ///
    /// # Errors
    /// As for [`generated`](Self::generated), and an index that is too large for this field.
    pub fn twisted(base: &Base, twist: u32, max_index: u32) -> Result<Self, Error> {
        let group = Group::new(vec![check_twist(twist)?, base_formula(base)?], true)?;
        let height = f64::from(max_index) * group.conjugates[1].height();
        let products =
            f64::from(max_index) * f64::from(twist) * group.conjugates[1].images.len() as f64;
        if products * (200.0 + (height / 32.0).powf(1.6)) > MAX_TWIST_WORK
            || max_index > cyclo_norms::MAX_INDEX
        {
            return Err(cyclo_norms::Error::NormsTooLarge(max_index).into());
        }
        let survivors = twist::survivors(Norms::new(&group.conjugates, height)?, twist, max_index)?;
        let point =
            |&(k, residue): &(u32, u32)| twisted_point(&group, twist, residue, &[-(k as i32)]);
        let points = survivors.iter().map(point).collect();
        sifted(group, points)
    }

    /// An index beyond which no twist is known to have a relation. That is no theorem.
    pub fn default_max_index(base: &Base) -> u32 {
        // A measure that is past the limits gets the widest search.
        let measure = base
            .mahler_measure(6)
            .map_or(1.0, |measure| measure.to_f64());
        (DEFAULT_REACH / measure.ln())
            .clamp(12.0, MOST_DEFAULT_INDEX)
            .ceil() as u32
    }

    /// The indices k of the points ζ α^−k of a [twist](Self::twisted), ascending.
    pub fn indices(&self) -> Vec<u32> {
        let last_factors = self.points.iter().filter_map(|x| x.exponents.last());
        let indices: BTreeSet<u32> = last_factors.map(|(_, e)| e.unsigned_abs()).collect();
        indices.into_iter().collect()
    }

    fn with_total(mut self, total: usize) -> Self {
        let dropped = total - self.points.iter().map(Point::count).sum::<usize>();
        let note = format!(
            "{dropped} of {total} independent points are proved not to occur, and are left out"
        );
        self.notes.extend((dropped > 0).then_some(note));
        self
    }
}

/// The base as people write it. Where that is long, it gets the name `a`.
fn base_formula(base: &Base) -> Result<Formula, Error> {
    let polynomial = base.minimal_polynomial();
    let coefficients: Vec<_> = polynomial.coefficients().iter().map(to_rug).collect();
    Ok(match &coefficients[..] {
        [constant, _] => (-constant.clone()).into(),
        [constant, middle, _] if *middle == 0 => {
            Formula::from(-constant.clone()).apply(Function::Sqrt)
        }
        [constant, middle, _] if *constant == -1 && *middle == -1 => Constant::Phi.into(),
        _ => {
            let near = poly_z::decimal::Decimal::from(&base.selecting_decimal());
            Formula::root(polynomial, &near.into())?.named("a")
        }
    })
}
