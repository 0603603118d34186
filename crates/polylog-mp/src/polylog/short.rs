//! The [conformal](super::conformal) series for up to some 135 digits, in a few machine words.
//!
//! At this size the general code spends its time on allocation and on planning. Here the
//! coefficients c_(n,k) come from a table that is filled on first use, u from Newton's method, and
//! the sum from Goertzel's recurrence, which takes two real products a term.

use std::sync::OnceLock;

use rug::Integer;

use super::conformal::estimate_variable;
use super::words::{INTEGER_BITS, Words};
use super::{Orders, Point};
use crate::complex::ComplexBall;
use crate::fixed::{Fixed, ulp};
use crate::magnitude::Magnitude;

const MAX_ORDER: usize = 24;
const MAX_TERMS: usize = 512;
const MAX_WORDS: usize = 8;

/// The largest |u| that is taken on, and a bound that leaves room for its error.
const MAX_MODULUS: f64 = 0.48;
const SAFE_MODULUS: f64 = 0.49;

/// The bits that rounding takes.
const GUARD_BITS: u32 = 17;

/// The values, unless the order, the precision or the argument is out of this method's reach.
pub(super) fn evaluate(orders: &Orders, point: &Point, bits: u32) -> Option<Vec<ComplexBall>> {
    // The error is absolute, and the values are about as small as z.
    let size = point.z.upper().bits();
    if *orders.end() as usize > MAX_ORDER || !(-16..8).contains(&size) {
        return None;
    }
    let bits = bits + size.min(0).unsigned_abs() as u32;
    match (bits + GUARD_BITS + INTEGER_BITS).div_ceil(64) {
        ..=3 => evaluate_in::<3>(orders, point, bits),
        4 => evaluate_in::<4>(orders, point, bits),
        5 | 6 => evaluate_in::<6>(orders, point, bits),
        7 | 8 => evaluate_in::<MAX_WORDS>(orders, point, bits),
        _ => None,
    }
}

fn evaluate_in<const N: usize>(
    orders: &Orders,
    point: &Point,
    bits: u32,
) -> Option<Vec<ComplexBall>> {
    let (variable, modulus, distance) = solve::<N>(point)?;
    let terms = (f64::from(bits + 14) / -modulus.log2()) as usize;
    // With ρ ≤ 1/2, the tail 4 Σ_{k>T} k ρ^k is at most 16 (T + 1) ρ^(T+1), and the slope
    // 4 Σ k² ρ^(k−1) at most 48. A step of the recurrence errs by less than 30 ulp, which is the same
    // as an error in its coefficient, so all the steps together err by less than 4 · 60 ulp.
    let error =
        modulus.pow(terms + 1) * (16 * terms + 16) + distance * 48 + ulp(Words::<N>::SCALE) * 240;

    let [re, im] = variable.map(Words::to_factor);
    let norm = re.times(re) + im.times(im);
    let value = |order: u32| {
        // b_k = c_k + 2 Re u · b_(k+1) − |u|² b_(k+2), and then Σ c_k u^k = u b_1 − |u|² b_2.
        let (mut next, mut second) = (Words::ZERO, Words::ZERO);
        for coefficient in coefficients(order as usize).get(..terms)?.iter().rev() {
            let product = next.times(re);
            (next, second) = (
                coefficient.shortened() - second.times(norm) + product + product,
                next,
            );
        }
        let sum = [next.times(re) - second.times(norm), next.times(im)];
        let [re, im] = sum.map(|part| part.to_integer() * -4);
        Some(Fixed { re, im }.to_ball(Words::<N>::SCALE, error, point.z.is_real()))
    };
    orders.clone().map(value).collect()
}

/// An approximation to u, a bound ρ on it and on every true u, and a bound on their distance.
fn solve<const N: usize>(point: &Point) -> Option<([Words<N>; 2], Magnitude, Magnitude)> {
    let [re, im] = estimate_variable(point);
    let norm = re * re + im * im;
    if !(0.0..MAX_MODULUS * MAX_MODULUS).contains(&norm) {
        return None;
    }
    let (z, z_error) = Fixed::truncate(&point.z, Words::<N>::SCALE);
    let z = [&z.re, &z.im].map(Words::from_integer);
    let times = |[re, im]: [Words<N>; 2], factor: [Words<N>; 2]| {
        [
            re.times(factor[0]) - im.times(factor[1]),
            re.times(factor[1]) + im.times(factor[0]),
        ]
    };
    let minus =
        |left: [Words<N>; 2], right: [Words<N>; 2]| [left[0] - right[0], left[1] - right[1]];
    // f(u) = z (1 − u)² + 4u, within 64 ulp.
    let equation = |variable: [Words<N>; 2]| {
        let times_complement = |value| minus(value, times(value, variable.map(Words::to_factor)));
        minus(
            times_complement(times_complement(z)),
            variable.map(|part| Words::ZERO - part - part - part - part),
        )
    };
    // Half of 1 / f′(u) = (1 − u) / (4 (1 + u)), which is good for 48 more bits in each step.
    let step = [1.0 - norm, -2.0 * im]
        .map(|part| Words::from_f64(part / (8.0 * (1.0 + 2.0 * re + norm))).to_factor());
    let mut variable = [re, im].map(Words::from_f64);
    for _ in 0..Words::<N>::SCALE / 48 {
        let half = times(equation(variable), step);
        variable = minus(minus(variable, half), half);
    }

    // The roots of f are u₀ in the unit disc and 1 / u₀, and |z / u₀| = 4 / |1 − u₀|² ≥ 1. So
    // |f(u)| = |z / u₀| |u − u₀| |1 − u u₀| ≥ |u − u₀| / 2 for |u| ≤ 1/2. Moving z by δ moves f(u)
    // by at most 9δ / 4.
    let upper = |[re, im]: [Words<N>; 2]| re.upper().hypot(im.upper());
    let distance =
        (upper(equation(variable)) + ulp(Words::<N>::SCALE) * 64 + z_error * 3).shifted(1);
    let modulus = upper(variable) + distance;
    (modulus < Magnitude::from_f64(SAFE_MODULUS)).then_some((variable, modulus, distance))
}

/// c_(`order`,k) for k from 1 on, each within 2 ulp.
fn coefficients(order: usize) -> &'static [Words<MAX_WORDS>] {
    static TABLES: [OnceLock<Vec<Words<MAX_WORDS>>>; MAX_ORDER + 1] =
        [const { OnceLock::new() }; _];
    TABLES[order].get_or_init(|| {
        // The errors grow no faster than n k, which 32 more bits cover.
        let one = Integer::from(1) << (Words::<MAX_WORDS>::SCALE + 32);
        let mut sums = vec![Integer::new(); order - 1];
        let coefficient = |k: u32| {
            let mut value = Integer::from(&one * (k % 2)) / k;
            for sum in &mut sums {
                *sum += &value;
                value -= &*sum;
                value -= &*sum;
                value = -value / k;
            }
            Words::from_integer(&(value >> 32))
        };
        (1..=MAX_TERMS as u32).map(coefficient).collect()
    })
}
