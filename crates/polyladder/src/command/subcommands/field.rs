//! `polyladder field`

use super::FieldArgs;
use crate::Description;
use crate::command::failure::Failure;
use crate::command::output::{Answer, progress::Terminal, wrapped};
use poly_z::Polynomial;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    field: FieldArgs,
    #[command(flatten)]
    places: PlacesArgs,
}

#[derive(clap::Args)]
pub(crate) struct PlacesArgs {
    /// Decimal places; they are cut off, not rounded
    #[arg(
        long,
        value_name = "D",
        default_value_t = 50,
        allow_negative_numbers = true
    )]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=poly_z::limits::MAX_PLACES as i64))]
    pub digits: u16,
}

impl Args {
    pub(crate) fn run(self, json: bool) -> Result<Answer, Failure> {
        let places = usize::from(self.places.digits);
        let description = self.field.read()?.describe(places, &Terminal::default())?;
        Ok(if json {
            Answer::new(description.json())
        } else {
            Answer::lines(describe(&description))
        })
    }
}

fn factorisation(description: &Description) -> String {
    let power = |(factor, exponent): &(Polynomial, u32)| match exponent {
        1 => format!("({factor})"),
        _ => format!("({factor})^{exponent}"),
    };
    let factors = &description.factors;
    let content = Some(description.content()).filter(|text| text != "1" || factors.is_empty());
    match (&content, &factors[..]) {
        (None, [(_, 1)]) => "it is irreducible".into(),
        _ => Vec::from_iter(content.into_iter().chain(factors.iter().map(power))).join(" * "),
    }
}

fn describe(description: &Description) -> Vec<String> {
    let (input, places) = (&description.input, description.places);
    let degree = |polynomial: &Polynomial| {
        let reciprocal = if polynomial.is_reciprocal() {
            ", reciprocal"
        } else {
            ""
        };
        format!("{}{reciprocal}", polynomial.degree())
    };
    let mut lines = vec![
        wrapped(&format!("Polynomial: {}", input.polynomial)),
        format!("Degree: {}", degree(&input.polynomial)),
        wrapped(&format!("Factors: {}", factorisation(description))),
        format!("Mahler measure: {}", input.measure),
        "Roots:".into(),
    ];
    lines.extend(input.roots.iter().map(|root| match root.multiplicity {
        1 => format!("  {root}"),
        times => format!("  {root}, {times} times"),
    }));
    let facts = match &description.base {
        Ok(facts) => facts,
        Err(cause) => {
            lines.push(wrapped(&format!("No base for ladders: {cause}.")));
            return lines;
        }
    };
    let kind = match (facts.is_salem, facts.is_pisot) {
        (true, _) => "a Salem number",
        (_, true) => "a Pisot number",
        _ => "neither a Salem nor a Pisot number",
    };
    let (minimal, (real, complex)) = (facts.base.minimal_polynomial(), facts.base.signature());
    lines.push(format!("Base: {}, {kind}", facts.base.to_decimal(places)));
    if *minimal != input.polynomial {
        lines.push(wrapped(&format!(
            "Its minimal polynomial: {minimal}, of degree {}",
            degree(minimal)
        )));
    }
    lines.push(format!("Signature: ({real}, {complex})"));
    lines
}
