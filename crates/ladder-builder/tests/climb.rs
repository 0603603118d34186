//! The climb against classical identities, and against a plain evaluation of its ladders.

use ladder_builder::rug::{Float, Integer, Rational, float::Constant, ops::Pow};
use ladder_builder::{
    Base, Climb, Climber, Error, Form, Ladder, Primality, Reduction, State, cyclotomic_relations,
    factor, predicted_counts,
};
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;
use std::time::Duration;
use work_observer::Progress;

const PLASTIC: &str = "x^3 - x - 1";

fn base(polynomial: &str) -> Base {
    Base::new(&polynomial.parse().unwrap(), None).unwrap()
}

fn climb(polynomial: &str, order: u32) -> Climb {
    let base = base(polynomial);
    Climber::new(&base, &cyclotomic_relations(&base, 200).unwrap())
        .up_to(order)
        .climb()
        .unwrap()
}

fn counts(climb: &Climb) -> Vec<usize> {
    climb.rungs().iter().map(|rung| rung.ladders).collect()
}

/// The right side minus the left side, by the defining series, to some 300 places.
fn residual(base: &Base, ladder: &Ladder) -> Float {
    let alpha = Float::with_val(1200, Float::parse(base.to_decimal(370)).unwrap());
    let (n, pi) = (ladder.order, Float::with_val(1200, Constant::Pi));
    let mut sum = -Float::with_val(1200, n).zeta() * &ladder.zeta;
    for (j, coefficient) in (0u32..).zip(&ladder.pi_log) {
        sum += pi.clone().pow(2 * j) * alpha.clone().ln().pow(n - 2 * j) * coefficient;
    }
    for (&k, coefficient) in &ladder.terms {
        let ratio = alpha.clone().pow(k).recip();
        let powers =
            std::iter::successors(Some(ratio.clone()), |power| Some(power.clone() * &ratio));
        for (r, power) in (1u32..).zip(powers.take_while(|power| power.get_exp() > Some(-1200))) {
            sum += power / Integer::from(r).pow(n) * coefficient;
        }
    }
    sum.abs()
}

#[test]
fn eulers_dilogarithm_of_one_half() {
    // ζ(2) = log² 2 + 2 Li_2(1/2).
    let ladder = &climb("x - 2", 2).ladders(Form::Li)[0];
    assert_eq!(
        (&ladder.zeta, &ladder.pi_log[..]),
        (&Rational::from(1), &[Rational::from(1)][..])
    );
    assert_eq!(ladder.terms, [(1, Rational::from(2))].into());
}

#[test]
fn every_ladder_of_every_order_holds() {
    for polynomial in [
        PLASTIC,
        "x^2 - x - 1",
        "x^2 - 2",
        "x^4 - x^3 - x^2 - x + 1",
        "x^2 - 2x - 2",
    ] {
        for order in 2..=climb(polynomial, 99).top_order() {
            let climb = climb(polynomial, order);
            let ladders = climb.ladders(Form::Li);
            assert_eq!(ladders.len(), climb.rungs()[order as usize - 2].ladders);
            for ladder in ladders
                .iter()
                .chain(&climb.reduced_ladders(Form::Li, Reduction::Terms).unwrap())
            {
                assert!(
                    ladder.zeta >= 0 && residual(&base(polynomial), ladder) < 1e-290,
                    "{polynomial}: {ladder:?}"
                );
            }
        }
    }
}

#[test]
fn a_surplus_is_found_and_not_predicted() {
    assert_eq!(
        counts(&climb("x^2 - x - 1", 99)),
        [6, 5, 4, 3, 2, 2, 1, 1, 0]
    );
    assert!(
        predicted_counts(&base("x^2 - x - 1"), 6)
            .into_values()
            .eq([6, 5, 4, 3, 2, 1])
    );
    // The law predicts nothing here, but the ladders of 2 are ladders of its 16th root.
    assert_eq!(counts(&climb("x^16 - 2", 99)), counts(&climb("x - 2", 99)));
}

#[test]
fn a_climb_that_ends_in_a_search_gives_a_bound() {
    let climb = climb("x^3 - x^2 - x - 1", 99);
    let (order, norm) = climb.bound().unwrap();
    assert!(order == climb.top_order() + 1 && *norm > 1_000_000_000);
}

#[test]
fn no_relation_means_no_ladder() {
    let climb = climb("x - 10", 99);
    assert!(climb.top_order() == 1 && climb.ladders(Form::Li).is_empty());
    assert!(
        climb
            .reduced_ladders(Form::Li, Reduction::Terms)
            .unwrap()
            .is_empty()
    );
}

#[test]
fn reduced_ladders_are_integral_and_sorted() {
    let climb = climb(PLASTIC, 4);
    let norm = |ladder: &Ladder| {
        ladder
            .terms
            .values()
            .map(|term| term.clone().square())
            .sum::<Rational>()
    };
    let reduced = climb
        .reduced_ladders(Form::Rogers, Reduction::Terms)
        .unwrap();
    assert!(
        reduced.is_sorted_by_key(norm)
            && reduced.iter().all(|ladder| ladder.pi_log.is_empty()
                && ladder.terms.values().all(Rational::is_integer))
    );
    assert!(reduced.iter().map(norm).max() < climb.ladders(Form::Rogers).iter().map(norm).max());
    assert!(
        climb
            .reduced_ladders(Form::Li, Reduction::Zeta)
            .unwrap()
            .iter()
            .all(|ladder| ladder.zeta.is_integer())
    );
}

/// The result, and the state after each rung as JSON.
fn climb_with_states(
    base: &poly_z::Base,
    relations: &[cyclo_norms::CyclotomicRelation],
) -> (ladder_builder::Climb, Vec<serde_json::Value>) {
    let states = Mutex::new(Vec::new());
    let keep = |progress: &Progress| {
        let state: State = progress.state().unwrap();
        states
            .lock()
            .unwrap()
            .push(serde_json::to_value(state).unwrap());
        ControlFlow::Continue(())
    };
    let climb = Climber::new(base, relations).observe(&keep).climb();
    (climb.unwrap(), states.into_inner().unwrap())
}

#[test]
fn a_climb_resumes_from_any_rung_but_not_from_another_field() {
    let (plastic, other) = (base(PLASTIC), base("x - 2"));
    let [relations, others] =
        [&plastic, &other].map(|base| cyclotomic_relations(base, 200).unwrap());
    let (whole, states) = climb_with_states(&plastic, &relations);
    assert_eq!(states.len(), 9);
    for state in states
        .iter()
        .map(|json| serde_json::from_value::<State>(json.clone()).unwrap())
    {
        let resumed = Climber::new(&plastic, &relations)
            .resume(state.clone())
            .climb()
            .unwrap();
        assert_eq!(
            (resumed.ladders(Form::Li), resumed.bound()),
            (whole.ladders(Form::Li), whole.bound())
        );
        assert!(matches!(
            Climber::new(&other, &others).resume(state).climb(),
            Err(Error::ForeignState)
        ));
    }
    assert!(matches!(
        Climber::new(&plastic, &relations)
            .observe(&AtomicBool::new(true))
            .climb(),
        Err(Error::Cancelled(_))
    ));
}

#[test]
fn a_state_with_one_wrong_coefficient_is_refused() {
    let plastic = base(PLASTIC);
    let relations = cyclotomic_relations(&plastic, 200).unwrap();
    let (_, states) = climb_with_states(&plastic, &relations);
    for state in states {
        for (column, entry) in state["ladders"][0].as_array().unwrap().iter().enumerate() {
            let mut changed = state.clone();
            let entry: ladder_builder::rug::Integer = entry.as_str().unwrap().parse().unwrap();
            changed["ladders"][0][column] = (entry + 1u8).to_string().into();
            let climber = Climber::new(&plastic, &relations);
            let result = climber
                .resume(serde_json::from_value(changed).unwrap())
                .climb();
            assert!(matches!(result, Err(Error::ForeignState)), "{column}");
        }
    }
}

#[test]
fn relations_of_another_base_are_refused() {
    let relations = cyclotomic_relations(&base(PLASTIC), 200).unwrap();
    assert!(matches!(
        Climber::new(&base("x - 2"), &relations).climb(),
        Err(Error::Norms(_))
    ));
    let reversed: Vec<_> = relations.into_iter().rev().collect();
    assert!(matches!(
        Climber::new(&base(PLASTIC), &reversed).climb(),
        Err(Error::UnorderedRelations)
    ));
}

#[test]
fn factors_are_labelled_by_what_is_known() {
    let mersenne = |p: u32| (Integer::from(1) << p) - 1u32;
    let labels = |number: Integer, seconds| {
        let factors = factor(&number, Duration::from_secs(seconds));
        assert_eq!(
            factors
                .iter()
                .map(|factor| factor.value.clone().pow(factor.exponent as u32))
                .product::<Integer>(),
            number.abs()
        );
        factors
            .into_iter()
            .map(|factor| factor.primality)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        labels(mersenne(31) * mersenne(127) * -9, 60),
        [Primality::Prime, Primality::Prime, Primality::ProbablyPrime]
    );
    let hard = Integer::from(10).pow(60).next_prime() * Integer::from(7).pow(70).next_prime();
    assert_eq!(
        labels(hard * 12, 0),
        [Primality::Prime, Primality::Prime, Primality::Composite]
    );
    assert!(
        factor(&Integer::new(), Duration::ZERO).is_empty()
            && labels(Integer::from(1), 0).is_empty()
    );
}

#[test]
fn small_primes_that_are_found_together_are_split() {
    let hard = Integer::from(10).pow(60).next_prime() * Integer::from(7).pow(70).next_prime();
    let factors = factor(
        &(hard.clone() * 722_063 * 15_121_339),
        Duration::from_secs(4),
    );
    assert_eq!(
        Vec::from_iter(factors.into_iter().map(|factor| factor.value)),
        [722_063.into(), 15_121_339.into(), hard]
    );
}

#[test]
fn the_relations_up_to_an_index_are_the_first_of_all() {
    for text in [
        "x - 2",
        "x^2 - 2",
        "x^2 - 2x - 2",
        "x^2 - 3x + 1",
        "x^3 - x - 1",
        "x^4 - x^3 - x^2 - x + 1",
        "x^10 + x^9 - x^7 - x^6 - x^5 - x^4 - x^3 + x + 1",
    ] {
        let base = Base::new(&text.parse().unwrap(), None).unwrap();
        for max_index in [1, 5, 11, 29, 100] {
            let found = ladder_builder::Relations::find(&base, Some(max_index)).unwrap();
            let searched = cyclotomic_relations(&base, max_index).unwrap();
            assert_eq!(found.basis, searched, "{text} {max_index}");
        }
    }
}
