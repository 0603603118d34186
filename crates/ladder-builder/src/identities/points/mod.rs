//! The points of a climb: one of each conjugate pair, with its logarithm in the variables.

mod decimals;
mod functional;
mod generators;
mod group;
mod names;
mod point;
mod sets;
mod sieve;
mod surds;
mod twist;
mod writing;

pub(crate) use functional::mark_redundant;
pub(crate) use point::{Point, rescale};
pub(crate) use surds::quadratic_parts;
pub(crate) use twist::primes_of;
pub(crate) use writing::tidied;

use std::collections::HashMap;
use std::sync::OnceLock;

use formula_mp::{ComplexBall, Formula};
use rug::Rational;

use super::logarithms::Variable;
use group::Group;

/// Algebraic points, ready for an [`IdentityClimber`](crate::IdentityClimber).
///
/// They are closed under conjugation and lie in the closed unit disc. A point is left out if its
/// polylogarithms follow from those of the others at every order.
pub struct Points {
    pub(crate) points: Vec<Point>,
    /// Roots of unity other than ±1, whose polylogarithms are constants like ζ(n).
    pub(crate) roots_of_unity: Vec<Formula>,
    pub(crate) generators: Vec<Formula>,
    pub(crate) variables: Vec<Variable>,
    /// The variable that the exponents refer to is this multiple of the one that is written.
    pub(crate) scales: Vec<Rational>,
    pub(crate) degree: usize,
    pub(crate) notes: Vec<String>,
    /// Their values, at a precision that serves most climbs.
    pub(crate) usual: OnceLock<Vec<ComplexBall>>,
    pub(crate) listed: Listed,
    /// How each formula is written, once that has been needed.
    written: OnceLock<HashMap<Formula, OnceLock<Formula>>>,
}

/// A list of points, before its functional equations are divided out.
#[derive(Default)]
pub(crate) struct Listed {
    /// One of each conjugate pair, in the closed unit disc.
    pub points: Vec<Point>,
    /// The same for the roots of unity.
    pub roots: Vec<Point>,
    /// Those that were given outside the unit circle.
    pub inverted: Vec<Formula>,
}

impl Points {
    fn of_group(group: Group, (points, scales): (Vec<Point>, Vec<Rational>)) -> Self {
        Self {
            points,
            roots_of_unity: Vec::new(),
            generators: group.generators,
            variables: group.variables,
            scales,
            degree: group.degree,
            notes: Vec::new(),
            usual: OnceLock::new(),
            listed: Listed::default(),
            written: OnceLock::new(),
        }
    }

    /// The points that are used, each followed by its conjugate. Roots of unity come last.
    /// One that is rational or quadratic is in its lowest terms, unless a product is plainly shorter.
    /// A long `root(…)` has a name in them, as in the equations; see [`definitions`](Self::definitions).
    pub fn formulas(&self) -> Vec<Formula> {
        self.as_made().iter().map(|x| self.shown(x)).collect()
    }

    /// The names in [`formulas`](Self::formulas) with their values, each after those that it uses.
    ///
    /// ```
    /// let points = ladder_builder::Points::new(&["1 - root(x^5 - x^3 - 1, 1.2)".parse()?])?;
    /// let (name, value) = &points.definitions()[0];
    /// assert_eq!(points.formulas()[0].to_string(), "1 - a");
    /// assert_eq!(format!("{name} = {value}"), "a = root(x^5 - x^3 - 1, 1.2)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn definitions(&self) -> Vec<(String, Formula)> {
        names::definitions(self.formulas())
    }

    /// The same points as they were given or made, before they are tidied for writing. Saved climbs are
    /// named by these, so their text never changes.
    pub fn as_made(&self) -> Vec<Formula> {
        let mut formulas = Vec::new();
        for point in &self.points {
            formulas.push(point.formula.clone());
            if !point.is_real {
                let given = point.conjugate.clone();
                formulas.push(given.unwrap_or_else(|| point.formula.conjugate()));
            }
        }
        for root in &self.roots_of_unity {
            formulas.extend([root.clone(), root.conjugate()]);
        }
        formulas
    }

    /// A point, or the number of a variable, as it is written.
    pub(crate) fn shown(&self, formula: &Formula) -> Formula {
        let written = self.written.get_or_init(|| {
            let mut all = self.as_made();
            all.extend(self.variables.iter().map(|v| v.formula.clone()));
            for point in self.listed.points.iter().chain(&self.listed.roots) {
                all.push(point.formula.clone());
                all.extend(point.conjugate.clone());
            }
            for outside in &self.listed.inverted {
                all.extend([outside.clone(), outside.recip()]);
            }
            if !all.iter().any(names::has_long_root) {
                return all.into_iter().map(|x| (x, OnceLock::new())).collect();
            }
            // The names of the roots are chosen for all formulas together.
            let tidy = Vec::from_iter(all.iter().map(tidied));
            let named = names::name_roots(tidy.clone());
            let shown = |tidy: Formula| named.get(&tidy).cloned().unwrap_or(tidy).into();
            all.into_iter().zip(tidy.into_iter().map(shown)).collect()
        });
        let shown = written
            .get(formula)
            .map(|cell| cell.get_or_init(|| tidied(formula)));
        shown.unwrap_or(formula).clone()
    }

    /// The degree of the field in which the points were written.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// A sentence on each way in which the points differ from those that were asked for.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
