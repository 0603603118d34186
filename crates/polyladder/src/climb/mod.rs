//! One request for a climb, and its judged result.

mod ladder_file;
mod result;
mod summary;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use formula_mp::Formula;
use ladder_builder::{
    Climb, Climber, Factor, Form, Identities, IdentityClimber, Points, Reduction, Relations,
};
use poly_z::Base;
use verify::LadderFile;

use crate::observer::{Observer, begin};
use crate::store::Checkpoint;
use crate::write::list;
use crate::{Error, judge};
use ladder_file::ladder_file;
pub use result::Climbed;
pub(crate) use result::{AtPoints, Found, InField};
pub use summary::Summary;

/// A climb that has yet to run: where it takes its polylogarithms, and its options.
///
/// ```
/// use polyladder::{Format, Request};
///
/// let result = Request::points(vec!["1/2".parse()?]).order(2).run(&())?;
/// assert_eq!(result.write(Format::Plain), "Li(2, 1/2) = pi^2/12 - log(2)^2/2\n");
/// assert!(result.verified_places() >= Some(1000));
/// # Ok::<(), polyladder::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Request {
    subject: Subject,
    twist: Option<u32>,
    max_index: Option<u32>,
    order: Option<u32>,
    form: Form,
    reduction: Option<Reduction>,
    factor_time: Option<Duration>,
    checkpoint: Option<PathBuf>,
    /// The relations of the base, if they have been found already.
    relations: Option<Relations>,
    /// Whether the climb ends with its counts, and neither writes nor judges its identities.
    only_counts: bool,
}

#[derive(Clone, Debug)]
enum Subject {
    Base(Base),
    Points(Vec<Formula>),
    Generators(Vec<Formula>, u32),
}

impl Request {
    fn new(subject: Subject) -> Self {
        Self {
            subject,
            twist: None,
            max_index: None,
            order: None,
            form: Form::Li,
            reduction: None,
            factor_time: None,
            checkpoint: None,
            relations: None,
            only_counts: false,
        }
    }

    /// The ladders at the powers α^−k of a base.
    pub fn base(base: Base) -> Self {
        Self::new(Subject::Base(base))
    }

    /// The identities at these algebraic numbers, real or complex.
    pub fn points(points: Vec<Formula>) -> Self {
        Self::new(Subject::Points(Formula::with_distinct_names(&points, &[])))
    }

    /// The identities at the products of powers of `generators`, with exponents up to `exponents` in
    /// size, and with both signs unless a [twist](Self::twist) is given.
    pub fn generators(generators: Vec<Formula>, exponents: u32) -> Self {
        let generators = Formula::with_distinct_names(&generators, &[]);
        Self::new(Subject::Generators(generators, exponents))
    }

    /// Multiplies the powers of the base, or of the generators, by every root of unity of this order.
    pub fn twist(mut self, order: impl Into<Option<u32>>) -> Self {
        self.twist = order.into();
        self
    }

    /// Takes no power of the base beyond this one.
    pub fn max_index(mut self, index: impl Into<Option<u32>>) -> Self {
        self.max_index = index.into();
        self
    }

    /// Goes no higher than this order.
    pub fn order(mut self, order: impl Into<Option<u32>>) -> Self {
        self.order = order.into();
        self
    }

    /// Writes the ladders of a base in this form.
    pub fn form(mut self, form: Form) -> Self {
        self.form = form;
        self
    }

    /// Gives an LLL-reduced basis. Only the ladders of a base have another than [`Reduction::Terms`].
    pub fn reduce(mut self, reduction: impl Into<Option<Reduction>>) -> Self {
        self.reduction = reduction.into();
        self
    }

    /// Factors the coefficients of ζ(n) in the ladders of a base, for at most this long in all.
    pub fn factor(mut self, time: impl Into<Option<Duration>>) -> Self {
        self.factor_time = time.into();
        self
    }

    /// Saves the climb in this folder as it goes, and resumes from what is there.
    pub fn checkpoint(mut self, folder: impl Into<Option<PathBuf>>) -> Self {
        self.checkpoint = folder.into();
        self
    }

    pub(crate) fn with_relations(mut self, relations: Relations) -> Self {
        self.relations = Some(relations);
        self
    }

    pub(crate) fn only_counts(mut self, only_counts: bool) -> Self {
        self.only_counts = only_counts;
        self
    }

    /// Climbs, and has the crate `verify` check every identity of the top order: to twice the digits
    /// that the climb used, and to at least 1000 places.
    ///
    /// # Errors
    /// An option that does not apply; any error of a stage or of the checkpoint; and
    /// [`Error::Unconfirmed`] if an identity fails the check.
    pub fn run(&self, observer: &dyn Observer) -> Result<Climbed, Error> {
        self.check_options()?;
        let (points, base) = match (&self.subject, self.twist) {
            (Subject::Base(base), None) => return self.in_field(base, observer),
            (Subject::Base(base), Some(twist)) => {
                begin("points", observer)?;
                let last = self
                    .max_index
                    .unwrap_or_else(|| Points::default_max_index(base));
                (
                    Points::twisted(base, twist, last)?,
                    Some((base, twist, last)),
                )
            }
            (Subject::Points(points), _) => {
                begin("points", observer)?;
                (Points::new(points)?, None)
            }
            (Subject::Generators(generators, exponents), twist) => {
                begin("points", observer)?;
                let points = Points::generated(generators, *exponents, twist.unwrap_or(2))?;
                (points, None)
            }
        };
        points.notes().iter().for_each(|note| observer.note(note));
        let identities = self.climb_at(&points, observer)?;
        let mut result = self.at_points(&points, &identities, observer)?;
        if let Some((base, twist, last)) = base {
            result.summary = Some(Summary::twisted(base, last, twist, &points, &identities));
        }
        Ok(result)
    }

    /// No option is ignored.
    fn check_options(&self) -> Result<(), Error> {
        let has_base = matches!(self.subject, Subject::Base(_));
        let has_ladders = has_base && self.twist.is_none();
        let counts_zeta = self.reduction.is_some_and(|kind| kind != Reduction::Terms);
        let cause = if matches!(self.subject, Subject::Points(_)) && self.twist.is_some() {
            "a twist needs a base or generators, and does not apply to a list of points"
        } else if !has_base && self.max_index.is_some() {
            "a largest index needs a base"
        } else if !has_ladders && (self.form != Form::Li || self.factor_time.is_some()) {
            "Rogers' form and factors are only for the ladders of a base without a twist"
        } else if !has_ladders && counts_zeta {
            "only the ladders of a base without a twist are reduced with the coefficient of zeta"
        } else if self.order.is_some_and(|order| order < 2) {
            "the order must be at least 2"
        } else {
            return Ok(());
        };
        Err(Error::input(cause))
    }

    fn last_order(&self) -> u32 {
        self.order.unwrap_or(u32::MAX)
    }

    fn note_shortfall(&self, noun: &str, top: u32, observer: &dyn Observer) {
        if let Some(order) = self.order.filter(|&order| order > top) {
            observer.note(&format!(
                "no {noun} of order {order} was found; the top order is {top}"
            ));
        }
    }

    fn in_field(&self, base: &Base, observer: &dyn Observer) -> Result<Climbed, Error> {
        begin("cyclotomic relations", observer)?;
        let relations = match &self.relations {
            Some(relations) => relations.clone(),
            None => Relations::find(base, self.max_index)?,
        };
        let climb = self.climb_in(base, &relations, observer)?;
        self.note_shortfall("ladder", climb.top_order(), observer);
        let basis = match self.reduction {
            _ if self.only_counts => Vec::new(),
            None => climb.ladders(self.form),
            Some(reduction) => {
                begin("reduce", observer)?;
                climb.reduced_ladders(self.form, reduction)?
            }
        };
        let files = basis.into_iter().map(|ladder| ladder_file(base, ladder));
        let ladders = files.collect::<Result<Vec<_>, _>>()?;
        let digits = judge::digits_after(climb.rungs());
        let verified_places = judge::confirm(judge::ladders(&ladders, digits, observer)?)?;
        let factors = (self.factor_time).map(|time| factors(&ladders, time, observer));
        Ok(Climbed {
            rungs: climb.rungs().to_vec(),
            bound: climb.bound().map(|(order, norm)| (order, norm.clone())),
            verified_places,
            summary: Some(Summary::new(base, &relations, &climb)),
            found: Found::InField(InField {
                base: base.clone(),
                relations,
                ladders,
                factors: factors.transpose()?,
            }),
        })
    }

    fn climb_in(
        &self,
        base: &Base,
        found: &Relations,
        observer: &dyn Observer,
    ) -> Result<Climb, Error> {
        let (relations, last_order) = (&found.basis, self.last_order());
        let input = || {
            let (polynomial, root) = (base.minimal_polynomial(), base.to_decimal(100));
            format!("{polynomial}\n{root}\n{}\n{last_order}", found.max_index)
        };
        let checkpoint = Checkpoint::new(self.checkpoint.as_deref(), "climb", input, observer)?;
        let mut climber = Climber::new(base, relations).up_to(last_order);
        if let Some(state) = checkpoint.load()? {
            climber = climber.resume(state);
        }
        checkpoint.finish(climber.observe(&checkpoint).climb())
    }

    fn climb_at<'p>(
        &self,
        points: &'p Points,
        observer: &dyn Observer,
    ) -> Result<Identities<'p>, Error> {
        let input = || {
            let formulas = points.as_made();
            let plain = formulas.iter().map(Formula::without_names);
            format!("{}\n{}", list(plain), self.last_order())
        };
        let folder = self.checkpoint.as_deref();
        let checkpoint = Checkpoint::new(folder, "identities", input, observer)?;
        let mut climber = IdentityClimber::new(points).up_to(self.last_order());
        if let Some(state) = checkpoint.load()? {
            climber = climber.resume(state);
        }
        begin("climb", observer)?;
        checkpoint.finish(climber.observe(&checkpoint).climb())
    }

    fn at_points(
        &self,
        points: &Points,
        identities: &Identities<'_>,
        observer: &dyn Observer,
    ) -> Result<Climbed, Error> {
        self.note_shortfall("identity", identities.top_order(), observer);
        let (equations, functional) = if self.only_counts {
            (Vec::new(), Vec::new())
        } else if identities.top_order() == 1 {
            (Vec::new(), identities.functional_equations()?)
        } else if self.reduction.is_some() {
            (identities.reduced_equations()?, Vec::new())
        } else {
            (identities.equations()?, Vec::new())
        };
        let written = [&equations[..], &functional].concat();
        let verdicts =
            judge::as_printed(&written, judge::digits_after(identities.rungs()), observer);
        Ok(Climbed {
            rungs: identities.rungs().to_vec(),
            bound: (identities.bound()).map(|(order, norm)| (order, norm.clone())),
            verified_places: judge::confirm(verdicts?)?,
            summary: None,
            found: Found::AtPoints(AtPoints {
                base: match &self.subject {
                    Subject::Base(base) => Some(base.clone()),
                    _ => None,
                },
                points: points.formulas(),
                definitions: points.definitions(),
                degree: points.degree(),
                relations: identities.relations(),
                equations,
                functional,
            }),
        })
    }
}

/// Each ladder gets an equal share of the time that is left.
fn factors(
    ladders: &[LadderFile],
    time: Duration,
    observer: &dyn Observer,
) -> Result<Vec<Vec<Factor>>, Error> {
    let start = Instant::now();
    let factor = |(ladder, left): (&LadderFile, u32)| {
        begin("factor", observer)?;
        let share = time.saturating_sub(start.elapsed()) / left;
        Ok(ladder_builder::factor(ladder.zeta().numer(), share))
    };
    let left = (1..=ladders.len() as u32).rev();
    ladders.iter().zip(left).map(factor).collect()
}
