//! Prints the rungs of the polynomial given as the argument, or of the plastic number.

use ladder_builder::{Base, Climber, cyclotomic_relations, predicted_counts};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let polynomial = std::env::args().nth(1).unwrap_or("x^3 - x - 1".into());
    let base = Base::new(&polynomial.parse()?, None)?;
    let relations = cyclotomic_relations(&base, 1800)?;
    let predicted = predicted_counts(&base, relations.len());
    println!("{} cyclotomic relations", relations.len());
    for rung in Climber::new(&base, &relations).climb()?.rungs() {
        let law = predicted.get(&rung.order).unwrap_or(&0);
        println!(
            "order {}: {} ladders ({law} predicted), height {}, {} digits, {:.1?}",
            rung.order, rung.ladders, rung.height, rung.digits, rung.time
        );
    }
    Ok(())
}
