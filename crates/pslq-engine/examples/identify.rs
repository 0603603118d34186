//! Finds the Bailey–Borwein–Plouffe formula for π, and bounds a relation that does not exist.

use pslq_engine::rug::{Float, float::Constant};
use pslq_engine::{Error, Outcome, Value, find_relation};

const BITS: u32 = 300;

/// Σ 1/(16^k (8k + j)), right to the last place.
fn series(j: u32) -> Float {
    let mut sum = Float::new(BITS + 20);
    for k in 0..BITS / 4 + 5 {
        sum += Float::with_val(BITS + 20, 8 * k + j).recip() >> (4 * k);
    }
    Float::with_val(BITS, sum)
}

fn main() -> Result<(), Error> {
    for (name, constant) in [("pi", Constant::Pi), ("Euler's constant", Constant::Euler)] {
        let numbers = [
            Float::with_val(BITS, constant),
            series(1),
            series(4),
            series(5),
            series(6),
        ];
        let values = numbers
            .iter()
            .map(Value::from_float)
            .collect::<Result<Vec<_>, _>>()?;
        match find_relation(&values)? {
            Outcome::Found(relation) => println!(
                "{name}: {:?}, {:.0} digits beyond chance",
                relation.coefficients, relation.evidence
            ),
            Outcome::None(bound) => {
                println!("{name}: no relation with a norm below {}", bound.norm)
            }
        }
    }
    Ok(())
}
