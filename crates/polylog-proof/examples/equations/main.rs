//! Finds the functional equations of `src/equations/`, by linear algebra on symbols, and writes a file
//! for each order into the folder that is its argument. `cargo xtask equations` runs it.

mod bivariate;
mod catalogue;
mod functions;
mod modular;
mod symbols;
mod text;

use std::collections::BTreeMap;
use std::error::Error;
use std::path::PathBuf;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("name a folder")?);
    let mut texts: BTreeMap<u32, String> = BTreeMap::new();
    for family in catalogue::FAMILIES {
        let mut span = (family.span)();
        for order in family.orders.clone() {
            let equations = span.equations(order);
            let (name, count) = (family.name, equations.len());
            println!("{name}, order {order}: {count}");
            if count > 0 {
                *texts.entry(order).or_default() += &text::family(name, &span, &equations);
            }
        }
    }
    for (order, text) in texts {
        std::fs::write(folder.join(format!("order{order}.txt")), text)?;
    }
    Ok(())
}
