//! Several formulas that share their polylogarithms.

use std::collections::{BTreeMap, HashSet};

use polylog_mp::{ComplexBall, shared_real_parts};
use rayon::prelude::*;

use super::arithmetic::{Precision, bits_for, exponents};
use super::driver::marked_error;
use super::pass::Pass;
use crate::error::Error;
use crate::tree::{Formula, Function, Node, Polylog};

impl Formula {
    /// [`enclose_to_places`](Self::enclose_to_places) for each of the `formulas`. A polylogarithm that stands in
    /// several is computed once, and the polylogarithms are computed side by side.
    ///
    /// ```
    /// let formulas: [formula_mp::Formula; 2] = ["Li(3, 1/3) + 1".parse()?, "2*Li(3, 1/3)".parse()?];
    /// let balls = formula_mp::Formula::enclose_all_to_places(&formulas, 100)?;
    /// assert!(balls.iter().all(|ball| ball.re.rad() < 1e-100));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// The first that one of them has on its own.
    pub fn enclose_all_to_places(
        formulas: &[Self],
        places: u32,
    ) -> Result<Vec<ComplexBall>, Error> {
        let wanted = bits_for(places)?;
        let spares: Vec<_> = formulas
            .par_iter()
            .map(|one| one.spare_for_places(wanted, &marked_error))
            .collect();
        let spares = spares.into_iter().collect::<Result<Vec<_>, _>>()?;
        let bits = wanted + spares.into_iter().max().unwrap_or(0);

        let mut pass = Pass::new(bits, &marked_error);
        compute_polylogs(formulas, &mut pass, bits);

        // Whatever is out of the ordinary is left to the evaluation of one formula.
        let enclose = |formula: &Self| {
            let ball = pass.value(formula).map(|value| value.to_ball(bits)).ok();
            let is_plain = !pass.inexact && pass.underflow.is_none();
            let is_narrow =
                |ball: &ComplexBall| ball.is_finite() && exponents(ball).0 + i64::from(wanted) <= 0;
            match ball.filter(|ball| is_plain && is_narrow(ball)) {
                Some(ball) => Ok(ball),
                None => formula.enclose_to_places(places),
            }
        };
        formulas.iter().map(enclose).collect()
    }
}

/// Tells the `pass` the polylogarithms in `formulas`, which are computed side by side.
pub(super) fn compute_polylogs(formulas: &[Formula], pass: &mut Pass<'_>, bits: u32) {
    share_series(formulas, pass, bits);
    let mut calls = Vec::new();
    for call in outermost(formulas, |one| {
        is_polylog(one) || pass.known.contains_key(one)
    }) {
        if let Node::Polylog(kind, order, point) = call.node()
            && !pass.known.contains_key(call)
            && let Ok(point) = pass.value(point)
        {
            calls.push((call, *kind, *order, point));
        }
    }
    let values = calls
        .into_par_iter()
        .with_max_len(1)
        .filter_map(|(call, kind, order, point)| {
            let value = Precision(bits).polylog(kind, order, &point).ok()?;
            Some((call.clone(), value))
        });
    pass.known.extend(values.collect::<Vec<_>>());
}

fn is_polylog(formula: &Formula) -> bool {
    matches!(formula.node(), Node::Polylog(..))
}

/// The argument of `re`, or else the formula itself.
fn without_re(formula: &Formula) -> &Formula {
    match formula.node() {
        Node::Call(Function::Re, inner) => inner,
        _ => formula,
    }
}

/// Tells the `pass` those real values Li_n(x) and re(Li_n(z)) that can share one series.
fn share_series(formulas: &[Formula], pass: &mut Pass<'_>, bits: u32) {
    let calls = outermost(formulas, |one| is_polylog(without_re(one)));
    let whole: HashSet<&Formula> = calls.iter().copied().collect();
    let mut by_order = BTreeMap::<u32, (Vec<&Formula>, Vec<ComplexBall>)>::new();
    for call in calls {
        let polylog = without_re(call);
        if let Node::Polylog(Polylog::Li, order @ 1.., point) = polylog.node()
            && let Ok(point) = pass.value(point)
            && (point.is_real() || !whole.contains(polylog))
        {
            let (calls, points) = by_order.entry(order.unsigned_abs()).or_default();
            calls.push(call);
            points.push(point.to_ball(bits));
        }
    }
    for (order, (calls, points)) in by_order {
        for (call, value) in calls
            .into_iter()
            .zip(shared_real_parts(order, &points, bits))
        {
            pass.known
                .extend(value.map(|value| (call.clone(), value.into())));
        }
    }
}

/// The different parts that are `wanted`, and stand in no other such part.
fn outermost(formulas: &[Formula], wanted: impl Fn(&Formula) -> bool) -> Vec<&Formula> {
    let (mut seen, mut found) = (HashSet::new(), Vec::new());
    let mut pending = Vec::from_iter(formulas.iter().rev());
    while let Some(formula) = pending.pop() {
        if !seen.insert(formula) {
            continue;
        }
        if wanted(formula) {
            found.push(formula);
        } else {
            pending.extend(formula.node().parts().into_iter().rev());
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shared_series_gives_the_values_of_single_formulas() {
        let term = |k| {
            format!("Li(3, -phi^-{k}) + {k}*re(Li(3, exp(pi*i/3)/phi^{k})) + im(Li(3, i/phi^{k}))")
        };
        let formulas = Vec::from_iter((1..=9).map(|k| term(k).parse::<Formula>().unwrap()));
        let mut pass = Pass::new(2000, &marked_error);
        share_series(&formulas, &mut pass, 2000);
        let shared = pass.known.keys().filter(|one| is_polylog(without_re(one)));
        assert_eq!(shared.count(), 18);

        let balls = Formula::enclose_all_to_places(&formulas, 600).unwrap();
        for (formula, ball) in formulas.iter().zip(balls) {
            assert!((ball - &formula.enclose_to_places(650).unwrap()).contains_zero());
        }
    }
}
