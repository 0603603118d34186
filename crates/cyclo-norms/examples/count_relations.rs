//! Bounds the number of cyclotomic relations of a base, without any floating point.
//!
//! `cargo run --example count_relations -- "x^3 - x - 1"`

use cyclo_norms::poly_z::Base;
use cyclo_norms::{candidates, independent_rank, unit_norm_products};

const MAX_INDEX: u32 = 1800;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::env::args().nth(1).unwrap_or("x^3 - x - 1".to_owned());
    let base = Base::new(&text.parse()?, None)?;
    let indices = candidates(&base, MAX_INDEX)?;
    let products = unit_norm_products(&base, &indices)?;
    let most = products.len() - independent_rank(&base, &products, 0);
    println!("candidates up to {MAX_INDEX}: {indices:?}");
    println!("independent relations: at most {most}");
    Ok(())
}
