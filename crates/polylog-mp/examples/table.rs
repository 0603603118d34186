//! Prints Li_n(z) for the orders −2 to 5: `cargo run --release --example table -- 1/3 2 40`.
//!
//! The arguments are the real and imaginary parts of z as fractions, and the number of digits.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [re, im, digits] = &arguments[..] else {
        return Err("usage: table RE IM DIGITS".into());
    };
    let (re, im, digits) = (re.parse()?, im.parse()?, digits.parse()?);
    for order in -2..=5 {
        match polylog_mp::polylog(order, &re, &im, digits) {
            Ok(value) => println!("{order:2}  {value}"),
            Err(error) => println!("{order:2}  {error}"),
        }
    }
    Ok(())
}
