//! Tests through the public interface.

mod hard_inputs;
mod heights;
mod lattices;
mod resumption;
mod trials;

use pslq_engine::rug::{Float, Integer, integer::Order};
use pslq_engine::{Bound, Outcome, Value};
use rand::{Rng, rngs::SmallRng};

fn bits(digits: u32) -> u32 {
    (f64::from(digits) * std::f64::consts::LOG2_10).ceil() as u32
}

/// `number`, rounded to `digits` digits.
fn rounded(number: &Float, digits: u32) -> Value {
    Value::from_float(&Float::with_val(bits(digits), number)).unwrap()
}

/// Uniform between −2^bits and 2^bits.
fn random_integer(rng: &mut SmallRng, bits: u32) -> Integer {
    let limbs: Vec<u64> = (0..=bits / 64).map(|_| rng.random()).collect();
    Integer::from_digits(&limbs, Order::Lsf).keep_signed_bits(bits + 1)
}

fn random_float(rng: &mut SmallRng, digits: u32) -> Float {
    let precision = 2 * bits(digits) + 64;
    Float::with_val(precision, random_integer(rng, precision)) >> precision
}

/// Appends the number that makes `relation`, whose last entry is not zero, hold.
fn complete(numbers: &mut Vec<Float>, relation: &[Integer]) {
    let mut sum = Float::new(numbers[0].prec());
    numbers
        .iter()
        .zip(relation)
        .for_each(|(x, m)| sum -= x.clone() * m);
    numbers.push(sum / relation.last().unwrap());
}

/// `n` numbers with one relation of `height` digits, which is returned as a search would give it.
fn planted(rng: &mut SmallRng, n: usize, height: u32, digits: u32) -> (Vec<Value>, Vec<Integer>) {
    let mut relation: Vec<Integer> = (0..n)
        .map(|_| random_integer(rng, bits(height) - 1))
        .collect();
    relation[0] = relation[0].clone().abs() + 1;
    relation[n - 1] |= 1;
    let content = relation.iter().fold(Integer::new(), Integer::gcd);
    relation.iter_mut().for_each(|m| *m /= &content);
    let mut numbers: Vec<Float> = (1..n).map(|_| random_float(rng, digits + height)).collect();
    complete(&mut numbers, &relation);
    (
        numbers.iter().map(|x| rounded(x, digits)).collect(),
        relation,
    )
}

fn dot(a: &[Integer], b: &[Integer]) -> Integer {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

#[track_caller]
fn found(outcome: Result<Outcome, pslq_engine::Error>) -> Vec<Integer> {
    match outcome.unwrap() {
        Outcome::Found(relation) => relation.coefficients,
        Outcome::None(bound) => panic!("no relation: {bound:?}"),
    }
}

#[track_caller]
fn bound(outcome: Result<Outcome, pslq_engine::Error>) -> Bound {
    match outcome.unwrap() {
        Outcome::Found(relation) => panic!("a false relation: {relation:?}"),
        Outcome::None(bound) => bound,
    }
}
