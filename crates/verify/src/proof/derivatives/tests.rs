//! Lemma 2 of the argument, tested numerically with the derivatives that the check uses.

use polylog_mp::rug::ops::Pow;
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::*;
use crate::proof::elimination::add;

fn factorial(k: u32) -> Rational {
    Integer::from(Integer::factorial(k)).into()
}

/// The lemma is the case of this in which the derivatives are 0. It holds for any λ′ with λ′₀ = 0.
#[test]
fn the_exponential_of_a_derivation_gives_the_extended_polylogarithms() {
    let mut random = SmallRng::seed_from_u64(33);
    let points = ["1/3", "-3", "3", "2/3", "1 + i", "i/2 - 2", "1"];
    let logs = ["i*pi", "log(2)", "log(-3)", "log(1 - i)"];
    for weight in (3..=7).cycle().take(20) {
        let mut terms = Vec::new();
        for order in [weight, random.random_range(2..weight), 0] {
            let z = points[random.random_range(0..points.len())];
            let mut text = match (order, random.random()) {
                (0, _) => "1".to_owned(),
                (_, true) => format!("Li({order}, {z})"),
                (_, false) => format!("conj(Li({order}, {z}))"),
            };
            for _ in order..weight {
                text = format!("{text}*{}", logs[random.random_range(0..logs.len())]);
            }
            terms.push((random.random_range(1..9).into(), text.parse().unwrap()));
        }
        let (formula, mut symbols) = (Formula::combination(terms), Expander::new().unwrap());
        let expansion = symbols.expand(&formula).unwrap();
        let sum = expansion
            .into_iter()
            .map(|(monomial, c)| (monomial.factor, c));
        let work = Work::default();
        let (calculus, delta) =
            Calculus::new(&symbols, &[], &sum.collect(), weight, &work).unwrap();
        let value =
            |delta: &Delta, weight| calculus.part(delta, 1.into(), weight, true, None).value;
        let is_zero = |number: Formula| number.enclose_to_places(25).unwrap().contains_zero();
        assert!(
            is_zero(value(&delta, weight) - formula.clone()),
            "{formula}"
        );

        let shift = |_| Rational::from((random.random_range(1..9), 3));
        let mut shifts = Vec::from_iter(symbols.logs.iter().map(shift));
        shifts[I_PI] = 0.into();
        let (mut power, mut series) = (delta.clone(), Vec::new());
        for j in 0..=weight {
            series.push((factorial(j).recip(), value(&power, weight - j)));
            for (log, derivative) in calculus.derivatives(&std::mem::take(&mut power)).unwrap() {
                for (factor, c) in derivative {
                    add(&mut power, factor, -c * &shifts[log]);
                }
            }
        }
        assert!(power.is_empty());

        let extended = |Polylog { order, point }| {
            let Some(point) = point.map(|point: usize| &symbols.points[point]) else {
                return Formula::zeta(order.cast_signed());
            };
            let [a, b] = point.logs;
            let multiple = |k: u32| (-shifts[a].clone()).pow(k);
            let term = |k| (multiple(k) / factorial(k), point.polylog(order - k));
            let last = multiple(order - 1) * &shifts[b] / factorial(order);
            Formula::combination((0..order).map(term).chain([(last, 1.into())]))
        };
        let term = |(factor, c): (&Factor, &Rational)| {
            let t = |&log: &usize| symbols.logs[log].value.clone() - shifts[log].clone().into();
            let factors = factor
                .logs
                .iter()
                .map(t)
                .chain(factor.polylog.map(extended));
            (c.clone(), Formula::product(Vec::from_iter(factors)))
        };
        let gap = Formula::combination(series) - Formula::combination(delta.iter().map(term));
        assert!(is_zero(gap), "{formula}");
    }
}

/// Otherwise log(1/9) would stay free, although nothing shows that its point lies in the field.
#[test]
fn the_logarithms_of_a_point_that_cancels_are_eliminated_first() {
    let text = "(log(4) - 2*log(2))*Li(2, 1/9) + log(1/9)*Li(2, 1/3) = 0";
    let mut statement = crate::proof::Statement::new(&text.parse().unwrap()).unwrap();
    for relation in ["log(4) = 2*log(2)", "log(1/9) = 2*log(1/3)"] {
        statement.take_in(&relation.parse().unwrap()).unwrap();
    }
    assert_eq!(
        statement.parts().unwrap()[0].value.to_string(),
        "2*log(1/3)*Li(2, 1/3)"
    );
}
