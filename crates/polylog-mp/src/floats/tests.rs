use std::f64::consts::TAU;

use rand::{Rng, SeedableRng, rngs::SmallRng};

use super::*;

/// Real and complex, large and small, and near 1, the real axis, the unit circle and the borders of squares.
fn argument(rng: &mut SmallRng) -> Complex64 {
    let near = |rng: &mut SmallRng, x: f64| {
        x + rng.random_range(-1.0..1.0) * rng.random_range(-36.0..0.0f64).exp()
    };
    let border = f64::from(rng.random_range(1..100)) / 32.0;
    let size = match rng.random_range(0..16) {
        0 => rng.random_range(-740.0..709.0f64).exp(),
        1 => rng.random_range(-60.0..60.0f64).exp(),
        2..5 => near(rng, 1.0),
        5..8 => near(rng, border),
        _ => rng.random_range(0.0..3.0),
    };
    let thin = rng.random_range(-745.0..-200.0f64).exp();
    let angle = match rng.random_range(0..16) {
        0..4 => return size.into(),
        4..6 => return (-size).into(),
        6 => return Complex64::new(size, if rng.random() { thin } else { -thin }),
        7 => near(rng, 0.0),
        8 => near(rng, TAU / 2.0),
        9 => near(rng, TAU / 4.0),
        _ => rng.random_range(0.0..TAU),
    };
    Complex64::new(size * angle.cos(), size * angle.sin())
}

#[test]
fn every_call_rounds_as_the_balls_do() {
    let mut rng = SmallRng::seed_from_u64(1);
    for order in [-40, -7, -1, 0, 1, 2, 3, 4, 5, 10, 17, 40] {
        let function = FloatPolylog::new(order).unwrap();
        let zs = Vec::from_iter((0..203).map(|_| argument(&mut rng)));
        let xs = Vec::from_iter(zs.iter().map(|z| z.re));
        let (mut values, mut real_parts) = (zs.clone(), xs.clone());
        function.complexes(&zs, &mut values);
        function.real_parts(&xs, &mut real_parts);
        for (i, &z) in zs.iter().enumerate() {
            let exact = function.by_balls(z, 53, Float::to_f64);
            assert_eq!(function.double(z.re, z.im), exact, "{order} {z}");
            let exact = plain(exact.map(|[re, im]| Complex64::new(re, im)));
            assert_eq!([values[i], function.complex(z)], [exact; 2], "{order} {z}");
            let on_axis = function.complex(z.re.into()).re;
            let ours = [real_parts[i], function.real_part(z.re)];
            assert_eq!(ours, [on_axis; 2], "{order} {z}");
        }
    }
}

/// The careful sum has some 20 bits more, so this finds a bound that is too small far sooner than balls would.
#[test]
fn the_quick_sums_settle_most_roundings_and_agree_with_the_careful_one() {
    let (mut rng, lanes) = (SmallRng::seed_from_u64(2), simd_lanes::Portable);
    for order in [2, 6] {
        let ((axis, plane), mut open) = (*tilings(order), 0);
        for _ in 0..50_000 {
            let z = Complex64::new(rng.random_range(-3.0..3.0), rng.random_range(-1.0..1.0));
            let careful = |z| plane.value::<CAREFUL>(z).unwrap();
            let quick = plane.value::<QUICK>(z);
            assert!(quick.is_none_or(|quick| quick == careful(z)), "{order} {z}");
            let mut real = 0.0;
            axis.real_parts(lanes, &[z.re], std::array::from_mut(&mut real), |_| {
                f64::NAN
            });
            assert!(
                real.is_nan() || real == careful(z.re.into()).re,
                "{order} {z}"
            );
            open += usize::from(quick.is_none() || real.is_nan());
        }
        assert!((1..1000).contains(&open), "{order}: {open}");
    }
}

#[test]
fn zeros_poles_and_single_precision() {
    let double = |order, re, im| FloatPolylog::new(order).unwrap().double(re, im);
    assert_eq!(double(1, 2.0, 0.0), Ok([0.0, -std::f64::consts::PI]));
    assert_eq!(double(0, 0.5, 0.5), Ok([0.0, 1.0]));
    assert_eq!(double(-1, 0.0, 1.0), Ok([-0.5, 0.0]));
    assert_eq!(double(60, 0.0, 0.0), Ok([0.0, 0.0]));
    assert_eq!(double(1, 1.0, 0.0), Err(Error::Pole));
    assert_eq!(double(2, f64::NAN, 0.0), Err(Error::NotFinite));
    assert_eq!(double(2, 0.5, f64::NAN), Err(Error::NotFinite));
    let logarithm = FloatPolylog::new(1).unwrap();
    assert_eq!(
        logarithm.single(0.5, 0.0),
        Ok([std::f32::consts::LN_2, 0.0])
    );
    assert_eq!(logarithm.real_part(1.0), f64::INFINITY);
    assert!(logarithm.real_part(f64::NEG_INFINITY).is_nan());
}
