//! A reduced basis of the field's ring of integers, in which the lattices are written.

use formula_mp::ComplexBall;
use formula_mp::convert::to_malachite;
use number_field::{Order, Prime};
use poly_z::FieldElement;
use rug::{Float, Integer};

use crate::Error;
use crate::search::forms::Point;
use crate::search::names::Name;
use crate::search::places::{Places, Table};

/// The values are rounded to this many binary places for the reduction.
const PLACES: i32 = 40;

pub(in crate::search) struct Integers<'a> {
    basis: Vec<FieldElement<'a>>,
    /// The coordinates of each in the basis of the order.
    rows: Vec<Vec<Integer>>,
    names: Vec<Name>,
    pub(super) table: Table,
}

impl<'a> Integers<'a> {
    /// `generator` is the name of x.
    pub(in crate::search) fn new(
        order: &Order<'a>,
        places: &Places,
        generator: &Name,
    ) -> Result<Self, Error> {
        let degree = order.basis().len();
        let mut rows = Vec::new();
        for (k, element) in order.basis().iter().enumerate() {
            let values = places.balls(element)?;
            let parts = values.iter().flat_map(|z: &ComplexBall| [&z.re, &z.im]);
            let scaled = parts.map(|part| {
                Float::with_val(part.mid().prec(), part.mid() << PLACES)
                    .to_integer()
                    .unwrap_or_default()
            });
            rows.push(Vec::from_iter(
                (0..degree).map(|j| Integer::from(j == k)).chain(scaled),
            ));
        }
        let mut rows = pslq_engine::lll(&rows)?;
        rows.iter_mut().for_each(|row| row.truncate(degree));
        let basis = Vec::from_iter(
            rows.iter()
                .map(|row| order.element(row.iter().map(to_malachite))),
        );
        let values: Vec<_> = basis
            .iter()
            .map(|element| places.balls(element))
            .collect::<Result<_, _>>()?;
        Ok(Self {
            names: basis
                .iter()
                .map(|element| generator.residues_of(element))
                .collect(),
            table: Table::new(&values),
            basis,
            rows,
        })
    }

    pub(super) fn degree(&self) -> usize {
        self.basis.len()
    }

    /// The [congruences](Prime::congruences) of a prime, in this basis.
    pub(super) fn congruences(&self, prime: &Prime, level: u32) -> Vec<Vec<u64>> {
        let modulus = Integer::from(u64::from(prime.p()).pow(level));
        let in_basis = |form: &Vec<u64>| {
            let value = |row: &Vec<Integer>| {
                let sum: Integer = row.iter().zip(form).map(|(c, a)| c * a).sum();
                sum.modulo(&modulus).to_u64_wrapping()
            };
            self.rows.iter().map(value).collect()
        };
        prime.congruences()[level as usize - 1]
            .iter()
            .map(in_basis)
            .collect()
    }

    /// The name of m/n, given the coordinates of both.
    pub(in crate::search) fn name(&self, integers: &[i64]) -> Name {
        let (m, n) = integers.split_at(self.degree());
        let [m, n] = [m, n].map(|part| Name::combination(part, &self.names));
        m.times(&n.reciprocal())
    }

    /// m/n itself.
    pub(in crate::search) fn fraction(
        &self,
        field: &'a poly_z::StemField,
        integers: &[i64],
    ) -> FieldElement<'a> {
        let number = |part: &[i64]| {
            let terms = part.iter().zip(&self.basis).filter(|term| *term.0 != 0);
            terms.fold(field.integer(0), |sum, (c, element)| {
                &sum + &(&field.integer(*c) * element)
            })
        };
        let (m, n) = integers.split_at(self.degree());
        number(m).times(&number(n).reciprocal())
    }
}
