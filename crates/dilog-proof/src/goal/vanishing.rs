//! Whether a formal sum can be a combination of five-term relations or of functional equations, as far as numbers show.

use std::collections::HashMap;

use formula_mp::{Constant, Evaluator, Formula, Function};
use poly_z::{FieldElement, StemField};
use rug::{Integer, Rational};
use verify::proof::elimination::{Combination, add, eliminate};

use super::placement::{ROUGH_DIGITS, Terms, value};
use super::relations::{self, DIGITS_EACH, LEAST_DIGITS};
use crate::Error;

/// A combination of the `candidates` with which a sum has no wedge and no volume. By the theorems of
/// Borel and Suslin it is then a combination of five-term relations. From `order` 3 on, only the volume is looked at.
pub(super) fn completion(
    order: u32,
    terms: &Terms,
    candidates: &[Formula],
    field: &StemField,
    elements: &HashMap<Formula, FieldElement<'_>>,
) -> Result<Option<Vec<(Rational, Formula)>>, Error> {
    // The unknown 0 is the multiple of the sum, and the others are those of the candidates.
    let mut columns = vec![terms.to_vec()];
    columns.extend(candidates.iter().map(|z| vec![(1.into(), z.clone())]));
    let mut conditions = volume_conditions(order, &columns, field, elements)?;
    if order == 2 {
        conditions.splice(..0, wedge_conditions(&columns)?);
    }
    let forms = eliminate(columns.len(), &conditions, |unknown| unknown);
    let multiple =
        |(form, z): (&Combination<usize>, &Formula)| Some((form.get(&0)?.clone(), z.clone()));
    let multiples = forms[1..].iter().zip(candidates).filter_map(multiple);
    Ok((!forms[0].is_empty()).then(|| multiples.collect()))
}

/// The linear conditions for a combination of the `columns` to have the [single value](single_valued) 0 at each
/// place. One sum over the places, with weights that have no relation, stands for them all.
fn volume_conditions(
    order: u32,
    columns: &[Vec<(Rational, Formula)>],
    field: &StemField,
    elements: &HashMap<Formula, FieldElement<'_>>,
) -> Result<Vec<Combination<usize>>, Error> {
    let mut rough = Evaluator::new(ROUGH_DIGITS)?;
    // At an even order, the value at a real point is 0.
    let (mut places, is_odd) = (Vec::new(), order % 2 == 1);
    for root in Formula::roots(field.polynomial())? {
        let height = rough.enclose(&root)?.im;
        if height.is_positive() || is_odd && height.contains_zero() {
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
                if is_odd || !rough.enclose(&z)?.im.contains_zero() {
                    terms.push((c.clone(), weight.clone() * single_valued(order, &z)));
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

/// Zagier's function: the real part of Σ 2^j·B_j/j!·log^j|z|·Li_(n−j)(z) over j < n, or the imaginary part if
/// the `order` n is even. At order 2 it is that of Bloch and Wigner.
fn single_valued(order: u32, z: &Formula) -> Formula {
    let size = z.apply(Function::Abs).apply(Function::Log);
    // The 2^j·B_j/j! are the coefficients of 2x/(e^(2x) − 1).
    let mut multiples = vec![Rational::from(1)];
    for j in 1..order {
        let term = |k: u32| {
            (multiples[(j - k) as usize].clone() << k) / Integer::from(Integer::factorial(k + 1))
        };
        multiples.push(-(1..=j).map(term).sum::<Rational>());
    }
    // At 1 there is only ζ(n).
    multiples.truncate(if z.rational().is_some_and(|z| z == 1) {
        1
    } else {
        order as usize
    });
    let term = |(j, c): (u32, Rational)| (c, size.pow(j) * z.polylog((order - j).cast_signed()));
    let part = if order % 2 == 1 {
        Function::Re
    } else {
        Function::Im
    };
    Formula::combination((0..).zip(multiples).map(term)).apply(part)
}
