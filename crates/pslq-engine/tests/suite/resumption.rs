//! Cancelling, saving and resuming.

use super::*;
use pslq_engine::{Error, Search, State};
use rand::SeedableRng;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;
use work_observer::{Cancelled, Observer, Progress};

/// Keeps each state that it is offered.
#[derive(Default)]
struct Keeper(Mutex<Vec<State>>);

impl Observer for Keeper {
    fn progress(&self, progress: &Progress<'_>) -> ControlFlow<()> {
        assert!(progress.steps.is_some_and(|(done, total)| done <= total));
        self.0.lock().unwrap().push(progress.state().unwrap());
        ControlFlow::Continue(())
    }
}

fn states(values: &[Value]) -> (Outcome, Vec<String>) {
    let keeper = Keeper::default();
    let outcome = Search::new().observe(&keeper).find(values).unwrap();
    let states = keeper.0.into_inner().unwrap().into_iter();
    (
        outcome,
        states
            .map(|state| serde_json::to_string(&state).unwrap())
            .collect(),
    )
}

#[test]
fn every_state_resumes_to_the_same_outcome() {
    let mut rng = SmallRng::seed_from_u64(1);
    for digits in [2000, 3500] {
        let (values, _) = planted(&mut rng, 8, 400, digits);
        let (outcome, states) = states(&values);
        assert!(states.len() > 3);
        for state in states {
            assert_eq!(
                Search::new()
                    .resume(serde_json::from_str(&state).unwrap())
                    .find(&values)
                    .unwrap(),
                outcome
            );
        }
    }
}

/// So many numbers are reduced in blocks, side by side.
#[test]
fn a_large_search_goes_the_same_way_on_any_threads() {
    let (values, relation) = planted(&mut SmallRng::seed_from_u64(1), 106, 2, 500);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.unwrap().install(|| states(&values))
    };
    let (outcome, states) = on(1);
    assert!(on(5) == (outcome.clone(), states));
    assert_eq!(found(Ok(outcome)), relation);
}

#[test]
fn a_foreign_or_damaged_state_is_refused() {
    let mut rng = SmallRng::seed_from_u64(2);
    let [(values, _), (others, _)] = [(); 2].map(|()| planted(&mut rng, 8, 400, 2000));
    let text = states(&values).1.swap_remove(1);
    let state: State = serde_json::from_str(&text).unwrap();
    assert_eq!(
        Search::new().resume(state).find(&others),
        Err(Error::ForeignState)
    );
    let mut json: serde_json::Value = serde_json::from_str(&text).unwrap();
    let byte = &mut json["basis"][3][2][1][0];
    *byte = (byte.as_u64().unwrap() ^ 1).into();
    assert_eq!(
        Search::new()
            .resume(serde_json::from_value(json).unwrap())
            .find(&values),
        Err(Error::ForeignState)
    );
}

#[test]
fn an_observer_can_cancel() {
    let (values, _) = planted(&mut SmallRng::seed_from_u64(3), 8, 400, 3500);
    assert_eq!(
        Search::new().observe(&AtomicBool::new(true)).find(&values),
        Err(Cancelled.into())
    );
}

#[test]
fn a_minimal_polynomial_resumes_from_its_follow_up_searches_too() {
    let number = rounded(
        &(Float::with_val(5000, 2).root(7) / Integer::from(Integer::u_pow_u(3, 20)) + 1),
        1200,
    );
    let keeper = Keeper::default();
    let search = Search::new().observe(&keeper);
    let polynomial = found(search.minimal_polynomial(&number, 8));
    let states = keeper.0.into_inner().unwrap();
    assert!(polynomial.len() == 8 && states[states.len() - 1] == states[states.len() - 2]);
    for state in states {
        assert_eq!(
            found(Search::new().resume(state).minimal_polynomial(&number, 8)),
            polynomial
        );
    }
}

/// x + 1/x is a tenth root, so the polynomial of x is palindromic. At degree 20 the look for it comes
/// last, with too few digits for the whole search. At degree 200 it comes first.
#[test]
fn a_palindromic_polynomial_needs_half_the_digits_and_resumes() {
    for (degree, digits) in [(20, 70), (200, 400)] {
        let sum = Float::with_val(2000, 3000).root(10);
        let number = rounded(&(((sum.clone().square() - 4u8).sqrt() + sum) / 2u8), digits);
        let keeper = Keeper::default();
        let search = Search::new().observe(&keeper);
        let itself = |polynomial: &[Integer]| Some(vec![polynomial.to_vec()]);
        let polynomial = found(
            search
                .factoring(&itself)
                .minimal_polynomial(&number, degree),
        );
        // (x² + 1)^10 − 3000 x^10, or a multiple that is no larger.
        let mut rest = polynomial.clone();
        while rest.len() > 20 {
            let (top, shift) = (rest[rest.len() - 1].clone(), rest.len() - 21);
            (0..=10)
                .for_each(|k| rest[shift + 2 * k as usize] -= Integer::from(10).binomial(k) * &top);
            rest[shift + 10] += top * 3000;
            rest.pop();
        }
        assert!(rest.iter().all(|c| *c == 0) && polynomial.iter().eq(polynomial.iter().rev()));
        let states = keeper.0.into_inner().unwrap();
        for state in [&states[0], &states[states.len() - 1]] {
            let search = Search::new().factoring(&itself).resume(state.clone());
            assert_eq!(
                found(search.minimal_polynomial(&number, degree)),
                polynomial
            );
        }
        if degree == 20 {
            bound(
                Search::new()
                    .max_norm(u64::MAX)
                    .minimal_polynomial(&number, degree),
            );
        }
    }
}
