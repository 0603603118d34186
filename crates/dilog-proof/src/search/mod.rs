//! The search for five-term relations that span some formal sums.
//!
//! An orbit becomes a *member* when its point is worked out exactly. Each new member x is paired with
//! the six forms y of every earlier one. R(x, y) is kept if its novelty is a product of small primes and
//! of those of the sums, or else is among the least. Its other three orbits join a queue, from which members are taken in order of height. The relations are eliminated as
//! they come. What is then left of a sum is its *obstacle*, and the orbits in that become members out of
//! turn, as in the descent of index calculus.

mod forms;
mod names;
mod seeds;
mod sizes;
mod smooth;

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

use malachite::base::num::factorization::traits::IsPrime;
use poly_z::{FieldElement, StemField};
use rayon::prelude::*;
use rug::Rational;

use crate::Error;
use crate::linear::{Echelon, Residue, Row, Vector};
use forms::{FIVE_SIGNS, Point, sign, variable};
use names::Name;
use sizes::{Places, Sizes};
use smooth::Smooth;

/// The search ends at this many orbits, or entries of the elimination. Together they take under 3 GB.
const MAX_ORBITS: usize = 8_000_000;
const MAX_ENTRIES: usize = 80_000_000;
/// Relations that follow from earlier ones serve only to shorten a certificate, so few are kept.
const MAX_DEPENDENT: usize = 30_000;
/// A new member is in at least this many relations, however novel they are.
const LEAST_PARTNERS: usize = 12;
/// A round adds a quarter to the members, and at least this many.
const LEAST_ROUND: usize = 40;
/// It takes one orbit of the obstacles out of turn for every so many members.
const MEMBERS_A_DESCENT: usize = 10;
/// The pairs of a new member are shared among threads in pieces of this size.
const PAIRS_A_THREAD: usize = 1024;

/// R(x, y), where x is the point of one member and y is a form of that of another.
pub struct Relation {
    x: u32,
    y: u32,
    form: u8,
    pub row: Row,
    pub is_independent: bool,
}

struct Member<'a> {
    point: FieldElement<'a>,
    name: Name,
    orbit: (u32, i8),
    sizes: Sizes,
}

/// Where an orbit's point comes from.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Member,
    Seed(u32),
    /// One of the three new points of R(x, y).
    Relation {
        x: u32,
        y: u32,
        form: u8,
        which: u8,
    },
}

pub struct Search<'a> {
    places: Places<'a>,
    generator: Name,
    numbers: HashMap<u64, u32>,
    origins: Vec<Origin>,
    seeds: Vec<FieldElement<'a>>,
    /// The orbits to be taken first, and then the others with the bits of their heights.
    urgent: Vec<u32>,
    queue: BinaryHeap<Reverse<(u32, u32)>>,
    members: Vec<Member<'a>>,
    relations: Vec<Relation>,
    /// A hash of each relation's orbits, since it is met from up to ten pairs.
    met: HashSet<u64>,
    echelon: Echelon,
    smooth: Smooth,
    targets: Vec<Vector<Rational>>,
    obstacles: Vec<Vector<Residue>>,
}

impl<'a> Search<'a> {
    /// It favours the primes of the `sums`, and those below `small_primes`.
    pub fn new(
        field: &'a StemField,
        sums: &[Vec<(Rational, FieldElement<'a>)>],
        small_primes: u64,
    ) -> Result<Self, Error> {
        let points = Vec::from_iter(sums.iter().flatten().map(|term| &term.1));
        let has_names = |generator: &Name| points.iter().all(|z| generator.of(z).is_some());
        let mut places = Places::new(field)?;
        let mut primes = Vec::from_iter((2..small_primes).filter(u64::is_prime));
        for z in &points {
            let sizes = places.sizes(z)?;
            primes.extend(places.primes(&sizes));
        }
        let mut search = Self {
            places,
            generator: Name::of_generator(field.polynomial(), has_names),
            numbers: HashMap::new(),
            origins: Vec::new(),
            seeds: Vec::new(),
            urgent: Vec::new(),
            queue: BinaryHeap::new(),
            members: Vec::new(),
            relations: Vec::new(),
            met: HashSet::new(),
            echelon: Echelon::default(),
            smooth: Smooth::new(primes),
            targets: Vec::new(),
            obstacles: Vec::new(),
        };
        for sum in sums {
            let mut target = Vec::new();
            for (c, z) in sum {
                target.extend(
                    search
                        .seed(z)?
                        .map(|(orbit, sign)| (orbit, c.clone() * sign)),
                );
            }
            let residues = Vec::from_iter(target.iter().map(|(orbit, c)| (*orbit, Residue::of(c))));
            search.obstacles.push(search.echelon.reduce(&residues));
            search.targets.push(target);
        }
        for z in seeds::seeds(
            field,
            &field.element(&variable()),
            &points,
            &search.generator,
        ) {
            search.seed(&z)?;
        }
        let echelon = &search.echelon;
        search.urgent = Vec::from_iter(0..search.origins.len() as u32);
        search
            .urgent
            .sort_by(|&a, &b| echelon.height(b).total_cmp(&echelon.height(a)));
        Ok(search)
    }

    pub fn has_reached(&self, target: usize) -> bool {
        self.obstacles[target].is_empty()
    }

    pub fn target(&self, target: usize) -> &Vector<Rational> {
        &self.targets[target]
    }

    pub fn relations(&self) -> impl Iterator<Item = &Relation> {
        self.relations.iter()
    }

    /// The x and the y of a relation.
    pub fn arguments(&self, relation: &Relation) -> (FieldElement<'a>, FieldElement<'a>) {
        let point = |member: u32| &self.members[member as usize].point;
        (
            point(relation.x).clone(),
            point(relation.y).form(relation.form.into()),
        )
    }

    /// Takes in a good many members, while `go_on` agrees. That is told the number of relations.
    /// The result says whether another round can follow.
    pub fn round(
        &mut self,
        go_on: &mut dyn FnMut(usize) -> Result<bool, Error>,
    ) -> Result<bool, Error> {
        let goal = (self.members.len() * 5 / 4).max(self.members.len() + LEAST_ROUND);
        let mut has_more = true;
        while has_more && (self.members.len() < goal || !self.urgent.is_empty()) {
            let has_room = self.origins.len() < MAX_ORBITS && self.echelon.size() < MAX_ENTRIES;
            has_more = has_room && go_on(self.met.len())? && self.take_next()?;
        }
        for obstacle in &mut self.obstacles {
            *obstacle = self.echelon.reduce(obstacle);
        }
        let mut free = Vec::from_iter(self.obstacles.iter().flatten().map(|entry| entry.0));
        free.retain(|&orbit| self.origins[orbit as usize] != Origin::Member);
        free.sort_by_key(|&orbit| (self.echelon.height(orbit).to_bits(), orbit));
        free.dedup();
        let (members, relations) = (self.members.len(), self.met.len());
        tracing::debug!(members, relations, obstacles = free.len(), "round");
        free.truncate(self.members.len() / MEMBERS_A_DESCENT);
        self.urgent = free;
        Ok(has_more)
    }

    fn seed(&mut self, z: &FieldElement<'a>) -> Result<Option<(u32, i8)>, Error> {
        let Some(name) = self.generator.of(z) else {
            return Ok(None);
        };
        let (key, sign) = name.orbit();
        if !self.numbers.contains_key(&key) {
            let height = self.places.sizes(z)?.height();
            self.add_orbit(key, height, Origin::Seed(self.seeds.len() as u32));
            self.seeds.push(z.clone());
        }
        Ok(Some((self.numbers[&key], sign)))
    }

    fn add_orbit(&mut self, key: u64, height: f32, origin: Origin) -> u32 {
        let height = if height.is_nan() {
            f32::INFINITY
        } else {
            height.max(0.0)
        };
        let orbit = self.echelon.add_orbit(height);
        self.numbers.insert(key, orbit);
        self.origins.push(origin);
        self.queue.push(Reverse((height.to_bits(), orbit)));
        orbit
    }

    /// Looks at the next orbit. `false` if there is none.
    fn take_next(&mut self) -> Result<bool, Error> {
        let next = self.urgent.pop().map(|orbit| (u32::MAX, orbit));
        let Some((expected, orbit)) = next.or_else(|| self.queue.pop().map(|entry| entry.0)) else {
            return Ok(false);
        };
        let point = match self.origins[orbit as usize] {
            Origin::Member => return Ok(true),
            Origin::Seed(seed) => self.seeds[seed as usize].clone(),
            Origin::Relation { x, y, form, which } => {
                let [x, y] = [x, y].map(|member| &self.members[member as usize].point);
                x.new_points(&y.form(form.into()))[usize::from(which)].clone()
            }
        };
        let Some(name) = self.generator.of(&point) else {
            return Ok(true);
        };
        let sizes = self.places.sizes(&point)?;
        // Its height was a guess, which is too low if norms share a prime that the ideals do not.
        if sizes.height() > f32::from_bits(expected) + 0.5 {
            self.queue.push(Reverse((sizes.height().to_bits(), orbit)));
            return Ok(true);
        }
        self.origins[orbit as usize] = Origin::Member;
        let orbit = (orbit, name.orbit().1);
        self.members.push(Member {
            point,
            name,
            orbit,
            sizes,
        });
        for (y, form) in self.partners() {
            self.relate(self.members.len() - 1, y, form);
        }
        Ok(true)
    }

    /// The members and forms to pair the newest member with, itself among them.
    fn partners(&self) -> Vec<(usize, usize)> {
        let x = &self.members[self.members.len() - 1].sizes;
        // A novelty is an integer. One below 1 comes from norms that share a prime by accident.
        let rank = |novelty: f64| match novelty {
            _ if self.smooth.contains(novelty) => 0.0,
            0.0..1.0 => f32::INFINITY,
            _ => novelty as f32,
        };
        let ranks = self.members.par_iter().with_min_len(PAIRS_A_THREAD);
        let ranks: Vec<[f32; 6]> = ranks.map(|y| x.novelties(&y.sizes).map(rank)).collect();
        let ranks = ranks.as_flattened();
        let mut bound = f32::MAX;
        if ranks.len() > LEAST_PARTNERS {
            bound = *ranks
                .to_vec()
                .select_nth_unstable_by(LEAST_PARTNERS, f32::total_cmp)
                .1;
        }
        let kept = (0..ranks.len()).filter(|&k| ranks[k] == 0.0 || ranks[k] < bound);
        kept.map(|k| (k / 6, k % 6)).collect()
    }

    fn relate(&mut self, x: usize, y: usize, form: usize) {
        let (first, second) = (&self.members[x], &self.members[y]);
        let names = first.name.new_points(&second.name.form(form));
        if !names.iter().all(Name::is_point) {
            return;
        }
        let mut row: Row = [first.orbit; 5];
        row[1] = (second.orbit.0, second.orbit.1 * sign(form));
        let (mut heights, origin) = (None, [x as u32, y as u32]);
        for (which, name) in names.iter().enumerate() {
            let (key, sign) = name.orbit();
            let orbit = self.numbers.get(&key).copied().unwrap_or_else(|| {
                let [x, y] = origin;
                let new = || {
                    self.members[x as usize]
                        .sizes
                        .new_heights(&self.members[y as usize].sizes, form)
                };
                let height = heights.get_or_insert_with(new)[which];
                self.add_orbit(
                    key,
                    height,
                    Origin::Relation {
                        x,
                        y,
                        form: form as u8,
                        which: which as u8,
                    },
                )
            });
            row[2 + which] = (orbit, sign);
        }
        row.iter_mut()
            .zip(FIVE_SIGNS)
            .for_each(|(entry, sign)| entry.1 *= sign);

        // A relation and its negative have the same hash.
        let hash = |flip: i8| {
            let mut sorted = row.map(|(orbit, sign)| (orbit, sign * flip));
            sorted.sort_unstable();
            std::hash::BuildHasher::hash_one(self.met.hasher(), sorted)
        };
        if self.met.insert(hash(1).min(hash(-1))) {
            let is_independent = self.echelon.insert(&row);
            if is_independent || self.relations.len() < MAX_DEPENDENT {
                let [x, y] = origin;
                self.relations.push(Relation {
                    x,
                    y,
                    form: form as u8,
                    row,
                    is_independent,
                });
            }
        }
    }
}
