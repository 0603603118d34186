//! The functional equations among a list of points, written out at order 2.

use std::collections::{BTreeMap, BTreeSet};

use formula_mp::{Constant, Equation, Formula, Function};
use rug::{Integer, Rational};

use super::result::Identities;
use crate::Error;
use crate::identities::logarithms::{Part, Subspace, primitive};
use crate::identities::points::{Point, Points, mark_redundant, primes_of, rescale};
use crate::lattice::content;

impl Identities<'_> {
    /// The equations of order 2 that the climb sets aside, because their like holds at every order:
    /// the distribution relations, the values at roots of unity and on the unit circle, the
    /// inversion of each point outside it, and the conjugation of each pair that was given.
    ///
    /// They are derived exactly, for the list given to [`Points::new`]. Other points have none.
    ///
    /// ```
    /// use ladder_builder::{IdentityClimber, Points};
    ///
    /// let points = Points::new(&["exp(i*pi/6)".parse()?, "exp(5*i*pi/6)".parse()?])?;
    /// let equations = IdentityClimber::new(&points).climb()?.functional_equations()?;
    /// assert_eq!(equations[0].to_string(), "Cl(2, pi/6) + Cl(2, 5*pi/6) = 4*catalan/3");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the linear algebra is past the limit on memory.
    pub fn functional_equations(&self) -> Result<Vec<Equation>, Error> {
        let (points, listed) = (self.points, &self.points.listed);
        let mut equations = distributions(points)?;
        equations.extend(clausen_relations(&listed.roots)?);
        for root in &listed.roots {
            // Re Li_2(e^(2πiu)) = π² B_2(u).
            let u = root.logarithm.half_turns.clone() / 2u8;
            let bernoulli = u.clone().square() - u + Rational::from((1, 6));
            equations.push(Equation {
                left: dilogarithm(points, root, Part::Re),
                right: Formula::combination([(bernoulli, pi().pow(2))]),
            });
        }
        for point in &listed.points {
            let x = points.shown(&point.formula);
            if point.is_on_circle {
                let angle = (-x).apply(Function::Arg);
                equations.push(Equation {
                    left: dilogarithm(points, point, Part::Re),
                    right: angle.pow(2) / 4.into() - pi().pow(2) / 12.into(),
                });
            } else if let Some(conjugate) = &point.conjugate {
                equations.push(Equation {
                    left: points.shown(conjugate).polylog(2),
                    right: x.polylog(2).apply(Function::Conj),
                });
            }
        }
        for outside in &listed.inverted {
            let (x, inverse) = (points.shown(outside), points.shown(&outside.recip()));
            equations.push(Equation {
                left: x.polylog(2) + inverse.polylog(2),
                right: -pi().pow(2) / 6.into() - (-x).apply(Function::Log).pow(2) / 2.into(),
            });
        }
        Ok(equations)
    }
}

fn pi() -> Formula {
    Constant::Pi.into()
}

fn dilogarithm(points: &Points, point: &Point, part: Part) -> Formula {
    part.polylog(&points.shown(&point.formula), point.is_real, 2)
}

/// One equation for each part of a point that follows from those of earlier points.
fn distributions(points: &Points) -> Result<Vec<Equation>, Error> {
    let mut listed = points.listed.points.clone();
    rescale(&mut listed, points.variables.len());
    let mut equations = Vec::new();
    for (members, relations) in mark_redundant(&mut listed, &points.variables)? {
        let point = |column: usize| &listed[members[column]];
        for (part, relations) in Part::BOTH.into_iter().zip(relations) {
            for free in relations.free_columns() {
                if part == Part::Im && point(free).is_real {
                    continue;
                }
                let vector = relations.vector(free).into_iter();
                let row = primitive(vector.map(|(x, d)| (x, -d / &point(x).index)));
                let terms = row.into_iter();
                let terms = terms.map(|(x, c)| (c.into(), dilogarithm(points, point(x), part)));
                equations.push(Equation {
                    left: Formula::combination(terms),
                    right: 0.into(),
                });
            }
        }
    }
    Ok(equations)
}

/// The relations among Catalan's constant Cl_2(π/2) and the values of Cl_2 at the angles of `roots`.
///
/// At the angles 2πa/N, Cl_2(pθ) = p Σ_j Cl_2(θ + 2πj/p) for each prime p of N. The angles that
/// were not asked for take the first columns, so that the echelon form ends in rows without them.
fn clausen_relations(roots: &[Point]) -> Result<Vec<Equation>, Error> {
    let turns = Vec::from_iter(roots.iter().map(|x| x.logarithm.half_turns.clone() / 2u8));
    let level = (turns.iter()).fold(Integer::from(1), |lcm, u| lcm.lcm(u.denom()));
    let level = level.to_u32().ok_or(Error::FieldTooLarge)?;
    let is_upper = |a: &u32| 0 < *a && 2 * a < level;
    let residue = |u: &Rational| (u.clone() * level).numer().to_u32_wrapping();
    let folded = turns.iter().map(residue).map(|a| a.min(level - a));
    let given: BTreeSet<u32> = folded.filter(is_upper).collect();
    let is_right_angle = |a: u32| 4 * a == level;
    let mut angles: Vec<u32> = (1..level).filter(is_upper).collect();
    // The rows stay sparse if each is solved for its root of lowest order.
    angles.sort_by_cached_key(|&a| Rational::from((a, level)).into_numer_denom().1);
    angles.sort_by_key(|a| (is_right_angle(*a), given.get(a)));
    let mut columns = vec![None; level as usize];
    for (column, &a) in angles.iter().enumerate() {
        columns[a as usize] = Some((column, 1));
        columns[(level - a) as usize] = Some((column, -1));
    }
    let mut space = Subspace::whole(angles.len());
    for p in primes_of(level) {
        for a in 0..=level / p / 2 {
            let mut row = BTreeMap::<usize, i64>::new();
            let shifted = (0..p).map(|j| (a + j * (level / p), i64::from(p)));
            for (angle, factor) in shifted.chain([(a * p, -1)]) {
                if let Some((column, sign)) = columns[angle as usize] {
                    *row.entry(column).or_default() += sign * factor;
                }
            }
            space.impose(primitive(row.into_iter().map(|(j, c)| (j, c.into()))));
        }
    }

    let mut equations = Vec::new();
    let catalan = Formula::from(Constant::Catalan);
    for row in (space.conditions()).filter(|row| given.contains(&angles[row[0].0])) {
        let terms = row.iter().map(|(j, c)| (angles[*j], Rational::from(c)));
        let (constant, terms): (Vec<_>, Vec<_>) = terms.partition(|(a, _)| is_right_angle(*a));
        let divisor = content(terms.iter().map(|(_, c)| c)) * row[0].1.clone().signum();
        let left = terms.into_iter();
        let right = constant.into_iter();
        equations.push(Equation {
            left: Formula::combination(left.map(|(a, c)| (c / &divisor, clausen(a, level)))),
            right: Formula::combination(right.map(|(_, c)| (-c / &divisor, catalan.clone()))),
        });
    }
    if given.iter().any(|&a| is_right_angle(a)) {
        equations.push(Equation {
            left: clausen(1, 4),
            right: catalan,
        });
    }
    Ok(equations)
}

/// Cl_2(2π`a`/`level`).
fn clausen(a: u32, level: u32) -> Formula {
    let half_turns = Rational::from((2 * a, level));
    let angle = Formula::combination([(half_turns.clone(), pi())]);
    let as_part = |_| Part::Im.polylog(&Formula::unity(&half_turns), false, 2);
    format!("Cl(2, {angle})").parse().unwrap_or_else(as_part)
}
