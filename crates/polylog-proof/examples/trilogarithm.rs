//! Proves an identity of trilogarithms, and shows the functional equations that it takes.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let equation =
        "2*Li(3, 1/3) - Li(3, -1/3) = 13*zeta(3)/6 - pi^2*log(3)/6 + log(3)^3/6".parse()?;
    for proof in polylog_proof::Prover::new().prove(&[equation])? {
        println!("{}: {:?}", proof.equation, proof.status);
        for (position, c, u, v, _) in &proof.section.specialisations {
            let name = proof.rational_equations[*position].name.as_deref();
            println!(
                "{c} times {}, from T = {v} to T = {u}",
                name.unwrap_or("an equation")
            );
        }
    }
    Ok(())
}
