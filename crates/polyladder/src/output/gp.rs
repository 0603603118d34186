//! Scripts for PARI/GP, in which each relation or ladder evaluates to 0.

use super::formula::{self, Notation};
use cyclo_norms::CyclotomicRelation;
use poly_z::Base;
use verify::{Function, LadderFile};

struct Gp;

impl Notation for Gp {
    const TIMES: &str = "*";
    const ALPHA: &str = "a";
    const PI: &str = "Pi";
    const LOG: &str = "log(a)";
    fn polylog(function: Function, order: u32, argument: &str) -> String {
        format!(
            "{}({order}, {argument})",
            if function == Function::Rogers {
                "rogers"
            } else {
                "polylog"
            }
        )
    }
}

const ROGERS: &str =
    "rogers(n, y) = sum(r = 1, n, (1 - (r == 1)/n) * (-log(y))^(n - r)/(n - r)! * polylog(r, y));";

pub fn relations(base: &Base, relations: &[CyclotomicRelation]) -> Vec<String> {
    let head = [
        "\\\\ Each relation is exactly 0.".to_owned(),
        format!("a = Mod('x, {});", quoted(base)),
    ];
    let lines = relations
        .iter()
        .map(formula::relation::<Gp>)
        .map(|(left, right)| format!("lift({left} - {right})"));
    head.into_iter().chain(lines).collect()
}

pub fn ladders(base: &Base, ladders: &[LadderFile]) -> Vec<String> {
    let coefficients = ladders.iter().flat_map(|ladder| {
        ladder
            .terms()
            .values()
            .chain(ladder.pi_log())
            .chain([ladder.zeta()])
    });
    let height = coefficients
        .map(|c| c.numer().significant_bits() / 3)
        .max()
        .unwrap_or(0);
    let mut lines = vec![
        "\\\\ Each ladder is 0 to about 100 places.".to_owned(),
        format!("default(realprecision, {});", height + 110),
        format!(
            "a = vecsort(polrootsreal({}), r -> abs(r - {}))[1];",
            quoted(base),
            base.root_text()
        ),
    ];
    lines.extend(
        ladders
            .iter()
            .any(|ladder| ladder.function() == Function::Rogers)
            .then(|| ROGERS.to_owned()),
    );
    let differences = ladders
        .iter()
        .map(formula::ladder::<Gp>)
        .map(|(left, right)| format!("{right} - {left}"));
    lines
        .extend(differences.map(|difference| format!("{{\n  {}\n}}", super::wrapped(&difference))));
    lines
}

/// The minimal polynomial in `'x`, which stays a variable even if the user has assigned to x.
fn quoted(base: &Base) -> String {
    base.minimal_polynomial().to_string().replace('x', "'x")
}
