//! Families and their combinations, against the plain series in floating point.

use polylog_mp::rug::ops::Pow;
use polylog_mp::rug::{Float, Integer};
use polylog_mp::{Ball, ComplexBall, Error, Family, polylog_ball, shared_real_parts};
use rand::{Rng, SeedableRng, rngs::SmallRng};

fn exact(value: Float) -> Ball {
    Ball::new(value, Float::new(2))
}

fn base(value: f64) -> Ball {
    exact(Float::with_val(53, value))
}

/// Li_order(base^-index), term by term, with an error far below 2^-bits.
fn plain(base: &Float, index: u32, order: u32, bits: u32) -> Ball {
    let bits = bits + 400;
    let ratio = Float::with_val(bits, base).recip().pow(index);
    let (mut sum, mut power) = (Float::new(bits), ratio.clone());
    for k in 1.. {
        if power.get_exp().is_none_or(|top| top < -(bits as i32)) {
            break;
        }
        sum += power.clone() / Integer::from(k).pow(order);
        power *= &ratio;
    }
    Ball::new(sum, Float::with_val(2, 1) >> (bits - 40))
}

fn assert_tight(ball: &Ball, truth: &Ball, bits: u32) {
    assert!((ball - truth).contains_zero(), "{ball:?} misses {truth:?}");
    assert!(
        ball.rad() < Float::with_val(2, 4) >> bits,
        "{ball:?} at {bits} bits"
    );
}

#[test]
fn values_and_combinations_contain_the_plain_sums() {
    let mut rng = SmallRng::seed_from_u64(5);
    for round in 0..150 {
        let base = base(1.0 + 10f64.powf(rng.random_range(-1.5..[0.0, 6.0][round % 2])));
        let largest = [4, 40, 700, u32::MAX][rng.random_range(0..4)];
        let indices: Vec<u32> = (0..rng.random_range(0..40))
            .map(|_| rng.random_range(1..=largest))
            .collect();
        let order = [1, 2, 3, 9, 17, 60][rng.random_range(0..6)];
        let bits = rng.random_range(1..[60, 400, 2000][round % 3]);
        let family = Family::new(&base, &indices).unwrap();
        let values = family.polylogs(order, bits).unwrap();
        assert_eq!(values.len(), indices.len());

        let weights: Vec<_> = indices
            .iter()
            .map(|_| Integer::from(rng.random::<i128>()) * rng.random_range(0..4) / 3)
            .collect();
        let mut total = exact(Float::new(2));
        for ((value, &index), weight) in values.iter().zip(&indices).zip(&weights) {
            let truth = plain(base.mid(), index, order, bits);
            assert_tight(value, &truth, bits);
            total += truth * &exact(Float::with_val(128, weight));
        }
        let sum = family
            .combination(order, &weights, bits)
            .unwrap()
            .finish()
            .unwrap();
        assert_tight(&sum, &total, bits);
    }
}

#[test]
fn the_radius_covers_an_inexact_base() {
    let indices: Vec<u32> = (1..30).chain([500]).collect();
    let (mid, rad) = (Float::with_val(200, 1.05), Float::with_val(53, 1e-20));
    let values = Family::new(&Ball::new(mid.clone(), rad.clone()), &indices)
        .unwrap()
        .polylogs(1, 300)
        .unwrap();
    for end in [mid.clone() + &rad, mid - &rad] {
        for (value, &index) in values.iter().zip(&indices) {
            assert_tight(value, &plain(&end, index, 1, 100), 60);
        }
    }
}

#[test]
fn threads_and_interruptions_change_nothing() {
    let indices: Vec<u32> = (1..50).collect();
    let weights: Vec<_> = indices
        .iter()
        .map(|&index| Integer::from(index) - 20)
        .collect();
    let family = Family::new(&base(1.1), &indices).unwrap();
    let prepare = || family.combination(7, &weights, 50_000).unwrap();
    let run = |threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| {
            let (mut first, mut second) = (prepare(), prepare());
            first.advance();
            second.resume(&first.save()).unwrap();
            (
                first.done(),
                family.polylogs(5, 3000).unwrap(),
                second.finish().unwrap(),
            )
        })
    };
    let (one, three) = (run(1), run(3));
    assert!(0 < one.0 && one.0 < three.0);
    assert_eq!((one.1, one.2), (three.1, three.2));
    assert_eq!(
        prepare().resume(&family.combination(8, &weights, 50_000).unwrap().save()),
        Err(Error::ForeignProgress)
    );
}

#[test]
fn bad_requests_are_refused() {
    let refusal = |value, indices: &[u32], order, bits| {
        Family::new(&base(value), indices)
            .and_then(|family| family.polylogs(order, bits))
            .unwrap_err()
    };
    assert_eq!(refusal(f64::NAN, &[1], 2, 64), Error::NotFinite);
    assert_eq!(refusal(1.0, &[1], 2, 64), Error::BaseNotAboveOne);
    assert_eq!(refusal(-3.0, &[1], 2, 64), Error::BaseNotAboveOne);
    assert_eq!(refusal(1.0 + 1e-15, &[1], 2, 64), Error::BaseTooCloseToOne);
    assert_eq!(refusal(1.0 + 1e-7, &[1], 2, 1000), Error::BaseTooCloseToOne);
    assert_eq!(refusal(1.5, &[1], 17, 60_000_000), Error::TooMuchWork);
    for (indices, order, bits) in [(&[0], 2, 64), (&[1], 0, 64), (&[1], 2, u32::MAX)] {
        assert!(matches!(
            refusal(2.0, indices, order, bits),
            Error::OutOfRange { .. }
        ));
    }
}

/// x^-k times a twelfth root of unity, for each k up to 36.
fn twisted_points(x: f64, bits: u32) -> Vec<ComplexBall> {
    let ratio = ComplexBall::from(exact(Float::with_val(bits, x))).recip();
    let angle = Ball::pi(bits) / &base(6.0);
    let (re, im) = (angle.cos(), angle.sin());
    let turn = ComplexBall { re, im };
    Vec::from_iter((1..=36).map(|k| ratio.pow(k) * &turn.pow(k % 12)))
}

#[test]
fn shared_real_parts_agree_with_single_values() {
    for (x, order, bits) in [(1.2, 1, 1500), (1.5, 2, 2000), (7.0, 17, 3000)] {
        let points = twisted_points(x, bits + 40);
        let values = shared_real_parts(order, &points, bits);
        for (k, (point, value)) in (1..).zip(points.iter().zip(values)) {
            // The others have roots of unity of order 12.
            assert_eq!(value.is_some(), k % 2 == 0 || k % 3 == 0, "{x} {k}");
            if let Some(value) = value {
                let truth = polylog_ball(order as i32, point, bits + 30).unwrap();
                assert_tight(&value, &truth.re, bits);
            }
        }
    }
}

#[test]
fn a_point_beside_a_power_gets_its_own_value_or_none() {
    let mut points = twisted_points(1.5, 2200);
    for (position, places) in [(1, 1995), (3, 1900)] {
        let nudge = exact(Float::with_val(2, 1) >> places);
        points[position].re = &points[position].re + &nudge;
    }
    let values = shared_real_parts(3, &points, 2000);
    let truth = polylog_ball(3, &points[1], 2100).unwrap().re;
    assert!((values[1].as_ref().unwrap() - &truth).contains_zero());
    assert!(values[3].is_none());
}
