//! The judge: false identities that are nearly true, the limits, and interruptions.

use std::ops::ControlFlow;
use std::sync::Mutex;

use verify::rug::{Integer, Rational, ops::Pow};
use verify::{Check, CheckError, Function, LadderFile, State, verify};
use work_observer::Progress;

fn ladder(
    polynomial: &str,
    order: u32,
    zeta: i32,
    pi_log: &[i32],
    terms: &[(u32, i32)],
) -> LadderFile {
    let function = if pi_log.is_empty() {
        Function::Rogers
    } else {
        Function::Li
    };
    let pi_log = pi_log.iter().map(|&entry| entry.into()).collect();
    let terms = terms
        .iter()
        .map(|&(index, coefficient)| (index, coefficient.into()));
    LadderFile::new(
        polynomial,
        None,
        order,
        function,
        zeta.into(),
        pi_log,
        terms,
    )
    .unwrap()
}

fn holds(ladder: &LadderFile) -> bool {
    verify(ladder).unwrap().holds()
}

const GOLDEN: &str = "x^2 - x - 1";

#[test]
fn classical_identities_hold_and_their_neighbours_do_not() {
    for change in [0, 1] {
        for ladder in [
            // log φ = Li₁(φ⁻²), Euler's Li₂(1/2), and Landen's values of L₂.
            ladder(GOLDEN, 1, 0, &[-1], &[(2, 1 + change)]),
            ladder("x - 2", 2, 1, &[1 + change], &[(1, 2)]),
            ladder(GOLDEN, 2, 3 + change, &[], &[(1, 5), (7, 0)]),
            ladder("x - 2", 3, 21, &[-4, 2 + change], &[(1, 24)]),
        ] {
            assert_eq!(holds(&ladder), change == 0, "{ladder:?}");
        }
    }
}

#[test]
fn the_difference_is_right_side_minus_left_side() {
    let verdict = verify(&ladder(GOLDEN, 2, 2000, &[3000], &[(2, 5000)])).unwrap();
    let expected = -2000.0 * ((1.0 + 5f64.sqrt()) / 2.0).ln().powi(2);
    assert!((verdict.difference().mid().to_f64() - expected).abs() < 1e-9);
    assert_eq!((verdict.holds(), verdict.places()), (false, -3));
}

#[test]
fn a_common_factor_hides_nothing() {
    let huge = Rational::from(Integer::from(10).pow(3000));
    for factor in [huge.clone().recip(), huge] {
        for (zeta, truth) in [(2, true), (3, false)] {
            let times = |coefficient: i32| factor.clone() * coefficient;
            let scaled = LadderFile::new(
                GOLDEN,
                None,
                2,
                Function::Rogers,
                times(zeta),
                vec![],
                [(2, times(5))],
            )
            .unwrap();
            let verdict = Check::new(&scaled, Some(50)).unwrap().run(&()).unwrap();
            assert_eq!(verdict.holds(), truth);
        }
    }
}

#[test]
fn tiny_terms_are_seen_by_default() {
    let huge_index = ladder(GOLDEN, 2, 2, &[5], &[(2, 5), (20_000, 1)]);
    assert!(
        Check::new(&huge_index, Some(1000))
            .unwrap()
            .run(&())
            .unwrap()
            .holds()
    );
    assert!(!holds(&huge_index));
    // The leading terms of these series cancel.
    assert!(!holds(&ladder(
        "x - 2",
        2,
        0,
        &[0],
        &[(5000, 1), (5001, -6), (5002, 8)]
    )));
    // (log α)^700 is below 10^-1200.
    let mut pi_log = [0; 350];
    pi_log[0] = 1;
    assert!(!holds(&ladder("x^40 - 2", 700, 0, &pi_log, &[])));
}

#[test]
fn checks_past_the_limits_are_refused() {
    let refusal = |polynomial, index, digits| {
        Check::new(&ladder(polynomial, 9, 1, &[], &[(index, 1)]), digits).err()
    };
    assert_eq!(refusal(GOLDEN, 1, Some(0)), Some(CheckError::Digits));
    assert_eq!(refusal(GOLDEN, 1, Some(u32::MAX)), Some(CheckError::Digits));
    assert_eq!(
        refusal("x^8 - 2", 1, Some(5_000_000)),
        Some(CheckError::TooMuchWork)
    );
    assert!(matches!(
        refusal("x - 10^9", 1_000_000, None),
        Some(CheckError::TermsTooSmall(_))
    ));
    for polynomial in ["x^2 + 10^7*x - 10^7 - 2", "x^2 + 10^60*x - 10^60 - 2"] {
        assert_eq!(
            refusal(polynomial, 1, None),
            Some(CheckError::BaseTooCloseToOne)
        );
    }
}

fn encode(state: &State) -> Vec<u8> {
    bincode::serde::encode_to_vec(state, bincode::config::standard()).unwrap()
}

fn decode(bytes: &[u8]) -> Option<State> {
    let config = bincode::config::standard().with_limit::<1_000_000>();
    bincode::serde::decode_from_slice(bytes, config)
        .ok()
        .map(|(state, _)| state)
}

#[test]
fn a_check_stopped_at_every_step_gives_the_same_verdict() {
    let landen = ladder(GOLDEN, 2, 3, &[], &[(1, 5)]);
    let plan = || Check::new(&landen, Some(50_000)).unwrap();
    let one_thread = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap();
    let (saved, steps) = (Mutex::new(None::<Vec<u8>>), Mutex::new(vec![]));
    let stop_at_news = |progress: &Progress| {
        let ((done, total), mut steps) = (progress.steps.unwrap(), steps.lock().unwrap());
        assert!(done < total);
        if steps.last() == Some(&done) {
            return ControlFlow::Continue(());
        }
        steps.push(done);
        *saved.lock().unwrap() = Some(encode(&progress.state().unwrap()));
        ControlFlow::Break(())
    };
    let verdict = loop {
        let mut check = plan();
        if let Some(bytes) = &*saved.lock().unwrap() {
            check.resume(decode(bytes).unwrap()).unwrap();
        }
        match one_thread.install(|| check.run(&stop_at_news)) {
            Err(CheckError::Cancelled(_)) => {}
            outcome => break outcome.unwrap(),
        }
    };
    let steps = steps.into_inner().unwrap();
    assert!(steps.len() > 3 && steps.is_sorted(), "{steps:?}");
    assert!(verdict.holds());
    assert_eq!(verdict, plan().run(&()).unwrap());
}

#[test]
fn foreign_and_damaged_states_are_refused() {
    let landen = ladder(GOLDEN, 2, 3, &[], &[(1, 5)]);
    let resume = |ladder, digits, state| Check::new(ladder, Some(digits)).unwrap().resume(state);
    let last = Mutex::new(None);
    let keep = |progress: &Progress| {
        *last.lock().unwrap() = progress.state::<State>();
        ControlFlow::Continue(())
    };
    Check::new(&landen, Some(300)).unwrap().run(&keep).unwrap();
    let state = last.into_inner().unwrap().unwrap();
    let other = ladder(GOLDEN, 2, 3, &[], &[(1, 6)]);
    assert_eq!(resume(&landen, 300, state.clone()), Ok(()));
    assert_eq!(
        resume(&landen, 301, state.clone()),
        Err(CheckError::ForeignState)
    );
    assert_eq!(
        resume(&other, 300, state.clone()),
        Err(CheckError::ForeignState)
    );

    let bytes = encode(&state);
    for position in 0..bytes.len() {
        let mut damaged = bytes.clone();
        damaged[position] ^= 1 << (position % 8);
        // A state may lose its later sums, which are then computed again.
        if let Some(state) = decode(&damaged).filter(|state| encode(state).len() >= bytes.len()) {
            assert_eq!(
                resume(&landen, 300, state),
                Err(CheckError::ForeignState),
                "{position}"
            );
        }
    }
}
