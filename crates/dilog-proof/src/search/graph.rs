//! The orbits and the five-term relations that a search has met.
//!
//! Most orbits are known only by a name, a height and the relation in which they came up. One becomes a
//! *member* when its point is worked out exactly, and from then on it is in the pool.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};
use std::sync::OnceLock;

use poly_z::{FieldElement, StemField};
use rayon::prelude::*;

use super::forms::{FIVE_SIGNS, Forms, Point, new_point};
use super::ideals::Ideals;
use super::lattice::Integers;
use super::mirror::Mirror;
use super::names::{Name, Orbit};
use super::places::Places;
use super::pool::Pool;
use super::sizes::Sizes;
use crate::Error;
use crate::linear::{Echelon, Row};

/// Each time that an orbit's meetings grow e-fold counts as this much less height. Chosen on the atlas.
const POPULARITY: f32 = 0.5;

/// The y of a relation.
pub(super) enum Partner {
    /// A member, and a form of its point.
    Member(u32, u8),
    /// m/n, by the coordinates of both.
    Fraction(Box<[i64]>),
}

/// R(x, y), where x is the point of a member.
pub(super) struct Relation {
    x: u32,
    y: Partner,
    pub row: Row,
}

/// A relation that a look has found, with the heights of its last four points.
pub(super) struct Candidate {
    x: u32,
    y: Partner,
    /// They have their signs in the relation.
    pub orbits: [Orbit; 5],
    pub heights: [f64; 4],
}

impl Candidate {
    pub(super) fn new(x: u32, y: Partner, points: [Orbit; 5], heights: [f64; 4]) -> Self {
        let orbits = std::array::from_fn(|k| points[k].times(FIVE_SIGNS[k]));
        Self {
            x,
            y,
            orbits,
            heights,
        }
    }
}

pub(super) struct Member<'a> {
    pub point: FieldElement<'a>,
    forms: OnceLock<Box<Forms<FieldElement<'a>>>>,
    pub names: Forms<Name>,
    pub orbit: Orbit,
    pub sizes: Sizes,
    /// The member that is its image under the mirror. That one is not in the pool.
    pub image: Option<u32>,
}

/// Where an orbit's point comes from.
#[derive(Clone, Copy)]
enum Origin {
    Member(u32),
    /// One of the last four points of a relation.
    Relation(u32, u8),
    /// Doubles cannot hold its point, so it has no relations of its own.
    OutOfRange,
}

pub(super) struct Graph<'a> {
    field: &'a StemField,
    pub places: Places,
    ideals: Ideals<'a>,
    /// The name of the field's x.
    pub generator: Name,
    pub mirror: Option<Mirror<'a>>,
    integers: OnceLock<Result<Integers<'a>, Error>>,
    numbers: HashMap<u64, u32>,
    origins: Vec<Origin>,
    /// In how many relations each orbit has been met.
    meetings: Vec<u32>,
    /// The orbits that may not be members yet, by the bits of their standing.
    waiting: BinaryHeap<Reverse<(u32, u32)>>,
    pub members: Vec<Member<'a>>,
    pub pool: Pool,
    pub relations: Vec<Relation>,
    /// The number of each relation by a hash of its orbits, since it is met from up to twenty pairs.
    met: HashMap<u64, u32>,
    pub echelon: Echelon,
}

impl<'a> Graph<'a> {
    pub(super) fn new(
        field: &'a StemField,
        generator: Name,
        mirror: Option<Mirror<'a>>,
    ) -> Result<Self, Error> {
        let (places, ideals) = rayon::join(|| Places::new(field), || Ideals::new(field));
        let places = places?;
        Ok(Self {
            field,
            pool: Pool::new(places.real),
            places,
            ideals,
            generator: if mirror.is_some() {
                generator.mirrored()
            } else {
                generator
            },
            mirror,
            integers: OnceLock::new(),
            numbers: HashMap::new(),
            origins: Vec::new(),
            waiting: BinaryHeap::new(),
            meetings: Vec::new(),
            members: Vec::new(),
            relations: Vec::new(),
            met: HashMap::new(),
            echelon: Echelon::default(),
        })
    }

    pub(super) fn orbit_count(&self) -> usize {
        self.origins.len()
    }

    /// They are worked out when first needed. No thread waits for that, since it may call on the others.
    pub(super) fn integers(&self) -> Result<&Integers<'a>, Error> {
        if self.integers.get().is_none() {
            let _ = (self.integers).set(Integers::new(
                &self.ideals.order,
                &self.places,
                &self.generator,
            ));
        }
        self.integers.wait().as_ref().map_err(Error::clone)
    }

    /// An estimate of the memory that all this takes, with the lists of relations that a search keeps beside it.
    pub(super) fn bytes(&self) -> usize {
        let member = 600 + 250 * self.field.polynomial().degree();
        member * self.members.len()
            + 98 * self.origins.len()
            + 200 * self.relations.len()
            + 50 * self.echelon.size()
    }

    /// The orbit of a point that has been met, and the point's sign in it.
    pub(super) fn orbit_of(&self, z: &FieldElement<'_>) -> Option<(u32, i8)> {
        let orbit = self.generator.of(z)?.orbit();
        Some((*self.numbers.get(&orbit.key)?, orbit.sign))
    }

    pub(super) fn height(&self, orbit: u32) -> f32 {
        self.echelon.rank(orbit).height()
    }

    /// Its height, less something for having been met often. The lowest are best for the pool.
    pub(super) fn standing(&self, orbit: u32) -> f32 {
        let meetings = self.meetings[orbit as usize].max(1) as f32;
        (self.height(orbit) - POPULARITY * meetings.ln()).max(0.0)
    }

    /// The orbits that count in a relation.
    pub(super) fn orbits(&self, relation: u32) -> impl Iterator<Item = u32> {
        let row = self.relations[relation as usize].row.into_iter();
        row.filter(|entry| entry.1 != 0).map(|entry| entry.0)
    }

    /// The greatest of their heights.
    pub(super) fn level(&self, relation: u32) -> f32 {
        self.orbits(relation)
            .map(|orbit| self.height(orbit))
            .fold(0.0, f32::max)
    }

    pub(super) fn member(&self, orbit: u32) -> Option<u32> {
        match self.origins[orbit as usize] {
            Origin::Member(member) => Some(member),
            _ => None,
        }
    }

    /// Makes members of some points, apart from 0, 1 and those whose orbits have been met.
    pub(super) fn sow(&mut self, mut points: Vec<FieldElement<'a>>) -> Result<(), Error> {
        let (generator, mut keys) = (self.generator, HashSet::new());
        let mut is_new = |key: u64| !self.numbers.contains_key(&key) && keys.insert(key);
        points.retain(|z| generator.of(z).is_some_and(|name| is_new(name.orbit().key)));
        let member =
            |z: FieldElement<'a>| Ok((generator.residues_of(&z).orbit(), self.new_member(z)?));
        let members: Vec<_> = points
            .into_par_iter()
            .map(member)
            .collect::<Result<_, Error>>()?;
        for (orbit, member) in members {
            let height = member
                .as_ref()
                .map_or(f64::INFINITY, |member| member.sizes.height);
            let number = self.add_orbit(orbit, height, Origin::OutOfRange);
            self.settle(number, member);
        }
        Ok(())
    }

    /// Makes members of some different orbits.
    pub(super) fn admit(&mut self, orbits: &[u32]) -> Result<(), Error> {
        let member = |&orbit: &u32| match self.origins[orbit as usize] {
            Origin::Relation(relation, which) => {
                let point = self.point(&self.relations[relation as usize], which.into());
                Some(self.new_member(point).map(|member| (orbit, member)))
            }
            _ => None,
        };
        let members: Vec<_> = orbits
            .par_iter()
            .filter_map(member)
            .collect::<Result<_, _>>()?;
        (members.into_iter()).for_each(|(orbit, member)| self.settle(orbit, member));
        Ok(())
    }

    /// Gives the members of some orbits their images, if there is a mirror.
    pub(super) fn reflect(&mut self, orbits: &[u32]) -> Result<(), Error> {
        let image = |&orbit: &u32| {
            let (mirror, number) = (self.mirror.as_ref()?, self.member(orbit)? as usize);
            let member = Some(&self.members[number]).filter(|member| member.image.is_none())?;
            let image = self.new_member(mirror.image(&member.point)).transpose()?;
            Some(image.map(|image| (number, image)))
        };
        let images: Vec<_> = orbits
            .par_iter()
            .filter_map(image)
            .collect::<Result<_, _>>()?;
        for (number, image) in images {
            self.members[number].image = Some(self.members.len() as u32);
            self.members.push(image);
        }
        Ok(())
    }

    /// Takes out of the queue up to `count` orbits of the best standing that are not members.
    pub(super) fn best_waiting(&mut self, count: usize) -> Vec<u32> {
        let (waiting, mut met) = (std::iter::from_fn(|| self.waiting.pop()), HashSet::new());
        let is_new = |orbit: &u32| {
            matches!(self.origins[*orbit as usize], Origin::Relation(..)) && met.insert(*orbit)
        };
        waiting
            .map(|entry| entry.0.1)
            .filter(is_new)
            .take(count)
            .collect()
    }

    /// The number of a relation, which is added if it is new.
    pub(super) fn relate(
        &mut self,
        Candidate {
            x,
            y,
            orbits,
            heights,
        }: Candidate,
    ) -> u32 {
        let next = self.relations.len() as u32;
        let number = *self.met.entry(hash(&orbits)).or_insert(next);
        if number == next {
            let row = std::array::from_fn(|k| {
                let known = self.numbers.get(&orbits[k].key).copied();
                let new = || {
                    self.add_orbit(
                        orbits[k],
                        heights[k - 1],
                        Origin::Relation(number, k as u8 - 1),
                    )
                };
                (known.unwrap_or_else(new), orbits[k].sign)
            });
            self.relations.push(Relation { x, y, row });
            for (orbit, _) in row {
                self.meetings[orbit as usize] += 1;
                if self.meetings[orbit as usize].is_power_of_two() && self.member(orbit).is_none() {
                    self.waiting
                        .push(Reverse((self.standing(orbit).to_bits(), orbit)));
                }
            }
        }
        number
    }

    /// The x and the y of a relation.
    pub(super) fn arguments(&self, relation: u32) -> [FieldElement<'a>; 2] {
        let relation = &self.relations[relation as usize];
        let x = self.members[relation.x as usize].point.clone();
        [x, self.point(relation, 0)]
    }

    /// The second point of a relation, or the one that comes `which` places after it.
    fn point(&self, relation: &Relation, which: usize) -> FieldElement<'a> {
        let forms = |member: u32| {
            let member = &self.members[member as usize];
            &**member.forms.get_or_init(|| Box::new(member.point.forms()))
        };
        let fraction = |integers| {
            let basis = self.integers().expect("a fraction comes from them");
            basis.fraction(self.field, integers)
        };
        match (&relation.y, which.checked_sub(1)) {
            (Partner::Member(y, form), None) => forms(*y)[usize::from(*form)].clone(),
            (Partner::Member(y, form), Some(new)) => {
                new_point(forms(relation.x), forms(*y), (*form).into(), new)
            }
            (Partner::Fraction(integers), None) => fraction(integers),
            (Partner::Fraction(integers), Some(new)) => {
                new_point(forms(relation.x), &fraction(integers).forms(), 0, new)
            }
        }
    }

    fn new_member(&self, point: FieldElement<'a>) -> Result<Option<Member<'a>>, Error> {
        let Some(name) = self.generator.of(&point) else {
            return Ok(None);
        };
        let names = name.forms();
        let sizes = Sizes::new(&point, &self.places, &self.ideals)?;
        Ok(sizes.map(|sizes| Member {
            point,
            forms: OnceLock::new(),
            names,
            orbit: Orbit::of(&names),
            sizes,
            image: None,
        }))
    }

    fn settle(&mut self, orbit: u32, member: Option<Member<'a>>) {
        self.origins[orbit as usize] = match member {
            Some(member) => {
                self.pool.push(self.members.len() as u32, &member.sizes);
                self.members.push(member);
                Origin::Member(self.members.len() as u32 - 1)
            }
            None => Origin::OutOfRange,
        };
    }

    fn add_orbit(&mut self, orbit: Orbit, height: f64, origin: Origin) -> u32 {
        let number = self.echelon.add_orbit(height as f32);
        self.numbers.insert(orbit.key, number);
        self.origins.push(origin);
        self.meetings.push(0);
        number
    }
}

/// It is the same for a relation in any order, and for its negative.
pub(super) fn hash(orbits: &[Orbit]) -> u64 {
    let mixed = |orbit: &Orbit| {
        let product = u128::from(orbit.key) * u128::from(orbit.key ^ 0x9e37_79b9_7f4a_7c15);
        (product as u64 ^ (product >> 64) as u64).wrapping_mul(orbit.sign as u64)
    };
    let sum = orbits.iter().map(mixed).fold(0, u64::wrapping_add);
    sum.min(sum.wrapping_neg())
}
