//! Prints the factors, roots and Mahler measure of a polynomial.
//!
//! `cargo run --example describe -- "x^5 - x^4 - 1"`

use poly_z::Polynomial;

const PLACES: usize = 30;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let polynomial: Polynomial = std::env::args()
        .nth(1)
        .as_deref()
        .unwrap_or("x^5 - x^4 - 1")
        .parse()?;
    for (factor, multiplicity) in polynomial.factor()? {
        let (salem, pisot) = (factor.is_salem()?, factor.is_pisot()?);
        println!("({factor})^{multiplicity}: Salem {salem}, Pisot {pisot}");
        for root in factor.complex_roots(PLACES)? {
            println!("    {root}");
        }
    }
    println!("Mahler measure {}", polynomial.mahler_measure(PLACES)?);
    Ok(())
}
