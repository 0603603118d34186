//! The search for specialised functional equations that span some formal sums of one order.
//!
//! It goes in rounds. Each specialises the families at more of the field's lowest points, sets aside the relations with
//! a point that no other has, and eliminates among the rest modulo a prime.
//!
//! | file | job |
//! | --- | --- |
//! | `sites` | Where the families are specialised |
//! | `values`, `table` | The points and the relations that this gives |
//! | `quotient` | Whether they span a sum |
//! | `shorten`, `certificate` | A few that do, and their exact arguments |

mod certificate;
mod quotient;
mod shorten;
mod sites;
mod table;
mod values;

use std::cmp::Reverse;
use std::collections::HashSet;

use dilog_proof::Error;
pub use dilog_proof::shared::FormalSum;
use dilog_proof::shared::{LowPoints, Point, Residue, Vector, core, roots_of_unity};
use formula_mp::Formula;
use malachite::base::num::factorization::traits::Primes;
use poly_z::{FieldElement, Polynomial, StemField};
use rug::Rational;

pub use certificate::{Certificate, Difference};
use quotient::Quotient;
use sites::Sites;
use table::{Origin, Table};

/// A search ends at this estimate of its memory. Lists that grow by doubling take up to half as much again.
pub(crate) const MOST_BYTES: usize = 1_300_000_000;
/// The work of a family in the first round, in terms of relations. Each round adds a half.
const FIRST_BUDGET: usize = 300;
/// The equations without a name wait for this budget, so that a proof does without them if it easily can.
const UNNAMED_FROM: usize = 5000;

struct Target {
    terms: Vector<Rational>,
    /// What the relations leave of it.
    rest: Vector<Residue>,
    /// How many of the independent relations it took to leave nothing.
    reached: Option<usize>,
    is_wanted: bool,
}

/// A search for the certificates of some formal sums Σ c·\[z\], which stand for Σ c·Li_n(z).
pub struct Search<'a> {
    field: &'a StemField,
    sums: Vec<FormalSum<'a>>,
    low: LowPoints<'a>,
    /// The table's roots of unity.
    roots: Vec<FieldElement<'a>>,
    sites: Vec<Sites>,
    table: Table,
    quotient: Quotient,
    /// The rows that the quotient has been given, and those of them that were new to it.
    pool: Vec<u32>,
    basis: Vec<u32>,
    targets: Vec<Target>,
    budget: usize,
}

impl<'a> Search<'a> {
    /// `None` if the distribution relations reach none of the sums, and there are no other equations of this `order`.
    /// Each `attempt` tells points apart modulo other primes.
    pub fn new(
        field: &'a StemField,
        order: u32,
        sums: &[FormalSum<'a>],
        attempt: u32,
    ) -> Result<Option<Self>, Error> {
        let mut table = Table::new(order);
        let is_proper =
            |term: &&(Rational, FieldElement<'a>)| !term.1.is_zero() && !term.1.is_one();
        let proper = Vec::from_iter(
            sums.iter()
                .map(|sum| sum.iter().filter(is_proper).cloned().collect()),
        );
        let low = LowPoints::new(field, &proper, attempt)?;
        let generator = low.generator();
        let has_families = !table.families.all.is_empty();
        let mut roots = prime_roots(field, &proper)?;
        roots.retain(|root| root.0 > 2 || !has_families);
        table.roots = roots
            .iter()
            .map(|(prime, zeta)| (*prime, generator.residues_of(zeta)))
            .collect();
        let mut targets = Vec::new();
        for (number, sum) in (0..).zip(sums) {
            let mut terms = Vec::new();
            for (position, (c, z)) in (0..).zip(sum).filter(|(_, (c, z))| *c != 0 && !z.is_zero()) {
                let name = generator.residues_of(z);
                let column =
                    table.column([name, name.reciprocal()], Origin::Given(number, position));
                terms.extend(column.map(|(column, sign)| (column, c.clone() * sign)));
            }
            let rest = terms
                .iter()
                .map(|(column, c)| (*column, Residue::of(c)))
                .collect();
            targets.push(Target {
                terms,
                rest,
                reached: None,
                is_wanted: true,
            });
        }
        let families = &table.families;
        let is_useful = |&family: &usize| families.all[family].name != "inversion";
        let sites = (0..families.all.len()).filter(is_useful);
        let mut search = Self {
            field,
            sums: sums.to_vec(),
            sites: sites
                .map(|family| Sites::new(order, families, family, &generator))
                .collect(),
            low,
            roots: roots.into_iter().map(|root| root.1).collect(),
            table,
            quotient: Quotient::default(),
            pool: Vec::new(),
            basis: Vec::new(),
            targets,
            budget: FIRST_BUDGET,
        };
        search.reduce_targets();
        if !has_families {
            search.turn(&|| true)?;
        }
        let is_of_use = has_families || (0..sums.len()).any(|target| search.has_reached(target));
        Ok(is_of_use.then_some(search))
    }

    /// Whether the sum of this number has a [`certificate`](Self::certificate).
    pub fn has_reached(&self, target: usize) -> bool {
        self.targets[target].reached.is_some()
    }

    /// Gives up the sums that are not `wanted`.
    pub fn keep(&mut self, wanted: &HashSet<usize>) {
        for (number, target) in self.targets.iter_mut().enumerate() {
            target.is_wanted &= wanted.contains(&number);
        }
    }

    /// How many relations have been met.
    pub fn relation_count(&self) -> usize {
        self.table.rows.len()
    }

    /// One round, for as long as `go_on` agrees. The result says whether another can follow.
    pub fn turn(&mut self, go_on: &(dyn Fn() -> bool + Sync)) -> Result<bool, Error> {
        if self.open().next().is_none() {
            return Ok(false);
        }
        let is_exhausted = !self.specialise(go_on)?;
        self.table.close(go_on);
        if go_on() {
            self.eliminate(go_on);
        }
        tracing::debug!(
            points = self.low.count(),
            rows = self.table.rows.len(),
            core = self.pool.len(),
            rank = self.basis.len(),
            open = self.open().count(),
            "round"
        );
        self.budget += self.budget / 2;
        Ok(!is_exhausted && self.open().next().is_some() && self.has_room() && go_on())
    }

    fn open(&self) -> impl Iterator<Item = &Target> {
        self.targets
            .iter()
            .filter(|target| target.is_wanted && target.reached.is_none())
    }

    fn has_room(&self) -> bool {
        self.bytes() < MOST_BYTES
    }

    /// An estimate of its memory.
    pub(crate) fn bytes(&self) -> usize {
        self.low.bytes() + self.table.bytes() + self.quotient.bytes()
    }

    /// Lets each family spend its share of the budget. The result is false if none can ever go further.
    fn specialise(&mut self, go_on: &dyn Fn() -> bool) -> Result<bool, Error> {
        let mut can_go_on = false;
        for position in 0..self.sites.len() {
            let (share, mut has_points) = (self.share(self.sites[position].family), true);
            while has_points && self.sites[position].work < share && self.has_room() && go_on() {
                match self.sites[position].next(&self.table.families, &self.low) {
                    Some(sites) => sites
                        .iter()
                        .for_each(|(site, points)| self.table.relate(*site, points)),
                    None => {
                        let count = self.low.count();
                        self.low.extend(go_on)?;
                        has_points = self.low.count() > count;
                    }
                }
            }
            can_go_on |= has_points;
        }
        Ok(can_go_on)
    }

    /// The work that a family may have had by the end of this round.
    fn share(&self, family: usize) -> usize {
        let family = &self.table.families.all[family];
        let is_named = family
            .equations
            .iter()
            .any(|equation| equation.name.is_some());
        match (is_named, family.has_parameter()) {
            (true, true) => self.budget,
            // The table applies these wherever they fit.
            (true, false) => self.budget.isqrt(),
            (false, _) => self.budget.saturating_sub(UNNAMED_FROM) / 3,
        }
    }

    /// Gives the quotient the rows that have come into the core, those with the commonest points first.
    fn eliminate(&mut self, go_on: &dyn Fn() -> bool) {
        let wanted = self.open().flat_map(|target| &target.terms);
        let mut rows = core(&self.table.rows, wanted.map(|term| term.0));
        let mut uses = vec![0u32; self.table.columns.len()];
        let entries = rows.iter().flat_map(|&row| &self.table.rows[row]);
        entries.for_each(|entry| uses[entry.0 as usize] += 1);
        let common = |column: u32| (uses[column as usize], Reverse(column));
        let mut is_new = vec![true; self.table.rows.len()];
        self.pool
            .iter()
            .for_each(|&row| is_new[row as usize] = false);
        rows.retain(|&row| is_new[row]);
        rows.sort_by_cached_key(|&row| {
            Reverse(
                self.table.rows[row]
                    .iter()
                    .map(|entry| common(entry.0))
                    .min(),
            )
        });
        for batch in rows.chunks(64) {
            if self.open().next().is_none() || !self.has_room() || !go_on() {
                return;
            }
            for &row in batch {
                self.pool.push(row as u32);
                if self.quotient.insert(&self.table.rows[row], common) {
                    self.basis.push(row as u32);
                }
            }
            self.reduce_targets();
        }
    }

    fn reduce_targets(&mut self) {
        for target in self
            .targets
            .iter_mut()
            .filter(|target| target.is_wanted && target.reached.is_none())
        {
            target.rest = self.quotient.reduce(&target.rest);
            target.reached = target.rest.is_empty().then_some(self.basis.len());
        }
    }
}

/// For each prime, a root of unity of that order, if one shows among the field's x, the sums' points and their ratios.
fn prime_roots<'a>(
    field: &'a StemField,
    sums: &[FormalSum<'a>],
) -> Result<Vec<(u8, FieldElement<'a>)>, Error> {
    let polynomial = field.polynomial();
    if polynomial.real_roots().is_ok_and(|roots| !roots.is_empty()) {
        return Ok(vec![(2, field.integer(-1))]);
    }
    let x = field.element(&Polynomial::monomial(1, 1));
    let mut met = HashSet::new();
    let points = sums.iter().flatten().map(|term| &term.1).chain([&x]);
    let points = Vec::from_iter(points.filter(|z| met.insert(*z)));
    let mut roots = roots_of_unity(field, &Formula::roots(polynomial)?[0], &points)?;
    let root = |prime: u8| Some((prime, roots.remove(&Rational::from((1, prime)))?));
    Ok(u8::primes().filter_map(root).collect())
}
