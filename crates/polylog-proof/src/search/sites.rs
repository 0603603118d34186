//! Where each family is specialised: at the low points in order, or at pairs of them if it has a parameter.

use dilog_proof::shared::{LowPoints, Name, Point};
use rayon::prelude::*;

use super::quotient::Quotient;
use super::table::{Argument, Families, Points, Site, Table};
use super::values::leading;

/// Testing a pair of points takes about as long as this many terms of a relation.
const WORK_A_PAIR: usize = 3;
const ALL_FORMS: u8 = 0b11_1111;

/// One way to specialise a family at two low points x and y.
struct Pattern {
    /// For T and for s: 0 for x or 1 for y, and a form.
    arguments: [(usize, u8); 2],
    /// A bit for each form y′ of y for which x − y′ divides a factor. It must be smooth, or the terms are
    /// met nowhere else.
    gaps: u8,
}

impl Pattern {
    fn fits(&self, smooth: u8) -> bool {
        self.gaps & !smooth == 0
    }
}

/// The sites of one family.
pub(super) struct Sites {
    pub family: usize,
    /// It is empty without a parameter.
    patterns: Vec<Pattern>,
    /// The terms of its equations.
    size: usize,
    /// The places or the low points that it has had.
    steps: usize,
    pub work: usize,
}

impl Sites {
    /// `name` is any name.
    pub(super) fn new(order: u32, families: &Families, family: usize, name: &Name) -> Self {
        let own = &families.all[family];
        Self {
            family,
            patterns: if own.has_parameter() {
                patterns(order, family, name)
            } else {
                Vec::new()
            },
            size: own
                .equations
                .iter()
                .map(|equation| equation.terms.len())
                .sum(),
            steps: 0,
            work: 0,
        }
    }

    /// The next sites, with their points. `None` if that needs more low points.
    pub(super) fn next(
        &mut self,
        families: &Families,
        low: &LowPoints<'_>,
    ) -> Option<Vec<(Site, Points)>> {
        let arguments = match self.patterns.is_empty() {
            true => vec![[self.place(low)?, Argument::Integer(0)]],
            false => self.pairs(low)?,
        };
        self.steps += 1;
        self.work += self.size * arguments.len();
        let name = |argument| match argument {
            Argument::Integer(n) => Some(low.generator().integer(n.into())),
            Argument::Low(point, form) => Some(low.names(point as usize)[usize::from(form)]),
            Argument::Infinity | Argument::Column(_) => None,
        };
        let family = self.family;
        let evaluate = |[u, s]: [Argument; 2]| {
            Some((
                Site { family, u, s },
                families.points(family, name(u), name(s)?)?,
            ))
        };
        Some(
            arguments
                .into_par_iter()
                .with_min_len(64)
                .filter_map(evaluate)
                .collect(),
        )
    }

    /// 1, ∞, and then the forms of each low point.
    fn place(&self, low: &LowPoints<'_>) -> Option<Argument> {
        match self.steps.checked_sub(2) {
            None => Some([Argument::Integer(1), Argument::Infinity][self.steps]),
            Some(k) => (k / 6 < low.count()).then_some(Argument::Low(k as u32 / 6, (k % 6) as u8)),
        }
    }

    /// Those of the next low point with itself and with the earlier ones.
    fn pairs(&mut self, low: &LowPoints<'_>) -> Option<Vec<[Argument; 2]>> {
        let x = Some(self.steps).filter(|&x| x < low.count())?;
        self.work += WORK_A_PAIR * (x + 1);
        let with = |y: usize| {
            let mut smooth = ALL_FORMS;
            for form in 0..6 {
                if self.patterns.iter().any(|pattern| pattern.fits(smooth))
                    && !low.is_smooth(x, y, form)
                {
                    smooth ^= 1 << form;
                }
            }
            let argument =
                move |(which, form): (usize, u8)| Argument::Low([x, y][which] as u32, form);
            let fitting = self
                .patterns
                .iter()
                .filter(move |pattern| pattern.fits(smooth));
            fitting.map(move |pattern| pattern.arguments.map(argument))
        };
        Some(
            (0..x + 1)
                .into_par_iter()
                .with_min_len(64)
                .flat_map_iter(with)
                .collect(),
        )
    }
}

/// The ways that give independent relations at two points in general position.
fn patterns(order: u32, family: usize, name: &Name) -> Vec<Pattern> {
    let [x, y] = [1_234_567_891, 987_654_323].map(|n| name.integer(n).forms());
    let (mut table, mut quotient) = (Table::new(order), Quotient::default());
    let (factors, mut patterns) = (&table.families.all[family].factors, Vec::new());
    for k in 0..72 {
        let (first, forms) = (usize::from(k / 36), [k / 6 % 6, k % 6]);
        let arguments = [(first, forms[0]), (1 - first, forms[1])];
        let at = |x: [Name; 6]| arguments.map(|(which, form)| [x, y][which][usize::from(form)]);
        let ([u, s], known) = (at(x), table.rows.len());
        if let Some(points) = table.families.points(family, Some(u), s) {
            let unused = Argument::Infinity;
            table.relate(
                Site {
                    family,
                    u: unused,
                    s: unused,
                },
                &points,
            );
        }
        let new = table.rows[known..]
            .iter()
            .filter(|row| quotient.insert(row, |column| column));
        if new.count() > 0 {
            let is_gap = |form: usize| {
                let [u, s] = at(y[form].forms());
                let leading = |factor| leading(factor, Some(&u), &s, &|n| name.integer(n));
                factors
                    .iter()
                    .filter_map(leading)
                    .any(|(order, _)| order > 0)
            };
            let gaps = (0..6).map(|form| u8::from(is_gap(form)) << form).sum();
            patterns.push(Pattern { arguments, gaps });
        }
    }
    patterns
}
