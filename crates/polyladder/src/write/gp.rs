//! Scripts for PARI/GP, in which each relation or ladder evaluates to 0.

use super::formula;
use cyclo_norms::CyclotomicRelation;
use formula_mp::{Equation, Formula, GP_ROGERS, Notation};
use poly_z::Base;
use verify::{Function, LadderFile};

/// A statement whose value is the difference of the two sides.
pub(super) fn difference(equation: &Equation) -> String {
    let difference = equation.difference().write(Notation::Gp);
    format!("{{\n  {}\n}}", super::wrapped_formula(&difference))
}

/// The lines of a script for these relations.
pub(crate) fn relations(base: &Base, relations: &[CyclotomicRelation]) -> Vec<String> {
    let head = [
        "\\\\ Each relation is exactly 0.".to_owned(),
        format!("a = Mod('x, {});", quoted(base)),
    ];
    let exact = |relation| {
        let difference = formula::relation(relation, &Formula::symbol("a")).difference();
        format!("lift({})", difference.write(Notation::Gp))
    };
    let lines = relations.iter().map(exact);
    head.into_iter().chain(lines).collect()
}

/// The lines of a script for these ladders.
pub(crate) fn ladders(base: &Base, ladders: &[LadderFile]) -> Vec<String> {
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
            base.selecting_decimal()
        ),
    ];
    lines.extend(
        ladders
            .iter()
            .any(|ladder| ladder.function() == Function::Rogers)
            .then(|| GP_ROGERS.to_owned()),
    );
    let alpha = Formula::symbol("a");
    lines.extend(
        ladders
            .iter()
            .map(|ladder| difference(&formula::ladder(ladder, &alpha))),
    );
    lines
}

/// The minimal polynomial in `'x`, which stays a variable even if the user has assigned to x.
fn quoted(base: &Base) -> String {
    base.minimal_polynomial().to_string().replace('x', "'x")
}

/// The most digits in a row in any of the equations.
pub(super) fn longest_number(equations: &[Equation]) -> usize {
    let longest = |equation: &Equation| {
        let text = equation.to_string();
        text.split(|c: char| !c.is_ascii_digit())
            .map(str::len)
            .max()
    };
    equations.iter().filter_map(longest).max().unwrap_or(0)
}

/// The lines of a script for these identities.
pub(crate) fn identities(equations: &[Equation]) -> Vec<String> {
    let equations = &super::with_distinct_names(equations, &[]);
    let head = [
        "\\\\ Each identity is 0 to about 100 places.".to_owned(),
        format!(
            "default(realprecision, {});",
            longest_number(equations) + 130
        ),
    ];
    let names = super::definitions(equations).into_iter();
    let names = names.map(|(name, value)| format!("{name} = {};", value.write(Notation::Gp)));
    head.into_iter()
        .chain(names)
        .chain(equations.iter().map(difference))
        .collect()
}
