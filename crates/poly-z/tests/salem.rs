//! The search for Salem numbers, against a plain search and against counts from PARI/GP.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;

use poly_z::malachite::Rational;
use poly_z::work_observer::{Cancelled, Progress};
use poly_z::{Base, LimitError, Polynomial, salem_numbers};

fn hundredths(value: i32) -> Rational {
    Rational::from_signeds(value, 100)
}

fn search(max_degree: usize, below: Rational) -> Vec<Polynomial> {
    let numbers = salem_numbers(max_degree, below, &()).unwrap();
    assert!(numbers.is_sorted_by(|a, b| a.as_real_root() < b.as_real_root()));
    numbers
        .iter()
        .map(|base| base.minimal_polynomial().clone())
        .collect()
}

/// Tries every reciprocal polynomial whose coefficients are within `heights`.
fn plain_search(heights: &[i32], below: &Rational) -> Vec<Base> {
    let halves = heights.iter().fold(vec![vec![1]], |halves, &height| {
        let extend = |half: Vec<i32>| (-height..=height).map(move |c| [&half[..], &[c]].concat());
        halves.into_iter().flat_map(extend).collect()
    });
    let mirror = |half: Vec<i32>| {
        Polynomial::from_coefficients(half.iter().chain(half.iter().rev().skip(1)).copied())
    };
    let changes_sign = |p: &Polynomial| p.evaluate(&Rational::from(1)) < 0 && p.evaluate(below) > 0;
    let salem = halves
        .into_iter()
        .map(mirror)
        .filter(|p| changes_sign(p) && p.is_salem().unwrap());
    salem
        .map(|polynomial| Base::new(&polynomial, None).unwrap())
        .collect()
}

#[test]
fn the_search_agrees_with_trying_everything() {
    // Below 3, the coefficients are at most those of (x + 3)(x + 1/3)(x + 1)^(d − 2).
    let below = hundredths(300);
    let mut plain = [
        plain_search(&[5, 8], &below),
        plain_search(&[7, 20, 28], &below),
    ]
    .concat();
    plain.sort_by(|a, b| a.as_real_root().cmp(b.as_real_root()));
    assert!(
        search(7, below)
            .iter()
            .eq(plain.iter().map(Base::minimal_polynomial))
    );
}

#[test]
fn counts_are_those_of_pari() {
    for (max_degree, below, count) in [(12, 150, 30), (10, 200, 99), (6, 700, 969), (4, 4000, 3042)]
    {
        assert_eq!(search(max_degree, hundredths(below)).len(), count);
    }
    let degrees: Vec<_> = search(14, hundredths(130))
        .iter()
        .map(Polynomial::degree)
        .collect();
    let count = |degree| degrees.iter().filter(|&&d| d == degree).count();
    assert_eq!([4, 6, 8, 10, 12, 14].map(count), [0, 0, 1, 5, 1, 4]);
}

/// A bound just above a number leaves the inequalities no room to spare.
#[test]
fn each_number_is_found_under_the_tightest_bound() {
    for base in salem_numbers(12, hundredths(170), &()).unwrap() {
        let floor = Rational::from(base.fixed_point(100));
        let last = |numerator: Rational| search(base.degree(), numerator >> 100u32).pop();
        assert_eq!(
            last(&floor + Rational::from(1)).as_ref(),
            Some(base.minimal_polynomial())
        );
        assert_ne!(last(floor).as_ref(), Some(base.minimal_polynomial()));
    }
}

#[test]
fn threads_change_nothing_and_progress_counts_up() {
    let with_threads = |threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        let reports = Mutex::new(Vec::new());
        let record = |report: &Progress| {
            reports.lock().unwrap().push(report.to_string());
            ControlFlow::Continue(())
        };
        let numbers = pool
            .install(|| salem_numbers(12, hundredths(160), &record))
            .unwrap();
        (
            numbers
                .iter()
                .map(|base| base.to_decimal(20))
                .collect::<Vec<_>>(),
            reports.into_inner().unwrap(),
        )
    };
    let (numbers, reports) = with_threads(1);
    assert_eq!(reports.last().unwrap(), "salem 100%: degree 12");
    assert_eq!(with_threads(5), (numbers, reports));
}

#[test]
fn an_observer_can_cancel() {
    let stopped = salem_numbers(44, hundredths(130), &AtomicBool::new(true));
    assert_eq!(stopped.unwrap_err(), Cancelled.into());
}

#[test]
fn hopeless_searches_are_refused_and_empty_ones_are_empty() {
    let refusal =
        |max_degree, below| salem_numbers(max_degree, hundredths(below), &()).unwrap_err();
    assert_eq!(refusal(usize::MAX, 130), LimitError::SalemDegree.into());
    assert_eq!(
        refusal(13, 601),
        LimitError::SalemBound {
            degree: 12,
            limit: "6"
        }
        .into()
    );
    assert!(search(3, hundredths(900)).is_empty() && search(100, hundredths(100)).is_empty());
    assert!(search(10, hundredths(100) + (Rational::from(1) >> 200u32)).is_empty());
}
