//! The calls that give intervals: containment, functional equations and awkward rectangles.

use std::f64::consts::PI;

use polylog_mp::rug::{Float, Rational};
use polylog_mp::{
    Ball, ComplexBall, Error, polylog_ball, polylogs_up_to, rogers, single_valued, zeta,
};
use rand::{Rng, SeedableRng, rngs::SmallRng};

fn ball(mid: f64, rad: f64) -> Ball {
    Ball::new(Float::with_val(600, mid), Float::with_val(53, rad))
}

fn point(re: f64, im: f64) -> ComplexBall {
    ComplexBall {
        re: ball(re, 0.0),
        im: ball(im, 0.0),
    }
}

/// A point from the regions where the method changes or the function is singular.
fn random_point(rng: &mut SmallRng) -> ComplexBall {
    let angle = [
        0.0,
        PI,
        rng.random_range(-PI..PI),
        rng.random_range(-PI..PI),
    ][rng.random_range(0..4)];
    let (centre, radius) = match rng.random_range(0..6) {
        0 => (0.0, 10f64.powf(rng.random_range(-40.0..40.0))),
        1 => (
            0.0,
            1.0 + rng.random_range(-1.0..1.0) * 10f64.powf(rng.random_range(-14.0..0.0)),
        ),
        2 => (1.0, 10f64.powf(rng.random_range(-14.0..0.0))),
        3 => (1.0, rng.random_range(0.1..1.1)),
        _ => (0.0, rng.random_range(0.01..5.0)),
    };
    point(
        centre + radius * angle.cos(),
        if angle == PI {
            0.0
        } else {
            radius * angle.sin()
        },
    )
}

fn reciprocal(z: &ComplexBall) -> ComplexBall {
    let norm = &z.re * &z.re + &(&z.im * &z.im);
    ComplexBall {
        re: &z.re / &norm,
        im: -(&z.im / &norm),
    }
}

/// Asserts that the two overlap, and that each has `bits` bits of `size` right.
fn assert_same(left: &ComplexBall, right: &ComplexBall, size: &ComplexBall, bits: u32) {
    let difference = left - right;
    let allowed = (size.re.abs_bound() + size.im.abs_bound()) >> bits;
    assert!(difference.contains_zero(), "{left:?} is not {right:?}");
    assert!(
        difference.re.rad() + difference.im.rad() <= allowed,
        "{left:?} or {right:?} lacks {bits} bits"
    );
}

#[test]
fn low_precision_contains_high_precision() {
    let mut rng = SmallRng::seed_from_u64(11);
    for _ in 0..3000 {
        let (z, bits) = (random_point(&mut rng), rng.random_range(1..260));
        let order = [
            rng.random_range(-40..2),
            rng.random_range(2..8),
            rng.random_range(8..150),
        ][rng.random_range(0..3)];
        let (low, high) = (
            polylog_ball(order, &z, bits).unwrap(),
            polylog_ball(order, &z, 2 * bits + 100).unwrap(),
        );
        let promised = bits.saturating_sub(if order < 0 { 40 } else { 7 });
        if promised > 0 {
            assert_same(&low, &high, &high, promised);
        }
        assert!((low - &high).contains_zero());
    }
}

#[test]
fn all_orders_at_once_are_the_orders_one_by_one() {
    let mut rng = SmallRng::seed_from_u64(12);
    for _ in 0..300 {
        let (z, highest) = (random_point(&mut rng), rng.random_range(1..25));
        let values = polylogs_up_to(highest, &z, 200).unwrap();
        assert_eq!(values.len(), highest as usize);
        for (order, value) in (1..).zip(&values) {
            assert_same(value, &polylog_ball(order, &z, 200).unwrap(), value, 190);
        }
    }
}

#[test]
fn the_duplication_formula_holds() {
    let mut rng = SmallRng::seed_from_u64(13);
    for _ in 0..500 {
        let (z, order) = (random_point(&mut rng), rng.random_range(-6..20));
        // For a real z beyond ±1, the limits from below of Li(z) and Li(z²) go together only if z > 0.
        let z = if *z.re.mid() < 0 { -z } else { z };
        let li = |z: &ComplexBall| polylog_ball(order, z, 300).unwrap();
        let doubled = li(&(&z * &z)) * &point(2f64.powi(1 - order), 0.0);
        let (plus, minus) = (li(&z), li(&-z.clone()));
        let size = [&plus, &minus]
            .into_iter()
            .max_by_key(|value| (value.re.abs_bound() + value.im.abs_bound()).get_exp());
        assert_same(&(&plus + &minus), &doubled, size.unwrap(), 270);
    }
}

#[test]
fn the_inversion_formula_holds_near_the_circle() {
    // Li₃(z) − Li₃(1/z) = −L³/6 − π² L/6, with L = log(−z).
    let mut rng = SmallRng::seed_from_u64(14);
    let pi_squared = ComplexBall::from(Ball::pi(600).pow(2));
    for _ in 0..200 {
        let z = point(rng.random_range(-1.5..1.5), rng.random_range(-1.5..1.5));
        let li = |order, z: &ComplexBall| polylog_ball(order, z, 500).unwrap();
        let minus_log = li(1, &(&z + &point(1.0, 0.0)));
        let left = (li(3, &z) - &li(3, &reciprocal(&z))) * &point(6.0, 0.0);
        assert_same(
            &left,
            &((&minus_log * &minus_log + &pi_squared) * &minus_log),
            &pi_squared,
            480,
        );
    }
}

#[test]
fn bloch_wigner_has_its_five_term_relation() {
    let mut rng = SmallRng::seed_from_u64(15);
    let one = point(1.0, 0.0);
    for _ in 0..100 {
        let [x, y] =
            [(); 2].map(|()| point(rng.random_range(-3.0..3.0), rng.random_range(-3.0..3.0)));
        let rest = &one - &(&x * &y);
        let arguments = [
            (&one - &x) * &reciprocal(&rest),
            (&one - &y) * &reciprocal(&rest),
            rest,
            x,
            y,
        ];
        let sum = arguments.iter().fold(ball(0.0, 0.0), |sum, z| {
            sum + &single_valued(2, z, 300).unwrap()
        });
        assert!(sum.contains_zero() && sum.rad() < 1e-85);
    }
}

#[test]
fn the_single_valued_function_has_its_duplication_formula() {
    let mut rng = SmallRng::seed_from_u64(16);
    for _ in 0..200 {
        let (z, order) = (random_point(&mut rng), rng.random_range(2..12));
        let value = |z: &ComplexBall| single_valued(order, z, 200).unwrap();
        let difference = (value(&z) + &value(&-z.clone()))
            * &ball(2f64.powi(order as i32 - 1), 0.0)
            - &value(&(&z * &z));
        assert!(
            difference.contains_zero() && difference.rad() < 1e-52,
            "{order} {z:?}"
        );
    }
    // P₃(z) + P₃(1 − z) + P₃(1 − 1/z) = ζ(3), which fixes the coefficients of the logarithms.
    let (z, one) = (point(0.3, 1.7), point(1.0, 0.0));
    let arguments = [&one - &z, &one - &reciprocal(&z), z];
    let rest = arguments.iter().fold(zeta(3, 200).unwrap(), |rest, z| {
        rest - &single_valued(3, z, 200).unwrap()
    });
    assert!(rest.contains_zero() && rest.rad() < 1e-55);
}

#[test]
fn rogers_function_has_its_known_values() {
    let value = |order, z: f64| rogers(order, &point(z, 0.0), 200).unwrap();
    let zeta_times = |order, factor: (i32, i32)| {
        ComplexBall::from(
            zeta(order, 200).unwrap() * &Ball::from_rational(&Rational::from(factor), 200),
        )
    };
    let one = point(1.0, 0.0);
    assert_same(&value(7, 1.0), &zeta_times(7, (1, 1)), &one, 190);
    assert_same(&value(7, 0.0), &point(0.0, 0.0), &one, 190);
    assert_same(
        &(value(2, 0.125) + &value(2, 0.875)),
        &zeta_times(2, (1, 1)),
        &one,
        190,
    );
    assert_same(&value(3, 0.5), &zeta_times(3, (7, 8)), &one, 190);
    // L_n(−y) + (−1)^n L_n(−1/y) is constant.
    assert_same(
        &(value(6, -8.0) + &value(6, -0.125)),
        &zeta_times(6, (-31, 16)),
        &one,
        180,
    );
}

#[test]
fn rectangles_on_the_cut_and_around_one_contain_every_side() {
    for (centre, rad) in [
        (1.0, 1e-9),
        (1.2, 1e-9),
        (7.0, 1e-9),
        (0.0, 1e-9),
        (-1.0, 1e-9),
        (1.0, 0.01),
    ] {
        let wide = ComplexBall {
            re: ball(centre, rad),
            im: ball(0.0, rad),
        };
        for order in [2, 3, 9] {
            let value = polylog_ball(order, &wide, 100).unwrap();
            for (re, im) in [(0.0, 0.0), (0.9, 0.9), (0.9, -0.9), (-0.9, 0.0), (0.9, 0.0)] {
                let inner = polylog_ball(order, &point(centre + re * rad, im * rad), 100).unwrap();
                assert!(
                    (&value - &inner).contains_zero(),
                    "{order} {centre} {re} {im}"
                );
            }
        }
    }
}

#[test]
fn undefined_arguments_are_errors() {
    for z in [
        point(f64::NAN, 0.0),
        point(0.0, f64::INFINITY),
        ball(0.5, f64::INFINITY).into(),
        ball(0.5, f64::NAN).into(),
    ] {
        assert_eq!(polylog_ball(2, &z, 64), Err(Error::NotFinite));
        assert_eq!(polylogs_up_to(2, &z, 64), Err(Error::NotFinite));
        assert_eq!(rogers(2, &z, 64), Err(Error::NotFinite));
        assert_eq!(single_valued(2, &z, 64), Err(Error::NotFinite));
    }
    assert_eq!(
        polylog_ball(1, &ball(0.99, 0.02).into(), 64),
        Err(Error::Pole)
    );
    assert_eq!(polylogs_up_to(3, &point(1.0, 0.0), 64), Err(Error::Pole));
    assert_eq!(
        polylog_ball(2, &ball(0.0, 100.0).into(), 64),
        Err(Error::Unbounded)
    );
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let run = |threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        let points = [
            point(0.1, 0.05),
            point(0.5, 0.8),
            point(0.99, 0.0),
            point(-40.0, 3.0),
        ];
        pool.install(|| points.map(|z| polylog_ball(5, &z, 6000).unwrap()))
    };
    assert_eq!(run(1), run(3));
}

/// Each form of an operator encloses the exact result, at the precision of the ball.
#[test]
fn operators_take_values_references_and_integers() {
    let (a, b) = (Rational::from((-22, 7)), Rational::from((5, 3)));
    let (x, y) = (Ball::from_rational(&a, 90), Ball::from_rational(&b, 90));
    let long = polylog_mp::rug::Integer::from(3) << 200u32;
    let check = |ball: Ball, exact: Rational| {
        let error = (ball.mid().to_rational().unwrap() - &exact).abs();
        assert!(error <= ball.rad() && ball.rad() < exact.abs() >> 80u32);
        assert_eq!(ball.mid().prec(), 90);
    };
    macro_rules! each_form {
        ($op:tt $assign:tt) => {
            let exact = |left: &Rational, right: Rational| left.clone() $op right;
            for ball in [&x $op &y, &x $op y.clone(), x.clone() $op &y, x.clone() $op y.clone()] {
                check(ball, exact(&a, b.clone()));
            }
            check(&x $op -5, exact(&a, (-5).into()));
            check(&x $op u64::MAX, exact(&a, u64::MAX.into()));
            check(x.clone() $op i64::MIN, exact(&a, i64::MIN.into()));
            check(7 $op &x, exact(&7.into(), a.clone()));
            check(&x $op &long, exact(&a, long.clone().into()));
            check(&long $op &x, exact(&long.clone().into(), a.clone()));
            let mut ball = x.clone();
            ball $assign &y;
            ball $assign 2;
            check(ball, exact(&exact(&a, b.clone()), 2.into()));

            let z = ComplexBall::from_rationals(&a, &b, 90);
            let (real, three) = (ComplexBall::from(y.clone()), Ball::from_rational(&3.into(), 90));
            assert_eq!(&z $op &y, &z $op &real);
            assert_eq!(&y $op &z, real $op z.clone());
            assert!(((&z $op 3) - (&z $op &three)).contains_zero());
            assert!(((3 $op &z) - (three $op z)).contains_zero());
        };
    }
    each_form!(+ +=);
    each_form!(- -=);
    each_form!(* *=);
    each_form!(/ /=);
    let z = ComplexBall::from_rationals(&a, &b, 90);
    let back = &z / z.conj() * z.conj() + -&z;
    assert!(back.contains_zero() && back.re.rad() < 1e-24);
    assert!(!(&x / 0).is_finite() && !(z / 0).is_finite());
}
