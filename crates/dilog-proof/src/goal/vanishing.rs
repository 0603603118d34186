//! Whether a formal sum can be a combination of five-term relations, as far as numbers show.

use std::collections::HashMap;

use formula_mp::{Constant, Evaluator, Formula, Function};
use poly_z::{FieldElement, StemField};
use rug::{Integer, Rational};
use verify::proof::elimination::{Combination, add, eliminate};

use super::placement::{ROUGH_DIGITS, Terms, value};
use super::relations::{self, DIGITS_EACH, LEAST_DIGITS};
use crate::Error;

/// A combination of the `candidates` with which a sum has no wedge and no volume. By the theorems of
/// Borel and Suslin it is then a combination of five-term relations.
pub(super) fn completion(
    terms: &Terms,
    candidates: &[Formula],
    field: &StemField,
    elements: &HashMap<Formula, FieldElement<'_>>,
) -> Result<Option<Vec<(Rational, Formula)>>, Error> {
    // The unknown 0 is the multiple of the sum, and the others are those of the candidates.
    let mut columns = vec![terms.to_vec()];
    columns.extend(candidates.iter().map(|z| vec![(1.into(), z.clone())]));
    let mut conditions = wedge_conditions(&columns)?;
    conditions.extend(volume_conditions(&columns, field, elements)?);
    let forms = eliminate(columns.len(), &conditions, |unknown| unknown);
    let multiple =
        |(form, z): (&Combination<usize>, &Formula)| Some((form.get(&0)?.clone(), z.clone()));
    let multiples = forms[1..].iter().zip(candidates).filter_map(multiple);
    Ok((!forms[0].is_empty()).then(|| multiples.collect()))
}

/// The linear conditions for a combination of the `columns` to have the Bloch–Wigner value 0 at each
/// complex place. One sum over the places, with weights that have no relation, stands for them all.
fn volume_conditions(
    columns: &[Vec<(Rational, Formula)>],
    field: &StemField,
    elements: &HashMap<Formula, FieldElement<'_>>,
) -> Result<Vec<Combination<usize>>, Error> {
    let mut rough = Evaluator::new(ROUGH_DIGITS)?;
    let mut places = Vec::new();
    for root in Formula::roots(field.polynomial())? {
        if rough.enclose(&root)?.im.is_positive() {
            places.push(root);
        }
    }
    let (mut unknowns, mut volumes) = (Vec::new(), Vec::new());
    for (unknown, column) in columns.iter().enumerate() {
        let mut terms = Vec::new();
        for (number, root) in (0..).zip(&places) {
            let weight = (Formula::from(Constant::E) + number.into()).recip();
            for (c, z) in column {
                let z = value(&elements[z], root).named("z");
                if !rough.enclose(&z)?.im.contains_zero() {
                    terms.push((c.clone(), weight.clone() * bloch_wigner(&z)));
                }
            }
        }
        let volume = Formula::combination(terms).enclose_to_places(LEAST_DIGITS)?;
        if !volume.contains_zero() {
            unknowns.push(unknown);
            volumes.push(volume);
        }
    }
    let mut conditions = vec![Combination::new(); volumes.len()];
    let forms = forms(volumes.len(), &relations::among_balls(&volumes)?);
    for (unknown, form) in unknowns.into_iter().zip(forms) {
        for (free, c) in form {
            add(&mut conditions[free], unknown, c);
        }
    }
    Ok(conditions)
}

/// The linear conditions for a combination of the `columns` to have Σ c·z ∧ (1 − z) = 0, up to torsion.
fn wedge_conditions(
    columns: &[Vec<(Rational, Formula)>],
) -> Result<Vec<Combination<usize>>, Error> {
    let mut rough = Evaluator::new(ROUGH_DIGITS)?;
    let mut logs = vec![Formula::from(Constant::I) * Constant::Pi.into()];
    for (_, z) in columns.iter().flatten() {
        for u in [z.clone(), Formula::from(1) - z.clone()] {
            let is_left = rough.enclose(&u)?.re.is_negative();
            logs.push(if is_left { -u } else { u }.apply(Function::Log));
        }
    }
    let digits = LEAST_DIGITS + DIGITS_EACH * logs.len() as u32;
    let mut forms = forms(logs.len(), &relations::among(&logs, digits)?);
    forms.iter_mut().for_each(|form| _ = form.remove(&0));
    let mut pairs = forms[1..].chunks(2);

    let mut wedges = Combination::new();
    for (unknown, column) in columns.iter().enumerate() {
        for ((c, _), pair) in column.iter().zip(&mut pairs) {
            for (&a, m) in &pair[0] {
                for (&b, n) in &pair[1] {
                    let sign = a.cmp(&b) as i32;
                    add(
                        &mut wedges,
                        (a.min(b), a.max(b), unknown),
                        c.clone() * m * n * sign,
                    );
                }
            }
        }
    }
    let wedges = Vec::from_iter(wedges);
    let conditions = wedges.chunk_by(|(one, _), (other, _)| (one.0, one.1) == (other.0, other.1));
    let condition = |entries: &[((_, _, usize), Rational)]| {
        entries.iter().map(|(key, c)| (key.2, c.clone())).collect()
    };
    Ok(conditions.map(condition).collect())
}

/// Each of `count` numbers in terms of the first ones that the `relations` leave free.
fn forms(count: usize, relations: &[Vec<Integer>]) -> Vec<Combination<usize>> {
    let combination = |relation: &Vec<Integer>| {
        let terms = relation.iter().map(Rational::from).enumerate();
        terms.filter(|term| term.1 != 0).collect()
    };
    let relations = Vec::from_iter(relations.iter().map(combination));
    eliminate(count, &relations, |number| number)
}

/// D(z) = im Li₂(z) + arg(1 − z)·log|z|.
fn bloch_wigner(z: &Formula) -> Formula {
    let angle = (Formula::from(1) - z.clone()).apply(Function::Arg);
    z.polylog(2).apply(Function::Im) + angle * z.apply(Function::Abs).apply(Function::Log)
}
