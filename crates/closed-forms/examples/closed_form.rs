//! Gives a closed form for each number or formula among the arguments.

use closed_forms::{Error, Identifier, Item};

fn main() -> Result<(), Error> {
    let mut numbers = Vec::from_iter(std::env::args().skip(1));
    if numbers.is_empty() {
        numbers.push("Li(3, 1/2)".into());
    }
    for number in numbers {
        let item: Item = number.parse()?;
        match Identifier::new().identify(&item)?.found {
            Some(found) => println!("{number} = {}", found.formula),
            None => println!("{number}: none found"),
        }
    }
    Ok(())
}
