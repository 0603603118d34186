//! Planted combinations of random numbers.

use std::ops::ControlFlow;
use std::sync::Mutex;

use rand::{Rng, SeedableRng, rngs::SmallRng};
use rug::ops::Pow;
use rug::{Float, Integer};

use super::*;

fn random(rng: &mut SmallRng, digits: u32) -> Rational {
    let text =
        String::from_iter((0..digits + 40).map(|_| char::from(rng.random_range(b'1'..=b'9'))));
    Rational::from((
        text.parse::<Integer>().unwrap(),
        Integer::from(10).pow(digits + 40),
    ))
}

fn decimal(x: &Rational, digits: u32) -> String {
    Float::with_val(4 * digits + 64, x).to_string_radix(10, Some(digits as usize))
}

fn items(numbers: &[Rational], digits: u32) -> Vec<Item> {
    Vec::from_iter(numbers.iter().map(|x| decimal(x, digits).parse().unwrap()))
}

fn sum(coefficients: &[Rational], basis: &[Rational]) -> Rational {
    (coefficients.iter().zip(basis))
        .map(|(c, x)| c.clone() * x)
        .sum()
}

/// Numerators and one denominator below `height`.
fn planted(rng: &mut SmallRng, size: usize, height: i64) -> Vec<Rational> {
    let denominator = rng.random_range(1..height);
    Vec::from_iter((0..size).map(|_| (rng.random_range(-height..height), denominator).into()))
}

fn coefficients(fit: &Fit) -> &[Rational] {
    &fit.found.as_ref().expect(&fit.label).coefficients
}

#[test]
fn targets_of_every_kind_do_not_spoil_each_other() {
    let mut rng = SmallRng::seed_from_u64(1);
    for (size, digits) in [(1, 300), (2, 300), (9, 300), (20, 600)] {
        let basis = Vec::from_iter((0..size).map(|_| random(&mut rng, digits)));
        let ten = |k: i32| Rational::from(10).pow(k);
        let mut wanted = Vec::from_iter([2, 50, 100_000].map(|most| planted(&mut rng, size, most)));
        wanted.push(vec![Rational::new(); size]);
        wanted.push(Vec::from_iter((0..size).map(|i| i32::from(i == 0).into())));
        for factor in [ten(-20), ten(12)] {
            wanted.push(Vec::from_iter(
                wanted[1].iter().map(|c| c.clone() * &factor),
            ));
        }
        let values = Vec::from_iter(wanted.iter().map(|row| sum(row, &basis)));
        let mut targets = items(&values, digits);
        targets.extend(items(&values[1..2], 3 * size as u32 + 15));
        wanted.push(wanted[1].clone());
        let stray = [0, 1500, -1500].map(|k| random(&mut rng, digits) * ten(k));
        targets.extend(
            items(&stray, digits)
                .into_iter()
                .chain(items(&stray[..1], 20)),
        );
        let fitting = Fitter::new().fit(&targets, &items(&basis, digits)).unwrap();
        for (fit, row) in fitting.fits.iter().zip(&wanted) {
            assert_eq!(coefficients(fit), row, "{size}");
        }
        assert!(fitting.found() == wanted.len() && fitting.dependent.is_empty());
        let bound = fitting.fits[wanted.len()].found.as_ref().unwrap_err();
        assert!(
            bound.significant_bits() > 3 * digits / (size as u32 + 2),
            "{size}"
        );
    }
}

/// The digits rise past the point at which each combination shows.
#[test]
fn no_fit_is_false_and_no_bound_is_too_high() {
    let mut rng = SmallRng::seed_from_u64(2);
    let (size, mut found, mut close) = (36, 0, 0);
    let basis = Vec::from_iter((0..size).map(|_| random(&mut rng, 200)));
    let wanted = Vec::from_iter((1..13).map(|bits| planted(&mut rng, size, 1 << bits)));
    let mut values = Vec::from_iter(wanted.iter().map(|row| sum(row, &basis)));
    values.extend((0..4).map(|_| random(&mut rng, 200)));
    for digits in [20, 90] {
        let fitting = Fitter::new().fit(&items(&values, digits), &items(&basis, digits));
        let fits = fitting.unwrap().fits;
        for (fit, row) in fits.iter().zip(&wanted) {
            let Err(bound) = &fit.found else {
                assert_eq!(coefficients(fit), row);
                found += 1;
                continue;
            };
            let denominator = row.iter().fold(Integer::from(1), |q, c| q.lcm(c.denom()));
            let square = (sum(row, row) + 1u32) * denominator.square();
            assert!(bound.clone().square() <= square);
            close += usize::from(bound.clone().square() * 1000 > square);
        }
        assert!(fits[wanted.len()..].iter().all(|fit| fit.found.is_err()));
    }
    assert!(found >= 5 && close > 0, "{found} {close}");
}

#[test]
fn a_complex_basis_with_relations_and_wrong_last_digits() {
    let mut rng = SmallRng::seed_from_u64(3);
    let (size, digits) = (14, 200);
    let mut wanted = planted(&mut rng, size, 1000);
    let [re, im] = [(); 2].map(|()| {
        let mut part = Vec::from_iter((0..size).map(|_| random(&mut rng, digits)));
        part[5] = part[0].clone() * 3 / 7 + &part[2];
        part.push(sum(&wanted, &part));
        // All but the two-hundredth place and the one before it are right.
        let mut noise =
            || Rational::from((rng.random_range(-60..60), Integer::from(10).pow(digits)));
        Vec::from_iter(part.into_iter().map(|x| decimal(&(x + noise()), digits)))
    });
    let item = |(re, im)| format!("{re} + ({im})*i").parse().unwrap();
    let all: Vec<Item> = re.iter().zip(&im).map(item).collect();
    let fitting = Fitter::new().fit(&all[size..], &all[..size]).unwrap();
    let dependency = fitting.dependent[0].equation().unwrap().to_string();
    assert!(fitting.dependent_positions == [5] && dependency == "b6 = 3*b1/7 + b3");
    let moved = std::mem::take(&mut wanted[5]);
    wanted[0] += moved.clone() * 3 / 7;
    wanted[2] += moved;
    assert_eq!(coefficients(&fitting.fits[0]), wanted);
    let agreement = fitting.dependent[0]
        .found
        .as_ref()
        .unwrap()
        .agreement
        .unwrap();
    assert!((197..200).contains(&agreement.digits));
}

#[test]
fn one_coarse_number_does_not_limit_the_rest() {
    let mut rng = SmallRng::seed_from_u64(4);
    let basis = Vec::from_iter((0..24).map(|_| random(&mut rng, 900)));
    let mut wanted = planted(&mut rng, 24, 10_000);
    wanted[3] = Rational::new();
    let mut given = items(&basis, 900);
    given[3] = items(&basis[3..4], 25).remove(0);
    let fitting = Fitter::new().fit(&items(&[sum(&wanted, &basis)], 900), &given);
    assert_eq!(coefficients(&fitting.unwrap().fits[0]), wanted);
}

#[test]
fn every_state_resumes_to_the_same_result() {
    let mut rng = SmallRng::seed_from_u64(5);
    let basis = Vec::from_iter((0..12).map(|_| random(&mut rng, 150)));
    let rows = [3, 1000, 1 << 25, 1 << 60].map(|most| planted(&mut rng, 12, most));
    let targets = items(&rows.map(|row| sum(&row, &basis)), 150);
    let (basis, states) = (items(&basis, 150), Mutex::new(Vec::new()));
    let keep = |progress: &Progress| {
        states.lock().unwrap().extend(progress.state::<FitState>());
        ControlFlow::Continue(())
    };
    let whole = Fitter::new()
        .watched_by(&keep)
        .fit(&targets, &basis)
        .unwrap();
    let all = std::mem::take(&mut *states.lock().unwrap());
    assert!(whole.found() == 3 && all.len() > 8);
    for state in all {
        let resumed = Fitter::new().watched_by(&keep).resume(state.clone());
        assert_eq!(resumed.fit(&targets, &basis).unwrap(), whole);
        assert_eq!(std::mem::take(&mut *states.lock().unwrap())[0], state);
    }
}

#[test]
fn the_threads_do_not_change_the_result() {
    let mut rng = SmallRng::seed_from_u64(6);
    let basis = Vec::from_iter((0..20).map(|_| random(&mut rng, 120)));
    let rows = (1..25).map(|bits| planted(&mut rng, 20, 1 << bits));
    let targets = items(&Vec::from_iter(rows.map(|row| sum(&row, &basis))), 120);
    let basis = items(&basis, 120);
    let [one, several] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
        let fit = || Fitter::new().fit(&targets, &basis).unwrap();
        pool.build().unwrap().install(fit)
    });
    assert!((10..24).contains(&one.found()));
    assert_eq!(one, several);
}
