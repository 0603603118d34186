//! Judges every ladder in a file: `cargo run --release --example judge -- FILE [DIGITS]`.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let path = arguments.next().ok_or("usage: judge FILE [DIGITS]")?;
    let digits = arguments.next().map(|text| text.parse()).transpose()?;
    for ladder in verify::read_ladders(&std::fs::read_to_string(path)?)? {
        let verdict = verify::Check::new(&ladder, digits)?.run(&())?;
        if verdict.holds() {
            println!("holds to {} places", verdict.places());
        } else {
            println!(
                "false: the sides differ by {:.6}",
                verdict.difference().mid()
            );
        }
    }
    Ok(())
}
