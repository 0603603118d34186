//! Leaving out the points that cannot occur in any identity.
//!
//! If a prime ideal divides 1 − x, but no generator and no other 1 − y, then 1 − x is in no
//! multiplicative relation, and so x is in no identity. Ideals are compared through norms. One that
//! divides 1 − x and 1 − y also divides 1 − xy and 1 − x/y, so its rational prime divides all four
//! norms. The norms of the first two alone would not tell the ideals above one prime apart.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex};

use formula_mp::ComplexBall;
use number_field::balls::{number, product, values};
use number_field::{Conjugates, only_integer};
use rayon::prelude::*;
use rug::{Assign, Integer};

use super::point::Point;
use crate::Error;

/// Powers are worked out ahead, and norms are remembered, only while they fit into this many bytes.
const TABLE_BYTES: usize = 1 << 28;

/// The images of powers g^e of the generators, by embedding and then by (g, e).
type Powers = Vec<HashMap<(usize, i32), ComplexBall>>;

/// The norms of 1 − x for the products x of two points that have been needed, by their exponents.
type Known = Mutex<HashMap<BTreeMap<usize, i32>, Integer>>;

/// So many points look for partners side by side.
const TOGETHER: usize = 16;

/// The images of the generators under each embedding, precise enough for the norms that are needed.
pub(crate) struct Norms<'a> {
    generators: &'a [Arc<Conjugates>],
    /// By embedding, and then by generator.
    images: Vec<Vec<ComplexBall>>,
    /// Whether each of those embeddings stands for its complex conjugate too.
    is_paired: bool,
    powers: Powers,
    /// For each generator, the images of its complex conjugate come this many places later.
    count: usize,
    bits: u32,
    /// Each prime of a generator divides this.
    pub primes: Integer,
}

/// The largest divisor of `value` that has no prime of `other`.
pub(crate) fn without_primes(mut value: Integer, other: &Integer) -> Integer {
    let mut common = Integer::from(value.gcd_ref(other));
    while common > 1 && value != 0 {
        value.remove_factor_mut(&common);
        common.gcd_mut(&value);
    }
    value
}

fn add_power(
    table: &mut HashMap<(usize, i32), ComplexBall>,
    images: &[ComplexBall],
    (g, e): (usize, i32),
) {
    if table.contains_key(&(g, e)) {
        return;
    }
    let power = match e {
        1 => images[g].clone(),
        -1 => images[g].recip(),
        _ => {
            let halves = [(g, e / 2), (g, e - e / 2)];
            halves
                .into_iter()
                .for_each(|half| add_power(table, images, half));
            &table[&halves[0]] * &table[&halves[1]]
        }
    };
    table.insert((g, e), power);
}

/// One embedding of each conjugate pair, if some generator tells them apart by having no real image.
fn upper_embeddings(generators: &[Arc<Conjugates>]) -> Result<Option<Vec<usize>>, Error> {
    for generator in generators {
        let images = values(&generator.images, 64)?;
        if images.iter().all(|z| !z.im.contains_zero()) {
            let upper = (0..images.len()).filter(|&e| images[e].im.is_positive());
            return Ok(Some(upper.collect()));
        }
    }
    Ok(None)
}

impl<'a> Norms<'a> {
    /// `generators` are followed by their complex conjugates. `height` bounds that of any product.
    pub(crate) fn new(generators: &'a [Arc<Conjugates>], height: f64) -> Result<Self, Error> {
        let degree = generators.first().map_or(0, |first| first.images.len());
        let bits = height as u32 + 2 * degree as u32 + 64;
        let images =
            |embedding: usize| values(generators.iter().map(|g| &g.images[embedding]), bits);
        let primes = generators.iter().fold(Integer::from(1), |lcm, g| {
            lcm.lcm(&g.numerator).lcm(&g.denominator)
        });
        let count = generators.len() / 2;
        let upper = upper_embeddings(&generators[..count])?;
        let is_paired = upper.is_some();
        let embeddings = upper.unwrap_or_else(|| (0..degree).collect());
        Ok(Self {
            generators,
            powers: vec![HashMap::new(); embeddings.len()],
            images: (embeddings.into_par_iter().with_min_len(8))
                .map(images)
                .collect::<Result<_, _>>()?,
            is_paired,
            count,
            bits,
            primes,
        })
    }

    /// Works out the `wanted` powers ahead, each with one product, in the place of any earlier ones.
    pub(crate) fn tabulate(&mut self, wanted: impl Iterator<Item = (usize, i32)>) {
        let room = TABLE_BYTES / (self.images.len().max(1) * (self.bits as usize / 4 + 128));
        let table = |images: &Vec<ComplexBall>, wanted: &[(usize, i32)]| {
            let mut table = HashMap::new();
            for &power in wanted {
                if table.len() < room {
                    add_power(&mut table, images, power);
                }
            }
            table
        };
        let wanted = Vec::from_iter(wanted.filter(|power| power.1 != 0));
        let rows = self
            .images
            .par_iter()
            .with_min_len((4000 / wanted.len().max(1)).max(1));
        self.powers = rows.map(|images| table(images, &wanted)).collect();
    }

    /// The images of a product of generators, and a multiple of the norm of its denominator.
    pub(crate) fn images(&self, exponents: &[(usize, i32)]) -> (Vec<ComplexBall>, Integer) {
        let image = |(images, powers): (&Vec<_>, &HashMap<_, ComplexBall>)| {
            let power = |power: &(usize, i32)| match powers.get(power) {
                Some(known) => known.clone(),
                None => product(images, &[*power], self.bits),
            };
            let value = exponents.iter().map(power).reduce(|a, b| a * &b);
            value.unwrap_or_else(|| number(1, self.bits).into())
        };
        let denominator = Conjugates::denominator_of(self.generators, exponents);
        (
            self.images.iter().zip(&self.powers).map(image).collect(),
            denominator,
        )
    }

    /// `denominator` times the absolute norm of 1 − x, for the x with these images.
    pub(crate) fn of_complement(
        &self,
        images: impl Iterator<Item = ComplexBall>,
        denominator: &Integer,
    ) -> Result<Integer, Error> {
        let one = number(1, self.bits);
        let times = |product, z: ComplexBall| {
            let re = z.re - &one;
            (&re * &re + &(&z.im * &z.im)) * &product
        };
        let denominator = number(denominator, self.bits);
        if self.is_paired {
            return Ok(only_integer(&images.fold(denominator, times))?);
        }
        let square = images.fold(denominator.pow(2), times);
        // The square root of a ball around zero is infinite.
        if square.abs_bound() < 0.5 {
            return Ok(Integer::new());
        }
        Ok(only_integer(&square.sqrt())?)
    }

    fn is_rational(&self) -> bool {
        self.images.len() == 1 && !self.is_paired
    }

    fn of_product(&self, exponents: &[(usize, i32)]) -> Result<Integer, Error> {
        let (images, denominator) = self.images(exponents);
        self.of_complement(images.into_iter(), &denominator)
    }

    fn remembered(&self, exponents: &[(usize, i32)], known: &Known) -> Result<Integer, Error> {
        let mut merged = BTreeMap::new();
        for &(g, e) in exponents {
            *merged.entry(g).or_default() += e;
        }
        let known = || known.lock().expect("nothing panics with the lock");
        if let Some(norm) = known().get(&merged) {
            return Ok(norm.clone());
        }
        let norm = self.of_product(exponents)?;
        let mut known = known();
        if known.len() * (self.bits as usize / 8 + 256) < TABLE_BYTES {
            known.insert(merged, norm.clone());
        }
        Ok(norm)
    }

    /// Drops points until each 1 − x may share all its prime ideals. The largest go first.
    pub(crate) fn sift(&mut self, points: &mut Vec<Point>) -> Result<(), Error> {
        let count = self.count;
        let own = points.iter().flat_map(|point| &point.exponents);
        self.tabulate(own.flat_map(|&(g, e)| [(g, e), (g, -e), (g + count, e), (g + count, -e)]));
        let norm = |point: &Point| {
            let norm = self.of_product(&point.exponents)?;
            Ok(without_primes(norm, &self.primes))
        };
        let mut norms = points
            .par_iter()
            .with_min_len(64)
            .map(norm)
            .collect::<Result<Vec<_>, Error>>()?;
        let mut alive = vec![true; points.len()];
        // The points that were found to share with each, which need no second look while they live.
        let mut partners: Vec<Option<Vec<usize>>> = vec![None; points.len()];
        let (mut is_settled, known) = (false, Known::default());
        while !is_settled {
            is_settled = true;
            let is_open = |&i: &usize| {
                let is_known = |list: &Vec<usize>| list.iter().all(|&j| alive[j]);
                alive[i] && !partners[i].as_ref().is_some_and(is_known)
            };
            let open = Vec::from_iter((0..points.len()).rev().filter(is_open));
            for chunk in open.chunks(TOGETHER) {
                let look = |&i: &usize| self.partners(points, &norms, i, &known);
                let found: Vec<_> = chunk.par_iter().map(look).collect::<Result<_, _>>()?;
                for (&i, found) in chunk.iter().zip(found) {
                    if found.is_none() {
                        (alive[i], norms[i], is_settled) = (false, 1.into(), false);
                    }
                    partners[i] = found;
                }
            }
        }
        let mut alive = alive.into_iter();
        points.retain(|_| alive.next().unwrap_or(true));
        Ok(())
    }

    /// Points that may share all the prime ideals of the i-th, or `None` if it has one of its own.
    fn partners(
        &self,
        points: &[Point],
        norms: &[Integer],
        i: usize,
        known: &Known,
    ) -> Result<Option<Vec<usize>>, Error> {
        let (mut rest, mut partners) = (norms[i].clone(), Vec::new());
        let mut common = Integer::new();
        for (j, other) in points.iter().enumerate() {
            if rest == 1 {
                break;
            }
            common.assign(rest.gcd_ref(&norms[j]));
            for shift in [0, self.count] {
                // A point is no partner of itself, and a real one is its own conjugate. On the unit
                // circle, 1 − conj x is a multiple of 1 − x, and only their common modulus counts.
                let is_own = i == j && (shift == 0 || other.is_on_circle);
                let is_repeat = is_own || (shift > 0 && other.is_real);
                if common == 1 || is_repeat {
                    continue;
                }
                let mut shared = common.clone();
                for sign in [1, -1].into_iter().filter(|_| !self.is_rational()) {
                    let factors = other.exponents.iter().map(|&(g, e)| (g + shift, e * sign));
                    if shared > 1 {
                        let both = points[i].exponents.iter().copied().chain(factors);
                        shared.gcd_mut(&self.remembered(&Vec::from_iter(both), known)?);
                    }
                }
                if shared > 1 {
                    rest = without_primes(rest, &shared);
                    partners.push(j);
                }
            }
        }
        Ok((rest == 1).then_some(partners))
    }
}
