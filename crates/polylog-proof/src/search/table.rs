//! The relations Ξ(u) − Ξ(0) that a search has met. A column is a point, up to inversion.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use dilog_proof::shared::{Name, Point};

use super::values::{Unit, Values};
use crate::equations::{Equation, Family, families};

/// A value of T or of s.
#[derive(Clone, Copy)]
pub(super) enum Argument {
    Integer(i8),
    Infinity,
    /// A low point, and one of its forms.
    Low(u32, u8),
    Column(u32),
}

/// A family at T = u and at a parameter s.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub family: usize,
    pub u: Argument,
    pub s: Argument,
}

/// Where a column's point comes from.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    /// A sum, and one of its terms.
    Given(u32, u32),
    /// A term at a site, at T = u or else at T = 0.
    Term { site: u32, term: u32, is_at_u: bool },
    /// ζ^k times the point of a column, for one of the table's roots of unity. If k is the order of ζ, it is that power of the point.
    Distribution { column: u32, root: u8, k: u8 },
}

/// Where a row comes from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Source {
    /// One of the equations of the family at a site.
    Equation { equation: u32, site: u32 },
    /// The distribution relation for one of the table's roots of unity, at the point of a column.
    Distribution { root: u8, column: u32 },
}

/// The values of a family's terms at T = u, and then at T = 0.
pub(super) type Points = [Vec<Option<Unit<Name>>>; 2];

/// The families of one order.
#[derive(Clone)]
pub(super) struct Families {
    pub all: &'static [Family],
    /// How many of the first factors of each make up its functions.
    pub inner: Vec<usize>,
}

impl Families {
    pub(super) fn new(order: u32) -> Self {
        let inner = |family: &Family| {
            let powers = family.terms.iter().flat_map(|term| &term.function);
            powers.map(|power| power.0 + 1).max().unwrap_or(0)
        };
        let all = families(order);
        Self {
            all,
            inner: all.iter().map(inner).collect(),
        }
    }

    /// `u` is `None` for ∞. The result is `None` if the family degenerates at this `s`.
    pub(super) fn points(&self, family: usize, u: Option<Name>, s: Name) -> Option<Points> {
        let at = |u: Option<Name>| {
            let (family, count) = (&self.all[family], self.inner[family]);
            let values = Values::new(family, count, u.as_ref(), &s, &|n| s.integer(n))?;
            Some(Vec::from_iter(
                (0..family.terms.len()).map(|term| values.of(term)),
            ))
        };
        Some([at(u)?, at(Some(s.integer(0)))?])
    }
}

pub(super) struct Table {
    pub families: Families,
    pub order: u32,
    /// Roots of unity of prime order, each after that order, whose distribution relations no family has.
    pub roots: Vec<(u8, Name)>,
    /// The column of each point and of its reciprocal, and whether it is the reciprocal.
    numbers: HashMap<u64, (u32, bool)>,
    pub columns: Vec<(Unit<Name>, Origin)>,
    pub sites: Vec<Site>,
    pub rows: Vec<Box<[(u32, i64)]>>,
    pub sources: Vec<Source>,
    /// The hashes of the rows, since symmetries give many of them again.
    met: HashSet<u64>,
    entries: usize,
    /// The columns to which the shortest equations have been applied.
    closed: usize,
}

impl Table {
    pub(super) fn new(order: u32) -> Self {
        Self {
            families: Families::new(order),
            order,
            roots: Vec::new(),
            numbers: HashMap::new(),
            columns: Vec::new(),
            sites: Vec::new(),
            rows: Vec::new(),
            sources: Vec::new(),
            met: HashSet::new(),
            entries: 0,
            closed: 0,
        }
    }

    /// An estimate of the memory that it takes, with what a search keeps for each row and column.
    pub(super) fn bytes(&self) -> usize {
        170 * self.columns.len() + 40 * self.sites.len() + 110 * self.rows.len() + 16 * self.entries
    }

    /// `None` for a distribution relation that is in no family.
    pub(super) fn equation(&self, row: u32) -> Option<(&'static Family, &'static Equation)> {
        let Source::Equation { equation, site } = self.sources[row as usize] else {
            return None;
        };
        let family = &self.families.all[self.sites[site as usize].family];
        Some((family, &family.equations[equation as usize]))
    }

    /// The column of a point, and its sign there. At even order ±1 have none.
    pub(super) fn column(&mut self, z: Unit<Name>, origin: Origin) -> Option<(u32, i64)> {
        let is_even = self.order.is_multiple_of(2);
        if is_even && z[0] == z[1] {
            return None;
        }
        let next = self.columns.len() as u32;
        let (column, is_reciprocal) = *self.numbers.entry(z[0].key()).or_insert((next, false));
        if column == next {
            self.numbers.entry(z[1].key()).or_insert((next, true));
            self.columns.push((z, origin));
        }
        Some((column, if is_reciprocal && is_even { -1 } else { 1 }))
    }

    /// Adds a row for each equation of the family at a site.
    pub(super) fn relate(&mut self, site: Site, points: &Points) {
        let (number, before) = (
            self.sites.len() as u32,
            (self.columns.len(), self.rows.len()),
        );
        let [at_u, at_zero] = [true, false].map(|is_at_u| {
            let column = |(term, z): (u32, &Option<_>)| {
                self.column(
                    (*z)?,
                    Origin::Term {
                        site: number,
                        term,
                        is_at_u,
                    },
                )
            };
            Vec::from_iter((0..).zip(&points[usize::from(!is_at_u)]).map(column))
        });
        for (position, equation) in (0..).zip(&self.families.all[site.family].equations) {
            let both = |&(term, c): &(usize, i64)| {
                [(at_u[term], c), (at_zero[term], -c)]
                    .map(|(entry, c)| entry.map(|(column, sign)| (column, sign * c)))
            };
            let entries = Vec::from_iter(equation.terms.iter().flat_map(both).flatten());
            self.push(
                entries,
                Source::Equation {
                    equation: position,
                    site: number,
                },
            );
        }
        if before != (self.columns.len(), self.rows.len()) {
            self.sites.push(site);
        }
    }

    /// Adds the distribution relation for one of the roots at the point of a column, if half of its points are
    /// columns or it `is_given`.
    fn distribute(&mut self, root: u8, column: u32, is_given: bool) {
        let ((prime, zeta), [z, _]) = (
            self.roots[usize::from(root)],
            self.columns[column as usize].0,
        );
        let turns = std::iter::successors(Some(z), |z| Some(z.times(&zeta))).take(prime.into());
        let power = (1..prime).fold(z, |power, _| power.times(&z));
        let points = Vec::from_iter(turns.chain([power]));
        let known = points
            .iter()
            .filter(|z| self.numbers.contains_key(&z.key()))
            .count();
        let multiple = i64::from(prime)
            .checked_pow(self.order - 1)
            .filter(|c| *c < i64::MAX / i64::from(prime));
        let Some(multiple) = multiple.filter(|_| is_given || 2 * known > points.len()) else {
            return;
        };
        let entry = |(k, z): (u8, Name)| {
            let (number, sign) = self.column(
                [z, z.reciprocal()],
                Origin::Distribution { column, root, k },
            )?;
            Some((number, if k == prime { sign } else { -multiple * sign }))
        };
        let entries = (0..=prime).zip(points).filter_map(entry).collect();
        self.push(entries, Source::Distribution { root, column });
    }

    /// Adds a row, unless it is empty or has been met.
    fn push(&mut self, mut entries: Vec<(u32, i64)>, source: Source) {
        entries.sort_unstable_by_key(|entry| entry.0);
        let merged = |equal: &[(u32, i64)]| (equal[0].0, equal.iter().map(|entry| entry.1).sum());
        let row: Box<[(u32, i64)]> = entries
            .chunk_by(|a, b| a.0 == b.0)
            .map(merged)
            .filter(|entry| entry.1 != 0)
            .collect();
        if !row.is_empty() && self.met.insert(hash(&row)) {
            self.entries += row.len();
            self.rows.push(row);
            self.sources.push(source);
        }
    }

    /// Applies the distribution relations and Landen's equation wherever most of their points are columns, and
    /// to the points of the sums in any case.
    pub(super) fn close(&mut self, go_on: &dyn Fn() -> bool) {
        let family = |name| {
            self.families
                .all
                .iter()
                .position(|family| family.name == name)
        };
        let (duplication, landen) = (family("duplication"), family("Landen"));
        while self.closed < self.columns.len() && (!self.closed.is_multiple_of(1024) || go_on()) {
            let ([z, over_z], origin) = self.columns[self.closed];
            let is_given = matches!(origin, Origin::Given(..));
            let has = |z: Name| is_given || self.numbers.contains_key(&z.key());
            let useful = [
                duplication.filter(|_| has(z.times(&z.integer(-1)))),
                landen.filter(|_| has(z.complement()) || has(over_z.complement())),
            ];
            for family in useful.into_iter().flatten() {
                let (u, s) = (Argument::Column(self.closed as u32), Argument::Integer(0));
                if let Some(points) = self.families.points(family, Some(z), z.integer(0)) {
                    self.relate(Site { family, u, s }, &points);
                }
            }
            for root in 0..self.roots.len() as u8 {
                self.distribute(root, self.closed as u32, is_given);
            }
            self.closed += 1;
        }
    }
}

/// It is the same for a row and for its negative.
fn hash(row: &[(u32, i64)]) -> u64 {
    let sign = row[0].1.signum();
    let row = Vec::from_iter(row.iter().map(|&(column, c)| (column, c * sign)));
    BuildHasherDefault::<DefaultHasher>::default().hash_one(row)
}
