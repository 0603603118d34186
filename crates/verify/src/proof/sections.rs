//! The sections of a certificate: that each formal sum is a combination of relations, and that the sums of
//! the equation are combinations of these.

use std::collections::HashMap;

use formula_mp::Formula;
use formula_mp::convert::to_rug;
use poly_z::FieldElement;
use polylog_mp::rug::{Integer, Rational};

use super::check::{read, read_point, roots_of_unity_bound};
use super::elimination::{Combination, Span, Work, add};
use super::error::require;
use super::formal_sum::FormalSum;
use super::functional::{Arithmetic, Family, Functional};
use super::points::Points;
use super::statement::common_denominator;
use super::zero::ZeroTest;
use super::{Method, Proof, ProofError, Section};
use crate::limits::{MAX_PROOF_WEIGHT, MAX_SECTIONS};

/// Soundness needs 8 here. The rest covers the 2-torsion by which definitions of the Bloch group differ.
const TORSION_MARGIN: u32 = 64;
const OTHER_TERMS: &str = "the terms are not those of the equation";

type Terms<'a> = Vec<(Rational, FieldElement<'a>)>;

/// The sections of a proof, which have passed their checks.
pub(super) struct Sections<'w> {
    method: Method,
    points: Points,
    sums: Vec<Sum>,
    /// The span of the sums. A term is an order and a point.
    span: Span<'w, (u32, usize)>,
}

/// A section together with its conjugate sum.
struct Sum {
    terms: Combination<(u32, usize)>,
    /// Times twice this, the terms are an integer combination of five-term relations, of differences of
    /// functional equations and of symmetries.
    denominator: Integer,
    /// It has terms, and no formal sum of the equation has yet been found to need it.
    is_spare: bool,
}

impl<'w> Sections<'w> {
    pub(super) fn new(
        proof: &Proof,
        method: Method,
        generator: &Formula,
        arithmetic: &Arithmetic<'_>,
        zero: &mut ZeroTest,
        work: &'w Work,
    ) -> Result<Self, ProofError> {
        let is_higher = method == Method::FunctionalEquations;
        require(
            is_higher
                || proof.rational_equations.is_empty()
                    && proof.sections().all(|one| one.order == 2),
            "the method is not that of the certificate",
        )?;
        if proof.further.len() >= MAX_SECTIONS {
            return Err(ProofError::TooLarge("the number of formal sums"));
        }
        let families = proof.rational_equations.iter();
        let families = families.map(|equation| Family::new(equation, arithmetic));
        let families = families.collect::<Result<Vec<_>, _>>()?;

        let (mut points, mut sums, mut span) = (Points::default(), Vec::new(), Span::new(work));
        for section in proof.sections() {
            let mut halves = vec![(section, false)];
            if let Some(conjugate) = &section.conjugate_sum {
                require(
                    conjugate.conjugate_sum.is_none()
                        && conjugate.order == section.order
                        && method != Method::Torsion,
                    "a conjugate sum is out of place",
                )?;
                halves.push((conjugate, true));
            }
            let mut sum = Sum {
                terms: Combination::new(),
                denominator: 1.into(),
                is_spare: false,
            };
            for (half, is_conjugate) in halves {
                let mut own = Vec::new();
                for [c, z] in &half.terms {
                    (arithmetic.go_on)()?;
                    let (c, z) = (read::<Rational>(c)?, read_point(z, arithmetic.field)?);
                    let value = Formula::polynomial(z.numerator(), generator)
                        / to_rug(&z.denominator().into()).into();
                    let value = if is_conjugate {
                        value.conjugate()
                    } else {
                        value
                    };
                    add(
                        &mut sum.terms,
                        (half.order, points.insert(value, zero)?),
                        c.clone(),
                    );
                    own.push((c, z));
                    sum.is_spare = true;
                }
                sum.denominator
                    .lcm_mut(&add_up(own, half, method, &families, arithmetic)?);
            }
            if is_higher {
                span.insert(sums.len(), sum.terms.clone())?;
            }
            sums.push(sum);
        }
        Ok(Self {
            method,
            points,
            sums,
            span,
        })
    }

    /// The multiples of the sections that add up to a formal sum of the equation. With a method of order 2,
    /// each sum has a section of its own.
    pub(super) fn multiples(
        &mut self,
        order: u32,
        terms: &[(Rational, Formula)],
        zero: &mut ZeroTest,
    ) -> Result<Combination<usize>, ProofError> {
        let sum = self
            .points
            .sum(terms, zero)?
            .ok_or(ProofError::Fails(OTHER_TERMS))?;
        let sum = Combination::from_iter(sum.into_iter().map(|(z, c)| ((order, z), c)));
        if self.method == Method::FunctionalEquations {
            return self
                .span
                .express(sum)?
                .ok_or(ProofError::Fails(OTHER_TERMS));
        }
        let own = self
            .sums
            .iter()
            .position(|one| one.is_spare && one.terms == sum);
        let own = own.ok_or(ProofError::Fails(OTHER_TERMS))?;
        self.sums[own].is_spare = false;
        Ok(Combination::from([(own, 1.into())]))
    }

    /// The denominator that this `multiple` of a section takes.
    pub(super) fn denominator(&self, multiple: &Rational, section: usize) -> Integer {
        self.sums[section].denominator.clone() * multiple.denom()
    }

    /// With a method of order 2, no section may be left over.
    pub(super) fn finish(self) -> Result<(), ProofError> {
        let has_spare = self.sums.iter().any(|sum| sum.is_spare);
        require(
            self.method == Method::FunctionalEquations || !has_spare,
            OTHER_TERMS,
        )
    }
}

/// Checks that the relations of a section add up to its `terms`, and gives the denominator that this takes.
fn add_up<'a>(
    terms: Terms<'a>,
    section: &Section,
    method: Method,
    families: &[Family<'_>],
    arithmetic: &Arithmetic<'a>,
) -> Result<Integer, ProofError> {
    let Arithmetic { field, go_on, .. } = *arithmetic;
    let (order, degree) = (section.order, field.polynomial().degree());
    require(
        (2..=MAX_PROOF_WEIGHT).contains(&order),
        "a sum has no such order",
    )?;
    let mut denominator = common_denominator(terms.iter().map(|term| &term.0));
    let (mut multiples, values) = differences(section, families, arithmetic)?;
    let terms = terms.into_iter().map(|(c, z)| (-c, z));
    if order > 2 {
        require(
            section.five_term.is_empty(),
            "five-term relations hold at order 2 only",
        )?;
        require(
            is_zero_by_inversion(order, terms.chain(values), arithmetic)?,
            "the functional equations do not add up to the terms",
        )?;
        return Ok(denominator.lcm(&common_denominator(multiples.iter())));
    }

    let mut rest = FormalSum::new(field);
    for (c, z) in terms.chain(values.into_iter().filter(|term| !term.1.is_one())) {
        go_on()?;
        rest.add_point(c, &z)?;
    }
    for [c, x, y] in &section.five_term {
        go_on()?;
        let c = read(c)?;
        rest.add_five_term(&c, &read_point(x, field)?, &read_point(y, field)?)?;
        multiples.push(c);
    }
    if method == Method::Torsion {
        // The wedge of the terms is zero, by step 4. The Bloch group is killed by 2·w₂(F).
        let real_roots = field
            .polynomial()
            .real_roots()
            .map_or(0, |roots| roots.len());
        require(real_roots == degree, "the field is not totally real")?;
        require(
            multiples.is_empty() && section.functional_equations.is_empty(),
            "a proof by torsion has no five-term relations",
        )?;
        denominator *= roots_of_unity_bound(2 * degree) * TORSION_MARGIN;
    } else {
        require(
            rest.is_zero(),
            "the five-term relations do not add up to the terms",
        )?;
        denominator.lcm_mut(&common_denominator(multiples.iter()));
    }
    Ok(denominator)
}

/// Each c of the c·(Ξ(u) − Ξ(v)) of a section, and the terms of their sum.
fn differences<'a>(
    section: &Section,
    families: &[Family<'_>],
    arithmetic: &Arithmetic<'a>,
) -> Result<(Vec<Rational>, Terms<'a>), ProofError> {
    let (mut multiples, mut terms) = (Vec::new(), Terms::new());
    let mut add_difference = |functional: &Functional<'a, '_>, [c, u, v]: [&str; 3]| {
        let c: Rational = read(c)?;
        for (sign, place) in [(1, u), (-1, v)] {
            for (n, z) in functional.at(place)? {
                terms.push((arithmetic.multiple(&c, n * sign)?, z));
            }
        }
        multiples.push(c);
        Ok::<_, ProofError>(())
    };
    for equation in &section.functional_equations {
        let functional = Functional::new(equation, section.order, arithmetic)?;
        for [c, u, v] in &equation.differences {
            add_difference(&functional, [c, u, v])?;
        }
    }
    for (position, c, u, v, s) in &section.specialisations {
        let family = families
            .get(*position)
            .filter(|family| family.order == section.order);
        let family = family.ok_or(ProofError::Fails(
            "a functional equation of the sum's order is missing",
        ))?;
        add_difference(
            &family.at(&read_point(s, arithmetic.field)?, arithmetic)?,
            [c, u, v],
        )?;
    }
    Ok((multiples, terms))
}

/// Whether a sum is 0 if \[1/z\] counts as (−1)^(`order` − 1)·\[z\]. At an even order that makes 0 of \[1\] and
/// \[−1\]. At an odd order it does not, and nothing bounds the denominator of ζ(`order`).
fn is_zero_by_inversion<'a>(
    order: u32,
    terms: impl Iterator<Item = (Rational, FieldElement<'a>)>,
    arithmetic: &Arithmetic<'a>,
) -> Result<bool, ProofError> {
    let mut sum = HashMap::<_, Rational>::new();
    for (c, z) in terms {
        require(!z.is_zero(), "a point of a sum is 0")?;
        *sum.entry(z).or_default() += c;
    }
    sum.retain(|_, c| *c != 0);
    for (z, c) in &sum {
        (arithmetic.go_on)()?;
        let reciprocal = z.inverse().expect("it is not 0");
        let opposite = sum.get(&reciprocal).cloned().unwrap_or_default();
        let total = if order.is_multiple_of(2) {
            opposite - c
        } else {
            opposite + c
        };
        if total != 0 {
            return Ok(false);
        }
    }
    Ok(true)
}
