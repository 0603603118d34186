//! `FloatPolylog` beside the crate `polylog`, on one thread, for `cargo xtask bench doubles`.
//!
//! Each line has the work, and the seconds for each point: the peer's, and ours. Short slices follow each other
//! through the same points, so that neither side learns its branches by heart.

use std::hint::black_box;
use std::iter::zip;
use std::time::Instant;

use polylog::{Li, Li2, Li3, Li4, Li5, Li6};
use polylog_mp::FloatPolylog;
use polylog_mp::num_complex::Complex64;
use rand::{Rng, SeedableRng, rngs::SmallRng};

const POINTS: usize = 1_000_000;
const RUNS: usize = 3;

trait Point: Copy + Into<Complex64> {
    /// By the peer's own method for the order, where it has one.
    fn theirs(order: i32, points: &[Self], values: &mut [Self]);
    fn one(self, function: FloatPolylog) -> Self;
    fn slice(function: FloatPolylog, points: &[Self], values: &mut [Self]);
}

fn map<T: Copy>(points: &[T], values: &mut [T], function: impl Fn(T) -> T) {
    zip(values, points).for_each(|(value, &point)| *value = function(point));
}

impl Point for f64 {
    fn theirs(order: i32, xs: &[Self], values: &mut [Self]) {
        match order {
            2 => map(xs, values, |x| x.li2()),
            3 => map(xs, values, |x| x.li3()),
            4 => map(xs, values, |x| x.li4()),
            _ => map(xs, values, |x| x.li(order)),
        }
    }

    fn one(self, function: FloatPolylog) -> Self {
        function.real_part(self)
    }

    fn slice(function: FloatPolylog, xs: &[Self], values: &mut [Self]) {
        function.real_parts(xs, values);
    }
}

impl Point for Complex64 {
    fn theirs(order: i32, zs: &[Self], values: &mut [Self]) {
        match order {
            2 => map(zs, values, |z| z.li2()),
            3 => map(zs, values, |z| z.li3()),
            4 => map(zs, values, |z| z.li4()),
            5 => map(zs, values, |z| z.li5()),
            6 => map(zs, values, |z| z.li6()),
            _ => map(zs, values, |z| z.li(order)),
        }
    }

    fn one(self, function: FloatPolylog) -> Self {
        function.complex(self)
    }

    fn slice(function: FloatPolylog, zs: &[Self], values: &mut [Self]) {
        function.complexes(zs, values);
    }
}

/// The first run and the best, for each point.
fn times(mut run: impl FnMut()) -> [f64; 2] {
    let seconds = [(); RUNS + 1].map(|()| {
        let start = Instant::now();
        run();
        start.elapsed().as_secs_f64() / POINTS as f64
    });
    [seconds[0], seconds.into_iter().fold(f64::MAX, f64::min)]
}

/// In slices of each of the `lengths`, where 1 is the plain call. The first use includes the making of tables.
fn compare<T: Point>(order: i32, name: &str, points: &[T], lengths: &[usize]) {
    let function = FloatPolylog::new(order).expect("the order is small");
    let (mut theirs, mut ours) = (points.to_vec(), points.to_vec());
    let [_, peer] = times(|| T::theirs(order, points, black_box(&mut theirs)));
    for &length in lengths {
        let [first, best] = times(|| match length {
            1 => map(points, black_box(&mut ours), |point| point.one(function)),
            _ => zip(points.chunks(length), ours.chunks_mut(length))
                .for_each(|(points, values)| T::slice(function, points, black_box(values))),
        });
        let is_close =
            |(&a, &b): (&T, &T)| (a.into() - b.into()).l1_norm() <= 1e-9 * a.into().l1_norm();
        assert!(zip(&ours, &theirs).all(is_close), "Li_{order}, {name}");
        let calls = match length {
            1 => ", single calls".to_owned(),
            POINTS => String::new(),
            _ => format!(", {length} at a time"),
        };
        println!("Li_{order}, {name}{calls}\t{peer}\t{best}");
        if length == POINTS && lengths.len() > 1 {
            println!("Li_{order}, {name}, first use\t{peer}\t{first}");
        }
    }
}

fn main() {
    let mut rng = SmallRng::seed_from_u64(1);
    let mut random = |size: f64| Vec::from_iter((0..POINTS).map(|_| rng.random_range(-size..size)));
    let (xs, small) = (
        random(5.0),
        Vec::from_iter(random(0.5).into_iter().map(f64::abs)),
    );
    let zs = Vec::from_iter(zip(random(3.0), random(3.0)).map(|(x, y)| Complex64::new(x, y)));
    let thin = Vec::from_iter(xs.iter().map(|&x| Complex64::new(x, 1e-300)));
    for order in [2, 3, 4, 5, 6, 10, 20] {
        let lengths: &[usize] = if order == 2 {
            &[POINTS, 1000, 10, 1]
        } else {
            &[POINTS]
        };
        compare(order, "real", &xs, lengths);
        compare(order, "complex", &zs, lengths);
    }
    compare(2, "real, from 0 to 1/2", &small, &[POINTS]);
    compare(2, "x + 10^−300 i", &thin, &[POINTS]);
}
