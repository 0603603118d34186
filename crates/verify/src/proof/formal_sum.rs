//! Formal sums of points of a field, up to the two symmetries.

use std::collections::HashMap;
use std::rc::Rc;

use poly_z::{FieldElement, StemField};
use polylog_mp::rug::Rational;

use super::ProofError;
use super::elimination::{Combination, add};
use super::error::require;

/// Σ c·[z], where [1/z] and [1 − z] count as −[z].
pub(super) struct FormalSum<'a> {
    one: FieldElement<'a>,
    /// The orbit of each point met so far, its sign there, and its reciprocal. The sign is 0 in the
    /// orbit of 1/2, which is its own negative.
    points: HashMap<Rc<FieldElement<'a>>, (usize, i32, Rc<FieldElement<'a>>)>,
    orbits: Combination<usize>,
}

impl<'a> FormalSum<'a> {
    pub(super) fn new(field: &'a StemField) -> Self {
        Self {
            one: field.integer(1),
            points: HashMap::new(),
            orbits: Combination::new(),
        }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.orbits.is_empty()
    }

    /// Adds c·[z].
    pub(super) fn add_point(
        &mut self,
        c: Rational,
        z: &FieldElement<'a>,
    ) -> Result<(), ProofError> {
        let (orbit, sign, _) = self.look_up(z)?;
        add(&mut self.orbits, orbit, c * sign);
        Ok(())
    }

    /// Adds c·R(x, y) = c·([x] − [y] + [y/x] − [(1 − 1/x)/(1 − 1/y)] + [(1 − x)/(1 − y)]).
    pub(super) fn add_five_term(
        &mut self,
        c: &Rational,
        x: &FieldElement<'a>,
        y: &FieldElement<'a>,
    ) -> Result<(), ProofError> {
        let third = y * &*self.look_up(x)?.2;
        let fifth = &(&self.one - x) * &*self.look_up(&(&self.one - y))?.2;
        let fourth = &third * &fifth;
        for (sign, z) in [(1, x), (-1, y), (1, &third), (-1, &fourth), (1, &fifth)] {
            self.add_point(c.clone() * sign, z)?;
        }
        Ok(())
    }

    fn look_up(
        &mut self,
        z: &FieldElement<'a>,
    ) -> Result<(usize, i32, Rc<FieldElement<'a>>), ProofError> {
        require(
            !z.is_zero() && !z.is_one(),
            "a point of a five-term relation is 0 or 1",
        )?;
        if let Some(known) = self.points.get(z) {
            return Ok(known.clone());
        }
        let rest = &self.one - z;
        let [over_z, over_rest] = [z, &rest].map(|w| w.inverse().expect("it is not 0"));
        let (last_even, last_odd) = (&self.one - &over_z, &self.one - &over_rest);
        let (even, odd) = ([z.clone(), over_rest, last_even], [over_z, rest, last_odd]);
        let (orbit, sign) = (self.points.len(), i32::from(!odd.contains(z)));
        for (point, reciprocal) in even.map(Rc::new).into_iter().zip(odd.map(Rc::new)) {
            self.points
                .insert(point.clone(), (orbit, sign, reciprocal.clone()));
            self.points.insert(reciprocal, (orbit, -sign, point));
        }
        Ok(self.points[z].clone())
    }
}
